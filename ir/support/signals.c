#include "ir/support/signals.h"

#include "ir/support/context.h"

#include <errno.h>
#include <pthread.h>

static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2};

/* A signal handler can reach nothing but globals. They change only while signals are held. */
static GemLastAct *acts;                             /* NOLINT */
static struct sigaction former[GEM_COUNT_OF(fatal)]; /* NOLINT */

void gem_hold_signals(sigset_t *before)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, before);
}

void gem_release_signals(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

static void stop_catching(void)
{
    for (size_t i = 0; i < GEM_COUNT_OF(fatal); i++)
        sigaction(fatal[i], &former[i], NULL);
}

static void perform_acts(int number)
{
    int interrupted_errno = errno;
    for (; acts; acts = acts->next)
        acts->act(acts->data);
    stop_catching();
    (void)raise(number);
    errno = interrupted_errno;
}

static void start_catching(void)
{
    struct sigaction action = {.sa_handler = perform_acts};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < GEM_COUNT_OF(fatal); i++)
        if (!sigaction(fatal[i], NULL, &former[i]) && former[i].sa_handler != SIG_IGN)
            sigaction(fatal[i], &action, NULL);
}

void gem_add_last_act(GemLastAct *act)
{
    sigset_t before;
    gem_hold_signals(&before);
    if (!acts)
        start_catching();
    act->next = acts;
    acts = act;
    gem_release_signals(&before);
}

void gem_cancel_last_act(GemLastAct *act)
{
    sigset_t before;
    gem_hold_signals(&before);
    GemLastAct **link = &acts;
    while (*link && *link != act)
        link = &(*link)->next;
    if (*link) {
        *link = act->next;
        if (!acts)
            stop_catching();
    }
    gem_release_signals(&before);
}
