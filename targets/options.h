/* A target's options: those of its row and of the row's bases, with the user's settings. */
#ifndef TARGETS_OPTIONS_H
#define TARGETS_OPTIONS_H

#include "targets/row.h"
#include "targets/words.h"

typedef enum GemSettingKind {
    GEM_SETTING_TEXT,
    GEM_SETTING_TRUTH,
    GEM_SETTING_NUMBER,
    GEM_SETTING_CHOICE
} GemSettingKind;

/* Its kind is that of its first default, unless a row lists its `values`. */
typedef struct GemSetting {
    const char *key, *value, *description;
    GemSettingKind kind;
    const GemYaml *values;
} GemSetting;

typedef struct GemSettings {
    GemContext *context;
    const GemRow *row;
    GEM_VECTOR(GemSetting) all;
    GemWords keys; /* to indices into `all` */
} GemSettings;

/* The defaults of a linked row. */
GemSettings gem_settings_of(GemContext *context, const GemRow *row);
void gem_settings_release(GemSettings *settings);

/* Reports each of the row's own defaults that its option does not take. */
void gem_check_defaults(GemContext *context, const GemRow *row);

/* Takes KEY=VALUE. Reports and returns false if the target does not. */
bool gem_settings_assign(GemSettings *settings, const char *assignment);

/* Null if there is no such option. */
const char *gem_setting(const GemSettings *settings, const char *key);
bool gem_setting_is_true(const GemSettings *settings, const char *key);

/* "true or false", "one of a, b", ...; null if any text will do. */
const char *gem_setting_rule(GemContext *context, const GemSetting *setting);

#endif
