#include "sim/generator/storage.h"

#include <stdlib.h>

enum { MOST_FIELDS = 8, SHAPE_DEPTH = 2 };

typedef struct Kinship {
    uint32_t position, width, field, cell;
    uint64_t shape; /* of the last few operations before it */
} Kinship;

static int compare_kinship(const void *first, const void *second)
{
    const Kinship *one = first, *other = second;
    if (one->position != other->position)
        return one->position < other->position ? -1 : 1;
    if (one->width != other->width)
        return one->width < other->width ? -1 : 1;
    if (one->field != other->field)
        return one->field < other->field ? -1 : 1;
    return (one->cell > other->cell) - (one->cell < other->cell);
}

static void round_up(uint64_t *length)
{
    *length = (*length + SIM_MOST_LANES - 1) / SIM_MOST_LANES * SIM_MOST_LANES;
}

static void list_cells(GemContext *context, const SimMachine *machine, SimStorage *storage)
{
    storage->first_cells = gem_alloc(context, machine->registers.count, sizeof(uint32_t));
    for (uint32_t reg = 0; reg < machine->registers.count; reg++) {
        uint32_t width = sim_width(machine, machine->registers.items[reg].output);
        storage->first_cells[reg] = storage->cells.count;
        for (uint32_t word = 0; word < gem_word_count(width); word++)
            SIM_PUSH(context, storage->cells,
                     (SimCell){reg, word, sim_bank_for(sim_word_width(width, word)), GEM_NONE});
    }
}

static uint64_t shape_of(const SimMachine *machine, GemNet net, uint32_t depth)
{
    const GemNode *node = &machine->nodes.items[net];
    const GemNet operands[] = {node->a, node->b, node->c};
    uint64_t shape = node->op;
    bool has_list = node->op == GEM_CONCAT || node->op == GEM_SELECT;
    for (uint32_t i = 0; depth && !has_list && i < gem_operand_count(node); i++)
        shape = shape * (GEM_OP_COUNT + 1) + shape_of(machine, operands[i], depth - 1);
    return shape;
}

/* The end of the run of kin that starts at `first`. */
static uint32_t end_of_kin(const Kinship *kin, uint32_t first, uint32_t count)
{
    uint32_t end = first;
    while (end < count && kin[end].position == kin[first].position &&
           kin[end].width == kin[first].width && kin[end].field == kin[first].field)
        end++;
    return end;
}

/* In an array of records, fields of one size take turns. That shows as a period in their logic. */
static void find_fields(Kinship *kin, uint32_t count)
{
    uint32_t fields = 1, fewest_breaks = UINT32_MAX;
    for (uint32_t period = 1; period <= MOST_FIELDS && period * SIM_SMALLEST_FAMILY <= count;
         period++) {
        uint32_t breaks = count / 8;
        for (uint32_t i = period; i < count; i++)
            breaks += kin[i].shape != kin[i - period].shape;
        if (breaks < fewest_breaks / 3) {
            fields = period;
            fewest_breaks = breaks;
        }
    }
    for (uint32_t i = 0; i < count; i++)
        kin[i].field = i % fields;
}

static Kinship *sort_by_kinship(GemContext *context, const SimMachine *machine,
                                const SimStorage *storage)
{
    Kinship *kin = gem_alloc(context, storage->cells.count, sizeof *kin);
    for (uint32_t i = 0; i < storage->cells.count; i++) {
        SimCell cell = storage->cells.items[i];
        GemNet net = machine->registers.items[cell.reg].output;
        kin[i] = (Kinship){machine->module->positions[net],
                           sim_word_width(sim_width(machine, net), cell.word), 0, i,
                           shape_of(machine, machine->registers.items[cell.reg].next, SHAPE_DEPTH)};
    }
    qsort(kin, storage->cells.count, sizeof *kin, compare_kinship);
    for (uint32_t first = 0, end; first < storage->cells.count; first = end) {
        end = end_of_kin(kin, first, storage->cells.count);
        find_fields(kin + first, end - first);
        qsort(kin + first, end - first, sizeof *kin, compare_kinship);
    }
    return kin;
}

static void place_cell(SimStorage *storage, SimCell *cell)
{
    cell->index = (uint32_t)storage->register_lengths[cell->bank]++;
}

static void place_families(GemContext *context, SimStorage *storage, const Kinship *kin)
{
    storage->members = gem_alloc(context, storage->cells.count, sizeof(uint32_t));
    for (uint32_t first = 0, end; first < storage->cells.count; first = end) {
        end = end_of_kin(kin, first, storage->cells.count);
        for (uint32_t i = first; i < end; i++)
            storage->members[i] = kin[i].cell;
        if (end - first < SIM_SMALLEST_FAMILY)
            continue;
        SIM_PUSH(context, storage->families, (SimFamily){first, end - first});
        for (uint32_t i = first; i < end; i++)
            place_cell(storage, &storage->cells.items[kin[i].cell]);
        round_up(&storage->register_lengths[sim_bank_for(kin[first].width)]);
    }
}

static void place_memories(GemContext *context, const GemModule *module, SimStorage *storage)
{
    storage->memories = gem_alloc(context, module->memories.count, sizeof(SimMemoryPlace));
    for (uint32_t i = 0; i < module->memories.count; i++) {
        const GemMemory *memory = &module->memories.items[i];
        uint32_t bank = sim_bank_for(memory->width);
        storage->memories[i] = (SimMemoryPlace){bank, storage->memory_lengths[bank]};
        storage->memory_lengths[bank] += gem_word_count(memory->width) * (memory->depth + 1ull);
    }
}

SimStorage gem_sim_storage(GemContext *context, const SimMachine *machine)
{
    SimStorage storage = {0};
    list_cells(context, machine, &storage);
    Kinship *kin = sort_by_kinship(context, machine, &storage);
    place_families(context, &storage, kin);
    gem_free(context, kin);
    for (uint32_t i = 0; i < storage.cells.count; i++)
        if (storage.cells.items[i].index == GEM_NONE)
            place_cell(&storage, &storage.cells.items[i]);
    place_memories(context, machine->module, &storage);
    for (uint32_t bank = 0; bank < SIM_BANKS; bank++) {
        round_up(&storage.register_lengths[bank]);
        round_up(&storage.memory_lengths[bank]);
    }
    return storage;
}
