/* Lowering to single-bit gates. ir/build/lower.c has the operations; here are the registers, the
 * memories and the words that remain at a module's edges. Division, lanes and second writes are
 * first put in simpler words. */
#include "ir/build/live.h"
#include "ir/build/lower.h"
#include "ir/ops.h"
#include "ir/passes/pass.h"

typedef struct Lowerer {
    GemTask *task;
    const GemModule *source;
    GemBuilder *builder;
    GemRebuild rebuild; /* maps only the nets at the edges */
    GemLowering lowering;
    bool keeps_memories;
    GemNet *first_cells; /* for each memory, 0 if a ROM; its bits are the nets from there on */
} Lowerer;

static bool is_bit_or_concat(const GemModule *module, GemNet net)
{
    return module->nodes.items[net].width == 1 || module->nodes.items[net].op == GEM_CONCAT;
}

static bool joins_only_bits(const GemModule *module, const GemNode *concat)
{
    GEM_EACH_OPERAND(part, module, concat)
        if (!is_bit_or_concat(module, part))
            return false;
    return concat->width > 1;
}

static bool is_gate(const GemModule *module, GemNet net)
{
    const GemNode *nodes = module->nodes.items;
    const GemNode *node = &nodes[net];
    switch (node->op) {
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR:
    case GEM_NOT:
    case GEM_MUX:
    case GEM_CONST: return node->width == 1;
    case GEM_INPUT:
    case GEM_RESULT: return true;
    case GEM_SLICE:
        return node->width == 1 &&
               (nodes[node->a].op == GEM_INPUT || nodes[node->a].op == GEM_RESULT);
    case GEM_CONCAT: return joins_only_bits(module, node);
    default: return false;
    }
}

/* Large designs often are, but for concatenations within others, and are not worth rebuilding. */
static bool is_plain_gates(const GemModule *module)
{
    if (module->memories.count || module->instances.count || module->checks.count)
        return false;
    for (uint32_t i = 0; i < module->outputs.count; i++)
        if (!is_bit_or_concat(module, module->outputs.items[i].net))
            return false;
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (!is_gate(module, net))
            return false;
    return true;
}

/* The concatenations among its parts must be open already. */
static void open_concatenation(const GemTask *task, GemNode *concat)
{
    GemModule *module = task->module;
    uint32_t start = module->lists.count;
    if (start + concat->width > task->workshop.node_limit)
        gem_refuse_size(task);
    GEM_RESERVE(task->context, module->lists, concat->width);
    GEM_EACH_OPERAND(part, module, concat) {
        const GemNode *inner = &module->nodes.items[part];
        const GemNet *bits = inner->width == 1 ? &part : module->lists.items + inner->a;
        memcpy(module->lists.items + module->lists.count, bits, inner->width * sizeof *bits);
        module->lists.count += inner->width;
    }
    concat->a = start;
    concat->b = concat->width;
}

static bool open_concatenations(const GemTask *task)
{
    GemModule *module = task->module;
    uint32_t listed = module->lists.count;
    for (GemNode *node = module->nodes.items; node < module->nodes.items + module->nodes.count;
         node++)
        if (node->op == GEM_CONCAT && node->b != node->width)
            open_concatenation(task, node);
    if (module->lists.count == listed)
        return false;
    gem_sweep(task->design, module, task->has_effect);
    return true;
}

/* Refuses at once what would take long to reach the limit. */
static void check_size(const Lowerer *lowerer)
{
    const GemModule *module = lowerer->source;
    uint64_t limit = lowerer->task->workshop.node_limit;
    uint64_t bits = 0;
    for (GemNet net = 0; net < module->nodes.count && bits <= limit; net++) {
        const GemNode *node = &module->nodes.items[net];
        uint64_t times = node->op != GEM_SLICE;
        if (node->op == GEM_SELECT)
            times = node->b;
        else if (node->op == GEM_READ && !lowerer->keeps_memories)
            times = module->memories.items[node->b].depth;
        bits += times * node->width;
    }
    for (uint32_t i = 0; i < module->memories.count && bits <= limit; i++) {
        const GemMemory *memory = &module->memories.items[i];
        if (gem_memory_writes(module, i).count && !lowerer->keeps_memories)
            bits += 2 * (uint64_t)memory->depth * memory->width;
    }
    if (bits > limit)
        gem_refuse_size(lowerer->task);
}

static GemNet bit_of(const Lowerer *lowerer, GemNet net, uint32_t bit)
{
    return gem_bits_of(&lowerer->lowering, net)[bit];
}

static GemNet word_of(Lowerer *lowerer, GemNet net)
{
    uint32_t width = lowerer->source->nodes.items[net].width;
    const GemNet *bits = gem_bits_of(&lowerer->lowering, net);
    gem_rebuild_at(&lowerer->rebuild, net);
    GemNet word = width == 1 ? bits[0] : gem_build_bundle(lowerer->builder, bits, width);
    gem_rebuild_name(&lowerer->rebuild, word, lowerer->source->names[net]);
    return word;
}

static GemString name_of_part(const Lowerer *lowerer, GemString name, uint32_t part, uint32_t count)
{
    return gem_name_of_part(lowerer->task->design, name, part, count);
}

/* It is connected later. */
static GemNet new_flip_flop(const Lowerer *lowerer, uint32_t flags, bool initial, GemString name)
{
    GemRegister reg = {
        .initial = initial ? GEM_ONE : GEM_ZERO, .reset = GEM_NONE, .enable = GEM_NONE};
    GemNet output = gem_build_register(lowerer->builder, reg);
    gem_set_register_flags(&lowerer->builder->module, output, flags);
    lowerer->builder->module.names[output] = name;
    return output;
}

/* The clock is the source's. */
static GemRegister *connect_flip_flop(const Lowerer *lowerer, GemNet output, GemNet clock,
                                      GemNet next)
{
    GemRegister *flip_flop = gem_register_at(&lowerer->builder->module, output);
    flip_flop->clock = bit_of(lowerer, clock, 0);
    flip_flop->next = next;
    return flip_flop;
}

static void lower_register(Lowerer *lowerer, GemNet net)
{
    const GemModule *source = lowerer->source;
    const GemNode *node = &source->nodes.items[net];
    const GemRegister *reg = &source->registers.items[node->a];
    const uint64_t *initial = source->words.items + source->nodes.items[reg->initial].a;
    GemNet *bits = gem_new_bits(&lowerer->lowering, net);
    for (uint32_t i = 0; i < node->width; i++)
        bits[i] = new_flip_flop(lowerer, gem_register_flags(source, reg), gem_bit(initial, i),
                                name_of_part(lowerer, source->names[net], i, node->width));
}

static void connect_register(const Lowerer *lowerer, const GemRegister *reg)
{
    bool is_async = gem_register_flags(lowerer->source, reg) & GEM_ASYNC_RESET;
    GemNet enable = reg->enable == GEM_NONE ? GEM_ONE : bit_of(lowerer, reg->enable, 0);
    GemNet reset = reg->reset == GEM_NONE ? GEM_ZERO : bit_of(lowerer, reg->reset, 0);
    gem_rebuild_at(&lowerer->rebuild, reg->output);
    for (uint32_t i = 0; i < lowerer->source->nodes.items[reg->output].width; i++) {
        GemNet output = bit_of(lowerer, reg->output, i);
        GemNet next =
            gem_lower_mux(lowerer->builder, enable, bit_of(lowerer, reg->next, i), output);
        if (!is_async)
            next = gem_lower_mux(lowerer->builder, reset, bit_of(lowerer, reg->initial, i), next);
        connect_flip_flop(lowerer, output, reg->clock, next)->reset = is_async ? reset : GEM_NONE;
    }
}

static bool initial_bit(const GemModule *module, const GemMemory *memory, size_t word, uint32_t bit)
{
    const uint64_t *words = gem_initial_word(module, memory, word);
    return words && gem_bit(words, bit);
}

static void make_cells(Lowerer *lowerer, const GemWrite *write)
{
    const GemMemory *memory = &lowerer->source->memories.items[write->memory];
    lowerer->builder->position = memory->position;
    lowerer->first_cells[write->memory] = lowerer->builder->module.nodes.count;
    for (uint32_t word = 0; word < memory->depth; word++) {
        GemString name = name_of_part(lowerer, memory->name, word, memory->depth);
        for (uint32_t bit = 0; bit < memory->width; bit++)
            new_flip_flop(lowerer, write->flags, initial_bit(lowerer->source, memory, word, bit),
                          name_of_part(lowerer, name, bit, memory->width));
    }
}

static GemNet cell(const Lowerer *lowerer, uint32_t index, uint32_t word, uint32_t bit)
{
    const GemMemory *memory = &lowerer->source->memories.items[index];
    if (!lowerer->first_cells[index])
        return initial_bit(lowerer->source, memory, word, bit) ? GEM_ONE : GEM_ZERO;
    return lowerer->first_cells[index] + word * memory->width + bit;
}

static void lower_read(Lowerer *lowerer, GemNet net)
{
    const GemNode *node = &lowerer->source->nodes.items[net];
    if (lowerer->keeps_memories) {
        GemNet read = gem_build_read(lowerer->builder, node->b, word_of(lowerer, node->a));
        gem_lower_to_slices(&lowerer->lowering, net, read);
        return;
    }
    uint32_t depth = lowerer->source->memories.items[node->b].depth;
    GemNet *bits = gem_new_bits(&lowerer->lowering, net);
    GemNet *choices = gem_lowering_scratch(&lowerer->lowering, depth);
    for (uint32_t bit = 0; bit < node->width; bit++) {
        for (uint32_t word = 0; word < depth; word++)
            choices[word] = cell(lowerer, node->b, word, bit);
        bits[bit] = gem_lower_choice(&lowerer->lowering, node->a, choices, depth);
    }
}

/* For each word, whether it is written. The tree starts at the address's top bit, and has about two
 * gates for each word. */
static const GemNet *decode_write(Lowerer *lowerer, const GemMemory *memory, const GemWrite *write)
{
    GemBuilder *builder = lowerer->builder;
    GemNet *lines = gem_lowering_scratch(&lowerer->lowering, memory->depth);
    for (uint32_t word = 0; word < memory->depth; word++)
        lines[word] = word ? GEM_ZERO : bit_of(lowerer, write->enable, 0);
    for (uint32_t level = lowerer->source->nodes.items[write->address].width; level--;) {
        GemNet high = bit_of(lowerer, write->address, level);
        GemNet low = gem_build_unary(builder, GEM_NOT, high);
        uint64_t step = (uint64_t)1 << gem_lesser(level, 32);
        for (uint64_t word = 0; word < memory->depth; word += 2 * step) {
            if (word + step < memory->depth)
                lines[word + step] = gem_build_gate(builder, GEM_AND, lines[word], high);
            lines[word] = gem_build_gate(builder, GEM_AND, lines[word], low);
        }
    }
    return lines;
}

static void connect_cells(Lowerer *lowerer, const GemWrite *write)
{
    const GemMemory *memory = &lowerer->source->memories.items[write->memory];
    lowerer->builder->position = memory->position;
    const GemNet *lines = decode_write(lowerer, memory, write);
    for (uint32_t word = 0; word < memory->depth; word++) {
        for (uint32_t bit = 0; bit < memory->width; bit++) {
            GemNet held = cell(lowerer, write->memory, word, bit);
            GemNet data = bit_of(lowerer, write->data, bit);
            connect_flip_flop(lowerer, held, write->clock,
                              gem_lower_mux(lowerer->builder, lines[word], data, held));
        }
    }
}

static void lower_buffer(Lowerer *lowerer, GemNet net)
{
    uint32_t width = lowerer->source->nodes.items[net].width;
    gem_lower_node(&lowerer->lowering, net);
    for (uint32_t i = 0; i < width; i++)
        gem_rebuild_name(&lowerer->rebuild, bit_of(lowerer, net, i),
                         name_of_part(lowerer, lowerer->source->names[net], i, width));
}

static void lower_net(Lowerer *lowerer, GemNet net)
{
    const GemNode *node = &lowerer->source->nodes.items[net];
    gem_rebuild_at(&lowerer->rebuild, net);
    switch (node->op) {
    case GEM_INPUT:
    case GEM_RESULT:
        gem_rebuild_copy(&lowerer->rebuild, net);
        gem_lower_to_slices(&lowerer->lowering, net, lowerer->rebuild.map[net]);
        break;
    case GEM_REGISTER: lower_register(lowerer, net); break;
    case GEM_READ: lower_read(lowerer, net); break;
    case GEM_BUFFER: lower_buffer(lowerer, net); break;
    default: gem_lower_node(&lowerer->lowering, net); break;
    }
    if (node->width == 1 && lowerer->source->names[net])
        gem_rebuild_name(&lowerer->rebuild, bit_of(lowerer, net, 0), lowerer->source->names[net]);
}

static void map_word(Lowerer *lowerer, GemNet net)
{
    lowerer->rebuild.map[net] = word_of(lowerer, net);
}

static bool stays_a_word(const Lowerer *lowerer, GemReader reader)
{
    return reader != GEM_READER_REGISTER && (reader != GEM_READER_WRITE || lowerer->keeps_memories);
}

static void connect_edges(Lowerer *lowerer)
{
    GemModule *source = lowerer->task->module;
    GEM_EACH_READING(at, lowerer->task->design, source)
        if (stays_a_word(lowerer, at.reading.reader))
            map_word(lowerer, at.reading.net);
    GEM_RETAIN(source->attributes, i, source->attributes.items[i].subject != GEM_SUBJECT_MEMORY);
    for (uint32_t i = 0; i < source->attributes.count; i++)
        if (source->attributes.items[i].subject == GEM_SUBJECT_NET)
            map_word(lowerer, source->attributes.items[i].index);
    source->types.count = 0;
    gem_rebuild_connect(&lowerer->rebuild);
}

static bool is_intricate(const GemModule *module, GemRun writes)
{
    return gem_has_several_writes(module, writes) || gem_has_lanes(module, writes);
}

static bool lower_module(GemTask *task, bool keeps_memories)
{
    const GemModule *source = task->module;
    Lowerer lowerer = {task, source, .keeps_memories = keeps_memories};
    if (is_plain_gates(source))
        return open_concatenations(task);
    gem_lower_division(task);
    if (!keeps_memories)
        gem_lower_memories(task, is_intricate);
    check_size(&lowerer);
    lowerer.rebuild = gem_rebuild_begin(&task->workshop, source);
    lowerer.builder = lowerer.rebuild.builder;
    lowerer.lowering = gem_lowering_begin(lowerer.builder, source);
    lowerer.first_cells = gem_alloc(task->context, source->memories.count, sizeof(GemNet));
    for (uint32_t i = 0; i < source->writes.count && !keeps_memories; i++)
        make_cells(&lowerer, &source->writes.items[i]);
    for (GemNet net = 0; net < source->nodes.count; net++)
        lower_net(&lowerer, net);
    for (uint32_t i = 0; i < source->registers.count; i++)
        connect_register(&lowerer, &source->registers.items[i]);
    for (uint32_t i = 0; i < source->writes.count && !keeps_memories; i++)
        connect_cells(&lowerer, &source->writes.items[i]);
    connect_edges(&lowerer);
    gem_lowering_release(&lowerer.lowering);
    gem_free(task->context, lowerer.first_cells);
    gem_task_commit(task, &lowerer.rebuild);
    return true;
}

bool gem_lower_to_gates(GemTask *task)
{
    return lower_module(task, false);
}

bool gem_lower_around_memories(GemTask *task)
{
    return lower_module(task, true);
}
