/* The private folders in which the compiler works. */
#ifndef SIM_NATIVE_FOLDERS_H
#define SIM_NATIVE_FOLDERS_H

#include "ir/support/context.h"

#define SIM_WORK_FOLDER_PREFIX "gemini-work-"

/* A new one inside `parent`, or if that is null, inside TMPDIR. Null on failure, with errno set. */
const char *gem_sim_make_work_folder(GemContext *context, const char *parent);
/* With the files in it. It allocates nothing from a context. */
void gem_sim_remove_work_folder(const char *path);

/* Makes the file if need be. False on failure, with errno set. */
bool gem_sim_append_to_file(const char *path, GemText bytes);

#endif
