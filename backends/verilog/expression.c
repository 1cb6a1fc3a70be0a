/* Verilog expressions. Every operand has the width of its operator and every constant is sized,
 * so the language's rules for widening never change a value. Nothing is signed, except inside a
 * signed comparison, product or shift. Different operators are always kept apart by parentheses. */
#include "backends/hdl/routes.h"
#include "backends/verilog/verilog.h"

/* Verilator refuses a wider signed product. */
enum { WIDEST_SIGNED_PRODUCT = 512 };

static void put_node(HdlWriter *writer, GemNet net, HdlSense sense);
static void put_infix(HdlWriter *writer, const GemNode *node);

static HDL_INLINE bool put_named(HdlWriter *writer, GemNet net, HdlMeaning meaning, bool is_bare)
{
    return meaning.layout && hdl_is_folded(writer, net, GEM_CONST) &&
           verilog_put_names(writer, meaning, hdl_words(writer, net), NULL,
                             writer->nodes[net].width, is_bare);
}

/* Names and their bits */

static HDL_INLINE void put_range(HdlWriter *writer, HdlRange range)
{
    hdl_put_signal(writer, range.signal);
    if (range.width != writer->nodes[range.signal].width)
        hdl_put_bounds(&writer->line, range.from, range.width, "[", ":", "]");
}

void verilog_put_range(HdlWriter *writer, HdlRange range)
{
    put_range(writer, range);
}

/* Verilator wants an index of exactly the width that the array needs. */
void verilog_put_index(HdlWriter *writer, HdlIndex index)
{
    HdlLine *line = &writer->line;
    uint32_t missing = index.is_guarded ? 0 : bits_to_tell(index.count) - index.bits;
    hdl_put(line, missing ? "[{" : "[");
    if (missing) {
        verilog_put_number(line, 0, missing);
        hdl_put(line, ", ");
    }
    verilog_put_range(writer, hdl_range(writer, index.net, 0, index.bits));
    hdl_put(line, missing ? "}]" : "]");
}

void verilog_put_guard(HdlWriter *writer, HdlIndex index)
{
    put_node(writer, index.net, HDL_QUANTITY);
    hdl_put(&writer->line, " < ");
    verilog_put_number(&writer->line, index.count, writer->nodes[index.net].width);
}

/* Operands */

/* Whether the net needs no parentheses, wherever it stands. */
static bool is_primary(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    HdlShift shift;
    if (node->op == GEM_CONCAT && !hdl_is_signal(writer, net))
        return !hdl_is_shift(writer, node, &shift);
    return hdl_is_signal(writer, net) || node->op == GEM_CONST || node->op == GEM_SLICE ||
           node->op == GEM_SELECT || node->op == GEM_SRA || node->op == GEM_DRIVE;
}

static bool is_plain_inverse(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    HdlComparison comparison;
    return node->op == GEM_NOT && !hdl_is_comparison(writer, node, &comparison);
}

static HDL_INLINE bool is_infix(const GemNode *node)
{
    return node->op >= GEM_AND && node->op <= GEM_MUL;
}

static void put_enclosed(HdlWriter *writer, GemNet net, HdlSense sense)
{
    hdl_open(&writer->line, "(");
    put_node(writer, net, sense);
    hdl_close(&writer->line, ")");
}

static void put_primary(HdlWriter *writer, GemNet net, HdlSense sense)
{
    (is_primary(writer, net) ? put_node : put_enclosed)(writer, net, sense);
}

static HDL_INLINE void put_operand(HdlWriter *writer, GemNet net, HdlSense sense)
{
    const GemNode *node = &writer->nodes[net];
    if (hdl_is_signal(writer, net)) {
        hdl_put_signal(writer, net);
    } else if (is_infix(node)) {
        hdl_open(&writer->line, "(");
        put_infix(writer, node);
        hdl_close(&writer->line, ")");
    } else if (node->op == GEM_SLICE) {
        put_range(writer, (HdlRange){node->a, node->b, node->width});
    } else {
        (is_primary(writer, net) || is_plain_inverse(writer, net) ? put_node : put_enclosed)(
            writer, net, sense);
    }
}

void verilog_put_operand(HdlWriter *writer, GemNet net)
{
    put_operand(writer, net, HDL_QUANTITY);
}

static void put_call(HdlWriter *writer, const char *opening, GemNet net)
{
    hdl_open(&writer->line, opening);
    put_node(writer, net, HDL_QUANTITY);
    hdl_close(&writer->line, ")");
}

/* Operators */

static bool is_sum(GemOp op)
{
    return op == GEM_ADD || op == GEM_SUB;
}

static bool is_sign_extended(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    if (node->op != GEM_CONCAT || node->b < 2)
        return false;
    const GemNet *top = writer->module->lists.items + node->a + node->b - 1;
    return top[0] == top[-1] && writer->nodes[*top].width == 1;
}

/* Its bits are the same either way, but synthesis trims a sign extension only from a signed
 * product. The braces keep it signed beside an unsigned operand. */
static void put_signed_product(HdlWriter *writer, const GemNode *node)
{
    hdl_open(&writer->line, "{");
    put_call(writer, "$signed(", node->a);
    hdl_break(&writer->line, " * ");
    put_call(writer, "$signed(", node->b);
    hdl_close(&writer->line, "}");
}

static void put_infix(HdlWriter *writer, const GemNode *node)
{
    if (node->op == GEM_MUL && node->width <= WIDEST_SIGNED_PRODUCT &&
        (is_sign_extended(writer, node->a) || is_sign_extended(writer, node->b))) {
        put_signed_product(writer, node);
        return;
    }
    static const char spellings[][4] = {" & ", " | ", " ^ ", " + ", " - ", " * "};
    HdlSense sense = node->op >= GEM_ADD ? HDL_QUANTITY : HDL_PATTERN;
    const GemNode *left = &writer->nodes[node->a];
    if (!hdl_is_signal(writer, node->a) &&
        (left->op == node->op || (is_sum(node->op) && is_sum(left->op))))
        put_infix(writer, left);
    else
        put_operand(writer, node->a, sense);
    hdl_break_at_rank(&writer->line, HDL_RANK_NESTED + writer->line.nesting);
    hdl_put_bytes(&writer->line, spellings[node->op - GEM_AND], 3);
    put_operand(writer, node->b, sense);
}

static void put_compared(HdlWriter *writer, GemNet net, bool is_signed)
{
    if (is_signed)
        put_call(writer, "$signed(", net);
    else
        put_operand(writer, net, HDL_QUANTITY);
}

static void put_comparison(HdlWriter *writer, HdlComparison comparison)
{
    static const char *const spellings[] = {" == ", " != ", " < ", " >= ", " > ", " <= "};
    put_compared(writer, comparison.left, comparison.is_signed);
    hdl_break(&writer->line, spellings[comparison.relation]);
    if (comparison.is_signed ||
        !put_named(writer, comparison.right, hdl_meaning(writer, comparison.left), false))
        put_compared(writer, comparison.right, comparison.is_signed);
}

static void put_unary(HdlWriter *writer, const char *spelling, GemNet operand)
{
    hdl_put(&writer->line, spelling);
    put_primary(writer, operand, HDL_PATTERN);
}

/* An arithmetic shift turns logical if anything unsigned stands beside it. */
static void put_shift(HdlWriter *writer, GemNet net, bool is_alone)
{
    const GemNode *node = &writer->nodes[net];
    HdlLine *line = &writer->line;
    bool is_fenced = node->op == GEM_SRA && !is_alone;
    if (is_fenced)
        hdl_open(line, "$unsigned(");
    put_compared(writer, node->a, node->op == GEM_SRA);
    hdl_break(line, node->op == GEM_SHL ? " << " : node->op == GEM_SHR ? " >> " : " >>> ");
    if (hdl_is_guarded(writer, net))
        verilog_put_range(writer, hdl_range(writer, node->b, 0, hdl_index_of(writer, node).bits));
    else
        put_primary(writer, node->b, HDL_QUANTITY);
    if (is_fenced)
        hdl_close(line, ")");
}

/* A bit that tells two constructors apart, or its inverse, is said as a comparison. */
static GemNet tested_tag(const HdlWriter *writer, GemNet net)
{
    GemNet bit = hdl_is_folded(writer, net, GEM_NOT) ? writer->nodes[net].a : net;
    return hdl_is_tag_bit(writer, bit) ? bit : GEM_NONE;
}

void verilog_put_condition(HdlWriter *writer, GemNet net)
{
    GemNet tag = tested_tag(writer, net);
    if (tag != GEM_NONE) {
        put_node(writer, tag, HDL_QUANTITY);
        hdl_put(&writer->line, " == ");
        (void)verilog_put_names(writer, hdl_meaning(writer, tag), &(uint64_t){tag == net}, NULL, 1,
                                false);
    } else if (!hdl_is_signal(writer, net) && is_plain_inverse(writer, net))
        put_unary(writer, "!", writer->nodes[net].a);
    else
        put_node(writer, net, HDL_QUANTITY);
}

static void put_select(HdlWriter *writer, GemNet net)
{
    if (!writer->meanings || tested_tag(writer, net) == GEM_NONE) {
        put_operand(writer, net, HDL_QUANTITY);
        return;
    }
    hdl_open(&writer->line, "(");
    verilog_put_condition(writer, net);
    hdl_close(&writer->line, ")");
}

static void put_mux(HdlWriter *writer, GemNet net, HdlSense sense)
{
    HdlLine *line = &writer->line;
    const GemNode *node = &writer->nodes[net];
    HdlMeaning meaning = hdl_meaning(writer, net);
    if (sense != HDL_ENTRY && node->width > 1 &&
        !(hdl_is_signal(writer, node->b) && hdl_is_signal(writer, node->c)))
        sense = hdl_column_sense(hdl_column_of(writer, net, NULL), sense);
    for (uint32_t arms = 1;; node = &writer->nodes[node->c], arms++) {
        put_select(writer, node->a);
        hdl_break(line, " ? ");
        if (!put_named(writer, node->b, meaning, false))
            (hdl_is_folded(writer, node->b, GEM_MUX) ? put_enclosed : put_node)(writer, node->b,
                                                                                sense);
        hdl_put(line, " :");
        hdl_break_arm(line);
        line->must_break |= arms == 3 && !line->nesting;
        if (!hdl_is_folded(writer, node->c, GEM_MUX))
            break;
    }
    if (!put_named(writer, node->c, meaning, false))
        put_node(writer, node->c, sense);
}

/* Concatenations */

typedef struct Runs {
    HdlWriter *writer;
    HdlRun *items;
    HdlMeaning meaning; /* of the bit above the next run */
} Runs;

static void open_copies(HdlLine *line, uint32_t count)
{
    hdl_put(line, "{");
    hdl_put_number(line, count);
    hdl_open(line, "{");
}

static void put_run(void *data, uint32_t index)
{
    Runs *runs = data;
    HdlWriter *writer = runs->writer;
    HdlRun run = runs->items[index];
    runs->meaning.from -= hdl_run_width(writer, run);
    if (run.count > 1)
        open_copies(&writer->line, run.count);
    writer->line.nesting++;
    if (run.bit != GEM_NONE)
        put_range(writer, hdl_range(writer, run.net, run.bit, 1));
    else if (run.count > 1 || !put_named(writer, run.net, runs->meaning, true))
        put_node(writer, run.net, HDL_PATTERN);
    writer->line.nesting--;
    if (run.count > 1)
        hdl_close(&writer->line, "}}");
}

static void put_concat(HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    HdlLine *line = &writer->line;
    HdlShift shift;
    if (hdl_is_shift(writer, node, &shift)) {
        put_operand(writer, shift.net, HDL_PATTERN);
        hdl_put(line, shift.is_left ? " << " : " >> ");
        hdl_put_number(line, shift.amount);
        return;
    }
    uint32_t count;
    Runs runs = {writer, hdl_runs(writer, node, &count),
                 hdl_meaning_from(hdl_meaning(writer, net), node->width)};
    bool is_replication = count == 1 && runs.items->count > 1;
    hdl_open(line, is_replication ? "" : "{");
    hdl_put_list(line, &(HdlList){"{", ", ", "}", put_run, &runs}, count);
    hdl_close(line, is_replication ? "" : "}");
    gem_free(writer->context, runs.items);
}

/* Indexing */

static void put_part_select(HdlWriter *writer, const GemNode *node)
{
    HdlIndex index = hdl_index_of(writer, node);
    hdl_put_signal(writer, hdl_selected_whole(writer, node));
    if (node->width == 1) {
        verilog_put_index(writer, index);
        return;
    }
    hdl_put(&writer->line, "[");
    verilog_put_range(writer, hdl_range(writer, index.net, 0, index.bits));
    gem_put_format(&writer->line.text, " * %u +: %u]", node->width, node->width);
}

static void put_out_of_range(HdlWriter *writer, const GemNode *node)
{
    HdlLine *line = &writer->line;
    if (node->op == GEM_SRA) {
        open_copies(line, node->width);
        verilog_put_range(writer, hdl_range(writer, node->a, node->width - 1, 1));
        hdl_close(line, "}}");
        return;
    }
    verilog_put_zeros(writer, node->width);
}

static void put_indexed(HdlWriter *writer, GemNet net, bool is_alone)
{
    const GemNode *node = &writer->nodes[net];
    bool is_guarded = hdl_is_guarded(writer, net);
    if (is_guarded) {
        hdl_put(&writer->line, "(");
        verilog_put_guard(writer, hdl_index_of(writer, node));
        hdl_put(&writer->line, ") ? ");
    }
    const HdlTable *table = hdl_table_of(writer, node);
    if (table || node->op == GEM_READ) {
        if (table)
            hdl_put_text(&writer->line, table->name);
        else
            hdl_put_label(writer, writer->memory_labels[node->b]);
        verilog_put_index(writer, hdl_index_of(writer, node));
    } else if (node->op == GEM_SELECT) {
        put_part_select(writer, node);
    } else {
        put_shift(writer, net, is_alone && !is_guarded);
    }
    if (is_guarded) {
        hdl_put(&writer->line, " :");
        hdl_break_arm(&writer->line);
        put_out_of_range(writer, node);
    }
}

/* Verilog divides by zero to x. */
static void put_division(HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    HdlLine *line = &writer->line;
    if (hdl_is_guarded(writer, net)) {
        hdl_put(line, "(");
        put_node(writer, node->b, HDL_QUANTITY);
        hdl_put(line, " == ");
        verilog_put_zeros(writer, node->width);
        hdl_put(line, node->op == GEM_MOD ? ") ? " : ") ? ~");
        if (node->op == GEM_MOD)
            put_node(writer, node->a, HDL_QUANTITY);
        else
            verilog_put_zeros(writer, node->width);
        hdl_put(line, " :");
        hdl_break_arm(line);
    }
    put_operand(writer, node->a, HDL_QUANTITY);
    hdl_break(line, node->op == GEM_MOD ? " % " : " / ");
    put_operand(writer, node->b, HDL_QUANTITY);
}

/* `is_alone` if nothing else is in the expression. */
static void put_operation(HdlWriter *writer, GemNet net, HdlSense sense, bool is_alone)
{
    const GemNode *node = &writer->nodes[net];
    HdlComparison comparison;
    if (hdl_is_comparison(writer, node, &comparison)) {
        put_comparison(writer, comparison);
        return;
    }
    switch (node->op) {
    case GEM_CONST:
        verilog_put_constant(&writer->line, hdl_words(writer, net), node->width, sense);
        break;
    case GEM_NOT: put_unary(writer, "~", node->a); break;
    case GEM_NEG: put_unary(writer, "-", node->a); break;
    case GEM_ALL: put_unary(writer, "&", node->a); break;
    case GEM_ANY: put_unary(writer, "|", node->a); break;
    case GEM_PARITY: put_unary(writer, "^", node->a); break;
    case GEM_MUX: put_mux(writer, net, sense); break;
    case GEM_SLICE: verilog_put_range(writer, (HdlRange){node->a, node->b, node->width}); break;
    case GEM_CONCAT: put_concat(writer, net); break;
    case GEM_RESULT: hdl_put_signal(writer, hdl_result(writer, node->a, node->b)); break;
    case GEM_DIV:
    case GEM_MOD: put_division(writer, net); break;
    case GEM_BUFFER: verilog_put_meant(writer, node->a, sense, hdl_meaning(writer, net)); break;
    case GEM_DRIVE: put_range(writer, hdl_origin(writer, node->a)); break;
    default: put_indexed(writer, net, is_alone); break;
    }
}

static HDL_INLINE void put_any(HdlWriter *writer, GemNet net, HdlSense sense, bool is_alone)
{
    const GemNode *node = &writer->nodes[net];
    if (is_infix(node))
        put_infix(writer, node);
    else
        put_operation(writer, net, sense, is_alone);
}

static void put_node(HdlWriter *writer, GemNet net, HdlSense sense)
{
    if (hdl_is_signal(writer, net))
        hdl_put_signal(writer, net);
    else
        put_any(writer, net, sense, false);
}

void verilog_put_value(HdlWriter *writer, GemNet net, HdlSense sense)
{
    if (hdl_is_signal(writer, net))
        hdl_put_signal(writer, net);
    else
        put_any(writer, net, sense, true);
}

void verilog_put_meant(HdlWriter *writer, GemNet net, HdlSense sense, HdlMeaning meaning)
{
    if (!put_named(writer, net, meaning, false))
        verilog_put_value(writer, net, sense);
}

void verilog_put_definition(HdlWriter *writer, GemNet net)
{
    put_any(writer, net, HDL_QUANTITY, true);
}
