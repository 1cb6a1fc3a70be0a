/* What every unit test includes: cmocka, and a context whose failures fail the test. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include "ir/support/context.h"

/* Needs <setjmp.h>, <stdarg.h> and <stddef.h> before it. */
#include <cmocka.h>

typedef struct UnitCase {
    void (*body)(GemContext *context);
    GemContext *context;
} UnitCase;

static inline void unit_call_body(void *data)
{
    UnitCase *test = data;
    test->body(test->context);
}

static inline void unit_run(void **state)
{
    UnitCase *test = *state;
    test->context = gem_context_new();
    assert_non_null(test->context);
    if (!gem_try(test->context, unit_call_body, test))
        fail_msg("the test was stopped, with GemStop %d", (int)test->context->stop);
}

static inline int unit_free_context(void **state)
{
    UnitCase *test = *state;
    gem_context_free(test->context);
    return 0;
}

/* 31 bits. */
static inline uint32_t unit_random(uint64_t *state)
{
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*state >> 33);
}

/* Lists `static void function(GemContext *context)`, which runs inside a gem_try() on a new
 * context. */
#define UNIT_TEST(function)                                                                        \
    ((struct CMUnitTest){#function, unit_run, NULL, unit_free_context, &(UnitCase){function, NULL}})

#endif
