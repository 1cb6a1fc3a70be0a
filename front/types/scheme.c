/* Polymorphism. A scheme is an ordinary type whose quantified variables, and every node above one,
 * have the generic level. Using it copies just those nodes, once each. */
#include "front/types/store.h"

void type_generalise(TypeStore *store, Type *type)
{
    type = type_resolve(type);
    if (type->level <= store->level || type->level == LEVEL_GENERIC)
        return;
    type_guard_stack(store);
    for (uint32_t i = 0; i < type->count; i++)
        type_generalise(store, type->parts[i]);
    if (type->tag == TYPE_VARIABLE)
        type->written = NULL;
    type->level = LEVEL_GENERIC;
    type_refresh(store, type);
}

static Type *empty_twin(TypeStore *store, const Type *type)
{
    Type *twin = type_node(store, (TypeTag)type->tag, type->kind, type->count, type->origin);
    twin->level = store->level;
    twin->is_open = type->is_open;
    twin->is_restricted = type->is_restricted;
    if (type->is_open)
        twin->labels = gem_arena_copy(store->context, type->labels, sizeof(Symbol *) * type->count);
    else if (type->tag == TYPE_RECORD)
        twin->labels = type->labels;
    else if (type->tag == TYPE_NAMED)
        twin->name = type->name;
    return twin;
}

static Type *copy_generic(TypeStore *store, Type *type)
{
    type = type_resolve(type);
    if (type->level != LEVEL_GENERIC)
        return type;
    if (type->mark == store->walk)
        return type->copy;
    type_guard_stack(store);
    Type *twin = empty_twin(store, type);
    for (uint32_t i = 0; i < type->count; i++) {
        twin->parts[i] = copy_generic(store, type->parts[i]);
        if (twin->tag == TYPE_RECORD && twin->kind == KIND_UNDECIDED &&
            twin->parts[i]->kind != KIND_ERROR)
            twin->kind = twin->parts[i]->kind;
    }
    type->mark = store->walk;
    return type->copy = type_refresh(store, twin);
}

Type *type_instantiate(TypeStore *store, Type *type)
{
    store->walk++;
    return copy_generic(store, type);
}

Type *type_apply_name(TypeStore *store, const TypeName *name, Type *const *arguments)
{
    store->walk++;
    for (uint32_t i = 0; i < name->parameters.count; i++) {
        name->variables[i]->mark = store->walk;
        name->variables[i]->copy = type_resolve(arguments[i]);
    }
    return copy_generic(store, name->meaning);
}

/* Expanding a name is a walk of its own, so this one cannot use marks; the size limit bounds it. */
Type *type_reveal(TypeStore *store, Type *type)
{
    type = type_resolve(type);
    bool is_revealed = type->tag == TYPE_NAMED && type->name->is_revealed;
    if ((!type->count && !is_revealed) || type->is_open)
        return type;
    type_guard_stack(store);
    Type *twin = empty_twin(store, type);
    for (uint32_t i = 0; i < type->count; i++)
        twin->parts[i] = type_reveal(store, type->parts[i]);
    if (is_revealed)
        return type_apply_name(store, type->name->implementation, twin->parts);
    return type_refresh(store, twin);
}

static void measure(TypeStore *store, Type *type)
{
    type = type_resolve(type);
    if (type->level == LEVEL_GROUND || type->mark == store->walk)
        return;
    type_guard_stack(store);
    type->mark = store->walk;
    for (uint32_t i = 0; i < type->count; i++)
        measure(store, type->parts[i]);
    type_refresh(store, type);
}

void type_check_size(TypeStore *store, Type *type)
{
    store->walk++;
    measure(store, type);
}
