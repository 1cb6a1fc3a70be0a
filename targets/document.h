/* A YAML document as a tree whose nodes know where they were written. */
#ifndef TARGETS_DOCUMENT_H
#define TARGETS_DOCUMENT_H

#include "ir/support/diagnostic.h"
#include "targets/limits.h"

typedef enum GemYamlKind {
    GEM_YAML_NOTHING, /* an empty value, `~` or `null` */
    GEM_YAML_TEXT,
    GEM_YAML_LIST,
    GEM_YAML_MAPPING
} GemYamlKind;

/* An alias is the node that it names, and `<<` keys are already merged. */
typedef struct GemYaml {
    GemYamlKind kind;
    GemSpan span;
    const char *text;             /* as written; empty for a list or a mapping */
    const struct GemYaml **items; /* of a mapping: a key, its value, a key, ... */
    uint32_t count;
    uint64_t weight; /* its size, with every alias written out */
} GemYaml;

/* `raw` is the file as it was saved. Reports and returns null if it is not YAML. */
const GemYaml *gem_yaml_read(GemContext *context, const char *path, GemText raw,
                             const GemTableLimits *limits);

/* "a list", "text", ... */
const char *gem_yaml_kind_name(GemYamlKind kind);

#endif
