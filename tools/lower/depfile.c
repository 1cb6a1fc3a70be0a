#include "tools/lower/depfile.h"

#include "ir/support/diagnostic.h"
#include "tools/lower/messages.h"

typedef enum Side { AS_TARGET, AS_PREREQUISITE } Side;

static bool needs_backslash(char c, Side side)
{
    return strchr(" #:*?[", c) || c == (side == AS_TARGET ? '%' : '|');
}

/* Backslashes stand for themselves, except in a run before a character that needs one. */
static void put_name(GemBuffer *output, const char *name, Side side)
{
    if (strpbrk(name, "\t\n\r;") || name[strlen(name) - 1] == '\\') {
        gem_error(output->context, GEM_NO_SPAN, MSG_UNFIT_FOR_MAKE, name);
        gem_give_up(output->context);
    }
    for (const char *at = name; *at; at++) {
        char after_run = at[strspn(at, "\\")];
        if (needs_backslash(after_run, side))
            gem_put_char(output, '\\');
        if (*at == '=')
            gem_put(output, "$(strip =)"); /* or the rule would read as an assignment */
        else
            gem_put_bytes(output, *at == '$' ? "$$" : at, *at == '$' ? 2 : 1);
    }
}

static bool is_source(const char *path, const char *source)
{
    return source && !strcmp(path, source);
}

void depfile_write(GemBuffer *output, const char *target, const char *source, Strings others)
{
    put_name(output, target, AS_TARGET);
    gem_put(output, source ? ": " : ":");
    if (source)
        put_name(output, source, AS_PREREQUISITE);
    for (uint32_t i = 0; i < others.count; i++) {
        if (!is_source(others.items[i], source)) {
            gem_put(output, " \\\n  ");
            put_name(output, others.items[i], AS_PREREQUISITE);
        }
    }
    gem_put_char(output, '\n');
    for (uint32_t i = 0; i < others.count; i++) {
        if (!is_source(others.items[i], source)) {
            gem_put_char(output, '\n');
            put_name(output, others.items[i], AS_TARGET);
            gem_put(output, ":\n");
        }
    }
}
