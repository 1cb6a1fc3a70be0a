/* Parameters and attributes, in the few forms that netlists have for them. */
#ifndef BACKENDS_COMMON_SETTINGS_H
#define BACKENDS_COMMON_SETTINGS_H

#include "backends/common/text.h"

#include <gemini/backend.h>

typedef enum ValueKind {
    VALUE_COUNT,   /* `number`, in as many bits as it needs */
    VALUE_INTEGER, /* `number`, in 32 bits */
    VALUE_DIGITS,  /* `text` holds 0, 1 and x, the highest first */
    VALUE_TEXT
} ValueKind;

typedef struct Setting {
    GemText name;
    ValueKind kind;
    int64_t number;
    GemText text;
} Setting;

typedef struct Settings {
    const Setting *items;
    uint32_t count;
} Settings;

/* What an instance passes to its black box, under the given names. Refuses a real. */
Settings parameters_of(const GemJob *job, const GemInstance *instance, const GemText *names);

/* With `extra` after them, unless it is null. */
Settings attributes_of(const GemJob *job, const GemModule *module, GemSubject subject,
                       uint32_t index, const Setting *extra);

#endif
