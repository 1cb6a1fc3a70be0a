/* Numbers the bits of a module's nets, and makes lists of them. */
#include "backends/cells/mapping.h"

static void check_room(const Mapper *mapper, uint32_t used, uint64_t more)
{
    if (more >= BIT_UNDEFINED - used)
        mapper->job->refuse(mapper->job, mapper->module->position,
                            "a module has more than 2^31 bits");
}

Signal new_signal(Mapper *mapper, uint32_t width)
{
    check_room(mapper, mapper->next_bit, width);
    mapper->next_bit += width;
    return (Signal){mapper->next_bit - width, width};
}

Signal new_list(const Mapper *mapper)
{
    return (Signal){LISTED + mapper->listed_count, 0};
}

/* Returns the first of the new places, which the caller fills. */
static uint32_t lengthen(Mapper *mapper, Signal *list, uint64_t count)
{
    uint32_t first = mapper->listed_count;
    check_room(mapper, first, count);
    list->width += (uint32_t)count;
    mapper->listed_count += (uint32_t)count;
    if (mapper->listed_count > mapper->listed_capacity) {
        mapper->listed_capacity = 2 * mapper->listed_count;
        mapper->listed = gem_resize(mapper->job->context, mapper->listed, mapper->listed_capacity,
                                    sizeof *mapper->listed);
    }
    return first;
}

void add_signal(Mapper *mapper, Signal *list, Signal signal)
{
    uint32_t first = lengthen(mapper, list, signal.width);
    for (uint32_t i = 0; i < signal.width; i++)
        mapper->listed[first + i] = bit_number(mapper, signal.bits + i);
}

void add_copies(Mapper *mapper, Signal *list, uint32_t number, uint64_t count)
{
    uint32_t first = lengthen(mapper, list, count);
    for (uint32_t i = 0; i < count; i++)
        mapper->listed[first + i] = number;
}

void add_resized(Mapper *mapper, Signal *list, Signal signal, uint32_t width)
{
    if (signal.width > width)
        signal.width = width;
    add_signal(mapper, list, signal);
    add_copies(mapper, list, BIT_ZERO, width - signal.width);
}

Signal copies_of(Mapper *mapper, uint32_t number, uint64_t count)
{
    Signal list = new_list(mapper);
    add_copies(mapper, &list, number, count);
    return list;
}

static Signal list_constant(Mapper *mapper, const uint64_t *words, uint32_t width)
{
    Signal list = new_list(mapper);
    uint32_t first = lengthen(mapper, &list, width);
    for (uint32_t i = 0; i < width; i++)
        mapper->listed[first + i] = gem_bit(words, i) ? BIT_ONE : BIT_ZERO;
    return list;
}

Signal constant_signal(Mapper *mapper, uint64_t value, uint32_t width)
{
    return list_constant(mapper, &value, width);
}

bool is_sign_extended(const Mapper *mapper, Signal signal)
{
    Bits top = signal.bits + signal.width - 1;
    return signal.width > 1 && bit_number(mapper, top) >= FIRST_BIT &&
           bit_number(mapper, top) == bit_number(mapper, top - 1);
}

static Bits list_parts(Mapper *mapper, const GemNode *node)
{
    Signal whole = new_list(mapper);
    for (uint32_t i = 0; i < node->b; i++)
        add_signal(mapper, &whole, signal_of(mapper, mapper->module->lists.items[node->a + i]));
    return whole.bits;
}

static Bits bits_for(Mapper *mapper, const GemNode *node)
{
    switch (node->op) {
    case GEM_CONST:
        return list_constant(mapper, mapper->module->words.items + node->a, node->width).bits;
    case GEM_SLICE: return mapper->bits[node->a] + node->b;
    case GEM_DRIVE: return mapper->bits[node->a];
    case GEM_BUFFER:
        return mapper->write_latches ? new_signal(mapper, node->width).bits : mapper->bits[node->a];
    case GEM_CONCAT: return list_parts(mapper, node);
    case GEM_RESULT: return mapper->results[node->a][node->b];
    default: return new_signal(mapper, node->width).bits;
    }
}

void enter_module(Mapper *mapper, uint32_t index)
{
    GemContext *context = mapper->job->context;
    const GemDesign *design = mapper->job->design;
    const GemModule *module = mapper->module = design->modules.items[index];
    mapper->own = &mapper->interfaces[index];
    mapper->next_bit = FIRST_BIT;
    mapper->listed_count = 0;
    mapper->results = gem_alloc(context, module->instances.count, sizeof(Bits *));
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemModule *inner = design->modules.items[module->instances.items[i].module];
        mapper->results[i] = gem_alloc(context, inner->outputs.count, sizeof(Bits));
        for (uint32_t j = 0; j < inner->outputs.count; j++)
            mapper->results[i][j] = new_signal(mapper, inner->outputs.items[j].width).bits;
    }
    mapper->bits = gem_resize(context, NULL, module->nodes.count, sizeof(Bits));
    for (GemNet net = 0; net < module->nodes.count; net++)
        mapper->bits[net] = bits_for(mapper, &module->nodes.items[net]);
    mapper->samples = (Signal){0};
}

void leave_module(Mapper *mapper)
{
    for (uint32_t i = 0; i < mapper->module->instances.count; i++)
        gem_free(mapper->job->context, mapper->results[i]);
    gem_free(mapper->job->context, mapper->results);
    gem_free(mapper->job->context, mapper->bits);
}
