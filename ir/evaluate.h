/* What the operations give on known values, for folding and for simulation alike. */
#ifndef IR_EVALUATE_H
#define IR_EVALUATE_H

#include <gemini/ir.h>

/* For GEM_NOT to GEM_PARITY, GEM_DIV and GEM_MOD, where `a` has `width` bits. A shift's amount is
 * the one word at `b`. The result is no operand, and a division spoils as many words after it. */
void gem_evaluate(GemContext *context, GemOp op, uint64_t *result, const uint64_t *a,
                  const uint64_t *b, uint32_t width);

#endif
