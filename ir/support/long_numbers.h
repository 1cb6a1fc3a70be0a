/* GMP on a context's memory, and on numbers kept as 64-bit words with the lowest first. */
#ifndef IR_SUPPORT_LONG_NUMBERS_H
#define IR_SUPPORT_LONG_NUMBERS_H

#include "ir/support/context.h"

#include <gmp.h>

/* Whether GMP can read our words as they lie. A test sets this to 0, to run as a 32-bit machine. */
#ifndef GEM_LIMBS_ARE_WORDS
#define GEM_LIMBS_ARE_WORDS (GMP_LIMB_BITS == 64)
#endif

/* Between these two, GMP allocates from the context, so a failure unwinds where GMP would abort.
 * Whatever it allocates there must be cleared there, and nothing else there may give up. */
void gem_gmp_enter(GemContext *context);
void gem_gmp_leave(void);

/* Makes `view` a number for reading only, which is to be returned and not cleared. It may be a copy
 * of the words, so neither of these may come between the two above. */
mpz_srcptr gem_gmp_borrow(GemContext *context, mpz_ptr view, const uint64_t *words, uint32_t count,
                          bool is_negative);
void gem_gmp_return(GemContext *context, mpz_ptr view);

/* With `-` for minus and in lower case, in a block from gem_alloc(). */
char *gem_gmp_text(GemContext *context, mpz_srcptr number, int base);

#endif
