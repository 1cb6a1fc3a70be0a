/* The ports of an outermost module: those that it declares, and those that `Port` makes. */
#ifndef FRONT_CIRCUIT_TOP_H
#define FRONT_CIRCUIT_TOP_H

#include "front/circuit/ports.h"

/* Port.input and Port.output. */
Value make_input(Machine *machine, Value name, int32_t size);
void make_output(Machine *machine, Value name, Value value);

typedef struct Top {
    const char *name;
    GemPositionId position;
    bool keeps_name; /* whatever its attributes say */
    bool is_last;    /* nothing will be built afterwards */
    PortWalk inputs;
    uint32_t made_inputs, made_outputs; /* before it began, and so for every outermost module */
} Top;

/* `argument` has the shape and delays of the module's. Returns the real one. */
Value begin_top(Machine *machine, Top *top, Value module, Value argument);
/* Returns the module's index in the design. */
uint32_t finish_top(Machine *machine, Top *top, Value result);

/* Ends the design: orders its modules, and settles their pins and clocks. */
void finish_circuit(Machine *machine);

#endif
