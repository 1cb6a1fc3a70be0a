#include "front/hardware/stamps.h"

#include "front/machine/failure.h"

void timeline_start(Machine *machine)
{
    Timeline *timeline = GEM_NEW(machine->context, Timeline);
    machine->hardware->timeline = timeline;
    for (uint32_t loop = 0; loop < FIRST_LOOP; loop++)
        GEM_PUSH(machine->context, timeline->loops,
                 (Loop){.is_being_defined = loop == ENDLESS_LOOP});
}

static bool is_joined(const Machine *machine, Stamp origin)
{
    return origin >= FIRST_DERIVED_STAMP && derived_at(machine, origin)->time.origin != origin;
}

static void count_from_next_origin(const Machine *machine, Time *time)
{
    Time next = derived_at(machine, time->origin)->time;
    time->origin = next.origin;
    time->cycles += next.cycles;
    time->fixed_at = next.fixed_at ? next.fixed_at : time->fixed_at;
}

Time time_of(Machine *machine, Stamp stamp)
{
    if (stamp < FIRST_DERIVED_STAMP)
        return stamp ? (Time){FIXED_ORIGIN, GRADE_FIRM, stamp - FIXED_ORIGIN, 0} : (Time){0};
    Time *time = &derived_at(machine, stamp)->time;
    while (is_joined(machine, time->origin)) {
        Time *next = &derived_at(machine, time->origin)->time;
        if (is_joined(machine, next->origin))
            count_from_next_origin(machine, next);
        count_from_next_origin(machine, time);
    }
    return *time;
}

Standing standing_of(const Machine *machine, Time time)
{
    if (time.origin < FIRST_DERIVED_STAMP)
        return time.origin ? STANDING_FIXED : STANDING_ANY;
    uint32_t loop = derived_at(machine, time.origin)->loop;
    if (loop == NO_LOOP)
        return STANDING_OWN;
    return machine->hardware->timeline->loops.items[loop].is_being_defined ? STANDING_FEEDBACK
                                                                           : STANDING_AWAITED;
}

/* The design is still built when the stamps run out, but without more lax checks. */
static Stamp add_derived(Machine *machine, Derived derived)
{
    Timeline *timeline = machine->hardware->timeline;
    Stamp stamp = FIRST_DERIVED_STAMP + timeline->derived.count;
    if (stamp <= LAST_STAMP) {
        machine_spend(machine, 8);
        derived.time.origin = derived.time.origin ? derived.time.origin : stamp;
        GEM_PUSH(machine->context, timeline->derived, derived);
        return stamp;
    }
    if (derived.time.grade >= GRADE_FIRM)
        FAIL(machine, MSG_TOO_MANY_DELAYS);
    if (!timeline->is_full)
        note_calls_here(machine,
                        gem_warning(machine->context, blamed_span(machine), MSG_TOO_MANY_DELAYS));
    timeline->is_full = true;
    return UNTIMED;
}

Stamp new_origin(Machine *machine, uint32_t loop, Grade grade)
{
    if (machine->hardware->probe)
        return UNTIMED;
    return add_derived(machine, (Derived){.time.grade = grade, .loop = loop});
}

static bool same_time(Time one, Time other)
{
    return one.origin == other.origin && one.cycles == other.cycles && one.grade == other.grade &&
           one.fixed_at == other.fixed_at;
}

static Stamp derived_stamp(Machine *machine, Time time)
{
    if (time.origin != FIXED_ORIGIN && same_time(time, derived_at(machine, time.origin)->time))
        return time.origin;
    GemTable *index = &machine->hardware->timeline->times;
    uint32_t hash = gem_hash_mix(gem_hash_mix(time.origin, (uint64_t)time.cycles), time.fixed_at);
    GemProbe probe = gem_table_probe(index, hash);
    for (Stamp known; gem_table_next(index, &probe, &known);)
        if (same_time(time, time_of(machine, known)))
            return known;
    Stamp stamp = add_derived(machine, (Derived){.time = time});
    if (stamp != UNTIMED)
        gem_table_add(machine->context, index, hash, stamp);
    return stamp;
}

Stamp stamp_at(Machine *machine, Time time)
{
    if (time.origin == UNTIMED)
        return UNTIMED;
    if (time.origin == FIXED_ORIGIN && time.grade >= GRADE_FIRM && time.cycles >= 0) {
        if (checked_delay(machine, time.cycles) + FIXED_ORIGIN < FIRST_DERIVED_STAMP)
            return (Stamp)time.cycles + FIXED_ORIGIN;
    }
    return derived_stamp(machine, time);
}

Stamp shifted_stamp(Machine *machine, Stamp stamp, int64_t cycles)
{
    if (!cycles)
        return stamp;
    Time time = time_of(machine, stamp);
    time.cycles += cycles;
    return stamp_at(machine, time);
}

Stamp graded_stamp(Machine *machine, Stamp stamp, Grade grade)
{
    Time time = time_of(machine, stamp);
    if (time.grade == grade)
        return stamp;
    time.grade = grade;
    return stamp_at(machine, time);
}

void join_times(Machine *machine, Time time, Time to)
{
    Time *origin = &derived_at(machine, time.origin)->time;
    *origin = (Time){to.origin, origin->grade, to.cycles - time.cycles, to.fixed_at};
}

/* The younger origin moves, and the fixed one is the oldest. */
void fix_times(Machine *machine, Time one, Time other, uint32_t site)
{
    Time moved = one.origin > other.origin ? one : other;
    Time to = one.origin > other.origin ? other : one;
    to.fixed_at = site;
    join_times(machine, moved, to);
}

uint32_t checked_delay(Machine *machine, int64_t cycles)
{
    if (cycles < 0 || cycles > LONGEST_DELAY)
        FAIL(machine, MSG_DELAY_OUT_OF_RANGE, LONGEST_DELAY);
    return (uint32_t)cycles;
}

uint32_t origins_find(const Origins *origins, Stamp origin)
{
    if (origins->times.count && origins->times.items[0].origin == origin)
        return 0;
    GemProbe probe = gem_table_probe(&origins->index, gem_hash_mix(0, origin));
    for (uint32_t at; gem_table_next(&origins->index, &probe, &at);)
        if (origins->times.items[at].origin == origin)
            return at;
    return GEM_NONE;
}

uint32_t origins_add(Machine *machine, Origins *origins, Time time)
{
    uint32_t at = origins_find(origins, time.origin);
    if (at != GEM_NONE)
        return at;
    at = origins->times.count;
    GEM_PUSH(machine->context, origins->times, time);
    if (at)
        gem_table_add(machine->context, &origins->index, gem_hash_mix(0, time.origin), at);
    return at;
}

void origins_release(Machine *machine, Origins *origins)
{
    GEM_RELEASE(machine->context, origins->times);
    gem_table_release(machine->context, &origins->index);
}
