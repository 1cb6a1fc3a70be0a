/* How types are held during inference, and the operations on them that know nothing of syntax.
 *
 * Types form a graph with union-find links. A record that is known only by some of its fields is
 * "open", and behaves as a variable with those fields as a constraint; since the language cannot
 * add or remove a field, this is as strong as rows. Every node has a level, no lower than that of
 * any variable inside it, so that a walk can skip the parts that cannot concern it. */
#ifndef FRONT_TYPES_STORE_H
#define FRONT_TYPES_STORE_H

#include "front/types/messages.h"
#include "front/types/type.h"

/* The kind of `'a` or `'a * 'b` in an annotation, until its place decides. */
#define KIND_UNDECIDED (KIND_HARDWARE + 1)

#define LEVEL_GROUND 0u /* no variable inside */
#define LEVEL_OUTERMOST 1u
#define LEVEL_GENERIC UINT32_MAX

/* Why a type is `int`, where the source may have meant something else. */
typedef enum Guess { GUESS_NONE, GUESS_NEGATED, GUESS_CONSTANT } Guess;

struct Type {
    uint8_t tag;  /* a TypeTag */
    uint8_t kind; /* a Kind, or KIND_UNDECIDED */
    bool is_open;
    /* VARIABLE: if hardware, it stands only for a bit or a vector; if software, a string or a list.
     */
    bool is_restricted;
    uint8_t guess; /* a Guess */
    uint32_t level;
    uint32_t count, capacity; /* only an open record has room to spare */
    uint32_t size;            /* nodes when written out, as of the last walk */
    uint32_t mark;            /* the last walk that came here */
    GemSpan origin;           /* the source that made it so */
    Type *link;               /* what it has been unified with */
    Type *copy;               /* valid during the walk that `mark` names */
    Type **parts;
    union {
        const Symbol **labels; /* RECORD */
        TypeName *name;        /* NAMED */
        const char *suffix;    /* ARRAY, only when made for printing: `[8]` or ` @ 1` */
        const Symbol *written; /* VARIABLE: set if the source names it, which makes it rigid */
    };
};

typedef struct TypeStore {
    GemContext *context;
    uint32_t level; /* of new variables */
    uint32_t walk;
    uint64_t size_limit;
    GemSpan where; /* what is being checked, for a refusal */
    Type *error;
    GEM_VECTOR(Type *) bound; /* by the last unification */
} TypeStore;

/* store.c */

void type_store_start(TypeStore *store, GemContext *context, uint64_t size_limit);
/* Gives up with a located error when the stack is nearly used up. */
void type_guard_stack(TypeStore *store);

static inline Type *type_resolve(Type *type)
{
    Type *root = type;
    while (root->link)
        root = root->link;
    while (type->link && type->link != root) {
        Type *next = type->link;
        type->link = root;
        type = next;
    }
    return root;
}

static inline TypeTag type_tag(Type *type)
{
    return (TypeTag)type_resolve(type)->tag;
}

static inline Kind type_kind(Type *type)
{
    return (Kind)type_resolve(type)->kind;
}

static inline Type *type_part(Type *type, uint32_t index)
{
    return type_resolve(type_resolve(type)->parts[index]);
}

static inline bool type_is_error(Type *type)
{
    return type_tag(type) == TYPE_ERROR;
}

/* A variable that inference may still decide. */
static inline bool type_is_flexible(Type *type)
{
    type = type_resolve(type);
    return type->tag == TYPE_VARIABLE && !type->written;
}

static inline bool type_is_unknown_software(Type *type)
{
    return type_is_flexible(type) && type_kind(type) == KIND_SOFTWARE &&
           !type_resolve(type)->is_restricted;
}

/* The caller fills in the parts, then calls type_refresh(). */
Type *type_node(TypeStore *store, TypeTag tag, int kind, uint32_t count, GemSpan origin);
/* Works out the node's level and size from its parts, and refuses one that is too large. */
Type *type_refresh(TypeStore *store, Type *type);

Type *type_variable(TypeStore *store, int kind, GemSpan origin);
Type *type_restricted(TypeStore *store, Kind kind, GemSpan origin);
/* INT, REAL, STRING or BIT. */
Type *type_basic(TypeStore *store, TypeTag tag, GemSpan origin);
Type *type_unit(TypeStore *store, GemSpan origin);
/* LIST, REF, SW or ARRAY. */
Type *type_around(TypeStore *store, TypeTag tag, Type *part, GemSpan origin);
Type *type_bits(TypeStore *store, GemSpan origin);
/* FUNCTION or MODULE. */
Type *type_arrow(TypeStore *store, TypeTag tag, Type *from, Type *to, GemSpan origin);
/* The caller fills in the labels, in order, and the parts, then calls type_refresh(). */
Type *type_record(TypeStore *store, int kind, uint32_t count, GemSpan origin);
/* The caller fills in the parts, then calls type_refresh(). */
Type *type_tuple(TypeStore *store, Symbols *symbols, Kind kind, uint32_t count, GemSpan origin);
Type *type_open_record(TypeStore *store, int kind, GemSpan origin);

/* Null if the record has no such field. */
Type *type_field(Type *record, const Symbol *label);
Type **type_field_slot(Type *record, const Symbol *label);
/* `field` must be at the record's level or below. */
void type_add_field(TypeStore *store, Type *record, const Symbol *label, Type *field);
bool type_is_tuple(Type *type);
bool type_is_bits(Type *type);
/* Whether it is a bit or a vector, or may still become one. */
bool type_may_be_number(Type *type);
/* Whether the two are alike as they stand. */
bool type_equals(TypeStore *store, Type *one, Type *other);

/* Whether the type has this kind, after deciding whatever in it was undecided. */
bool type_settle_kind(Type *type, Kind kind);

/* unify.c */

typedef enum Clash { CLASH_SHAPE, CLASH_KIND, CLASH_CIRCULAR, CLASH_FIELD } Clash;

/* The innermost parts that differ. */
typedef struct Mismatch {
    Clash clash;
    Type *actual, *expected;
    const Symbol *label; /* FIELD: one of the two records lacks it */
} Mismatch;

bool type_unify(TypeStore *store, Type *actual, Type *expected, Mismatch *mismatch);
/* After a failure has been reported: whatever it bound becomes the error type. */
void type_poison_bound(TypeStore *store);
/* Makes the type the error type, if nothing is known of it yet. */
void type_poison(TypeStore *store, Type *type);
/* Keeps the type's variables from being generalised at the current level. */
void type_keep_monomorphic(TypeStore *store, Type *type);

/* scheme.c */

/* Makes generic every variable above the current level. */
void type_generalise(TypeStore *store, Type *type);
Type *type_instantiate(TypeStore *store, Type *type);
/* What `name` means with these arguments. */
Type *type_apply_name(TypeStore *store, const TypeName *name, Type *const *arguments);
/* A copy in which each abstract type that is being revealed is its implementation. */
Type *type_reveal(TypeStore *store, Type *type);
/* Refuses a type that has grown too large since it was last walked. */
void type_check_size(TypeStore *store, Type *type);

#endif
