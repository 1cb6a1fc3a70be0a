/* Planning a tree of columns, a level at a time, so that a misfit is found before much is spent. */
#include "ir/passes/columns.h"

#include "ir/lookup.h"

/* A column whose lanes change kind this often is read as an operation with a constant word, of
 * which folding has left only traces. With fewer changes, its runs are words enough. */
enum { FEWEST_CHANGES = 3, ANCHOR_STEPS = 4 };

/* A net that has been tried in vain this often is left as it is, which keeps the time linear. It is
 * enough for the bisection of a long run. */
enum { MOST_MISFITS = 48 };

/* Kinds of lane, besides the operations. */
enum { KIND_ZEROS = GEM_LEAF + 1, KIND_ONES, KIND_ANY };

typedef struct Trial {
    GemWordPlan *plan;
    const GemNode *nodes;
    uint32_t spare_pieces; /* that leaves may still have, beyond one each */
    bool has_word;         /* something in it is more than constants and repeated bits */
} Trial;

GemNet gem_lane_anchor(const GemModule *module, GemNet net)
{
    for (uint32_t step = 0; step < ANCHOR_STEPS; step++) {
        const GemNode *node = &module->nodes.items[net];
        if (!gem_is_bitwise(node->op) || node->op == GEM_REGISTER)
            break;
        net = node->op == GEM_MUX ? node->b : node->a;
    }
    return net;
}

static GemNet anchor_word(const Trial *trial, GemNet net)
{
    GemNet anchor = gem_lane_anchor(trial->plan->module, net);
    return trial->nodes[anchor].op == GEM_SLICE ? trial->nodes[anchor].a : anchor;
}

static bool is_net(const GemLane *lane)
{
    return lane->net < GEM_LANE_ZEROS;
}

static bool is_constant(const Trial *trial, const GemLane *lane)
{
    return is_net(lane) ? trial->nodes[lane->net].op == GEM_CONST : lane->net != GEM_LANE_ANY;
}

static unsigned kind_of(const Trial *trial, const GemLane *lane)
{
    if (!is_net(lane))
        return KIND_ZEROS + (lane->net - GEM_LANE_ZEROS);
    unsigned op = trial->nodes[lane->net].op;
    if (op == GEM_CONST && gem_is_zeros(trial->plan->module, lane->net))
        return KIND_ZEROS;
    if (op == GEM_CONST && gem_is_ones(trial->plan->module, lane->net))
        return KIND_ONES;
    bool is_free =
        !gem_claim_on(trial->plan, lane->net) && trial->plan->misfits[lane->net] < MOST_MISFITS;
    return gem_is_bitwise(op) && is_free ? op : GEM_LEAF;
}

static GemLane *lanes_of(const GemWordPlan *plan, uint32_t column)
{
    return plan->lanes.items + plan->columns.items[column].first_lane;
}

static uint32_t add_column(GemWordPlan *plan, uint32_t lane_count, GemNet model, GemNet deadline)
{
    GemWordColumn column = {GEM_LEAF, plan->lanes.count, lane_count,       0,
                            model,    deadline,          .built = GEM_NONE};
    GEM_RESERVE(plan->context, plan->lanes, lane_count);
    GEM_PUSH(plan->context, plan->columns, column);
    plan->lanes.count += lane_count;
    return plan->columns.count - 1;
}

/* Leaves */

static void locate(const Trial *trial, GemLane *lane)
{
    const GemLane *claim = gem_claim_on(trial->plan, lane->net);
    const GemNode *node = &trial->nodes[lane->net];
    lane->source_is_column = claim;
    if (claim) {
        lane->source = claim->column;
        lane->from = claim->start;
    } else {
        lane->source = node->op == GEM_SLICE ? node->a : lane->net;
        lane->from = node->op == GEM_SLICE ? node->b : 0;
    }
}

static bool have_one_source(const GemLane *first, const GemLane *second)
{
    return first->source == second->source && first->source_is_column == second->source_is_column;
}

static bool advances(const GemLane *first, const GemLane *second)
{
    return have_one_source(first, second) &&
           second->from - first->from == second->start - first->start;
}

static bool repeats(const GemLane *first, const GemLane *second)
{
    return first->net == second->net && first->width == 1;
}

typedef struct Leaf {
    uint32_t pieces;
    bool has_word, is_in_time;
} Leaf;

static Leaf survey_leaf(const Trial *trial, uint32_t column)
{
    const GemWordPlan *plan = trial->plan;
    GemLane *lanes = lanes_of(plan, column);
    const GemLane *last = NULL;
    Leaf leaf = {.is_in_time = true};
    bool has_constant = false;
    for (GemLane *lane = lanes; lane < lanes + plan->columns.items[column].lane_count; lane++) {
        if (lane->net == GEM_LANE_ANY)
            continue;
        has_constant |= is_constant(trial, lane);
        bool continues = last && is_constant(trial, last) == is_constant(trial, lane);
        if (!is_constant(trial, lane)) {
            locate(trial, lane);
            GemNet ready =
                lane->source_is_column ? plan->columns.items[lane->source].deadline : lane->source;
            leaf.is_in_time &= ready < plan->columns.items[column].deadline;
            continues = continues && (advances(last, lane) || repeats(last, lane));
            leaf.has_word |= continues && advances(last, lane);
        }
        leaf.pieces += !continues;
        last = lane;
    }
    /* A word with a constant at one end is a shift, and as good as a word. */
    if (leaf.pieces == 2 && leaf.has_word && has_constant)
        leaf.pieces = 1;
    return leaf;
}

/* Operations */

typedef struct Census {
    uint32_t changes;
    bool has_zeros, has_ones, has_any;
    GemNet deepest; /* of the lanes that are operations, or GEM_NONE */
} Census;

static uint32_t shallow_depth(const Trial *trial, GemNet net)
{
    const GemNode *node = &trial->nodes[net];
    if (node->op == GEM_REGISTER || node->op == GEM_MUX)
        return 1;
    uint32_t below = gem_is_bitwise(trial->nodes[node->a].op);
    return 1 + below + (node->op != GEM_NOT && gem_is_bitwise(trial->nodes[node->b].op)) +
           (node->op != GEM_NOT || below);
}

static Census take_census(const Trial *trial, uint32_t column)
{
    const GemLane *lanes = lanes_of(trial->plan, column);
    Census census = {.deepest = GEM_NONE};
    unsigned last = KIND_ANY;
    uint32_t greatest_depth = 0;
    for (uint32_t i = 0; i < trial->plan->columns.items[column].lane_count; i++) {
        unsigned kind = kind_of(trial, &lanes[i]);
        census.has_zeros |= kind == KIND_ZEROS;
        census.has_ones |= kind == KIND_ONES;
        census.has_any |= kind == KIND_ANY;
        if (kind == KIND_ANY)
            continue;
        census.changes += last != KIND_ANY && kind != last;
        last = kind;
        if (kind < GEM_LEAF && shallow_depth(trial, lanes[i].net) > greatest_depth) {
            greatest_depth = shallow_depth(trial, lanes[i].net);
            census.deepest = lanes[i].net;
        }
    }
    return census;
}

static bool registers_match(const GemWordPlan *plan, GemNet first, GemNet second)
{
    const GemModule *module = plan->module;
    const GemRegister *a = gem_register_at(module, first);
    const GemRegister *b = gem_register_at(module, second);
    return a->clock == b->clock && a->reset == b->reset && a->enable == b->enable &&
           gem_register_flags(module, a) == gem_register_flags(module, b) &&
           !gem_is_fixed(module, first) && gem_share_word_name(plan, first, second) &&
           module->positions[first] == module->positions[second];
}

static bool is_like(const Trial *trial, GemNet net, GemNet model)
{
    if (trial->nodes[model].op == GEM_MUX)
        return trial->nodes[net].a == trial->nodes[model].a;
    return trial->nodes[model].op != GEM_REGISTER || registers_match(trial->plan, net, model);
}

static void release_claims(GemWordPlan *plan, uint32_t first_lane, uint32_t end)
{
    for (uint32_t i = first_lane; i < end; i++) {
        const GemLane *lane = &plan->lanes.items[i];
        if (is_net(lane) && plan->claims[lane->net] == i + 1) {
            plan->claims[lane->net] = 0;
            plan->misfits[lane->net] += plan->misfits[lane->net] < MOST_MISFITS;
        }
    }
}

/* Claims the lanes that do what `model` does. Fails if one is unlike it, or stands in two lanes. */
static bool claim_lanes(const Trial *trial, uint32_t index, GemNet model)
{
    GemWordPlan *plan = trial->plan;
    GemWordColumn *column = &plan->columns.items[index];
    GemNet deadline = column->deadline;
    for (uint32_t i = column->first_lane; i < column->first_lane + column->lane_count; i++) {
        const GemLane *lane = &plan->lanes.items[i];
        if (!is_net(lane) || trial->nodes[lane->net].op != trial->nodes[model].op)
            continue;
        if (plan->claims[lane->net] || !is_like(trial, lane->net, model)) {
            release_claims(plan, column->first_lane, i);
            return false;
        }
        plan->claims[lane->net] = i + 1;
        deadline = gem_lesser(deadline, lane->net);
    }
    column->replaces_nodes = true;
    column->model = model;
    column->deadline = deadline;
    return true;
}

/* Sharing may have left a lane with its operands the other way round. */
static bool belongs_second(const Trial *trial, GemNet operand, const GemNode *model)
{
    GemNet word = anchor_word(trial, operand);
    return word != anchor_word(trial, model->a) && word == anchor_word(trial, model->b);
}

typedef struct Operands {
    GemNet first, second;
} Operands;

static Operands operands_of_claimed(const Trial *trial, const GemWordColumn *column, GemNet net)
{
    const GemNode *node = &trial->nodes[net];
    if (node->op == GEM_MUX)
        return (Operands){node->b, node->c};
    if (node->op == GEM_NOT)
        return (Operands){node->a, GEM_LANE_ONES};
    if (belongs_second(trial, node->a, &trial->nodes[column->model]))
        return (Operands){node->b, node->a};
    return (Operands){node->a, node->b};
}

/* A lane that does not do the column's operation is taken to do it with a constant. */
static Operands operands_of(const Trial *trial, const GemWordColumn *column, uint32_t at,
                            bool is_mask)
{
    const GemLane *lane = &trial->plan->lanes.items[at];
    GemNet neutral = column->op == GEM_AND ? GEM_LANE_ONES : GEM_LANE_ZEROS;
    GemNet absorbing = column->op == GEM_AND ? GEM_LANE_ZEROS : GEM_LANE_ONES;
    if (lane->net == GEM_LANE_ANY)
        return (Operands){GEM_LANE_ANY, GEM_LANE_ANY};
    if (is_mask && kind_of(trial, lane) == (column->op == GEM_AND ? KIND_ZEROS : KIND_ONES))
        return (Operands){GEM_LANE_ANY, absorbing};
    if (is_mask)
        return (Operands){lane->net, neutral};
    if (is_net(lane) && trial->plan->claims[lane->net] == at + 1)
        return operands_of_claimed(trial, column, lane->net);
    const GemNode *model = &trial->nodes[column->model];
    if (is_net(lane) && model->op != GEM_NOT && belongs_second(trial, lane->net, model))
        return (Operands){neutral, lane->net};
    return (Operands){lane->net, neutral};
}

static void add_operands(const Trial *trial, uint32_t index, unsigned op, bool is_mask)
{
    GemWordPlan *plan = trial->plan;
    plan->columns.items[index].op = op;
    plan->columns.items[index].first_operand = plan->columns.count;
    const GemWordColumn column = plan->columns.items[index];
    for (uint32_t side = 0; side < gem_operand_columns(op); side++) {
        uint32_t operand = add_column(plan, column.lane_count, column.model, column.deadline);
        for (uint32_t i = 0; i < column.lane_count; i++) {
            const GemLane *lane = &plan->lanes.items[column.first_lane + i];
            Operands operands = operands_of(trial, &column, column.first_lane + i, is_mask);
            lanes_of(plan, operand)[i] = (GemLane){side ? operands.second : operands.first, operand,
                                                   lane->start, .width = lane->width};
        }
    }
}

/* The operation that a column is to be read as, or GEM_LEAF. */
static unsigned choose_operation(const Trial *trial, const Census *census)
{
    if (census->deepest == GEM_NONE || (census->changes && census->changes < FEWEST_CHANGES))
        return GEM_LEAF;
    unsigned op = trial->nodes[census->deepest].op;
    if (op == GEM_REGISTER && census->has_any)
        return GEM_LEAF;
    if (!census->changes)
        return op;
    if (op == GEM_MUX || op == GEM_REGISTER)
        return GEM_LEAF;
    return op == GEM_NOT ? GEM_XOR : op;
}

static bool plan_operation(Trial *trial, uint32_t index)
{
    Census census = take_census(trial, index);
    if (census.changes >= FEWEST_CHANGES && (census.has_zeros || census.has_ones)) {
        add_operands(trial, index, census.has_zeros ? GEM_AND : GEM_OR, true);
        return true;
    }
    unsigned op = choose_operation(trial, &census);
    if (op == GEM_LEAF || !claim_lanes(trial, index, census.deepest))
        return false;
    trial->has_word |= op == GEM_REGISTER;
    add_operands(trial, index, op, false);
    return true;
}

static bool plan_one(Trial *trial, uint32_t index)
{
    Leaf leaf = survey_leaf(trial, index);
    if (leaf.pieces > 1 && plan_operation(trial, index)) {
        const GemWordColumn *column = &trial->plan->columns.items[index];
        return column->op != GEM_MUX || trial->nodes[column->model].a < column->deadline;
    }
    if (!leaf.is_in_time || leaf.pieces > 1 + trial->spare_pieces)
        return false;
    trial->spare_pieces -= gem_greater(leaf.pieces, 1) - 1;
    trial->has_word |= leaf.has_word;
    return true;
}

void gem_unplan_column(GemWordPlan *plan, uint32_t column)
{
    uint32_t first_lane = plan->columns.items[column].first_lane;
    release_claims(plan, first_lane, plan->lanes.count);
    plan->lanes.count = first_lane;
    plan->columns.count = column;
}

uint32_t gem_plan_column(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader,
                         GemFit fit)
{
    if (!plan->claims) {
        plan->claims = gem_alloc(plan->context, plan->module->nodes.count, sizeof *plan->claims);
        plan->misfits = gem_alloc(plan->context, plan->module->nodes.count, sizeof *plan->misfits);
    }
    Trial trial = {plan, plan->module->nodes.items, fit == GEM_FIT_EXACT ? 0 : count - 1, false};
    uint32_t root = add_column(plan, count, reader, reader);
    for (uint32_t i = 0, start = 0; i < count; start += trial.nodes[nets[i++]].width)
        lanes_of(plan, root)[i] =
            (GemLane){nets[i], root, start, .width = trial.nodes[nets[i]].width};
    bool fits = true;
    for (uint32_t column = root; fits && column < plan->columns.count; column++)
        fits = plan_one(&trial, column);
    if (fits && trial.has_word)
        return root;
    gem_unplan_column(plan, root);
    return GEM_NONE;
}
