/* The parts of a module's ports: each field of a record and each element of a short array. */
#ifndef TOOLS_SIM_PARTS_H
#define TOOLS_SIM_PARTS_H

#include "ir/design.h"

typedef struct PortPart {
    const char *name; /* such as `request.address` */
    GemLayoutId layout;
    uint32_t port, offset, width;
} PortPart;

typedef GEM_VECTOR(PortPart) PortParts;

/* Adds those of one port that have bits, each marked with `index`. A port of more than `most` is
 * divided less finely. */
void gem_add_port_parts(const GemDesign *design, const GemPort *port, uint32_t index, uint32_t most,
                        PortParts *parts);

#endif
