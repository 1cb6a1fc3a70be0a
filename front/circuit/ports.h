/* How a module's argument and result become ports. */
#ifndef FRONT_CIRCUIT_PORTS_H
#define FRONT_CIRCUIT_PORTS_H

#include "front/circuit/circuit.h"

/* Visits each part of a value that is one port, in the order of ports, and builds the value that
 * has the visitor's results in their places. Parts of width 0 are not visited. */
typedef struct PortWalk PortWalk;
struct PortWalk {
    Machine *machine;
    bool splits_records;
    Value (*visit)(PortWalk *walk, GemString name, Value part);
    GemPositionId position;
    GEM_VECTOR(GemPort) ports; /* for the visitor to fill; release_ports() frees it */
    void *data;
};

/* A pattern that names no parts is one port, or one for each field when splitting. */
Value walk_parameter(PortWalk *walk, const Pattern *pattern, Value value);
Value walk_result(PortWalk *walk, Value value);
void release_ports(PortWalk *walk);

/* Visitors. Each adds a port: one that the part drives; or a new input, with the part's delays. */
Value add_driven_port(PortWalk *walk, GemString name, Value part);
Value add_input_port(PortWalk *walk, GemString name, Value part);

/* The hardware parameter of a module, seen through the wrappers that signatures add. */
const Pattern *module_parameter(const Machine *machine, Value module);

#endif
