/* What the loader's files offer one another. */
#ifndef FRONT_LOAD_LOADER_H
#define FRONT_LOAD_LOADER_H

#include "front/load/program.h"
#include "front/types/check.h"

/* paths.c. A folder is empty or ends in `/`. */

const char *path_from(GemContext *context, const char *folder, const char *path);
/* The same for every name of one file, even one that is yet to be saved. */
const char *identity_of(GemContext *context, const char *path);

/* access.c */

/* These two see unsaved files, and know no sandbox. The second is as gem_read_file(). */
bool program_finds(const Program *program, const char *path);
int program_fetch(const Program *program, const char *path, GemText *contents);

/* Whether the sandbox, if there is one, lets the program open `path` or learn that it is missing.
 */
bool program_may_open(const Program *program, const char *path);
/* Reads a file and notes the dependency. Returns null, or why it cannot be read. */
const char *program_open(Program *program, const char *path, GemText *contents);
/* Makes UTF-8 of a file's contents. Returns null, or why they cannot be a source. */
const char *decode_source(GemContext *context, GemText *contents);

/* imports.c */

/* Parses the main file, and loads and checks what it imports. */
Unit load_main_unit(Program *program, Checker *checker, GemSource *source);

/* entry.c */

/* Reads -D and --top. */
void prepare_entry(Program *program, Unit *unit);
/* Once the unit is checked. */
Expr *find_result(Checker *checker, const Unit *unit);

#endif
