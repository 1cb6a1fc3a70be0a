/* Unification. Binding a variable is one walk that both looks for the variable and lowers levels.
 * Small types stay apart when they are found equal, so that each keeps its origin for messages;
 * large ones are linked, which keeps the work linear in types that share their parts. */
#include "front/types/store.h"

enum { NODES_BEFORE_LINKING = 64, NODES_AFTER_ERROR = 4096 };

typedef struct Unifier {
    TypeStore *store;
    Mismatch *mismatch;
    uint32_t visited;
    bool met_error;
} Unifier;

static bool is_unknown(const Type *type)
{
    return type->tag == TYPE_VARIABLE || type->is_open;
}

/* False if `sought` is inside. */
static bool lower(TypeStore *store, Type *type, uint32_t level, const Type *sought)
{
    type = type_resolve(type);
    if (type == sought)
        return false;
    if (type->level < level || type->mark == store->walk)
        return true;
    type_guard_stack(store);
    type->mark = store->walk;
    for (uint32_t i = 0; i < type->count; i++)
        if (!lower(store, type->parts[i], level, sought))
            return false;
    if (is_unknown(type))
        type->level = level;
    type_refresh(store, type);
    return true;
}

static bool may_stand_for(TypeStore *store, Type *type, const Type *unknown)
{
    store->walk++;
    return lower(store, type, unknown->level, unknown);
}

void type_keep_monomorphic(TypeStore *store, Type *type)
{
    if (type_resolve(type)->level <= store->level)
        return;
    store->walk++;
    lower(store, type, store->level, NULL);
}

static bool fail(Unifier *unifier, Clash clash, Type *actual, Type *expected)
{
    *unifier->mismatch = (Mismatch){.clash = clash, .actual = actual, .expected = expected};
    return false;
}

static bool fail_for_field(Unifier *unifier, Type *actual, Type *expected, const Symbol *label)
{
    *unifier->mismatch = (Mismatch){CLASH_FIELD, actual, expected, label};
    return false;
}

static bool bind_variable(TypeStore *store, Type *variable, Type *type)
{
    if (!may_stand_for(store, type, variable))
        return false;
    variable->link = type;
    GEM_PUSH(store->context, store->bound, variable);
    return true;
}

static bool unify(Unifier *unifier, Type *actual, Type *expected);

/* Whether a restricted variable may stand for the type, which it settles if it is `'a[n]`. */
static bool admits(TypeStore *store, const Type *variable, Type *type)
{
    if (type_is_flexible(type))
        return true;
    if (variable->kind == KIND_SOFTWARE)
        return type->tag == TYPE_STRING || type->tag == TYPE_LIST;
    if (!type_may_be_number(type))
        return false;
    Type *element = type->tag == TYPE_ARRAY ? type_part(type, 0) : type;
    if (type_is_flexible(element) && element != variable)
        bind_variable(store, element, type_basic(store, TYPE_BIT, variable->origin));
    return true;
}

/* `variable` is `actual` or `expected`, and becomes the other. */
static bool unify_variable(Unifier *unifier, Type *actual, Type *expected, Type *variable)
{
    Type *other = variable == actual ? expected : actual;
    if (variable->is_restricted && !admits(unifier->store, variable, other))
        return fail(unifier, CLASH_SHAPE, actual, expected);
    return bind_variable(unifier->store, variable, other) ||
           fail(unifier, CLASH_CIRCULAR, actual, expected);
}

static const Symbol *label_missing_from(Type *record, const Type *other)
{
    for (uint32_t i = 0; i < other->count && !record->is_open; i++)
        if (!type_field(record, other->labels[i]))
            return other->labels[i];
    return NULL;
}

/* `open` is `actual` or `expected`, and becomes the other. */
static bool unify_open_record(Unifier *unifier, Type *actual, Type *expected, Type *open)
{
    TypeStore *store = unifier->store;
    Type *other = open == actual ? expected : actual;
    const Symbol *missing = label_missing_from(other, open);
    if (missing)
        return fail_for_field(unifier, actual, expected, missing);
    if (!may_stand_for(store, other, open) ||
        (other->is_open && !may_stand_for(store, open, other)))
        return fail(unifier, CLASH_CIRCULAR, actual, expected);
    for (uint32_t i = 0; i < open->count; i++) {
        Type *own = open->parts[i], *theirs = type_field(other, open->labels[i]);
        if (!theirs)
            type_add_field(store, other, open->labels[i], own);
        else if (!(open == actual ? unify(unifier, own, theirs) : unify(unifier, theirs, own)))
            return false;
    }
    open->link = other;
    return true;
}

static bool have_same_labels(Unifier *unifier, Type *actual, Type *expected)
{
    uint32_t same = 0;
    while (same < actual->count && same < expected->count &&
           actual->labels[same] == expected->labels[same])
        same++;
    if (same == actual->count && same == expected->count)
        return true;
    const Symbol *missing = label_missing_from(actual, expected);
    return fail_for_field(unifier, actual, expected,
                          missing ? missing : label_missing_from(expected, actual));
}

static bool unify_parts(Unifier *unifier, Type *actual, Type *expected)
{
    type_guard_stack(unifier->store);
    for (uint32_t i = 0; i < actual->count; i++)
        if (!unify(unifier, actual->parts[i], expected->parts[i]))
            return false;
    /* Types that agree only thanks to an error are not equal: one may even hold the other. */
    if (unifier->visited > NODES_BEFORE_LINKING && !unifier->met_error)
        actual->link = expected;
    return true;
}

static bool unify(Unifier *unifier, Type *actual, Type *expected)
{
    TypeStore *store = unifier->store;
    actual = type_resolve(actual);
    expected = type_resolve(expected);
    unifier->visited++;
    if (actual == expected || (unifier->met_error && unifier->visited > NODES_AFTER_ERROR))
        return true;
    if (actual->tag == TYPE_ERROR || expected->tag == TYPE_ERROR) {
        type_poison(store, actual);
        type_poison(store, expected);
        unifier->met_error = true;
        return true;
    }
    if (actual->kind != expected->kind && actual->kind != KIND_UNDECIDED &&
        expected->kind != KIND_UNDECIDED)
        return fail(unifier, CLASH_KIND, actual, expected);
    if (type_is_flexible(expected) && !(expected->is_restricted && type_is_flexible(actual)))
        return unify_variable(unifier, actual, expected, expected);
    if (type_is_flexible(actual))
        return unify_variable(unifier, actual, expected, actual);
    if (actual->tag != expected->tag || actual->tag == TYPE_VARIABLE ||
        (actual->tag == TYPE_NAMED && actual->name != expected->name))
        return fail(unifier, CLASH_SHAPE, actual, expected);
    if (actual->is_open || expected->is_open)
        return unify_open_record(unifier, actual, expected, expected->is_open ? expected : actual);
    if (actual->tag == TYPE_RECORD && !have_same_labels(unifier, actual, expected))
        return false;
    return !actual->count || unify_parts(unifier, actual, expected);
}

bool type_unify(TypeStore *store, Type *actual, Type *expected, Mismatch *mismatch)
{
    store->bound.count = 0;
    Unifier unifier = {.store = store, .mismatch = mismatch};
    return unify(&unifier, actual, expected);
}

void type_poison_bound(TypeStore *store)
{
    while (store->bound.count)
        GEM_POP(store->bound)->link = store->error;
}

void type_poison(TypeStore *store, Type *type)
{
    type = type_resolve(type);
    if (type_is_flexible(type) || type->is_open)
        type->link = store->error;
}
