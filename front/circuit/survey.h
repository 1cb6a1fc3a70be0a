/* What each name of a program stood for as it ran, for an editor: a wire's size, delay and clock,
 * or an int. Clocks are followed only through modules that are inlined. All of it is in the
 * context's memory. */
#ifndef FRONT_CIRCUIT_SURVEY_H
#define FRONT_CIRCUIT_SURVEY_H

#include "front/circuit/circuit.h"

/* What a name stood for once. Only the first few times are kept. */
typedef struct Finding {
    uint32_t declared; /* where the name starts */
    const char *text;  /* `bit[8] @ 2`, or `256` */
    int64_t delay;     /* if all its wires have the same; else 0 */
    const char *clock; /* null if no register feeds it */
    bool has_default_clock;
} Finding;

/* All zeros is an empty one. */
typedef struct Survey {
    GEM_VECTOR(Finding)
    findings; /* from the top, or else from the first testcase that has the name */

    Machine *machine; /* while there are sightings */
    GEM_VECTOR(struct Sighting) sightings;
    GEM_VECTOR(uint8_t) counts; /* of sightings, by site */
} Survey;

/* Notes the value of the name at the current site. */
void survey_value(Machine *machine, Value value);

/* Turns the sightings so far into findings. Delays and clocks are known only once a whole outermost
 * module is built, so this is called then, and also after an evaluation that may have stopped
 * short. */
void survey_settle(Survey *survey);

#endif
