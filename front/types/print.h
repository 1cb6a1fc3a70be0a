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
    uint32_t next_name;
} TypePrinter;

/* For a message: a long type is cut short with `...`. */
const char *type_print_briefly(TypePrinter *printer, Type *type);
void type_printer_release(TypePrinter *printer);

#endif
