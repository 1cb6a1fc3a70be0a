/* How delays pass through a persistent module, whose body runs once for many instances.
 *
 * The body sees stand-ins for the origins of its argument. What it learns of those is then applied
 * to each instance's own, and the state inside gets a new delay of its own each time. */
#ifndef FRONT_CIRCUIT_PASSAGE_H
#define FRONT_CIRCUIT_PASSAGE_H

#include "front/hardware/meeting.h"

/* Neighbouring bits of an argument that have one delay, counted from the first of its origin. */
typedef struct DelayRun {
    int64_t cycles;
    uint32_t origin; /* its position in `origins` */
    uint32_t width;
    Standing standing;
    Grade grade;
} DelayRun;

/* The delays of one argument. */
typedef struct Passage {
    GEM_VECTOR(DelayRun) runs;
    Origins origins;
} Passage;

/* `arguments` is a list. */
Passage passage_of(Machine *machine, Value arguments);
void passage_release(Machine *machine, Passage *passage);

/* Whether the body would do the same for both. */
bool passages_match(const Passage *one, const Passage *other);

/* For the body of a module that is given `outer`. */
Passage inner_passage(Machine *machine, const Passage *outer);
Value pass_inwards(Machine *machine, const Passage *outer, const Passage *inner, Value argument);
Value pass_outwards(Machine *machine, const Passage *inner, const Passage *outer, Value result,
                    uint32_t call_site);

#endif
