/* Settling takes each member of the loop after its sources. A cycle is entered at a meeting that
 * has one source settled. If there is none, no timed wire feeds the cycle, and it is cut: one
 * member becomes state with a delay of its own. */
#include "front/hardware/loops.h"

#include "front/machine/failure.h"

static Loop *loop_at(const Machine *machine, uint32_t loop)
{
    return &machine->hardware->timeline->loops.items[loop];
}

Stamp loop_origin(Machine *machine, uint32_t loop, Grade grade)
{
    Stamp origin = new_origin(machine, loop, grade);
    if (origin == UNTIMED || loop < FIRST_LOOP)
        return origin;
    Loop *members = loop_at(machine, loop);
    if (members->last_member)
        derived_at(machine, members->last_member)->next_member = origin;
    else
        members->first_member = origin;
    return members->last_member = origin;
}

/* One without a second source is a register. */
static Stamp member_from(Machine *machine, uint32_t loop, Stamp one, Stamp other)
{
    GemTable *index = &machine->hardware->timeline->sources;
    uint32_t hash = gem_hash_mix(one, other);
    GemProbe probe = gem_table_probe(index, hash);
    for (Stamp known; gem_table_next(index, &probe, &known);) {
        const Derived *member = derived_at(machine, known);
        if (member->sources[0] == one && member->sources[1] == other && member->loop == loop)
            return known;
    }
    Stamp origin = loop_origin(machine, loop, GRADE_LAX);
    if (origin == UNTIMED)
        return UNTIMED;
    Derived *member = derived_at(machine, origin);
    member->sources[0] = one;
    member->sources[1] = other;
    member->is_register = other == UNTIMED;
    gem_table_add(machine->context, index, hash, origin);
    return origin;
}

static bool comes_from(const Machine *machine, Stamp meeting, Stamp source)
{
    if (meeting < FIRST_DERIVED_STAMP)
        return false;
    const Stamp *sources = derived_at(machine, meeting)->sources;
    return sources[1] != UNTIMED && (sources[0] == source || sources[1] == source);
}

static Stamp meeting_in(Machine *machine, uint32_t loop, Stamp one, Stamp other)
{
    if (one == other || other == UNTIMED || comes_from(machine, one, other))
        return one;
    if (one == UNTIMED || comes_from(machine, other, one))
        return other;
    return member_from(machine, loop, gem_lesser(one, other), gem_greater(one, other));
}

static uint32_t loop_of(Machine *machine, Stamp feedback)
{
    return derived_at(machine, time_of(machine, feedback).origin)->loop;
}

/* An inner loop has the greater number, and is settled first. */
Stamp feedback_meeting(Machine *machine, Stamp one, Stamp other)
{
    return meeting_in(machine, gem_greater(loop_of(machine, one), loop_of(machine, other)), one,
                      other);
}

Stamp later_stamp(Machine *machine, Stamp stamp, uint32_t cycles)
{
    if (stamp == UNTIMED || !cycles)
        return stamp;
    Stamp later = shifted_stamp(machine, stamp, cycles);
    if (is_plain(later) || standing_of(machine, time_of(machine, later)) != STANDING_FEEDBACK)
        return later;
    uint32_t loop = loop_of(machine, later);
    loop_at(machine, loop)->has_latency = true;
    return member_from(machine, loop, later, UNTIMED);
}

void loop_define(Machine *machine, Stamp origin, Stamp definition)
{
    Stamp before = derived_at(machine, origin)->sources[0];
    Stamp both = meeting_in(machine, derived_at(machine, origin)->loop, before, definition);
    derived_at(machine, origin)->sources[0] = both;
    derived_at(machine, origin)->is_mixed |= before != UNTIMED && both != before;
}

typedef GEM_VECTOR(Stamp) Members;

typedef struct Settling {
    Machine *machine;
    uint32_t loop;
    Members ready;   /* all of whose sources are settled */
    Members entries; /* that have a timed source and wait for the other */
} Settling;

static bool is_unsettled(const Settling *settling, Stamp origin)
{
    if (origin < FIRST_DERIVED_STAMP)
        return false;
    const Derived *member = derived_at(settling->machine, origin);
    return member->loop == settling->loop && member->time.origin == origin;
}

static Time source_time(Machine *machine, Stamp member, int which)
{
    return time_of(machine, derived_at(machine, member)->sources[which]);
}

static Time settled_source(const Settling *settling, Stamp member, int which)
{
    Time time = source_time(settling->machine, member, which);
    return is_unsettled(settling, time.origin) ? (Time){0} : time;
}

static void consider(Settling *settling, Stamp member)
{
    GemContext *context = settling->machine->context;
    if (!derived_at(settling->machine, member)->waiting)
        GEM_PUSH(context, settling->ready, member);
    else if (settled_source(settling, member, 0).origin ||
             settled_source(settling, member, 1).origin)
        GEM_PUSH(context, settling->entries, member);
}

/* A waiter is a member's stamp, doubled, plus the number of the source. */
static void wait_for_sources(Settling *settling, Stamp member)
{
    Machine *machine = settling->machine;
    for (int which = 0; which < 2; which++) {
        Stamp origin = source_time(machine, member, which).origin;
        if (!is_unsettled(settling, origin))
            continue;
        derived_at(machine, member)->waiting++;
        derived_at(machine, member)->next_waiter[which] = derived_at(machine, origin)->first_waiter;
        derived_at(machine, origin)->first_waiter = 2 * member + (uint32_t)which;
    }
    consider(settling, member);
}

static void wake_waiters(Settling *settling, Stamp member)
{
    uint32_t waiter = derived_at(settling->machine, member)->first_waiter;
    while (waiter) {
        Derived *waiting = derived_at(settling->machine, waiter / 2);
        waiting->waiting--;
        consider(settling, waiter / 2);
        waiter = waiting->next_waiter[waiter % 2];
    }
}

static bool is_cut(const Machine *machine, Time time)
{
    return time.origin >= FIRST_DERIVED_STAMP && derived_at(machine, time.origin)->is_cut;
}

/* State that was cut from its cycle takes the delay of what it meets on the loop. */
static bool join_if_cut(Machine *machine, Time one, Time other)
{
    if (one.origin == other.origin || standing_of(machine, one) <= STANDING_FEEDBACK ||
        standing_of(machine, other) <= STANDING_FEEDBACK)
        return false;
    if (is_cut(machine, one))
        join_times(machine, one, other);
    else if (is_cut(machine, other))
        join_times(machine, other, one);
    else
        return false;
    return true;
}

/* Wires of different delays may meet on a loop, and what they make then suits any. */
static Time shared_time(Settling *settling, Stamp member)
{
    Machine *machine = settling->machine;
    Time one = settled_source(settling, member, 0), other = settled_source(settling, member, 1);
    Standing first = standing_of(machine, one), second = standing_of(machine, other);
    if (first == STANDING_FEEDBACK && second == STANDING_FEEDBACK)
        return time_of(machine,
                       feedback_meeting(machine, stamp_at(machine, one), stamp_at(machine, other)));
    if (first <= STANDING_FEEDBACK || second <= STANDING_FEEDBACK)
        return first > second ? one : other;
    if (join_if_cut(machine, one, other))
        return settled_source(settling, member, 0);
    return one.origin == other.origin && one.cycles == other.cycles ? one : (Time){0};
}

static void settle_at(Settling *settling, Stamp member, Time time)
{
    Machine *machine = settling->machine;
    /* An outer loop needs the register too, as a place to be cut. */
    if (derived_at(machine, member)->is_register &&
        standing_of(machine, time) == STANDING_FEEDBACK) {
        time.cycles--;
        time = time_of(machine, later_stamp(machine, stamp_at(machine, time), 1));
    }
    join_times(machine, time_of(machine, member), time);
    wake_waiters(settling, member);
}

static void settle_what_can_be(Settling *settling)
{
    for (uint32_t entry = 0; settling->ready.count || entry < settling->entries.count;) {
        Stamp member =
            settling->ready.count ? GEM_POP(settling->ready) : settling->entries.items[entry++];
        if (is_unsettled(settling, member))
            settle_at(settling, member, shared_time(settling, member));
    }
    settling->entries.count = 0;
}

static Stamp unsettled_source(const Settling *settling, Stamp member)
{
    machine_spend(settling->machine, 1);
    Stamp origin = source_time(settling->machine, member, 0).origin;
    return is_unsettled(settling, origin) ? origin
                                          : source_time(settling->machine, member, 1).origin;
}

/* At a register if the cycle has one, so that all else keeps its distance from the names. */
static void cut_cycle_behind(Settling *settling, Stamp start)
{
    Machine *machine = settling->machine;
    Stamp first = start;
    for (; !derived_at(machine, first)->is_seen; first = unsettled_source(settling, first))
        derived_at(machine, first)->is_seen = true;
    for (; derived_at(machine, start)->is_seen; start = unsettled_source(settling, start))
        derived_at(machine, start)->is_seen = false;
    Stamp cut = unsettled_source(settling, first);
    while (cut != first && !derived_at(machine, cut)->is_register)
        cut = unsettled_source(settling, cut);
    derived_at(machine, cut)->loop = NO_LOOP;
    derived_at(machine, cut)->is_cut = true;
    wake_waiters(settling, cut);
}

static Stamp next_member(const Machine *machine, Stamp member)
{
    return derived_at(machine, member)->next_member;
}

static void join_cuts(Machine *machine, Stamp first)
{
    for (Stamp member = first; member; member = next_member(machine, member))
        for (int which = 0; which < 2; which++)
            join_if_cut(machine, time_of(machine, member), source_time(machine, member, which));
    for (Stamp member = first; member; member = next_member(machine, member))
        derived_at(machine, member)->is_cut = false;
}

void loop_settle(Machine *machine, uint32_t loop)
{
    Settling settling = {.machine = machine, .loop = loop};
    Loop members = *loop_at(machine, loop);
    for (Stamp member = members.first_member; member; member = next_member(machine, member)) {
        /* Its wires may each be a cycle after the one before, and one stamp cannot say so. */
        if (members.has_latency && derived_at(machine, member)->is_mixed)
            derived_at(machine, member)->sources[0] = UNTIMED;
        wait_for_sources(&settling, member);
    }
    settle_what_can_be(&settling);
    for (Stamp member = members.first_member; member; member = next_member(machine, member)) {
        while (is_unsettled(&settling, member)) {
            cut_cycle_behind(&settling, member);
            settle_what_can_be(&settling);
        }
    }
    join_cuts(machine, members.first_member);
    GEM_RELEASE(machine->context, settling.ready);
    GEM_RELEASE(machine->context, settling.entries);
}
