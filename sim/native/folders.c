#include "sim/native/folders.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *gem_sim_make_work_folder(GemContext *context, const char *parent)
{
    parent = parent ? parent : getenv("TMPDIR");
    return mkdtemp(gem_format(context, "%s/" SIM_WORK_FOLDER_PREFIX "XXXXXX",
                              parent && *parent == '/' ? parent : "/tmp"));
}

void gem_sim_remove_work_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        (void)unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    rmdir(path);
}

bool gem_sim_append_to_file(const char *path, GemText bytes)
{
    FILE *file = fopen(path, "ab");
    if (!file)
        return false;
    bool is_written = fwrite(bytes.bytes, 1, bytes.length, file) == bytes.length;
    return !fclose(file) && is_written;
}
