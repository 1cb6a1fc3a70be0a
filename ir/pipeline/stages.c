/* A stage at a time, each operation is built for the run of its cells that lie there. Then each run
 * of values that a later stage reads goes through a register. */
#include "ir/pipeline/stages.h"

#include "ir/build/live.h"

#include <stdio.h>

/* Where a cell's value is in the present stage. */
typedef struct Tap {
    GemNet net;
    uint32_t bit;
} Tap;

typedef struct Progress {
    GemNet carry; /* into the cell `waiting`, or 0 if that is 0 */
    uint32_t waiting;
    GemString name; /* its own, or that of something that it goes into */
} Progress;

typedef struct Stager {
    const GemCells *cells;
    const GemMoment *moments;
    const GemModule *source;
    GemRebuild rebuild;
    GemBuilder *builder;
    uint32_t stage;
    uint32_t *last_uses;
    Tap *taps;
    Progress *progress; /* for each net */
    GemNets parts;
} Stager;

static GemNet gather(Stager *stager, const uint32_t *cells, uint32_t count)
{
    stager->parts.count = 0;
    for (uint32_t first = 0, end; first < count; first = end) {
        Tap tap = stager->taps[cells[first]];
        for (end = first + 1; end < count && stager->taps[cells[end]].net == tap.net &&
                              stager->taps[cells[end]].bit == tap.bit + end - first;)
            end++;
        GemNet part = gem_build_slice(stager->builder, tap.net, tap.bit, end - first);
        GEM_PUSH(stager->builder->context, stager->parts, part);
    }
    return gem_build_concat(stager->builder, stager->parts.items, stager->parts.count);
}

static GemNet fetch(Stager *stager, GemNet net, GemRun bits)
{
    return gather(stager, gem_cells_of(stager->cells, net) + bits.first, bits.count);
}

static GemNet fetch_whole(Stager *stager, GemNet net)
{
    return fetch(stager, net, (GemRun){0, stager->source->nodes.items[net].width});
}

static void set_taps(Stager *stager, uint32_t first, GemNet net)
{
    for (uint32_t bit = 0; bit < gem_width(stager->builder, net); bit++)
        stager->taps[first + bit] = (Tap){net, bit};
}

static GemNet above(GemBuilder *builder, GemNet word, GemNet bit)
{
    return gem_build_concat(builder, (GemNet[]){bit, word}, 2);
}

/* A carry comes in as one more bit below the operands, and goes out as one more above, so that
 * each part is a single chain. Returns the sum, or for a comparison its result so far. */
static GemNet build_chain_part(Stager *stager, GemNet net, GemRun bits, bool goes_on)
{
    GemBuilder *builder = stager->builder;
    const GemNode *node = &stager->source->nodes.items[net];
    Progress *progress = &stager->progress[net];
    GemNet a = node->op == GEM_NEG ? gem_build_filled(builder, bits.count, false)
                                   : fetch(stager, node->a, bits);
    GemNet b = fetch(stager, node->op == GEM_NEG ? node->a : node->b, bits);
    uint32_t below = bits.first > 0;
    if (below) {
        a = above(builder, a, node->op == GEM_ADD ? GEM_ONE : GEM_ZERO);
        b = above(builder, b, progress->carry);
    }
    if (node->op == GEM_LT || node->op == GEM_SLT)
        return progress->carry = gem_build_binary(builder, goes_on ? GEM_LT : node->op, a, b);
    uint32_t width = below + bits.count + goes_on;
    a = gem_build_extend(builder, a, width, false);
    b = gem_build_extend(builder, b, width, false);
    GemNet sum = gem_build_binary(builder, node->op == GEM_ADD ? GEM_ADD : GEM_SUB, a, b);
    progress->carry = gem_build_slice(builder, sum, width - 1, 1);
    return gem_build_slice(builder, sum, below, bits.count);
}

static GemNet build_bitwise_part(Stager *stager, const GemNode *node, GemRun bits)
{
    GemNet a = node->op == GEM_MUX ? fetch_whole(stager, node->a) : fetch(stager, node->a, bits);
    if (node->op == GEM_NOT)
        return gem_build_unary(stager->builder, GEM_NOT, a);
    GemNet b = fetch(stager, node->b, bits);
    if (node->op == GEM_MUX)
        return gem_build_mux(stager->builder, a, b, fetch(stager, node->c, bits));
    return gem_build_binary(stager->builder, node->op, a, b);
}

static void build_composite(Stager *stager, GemNet net)
{
    const GemNode *node = &stager->source->nodes.items[net];
    GEM_EACH_OPERAND(operand, stager->source, node)
        stager->rebuild.map[operand] = fetch_whole(stager, operand);
    /* The same list may have been other nets in an earlier stage. */
    gem_list_memo_release(stager->builder->context, &stager->rebuild.choices);
    gem_rebuild_copy(&stager->rebuild, net);
    set_taps(stager, *gem_cells_of(stager->cells, net), stager->rebuild.map[net]);
}

static bool is_due(const Stager *stager, uint32_t cell)
{
    return stager->cells->all.items[cell].is_live && stager->moments[cell].stage == stager->stage;
}

static void build_part(Stager *stager, GemNet net, uint32_t first, uint32_t end)
{
    const GemNode *node = &stager->source->nodes.items[net];
    const GemCells *cells = stager->cells;
    GemRun bits = {first - cells->first_cells[net], end - first};
    bool goes_on = end < cells->first_cells[net + 1] && cells->all.items[end].has_carry;
    GemNet built = gem_is_carry_chain(node->op) ? build_chain_part(stager, net, bits, goes_on)
                                                : build_bitwise_part(stager, node, bits);
    stager->progress[net].waiting = goes_on ? end : 0;
    set_taps(stager, end - gem_width(stager->builder, built), built);
    if (end == cells->first_cells[net + 1] && gem_width(stager->builder, built) == node->width)
        gem_rebuild_name(&stager->rebuild, built, stager->source->names[net]);
}

static void build_operation(Stager *stager, GemNet net)
{
    uint32_t first = stager->cells->first_cells[net];
    uint32_t last = stager->cells->first_cells[net + 1];
    gem_rebuild_at(&stager->rebuild, net);
    if (gem_is_composite(stager->source->nodes.items[net].op)) {
        if (is_due(stager, first))
            build_composite(stager, net);
        return;
    }
    for (uint32_t end; first < last; first = end + 1) {
        for (end = first; end < last && is_due(stager, end);)
            end++;
        if (end > first)
            build_part(stager, net, first, end);
    }
}

/* Registers */

/* `sum_s2`, or with `part` between. */
static GemNet hold(Stager *stager, GemNet next, GemNet net, const char *part)
{
    GemBuilder *builder = stager->builder;
    GemString name = stager->progress[net].name;
    GemNet zeros = gem_build_filled(builder, gem_width(builder, next), false);
    GemNet output =
        gem_build_register(builder, (GemRegister){0, next, zeros, GEM_ZERO, GEM_NONE, GEM_NONE});
    GemBuffer text = {.context = builder->context};
    gem_put_format(&text, "%s%s_s%u", name ? gem_string(builder->design, name) : "piped",
                   name ? part : "", stager->stage + 1);
    builder->module.names[output] = gem_intern_buffer(builder->design, &text);
    return output;
}

static void hold_bits(Stager *stager, GemNet net, GemRun bits)
{
    const uint32_t *cells = gem_cells_of(stager->cells, net) + bits.first;
    char part[32] = "_part";
    if (stager->source->names[net] && bits.count == stager->source->nodes.items[net].width)
        part[0] = '\0';
    else if (stager->source->names[net])
        (void)snprintf(part, sizeof part, "_%u_%u", bits.first + bits.count - 1, bits.first);
    set_taps(stager, *cells, hold(stager, gather(stager, cells, bits.count), net, part));
}

static bool must_cross(const Stager *stager, uint32_t cell)
{
    return stager->moments[cell].stage <= stager->stage && stager->last_uses[cell] > stager->stage;
}

static void hold_operation(Stager *stager, GemNet net)
{
    const uint32_t *cells = gem_cells_of(stager->cells, net);
    uint32_t width = stager->source->nodes.items[net].width;
    gem_rebuild_at(&stager->rebuild, net);
    for (uint32_t first = 0, end; first < width; first = end + 1) {
        for (end = first; end < width && must_cross(stager, cells[end]);)
            end++;
        if (end > first)
            hold_bits(stager, net, (GemRun){first, end - first});
    }
    Progress *progress = &stager->progress[net];
    if (progress->waiting)
        progress->carry = hold(stager, progress->carry, net, "_carry");
}

static void find_names(Stager *stager)
{
    const GemModule *source = stager->source;
    for (GemNet net = source->nodes.count; net--;) {
        GemString *name = &stager->progress[net].name;
        *name = source->names[net] ? source->names[net] : *name;
        GEM_EACH_OPERAND(operand, source, &source->nodes.items[net])
            if (*name)
                stager->progress[operand].name = *name;
    }
}

static bool has_cells(const Stager *stager, GemNet net)
{
    return stager->cells->first_cells[net] < stager->cells->first_cells[net + 1];
}

static void build_all(Stager *stager, uint32_t stages)
{
    const GemModule *source = stager->source;
    stager->taps[1] = (Tap){GEM_ONE, 0};
    for (GemNet net = 0; net < source->inputs.count; net++)
        set_taps(stager, stager->cells->first_cells[net], stager->rebuild.map[net]);
    for (; stager->stage < stages; stager->stage++) {
        for (GemNet net = source->inputs.count; net < source->nodes.count; net++)
            if (has_cells(stager, net))
                build_operation(stager, net);
        for (GemNet net = 0; net < source->nodes.count && stager->stage + 1 < stages; net++)
            if (has_cells(stager, net))
                hold_operation(stager, net);
    }
    for (uint32_t i = 0; i < source->outputs.count; i++) {
        GemNet net = source->outputs.items[i].net;
        gem_rebuild_at(&stager->rebuild, net);
        gem_rebuild_set(&stager->rebuild, net, fetch_whole(stager, net));
    }
}

GemModule gem_build_stages(const GemTask *task, const GemSchedule *schedule, uint32_t stages)
{
    const GemCells *cells = schedule->cells;
    Stager stager = {cells, schedule->moments, cells->module,
                     .rebuild = gem_rebuild_begin(&task->workshop, cells->module)};
    stager.builder = stager.rebuild.builder;
    stager.last_uses = gem_last_uses(schedule, stages);
    stager.taps = gem_alloc(task->context, cells->all.count, sizeof(Tap));
    stager.progress = gem_alloc(task->context, cells->module->nodes.count, sizeof(Progress));
    find_names(&stager);
    build_all(&stager, stages);
    gem_free(task->context, stager.last_uses);
    gem_free(task->context, stager.taps);
    gem_free(task->context, stager.progress);
    GEM_RELEASE(task->context, stager.parts);
    gem_rebuild_connect(&stager.rebuild);
    GemModule staged = gem_rebuild_end(&stager.rebuild);
    gem_sweep(task->design, &staged, NULL);
    return staged;
}
