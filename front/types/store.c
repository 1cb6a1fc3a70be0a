/* Making types, and reading them. A node and its parts are one allocation. */
#include "front/types/store.h"

#include <inttypes.h>

void type_store_start(TypeStore *store, GemContext *context, uint64_t size_limit)
{
    *store = (TypeStore){.context = context, .level = LEVEL_OUTERMOST, .size_limit = size_limit};
    store->error = type_node(store, TYPE_ERROR, KIND_ERROR, 0, GEM_NO_SPAN);
}

void type_guard_stack(TypeStore *store)
{
    if (GEM_LIKELY(!gem_stack_is_low(store->context)))
        return;
    gem_error(store->context, store->where, MSG_TOO_DEEP_TO_CHECK);
    gem_give_up(store->context);
}

Type *type_node(TypeStore *store, TypeTag tag, int kind, uint32_t count, GemSpan origin)
{
    Type *type = gem_arena(store->context, sizeof(Type) + sizeof(Type *) * count);
    type->tag = (uint8_t)tag;
    type->kind = (uint8_t)kind;
    type->count = type->capacity = count;
    type->size = 1;
    type->origin = origin;
    type->parts = (Type **)(type + 1);
    return type;
}

_Noreturn static void refuse_size(TypeStore *store)
{
    GemDiagnostic *error =
        gem_error(store->context, store->where, MSG_TYPE_TOO_LARGE, store->size_limit);
    gem_note(error, GEM_NO_SPAN, "raise the limit with `--max-type-size`");
    gem_give_up(store->context);
}

Type *type_refresh(TypeStore *store, Type *type)
{
    uint64_t size = 1;
    uint32_t level = LEVEL_GROUND;
    for (uint32_t i = 0; i < type->count; i++) {
        const Type *part = type->parts[i] = type_resolve(type->parts[i]);
        size += part->size;
        if (part->level > level)
            level = part->level;
    }
    if (size > store->size_limit)
        refuse_size(store);
    type->size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
    if (type->tag != TYPE_VARIABLE && !type->is_open)
        type->level = level;
    return type;
}

Type *type_variable(TypeStore *store, int kind, GemSpan origin)
{
    if (kind == KIND_ERROR)
        return store->error;
    Type *type = type_node(store, TYPE_VARIABLE, kind, 0, origin);
    type->level = store->level;
    return type;
}

Type *type_restricted(TypeStore *store, Kind kind, GemSpan origin)
{
    Type *type = type_variable(store, kind, origin);
    type->is_restricted = true;
    return type;
}

Type *type_basic(TypeStore *store, TypeTag tag, GemSpan origin)
{
    return type_node(store, tag, tag == TYPE_BIT ? KIND_HARDWARE : KIND_SOFTWARE, 0, origin);
}

Type *type_unit(TypeStore *store, GemSpan origin)
{
    return type_record(store, KIND_SOFTWARE, 0, origin);
}

Type *type_around(TypeStore *store, TypeTag tag, Type *part, GemSpan origin)
{
    Kind kind = tag == TYPE_ARRAY ? KIND_HARDWARE : KIND_SOFTWARE;
    Type *type = type_node(store, tag, kind, 1, origin);
    type->parts[0] = part;
    return type_refresh(store, type);
}

Type *type_bits(TypeStore *store, GemSpan origin)
{
    return type_around(store, TYPE_ARRAY, type_basic(store, TYPE_BIT, origin), origin);
}

Type *type_arrow(TypeStore *store, TypeTag tag, Type *from, Type *to, GemSpan origin)
{
    Type *type = type_node(store, tag, KIND_SOFTWARE, 2, origin);
    type->parts[0] = from;
    type->parts[1] = to;
    return type_refresh(store, type);
}

Type *type_record(TypeStore *store, int kind, uint32_t count, GemSpan origin)
{
    Type *type = type_node(store, TYPE_RECORD, kind, count, origin);
    type->labels = GEM_NEW_ARRAY(store->context, const Symbol *, count);
    return type;
}

Type *type_tuple(TypeStore *store, Symbols *symbols, Kind kind, uint32_t count, GemSpan origin)
{
    Type *tuple = type_record(store, kind, count, origin);
    for (uint32_t i = 0; i < count; i++)
        tuple->labels[i] = symbol_number(symbols, i + 1);
    return tuple;
}

Type *type_open_record(TypeStore *store, int kind, GemSpan origin)
{
    Type *type = type_record(store, kind, 2, origin);
    type->count = 0;
    type->is_open = true;
    type->level = store->level;
    return type;
}

Type **type_field_slot(Type *record, const Symbol *label)
{
    record = type_resolve(record);
    uint32_t at = label_position(record->labels, record->count, label);
    return at < record->count && record->labels[at] == label ? &record->parts[at] : NULL;
}

Type *type_field(Type *record, const Symbol *label)
{
    Type **slot = type_field_slot(record, label);
    return slot ? type_resolve(*slot) : NULL;
}

static void make_room_for_field(TypeStore *store, Type *record)
{
    if (record->count < record->capacity)
        return;
    record->capacity = 2 * record->capacity + 2;
    Type **parts = GEM_NEW_ARRAY(store->context, Type *, record->capacity);
    const Symbol **labels = GEM_NEW_ARRAY(store->context, const Symbol *, record->capacity);
    for (uint32_t i = 0; i < record->count; i++) {
        parts[i] = record->parts[i];
        labels[i] = record->labels[i];
    }
    record->parts = parts;
    record->labels = labels;
}

void type_add_field(TypeStore *store, Type *record, const Symbol *label, Type *field)
{
    make_room_for_field(store, record);
    uint32_t at = label_position(record->labels, record->count, label);
    for (uint32_t i = record->count++; i > at; i--) {
        record->parts[i] = record->parts[i - 1];
        record->labels[i] = record->labels[i - 1];
    }
    record->parts[at] = field;
    record->labels[at] = label;
}

bool type_is_tuple(Type *type)
{
    type = type_resolve(type);
    return type->tag == TYPE_RECORD && !type->is_open && type->count > 1 &&
           type->labels[type->count - 1]->number == type->count;
}

bool type_is_bits(Type *type)
{
    return type_tag(type) == TYPE_ARRAY && type_part(type, 0)->tag == TYPE_BIT;
}

bool type_may_be_number(Type *type)
{
    if (type_kind(type) != KIND_HARDWARE)
        return false;
    if (type_tag(type) == TYPE_ARRAY)
        type = type_part(type, 0);
    return type_tag(type) == TYPE_BIT || type_is_flexible(type) || type_is_error(type);
}

bool type_has_wires(Type *type)
{
    return type_kind(type) == KIND_HARDWARE || type_tag(type) == TYPE_SW;
}

bool type_is_module(Type *type)
{
    return type_tag(type) == TYPE_MODULE ||
           (type_tag(type) == TYPE_FUNCTION && type_part(type, 1)->tag == TYPE_MODULE);
}

bool type_equals(TypeStore *store, Type *one, Type *other)
{
    one = type_resolve(one);
    other = type_resolve(other);
    if (one == other)
        return true;
    type_guard_stack(store);
    if (one->tag != other->tag || one->kind != other->kind || one->count != other->count ||
        one->tag == TYPE_VARIABLE || (one->tag == TYPE_NAMED && one->name != other->name))
        return false;
    for (uint32_t i = 0; i < one->count; i++)
        if ((one->tag == TYPE_RECORD && one->labels[i] != other->labels[i]) ||
            !type_equals(store, one->parts[i], other->parts[i]))
            return false;
    return true;
}

bool type_settle_kind(Type *type, Kind kind)
{
    type = type_resolve(type);
    if (type->kind != KIND_UNDECIDED)
        return type->kind == kind || type->kind == KIND_ERROR || kind == KIND_ERROR;
    if (kind == KIND_ERROR) {
        type_settle_kind(type, KIND_SOFTWARE);
        return true;
    }
    type->kind = (uint8_t)kind;
    bool is_uniform = true;
    for (uint32_t i = 0; i < type->count; i++)
        is_uniform &= type_settle_kind(type->parts[i], kind);
    return is_uniform || type->tag == TYPE_NAMED;
}

TypeView type_view(GemContext *context, Type *type)
{
    (void)context;
    type = type_resolve(type);
    return (TypeView){.tag = (TypeTag)type->tag,
                      .count = type->count,
                      .parts = type->parts,
                      .labels = type->tag == TYPE_RECORD ? type->labels : NULL,
                      .is_open = type->is_open,
                      .name = type->tag == TYPE_NAMED ? type->name : NULL};
}
