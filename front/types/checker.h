/* The checker's state, and what its files offer one another.
 *
 * Inference runs bottom-up, and every type has a known kind, so an operator can see at once whether
 * it is on software or on hardware. After a mistake the error type stands in, and agrees with
 * everything, so that nothing is reported twice. */
#ifndef FRONT_TYPES_CHECKER_H
#define FRONT_TYPES_CHECKER_H

#include "front/types/check.h"
#include "front/types/index.h"
#include "front/types/print.h"

/* Why a name that is never used deserves a warning. */
typedef enum Purpose {
    PURPOSE_EXPORT, /* it does not: others may use it */
    PURPOSE_VALUE,
    PURPOSE_PARAMETER,
    PURPOSE_INPUT,
    PURPOSE_MATCH,
    PURPOSE_SIZE /* only if it looks like a slip for another name */
} Purpose;

typedef struct Watched {
    Binding *binding;
    Purpose purpose;
} Watched;

/* A run of declarations that is being checked. */
typedef struct Block {
    const struct Block *outer;
    Decls declarations;
    uint32_t current;
    Purpose purpose; /* of its values */
} Block;

typedef enum Annotating {
    ANNOTATING_EXPRESSION,
    ANNOTATING_HEADER,    /* a parameter or a specification: lone names in sizes bind */
    ANNOTATING_DEFINITION /* a type's declaration: there are no new type variables */
} Annotating;

/* What belongs to the file being checked. Loading a library file sets it aside. */
typedef struct FileState {
    const Unit *unit;
    bool is_library;
    bool is_incomplete; /* an import or an `open` failed, so any name may be missing */
    const Block *block;
    const char *structure_prefix;
    uint32_t first_type_variable; /* those before it are out of sight */
    Annotating annotating;
    bool is_specifying;
    uint32_t first_comparison;
    uint32_t name_stamp; /* marks the unknown names that have been reported */
} FileState;

typedef struct SymbolMarks {
    uint32_t seen_stamp;
    GemSpan seen_at;
    uint32_t reported_stamp[SPACE_COUNT];
} SymbolMarks;

typedef struct LoadedFile {
    const char *path;
    const Structure *structure;
} LoadedFile;

typedef struct LibrarySlot {
    bool is_started;
    const Structure *structure;
} LibrarySlot;

/* A type's argument whose kind is tested once the datatypes being declared are complete. */
typedef struct LateArgument {
    Type *argument, *parameter;
    const TypeExpr *written;
    const TypeName *name;
} LateArgument;

/* A test of software for equality or order, whose type may not be known yet. */
typedef struct Comparison {
    Operator op;
    GemSpan span;
    Type *type;
} Comparison;

/* A name in an arm's pattern, and the constant that it hides. */
typedef struct Hiding {
    Binding *binding;
    const Binding *constant;
} Hiding;

struct Checker {
    GemContext *context;
    Symbols *symbols;
    const Limits *limits;
    FileList *files;
    NameIndex *index; /* may be null */
    TypeStore store;
    Scope scope;
    FileState file;
    GEM_VECTOR(Type *) type_variables; /* those that the source names, and are in scope */
    GEM_VECTOR(Comparison) comparisons;
    GEM_VECTOR(Hiding) hidings;
    GEM_VECTOR(Watched) watched;
    GEM_VECTOR(Pattern *) pattern_names;
    GEM_VECTOR(LateArgument) late_arguments;
    GEM_VECTOR(SymbolMarks) marks; /* by symbol */
    GEM_VECTOR(LoadedFile) loaded;
    LibrarySlot *library;
    const Expr *call; /* the latest application whose argument is being checked */
    uint32_t size_guesses;
    uint32_t stamp;
    uint32_t silent_mistakes; /* meetings with what follows from an earlier mistake */
};

/* A place that asks for a type or a kind, as a message describes it. */
typedef struct Demand {
    const char *what;   /* "the argument of" */
    const char *name;   /* follows `what` in backquotes; may be null */
    const Expr *parent; /* the expression that asks, or null */
    const Expr *expr;   /* at most one of these three is what stands there */
    const Pattern *pattern;
    const TypeExpr *annotation;
    const TypeExpr *record; /* the written record that `annotation` is a field of, or null */
    const Expr *call;       /* the application whose argument is `parent`, or null */
    GemSpan span;
    bool touches_bracket; /* as `a` does in `f a[0]` */
    bool is_delay;        /* it follows `@` in a type */
} Demand;

static inline uint32_t checker_mistakes(const Checker *checker)
{
    return gem_error_count(checker->context) + checker->silent_mistakes;
}

/* The error type, for something that has been reported already. */
static inline Type *checker_pass_over(Checker *checker)
{
    checker->silent_mistakes++;
    return checker->store.error;
}

static inline void checker_enter(Checker *checker, GemSpan span)
{
    checker->store.where = span;
    if (GEM_UNLIKELY(gem_stack_is_low(checker->context)))
        type_guard_stack(&checker->store);
}

/* names.c */

Binding *checker_new_binding(Checker *checker, Name name, Type *type);
void checker_declare(Checker *checker, Binding *binding);
void checker_declare_entry(Checker *checker, Entry entry);
Entry entry_of_binding(Binding *binding);
/* Reports a name that is unknown. The result has no meaning then, nor if it was declared badly. */
Entry checker_resolve(Checker *checker, Space space, const Path *path);
void checker_open(Checker *checker, const Structure *structure);
/* How many of the names before dots are structures. The next is a value, and the rest are fields.
 */
uint32_t count_structures(Checker *checker, const Path *path);
SymbolMarks *checker_marks(Checker *checker, const Symbol *symbol);
/* Names noted under one stamp must differ. False, with an error, if this one does not. */
bool checker_note_name(Checker *checker, uint32_t stamp, Name name, const char *what);

/* index.c. These are called only if there is an index. */

void index_mention(Checker *checker, GemSpan at, Entry entry);
void index_answer_from_scope(Checker *checker, const Symbol *name, Space space,
                             bool only_constructors);
void index_answer_from_structure(Checker *checker, const Symbol *name, Space space,
                                 const Structure *structure);
void index_answer_from_record(Checker *checker, const Symbol *label, Type *record);

/* unknown.c */

/* If the name turns out to be unknown in this file, an earlier message accounts for it. */
void excuse_name(Checker *checker, const Symbol *symbol);
void report_unknown_name(Checker *checker, Space space, Name name, const char *what);
void report_unknown_member(Checker *checker, Space space, const Structure *structure, Name owner,
                           Name name);
void report_unknown_field(Checker *checker, const Expr *record, Name label);
/* Among the members that `taken`, which may be null, does not specify. */
bool suggest_member(Checker *checker, GemDiagnostic *diagnostic, const Structure *structure,
                    Space space, const Symbol *symbol, const Signature *taken);
/* Among the fields of `record` that `other`, which may be null, lacks. */
void suggest_field(GemDiagnostic *diagnostic, Type *record, const Symbol *label, Type *other);
/* For a pattern's name that may be a misspelt constructor of its type. */
bool suggest_constructor(GemDiagnostic *diagnostic, Type *type, const Symbol *name);

/* unused.c */

typedef struct Watch {
    uint32_t first, mistakes;
} Watch;

Watch unused_begin(const Checker *checker);
void unused_watch(Checker *checker, Binding *binding, Purpose purpose);
void unused_end(Checker *checker, Watch watch);

/* units.c */

/* Loads it if need be. Null if the library has no such structure. */
const Structure *checker_library(Checker *checker, const char *name);

/* first_release.c: marks the members of a library structure that came later. */
void mark_later_members(const Structure *structure, const char *name);

/* mismatch.c: each reports a failure, and returns whether there was none. */

bool require_type(Checker *checker, Demand site, Type *actual, Type *expected);
bool require_kind(Checker *checker, Demand site, Type *actual, Kind kind);
/* The same for an expression that has been inferred. False also if its type is the error type. */
bool require_expr(Checker *checker, Demand site, const Expr *expr, Type *expected);
bool require_expr_kind(Checker *checker, Demand site, const Expr *expr, Kind kind);
bool require_basic(Checker *checker, Demand site, const Expr *expr, TypeTag tag, GemSpan origin);
TypePrinter checker_printer(const Checker *checker);
const char *checker_type_text(const Checker *checker, Type *type);
/* The notes on which parts differ. */
void explain_mismatch(GemDiagnostic *diagnostic, TypePrinter *printer, Type *actual,
                      const Mismatch *mismatch);

/* hints.c. `expected` is null when any type of the kind would do. */

void hint_at_kind(GemDiagnostic *diagnostic, const Demand *site, Type *actual, Kind kind,
                  Type *expected);
void hint_at_type(GemDiagnostic *diagnostic, const Demand *site, Type *expected,
                  const Mismatch *mismatch);
bool is_software_datatype(Type *type);
void hint_at_application(Checker *checker, GemDiagnostic *diagnostic, const Expr *application);
/* The byte of source text at a position, or 0. */
char source_byte(const Checker *checker, uint32_t position);

/* operator_hints.c. Each returns null if it has no advice. */

const char *advice_on_operator(Operator op, Type *operand, bool is_left);
const char *advice_on_infix(const Expr *infix, const Expr *operand);

/* annotations.c */

/* The kind of the result may be undecided. */
Type *check_annotation_type(Checker *checker, TypeExpr *annotation);
Type *check_annotation_of_kind(Checker *checker, Demand site, TypeExpr *annotation, Kind kind);

/* sizes.c */

/* Declares the lone names that a parameter's annotations bind. */
void declare_pattern_sizes(Checker *checker, Pattern *parameter, Kind kind);
void declare_annotation_sizes(Checker *checker, TypeExpr *annotation);
/* The type of a specification or a primitive, in which lone names bind. */
Type *check_specified_type(Checker *checker, TypeExpr *annotation);
bool annotation_has_amounts(const TypeExpr *annotation);

/* datatypes.c */

/* An alias, or an abstract type of undecided kind. It is not yet declared. */
TypeName *check_type_definition(Checker *checker, TypeDefinition *definition);
TypeName *checker_hide_type(Checker *checker, Name name, TypeName *implementation);
void checker_declare_type(Checker *checker, const Symbol *symbol, TypeName *name);
void check_aliases(Checker *checker, Decl *decl);
void check_datatypes(Checker *checker, Decl *decl, Kind kind);

/* records.c */

/* `fields` run beside `labels`. The error type if a label is repeated. */
Type *checker_record_type(Checker *checker, int kind, Names labels, Type **fields, GemSpan span);
Type *infer_record(Checker *checker, Expr *expr);
Type *infer_field(Checker *checker, Expr *expr);
Type *infer_update(Checker *checker, Expr *expr);
/* Rewrites a path as the reading of fields, if it is that. */
bool read_path_as_fields(Checker *checker, Expr *expr);

/* conversions.c. Each rewrites an inferred expression in place, or leaves it for the mismatch that
 * follows. */

/* Makes software of which nothing is known an `int`. */
void assume_int(Checker *checker, Type *type, Guess guess, GemSpan origin);
bool may_be_int(Type *type);
/* An int becomes a hardware constant. */
void convert_to_hardware(Checker *checker, Expr *expr);
/* That, if a bit or a vector is expected; and a module becomes a function, if one is. */
void convert(Checker *checker, Expr *expr, Type *expected);
/* Converts, and then requires. */
bool require_converted(Checker *checker, Demand site, Expr *expr, Type *expected);

/* controls.c */

Type *infer_clocked(Checker *checker, Expr *expr);
/* `module` is null for those of a `val`. */
void check_attributes(Checker *checker, Attributes attributes, Function *module);
/* Whether one is `keep`, which is a use of what it stands on. */
bool is_kept_by(Attributes attributes);

/* expressions.c, application.c, choices.c and operators.c */

/* An expression that has been inferred ahead of its turn keeps its type. */
Type *infer_expr(Checker *checker, Expr *expr);
/* A `gen` array whose body may read `self`. `annotated` may be null. */
Type *infer_generate_with_self(Checker *checker, Expr *expr, Name self, Type *annotated);
bool check_int(Checker *checker, Demand site, Expr *expr);
Type *check_encoded(Checker *checker, Encoded *encoded, GemSpan span);
Type *infer_application(Checker *checker, Expr *expr);
/* The name at the head of an application, as written, or null. */
const char *callee_name(GemContext *context, const Expr *expr);
/* Whether it is sure to be a module that has yet to take its parameter. */
bool is_parameterised_module(const Expr *expr);
Type *infer_if(Checker *checker, Expr *expr);
Type *infer_case(Checker *checker, Expr *expr);
Type *infer_prefix(Checker *checker, Expr *expr);
Type *infer_infix(Checker *checker, Expr *expr);

/* comparisons.c */

void await_comparison(Checker *checker, Operator op, GemSpan span, Type *type);
/* Tests those that are waiting. */
void check_comparisons(Checker *checker);

/* patterns.c */

/* Declares the pattern's names, and adds them to `pattern_names`. False after a mistake. */
bool check_pattern(Checker *checker, Demand site, Pattern *pattern, Type *type, Purpose purpose);
/* Requires the names added since `first` to differ, and takes them off. */
void finish_pattern_names(Checker *checker, uint32_t first);
/* For `name : T`, lets the name's binding remember T. */
void note_annotation(const Pattern *pattern);
bool pattern_names_constructor(Checker *checker, const Pattern *pattern);

/* constants.c */

/* Lets the binding remember its right side, if it is a constant. */
void note_constant(Checker *checker, Binding *binding, const Expr *value);
/* Null unless the name now means a constant. */
const Binding *find_constant(Checker *checker, const Symbol *name);
/* Warns of the hidings since `first` that are of one type, and takes them all off. */
void finish_hidings(Checker *checker, uint32_t first);

/* arms.c */

void check_case_coverage(Checker *checker, Expr *expr);
void check_pattern_coverage(Checker *checker, Pattern *pattern);

/* declarations.c */

/* Brackets a declaration whose types may be generalised. */
uint32_t declaration_begin(Checker *checker);
void declaration_leave_level(Checker *checker);
void declaration_end(Checker *checker, uint32_t first_type_variable);
/* `summary` may be null. */
void check_block(Checker *checker, Decls declarations, Purpose purpose, Summary *summary);

/* values.c, feedback.c and functions.c */

void check_value(Checker *checker, Decl *decl);
void check_feedback(Checker *checker, Decl *decl);
void note_feedback_use(Checker *checker, struct Member *member, GemSpan use);
void check_functions(Checker *checker, Decl *decl);
/* `given` is the type of the argument that it will get, or null. */
Type *infer_fn(Checker *checker, Expr *expr, Type *given);

/* testcases.c */

void check_testcase(Checker *checker, Decl *decl);

/* externs.c */

/* `<: {WIDTH = n} :>` is a pattern. If its names are in scope it is also a record, which this
 * returns checked, and which a use that goes straight to its input is given. Else null. */
Expr *read_pattern_as_values(Checker *checker, const Function *module);
bool give_usual_parameters(Checker *checker, Expr *application);
void check_extern_parameters(Checker *checker, const Function *module);
bool names_extern_module(const Expr *expr);
/* `m <:p:>`, with both parts inferred, for an extern `m` that takes no pattern. */
Type *infer_configured(Checker *checker, Expr *expr);

/* structures.c, signatures.c and wrappers.c */

/* What a signature is applied to, for messages. A file has no span. */
typedef struct Owner {
    const char *description;
    GemSpan span;
} Owner;

void check_structure(Checker *checker, Decl *decl);
void check_signature(Checker *checker, Decl *decl);
/* Checks a signature by itself, and declares nothing. */
void check_specifications(Checker *checker, Signature *signature);
/* What the signature shows of `structure`. Appends the tests of sizes and delays to `body`. */
const Structure *seal_structure(Checker *checker, const Structure *structure, Signature *signature,
                                Owner owner, Decls *body);
/* `value` itself, unless it is a module or a function whose annotation has sizes or delays. `name`
 * is for messages, and its symbol may be null. */
Expr *wrap_annotated(Checker *checker, Expr *value, TypeExpr *annotation, Name name);
/* A checked `fn` that applies the module to what its argument wraps. With `takes_tuple`, the
 * module's input is a tuple, and each field is wrapped apart. */
Expr *wrap_as_function(Checker *checker, Expr *module, bool takes_tuple);
/* Rewrites `expr` as a use of a new binding, and returns what it was. */
Expr *set_aside(Checker *checker, Expr *expr, Binding **binding);
/* A checked declaration of `wrapper`, which is `original` under the specification's annotations. */
Decl *make_wrapper(Checker *checker, const Specification *specification, Binding *original,
                   Type *type, Binding **wrapper);

#endif
