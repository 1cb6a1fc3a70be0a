/* Values of all three kinds, each in 64 bits. Reals, wires and 32-bit ints are never allocated.
 *
 * The top 16 bits are a tag, and a real is its IEEE bits moved up past the tags. `sw` changes only
 * a value's type, so a wrapped value is the hardware value itself. */
#ifndef FRONT_MACHINE_VALUE_H
#define FRONT_MACHINE_VALUE_H

#include <gemini/ir.h>

typedef uint64_t Value;

typedef enum ValueTag {
    TAG_INT,
    TAG_OBJECT,
    TAG_BIT,  /* a net and a stamp */
    TAG_WORD, /* likewise, for a bit[n] that is one net with one stamp */
    TAG_ATOM,
    TAG_FIRST_REAL
} ValueTag;

enum { TAG_SHIFT = 48, NET_BITS = 28, STAMP_BITS = 20 };

#define TAGGED(tag, payload) ((Value)(tag) << TAG_SHIFT | (payload))

static inline unsigned tag_of(Value value)
{
    return (unsigned)(value >> TAG_SHIFT);
}

static inline Value int_value(int32_t number)
{
    return (uint32_t)number;
}

/* Only for TAG_INT; integers.h serves ints of any size. */
static inline int32_t as_int(Value value)
{
    return (int32_t)(uint32_t)value;
}

enum { DOUBLE_FRACTION_BITS = 52, DOUBLE_BIAS = 1023, DOUBLE_TOP_EXPONENT = 2047 };

static inline Value real_value(double real)
{
    Value bits;
    memcpy(&bits, &real, sizeof bits);
    return bits + TAGGED(TAG_FIRST_REAL, 0);
}

static inline double as_real(Value value)
{
    double real;
    value -= TAGGED(TAG_FIRST_REAL, 0);
    memcpy(&real, &value, sizeof real);
    return real;
}

/* Atoms number the empty list, (), and then every constructor of the program. */
enum { ATOM_NIL, ATOM_UNIT, FIRST_CONSTRUCTOR_ATOM };

#define NIL_VALUE TAGGED(TAG_ATOM, ATOM_NIL)
#define UNIT_VALUE TAGGED(TAG_ATOM, ATOM_UNIT)

/* Where a hardware value belongs but none has been made. */
#define NO_VALUE ((Value)0)

/* A wire's delay plus one, or UNTIMED for a wire that suits any delay. */
typedef uint32_t Stamp;

enum { UNTIMED = 0, LAST_STAMP = (1 << STAMP_BITS) - 1, NET_MASK = (1 << NET_BITS) - 1 };

static inline Value wire_value(ValueTag tag, GemNet net, Stamp stamp)
{
    return TAGGED(tag, (Value)stamp << NET_BITS | net);
}

static inline bool is_wire(Value value)
{
    return tag_of(value) == TAG_BIT || tag_of(value) == TAG_WORD;
}

static inline GemNet net_of(Value wire)
{
    return (GemNet)(wire & NET_MASK);
}

static inline Stamp stamp_of(Value wire)
{
    return (Stamp)(wire >> NET_BITS) & LAST_STAMP;
}

typedef enum ObjectKind {
    OBJECT_MOVED,   /* during a collection: field 0 is the copy */
    OBJECT_STRING,  /* `count` bytes and a zero */
    OBJECT_INTEGER, /* an int beyond 32 bits. detail: 1 if negative; the magnitude's words */
    OBJECT_CONS,    /* head, tail */
    OBJECT_RECORD,  /* detail: its labels; fields in label order */
    OBJECT_VARIANT, /* detail: its constructor's atom; the payload */
    OBJECT_REF,     /* the contents, and a serial number */
    OBJECT_CLOSURE, /* detail: its routine; what it captured */
    OBJECT_PARTIAL, /* a closure, and its arguments so far */
    /* The rest are hardware: `detail` is a shape, and a Timing follows the fields. */
    OBJECT_BUNDLE,  /* a hardware record */
    OBJECT_ARRAY,   /* elements that a `gen` has not reached are NO_VALUE */
    OBJECT_UNION,   /* its packed bits as a word, or NO_VALUE if it has none */
    OBJECT_UNSIZED, /* see hardware/unsized.h */
    OBJECT_PENDING  /* see hardware/probe.h: which input this is, or -1 */
} ObjectKind;

enum { DETAIL_LIMIT = 1 << 24 };

/* On the collected heap, or in the arena if `is_static`. */
typedef struct Object {
    unsigned kind : 7;
    unsigned is_static : 1;
    unsigned detail : 24;
    uint32_t count;
    Value fields[];
} Object;

static inline bool is_object(Value value)
{
    return tag_of(value) == TAG_OBJECT;
}

static inline Value object_value(const Object *object)
{
    return TAGGED(TAG_OBJECT, (uintptr_t)object);
}

static inline Object *as_object(Value value)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): values are tagged pointers */
    return (Object *)(uintptr_t)(value - TAGGED(TAG_OBJECT, 0));
}

static inline bool is_kind(Value value, ObjectKind kind)
{
    return is_object(value) && as_object(value)->kind == kind;
}

static inline bool holds_values(const Object *object)
{
    return object->kind > OBJECT_INTEGER;
}

static inline bool is_hardware(Value value)
{
    return is_wire(value) || (is_object(value) && as_object(value)->kind >= OBJECT_BUNDLE);
}

static inline GemText as_string(Value value)
{
    return (GemText){(const char *)as_object(value)->fields, as_object(value)->count};
}

static inline Value head_of(Value list)
{
    return as_object(list)->fields[0];
}

static inline Value tail_of(Value list)
{
    return as_object(list)->fields[1];
}

/* The stamps in a hardware value, kept with it so that checking a header takes constant time. */
typedef struct Timing {
    Stamp earliest;        /* of the timed wires; UNTIMED if there are none */
    unsigned latest : 31;  /* likewise */
    unsigned is_loose : 1; /* some wire is untimed */
} Timing;

static inline Timing *timing_slot(Object *object)
{
    return (Timing *)(object->fields + object->count);
}

static inline Timing timing_of(Value value)
{
    if (is_object(value))
        return *timing_slot(as_object(value));
    Stamp stamp = stamp_of(value);
    return (Timing){stamp, stamp, stamp == UNTIMED};
}

static inline Timing timing_join(Timing first, Timing second)
{
    /* Taking one away makes UNTIMED the greatest. */
    return (Timing){first.earliest - 1 < second.earliest - 1 ? first.earliest : second.earliest,
                    first.latest > second.latest ? first.latest : second.latest,
                    first.is_loose | second.is_loose};
}

#endif
