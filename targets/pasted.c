#include "targets/pasted.h"

#include "ir/support/buffer.h"

enum { CURLY_SIZE = 3, NO_BREAK_SIZE = 2 };

static bool is_no_break_space(const char *at)
{
    return at[0] == '\xc2' && at[1] == '\xa0';
}

/* The straight form of the curly quote at `at`, or 0. */
static char straight_quote(const char *at)
{
    if (at[0] != '\xe2' || at[1] != '\x80')
        return 0;
    if (at[2] == '\x98' || at[2] == '\x99')
        return '\'';
    return at[2] == '\x9c' || at[2] == '\x9d' ? '"' : 0;
}

static bool ends_value(const char *at)
{
    while (*at == ' ' || is_no_break_space(at))
        at += *at == ' ' ? 1 : NO_BREAK_SIZE;
    return strchr("\n,]}#:", *at) != NULL;
}

/* A curly quote is a delimiter only where a value starts, or where the value that such a one
 * opened ends. Elsewhere it is the apostrophe that it looks like. */
GemText gem_straighten_yaml(GemContext *context, GemText text)
{
    if (!memchr(text.bytes, '\xe2', text.length) && !memchr(text.bytes, '\xc2', text.length))
        return text;
    GemBuffer clean = {.context = context};
    char open = 0, last = '\n';
    bool inside_straight = false;
    for (const char *at = text.bytes; at < text.bytes + text.length; at++) {
        char byte = *at, curly = straight_quote(at);
        bool starts_value = !open && strchr("\n:-[{,", last);
        if (is_no_break_space(at)) {
            byte = ' ';
            at += NO_BREAK_SIZE - 1;
        } else if (curly && !inside_straight &&
                   (starts_value || (curly == open && ends_value(at + CURLY_SIZE)))) {
            open = (char)(open ? 0 : curly);
            byte = curly;
            at += CURLY_SIZE - 1;
        } else if (byte == '\n' || (open && byte == open)) {
            open = 0;
            inside_straight = false;
        } else if (starts_value && (byte == '\'' || byte == '"')) {
            open = byte;
            inside_straight = true;
        }
        if (byte != ' ')
            last = byte;
        gem_put_char(&clean, byte);
    }
    return gem_buffer_text(&clean);
}
