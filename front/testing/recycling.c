#include "front/testing/recycling.h"

enum { LEAST_ALLOWANCE = 1024, VALUES_FOR_NODE = 4 };

typedef struct Survivors {
    Machine *machine;
    GemNet first;
    GEM_VECTOR(Value *) wires;
    GEM_VECTOR(uint64_t) words; /* for each wire, its width and then its bits */
    size_t seen;
} Survivors;

Recycler start_recycling(const Machine *machine)
{
    GemNet count = builder_of(machine)->module.nodes.count;
    return (Recycler){count, count + LEAST_ALLOWANCE};
}

static void save(void *data, Value *value)
{
    Survivors *survivors = data;
    survivors->seen++;
    if (!is_wire(*value) || net_of(*value) < survivors->first)
        return;
    const GemBuilder *builder = builder_of(survivors->machine);
    uint32_t width = gem_width(builder, net_of(*value));
    GEM_PUSH(builder->context, survivors->wires, value);
    GEM_PUSH(builder->context, survivors->words, width);
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        GEM_PUSH(builder->context, survivors->words,
                 gem_constant_words(builder, net_of(*value))[i]);
}

static void restore(const Survivors *survivors)
{
    const uint64_t *words = survivors->words.items;
    for (uint32_t i = 0; i < survivors->wires.count; i++) {
        Value *wire = survivors->wires.items[i];
        uint32_t width = (uint32_t)*words++;
        *wire =
            wire_value(tag_of(*wire), gem_build_const(builder_of(survivors->machine), width, words),
                       stamp_of(*wire));
        words += gem_word_count(width);
    }
}

void recycle_constants(Machine *machine, Recycler *recycler)
{
    GemBuilder *builder = builder_of(machine);
    /* Any other node may read the constants before it. */
    for (GemNet net = recycler->first; net < builder->module.nodes.count; net++)
        if (!gem_constant_words(builder, net))
            recycler->first = net + 1;
    Survivors survivors = {machine, .first = recycler->first};
    machine_visit_values(machine, save, &survivors);
    gem_drop_constants(builder, recycler->first);
    restore(&survivors);
    /* So that the next pass costs a constant for each node made until then. */
    size_t due = (size_t)builder->module.nodes.count + LEAST_ALLOWANCE + recycler->first +
                 survivors.seen / VALUES_FOR_NODE;
    recycler->due = due < NET_MASK ? (GemNet)due : NET_MASK;
    GEM_RELEASE(machine->context, survivors.wires);
    GEM_RELEASE(machine->context, survivors.words);
}
