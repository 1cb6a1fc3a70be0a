/* The messages for sizes that disagree. Operands are numbered as meeting.h says. */
#ifndef FRONT_HARDWARE_MISMATCH_H
#define FRONT_HARDWARE_MISMATCH_H

#include "front/hardware/values.h"

_Noreturn void fail_on_shapes(Machine *machine, ShapeId one, uint32_t one_operand, ShapeId other,
                              uint32_t other_operand);
_Noreturn void fail_on_elements(Machine *machine, ShapeId earlier, ShapeId element, uint32_t index);

/* `what` is like "a list". */
_Noreturn void fail_on_index(Machine *machine, Value index, const char *what, uint32_t count);

/* These take a site that may be null. The first gives null if the program wrote no such operand,
 * and the second false if the two are not separate places in its source. */
const Expr *operand_expr(const CodeSite *site, uint32_t operand);
bool label_operands(const CodeSite *site, GemDiagnostic *error, uint32_t one, const char *one_text,
                    uint32_t other, const char *other_text);

/* A bad argument is blamed on its call, so this shows the annotation at `site` too. */
void note_written_type(const CodeSite *site, GemDiagnostic *error, GemSpan blamed);

#endif
