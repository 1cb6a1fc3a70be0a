/* What a user can ask of the front end. */
#ifndef FRONT_OPTIONS_H
#define FRONT_OPTIONS_H

#include "ir/support/vector.h"

/* docs/limits.md explains each. */
typedef struct Limits {
    uint64_t steps;      /* --max-steps */
    uint64_t call_depth; /* --max-call-depth */
    uint64_t memory;     /* --max-memory, in MiB */
    uint64_t array_size; /* --max-array-size */
    uint64_t nodes;      /* --max-nodes */
    uint64_t nesting;    /* --max-nesting */
    uint64_t type_size;  /* --max-type-size */
    uint64_t regex_work; /* --max-regex-work */
} Limits;

#define DEFAULT_LIMITS                                                                             \
    {                                                                                              \
        .steps = 2000000000, .call_depth = 10000000, .memory = 4096, .array_size = 1 << 22,        \
        .nodes = 50000000, .nesting = 20000, .type_size = 1000000, .regex_work = 10000000          \
    }

typedef GEM_VECTOR(const char *) Strings;

/* Text that stands for a file, whether or not the file exists. It must outlast the context. */
typedef struct UnsavedFile {
    const char *path;
    GemText contents;
} UnsavedFile;

typedef struct FrontOptions {
    const char *path;                /* "-" is standard input */
    const GemText *contents;         /* if not null, the source, in place of reading `path` */
    GEM_VECTOR(UnsavedFile) unsaved; /* for `path`, `import` and `read` */
    Strings definitions;             /* each NAME=VALUE */
    Strings import_folders;
    Strings readable_folders; /* that the sandbox allows too */
    Strings keep_patterns;
    const char *top;  /* an expression, or null */
    const char *name; /* of the top module, or null for the source's stem */
    bool split_ports, flatten, sandbox;
    Limits limits;
    /* For an editor, and else null: what to fill in about names, and about the wires built. */
    struct NameIndex *index;
    struct Survey *survey;
} FrontOptions;

#endif
