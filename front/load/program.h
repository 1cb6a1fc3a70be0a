/* Stage one: reads a program with all that it imports, and checks it. */
#ifndef FRONT_LOAD_PROGRAM_H
#define FRONT_LOAD_PROGRAM_H

#include "front/options.h"
#include "front/types/summary.h"
#include "front/types/type.h"

typedef struct Program {
    GemContext *context;
    const FrontOptions *options;
    Symbols *symbols;
    /* In the order of evaluation: library structures that are mentioned, imports, and last the
     * main file. Declarations that test a .gmi file's sizes are appended to its file's own. */
    FileList files;
    /* --top, or the main file's expression, or its last module; null if it has none of these. */
    Expr *result;
    Strings dependencies; /* every file imported or read, once each */

    /* The loader's own. */
    GemTable dependency_index;
    const GemSource *main_source;
    GEM_VECTOR(const GemSource *) imported_sources;
    Strings sandbox_folders; /* real paths */
    Summary summary;
} Program;

/* Run it inside gem_try_deep(). The program may be evaluated only if no error was reported. */
Program *program_load(GemContext *context, const FrontOptions *options);

/* A line `name : type` for each outermost declaration. */
void program_write_types(const Program *program, GemBuffer *output);

/* For `read`: `path`, taken from the folder of the source that `caller` is in. */
const char *program_data_path(const Program *program, GemSpan caller, const char *path);

/* That file's bytes, in a block from gem_alloc(). Honours the sandbox and notes the dependency.
 * Returns null, or why the file cannot be read. */
const char *program_read_file(Program *program, GemSpan caller, const char *path,
                              GemText *contents);

#endif
