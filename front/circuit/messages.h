/* Messages about state, ports and hierarchy. */
#ifndef FRONT_CIRCUIT_MESSAGES_H
#define FRONT_CIRCUIT_MESSAGES_H

#define MSG_NOT_CONSTANT "not-constant", "%s must be a constant"
#define MSG_EMPTY_ROM "empty-rom", "a ROM needs at least one word"
#define MSG_LOOP "loop", "a combinational loop runs through %s"
#define MSG_ANY_IN_HARDWARE                                                                        \
    "any-in-hardware", "`Sim.any` stands only for an expected value in a testcase"
#define MSG_EXTERN_IN_BENCH                                                                        \
    "not-constant", "a bench can drive an `extern` module only through its `dut`"
#define MSG_CHECK_IN_BENCH "failed", "this check fails: %s"
#define MSG_FOREIGN_WIRE                                                                           \
    "foreign-wire",                                                                                \
        "module `%s` stays a module in the output, so it cannot read %s from another scope"

#define MSG_PORT_RENAMED "port-renamed", "the %s `%s` becomes `%s`, since %s has its name"
#define MSG_RESULT_PACKED                                                                          \
    "result-packed", "the fields of `%s`'s result are packed into one port, `out`"
#define MSG_BAD_PARAMETER "bad-parameter", "the parameter `%s` cannot be %s"
#define MSG_PORT_TAKEN "port-taken", "the top already has a port named `%s`"
#define MSG_PORT_KEPT_APART                                                                        \
    "port-kept-apart",                                                                             \
        "a module that stays a module in the output cannot make the port `%s` of the top"
#define MSG_EMPTY_NAME "empty-name", "%s needs a string that is not empty"
#define MSG_PIN_AS_DATA "pin-as-data", "the pin `%s` is used as data"
#define MSG_PIN_AS_OUTPUT "pin-as-output", "a pin cannot be an output: take it as a parameter"
#define MSG_NOT_A_PIN "not-a-pin", "this needs a pin that comes straight from a port"
#define MSG_PIN_DRIVEN_TWICE "pin-driven-twice", "two things drive the pin `%s`"
#define MSG_IDLE_ATTRIBUTE "idle-attribute", "the attribute `%s` has no effect: %s"

#define MSG_EMPTY_MEMORY "empty-memory", "a memory needs at least one word"
#define MSG_FOREIGN_MEMORY                                                                         \
    "foreign-memory", "a memory cannot be used outside the persistent module that makes it, nor "  \
                      "inside another"

#define MSG_STATE_IN_PIPELINE                                                                      \
    "state-in-pipeline",                                                                           \
        "a module that is cut into a pipeline can hold no state, but this one has %s"
#define MSG_TOO_FEW_LEVELS                                                                         \
    "too-few-levels", "this logic cannot be cut into stages of %d gate levels; %d would do"
#define MSG_DELAY_NOT_FIXED "delay-not-fixed", "`HW.delayOf` cannot tell this delay: %s"

#define MSG_BAD_CONTROLS                                                                           \
    "bad-controls", "`@` takes a record with the bits `clock`, `reset`, `asyncReset` or "          \
                    "`enable`, but this is %s"
#define MSG_NOTHING_CLOCKED "nothing-clocked", "nothing is clocked under this `@`"
#define MSG_CONSTANT_CLOCK "constant-clock", "a clock cannot be a constant"
#define MSG_CLOCK_FROM_LOGIC "clock-from-logic", "a clock cannot come from %s"
#define MSG_CLOCK_SHARES_PORT                                                                      \
    "clock-shares-port", "a clock needs a port of its own, but this one is part of `%s`"
#define MSG_CLOCK_AS_DATA "clock-as-data", "the clock `%s` is read as data, and reaches %s"
#define MSG_CLOCK_CROSSED "clock-crossed", "%s, on the clock `%s`, takes from %s, on the clock `%s`"
#define MSG_INPUT_SHARED "input-shared", "%s is read on two clocks, `%s` and `%s`"
#define MSG_CLOCKS_MIXED "clocks-mixed", "this logic mixes signals of two clocks, `%s` and `%s`"
#define MSG_SYNC_OF_LOGIC                                                                          \
    "sync-of-logic", "`Clock.sync` must take its input straight from a register, an input or an "  \
                     "extern module"

#endif
