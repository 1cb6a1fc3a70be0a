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

/* Says whether it compared some bits of a net, through a mask, with a constant. */
static bool put_wildcards(Vhdl *vhdl, HdlComparison comparison)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *masked = &writer->nodes[comparison.left];
    if (!hdl_is_folded(writer, comparison.left, GEM_AND) || masked->width == 1 ||
        masked->width > 64 || !hdl_is_folded(writer, masked->b, GEM_CONST) ||
        !hdl_is_folded(writer, comparison.right, GEM_CONST))
        return false;
    uint64_t care = *hdl_words(writer, masked->b), value = *hdl_words(writer, comparison.right);
    if (value & ~care)
        return false;
    hdl_put(&writer->line, comparison.relation == HDL_EQUAL ? "" : "not ");
    hdl_put(&writer->line, vhdl_library_name(vhdl, VHDL_STD_MATCH));
    hdl_open(&writer->line, "(");
    vhdl_put_value(vhdl, masked->a, vhdl_type_of(writer, masked->a), VHDL_OPEN);
    hdl_put(&writer->line, ", \"");
    hdl_put_pattern(&writer->line, value, care, masked->width, "-");
    hdl_close(&writer->line, "\")");
    return true;
}

static void put_equality(Vhdl *vhdl, HdlComparison comparison)
{
    HdlWriter *writer = &vhdl->hdl;
    if (put_wildcards(vhdl, comparison))
        return;
    bool is_numeric =
        writer->nodes[comparison.left].width > 1 &&
        (vhdl_type_of(writer, comparison.left) || vhdl_type_of(writer, comparison.right));
    vhdl_put_operand(vhdl, comparison.left, is_numeric, VHDL_OPEN);
    hdl_break(&writer->line, comparison.relation == HDL_EQUAL ? " = " : " /= ");
    if (vhdl_put_named(writer, comparison.right, hdl_meaning(writer, comparison.left), is_numeric,
                       VHDL_TYPED))
        return;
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
    else if (vhdl->hdl.nodes[comparison.left].width == 1 ||
             !vhdl_put_named(&vhdl->hdl, comparison.right, hdl_meaning(&vhdl->hdl, comparison.left),
                             VHDL_UNSIGNED, VHDL_TYPED))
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
    if (hdl_is_tag_bit(&vhdl->hdl, net))
        (void)vhdl_put_names(&vhdl->hdl, hdl_meaning(&vhdl->hdl, net), &(uint64_t){bit}, 1, type,
                             VHDL_TYPED);
    else if (type == VHDL_UNSIGNED && width > 1 && !bit)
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

static void put_pattern(Vhdl *vhdl, GemNet subject, const HdlPattern *pattern, HdlSense sense)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t width = writer->nodes[subject].width;
    bool is_index = !pattern->wide && width > 64;
    VhdlType type = is_index ? VHDL_UNSIGNED : vhdl_type_of(writer, subject);
    const uint64_t *words = pattern->wide ? pattern->wide : &pattern->value;
    vhdl_put_operand(vhdl, subject, type, VHDL_OPEN);
    hdl_put(&writer->line, " = ");
    if (!is_index &&
        vhdl_put_names(writer, hdl_meaning(writer, subject), words, width, type, VHDL_TYPED))
        return;
    if (type == VHDL_UNSIGNED && width > 1 && (is_index || sense == HDL_QUANTITY))
        hdl_put_number(&writer->line, *words);
    else
        vhdl_put_digits(&writer->line, words, width, VHDL_TYPED);
}

void vhdl_put_match(Vhdl *vhdl, const HdlArms *arms, HdlSense sense)
{
    for (const HdlPattern *pattern = arms->patterns; pattern < arms->patterns_end; pattern++) {
        if (pattern > arms->patterns)
            hdl_break(&vhdl->hdl.line, " or ");
        put_pattern(vhdl, arms->longest->fields[0], pattern, sense);
    }
}
