/* Finds the order in which the source writes the fields of a module's result, for `[@split]`. A
 * record's type does not keep it. */
#ifndef FRONT_CIRCUIT_WRITTEN_ORDER_H
#define FRONT_CIRCUIT_WRITTEN_ORDER_H

#include "front/types/type.h"

/* What the source has for a value: a type, or else an expression. All zeros is nothing. */
typedef struct Written {
    const TypeExpr *type;
    const Expr *expr;
    const Expr *body; /* of the module around `expr`, whose `let`s define its names */
} Written;

Written written_result(const Function *module);

/* Moves on to the record or record type that is behind it, and gives its labels; or none. */
Names written_labels(Written *written);
/* After that, its field number `index` as written. */
Written written_field(Written record, uint32_t index);

#endif
