/* The names by which the modules of a design, and their ports, are known in the output. */
#ifndef BACKENDS_COMMON_INTERFACES_H
#define BACKENDS_COMMON_INTERFACES_H

#include "backends/common/netlist.h"

#include <gemini/backend.h>

typedef struct Interface {
    GemText name;
    GemText *inputs, *outputs, *parameters; /* one array, in this order */
    GemNames *inside; /* the module's name space, which so far holds its ports */
    /* Of a black box: whether to declare it. Only one of a name is declared, and none that is
     * given parameters, since Yosys then checks them against a declaration that cannot have any. */
    bool is_declared;
} Interface;

/* One for each of modules 0 to `top`. Black boxes, then the top, have first call on their names;
 * within a module, the ports whose names are legal do. Warns of those that others need and that
 * cannot be kept. */
Interface *name_interfaces(const GemJob *job);

/* A name for an instance: its own, or else its module's. */
GemText claim_instance_name(const GemDesign *design, GemNames *names, const GemInstance *instance);

#endif
