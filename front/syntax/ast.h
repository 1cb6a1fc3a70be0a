/* The syntax tree, in the context's arena. The parser makes it, and the type checker fills in the
 * fields marked "checked". A tuple is a record with numbered labels. */
#ifndef FRONT_SYNTAX_AST_H
#define FRONT_SYNTAX_AST_H

#include "front/syntax/symbol.h"
#include "ir/support/diagnostic.h"

typedef struct Expr Expr;
typedef struct Pattern Pattern;
typedef struct TypeExpr TypeExpr;
typedef struct Decl Decl;
typedef struct Type Type;
typedef struct Binding Binding;
typedef struct TypeName TypeName;
typedef struct Constructor Constructor;

#define LIST_OF(Item)                                                                              \
    struct {                                                                                       \
        Item *items;                                                                               \
        uint32_t count;                                                                            \
    }

typedef LIST_OF(Expr *) Exprs;
typedef LIST_OF(Pattern *) Patterns;
typedef LIST_OF(TypeExpr *) TypeExprs;
typedef LIST_OF(Decl *) Decls;

/* KIND_ERROR follows a mistake that has been reported. A module is software. */
typedef enum Kind { KIND_ERROR, KIND_SOFTWARE, KIND_HARDWARE } Kind;

typedef struct Name {
    const Symbol *symbol;
    GemSpan span;
} Name;

typedef LIST_OF(Name) Names;

/* `A.B.x`: the structures, then the name. */
typedef struct Path {
    Names structures;
    Name name;
} Path;

/* An integer of any size; `magnitude` has at least one word, and its top word is not 0 unless it
 * is the only one. The checker reports one that is used as an `int` and does not fit. */
typedef struct Integer {
    const uint64_t *magnitude;
    uint32_t word_count;
    bool is_negative;
} Integer;

typedef enum Operator {
    /* Prefix. */
    OPERATOR_NEGATE,     /* ~ */
    OPERATOR_INVERT,     /* ! */
    OPERATOR_AND_REDUCE, /* &-> */
    OPERATOR_OR_REDUCE,  /* |-> */
    OPERATOR_XOR_REDUCE, /* ^-> */
    OPERATOR_NOT,
    OPERATOR_SW,
    OPERATOR_UNSW,
    OPERATOR_REF,
    OPERATOR_DEREF, /* $ */
    /* Infix. */
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_MODULO,
    OPERATOR_REAL_ADD,
    OPERATOR_REAL_SUBTRACT,
    OPERATOR_REAL_MULTIPLY,
    OPERATOR_REAL_DIVIDE,
    OPERATOR_AND,          /* & */
    OPERATOR_OR,           /* | */
    OPERATOR_XOR,          /* ^ */
    OPERATOR_AND_COLLAPSE, /* && */
    OPERATOR_OR_COLLAPSE,  /* || */
    OPERATOR_XOR_COLLAPSE, /* ^^ */
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_SHIFT_SIGNED, /* >>> */
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_CONS,
    OPERATOR_ANDALSO,
    OPERATOR_ORELSE,
    OPERATOR_ASSIGN,
    OPERATOR_JOIN,   /* ++ */
    OPERATOR_CLOCKED /* @, which makes an EXPR_CLOCKED */
} Operator;

/* As it is written. */
const char *operator_text(Operator op);

static inline bool operator_compares(Operator op)
{
    return op >= OPERATOR_EQUAL && op <= OPERATOR_GREATER_EQUAL;
}

/* n'u:v, n's:v or (m, e)'r:v. */
typedef enum Encoding { ENCODING_UNSIGNED, ENCODING_SIGNED, ENCODING_FLOAT } Encoding;

typedef struct Encoded {
    Encoding encoding;
    Expr *size; /* for a float, a pair */
    Expr *value;
} Encoded;

/* In records of every sort, `labels` are as written and run beside the fields. */

typedef enum TypeExprTag {
    TYPE_EXPR_ERROR,
    TYPE_EXPR_VARIABLE, /* 'a */
    TYPE_EXPR_NAMED,    /* int, bit, S.t, ('a, 'b) pair */
    TYPE_EXPR_LIST,
    TYPE_EXPR_REF,
    TYPE_EXPR_SW,
    TYPE_EXPR_RECORD,
    TYPE_EXPR_FUNCTION, /* T -> U; `P -> T ~> U` is the type of a module with a parameter */
    TYPE_EXPR_MODULE,   /* T ~> U */
    TYPE_EXPR_ARRAY,    /* T[n] */
    TYPE_EXPR_DELAYED   /* T @ n */
} TypeExprTag;

typedef enum RecordSyntax {
    RECORD_SOFTWARE, /* {...} */
    RECORD_HARDWARE, /* #{...}, #(...) and #* */
    RECORD_EITHER    /* `*` in a type, and (a, b) in a pattern: the parts or the place decide */
} RecordSyntax;

struct TypeExpr {
    TypeExprTag tag;
    GemSpan span;
    union {
        Name variable;
        struct {
            Path path;
            TypeExprs arguments;
            TypeName *definition; /* checked; null for int, real, string, unit and bit */
            bool is_bit;          /* checked */
        } named;
        TypeExpr *operand; /* LIST, REF, SW */
        struct {
            RecordSyntax syntax;
            Names labels;
            TypeExprs fields;
        } record;
        struct {
            TypeExpr *from, *to;
        } arrow;
        struct {
            TypeExpr *operand;
            Expr *amount;
            /* Checked: `amount` is a lone name that this very occurrence binds. Within a parameter,
             * every such name is in scope in all of that parameter's other amounts. */
            bool binds;
        } sized; /* ARRAY, DELAYED */
    };
};

typedef enum PatternTag {
    PATTERN_ERROR,
    PATTERN_WILDCARD,
    PATTERN_NAME,        /* the checker makes it a PATTERN_CONSTRUCTOR if it names one */
    PATTERN_CONSTRUCTOR, /* C p, S.C */
    PATTERN_INTEGER,
    PATTERN_REAL,
    PATTERN_STRING,
    PATTERN_BIT,
    PATTERN_ENCODED, /* 4'u:9 */
    PATTERN_MASKED,  /* 0b1??0 */
    PATTERN_EQUAL,   /* ^name */
    PATTERN_EITHER,  /* p | q */
    PATTERN_RECORD,
    PATTERN_PARTIAL, /* {a, ...} */
    PATTERN_LIST,    /* [a, b], nil */
    PATTERN_CONS,
    PATTERN_ARRAY, /* #[a, b] */
    PATTERN_TYPED
} PatternTag;

struct Pattern {
    PatternTag tag;
    Kind kind; /* checked */
    GemSpan span;
    Type *type; /* checked */
    /* Checked: its place, from 1, among the constants that its `case` awaits; else 0. */
    uint32_t awaited;
    union {
        struct {
            Name name;
            Binding *binding; /* checked */
        } variable;
        struct {
            Path path;
            Pattern *argument;              /* may be null */
            const Constructor *constructor; /* checked */
        } constructed;
        Integer integer;
        double real;
        GemText string;
        bool bit;
        Encoded encoded;
        GemText digits; /* MASKED: `0`, `1` or `?` for each bit, the highest first */
        Expr *equal;
        struct {
            Patterns alternatives;
            /* Checked: the names as the rest of the program sees them, and for each alternative in
             * turn its own binding of each. */
            Patterns names;
            Binding **own;
        } either;
        struct {
            RecordSyntax syntax;
            Names labels;
            Patterns fields;
        } record;          /* RECORD, PARTIAL */
        Patterns elements; /* LIST, ARRAY */
        union {
            struct {
                Pattern *head, *tail;
            };
            Pattern *both[2];
        } cons;
        struct {
            Pattern *pattern;
            TypeExpr *annotation;
        } typed;
    };
};

/* The patterns directly inside one. */
static inline Patterns pattern_parts(Pattern *pattern)
{
    switch (pattern->tag) {
    case PATTERN_CONSTRUCTOR:
        return (Patterns){&pattern->constructed.argument, pattern->constructed.argument != NULL};
    case PATTERN_EITHER: return pattern->either.alternatives;
    case PATTERN_RECORD:
    case PATTERN_PARTIAL: return pattern->record.fields;
    case PATTERN_LIST:
    case PATTERN_ARRAY: return pattern->elements;
    case PATTERN_CONS: return (Patterns){pattern->cons.both, 2};
    case PATTERN_TYPED: return (Patterns){&pattern->typed.pattern, 1};
    default: return (Patterns){0};
    }
}

typedef struct Arm {
    Pattern *pattern;
    Expr *body;
} Arm;

/* [@key = value] */
typedef struct Attribute {
    Name key;
    Expr *value; /* null if it is left out */
    GemSpan span;
} Attribute;

typedef LIST_OF(Attribute) Attributes;

/* A `fun`, a `fn` or a `module`. A module has one parameter, or two with <:p:> first. */
typedef struct Function {
    Name name; /* the symbol is null for `fn`, until the checker calls a module that */
    Attributes attributes;
    Patterns parameters;
    TypeExpr *result; /* may be null */
    Expr *body;       /* of an extern module, its model or null */
    bool is_module, is_persistent, is_extern;
    bool is_split;           /* checked: it has the attribute `split` */
    Expr *extern_parameters; /* the record in `extern module m <: {WIDTH = 8} :> ...`, or null */
    Expr *usual_parameters;  /* checked: an extern module's pattern read as values, or null */
    Binding *binding;        /* checked; null for `fn` */
    Type *type;              /* checked */
    /* Null unless the checker made this, to test the sizes and delays in that one's written type.
     */
    Binding *wrapped;
} Function;

typedef enum ExprTag {
    EXPR_ERROR,
    EXPR_INTEGER, /* `~` directly before the digits is part of the literal */
    EXPR_REAL,
    EXPR_STRING,
    EXPR_BIT,
    EXPR_NAME,
    EXPR_LIST,
    EXPR_RECORD,
    EXPR_UPDATE,   /* {r with a = e} */
    EXPR_ARRAY,    /* #[a, b] */
    EXPR_GENERATE, /* #[n; gen i => e] */
    EXPR_ENCODED,
    EXPR_CONSTANT,   /* checked: an int that stands for hardware, and has no size yet */
    EXPR_FIELD,      /* #f e, e.f */
    EXPR_INDEX,      /* a[:i:] */
    EXPR_SLICE,      /* a[:high:low:] */
    EXPR_APPLY,      /* f x */
    EXPR_PARAMETER,  /* m <:p:> */
    EXPR_CONFIGURED, /* checked: the same, for an extern module that takes no pattern */
    EXPR_PREFIX,
    EXPR_INFIX,
    EXPR_CLOCKED, /* e @ c */
    EXPR_IF,
    EXPR_CASE,
    EXPR_FN,
    EXPR_LET,
    EXPR_SEQUENCE,
    EXPR_TYPED /* (e : T) */
} ExprTag;

struct Expr {
    ExprTag tag;
    Kind kind; /* checked */
    GemSpan span;
    Type *type; /* checked */
    union {
        Integer integer;
        double real;
        GemText string;
        bool bit;
        struct {
            Path path;
            Binding *binding; /* checked */
        } variable;
        Exprs elements; /* LIST, ARRAY, SEQUENCE */
        struct {
            RecordSyntax syntax;
            Names labels;
            Exprs fields;
            Expr *original; /* UPDATE */
        } record;
        struct {
            Expr *size, *body;
            Name index;
            Binding *index_binding; /* checked */
            /* Checked. In `val x = #[n; gen ...]`, the `x` that the body sees: a binding apart from
             * the val's own. Null if the body does not read it. */
            Binding *self;
        } generate;
        Encoded encoded;
        Expr *operand; /* CONSTANT */
        struct {
            Name label;
            Expr *record;
        } field;
        struct {
            Expr *array, *index;
        } index;
        struct {
            Expr *array, *high, *low;
        } slice;
        struct {
            Expr *callee, *argument;
        } apply; /* APPLY, PARAMETER, CONFIGURED */
        struct {
            Operator op;
            Expr *operand;
        } prefix;
        struct {
            Operator op;
            GemSpan operator_span;
            bool may_lack_parentheses; /* as `&` does in `a = 3 & b`, or `<<` in `n < 1 << k` */
            Expr *left, *right;
        } infix;
        struct {
            Expr *body, *controls;
        } clocked;
        struct {
            Expr *guard, *then, *otherwise; /* `otherwise` may be null */
        } choice;
        struct {
            Expr *subject;
            LIST_OF(Arm) arms;
            /* Checked: how many of its patterns must have sizes and values before it can be known
             * to cover every value. */
            uint32_t awaited_count;
        } match;
        Function *function;
        struct {
            Decls declarations;
            Expr *body;
        } let;
        struct {
            Expr *expr;
            TypeExpr *annotation;
            Expr *tested; /* checked: `expr`, wrapped if it is a module or a function */
        } typed;
    };
};

typedef struct Variant {
    Name name;
    TypeExpr *payload; /* may be null */
} Variant;

/* `type`, `sdatatype` or `hdatatype`. */
typedef struct TypeDefinition {
    Name name;
    Names parameters;
    TypeExpr *alias; /* for `type`; null for an abstract type in a signature */
    LIST_OF(Variant) variants;
    TypeName *defined; /* checked */
} TypeDefinition;

typedef enum SpecificationTag {
    SPECIFICATION_VALUE,
    SPECIFICATION_MODULE,
    SPECIFICATION_TYPE
} SpecificationTag;

typedef struct Specification {
    SpecificationTag tag;
    Name name;
    TypeExpr *type;            /* VALUE, MODULE */
    TypeDefinition definition; /* TYPE */
} Specification;

/* A signature's name, or `sig ... end`, or a .gmi file. */
typedef struct Signature {
    GemSpan span;
    Path path; /* its name's symbol is null when it is written out */
    LIST_OF(Specification) specifications;
} Signature;

/* One name of a `val rec`. */
typedef struct Feedback {
    Name name;
    Attributes attributes;
    TypeExpr *annotation; /* may be null */
    Expr *value;
    Binding *binding;   /* checked */
    bool is_read_early; /* checked: before its definition has ended */
    /* Checked, for one that is read early with no annotation: the first value of its register,
     * which `value` then reads through `initial_binding`. */
    Expr *initial;
    Binding *initial_binding;
    /* Checked: the position of the last name of the group that both leads to this one and is led to
     * by it, through the names that their definitions mention; else its own. */
    uint32_t loop;
} Feedback;

typedef enum TestcaseKind { TESTCASE_TABLE, TESTCASE_BENCH, TESTCASE_ANY_INPUT } TestcaseKind;

typedef enum DeclTag {
    DECL_ERROR,
    DECL_VALUE,
    DECL_FEEDBACK,  /* val rec ... and ... */
    DECL_FUNCTIONS, /* fun ... and ..., or one module */
    DECL_TYPE,
    DECL_SOFTWARE_DATATYPES,
    DECL_HARDWARE_DATATYPES,
    DECL_STRUCTURE,
    DECL_SIGNATURE,
    DECL_OPEN,
    DECL_TESTCASE,
    DECL_SAME_SIZES, /* the checker makes it, for `type t = T` in a signature */
    DECL_PRIMITIVE   /* only in the library: primitive val|module name : T = "c_name" */
} DeclTag;

struct Decl {
    DeclTag tag;
    GemSpan span;
    union {
        struct {
            Names names;    /* that it seemed to declare */
            Names doubtful; /* that it may have declared, if nothing else does */
            bool opens;     /* it was an `import` or `open`, so it may have declared anything */
        } broken;
        struct {
            Pattern *pattern; /* `val x : T = e` has a PATTERN_TYPED */
            Expr *value;
            Attributes attributes;
        } value;
        LIST_OF(Feedback) feedback;
        LIST_OF(Function) functions;
        LIST_OF(TypeDefinition) types; /* TYPE and both DATATYPES */
        struct {
            Name name;
            Signature *signature; /* may be null */
            Path alias;           /* structure A = B; else its name's symbol is null */
            /* The checker appends declarations that test the signature's sizes and delays. */
            Decls body;
        } structure;
        struct {
            Name name;
            Signature *signature;
        } signature;
        Path opened;
        struct {
            TypeName *specified, *actual;
        } same_sizes;
        struct {
            GemText name;
            Expr *module, *cycles;
            TestcaseKind kind; /* checked: what `cycles` is */
        } testcase;
        struct {
            Name name;
            bool is_module;
            TypeExpr *type;
            GemText implementation;
            Binding *binding; /* checked */
        } primitive;
    };
};

typedef struct Import {
    GemText path;
    GemSpan span;
} Import;

/* A file that is one `let` has that let's declarations and body here, as its outermost ones. */
typedef struct File {
    GemSource *source;
    LIST_OF(Import) imports;
    bool has_broken_import;
    Decls declarations;
    Expr *result; /* null in a file of declarations */
} File;

/* `p` of `p : T`. */
static inline const Pattern *without_annotations(const Pattern *pattern)
{
    while (pattern && pattern->tag == PATTERN_TYPED)
        pattern = pattern->typed.pattern;
    return pattern;
}

/* `e` of `e @ c`. */
static inline const Expr *without_controls(const Expr *expr)
{
    while (expr->tag == EXPR_CLOCKED)
        expr = expr->clocked.body;
    return expr;
}

/* `f` of `f <:p:> a b`. */
static inline const Expr *without_arguments(const Expr *expr)
{
    while (expr->tag == EXPR_APPLY || expr->tag == EXPR_PARAMETER)
        expr = expr->apply.callee;
    return expr;
}

static inline bool is_arrow(const TypeExpr *type)
{
    return type->tag == TYPE_EXPR_FUNCTION || type->tag == TYPE_EXPR_MODULE;
}

#endif
