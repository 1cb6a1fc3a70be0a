#include "front/hardware/annotation.h"

#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/hardware/probe.h"
#include "front/hardware/show.h"

ShapeId delayed_shape(Machine *machine, ShapeId shape, int32_t cycles)
{
    if (cycles < 0)
        FAIL(machine, MSG_NEGATIVE_AMOUNT, "delay", -(int64_t)cycles);
    checked_stamp(machine, (int64_t)cycles + 1);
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
    if (pattern->kind == SHAPE_SIZE_BINDER && shape->number == UNKNOWN_SIZE)
        probe_stall(machine, NO_VALUE);
    if (pattern->kind >= SHAPE_SIZE_BINDER)
        machine->frame[pattern->number] =
            pattern->kind == SHAPE_TYPE_BINDER ? actual : shape->number;
    for (uint32_t i = 0; i < pattern->part_count; i++)
        bind_sizes(machine, shape->parts[i], pattern->parts[i]);
}

static void bind_delays(Machine *machine, Value value, ShapeId binders, int32_t moment)
{
    const Shape *pattern = shape_at(&machine->shapes, binders);
    Stamp stamp = timing_of(value).earliest;
    if (!pattern->binds_delay || stamp == UNTIMED)
        return;
    machine_descend(machine);
    if (pattern->kind == SHAPE_DELAY_BINDER)
        machine->frame[pattern->number] = int_value((int32_t)stamp - moment);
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
    if (moment != NO_MOMENT)
        bind_delays(machine, value, binders, as_int(moment));
}

/* The error is at the caller when an argument is at fault, so this shows the annotation too. */
static _Noreturn void fail_on_annotation(Machine *machine, GemDiagnostic *error)
{
    const CodeSite *site = current_site(machine);
    if (site && site->span.start != blamed_span(machine).start)
        gem_note(error, site->span, "the parameter's type is written here");
    fail_with(machine, error);
}

static Value conform(Machine *machine, Value value, ShapeId wanted)
{
    ShapeId actual = shape_of(machine, value);
    ShapeId shape = shape_unify(&machine->shapes, actual, wanted);
    if (shape == NO_SHAPE)
        fail_on_annotation(machine, ERROR_HERE(machine, MSG_WRONG_SIZE, shape_text(machine, wanted),
                                               shape_text(machine, actual)));
    return refine(machine, value, shape);
}

static _Noreturn void fail_on_delay(Machine *machine, Value value, Stamp stamp, int64_t wanted,
                                    int32_t moment)
{
    int64_t actual = (int64_t)stamp - moment;
    GemDiagnostic *error =
        ERROR_HERE(machine, MSG_WRONG_DELAY, shape_text(machine, shape_of(machine, value)),
                   number_text(machine, wanted), number_text(machine, actual));
    if (actual > wanted)
        note_delay_source(machine, error, value, stamp, actual - wanted);
    gem_note(error, GEM_NO_SPAN, "delays count from the moment of the module's argument");
    fail_on_annotation(machine, error);
}

static void check_arrival(Machine *machine, Value value, int64_t delay, Value *moment)
{
    Timing timing = timing_of(value);
    if (timing.latest == UNTIMED)
        return;
    if (*moment == NO_MOMENT)
        *moment = int_value((int32_t)(timing.earliest - delay));
    int64_t wanted = as_int(*moment) + delay;
    if (timing.earliest != wanted || timing.latest != wanted)
        fail_on_delay(machine, value, timing.latest != wanted ? timing.latest : timing.earliest,
                      delay, as_int(*moment));
}

/* Whether the annotation says the same of every wire in it. */
static bool has_one_delay(const Shape *annotation)
{
    return !annotation->has_delays || annotation->kind == SHAPE_UNION;
}

/* `delay` is what has been written around this part, or -1 if nothing is to be checked. */
static void check_delays(Machine *machine, Value value, ShapeId id, int64_t delay, Value *moment)
{
    const Shape *annotation = shape_at(&machine->shapes, id);
    if (has_one_delay(annotation)) {
        if (delay >= 0)
            check_arrival(machine, value, delay, moment);
        return;
    }
    machine_descend(machine);
    if (annotation->kind == SHAPE_DELAYED) {
        delay = checked_stamp(machine, (delay < 0 ? 0 : delay) + annotation->number + 1) - 1;
        check_delays(machine, value, annotation->parts[0], delay, moment);
        return;
    }
    for (uint32_t i = 0, count = part_count(machine, value); i < count; i++)
        check_delays(machine, part_of(machine, value, i), part_shape(annotation, i), delay, moment);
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
        check_delays(machine, value, annotation, -1, &moment);
    return value;
}

Value check_header(Machine *machine, Value value, ShapeId annotation, Value *moment)
{
    value = conform(machine, value, shape_at(&machine->shapes, annotation)->untimed);
    if (machine->hardware->probe)
        probe_learn_delays(machine, value, annotation);
    else
        check_delays(machine, value, annotation, 0, moment);
    return value;
}

static _Noreturn void fail_on_arrival(Machine *machine, const Value *values, uint32_t count)
{
    Timing timing = {0};
    for (uint32_t i = 0; i < count; i++)
        timing = timing_join(timing, timing_of(values[i]));
    uint32_t late = 0;
    while (timing_of(values[late]).latest != timing.latest)
        late++;
    GemDiagnostic *error =
        ERROR_HERE(machine, MSG_ARGUMENT_DELAYS_DIFFER, timing.earliest - 1, timing.latest - 1);
    note_delay_source(machine, error, values[late], timing.latest, timing.latest - timing.earliest);
    gem_note(
        error, GEM_NO_SPAN,
        "in a module's header a type without `@` means `@ 0`; `HW.align` delays the earlier parts");
    fail_on_annotation(machine, error);
}

Value arrive(Machine *machine, const Value *values, uint32_t count)
{
    Timing timing = {0};
    for (uint32_t i = 0; i < count; i++) {
        timing = timing_join(timing, timing_of(values[i]));
        if (machine->hardware->probe)
            probe_learn_delays(machine, values[i], HOLE_SHAPE);
    }
    if (timing.earliest != timing.latest)
        fail_on_arrival(machine, values, count);
    return moment_of(timing.latest);
}

Value earliest_moment(const Value *values, uint32_t count)
{
    Timing timing = {0};
    for (uint32_t i = 0; i < count; i++)
        timing = timing_join(timing, timing_of(values[i]));
    return moment_of(timing.earliest);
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
        return zeros_value(machine, id, checked_stamp(machine, as_int(moment) + delay));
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
