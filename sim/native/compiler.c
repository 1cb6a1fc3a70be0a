/* The compiler leads a process group of its own, so that its children can be stopped with it. */
#include "sim/native/compiler.h"

#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "ir/support/signals.h"
#include "ir/support/table.h"
#include "sim/native/folders.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__x86_64__) && defined(__GNUC__)
#include <cpuid.h>
#define KNOWS_PROCESSOR 1
#endif

extern char **environ; /* NOLINT: POSIX has no header for it */

enum { LONGEST_COMPLAINT = 300 };

static const char *const flags[] = {
#ifdef KNOWS_PROCESSOR
    "-march=native",
#endif
    "-std=gnu99",    "-O1", "-fno-strict-aliasing", "-w", "-pipe", "-fPIC", "-shared"};

struct SimCompilation {
    GemContext *context;
    const char *name, *program; /* as given, and as found; that may be null */
    const char *failure;
    SimWorkFolder folder;
    pid_t process; /* 0 unless it is running */
    GemLastAct on_signal;
};

/* Which compiler, for which processor */

static void end_compilation(void *compilation)
{
    gem_sim_compilation_end(compilation);
}

SimCompilation *gem_sim_compilation_new(GemContext *context)
{
    const char *name = getenv("GEMINI_CC");
    SimCompilation *compilation = GEM_NEW(context, SimCompilation);
    *compilation = (SimCompilation){context, .name = name && *name ? name : "cc"};
    compilation->program = strchr(compilation->name, '/')
                               ? compilation->name
                               : gem_find_program(context, compilation->name, false);
    gem_defer(context, end_compilation, compilation);
    return compilation;
}

uint32_t gem_sim_vector_bytes(void)
{
#ifdef KNOWS_PROCESSOR
    if (__builtin_cpu_supports("avx2"))
        return __builtin_cpu_supports("avx512bw") ? 64 : 32;
#endif
    return 16;
}

/* Leaf 1 has the number of the core in b, which is left out. */
static const char *processor_identity(GemContext *context)
{
    unsigned basic[4] = {0}, further[4] = {0}, extended[4] = {0};
#ifdef KNOWS_PROCESSOR
    __get_cpuid(1, &basic[0], &basic[1], &basic[2], &basic[3]);
    __get_cpuid_count(7, 0, &further[0], &further[1], &further[2], &further[3]);
    __get_cpuid(0x80000001, &extended[0], &extended[1], &extended[2], &extended[3]);
#endif
    return gem_format(context, "%x %x %x %x %x %x %x", basic[0], basic[2], basic[3], further[1],
                      further[2], further[3], extended[2]);
}

const char *gem_sim_compiler_identity(const SimCompilation *compilation)
{
    const char *program = compilation->program ? compilation->program : "";
    struct stat status = {0};
    uint32_t hash = gem_hash_bytes(program, strlen(program));
    (void)stat(program, &status);
    for (size_t i = 0; i < GEM_COUNT_OF(flags); i++)
        hash = gem_hash_mix(hash, gem_hash_bytes(flags[i], strlen(flags[i])));
    return gem_format(compilation->context, "%x %llx %llx %s", hash,
                      (unsigned long long)status.st_size, (unsigned long long)status.st_mtime,
                      processor_identity(compilation->context));
}

/* Running it */

static char *file_of(const SimCompilation *compilation, const char *name)
{
    return gem_format(compilation->context, "%s/%s", compilation->folder.path, name);
}

/* Its own temporary files go in our folder too. */
static char **environment_for(const SimCompilation *compilation)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **variables = GEM_NEW_ARRAY(compilation->context, char *, count + 2), **next = variables;
    *next++ = gem_format(compilation->context, "TMPDIR=%s", compilation->folder.path);
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], "TMPDIR=", strlen("TMPDIR=")) != 0)
            *next++ = environ[i];
    return variables;
}

static int spawn(SimCompilation *compilation, char *const *arguments)
{
    char **environment = environment_for(compilation);
    const char *log = file_of(compilation, "log");
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    if (!(failure = posix_spawnattr_init(&attributes))) {
        sigset_t before;
        gem_hold_signals(&before);
        bool is_ready =
            !posix_spawnattr_setflags(&attributes,
                                      POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK) &&
            !posix_spawnattr_setsigmask(&attributes, &before) &&
            !posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0) &&
            !posix_spawn_file_actions_addopen(&actions, 1, log, O_WRONLY | O_CREAT, 0600) &&
            !posix_spawn_file_actions_adddup2(&actions, 1, 2);
        failure = is_ready ? posix_spawn(&compilation->process, compilation->program, &actions,
                                         &attributes, arguments, environment)
                           : ENOMEM;
        if (failure)
            compilation->process = 0;
        gem_release_signals(&before);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static void stop(SimCompilation *compilation)
{
    if (!compilation->process)
        return;
    kill(-compilation->process, SIGKILL);
    while (waitpid(compilation->process, NULL, 0) < 0 && errno == EINTR)
        continue;
    compilation->process = 0;
}

static void abandon(void *data)
{
    SimCompilation *compilation = data;
    stop(compilation);
    gem_sim_remove_work_folder(&compilation->folder);
}

/* Returns 0 or an errno value. */
static int start(SimCompilation *compilation, const char *parent, GemText source)
{
    if (!compilation->program)
        return ENOENT;
    compilation->on_signal = (GemLastAct){abandon, compilation, NULL};
    gem_add_last_act(&compilation->on_signal);
    int failure = gem_sim_make_work_folder(compilation->context, parent, &compilation->folder);
    if (failure)
        return failure;
    char *arguments[GEM_COUNT_OF(flags) + 5] = {(char *)compilation->program, "-o",
                                                file_of(compilation, "design.so"),
                                                file_of(compilation, "design.c")};
    memcpy((void *)(arguments + 4), (const void *)flags, sizeof flags);
    return gem_sim_append_to_file(arguments[3], source) ? spawn(compilation, arguments) : errno;
}

void gem_sim_compilation_start(SimCompilation *compilation, const char *parent, GemText source)
{
    int failure = start(compilation, parent, source);
    if (failure)
        compilation->failure = gem_format(compilation->context, "`%s` cannot be run: %s",
                                          compilation->name, strerror(failure));
}

static const char *complaint_of(const SimCompilation *compilation)
{
    GemText log = {"", 0};
    gem_read_file(compilation->context, file_of(compilation, "log"), &log);
    const char *error = strstr(log.bytes, "error"), *start = error ? error : log.bytes;
    size_t length = strcspn(start, "\n");
    return gem_format(compilation->context, "`%s` failed%s%.*s", compilation->name,
                      length ? ": " : "",
                      length < LONGEST_COMPLAINT ? (int)length : LONGEST_COMPLAINT, start);
}

bool gem_sim_compilation_ends(SimCompilation *compilation, bool waits, const char **library,
                              const char **failure)
{
    int status = 0;
    pid_t ended =
        compilation->process ? waitpid(compilation->process, &status, waits ? 0 : WNOHANG) : 0;
    if (compilation->process && (!ended || (ended < 0 && errno == EINTR)))
        return false;
    compilation->process = 0;
    *failure = status ? complaint_of(compilation) : compilation->failure;
    *library = *failure ? NULL : file_of(compilation, "design.so");
    return true;
}

void gem_sim_compilation_end(SimCompilation *compilation)
{
    sigset_t before;
    gem_hold_signals(&before);
    stop(compilation);
    gem_sim_discard_work_folder(&compilation->folder);
    gem_cancel_last_act(&compilation->on_signal);
    gem_release_signals(&before);
}
