/* Copies a module through a builder, so that it is shared and folded anew.
 *
 * This is how every pass changes a module: it walks the source's nets in order, and either copies
 * each or builds something else in its place. What points forwards is connected at the end. */
#ifndef IR_BUILD_REBUILD_H
#define IR_BUILD_REBUILD_H

#include "ir/build/modules.h"

/* The design that new modules are for, and the limit that their builders get. */
typedef struct GemWorkshop {
    GemDesign *design;
    uint32_t node_limit;
    void (*on_node_limit)(void *data);
    void *node_limit_data;
    bool *split_arithmetic; /* if not null, set when a cycle outlasts the splitting of its logic */
} GemWorkshop;

typedef struct GemRebuild {
    GemBuilder *builder;
    const GemModule *source;
    GemNet *map;         /* for each of the source's nets: the builder's, or GEM_NONE */
    GemString scope;     /* goes before every name */
    GemPositionId blame; /* unless GEM_NONE, the position of every new node */

    GemNet first_input;
    uint32_t first_memory, first_write;
    uint32_t *instances; /* for each of the source's: the builder's, or GEM_NONE */
    GemNets registers;   /* the copies, which still hold the source's nets */
    GemNets wires;       /* likewise */
    GemListMemo choices;
} GemRebuild;

/* Starts a new builder, which has the source's inputs, memories and instances. */
GemRebuild gem_rebuild_begin(const GemWorkshop *workshop, const GemModule *source);

/* The parts of that, to copy a module into a builder that holds more. The caller of
 * gem_rebuild_open() sets `builder`, `source`, `scope` and `blame`, and afterwards maps the inputs
 * and copies the instances that it wants. */
GemBuilder *gem_workshop_builder(const GemWorkshop *workshop);
void gem_rebuild_open(GemRebuild *rebuild);
void gem_rebuild_inputs(GemRebuild *rebuild);
void gem_rebuild_instance(GemRebuild *rebuild, uint32_t instance);

/* Gives the position of a source's net to the nodes that are made next. */
static inline void gem_rebuild_at(const GemRebuild *rebuild, GemNet net)
{
    rebuild->builder->position =
        rebuild->blame == GEM_NONE ? rebuild->source->positions[net] : rebuild->blame;
}

/* Builds a node's like from the mapped operands. An input gives its own mapping. */
GemNet gem_rebuild_like(GemRebuild *rebuild, GemNet net);
/* The same for a constant, which may be anywhere in the source. */
GemNet gem_rebuild_const(const GemRebuild *rebuild, GemNet net);
/* A register that will be connected like one of the source's, but starts at a builder's constant.
 * If its width is another, the caller replaces its `next` after connecting. */
GemNet gem_rebuild_register(GemRebuild *rebuild, GemRegister model, GemNet initial);
/* Names a builder's net, unless it has a name or is an input or a constant. */
void gem_rebuild_name(const GemRebuild *rebuild, GemNet built, GemString name);

/* Maps a source's net, and passes on its name. */
static inline void gem_rebuild_set(const GemRebuild *rebuild, GemNet net, GemNet built)
{
    rebuild->map[net] = built;
    if (rebuild->source->names[net])
        gem_rebuild_name(rebuild, built, rebuild->source->names[net]);
}

static inline void gem_rebuild_copy(GemRebuild *rebuild, GemNet net)
{
    gem_rebuild_set(rebuild, net, gem_rebuild_like(rebuild, net));
}

/* A wire that will lead to the mapping of a source's net. */
GemNet gem_rebuild_wire(GemRebuild *rebuild, GemNet net);
/* The mapping itself if there is one yet, else such a wire. */
GemNet gem_rebuild_forward(GemRebuild *rebuild, GemNet net);

/* Once every net is mapped, connects the wires, registers, writes and instances that were copied,
 * and copies the checks, kept nets, attributes and types. A register or buffer that is kept or has
 * attributes must be mapped to another, or to a concatenation of such. Only the map and the builder
 * may be used afterwards. */
void gem_rebuild_connect(GemRebuild *rebuild);

/* These copy and then connect: every net that is not mapped yet; every net but the buffers that
 * have no attribute. */
void gem_rebuild_rest(GemRebuild *rebuild);
void gem_rebuild_without_bare_buffers(GemRebuild *rebuild);

/* Frees the map and the builder, and gives what was built, with the source's ports. It is not valid
 * until gem_sweep() has tidied it. */
GemModule gem_rebuild_end(GemRebuild *rebuild);
/* The same, into the place of `module`, which may be the source. */
void gem_rebuild_replace(GemRebuild *rebuild, GemModule *module);

#endif
