#include "tests/fuzz/designs.h"

#include "ir/file/file.h"
#include "ir/passes/passes.h"
#include "ir/support/bits.h"
#include "ir/support/table.h"
#include "ir/verify.h"
#include "sim/simulator.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_BITS = 20000, CYCLES = 24 };

static GemPort make_port(GemDesign *design, const char *name, uint32_t width, GemNet net)
{
    GemPort port = {gem_intern(design, name, strlen(name)), .width = width, .net = net};
    if (width > 1) {
        port.layout = design->layouts.count;
        GEM_PUSH(design->context, design->layouts,
                 (GemLayout){GEM_LAYOUT_ARRAY, width, .count = width});
    }
    return port;
}

GemDesign *fuzz_design_of_wires(GemContext *context, const FuzzWire *wires, uint32_t count)
{
    GemDesign *design = gem_design_new(context);
    GemModule *top = gem_module_new(context);
    for (uint32_t i = 0; i < count; i++) {
        GemPort input = make_port(design, wires[i].input, wires[i].width, i);
        GemPort output = make_port(design, wires[i].output, wires[i].width, i);
        input.role = wires[i].role;
        GEM_PUSH(context, top->inputs, input);
        GEM_PUSH(context, top->outputs, output);
        GEM_PUSH(context, top->nodes, (GemNode){GEM_INPUT, input.width, .a = i});
    }
    top->names = gem_alloc(context, top->nodes.count, sizeof *top->names);
    top->positions = gem_alloc(context, top->nodes.count, sizeof *top->positions);
    GEM_PUSH(context, design->modules, top);
    fuzz_require_valid(design);
    return design;
}

bool fuzz_is_small(const GemDesign *design)
{
    uint64_t bits = 0;
    for (uint32_t i = 0; i < design->modules.count; i++) {
        const GemModule *module = design->modules.items[i];
        for (GemNet net = 0; net < module->nodes.count; net++)
            bits += module->nodes.items[net].width;
    }
    return bits <= MOST_BITS;
}

void fuzz_require_valid(const GemDesign *design)
{
    const char *fault = gem_verify(design);
    fuzz_require(!fault, fault);
}

GemText fuzz_written(const GemDesign *design)
{
    GemBuffer file = {.context = design->context};
    gem_design_write(design, &file);
    return gem_buffer_text(&file);
}

/* A run of a copy, in a context of its own, since a check that fails is no fault here. */
typedef struct Behaviour {
    GemContext *context;
    GemText file;
    uint32_t cycles; /* that ran */
    uint32_t output_hashes[CYCLES];
} Behaviour;

/* Clocks mostly tick, and resets mostly rest. */
static void drive_randomly(GemSimulator *simulator, uint32_t index, const GemPort *port)
{
    uint64_t *words = gem_simulator_input(simulator, index);
    for (uint32_t bit = 0; bit < port->width; bit++) {
        uint64_t random = gem_simulator_random(simulator) % 8;
        gem_set_bit(words, bit,
                    port->role == GEM_PORT_CLOCK   ? random > 0
                    : port->role == GEM_PORT_RESET ? random == 0
                                                   : random % 2);
    }
}

static void observe(void *data)
{
    Behaviour *behaviour = data;
    GemDesign *design = gem_design_read(behaviour->context, "copy.gir", behaviour->file, SIZE_MAX);
    fuzz_require(design, "what was written cannot be read");
    gem_sim_prepare(design, false);
    const GemModule *top = design->modules.items[design->top];
    GemSimulator *simulator =
        fuzz_is_small(design) ? gem_simulator_new(design, top, (GemSimOptions){.seed = 1}) : NULL;
    if (!simulator)
        return;
    gem_simulator_power_on(simulator);
    for (; behaviour->cycles < CYCLES; behaviour->cycles++) {
        for (uint32_t i = 0; i < top->inputs.count; i++)
            drive_randomly(simulator, i, &top->inputs.items[i]);
        if (!gem_simulator_step(simulator))
            return;
        uint32_t *hash = &behaviour->output_hashes[behaviour->cycles];
        for (uint32_t i = 0; i < top->outputs.count; i++)
            *hash = *hash * 31 +
                    gem_hash_bytes(gem_simulator_output(simulator, i),
                                   gem_word_count(top->outputs.items[i].width) * sizeof(uint64_t));
    }
}

static Behaviour behaviour_of(const GemDesign *design)
{
    Behaviour behaviour = {.file = fuzz_written(design)};
    behaviour.context = gem_context_new();
    fuzz_require(behaviour.context, "out of memory");
    behaviour.context->byte_limit = design->context->byte_limit;
    gem_try(behaviour.context, observe, &behaviour);
    gem_context_free(behaviour.context);
    return behaviour;
}

void fuzz_optimise(GemDesign *design)
{
    Behaviour before = behaviour_of(design);
    gem_optimise(design, false);
    fuzz_require_valid(design);
    Behaviour after = behaviour_of(design);
    for (uint32_t i = 0; i < before.cycles && i < after.cycles; i++)
        fuzz_require(before.output_hashes[i] == after.output_hashes[i],
                     "optimising changed what the design computes");
}
