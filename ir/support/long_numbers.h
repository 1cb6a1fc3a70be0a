/* GMP on a context's memory, and on numbers kept as 64-bit words with the lowest first. */
#ifndef IR_SUPPORT_LONG_NUMBERS_H
#define IR_SUPPORT_LONG_NUMBERS_H

#include "ir/support/context.h"

#include <gmp.h>

#if GMP_LIMB_BITS != 64 && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "64-bit words are handed to GMP as they lie, which needs 64-bit limbs or little-endian ones"
#endif

enum { GEM_LIMBS_IN_WORD = 64 / GMP_LIMB_BITS };

/* Between these two, GMP allocates from the context, so a failure unwinds where GMP would abort.
 * Whatever it allocates there must be cleared there, and nothing else there may give up. */
void gem_gmp_enter(GemContext *context);
void gem_gmp_leave(void);

/* For reading only. It allocates nothing, and is not to be cleared. */
static inline mpz_srcptr gem_gmp_view(mpz_ptr view, const uint64_t *words, uint32_t count,
                                      bool is_negative)
{
    mp_size_t limbs = (mp_size_t)count * GEM_LIMBS_IN_WORD;
    return mpz_roinit_n(view, (const mp_limb_t *)words, is_negative ? -limbs : limbs);
}

/* With `-` for minus and in lower case, in a block from gem_alloc(). */
char *gem_gmp_text(GemContext *context, mpz_srcptr number, int base);

#endif
