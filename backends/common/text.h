/* Writing text quickly: these are inlined into loops that run once for each gate. */
#ifndef BACKENDS_COMMON_TEXT_H
#define BACKENDS_COMMON_TEXT_H

#include <gemini/ir.h>

// clang-format off
/* Initialises a GemText. */
#define TEXT(literal) {literal, sizeof(literal) - 1}
// clang-format on

static inline GemText text_of(const char *bytes)
{
    return (GemText){bytes, strlen(bytes)};
}

static inline const char *without_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static inline void put_text(GemBuffer *output, GemText text)
{
    gem_put_bytes(output, text.bytes, text.length);
}

static inline unsigned digit_count(uint32_t number)
{
    if (number < 100000)
        return 1u + (number > 9) + (number > 99) + (number > 999) + (number > 9999);
    return 6u + (number > 999999) + (number > 9999999) + (number > 99999999) + (number > 999999999);
}

/* The two digits of a number below 100. */
static inline const char *digit_pair(uint32_t number)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    return pairs + number * 2;
}

static inline void put_decimal(GemBuffer *output, uint32_t number)
{
    unsigned length = digit_count(number);
    char *end = gem_buffer_reserve(output, length) + length;
    output->next = end;
    for (; number >= 100; number /= 100)
        memcpy(end -= 2, digit_pair(number % 100), 2);
    if (number >= 10)
        memcpy(end - 2, digit_pair(number), 2);
    else
        end[-1] = (char)('0' + number);
}

/* `[bit]`, or nothing in what is one bit wide. */
static inline void put_bit_index(GemBuffer *output, uint32_t width, uint32_t bit)
{
    if (width > 1) {
        gem_put_char(output, '[');
        put_decimal(output, bit);
        gem_put_char(output, ']');
    }
}

static inline void put_bit_name(GemBuffer *output, GemText name, uint32_t width, uint32_t bit)
{
    put_text(output, name);
    put_bit_index(output, width, bit);
}

/* Digit 0 is the lowest. */
static inline char hex_digit(const uint64_t *words, uint32_t index)
{
    return "0123456789abcdef"[words[index / 16] >> (index % 16 * 4) & 15];
}

/* Every digit that the width needs, the highest first. */
static inline void put_hex(GemBuffer *output, const uint64_t *words, uint32_t width)
{
    uint32_t digits = (width + 3) / 4;
    char *to = gem_buffer_reserve(output, digits);
    while (digits--)
        *to++ = hex_digit(words, digits);
    output->next = to;
}

void put_binary(GemBuffer *output, const uint64_t *words, uint32_t width);
/* Eight binary digits for each byte, which is the value that Verilog gives a string. */
void put_text_as_binary(GemBuffer *output, GemText text);

/* The size of the well-formed UTF-8 character at `at`, or 0. The text ends in a zero byte. */
unsigned utf8_size(const char *at);
/* Whether it is UTF-8 with no control character. */
bool is_printable(GemText text);

#endif
