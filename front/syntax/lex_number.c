/* Integers of any size, reals, and the ways that C and Verilog write them. */
#include "front/syntax/lexer.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"

#include <math.h>
#include <stdlib.h>

/* Reading a decimal takes more than linear time. The other limit keeps a width within 32 bits. */
enum { MOST_DECIMAL_DIGITS = 300000, MOST_DIGITS = 1 << 29 };

typedef struct Digits {
    const char *first, *end;
    unsigned base;
} Digits;

static int digit_count(Digits digits)
{
    return (int)(digits.end - digits.first);
}

static bool are_valid(Digits digits)
{
    for (const char *at = digits.first; at < digits.end; at++)
        if (digit_value(*at) >= digits.base && *at != '_')
            return false;
    return digits.first < digits.end;
}

static void put_digits(GemBuffer *text, const char *first, const char *end)
{
    for (const char *at = first; at < end; at++)
        if (*at != '_')
            gem_put_char(text, *at);
}

static void emit_integer(Lexer *lexer, Digits digits)
{
    if (digits.base == 10 && digit_count(digits) > MOST_DECIMAL_DIGITS) {
        gem_error(lexer->context, lexer_here(lexer), MSG_DECIMAL_TOO_LONG, MOST_DECIMAL_DIGITS);
        lexer_emit(lexer, TOKEN_BROKEN);
        return;
    }
    if (digits.end - digits.first > MOST_DIGITS)
        gem_stop(lexer->context, GEM_OUT_OF_MEMORY);
    uint32_t count = (uint32_t)((digits.end - digits.first) / 16) + 1;
    uint64_t *words = GEM_NEW_ARRAY(lexer->context, uint64_t, count);
    lexer->scratch.next = lexer->scratch.start;
    put_digits(&lexer->scratch, digits.first, digits.end);
    GemText text = gem_buffer_text(&lexer->scratch);
    gem_bits_parse(words, count * 64, text.bytes, text.length, digits.base);
    while (count > 1 && !words[count - 1])
        count--;
    Token *token = lexer_emit(lexer, TOKEN_INTEGER);
    token->magnitude = words;
    token->length = count;
}

static unsigned base_of(char letter)
{
    switch (letter | 0x20) {
    case 'b': return 2;
    case 'o': return 8;
    case 'd': return 10;
    case 'h':
    case 'x': return 16;
    default: return 0;
    }
}

static GemDiagnostic *reject(Lexer *lexer, const char *why)
{
    lexer_emit(lexer, TOKEN_BROKEN);
    return gem_error(lexer->context, lexer_here(lexer), MSG_BAD_NUMBER,
                     (int)(lexer->at - lexer->start), lexer->start, why);
}

static const char *digits_rule(unsigned base)
{
    return base == 2    ? "binary takes the digits 0 and 1"
           : base == 8  ? "octal takes the digits 0 to 7"
           : base == 10 ? "decimal takes the digits 0 to 9"
                        : "hexadecimal takes the digits 0 to 9 and a to f";
}

/* How Gemini writes these digits. */
static const char *respell(Lexer *lexer, Digits digits)
{
    GemBuffer *text = &lexer->scratch;
    text->next = text->start;
    if (digits.base != 10)
        gem_put(text, digits.base == 2 ? "0b" : digits.base == 8 ? "0o" : "0x");
    put_digits(text, digits.first, digits.end);
    return gem_buffer_text(text).bytes;
}

static void report_foreign(Lexer *lexer, const char *meant)
{
    gem_fix(gem_error(lexer->context, lexer_here(lexer), MSG_FOREIGN_NUMBER, meant,
                      (int)(lexer->at - lexer->start), lexer->start),
            lexer_here(lexer), "%s", meant);
}

static void finish_integer(Lexer *lexer, Digits digits, bool is_foreign)
{
    lexer->at = digits.end;
    if (!are_valid(digits)) {
        reject(lexer, digits_rule(digits.base));
    } else if (*digits.first == '_' || digits.end[-1] == '_') {
        reject(lexer, "`_` may stand only between digits");
    } else {
        if (is_foreign)
            report_foreign(lexer, respell(lexer, digits));
        emit_integer(lexer, digits);
    }
}

/* Binary digits with a wildcard among them. Verilog's `x` and `z` are read as `?`. */
static bool lex_masked(Lexer *lexer, const char *first, bool is_foreign)
{
    const char *end = first + strspn(first, "01?_xzXZ");
    size_t length = (size_t)(end - first);
    if (strspn(first, "01_") >= length || is_letter(*end) || is_digit(*end))
        return false;
    lexer->at = end;
    lexer->scratch.next = lexer->scratch.start;
    put_digits(&lexer->scratch, first, end);
    for (char *at = lexer->scratch.start; at < lexer->scratch.next; at++)
        *at = is_digit(*at) ? *at : '?';
    GemText text = gem_buffer_text(&lexer->scratch);
    if (is_foreign || strspn(first, "01?_") < length || *first == '_' || end[-1] == '_')
        report_foreign(lexer, gem_format(lexer->context, "0b%s", text.bytes));
    Token *token = lexer_emit(lexer, TOKEN_MASKED);
    token->bytes = gem_arena_text(lexer->context, text.bytes, text.length);
    token->length = (uint32_t)text.length;
    return true;
}

/* At 0x, 0o or 0b. */
static void lex_prefixed(Lexer *lexer)
{
    const char *letter = lexer->start + 1;
    Digits digits = {letter + 1, skip_word(letter), base_of(*letter)};
    bool is_foreign = !strchr("box", *letter);
    if (digits.base == 2 && lex_masked(lexer, digits.first, is_foreign))
        return;
    if (*digits.end != '?') {
        finish_integer(lexer, digits, is_foreign);
        return;
    }
    for (lexer->at = digits.end; *lexer->at == '?';)
        lexer->at = skip_word(lexer->at + 1);
    reject(lexer, "`?` stands only among binary digits, as in `0b1??0`");
}

void lex_based_integer(Lexer *lexer)
{
    const char *letter = lexer->at;
    unsigned base = base_of(*letter);
    if (!base) {
        lexer->at = skip_word(letter);
        lexer->at = skip_word(lexer->at + (*lexer->at == ':'));
        reject(lexer, "the bases are `#'b:`, `#'o:` and `#'x:`");
        return;
    }
    bool has_colon = letter[1] == ':';
    const char *first = letter + 1 + has_colon;
    finish_integer(lexer, (Digits){first, skip_word(first), base},
                   !has_colon || base == 10 || *letter < 'a');
}

static void emit_verilog_number(Lexer *lexer, Digits size, Digits value, bool is_signed)
{
    if (digit_count(size) == 1 && *size.first == '1' && digit_count(value) == 1 &&
        digit_value(*value.first) < 2) {
        report_foreign(lexer, *value.first == '1' ? "'b:1" : "'b:0");
        lexer_emit(lexer, TOKEN_BIT)->bit = *value.first == '1';
        return;
    }
    report_foreign(lexer, gem_format(lexer->context, "%.*s'%c:%s", digit_count(size), size.first,
                                     is_signed ? 's' : 'u', respell(lexer, value)));
    emit_integer(lexer, size);
    lexer_emit(lexer, TOKEN_ENCODING)->encoding = is_signed ? ENCODING_SIGNED : ENCODING_UNSIGNED;
    emit_integer(lexer, value);
}

/* 8'hFF and 4'sd3, also with a colon or as 8'u3. */
static bool lex_verilog_number(Lexer *lexer, Digits size)
{
    const char *at = size.end;
    if (read_plain(lexer, &at) != '\'' || !is_letter(*at))
        return false;
    bool is_own = at[1] == ':' && strchr("usr", *at);
    bool is_bit = at[0] == 'b' && at[1] == ':' && skip_word(at + 2) == at + 3 && *size.first != '1';
    if (is_own || is_bit)
        return false;
    bool is_signed = (*at | 0x20) == 's';
    at += is_signed && base_of(at[1]);
    unsigned base = base_of(*at) ? base_of(*at) : is_signed || (*at | 0x20) == 'u' ? 10 : 0;
    at += 1 + (at[1] == ':');
    if (base == 2 && memchr(at, '?', strspn(at, "01?_z")) && lex_masked(lexer, at, true))
        return true;
    Digits value = {at, lexer->at = skip_word(at), base};
    /* Verilog's 4'shf gives bits, which as a signed number would not fit. */
    if (are_valid(value))
        emit_verilog_number(lexer, size, value, is_signed && base == 10);
    else
        reject(lexer, "a vector of bits is written like `8'u:200` or `8'u:0xc8`");
    return true;
}

static const char *skip_digits(const char *at)
{
    const char *first = at;
    while (is_digit(*at) || (*at == '_' && at > first && is_digit(at[1])))
        at++;
    return at;
}

/* Appends the exponent, if there is one, as C writes it. Returns its sign as it was written. */
static char read_exponent(Lexer *lexer)
{
    if ((*lexer->at | 0x20) != 'e')
        return 0;
    const char *digits = lexer->at + 1;
    char sign = is_digit(*digits) ? 0 : read_plain(lexer, &digits);
    if (!is_digit(*digits) || (sign && !strchr("~-+", sign)))
        return 0;
    lexer->at = skip_digits(digits);
    gem_put(&lexer->scratch, sign && sign != '+' ? "e-" : "e");
    put_digits(&lexer->scratch, digits, lexer->at);
    return sign;
}

/* A keyword may touch a number, as in `1then`; any other word is a slip. */
static bool touches_name(Lexer *lexer)
{
    const char *end = skip_word(lexer->at);
    return end > lexer->at &&
           !symbol_intern(lexer->symbols, lexer->at, (size_t)(end - lexer->at))->keyword;
}

static void finish_real(Lexer *lexer, char exponent_sign)
{
    double real = strtod(gem_buffer_text(&lexer->scratch).bytes, NULL);
    if (touches_name(lexer)) {
        lexer->at = skip_word(lexer->at);
        reject(lexer, "a real is written like `1.5` or `2e~3`");
        return;
    }
    if (exponent_sign == '-' || exponent_sign == '+') {
        char *minus = strchr(lexer->scratch.start, '-');
        if (minus)
            *minus = '~';
        report_foreign(lexer, lexer->scratch.start);
    } else if (isinf(real)) {
        gem_error(lexer->context, lexer_here(lexer), MSG_REAL_TOO_LARGE);
    }
    lexer_emit(lexer, TOKEN_REAL)->real = real;
}

static bool lex_real(Lexer *lexer)
{
    const char *whole_end = lexer->at;
    if (*whole_end != '.' && (*whole_end | 0x20) != 'e')
        return false;
    if (*whole_end == '.')
        lexer->at = skip_digits(whole_end + 1);
    lexer->scratch.next = lexer->scratch.start;
    put_digits(&lexer->scratch, lexer->start, lexer->at);
    char exponent_sign = read_exponent(lexer);
    if (lexer->at == whole_end)
        return false;
    finish_real(lexer, exponent_sign);
    return true;
}

void lex_number(Lexer *lexer)
{
    const char *start = lexer->start;
    /* `#1_x` is field 1 of `_x`. */
    bool is_label = GEM_LAST(lexer->tokens).kind == TOKEN_HASH && *start != '.';
    lexer->at = is_label ? start + strspn(start, "0123456789") : skip_digits(start);
    Digits digits = {start, lexer->at, 10};
    if (!is_label && (lex_real(lexer) || lex_verilog_number(lexer, digits)))
        return;
    if (is_label || !touches_name(lexer))
        emit_integer(lexer, digits);
    else if (*start == '0' && digit_count(digits) == 1 && base_of(start[1]))
        lex_prefixed(lexer);
    else
        finish_integer(lexer, (Digits){start, skip_word(start), 10}, false);
}
