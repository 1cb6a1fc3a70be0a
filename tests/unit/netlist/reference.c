/* The reference evaluator sweeps over the nodes until nothing more becomes known. */
#include "tests/unit/netlist/reference.h"

uint32_t random_below(Random *random, uint32_t limit)
{
    uint64_t mixed = random->state += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebU;
    return (uint32_t)(mixed >> 32) % limit;
}

Value filled(uint32_t width, uint8_t bit)
{
    Value value = {.width = width};
    memset(value.bits, bit, width);
    return value;
}

Value random_value(Random *random, uint32_t width)
{
    uint32_t kind = random_below(random, 10);
    Value value = filled(width, kind % 2);
    if (kind == 2 || kind == 3)
        value.bits[random_below(random, 2) ? width - 1 : random_below(random, width)] ^= 1;
    for (uint32_t i = 0; kind > 3 && i < width && (kind != 4 || i < 3); i++)
        value.bits[i] = (uint8_t)random_below(random, 2);
    return value;
}

Value value_of_words(const uint64_t *words, uint32_t width)
{
    Value value = {.width = width};
    for (uint32_t i = 0; i < width; i++)
        value.bits[i] = words[i / 64] >> (i % 64) & 1;
    return value;
}

void value_to_words(const Value *value, uint64_t *words)
{
    memset(words, 0, gem_word_count(value->width) * sizeof *words);
    for (uint32_t i = 0; i < value->width; i++)
        words[i / 64] |= (uint64_t)value->bits[i] << (i % 64);
}

bool values_equal(const Value *a, const Value *b)
{
    return a->width == b->width && !memcmp(a->bits, b->bits, a->width);
}

/* How many of the low bits are known. */
static uint32_t known_bits(const Value *value)
{
    const uint8_t *first = memchr(value->bits, UNKNOWN, value->width);
    return first ? (uint32_t)(first - value->bits) : value->width;
}

static bool is_known(const Value *value)
{
    return known_bits(value) == value->width;
}

uint32_t number_of(const Value *value)
{
    uint32_t number = 0;
    for (uint32_t i = value->width; i-- && number < 1000000;)
        number = 2 * number + value->bits[i];
    return number;
}

static Value bitwise(GemOp op, const Value *a, const Value *b)
{
    Value result = {.width = a->width};
    for (uint32_t i = 0; i < a->width; i++) {
        int x = a->bits[i];
        int y = op == GEM_NOT ? 1 : b->bits[i];
        int bit = op == GEM_AND ? x & y : op == GEM_OR ? x | y : x ^ y;
        result.bits[i] = x == UNKNOWN || y == UNKNOWN ? UNKNOWN : (uint8_t)bit;
    }
    return result;
}

/* By columns, as on paper. */
static Value arithmetic(GemOp op, const Value *a, const Value *b)
{
    Value result = filled(a->width, UNKNOWN);
    uint32_t known = gem_lesser(known_bits(a), known_bits(b));
    int carry = op == GEM_SUB;
    for (uint32_t i = 0; i < known; i++, carry /= 2) {
        if (op != GEM_MUL)
            carry += a->bits[i] + (op == GEM_SUB ? !b->bits[i] : b->bits[i]);
        for (uint32_t j = 0; op == GEM_MUL && j <= i; j++)
            carry += a->bits[j] * b->bits[i - j];
        result.bits[i] = (uint8_t)(carry % 2);
    }
    return result;
}

static Value shift(GemOp op, const Value *a, const Value *b)
{
    Value result = filled(a->width, UNKNOWN);
    uint32_t top = a->width - 1;
    uint32_t amount = number_of(b);
    for (uint32_t step = 0; step <= top && is_known(b); step++) {
        uint32_t i = op == GEM_SHL ? step : top - step;
        if (a->bits[i] == UNKNOWN)
            break;
        if (amount > step)
            result.bits[i] = op == GEM_SRA ? a->bits[top] : 0;
        else
            result.bits[i] = a->bits[op == GEM_SHL ? i - amount : i + amount];
    }
    return result;
}

static bool test(GemOp op, const Value *a, const Value *b)
{
    uint32_t ones = 0;
    bool less = false;
    for (uint32_t i = 0; i < a->width; i++) {
        ones += a->bits[i];
        if (a->bits[i] != b->bits[i])
            less = op == GEM_SLT && i == a->width - 1 ? a->bits[i] : b->bits[i];
    }
    switch (op) {
    case GEM_EQ: return values_equal(a, b);
    case GEM_ALL: return ones == a->width;
    case GEM_ANY: return ones > 0;
    case GEM_PARITY: return ones % 2;
    default: return less;
    }
}

/* As on paper too, with a spare bit for what is carried down. */
static Value divide(GemOp op, const Value *a, const Value *b)
{
    if (!is_known(a) || !is_known(b))
        return filled(a->width, UNKNOWN);
    Value quotient = filled(a->width, 0);
    Value rest = filled(a->width + 1, 0);
    Value divisor = rest;
    memcpy(divisor.bits, b->bits, b->width);
    for (uint32_t i = a->width; i--;) {
        memmove(rest.bits + 1, rest.bits, a->width);
        rest.bits[0] = a->bits[i];
        quotient.bits[i] = !test(GEM_LT, &rest, &divisor);
        if (quotient.bits[i])
            rest = arithmetic(GEM_SUB, &rest, &divisor);
    }
    rest.width = a->width;
    return op == GEM_DIV ? quotient : rest;
}

Value reference_apply(GemOp op, const Value *a, const Value *b)
{
    if (op >= GEM_DIV)
        return divide(op, a, b);
    if (op == GEM_NEG) {
        Value zero = filled(a->width, 0);
        return arithmetic(GEM_SUB, &zero, a);
    }
    if (op <= GEM_XOR)
        return bitwise(op, a, b);
    if (op <= GEM_MUL)
        return arithmetic(op, a, b);
    if (op >= GEM_SHL && op <= GEM_SRA)
        return shift(op, a, b);
    b = op >= GEM_ALL ? a : b;
    return filled(1, is_known(a) && is_known(b) ? test(op, a, b) : UNKNOWN);
}

static Value choose(const Machine *machine, const GemNet *choices, uint32_t count, GemNet index)
{
    Value result = filled(machine->nets[choices[0]].width, UNKNOWN);
    if (!is_known(&machine->nets[index]))
        return result;
    uint32_t chosen = number_of(&machine->nets[index]);
    result = chosen < count ? machine->nets[choices[chosen]] : filled(result.width, 0);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t bit = 0; bit < result.width; bit++)
            if (machine->nets[choices[i]].bits[bit] == UNKNOWN)
                result.bits[bit] = UNKNOWN;
    return result;
}

static Value concatenate(const Machine *machine, const GemNet *parts, uint32_t count)
{
    Value result = {0};
    for (uint32_t i = 0; i < count; i++) {
        const Value *part = &machine->nets[parts[i]];
        memcpy(result.bits + result.width, part->bits, part->width);
        result.width += part->width;
    }
    return result;
}

static Value read_memory(const Machine *machine, const GemNode *node)
{
    const Value *address = &machine->nets[node->a];
    if (!is_known(address))
        return filled(node->width, UNKNOWN);
    if (number_of(address) >= machine->module->memories.items[node->b].depth)
        return filled(node->width, 0);
    return machine->memories[node->b][number_of(address)];
}

static Value evaluate(const Machine *machine, const GemNode *node, const Value *inputs)
{
    const GemModule *module = machine->module;
    const Value *nets = machine->nets;
    Value result = {.width = node->width};
    switch (node->op) {
    case GEM_CONST: return value_of_words(module->words.items + node->a, node->width);
    case GEM_INPUT: return inputs[node->a];
    case GEM_BUFFER:
    case GEM_WIRE: return nets[node->a];
    case GEM_DRIVE: return choose(machine, (GemNet[]){node->a, node->c}, 2, node->b);
    case GEM_MUX: return choose(machine, (GemNet[]){node->c, node->b}, 2, node->a);
    case GEM_SLICE: memcpy(result.bits, nets[node->a].bits + node->b, node->width); return result;
    case GEM_CONCAT: return concatenate(machine, module->lists.items + node->a, node->b);
    case GEM_SELECT: return choose(machine, module->lists.items + node->a, node->b, node->c);
    case GEM_REGISTER: return machine->registers[node->a];
    case GEM_READ: return read_memory(machine, node);
    case GEM_RESULT: return *machine_output(machine->children[node->a], node->b);
    default: return reference_apply(node->op, &nets[node->a], &nets[node->b]);
    }
}

static Value *new_memory(GemContext *context, const GemModule *module, const GemMemory *memory)
{
    Value *words = GEM_NEW_ARRAY(context, Value, memory->depth);
    for (uint32_t i = 0; i < memory->depth; i++) {
        words[i] = filled(memory->width, 0);
        if (memory->initial != GEM_NONE)
            words[i] = value_of_words(module->words.items + memory->initial +
                                          i * gem_word_count(memory->width),
                                      memory->width);
    }
    return words;
}

static Value initial_value(const Machine *machine, const GemRegister *reg)
{
    return evaluate(machine, &machine->module->nodes.items[reg->initial], machine->nets);
}

Machine *machine_new(const GemDesign *design, const GemModule *module)
{
    if (module->has_model)
        module = design->modules.items[module->model];
    GemContext *context = design->context;
    Machine *machine = GEM_NEW(context, Machine);
    *machine = (Machine){module, GEM_NEW_ARRAY(context, Value, module->nodes.count),
                         GEM_NEW_ARRAY(context, Value, module->registers.count),
                         GEM_NEW_ARRAY(context, Value *, module->memories.count),
                         GEM_NEW_ARRAY(context, Machine *, module->instances.count)};
    for (uint32_t i = 0; i < module->registers.count; i++)
        machine->registers[i] = initial_value(machine, &module->registers.items[i]);
    for (uint32_t i = 0; i < module->memories.count; i++)
        machine->memories[i] = new_memory(context, module, &module->memories.items[i]);
    for (uint32_t i = 0; i < module->instances.count; i++)
        machine->children[i] =
            machine_new(design, design->modules.items[module->instances.items[i].module]);
    return machine;
}

const Value *machine_output(const Machine *machine, uint32_t index)
{
    return &machine->nets[machine->module->outputs.items[index].net];
}

static void forget(Machine *machine)
{
    for (GemNet net = 0; net < machine->module->nodes.count; net++)
        machine->nets[net] = filled(machine->module->nodes.items[net].width, UNKNOWN);
    for (uint32_t i = 0; i < machine->module->instances.count; i++)
        forget(machine->children[i]);
}

typedef struct Progress {
    bool changed, has_unknown;
} Progress;

static void sweep(Machine *machine, const Value *inputs, const Value *const *forced,
                  Progress *progress)
{
    const GemModule *module = machine->module;
    for (GemNet net = 0; net < module->nodes.count; net++) {
        Value value = forced && forced[net] ? *forced[net]
                                            : evaluate(machine, &module->nodes.items[net], inputs);
        progress->changed |= !values_equal(&value, &machine->nets[net]);
        progress->has_unknown |= !is_known(&value);
        machine->nets[net] = value;
    }
    for (uint32_t i = 0; i < module->instances.count; i++) {
        Value arguments[MOST_INPUTS];
        for (uint32_t j = 0; j < machine->children[i]->module->inputs.count; j++)
            arguments[j] =
                machine->nets[module->lists.items[module->instances.items[i].inputs + j]];
        sweep(machine->children[i], arguments, NULL, progress);
    }
}

bool machine_settle(Machine *machine, const Value *inputs, const Value *const *forced)
{
    Progress progress;
    forget(machine);
    do {
        progress = (Progress){false, false};
        sweep(machine, inputs, forced, &progress);
    } while (progress.changed && progress.has_unknown);
    return !progress.has_unknown;
}

static bool is_set(const Machine *machine, GemNet net, bool if_absent)
{
    return net == GEM_NONE ? if_absent : machine->nets[net].bits[0];
}

static bool acts(const Machine *machine, GemNet clock, uint32_t flags, uint32_t edge)
{
    return is_set(machine, clock, true) && (flags & GEM_FALLING_EDGE) == edge;
}

bool machine_reset(Machine *machine)
{
    const GemModule *module = machine->module;
    bool changed = false;
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        if (!(gem_register_flags(module, reg) & GEM_ASYNC_RESET) ||
            !is_set(machine, reg->reset, false))
            continue;
        Value initial = initial_value(machine, reg);
        changed |= !values_equal(&machine->registers[i], &initial);
        machine->registers[i] = initial;
    }
    for (uint32_t i = 0; i < module->instances.count; i++)
        changed |= machine_reset(machine->children[i]);
    return changed;
}

static void store(Machine *machine, const GemWrite *write)
{
    uint32_t address = number_of(&machine->nets[write->address]);
    const Value *data = &machine->nets[write->data];
    const Value *lanes = &machine->nets[write->enable];
    if (address >= machine->module->memories.items[write->memory].depth)
        return;
    for (uint32_t bit = 0; bit < data->width; bit++)
        if (lanes->bits[bit * lanes->width / data->width])
            machine->memories[write->memory][address].bits[bit] = data->bits[bit];
}

bool machine_checks(const Machine *machine, const GemCheck *check, uint32_t edge)
{
    return acts(machine, check->clock, check->flags, edge) && is_set(machine, check->enable, true);
}

void machine_tick(Machine *machine, uint32_t edge)
{
    const GemModule *module = machine->module;
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        if (!acts(machine, reg->clock, gem_register_flags(module, reg), edge))
            continue;
        if (is_set(machine, reg->reset, false))
            machine->registers[i] = initial_value(machine, reg);
        else if (is_set(machine, reg->enable, true))
            machine->registers[i] = machine->nets[reg->next];
    }
    for (uint32_t i = 0; i < module->writes.count; i++)
        if (acts(machine, module->writes.items[i].clock, module->writes.items[i].flags, edge))
            store(machine, &module->writes.items[i]);
    for (uint32_t i = 0; i < module->instances.count; i++)
        machine_tick(machine->children[i], edge);
}
