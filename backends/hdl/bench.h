/* What a test bench needs in either language: names for each test's signals, and its rows with
 * the masks that compare an output as its layout says.
 *
 * An output is right when this is all zeros:
 *
 *     ((actual ^ expected) & exact) | (((actual & floor) - (expected & floor)) & ~floor)
 *
 * `exact` leaves out what a test does not check, and a union's padding. Where its last member is
 * expected any higher tag will do, so `floor` covers that tag below its top bit, and a tag that is
 * too low borrows from that bit. */
#ifndef BACKENDS_HDL_BENCH_H
#define BACKENDS_HDL_BENCH_H

#include "backends/hdl/writer.h"

/* A port of the module under test. */
typedef struct HdlProbe {
    const GemPort *port;
    const char *signal; /* the bench's signal for it */
    const char *level;  /* the same; or for a pin, and a buffered clock, another that drives it */
    const char *shown;  /* its name in a message */
    bool is_output, is_masked, is_clock, is_pin;
    /* The arguments of the routine that runs a cycle; null for those that it does not have. A
     * clock's value says whether it ticks; one with none always does. */
    const char *value_name, *exact_name, *floor_name;
    uint64_t *value, *exact, *floor; /* of the current row */
} HdlProbe;

typedef struct HdlTest {
    const GemTestcase *testcase;
    GemTestDetail detail;
    const HdlUnit *unit;
    const char *title; /* plain text, for a comment */
    GemText printed;   /* the name on one line, for a string */
    const char *instance, *step;
    HdlProbe *probes; /* the inputs, then the outputs */
    uint32_t probe_count;
} HdlTest;

typedef struct HdlBench {
    HdlWriter *writer;
    GemText name;
    HdlTest *tests;
    uint32_t count;
    bool buffers_clocks, has_masks, has_pins;
} HdlBench;

/* Refuses a design that has nothing to test. */
void hdl_require_testcases(const GemJob *job);
/* Every name that this makes has a test's number in it, and so is none of the back end's own. */
HdlBench hdl_bench_new(HdlWriter *writer, bool buffers_clocks);

/* Puts that cycle's values in the probes. */
void hdl_load_row(const HdlBench *bench, const HdlTest *test, uint32_t cycle);

/* Writes the call that runs one cycle. */
typedef void HdlPutArgument(HdlLine *line, const HdlProbe *probe, const uint64_t *words);
void hdl_write_cycle(const HdlBench *bench, const HdlTest *test, uint32_t cycle,
                     HdlPutArgument *put);

#endif
