/* VHDL booleans: comparisons, tests of bits, and logic on those. */
#include "backends/vhdl/vhdl.h"

static bool is_connective(const GemNode *node)
{
    return node->op == GEM_AND || node->op == GEM_OR;
}

static bool is_reduction(const GemNode *node)
{
    return node->op == GEM_ALL || node->op == GEM_ANY;
}

static bool is_folded_boolean(const HdlWriter *writer, GemNet net)
{
    return !hdl_is_signal(writer, net) && vhdl_is_boolean(writer, net);
}

bool vhdl_is_boolean(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    if (node->width > 1 || !(writer->ops & HDL_BOOLEAN_OPS))
        return false;
    if (is_connective(node))
        return is_folded_boolean(writer, node->b) || is_folded_boolean(writer, node->a);
    return node->op == GEM_NOT ? is_folded_boolean(writer, node->a)
                               : HDL_BOOLEAN_OPS >> node->op & 1;
}

static void put_equality(Vhdl *vhdl, HdlComparison comparison)
{
    HdlWriter *writer = &vhdl->hdl;
    bool is_numeric =
        writer->nodes[comparison.left].width > 1 &&
        (vhdl_type_of(writer, comparison.left) || vhdl_type_of(writer, comparison.right));
    vhdl_put_operand(vhdl, comparison.left, is_numeric, VHDL_OPEN);
    hdl_break(&writer->line, comparison.relation == HDL_EQUAL ? " = " : " /= ");
    if (is_numeric)
        vhdl_put_second_number(vhdl, comparison.right);
    else
        vhdl_put_operand(vhdl, comparison.right, VHDL_VECTOR, VHDL_TYPED);
}

static void put_comparison(Vhdl *vhdl, HdlComparison comparison)
{
    static const char *const orders[] = {" < ", " >= ", " > ", " <= "};
    if (comparison.relation < HDL_LESS) {
        put_equality(vhdl, comparison);
        return;
    }
    vhdl_put_numeric(vhdl, comparison.left, comparison.is_signed);
    hdl_break(&vhdl->hdl.line, orders[comparison.relation - HDL_LESS]);
    if (comparison.is_signed)
        vhdl_put_numeric(vhdl, comparison.right, true);
    else
        vhdl_put_second_number(vhdl, comparison.right);
}

/* Whether all the net's bits are `bit`, or whether they are not. */
static void put_all_are(Vhdl *vhdl, GemNet net, bool bit, bool is_negated)
{
    HdlLine *line = &vhdl->hdl.line;
    uint32_t width = vhdl->hdl.nodes[net].width;
    VhdlType type = vhdl_type_of(&vhdl->hdl, net);
    vhdl_put_operand(vhdl, net, type, VHDL_OPEN);
    hdl_put(line, is_negated ? " /= " : " = ");
    if (type == VHDL_UNSIGNED && width > 1 && !bit)
        hdl_put(line, "0");
    else
        vhdl_put_uniform(line, bit, width, VHDL_TYPED);
}

static void put_reduction(Vhdl *vhdl, const GemNode *node, bool is_negated)
{
    put_all_are(vhdl, node->a, node->op == GEM_ALL, is_negated == (node->op == GEM_ALL));
}

static void put_enclosed(Vhdl *vhdl, GemNet net)
{
    hdl_open(&vhdl->hdl.line, "(");
    vhdl_put_condition(vhdl, net);
    hdl_close(&vhdl->hdl.line, ")");
}

static void put_term(Vhdl *vhdl, GemNet net, GemOp beside)
{
    const GemNode *node = &vhdl->hdl.nodes[net];
    bool differs = !hdl_is_signal(&vhdl->hdl, net) && is_connective(node) && node->op != beside;
    (differs ? put_enclosed : vhdl_put_condition)(vhdl, net);
}

static void put_negation(Vhdl *vhdl, GemNet operand)
{
    const GemNode *node = &vhdl->hdl.nodes[operand];
    if (!is_folded_boolean(&vhdl->hdl, operand)) {
        put_all_are(vhdl, operand, false, false);
    } else if (is_reduction(node)) {
        put_reduction(vhdl, node, true);
    } else {
        hdl_put(&vhdl->hdl.line, "not ");
        put_enclosed(vhdl, operand);
    }
}

void vhdl_put_test(Vhdl *vhdl, GemNet net)
{
    const GemNode *node = &vhdl->hdl.nodes[net];
    HdlComparison comparison;
    if (hdl_is_comparison(&vhdl->hdl, node, &comparison)) {
        put_comparison(vhdl, comparison);
    } else if (is_reduction(node)) {
        put_reduction(vhdl, node, false);
    } else if (node->op == GEM_NOT) {
        put_negation(vhdl, node->a);
    } else if (is_connective(node)) {
        put_term(vhdl, node->a, node->op);
        hdl_break(&vhdl->hdl.line, node->op == GEM_AND ? " and " : " or ");
        put_term(vhdl, node->b, node->op);
    } else {
        put_all_are(vhdl, net, true, false);
    }
}

void vhdl_put_condition(Vhdl *vhdl, GemNet net)
{
    if (hdl_is_signal(&vhdl->hdl, net))
        put_all_are(vhdl, net, true, false);
    else
        vhdl_put_test(vhdl, net);
}

void vhdl_put_conjunct(Vhdl *vhdl, GemNet net)
{
    put_term(vhdl, net, GEM_AND);
}

void vhdl_put_guard(Vhdl *vhdl, HdlIndex index)
{
    vhdl_put_numeric(vhdl, index.net, false);
    hdl_put(&vhdl->hdl.line, " < ");
    hdl_put_number(&vhdl->hdl.line, index.count);
}

void vhdl_put_match(Vhdl *vhdl, const HdlCase *choice)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t width = writer->nodes[choice->subject].width;
    VhdlType type = vhdl_type_of(writer, choice->subject);
    if (!choice->match && width > 64)
        type = VHDL_UNSIGNED;
    const uint64_t *words = choice->match ? choice->match : &choice->number;
    vhdl_put_operand(vhdl, choice->subject, type, VHDL_OPEN);
    hdl_put(&writer->line, " = ");
    if (type == VHDL_UNSIGNED && width > 1 &&
        (!choice->match || hdl_is_decimal(words, width, HDL_QUANTITY)))
        hdl_put_number(&writer->line, *words);
    else
        vhdl_put_constant(&writer->line, words, width, VHDL_VECTOR, VHDL_TYPED);
}
