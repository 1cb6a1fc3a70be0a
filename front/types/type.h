/* Stage one's types, which leave out sizes and delays, and what names resolve to. All of it is in
 * the context's arena. */
#ifndef FRONT_TYPES_TYPE_H
#define FRONT_TYPES_TYPE_H

#include "front/syntax/ast.h"

/* What one declaration of a value, function, module or constructor introduces. Every use points
 * at it, also through structures and imports. */
struct Binding {
    Name name;
    Kind kind;
    Type *type;
    const Constructor *constructor; /* null for anything else */
    bool is_used;
    bool is_label;              /* it names its field too, as in the pattern `{a}` */
    struct Variable *variable;  /* the code generator's */
    Function *function;         /* the `fun` or `module` that declares it, or null */
    const TypeExpr *annotation; /* written on this very name, or null */
    const Expr *constant;       /* the right side of its `val`, if it is a constant */
    bool is_parameterised;      /* a module, so that giving it a parameter runs nothing */
    bool is_monomorphic;        /* each use has one type, which stage two can then ask for */
    struct Member *member;      /* the checker's, while the `val rec` that declares it is open */
};

struct Constructor {
    Name name;
    TypeName *datatype;
    uint32_t tag;      /* its position, from 0 */
    TypeExpr *payload; /* as declared and checked; null if it takes nothing */
};

typedef enum TypeNameTag {
    TYPE_NAME_ALIAS,
    TYPE_NAME_SOFTWARE_DATATYPE,
    TYPE_NAME_HARDWARE_DATATYPE,
    TYPE_NAME_ABSTRACT
} TypeNameTag;

/* What a type's name stands for. */
struct TypeName {
    TypeNameTag tag;
    Name name;
    Names parameters;
    TypeExpr *alias;          /* ALIAS: as declared and checked */
    TypeName *implementation; /* ABSTRACT: what the signature hides, with the same parameters */
    LIST_OF(Constructor) constructors;
    struct Variable *variable; /* the code generator's */

    /* The checker's own. */
    const char *full_name; /* with the structures around it */
    Type **variables;      /* one for each parameter */
    Type *meaning;         /* in terms of `variables` */
    bool is_unfinished;    /* its constructors are being checked */
    bool is_misused;       /* a message has said that it should be an `hdatatype` */
    bool is_revealed;      /* ABSTRACT: its signature is being matched */
};

typedef enum TypeTag {
    TYPE_ERROR,
    TYPE_VARIABLE,
    TYPE_INT,
    TYPE_REAL,
    TYPE_STRING,
    TYPE_BIT,
    TYPE_LIST,     /* part 0: the element */
    TYPE_REF,      /* part 0 */
    TYPE_SW,       /* part 0 */
    TYPE_ARRAY,    /* part 0 */
    TYPE_RECORD,   /* a part for each known field, in label order */
    TYPE_NAMED,    /* a datatype or abstract type (aliases are expanded); parts: its arguments */
    TYPE_FUNCTION, /* parts: argument, result. A module with a parameter has one too */
    TYPE_MODULE    /* parts: input, output */
} TypeTag;

/* The fields that `c` may have in `e @ c`. */
enum { CONTROL_CLOCK, CONTROL_RESET, CONTROL_ASYNC_RESET, CONTROL_ENABLE, CONTROL_COUNT };
extern const char *const control_names[CONTROL_COUNT];

/* A type as later stages see it, once inference is over. */
typedef struct TypeView {
    TypeTag tag;
    uint32_t count;
    Type *const *parts;
    const Symbol *const *labels; /* RECORD */
    bool is_open;                /* RECORD: it may have more fields */
    TypeName *name;              /* NAMED */
} TypeView;

TypeView type_view(GemContext *context, Type *type);

/* Hardware, or what `sw` wraps. */
bool type_has_wires(Type *type);
/* A module, or a function that gives one. */
bool type_is_module(Type *type);

/* Copies that are only for printing. */
Type *type_with_part(GemContext *context, Type *type, uint32_t index, Type *part);
Type *type_with_size(GemContext *context, Type *array, uint32_t size);

/* In source syntax, on one line. */
const char *type_text(GemContext *context, Type *type);

#endif
