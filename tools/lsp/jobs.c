#include "tools/lsp/jobs.h"

#include "ir/support/time.h"
#include "tools/common/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* The limits end a run long before this. It is for a file that never ends, and for an orphan. */
enum { MOST_SECONDS = 30 };

#define STACK_BYTES ((size_t)1 << 28)

double job_age(const Job *job)
{
    return gem_seconds_now() - job->started;
}

typedef struct Work {
    Handler *handler;
    Request request;
    const char *answer; /* a refusal, until the work is done */
} Work;

static void do_work(void *data)
{
    Work *work = data;
    json_stop_when_out_of_memory(work->request.context);
    json_t *result = work->handler(&work->request);
    const char *refusal = work->request.refusal;
    json_t *answer =
        refusal ? json_pack("{so}", "refusal", json_of_text(work->request.context, refusal))
                : json_pack("{so?}", "result", result);
    work->answer = json_dumps(answer, JSON_COMPACT);
}

static _Noreturn void run_child(int output, Handler *handler, Request request)
{
    int nothing = open("/dev/null", O_RDWR);
    (void)dup2(nothing, STDIN_FILENO);
    (void)dup2(nothing, STDOUT_FILENO);
    (void)signal(SIGALRM, SIG_DFL);
    (void)alarm(MOST_SECONDS);
    Work work = {handler, request, "{\"refusal\": \"the compiler ran out of memory\"}"};
    work.request.context = gem_context_new();
    if (work.request.context)
        (void)gem_try_deep(work.request.context, STACK_BYTES, do_work, &work);
    _exit(!work.answer || write_fully(output, work.answer, strlen(work.answer)));
}

bool job_start(Job *job, Handler *handler, Request request)
{
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    pid_t process = fork();
    if (process == 0) {
        (void)close(ends[0]);
        run_child(ends[1], handler, request);
    }
    (void)close(ends[1]);
    if (process < 0) {
        (void)close(ends[0]);
        return false;
    }
    *job = (Job){.process = process, .output = ends[0], .started = gem_seconds_now()};
    return true;
}

void job_stop(GemContext *context, Job *job)
{
    if (!job->process)
        return;
    (void)kill(job->process, SIGKILL);
    while (waitpid(job->process, NULL, 0) < 0 && errno == EINTR)
        continue;
    (void)close(job->output);
    GEM_RELEASE(context, job->answer);
    *job = (Job){0};
}

bool job_read(GemContext *context, Job *job, json_t **answer)
{
    if (read_more(context, job->output, &job->answer))
        return false;
    *answer = json_loadb(job->answer.items, job->answer.count, 0, NULL);
    if (!*answer)
        *answer =
            json_pack("{ss}", "refusal",
                      job_age(job) < MOST_SECONDS ? "the compiler stopped without an answer"
                                                  : "the compiler took too long, and was stopped");
    job_stop(context, job);
    return true;
}
