/* Nothing is guessed: a spelling that could mean two numbers is no number. */
#include "tools/sim/numbers.h"

#include "ir/support/bits.h"

#include <strings.h>

enum { SAFE_DIGITS = 19, GROUP = 3 };

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static bool take(CsvCell *text, const char *prefix)
{
    size_t length = strlen(prefix);
    bool is_there = gem_csv_length(*text) >= length && !strncasecmp(text->start, prefix, length);
    text->start += is_there ? length : 0;
    return is_there;
}

static bool is_word(CsvCell text, const char *word)
{
    return take(&text, word) && text.start == text.end;
}

static CsvCell take_digits(CsvCell *text)
{
    const char *start = text->start;
    while (text->start < text->end && is_digit(*text->start))
        text->start++;
    return (CsvCell){start, text->start};
}

static uint32_t small_number(CsvCell digits)
{
    uint64_t number = 0;
    bool fits = gem_bits_parse(&number, 32, digits.start, gem_csv_length(digits), 10) == GEM_PARSED;
    return fits ? (uint32_t)number : UINT32_MAX;
}

/* How a spreadsheet is told to keep a number as text: `'007` or `="007"`. */
static CsvCell without_text_marks(CsvCell text)
{
    if (take(&text, "=\"")) {
        take(&text, "\"");
        while (text.end > text.start && text.end[-1] == '"')
            text.end--;
    } else if (gem_csv_length(text) > 1 && *text.start == '\'' && is_digit(text.start[1])) {
        text.start++;
    }
    return text;
}

/* After `0x`, Verilog's `8'h` or Gemini's `8'u:`; 0 if there is none. `size` gets the 8. */
static uint32_t take_base(CsvCell *text, uint32_t *size)
{
    static const struct {
        char prefix[5];
        uint8_t base;
    } marks[] = {{"0x", 16}, {"0b", 2}, {"0o", 8}, {"'b:", 2}, {"'u:", 10},
                 {"'h", 16}, {"'b", 2}, {"'o", 8}, {"'d", 10}};
    CsvCell after_size = *text, digits = take_digits(&after_size);
    for (size_t i = 0; i < GEM_COUNT_OF(marks); i++) {
        bool may_have_size = marks[i].prefix[0] == '\'';
        if (!take(may_have_size ? &after_size : text, marks[i].prefix))
            continue;
        if (may_have_size) {
            *text = after_size;
            *size = small_number(digits);
        }
        return marks[i].base;
    }
    return 0;
}

static bool take_thousands_mark(CsvCell *text, char mark)
{
    static const char *const others[] = {" ", "\xc2\xa0", "\xe2\x80\xaf", "'", "\xe2\x80\x99"};
    for (size_t i = 0; i < GEM_COUNT_OF(others); i++)
        if (take(text, others[i]))
            return true;
    return take(text, (char[]){mark, 0});
}

/* `mark` is the comma or point that may also part thousands. */
static bool put_grouped(GemBuffer *digits, CsvCell *text, char mark, uint32_t least_marks)
{
    CsvCell rest = *text, group = take_digits(&rest);
    uint32_t marks = 0;
    if (!gem_csv_length(group) || gem_csv_length(group) > GROUP || *group.start == '0')
        return false;
    digits->next = digits->start;
    gem_put_bytes(digits, group.start, gem_csv_length(group));
    for (; take_thousands_mark(&rest, mark); marks++) {
        group = take_digits(&rest);
        if (gem_csv_length(group) != GROUP)
            return false;
        gem_put_bytes(digits, group.start, GROUP);
    }
    if (marks >= least_marks)
        *text = rest;
    return marks >= least_marks;
}

/* In a file that commas separate, a comma is no decimal point. Else `1,000` could be 1. */
static void put_whole_part(GemBuffer *digits, CsvCell *text, char separator)
{
    if (put_grouped(digits, text, ',', separator == ',' ? 1 : 2) ||
        put_grouped(digits, text, '.', 2) || put_grouped(digits, text, ' ', 1))
        return;
    digits->next = digits->start;
    for (; text->start < text->end && (is_digit(*text->start) || *text->start == '_');
         text->start++)
        if (*text->start != '_')
            gem_put_char(digits, *text->start);
}

static bool are_zeros(CsvCell digits)
{
    while (digits.start < digits.end && *digits.start == '0')
        digits.start++;
    return digits.start == digits.end;
}

static CsvReading put_decimal(GemBuffer *digits, CsvCell text, char separator)
{
    put_whole_part(digits, &text, separator);
    bool has_point = take(&text, ".") || take(&text, ",");
    CsvCell fraction = take_digits(&text);
    if (!gem_buffer_length(digits) || (has_point && !gem_csv_length(fraction)))
        return CSV_NO_NUMBER;
    if (text.start == text.end)
        return are_zeros(fraction) && gem_csv_length(fraction) != GROUP ? CSV_NUMBER
                                                                        : CSV_NO_NUMBER;
    /* With no point and no sign, as in 1e3, it may be hexadecimal that lacks its mark. */
    if (!take(&text, "e") || !(take(&text, "+") || has_point))
        return CSV_NO_NUMBER;
    CsvCell exponent = take_digits(&text);
    if (text.start < text.end || !gem_csv_length(exponent))
        return CSV_NO_NUMBER;
    uint32_t places = small_number(exponent);
    if (places > gem_csv_length(fraction))
        return CSV_ROUNDED;
    gem_put_bytes(digits, fraction.start, places);
    fraction.start += places;
    return are_zeros(fraction) ? CSV_NUMBER : CSV_NO_NUMBER;
}

static CsvReading negate(uint64_t *value, uint32_t width)
{
    gem_bits_negate(value, value, width);
    return gem_bit(value, width - 1) || gem_bits_are_zero(value, width) ? CSV_NUMBER : CSV_TOO_WIDE;
}

static CsvReading read_any_form(GemBuffer *digits, CsvCell text, char separator, uint64_t *value,
                                uint32_t width, uint32_t *base)
{
    bool is_negative = take(&text, "-") || take(&text, "~") || take(&text, "\xe2\x88\x92") ||
                       take(&text, "\xe2\x80\x93");
    if (!is_negative)
        take(&text, "+");
    uint32_t size = UINT32_MAX, radix = take_base(&text, &size);
    CsvReading reading = radix ? CSV_NUMBER : put_decimal(digits, text, separator);
    for (; radix && text.start < text.end; text.start++)
        if (*text.start != '_')
            gem_put_char(digits, *text.start);
    if (reading != CSV_NUMBER || !gem_buffer_length(digits))
        return reading == CSV_NUMBER ? CSV_NO_NUMBER : reading;
    *base = radix == 2 || radix == 16 ? radix : 10;
    GemParsed parsed =
        gem_bits_parse(value, width, digits->start, gem_buffer_length(digits), radix ? radix : 10);
    if (parsed != GEM_PARSED)
        return parsed == GEM_TOO_WIDE ? CSV_TOO_WIDE : CSV_NO_NUMBER;
    if (gem_bits_length(value, width) > size)
        return CSV_NO_NUMBER;
    return is_negative ? negate(value, width) : CSV_NUMBER;
}

static GEM_NOINLINE CsvReading read_unusual(const CsvReader *reader, CsvCell cell, uint64_t *value,
                                            uint32_t width, uint32_t *base)
{
    if (width == 1 && (is_word(cell, "true") || is_word(cell, "false"))) {
        *value = is_word(cell, "true");
        return CSV_NUMBER;
    }
    GemBuffer digits = {.context = reader->context};
    CsvReading reading =
        read_any_form(&digits, without_text_marks(cell), reader->separator, value, width, base);
    gem_buffer_release(&digits);
    return reading;
}

CsvReading gem_csv_number(const CsvReader *reader, CsvCell cell, uint64_t *value, uint32_t width,
                          uint32_t *base)
{
    size_t length = gem_csv_length(cell);
    *base = 10;
    if (length > 2 && cell.start[0] == '0' && cell.start[1] == 'x' &&
        gem_bits_parse(value, width, cell.start + 2, length - 2, 16) == GEM_PARSED) {
        *base = 16;
        return CSV_NUMBER;
    }
    uint64_t number = 0;
    const char *at = cell.start;
    for (; length <= SAFE_DIGITS && at < cell.end && is_digit(*at); at++)
        number = number * 10 + (uint64_t)(*at - '0');
    if (at < cell.end)
        return read_unusual(reader, cell, value, width, base);
    *value = number;
    for (uint32_t i = 1; i < gem_word_count(width); i++)
        value[i] = 0;
    return number <= gem_low_mask(width) ? CSV_NUMBER : CSV_TOO_WIDE;
}
