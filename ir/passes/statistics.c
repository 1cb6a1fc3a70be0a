/* The figures are counted on a flat copy of the top module, lowered as the `gates` pass would lower
 * it except that memories stay whole and checks are left out. Every cost is also charged to a
 * source position. */
#include "ir/passes/statistics.h"

#include "ir/ops.h"
#include "ir/passes/messages.h"
#include "ir/passes/pass.h"
#include "ir/support/buffer.h"

#include <stdlib.h>

enum { LINES_SHOWN = 5, PATH_LINES_SHOWN = 8 };

typedef struct LineCost {
    GemPosition where; /* the line's first position that was charged */
    uint64_t cost;
    uint64_t order; /* of that first charge */
} LineCost;

/* What each position costs towards one figure. */
typedef struct Bill {
    const GemTask *task;
    LineCost *costs;
    uint64_t total;
} Bill;

static Bill new_bill(const GemTask *task)
{
    return (Bill){task, gem_alloc(task->context, task->design->positions.count, sizeof(LineCost)),
                  0};
}

static void charge(Bill *bill, GemNet net, uint64_t cost)
{
    LineCost *entry = &bill->costs[bill->task->module->positions[net]];
    if (!entry->cost)
        entry->order = bill->total;
    entry->cost += cost;
    bill->total += cost;
}

static int by_line(const void *first, const void *second)
{
    const LineCost *a = first;
    const LineCost *b = second;
    if (a->where.file != b->where.file)
        return gem_compare_numbers(a->where.file, b->where.file);
    if (a->where.line != b->where.line)
        return gem_compare_numbers(a->where.line, b->where.line);
    return gem_compare_numbers(a->order, b->order);
}

static int costliest_first(const void *first, const void *second)
{
    const LineCost *a = first;
    const LineCost *b = second;
    return a->cost != b->cost ? gem_compare_numbers(b->cost, a->cost)
                              : gem_compare_numbers(a->order, b->order);
}

static int last_charged_first(const void *first, const void *second)
{
    return gem_compare_numbers(((const LineCost *)second)->order, ((const LineCost *)first)->order);
}

/* Turns the costs of positions into those of lines, the costliest first. Returns how many. */
static uint32_t total_by_line(Bill *bill)
{
    const GemDesign *design = bill->task->design;
    LineCost *costs = bill->costs;
    uint32_t charged = 0;
    for (GemPositionId id = 1; id < design->positions.count; id++)
        if (costs[id].cost)
            costs[charged++] =
                (LineCost){design->positions.items[id], costs[id].cost, costs[id].order};
    qsort(costs, charged, sizeof *costs, by_line);
    uint32_t lines = 0;
    for (uint32_t i = 0; i < charged; i++) {
        if (lines && costs[lines - 1].where.file == costs[i].where.file &&
            costs[lines - 1].where.line == costs[i].where.line)
            costs[lines - 1].cost += costs[i].cost;
        else
            costs[lines++] = costs[i];
    }
    qsort(costs, lines, sizeof *costs, costliest_first);
    return lines;
}

static void note_lines(GemDiagnostic *error, const Bill *bill, uint32_t count, const char *before,
                       const char *unit)
{
    for (const LineCost *line = bill->costs; line < bill->costs + count; line++) {
        GemPlace place = {gem_string(bill->task->design, line->where.file), line->where.line,
                          line->where.column};
        gem_note_in(error, place, "%s %llu %s%s", before, (unsigned long long)line->cost, unit,
                    line->cost == 1 ? "" : "s");
    }
}

#define REPORT_EXCESS(bill, message, budget)                                                       \
    gem_error_in((bill).task->context,                                                             \
                 gem_position_place((bill).task->design, (bill).task->module->position), message,  \
                 gem_string((bill).task->design, (bill).task->module->name),                       \
                 (unsigned long long)(bill).total, (unsigned long long)(budget))

static uint64_t close_bill(Bill *bill)
{
    gem_free(bill->task->context, bill->costs);
    return bill->total;
}

static uint64_t count_register_bits(const GemTask *task, uint64_t budget)
{
    const GemModule *module = task->module;
    Bill bill = new_bill(task);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemNet output = module->registers.items[i].output;
        charge(&bill, output, module->nodes.items[output].width);
    }
    if (bill.total > budget)
        note_lines(REPORT_EXCESS(bill, MSG_OVER_REGISTER_BUDGET, budget), &bill,
                   gem_lesser(total_by_line(&bill), LINES_SHOWN), "this line makes",
                   "register bit");
    return close_bill(&bill);
}

static uint64_t count_memory_bits(const GemModule *module)
{
    uint64_t total = 0;
    for (uint32_t i = 0; i < module->memories.count; i++) {
        uint64_t bits = (uint64_t)module->memories.items[i].depth * module->memories.items[i].width;
        total = bits < UINT64_MAX - total ? total + bits : UINT64_MAX;
    }
    return total;
}

/* A multiplexer is two ANDs and an OR. */
static uint32_t gates_in(const GemNode *node)
{
    return node->op == GEM_MUX ? 3 : node->op >= GEM_AND && node->op <= GEM_XOR;
}

uint32_t gem_levels_in(const GemNode *node)
{
    return gem_lesser(gates_in(node), 2);
}

static uint64_t count_gates(const GemTask *task, uint64_t budget)
{
    Bill bill = new_bill(task);
    for (GemNet net = 0; net < task->module->nodes.count; net++)
        charge(&bill, net, gates_in(&task->module->nodes.items[net]));
    if (bill.total > budget)
        note_lines(REPORT_EXCESS(bill, MSG_OVER_GATE_BUDGET, budget), &bill,
                   gem_lesser(total_by_line(&bill), LINES_SHOWN), "this line makes", "gate");
    return close_bill(&bill);
}

/* GEM_NONE for a node that reads nothing. */
static GemNet deepest_operand(const GemModule *module, const uint32_t *levels, GemNet net)
{
    GemNet deepest = GEM_NONE;
    GEM_EACH_OPERAND(operand, module, &module->nodes.items[net])
        if (deepest == GEM_NONE || levels[operand] > levels[deepest])
            deepest = operand;
    return deepest;
}

static void charge_longest_path(Bill *bill)
{
    const GemModule *module = bill->task->module;
    uint32_t *levels = gem_alloc(bill->task->context, module->nodes.count, sizeof *levels);
    GemNet end = GEM_NONE;
    for (GemNet net = 0; net < module->nodes.count; net++) {
        GemNet before = deepest_operand(module, levels, net);
        levels[net] =
            (before == GEM_NONE ? 0 : levels[before]) + gem_levels_in(&module->nodes.items[net]);
        if (end == GEM_NONE || levels[net] > levels[end])
            end = net;
    }
    for (GemNet net = end; net != GEM_NONE; net = deepest_operand(module, levels, net))
        charge(bill, net, gem_levels_in(&module->nodes.items[net]));
    gem_free(bill->task->context, levels);
}

static GemText describe_path(const Bill *bill, uint32_t count)
{
    GemBuffer text = {.context = bill->task->context};
    for (const LineCost *line = bill->costs; line < bill->costs + count; line++)
        gem_put_format(&text, "  %s:%u: %llu level%s\n",
                       gem_string(bill->task->design, line->where.file), line->where.line,
                       (unsigned long long)line->cost, line->cost == 1 ? "" : "s");
    return gem_buffer_text(&text);
}

static uint64_t count_levels(const GemTask *task, uint64_t budget, GemText *path)
{
    Bill bill = new_bill(task);
    charge_longest_path(&bill);
    uint32_t count = total_by_line(&bill);
    if (bill.total > budget) {
        uint32_t shown = gem_lesser(count, PATH_LINES_SHOWN);
        qsort(bill.costs, shown, sizeof *bill.costs, last_charged_first);
        note_lines(REPORT_EXCESS(bill, MSG_OVER_DEPTH_BUDGET, budget), &bill, shown,
                   "on this line the path goes through", "level");
    }
    qsort(bill.costs, count, sizeof *bill.costs, last_charged_first);
    *path = describe_path(&bill, count);
    return close_bill(&bill);
}

GemStatistics gem_measure(GemDesign *design, GemBudgets budgets)
{
    bool *has_effect = gem_find_outside_effects(design);
    GemTask task;
    gem_task_begin(&task, design, design->modules.items[design->top], has_effect);
    GemModule copy = gem_flattened(&task);
    task.module = &copy;
    if (copy.checks.count) {
        copy.checks.count = copy.watches.count = 0;
        gem_drop_dead(&task);
    }
    GemStatistics statistics = {.memory_bits = count_memory_bits(&copy)};
    statistics.register_bits = count_register_bits(&task, budgets.register_bits);
    gem_lower_around_memories(&task);
    statistics.gates = count_gates(&task, budgets.gates);
    statistics.levels = count_levels(&task, budgets.levels, &statistics.path);
    gem_module_clear(design->context, &copy);
    gem_free(design->context, has_effect);
    return statistics;
}

void gem_put_statistics(GemBuffer *buffer, const GemStatistics *statistics)
{
    gem_put_format(
        buffer, "gates: %llu\nregister bits: %llu\nmemory bits: %llu\ngate levels: %llu\n",
        (unsigned long long)statistics->gates, (unsigned long long)statistics->register_bits,
        (unsigned long long)statistics->memory_bits, (unsigned long long)statistics->levels);
    if (statistics->path.length)
        gem_put_format(buffer, "longest path:\n%s", statistics->path.bytes);
}
