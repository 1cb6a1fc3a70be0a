/* Paths as text, and the places that the environment names. What is made is in the arena. */
#ifndef IR_SUPPORT_PATHS_H
#define IR_SUPPORT_PATHS_H

#include "ir/support/context.h"

/* What follows the last `/`. */
const char *gem_file_name(const char *path);
/* What comes before that, so it is empty or ends in `/`. */
const char *gem_folder_of(GemContext *context, const char *path);
/* The file name's last `.` and what follows; or its end, if it has none but at its start. */
const char *gem_suffix_of(const char *path);
bool gem_has_suffix(const char *path, const char *suffix);

/* How messages name an input: "<stdin>" for "-". */
const char *gem_input_name(const char *path);

/* With every link and `..` resolved. Null, with errno set, if there is no such file. */
const char *gem_real_path(GemContext *context, const char *path);

/* The first program of that name in a folder of PATH, as an absolute path, or null. */
const char *gem_find_program(GemContext *context, const char *name, bool trusts_relative_folders);

/* The user's folder for caches, which may not exist yet. Null if they have no home. */
const char *gem_cache_folder(GemContext *context);

const char *gem_temporary_folder(void);
/* Opens a new file or folder there, whose name is gone at once. Negative, with errno set, on
 * failure. */
int gem_open_nameless(GemContext *context, bool is_folder);

#endif
