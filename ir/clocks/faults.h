/* What can be wrong with a design's clocks. The analyses describe each fault, and their caller,
 * who has the source, words the message. */
#ifndef IR_CLOCKS_FAULTS_H
#define IR_CLOCKS_FAULTS_H

#include "ir/build/rebuild.h"
#include "ir/clocks/messages.h"

typedef enum GemEndKind {
    GEM_END_REGISTER,
    GEM_END_WRITE,
    GEM_END_CHECK,
    GEM_END_INPUT,
    GEM_END_PIN,
    GEM_END_BOX, /* a port of a black box */
    GEM_END_CONSTANT,
    GEM_END_LOGIC
} GemEndKind;

/* Where a path begins or ends. */
typedef struct GemEnd {
    GemEndKind kind;
    GemString name; /* may be empty */
    GemPositionId position;
    uint32_t width;
    GemUse use;      /* how a register or write reads the path */
    GemString clock; /* the name of the clock that it belongs to, or empty */
    bool has_default_clock;
} GemEnd;

typedef enum GemClockFaultKind {
    GEM_CLOCK_FROM_LOGIC,   /* `to` is clocked by `from`, which is logic or a constant */
    GEM_CLOCK_FROM_MODEL,   /* likewise, where a model makes that logic */
    GEM_CLOCK_SHARES_PORT,  /* `to` is clocked by one bit of the wider input `from` */
    GEM_CLOCK_AS_DATA,      /* `to` stores what comes from the clock `from`; the design stands */
    GEM_CLOCK_CROSSED,      /* `to` takes from the register `from`, of another clock */
    GEM_CLOCK_INPUT_SHARED, /* `to` and `other`, of two clocks, both take from `from` */
    GEM_CLOCKS_MIXED,       /* the logic `to` takes from `from` and `other`, of two clocks */
    GEM_CLOCK_SYNC_OF_LOGIC /* the synchroniser `to` takes from the logic `from` */
} GemClockFaultKind;

typedef struct GemClockFault {
    GemClockFaultKind kind;
    GemEnd from, to, other;
} GemClockFault;

typedef struct GemClockJudge {
    GemWorkshop workshop;
    /* It may be told of one place in the source many times, once for each copy. */
    void (*report)(void *data, const GemClockFault *fault);
    void *data;
} GemClockJudge;

/* These leave `clock` empty. The first is for what makes a net, and the second for a register,
 * write, check or instance that reads one. */
GemEnd gem_end_of_net(GemDesign *design, const GemModule *module, GemNet net);
GemEnd gem_end_of_reading(GemDesign *design, const GemModule *module, GemReading reading);

/* The end, as belonging to a clock that is in normal form. */
GemEnd gem_end_on_clock(GemDesign *design, const GemModule *module, GemEnd end, GemNet clock);

#endif
