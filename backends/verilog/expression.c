/* Verilog expressions. Every operand has the width of its operator and every constant is sized,
 * so the language's rules for widening never change a value. Nothing is signed, except inside a
 * signed comparison, product or shift. Different operators are always kept apart by parentheses. */
#include "backends/verilog/verilog.h"

/* Wider constants are concatenations: Icarus and Verilator limit the size of a literal. */
enum { WIDEST_LITERAL = 256, WIDEST_ZERO = 32768, WIDEST_SPELT_ZERO = 128, WIDEST_BINARY = 4 };

static void put_node(HdlWriter *writer, GemNet net, HdlSense sense);
static void put_infix(HdlWriter *writer, const GemNode *node);

/* Constants */

void verilog_put_number(HdlLine *line, uint32_t number, uint32_t width)
{
    hdl_put_number(line, width);
    hdl_put(line, width == 1 ? "'b" : "'d");
    hdl_put_number(line, number);
}

typedef struct Literal {
    HdlLine *line;
    const uint64_t *words;
    uint32_t width, piece_width;
} Literal;

static void put_piece(void *data, uint32_t index)
{
    const Literal *literal = data;
    uint32_t from = ((literal->width - 1) / literal->piece_width - index) * literal->piece_width;
    uint32_t width = index ? literal->piece_width : literal->width - from;
    if (width > WIDEST_SPELT_ZERO && hdl_is_uniform(literal->words + from / 64, width, false)) {
        verilog_put_number(literal->line, 0, width);
        return;
    }
    hdl_put_number(literal->line, width);
    hdl_put(literal->line, width <= WIDEST_BINARY ? "'b" : "'h");
    (width <= WIDEST_BINARY ? hdl_put_binary : hdl_put_hex)(literal->line, literal->words, from,
                                                            width);
}

void verilog_put_constant(HdlLine *line, const uint64_t *words, uint32_t width, HdlSense sense)
{
    bool is_zero = hdl_is_uniform(words, width, false);
    Literal literal = {line, words, width, is_zero ? WIDEST_ZERO : WIDEST_LITERAL};
    if (width > literal.piece_width) {
        hdl_open(line, "{");
        hdl_put_list(line, &(HdlList){"{", ", ", "}", put_piece, &literal},
                     (width - 1) / literal.piece_width + 1);
        hdl_close(line, "}");
    } else if (hdl_is_decimal(words, width, sense)) {
        verilog_put_number(line, words[0], width);
    } else {
        put_piece(&literal, 0);
    }
}

void verilog_put_zeros(HdlWriter *writer, uint32_t width)
{
    uint64_t *zeros = gem_alloc(writer->context, gem_word_count(width), sizeof *zeros);
    verilog_put_constant(&writer->line, zeros, width, HDL_QUANTITY);
    gem_free(writer->context, zeros);
}

/* Names and their bits */

static HDL_INLINE void put_range(HdlWriter *writer, HdlRange range)
{
    HdlLine *line = &writer->line;
    hdl_put_signal(writer, range.signal);
    if (range.width == writer->nodes[range.signal].width)
        return;
    hdl_put(line, "[");
    if (range.width > 1) {
        hdl_put_number(line, range.from + range.width - 1);
        hdl_put(line, ":");
    }
    hdl_put_number(line, range.from);
    hdl_put(line, "]");
}

void verilog_put_range(HdlWriter *writer, HdlRange range)
{
    put_range(writer, range);
}

/* Verilator wants an index of exactly the width that the array needs. */
void verilog_put_index(HdlWriter *writer, HdlIndex index)
{
    HdlLine *line = &writer->line;
    uint32_t missing = index.is_guarded ? 0 : hdl_bits_for(index.count) - index.bits;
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
           node->op == GEM_SELECT || node->op == GEM_SRA;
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
    if (node->op == GEM_MUL &&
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

void verilog_put_condition(HdlWriter *writer, GemNet net)
{
    if (!hdl_is_signal(writer, net) && is_plain_inverse(writer, net))
        put_unary(writer, "!", writer->nodes[net].a);
    else
        put_node(writer, net, HDL_QUANTITY);
}

static void put_mux(HdlWriter *writer, const GemNode *node, HdlSense sense)
{
    HdlLine *line = &writer->line;
    for (uint32_t arms = 1;; node = &writer->nodes[node->c], arms++) {
        put_operand(writer, node->a, HDL_QUANTITY);
        hdl_break(line, " ? ");
        (hdl_is_folded(writer, node->b, GEM_MUX) ? put_enclosed : put_node)(writer, node->b, sense);
        hdl_put(line, " :");
        hdl_break_arm(line);
        line->must_break |= arms == 3 && !line->nesting;
        if (!hdl_is_folded(writer, node->c, GEM_MUX))
            break;
    }
    put_node(writer, node->c, sense);
}

/* Concatenations */

typedef struct Runs {
    HdlWriter *writer;
    HdlRun *items;
} Runs;

static void open_copies(HdlLine *line, uint32_t count)
{
    hdl_put(line, "{");
    hdl_put_number(line, count);
    hdl_open(line, "{");
}

static void put_run(void *data, uint32_t index)
{
    const Runs *runs = data;
    HdlRun run = runs->items[index];
    if (run.count > 1)
        open_copies(&runs->writer->line, run.count);
    runs->writer->line.nesting++;
    put_node(runs->writer, run.net, HDL_PATTERN);
    runs->writer->line.nesting--;
    if (run.count > 1)
        hdl_close(&runs->writer->line, "}}");
}

static void put_concat(HdlWriter *writer, const GemNode *node)
{
    HdlLine *line = &writer->line;
    HdlShift shift;
    if (hdl_is_shift(writer, node, &shift)) {
        put_operand(writer, shift.net, HDL_PATTERN);
        hdl_put(line, shift.is_left ? " << " : " >> ");
        hdl_put_number(line, shift.amount);
        return;
    }
    uint32_t count;
    Runs runs = {writer, hdl_runs(writer, node, &count)};
    bool is_replication = count == 1 && node->b > 1;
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
    if (node->op == GEM_READ) {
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
    case GEM_MUX: put_mux(writer, node, sense); break;
    case GEM_SLICE: verilog_put_range(writer, (HdlRange){node->a, node->b, node->width}); break;
    case GEM_CONCAT: put_concat(writer, node); break;
    case GEM_RESULT: hdl_put_signal(writer, hdl_result(writer, node->a, node->b)); break;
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

void verilog_put_definition(HdlWriter *writer, GemNet net)
{
    put_any(writer, net, HDL_QUANTITY, true);
}
