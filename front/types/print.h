/* Types as text. The types that one printer writes share their names for variables. */
#ifndef FRONT_TYPES_PRINT_H
#define FRONT_TYPES_PRINT_H

#include "front/types/store.h"

typedef struct NamedVariable {
    const Type *variable;
    const char *name;
} NamedVariable;

/* Start one as `{.context = context}`, and release it. */
typedef struct TypePrinter {
    GemContext *context;
    LIST_OF(Type *) written; /* rigid variables, whose names no other variable may take */
    GEM_VECTOR(NamedVariable) names;
    GemTable index;
    uint32_t next_name, next_restricted[KIND_UNDECIDED];
} TypePrinter;

/* For a message: a long type is cut short with `...`. */
const char *type_print_briefly(TypePrinter *printer, Type *type);
void type_printer_release(TypePrinter *printer);

/* amounts.c: the same type for printing, with the sizes and delays that the source states. */

Type *type_as_declared(GemContext *context, Type *type, const Binding *binding);
Type *type_as_written(GemContext *context, Type *type, const TypeExpr *annotation);
Type *type_of_expr_as_written(GemContext *context, const Expr *expr);

#endif
