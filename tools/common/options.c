#include "tools/common/options.h"

#include "ir/support/bits.h"
#include "ir/support/diagnostic.h"
#include "tools/common/messages.h"

enum { HELP_COLUMN = 28, HELP_WIDTH = 80 };

typedef struct OptionParser {
    GemContext *context;
    const OptionTable *tables;
    size_t table_count;
    char *const *rest; /* the arguments not yet read */
} OptionParser;

typedef struct Match {
    const Option *option;
    void *field;
    const char *name;
} Match;

static bool is_named(const char *name, const char *text, size_t length)
{
    return name && strlen(name) == length && !memcmp(name, text, length);
}

static Match find(const OptionParser *parser, const char *text, size_t length)
{
    for (size_t i = 0; i < parser->table_count; i++) {
        for (const Option *option = parser->tables[i].options; option->kind; option++) {
            const char *name = text[1] == '-' ? option->long_name : option->short_name;
            if (is_named(name, text, length))
                return (Match){option, (char *)parser->tables[i].settings + option->offset, name};
        }
    }
    return (Match){0};
}

/* The dashes are left out of the comparison, since they would make all names look alike. */
static void offer(GemSuggestion *suggestion, const char *name, const char **best)
{
    if (!name)
        return;
    const char *bare = name + strspn(name, "-");
    size_t length = strlen(suggestion->wrong);
    if (!strcmp(bare, suggestion->wrong))
        *suggestion = (GemSuggestion){suggestion->wrong, bare, 0};
    else if (!suggestion->best && length >= 3 && !strncmp(bare, suggestion->wrong, length))
        *suggestion = (GemSuggestion){suggestion->wrong, bare, UINT32_MAX};
    gem_suggestion_offer(suggestion, bare);
    if (suggestion->best == bare)
        *best = name;
}

static void report_unknown(const OptionParser *parser, const char *argument)
{
    const char *name = gem_arena_text(parser->context, argument, strcspn(argument, "="));
    GemSuggestion suggestion = {.wrong = name + strspn(name, "-")};
    const char *best = NULL;
    for (size_t i = 0; i < parser->table_count; i++) {
        for (const Option *option = parser->tables[i].options; option->kind; option++) {
            offer(&suggestion, option->long_name, &best);
            offer(&suggestion, option->short_name, &best);
        }
    }
    suggestion.best = best;
    gem_note_suggestion(gem_error(parser->context, GEM_NO_SPAN, MSG_UNKNOWN_FLAG, name),
                        &suggestion);
}

/* The position of `value` in "a|b|c", or -1. */
static int choice_of(const char *choices, const char *value)
{
    for (int position = 0;; position++) {
        size_t length = strcspn(choices, "|");
        if (is_named(value, choices, length))
            return position;
        if (!choices[length])
            return -1;
        choices += length + 1;
    }
}

static void append_word(GemContext *context, void *field, const char *word)
{
    /* The field's own type may be another vector of strings. */
    Words words;
    memcpy(&words, field, sizeof words);
    GEM_PUSH(context, words, word);
    memcpy(field, &words, sizeof words);
}

static bool store(GemContext *context, Match match, const char *value)
{
    const Option *option = match.option;
    if (strchr(option->value_name, '=') && (*value == '=' || !strchr(value, '=')))
        return false;
    switch (option->kind) {
    case OPTION_TEXT: *(const char **)match.field = value; return true;
    case OPTION_TEXTS: append_word(context, match.field, value); return true;
    case OPTION_NUMBER:
        return gem_bits_parse(match.field, 64, value, strlen(value), 10) == GEM_PARSED;
    default: break;
    }
    int position = choice_of(option->value_name, value);
    if (position >= 0)
        *(int *)match.field = position;
    return position >= 0;
}

static void take_value(OptionParser *parser, Match match, const char *value)
{
    const Option *option = match.option;
    const char *next = *parser->rest;
    if (!value && option->kind == OPTION_WHEN &&
        (!next || choice_of(option->value_name, next) < 0)) {
        *(int *)match.field = 1;
        return;
    }
    if (!value && next)
        value = *parser->rest++;
    if (!value || !*value)
        gem_error(parser->context, GEM_NO_SPAN, MSG_FLAG_NEEDS_VALUE, match.name,
                  option->value_name);
    else if (!store(parser->context, match, value))
        gem_error(parser->context, GEM_NO_SPAN, MSG_BAD_FLAG_VALUE, match.name,
                  option->kind == OPTION_NUMBER ? "a whole number" : option->value_name, value);
}

/* `value` is what was joined to the option's name, or null. */
static void apply(OptionParser *parser, Match match, const char *value)
{
    if (match.option->value_name)
        take_value(parser, match, value);
    else if (value)
        gem_error(parser->context, GEM_NO_SPAN, MSG_FLAG_TAKES_NO_VALUE, match.name);
    else
        *(bool *)match.field = match.option->kind == OPTION_FLAG;
}

static bool parse_long(OptionParser *parser, const char *argument)
{
    size_t length = strcspn(argument, "=");
    Match match = find(parser, argument, length);
    if (match.option)
        apply(parser, match, argument[length] ? argument + length + 1 : NULL);
    return match.option;
}

/* A whole word like `-Werror`, or a run of letters whose last may take a value. */
static bool parse_short(OptionParser *parser, const char *argument)
{
    Match match = find(parser, argument, strlen(argument));
    if (match.option) {
        apply(parser, match, NULL);
        return true;
    }
    for (const char *letter = argument + 1; *letter; letter++) {
        match = find(parser, (char[]){'-', *letter}, 2);
        if (!match.option)
            return false;
        apply(parser, match, match.option->value_name && letter[1] ? letter + 1 : NULL);
        if (match.option->value_name)
            break;
    }
    return true;
}

Words options_parse(GemContext *context, const OptionTable *tables, size_t table_count,
                    char *const *arguments)
{
    OptionParser parser = {context, tables, table_count, arguments};
    Words operands = {0};
    for (bool options_ended = false; *parser.rest;) {
        const char *argument = *parser.rest++;
        if (options_ended || argument[0] != '-' || !argument[1])
            GEM_PUSH(context, operands, argument);
        else if (!strcmp(argument, "--"))
            options_ended = true;
        else if (!(argument[1] == '-' ? parse_long : parse_short)(&parser, argument))
            report_unknown(&parser, argument);
    }
    return operands;
}

static const char *synopsis(GemContext *context, const Option *option)
{
    const char *names = !option->long_name ? option->short_name
                        : !option->short_name
                            ? gem_format(context, "    %s", option->long_name)
                            : gem_format(context, "%s, %s", option->short_name, option->long_name);
    if (!option->value_name)
        return names;
    if (option->kind == OPTION_WHEN)
        return gem_format(context, "%s[=%s]", names, option->value_name);
    return gem_format(context, "%s%c%s", names, option->long_name ? '=' : ' ', option->value_name);
}

static void write_wrapped(GemBuffer *output, const char *text, size_t column)
{
    if (column + 2 > HELP_COLUMN) {
        gem_put_char(output, '\n');
        column = 0;
    }
    while (*text) {
        size_t length = strcspn(text, " ");
        if (column >= HELP_COLUMN && column + 1 + length >= HELP_WIDTH) {
            gem_put_char(output, '\n');
            column = 0;
        }
        size_t gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        gem_put_format(output, "%*s%.*s", (int)gap, "", (int)length, text);
        column += gap + length;
        text += length + (text[length] != '\0');
    }
    gem_put_char(output, '\n');
}

static void write_option(GemBuffer *output, const Option *option, const char *settings)
{
    const char *names = synopsis(output->context, option), *help = option->help;
    uint64_t initial = 0;
    if (option->kind == OPTION_NUMBER)
        memcpy(&initial, settings + option->offset, sizeof initial);
    if (initial && initial != UINT64_MAX)
        help = gem_format(output->context, "%s (default %llu)", help, (unsigned long long)initial);
    gem_put_format(output, "  %s", names);
    write_wrapped(output, help, strlen(names) + 2);
}

void options_write_help(const OptionTable *table, GemBuffer *output)
{
    for (const Option *option = table->options; option->kind; option++) {
        if (option->kind == OPTION_HEADING) {
            gem_put_format(output, "\n%s:\n", option->help);
            continue;
        }
        if (option == table->options)
            gem_put(output, "\nOptions:\n");
        write_option(output, option, table->settings);
    }
}
