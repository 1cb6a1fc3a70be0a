/* The context: the owner of all memory and diagnostics, and the way out after a fatal error. */
#ifndef IR_SUPPORT_CONTEXT_H
#define IR_SUPPORT_CONTEXT_H

#include <gemini/base.h>
#include <setjmp.h>
#include <stdarg.h>

#if defined(__GNUC__)
#define GEM_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define GEM_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define GEM_INLINE inline __attribute__((always_inline))
#define GEM_NOINLINE __attribute__((noinline))
#else
#define GEM_LIKELY(condition) (condition)
#define GEM_UNLIKELY(condition) (condition)
#define GEM_INLINE inline
#define GEM_NOINLINE
#endif

#define GEM_COUNT_OF(array) (sizeof(array) / sizeof *(array))

static inline uint32_t gem_greater(uint32_t first, uint32_t second)
{
    return first > second ? first : second;
}

static inline uint32_t gem_lesser(uint32_t first, uint32_t second)
{
    return first < second ? first : second;
}

/* For qsort(). */
static inline int gem_compare_numbers(uint64_t first, uint64_t second)
{
    return (first > second) - (first < second);
}

enum { GEM_DEFAULT_FLAT_NODE_LIMIT = 100000000 };

/* Why control left a gem_try(). */
typedef enum GemStop {
    GEM_RUNNING,
    GEM_STOPPED_BY_ERROR, /* which has been reported, or which the catcher knows of */
    GEM_OUT_OF_MEMORY,
    GEM_OVER_MEMORY_LIMIT,
    GEM_OUT_OF_STACK
} GemStop;

struct GemContext {
    struct GemBlock *blocks;
    struct GemCleanup *cleanups;
    char *arena_next, *arena_end;
    size_t arena_chunk_size;
    size_t bytes_held, byte_limit;
    uint64_t flat_node_limit; /* no pass makes a module larger, or more than twice what it was */
    jmp_buf *escape;
    GemStop stop;
    uintptr_t stack_floor; /* 0 outside gem_try_deep() */
    struct GemDiagnostics *diagnostics;
    /* Optional. Long work calls it now and then, with a running count of `unit`s. */
    void (*progress)(void *data, const char *stage, uint64_t done, const char *unit);
    void *progress_data;
};

/* Leaves the innermost gem_try(). */
_Noreturn void gem_stop(GemContext *context, GemStop why);

/* gem_try() on a stack of about `stack_bytes`, for work that recurses on its input. */
bool gem_try_deep(GemContext *context, size_t stack_bytes, void (*work)(void *data), void *data);

static inline bool gem_stack_is_low(const GemContext *context)
{
#if defined(__GNUC__)
    return (uintptr_t)__builtin_frame_address(0) < context->stack_floor;
#else
    return (uintptr_t)&context < context->stack_floor;
#endif
}

/* Every function that recurses on its input calls this, or tests the above to say where. */
static inline void gem_check_stack(GemContext *context)
{
    if (GEM_UNLIKELY(gem_stack_is_low(context)))
        gem_stop(context, GEM_OUT_OF_STACK);
}

/* Zeroed arena memory, which lasts as long as the context. */
void *gem_arena(GemContext *context, size_t size);
void *gem_arena_copy(GemContext *context, const void *bytes, size_t size);
/* A copy with a zero byte added. */
char *gem_arena_text(GemContext *context, const char *bytes, size_t length);
char *gem_format_list(GemContext *context, const char *format, va_list arguments) GEM_PRINTF(2, 0);

#define GEM_NEW(context, Type) ((Type *)gem_arena(context, sizeof(Type)))
#define GEM_NEW_ARRAY(context, Type, count) ((Type *)gem_arena(context, sizeof(Type) * (count)))

/* Calls `release` when the context is freed, latest first: for what other libraries own.
 * Register before acquiring, since this itself allocates. */
void gem_defer(GemContext *context, void (*release)(void *data), void *data);

#endif
