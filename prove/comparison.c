#include "prove/comparison.h"

#include "ir/build/extract.h"
#include "ir/support/buffer.h"
#include "prove/import.h"
#include "prove/messages.h"
#include "prove/ports.h"

typedef GEM_VECTOR(GemPort) Ports;

typedef struct Comparison {
    GemDesign *design;
    GemContext *context;
    GemBuilder *builder;
    GemModule *top;
    const GateList *gates;
    const ListedPort **partners; /* of the top's inputs, and then of its outputs */
    Ports inputs, outputs;
    Import import;
} Comparison;

static GemString intern(const Comparison *comparison, const char *text)
{
    return gem_intern_string(comparison->design, text);
}

/* A print, since nothing listens to those, and the watches need not move. */
static void silence_checks(GemModule *top)
{
    for (uint32_t i = 0; i < top->checks.count; i++) {
        GemCheck *check = &top->checks.items[i];
        if (check->kind != GEM_CHECK_ASSUME) {
            check->kind = GEM_CHECK_PRINT;
            check->condition = GEM_NONE;
        }
    }
}

/* Returns the instance. A reset that only checks read would excuse the assumptions, so it is 0. */
static uint32_t build_top(Comparison *comparison)
{
    const GemModule *top = comparison->top;
    GemNet *drivers = gem_alloc(comparison->context, top->inputs.count, sizeof *drivers);
    for (uint32_t i = 0; i < top->inputs.count; i++) {
        GemPort port = top->inputs.items[i];
        port.net = gem_build_input(comparison->builder, port.width);
        comparison->builder->module.names[port.net] = port.name;
        drivers[i] = port.role == GEM_PORT_RESET && !comparison->partners[i] ? GEM_ZERO : port.net;
        GEM_PUSH(comparison->context, comparison->inputs, port);
    }
    return gem_build_instance(comparison->builder, comparison->design->top, top->name, drivers);
}

static void build_other(Comparison *comparison)
{
    const GateList *gates = comparison->gates;
    const GemPort **inputs = gem_alloc(comparison->context, gates->ports.count, sizeof(GemPort *));
    for (uint32_t i = 0; i < comparison->top->inputs.count; i++)
        if (comparison->partners[i])
            inputs[comparison->partners[i] - gates->ports.items] = &comparison->inputs.items[i];
    comparison->import = (Import){comparison->builder, gates, .inputs = inputs};
    import_gates(&comparison->import);
}

/* The first reset */

/* Marks in `levels` each one-bit input that resets a register: 1 if it does so when low, 2 if high.
 */
static void find_resets(const Comparison *comparison, uint8_t *levels)
{
    const GemModule *top = comparison->top;
    for (uint32_t i = 0; i < top->registers.count; i++)
        if (top->registers.items[i].reset != GEM_NONE)
            levels[top->registers.items[i].reset] = 2;
    for (GemNet net = top->nodes.count; net--;) {
        const GemNode *node = &top->nodes.items[net];
        if (levels[net] && node->op == GEM_NOT)
            levels[node->a] = 3 - levels[net];
        else if (levels[net] && node->op == (levels[net] == 2 ? GEM_OR : GEM_AND))
            levels[node->a] = levels[node->b] = levels[net];
    }
}

/* Flip-flops with no first value could never agree at power-on, so the proof starts with a reset if
 * there is one. Returns when outputs are to be compared. */
static GemNet start_with_reset(Comparison *comparison)
{
    GemBuilder *builder = comparison->builder;
    uint32_t count = comparison->import.unset_count;
    if (!count)
        return GEM_NONE;
    GemDiagnostic *warning =
        gem_warning(comparison->context, GEM_NO_SPAN, MSG_AGAINST_FIRST_VALUES, count,
                    count == 1 ? "" : "s", comparison->gates->path, count == 1 ? "has" : "have");
    uint8_t *levels = gem_alloc(comparison->context, comparison->top->nodes.count, sizeof *levels);
    find_resets(comparison, levels);
    GemBuffer words = {.context = comparison->context};
    GemNet is_reset = GEM_ONE, has_started = comparison->import.all_ticked;
    for (uint32_t i = 0; i < comparison->top->inputs.count; i++) {
        const GemPort *port = &comparison->inputs.items[i];
        if (!levels[i])
            continue;
        is_reset = gem_build_gate(builder, GEM_AND, is_reset,
                                  levels[i] == 2 ? port->net
                                                 : gem_build_unary(builder, GEM_NOT, port->net));
        gem_put_format(&words, "%s`%s` at %d", words.start ? " and " : "",
                       gem_string(comparison->design, port->name), levels[i] - 1);
    }
    if (!words.start)
        return GEM_NONE;
    gem_note(warning, GEM_NO_SPAN,
             "so the outputs are compared only after a first clock edge with %s",
             gem_buffer_text(&words).bytes);
    GemCheck assumption = {GEM_CHECK_ASSUME, intern(comparison, "it starts in reset"),
                           .clock = GEM_NONE, .enable = GEM_NONE,
                           .condition = gem_build_gate(builder, GEM_OR, has_started, is_reset)};
    gem_build_check(builder, assumption, NULL);
    return has_started;
}

/* Outputs */

static bool has_falling_edges(const Comparison *comparison)
{
    const GemModule *top = comparison->top;
    uint32_t flags = comparison->import.has_falling_edges ? GEM_FALLING_EDGE : 0;
    for (uint32_t i = 0; i < top->registers.count; i++)
        flags |= gem_register_flags(top, &top->registers.items[i]);
    for (uint32_t i = 0; i < top->writes.count; i++)
        flags |= top->writes.items[i].flags;
    return flags & GEM_FALLING_EDGE;
}

/* Takes a check with no text or condition. */
static void compare_outputs(const Comparison *comparison, GemCheck check)
{
    for (uint32_t i = 0; i < comparison->outputs.count; i += 2) {
        const GemPort *ours = &comparison->outputs.items[i], *theirs = ours + 1;
        const char *name = gem_string(comparison->design, ours->name);
        const GemWatch watches[] = {{ours->name, ours->layout, ours->net},
                                    {intern(comparison, gem_format(comparison->context, "%s in %s",
                                                                   name, comparison->gates->path)),
                                     ours->layout, theirs->net}};
        check.text = intern(comparison, gem_format(comparison->context, "%s agrees%s", name,
                                                   check.flags ? " while the clock is high" : ""));
        check.position = ours->position ? ours->position : comparison->top->position;
        check.condition = gem_build_binary(comparison->builder, GEM_EQ, ours->net, theirs->net);
        check.watch_count = GEM_COUNT_OF(watches);
        gem_build_check(comparison->builder, check, watches);
    }
}

/* At the start of a cycle, a register on the wrong edge can look right. */
static void add_assertions(Comparison *comparison)
{
    GemCheck check = {GEM_CHECK_ASSERT, .clock = GEM_NONE, .enable = start_with_reset(comparison)};
    compare_outputs(comparison, check);
    check.flags = has_falling_edges(comparison) ? GEM_FALLING_EDGE : 0;
    for (uint32_t i = 0; check.flags && i < comparison->inputs.count; i++)
        if (comparison->inputs.items[i].role == GEM_PORT_CLOCK) {
            check.clock = comparison->inputs.items[i].net;
            compare_outputs(comparison, check);
        }
}

/* Each of ours, and then its partner, so that waves show them together. */
static void add_outputs(Comparison *comparison, uint32_t instance)
{
    const GemModule *top = comparison->top;
    for (uint32_t i = 0; i < top->outputs.count; i++) {
        GemPort port = top->outputs.items[i];
        port.net = gem_build_result(comparison->builder, instance, i);
        GEM_PUSH(comparison->context, comparison->outputs, port);
        port.name = intern(comparison, gem_format(comparison->context, "%s_against",
                                                  gem_string(comparison->design, port.name)));
        port.net =
            imported_output(&comparison->import, comparison->partners[top->inputs.count + i]);
        GEM_PUSH(comparison->context, comparison->outputs, port);
    }
}

static void add_free_input(Comparison *comparison)
{
    GemDesign *design = comparison->design;
    GemNets bits = comparison->import.free_bits;
    if (!bits.count)
        return;
    if (bits.count > GEM_MAX_WIDTH)
        refuse_file(comparison->gates, "too many of its bits are undefined");
    GEM_PUSH(design->context, design->layouts,
             (GemLayout){GEM_LAYOUT_ARRAY, bits.count, .count = bits.count});
    GemPort port = {intern(comparison, "undefined"), .layout = design->layouts.count - 1,
                    .width = bits.count, .net = gem_build_input(comparison->builder, bits.count)};
    for (uint32_t i = 0; i < bits.count; i++)
        gem_drive_wire(comparison->builder, bits.items[i],
                       gem_build_slice(comparison->builder, port.net, i, 1));
    GEM_PUSH(design->context, comparison->inputs, port);
}

static void replace_top(const Comparison *comparison, uint32_t instance)
{
    GemDesign *design = comparison->design;
    GemOutline outline = {comparison->top->name,
                          comparison->top->position,
                          .inputs = comparison->inputs.items,
                          .outputs = comparison->outputs.items,
                          .input_count = comparison->inputs.count,
                          .output_count = comparison->outputs.count,
                          .kept_instances = &instance,
                          .kept_instance_count = 1};
    GemModule *both = gem_extract(comparison->builder, &outline, &(GemFault){0});
    if (!both)
        refuse_file(comparison->gates, "it has a loop that passes through no register");
    GEM_PUSH(design->context, design->modules, both);
    design->top = design->modules.count - 1;
    design->testcases.count = design->test_details.count = 0;
    gem_order_modules(design);
}

void make_comparison(GemDesign *design, const GateList *gates)
{
    Comparison comparison = {design, design->context, gem_builder_new(design),
                             design->modules.items[design->top], .gates = gates};
    if (!comparison.top->outputs.count)
        refuse_file(gates, "the top has no outputs");
    comparison.partners = match_ports(design, gates);
    silence_checks(comparison.top);
    uint32_t instance = build_top(&comparison);
    build_other(&comparison);
    add_outputs(&comparison, instance);
    add_assertions(&comparison);
    add_free_input(&comparison);
    replace_top(&comparison, instance);
    gem_builder_free(comparison.builder);
}
