/* Where a design's clocks come from, in the names that its Verilog has. */
#ifndef BACKENDS_SDC_CLOCKS_H
#define BACKENDS_SDC_CLOCKS_H

#include "backends/hdl/writer.h"

typedef struct Clock {
    const char *name;
    const char *source; /* a port of the top, or the path to a black box's pin */
    bool is_port;
    const char *period; /* in ns, as the user wrote it; null until it is known */
} Clock;

typedef struct Clocks {
    Clock *items;
    uint32_t count;
} Clocks;

/* The top's ports first. The writer has been started. */
Clocks find_clocks(HdlWriter *writer);
/* Refuses the design if there are too many. */
Clock *add_clock(const GemJob *job, Clocks *clocks, Clock clock);

#endif
