/* Terms as C. A scalar is a uint32_t or a uint64_t, so that nothing is promoted to a signed int. */
#include "sim/generator/printer.h"

static void put(const SimPrinter *printer, const char *text)
{
    gem_put(printer->output, text);
}

static const SimTerm *term_of(const SimPrinter *printer, SimValue value)
{
    return sim_term(printer->terms, value);
}

void gem_sim_put_type(const SimPrinter *printer, const SimTerm *term)
{
    if (term->is_vector)
        gem_put_format(printer->output, "V%u", term->width);
    else
        put(printer, term->width > 32 ? "uint64_t" : "uint32_t");
}

void gem_sim_put_value(const SimPrinter *printer, SimValue value)
{
    const SimTerm *term = term_of(printer, value);
    if (term->op != TERM_CONST)
        put(printer, printer->schedule->is_shared[value] ? "s->v" : "v");
    gem_put_number(printer->output, term->op == TERM_CONST ? term->number : value);
    if (term->op == TERM_CONST)
        put(printer, term->width > 32 ? "ull" : "u");
}

void gem_sim_put_cell(const SimPrinter *printer, uint32_t bank, uint64_t index)
{
    gem_put_format(printer->output, printer->is_local[bank][index] ? "r%u_%llu" : "s->r%u[%llu]",
                   sim_bank_bits(bank), (Number)index);
}

void gem_sim_open_memory(const SimPrinter *printer, uint32_t bank, uint64_t first)
{
    gem_put_format(printer->output, "s->m%u[(size_t)%llu + ", sim_bank_bits(bank), (Number)first);
}

static void put_items(const SimPrinter *printer, SimValue list)
{
    for (uint32_t i = 0; i < term_of(printer, list)->c; i++) {
        put(printer, !i ? "" : i % 16 ? ", " : ",\n        ");
        gem_sim_put_value(printer, sim_items(printer->terms, list)[i]);
    }
}

/* The letters a, b and c after a `%` stand for the term's operands. */
static void put_pattern(const SimPrinter *printer, const SimTerm *term, const char *pattern)
{
    for (; *pattern; pattern++) {
        if (*pattern != '%' || pattern[1] < 'a' || pattern[1] > 'c') {
            gem_put_char(printer->output, *pattern);
            continue;
        }
        SimValue operand = sim_operand(term, (uint32_t)(*++pattern - 'a'));
        if (term_of(printer, operand)->op == TERM_LIST)
            put_items(printer, operand);
        else
            gem_sim_put_value(printer, operand);
    }
}

static const char *pattern_of(SimTermOp op)
{
    static const char *const patterns[] = {"%a & %b",  "%a | %b", "%a ^ %b",  "%a + %b",
                                           "%a - %b",  "%a * %b", "%a << %b", "%a >> %b",
                                           "%a == %b", "%a < %b", "%a / %b",  "%a % %b"};
    return patterns[op - TERM_AND];
}

static void put_arithmetic(const SimPrinter *printer, const SimTerm *term)
{
    bool is_long = term->width > 32 || term_of(printer, term->a)->width > 32;
    bool masks = gem_sim_overflows(printer->terms, term) && term->width != 64 &&
                 (term->width != 32 || is_long);
    put(printer, masks ? "(" : "");
    put(printer, is_long && term_of(printer, term->a)->width <= 32 ? "(uint64_t)" : "");
    put_pattern(printer, term, term->op == TERM_SHR && !term->b ? "%a" : pattern_of(term->op));
    if (masks)
        gem_put_format(printer->output, ") & %#llx%s", (Number)sim_ones(term->width),
                       term->width > 32 ? "ull" : "u");
}

/* Tables */

static uint64_t item_of(const SimPrinter *printer, SimValue list, uint32_t index)
{
    return term_of(printer, sim_items(printer->terms, list)[index])->number;
}

static bool counts_up(const SimPrinter *printer, const SimTerm *term)
{
    bool counts = term->op == TERM_PICK;
    for (uint32_t i = 0; counts && i < term_of(printer, term->b)->c; i++)
        counts = item_of(printer, term->b, i) == item_of(printer, term->b, 0) + i;
    return counts;
}

void gem_sim_put_table(const SimPrinter *printer, SimValue value)
{
    const SimTerm *term = term_of(printer, value);
    if ((term->op != TERM_TABLE && term->op != TERM_PICK) || counts_up(printer, term) ||
        printer->is_tabled[term->b])
        return;
    uint32_t width = 0;
    for (uint32_t i = 0; i < term_of(printer, term->b)->c; i++) {
        uint32_t bits = term_of(printer, sim_items(printer->terms, term->b)[i])->width;
        width = bits > width ? bits : width;
    }
    printer->is_tabled[term->b] = true;
    gem_put_format(printer->output, "static const uint%u_t %s_table%u[] = {",
                   sim_bank_bits(sim_bank_for(width)), printer->cycle->style.prefix, term->b);
    put_pattern(printer, term, "%b};\n");
}

static void put_look_up(const SimPrinter *printer, SimValue value)
{
    const SimTerm *term = term_of(printer, value);
    if (term->op == TERM_PICK)
        gem_put_format(printer->output, "s->r%u[", sim_bank_bits(term->bank));
    if (counts_up(printer, term)) {
        gem_put_format(printer->output, "(size_t)%llu + ", (Number)item_of(printer, term->b, 0));
        put_pattern(printer, term, "%a]");
        return;
    }
    gem_put_format(printer->output, "%s_table%u", printer->cycle->style.prefix, term->b);
    put_pattern(printer, term, term->op == TERM_PICK ? "[%a]]" : "[%a]");
}

static void put_call(const SimPrinter *printer, const SimTerm *term)
{
    if (term->bank == CALL_COPY) {
        gem_put_format(printer->output, "memcpy(s->wide + %llu, ", (Number)term->number);
        put_pattern(printer, term, "((const uint64_t[]){%a}), ");
        gem_put_format(printer->output, "%u * sizeof(uint64_t))", term_of(printer, term->a)->c);
        return;
    }
    static const char *const names[] = {"multiply", "divide", "divide", "shift_left",
                                        "shift_right"};
    gem_put_format(printer->output, "%s_%s(s->wide + %llu, %u, ", printer->cycle->style.prefix,
                   names[term->bank], (Number)term->number, term_of(printer, term->a)->c);
    put_pattern(printer, term,
                term->bank >= CALL_SHL ? "(const uint64_t[]){%a}, %b)"
                                       : "(const uint64_t[]){%a}, (const uint64_t[]){%b})");
}

static void put_scalar(const SimPrinter *printer, SimValue value)
{
    const SimTerm *term = term_of(printer, value);
    GemBuffer *output = printer->output;
    switch (term->op) {
    case TERM_PANEL: gem_put_format(output, "panel[%llu]", (Number)term->number); break;
    case TERM_CELL: gem_sim_put_cell(printer, term->bank, term->number); break;
    case TERM_READ:
        gem_sim_open_memory(printer, term->bank, term->number);
        put_pattern(printer, term, "%a]");
        break;
    case TERM_PART:
        gem_put_format(output, "s->wide[%llu]",
                       (Number)term_of(printer, term->a)->number + term->number);
        break;
    case TERM_ITEM:
        gem_put_format(output, "s->wide[(size_t)%llu + ",
                       (Number)term_of(printer, term->b)->number);
        put_pattern(printer, term, "%a]");
        break;
    case TERM_TABLE:
    case TERM_PICK: put_look_up(printer, value); break;
    case TERM_CALL: put_call(printer, term); break;
    case TERM_MUX: put_pattern(printer, term, "%a ? %b : %c"); break;
    default: put_arithmetic(printer, term); break;
    }
}

/* Vectors */

static void put_gather(const SimPrinter *printer, const SimTerm *term)
{
    gem_put_format(printer->output, "(V%u){", term->width);
    for (uint32_t lane = 0; lane < term_of(printer, term->b)->c; lane++) {
        Number first = item_of(printer, term->b, lane);
        if (first == GEM_NONE) {
            put(printer, "0, ");
            continue;
        }
        gem_sim_open_memory(printer, term->bank, first);
        gem_sim_put_value(printer, term->a);
        gem_put_format(printer->output, "[%u]], ", lane);
    }
    put(printer, "}");
}

static void put_vector(const SimPrinter *printer, const SimTerm *term)
{
    GemBuffer *output = printer->output;
    unsigned width = term->width, bank_bits = sim_bank_bits(term->bank);
    switch (term->op) {
    case TERM_CELL:
        gem_put_format(output, "LOAD(%u, %u, %llu)", width, bank_bits, (Number)term->number);
        break;
    case TERM_SPLAT:
        gem_put_format(output, "(V%u){0} + (uint%u_t)", width, width);
        put_pattern(printer, term, "%a");
        break;
    case TERM_BUILD:
        gem_put_format(output, "(V%u)", width);
        put_pattern(printer, term, "{%a}");
        break;
    case TERM_GATHER: put_gather(printer, term); break;
    case TERM_MUX: put_pattern(printer, term, "(%a & %b) | (~%a & %c)"); break;
    case TERM_SHUFFLE:
        gem_put_format(output, "SHUFFLE(V%u, ", width);
        put_pattern(printer, term, "%a, %b, %c)");
        break;
    default:
        gem_put_format(output, "(V%u)(", width);
        put_pattern(printer, term, pattern_of(term->op));
        put(printer, ")");
        break;
    }
}

void gem_sim_put_expression(const SimPrinter *printer, SimValue value)
{
    if (term_of(printer, value)->is_vector)
        put_vector(printer, term_of(printer, value));
    else
        put_scalar(printer, value);
}
