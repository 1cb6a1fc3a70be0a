#include "front/circuit/feedback.h"

#include "front/circuit/align.h"
#include "front/hardware/annotation.h"
#include "front/hardware/clashes.h"
#include "front/hardware/combine.h"
#include "front/hardware/names.h"

/* The elements of a larger array share one, which keeps a meeting of the whole array quick. */
enum { MOST_ORIGINS_IN_ARRAY = 64 };

typedef struct Group {
    struct Group *outer;
    uint32_t first_loop, first_clash, first_alignment;
    uint32_t current_loop;
} Group;

static void begin_group(Machine *machine, uint32_t name_count)
{
    Timeline *timeline = machine->hardware->timeline;
    Group *group = gem_alloc(machine->context, 1, sizeof *group);
    *group = (Group){machine->circuit->group, timeline->loops.count, waiting_clash_count(machine),
                     waiting_alignment_count(machine), timeline->loops.count};
    machine->circuit->group = group;
    for (uint32_t i = 0; i < name_count; i++)
        GEM_PUSH(machine->context, timeline->loops, (Loop){0});
}

static void define_loop(Machine *machine, Group *group, uint32_t number)
{
    Loop *loops = machine->hardware->timeline->loops.items;
    loops[group->current_loop].is_being_defined = false;
    group->current_loop = group->first_loop + number;
    loops[group->current_loop].is_being_defined = true;
}

static void end_group(Machine *machine, Group *group)
{
    do
        judge_clashes(machine, group->first_clash);
    while (finish_alignments(machine, group->first_alignment, !group->outer));
    machine->hardware->timeline->loops.count = group->first_loop;
    machine->circuit->group = group->outer;
    gem_free(machine->context, group);
}

void group_step(Machine *machine, GroupStep step, uint32_t number)
{
    Group *group = machine->circuit->group;
    if (machine->hardware->probe)
        return;
    switch (step) {
    case GROUP_BEGIN: begin_group(machine, number); break;
    case GROUP_DEFINE: define_loop(machine, group, number); break;
    case GROUP_SETTLE: loop_settle(machine, group->current_loop); break;
    case GROUP_END: end_group(machine, group); break;
    }
}

static GemNet build_wire(Machine *machine, const Combination *how, const GemNet *nets,
                         uint32_t count)
{
    (void)how, (void)count;
    return gem_build_wire(builder_of(machine), gem_width(builder_of(machine), nets[0]));
}

static Value wires_like(Machine *machine, Value like)
{
    return combine(machine, &(Combination){.build = build_wire}, &like, 1);
}

static GemNet build_tie(Machine *machine, const Combination *how, const GemNet *nets,
                        uint32_t count)
{
    (void)how, (void)count;
    gem_drive_wire(builder_of(machine), nets[0], nets[1]);
    pass_name_on(machine, nets[0]);
    return nets[1];
}

void drive_wires(Machine *machine, Value wires, Value drivers)
{
    Combination how = {.build = build_tie, .is_untimed = true};
    combine(machine, &how, (Value[]){wires, drivers}, 2);
}

static Value stamp_if_untimed(Machine *machine, Value part, void *stamp)
{
    return timing_of(part).latest == UNTIMED ? with_stamp(machine, part, *(Stamp *)stamp) : part;
}

/* Gives an origin on the loop to each signal whose annotation writes no delay. */
static Value with_origins(Machine *machine, Value wires, uint32_t loop, uint32_t allowance)
{
    machine_descend(machine);
    const Shape *shape = value_shape(machine, wires);
    bool is_array = shape->kind == SHAPE_ARRAY;
    if (!shape->width)
        return wires;
    if (is_signal_shape(shape) || (is_array && shape->number > allowance)) {
        Stamp origin = loop_origin(machine, loop, GRADE_LAX);
        return map_uniform_parts(machine, wires, stamp_if_untimed, &origin);
    }
    Object *compound = begin_compound(machine, shape_of(machine, wires));
    for (uint32_t i = 0; i < compound->count; i++)
        set_part(compound, i,
                 with_origins(machine, part_of(machine, wires, i), loop,
                              is_array ? allowance / shape->number : allowance));
    return object_value(compound);
}

Value begin_feedback(Machine *machine, ShapeId annotation, uint32_t loop, Value moment)
{
    ShapeId shape = shape_at(&machine->shapes, annotation)->untimed;
    Value zeros = timed_zeros(machine, shape, annotation, moment, false);
    if (machine->hardware->probe)
        return zeros;
    return with_origins(machine, wires_like(machine, zeros),
                        machine->circuit->group->first_loop + loop, MOST_ORIGINS_IN_ARRAY);
}

static Value define_origin(Machine *machine, Value part, void *origin)
{
    loop_define(machine, *(Stamp *)origin, timing_of(part).latest);
    return part;
}

static void define_origins(Machine *machine, Value wires, Value definition)
{
    machine_descend(machine);
    Stamp stamp = timing_of(wires).latest;
    if (!is_uniform(timing_of(wires)))
        for (uint32_t i = 0; i < as_object(wires)->count; i++)
            define_origins(machine, part_of(machine, wires, i), part_of(machine, definition, i));
    else if (stamp >= FIRST_DERIVED_STAMP &&
             derived_at(machine, stamp)->loop == machine->circuit->group->current_loop)
        visit_uniform_parts(machine, definition, define_origin, &stamp);
}

void tie_feedback(Machine *machine, Value wires, Value definition)
{
    if (machine->hardware->probe)
        return;
    drive_wires(machine, wires, definition);
    define_origins(machine, wires, definition);
}

static Value view_of_part(Machine *machine, Value part, void *data)
{
    (void)data;
    Time time = time_of(machine, timing_of(part).latest);
    if (standing_of(machine, time) <= STANDING_FEEDBACK)
        return part;
    Stamp origin = loop_origin(machine, machine->circuit->group->current_loop, GRADE_LAX);
    if (origin != UNTIMED)
        loop_define(machine, origin, timing_of(part).latest);
    return with_stamp(machine, part, origin);
}

Value feedback_view(Machine *machine, Value definition)
{
    if (machine->hardware->probe)
        return definition;
    return map_uniform_parts(machine, definition, view_of_part, NULL);
}
