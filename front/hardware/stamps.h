/* What a wire's stamp says about its delay.
 *
 * A small stamp is the delay plus one, which is all that most wires need. A larger one is derived:
 * it numbers an entry of the timeline, which counts cycles from an origin. An origin is a delay
 * that is not known yet, and learning it joins the origin to another, as in union-find. So two
 * stamps that differ may mean one delay, and only the small ones are in order. */
#ifndef FRONT_HARDWARE_STAMPS_H
#define FRONT_HARDWARE_STAMPS_H

#include "front/hardware/hardware.h"

enum {
    FIXED_ORIGIN = UNTIMED + 1, /* the moment of the top's argument */
    FIRST_DERIVED_STAMP = 1 << 16,
    LONGEST_DELAY = LAST_STAMP - 1
};

/* How hard a mismatch is. It is an error between two firm wires, or beside a strict one. */
typedef enum Grade {
    GRADE_LAX,   /* state that no input feeds, or a name read inside its `val rec` group */
    GRADE_MOVED, /* a firm wire that `HW.align` has delayed to suit a lax one */
    GRADE_FIRM,
    GRADE_STRICT
} Grade;

typedef struct Time {
    Stamp origin; /* UNTIMED if any delay suits */
    Grade grade;
    int64_t cycles;
    uint32_t fixed_at; /* the site where state of its own took this delay, or 0 */
} Time;

typedef enum Standing {
    STANDING_ANY,      /* it suits any delay */
    STANDING_FEEDBACK, /* so does this, for now: it is on its way back to its `val rec` name */
    STANDING_AWAITED,  /* it will be known when that name has been defined */
    STANDING_OWN,      /* it takes the delay of the first wire that it meets */
    STANDING_FIXED
} Standing;

/* An origin belongs to a loop of `val rec` names, or to one of these. */
enum { NO_LOOP, AWAITED_LOOP, ENDLESS_LOOP, FIRST_LOOP };

typedef struct Derived {
    Time time;     /* its origin is this very stamp, until it is joined to another */
    uint32_t loop; /* of an origin, as is the rest: see loops.c */
    Stamp sources[2], next_member;
    uint32_t first_waiter, next_waiter[2];
    uint8_t waiting;
    bool is_register, is_mixed, is_seen, is_cut;
} Derived;

typedef struct Loop {
    Stamp first_member, last_member;
    bool is_being_defined, has_latency;
} Loop;

typedef struct Timeline {
    GEM_VECTOR(Derived) derived;
    GemTable times, sources; /* of `derived` */
    GEM_VECTOR(Loop) loops;
    GEM_VECTOR(GemNet) holders; /* in rising order: the registers that add no delay */
    bool is_full;
} Timeline;

void timeline_start(Machine *machine);

static inline bool is_plain(Stamp stamp)
{
    return stamp != UNTIMED && stamp < FIRST_DERIVED_STAMP;
}

/* Valid until the next stamp is made. */
static inline Derived *derived_at(const Machine *machine, Stamp stamp)
{
    return &machine->hardware->timeline->derived.items[stamp - FIRST_DERIVED_STAMP];
}

Time time_of(Machine *machine, Stamp stamp);
Standing standing_of(const Machine *machine, Time time);
Stamp stamp_at(Machine *machine, Time time);
Stamp shifted_stamp(Machine *machine, Stamp stamp, int64_t cycles);
Stamp graded_stamp(Machine *machine, Stamp stamp, Grade grade);

/* A new origin, or UNTIMED while probing. */
Stamp new_origin(Machine *machine, uint32_t loop, Grade grade);

/* For state that no timed wire feeds. */
static inline Stamp own_stamp(Machine *machine, Grade grade)
{
    return new_origin(machine, NO_LOOP, grade);
}

/* Moves the origin of `time`, which is not the fixed one, so that it is the same as `to`. */
void join_times(Machine *machine, Time time, Time to);
/* Makes two times of different origins the same, at a site where they meet. */
void fix_times(Machine *machine, Time one, Time other, uint32_t site);

/* Fails unless a program may write this delay. */
uint32_t checked_delay(Machine *machine, int64_t cycles);

/* The distinct origins of some times, in the order that they were added. All zeros is none. */
typedef struct Origins {
    GEM_VECTOR(Time) times; /* the first of each */
    GemTable index;
} Origins;

/* These give a position in `times`; the first GEM_NONE if there is none. */
uint32_t origins_find(const Origins *origins, Stamp origin);
uint32_t origins_add(Machine *machine, Origins *origins, Time time);
void origins_release(Machine *machine, Origins *origins);

#endif
