/* What an evaluation builds from wires: state, ports and modules. */
#ifndef FRONT_CIRCUIT_CIRCUIT_H
#define FRONT_CIRCUIT_CIRCUIT_H

#include "front/circuit/messages.h"
#include "front/hardware/packing.h"
#include "ir/build/rebuild.h"

/* What a module has done with the clock or the reset that it was given. The top has a port for one
 * that state was built on, and for the two before if that logic survives. */
typedef enum SignalUse { UNUSED, GIVEN_TO_MODEL, READ_AS_WIRE, BUILT_ON } SignalUse;

typedef struct StateUse {
    SignalUse clock, reset;
} StateUse;

/* The signals in force. A reset that is absent is GEM_ZERO, and an enable GEM_ONE. */
typedef struct Controls {
    GemNet clock, reset, async_reset, enable;
    GemNet active; /* for checks; GEM_NONE stands for the default reset's opposite */
    bool inherits_clock, inherits_reset; /* they still hold those that the module was given */
} Controls;

typedef struct OuterControls {
    Controls controls;
    uint64_t clocked_count;
} OuterControls;

/* A hardware choice that is being built. The first three numbers are places in `conditions`. */
typedef struct OpenArm {
    uint64_t serial; /* of the arm being built */
    uint32_t first, own, passed;
    GemNet none_passed; /* no condition from `first` up to `passed` holds */
} OpenArm;

/* An instance or a memory that one application made, and the net of its result. */
typedef struct Applied {
    GemSubject subject; /* GEM_SUBJECT_NET if there is none */
    uint32_t index;
    GemNet result;
} Applied;

typedef struct ModuleAttributes {
    GemString name; /* or 0 */
    GEM_VECTOR(GemParameter) passed;
} ModuleAttributes;

typedef GEM_VECTOR(GemPort) Ports;

typedef struct Circuit {
    StateUse state_use;
    struct Hierarchy *hierarchy;
    struct Group *group; /* the innermost `val rec` that is running */
    struct Alignments *alignments;
    bool has_clock_work, has_pins; /* most designs need neither pass */

    /* controls.c */
    Controls controls;
    GEM_VECTOR(OuterControls) outer_controls;
    uint64_t clocked_count;
    GEM_VECTOR(uint8_t) control_uses; /* by site */

    /* branches.c. The arms before `first_arm` are outside the module, and `guard` stands for them.
     */
    GEM_VECTOR(OpenArm) arms;
    GEM_VECTOR(Value) conditions; /* bits, which the collector need not see */
    uint64_t arm_serial;
    uint32_t first_arm;
    GemNet guard;

    GEM_VECTOR(bool) is_box_used; /* by routine */
    GEM_VECTOR(struct Memory) memories;
    GEM_VECTOR(GemWrite) shared_writes; /* made outside any module, and so for each outermost */
    GEM_VECTOR(GemWatch) watches;       /* for the next check */

    /* attributes.c */
    uint32_t open_attributes;
    Applied latest_applied;
    ModuleAttributes top_attributes, inner_attributes;
    GEM_VECTOR(uint32_t) idle_attributes; /* sites that have drawn a warning */

    /* top.c, for the outermost module */
    const Function *top_function; /* may be null */
    bool is_in_top, top_splits;
    Ports made_inputs, made_outputs;
} Circuit;

static inline void circuit_start(Machine *machine)
{
    Circuit *circuit = machine->circuit = GEM_NEW(machine->context, Circuit);
    circuit->controls =
        (Controls){GEM_CLOCK_NET,          GEM_RESET_NET,         GEM_ZERO, GEM_ONE, GEM_NONE,
                   .inherits_clock = true, .inherits_reset = true};
    circuit->guard = GEM_ONE;
    machine->hardware->controls = &circuit->controls;
    machine->hardware->controls_size = sizeof circuit->controls;
}

/* For changing finished modules, within the limits of this evaluation. */
static inline GemWorkshop workshop_of(const Machine *machine)
{
    const GemBuilder *builder = builder_of(machine);
    return (GemWorkshop){builder->design, builder->node_limit, builder->on_node_limit,
                         builder->node_limit_data, NULL};
}

/* Whether a persistent module or a model is being built. */
static inline bool is_kept_apart(const Machine *machine)
{
    return builder_of(machine)->owner != 0;
}

/* Whether it is the library's own constructor of that name. */
static inline bool is_library_constructor(const Machine *machine, uint32_t atom, const char *name)
{
    Name own = constructor_of(machine, atom)->name;
    return !strcmp(own.symbol->text, name) &&
           gem_source_at(machine->context, own.span.start)->is_library;
}

#endif
