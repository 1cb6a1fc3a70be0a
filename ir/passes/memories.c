/* Memories in simpler terms: lanes as whole words, and anything as registers.
 *
 * A register has one clock, so a memory that is written on several gets a bank of registers for
 * each, and a word is the exclusive or of its banks. To store, a bank cancels the others. */
#include "ir/lookup.h"
#include "ir/passes/pass.h"
#include "ir/support/bits.h"

bool gem_has_several_writes(const GemModule *module, GemRun writes)
{
    (void)module;
    return writes.count > 1;
}

bool gem_has_lanes(const GemModule *module, GemRun writes)
{
    for (uint32_t i = writes.first; i < writes.first + writes.count; i++)
        if (gem_lane_count(module, &module->writes.items[i]) > 1)
            return true;
    return false;
}

/* Lanes */

static void write_whole_word(GemBuilder *builder, GemWrite *write)
{
    uint32_t count = gem_lane_count(&builder->module, write);
    uint32_t width = gem_width(builder, write->data) / count;
    builder->position = write->position;
    GemNet held = gem_build_read(builder, write->memory, write->address);
    GemNet *lanes = gem_alloc(builder->context, count, sizeof *lanes);
    for (uint32_t i = 0; i < count; i++) {
        GemNet enable = gem_build_slice(builder, write->enable, i, 1);
        GemNet data = gem_build_slice(builder, write->data, i * width, width);
        lanes[i] =
            gem_build_mux(builder, enable, data, gem_build_slice(builder, held, i * width, width));
    }
    write->data = gem_build_concat(builder, lanes, count);
    write->enable = gem_build_unary(builder, GEM_ANY, write->enable);
    gem_free(builder->context, lanes);
}

bool gem_lower_lanes(GemTask *task)
{
    const GemModule *module = task->module;
    if (!gem_has_lanes(module, (GemRun){0, module->writes.count}))
        return false;
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, module);
    gem_rebuild_rest(&rebuild);
    for (uint32_t i = 0; i < module->writes.count; i++)
        if (gem_has_lanes(module, (GemRun){i, 1}))
            write_whole_word(rebuild.builder, &rebuild.builder->module.writes.items[i]);
    gem_task_commit(task, &rebuild);
    return true;
}

/* Registers */

/* A memory as registers, a cell for each bank of each piece of each word. */
typedef struct Cells {
    const GemMemory *memory; /* null if it stays a memory */
    GemRun writes;
    GEM_VECTOR(uint32_t) banks; /* the first write of each */
    uint32_t piece_width;       /* every lane is a whole number of pieces */
    GemNets outputs, words;
} Cells;

static bool are_on_one_edge(const GemWrite *first, const GemWrite *second)
{
    return first->clock == second->clock && first->flags == second->flags;
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

static void plan_cells(const GemTask *task, Cells *cells)
{
    const GemWrite *writes = task->module->writes.items;
    cells->piece_width = cells->memory->width;
    for (uint32_t i = cells->writes.first; i < cells->writes.first + cells->writes.count; i++) {
        uint32_t lane_width = cells->memory->width / gem_lane_count(task->module, &writes[i]);
        cells->piece_width = common_divisor(cells->piece_width, lane_width);
        uint32_t bank = 0;
        while (bank < cells->banks.count &&
               !are_on_one_edge(&writes[cells->banks.items[bank]], &writes[i]))
            bank++;
        if (bank == cells->banks.count)
            GEM_PUSH(task->context, cells->banks, i);
        uint64_t pieces =
            (uint64_t)cells->memory->depth * (cells->memory->width / cells->piece_width);
        if (pieces > task->workshop.node_limit / cells->writes.count / cells->banks.count)
            gem_refuse_size(task);
    }
}

/* Returns the value of the piece. Its cells are connected later. */
static GemNet make_piece(const GemRebuild *rebuild, Cells *cells, GemNet initial, GemString name)
{
    GemBuilder *builder = rebuild->builder;
    GemNet zeros = gem_build_filled(builder, cells->piece_width, false);
    GemNet value = zeros;
    for (uint32_t bank = 0; bank < cells->banks.count; bank++) {
        GemRegister cell = {.initial = bank ? zeros : initial, .reset = GEM_NONE};
        GemNet output = gem_build_register(builder, cell);
        GEM_PUSH(builder->context, cells->outputs, output);
        gem_rebuild_name(rebuild, output,
                         gem_name_of_part(builder->design, name, bank, cells->banks.count));
        value = gem_build_binary(builder, GEM_XOR, value, output);
    }
    return value;
}

static void make_cells(const GemRebuild *rebuild, Cells *cells)
{
    GemBuilder *builder = rebuild->builder;
    const GemMemory *memory = cells->memory;
    uint32_t count = memory->width / cells->piece_width;
    GemNet *pieces = gem_alloc(builder->context, count, sizeof *pieces);
    builder->position = memory->position;
    for (uint32_t word = 0; word < memory->depth; word++) {
        GemString name = gem_name_of_part(builder->design, memory->name, word, memory->depth);
        GemNet initial = gem_build_initial_word(builder, rebuild->source, memory, word);
        for (uint32_t i = 0; i < count; i++)
            pieces[i] = make_piece(
                rebuild, cells,
                gem_build_slice(builder, initial, i * cells->piece_width, cells->piece_width),
                gem_name_of_part(builder->design, name, i, count));
        GemNet value = gem_build_concat(builder, pieces, count);
        GEM_PUSH(builder->context, cells->words, value);
    }
    gem_free(builder->context, pieces);
}

/* Whether a write stores in the lane of a word that holds bit `from`. */
static GemNet hits(GemBuilder *builder, const GemWrite *write, uint32_t word, uint32_t from)
{
    uint32_t address_width = gem_width(builder, write->address);
    if (word > gem_low_mask(address_width))
        return GEM_ZERO;
    uint32_t lane_width = gem_width(builder, write->data) / gem_width(builder, write->enable);
    GemNet is_addressed = gem_build_binary(builder, GEM_EQ, write->address,
                                           gem_build_number(builder, address_width, word));
    return gem_build_gate(builder, GEM_AND, is_addressed,
                          gem_build_slice(builder, write->enable, from / lane_width, 1));
}

static void connect_cell(GemBuilder *builder, const Cells *cells, uint32_t index)
{
    const GemWrite *writes = builder->module.writes.items;
    const GemWrite *first = &writes[cells->banks.items[index % cells->banks.count]];
    uint32_t piece = index / cells->banks.count;
    uint32_t pieces = cells->memory->width / cells->piece_width;
    uint32_t word = piece / pieces;
    uint32_t from = piece % pieces * cells->piece_width;
    GemNet enable = GEM_ZERO;
    GemNet next = gem_build_slice(builder, first->data, from, cells->piece_width);
    for (const GemWrite *write = first; write < writes + cells->writes.first + cells->writes.count;
         write++) {
        if (!are_on_one_edge(write, first))
            continue;
        GemNet hit = hits(builder, write, word, from);
        GemNet data = gem_build_slice(builder, write->data, from, cells->piece_width);
        next = gem_build_mux(builder, hit, data, next);
        enable = gem_build_gate(builder, GEM_OR, enable, hit);
    }
    for (uint32_t other = piece * cells->banks.count; other < (piece + 1) * cells->banks.count;
         other++)
        if (other != index)
            next = gem_build_binary(builder, GEM_XOR, next, cells->outputs.items[other]);
    GemRegister *cell = gem_register_at(&builder->module, cells->outputs.items[index]);
    cell->next = next;
    cell->enable = enable;
    cell->clock = first->clock;
    gem_set_register_flags(&builder->module, cell->output, first->flags);
}

static void copy_with_reads_of_cells(GemRebuild *rebuild, const Cells *all)
{
    for (GemNet net = 0; net < rebuild->source->nodes.count; net++) {
        const GemNode *node = &rebuild->source->nodes.items[net];
        if (node->op != GEM_READ || !all[node->b].memory) {
            gem_rebuild_copy(rebuild, net);
            continue;
        }
        const GemNets *words = &all[node->b].words;
        gem_rebuild_at(rebuild, net);
        gem_rebuild_set(
            rebuild, net,
            gem_build_select(rebuild->builder, rebuild->map[node->a], words->items, words->count));
    }
}

static bool is_of_cells(const GemAttribute *attribute, const Cells *all)
{
    return attribute->subject == GEM_SUBJECT_MEMORY && all[attribute->index].memory;
}

static void rebuild_with_cells(GemTask *task, Cells *all)
{
    GemModule *module = task->module;
    GEM_RETAIN(module->attributes, i, !is_of_cells(&module->attributes.items[i], all));
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, module);
    for (Cells *cells = all; cells < all + module->memories.count; cells++)
        if (cells->memory)
            make_cells(&rebuild, cells);
    copy_with_reads_of_cells(&rebuild, all);
    gem_rebuild_connect(&rebuild);
    for (Cells *cells = all; cells < all + module->memories.count; cells++) {
        for (uint32_t i = 0; i < cells->outputs.count; i++) {
            rebuild.builder->position = cells->memory->position;
            connect_cell(rebuild.builder, cells, i);
        }
        GEM_RELEASE(task->context, cells->banks);
        GEM_RELEASE(task->context, cells->outputs);
        GEM_RELEASE(task->context, cells->words);
    }
    gem_task_commit(task, &rebuild);
}

bool gem_lower_memories(GemTask *task, GemMemoryChoice *is_picked)
{
    const GemModule *module = task->module;
    Cells *all = gem_alloc(task->context, module->memories.count, sizeof *all);
    bool found = false;
    for (uint32_t i = 0; i < module->memories.count; i++) {
        GemRun writes = gem_memory_writes(module, i);
        if (!is_picked(module, writes))
            continue;
        all[i] = (Cells){.memory = &module->memories.items[i], .writes = writes};
        plan_cells(task, &all[i]);
        found = true;
    }
    if (found)
        rebuild_with_cells(task, all);
    gem_free(task->context, all);
    return found;
}

static bool writes_on_two_clocks(const GemModule *module)
{
    for (uint32_t i = 1; i < module->writes.count; i++) {
        const GemWrite *write = &module->writes.items[i];
        if (write->memory == write[-1].memory && write->clock != write[-1].clock)
            return true;
    }
    return false;
}

void gem_expose_write_clocks(GemDesign *design)
{
    for (uint32_t index = 0; index < design->modules.count; index++) {
        const GemModule *module = design->modules.items[index];
        for (uint32_t i = 0; i < module->instances.count; i++) {
            if (writes_on_two_clocks(gem_child_of(design, module, i))) {
                gem_flatten(design);
                return;
            }
        }
    }
}
