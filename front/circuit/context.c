#include "front/circuit/context.h"

#include "front/circuit/branches.h"
#include "front/circuit/controls.h"
#include "front/hardware/names.h"

static const char *const port_names[CONTEXT_SIGNAL_COUNT] = {"clk",    "rst", "rst_n",  "arst",
                                                             "arst_n", "en",  "active", "guard"};

static ContextSignals only(ContextSignal signal)
{
    return 1u << signal;
}

/* An active-low reset is handed down as it is, so that the module says `negedge`. */
static ContextSignals reset_offer(const Machine *machine, GemNet reset, ContextSignal high)
{
    if (reset == GEM_ZERO)
        return 0;
    return only(gem_node(builder_of(machine), reset)->op == GEM_NOT ? high + 1 : high);
}

ContextSignals context_offer(const Machine *machine, bool with_enable)
{
    const Controls *controls = &machine->circuit->controls;
    ContextSignals offer = only(CONTEXT_ACTIVE) | only(CONTEXT_GUARD);
    offer |= only(controls->clock == GEM_CLOCK_NET ? CONTEXT_DEFAULT_CLOCK : CONTEXT_CLOCK);
    offer |= controls->reset == GEM_RESET_NET
                 ? only(CONTEXT_DEFAULT_RESET)
                 : reset_offer(machine, controls->reset, CONTEXT_RESET);
    offer |= reset_offer(machine, controls->async_reset, CONTEXT_ASYNC_RESET);
    return offer | (with_enable && controls->enable != GEM_ONE ? only(CONTEXT_ENABLE) : 0);
}

static GemNet port_or(const OpenContext *context, ContextSignal signal, GemNet otherwise)
{
    return context->ports[signal].width ? context->ports[signal].net : otherwise;
}

static GemNet inner_reset(Machine *machine, const OpenContext *context, ContextSignal high)
{
    GemNet low = port_or(context, high + 1, GEM_ONE);
    return port_or(context, high, gem_build_unary(builder_of(machine), GEM_NOT, low));
}

OpenContext open_context(Machine *machine, ContextSignals offer)
{
    Circuit *circuit = machine->circuit;
    GemBuilder *builder = builder_of(machine);
    OpenContext context = {.outer_controls = circuit->controls,
                           .outer_state_use = circuit->state_use,
                           .outer_guard = circuit->guard,
                           .outer_first_arm = circuit->first_arm,
                           .clocked_count = circuit->clocked_count};
    GemPositionId position = builder->position;
    builder->position = 0;
    for (ContextSignal signal = 0; signal < CONTEXT_SIGNAL_COUNT; signal++)
        if (offer & only(signal))
            context.ports[signal] =
                (GemPort){.role = signal == CONTEXT_CLOCK ? GEM_PORT_CLOCK : GEM_PORT_RESET,
                          .name = intern_text(machine, port_names[signal]),
                          .width = 1,
                          .net = gem_build_input(builder, 1)};
    circuit->controls = (Controls){port_or(&context, CONTEXT_CLOCK, GEM_CLOCK_NET),
                                   offer & only(CONTEXT_DEFAULT_RESET)
                                       ? GEM_RESET_NET
                                       : inner_reset(machine, &context, CONTEXT_RESET),
                                   inner_reset(machine, &context, CONTEXT_ASYNC_RESET),
                                   port_or(&context, CONTEXT_ENABLE, GEM_ONE),
                                   port_or(&context, CONTEXT_ACTIVE, GEM_ONE),
                                   .inherits_clock = true,
                                   .inherits_reset = true};
    builder->position = position;
    circuit->state_use = (StateUse){0};
    circuit->guard = port_or(&context, CONTEXT_GUARD, GEM_ONE);
    circuit->first_arm = circuit->arms.count;
    return context;
}

ContextUse close_context(Machine *machine, const OpenContext *context, GemContextReads reads)
{
    Circuit *circuit = machine->circuit;
    ContextUse use = {reads.inputs, circuit->state_use,
                      circuit->clocked_count > context->clocked_count};
    use.ports |= reads.clock ? only(CONTEXT_DEFAULT_CLOCK) : 0;
    use.ports |= reads.reset ? only(CONTEXT_DEFAULT_RESET) : 0;
    circuit->controls = context->outer_controls;
    circuit->state_use = context->outer_state_use;
    circuit->guard = context->outer_guard;
    circuit->first_arm = context->outer_first_arm;
    return use;
}

const char *context_suffix(Machine *machine, ContextUse use)
{
    const char *suffix = "";
    for (ContextSignal signal = CONTEXT_LOW_RESET; signal <= CONTEXT_ENABLE; signal++)
        if (use.ports & only(signal))
            suffix = gem_format(machine->context, "%s_%s", suffix, port_names[signal]);
    return suffix;
}

static GemNet outer_net(Machine *machine, ContextSignal signal)
{
    const Controls *controls = &machine->circuit->controls;
    switch (signal) {
    case CONTEXT_CLOCK: return controls->clock;
    case CONTEXT_RESET: return controls->reset;
    case CONTEXT_LOW_RESET: return gem_node(builder_of(machine), controls->reset)->a;
    case CONTEXT_ASYNC_RESET: return controls->async_reset;
    case CONTEXT_LOW_ASYNC_RESET: return gem_node(builder_of(machine), controls->async_reset)->a;
    case CONTEXT_ENABLE: return controls->enable;
    case CONTEXT_ACTIVE: return active_net(machine);
    default: return guard_of_check(machine);
    }
}

uint32_t connect_context(Machine *machine, ContextUse use, GemNet *inputs)
{
    uint32_t count = 0;
    if (use.is_clocked)
        note_state_use(machine, use.state);
    if (use.ports & only(CONTEXT_DEFAULT_CLOCK))
        inputs[count++] = GEM_CLOCK_NET;
    if (use.ports & only(CONTEXT_DEFAULT_RESET))
        inputs[count++] = GEM_RESET_NET;
    for (ContextSignal signal = 0; signal < CONTEXT_SIGNAL_COUNT; signal++)
        if (use.ports & only(signal))
            inputs[count++] = outer_net(machine, signal);
    return count;
}

/* For each of a module's first inputs: 0 until an instance is seen, then the name of the port that
 * feeds it, or GEM_NONE if they do not agree on one. */
typedef struct Feeders {
    GemString names[CONTEXT_DEFAULT_RESET + 1];
} Feeders;

static uint32_t context_port_count(const GemModule *module)
{
    uint32_t count = 0;
    while (count < module->inputs.count && count <= CONTEXT_DEFAULT_RESET &&
           !module->inputs.items[count].position)
        count++;
    return count;
}

static bool has_port(const GemModule *module, GemString name)
{
    for (uint32_t i = 0; i < module->inputs.count; i++)
        if (module->inputs.items[i].name == name)
            return true;
    for (uint32_t i = 0; i < module->outputs.count; i++)
        if (module->outputs.items[i].name == name)
            return true;
    return false;
}

static void note_feeders(const GemDesign *design, const GemModule *parent, Feeders *feeders)
{
    for (uint32_t i = 0; i < parent->instances.count; i++) {
        const GemInstance *instance = &parent->instances.items[i];
        uint32_t count = context_port_count(design->modules.items[instance->module]);
        for (uint32_t j = 0; j < count; j++) {
            GemNet net = parent->lists.items[instance->inputs + j];
            GemString name = net < parent->inputs.count ? parent->inputs.items[net].name : GEM_NONE;
            GemString *known = &feeders[instance->module].names[j];
            *known = !*known || *known == name ? name : GEM_NONE;
        }
    }
}

void name_context_ports(GemDesign *design)
{
    Feeders *feeders = gem_alloc(design->context, design->modules.count, sizeof *feeders);
    for (uint32_t i = design->top + 1; i--;) {
        GemModule *module = design->modules.items[i];
        for (uint32_t j = 0; !module->is_black_box && j < context_port_count(module); j++) {
            GemString name = feeders[i].names[j];
            if (name && name != GEM_NONE && !has_port(module, name))
                module->inputs.items[j].name = name;
        }
        note_feeders(design, module, feeders);
    }
    gem_free(design->context, feeders);
}
