#include "prove/ports.h"

#include "ir/build/live.h"
#include "ir/lookup.h"
#include "prove/foreign.h"
#include "prove/messages.h"

#include <strings.h>

typedef struct Matching {
    GemDesign *design;
    GemModule *top;
    const GateList *gates;
    const ListedPort **partners;
    bool *is_taken; /* for each of the gates' ports */
} Matching;

typedef bool Likeness(const char *given, const char *wanted);

static bool is_same(const char *given, const char *wanted)
{
    return !strcmp(given, wanted);
}

static bool is_same_but_for_case(const char *given, const char *wanted)
{
    return !strcasecmp(given, wanted);
}

static void pair_ports(const Matching *matching, Likeness *is_like)
{
    const GemModule *top = matching->top;
    for (uint32_t i = 0; i < top->inputs.count + top->outputs.count; i++) {
        const char *name = gem_string(matching->design, gem_port_at(top, i)->name);
        for (uint32_t j = 0; !matching->partners[i] && j < matching->gates->ports.count; j++) {
            const ListedPort *other = &matching->gates->ports.items[j];
            if (matching->is_taken[j] || other->is_input != (i < top->inputs.count) ||
                !is_like(other->name, name))
                continue;
            matching->partners[i] = other;
            matching->is_taken[j] = true;
        }
    }
}

/* Whether any output depends on the input. */
static bool is_in_hardware(const Matching *matching, GemNet input)
{
    GemModule *top = matching->top;
    GemLive live = gem_live_begin(matching->design, top, 0, NULL, 0);
    for (uint32_t i = 0; i < top->outputs.count; i++)
        gem_mark_net(&live, top->outputs.items[i].net);
    gem_spread_marks(&live);
    bool is_read = gem_is_marked(&live, input);
    gem_live_release(&live);
    return is_read;
}

/* Null if there is none. */
static const char *fault_of(const Matching *matching, uint32_t index)
{
    GemContext *context = matching->design->context;
    const GemPort *port = gem_port_at(matching->top, index);
    const ListedPort *partner = matching->partners[index];
    const char *name = gem_string(matching->design, port->name);
    if (port->role == GEM_PORT_PIN)
        refuse_file(matching->gates, gem_format(context, "`%s` is a two-way pin", name));
    if (!partner && (port->role == GEM_PORT_DATA || is_in_hardware(matching, port->net)))
        return gem_format(context, "it has no %s `%s`",
                          index < matching->top->inputs.count ? "input" : "output", name);
    if (partner && partner->nets.count != port->width)
        return gem_format(context, "the size of `%s` is %u there, and %u here", name,
                          partner->nets.count, port->width);
    return NULL;
}

const ListedPort **match_ports(GemDesign *design, const GateList *gates)
{
    GemContext *context = design->context;
    GemModule *top = design->modules.items[design->top];
    uint32_t count = top->inputs.count + top->outputs.count, errors = gem_error_count(context);
    Matching matching = {design, top, gates, gem_alloc(context, count, sizeof(ListedPort *)),
                         gem_alloc(context, gates->ports.count, sizeof(bool))};
    pair_ports(&matching, is_same);
    pair_ports(&matching, is_same_but_for_case);
    pair_ports(&matching, is_repair_of);
    for (uint32_t i = 0; i < count; i++) {
        const char *fault = fault_of(&matching, i);
        GemPositionId position = gem_port_at(top, i)->position;
        if (fault)
            gem_error_in(context, gem_position_place(design, position ? position : top->position),
                         MSG_AGAINST_PORT, gates->path, fault);
    }
    for (uint32_t i = 0; i < gates->ports.count; i++)
        if (!matching.is_taken[i])
            gem_error_in(context, gem_position_place(design, top->position), MSG_AGAINST_PORT,
                         gates->path,
                         gem_format(context, "the top has no %s `%s`",
                                    gates->ports.items[i].is_input ? "input" : "output",
                                    gates->ports.items[i].name));
    if (gem_error_count(context) != errors)
        gem_give_up(context);
    return matching.partners;
}
