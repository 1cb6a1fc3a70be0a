/* Whether the arms of a `case` cover every value. The checker asks first; where that depends on
 * sizes or constants, stage two asks again. */
#ifndef FRONT_TYPES_COVERAGE_H
#define FRONT_TYPES_COVERAGE_H

#include "front/types/matrix.h"

typedef struct Verdict {
    const char *witness; /* a value that no arm matches, or null */
    bool is_complete;    /* the search ran to its end, and the rows say which are reached */
    int64_t work;
} Verdict;

/* Builds the matrix, which the caller releases. */
Verdict search_arms(Matrix *matrix, const Arm *arms, uint32_t count);

/* False if the arms are shown to cover every value. */
bool may_miss(const Matrix *matrix, Verdict verdict);
GemDiagnostic *report_hardware_miss(const Matrix *matrix, const Expr *match, Verdict verdict);

#endif
