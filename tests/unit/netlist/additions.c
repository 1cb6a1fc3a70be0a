/* Memories, and the steps that use what version 1 of the IR lacks. */
#include "tests/unit/netlist/maker.h"

static GemString some_name(Maker *maker)
{
    return gem_intern(maker->design, &"xyz"[below(maker, 3)], 1);
}

static void add_attribute(Maker *maker, GemSubject subject, uint32_t index)
{
    GemParameter value = {.name = below(maker, 2) ? some_name(maker)
                                                  : gem_intern(maker->design, "keep", 4)};
    GEM_PUSH(maker->context, maker->module->attributes, (GemAttribute){subject, index, value});
}

static uint32_t some_divisor(Maker *maker, uint32_t number)
{
    uint32_t divisor = 1 + below(maker, gem_lesser(number, 8));
    while (number % divisor)
        divisor--;
    return divisor;
}

/* Never on a clock from a black box, which ticks together with another. */
static void add_write(Maker *maker, uint32_t width)
{
    GemWrite write = {maker->module->memories.count, .clock = CLOCK};
    write.flags = goes_beyond(maker, 6) ? GEM_FALLING_EDGE : 0;
    write.clock = goes_beyond(maker, 4) ? OTHER_CLOCK : CLOCK;
    write.enable = some_net(maker, goes_beyond(maker, 2) ? some_divisor(maker, width) : 1);
    write.address = some_net(maker, below(maker, 2) ? 2 : some_width(maker));
    write.data = some_net(maker, width);
    GEM_PUSH(maker->context, maker->module->writes, write);
}

GemNet make_read(Maker *maker)
{
    GemMemory memory = {.initial = GEM_NONE};
    gem_repeat_write(&memory, NULL);
    memory.width = some_width(maker);
    memory.depth = 1 + below(maker, 9);
    if (below(maker, 4))
        memory.initial = maker->module->words.count;
    for (uint32_t i = 0; i < memory.depth; i++)
        add_words(maker, random_value(&maker->random, memory.width));
    for (uint32_t writes = goes_beyond(maker, 2) ? 1 + below(maker, 3) : below(maker, 3) > 0;
         writes--;)
        add_write(maker, memory.width);
    if (goes_beyond(maker, 4))
        add_attribute(maker, GEM_SUBJECT_MEMORY, maker->module->memories.count);
    GEM_PUSH(maker->context, maker->module->memories, memory);
    GemNet address = some_net(maker, below(maker, 2) ? 2 : some_width(maker));
    return add(maker, GEM_READ, memory.width, address, maker->module->memories.count - 1, 0);
}

static GemNet some_clock(Maker *maker)
{
    return maker->clocks.items[below(maker, maker->clocks.count)];
}

static void annotate(Maker *maker, GemNet net)
{
    GemModule *module = maker->module;
    if (!below(maker, 2))
        GEM_PUSH(maker->context, module->kept, net);
    if (!below(maker, 2))
        add_attribute(maker, GEM_SUBJECT_NET, net);
    if (!below(maker, 2))
        GEM_PUSH(maker->context, module->types,
                 (GemTypedNet){net, layout_of_width(maker->design, width_of(maker, net))});
}

void vary_register(Maker *maker, GemNet output)
{
    GemRegister *reg = gem_register_at(maker->module, output);
    uint32_t flags = below(maker, 4) ? 0 : GEM_FALLING_EDGE;
    flags |= reg->reset != GEM_NONE && below(maker, 2) ? GEM_ASYNC_RESET : 0;
    flags |= below(maker, 8) ? 0 : GEM_SYNCHRONISER;
    gem_set_register_flags(maker->module, output, flags);
    if (!below(maker, 3))
        reg->clock = some_clock(maker);
    if (!below(maker, 3))
        annotate(maker, output);
}

static GemNet make_buffer(Maker *maker)
{
    uint32_t width = some_width(maker);
    GemNet buffer = add(maker, GEM_BUFFER, width, some_net(maker, width), 0, 0);
    annotate(maker, buffer);
    return buffer;
}

static GemNet make_drive(Maker *maker)
{
    GemNet pin = add(maker, GEM_SLICE, 1, PINS, below(maker, PIN_COUNT), 0);
    GemNet enable = some_net(maker, 1);
    GemNet drive = add(maker, GEM_DRIVE, 1, pin, enable, some_net(maker, 1));
    GEM_PUSH(maker->context, maker->module->kept, drive);
    return drive;
}

GemNet make_division(Maker *maker)
{
    uint32_t width = some_width(maker);
    width = width > 8 && below(maker, 8) ? 5 : width;
    GemNet a = some_net(maker, width);
    GemNet b = below(maker, 3) ? some_net(maker, width) : some_constant(maker, width);
    return add(maker, GEM_DIV + below(maker, 2), width, a, b, 0);
}

static GemNet make_check(Maker *maker)
{
    GemModule *module = maker->module;
    GemCheck check = {below(maker, 4), .first_watch = module->watches.count};
    check.text = some_name(maker);
    check.clock = below(maker, 4) ? some_clock(maker) : GEM_NONE;
    check.flags = check.clock != GEM_NONE && !below(maker, 4) ? GEM_FALLING_EDGE : 0;
    check.enable = below(maker, 2) ? GEM_NONE : below(maker, 2) ? RESET : some_net(maker, 1);
    GemNet condition = some_net(maker, 1);
    check.condition = check.kind == GEM_CHECK_PRINT ? GEM_NONE : condition;
    for (; below(maker, 2); check.watch_count++) {
        uint32_t width = some_width(maker);
        GemWatch watch = {.layout = layout_of_width(maker->design, width)};
        watch.net = some_net(maker, width);
        GEM_PUSH(maker->context, module->watches, watch);
    }
    GEM_PUSH(maker->context, module->checks, check);
    return condition;
}

GemNet make_addition(Maker *maker)
{
    static GemNet (*const makers[])(Maker *) = {make_buffer, make_drive, make_division, make_check};
    return makers[below(maker, GEM_COUNT_OF(makers))](maker);
}

void add_black_box(Maker *maker)
{
    GemModule *model = GEM_LAST(maker->design->modules);
    GemPort clock = model->inputs.items[OTHER_CLOCK];
    clock.role = GEM_PORT_DATA;
    GEM_PUSH(maker->context, model->outputs, clock);
    GemModule *box = gem_module_new(maker->context);
    *box = gem_module_shell(maker->context, model);
    box->is_black_box = box->has_model = true;
    box->model = maker->design->modules.count - 1;
    for (uint32_t i = 0; i < box->inputs.count; i++)
        box->inputs.items[i].net = GEM_NONE;
    for (uint32_t i = 0; i < box->outputs.count; i++)
        box->outputs.items[i].net = GEM_NONE;
    GEM_PUSH(maker->context, maker->design->modules, box);
}
