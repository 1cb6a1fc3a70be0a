/* A library to preload, which makes the system fail as its environment asks:
 *   FAIL_ALLOCATION=N    the Nth allocation fails; with a `+` after N, all later ones do too
 *   IN_CHILDREN=1        ...counted in each forked process from its start, and not in the parent
 *   FAIL_WRITE=N         the Nth write to a file finds the disk full...
 *   SIGNAL=NUMBER        ...or brings this signal
 *   NO_NAMELESS_FILES=1  the file system has no O_TMPFILE
 *   NO_CHOWN=1           a file cannot be given to another user or group
 * At exit it prints "tally: ALLOCATIONS UNFREED WRITES", and a forked process "child: ALLOCATIONS".
 * Other programs that are started are left alone. It needs the GNU C library. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);
void __libc_freeres(void);

static long allocations, unfreed, writes;
static bool is_child;

static bool is_due(const char *variable, long count)
{
    char *rest = getenv(variable);
    long due = rest ? strtol(rest, &rest, 10) : 0;
    return due && (count == due || (count > due && *rest == '+'));
}

static bool allocation_fails(void)
{
    bool fails = is_due("FAIL_ALLOCATION", ++allocations) && is_child == !!getenv("IN_CHILDREN");
    if (fails)
        errno = ENOMEM;
    return fails;
}

static void *counted(void *block)
{
    unfreed += block != NULL;
    return block;
}

void *malloc(size_t size)
{
    return allocation_fails() ? NULL : counted(__libc_malloc(size));
}

void *calloc(size_t nmemb, size_t size)
{
    return allocation_fails() ? NULL : counted(__libc_calloc(nmemb, size));
}

void *realloc(void *ptr, size_t size)
{
    return !ptr ? malloc(size) : allocation_fails() ? NULL : __libc_realloc(ptr, size);
}

void free(void *ptr)
{
    unfreed -= ptr != NULL;
    __libc_free(ptr);
}

ssize_t write(int fd, const void *buf, size_t n)
{
    if (fd <= STDERR_FILENO || !is_due("FAIL_WRITE", ++writes))
        return syscall(SYS_write, fd, buf, n);
    const char *number = getenv("SIGNAL");
    if (number)
        (void)raise((int)strtol(number, NULL, 10));
    errno = ENOSPC;
    return -1;
}

int open(const char *file, int oflag, ...)
{
    bool is_nameless = (oflag & O_TMPFILE) == O_TMPFILE;
    va_list rest;
    va_start(rest, oflag);
    int mode = is_nameless || oflag & O_CREAT ? va_arg(rest, int) : 0;
    va_end(rest);
    if (!is_nameless || !getenv("NO_NAMELESS_FILES"))
        return openat(AT_FDCWD, file, oflag, mode);
    errno = EOPNOTSUPP;
    return -1;
}

int fchown(int fd, uid_t owner, gid_t group)
{
    if (!getenv("NO_CHOWN"))
        return fchownat(fd, "", owner, group, AT_EMPTY_PATH);
    errno = EPERM;
    return -1;
}

/* The C library's own caches are freed first, so that what is left is the program's. */
static void report(int status, void *data)
{
    (void)status, (void)data;
    __libc_freeres();
    char line[80];
    int length = snprintf(line, sizeof line, "tally: %ld %ld %ld\n", allocations, unfreed, writes);
    syscall(SYS_write, STDERR_FILENO, line, length);
}

void _exit(int status)
{
    char line[80];
    if (is_child)
        syscall(SYS_write, STDERR_FILENO, line,
                snprintf(line, sizeof line, "child: %ld\n", allocations));
    for (;;)
        syscall(SYS_exit_group, status);
}

static void enter_child(void)
{
    is_child = true;
    allocations = 0;
}

__attribute__((constructor)) static void start(void)
{
    unsetenv("LD_PRELOAD");
    pthread_atfork(NULL, NULL, enter_child);
    on_exit(report, NULL);
}
