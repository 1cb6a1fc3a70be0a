/* GNU-style options, described by a table that also generates --help. Options and operands come
 * in any order, a value follows `=` or comes next (or is joined to a one-letter option), and `--`
 * ends the options. Long names are never abbreviated, so that a new option breaks no script. */
#ifndef TOOLS_COMMON_OPTIONS_H
#define TOOLS_COMMON_OPTIONS_H

#include "ir/support/vector.h"

typedef GEM_VECTOR(const char *) Words;

/* Each kind names the type of the field that it fills. */
typedef enum OptionKind {
    OPTION_END,     /* a row of zeros ends a table */
    OPTION_HEADING, /* only `help`, as a heading in --help */
    OPTION_FLAG,    /* bool, set */
    OPTION_CLEAR,   /* bool, cleared */
    OPTION_TEXT,    /* const char *; the last one given counts */
    OPTION_TEXTS,   /* Words, or any GEM_VECTOR(const char *) */
    OPTION_NUMBER,  /* uint64_t; --help shows the default unless it is 0 or UINT64_MAX */
    OPTION_CHOICE,  /* int: the position in `value_name`, which is written "text|json" */
    OPTION_WHEN     /* the same, but with no value it picks position 1 */
} OptionKind;

/* For example:
 *     {OPTION_TEXT, "-o", "--output", "FILE", offsetof(Settings, output), "write to FILE"}
 * A `value_name` with `=` in it, like "KEY=VALUE", demands a value of that form. */
typedef struct Option {
    OptionKind kind;
    const char *short_name, *long_name; /* with their dashes; either may be null */
    const char *value_name;             /* null if it takes no value */
    size_t offset;                      /* of its field in the settings */
    const char *help;
} Option;

typedef struct OptionTable {
    const Option *options;
    void *settings;
} OptionTable;

/* Fills the settings, reports every mistake, and returns the operands. */
Words options_parse(GemContext *context, const OptionTable *tables, size_t table_count,
                    char *const *arguments);

/* Reads the defaults from the settings. */
void options_write_help(const OptionTable *table, GemBuffer *output);

#endif
