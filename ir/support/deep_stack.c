/* A thread is POSIX's one way to choose a stack's size. The caller waits, so nothing is shared,
 * and holds its signals, so that a handler interrupts the work and never runs beside it. */
#include "ir/support/context.h"

#include "ir/support/signals.h"

#include <pthread.h>

enum { STACK_RESERVE = 512 << 10, SMALLEST_STACK = 2 << 20 };

typedef struct DeepCall {
    GemContext *context;
    size_t stack_bytes;
    void (*work)(void *data);
    void *data;
    sigset_t callers_mask;
} DeepCall;

static void *run_call(void *argument)
{
    DeepCall *call = argument;
    GemContext *context = call->context;
    uintptr_t outer_floor = context->stack_floor;
    context->stack_floor =
        (uintptr_t)__builtin_frame_address(0) - call->stack_bytes + STACK_RESERVE;
    gem_release_signals(&call->callers_mask);
    gem_try(context, call->work, call->data);
    context->stack_floor = outer_floor;
    return NULL;
}

static bool run_on_thread(DeepCall *call)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes))
        return false;
    pthread_t thread;
    gem_hold_signals(&call->callers_mask);
    bool started = !pthread_attr_setstacksize(&attributes, call->stack_bytes) &&
                   !pthread_create(&thread, &attributes, run_call, call);
    pthread_attr_destroy(&attributes);
    if (started)
        pthread_join(thread, NULL);
    gem_release_signals(&call->callers_mask);
    return started;
}

bool gem_try_deep(GemContext *context, size_t stack_bytes, void (*work)(void *data), void *data)
{
    DeepCall call = {context, stack_bytes + SMALLEST_STACK, .work = work, .data = data};
    /* Under a tight limit on address space, a smaller stack still serves ordinary input. */
    for (; call.stack_bytes >= SMALLEST_STACK; call.stack_bytes /= 2)
        if (run_on_thread(&call))
            return context->stop == GEM_RUNNING;
    context->stop = GEM_OUT_OF_MEMORY;
    return false;
}
