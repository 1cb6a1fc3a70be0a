/* ABC and VPR need a model for every black box, and know nothing of parameters. So a box that is
 * used with several sets of ports has one model, with every pin that any use of it has. */
#ifndef BACKENDS_BLIF_BOXES_H
#define BACKENDS_BLIF_BOXES_H

#include "backends/common/interfaces.h"

/* One port of one module. */
typedef struct BoxPort {
    GemText box, name;
    bool is_input, is_repeat;
    uint32_t order; /* among all of them */
    uint32_t width; /* the most that any use has */
} BoxPort;

typedef struct Boxes {
    const GemJob *job;
    const Interface *interfaces;
    uint32_t *first_ports; /* for each module, in `ports`: its inputs, then its outputs */
    BoxPort *ports;
    uint32_t port_count;
} Boxes;

Boxes find_boxes(const GemJob *job, const Interface *interfaces);

static inline uint32_t declared_width(const Boxes *boxes, uint32_t module, uint32_t port)
{
    return boxes->ports[boxes->first_ports[module] + port].width;
}

/* If the port is an input of the model of this module, how many of its pins the module has; else
 * its width. */
uint32_t first_spare_pin(const Boxes *boxes, uint32_t module, const BoxPort *port);

void declare_boxes(GemBuffer *output, const Boxes *boxes);

#endif
