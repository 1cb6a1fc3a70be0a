/* Clearing up outside the process when a signal ends it, and so no context is freed. */
#ifndef IR_SUPPORT_SIGNALS_H
#define IR_SUPPORT_SIGNALS_H

#include <signal.h>

typedef struct GemLastAct {
    void (*act)(void *data); /* runs in a signal handler, so it must not allocate or free */
    void *data;
    struct GemLastAct *next;
} GemLastAct;

/* Signals are caught only while there is an act, and only if they were not being ignored. After the
 * acts, a signal does what it would have done. Cancelling one that was never added does nothing. */
void gem_add_last_act(GemLastAct *act);
void gem_cancel_last_act(GemLastAct *act);

/* Signals wait from the first until the second, and nothing between them may give up. */
void gem_hold_signals(sigset_t *before);
void gem_release_signals(const sigset_t *before);

#endif
