#include "ir/support/utf8.h"

size_t gem_utf8_read(const char *at, const char *end, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t value = (unsigned char)*at;
    *character = value;
    if (value < 0x80)
        return 1;
    size_t length = value < 0xc0 || value > 0xf4 ? 0 : value < 0xe0 ? 2 : value < 0xf0 ? 3 : 4;
    if (!length || (size_t)(end - at) < length)
        return 0;
    value &= 0x7fu >> length;
    for (size_t i = 1; i < length; i++) {
        if (!gem_utf8_continues(at[i]))
            return 0;
        value = value << 6 | ((unsigned char)at[i] & 0x3fu);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 0;
    *character = value;
    return length;
}

uint32_t gem_utf8_take(const char **at, const char *end)
{
    uint32_t character;
    size_t length = gem_utf8_read(*at, end, &character);
    *at += length ? length : 1;
    return length ? character : GEM_REPLACEMENT_CHARACTER;
}

void gem_put_utf8(GemBuffer *buffer, uint32_t character)
{
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    gem_put_char(buffer, (char)(lead[more] | character >> 6 * more));
    while (more--)
        gem_put_char(buffer, (char)(0x80 | (character >> 6 * more & 0x3f)));
}
