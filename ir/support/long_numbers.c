/* GMP has one allocator for the whole process. Ours passes other users' requests on to the one that
 * it found. Unwinding out of GMP is safe since its numbers are then dropped, and the context owns
 * their memory. */
#include "ir/support/long_numbers.h"

#include <pthread.h>

static _Thread_local GemContext *owner;

static void *(*found_allocate)(size_t size);
static void *(*found_resize)(void *block, size_t old_size, size_t size);
static void (*found_release)(void *block, size_t size);

static void *resize(void *block, size_t old_size, size_t size)
{
    GemContext *context = owner;
    if (!context)
        return found_resize(block, old_size, size);
    owner = NULL; /* in case this does not return */
    block = gem_resize(context, block, size, 1);
    owner = context;
    return block;
}

static void *allocate(size_t size)
{
    return owner ? resize(NULL, 0, size) : found_allocate(size);
}

static void release(void *block, size_t size)
{
    if (owner)
        gem_free(owner, block);
    else
        found_release(block, size);
}

static void install(void)
{
    mp_get_memory_functions(&found_allocate, &found_resize, &found_release);
    mp_set_memory_functions(allocate, resize, release);
}

void gem_gmp_enter(GemContext *context)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install);
    owner = context;
}

void gem_gmp_leave(void)
{
    owner = NULL;
}

mpz_srcptr gem_gmp_borrow(GemContext *context, mpz_ptr view, const uint64_t *words, uint32_t count,
                          bool is_negative)
{
    if (GEM_LIMBS_ARE_WORDS)
        return mpz_roinit_n(view, (const mp_limb_t *)words,
                            is_negative ? -(mp_size_t)count : (mp_size_t)count);
    gem_gmp_enter(context);
    mpz_init(view);
    mpz_import(view, count, -1, sizeof *words, 0, 0, words);
    if (is_negative)
        mpz_neg(view, view);
    gem_gmp_leave();
    return view;
}

void gem_gmp_return(GemContext *context, mpz_ptr view)
{
    if (GEM_LIMBS_ARE_WORDS)
        return;
    gem_gmp_enter(context);
    mpz_clear(view);
    gem_gmp_leave();
}

char *gem_gmp_text(GemContext *context, mpz_srcptr number, int base)
{
    char *text = gem_alloc(context, mpz_sizeinbase(number, base) + 2, 1);
    gem_gmp_enter(context);
    mpz_get_str(text, base, number);
    gem_gmp_leave();
    return text;
}
