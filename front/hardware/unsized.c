#include "front/hardware/unsized.h"

#include "front/hardware/constants.h"
#include "front/hardware/names.h"
#include "front/hardware/probe.h"
#include "front/hardware/show.h"
#include "front/machine/integers.h"

/* The fields of the object. A plain int has only the first two. */
enum {
    NUMBER_FIELD, /* one of the ints in it, and a negative one if there is any */
    SITE_FIELD,   /* where that was written */
    WORK_FIELD,
    BUILT_FIELD, /* for the latest size, or NO_VALUE */
    FIRST_OPERAND_FIELD
};

/* With all that was in force when it was asked for. */
typedef struct WaitingWork {
    Work work;
    void *controls;
    uint32_t owner;
    GemPositionId position, name_position;
    GemString scope, name;
} WaitingWork;

typedef struct Unsized {
    GEM_VECTOR(WaitingWork *) works;
} Unsized;

static Object *new_unsized(Machine *machine, ShapeId shape, uint32_t count, Stamp stamp)
{
    Object *object = new_object(machine, OBJECT_UNSIZED, shape, count);
    *timing_slot(object) = (Timing){stamp, stamp, stamp == UNTIMED};
    return object;
}

Value unsized_value(Machine *machine, Value number, bool is_bit)
{
    if (is_bit && number <= 1)
        return bit_constant(number);
    if (is_bit)
        return constant_of_shape(machine, number, BIT_SHAPE, 0);
    Object *object = new_unsized(machine, NUMBER_SHAPE, WORK_FIELD, UNTIMED);
    object->fields[NUMBER_FIELD] = number;
    object->fields[SITE_FIELD] = blamed_site(machine);
    return object_value(object);
}

static const Object *better_witness(const Object *one, const Object *other)
{
    return !one || (other && int_is_negative(other->fields[NUMBER_FIELD]) &&
                    !int_is_negative(one->fields[NUMBER_FIELD]))
               ? other
               : one;
}

/* The part that messages are about, or null if all have sizes. */
static const Object *find_unsized(Machine *machine, Value value)
{
    if (is_kind(value, OBJECT_UNSIZED))
        return as_object(value);
    if ((!is_kind(value, OBJECT_BUNDLE) && !is_kind(value, OBJECT_ARRAY)) ||
        !value_shape(machine, value)->has_numbers)
        return NULL;
    machine_descend(machine);
    const Object *found = NULL;
    for (uint32_t i = 0; i < as_object(value)->count; i++)
        found = better_witness(found, find_unsized(machine, as_object(value)->fields[i]));
    return found;
}

static uint32_t add_work(Machine *machine, const Work *work)
{
    GemContext *context = machine->context;
    Hardware *hardware = machine->hardware;
    if (!hardware->unsized)
        hardware->unsized = GEM_NEW(context, Unsized);
    WaitingWork *waiting = GEM_NEW(context, WaitingWork);
    *waiting = (WaitingWork){.work = *work,
                             .owner = hardware->builder->owner,
                             .position = hardware->builder->position,
                             .scope = hardware->scope};
    if (hardware->controls_size)
        waiting->controls = gem_arena_copy(context, hardware->controls, hardware->controls_size);
    if (work->how.control_count)
        waiting->work.how.controls =
            gem_arena_copy(context, work->how.controls, work->how.control_count * sizeof(GemNet));
    waiting->work.how.control = (Meeting){0};
    machine_spend(machine, 64);
    GEM_PUSH(context, hardware->unsized->works, waiting);
    return hardware->unsized->works.count - 1;
}

Value await_size(Machine *machine, const Work *work, const Value *operands, uint32_t count,
                 ShapeId shape, Stamp stamp)
{
    const Object *witness = NULL;
    for (uint32_t i = 0; i < count; i++)
        witness = better_witness(witness, find_unsized(machine, operands[i]));
    Object *object = new_unsized(machine, shape, FIRST_OPERAND_FIELD + count, stamp);
    object->fields[NUMBER_FIELD] = witness ? witness->fields[NUMBER_FIELD] : int_value(0);
    object->fields[SITE_FIELD] = witness ? witness->fields[SITE_FIELD] : blamed_site(machine);
    object->fields[BUILT_FIELD] = NO_VALUE;
    memcpy(object->fields + FIRST_OPERAND_FIELD, operands, count * sizeof(Value));
    object->fields[WORK_FIELD] = add_work(machine, work);
    return object_value(object);
}

static WaitingWork *work_of(const Machine *machine, const Object *object)
{
    return machine->hardware->unsized->works.items[object->fields[WORK_FIELD]];
}

#define SWAP(Type, one, other)                                                                     \
    do {                                                                                           \
        Type held = (one);                                                                         \
        (one) = (other);                                                                           \
        (other) = held;                                                                            \
    } while (0)

/* Doing it twice puts all back. */
static void swap_surroundings(Hardware *hardware, WaitingWork *waiting)
{
    SWAP(uint32_t, hardware->builder->owner, waiting->owner);
    SWAP(GemPositionId, hardware->builder->position, waiting->position);
    SWAP(GemString, hardware->scope, waiting->scope);
    char *now = hardware->controls, *then = waiting->controls;
    for (size_t i = 0; then && i < hardware->controls_size; i++)
        SWAP(char, now[i], then[i]);
}

static Value build(Machine *machine, const Object *object, ShapeId shape)
{
    WaitingWork *waiting = work_of(machine, object);
    uint32_t count = object->count - FIRST_OPERAND_FIELD;
    Value *operands = gem_alloc(machine->context, count, sizeof *operands);
    memcpy(operands, object->fields + FIRST_OPERAND_FIELD, count * sizeof *operands);
    swap_surroundings(machine->hardware, waiting);
    Value built = waiting->work.finish(machine, &waiting->work, operands, count, shape);
    if (waiting->name) {
        SWAP(GemPositionId, builder_of(machine)->position, waiting->name_position);
        give_name(machine, built, waiting->name);
        SWAP(GemPositionId, builder_of(machine)->position, waiting->name_position);
    }
    swap_surroundings(machine->hardware, waiting);
    gem_free(machine->context, operands);
    return built;
}

Value refine_unsized(Machine *machine, Value value, ShapeId shape)
{
    Object *object = as_object(value);
    bool is_number = object->count == WORK_FIELD;
    bool has_size = shape_at(&machine->shapes, shape)->has_values;
    const Probe *probe = machine->hardware->probe;
    /* What a search for the top's inputs builds must not be kept for the real run. */
    if (probe && (!has_size || (!is_number && probe->inputs.count)))
        return probe_placeholder(machine, shape);
    if (!has_size)
        require_no_unsized(machine, value);
    if (is_number)
        return constant_of_shape(machine, object->fields[NUMBER_FIELD], shape,
                                 (uint32_t)object->fields[SITE_FIELD]);
    if (object->fields[BUILT_FIELD] == NO_VALUE ||
        shape_of(machine, object->fields[BUILT_FIELD]) != shape) {
        Value built = build(machine, object, shape);
        object->fields[BUILT_FIELD] = with_stamp(machine, built, timing_of(value).latest);
    }
    return object->fields[BUILT_FIELD];
}

static Value finish_same(Machine *machine, const Work *self, Value *operands, uint32_t count,
                         ShapeId shape)
{
    (void)self, (void)count;
    return refine(machine, operands[0], shape);
}

Value unsized_with_stamp(Machine *machine, Value value, Stamp stamp)
{
    if (timing_of(value).latest == stamp)
        return value;
    return await_size(machine, &(Work){.finish = finish_same}, &value, 1, shape_of(machine, value),
                      stamp);
}

void name_unsized(Machine *machine, Value value, GemString name)
{
    WaitingWork *waiting =
        as_object(value)->count == WORK_FIELD ? NULL : work_of(machine, as_object(value));
    if (!waiting || waiting->name)
        return;
    waiting->name = name;
    waiting->name_position = builder_of(machine)->position;
}

bool unsized_number(Value value, Value *number)
{
    *number = as_object(value)->fields[NUMBER_FIELD];
    return as_object(value)->count == WORK_FIELD;
}

void require_no_unsized(Machine *machine, Value value)
{
    const Object *unsized = find_unsized(machine, value);
    if (!unsized)
        return;
    if (machine->hardware->probe)
        probe_stall(machine, NO_VALUE);
    Value number = unsized->fields[NUMBER_FIELD];
    uint32_t site = (uint32_t)unsized->fields[SITE_FIELD];
    GemSpan needed = blamed_span(machine);
    GemSpan written = site ? site_span(machine, site) : needed;
    const char *text = int_text(machine, number);
    GemDiagnostic *error = gem_error(machine->context, written, MSG_INT_WITHOUT_SIZE, text);
    if (written.start != needed.start || written.end != needed.end)
        gem_note(error, needed, "its size is needed here");
    gem_note(error, GEM_NO_SPAN,
             "give it one, as in `%u'%c:%s`, or annotate the value that it is in",
             gem_greater(8, int_length(number) + int_is_negative(number)),
             int_is_negative(number) ? 's' : 'u', text);
    fail_with(machine, error);
}

bool find_negative(Machine *machine, Value value, Value *number)
{
    const Object *unsized = find_unsized(machine, value);
    *number = unsized ? unsized->fields[NUMBER_FIELD] : value;
    return is_int(*number) && int_is_negative(*number);
}
