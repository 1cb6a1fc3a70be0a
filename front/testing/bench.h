/* Software that drives a module in the simulator: what `Sim` does while a bench runs. */
#ifndef FRONT_TESTING_BENCH_H
#define FRONT_TESTING_BENCH_H

#include "front/circuit/circuit.h"
#include "front/testing/recycling.h"
#include "sim/simulator.h"

/* Where a port's bits lie in the packed argument or result. */
typedef struct PortPlace {
    uint32_t offset, width;
} PortPlace;

typedef struct Side {
    ShapeId shape;
    GEM_VECTOR(PortPlace) ports; /* those that the module declares */
    uint32_t made_count;         /* those from `Port`, which come last */
} Side;

/* How a test's values meet a module's ports. */
typedef struct Harness {
    Side input, output;
} Harness;

typedef struct Bench {
    uint32_t testcase; /* its index in the design, which is also the value of its `dut` */
    uint32_t root;     /* of its function */
    GemSpan heading;
    Harness harness;

    /* While it runs. */
    GemSimulator *simulator;
    uint32_t first_input; /* of the declared ones */
    uint64_t *packed;     /* room for either side */
    Recycler recycler;
    Controls controls; /* to go back to */
} Bench;

/* Before the first bench, so that nothing it builds reaches the design that is simulated. */
void detach_from_design(Machine *machine);

/* The simulator has just been powered on. */
void begin_bench(Machine *machine, Bench *bench, GemSimulator *simulator);
void end_bench(Machine *machine);

/* These take the values that the program gave, where the collector can see them. */
Value bench_step(Machine *machine, const Value *dut, const Value *input, bool ticks);
void bench_reset(Machine *machine, Value dut);
Value bench_random(Machine *machine, Value bound);

/* These two also work outside a bench. */
Value constant_to_int(Machine *machine, Value constant);
void expect_equal(Machine *machine, Value actual, Value expected);

#endif
