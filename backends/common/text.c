#include "backends/common/text.h"

void put_binary(GemBuffer *output, const uint64_t *words, uint32_t width)
{
    char *to = gem_buffer_reserve(output, width);
    while (width--)
        *to++ = (char)('0' + gem_bit(words, width));
    output->next = to;
}

void put_text_as_binary(GemBuffer *output, GemText text)
{
    for (size_t i = 0; i < text.length; i++)
        put_binary(output, &(uint64_t){(unsigned char)text.bytes[i]}, 8);
}

unsigned utf8_size(const char *at)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)*at;
    if (first < 0x80)
        return 1;
    if (first < 0xc0 || first >= 0xf8)
        return 0;
    unsigned size = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
    uint32_t code = first & (0x7fu >> size);
    for (unsigned i = 1; i < size; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3fu);
    }
    bool is_surrogate = code >= 0xd800 && code < 0xe000;
    bool is_no_character = code == 0xfffe || code == 0xffff || code > 0x10ffff;
    return code < least[size] || is_surrogate || is_no_character ? 0 : size;
}

bool is_printable(GemText text)
{
    for (size_t at = 0, size; at < text.length; at += size) {
        size = utf8_size(text.bytes + at);
        if (!size || (unsigned char)text.bytes[at] < ' ')
            return false;
    }
    return true;
}
