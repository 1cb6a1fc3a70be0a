#include "front/hardware/mismatch.h"

#include "front/hardware/show.h"

enum { MOST_NETS_SEARCHED = 4096, LONGEST_QUOTED_OPERAND = 24 };

static const Expr *operand_expr(const Machine *machine, uint32_t operand)
{
    const CodeSite *site = current_site(machine);
    const Expr *expr = site ? site->expr : NULL;
    switch (expr ? expr->tag : EXPR_ERROR) {
    case EXPR_INFIX: return operand ? expr->infix.right : expr->infix.left;
    case EXPR_PREFIX: return expr->prefix.operand;
    case EXPR_INDEX: return operand ? expr->index.array : expr->index.index;
    case EXPR_ARRAY: return expr->elements.items[operand];
    case EXPR_IF:
        return !operand       ? expr->choice.guard
               : operand == 1 ? expr->choice.then
                              : expr->choice.otherwise;
    case EXPR_CASE: return operand ? expr->match.arms.items[operand - 1].body : expr->match.subject;
    default: return NULL;
    }
}

/* False if the two are not separate places in the program's source. */
static bool label_operands(Machine *machine, GemDiagnostic *error, uint32_t one,
                           const char *one_text, uint32_t other, const char *other_text)
{
    const Expr *first = operand_expr(machine, one), *second = operand_expr(machine, other);
    if (!first || !second || first == second)
        return false;
    gem_label(error, first->span, "%s", one_text);
    gem_label(error, second->span, "%s", other_text);
    return true;
}

void fail_on_shapes(Machine *machine, ShapeId one, uint32_t one_operand, ShapeId other,
                    uint32_t other_operand)
{
    const char *one_text = shape_text(machine, one), *other_text = shape_text(machine, other);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_SIZES_DIFFER, one_text, other_text);
    label_operands(machine, error, one_operand, one_text, other_operand, other_text);
    if (is_vector_shape(shape_at(&machine->shapes, one)))
        gem_note(
            error, GEM_NO_SPAN,
            "widen one with `BitArray.zeroExtend` or `signExtend`, or cut one with `Array.slice`");
    fail_with(machine, error);
}

void fail_on_elements(Machine *machine, ShapeId earlier, ShapeId element, uint32_t index)
{
    const char *earlier_text = shape_text(machine, earlier), *text = shape_text(machine, element);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_ELEMENTS_DIFFER, index, text, earlier_text);
    label_operands(machine, error, 0, earlier_text, index, text);
    fail_with(machine, error);
}

static GemNet net_with_stamp(Value value, Stamp stamp)
{
    while (is_object(value)) {
        const Object *compound = as_object(value);
        uint32_t i = 0;
        while (i < compound->count && timing_of(compound->fields[i]).latest != stamp &&
               timing_of(compound->fields[i]).earliest != stamp)
            i++;
        if (i == compound->count)
            return GEM_NONE;
        value = compound->fields[i];
    }
    return is_wire(value) ? net_of(value) : GEM_NONE;
}

/* The nearest register or instance behind `net` that delays it, searching only so far. */
static GemNet find_delaying_net(Machine *machine, GemNet net)
{
    const GemModule *module = &builder_of(machine)->module;
    GemNet *queue = gem_alloc(machine->context, MOST_NETS_SEARCHED, sizeof *queue);
    queue[0] = net;
    for (uint32_t next = 0, count = 1; next < count; next++) {
        const GemNode *node = &module->nodes.items[queue[next]];
        const GemRegister *held =
            node->op == GEM_REGISTER ? &module->registers.items[node->a] : NULL;
        if (node->op == GEM_RESULT || (held && held->reset == GEM_NONE))
            return queue[next];
        if (held && count < MOST_NETS_SEARCHED)
            queue[count++] = held->next;
        uint32_t operands = node->op < GEM_OP_COUNT ? gem_operand_count(node) : 0;
        for (uint32_t i = 0; i < operands && count < MOST_NETS_SEARCHED; i++)
            queue[count++] = gem_operand(module, node, i);
    }
    return GEM_NONE;
}

void note_delay_source(Machine *machine, GemDiagnostic *error, Value value, Stamp stamp,
                       int64_t cycles)
{
    GemNet net = net_with_stamp(value, stamp);
    if (net != GEM_NONE)
        net = find_delaying_net(machine, net);
    uint32_t site = net == GEM_NONE ? 0 : builder_of(machine)->module.positions[net];
    if (site)
        gem_note(error, machine->code.sites.items[site].span, "%lld cycle%s late after this",
                 (long long)cycles, cycles == 1 ? "" : "s");
}

static const char *meeting_text(Machine *machine, Meeting meeting)
{
    bool is_whole = is_uniform(timing_of(meeting.witness));
    const char *type =
        is_whole ? shape_text(machine, shape_of(machine, meeting.witness)) : "a part";
    return gem_format(machine->context, "%s @ %u", type, meeting.stamp - 1);
}

static const char *operand_name(const Machine *machine, uint32_t operand)
{
    const Expr *expr = operand_expr(machine, operand);
    if (!expr || expr->tag != EXPR_NAME || expr->variable.path.structures.count)
        return "...";
    const Symbol *name = expr->variable.path.name.symbol;
    return name->length <= LONGEST_QUOTED_OPERAND ? name->text : "...";
}

void fail_on_delays(Machine *machine, Meeting one, Meeting other)
{
    const char *one_text = meeting_text(machine, one), *other_text = meeting_text(machine, other);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_DELAYS_DIFFER);
    if (!label_operands(machine, error, one.operand, one_text, other.operand, other_text))
        gem_note(error, GEM_NO_SPAN, "one is %s and the other is %s", one_text, other_text);
    Meeting early = one.stamp < other.stamp ? one : other;
    Meeting late = one.stamp < other.stamp ? other : one;
    uint32_t gap = late.stamp - early.stamp;
    note_delay_source(machine, error, late.witness, late.stamp, gap);
    gem_note(error, GEM_NO_SPAN, "delay the earlier with `HW.delay <:%u:> %s`, or use `HW.align`",
             gap, one.operand == other.operand ? "..." : operand_name(machine, early.operand));
    fail_with(machine, error);
}
