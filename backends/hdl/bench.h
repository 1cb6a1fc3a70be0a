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
    HdlProbe *probes, *probes_end; /* the inputs, then the outputs */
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

/* How a language says the parts of a cycle. */
typedef struct HdlBenchSyntax {
    const char *assignment; /* with a space on each side */
    const char *low, *high; /* of a clock */
    const char *pause;      /* a statement */
    void (*write_input)(HdlLine *line, const HdlProbe *probe);
    void (*write_check)(HdlLine *line, const HdlTest *test, const HdlProbe *probe);
    void (*put_argument)(HdlLine *line, const HdlProbe *probe, const uint64_t *words);
} HdlBenchSyntax;

/* The statements of the routine that runs a cycle: inputs, checks, and then both edges. */
void hdl_write_step(HdlLine *line, const HdlTest *test, const HdlBenchSyntax *syntax);
/* A call of that routine for each cycle. */
void hdl_write_cycles(const HdlBench *bench, const HdlTest *test, const HdlBenchSyntax *syntax);

#endif
