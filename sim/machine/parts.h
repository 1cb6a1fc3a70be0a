/* What the parts of a machine's making share: adding nodes, and room in the panel. */
#ifndef SIM_MACHINE_PARTS_H
#define SIM_MACHINE_PARTS_H

#include "sim/machine/machine.h"

typedef struct SimMaker {
    SimMachine *machine;
    SimDemands demands;
    bool has_phases;    /* some edges are not those of the rising clocks */
    GemNet (*edges)[2]; /* by input, and then by whether it falls; 0 until made */
    GemNet phases[2];
    GemNet halt; /* GEM_NONE for never */
} SimMaker;

GemNet gem_sim_node(SimMachine *machine, GemNode node);
GemNet gem_sim_number(SimMachine *machine, uint32_t width, uint64_t value);
GemNet gem_sim_concat(SimMachine *machine, const GemNet *parts, uint32_t count);
/* Of two bits. GEM_NONE stands for one that changes nothing: 1 under AND, and 0 under OR. */
GemNet gem_sim_gate(SimMachine *machine, GemOp op, GemNet a, GemNet b);

/* Each returns the first of the new words. */
uint32_t gem_sim_panel_room(SimMachine *machine, uint32_t width);
uint32_t gem_sim_view(SimMachine *machine, SimViews *views, GemNet net);

/* A bit that is 1 when the coming edge is this clock's. The clock may be GEM_NONE, for a rising
 * one that always ticks. */
GemNet gem_sim_strobe(SimMaker *maker, GemNet clock, uint32_t flags);

/* After the writes have been made. */
void gem_sim_add_alarms(SimMaker *maker);
void gem_sim_add_levels(SimMachine *machine);
void gem_sim_add_names(SimMachine *machine);

#endif
