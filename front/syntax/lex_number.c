/* Integers of any size, reals, and the ways that C and Verilog write them. */
#include "front/syntax/lexer.h"
#include "ir/support/buffer.h"

#include <math.h>
#include <stdlib.h>

/* Reading a decimal takes quadratic time, where the other bases take linear. */
enum { MOST_DECIMAL_DIGITS = 300000, DECIMAL_CHUNK = 1000000000 };

typedef struct Digits {
    const char *first, *end;
    unsigned base;
} Digits;

static int digit_count(Digits digits)
{
    return (int)(digits.end - digits.first);
}

/* Underscores are passed over; only foreign spellings can have them. */
static bool are_valid(Digits digits)
{
    for (const char *at = digits.first; at < digits.end; at++)
        if (digit_value(*at) >= digits.base && *at != '_')
            return false;
    return digits.first < digits.end && *digits.first != '_';
}

static uint32_t multiply_add(uint64_t *words, uint32_t count, uint64_t factor, uint64_t carry)
{
    for (uint32_t i = 0; i < count; i++) {
        uint64_t low = (words[i] & UINT32_MAX) * factor + carry;
        uint64_t high = (words[i] >> 32) * factor + (low >> 32);
        words[i] = high << 32 | (low & UINT32_MAX);
        carry = high >> 32;
    }
    if (carry)
        words[count++] = carry;
    return count;
}

static void read_decimal(Digits digits, uint64_t *words)
{
    uint32_t count = 0;
    for (const char *at = digits.first; at < digits.end;) {
        uint64_t factor = 1, chunk = 0;
        for (; at < digits.end && factor < DECIMAL_CHUNK; at++) {
            if (*at != '_') {
                chunk = chunk * 10 + digit_value(*at);
                factor *= 10;
            }
        }
        count = multiply_add(words, count, factor, chunk);
    }
}

static void read_binary(Digits digits, uint64_t *words)
{
    unsigned bits = digits.base == 2 ? 1 : digits.base == 8 ? 3 : 4;
    size_t position = 0;
    for (const char *at = digits.end; at-- > digits.first;) {
        if (*at == '_')
            continue;
        for (unsigned bit = 0; bit < bits; bit++, position++)
            words[position / 64] |= (uint64_t)(digit_value(*at) >> bit & 1) << position % 64;
    }
}

static void emit_integer(Lexer *lexer, Digits digits)
{
    if (digits.base == 10 && digit_count(digits) > MOST_DECIMAL_DIGITS) {
        gem_error(lexer->context, lexer_here(lexer), MSG_DECIMAL_TOO_LONG, MOST_DECIMAL_DIGITS);
        lexer_emit(lexer, TOKEN_BROKEN);
        return;
    }
    uint32_t count = (uint32_t)((digits.end - digits.first) / 16) + 1;
    uint64_t *words = GEM_NEW_ARRAY(lexer->context, uint64_t, count);
    (digits.base == 10 ? read_decimal : read_binary)(digits, words);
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
        gem_put(text, digits.base == 2 ? "#'b:" : digits.base == 8 ? "#'o:" : "#'x:");
    for (const char *at = digits.first; at < digits.end; at++)
        if (*at != '_')
            gem_put_char(text, *at);
    return gem_buffer_text(text).bytes;
}

static void report_foreign(Lexer *lexer, const char *meant)
{
    gem_error(lexer->context, lexer_here(lexer), MSG_FOREIGN_NUMBER, meant,
              (int)(lexer->at - lexer->start), lexer->start);
}

static void finish_integer(Lexer *lexer, Digits digits, bool is_foreign)
{
    lexer->at = digits.end;
    if (!are_valid(digits)) {
        reject(lexer, digits_rule(digits.base));
        return;
    }
    if (is_foreign || memchr(digits.first, '_', (size_t)digit_count(digits)))
        report_foreign(lexer, respell(lexer, digits));
    emit_integer(lexer, digits);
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
    Digits value = {at, lexer->at = skip_word(at), base};
    /* Verilog's 4'shf gives bits, which as a signed number would not fit. */
    if (are_valid(value))
        emit_verilog_number(lexer, size, value, is_signed && base == 10);
    else
        reject(lexer, "a vector of bits is written like `8'u:200` or `8'u:#'x:c8`");
    return true;
}

static const char *skip_digits(const char *at)
{
    while (is_digit(*at))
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
    gem_put_bytes(&lexer->scratch, digits, (size_t)(lexer->at - digits));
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
    gem_put_bytes(&lexer->scratch, lexer->start, (size_t)(lexer->at - lexer->start));
    char exponent_sign = read_exponent(lexer);
    if (lexer->at == whole_end)
        return false;
    finish_real(lexer, exponent_sign);
    return true;
}

void lex_number(Lexer *lexer)
{
    const char *start = lexer->start;
    Digits digits = {start, lexer->at = skip_digits(start), 10};
    bool is_label = GEM_LAST(lexer->tokens).kind == TOKEN_HASH && *start != '.';
    if (!is_label && (lex_real(lexer) || lex_verilog_number(lexer, digits)))
        return;
    if (is_label || !touches_name(lexer))
        emit_integer(lexer, digits);
    else if (*start == '0' && digit_count(digits) == 1 && base_of(start[1]))
        finish_integer(lexer, (Digits){start + 2, skip_word(start), base_of(start[1])}, true);
    else
        finish_integer(lexer, (Digits){start, skip_word(start), 10}, false);
}
