/* Each process leads a group of its own, so that ending it ends what it has started too. */
#include "prove/process.h"

#include "ir/support/buffer.h"
#include "ir/support/diagnostic.h"
#include "ir/support/paths.h"
#include "ir/support/time.h"
#include "prove/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { FIRST_FILE_GIVEN = 3, LOWEST_OWN_FILE = 10, MOMENT_MS = 50, CHUNK = 1 << 16 };

struct Workshop {
    GemContext *context;
    double deadline; /* 0 if there is none */
    int nowhere;     /* a folder that has been removed, or 0 before it is needed */
    GEM_VECTOR(int) files;
    GEM_VECTOR(Process *) processes; /* that have not ended */
    GEM_VECTOR(struct pollfd) polls;
};

static void kill_process(void *data)
{
    const Process *process = data;
    kill(-process->id, SIGKILL);
    while (waitpid(process->id, NULL, 0) < 0 && errno == EINTR)
        continue;
}

/* The pipe of a process that ends by itself closes a little before its status is there. */
static void end_process(Workshop *workshop, Process *process, bool is_ending)
{
    siginfo_t ending = {0};
    while (is_ending && waitid(P_PID, (id_t)process->id, &ending, WEXITED | WNOWAIT) &&
           errno == EINTR)
        continue;
    process->succeeded = ending.si_code == CLD_EXITED && !ending.si_status;
    sigset_t before;
    gem_hold_signals(&before);
    kill_process(process);
    gem_cancel_last_act(&process->on_signal);
    gem_release_signals(&before);
    close(process->pipe);
    process->id = 0;
    uint32_t at = 0;
    while (workshop->processes.items[at] != process)
        at++;
    workshop->processes.items[at] = GEM_LAST(workshop->processes);
    workshop->processes.count--;
}

static void close_workshop(void *data)
{
    Workshop *workshop = data;
    while (workshop->processes.count)
        end_process(workshop, GEM_LAST(workshop->processes), false);
    while (workshop->files.count)
        close(GEM_POP(workshop->files));
}

Workshop *workshop_new(GemContext *context, uint64_t seconds)
{
    Workshop *workshop = GEM_NEW(context, Workshop);
    workshop->context = context;
    workshop->deadline = seconds ? gem_seconds_now() + (double)seconds : 0;
    gem_defer(context, close_workshop, workshop);
    /* If this were ignored, as a parent can arrange, no process would leave a status. */
    (void)signal(SIGCHLD, SIG_DFL);
    return workshop;
}

bool is_out_of_time(const Workshop *workshop)
{
    return workshop->deadline > 0 && gem_seconds_now() >= workshop->deadline;
}

static _Noreturn void fail(const Workshop *workshop, const char *what)
{
    gem_error(workshop->context, GEM_NO_SPAN, MSG_TOOL_CANNOT_RUN,
              gem_format(workshop->context, "%s: %s", what, strerror(errno)));
    gem_give_up(workshop->context);
}

const char *find_program(GemContext *context, const char *const *names, const char *title,
                         const char *package)
{
    for (; *names; names++) {
        const char *path = gem_find_program(context, *names, true);
        if (path)
            return path;
    }
    gem_error(context, GEM_NO_SPAN, MSG_TOOL_MISSING, title, package);
    gem_give_up(context);
}

/* Above the numbers that a process is given, and closed when it starts. Negative on failure. */
static int out_of_the_way(int file)
{
    int moved = fcntl(file, F_DUPFD_CLOEXEC, LOWEST_OWN_FILE), cause = errno;
    close(file);
    errno = cause;
    return moved;
}

static int open_nameless(Workshop *workshop, bool is_folder)
{
    GEM_RESERVE(workshop->context, workshop->files, 1);
    int file = gem_open_nameless(workshop->context, is_folder);
    if (file < 0 || (file = out_of_the_way(file)) < 0)
        fail(workshop, gem_temporary_folder());
    GEM_PUSH(workshop->context, workshop->files, file);
    return file;
}

int new_file(Workshop *workshop, GemText contents)
{
    int file = open_nameless(workshop, false);
    for (size_t done = 0; done < contents.length;) {
        ssize_t count = pwrite(file, contents.bytes + done, contents.length - done, (off_t)done);
        if (count < 0 && errno != EINTR)
            fail(workshop, "a temporary file");
        done += count > 0 ? (size_t)count : 0;
    }
    return file;
}

GemText read_whole(const Workshop *workshop, int file)
{
    GemBuffer all = {.context = workshop->context};
    for (ssize_t count = 1; count;) {
        char *to = gem_buffer_reserve(&all, CHUNK);
        count = pread(file, to, CHUNK, (off_t)gem_buffer_length(&all));
        if (count < 0 && errno != EINTR)
            fail(workshop, "a temporary file");
        all.next += count > 0 ? count : 0;
    }
    return gem_buffer_text(&all);
}

void close_file(Workshop *workshop, int file)
{
    uint32_t at = 0;
    while (workshop->files.items[at] != file)
        at++;
    workshop->files.items[at] = GEM_LAST(workshop->files);
    workshop->files.count--;
    close(file);
}

/* A search may grow without end, and should fail before the machine does. */
static void limit_resources(void)
{
    struct rlimit limit = {0, 0};
    setrlimit(RLIMIT_CORE, &limit);
#ifdef _SC_PHYS_PAGES
    long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t half = (uint64_t)pages / 2 * (uint64_t)sysconf(_SC_PAGESIZE);
    if (pages > 0 && !getrlimit(RLIMIT_DATA, &limit) && half < limit.rlim_cur) {
        limit.rlim_cur = (rlim_t)half;
        setrlimit(RLIMIT_DATA, &limit);
    }
#endif
}

static _Noreturn void become(const Workshop *workshop, const Launch *launch, int pipe, pid_t parent)
{
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    (void)signal(SIGPIPE, SIG_DFL);
    limit_resources();
    bool is_ready = getppid() == parent && dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 &&
                    dup2(launch->output ? launch->output : pipe, STDOUT_FILENO) >= 0 &&
                    dup2(pipe, STDERR_FILENO) >= 0 &&
                    !(launch->folder ? chdir(launch->folder) : fchdir(workshop->nowhere));
    for (uint32_t i = 0; is_ready && i < launch->file_count; i++)
        is_ready = dup2(launch->files[i], FIRST_FILE_GIVEN + (int)i) >= 0;
    if (is_ready)
        execv(launch->words[0], (char *const *)launch->words);
    _exit(EXIT_FAILURE);
}

Process *start_process(Workshop *workshop, const Launch *launch)
{
    GemContext *context = workshop->context;
    if (!launch->folder && !workshop->nowhere)
        workshop->nowhere = open_nameless(workshop, true);
    Process *process = gem_alloc(context, 1, sizeof *process);
    GEM_RESERVE(context, workshop->processes, 1);
    int ends[2];
    if (pipe(ends) || (ends[0] = out_of_the_way(ends[0])) < 0 ||
        (ends[1] = out_of_the_way(ends[1])) < 0)
        fail(workshop, "a pipe");
    sigset_t before;
    gem_hold_signals(&before);
    pid_t parent = getpid(), child = fork();
    if (!child) {
        gem_release_signals(&before);
        become(workshop, launch, ends[1], parent);
    }
    if (child > 0) {
        close(ends[1]);
        setpgid(child, child);
        *process = (Process){child, ends[0], .said.context = context,
                             .on_signal = {kill_process, process, NULL}};
        gem_add_last_act(&process->on_signal);
        GEM_PUSH(context, workshop->processes, process);
    }
    gem_release_signals(&before);
    if (child < 0)
        fail(workshop, "a new process");
    return process;
}

void pause_process(const Process *process, bool is_paused)
{
    if (process->id)
        kill(-process->id, is_paused ? SIGSTOP : SIGCONT);
}

void free_process(Workshop *workshop, Process *process)
{
    if (process->id)
        end_process(workshop, process, false);
    gem_buffer_release(&process->said);
    gem_free(workshop->context, process);
}

static void listen_to(Workshop *workshop, Process *process)
{
    ssize_t count = read(process->pipe, gem_buffer_reserve(&process->said, CHUNK), CHUNK);
    if (count > 0)
        process->said.next += count;
    else if (!count || errno != EINTR)
        end_process(workshop, process, true);
}

void attend_processes(Workshop *workshop)
{
    uint32_t count = workshop->processes.count;
    GEM_RESERVE(workshop->context, workshop->polls, count);
    struct pollfd *polls = workshop->polls.items;
    for (uint32_t i = 0; i < count; i++)
        polls[i] = (struct pollfd){.fd = workshop->processes.items[i]->pipe, .events = POLLIN};
    if (count)
        (void)poll(polls, count, MOMENT_MS);
    /* From the last, since one that ends gives its place to the last. */
    for (uint32_t i = count; i--;)
        if (polls[i].revents)
            listen_to(workshop, workshop->processes.items[i]);
}

Process *run_process(Workshop *workshop, const Launch *launch)
{
    Process *process = start_process(workshop, launch);
    while (process->id && !is_out_of_time(workshop))
        attend_processes(workshop);
    if (!process->id)
        return process;
    free_process(workshop, process);
    return NULL;
}
