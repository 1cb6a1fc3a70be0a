/* Registers. In Yosys's cells, as in the IR, reset beats enable. */
#include "backends/cells/mapping.h"

typedef enum ResetKind { NO_RESET, ON_EDGE, AT_ONCE } ResetKind;

typedef struct ResetNames {
    GemText types[2]; /* without an enable, and with one */
    GemText pin, polarity, value;
} ResetNames;

static const ResetNames reset_names[] = {
    [NO_RESET] = {.types = {TEXT("$dff"), TEXT("$dffe")}},
    [ON_EDGE] = {{TEXT("$sdff"), TEXT("$sdffe")},
                 TEXT("SRST"),
                 TEXT("SRST_POLARITY"),
                 TEXT("SRST_VALUE")},
    [AT_ONCE] = {{TEXT("$adff"), TEXT("$adffe")},
                 TEXT("ARST"),
                 TEXT("ARST_POLARITY"),
                 TEXT("ARST_VALUE")},
};

static void map_flop_to_cell(Mapper *mapper, const Flop *flop, ResetKind kind)
{
    const ResetNames *names = &reset_names[kind];
    uint32_t width = flop->output.width, parameter_count = 2, pin_count = 2;
    Setting parameters[5] = {COUNT("WIDTH", width),
                             COUNT("CLK_POLARITY", !(flop->flags & GEM_FALLING_EDGE))};
    CellPin pins[5] = {INPUT("CLK", flop->clock), INPUT("D", flop->next)};
    char *digits = NULL;
    if (flop->enable.width) {
        parameters[parameter_count++] = (Setting)COUNT("EN_POLARITY", 1);
        pins[pin_count++] = (CellPin)INPUT("EN", flop->enable);
    }
    if (kind != NO_RESET) {
        digits = gem_alloc(mapper->job->context, (size_t)width + 1, 1);
        for (uint32_t i = 0; i < width; i++)
            digits[width - 1 - i] = (char)('0' + bit_number(mapper, flop->initial.bits + i));
        parameters[parameter_count++] =
            (Setting){names->polarity, VALUE_COUNT, .number = !flop->resets_when_low};
        parameters[parameter_count++] =
            (Setting){names->value, VALUE_DIGITS, .text = {digits, width}};
        pins[pin_count++] = (CellPin){names->pin, INWARD, flop->reset};
    }
    pins[pin_count++] = (CellPin)OUTPUT("Q", flop->output);
    mapper->write_cell(mapper, &(Cell){.type = names->types[flop->enable.width],
                                       .position = flop->position,
                                       .parameters = {parameters, parameter_count},
                                       .attributes = flop->attributes,
                                       .pins = pins,
                                       .pin_count = pin_count});
    gem_free(mapper->job->context, digits);
}

/* Synthesis finds the enable and the reset again in these multiplexers. */
static void map_flop_to_latches(Mapper *mapper, Flop flop)
{
    if (flop.enable.width) {
        Signal enabled = new_signal(mapper, flop.next.width);
        map_mux(mapper, flop.position, flop.enable, flop.next, flop.output, enabled);
        flop.next = enabled;
    }
    if (flop.reset.width) {
        Signal reset = new_signal(mapper, flop.next.width);
        map_mux(mapper, flop.position, flop.reset, flop.initial, flop.next, reset);
        flop.next = reset;
    }
    flop.enable = flop.reset = (Signal){0};
    mapper->write_latches(mapper, &flop);
}

void map_flop(Mapper *mapper, Flop flop)
{
    if (flop.flags & GEM_ASYNC_RESET)
        map_flop_to_cell(mapper, &flop, AT_ONCE);
    else if (mapper->write_latches)
        map_flop_to_latches(mapper, flop);
    else
        map_flop_to_cell(mapper, &flop, flop.reset.width ? ON_EDGE : NO_RESET);
}

Settings net_attributes(const Mapper *mapper, GemNet net)
{
    static const Setting synchroniser = {TEXT("ASYNC_REG"), VALUE_TEXT, 0, TEXT("TRUE")};
    const GemNode *node = &mapper->module->nodes.items[net];
    if (!may_have_attributes(node))
        return (Settings){0};
    return attributes_of(mapper->job, mapper->module, GEM_SUBJECT_NET, net,
                         is_synchroniser(node) ? &synchroniser : NULL);
}

static Signal signal_if_any(const Mapper *mapper, GemNet net)
{
    return net == GEM_NONE ? (Signal){0} : signal_of(mapper, net);
}

void map_register(Mapper *mapper, const GemRegister *reg)
{
    const GemModule *module = mapper->module;
    uint32_t flags = gem_register_flags(module, reg);
    bool is_low = (flags & GEM_ASYNC_RESET) && module->nodes.items[reg->reset].op == GEM_NOT;
    GemNet reset = is_low ? module->nodes.items[reg->reset].a : reg->reset;
    map_flop(mapper, (Flop){.position = module->positions[reg->output],
                            .flags = flags,
                            .clock = signal_of(mapper, reg->clock),
                            .reset = signal_if_any(mapper, reset),
                            .enable = signal_if_any(mapper, reg->enable),
                            .initial = signal_of(mapper, reg->initial),
                            .next = signal_of(mapper, reg->next),
                            .output = signal_of(mapper, reg->output),
                            .resets_when_low = is_low,
                            .attributes = net_attributes(mapper, reg->output)});
}
