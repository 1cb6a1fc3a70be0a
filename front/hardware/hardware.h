/* The netlist that an evaluation is building. */
#ifndef FRONT_HARDWARE_HARDWARE_H
#define FRONT_HARDWARE_HARDWARE_H

#include "front/hardware/messages.h"
#include "front/machine/machine.h"
#include "ir/build/builder.h"

typedef struct Hardware {
    GemBuilder *builder;
    GemDesign *design;
    Value empty_bundle; /* outside the heap; NO_VALUE until first needed */
    GemString scope;
    bool scope_is_unused; /* it is an instance's own, and no other has been inlined in that */
    struct Scopes *scopes;
    GEM_VECTOR(Value) spare_values; /* scratch stacks */
    GEM_VECTOR(GemNet) spare_nets;
    struct Timeline *timeline;
    struct Clashes *clashes;
    struct Naming *naming;
    struct Unsized *unsized;
    struct Selections *selections;
    /* Plain data of the folder above: the signals in force, which work that waits must keep. */
    void *controls;
    size_t controls_size;
    struct Probe *probe; /* null unless probing */
} Hardware;

void hardware_start(Machine *machine);
/* Frees what a finished design does not need. */
void hardware_release(Machine *machine);

static inline GemBuilder *builder_of(const Machine *machine)
{
    return machine->hardware->builder;
}

static inline GemDesign *design_of(const Machine *machine)
{
    return machine->hardware->design;
}

static inline const char *name_text(const Machine *machine, GemString name)
{
    return gem_string(design_of(machine), name);
}

#endif
