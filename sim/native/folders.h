/* The private folders in which the compiler works. */
#ifndef SIM_NATIVE_FOLDERS_H
#define SIM_NATIVE_FOLDERS_H

#include "ir/support/context.h"

#include <dirent.h>

#define SIM_WORK_FOLDER_PREFIX "gemini-work-"

/* It is kept open, since a signal handler could not open it. */
typedef struct SimWorkFolder {
    const char *path;
    DIR *files; /* null unless it is open */
} SimWorkFolder;

/* A new one inside `parent`, or if that is null, inside TMPDIR. Returns 0 or an errno value. */
int gem_sim_make_work_folder(GemContext *context, const char *parent, SimWorkFolder *folder);
/* With the files in it, if it is open. It allocates nothing, and frees nothing. */
void gem_sim_remove_work_folder(const SimWorkFolder *folder);
/* Removes it as above, and closes it. */
void gem_sim_discard_work_folder(SimWorkFolder *folder);

/* Makes the file if need be. False on failure, with errno set. */
bool gem_sim_append_to_file(const char *path, GemText bytes);

#endif
