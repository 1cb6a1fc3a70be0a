/* An entry is the library, then its whole source, then a checksum of both; the loader looks at the
 * first alone. So neither two sources with one hash nor a damaged file can be mistaken for what is
 * wanted. Entries appear by renaming, so that runs at the same time need no lock. */
#include "sim/native/cache.h"

#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "ir/support/table.h"
#include "ir/support/vector.h"
#include "sim/native/folders.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

enum { MOST_BYTES = 128 << 20, MOST_ENTRIES = 256, ABANDONED_AFTER = 24 * 60 * 60 };

typedef struct Entry {
    const char *path;
    time_t used;
    off_t size;
} Entry;

typedef GEM_VECTOR(Entry) Entries;

SimCache gem_sim_cache_open(GemContext *context)
{
    const char *base = gem_cache_folder(context);
    if (!base)
        return (SimCache){context, NULL};
    const char *folder = gem_format(context, "%s/gemini", base);
    struct stat status;
    (void)mkdir(base, 0700);
    /* Under sudo, HOME may be another's, who could put a folder of their own in this one's place.
     */
    bool is_ours = !stat(base, &status) && (status.st_uid == geteuid() || !status.st_uid) &&
                   (!(status.st_mode & S_IWOTH) || (status.st_mode & S_ISVTX));
    if (is_ours)
        (void)mkdir(folder, 0700);
    bool is_private = is_ours && !lstat(folder, &status) && S_ISDIR(status.st_mode) &&
                      status.st_uid == geteuid() && (status.st_mode & 0777) == 0700;
    return (SimCache){context, is_private ? folder : NULL};
}

static uint32_t checksum(const char *bytes, size_t length)
{
    return (uint32_t)crc32_z(0, (const Bytef *)bytes, length);
}

static const char *path_for(const SimCache *cache, GemText source)
{
    return gem_format(cache->context, "%s/%08x%08x.so", cache->folder,
                      gem_hash_bytes(source.bytes, source.length),
                      checksum(source.bytes, source.length));
}

const char *gem_sim_cache_find(const SimCache *cache, GemText source)
{
    const char *path = cache->folder ? path_for(cache, source) : NULL;
    GemText entry;
    uint32_t sum;
    if (!path || gem_read_file(cache->context, path, &entry))
        return NULL;
    bool is_sound = entry.length > source.length + sizeof sum;
    if (is_sound) {
        const char *end = entry.bytes + entry.length - sizeof sum;
        memcpy(&sum, end, sizeof sum);
        is_sound = !memcmp(end - source.length, source.bytes, source.length) &&
                   sum == checksum(entry.bytes, entry.length - sizeof sum);
    }
    gem_free(cache->context, (void *)entry.bytes);
    if (is_sound)
        (void)utimensat(AT_FDCWD, path, NULL, 0);
    return is_sound ? path : NULL;
}

/* Making room */

static void close_folder(void *data)
{
    DIR **folder = data;
    if (*folder)
        closedir(*folder);
}

/* On the way, it removes the work of runs that were killed. */
static Entries list_entries(const SimCache *cache)
{
    Entries entries = {0};
    DIR **folder = GEM_NEW(cache->context, DIR *);
    gem_defer(cache->context, close_folder, (void *)folder);
    *folder = opendir(cache->folder);
    for (const struct dirent *file; *folder && (file = readdir(*folder));) {
        const char *path = gem_format(cache->context, "%s/%s", cache->folder, file->d_name);
        const char *suffix = strrchr(file->d_name, '.');
        struct stat status;
        if (lstat(path, &status))
            continue;
        if (S_ISREG(status.st_mode) && suffix && !strcmp(suffix, ".so"))
            GEM_PUSH(cache->context, entries, (Entry){path, status.st_mtime, status.st_size});
        else if (S_ISDIR(status.st_mode) && strstr(file->d_name, SIM_WORK_FOLDER_PREFIX) &&
                 status.st_mtime < time(NULL) - ABANDONED_AFTER)
            gem_sim_discard_work_folder(&(SimWorkFolder){path, opendir(path)});
    }
    return entries;
}

static int newest_first(const void *first, const void *second)
{
    const Entry *one = first, *other = second;
    return (one->used < other->used) - (one->used > other->used);
}

static void make_room(const SimCache *cache, uint64_t bytes)
{
    Entries entries = list_entries(cache);
    if (entries.count)
        qsort(entries.items, entries.count, sizeof(Entry), newest_first);
    for (uint32_t i = 0; i < entries.count; i++) {
        bytes += (uint64_t)entries.items[i].size;
        if (bytes > MOST_BYTES || i + 1 >= MOST_ENTRIES)
            unlink(entries.items[i].path);
    }
}

const char *gem_sim_cache_add(const SimCache *cache, GemText source, const char *library)
{
    GemText entry;
    if (!cache->folder || !gem_sim_append_to_file(library, source) ||
        gem_read_file(cache->context, library, &entry))
        return NULL;
    uint32_t sum = checksum(entry.bytes, entry.length);
    gem_free(cache->context, (void *)entry.bytes);
    if (entry.length > MOST_BYTES / 2 ||
        !gem_sim_append_to_file(library, (GemText){(const char *)&sum, sizeof sum}))
        return NULL;
    make_room(cache, entry.length + sizeof sum);
    const char *path = path_for(cache, source);
    return rename(library, path) ? NULL : path;
}
