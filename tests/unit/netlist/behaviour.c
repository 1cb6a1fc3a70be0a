/* What can be seen of a design from outside. Checks and kept nets are summed, since passes may
 * reorder them and split them into bits. */
#include "tests/unit/netlist/reference.h"

enum { CYCLES = 24 };

static uint64_t mixed(uint64_t hash, const Value *value)
{
    for (uint32_t bit = 0; bit < value->width; bit++)
        hash = (hash + 1 + value->bits[bit]) * 0x100000001b3U;
    return hash;
}

static uint64_t seen_by_check(const Machine *machine, const GemCheck *check)
{
    uint64_t hash = 1 + check->kind;
    if (check->condition != GEM_NONE)
        hash = mixed(hash, &machine->nets[check->condition]);
    for (uint32_t i = check->first_watch; i < check->first_watch + check->watch_count; i++)
        hash = mixed(hash, &machine->nets[machine->module->watches.items[i].net]);
    return hash;
}

static uint64_t seen_of_kept(const Machine *machine, GemNet net, GemFeatures seen)
{
    const GemNode *node = &machine->module->nodes.items[net];
    if (node->op == GEM_DRIVE)
        return mixed(mixed(0, &machine->nets[node->b]), &machine->nets[net]);
    uint64_t sum = 0;
    uint64_t weight = 1 + gem_attributes_of(machine->module, GEM_SUBJECT_NET, net).count;
    for (uint32_t bit = 0; seen & GEM_FEATURE_ATTRIBUTES && bit < node->width; bit++)
        sum += weight * (1000U + machine->nets[net].bits[bit]);
    return sum;
}

static uint64_t seen_within(const Machine *machine, GemFeatures seen, uint32_t edge)
{
    const GemModule *module = machine->module;
    uint64_t sum = 0;
    for (uint32_t i = 0; seen & GEM_FEATURE_CHECKS && i < module->checks.count; i++)
        if (machine_checks(machine, &module->checks.items[i], edge))
            sum += seen_by_check(machine, &module->checks.items[i]);
    for (uint32_t i = 0; i < module->kept.count; i++)
        sum += seen_of_kept(machine, module->kept.items[i], seen);
    for (uint32_t i = 0; i < module->instances.count; i++)
        sum += seen_within(machine->children[i], seen, edge);
    return sum;
}

/* It depends on the port's name, not on its place, since unread ports may go. One clock ticks at a
 * time, so that two never write one word at once. */
static Value input_value(const GemDesign *design, const GemPort *port, uint64_t seed,
                         uint32_t cycle)
{
    unsigned char name = (unsigned char)*gem_string(design, port->name);
    Random random = {seed << 16 | cycle << 8 | (port->role == GEM_PORT_CLOCK ? 0 : name)};
    if (port->role == GEM_PORT_CLOCK)
        return filled(1, (random_below(&random, 4) > 0) == (name == 'a'));
    if (port->role == GEM_PORT_RESET)
        return filled(1, !random_below(&random, 8));
    return random_value(&random, port->width);
}

static void settle(Machine *machine, const Value *inputs)
{
    do
        machine_settle(machine, inputs, NULL);
    while (machine_reset(machine));
}

uint64_t behaviour_of(const GemDesign *design, uint64_t seed, GemFeatures seen)
{
    const GemModule *top = design->modules.items[design->top];
    Machine *machine = machine_new(design, top);
    Value inputs[MOST_INPUTS];
    uint64_t hash = 0;
    for (uint32_t cycle = 0; cycle < CYCLES; cycle++) {
        for (uint32_t i = 0; i < top->inputs.count; i++)
            inputs[i] = input_value(design, &top->inputs.items[i], seed, cycle);
        for (uint32_t edge = 0; edge <= GEM_FALLING_EDGE; edge++) {
            settle(machine, inputs);
            hash += seen_within(machine, seen, edge);
            for (uint32_t i = 0; i < top->outputs.count; i++)
                hash = mixed(hash, machine_output(machine, i));
            machine_tick(machine, edge);
        }
    }
    return hash;
}
