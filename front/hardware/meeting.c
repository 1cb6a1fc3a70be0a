#include "front/hardware/meeting.h"

#include "front/hardware/clashes.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"

/* Of a wire that has met a witness, and is not yet known to agree with it for good. */
#define UNSETTLED UINT32_MAX

/* What the two make, once they agree or the mismatch is dealt with: the delay of the firmer, since
 * an error must never follow from a warning; else of the better known, or the later. */
static Stamp prevailing_stamp(Machine *machine, Stamp one, Stamp other)
{
    Time first = time_of(machine, one), second = time_of(machine, other);
    if (first.origin != second.origin) {
        bool takes_first =
            first.origin == FIXED_ORIGIN ||
            (second.origin != FIXED_ORIGIN && standing_of(machine, first) == STANDING_AWAITED);
        Grade grade = first.grade > second.grade ? first.grade : second.grade;
        return graded_stamp(machine, takes_first ? one : other, grade);
    }
    if (is_plain(one) != is_plain(other))
        return is_plain(one) ? one : other;
    if (first.grade != second.grade)
        return first.grade > second.grade ? one : other;
    return first.cycles > second.cycles || (first.cycles == second.cycles && one < other) ? one
                                                                                          : other;
}

/* Returns whether the arrival is known to agree. */
static bool meet_stamp(Machine *machine, Meeting *meeting, Meeting arrival)
{
    Time held = time_of(machine, meeting->stamp), own = time_of(machine, arrival.stamp);
    Standing before = standing_of(machine, held), now = standing_of(machine, own);
    bool agrees = now > STANDING_AWAITED;
    Stamp stamp = now > before ? arrival.stamp : meeting->stamp;
    if (before == STANDING_FEEDBACK && now == STANDING_FEEDBACK) {
        stamp = feedback_meeting(machine, meeting->stamp, arrival.stamp);
    } else if (before > STANDING_FEEDBACK && now > STANDING_FEEDBACK) {
        agrees = times_agree(machine, meeting, held, own);
        if (!agrees)
            add_clash(machine, meeting, &arrival);
        stamp = prevailing_stamp(machine, meeting->stamp, arrival.stamp);
    }
    if (stamp == arrival.stamp) {
        meeting->operand = arrival.operand;
        meeting->witness = arrival.witness;
    }
    meeting->stamp = stamp;
    return agrees;
}

/* Returns a stamp that stands for all the timed wires of the part, or UNSETTLED. A compound keeps
 * it, so that the next meeting takes constant time. */
static Stamp meet_part(Machine *machine, Meeting *meeting, Value part, Meeting arrival)
{
    Timing timing = timing_of(part);
    arrival.stamp = timing.latest;
    if (timing.latest == UNTIMED)
        return UNTIMED;
    if (timing.earliest == timing.latest)
        return meet_stamp(machine, meeting, arrival) ? timing.latest : UNSETTLED;
    machine_descend(machine);
    Object *compound = as_object(part);
    machine_spend(machine, compound->count);
    Stamp shared = UNTIMED;
    for (uint32_t i = 0; i < compound->count; i++) {
        Stamp own = meet_part(machine, meeting, compound->fields[i], arrival);
        if (shared == UNTIMED || own == UNSETTLED)
            shared = own;
        else if (shared != UNSETTLED && own != UNTIMED && own != shared)
            shared = prevailing_stamp(machine, shared, own);
    }
    if (shared != UNSETTLED)
        *timing_slot(compound) = (Timing){shared, shared, true};
    return shared;
}

void meet_wires(Machine *machine, Meeting *meeting, Value value, uint32_t operand)
{
    Timing timing = timing_of(value);
    if (meeting->stamp != UNTIMED || timing.earliest != timing.latest) {
        meet_part(machine, meeting, value, (Meeting){.operand = operand, .witness = value});
        return;
    }
    meeting->stamp = timing.latest;
    meeting->operand = operand;
    meeting->witness = value;
}

Stamp sole_stamp(Machine *machine, Value value)
{
    Meeting meeting = {0};
    meet(machine, &meeting, value, 0);
    return meeting.stamp;
}

Value map_uniform_parts(Machine *machine, Value value, PartVisitor *change, void *data)
{
    if (is_uniform(timing_of(value)))
        return change(machine, value, data);
    machine_descend(machine);
    Object *mapped = begin_compound(machine, shape_of(machine, value));
    for (uint32_t i = 0; i < mapped->count; i++)
        set_part(mapped, i, map_uniform_parts(machine, part_of(machine, value, i), change, data));
    return object_value(mapped);
}

void visit_uniform_parts(Machine *machine, Value value, PartVisitor *visit, void *data)
{
    machine_descend(machine);
    if (is_uniform(timing_of(value)))
        visit(machine, value, data);
    else
        for (uint32_t i = 0; i < as_object(value)->count; i++)
            visit_uniform_parts(machine, part_of(machine, value, i), visit, data);
}

Value with_stamp(Machine *machine, Value value, Stamp stamp)
{
    if (is_wire(value))
        return wire_value(tag_of(value), net_of(value), stamp);
    const Object *compound = as_object(value);
    if (compound->kind == OBJECT_PENDING)
        return value;
    if (compound->kind == OBJECT_UNSIZED)
        return unsized_with_stamp(machine, value, stamp);
    if (compound->kind == OBJECT_UNION)
        return compound->fields[0] == NO_VALUE
                   ? value
                   : union_value(machine, compound->detail, net_of(compound->fields[0]), stamp);
    machine_descend(machine);
    Object *copy = begin_compound(machine, compound->detail);
    for (uint32_t i = 0; i < copy->count; i++)
        set_part(copy, i, with_stamp(machine, part_of(machine, value, i), stamp));
    return object_value(copy);
}
