/* The BLIF that foreign.c has Yosys write: one model, of simple gates and flip-flops. */
#ifndef PROVE_GATE_LIST_H
#define PROVE_GATE_LIST_H

#include "ir/design.h"

/* A net is an index into GateList.gates. These come first. */
enum { NET_NOTHING, NET_ZERO, NET_ONE, NET_UNDEFINED, FIRST_NET };

typedef enum GateKind {
    GATE_NONE,
    GATE_INPUT,
    GATE_SAME,
    GATE_NOT,
    GATE_AND,
    GATE_OR,
    GATE_XOR,
    GATE_MUX,
    GATE_FLOP
} GateKind;

/* The last four of a flip-flop's pins are constants, and only its first value may be undefined. */
enum { PIN_A, PIN_B, PIN_SELECT };
enum {
    PIN_NEXT,
    PIN_CLOCK,
    PIN_RESET,
    PIN_RESET_LOW,
    PIN_RESET_VALUE,
    PIN_FALLS,
    PIN_FIRST,
    MOST_PINS
};

/* What drives a net. */
typedef struct Gate {
    GateKind kind;
    uint32_t pins[MOST_PINS]; /* of an input: its port, and which bit */
} Gate;

typedef struct ListedPort {
    const char *name;
    bool is_input;
    GEM_VECTOR(uint32_t) nets; /* the lowest bit first */
} ListedPort;

typedef struct GateList {
    GemContext *context;
    const char *path; /* of the file that it came from */
    GEM_VECTOR(Gate) gates;
    GEM_VECTOR(ListedPort) ports;
} GateList;

/* Overwrites the text. Refuses any other cell, and a net that is driven twice. */
GateList read_gate_list(GemContext *context, const char *path, GemText blif);

/* Reports why the file cannot be compared with, and gives up. */
_Noreturn void refuse_file(const GateList *list, const char *reason);

/* The net that this one repeats. With `is_inverted`, it looks through NOTs too, and flips that at
 * each. */
uint32_t source_of(const GateList *list, uint32_t net, bool *is_inverted);

#endif
