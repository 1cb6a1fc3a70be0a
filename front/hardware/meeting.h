/* Where wires meet in one operator, and so must have one delay. */
#ifndef FRONT_HARDWARE_MEETING_H
#define FRONT_HARDWARE_MEETING_H

#include "front/hardware/loops.h"
#include "front/hardware/values.h"

typedef enum MeetingKind {
    MEETING_OF_OPERANDS,
    MEETING_OF_ARGUMENTS,
    MEETING_OF_WRITE,       /* whose operands are numbered as below */
    MEETING_WITH_ANNOTATION /* it starts with the stamp that is written */
} MeetingKind;

enum { WRITE_ADDRESS, WRITE_DATA, WRITE_ENABLE };

/* The operand for the bit that says whether a pattern has matched so far. */
enum { EARLIER_IN_PATTERN = INT32_MAX };

/* All zeros is a meeting of no operands. */
typedef struct Meeting {
    Stamp stamp;
    uint32_t operand; /* that gave the stamp, for messages; as are the next three */
    Value witness;
    MeetingKind kind;
    uint32_t written_delay;
    uint32_t site;          /* to blame, if not the present one */
    bool is_lax, is_strict; /* a mismatch is a warning, or an error, whatever the wires */
} Meeting;

void meet_wires(Machine *machine, Meeting *meeting, Value value, uint32_t operand);

/* Adds every wire of `value`, and reports a mismatch. Operands are numbered as written, but a
 * multiplexer's control is always 0. */
static inline void meet(Machine *machine, Meeting *meeting, Value value, uint32_t operand)
{
    Timing timing = timing_of(value);
    if (timing.earliest != timing.latest || (timing.latest && timing.latest != meeting->stamp))
        meet_wires(machine, meeting, value, operand);
}

/* The one delay that all of its wires must have. */
Stamp sole_stamp(Machine *machine, Value value);

/* Whether all of the wires have one stamp, which may be UNTIMED. */
static inline bool is_uniform(Timing timing)
{
    return timing.earliest == timing.latest && !(timing.is_loose && timing.latest);
}

/* Calls `change` on each largest part that is uniform, lowest first. It returns the value that has
 * the results in their places; or with `visit_uniform_parts`, ignores them. */
typedef Value PartVisitor(Machine *machine, Value part, void *data);
Value map_uniform_parts(Machine *machine, Value value, PartVisitor *change, void *data);
void visit_uniform_parts(Machine *machine, Value value, PartVisitor *visit, void *data);

/* The same nets, all with this stamp. */
Value with_stamp(Machine *machine, Value value, Stamp stamp);

#endif
