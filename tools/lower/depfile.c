/* Make and Ninja share few escapes, so a name is left as it is wherever Make lets it be. Where they
 * share no spelling, Make's is written, with a warning. */
#include "tools/lower/depfile.h"

#include "ir/support/diagnostic.h"
#include "tools/lower/messages.h"

#include <ctype.h>
#include <glob.h>

typedef enum Side { AS_TARGET, AS_PREREQUISITE } Side;

/* Make would read a recipe, a continued line, a home folder or a member of an archive. */
static bool suits_make(const char *name)
{
    char last = name[strlen(name) - 1];
    return !strpbrk(name, "\t\n\r;") && last != '\\' && strcmp(name, "~") != 0 &&
           strncmp(name, "~/", 2) != 0 && !(last == ')' && strchr(name + 1, '('));
}

/* Make takes `rom[0].hex` as it stands only while, as a wildcard, it matches nothing. */
static bool matches_a_file(const char *name)
{
    glob_t found;
    int fault = glob(name, GLOB_NOSORT, NULL, &found);
    bool matches = fault != GLOB_NOMATCH && (fault || strcmp(found.gl_pathv[0], name) != 0);
    globfree(&found);
    return matches;
}

static bool suits_ninja(const char *name, Side side)
{
    for (const char *at = name; *at; at++)
        if (iscntrl((unsigned char)*at) || strchr("*?|'\"&<>^`", *at) ||
            (*at == '\\' && at[1] != ' ' && !isalnum((unsigned char)at[1])) ||
            (*at == ':' && (!at[1] || at[1] == ' ')))
            return false;
    if (side == AS_TARGET && strpbrk(name, "=%"))
        return false;
    return !strchr(name, '[') || !matches_a_file(name);
}

static void check_name(GemContext *context, const char *name, Side side)
{
    if (!suits_make(name)) {
        gem_error(context, GEM_NO_SPAN, MSG_UNFIT_FOR_MAKE, name);
        gem_give_up(context);
    }
    if (!suits_ninja(name, side))
        gem_note(gem_warning(context, GEM_NO_SPAN, MSG_UNFIT_FOR_NINJA, name), GEM_NO_SPAN,
                 "Make reads it rightly; to use Ninja, rename the file");
}

/* Backslashes stand for themselves, except in a run before a character that needs one. */
static void put_name(GemBuffer *output, const char *name, Side side, bool is_shared)
{
    const char *special = is_shared ? " #:" : side == AS_TARGET ? " #:*?[%" : " #:*?[|";
    if (is_shared && strchr("=+!", *name))
        gem_put(output, "./"); /* or it would read as the operator of an assignment */
    for (const char *at = name; *at; at++) {
        if (strchr(special, at[strspn(at, "\\")]))
            gem_put_char(output, '\\');
        if (*at == '=' && !is_shared)
            gem_put(output, "$(strip =)");
        else
            gem_put_bytes(output, *at == '$' ? "$$" : at, *at == '$' ? 2 : 1);
    }
}

static void put_prerequisite(GemBuffer *output, const char *name, bool is_first)
{
    check_name(output->context, name, AS_PREREQUISITE);
    /* A first word that both ignore keeps the line from reading as an assignment. */
    gem_put(output, !is_first ? " \\\n  " : strchr(name, '=') ? " $^ " : " ");
    put_name(output, name, AS_PREREQUISITE, suits_ninja(name, AS_PREREQUISITE));
}

/* Lets Make go on after the file is deleted. It is left out where only this would mislead Ninja. */
static void put_empty_rule(GemBuffer *output, const char *name)
{
    bool is_shared = suits_ninja(name, AS_PREREQUISITE);
    if (is_shared && !suits_ninja(name, AS_TARGET))
        return;
    gem_put_char(output, '\n');
    put_name(output, name, AS_TARGET, is_shared);
    gem_put(output, ":\n");
}

static bool is_source(const char *path, const char *source)
{
    return source && !strcmp(path, source);
}

void depfile_write(GemBuffer *output, const char *target, const char *source, Strings others)
{
    check_name(output->context, target, AS_TARGET);
    put_name(output, target, AS_TARGET, suits_ninja(target, AS_TARGET));
    gem_put_char(output, ':');
    if (source)
        put_prerequisite(output, source, true);
    for (uint32_t i = 0; i < others.count; i++)
        if (!is_source(others.items[i], source))
            put_prerequisite(output, others.items[i], !source && !i);
    gem_put_char(output, '\n');
    for (uint32_t i = 0; i < others.count; i++)
        if (!is_source(others.items[i], source))
            put_empty_rule(output, others.items[i]);
}
