#include "front/circuit/align.h"

#include "front/circuit/controls.h"
#include "front/circuit/feedback.h"
#include "front/circuit/state.h"
#include "front/hardware/combine.h"
#include "front/hardware/meeting.h"
#include "front/hardware/names.h"

typedef struct LateWire {
    GemNet wire, source;
} LateWire;

/* An int in a part has no net until it meets a size, which may be before or after the alignment is
 * finished. This lies in the arena, to serve it at either time. */
typedef struct WaitingPart {
    struct WaitingPart *next;
    Stamp stamp;
    bool is_finished;
    uint32_t cycles;
    GEM_VECTOR(LateWire) late_wires;
} WaitingPart;

typedef struct Alignment {
    WaitingPart *first_part;
    uint32_t parts, wires; /* roots of lists */
    Stamp result;          /* the origin of the wires */
    GemPositionId position;
    Controls controls;
} Alignment;

typedef struct Alignments {
    GEM_VECTOR(Alignment) waiting;
} Alignments;

static Time time_of_part(Machine *machine, Value part)
{
    return time_of(machine, timing_of(part).latest);
}

static bool takes_part(Machine *machine, Value part)
{
    return standing_of(machine, time_of_part(machine, part)) > STANDING_FEEDBACK;
}

static Value gather_part(Machine *machine, Value part, void *list)
{
    if (takes_part(machine, part))
        *(Value *)list = new_cons(machine, part, *(Value *)list);
    return part;
}

static Value replace_part(Machine *machine, Value part, void *list)
{
    if (!takes_part(machine, part))
        return part;
    Value *rest = list, replacement = head_of(*rest);
    *rest = tail_of(*rest);
    return replacement;
}

/* The latest time of each origin. */
static Origins survey(Machine *machine, Value parts)
{
    Origins origins = {0};
    for (; parts != NIL_VALUE; parts = tail_of(parts)) {
        if (!takes_part(machine, head_of(parts)))
            continue;
        Time time = time_of_part(machine, head_of(parts));
        uint32_t at = origins_add(machine, &origins, time);
        if (time.cycles > origins.times.items[at].cycles)
            origins.times.items[at] = time;
    }
    return origins;
}

static bool must_wait(Machine *machine, Value parts)
{
    Origins origins = survey(machine, parts);
    bool waits = false;
    for (uint32_t i = 0; origins.times.count > 1 && i < origins.times.count; i++)
        waits |= standing_of(machine, origins.times.items[i]) == STANDING_AWAITED;
    origins_release(machine, &origins);
    return waits;
}

/* State of its own meets the rest here, and takes the delay that needs no register. */
static Time latest_time(Machine *machine, Value parts, uint32_t site)
{
    Origins origins = survey(machine, parts);
    Time latest = {0};
    for (uint32_t i = 0; i < origins.times.count; i++) {
        Time time = origins.times.items[i];
        if (i)
            fix_times(machine, latest, time, site);
        latest = !i || time.origin < latest.origin ? time : latest;
    }
    origins_release(machine, &origins);
    return latest;
}

static bool has_firm_part_at(Machine *machine, Value parts, Time latest)
{
    for (; parts != NIL_VALUE; parts = tail_of(parts)) {
        Time time = time_of_part(machine, head_of(parts));
        if (time.grade >= GRADE_FIRM && time.cycles == latest.cycles)
            return true;
    }
    return false;
}

static Grade moved_grade(Time time)
{
    return time.grade == GRADE_FIRM ? GRADE_MOVED : time.grade;
}

/* Replaces each part in the list, and returns the time that they then have. */
static Time align_parts(Machine *machine, Value parts, uint32_t site)
{
    Time latest = latest_time(machine, parts, site);
    bool stays_firm = has_firm_part_at(machine, parts, latest);
    for (; parts != NIL_VALUE; parts = tail_of(parts)) {
        Value part = head_of(parts);
        if (!takes_part(machine, part))
            continue;
        Time time = time_of_part(machine, part);
        if (!stays_firm && time.grade == GRADE_FIRM)
            part = with_stamp(machine, part,
                              graded_stamp(machine, timing_of(part).latest, moved_grade(time)));
        as_object(parts)->fields[0] =
            delay_value(machine, part, checked_delay(machine, latest.cycles - time.cycles));
    }
    return latest;
}

static GemNet build_stand_in(Machine *machine, const Combination *how, const GemNet *nets,
                             uint32_t count)
{
    (void)count;
    WaitingPart *part = how->data;
    if (part->is_finished)
        return delayed_net(machine, nets[0], part->cycles);
    GemNet wire = gem_build_wire(builder_of(machine), gem_width(builder_of(machine), nets[0]));
    if (how->is_untimed)
        GEM_PUSH(machine->context, part->late_wires, (LateWire){wire, nets[0]});
    return wire;
}

/* Returns a list of wires to stand for the parts. */
static Value postpone(Machine *machine, Value parts)
{
    Stamp result = new_origin(machine, AWAITED_LOOP, GRADE_LAX);
    Value wires = NIL_VALUE;
    WaitingPart *first_part = NULL, **last = &first_part;
    for (Value rest = parts; rest != NIL_VALUE; rest = tail_of(rest)) {
        Grade grade = moved_grade(time_of_part(machine, head_of(rest)));
        Value like = with_stamp(machine, head_of(rest), graded_stamp(machine, result, grade));
        *last = GEM_NEW(machine->context, WaitingPart);
        (*last)->stamp = timing_of(head_of(rest)).latest;
        Combination how = {.build = build_stand_in, .data = *last};
        wires = new_cons(machine, combine(machine, &how, &like, 1), wires);
        last = &(*last)->next;
    }
    wires = reverse_in_place(wires);
    if (!machine->circuit->alignments)
        machine->circuit->alignments = GEM_NEW(machine->context, Alignments);
    Alignment alignment = {first_part, .result = result, .position = builder_of(machine)->position};
    alignment.controls = machine->circuit->controls;
    alignment.parts = machine_keep(machine, parts);
    alignment.wires = machine_keep(machine, wires);
    GEM_PUSH(machine->context, machine->circuit->alignments->waiting, alignment);
    return wires;
}

Value align_value(Machine *machine, Value value)
{
    note_state_use(machine, (StateUse){0});
    if (timing_of(value).earliest == timing_of(value).latest)
        return value;
    Value parts = NIL_VALUE;
    visit_uniform_parts(machine, value, gather_part, &parts);
    parts = reverse_in_place(parts);
    if (must_wait(machine, parts))
        parts = postpone(machine, parts);
    else
        align_parts(machine, parts, blamed_site(machine));
    return map_uniform_parts(machine, value, replace_part, &parts);
}

uint32_t waiting_alignment_count(const Machine *machine)
{
    return machine->circuit->alignments ? machine->circuit->alignments->waiting.count : 0;
}

static void finish_part(Machine *machine, WaitingPart *part, Time latest)
{
    Time time = time_of(machine, part->stamp);
    part->is_finished = true;
    if (standing_of(machine, time) > STANDING_FEEDBACK)
        part->cycles = checked_delay(machine, latest.cycles - time.cycles);
    for (uint32_t i = 0; i < part->late_wires.count; i++) {
        LateWire late = part->late_wires.items[i];
        gem_drive_wire(builder_of(machine), late.wire,
                       delayed_net(machine, late.source, part->cycles));
        pass_name_on(machine, late.wire);
    }
    GEM_RELEASE(machine->context, part->late_wires);
}

static void finish(Machine *machine, Alignment alignment)
{
    Value parts = machine->roots.items[alignment.parts];
    Value wires = machine->roots.items[alignment.wires];
    builder_of(machine)->position = alignment.position;
    Controls controls = machine->circuit->controls;
    machine->circuit->controls = alignment.controls;
    Time latest = align_parts(machine, parts, alignment.position);
    for (WaitingPart *part = alignment.first_part; part; part = part->next)
        finish_part(machine, part, latest);
    machine->circuit->controls = controls;
    for (; parts != NIL_VALUE; parts = tail_of(parts), wires = tail_of(wires))
        drive_wires(machine, head_of(wires), head_of(parts));
    Time result = time_of(machine, alignment.result);
    if (standing_of(machine, result) == STANDING_AWAITED)
        join_times(machine, result, latest.origin == result.origin ? (Time){0} : latest);
    machine->roots.items[alignment.parts] = machine->roots.items[alignment.wires] = NIL_VALUE;
}

bool finish_alignments(Machine *machine, uint32_t first, bool is_last)
{
    uint32_t count = waiting_alignment_count(machine), kept = first;
    if (count == first)
        return false;
    Alignment *waiting = machine->circuit->alignments->waiting.items;
    for (uint32_t i = first; i < count; i++) {
        machine_spend(machine, 64);
        if (must_wait(machine, machine->roots.items[waiting[i].parts]))
            waiting[kept++] = waiting[i];
        else
            finish(machine, waiting[i]);
    }
    machine->circuit->alignments->waiting.count = kept;
    if (kept < count || !is_last)
        return kept < count;
    /* They wait for each other, through a `ref`: that is feedback, and suits any delay. */
    for (uint32_t i = first; i < count; i++)
        if (waiting[i].result != UNTIMED)
            join_times(machine, time_of(machine, waiting[i].result), (Time){0});
    return true;
}
