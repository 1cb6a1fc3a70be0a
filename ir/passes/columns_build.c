/* Building what word recovery planned. A column is built when the rebuild reaches the first node
 * that needs it. */
#include "ir/passes/columns.h"

#include "ir/support/buffer.h"

typedef struct Assembly {
    GemWordPlan *plan;
    GemRebuild rebuild;
} Assembly;

static GemNet source_of(const Assembly *assembly, const GemLane *lane)
{
    return lane->source_is_column ? assembly->plan->columns.items[lane->source].built
                                  : assembly->rebuild.map[lane->source];
}

static bool has_source(const Assembly *assembly, const GemLane *lane)
{
    return lane->net < GEM_LANE_ZEROS &&
           assembly->plan->module->nodes.items[lane->net].op != GEM_CONST;
}

/* A lane whose value does not matter carries on from one that has a source. */
static GemNet build_free_lane(const Assembly *assembly, const GemLane *lane, const GemLane *guide,
                              bool repeats)
{
    GemBuilder *builder = assembly->rebuild.builder;
    if (!guide)
        return gem_build_filled(builder, lane->width, false);
    GemNet source = source_of(assembly, guide);
    if (repeats)
        return gem_build_extend(builder, gem_build_slice(builder, source, guide->from, 1),
                                lane->width, true);
    int64_t from = (int64_t)guide->from + lane->start - guide->start;
    if (from < 0 || from + lane->width > gem_width(builder, source))
        return gem_build_filled(builder, lane->width, false);
    return gem_build_slice(builder, source, (uint32_t)from, lane->width);
}

static GemNet build_lane(const Assembly *assembly, const GemLane *lane)
{
    GemBuilder *builder = assembly->rebuild.builder;
    if (has_source(assembly, lane))
        return gem_build_slice(builder, source_of(assembly, lane), lane->from, lane->width);
    if (lane->net < GEM_LANE_ZEROS)
        return gem_rebuild_const(&assembly->rebuild, lane->net);
    return gem_build_filled(builder, lane->width, lane->net == GEM_LANE_ONES);
}

static GemNet concatenate_scratch(const Assembly *assembly)
{
    GemNets *parts = &assembly->plan->scratch;
    GemNet word = gem_build_concat(assembly->rebuild.builder, parts->items, parts->count);
    parts->count = 0;
    return word;
}

static GemNet build_leaf(const Assembly *assembly, const GemLane *lanes, uint32_t count)
{
    const GemLane *guide = NULL;
    bool repeats = false;
    for (const GemLane *lane = lanes; lane < lanes + count; lane++) {
        if (has_source(assembly, lane)) {
            repeats |= guide && guide->net == lane->net;
            guide = lane;
        }
    }
    for (const GemLane *lane = lanes; lane < lanes + count; lane++) {
        GemNet part = lane->net == GEM_LANE_ANY ? build_free_lane(assembly, lane, guide, repeats)
                                                : build_lane(assembly, lane);
        GEM_PUSH(assembly->plan->context, assembly->plan->scratch, part);
    }
    return concatenate_scratch(assembly);
}

static GemNet build_register(Assembly *assembly, const GemLane *lanes, uint32_t count)
{
    const GemModule *module = assembly->plan->module;
    for (uint32_t i = 0; i < count; i++) {
        GemNet initial = gem_register_at(module, lanes[i].net)->initial;
        GEM_PUSH(assembly->plan->context, assembly->plan->scratch,
                 gem_rebuild_const(&assembly->rebuild, initial));
    }
    return gem_rebuild_register(&assembly->rebuild, *gem_register_at(module, lanes->net),
                                concatenate_scratch(assembly));
}

static void connect_register(const Assembly *assembly, const GemWordColumn *column)
{
    const GemLane *lanes = assembly->plan->lanes.items + column->first_lane;
    for (uint32_t i = 0; i < column->lane_count; i++) {
        GemNet next = gem_register_at(assembly->plan->module, lanes[i].net)->next;
        GEM_PUSH(assembly->plan->context, assembly->plan->scratch, assembly->rebuild.map[next]);
    }
    gem_rebuild_at(&assembly->rebuild, column->model);
    GemNet next = concatenate_scratch(assembly);
    gem_register_at(&assembly->rebuild.builder->module, column->built)->next = next;
}

static GemNet build_from_operands(Assembly *assembly, const GemWordColumn *column)
{
    GemBuilder *builder = assembly->rebuild.builder;
    const GemLane *lanes = assembly->plan->lanes.items + column->first_lane;
    const GemWordColumn *operands = assembly->plan->columns.items + column->first_operand;
    const GemNode *model = &assembly->plan->module->nodes.items[column->model];
    gem_rebuild_at(&assembly->rebuild, column->model);
    switch (column->op) {
    case GEM_LEAF: return build_leaf(assembly, lanes, column->lane_count);
    case GEM_REGISTER: return build_register(assembly, lanes, column->lane_count);
    case GEM_NOT: return gem_build_unary(builder, GEM_NOT, operands[0].built);
    case GEM_MUX:
        return gem_build_mux(builder, assembly->rebuild.map[model->a], operands[0].built,
                             operands[1].built);
    default: return gem_build_binary(builder, column->op, operands[0].built, operands[1].built);
    }
}

static GemNet build_column(Assembly *assembly, uint32_t root)
{
    GemWordPlan *plan = assembly->plan;
    GemWordColumn *columns = plan->columns.items;
    if (columns[root].built == GEM_NONE)
        GEM_PUSH(plan->context, plan->pending, root);
    while (plan->pending.count) {
        uint32_t waiting = plan->pending.count;
        GemWordColumn *column = &columns[GEM_LAST(plan->pending)];
        for (uint32_t side = gem_operand_columns(column->op); side--;)
            if (columns[column->first_operand + side].built == GEM_NONE)
                GEM_PUSH(plan->context, plan->pending, column->first_operand + side);
        if (plan->pending.count == waiting) {
            column->built = build_from_operands(assembly, column);
            plan->pending.count--;
        }
    }
    return columns[root].built;
}

GemText gem_word_name(const GemWordPlan *plan, GemNet net)
{
    GemText name = plan->design->strings.items[plan->module->names[net]];
    size_t end = name.length;
    while (end && name.bytes[end - 1] >= '0' && name.bytes[end - 1] <= '9')
        end--;
    if (plan->module->nodes.items[net].width == 1 && end && end < name.length &&
        name.bytes[end - 1] == '.')
        name.length = end - 1;
    return name;
}

bool gem_share_word_name(const GemWordPlan *plan, GemNet first, GemNet second)
{
    return gem_texts_equal(gem_word_name(plan, first), gem_word_name(plan, second));
}

static bool is_replaced(const GemWordPlan *plan, const GemLane *lane)
{
    return lane->net < GEM_LANE_ZEROS && gem_claim_on(plan, lane->net) == lane;
}

/* A name that all the replaced lanes share is the word's. Any other stays with its own bits. This
 * comes last, since a name that the source gave to the whole word is better than either. */
static void name_column(const Assembly *assembly, const GemWordColumn *column)
{
    const GemWordPlan *plan = assembly->plan;
    const GemLane *lanes = plan->lanes.items + column->first_lane;
    const GemLane *end = lanes + column->lane_count;
    bool is_common = true;
    for (const GemLane *lane = lanes; lane < end && is_common; lane++)
        is_common = !is_replaced(plan, lane) || gem_share_word_name(plan, lane->net, column->model);
    if (is_common) {
        GemText name = gem_word_name(plan, column->model);
        gem_rebuild_name(&assembly->rebuild, column->built,
                         gem_intern(assembly->rebuild.builder->design, name.bytes, name.length));
        return;
    }
    for (const GemLane *lane = lanes; lane < end; lane++)
        if (is_replaced(plan, lane))
            gem_rebuild_name(&assembly->rebuild, assembly->rebuild.map[lane->net],
                             plan->module->names[lane->net]);
}

static GemNet build_reduction(const GemRebuild *rebuild, const GemRoot *root, GemNet word)
{
    GemNet reduced = gem_build_unary(rebuild->builder, root->op, word);
    if (root->extra == GEM_NONE)
        return reduced;
    return gem_build_gate(rebuild->builder, rebuild->source->nodes.items[root->net].op,
                          rebuild->map[root->extra], reduced);
}

static void rebuild_net(Assembly *assembly, GemNet net, const GemRoot *root)
{
    GemRebuild *rebuild = &assembly->rebuild;
    const GemLane *claim = gem_claim_on(assembly->plan, net);
    if (!claim && !root) {
        gem_rebuild_copy(rebuild, net);
        return;
    }
    GemNet word = build_column(assembly, claim ? claim->column : root->column);
    gem_rebuild_at(rebuild, net);
    if (claim)
        rebuild->map[net] = gem_build_slice(rebuild->builder, word, claim->start, claim->width);
    else if (root->op == GEM_CONCAT)
        gem_rebuild_set(rebuild, net, word);
    else
        gem_rebuild_set(rebuild, net, build_reduction(rebuild, root, word));
}

void gem_build_columns(GemTask *task, GemWordPlan *plan, const GemRoots *roots)
{
    uint32_t *root_of = gem_alloc(task->context, task->module->nodes.count, sizeof *root_of);
    for (uint32_t i = 0; i < roots->count; i++)
        root_of[roots->items[i].net] = i + 1;
    Assembly assembly = {plan, gem_rebuild_begin(&task->workshop, task->module)};
    for (GemNet net = 0; net < task->module->nodes.count; net++) {
        /* Others may count on a root's column even if a column has since claimed the root. */
        if (root_of[net])
            build_column(&assembly, roots->items[root_of[net] - 1].column);
        rebuild_net(&assembly, net, root_of[net] ? &roots->items[root_of[net] - 1] : NULL);
    }
    gem_free(task->context, root_of);
    gem_rebuild_connect(&assembly.rebuild);
    for (uint32_t i = 0; i < plan->columns.count; i++) {
        const GemWordColumn *column = &plan->columns.items[i];
        if (column->op == GEM_REGISTER)
            connect_register(&assembly, column);
        if (column->replaces_nodes)
            name_column(&assembly, column);
    }
    gem_task_commit(task, &assembly.rebuild);
}
