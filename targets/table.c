/* Rows form chains through `base`: to the row that one extends, or else to the earlier row of the
 * same name. Linking visits each row once. */
#include "targets/table.h"

#include "ir/support/buffer.h"
#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "targets/messages.h"
#include "targets/options.h"
#include "targets/pattern.h"

#include <strings.h>

enum { LONGEST_CYCLE_SHOWN = 8 };

static void enter_row(GemTargetTable *table, uint32_t index)
{
    GemRow *row = table->rows.items[index];
    uint32_t known = gem_target_count(table);
    GemWord *name =
        gem_words_add(table->context, &table->names, row->name->text, strlen(row->name->text));
    if (gem_target_count(table) == known) {
        /* To extend one's own name is to change the earlier row, as without `extends`. */
        if (row->extends && !strcmp(row->extends->text, row->name->text))
            row->extends = NULL;
        if (!row->extends)
            row->base = table->rows.items[name->value];
    }
    name->value = index;
}

bool gem_targets_add(GemTargetTable *table, const char *path, GemText contents)
{
    GemContext *context = table->context;
    uint32_t errors = gem_error_count(context), first = table->rows.count;
    const GemYaml *root = gem_yaml_read(context, path, contents, &table->limits);
    if (root)
        gem_read_rows(context, root, strchr(path, '/') ? gem_folder_of(context, path) : "./",
                      &table->rows);
    for (uint32_t i = first; i < table->rows.count; i++)
        enter_row(table, i);
    return gem_error_count(context) == errors;
}

bool gem_targets_add_file(GemTargetTable *table, const char *path)
{
    GemText contents;
    int failure = gem_read_file(table->context, path, &contents);
    if (failure)
        gem_error_in(table->context, (GemPlace){path, 0, 0}, MSG_TABLE_UNREADABLE,
                     strerror(failure));
    return !failure && gem_targets_add(table, gem_input_name(path), contents);
}

static GemRow *find(const GemTargetTable *table, const char *name)
{
    const GemWord *word = gem_words_find(&table->names, name, strlen(name));
    return word ? table->rows.items[word->value] : NULL;
}

static void note_targets(const GemTargetTable *table, GemDiagnostic *error)
{
    GemBuffer all = {.context = table->context};
    for (uint32_t i = 0; i < gem_target_count(table); i++)
        gem_put_format(&all, "%s%s", i ? ", " : "", gem_target_row(table, i)->name->text);
    gem_note(error, GEM_NO_SPAN, "--target takes one of: %s", gem_buffer_text(&all).bytes);
}

static bool suggest_target(const GemTargetTable *table, GemDiagnostic *error, const char *wrong)
{
    GemSuggestion suggestion = {.wrong = wrong};
    for (uint32_t i = 0; i < gem_target_count(table); i++)
        gem_suggestion_offer(&suggestion, gem_target_row(table, i)->name->text);
    gem_note_suggestion(error, &suggestion);
    return suggestion.best;
}

static void find_base(const GemTargetTable *table, GemRow *row)
{
    const GemYaml *wanted = row->extends;
    if (wanted && !(row->base = find(table, wanted->text)))
        suggest_target(table, gem_error(table->context, wanted->span, MSG_TABLE_BASE, wanted->text),
                       wanted->text);
    else if (!row->base && !row->keys.backend)
        gem_note(gem_error(table->context, row->name->span, MSG_TABLE_MISSING, "a new target",
                           "backend"),
                 GEM_NO_SPAN, "or it can take the back end of another, with `extends`");
}

static void report_cycle(GemContext *context, const GemRow *start)
{
    while (!start->extends)
        start = start->base;
    GemDiagnostic *error =
        gem_error(context, start->extends->span, MSG_TABLE_CYCLE, start->name->text);
    unsigned shown = 0;
    for (const GemRow *row = start->base; row != start; row = row->base)
        if (row->extends && shown++ < LONGEST_CYCLE_SHOWN)
            gem_note(error, row->extends->span, "`%s` extends `%s`", row->name->text,
                     row->extends->text);
}

static void inherit(GemRowKeys *keys, const GemRowKeys *base)
{
    if (!keys->backend) {
        keys->backend = base->backend;
        keys->folder = base->folder;
    }
    keys->description = keys->description ? keys->description : base->description;
    keys->suffixes = keys->suffixes ? keys->suffixes : base->suffixes;
    keys->passes = keys->passes ? keys->passes : base->passes;
    keys->pattern = keys->pattern ? keys->pattern : base->pattern;
    keys->case_sensitive = keys->case_sensitive ? keys->case_sensitive : base->case_sensitive;
    keys->max_length = keys->max_length ? keys->max_length : base->max_length;
}

/* Walks to a row that an earlier walk reached, and hands keys down on the way back. */
static void link_chain(GemContext *context, GemRow *row, uint32_t walk, GemRows *chain)
{
    for (; row && !row->walk; row = row->base) {
        row->walk = walk;
        GEM_PUSH(context, *chain, row);
    }
    if (row && row->walk == walk)
        report_cycle(context, row);
    while (chain->count) {
        row = GEM_POP(*chain);
        if (row->base)
            inherit(&row->keys, &row->base->keys);
    }
}

bool gem_targets_link(GemTargetTable *table, uint32_t first_unproven)
{
    GemContext *context = table->context;
    uint32_t errors = gem_error_count(context);
    for (uint32_t i = 0; i < table->rows.count; i++) {
        GemRow *row = table->rows.items[i];
        find_base(table, row);
        if (i >= first_unproven && row->keys.pattern)
            gem_pattern_new(context, row->keys.pattern, table->limits.regex_steps);
    }
    GemRows chain = {0};
    for (uint32_t i = 0; i < table->rows.count; i++)
        link_chain(context, table->rows.items[i], i + 1, &chain);
    if (gem_error_count(context) != errors)
        return false;
    for (uint32_t i = first_unproven; i < table->rows.count; i++)
        gem_check_defaults(context, table->rows.items[i]);
    return gem_error_count(context) == errors;
}

/* The length of the row's longest suffix that ends `path`. */
static size_t suffix_match(const GemRow *row, const char *path)
{
    const GemYaml *suffixes = row->keys.suffixes;
    size_t best = 0, path_length = strlen(path);
    for (uint32_t i = 0; suffixes && i < suffixes->count; i++) {
        const char *suffix = suffixes->items[i]->text;
        size_t length = strlen(suffix);
        if (length <= best || length > path_length)
            continue;
        /* The suffix `v` is `.v`, and not the end of `.csv`. */
        const char *end = path + path_length - length;
        if (!strcasecmp(end, suffix) && (strchr(suffix, '.') || (end > path && end[-1] == '.')))
            best = length;
    }
    return best;
}

static const GemRow *find_by_suffix(const GemTargetTable *table, const char *path)
{
    const GemRow *best = NULL;
    size_t best_length = 0;
    for (uint32_t i = 0; i < gem_target_count(table); i++) {
        size_t length = suffix_match(gem_target_row(table, i), path);
        if (length > best_length) {
            best = gem_target_row(table, i);
            best_length = length;
        }
    }
    return best;
}

const GemRow *gem_targets_choose(const GemTargetTable *table, const char *name,
                                 const char *output_path)
{
    GemContext *context = table->context;
    bool by_suffix = !name && output_path && strcmp(output_path, "-") != 0;
    const GemRow *row = name        ? find(table, name)
                        : by_suffix ? find_by_suffix(table, output_path)
                                    : NULL;
    if (row)
        return row;
    GemDiagnostic *error = name ? gem_error(context, GEM_NO_SPAN, MSG_TARGET_UNKNOWN, name)
                           : by_suffix
                               ? gem_error(context, GEM_NO_SPAN, MSG_TARGET_SUFFIX, output_path)
                               : gem_error(context, GEM_NO_SPAN, MSG_TARGET_NEEDED);
    if (!name || !suggest_target(table, error, name))
        note_targets(table, error);
    return NULL;
}
