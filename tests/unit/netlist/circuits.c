/* A module grows a step at a time, and each step reads mostly what is recent. Random choices are
 * made in separate statements, so that a seed gives one circuit whatever the compiler. */
#include "tests/unit/netlist/circuits.h"

#include "ir/build/extract.h"
#include "ir/build/modules.h"

enum { CLOCK, RESET, MOST_PARTS = 10, RECIPE_SIZE = 15 };

typedef struct Maker {
    GemDesign *design;
    GemContext *context;
    Random random;
    GemModule *module;
    GemNets pool; /* what later steps may read */
    uint32_t widths[4];
} Maker;

GemLayoutId layout_of_width(GemDesign *design, uint32_t width)
{
    if (width == 1)
        return 0;
    GEM_PUSH(design->context, design->layouts, (GemLayout){GEM_LAYOUT_ARRAY, width, 0, width, 0});
    return design->layouts.count - 1;
}

static uint32_t below(Maker *maker, uint32_t limit)
{
    return random_below(&maker->random, limit);
}

static uint32_t some_width(Maker *maker)
{
    return maker->widths[below(maker, GEM_COUNT_OF(maker->widths))];
}

static uint32_t width_of(const Maker *maker, GemNet net)
{
    return maker->module->nodes.items[net].width;
}

static GemNet add(Maker *maker, unsigned op, uint32_t width, uint32_t a, uint32_t b, uint32_t c)
{
    GEM_PUSH(maker->context, maker->module->nodes, (GemNode){op, width, a, b, c});
    return maker->module->nodes.count - 1;
}

static uint32_t add_words(Maker *maker, Value value)
{
    GemModule *module = maker->module;
    GEM_RESERVE(maker->context, module->words, gem_word_count(value.width));
    value_to_words(&value, module->words.items + module->words.count);
    module->words.count += gem_word_count(value.width);
    return module->words.count - gem_word_count(value.width);
}

static GemNet some_constant(Maker *maker, uint32_t width)
{
    return add(maker, GEM_CONST, width, add_words(maker, random_value(&maker->random, width)), 0,
               0);
}

static uint32_t add_list(Maker *maker, const GemNet *nets, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(maker->context, maker->module->lists, nets[i]);
    return maker->module->lists.count - count;
}

static GemNet concatenate(Maker *maker, const GemNet *parts, uint32_t count)
{
    uint32_t width = 0;
    for (uint32_t i = 0; i < count; i++)
        width += width_of(maker, parts[i]);
    return add(maker, GEM_CONCAT, width, add_list(maker, parts, count), count, 0);
}

static GemNet some_net(Maker *maker, uint32_t width)
{
    if (!below(maker, 8))
        return some_constant(maker, width);
    GemNet net = 0;
    for (uint32_t tries = 1 + below(maker, 5); tries--;) {
        uint32_t reach = below(maker, 2) ? maker->pool.count : gem_lesser(maker->pool.count, 3);
        net = maker->pool.items[maker->pool.count - 1 - below(maker, reach)];
        if (width_of(maker, net) == width)
            return net;
    }
    uint32_t own = width_of(maker, net);
    if (own > width)
        return add(maker, GEM_SLICE, width, net, below(maker, own - width + 1), 0);
    return concatenate(maker, (GemNet[]){net, some_net(maker, width - own)}, 2);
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
    GemNet index = some_net(maker, some_width(maker));
    return add(maker, GEM_SELECT, width, add_list(maker, choices, count), count, index);
}

static GemNet add_register(Maker *maker, GemRegister reg)
{
    uint32_t width = width_of(maker, reg.initial);
    reg.output = add(maker, GEM_REGISTER, width, maker->module->registers.count, 0, 0);
    GEM_PUSH(maker->context, maker->module->registers, reg);
    return reg.output;
}

static GemNet make_register(Maker *maker)
{
    GemModule *module = maker->module;
    if (module->registers.count && !below(maker, 4))
        return add_register(maker, module->registers.items[below(maker, module->registers.count)]);
    uint32_t width = some_width(maker);
    GemRegister reg = {.initial = some_constant(maker, width), .clock = CLOCK};
    reg.reset = below(maker, 2) ? GEM_NONE : below(maker, 4) ? RESET : some_net(maker, 1);
    reg.enable = below(maker, 4) ? GEM_NONE : some_net(maker, 1);
    reg.next = below(maker, 6) ? some_net(maker, width) : reg.initial;
    GemNet output = add_register(maker, reg);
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

static GemNet make_read(Maker *maker)
{
    GemMemory memory = {.initial = GEM_NONE};
    memory.width = some_width(maker);
    memory.depth = 1 + below(maker, 9);
    if (below(maker, 4))
        memory.initial = maker->module->words.count;
    for (uint32_t i = 0; i < memory.depth; i++)
        add_words(maker, random_value(&maker->random, memory.width));
    if (below(maker, 3)) {
        GemWrite write = {maker->module->memories.count, .clock = CLOCK};
        write.enable = some_net(maker, 1);
        write.address = some_net(maker, some_width(maker));
        write.data = some_net(maker, memory.width);
        GEM_PUSH(maker->context, maker->module->writes, write);
    }
    GEM_PUSH(maker->context, maker->module->memories, memory);
    GemNet address = some_net(maker, some_width(maker));
    return add(maker, GEM_READ, memory.width, address, maker->module->memories.count - 1, 0);
}

static GemNet make_instance(Maker *maker)
{
    GemInstance instance = {.module = below(maker, maker->design->modules.count)};
    const GemModule *child = maker->design->modules.items[instance.module];
    GemNet inputs[MOST_PARTS] = {CLOCK, RESET};
    for (uint32_t i = RESET + 1; i < child->inputs.count; i++)
        inputs[i] = some_net(maker, child->inputs.items[i].width);
    instance.inputs = add_list(maker, inputs, child->inputs.count);
    GEM_PUSH(maker->context, maker->module->instances, instance);
    uint32_t output = below(maker, child->outputs.count);
    return add(maker, GEM_RESULT, child->outputs.items[output].width,
               maker->module->instances.count - 1, output, 0);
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
        return add_register(maker,
                            (GemRegister){0, a, some_constant(maker, 1), CLOCK, RESET, GEM_NONE});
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

static GemNet make_step(Maker *maker)
{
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
    return (GemPort){gem_intern(maker->design, "port", 4),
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
    maker->pool.count = 0;
    add_input(maker, 1, GEM_PORT_CLOCK);
    add_input(maker, 1, GEM_PORT_RESET);
    for (uint32_t i = 0; i < 5; i++)
        add_input(maker, i < 2 ? 8 : some_width(maker), GEM_PORT_DATA);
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
    GEM_PUSH(maker->context, maker->design->modules, maker->module);
}

static GemDesign *make_design(GemContext *context, uint64_t seed, bool has_wires)
{
    static const uint32_t odd_widths[] = {2, 3, 4, 5, 2, 3, 4, 5, 32, 63, 64, 65, 130};
    Maker maker = {gem_design_new(context), context, {seed}, .widths = {1, 8, 3}};
    maker.widths[3] = odd_widths[below(&maker, GEM_COUNT_OF(odd_widths))];
    for (uint32_t children = below(&maker, 3); children--;)
        make_module(&maker, 1 + below(&maker, 4), 0);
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
