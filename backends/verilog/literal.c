/* Verilog constants, patterns and strings. */
#include "backends/common/numbers.h"
#include "backends/verilog/verilog.h"

/* Wider constants are concatenations: Icarus and Verilator limit the size of a literal. */
enum { WIDEST_LITERAL = 256, WIDEST_ZERO = 32768, WIDEST_SPELT_ZERO = 128, WIDEST_BINARY = 4 };
enum { LONGEST_STRING = 1024 };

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
    const uint64_t *words = literal->words + from / 64;
    if (width > WIDEST_SPELT_ZERO && hdl_is_uniform(words, width, false)) {
        verilog_put_number(literal->line, 0, width);
        return;
    }
    hdl_put_number(literal->line, width);
    hdl_put(literal->line, width <= WIDEST_BINARY ? "'b" : "'h");
    (width <= WIDEST_BINARY ? put_binary : put_hex)(&literal->line->text, words, width);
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

void verilog_put_wildcards(HdlLine *line, uint64_t value, uint64_t care, uint32_t width)
{
    hdl_put_number(line, width);
    hdl_put(line, "'b");
    hdl_put_pattern(line, value, care, width, "?");
}

static void put_word(HdlLine *line, HdlWord word, const uint64_t *value, const uint64_t *care)
{
    uint64_t bits[HDL_WIDEST_NAMED / 64], mask = care ? *care >> word.from : 0;
    hdl_extract(value, word.from, word.width, bits);
    if (word.name.bytes)
        hdl_put_text(line, word.name);
    else if (care && (~mask & hdl_low_bits(word.width)))
        verilog_put_wildcards(line, *bits, mask, word.width);
    else
        verilog_put_constant(line, bits, word.width, HDL_QUANTITY);
}

bool verilog_put_names(HdlWriter *writer, HdlMeaning meaning, const uint64_t *value,
                       const uint64_t *care, uint32_t width, bool is_bare)
{
    HdlPhrase phrase;
    if (!meaning.layout || !hdl_find_phrase(writer, meaning, value, care, width, &phrase))
        return false;
    bool has_braces = phrase.count > 1 && !is_bare;
    hdl_open(&writer->line, has_braces ? "{" : "");
    for (uint32_t i = 0; i < phrase.count; i++) {
        if (i)
            hdl_put_comma(&writer->line);
        put_word(&writer->line, phrase.words[i], value, care);
    }
    hdl_close(&writer->line, has_braces ? "}" : "");
    return true;
}

/* Strings */

typedef struct Pieces {
    HdlLine *line;
    GemText text;
    size_t at;
} Pieces;

/* A zero byte is a piece by itself, and is written as a number: Yosys cannot read it in a string.
 */
static size_t end_of_piece(GemText text, size_t from)
{
    size_t to = from;
    while (to < text.length && to - from < LONGEST_STRING && text.bytes[to])
        to++;
    return to == from && to < text.length ? to + 1 : to;
}

/* Tools that look for comments, attributes and macros do not all know a string when they see one.
 */
static bool needs_octal(GemText text, size_t at)
{
    unsigned char byte = (unsigned char)text.bytes[at], before = at ? text.bytes[at - 1] : 0;
    return byte < ' ' || byte > '~' || byte == '`' ||
           (before == '/' && (byte == '/' || byte == '*')) || (before == '*' && byte == ')') ||
           (before == '(' && byte == '*');
}

static void put_string_piece(void *data, uint32_t index)
{
    Pieces *pieces = data;
    GemText text = pieces->text;
    size_t at = pieces->at;
    (void)index;
    pieces->at = end_of_piece(text, at);
    if (at < text.length && !text.bytes[at]) {
        hdl_put(pieces->line, "8'h00");
        return;
    }
    hdl_put(pieces->line, "\"");
    for (; at < pieces->at; at++) {
        unsigned char byte = (unsigned char)text.bytes[at];
        gem_put_format(&pieces->line->text,
                       needs_octal(text, at)         ? "\\%03o"
                       : byte == '"' || byte == '\\' ? "\\%c"
                                                     : "%c",
                       byte);
    }
    hdl_put(pieces->line, "\"");
}

void verilog_put_string(HdlLine *line, GemText text)
{
    uint32_t count = 1;
    for (size_t at = end_of_piece(text, 0); at < text.length; count++)
        at = end_of_piece(text, at);
    hdl_put(line, count > 1 ? "{" : "");
    hdl_put_list(line, &(HdlList){"{", ", ", "}", put_string_piece, &(Pieces){line, text, 0}},
                 count);
    hdl_put(line, count > 1 ? "}" : "");
}

void verilog_put_setting(HdlWriter *writer, GemParameterKind kind, GemText text)
{
    if (kind == GEM_PARAMETER_TEXT) {
        verilog_put_string(&writer->line, text);
    } else if (kind == GEM_PARAMETER_INT || kind == GEM_PARAMETER_REAL) {
        hdl_put_text(&writer->line, text);
    } else {
        WideNumber bits = wide_number(writer->context, kind, text);
        hdl_open(&writer->line, bits.is_negative ? "$signed(" : "");
        verilog_put_constant(&writer->line, bits.words, bits.width, HDL_ENTRY);
        hdl_close(&writer->line, bits.is_negative ? ")" : "");
        gem_free(writer->context, bits.words);
    }
}

/* An escaped identifier says any name that has no space in it. */
const char *verilog_escape(GemContext *context, const char *name)
{
    for (const char *at = name; *at; at++)
        if (*at <= ' ' || *at > '~' || strchr("`\"/", *at))
            return NULL;
    return *name ? gem_format(context, "\\%s ", name) : NULL;
}
