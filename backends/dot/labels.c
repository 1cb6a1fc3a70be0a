#include "backends/dot/labels.h"

enum { MOST_CHARACTERS = 60, MOST_DIGITS = 16, LARGEST_DECIMAL = 9999 };

#define ELLIPSIS "&#8230;"

void put_label(GemBuffer *output, const char *text)
{
    /* Graphviz refuses an element with nothing in it. */
    if (!*text)
        gem_put_char(output, ' ');
    for (unsigned shown = 0, size; *text; text += size ? size : 1) {
        size = utf8_size(text);
        if (shown++ == MOST_CHARACTERS) {
            gem_put(output, ELLIPSIS);
            return;
        }
        if (!size || (unsigned char)*text < ' ')
            gem_put_char(output, '?');
        else if (*text == '\\')
            gem_put(output, "\\\\");
        else if (strchr("<>&\"[]", *text))
            gem_put_format(output, "&#%d;", *text);
        else
            gem_put_bytes(output, text, size);
    }
}

void put_value(GemBuffer *output, const GemModule *module, GemNet constant)
{
    const GemNode *node = &module->nodes.items[constant];
    const uint64_t *words = module->words.items + node->a;
    uint32_t digits = (node->width + 3) / 4;
    while (digits > 1 && hex_digit(words, digits - 1) == '0')
        digits--;
    if (digits <= MOST_DIGITS && words[0] <= LARGEST_DECIMAL) {
        put_decimal(output, (uint32_t)words[0]);
        return;
    }
    gem_put(output, "0x");
    for (uint32_t shown = 0; digits && shown < MOST_DIGITS; shown++)
        gem_put_char(output, hex_digit(words, --digits));
    if (digits)
        gem_put(output, ELLIPSIS);
}
