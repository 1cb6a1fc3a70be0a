#include "sim/native/folders.h"

#include "ir/support/paths.h"
#include "ir/support/signals.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_SWEEPS = 10 };

int gem_sim_make_work_folder(GemContext *context, const char *parent, SimWorkFolder *folder)
{
    parent = parent ? parent : gem_temporary_folder();
    char *path = gem_format(context, "%s/" SIM_WORK_FOLDER_PREFIX "XXXXXX",
                            *parent == '/' ? parent : "/tmp");
    sigset_t before;
    gem_hold_signals(&before);
    bool is_made = mkdtemp(path) != NULL;
    *folder = (SimWorkFolder){path, is_made ? opendir(path) : NULL};
    int failure = folder->files ? 0 : errno;
    if (is_made && failure)
        rmdir(path);
    gem_release_signals(&before);
    return failure;
}

/* A process that has just been killed may still finish making a file. */
void gem_sim_remove_work_folder(const SimWorkFolder *folder)
{
    for (int sweep = 0; folder->files && sweep < MOST_SWEEPS; sweep++) {
        rewinddir(folder->files);
        for (const struct dirent *entry; (entry = readdir(folder->files));)
            (void)unlinkat(dirfd(folder->files), entry->d_name, 0);
        if (!rmdir(folder->path))
            break;
    }
}

void gem_sim_discard_work_folder(SimWorkFolder *folder)
{
    gem_sim_remove_work_folder(folder);
    if (folder->files)
        closedir(folder->files);
    folder->files = NULL;
}

bool gem_sim_append_to_file(const char *path, GemText bytes)
{
    FILE *file = fopen(path, "ab");
    if (!file)
        return false;
    bool is_written = fwrite(bytes.bytes, 1, bytes.length, file) == bytes.length;
    return !fclose(file) && is_written;
}
