/* Runs a compiled program. Multiplexers are written so as to need no branch, which leaves the
 * processor only the order of instructions to predict. */
#include "sim/simulator.h"

#include "ir/support/bits.h"
#include "sim/interpreter/program.h"
#include "sim/messages.h"

struct GemSimulator {
    GemContext *context;
    SimProgram program;
    uint64_t *values;
};

static GEM_NOINLINE void compute_wide(uint64_t *values, const SimInstruction *step)
{
    uint64_t *to = values + step->to;
    const uint64_t *a = values + step->a, *b = values + step->b;
    uint32_t width = step->c, amount = *b < width ? (uint32_t)*b : width;
    switch (step->d) {
    case GEM_NEG: gem_bits_negate(to, a, width); break;
    case GEM_ADD: gem_bits_add(to, a, b, width); break;
    case GEM_SUB: gem_bits_subtract(to, a, b, width); break;
    case GEM_MUL: gem_bits_multiply(to, a, b, width); break;
    case GEM_EQ: *to = gem_bits_equal(a, b, width); break;
    case GEM_LT: *to = gem_bits_less(a, b, width); break;
    case GEM_SLT: *to = gem_bits_less_signed(a, b, width); break;
    case GEM_SHL: gem_bits_shift_left(to, a, amount, width); break;
    case GEM_SHR: gem_bits_shift_right(to, a, amount, width); break;
    case GEM_SRA: gem_bits_shift_right_signed(to, a, amount, width); break;
    case GEM_ALL: *to = gem_bits_are_ones(a, width); break;
    case GEM_ANY: *to = !gem_bits_are_zero(a, width); break;
    default: *to = gem_bits_parity(a, width); break;
    }
}

static GEM_NOINLINE void look_up_wide(const GemSimulator *simulator, const SimInstruction *step)
{
    uint64_t *values = simulator->values, index = values[step->a];
    size_t size = step->d * sizeof *values;
    if (index >= step->c)
        memset(values + step->to, 0, size);
    else if (step->opcode == SIM_WIDE_READ)
        memcpy(values + step->to, values + step->b + index * step->d, size);
    else
        memcpy(values + step->to, values + simulator->program.choices.items[step->b + index], size);
}

static GEM_INLINE void write_memory(const GemSimulator *simulator, const SimInstruction *step)
{
    uint64_t *values = simulator->values, address = values[step->a];
    SimMemory memory = simulator->program.memories[step->to];
    if (address >= memory.depth)
        return;
    uint64_t *entry = values + memory.first + address * step->d;
    entry[0] = values[step->c];
    for (uint32_t i = 1; i < step->d; i++)
        entry[i] = values[step->c + i];
}

static GEM_INLINE uint64_t choose(uint64_t bit, uint64_t if_one, uint64_t if_zero)
{
    return if_zero ^ ((if_one ^ if_zero) & (0 - bit));
}

static GEM_INLINE uint64_t rotate_left(uint64_t word, unsigned amount)
{
    return word << amount | word >> ((0 - amount) & 63);
}

/* `spare` is the number of bits above the sign. */
static GEM_INLINE uint64_t shift_signed(uint64_t word, uint64_t amount, unsigned spare)
{
    uint64_t top = word << spare, sign = 0 - (top >> 63);
    return (((top ^ sign) >> (amount < 64 ? amount : 63)) ^ sign) >> spare;
}

static GEM_INLINE bool is_less_signed(uint64_t a, uint64_t b, unsigned spare)
{
    const uint64_t sign = (uint64_t)1 << 63;
    return (a << spare ^ sign) < (b << spare ^ sign);
}

static GEM_INLINE uint64_t parity(uint64_t word)
{
    for (unsigned half = 32; half; half /= 2)
        word ^= word >> half;
    return word & 1;
}

/* Where the compiler allows, each instruction jumps straight to the next. */
#if defined(__GNUC__)
#define ADDRESS_OF(name) &&do_##name, /* NOLINT(bugprone-macro-parentheses) */
#define START static const void *const handlers[] = {SIM_OPCODES(ADDRESS_OF)};
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a statement */
#define DISPATCH goto *handlers[step->opcode]
#else
#define CASE_OF(name)                                                                              \
    case SIM_##name:                                                                               \
        goto do_##name;
#define START
#define DISPATCH                                                                                   \
    switch (step->opcode) {                                                                        \
        SIM_OPCODES(CASE_OF)                                                                       \
    }
#endif

#define NEXT                                                                                       \
    step++;                                                                                        \
    DISPATCH
#define COMPUTE(name, value)                                                                       \
    do_##name : values[step->to] = (value);                                                        \
    NEXT
#define PERFORM(name, action)                                                                      \
    do_##name : (action);                                                                          \
    NEXT
#define SKIP(name, condition)                                                                      \
    do_##name : if (condition)                                                                     \
    {                                                                                              \
        step += step->to;                                                                          \
        NEXT;                                                                                      \
    }                                                                                              \
    NEXT

#define A values[step->a]
#define B values[step->b]
#define C values[step->c]
#define D values[step->d]
#define A_FIELD (A >> step->shift_a)
#define B_FIELD (B >> step->shift_b)
#define MASK step->mask

static void run(const GemSimulator *simulator, const SimInstruction *step)
{
    START
    uint64_t *values = simulator->values;
    const SimSlot *choices = simulator->program.choices.items;
    DISPATCH;
    SKIP(SKIP_IF_BIT, A_FIELD & 1);
    SKIP(SKIP_UNLESS_BIT, !(A_FIELD & 1));
    SKIP(SKIP_IF_EQ, A == D);
    SKIP(SKIP_UNLESS_EQ, A != D);
    COMPUTE(COPY, A);
    COMPUTE(INSERT, A | (rotate_left(B, step->shift_b) & MASK));
    COMPUTE(FILL, A | ((0 - (B_FIELD & 1)) & MASK));
    COMPUTE(NOT, ~A_FIELD & MASK);
    COMPUTE(AND, A & B);
    COMPUTE(OR, A | B);
    COMPUTE(XOR, A ^ B);
    COMPUTE(AND_FIELDS, A_FIELD & B_FIELD & MASK);
    COMPUTE(OR_FIELDS, (A_FIELD | B_FIELD) & MASK);
    COMPUTE(XOR_FIELDS, (A_FIELD ^ B_FIELD) & MASK);
    COMPUTE(EQ_FIELDS, !((A_FIELD ^ B_FIELD) & MASK));
    COMPUTE(ADD, (A + B) & MASK);
    COMPUTE(SUB, (A - B) & MASK);
    COMPUTE(MUL, (A * B) & MASK);
    COMPUTE(SHL, B < 64 ? (A << B) & MASK : 0);
    COMPUTE(SHR, B < 64 ? A >> B : 0);
    COMPUTE(SRA, shift_signed(A, B, step->shift_a));
    COMPUTE(SLT, is_less_signed(A, B, step->shift_a));
    COMPUTE(LT, A < B);
    COMPUTE(EQ, A == B);
    COMPUTE(ALL, !(~A_FIELD & MASK));
    COMPUTE(ANY, (A_FIELD & MASK) != 0);
    COMPUTE(PARITY, parity(A_FIELD & MASK));
    COMPUTE(MUX_BIT, choose(A_FIELD & 1, B, C));
    COMPUTE(MUX_EQ, choose(A == D, B, C));
    COMPUTE(SELECT, A < step->c ? values[choices[step->b + A]] : 0);
    COMPUTE(READ, A < step->c ? values[step->b + A] : 0);
    COMPUTE(UPDATE, choose(A, D, choose(B, C, values[step->to])));
    COMPUTE(CLAMP, gem_bits_clamp(&A, step->c, UINT32_MAX));
    PERFORM(WRITE, B ? write_memory(simulator, step) : (void)0);
    PERFORM(WIDE_SELECT, look_up_wide(simulator, step));
    PERFORM(WIDE_READ, look_up_wide(simulator, step));
    PERFORM(WIDE, compute_wide(values, step));
do_STOP:
    return;
}

static void report_black_boxes(const GemDesign *design, const GemModule *module)
{
    bool *is_reported = gem_alloc(design->context, design->strings.count, sizeof(bool));
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemInstance *instance = &module->instances.items[i];
        const GemModule *box = design->modules.items[instance->module];
        if (is_reported[box->name])
            continue;
        is_reported[box->name] = true;
        GemPositionId position = instance->position ? instance->position : box->position;
        GemDiagnostic *error =
            gem_error_in(design->context, gem_position_place(design, position),
                         MSG_BLACK_BOX_IN_SIMULATION, gem_string(design, box->name));
        gem_note(error, GEM_NO_SPAN,
                 "to test with its implementation, use the target verilog-tb or vhdl-tb");
    }
    gem_free(design->context, is_reported);
}

GemSimulator *gem_simulator_new(const GemDesign *design, const GemModule *module, bool keeps_names)
{
    if (module->instances.count) {
        report_black_boxes(design, module);
        return NULL;
    }
    GemSimulator *simulator = GEM_NEW(design->context, GemSimulator);
    simulator->context = design->context;
    simulator->program = gem_sim_compile(design->context, module, keeps_names);
    return simulator;
}

void gem_simulator_power_off(GemSimulator *simulator)
{
    gem_free(simulator->context, simulator->values);
    simulator->values = NULL;
}

/* Fresh zeroed memory, so that a large RAM costs only the pages that are used. */
void gem_simulator_power_on(GemSimulator *simulator)
{
    const SimProgram *program = &simulator->program;
    gem_simulator_power_off(simulator);
    simulator->values = gem_alloc(simulator->context, program->slot_count, sizeof(uint64_t));
    for (uint32_t i = 0; i < program->presets.count; i++) {
        const SimPreset *preset = &program->presets.items[i];
        memcpy(simulator->values + preset->slot, preset->words ? preset->words : &preset->value,
               preset->count * sizeof(uint64_t));
    }
}

uint64_t *gem_simulator_value(const GemSimulator *simulator, GemNet net)
{
    return simulator->values + simulator->program.slots[net];
}

void gem_simulator_settle(GemSimulator *simulator)
{
    run(simulator, simulator->program.settle.items);
}

void gem_simulator_tick(GemSimulator *simulator)
{
    run(simulator, simulator->program.edge.items);
}
