/* Cuts operations and registers down to the bits that are read.
 *
 * Demand for a range of bits flows backwards from the outputs. In the rebuild a narrowed net is
 * padded with zeros to its old width, and since its readers slice the padding away, they need no
 * special treatment. A net with a name keeps its low bits, so that its indices stay true. */
#include "ir/lookup.h"
#include "ir/ops.h"
#include "ir/passes/pass.h"

/* Demand goes once round a feedback loop in each sweep. What is still growing after this many
 * stays whole. */
enum { MOST_SWEEPS = 8 };

/* All zeros is no bits. */
typedef struct Range {
    uint32_t from, end;
} Range;

typedef struct Narrower {
    GemTask *task;
    const GemModule *module;
    Range *demands;
    GemListMemo lists;
    GemNet cursor;
    GemNets passed; /* whose demand grew after the cursor went by */
    bool is_past_sweeps;
} Narrower;

/* Its low bits depend on only the low bits of its operands. */
static bool carries_upwards(unsigned op)
{
    return op == GEM_NEG || (op >= GEM_ADD && op <= GEM_MUL) || op == GEM_SHL;
}

/* The register after a memory stays whole, since synthesis makes block RAM of the two. So does
 * one that has a type to be shown by: synthesis drops the bits that nothing reads. */
static bool can_narrow(const GemModule *module, GemNet net)
{
    unsigned op = module->nodes.items[net].op;
    if (op == GEM_REGISTER)
        return module->nodes.items[gem_register_at(module, net)->next].op != GEM_READ &&
               !gem_is_fixed(module, net) &&
               (!module->types.count || gem_net_type(module, net) == GEM_NONE);
    return gem_is_bitwise(op) || carries_upwards(op);
}

static bool has_sliced_operation(const GemModule *module)
{
    const GemNode *nodes = module->nodes.items;
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (nodes[net].op == GEM_SLICE && can_narrow(module, nodes[net].a))
            return true;
    return false;
}

static Range whole(const Narrower *narrower, GemNet net)
{
    return (Range){0, narrower->module->nodes.items[net].width};
}

static void demand(Narrower *narrower, GemNet net, Range bits)
{
    Range *known = &narrower->demands[net];
    if (known->end && known->from <= bits.from && known->end >= bits.end)
        return;
    if (narrower->is_past_sweeps)
        bits = whole(narrower, net);
    known->from = known->end ? gem_lesser(known->from, bits.from) : bits.from;
    known->end = gem_greater(known->end, bits.end);
    if (net >= narrower->cursor)
        GEM_PUSH(narrower->task->context, narrower->passed, net);
}

static void demand_whole(Narrower *narrower, GemNet net)
{
    demand(narrower, net, whole(narrower, net));
}

static void demand_edges(Narrower *narrower)
{
    GEM_EACH_READING(at, narrower->task->design, narrower->module)
        if (at.reading.reader != GEM_READER_REGISTER)
            demand_whole(narrower, at.reading.net);
}

/* The bits that a net in demand will be left with. */
static Range kept_bits(const Narrower *narrower, GemNet net)
{
    const GemModule *module = narrower->module;
    if (!can_narrow(module, net))
        return whole(narrower, net);
    Range kept = narrower->demands[net];
    if (module->names[net] || carries_upwards(module->nodes.items[net].op))
        kept.from = 0;
    return kept;
}

/* Whether an operand lies bit for bit beside the result, and is narrowed with it. */
static bool is_alongside(const GemNode *node, uint32_t operand)
{
    return !(node->op == GEM_MUX && operand == 0) && !(node->op == GEM_SHL && operand == 1);
}

static void demand_parts(Narrower *narrower, const GemNode *concat, Range bits)
{
    uint32_t start = 0;
    GEM_EACH_OPERAND(part, narrower->module, concat) {
        uint32_t end = start + narrower->module->nodes.items[part].width;
        if (start < bits.end && end > bits.from)
            demand(
                narrower, part,
                (Range){gem_greater(bits.from, start) - start, gem_lesser(bits.end, end) - start});
        start = end;
    }
}

static void demand_inputs(Narrower *narrower, GemNet output)
{
    const GemModule *module = narrower->module;
    GEM_EACH_READING_BY(at, narrower->task->design, module, GEM_READER_REGISTER,
                        module->nodes.items[output].a, 1) {
        if (at.reading.use == GEM_USE_DATA)
            demand(narrower, at.reading.net, kept_bits(narrower, output));
        else if (at.reading.use != GEM_USE_INITIAL)
            demand_whole(narrower, at.reading.net);
    }
}

static void pass_demand_on(Narrower *narrower, GemNet net)
{
    const GemModule *module = narrower->module;
    const GemNode *node = &module->nodes.items[net];
    Range bits = narrower->demands[net];
    if (node->op == GEM_SLICE) {
        demand(narrower, node->a, (Range){node->b + bits.from, node->b + bits.end});
    } else if (node->op == GEM_CONCAT) {
        demand_parts(narrower, node, bits);
    } else if (node->op == GEM_REGISTER) {
        demand_inputs(narrower, net);
    } else if (node->op == GEM_SELECT) {
        GEM_EACH_NEW_OPERAND(operand, module, node, narrower->task->context, &narrower->lists)
            demand_whole(narrower, operand);
    } else {
        for (uint32_t i = 0; i < gem_arity(node); i++) {
            GemNet operand = gem_operand_at(module, node, i);
            bool follows = can_narrow(module, net) && is_alongside(node, i);
            demand(narrower, operand,
                   follows ? kept_bits(narrower, net) : whole(narrower, operand));
        }
    }
}

static void spread_demand(Narrower *narrower)
{
    const GemModule *module = narrower->module;
    demand_edges(narrower);
    for (uint32_t sweep = 0; sweep < MOST_SWEEPS && narrower->passed.count; sweep++) {
        narrower->passed.count = 0;
        for (narrower->cursor = module->nodes.count; narrower->cursor--;)
            if (narrower->demands[narrower->cursor].end)
                pass_demand_on(narrower, narrower->cursor);
    }
    narrower->cursor = 0;
    narrower->is_past_sweeps = true;
    while (narrower->passed.count)
        pass_demand_on(narrower, GEM_POP(narrower->passed));
    GEM_RELEASE(narrower->task->context, narrower->passed);
}

static bool is_narrowed(const Narrower *narrower, GemNet net)
{
    Range kept = kept_bits(narrower, net);
    return narrower->demands[net].end && kept.end - kept.from < whole(narrower, net).end;
}

/* Then its name and its type would mislead. */
static bool may_hold_padding(const Narrower *narrower, GemNet net)
{
    const GemNode *node = &narrower->module->nodes.items[net];
    Range bits = narrower->demands[net];
    if (node->op == GEM_SLICE || node->op == GEM_CONCAT)
        return bits.end - bits.from < node->width;
    return is_narrowed(narrower, net);
}

/* A register or buffer that nothing reads gives way to zeros, which can have no attribute. */
static bool loses_subject(const Narrower *narrower, const GemAttribute *attribute)
{
    return attribute->subject == GEM_SUBJECT_NET && !narrower->demands[attribute->index].end;
}

static GemNet slice_of(GemBuilder *builder, GemNet built, Range bits)
{
    return gem_build_slice(builder, built, bits.from, bits.end - bits.from);
}

static GemNet build_narrow(GemRebuild *rebuild, GemNet net, Range kept)
{
    GemBuilder *builder = rebuild->builder;
    const GemNode *node = &rebuild->source->nodes.items[net];
    if (node->op == GEM_REGISTER) {
        GemRegister reg = *gem_register_at(rebuild->source, net);
        GemNet initial = slice_of(builder, gem_rebuild_const(rebuild, reg.initial), kept);
        return gem_rebuild_register(rebuild, reg, initial);
    }
    GemNet operands[3] = {0};
    for (uint32_t i = 0; i < gem_arity(node); i++) {
        GemNet operand = rebuild->map[gem_field(node, i)];
        operands[i] = is_alongside(node, i) ? slice_of(builder, operand, kept) : operand;
    }
    if (node->op == GEM_MUX)
        return gem_build_mux(builder, operands[0], operands[1], operands[2]);
    if (gem_arity(node) == 1)
        return gem_build_unary(builder, node->op, operands[0]);
    return gem_build_binary(builder, node->op, operands[0], operands[1]);
}

static GemNet padded(GemBuilder *builder, GemNet narrow, uint32_t from, uint32_t width)
{
    if (from) {
        GemNet parts[] = {gem_build_filled(builder, from, false), narrow};
        narrow = gem_build_concat(builder, parts, 2);
    }
    return gem_build_extend(builder, narrow, width, false);
}

static void rebuild_net(const Narrower *narrower, GemRebuild *rebuild, GemNet net)
{
    const GemNode *node = &narrower->module->nodes.items[net];
    Range bits = narrower->demands[net];
    gem_rebuild_at(rebuild, net);
    if (is_narrowed(narrower, net)) {
        Range kept = kept_bits(narrower, net);
        GemNet narrow = build_narrow(rebuild, net, kept);
        gem_rebuild_name(rebuild, narrow, narrower->module->names[net]);
        rebuild->map[net] = padded(rebuild->builder, narrow, kept.from, node->width);
    } else if (!bits.end && node->op != GEM_INPUT) {
        rebuild->map[net] = gem_build_filled(rebuild->builder, node->width, false);
    } else if (may_hold_padding(narrower, net)) {
        rebuild->map[net] = gem_rebuild_like(rebuild, net);
    } else {
        gem_rebuild_copy(rebuild, net);
    }
}

static void rebuild_narrowed(const Narrower *narrower)
{
    GemModule *module = narrower->task->module;
    GemRebuild rebuild = gem_rebuild_begin(&narrower->task->workshop, module);
    GemBuilder *builder = rebuild.builder;
    for (GemNet net = 0; net < module->nodes.count; net++)
        rebuild_net(narrower, &rebuild, net);
    GEM_RETAIN(module->attributes, i, !loses_subject(narrower, &module->attributes.items[i]));
    GEM_RETAIN(module->types, i, !may_hold_padding(narrower, module->types.items[i].net));
    gem_rebuild_connect(&rebuild);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemNet output = module->registers.items[i].output;
        if (!is_narrowed(narrower, output))
            continue;
        Range kept = kept_bits(narrower, output);
        GemRegister *reg =
            gem_register_at(&builder->module, slice_of(builder, rebuild.map[output], kept));
        gem_rebuild_at(&rebuild, output);
        reg->next = slice_of(builder, reg->next, kept);
    }
    gem_task_commit(narrower->task, &rebuild);
}

bool gem_narrow(GemTask *task)
{
    const GemModule *module = task->module;
    if (!has_sliced_operation(module))
        return false;
    Narrower narrower = {task, module, .cursor = 0};
    narrower.demands = gem_alloc(task->context, module->nodes.count, sizeof(Range));
    spread_demand(&narrower);
    bool found = false;
    for (GemNet net = 0; net < module->nodes.count && !found; net++)
        found = is_narrowed(&narrower, net);
    if (found)
        rebuild_narrowed(&narrower);
    gem_free(task->context, narrower.demands);
    gem_list_memo_release(task->context, &narrower.lists);
    return found;
}
