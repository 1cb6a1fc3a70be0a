/* The builder's life, and the nodes that stand for something outside the logic: constants, inputs,
 * wires, registers, memories and instances. Other files make the rest. */
#include "ir/build/owned.h"
#include "ir/build/share.h"
#include "ir/lookup.h"
#include "ir/support/bits.h"

GemBuilder *gem_builder_new(GemDesign *design)
{
    GemBuilder *builder = gem_alloc(design->context, 1, sizeof *builder);
    builder->design = design;
    builder->context = design->context;
    builder->node_limit = UINT32_MAX;
    for (uint32_t bit = 0; bit < 2; bit++) {
        GEM_PUSH(builder->context, builder->module.words, bit);
        gem_append_node(builder, (GemNode){.op = GEM_CONST, .width = 1, .a = bit});
    }
    gem_append_node(builder, (GemNode){.op = GEM_CLOCK, .width = 1});
    gem_append_node(builder, (GemNode){.op = GEM_RESET, .width = 1});
    return builder;
}

void gem_builder_free(GemBuilder *builder)
{
    void *blocks[] = {
        builder->links,         builder->crowds.items,      builder->part_starts.items,
        builder->choices.items, builder->memory_uses.items, builder->instance_owners.items,
        builder->wires.items,   builder->pieces.items,      builder->uncut_pieces.items,
        builder->operands.items};
    for (size_t i = 0; i < GEM_COUNT_OF(blocks); i++)
        gem_free(builder->context, blocks[i]);
    gem_table_release(builder->context, &builder->choice_index);
    gem_free_set_aside(builder);
    gem_module_clear(builder->context, &builder->module);
    gem_free(builder->context, builder);
}

bool gem_is_zeros(const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    return node->op == GEM_CONST && gem_bits_are_zero(module->words.items + node->a, node->width);
}

bool gem_is_ones(const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    return node->op == GEM_CONST && gem_bits_are_ones(module->words.items + node->a, node->width);
}

GemNet gem_build_const(GemBuilder *builder, uint32_t width, const uint64_t *words)
{
    /* The words may be another constant's, and so move when room is made. */
    const GemModule *module = &builder->module;
    uintptr_t offset = ((uintptr_t)words - (uintptr_t)module->words.items) / sizeof *words;
    uint64_t *copy = gem_begin_const(builder, width);
    if (offset < module->words.count)
        words = module->words.items + offset;
    memcpy(copy, words, gem_word_count(width) * sizeof *words);
    return gem_finish_const(builder, width);
}

GemNet gem_build_number(GemBuilder *builder, uint32_t width, uint64_t number)
{
    gem_begin_const(builder, width)[0] = number;
    return gem_finish_const(builder, width);
}

GemNet gem_build_filled(GemBuilder *builder, uint32_t width, bool bit)
{
    gem_bits_fill(gem_begin_const(builder, width), 0, width, bit);
    return gem_finish_const(builder, width);
}

static GemNet append_owned(GemBuilder *builder, unsigned op, uint32_t width, uint32_t a)
{
    GemNode node = {.op = op, .width = width, .a = a, .c = builder->owner};
    return gem_append_node(builder, node);
}

GemNet gem_build_input(GemBuilder *builder, uint32_t width)
{
    return append_owned(builder, GEM_INPUT, width, 0);
}

GemNet gem_build_wire(GemBuilder *builder, uint32_t width)
{
    GemNet wire = append_owned(builder, GEM_WIRE, width, GEM_NONE);
    GEM_PUSH(builder->context, builder->wires, wire);
    return wire;
}

GemNet gem_build_alias(GemBuilder *builder, GemNet driver)
{
    return append_owned(builder, GEM_WIRE, gem_width(builder, driver), driver);
}

void gem_drive_wire(GemBuilder *builder, GemNet wire, GemNet driver)
{
    builder->module.nodes.items[wire].a = driver;
}

GemNet gem_build_register(GemBuilder *builder, GemRegister description)
{
    GemModule *module = &builder->module;
    uint32_t width = gem_width(builder, description.initial);
    description.output = append_owned(builder, GEM_REGISTER, width, module->registers.count);
    GEM_PUSH(builder->context, module->registers, description);
    return description.output;
}

static uint32_t add_memory(GemBuilder *builder, GemMemory description, const uint64_t *contents,
                           bool is_rom)
{
    GemModule *module = &builder->module;
    gem_repeat_write(&description, NULL);
    description.initial = contents ? module->words.count : GEM_NONE;
    if (contents) {
        size_t count = (size_t)description.depth * gem_word_count(description.width);
        GEM_RESERVE(builder->context, module->words, count);
        memcpy(module->words.items + module->words.count, contents, count * sizeof *contents);
        module->words.count += (uint32_t)count;
    }
    GEM_PUSH(builder->context, builder->memory_uses, (GemMemoryUse){builder->owner, is_rom});
    GEM_PUSH(builder->context, module->memories, description);
    return module->memories.count - 1;
}

uint32_t gem_build_rom(GemBuilder *builder, GemMemory description, const uint64_t *contents)
{
    return add_memory(builder, description, contents, true);
}

uint32_t gem_build_ram(GemBuilder *builder, GemMemory description, const uint64_t *contents)
{
    return add_memory(builder, description, contents, false);
}

uint32_t gem_memory_owner(const GemBuilder *builder, uint32_t memory)
{
    return builder->memory_uses.items[memory].owner;
}

GemNet gem_build_initial_word(GemBuilder *builder, const GemModule *source, const GemMemory *memory,
                              size_t index)
{
    const uint64_t *words = gem_initial_word(source, memory, index);
    return words ? gem_build_const(builder, memory->width, words)
                 : gem_build_number(builder, memory->width, 0);
}

GemNet gem_build_read(GemBuilder *builder, uint32_t memory, GemNet address)
{
    GemMemory read = builder->module.memories.items[memory];
    const uint64_t *known = gem_constant_words(builder, address);
    uint32_t entry = known ? gem_bits_clamp(known, gem_width(builder, address), read.depth) : 0;
    bool is_rom = builder->memory_uses.items[memory].is_rom;
    if (entry == read.depth || (is_rom && read.initial == GEM_NONE))
        return gem_build_number(builder, read.width, 0);
    if (is_rom && known)
        return gem_build_initial_word(builder, &builder->module, &read, entry);
    GemNode node = {GEM_READ, read.width, address, memory, gem_memory_owner(builder, memory)};
    return gem_share_node(builder, node, address);
}

uint32_t gem_build_instance(GemBuilder *builder, uint32_t module, GemString name,
                            const GemNet *inputs)
{
    GemModule *built = &builder->module;
    GemInstance instance = {name, builder->position, module, built->lists.count};
    for (uint32_t i = 0; i < builder->design->modules.items[module]->inputs.count; i++)
        GEM_PUSH(builder->context, built->lists, inputs[i]);
    GEM_PUSH(builder->context, builder->instance_owners, builder->owner);
    GEM_PUSH(builder->context, built->instances, instance);
    return built->instances.count - 1;
}

GemNet gem_build_result(GemBuilder *builder, uint32_t instance, uint32_t output)
{
    uint32_t module = builder->module.instances.items[instance].module;
    uint32_t width = builder->design->modules.items[module]->outputs.items[output].width;
    GemNode node = {GEM_RESULT, width, instance, output, builder->instance_owners.items[instance]};
    return gem_share_node(builder, node, GEM_KEY_OF_RESULTS);
}

GemNet gem_build_buffer(GemBuilder *builder, GemNet net)
{
    return gem_append_node(builder,
                           (GemNode){.op = GEM_BUFFER, .width = gem_width(builder, net), .a = net});
}

GemNet gem_build_drive(GemBuilder *builder, GemNet pin, GemNet enable, GemNet data)
{
    GemNet drive = gem_append_node(builder, (GemNode){GEM_DRIVE, 1, pin, enable, data});
    gem_keep_net(builder, drive);
    return drive;
}
