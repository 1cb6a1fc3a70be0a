/* Each round rebuilds the module, a component at a time. Outside cycles, wires just disappear. On a
 * cycle, each wire becomes a wire for each bit, and from round to round more kinds of operation are
 * split into gates too, so a word is broken up only when nothing gentler has helped. A cycle that
 * outlasts all that runs from bit to bit, and is real. */
#include "ir/build/untangle.h"

#include "ir/build/components.h"
#include "ir/build/lower.h"
#include "ir/ops.h"

enum {
    ROUND_OF_WIRES,
    ROUND_OF_LOGIC,
    ROUND_OF_ARITHMETIC,
    /* Later rounds go on while constants that come to light keep cutting cycles. */
    MOST_ROUNDS = 16
};

typedef struct Round {
    uint32_t number;
    GemRebuild rebuild;
    GemLowering lowering;
    GemNets first_cycle;
    uint32_t nets_on_cycles;
} Round;

/* Every bit of any other operation's result depends on every bit that it reads. */
static bool is_split(const Round *round, unsigned op)
{
    switch (op) {
    case GEM_NOT:
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR:
    case GEM_MUX:
    case GEM_BUFFER:
    case GEM_SELECT: return round->number >= ROUND_OF_LOGIC;
    case GEM_NEG:
    case GEM_ADD:
    case GEM_SUB:
    case GEM_MUL:
    case GEM_SHL:
    case GEM_SHR:
    case GEM_SRA: return round->number >= ROUND_OF_ARITHMETIC;
    default: return false;
    }
}

static void split_node(Round *round, GemNet net)
{
    GemRebuild *rebuild = &round->rebuild;
    const GemNode *node = &rebuild->source->nodes.items[net];
    gem_rebuild_at(rebuild, net);
    if (node->op == GEM_WIRE) {
        GemNet *bits = gem_new_bits(&round->lowering, net);
        for (uint32_t i = 0; i < node->width; i++)
            bits[i] = gem_build_wire(rebuild->builder, 1);
    } else {
        GEM_EACH_OPERAND(operand, rebuild->source, node)
            gem_lower_to_slices(&round->lowering, operand, rebuild->map[operand]);
        gem_lower_node(&round->lowering, net);
    }
    const GemNet *bits = gem_bits_of(&round->lowering, net);
    gem_rebuild_set(rebuild, net, gem_build_concat(rebuild->builder, bits, node->width));
    round->lowering.bits.count = 0;
}

static void drive_bits(const GemRebuild *rebuild, GemNet wire)
{
    GemBuilder *builder = rebuild->builder;
    const GemNode *node = &rebuild->source->nodes.items[wire];
    gem_rebuild_at(rebuild, node->a);
    for (uint32_t i = 0; i < node->width; i++) {
        GemNet bit = gem_build_slice(builder, rebuild->map[wire], i, 1);
        gem_drive_wire(builder, bit, gem_build_slice(builder, rebuild->map[node->a], i, 1));
    }
}

static void rebuild_component(void *data, GemNet *nets, uint32_t count, bool is_cycle)
{
    Round *round = data;
    GemRebuild *rebuild = &round->rebuild;
    if (!is_cycle) {
        gem_rebuild_copy(rebuild, nets[0]);
        return;
    }
    const GemNode *nodes = rebuild->source->nodes.items;
    gem_sort_indices(nets, count);
    for (uint32_t i = 0; i < count; i++) {
        if (!round->nets_on_cycles)
            GEM_PUSH(rebuild->builder->context, round->first_cycle, nets[i]);
        if (nodes[nets[i]].op == GEM_WIRE || is_split(round, nodes[nets[i]].op))
            split_node(round, nets[i]);
        else
            gem_rebuild_copy(rebuild, nets[i]);
    }
    for (uint32_t i = 0; i < count; i++)
        if (nodes[nets[i]].op == GEM_WIRE)
            drive_bits(rebuild, nets[i]);
    round->nets_on_cycles += count;
}

static GemModule run_round(const GemWorkshop *workshop, const GemGraph *graph, Round *round)
{
    round->rebuild = gem_rebuild_begin(workshop, graph->module);
    round->lowering = gem_lowering_begin(round->rebuild.builder, graph->module);
    round->first_cycle.count = round->nets_on_cycles = 0;
    gem_visit_components(graph, rebuild_component, round);
    gem_lowering_release(&round->lowering);
    gem_rebuild_connect(&round->rebuild);
    return gem_rebuild_end(&round->rebuild);
}

/* Finds a shortest loop through the component's first net, searching against the signal. */
static void trace_loop(const GemGraph *graph, const GemNets *component, GemNets *loop)
{
    GemContext *context = graph->design->context;
    GemNet start = component->items[0];
    GemNet *readers = gem_alloc(context, graph->module->nodes.count, sizeof *readers);
    for (uint32_t i = 0; i < component->count; i++)
        readers[component->items[i]] = GEM_NONE;
    GemNets queue = {0};
    GEM_PUSH(context, queue, start);
    for (uint32_t next = 0; readers[start] == GEM_NONE; next++) {
        GemNet reader = queue.items[next];
        for (uint32_t i = 0; i < gem_edge_count(graph, reader); i++) {
            GemNet read = gem_edge(graph, reader, i);
            if (readers[read] == GEM_NONE) {
                readers[read] = reader;
                GEM_PUSH(context, queue, read);
            }
        }
    }
    GemNet net = start;
    do {
        GEM_PUSH(context, *loop, graph->module->positions[net]);
        net = readers[net];
    } while (net != start);
    GEM_RELEASE(context, queue);
    gem_free(context, readers);
}

bool gem_untangle(const GemWorkshop *workshop, const GemModule *source, GemModule *result,
                  GemNets *loop)
{
    GemContext *context = workshop->design->context;
    GemGraph graph = {workshop->design, source, false};
    Round round = {0};
    bool has_loop = false;
    *result = (GemModule){0};
    do {
        uint32_t before = round.nets_on_cycles;
        GemModule rebuilt = run_round(workshop, &graph, &round);
        has_loop = round.nets_on_cycles && round.number > ROUND_OF_ARITHMETIC + 1 &&
                   (round.nets_on_cycles >= before || round.number == MOST_ROUNDS);
        if (workshop->split_arithmetic && round.nets_on_cycles &&
            round.number >= ROUND_OF_ARITHMETIC)
            *workshop->split_arithmetic = true;
        if (has_loop)
            trace_loop(&graph, &round.first_cycle, loop);
        gem_module_clear(context, result);
        *result = rebuilt;
        graph.module = result;
        round.number++;
    } while (round.nets_on_cycles && !has_loop);
    if (has_loop)
        gem_module_clear(context, result);
    GEM_RELEASE(context, round.first_cycle);
    return !has_loop;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it is a GemComponentVisitor. */
static void note_cycle(void *data, GemNet *nets, uint32_t count, bool is_cycle)
{
    (void)nets;
    (void)count;
    *(bool *)data |= is_cycle;
}

bool gem_has_cycle_through_instance(const GemDesign *design, const GemModule *module)
{
    bool found = false;
    if (module->instances.count)
        gem_visit_components(&(GemGraph){design, module, true}, note_cycle, &found);
    return found;
}
