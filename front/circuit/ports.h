/* How a module's argument and result become ports. */
#ifndef FRONT_CIRCUIT_PORTS_H
#define FRONT_CIRCUIT_PORTS_H

#include "front/circuit/circuit.h"

/* Visits each part of a value that is one port, in the order of ports, and builds the value that
 * has the visitor's results in their places. Parts of width 0 are not visited. */
typedef struct PortWalk PortWalk;
typedef Value PortVisitor(PortWalk *walk, GemString name, Value part);

struct PortWalk {
    Machine *machine;
    bool splits_records;
    PortVisitor *visit;
    GemPositionId position;
    GEM_VECTOR(GemPort) ports; /* for the visitor to fill; release_ports() frees it */
    void *data;
    const Function *orders_result; /* null to take the result's fields in label order */
};

/* For the top or a black box, as the options and its declaration say. That may be null. */
PortWalk port_walk(Machine *machine, const Function *module, PortVisitor *visit);

/* A pattern that names no parts is one port, or one for each field when splitting. */
Value walk_parameter(PortWalk *walk, const Pattern *pattern, Value value);
Value walk_result(PortWalk *walk, Value value);
Value walk_named(PortWalk *walk, GemString name, Value value);
void release_ports(PortWalk *walk);

/* Visitors. Each adds a port: one that the part drives; or a new input, with the part's delays. */
Value add_driven_port(PortWalk *walk, GemString name, Value part);
Value add_input_port(PortWalk *walk, GemString name, Value part);

/* A module's declaration and its hardware parameter, seen through the wrappers that signatures
 * add; or null. */
const Function *declared_function(const Machine *machine, Value module);
const Pattern *module_parameter(const Machine *machine, Value module);

#endif
