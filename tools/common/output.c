/* Where the system allows it, the new file has no name until it is whole, so that not even
 * SIGKILL leaves anything behind. Elsewhere it has a temporary name, which signals remove. */
#define _GNU_SOURCE /* NOLINT: asks for O_TMPFILE */
#include "tools/common/output.h"

#include "ir/support/paths.h"
#include "ir/support/signals.h"
#include "tools/common/inherit.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_ATTEMPTS = 1000, LONGEST_TARGET = 4096, TEMPORARY_NAME_SIZE = 48 };

struct OutputFile {
    int descriptor;
    const char *path; /* past any symbolic links; null when written in place */
    const char *folder;
    char *temporary;
    size_t temporary_size;
    volatile sig_atomic_t has_temporary;
    char nameless_path[sizeof "/proc/self/fd/2147483647"]; /* empty unless it has no name */
    GemLastAct on_signal;
};

static void remove_temporary(void *data)
{
    OutputFile *file = data;
    if (file->has_temporary)
        unlink(file->temporary);
    file->has_temporary = false;
}

static void discard(void *data)
{
    OutputFile *file = data;
    if (file->descriptor > STDERR_FILENO)
        close(file->descriptor);
    remove_temporary(file);
    gem_cancel_last_act(&file->on_signal);
}

/* Such a link stands for a file that is already open, which must not be replaced. */
static bool names_a_descriptor(const char *path)
{
    return !strncmp(path, "/dev/fd/", strlen("/dev/fd/")) ||
           (!strncmp(path, "/proc/", strlen("/proc/")) && strstr(path, "/fd/"));
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static const char *follow_links(GemContext *context, const char *path)
{
    char target[LONGEST_TARGET];
    for (int i = 0; i < MOST_LINKS && !names_a_descriptor(path); i++) {
        ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            break;
        path = gem_format(context, "%s%.*s", target[0] == '/' ? "" : gem_folder_of(context, path),
                          (int)length, target);
    }
    return path;
}

static bool open_nameless(OutputFile *file)
{
#ifdef O_TMPFILE
    file->descriptor = open(file->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (file->descriptor < 0)
        return false;
    (void)snprintf(file->nameless_path, sizeof file->nameless_path, "/proc/self/fd/%d",
                   file->descriptor);
    if (!access(file->nameless_path, F_OK))
        return true;
    close(file->descriptor);
#endif
    file->descriptor = -1;
    file->nameless_path[0] = '\0';
    return false;
}

static int link_nameless(const OutputFile *file, const char *name)
{
    return linkat(AT_FDCWD, file->nameless_path, AT_FDCWD, name, AT_SYMLINK_FOLLOW) ? errno : 0;
}

static int create_temporary(OutputFile *file)
{
    file->descriptor = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return file->descriptor < 0 ? errno : 0;
}

static int take_temporary_name(OutputFile *file)
{
    int failure = EEXIST;
    for (int attempt = 0; failure == EEXIST && attempt < MOST_ATTEMPTS; attempt++) {
        (void)snprintf(file->temporary, file->temporary_size, "%s.gemini-%ld-%d.tmp", file->folder,
                       (long)getpid(), attempt);
        failure =
            *file->nameless_path ? link_nameless(file, file->temporary) : create_temporary(file);
    }
    file->has_temporary = !failure;
    return failure;
}

/* Runs a step that no signal may cut in two. */
static int without_signals(int (*step)(OutputFile *file), OutputFile *file)
{
    sigset_t before;
    gem_hold_signals(&before);
    int failure = step(file);
    gem_release_signals(&before);
    return failure;
}

static int open_replacement(GemContext *context, OutputFile *file, const struct stat *old)
{
    if (old && access(file->path, W_OK))
        return errno;
    file->folder = strchr(file->path, '/') ? gem_folder_of(context, file->path) : "./";
    file->temporary_size = strlen(file->folder) + TEMPORARY_NAME_SIZE;
    file->temporary = gem_arena(context, file->temporary_size);
    if (!open_nameless(file)) {
        file->on_signal = (GemLastAct){remove_temporary, file, NULL};
        gem_add_last_act(&file->on_signal);
        int failure = without_signals(take_temporary_name, file);
        if (failure)
            return failure;
    }
    if (old)
        inherit_access(context, file->descriptor, file->path, old);
    return 0;
}

int output_open(GemContext *context, const char *path, OutputFile **opened)
{
    OutputFile *file = *opened = GEM_NEW(context, OutputFile);
    file->descriptor = STDOUT_FILENO;
    if (!strcmp(path, "-"))
        return 0;
    file->descriptor = -1;
    gem_defer(context, discard, file);
    struct stat old;
    bool exists = !stat(path, &old);
    if (!exists && errno != ENOENT)
        return errno;
    const char *target = follow_links(context, path);
    if (names_a_descriptor(target) || (exists && !S_ISREG(old.st_mode))) {
        int append = exists && S_ISREG(old.st_mode) ? O_APPEND : 0;
        file->descriptor = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC | append);
        return file->descriptor < 0 ? errno : 0;
    }
    file->path = target;
    return open_replacement(context, file, exists ? &old : NULL);
}

int write_fully(int descriptor, const char *bytes, size_t length)
{
    while (length) {
        ssize_t written = write(descriptor, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

int output_write(OutputFile *file, const char *bytes, size_t length)
{
    return write_fully(file->descriptor, bytes, length);
}

/* Closing is where a network file system reports a full disk. */
static int close_file(OutputFile *file)
{
    int descriptor = file->descriptor;
    file->descriptor = -1;
    return descriptor > STDERR_FILENO && close(descriptor) ? errno : 0;
}

/* File systems know this way of replacing a file, and see that a crash leaves one or the other. */
static int replace(OutputFile *file)
{
    int failure = *file->nameless_path ? take_temporary_name(file) : 0;
    if (!failure)
        failure = close_file(file);
    if (!failure && rename(file->temporary, file->path))
        failure = errno;
    if (failure)
        remove_temporary(file);
    file->has_temporary = false;
    return failure;
}

int output_commit(OutputFile *file)
{
    /* A link cannot replace a file, but where there is none it needs no temporary name. */
    if (!file->path || (*file->nameless_path && !link_nameless(file, file->path)))
        return close_file(file);
    return without_signals(replace, file);
}

bool output_is_same_file(const OutputFile *first, const OutputFile *second)
{
    if (!first->path || !second->path)
        return first->descriptor == second->descriptor;
    struct stat one, other;
    return !strcmp(gem_file_name(first->path), gem_file_name(second->path)) &&
           !stat(first->folder, &one) && !stat(second->folder, &other) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}
