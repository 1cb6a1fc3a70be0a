/* A two-valued cycle simulator for one module. In a cycle the inputs are set, asynchronous resets
 * act, the outputs are read, every clock that ticks rises, and then those fall.
 *
 *     gem_sim_prepare(design, false);
 *     GemSimulator *simulator = gem_simulator_new(design, module, (GemSimOptions){0});
 *     gem_simulator_power_on(simulator);
 *     *gem_simulator_input(simulator, 2) = 7;
 *     gem_simulator_step(simulator);
 *     ... *gem_simulator_output(simulator, 0) ... */
#ifndef SIM_SIMULATOR_H
#define SIM_SIMULATOR_H

#include "ir/design.h"

typedef struct GemSimulator GemSimulator;

/* Puts models in the place of their black boxes, and flattens the top and each module under test.
 * This renumbers the modules. `for_waves` gives each port of each instance a named net. */
void gem_sim_prepare(GemDesign *design, bool for_waves);

typedef enum GemSimEngine {
    GEM_ENGINE_INTERPRETER, /* which alone starts no process and touches no file */
    GEM_ENGINE_AUTO,        /* native code takes over from the interpreter where that pays */
    GEM_ENGINE_NATIVE       /* a step gives up if there can be none */
} GemSimEngine;

typedef struct GemSimOptions {
    GemSimEngine engine;
    uint64_t hand_over; /* for GEM_ENGINE_NATIVE: the cycles that are interpreted first */
    bool keeps_names;   /* computes every named net in every cycle, as waves need */
    uint64_t seed;
    uint64_t cycle_limit; /* a step past it is an error; 0 for none */
    const GemPort *until; /* an output that ends gem_simulator_run(); may be null */
    GemBuffer *prints;    /* may be null */
    /* If not null, this takes the place of reporting. It is called for each assertion or assumption
     * that fails and each cover that holds, with its index in the module's checks. */
    void (*on_check)(void *data, GemSimulator *simulator, uint32_t check);
    void *data;
} GemSimOptions;

/* The module is one of a prepared design. Reports any black box in it and returns null. */
GemSimulator *gem_simulator_new(const GemDesign *design, const GemModule *module,
                                GemSimOptions options);
const GemModule *gem_simulator_module(const GemSimulator *simulator);

/* Starts, or starts again, at cycle 0 with every clock ticking and every other input 0. */
void gem_simulator_power_on(GemSimulator *simulator);
/* Frees the state, until the next power-on. */
void gem_simulator_power_off(GemSimulator *simulator);

/* The words of inputs[index], to write with zeros above its width. They keep their value. A clock's
 * is 1 if it ticks. Both pointers are valid until the power is switched. */
uint64_t *gem_simulator_input(const GemSimulator *simulator, uint32_t index);
/* The words of outputs[index], as the last step or peek read them. */
const uint64_t *gem_simulator_output(const GemSimulator *simulator, uint32_t index);

/* One cycle. False if an assertion or assumption failed in it, two clocks wrote one word, or the
 * limit was passed. Each is reported as an error, once for each power-on. */
bool gem_simulator_step(GemSimulator *simulator);
/* Steps with the inputs as they are, and stops early after a step that fails, which gives false, or
 * in which `until` is not 0. */
bool gem_simulator_run(GemSimulator *simulator, uint64_t cycles);
bool gem_simulator_has_arrived(const GemSimulator *simulator);
/* The start of a cycle, as far as reading the outputs. No check is made. */
void gem_simulator_peek(GemSimulator *simulator);
/* The steps since power-on; so, while one is under way, its cycle's number. */
uint64_t gem_simulator_cycles(const GemSimulator *simulator);

/* How many assumptions the inputs break at the coming edge. No state changes, so an asynchronous
 * reset that has yet to act is not allowed for. */
uint32_t gem_simulator_broken_assumptions(GemSimulator *simulator);
/* From `on_check`: the error for a failed check, with the values of its names. */
GemDiagnostic *gem_simulator_report_check(const GemSimulator *simulator, uint32_t check);

/* 64 random bits. Each power-on starts the seed's sequence again. */
uint64_t gem_simulator_random(GemSimulator *simulator);
/* Whether any were taken since power-on. */
bool gem_simulator_was_random(const GemSimulator *simulator);

/* One who looks at each cycle once its outputs have been read, and with `keeps_names` once more
 * while the clocks are high. It must last until the power is switched, which dismisses it. */
typedef struct GemSimObserver {
    void (*look)(struct GemSimObserver *observer, bool is_high);
    struct GemSimObserver *next;
} GemSimObserver;

void gem_simulator_observe(GemSimulator *simulator, GemSimObserver *observer);

#endif
