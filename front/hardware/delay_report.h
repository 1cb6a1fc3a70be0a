/* The messages for delays that disagree. */
#ifndef FRONT_HARDWARE_DELAY_REPORT_H
#define FRONT_HARDWARE_DELAY_REPORT_H

#include "front/hardware/meeting.h"

typedef struct ClashSide {
    Stamp stamp;
    uint32_t operand;
    ShapeId shape;
    bool is_whole; /* every wire of the operand has the stamp */
    GemNet net;    /* one that has it, or GEM_NONE */
} ClashSide;

/* It holds no value, so it can be reported long after it was met. */
typedef struct Clash {
    ClashSide held, arrived;
    MeetingKind kind;
    uint32_t written_delay;
    bool is_lax, is_strict;
    GemSpan span;         /* that is to blame */
    uint32_t blamed_site; /* likewise, or 0 */
    uint32_t site;        /* of the instruction, or 0 */
    uint32_t call_site;   /* of the call that led there, for one that waited; or 0 */
} Clash;

bool clash_is_error(Machine *machine, const Clash *clash);
/* With all of its notes but those on the calls. */
GemDiagnostic *report_clash(Machine *machine, const Clash *clash);

#endif
