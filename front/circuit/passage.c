#include "front/circuit/passage.h"

static bool same_delay(DelayRun one, DelayRun other)
{
    return one.origin == other.origin && one.cycles == other.cycles &&
           one.standing == other.standing && one.grade == other.grade;
}

static Value add_run(Machine *machine, Value part, void *data)
{
    Passage *passage = data;
    Time time = time_of(machine, timing_of(part).latest);
    DelayRun run = {.width = value_shape(machine, part)->width};
    if (!run.width)
        return part;
    if (time.origin != UNTIMED) {
        run.origin = origins_add(machine, &passage->origins, time);
        run.cycles = time.cycles - passage->origins.times.items[run.origin].cycles;
        run.standing = standing_of(machine, time);
        run.standing = run.standing == STANDING_AWAITED ? STANDING_OWN : run.standing;
        run.grade = time.grade;
    }
    if (passage->runs.count && same_delay(GEM_LAST(passage->runs), run))
        GEM_LAST(passage->runs).width += run.width;
    else
        GEM_PUSH(machine->context, passage->runs, run);
    return part;
}

Passage passage_of(Machine *machine, Value arguments)
{
    Passage passage = {0};
    for (; arguments != NIL_VALUE; arguments = tail_of(arguments))
        visit_uniform_parts(machine, head_of(arguments), add_run, &passage);
    return passage;
}

void passage_release(Machine *machine, Passage *passage)
{
    GEM_RELEASE(machine->context, passage->runs);
    origins_release(machine, &passage->origins);
}

bool passages_match(const Passage *one, const Passage *other)
{
    if (one->runs.count != other->runs.count)
        return false;
    for (uint32_t i = 0; i < one->runs.count; i++)
        if (!same_delay(one->runs.items[i], other->runs.items[i]) ||
            one->runs.items[i].width != other->runs.items[i].width)
            return false;
    return true;
}

Passage inner_passage(Machine *machine, const Passage *outer)
{
    Passage inner = {0};
    for (uint32_t i = 0; i < outer->runs.count; i++)
        GEM_PUSH(machine->context, inner.runs, outer->runs.items[i]);
    for (uint32_t i = 0; i < outer->origins.times.count; i++) {
        Time time = outer->origins.times.items[i];
        Standing standing = standing_of(machine, time);
        /* Being strict, it is never left out for want of room. */
        if (standing != STANDING_FIXED)
            time = time_of(
                machine, new_origin(machine, standing == STANDING_FEEDBACK ? ENDLESS_LOOP : NO_LOOP,
                                    GRADE_STRICT));
        origins_add(machine, &inner.origins, time);
    }
    return inner;
}

typedef struct Crossing {
    const Origins *from, *to;
    Origins others; /* origins that are not the argument's; the rest is beside it */
    GEM_VECTOR(Stamp) images;
} Crossing;

static Stamp cross(Machine *machine, Crossing *crossing, Stamp stamp);

/* What an origin that was made inside the module becomes outside it. */
static Stamp image_of_other(Machine *machine, Crossing *crossing, Time time)
{
    uint32_t at = origins_find(&crossing->others, time.origin);
    if (at < crossing->images.count)
        return crossing->images.items[at];
    machine_descend(machine);
    Derived made = *derived_at(machine, time.origin);
    Stamp image;
    if (made.loop != ENDLESS_LOOP)
        image = own_stamp(machine, GRADE_LAX);
    else if (made.is_register)
        image = later_stamp(
            machine, shifted_stamp(machine, cross(machine, crossing, made.sources[0]), -1), 1);
    else
        image = feedback_meeting(machine, cross(machine, crossing, made.sources[0]),
                                 cross(machine, crossing, made.sources[1]));
    origins_add(machine, &crossing->others, time);
    GEM_PUSH(machine->context, crossing->images, image);
    return image;
}

static Stamp cross(Machine *machine, Crossing *crossing, Stamp stamp)
{
    Time time = time_of(machine, stamp), image;
    uint32_t at = origins_find(crossing->from, time.origin);
    if (at != GEM_NONE) {
        image = time_of(machine, stamp_at(machine, crossing->to->times.items[at]));
        time.cycles -= crossing->from->times.items[at].cycles;
    } else if (time.origin >= FIRST_DERIVED_STAMP) {
        image = time_of(machine, image_of_other(machine, crossing, time));
    } else {
        return stamp;
    }
    time.origin = image.origin;
    time.cycles += image.cycles;
    time.fixed_at = time.grade >= GRADE_FIRM ? 0 : time.fixed_at ? time.fixed_at : image.fixed_at;
    return stamp_at(machine, time);
}

static Value cross_part(Machine *machine, Value part, void *crossing)
{
    Stamp stamp = cross(machine, crossing, timing_of(part).latest);
    return stamp == timing_of(part).latest ? part : with_stamp(machine, part, stamp);
}

/* Ends the crossing. */
static Value cross_value(Machine *machine, Crossing *crossing, Value value)
{
    value = map_uniform_parts(machine, value, cross_part, crossing);
    origins_release(machine, &crossing->others);
    GEM_RELEASE(machine->context, crossing->images);
    return value;
}

Value pass_inwards(Machine *machine, const Passage *outer, const Passage *inner, Value argument)
{
    return cross_value(machine, &(Crossing){.from = &outer->origins, .to = &inner->origins},
                       argument);
}

static Value wire_at(Machine *machine, Stamp stamp)
{
    return bit_value(GEM_ZERO, graded_stamp(machine, stamp, GRADE_LAX));
}

Value pass_outwards(Machine *machine, const Passage *inner, const Passage *outer, Value result,
                    uint32_t call_site)
{
    Crossing crossing = {.from = &inner->origins, .to = &outer->origins};
    for (uint32_t i = 0; i < inner->origins.times.count; i++) {
        Stamp stand_in = inner->origins.times.items[i].origin;
        if (time_of(machine, stand_in).origin == stand_in)
            continue;
        Meeting meeting = {.kind = MEETING_OF_ARGUMENTS, .site = call_site};
        meet(machine, &meeting, wire_at(machine, cross(machine, &crossing, stand_in)), 0);
        meet(machine, &meeting, wire_at(machine, stamp_at(machine, outer->origins.times.items[i])),
             0);
    }
    return cross_value(machine, &crossing, result);
}
