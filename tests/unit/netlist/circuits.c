/* A module grows a step at a time, and each step reads mostly what is recent. */
#include "tests/unit/netlist/circuits.h"

#include "ir/build/extract.h"
#include "ir/build/owned.h"
#include "tests/unit/netlist/maker.h"

GemLayoutId layout_of_width(GemDesign *design, uint32_t width)
{
    if (width == 1)
        return 0;
    GEM_PUSH(design->context, design->layouts, (GemLayout){GEM_LAYOUT_ARRAY, width, 0, width, 0});
    return design->layouts.count - 1;
}

/* Often it or an operand of it, which is where identities arise. */
static GemNet related_net(Maker *maker, GemNet net)
{
    GemNode node = maker->module->nodes.items[net];
    if (node.op >= GEM_NOT && node.op <= GEM_MUL && below(maker, 2))
        return node.op > GEM_NEG && below(maker, 2) ? node.b : node.a;
    return below(maker, 8) ? some_net(maker, node.width) : net;
}

static GemNet make_operation(Maker *maker)
{
    unsigned op = GEM_NOT + below(maker, (below(maker, 2) ? GEM_PARITY : GEM_SUB) - GEM_NOT + 1);
    uint32_t width = some_width(maker);
    GemNet a = some_net(maker, op == GEM_MUL && width > 8 && below(maker, 8) ? 5 : width);
    width = width_of(maker, a);
    if (op <= GEM_NEG || op >= GEM_ALL)
        return add(maker, op, op >= GEM_ALL ? 1 : width, a, 0, 0);
    if (op >= GEM_SHL)
        return add(maker, op, width, a, some_net(maker, some_width(maker)), 0);
    GemNet b = related_net(maker, a);
    bool swaps = below(maker, 2);
    return add(maker, op, op >= GEM_EQ ? 1 : width, swaps ? b : a, swaps ? a : b, 0);
}

static GemNet make_mux(Maker *maker, GemNet arm)
{
    GemNode inner = maker->module->nodes.items[arm];
    GemNet select = inner.op == GEM_MUX && !below(maker, 3) ? inner.a : some_net(maker, 1);
    if (!below(maker, 4))
        select = add(maker, GEM_NOT, 1, select, 0, 0);
    GemNet other = related_net(maker, arm);
    bool swaps = below(maker, 2);
    return add(maker, GEM_MUX, inner.width, select, swaps ? arm : other, swaps ? other : arm);
}

static GemNet make_select(Maker *maker)
{
    GemNet choices[MOST_PARTS];
    uint32_t count = 1 + below(maker, MOST_PARTS);
    uint32_t width = some_width(maker);
    for (uint32_t i = 0; i < count; i++)
        choices[i] = i && below(maker, 2) ? choices[0] : some_net(maker, width);
    uint32_t list = add_list(maker, choices, count);
    for (;;) {
        GemNet select =
            add(maker, GEM_SELECT, width, list, count, some_net(maker, some_width(maker)));
        if (below(maker, 2))
            return select;
        GEM_PUSH(maker->context, maker->pool, select);
    }
}

static GemNet add_register(Maker *maker, GemRegister reg, uint32_t varies)
{
    uint32_t width = width_of(maker, reg.initial);
    reg.output = add(maker, GEM_REGISTER, width, maker->module->registers.count, 0, 0);
    GEM_PUSH(maker->context, maker->module->registers, reg);
    if (goes_beyond(maker, varies))
        vary_register(maker, reg.output);
    return reg.output;
}

static GemNet make_register(Maker *maker)
{
    GemModule *module = maker->module;
    if (module->registers.count && !below(maker, 4))
        return add_register(maker, module->registers.items[below(maker, module->registers.count)],
                            2);
    uint32_t width = some_width(maker);
    GemRegister reg = {.initial = some_constant(maker, width), .clock = CLOCK};
    reg.reset = below(maker, 2) ? GEM_NONE : below(maker, 4) ? RESET : some_net(maker, 1);
    reg.enable = below(maker, 4) ? GEM_NONE : some_net(maker, 1);
    reg.next = below(maker, 6) ? some_net(maker, width) : reg.initial;
    GemNet output = add_register(maker, reg, 2);
    GEM_PUSH(maker->context, maker->pool, output);
    if (below(maker, 2)) {
        GemNet next = output;
        if (!below(maker, 3))
            next = add(maker, GEM_AND + below(maker, 6), width, output, reg.next, 0);
        for (uint32_t muxes = below(maker, 4); muxes--;)
            next = make_mux(maker, next);
        GEM_LAST(module->registers).next = next;
    }
    return output;
}

static GemNet make_instance(Maker *maker)
{
    GemInstance instance = {.module = below(maker, maker->design->modules.count)};
    GemModule *const *modules = maker->design->modules.items;
    if (instance.module + 1 < maker->design->modules.count &&
        modules[instance.module + 1]->has_model)
        instance.module++;
    const GemModule *child = modules[instance.module];
    GemNet inputs[INPUT_COUNT] = {CLOCK, RESET, [OTHER_CLOCK] = OTHER_CLOCK, PINS};
    if (!child->is_black_box && !below(maker, 4))
        inputs[OTHER_CLOCK] = CLOCK;
    for (uint32_t i = FIRST_DATA; i < OTHER_CLOCK; i++)
        inputs[i] = some_net(maker, child->inputs.items[i].width);
    instance.inputs = add_list(maker, inputs, child->inputs.count);
    uint32_t index = maker->module->instances.count;
    GEM_PUSH(maker->context, maker->module->instances, instance);
    uint32_t data_count = child->outputs.count - child->is_black_box;
    if (child->is_black_box)
        GEM_PUSH(maker->context, maker->clocks, add(maker, GEM_RESULT, 1, index, data_count, 0));
    uint32_t output = below(maker, data_count);
    return add(maker, GEM_RESULT, child->outputs.items[output].width, index, output, 0);
}

/* A node of an expression that is the same in each lane. Its operands are at 2i + 1 and 2i + 2. */
typedef struct Recipe {
    unsigned op; /* or GEM_SLICE for a word's own bit, or GEM_INPUT for one bit in every lane */
    GemNet net;
    uint32_t rotation;
} Recipe;

static void write_recipe(Maker *maker, Recipe *recipe, uint32_t at, uint32_t width)
{
    static const unsigned ops[] = {GEM_SLICE, GEM_SLICE, GEM_SLICE, GEM_CONST, GEM_INPUT,   GEM_AND,
                                   GEM_OR,    GEM_XOR,   GEM_NOT,   GEM_MUX,   GEM_REGISTER};
    uint32_t kind = !at ? 5 + below(maker, 6) : below(maker, 2 * at + 2 < RECIPE_SIZE ? 11 : 5);
    recipe[at] = (Recipe){ops[kind], .rotation = below(maker, 6) ? 0 : below(maker, width)};
    recipe[at].net = some_net(maker, ops[kind] == GEM_SLICE ? width : 1);
    for (uint32_t side = 1; kind >= 5 && side <= 2; side++)
        write_recipe(maker, recipe, 2 * at + side, width);
}

static GemNet make_lane(Maker *maker, const Recipe *recipe, uint32_t at, uint32_t lane)
{
    Recipe step = recipe[at];
    if (step.op == GEM_SLICE)
        return add(maker, GEM_SLICE, 1, step.net,
                   (lane + step.rotation) % width_of(maker, step.net), 0);
    if (step.op == GEM_CONST || step.op == GEM_INPUT)
        return step.op == GEM_CONST ? some_constant(maker, 1) : step.net;
    GemNet a = make_lane(maker, recipe, 2 * at + 1, lane);
    if (!below(maker, 30))
        GEM_PUSH(maker->context, maker->pool, a);
    if (step.op == GEM_NOT)
        return add(maker, GEM_NOT, 1, a, 0, 0);
    if (step.op == GEM_REGISTER)
        return add_register(
            maker, (GemRegister){0, a, some_constant(maker, 1), CLOCK, RESET, GEM_NONE}, 12);
    GemNet b = below(maker, 40) ? make_lane(maker, recipe, 2 * at + 2, lane) : some_net(maker, 1);
    return step.op == GEM_MUX ? add(maker, GEM_MUX, 1, step.net, a, b)
                              : add(maker, step.op, 1, a, b, 0);
}

/* A word, or a reduction, written bit by bit. */
static GemNet make_lanes(Maker *maker)
{
    Recipe recipe[RECIPE_SIZE];
    GemNet lanes[MOST_PARTS] = {0};
    uint32_t count = below(maker, 2) ? 8 : 2 + below(maker, MOST_PARTS - 1);
    write_recipe(maker, recipe, 0, count);
    uint32_t root = !below(maker, 4);
    for (uint32_t i = 0; i < count; i++)
        lanes[i] = make_lane(maker, recipe, root, i);
    if (below(maker, 4))
        return concatenate(maker, lanes, count);
    unsigned op = GEM_AND + below(maker, 3);
    if (!below(maker, 3))
        lanes[count - 1] = some_net(maker, 1);
    for (uint32_t i = 1; i < count; i++)
        lanes[i] = add(maker, op, 1, lanes[i - 1], lanes[i], 0);
    return lanes[count - 1];
}

/* A sum or a product of words that are extended with zeros or with their signs. */
static GemNet make_extension(Maker *maker)
{
    GemNet operands[2];
    for (uint32_t i = 0; i < 2; i++) {
        GemNet parts[MOST_PARTS] = {some_net(maker, 3 + i)};
        GemNet filler = below(maker, 2) ? add(maker, GEM_SLICE, 1, parts[0], 2 + i, 0)
                                        : some_constant(maker, 1);
        for (uint32_t j = 1; j < 6 - i; j++)
            parts[j] = filler;
        operands[i] = concatenate(maker, parts, 6 - i);
    }
    return add(maker, GEM_AND + below(maker, 6), 8, operands[0], operands[1], 0);
}

static GemNet make_logic(Maker *maker)
{
    switch (below(maker, 12)) {
    case 0: return make_mux(maker, some_net(maker, some_width(maker)));
    case 1: return make_select(maker);
    case 2: return make_division(maker);
    case 3: return make_extension(maker);
    default: return make_operation(maker);
    }
}

static GemNet make_step(Maker *maker)
{
    if (maker->is_logic)
        return make_logic(maker);
    if (goes_beyond(maker, 5))
        return below(maker, 4) ? make_addition(maker) : make_read(maker);
    switch (below(maker, 16)) {
    case 0:
    case 1: return make_mux(maker, some_net(maker, some_width(maker)));
    case 2: return make_select(maker);
    case 3:
    case 4: return make_register(maker);
    case 5: return below(maker, 2) ? make_read(maker) : make_operation(maker);
    case 6: return maker->design->modules.count ? make_instance(maker) : make_lanes(maker);
    case 7:
    case 8: return make_lanes(maker);
    default: return make_operation(maker);
    }
}

static GemPort port_of(Maker *maker, GemNet net, GemPortRole role)
{
    uint32_t width = width_of(maker, net);
    return (GemPort){gem_intern(maker->design, &"abcdefghi"[net % INPUT_COUNT], 1),
                     0,
                     layout_of_width(maker->design, width),
                     role,
                     width,
                     net};
}

static void add_input(Maker *maker, uint32_t width, GemPortRole role)
{
    GemNet net = add(maker, GEM_INPUT, width, maker->module->inputs.count, 0, 0);
    GEM_PUSH(maker->context, maker->module->inputs, port_of(maker, net, role));
    if (role == GEM_PORT_DATA)
        GEM_PUSH(maker->context, maker->pool, net);
    if (role == GEM_PORT_CLOCK)
        GEM_PUSH(maker->context, maker->clocks, net);
}

static void add_output(Maker *maker, GemNet net)
{
    GEM_PUSH(maker->context, maker->module->outputs, port_of(maker, net, GEM_PORT_DATA));
}

/* Mostly with a shifted word, so that many loops are only between words. */
static void drive_wire(Maker *maker, GemNet wire)
{
    uint32_t width = width_of(maker, wire);
    uint32_t shift = 1 + below(maker, width - 1);
    GemNet word = below(maker, 2) ? some_net(maker, width) : wire;
    for (uint32_t steps = below(maker, 3); steps--;) {
        GemNet other = some_net(maker, width);
        unsigned op = below(maker, 6) ? GEM_AND + below(maker, 6) : GEM_SHL;
        word = below(maker, 4) ? add(maker, op, width, word, other, 0) : make_mux(maker, word);
        if (goes_beyond(maker, 4)) {
            word = add(maker, GEM_BUFFER, width, word, 0, 0);
            GEM_PUSH(maker->context, maker->module->kept, word);
        }
    }
    GemNet parts[2] = {some_net(maker, shift)};
    parts[1] = add(maker, GEM_SLICE, width - shift, word, 0, 0);
    GemNet driver = below(maker, 6) ? concatenate(maker, parts, 2) : word;
    maker->module->nodes.items[wire].a = driver;
    add_output(maker, wire);
}

static void label_nodes(Maker *maker)
{
    GemModule *module = maker->module;
    module->names = gem_alloc(maker->context, module->nodes.count, sizeof *module->names);
    module->positions = gem_alloc(maker->context, module->nodes.count, sizeof *module->positions);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (!below(maker, 24))
            module->names[net] = gem_intern(maker->design, &"xyz"[below(maker, 3)], 1);
}

static void make_module(Maker *maker, uint32_t steps, uint32_t wire_count)
{
    maker->module = gem_module_new(maker->context);
    maker->pool.count = maker->clocks.count = 0;
    add_input(maker, 1, GEM_PORT_CLOCK);
    add_input(maker, 1, GEM_PORT_RESET);
    for (uint32_t i = 0; i < 5; i++)
        add_input(maker, i < 2 ? 8 : some_width(maker), GEM_PORT_DATA);
    if (!maker->is_plain) {
        add_input(maker, 1, GEM_PORT_CLOCK);
        add_input(maker, PIN_COUNT, GEM_PORT_PIN);
    }
    GemNet first_wire = maker->module->nodes.count;
    for (uint32_t i = 0; i < wire_count; i++) {
        GemNet wire = add(maker, GEM_WIRE, 2 + below(maker, 7), 0, 0, 0);
        GEM_PUSH(maker->context, maker->pool, wire);
    }
    for (uint32_t i = 0; i < steps; i++) {
        GemNet net = make_step(maker);
        GEM_PUSH(maker->context, maker->pool, net);
        if (i + 1 == steps || !below(maker, 3))
            add_output(maker, below(maker, 4) ? net : some_net(maker, some_width(maker)));
    }
    for (uint32_t i = 0; i < wire_count; i++)
        drive_wire(maker, first_wire + i);
    label_nodes(maker);
    gem_order_annotations(maker->context, maker->module);
    GEM_PUSH(maker->context, maker->design->modules, maker->module);
}

static GemDesign *make_design(GemContext *context, uint64_t seed, bool has_wires)
{
    static const uint32_t odd_widths[] = {2, 3, 4, 5, 2, 3, 4, 5, 32, 63, 64, 65, 130};
    Maker maker = {
        gem_design_new(context), context, {seed}, .widths = {1, 8, 3}, .is_plain = seed % 3 == 0};
    maker.widths[3] = odd_widths[below(&maker, GEM_COUNT_OF(odd_widths))];
    for (uint32_t children = below(&maker, 3); children--;) {
        make_module(&maker, 1 + below(&maker, 4), 0);
        if (!has_wires && goes_beyond(&maker, 3))
            add_black_box(&maker);
    }
    uint32_t steps = 1 + below(&maker, has_wires ? 8 : 24);
    make_module(&maker, steps, has_wires ? 1 + below(&maker, 2) : 0);
    maker.design->top = maker.design->modules.count - 1;
    gem_order_modules(maker.design);
    return maker.design;
}

GemDesign *random_design(GemContext *context, uint64_t seed)
{
    return make_design(context, seed, false);
}

GemDesign *random_tangle(GemContext *context, uint64_t seed)
{
    return make_design(context, seed, true);
}

GemDesign *random_logic(GemContext *context, uint64_t seed)
{
    Maker maker = {
        gem_design_new(context), context,         {seed}, .widths = {1, 8, 13, seed % 8 ? 5 : 70},
        .is_logic = true,        .is_plain = true};
    make_module(&maker, 1 + below(&maker, 30), 0);
    return maker.design;
}
