/* VHDL expressions. The type that is wanted passes down through logic and concatenations, and a
 * conversion is written only at a name or an arithmetic operation of the other type. Literals and
 * concatenations have no type of their own, and are qualified where nothing else gives them one. */
#include "backends/vhdl/vhdl.h"

/* What an expression stands in. */
typedef enum Binding {
    ALONE,
    OPERAND, /* a binary operator, so that another needs parentheses */
    PRIMARY  /* `not`, so that any operator does */
} Binding;

typedef struct Slot {
    VhdlType type;
    VhdlContext context;
    Binding binding;
} Slot;

static void put_operation(Vhdl *vhdl, GemNet net, Slot slot);

/* Names */

void vhdl_put_range(HdlWriter *writer, HdlRange range)
{
    const GemModule *module = writer->module;
    hdl_put_signal(writer, range.signal);
    if (range.width != writer->nodes[range.signal].width ||
        (range.signal < module->inputs.count &&
         vhdl_is_one_bit_vector(&module->inputs.items[range.signal])))
        vhdl_put_bounds(&writer->line, range.from, range.width);
}

/* Opens a conversion if one is needed, and says whether it was. */
static bool convert(HdlLine *line, uint32_t width, VhdlType from, VhdlType to)
{
    if (width == 1 || from == to)
        return false;
    hdl_open(line, to == VHDL_UNSIGNED ? "unsigned(" : "std_logic_vector(");
    return true;
}

static HDL_INLINE bool enclose(HdlLine *line, bool is_needed)
{
    if (is_needed)
        hdl_open(line, "(");
    return is_needed;
}

static HDL_INLINE void close_if(HdlLine *line, bool is_open)
{
    if (is_open)
        hdl_close(line, ")");
}

void vhdl_put_converted_range(HdlWriter *writer, HdlRange range, VhdlType type)
{
    bool is_open = convert(&writer->line, range.width, vhdl_type_of(writer, range.signal), type);
    vhdl_put_range(writer, range);
    close_if(&writer->line, is_open);
}

static HDL_INLINE void put_node(Vhdl *vhdl, GemNet net, Slot slot)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t width = writer->nodes[net].width;
    if (!hdl_is_signal(writer, net))
        put_operation(vhdl, net, slot);
    else if (width == 1 && writer->nodes[net].op != GEM_INPUT)
        hdl_put_signal(writer, net);
    else
        vhdl_put_converted_range(writer, (HdlRange){net, 0, width}, slot.type);
}

/* Numbers */

static void put_number(Vhdl *vhdl, GemNet net, bool is_signed, Binding binding)
{
    HdlLine *line = &vhdl->hdl.line;
    if (vhdl->hdl.nodes[net].width == 1) {
        hdl_open(line, is_signed ? "signed'(0 => " : "unsigned'(0 => ");
        put_node(vhdl, net, (Slot){.context = VHDL_TYPED});
        hdl_close(line, ")");
    } else if (is_signed) {
        hdl_open(line, "signed(");
        put_node(vhdl, net, (Slot){.type = vhdl_type_of(&vhdl->hdl, net)});
        hdl_close(line, ")");
    } else {
        put_node(vhdl, net, (Slot){VHDL_UNSIGNED, VHDL_OPEN, binding});
    }
}

void vhdl_put_numeric(Vhdl *vhdl, GemNet net, bool is_signed)
{
    put_number(vhdl, net, is_signed, OPERAND);
}

void vhdl_put_second_number(Vhdl *vhdl, GemNet net)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t width = writer->nodes[net].width;
    if (hdl_is_folded(writer, net, GEM_CONST) &&
        hdl_is_decimal(hdl_words(writer, net), width, HDL_QUANTITY))
        hdl_put_number(&writer->line, *hdl_words(writer, net));
    else if (width == 1)
        put_number(vhdl, net, false, OPERAND);
    else
        put_node(vhdl, net, (Slot){VHDL_UNSIGNED, VHDL_TYPED, OPERAND});
}

void vhdl_put_index(Vhdl *vhdl, HdlIndex index)
{
    HdlLine *line = &vhdl->hdl.line;
    if (index.bits == vhdl->hdl.nodes[index.net].width) {
        put_number(vhdl, index.net, false, ALONE);
        return;
    }
    hdl_put(line, index.bits == 1 ? "unsigned'(0 => " : "");
    vhdl_put_converted_range(&vhdl->hdl, hdl_range(&vhdl->hdl, index.net, 0, index.bits),
                             VHDL_UNSIGNED);
    hdl_put(line, index.bits == 1 ? ")" : "");
}

static void put_integer(Vhdl *vhdl, HdlIndex index)
{
    hdl_open(&vhdl->hdl.line, "to_integer(");
    vhdl_put_index(vhdl, index);
    hdl_close(&vhdl->hdl.line, ")");
}

/* Logic, which is also what arithmetic on one bit amounts to */

static HDL_INLINE VhdlContext without_bounds(VhdlContext context)
{
    return context == VHDL_OPEN ? VHDL_OPEN : VHDL_TYPED;
}

static void put_gate(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    HdlLine *line = &vhdl->hdl.line;
    bool is_open = enclose(line, slot.binding != ALONE);
    bool is_chain = vhdl->hdl.nodes[node->a].op == node->op;
    put_node(vhdl, node->a,
             (Slot){slot.type, without_bounds(slot.context), is_chain ? ALONE : OPERAND});
    if (node->op == GEM_AND || node->op == GEM_MUL)
        hdl_break(line, " and ");
    else if (node->op == GEM_OR)
        hdl_break(line, " or ");
    else
        hdl_break(line, " xor ");
    put_node(vhdl, node->b, (Slot){slot.type, VHDL_TYPED, OPERAND});
    close_if(line, is_open);
}

static void put_not(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    bool is_open = enclose(&vhdl->hdl.line, slot.binding == PRIMARY);
    hdl_put(&vhdl->hdl.line, "not ");
    put_node(vhdl, node->a, (Slot){slot.type, without_bounds(slot.context), PRIMARY});
    close_if(&vhdl->hdl.line, is_open);
}

static void put_parity(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    if (vhdl->hdl.nodes[node->a].width == 1) {
        put_node(vhdl, node->a, slot);
        return;
    }
    hdl_put_text(&vhdl->hdl.line, vhdl->parity);
    hdl_open(&vhdl->hdl.line, "(");
    put_node(vhdl, node->a, (Slot){VHDL_VECTOR, VHDL_TYPED, ALONE});
    hdl_close(&vhdl->hdl.line, ")");
}

/* Arithmetic */

static bool is_sum(GemOp op)
{
    return op == GEM_ADD || op == GEM_SUB || op == GEM_NEG;
}

static void put_sum(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    HdlLine *line = &vhdl->hdl.line;
    bool is_open = convert(line, node->width, VHDL_UNSIGNED, slot.type) ||
                   enclose(line, slot.binding != ALONE);
    if (node->op == GEM_NEG) {
        hdl_put(line, "0 - ");
        put_number(vhdl, node->a, false, OPERAND);
    } else {
        put_number(vhdl, node->a, false, is_sum(vhdl->hdl.nodes[node->a].op) ? ALONE : OPERAND);
        hdl_break(line, node->op == GEM_ADD ? " + " : " - ");
        vhdl_put_second_number(vhdl, node->b);
    }
    close_if(line, is_open);
}

static void put_last_argument(HdlLine *line, uint32_t number)
{
    hdl_put(line, ", ");
    hdl_put_number(line, number);
    hdl_close(line, ")");
}

static void put_product(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    HdlLine *line = &vhdl->hdl.line;
    bool is_open = convert(line, node->width, VHDL_UNSIGNED, slot.type);
    hdl_open(line, "resize(");
    put_number(vhdl, node->a, false, OPERAND);
    hdl_break(line, " * ");
    vhdl_put_second_number(vhdl, node->b);
    put_last_argument(line, node->width);
    close_if(line, is_open);
}

/* The divisor is not zero here. */
static void put_division(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    HdlLine *line = &vhdl->hdl.line;
    if (node->width == 1 && node->op == GEM_DIV) {
        put_node(vhdl, node->a, slot);
        return;
    }
    if (node->width == 1) {
        vhdl_put_constant(line, &(uint64_t){0}, 1, slot.type, slot.context);
        return;
    }
    bool is_open = convert(line, node->width, VHDL_UNSIGNED, slot.type) ||
                   enclose(line, slot.binding != ALONE);
    put_number(vhdl, node->a, false, OPERAND);
    hdl_break(line, node->op == GEM_DIV ? " / " : " rem ");
    /* A constant's signal would be zero at first. */
    if (vhdl->hdl.nodes[node->b].op == GEM_CONST && hdl_is_signal(&vhdl->hdl, node->b))
        put_operation(vhdl, node->b, (Slot){VHDL_UNSIGNED, VHDL_OPEN, OPERAND});
    else
        vhdl_put_second_number(vhdl, node->b);
    close_if(line, is_open);
}

static void put_shift(Vhdl *vhdl, GemNet net, Slot slot)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *node = &writer->nodes[net];
    bool is_signed = node->op == GEM_SRA;
    HdlIndex amount = hdl_index_of(writer, node);
    if (!hdl_is_guarded(writer, net))
        amount.bits = writer->nodes[node->b].width;
    bool is_open =
        convert(&writer->line, node->width, is_signed ? !slot.type : VHDL_UNSIGNED, slot.type);
    hdl_open(&writer->line, node->op == GEM_SHL ? "shift_left(" : "shift_right(");
    put_number(vhdl, node->a, is_signed, ALONE);
    hdl_put_comma(&writer->line);
    put_integer(vhdl, amount);
    hdl_close(&writer->line, ")");
    close_if(&writer->line, is_open);
}

static void put_arithmetic(Vhdl *vhdl, GemNet net, Slot slot)
{
    const GemNode *node = &vhdl->hdl.nodes[net];
    if (node->width == 1 && node->op >= GEM_ADD && node->op <= GEM_MUL)
        put_gate(vhdl, node, slot);
    else if (node->width == 1)
        put_node(vhdl, node->a, slot);
    else if (node->op == GEM_MUL)
        put_product(vhdl, node, slot);
    else if (is_sum(node->op))
        put_sum(vhdl, node, slot);
    else
        put_shift(vhdl, net, slot);
}

/* Concatenations */

typedef struct Runs {
    Vhdl *vhdl;
    VhdlType type;
    HdlRun *items;
    HdlMeaning meaning; /* of the bit above the next run */
} Runs;

static void put_run(void *data, uint32_t index)
{
    Runs *runs = data;
    HdlWriter *writer = &runs->vhdl->hdl;
    HdlRun run = runs->items[index];
    runs->meaning.from -= hdl_run_width(writer, run);
    if (run.count == 1 && vhdl_put_named(writer, run.net, runs->meaning, runs->type, VHDL_TYPED))
        return;
    if (run.count > 1) {
        hdl_open(&writer->line, "(");
        hdl_put_number(&writer->line, run.count - 1);
        hdl_put(&writer->line, " downto 0 => ");
    }
    if (run.bit != GEM_NONE)
        vhdl_put_range(writer, hdl_range(writer, run.net, run.bit, 1));
    else if (hdl_is_folded(writer, run.net, GEM_CONST))
        vhdl_put_constant(&writer->line, hdl_words(writer, run.net), writer->nodes[run.net].width,
                          VHDL_VECTOR, VHDL_TYPED);
    else
        put_node(runs->vhdl, run.net, (Slot){runs->type, VHDL_TYPED, OPERAND});
    close_if(&writer->line, run.count > 1);
}

static bool is_zero_extension(const HdlWriter *writer, const HdlRun *runs)
{
    return !hdl_is_signal(writer, runs[0].net) && hdl_is_filled(writer, runs[0].net, false);
}

static bool is_sign_extension(const HdlWriter *writer, const HdlRun *runs)
{
    const GemNode *sign = &writer->nodes[runs[0].net], *low = &writer->nodes[runs[1].net];
    if (!hdl_is_folded(writer, runs[0].net, GEM_SLICE) || sign->width > 1)
        return false;
    if (low->op == GEM_SLICE && low->a == sign->a)
        return low->b + low->width - 1 == sign->b;
    return runs[1].net == sign->a && low->width - 1u == sign->b;
}

/* Says whether the two runs were an extension. */
static bool put_extension(Vhdl *vhdl, const GemNode *node, const HdlRun *runs, Slot slot)
{
    HdlWriter *writer = &vhdl->hdl;
    bool is_signed = is_sign_extension(writer, runs);
    if (writer->nodes[runs[1].net].width == 1 || runs[1].bit != GEM_NONE ||
        !(is_signed || (slot.type == VHDL_UNSIGNED && is_zero_extension(writer, runs))))
        return false;
    bool is_open = is_signed && convert(&writer->line, node->width, !slot.type, slot.type);
    hdl_open(&writer->line, "resize(");
    put_number(vhdl, runs[1].net, is_signed, ALONE);
    put_last_argument(&writer->line, node->width);
    close_if(&writer->line, is_open);
    return true;
}

static void put_constant_shift(Vhdl *vhdl, const GemNode *node, HdlShift shift, Slot slot)
{
    HdlLine *line = &vhdl->hdl.line;
    bool is_open = convert(line, node->width, VHDL_UNSIGNED, slot.type);
    hdl_open(line, shift.is_left ? "shift_left(" : "shift_right(");
    put_number(vhdl, shift.net, false, ALONE);
    put_last_argument(line, shift.amount);
    close_if(line, is_open);
}

static void put_concat(Vhdl *vhdl, GemNet net, Slot slot)
{
    const GemNode *node = &vhdl->hdl.nodes[net];
    HdlLine *line = &vhdl->hdl.line;
    HdlShift shift;
    if (hdl_is_shift(&vhdl->hdl, node, &shift)) {
        put_constant_shift(vhdl, node, shift, slot);
        return;
    }
    if (node->b == 1 && hdl_run_of(&vhdl->hdl, vhdl->hdl.module->lists.items[node->a]).count == 1) {
        put_node(vhdl, hdl_run_of(&vhdl->hdl, vhdl->hdl.module->lists.items[node->a]).net, slot);
        return;
    }
    uint32_t count;
    Runs runs = {vhdl, slot.type, hdl_runs(&vhdl->hdl, node, &count),
                 hdl_meaning_from(hdl_meaning(&vhdl->hdl, net), node->width)};
    if (count != 2 || !put_extension(vhdl, node, runs.items, slot)) {
        bool is_open = slot.context == VHDL_OPEN || (slot.binding != ALONE && count > 1);
        if (is_open)
            hdl_open(line, slot.context == VHDL_OPEN ? vhdl_qualifier(slot.type) : "(");
        hdl_put_list(line, &(HdlList){"(", " & ", ")", put_run, &runs}, count);
        close_if(line, is_open);
    }
    gem_free(vhdl->hdl.context, runs.items);
}

/* Indexing */

static void put_part_select(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlLine *line = &writer->line;
    GemNet whole = hdl_selected_whole(writer, node);
    bool is_open = convert(line, node->width, vhdl_type_of(writer, whole), slot.type);
    hdl_put_signal(writer, whole);
    hdl_open(line, "(");
    put_integer(vhdl, hdl_index_of(writer, node));
    if (node->width > 1) {
        gem_put_format(&line->text, " * %u + %u", node->width, node->width - 1);
        hdl_break(line, " downto ");
        put_integer(vhdl, hdl_index_of(writer, node));
        gem_put_format(&line->text, " * %u", node->width);
    }
    hdl_close(line, ")");
    close_if(line, is_open);
}

static void put_read(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    bool is_open = convert(&vhdl->hdl.line, node->width, VHDL_VECTOR, slot.type);
    vhdl_put_read(vhdl, node);
    close_if(&vhdl->hdl.line, is_open);
}

static void put_element(Vhdl *vhdl, const GemNode *node, Slot slot)
{
    HdlWriter *writer = &vhdl->hdl;
    const HdlTable *table = hdl_table_of(writer, node);
    bool is_open =
        convert(&writer->line, node->width, vhdl_type_of(writer, table->first), slot.type);
    hdl_put_text(&writer->line, table->name);
    hdl_open(&writer->line, "(");
    put_integer(vhdl, hdl_index_of(writer, node));
    hdl_close(&writer->line, ")");
    close_if(&writer->line, is_open);
}

/* A pin that is only pulled up or down is 'H' or 'L'. */
static void put_level(Vhdl *vhdl, const GemNode *node)
{
    hdl_put(&vhdl->hdl.line, vhdl_library_name(vhdl, VHDL_TO_X01));
    hdl_put(&vhdl->hdl.line, "(");
    vhdl_put_range(&vhdl->hdl, hdl_origin(&vhdl->hdl, node->a));
    hdl_put(&vhdl->hdl.line, ")");
}

/* The plan keeps choices and comparisons out of here. */
static void put_operation(Vhdl *vhdl, GemNet net, Slot slot)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *node = &writer->nodes[net];
    switch (node->op) {
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR: put_gate(vhdl, node, slot); break;
    case GEM_NOT: put_not(vhdl, node, slot); break;
    case GEM_PARITY: put_parity(vhdl, node, slot); break;
    case GEM_CONCAT: put_concat(vhdl, net, slot); break;
    case GEM_READ: put_read(vhdl, node, slot); break;
    case GEM_DIV:
    case GEM_MOD: put_division(vhdl, node, slot); break;
    case GEM_DRIVE: put_level(vhdl, node); break;
    case GEM_RESULT: put_node(vhdl, hdl_result(writer, node->a, node->b), slot); break;
    case GEM_CONST:
        vhdl_put_constant(&writer->line, hdl_words(writer, net), node->width, slot.type,
                          slot.context);
        break;
    case GEM_SLICE:
        vhdl_put_converted_range(writer, (HdlRange){node->a, node->b, node->width}, slot.type);
        break;
    case GEM_SELECT:
        (hdl_table_of(writer, node) ? put_element : put_part_select)(vhdl, node, slot);
        break;
    default: put_arithmetic(vhdl, net, slot); break;
    }
}

void vhdl_put_value(Vhdl *vhdl, GemNet net, VhdlType type, VhdlContext context)
{
    put_node(vhdl, net, (Slot){type, context, ALONE});
}

void vhdl_put_operand(Vhdl *vhdl, GemNet net, VhdlType type, VhdlContext context)
{
    put_node(vhdl, net, (Slot){type, context, OPERAND});
}

void vhdl_put_definition(Vhdl *vhdl, GemNet net, VhdlType type)
{
    put_operation(vhdl, net, (Slot){type, VHDL_BOUNDED, ALONE});
}
