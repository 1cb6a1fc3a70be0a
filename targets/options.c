#include "targets/options.h"

#include "ir/support/buffer.h"
#include "targets/messages.h"

enum { MOST_DIGITS = 9 };

static bool is_number(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits && digits <= MOST_DIGITS && !text[digits];
}

/* The value as the back end gets it, or null if the option does not take it. */
static const char *accepted(const GemSetting *setting, const char *value)
{
    switch (setting->kind) {
    case GEM_SETTING_TRUTH: return gem_truth_of(value);
    case GEM_SETTING_NUMBER: return is_number(value) ? value : NULL;
    case GEM_SETTING_CHOICE:
        for (uint32_t i = 0; i < setting->values->count; i++)
            if (!strcmp(setting->values->items[i]->text, value))
                return value;
        return NULL;
    default: return value;
    }
}

const char *gem_setting_rule(GemContext *context, const GemSetting *setting)
{
    static const char *const rules[] = {NULL, "true or false", "a whole number"};
    if (setting->kind != GEM_SETTING_CHOICE)
        return rules[setting->kind];
    GemBuffer rule = {.context = context};
    gem_put(&rule, "one of");
    for (uint32_t i = 0; i < setting->values->count; i++)
        gem_put_format(&rule, "%s %s", i ? "," : "", setting->values->items[i]->text);
    return gem_buffer_text(&rule).bytes;
}

static void report_value(GemContext *context, GemSpan span, const GemSetting *setting,
                         const char *value)
{
    gem_error(context, span, MSG_TARGET_VALUE, setting->key, gem_setting_rule(context, setting),
              value);
}

static GemSetting *find(const GemSettings *settings, const char *key, size_t length)
{
    const GemWord *word = gem_words_find(&settings->keys, key, length);
    return word ? &settings->all.items[word->value] : NULL;
}

static GemSetting *declare(GemSettings *settings, const char *key, const char *value)
{
    GemSettingKind kind = gem_truth_of(value) ? GEM_SETTING_TRUTH
                          : is_number(value)  ? GEM_SETTING_NUMBER
                                              : GEM_SETTING_TEXT;
    gem_words_add(settings->context, &settings->keys, key, strlen(key))->value =
        settings->all.count;
    GEM_PUSH(settings->context, settings->all, (GemSetting){key, value, "", kind, NULL});
    return &GEM_LAST(settings->all);
}

static void apply(GemSettings *settings, const GemRowOption *option)
{
    const char *key = option->key->text, *value = option->value->text;
    GemSetting *setting = find(settings, key, strlen(key));
    if (!setting)
        setting = declare(settings, key, value);
    if (option->description)
        setting->description = option->description->text;
    if (option->values) {
        setting->kind = GEM_SETTING_CHOICE;
        setting->values = option->values;
    }
    const char *canonical = accepted(setting, value);
    setting->value = canonical ? canonical : value;
}

GemSettings gem_settings_of(GemContext *context, const GemRow *row)
{
    GemSettings settings = {.context = context, .row = row};
    GEM_VECTOR(const GemRow *) chain = {0};
    for (; row; row = row->base)
        GEM_PUSH(context, chain, row);
    while (chain.count) {
        row = GEM_POP(chain);
        for (uint32_t i = 0; i < row->options.count; i++)
            apply(&settings, &row->options.items[i]);
    }
    GEM_RELEASE(context, chain);
    return settings;
}

void gem_settings_release(GemSettings *settings)
{
    GEM_RELEASE(settings->context, settings->all);
    GEM_RELEASE(settings->context, settings->keys.words);
    gem_table_release(settings->context, &settings->keys.index);
}

void gem_check_defaults(GemContext *context, const GemRow *row)
{
    if (!row->options.count)
        return;
    GemSettings settings = gem_settings_of(context, row);
    for (uint32_t i = 0; i < row->options.count; i++) {
        const GemRowOption *option = &row->options.items[i];
        const GemSetting *setting = find(&settings, option->key->text, strlen(option->key->text));
        if (setting && !accepted(setting, setting->value))
            report_value(context, option->value->span, setting, setting->value);
    }
    gem_settings_release(&settings);
}

static void report_key(const GemSettings *settings, const char *key)
{
    GemDiagnostic *error = gem_error(settings->context, GEM_NO_SPAN, MSG_TARGET_OPTION,
                                     settings->row->name->text, key);
    GemSuggestion suggestion = {.wrong = key};
    GemBuffer all = {.context = settings->context};
    for (uint32_t i = 0; i < settings->all.count; i++) {
        gem_suggestion_offer(&suggestion, settings->all.items[i].key);
        gem_put_format(&all, "%s%s", i ? ", " : "", settings->all.items[i].key);
    }
    gem_note_suggestion(error, &suggestion);
    if (!suggestion.best && settings->all.count)
        gem_note(error, GEM_NO_SPAN, "its options are: %s", gem_buffer_text(&all).bytes);
}

bool gem_settings_assign(GemSettings *settings, const char *assignment)
{
    size_t length = strcspn(assignment, "=");
    const char *given = assignment + length + (assignment[length] == '=');
    const GemWord *key = gem_words_find(&settings->keys, assignment, length);
    if (!key) {
        report_key(settings, gem_arena_text(settings->context, assignment, length));
        return false;
    }
    GemSetting *setting = &settings->all.items[key->value];
    const char *value = accepted(setting, given);
    if (value)
        setting->value = value;
    else
        report_value(settings->context, GEM_NO_SPAN, setting, given);
    return value;
}

const char *gem_setting(const GemSettings *settings, const char *key)
{
    const GemSetting *setting = find(settings, key, strlen(key));
    return setting ? setting->value : NULL;
}

bool gem_setting_is_true(const GemSettings *settings, const char *key)
{
    const char *value = gem_setting(settings, key);
    return value && !strcmp(value, "true");
}
