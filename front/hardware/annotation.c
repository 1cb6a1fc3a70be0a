#include "front/hardware/annotation.h"

#include "front/hardware/meeting.h"
#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/hardware/probe.h"
#include "front/hardware/show.h"
#include "front/hardware/unsized.h"

/* Each call of a module looks for its moment, so it cannot look through a large array. */
enum { MOST_PARTS_FOR_MOMENT = 64 };

ShapeId delayed_shape(Machine *machine, ShapeId shape, int32_t cycles)
{
    if (cycles < 0)
        FAIL(machine, MSG_NEGATIVE_AMOUNT, "delay", -(int64_t)cycles);
    checked_delay(machine, cycles);
    return shape_intern(&machine->shapes, SHAPE_DELAYED, (uint32_t)cycles, &shape, 1);
}

ShapeId filled_shape(Machine *machine, const Value *shapes, uint32_t count)
{
    ShapeId *arguments = gem_alloc(machine->context, count, sizeof *arguments);
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = (ShapeId)shapes[1 + i];
    ShapeId filled = shape_fill(&machine->shapes, (ShapeId)shapes[0], arguments);
    gem_free(machine->context, arguments);
    return filled;
}

void require_same_sizes(Machine *machine, ShapeId wanted, ShapeId actual)
{
    wanted = shape_at(&machine->shapes, wanted)->untimed;
    actual = shape_at(&machine->shapes, actual)->untimed;
    if (shape_unify(&machine->shapes, wanted, actual) == NO_SHAPE)
        FAIL(machine, MSG_WRONG_SIZE, shape_text(machine, wanted), shape_text(machine, actual));
}

typedef void VisitWrapped(Machine *machine, Value value, ShapeId annotation, Value moment);

/* Visits each part of a software value that the annotation has a shape for. */
static void visit_software(Machine *machine, Value value, const Shape *annotation, Value moment,
                           VisitWrapped *visit)
{
    if (!is_object(value))
        return;
    const Object *object = as_object(value);
    if (annotation->kind == SHAPE_LIST) {
        for (; value != NIL_VALUE; value = tail_of(value))
            visit(machine, head_of(value), annotation->parts[0], moment);
    } else if (annotation->kind == SHAPE_UNION) {
        visit(machine, object->fields[0], annotation->parts[object->detail - annotation->number],
              moment);
    } else {
        for (uint32_t i = 0; i < annotation->part_count; i++)
            visit(machine, object->fields[i], annotation->parts[i], moment);
    }
}

/* Firm wires set a moment before lax ones, and those before feedback. */
static Stamp earlier_stamp(Machine *machine, Stamp one, Stamp other)
{
    Time first = time_of(machine, one), second = time_of(machine, other);
    Standing before = standing_of(machine, first), after = standing_of(machine, second);
    if (before <= STANDING_FEEDBACK || after <= STANDING_FEEDBACK)
        return after > before ? other : one;
    if ((first.grade == GRADE_LAX) != (second.grade == GRADE_LAX))
        return first.grade == GRADE_LAX ? other : one;
    if (first.origin != second.origin)
        return after > before ? other : one;
    return second.cycles < first.cycles ? other : one;
}

static Stamp earliest_stamp(Machine *machine, Value value)
{
    Timing timing = timing_of(value);
    if (timing.earliest == timing.latest || is_plain(timing.earliest))
        return timing.earliest;
    machine_descend(machine);
    const Object *compound = as_object(value);
    Stamp earliest = earlier_stamp(machine, timing.earliest, timing.latest);
    for (uint32_t i = 0; i < compound->count && i < MOST_PARTS_FOR_MOMENT; i++)
        earliest = earlier_stamp(machine, earliest, earliest_stamp(machine, compound->fields[i]));
    return earliest;
}

static void bind_name(Machine *machine, ShapeId actual, const Shape *binder)
{
    Value *name = &machine->frame[binder->number];
    uint32_t size = shape_at(&machine->shapes, actual)->number;
    if (binder->kind == SHAPE_TYPE_BINDER)
        *name = actual;
    else if (binder->kind == SHAPE_SIZE_ECHO && *name != int_value(SIZE_OF_NUMBER))
        return;
    else if (actual == NUMBER_SHAPE)
        *name = int_value(SIZE_OF_NUMBER);
    else if (size == UNKNOWN_SIZE)
        probe_stall(machine, NO_VALUE);
    else
        *name = size;
}

static void bind_sizes(Machine *machine, ShapeId actual, ShapeId binders)
{
    const Shape *pattern = shape_at(&machine->shapes, binders);
    const Shape *shape = shape_at(&machine->shapes, actual);
    if (!pattern->has_binders || actual == HOLE_SHAPE)
        return;
    machine_descend(machine);
    if (pattern->kind == SHAPE_DELAYED || pattern->kind == SHAPE_DELAY_BINDER) {
        bind_sizes(machine, actual, pattern->parts[0]);
        return;
    }
    if (pattern->kind >= SHAPE_SIZE_BINDER)
        bind_name(machine, actual, pattern);
    for (uint32_t i = 0; i < pattern->part_count; i++)
        bind_sizes(machine, actual == NUMBER_SHAPE ? BIT_SHAPE : shape->parts[i],
                   pattern->parts[i]);
}

/* A name stays 0 for a lax wire, so that it never depends on what that wire has met so far. */
static void bind_delays(Machine *machine, Value value, ShapeId binders, Time moment)
{
    const Shape *pattern = shape_at(&machine->shapes, binders);
    if (!pattern->binds_delay)
        return;
    machine_descend(machine);
    Time time = time_of(machine, earliest_stamp(machine, value));
    if (time.grade == GRADE_LAX)
        return;
    if (pattern->kind == SHAPE_DELAY_BINDER && time.origin == moment.origin)
        machine->frame[pattern->number] = int_value((int32_t)(time.cycles - moment.cycles));
    if (pattern->kind == SHAPE_DELAY_BINDER || pattern->kind == SHAPE_DELAYED)
        bind_delays(machine, value, pattern->parts[0], moment);
    else if (pattern->kind != SHAPE_UNION)
        for (uint32_t i = 0; i < pattern->part_count; i++)
            bind_delays(machine, part_of(machine, value, i), pattern->parts[i], moment);
}

void bind_annotation(Machine *machine, Value value, ShapeId binders, Value moment)
{
    const Shape *pattern = shape_at(&machine->shapes, binders);
    if (!pattern->has_binders)
        return;
    machine_descend(machine);
    if (!is_hardware(value)) {
        if (pattern->kind != SHAPE_TYPE_BINDER)
            visit_software(machine, value, pattern, moment, bind_annotation);
        return;
    }
    probe_suspect(machine, value);
    bind_sizes(machine, shape_of(machine, value), binders);
    Time from = time_of(machine, (Stamp)moment);
    if (from.grade != GRADE_LAX)
        bind_delays(machine, value, binders, from);
}

static Value conform(Machine *machine, Value value, ShapeId wanted)
{
    ShapeId actual = shape_of(machine, value);
    ShapeId shape = shape_unify(&machine->shapes, actual, wanted);
    if (shape != NO_SHAPE)
        return refine(machine, value, shape);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_WRONG_SIZE, shape_text(machine, wanted),
                                      shape_text(machine, actual));
    note_written_type(current_site(machine), error, blamed_span(machine));
    fail_with(machine, error);
}

typedef struct DelayCheck {
    Stamp moment;
    bool is_header; /* then a firmer wire sets the moment anew */
} DelayCheck;

static void check_arrival(Machine *machine, Value value, uint32_t delay, DelayCheck *check)
{
    Timing timing = timing_of(value);
    if (timing.latest == UNTIMED)
        return;
    if (check->moment == UNTIMED)
        check->moment = shifted_stamp(machine, earliest_stamp(machine, value), -(int64_t)delay);
    Stamp wanted = shifted_stamp(machine, check->moment, delay);
    if (timing.earliest == wanted && timing.latest == wanted)
        return;
    Time moment = time_of(machine, check->moment);
    if (!check->is_header && standing_of(machine, moment) <= STANDING_FEEDBACK)
        return;
    Meeting meeting = {.stamp = wanted,
                       .kind = MEETING_WITH_ANNOTATION,
                       .written_delay = delay,
                       .is_lax = !check->is_header && moment.grade < GRADE_FIRM};
    meet(machine, &meeting, value, 0);
    Time met = time_of(machine, meeting.stamp);
    if (check->is_header &&
        (met.grade > moment.grade || standing_of(machine, met) > standing_of(machine, moment)))
        check->moment = shifted_stamp(machine, meeting.stamp, -(int64_t)delay);
}

/* Whether the annotation says the same of every wire in it. */
static bool has_one_delay(const Shape *annotation)
{
    return !annotation->has_delays || annotation->kind == SHAPE_UNION;
}

/* `delay` is what has been written around this part, or -1 if nothing is to be checked. */
static void check_delays(Machine *machine, Value value, ShapeId id, int64_t delay,
                         DelayCheck *check)
{
    const Shape *annotation = shape_at(&machine->shapes, id);
    if (has_one_delay(annotation)) {
        if (delay >= 0)
            check_arrival(machine, value, (uint32_t)delay, check);
        return;
    }
    machine_descend(machine);
    if (annotation->kind == SHAPE_DELAYED) {
        delay = checked_delay(machine, (delay < 0 ? 0 : delay) + annotation->number);
        check_delays(machine, value, annotation->parts[0], delay, check);
        return;
    }
    for (uint32_t i = 0, count = part_count(machine, value); i < count; i++)
        check_delays(machine, part_of(machine, value, i), part_shape(annotation, i), delay, check);
}

static void check_wrapped(Machine *machine, Value value, ShapeId annotation, Value moment)
{
    machine_descend(machine);
    check_annotation(machine, value, annotation, moment);
}

Value check_annotation(Machine *machine, Value value, ShapeId annotation, Value moment)
{
    const Shape *shape = shape_at(&machine->shapes, annotation);
    if (!is_hardware(value)) {
        if (shape->has_sizes || shape->has_delays)
            visit_software(machine, value, shape, moment, check_wrapped);
        return value;
    }
    value = conform(machine, value, shape->untimed);
    if (shape->has_delays && moment != NO_MOMENT)
        check_delays(machine, value, annotation, -1, &(DelayCheck){(Stamp)moment, false});
    return value;
}

Value check_header(Machine *machine, Value value, ShapeId annotation, Value *moment)
{
    value = conform(machine, value, shape_at(&machine->shapes, annotation)->untimed);
    DelayCheck check = {(Stamp)*moment, true};
    if (machine->hardware->probe && machine->hardware->probe->inputs.count)
        probe_learn_delays(machine, value, annotation);
    else
        check_delays(machine, value, annotation, 0, &check);
    *moment = check.moment;
    return value;
}

Value arrive(Machine *machine, const Value *values, uint32_t count)
{
    Meeting meeting = {.kind = MEETING_OF_ARGUMENTS};
    for (uint32_t i = 0; i < count; i++) {
        meet(machine, &meeting, values[i], i);
        if (machine->hardware->probe)
            probe_learn_delays(machine, values[i], HOLE_SHAPE);
    }
    return meeting.stamp;
}

Value earliest_moment(Machine *machine, const Value *values, uint32_t count, Value so_far)
{
    Stamp earliest = UNTIMED;
    for (uint32_t i = 0; i < count; i++) {
        Stamp own = earliest_stamp(machine, values[i]);
        if (own != earliest && own != UNTIMED)
            earliest = earliest == UNTIMED ? own : earlier_stamp(machine, earliest, own);
    }
    if (so_far == NO_MOMENT)
        return earliest;
    Time before = time_of(machine, (Stamp)so_far);
    bool is_better = standing_of(machine, before) <= STANDING_FEEDBACK ||
                     (before.grade == GRADE_LAX && time_of(machine, earliest).grade != GRADE_LAX);
    return is_better ? earliest : so_far;
}

Value enclosing_moment(Machine *machine)
{
    for (Activation at = current_activation(machine); at.pc; at = caller_of(at)) {
        const Routine *routine = machine->code.sites.items[at.pc->site].routine;
        if (routine && routine->moment_register)
            return at.frame[routine->moment_register];
        machine_spend(machine, 1);
    }
    return NO_MOMENT;
}

/* `delay` is as for check_delays(). */
static Value zeros_at(Machine *machine, ShapeId id, ShapeId written, int64_t delay, Value moment)
{
    const Shape *annotation = shape_at(&machine->shapes, written);
    if (moment == NO_MOMENT || (has_one_delay(annotation) && delay < 0))
        return zeros_value(machine, id, UNTIMED);
    if (has_one_delay(annotation))
        return zeros_value(machine, id,
                           later_stamp(machine, (Stamp)moment, checked_delay(machine, delay)));
    machine_descend(machine);
    if (annotation->kind == SHAPE_DELAYED)
        return zeros_at(machine, id, annotation->parts[0],
                        (delay < 0 ? 0 : delay) + annotation->number, moment);
    const Shape *shape = shape_at(&machine->shapes, id);
    Object *compound = begin_compound(machine, id);
    for (uint32_t i = 0; i < compound->count; i++)
        set_part(compound, i,
                 zeros_at(machine, part_shape(shape, i), part_shape(annotation, i), delay, moment));
    return object_value(compound);
}

Value timed_zeros(Machine *machine, ShapeId shape, ShapeId annotation, Value moment, bool is_header)
{
    require_sized(machine, shape);
    return zeros_at(machine, shape, annotation, is_header ? 0 : -1, moment);
}
