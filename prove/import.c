#include "prove/import.h"

static GemNet new_free_bit(Import *import)
{
    GemNet wire = gem_build_wire(import->builder, 1);
    GEM_PUSH(import->builder->context, import->free_bits, wire);
    return wire;
}

/* A wire stands for a gate that is not yet built. */
static GemNet net_of(Import *import, uint32_t net)
{
    net = source_of(import->list, net, NULL);
    if (net < FIRST_NET)
        return net == NET_ZERO ? GEM_ZERO : net == NET_ONE ? GEM_ONE : new_free_bit(import);
    if (import->nets[net] == GEM_NONE)
        import->nets[net] = import->list->gates.items[net].kind == GATE_NONE
                                ? new_free_bit(import)
                                : gem_build_wire(import->builder, 1);
    return import->nets[net];
}

static uint32_t constant_on(const Import *import, const Gate *flop, uint32_t pin)
{
    return source_of(import->list, flop->pins[pin], NULL);
}

/* The list's port that clocks it. */
static uint32_t find_clock(const Import *import, const Gate *flop, bool *falls)
{
    const GateList *list = import->list;
    *falls = constant_on(import, flop, PIN_FALLS) == NET_ONE;
    const Gate *source = &list->gates.items[source_of(list, flop->pins[PIN_CLOCK], falls)];
    if (source->kind != GATE_INPUT)
        refuse_file(list, "it has a clock that is no port");
    if (import->inputs[source->pins[PIN_A]]->role != GEM_PORT_CLOCK)
        refuse_file(list, gem_format(list->context, "`%s` is a clock there, and not in the top",
                                     list->ports.items[source->pins[PIN_A]].name));
    return source->pins[PIN_A];
}

static GemNet build_register(const Import *import, GemRegister reg, uint32_t port, bool falls)
{
    reg.clock = import->inputs[port]->net;
    reg.enable = GEM_NONE;
    GemNet output = gem_build_register(import->builder, reg);
    gem_set_register_flags(&import->builder->module, output,
                           (falls ? GEM_FALLING_EDGE : 0) |
                               (reg.reset == GEM_NONE ? 0 : GEM_ASYNC_RESET));
    return output;
}

static GemNet has_ticked(Import *import, uint32_t port, bool falls)
{
    GemNet *flag = &import->has_ticked[2 * port + falls];
    if (!*flag) {
        GemRegister reg = {.next = GEM_ONE, .initial = GEM_ZERO, .reset = GEM_NONE};
        *flag = build_register(import, reg, port, falls);
        import->all_ticked = gem_build_gate(import->builder, GEM_AND, import->all_ticked, *flag);
    }
    return *flag;
}

static GemNet build_reset(Import *import, const Gate *flop)
{
    GemNet reset = net_of(import, flop->pins[PIN_RESET]);
    if (constant_on(import, flop, PIN_RESET_LOW) == NET_ONE)
        reset = gem_build_unary(import->builder, GEM_NOT, reset);
    return reset == GEM_ZERO ? GEM_NONE : reset;
}

/* One with no first value reads as anything until its first edge. */
static GemNet build_flop(Import *import, const Gate *flop)
{
    bool falls;
    uint32_t port = find_clock(import, flop, &falls), first = constant_on(import, flop, PIN_FIRST);
    GemRegister reg = {.next = net_of(import, flop->pins[PIN_NEXT])};
    reg.reset = build_reset(import, flop);
    uint32_t initial = reg.reset == GEM_NONE ? first : constant_on(import, flop, PIN_RESET_VALUE);
    reg.initial = initial == NET_ONE ? GEM_ONE : GEM_ZERO;
    import->has_falling_edges |= falls;
    GemNet output = build_register(import, reg, port, falls);
    if (first == NET_ZERO || first == NET_ONE) {
        if (first != initial)
            refuse_file(import->list,
                        "a flip-flop starts with one value and is reset at once to the other");
        return output;
    }
    import->unset_count++;
    GemNet is_known = has_ticked(import, port, falls);
    return gem_build_mux(import->builder, is_known, output, new_free_bit(import));
}

static GemNet build_gate(Import *import, const Gate *gate)
{
    GemBuilder *builder = import->builder;
    if (gate->kind == GATE_FLOP)
        return build_flop(import, gate);
    if (gate->kind == GATE_INPUT)
        return gem_build_slice(builder, import->inputs[gate->pins[PIN_A]]->net, gate->pins[PIN_B],
                               1);
    GemNet a = net_of(import, gate->pins[PIN_A]);
    if (gate->kind == GATE_NOT)
        return gem_build_unary(builder, GEM_NOT, a);
    GemNet b = net_of(import, gate->pins[PIN_B]);
    if (gate->kind == GATE_MUX)
        return gem_build_mux(builder, net_of(import, gate->pins[PIN_SELECT]), b, a);
    return gem_build_gate(builder,
                          gate->kind == GATE_AND  ? GEM_AND
                          : gate->kind == GATE_OR ? GEM_OR
                                                  : GEM_XOR,
                          a, b);
}

void import_gates(Import *import)
{
    const GateList *list = import->list;
    import->nets = gem_resize(list->context, NULL, list->gates.count, sizeof(GemNet));
    memset(import->nets, 0xff, list->gates.count * sizeof(GemNet));
    import->has_ticked = gem_alloc(list->context, list->ports.count, 2 * sizeof(GemNet));
    import->all_ticked = GEM_ONE;
    for (uint32_t net = FIRST_NET; net < list->gates.count; net++) {
        const Gate *gate = &list->gates.items[net];
        if (gate->kind == GATE_NONE || gate->kind == GATE_SAME)
            continue;
        GemNet built = build_gate(import, gate);
        if (import->nets[net] != GEM_NONE)
            gem_drive_wire(import->builder, import->nets[net], built);
        import->nets[net] = built;
    }
}

GemNet imported_output(Import *import, const ListedPort *port)
{
    GemNet *bits = gem_alloc(import->list->context, port->nets.count, sizeof *bits);
    for (uint32_t i = 0; i < port->nets.count; i++)
        bits[i] = net_of(import, port->nets.items[i]);
    GemNet word = gem_build_concat(import->builder, bits, port->nets.count);
    gem_free(import->list->context, bits);
    return word;
}
