/* A black box's wide parameters, as bits. */
#ifndef BACKENDS_COMMON_NUMBERS_H
#define BACKENDS_COMMON_NUMBERS_H

#include <gemini/ir.h>

/* The caller frees `words`. */
typedef struct WideNumber {
    uint64_t *words;
    uint32_t width;
    bool is_negative;
} WideNumber;

/* Of the text of a GEM_PARAMETER_BITS or a GEM_PARAMETER_BIG_INT. An int takes the least multiple
 * of 32 bits that holds it, in two's complement if it is negative. */
WideNumber wide_number(GemContext *context, GemParameterKind kind, GemText text);

#endif
