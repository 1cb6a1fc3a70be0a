/* A function for each level of the schema. A key with a fault is reported and then treated as
 * absent, so one run finds every fault. */
#include "targets/row.h"

#include "ir/passes/passes.h"
#include "targets/messages.h"
#include "targets/words.h"

#include <stdlib.h>
#include <strings.h>

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

const char *gem_truth_of(const char *text)
{
    static const char *const words[] = {"true", "false", "yes", "no", "on", "off"};
    for (size_t i = 0; i < GEM_COUNT_OF(words); i++)
        if (!strcasecmp(text, words[i]))
            return words[i % 2];
    return NULL;
}

/* The node if it is of that kind, else null. */
static const GemYaml *expect(GemContext *context, const GemYaml *node, GemYamlKind kind,
                             const char *what)
{
    if (!node || node->kind == kind)
        return node;
    gem_error(context, node->span, MSG_TABLE_SHAPE, what, gem_yaml_kind_name(kind),
              gem_yaml_kind_name(node->kind));
    return NULL;
}

/* Likewise, but an empty value is no fault. */
static const GemYaml *allow(GemContext *context, const GemYaml *node, GemYamlKind kind,
                            const char *what)
{
    return node && node->kind == GEM_YAML_NOTHING ? NULL : expect(context, node, kind, what);
}

static const GemYaml *require(GemContext *context, const GemYaml *node, bool holds,
                              const char *what, const char *rule)
{
    if (!holds)
        gem_error(context, node->span, MSG_TABLE_VALUE, what, rule, node->text);
    return holds ? node : NULL;
}

static void report_repeat(GemContext *context, const GemYaml *second, const GemYaml *first)
{
    gem_note(gem_error(context, second->span, MSG_TABLE_REPEAT, second->text), first->span,
             "it is first given here");
}

static void report_key(GemContext *context, const GemYaml *key, const char *what,
                       const char *const *known)
{
    GemDiagnostic *error = gem_error(context, key->span, MSG_TABLE_KEY, what, key->text);
    GemSuggestion suggestion = {.wrong = key->text};
    const char *all = NULL;
    for (; *known; known++) {
        gem_suggestion_offer(&suggestion, *known);
        all = all ? gem_format(context, "%s, %s", all, *known) : *known;
    }
    gem_note_suggestion(error, &suggestion);
    if (!suggestion.best)
        gem_note(error, GEM_NO_SPAN, "its keys are: %s", all);
}

/* Sets values[i] to the value of known[i]. False if the mapping has other keys. */
static bool read_keys(GemContext *context, const GemYaml *mapping, const char *what,
                      const char *const *known, const GemYaml **values)
{
    uint32_t errors = gem_error_count(context);
    for (uint32_t i = 0; i < mapping->count; i += 2) {
        const GemYaml *key = expect(context, mapping->items[i], GEM_YAML_TEXT, "a key");
        size_t k = 0;
        while (key && known[k] && strcmp(known[k], key->text) != 0)
            k++;
        if (!key)
            continue;
        if (!known[k])
            report_key(context, key, what, known);
        else if (values[k])
            report_repeat(context, key, values[k]);
        else
            values[k] = mapping->items[i + 1];
    }
    return gem_error_count(context) == errors;
}

/* A list of texts, from a list, one text or nothing. */
static const GemYaml *read_texts(GemContext *context, const GemYaml *node, const char *what)
{
    if (node && node->kind <= GEM_YAML_TEXT) {
        GemYaml *list = GEM_NEW(context, GemYaml);
        *list = (GemYaml){.kind = GEM_YAML_LIST, .span = node->span, .text = ""};
        list->items = gem_arena_copy(context, &node, sizeof(const GemYaml *));
        list->count = node->kind == GEM_YAML_TEXT;
        return list;
    }
    const GemYaml *list = expect(context, node, GEM_YAML_LIST, what);
    /* `null` is a word like any other here: VHDL reserves it. */
    for (uint32_t i = 0; list && i < list->count; i++)
        if (!*list->items[i]->text &&
            !expect(context, list->items[i], GEM_YAML_TEXT, "an item of this list"))
            return NULL;
    return list;
}

static const GemYaml *read_word(GemContext *context, const GemYaml *node, const char *what)
{
    if (!expect(context, node, GEM_YAML_TEXT, what))
        return NULL;
    bool is_word = *node->text && !node->text[strspn(node->text, LETTERS_AND_DIGITS "_-+.")];
    return require(context, node, is_word, what, "made of letters, digits and `_-+.`");
}

static const GemYaml *read_suffixes(GemContext *context, const GemYaml *node)
{
    const GemYaml *list = read_texts(context, node, "`suffix`");
    for (uint32_t i = 0; list && i < list->count; i++) {
        const char *text = list->items[i]->text;
        require(context, list->items[i], *text && !strchr(text, '/'), "a suffix",
                "the end of a file's name, such as `.v`");
    }
    return list;
}

static const GemYaml *read_passes(GemContext *context, const GemYaml *node)
{
    const GemYaml *list = read_texts(context, node, "`passes`");
    for (uint32_t i = 0; list && i < list->count; i++) {
        const GemYaml *name = list->items[i];
        if (gem_find_pass(name->text))
            continue;
        GemSuggestion suggestion = {.wrong = name->text};
        for (const GemPass *pass = gem_passes(); pass->name; pass++)
            gem_suggestion_offer(&suggestion, pass->name);
        gem_note_suggestion(gem_error(context, name->span, MSG_TABLE_PASS, name->text),
                            &suggestion);
    }
    return list;
}

static GemRowOption read_option(GemContext *context, const GemYaml *key, const GemYaml *node)
{
    enum { DEFAULT, DESCRIPTION, VALUES, COUNT };
    static const char *const known[] = {"default", "description", "values", NULL};
    const GemYaml *given[COUNT] = {0};
    if (node->kind != GEM_YAML_MAPPING)
        given[DEFAULT] = node;
    else if (read_keys(context, node, "an option", known, given) && !given[DEFAULT])
        gem_error(context, key->span, MSG_TABLE_MISSING, "an option", "default");
    if (given[DEFAULT] && given[DEFAULT]->kind != GEM_YAML_NOTHING)
        expect(context, given[DEFAULT], GEM_YAML_TEXT, "an option's default");
    return (GemRowOption){key, given[DEFAULT],
                          allow(context, given[DESCRIPTION], GEM_YAML_TEXT, "`description`"),
                          read_texts(context, given[VALUES], "`values`")};
}

typedef struct Seen {
    GemWords texts; /* to indices into `nodes`, plus one */
    GEM_VECTOR(const GemYaml *) nodes;
} Seen;

/* Reports a text that has been seen before. */
static bool is_new(GemContext *context, Seen *seen, const GemYaml *node)
{
    GemWord *word = gem_words_add(context, &seen->texts, node->text, strlen(node->text));
    if (word->value) {
        report_repeat(context, node, seen->nodes.items[word->value - 1]);
        return false;
    }
    GEM_PUSH(context, seen->nodes, node);
    word->value = seen->nodes.count;
    return true;
}

static void read_options(GemContext *context, const GemYaml *node, GemRow *row)
{
    const GemYaml *mapping = allow(context, node, GEM_YAML_MAPPING, "`options`");
    if (!mapping)
        return;
    Seen seen = {0};
    for (uint32_t i = 0; i < mapping->count; i += 2) {
        const GemYaml *key = read_word(context, mapping->items[i], "an option's key");
        if (key && is_new(context, &seen, key))
            GEM_PUSH(context, row->options, read_option(context, key, mapping->items[i + 1]));
    }
}

static const GemYaml *read_truth(GemContext *context, const GemYaml *node, const char *what)
{
    if (!expect(context, node, GEM_YAML_TEXT, what))
        return NULL;
    return require(context, node, gem_truth_of(node->text), what, "true or false");
}

static const GemYaml *read_max_length(GemContext *context, const GemYaml *node)
{
    if (!expect(context, node, GEM_YAML_TEXT, "`max_length`"))
        return NULL;
    bool is_number = !node->text[strspn(node->text, "0123456789")];
    return require(context, node,
                   is_number && strtoul(node->text, NULL, 10) >= GEM_LEAST_MAX_LENGTH,
                   "`max_length`", "a whole number from 16 up");
}

static void read_naming(GemContext *context, const GemYaml *node, GemRow *row)
{
    enum { PATTERN, RESERVED, CASE_SENSITIVE, MAX_LENGTH, COUNT };
    static const char *const known[] = {"pattern", "reserved", "case_sensitive", "max_length",
                                        NULL};
    const GemYaml *given[COUNT] = {0};
    if (!allow(context, node, GEM_YAML_MAPPING, "`naming`"))
        return;
    read_keys(context, node, "`naming`", known, given);
    row->keys.pattern = expect(context, given[PATTERN], GEM_YAML_TEXT, "`pattern`");
    row->reserved = read_texts(context, given[RESERVED], "`reserved`");
    row->keys.case_sensitive = read_truth(context, given[CASE_SENSITIVE], "`case_sensitive`");
    row->keys.max_length = read_max_length(context, given[MAX_LENGTH]);
}

static GemRow *read_row(GemContext *context, const GemYaml *node, const char *folder)
{
    enum { NAME, DESCRIPTION, EXTENDS, SUFFIX, BACKEND, PASSES, OPTIONS, NAMING, COUNT };
    static const char *const known[] = {"name",   "description", "extends", "suffix", "backend",
                                        "passes", "options",     "naming",  NULL};
    const GemYaml *given[COUNT] = {0};
    if (read_keys(context, node, "a row", known, given) && !given[NAME])
        gem_error(context, node->span, MSG_TABLE_MISSING, "a row", "name");
    GemRow *row = GEM_NEW(context, GemRow);
    row->name = read_word(context, given[NAME], "`name`");
    row->keys.description = allow(context, given[DESCRIPTION], GEM_YAML_TEXT, "`description`");
    row->extends = expect(context, given[EXTENDS], GEM_YAML_TEXT, "`extends`");
    row->keys.suffixes = read_suffixes(context, given[SUFFIX]);
    row->keys.backend = expect(context, given[BACKEND], GEM_YAML_TEXT, "`backend`");
    row->keys.folder = folder;
    row->keys.passes = read_passes(context, given[PASSES]);
    read_options(context, given[OPTIONS], row);
    read_naming(context, given[NAMING], row);
    return row;
}

void gem_read_rows(GemContext *context, const GemYaml *table, const char *folder, GemRows *rows)
{
    static const char *const known[] = {"targets", NULL};
    const GemYaml *list = NULL;
    if (allow(context, table, GEM_YAML_MAPPING, "a target table"))
        read_keys(context, table, "a target table", known, &list);
    list = allow(context, list, GEM_YAML_LIST, "`targets`");
    Seen seen = {0};
    for (uint32_t i = 0; list && i < list->count; i++) {
        if (!expect(context, list->items[i], GEM_YAML_MAPPING, "a row"))
            continue;
        GemRow *row = read_row(context, list->items[i], folder);
        if (row->name && is_new(context, &seen, row->name))
            GEM_PUSH(context, *rows, row);
    }
}
