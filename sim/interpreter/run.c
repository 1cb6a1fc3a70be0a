/* Runs a compiled program. Multiplexers are written so as to need no branch, which leaves the
 * processor only the order of instructions to predict. */
#include "sim/interpreter/interpreter.h"

#include "ir/evaluate.h"
#include "ir/support/bits.h"

static GEM_NOINLINE void compute_wide(const SimInterpreter *interpreter, const SimInstruction *step)
{
    uint64_t *values = interpreter->values;
    gem_evaluate(interpreter->context, (GemOp)step->d, values + step->to, values + step->a,
                 values + step->b, step->c);
}

static GEM_NOINLINE void look_up_wide(const SimInterpreter *interpreter, const SimInstruction *step)
{
    uint64_t *values = interpreter->values, index = values[step->a];
    size_t size = step->d * sizeof *values;
    if (index >= step->c)
        memset(values + step->to, 0, size);
    else if (step->opcode == SIM_WIDE_READ)
        memcpy(values + step->to, values + step->b + index * step->d, size);
    else
        memcpy(values + step->to, values + interpreter->program.choices.items[step->b + index],
               size);
}

static GEM_INLINE void write_memory(const SimInterpreter *interpreter, const SimInstruction *step)
{
    uint64_t *values = interpreter->values, address = values[step->a];
    SimMemory memory = interpreter->program.memories[step->to];
    if (address >= memory.depth)
        return;
    uint64_t *entry = values + memory.first + address * memory.words;
    for (uint32_t i = 0; i < memory.words; i++)
        entry[i] ^= (entry[i] ^ values[step->c + i]) & (step->d ? values[step->d + i] : UINT64_MAX);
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

static void run(const SimInterpreter *interpreter, const SimInstruction *step)
{
    START
    uint64_t *values = interpreter->values;
    const SimSlot *choices = interpreter->program.choices.items;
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
    COMPUTE(DIV, B ? A / B : MASK);
    COMPUTE(MOD, B ? A % B : A);
    COMPUTE(SHL, B < 64 ? (A << B) & MASK : 0);
    COMPUTE(SHR, B < 64 ? A >> B : 0);
    COMPUTE(SRA, shift_signed(A, B, step->shift_a));
    COMPUTE(SLT, is_less_signed(A, B, step->shift_a));
    COMPUTE(LT, A < B);
    COMPUTE(EQ, A == B);
    COMPUTE(ALL, !(~A_FIELD & MASK));
    COMPUTE(ANY, (A_FIELD & MASK) != 0);
    COMPUTE(PARITY, gem_word_parity(A_FIELD & MASK));
    COMPUTE(MUX_BIT, choose(A_FIELD & 1, B, C));
    COMPUTE(MUX_EQ, choose(A == D, B, C));
    COMPUTE(SELECT, A < step->c ? values[choices[step->b + A]] : 0);
    COMPUTE(READ, A < step->c ? values[step->b + A] : 0);
    COMPUTE(UPDATE, choose(A, D, choose(B, C, values[step->to])));
    COMPUTE(CLAMP, gem_bits_clamp(&A, step->c, UINT32_MAX));
    PERFORM(WRITE, B ? write_memory(interpreter, step) : (void)0);
    PERFORM(WIDE_SELECT, look_up_wide(interpreter, step));
    PERFORM(WIDE_READ, look_up_wide(interpreter, step));
    PERFORM(WIDE, compute_wide(interpreter, step));
do_STOP:
    return;
}

void gem_sim_interpreter_off(SimInterpreter *interpreter)
{
    gem_free(interpreter->context, interpreter->values);
    interpreter->values = NULL;
}

/* Fresh zeroed memory, so that a large RAM costs only the pages that are used. */
uint64_t *gem_sim_interpreter_on(SimInterpreter *interpreter)
{
    const SimProgram *program = &interpreter->program;
    gem_sim_interpreter_off(interpreter);
    interpreter->values = gem_alloc(interpreter->context, program->slot_count, sizeof(uint64_t));
    for (uint32_t i = 0; i < program->presets.count; i++) {
        const SimPreset *preset = &program->presets.items[i];
        memcpy(interpreter->values + preset->slot, preset->words ? preset->words : &preset->value,
               preset->count * sizeof(uint64_t));
    }
    return interpreter->values + SIM_PANEL_SLOT;
}

uint64_t gem_sim_interpret(const SimInterpreter *interpreter, uint64_t edges, bool may_halt)
{
    uint64_t taken = 0;
    do {
        run(interpreter, interpreter->program.settle.items);
        if (!edges || (interpreter->values[SIM_PANEL_SLOT + SIM_HALT] && may_halt))
            break;
        run(interpreter, interpreter->program.edge.items);
    } while (++taken < edges);
    return taken;
}
