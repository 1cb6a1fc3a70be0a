/* VHDL constants and strings. A constant passes through an integer only when it is small. */
#include "backends/vhdl/vhdl.h"

enum { WIDEST_LITERAL = 256, WIDEST_BINARY = 31, WIDEST_SPELT_OUT = 32, LONGEST_QUOTATION = 64 };

typedef struct Literal {
    HdlLine *line;
    const uint64_t *words;
    uint32_t width;
    uint32_t odd_bits; /* at the top, which fill no hexadecimal digit */
} Literal;

const char *vhdl_qualifier(VhdlType type)
{
    return type == VHDL_UNSIGNED ? "unsigned'(" : "std_logic_vector'(";
}

static void put_quoted(const Literal *literal, const uint64_t *bits, uint32_t width)
{
    bool is_hex = width % 4 == 0 && width > 4;
    hdl_put(literal->line, is_hex ? "x\"" : "\"");
    (is_hex ? put_hex : put_binary)(&literal->line->text, bits, width);
    hdl_put(literal->line, "\"");
}

static void put_piece(void *data, uint32_t index)
{
    const Literal *literal = data;
    uint32_t even = literal->width - literal->odd_bits;
    if (literal->odd_bits && !index--) {
        put_quoted(literal, &(uint64_t){literal->words[even / 64] >> even % 64}, literal->odd_bits);
        return;
    }
    uint32_t from = ((even - 1) / WIDEST_LITERAL - index) * WIDEST_LITERAL;
    put_quoted(literal, literal->words + from / 64, index ? WIDEST_LITERAL : even - from);
}

bool vhdl_is_one_literal(uint32_t width)
{
    return width <= WIDEST_BINARY || (width % 4 == 0 && width <= WIDEST_LITERAL);
}

static void put_bits(HdlLine *line, const uint64_t *words, uint32_t width, bool is_enclosed)
{
    Literal literal = {line, words, width, width > WIDEST_BINARY ? width % 4 : 0};
    uint32_t pieces = (width - literal.odd_bits - 1) / WIDEST_LITERAL + 1 + !!literal.odd_bits;
    bool encloses = pieces > 1 && !is_enclosed;
    hdl_open(line, encloses ? "(" : "");
    hdl_put_list(line, &(HdlList){"(", " & ", ")", put_piece, &literal}, pieces);
    hdl_close(line, encloses ? ")" : "");
}

void vhdl_put_uniform(HdlLine *line, bool bit, uint32_t width, VhdlContext context)
{
    if (width == 1) {
        hdl_put(line, bit ? "'1'" : "'0'");
    } else if (context == VHDL_BOUNDED) {
        hdl_put(line, bit ? "(others => '1')" : "(others => '0')");
    } else if (width <= (width % 4 ? WIDEST_SPELT_OUT / 4 : WIDEST_SPELT_OUT)) {
        put_bits(line, &(uint64_t){bit ? UINT64_MAX : 0}, width, false);
    } else {
        gem_put_format(&line->text, "(%u downto 0 => '%d')", width - 1, bit);
    }
}

static void put_typed(HdlLine *line, const uint64_t *words, uint32_t width, VhdlContext context)
{
    bool low = words[0] & 1;
    if (hdl_is_uniform(words, width, low))
        vhdl_put_uniform(line, low, width, context);
    else
        put_bits(line, words, width, context != VHDL_TYPED);
}

void vhdl_put_constant(HdlLine *line, const uint64_t *words, uint32_t width, VhdlType type,
                       VhdlContext context)
{
    if (width > 1 && type == VHDL_UNSIGNED && hdl_is_decimal(words, width, HDL_QUANTITY) &&
        (words[0] || context == VHDL_OPEN)) {
        gem_put_format(&line->text, "to_unsigned(%u, %u)", (uint32_t)words[0], width);
    } else if (context == VHDL_OPEN) {
        hdl_open(line, width == 1 ? "std_logic'(" : vhdl_qualifier(type));
        put_typed(line, words, width, context);
        hdl_close(line, ")");
    } else {
        put_typed(line, words, width, context);
    }
}

void vhdl_put_digits(HdlLine *line, const uint64_t *words, uint32_t width, VhdlContext context)
{
    if (width == 1 || context == VHDL_OPEN || width > WIDEST_LITERAL)
        vhdl_put_constant(line, words, width, VHDL_VECTOR, context);
    else
        put_bits(line, words, width, context != VHDL_TYPED);
}

/* Constructors */

static void put_phrase(HdlLine *line, const HdlPhrase *phrase, const uint64_t *words)
{
    for (const HdlWord *word = phrase->words; word < phrase->words + phrase->count; word++) {
        uint64_t bits[HDL_WIDEST_NAMED / 64];
        hdl_extract(words, word->from, word->width, bits);
        if (word > phrase->words)
            hdl_break(line, " & ");
        if (word->name.bytes)
            hdl_put_text(line, word->name);
        else
            vhdl_put_constant(line, bits, word->width, VHDL_VECTOR, VHDL_TYPED);
    }
}

/* `&` binds more tightly than a comparison or a gate, so a phrase needs no parentheses. */
bool vhdl_put_names(HdlWriter *writer, HdlMeaning meaning, const uint64_t *words, uint32_t width,
                    VhdlType type, VhdlContext context)
{
    HdlLine *line = &writer->line;
    HdlPhrase phrase;
    if (!meaning.layout || !hdl_find_phrase(writer, meaning, words, NULL, width, &phrase))
        return false;
    bool is_converted = type == VHDL_UNSIGNED && width > 1;
    bool is_qualified = phrase.count > 1 && (is_converted || context == VHDL_OPEN);
    hdl_open(line, is_converted ? "unsigned(" : "");
    hdl_put(line, is_qualified ? vhdl_qualifier(VHDL_VECTOR) : "");
    put_phrase(line, &phrase, words);
    hdl_put(line, is_qualified ? ")" : "");
    hdl_close(line, is_converted ? ")" : "");
    return true;
}

bool vhdl_put_named(HdlWriter *writer, GemNet net, HdlMeaning meaning, VhdlType type,
                    VhdlContext context)
{
    return meaning.layout && hdl_is_folded(writer, net, GEM_CONST) &&
           vhdl_put_names(writer, meaning, hdl_words(writer, net), writer->nodes[net].width, type,
                          context);
}

/* Strings */

typedef struct Pieces {
    HdlLine *line;
    GemText text;
    size_t at;
} Pieces;

/* Tools that look for comments do not all know a string when they see one. */
static bool may_quote(GemText text, size_t at)
{
    char byte = text.bytes[at];
    return byte >= ' ' && byte <= '~' && byte != '`' &&
           !(at && text.bytes[at - 1] == '-' && byte == '-') &&
           !(at && text.bytes[at - 1] == '/' && byte == '*');
}

/* The first piece is a quotation, even an empty one, so that the whole is a string. */
static size_t end_of_piece(GemText text, size_t from, bool is_first)
{
    size_t to = from;
    while (to < text.length && to - from < LONGEST_QUOTATION && may_quote(text, to))
        to++;
    return to == from && !is_first ? to + 1 : to;
}

static void put_string_piece(void *data, uint32_t index)
{
    Pieces *pieces = data;
    size_t from = pieces->at;
    pieces->at = end_of_piece(pieces->text, from, !index);
    if (index && !may_quote(pieces->text, from)) {
        gem_put_format(&pieces->line->text, "character'val(%u)",
                       (unsigned char)pieces->text.bytes[from]);
        return;
    }
    hdl_put(pieces->line, "\"");
    for (const char *at = pieces->text.bytes + from; at < pieces->text.bytes + pieces->at; at++) {
        hdl_put_bytes(pieces->line, at, 1);
        hdl_put(pieces->line, *at == '"' ? "\"" : "");
    }
    hdl_put(pieces->line, "\"");
}

void vhdl_put_string(HdlLine *line, GemText text)
{
    uint32_t count = 1;
    for (size_t at = end_of_piece(text, 0, true); at < text.length; count++)
        at = end_of_piece(text, at, false);
    hdl_put_list(line, &(HdlList){"(", " & ", ")", put_string_piece, &(Pieces){line, text, 0}},
                 count);
}
