#include "front/machine/compare.h"

#include "front/machine/failure.h"
#include "front/machine/integers.h"

enum { HASHED_PARTS = 256, CLOSURES_COMPARED = 256 };

/* UNORDERED is for a NaN, and for values that only differ. */
typedef enum Order { LESS, SAME, GREATER, UNORDERED } Order;

#define ORDER_OF(left, right)                                                                      \
    ((left) < (right) ? LESS : (left) > (right) ? GREATER : (left) == (right) ? SAME : UNORDERED)

static Order order_strings(Machine *machine, GemText left, GemText right)
{
    size_t shared = left.length < right.length ? left.length : right.length;
    machine_spend(machine, shared / 16);
    int bytes = memcmp(left.bytes, right.bytes, shared);
    return bytes ? ORDER_OF(bytes, 0) : ORDER_OF(left.length, right.length);
}

static void require_comparable(Machine *machine, Value value, bool needs_order)
{
    if (is_hardware(value))
        FAIL(machine, MSG_CANNOT_COMPARE, "`sw` values", ": a wire cannot be read");
    if (is_kind(value, OBJECT_CLOSURE) || is_kind(value, OBJECT_PARTIAL))
        FAIL(machine, MSG_CANNOT_COMPARE, "functions", "");
    bool is_constructed = is_kind(value, OBJECT_VARIANT) ||
                          (tag_of(value) == TAG_ATOM && (uint32_t)value >= FIRST_CONSTRUCTOR_ATOM);
    if (needs_order && (is_constructed || is_kind(value, OBJECT_REF)))
        FAIL(machine, MSG_CANNOT_COMPARE, is_constructed ? "constructors" : "refs", " by order");
}

/* The last field is a loop and not a call, so a long list takes no stack. */
static Order order_values(Machine *machine, Value left, Value right, bool needs_order)
{
    for (;;) {
        machine_descend(machine);
        require_comparable(machine, left, needs_order);
        if (is_int(left))
            return (Order)(SAME + int_order(machine, left, right));
        if (tag_of(left) >= TAG_FIRST_REAL)
            return ORDER_OF(as_real(left), as_real(right));
        if (!is_object(left) || !is_object(right) || as_object(left)->kind == OBJECT_REF)
            return left == right ? SAME : left == NIL_VALUE ? LESS : GREATER;
        const Object *one = as_object(left), *other = as_object(right);
        if (one->kind == OBJECT_STRING)
            return order_strings(machine, as_string(left), as_string(right));
        if (one->detail != other->detail)
            return UNORDERED;
        for (uint32_t i = 0; i + 1 < one->count; i++) {
            Order order = order_values(machine, one->fields[i], other->fields[i], needs_order);
            if (order != SAME)
                return order;
        }
        left = one->fields[one->count - 1];
        right = other->fields[one->count - 1];
    }
}

bool values_compare(Machine *machine, Operator op, Value left, Value right)
{
    Order order =
        order_values(machine, left, right, op != OPERATOR_EQUAL && op != OPERATOR_NOT_EQUAL);
    switch (op) {
    case OPERATOR_EQUAL: return order == SAME;
    case OPERATOR_NOT_EQUAL: return order != SAME;
    case OPERATOR_LESS: return order == LESS;
    case OPERATOR_GREATER: return order == GREATER;
    case OPERATOR_LESS_EQUAL: return order == LESS || order == SAME;
    default: return order == GREATER || order == SAME;
    }
}

/* Only closures can form a cycle without a ref, so only they are counted. */
static bool identical(Machine *machine, Value left, Value right, uint32_t *closures_left)
{
    while (left != right) {
        machine_descend(machine);
        if (!is_object(left) || !is_object(right))
            return false;
        const Object *one = as_object(left), *other = as_object(right);
        if (one->kind != other->kind || one->detail != other->detail ||
            one->count != other->count || one->kind == OBJECT_REF ||
            (one->kind == OBJECT_CLOSURE && !*closures_left))
            return false;
        *closures_left -= one->kind == OBJECT_CLOSURE;
        if (one->kind == OBJECT_INTEGER)
            return !int_order(machine, left, right);
        if (one->kind == OBJECT_STRING || !one->count)
            return !memcmp(one->fields, other->fields, one->count);
        for (uint32_t i = 0; i + 1 < one->count; i++)
            if (!identical(machine, one->fields[i], other->fields[i], closures_left))
                return false;
        left = one->fields[one->count - 1];
        right = other->fields[one->count - 1];
    }
    return true;
}

bool values_identical(Machine *machine, Value one, Value other)
{
    uint32_t closures_left = CLOSURES_COMPARED;
    return identical(machine, one, other, &closures_left);
}

static uint32_t hash_parts(uint32_t hash, Value value, uint32_t *parts_left)
{
    --*parts_left;
    if (!is_object(value))
        return gem_hash_mix(hash, value);
    const Object *object = as_object(value);
    if (object->kind == OBJECT_STRING)
        return gem_hash_mix(hash, gem_hash_bytes(object->fields, object->count));
    if (object->kind == OBJECT_INTEGER)
        return gem_hash_mix(hash, object->fields[0]);
    if (object->kind == OBJECT_REF)
        return gem_hash_mix(hash, object->fields[1]);
    hash = gem_hash_mix(hash, object->detail);
    for (uint32_t i = 0; i < object->count && *parts_left; i++)
        hash = hash_parts(hash, object->fields[i], parts_left);
    return hash;
}

uint32_t value_hash(Value value)
{
    uint32_t parts_left = HASHED_PARTS;
    return hash_parts(0, value, &parts_left);
}
