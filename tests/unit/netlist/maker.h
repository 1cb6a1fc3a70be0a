/* Adding to a random module. Random choices are made in separate statements, so that a seed gives
 * one circuit whatever the compiler. */
#ifndef TESTS_UNIT_NETLIST_MAKER_H
#define TESTS_UNIT_NETLIST_MAKER_H

#include "ir/build/modules.h"
#include "tests/unit/netlist/circuits.h"

/* Every module's inputs. */
enum { CLOCK, RESET, FIRST_DATA, OTHER_CLOCK = FIRST_DATA + 5, PINS, INPUT_COUNT };
enum { MOST_PARTS = 10, RECIPE_SIZE = 15, PIN_COUNT = 3 };

typedef struct Maker {
    GemDesign *design;
    GemContext *context;
    Random random;
    GemModule *module;
    GemNets pool; /* what later steps may read */
    GemNets clocks;
    uint32_t widths[4];
    bool is_logic; /* it has no state or instance */
    bool is_plain; /* it keeps to version 1 of the IR */
} Maker;

static inline uint32_t below(Maker *maker, uint32_t limit)
{
    return random_below(&maker->random, limit);
}

static inline uint32_t some_width(Maker *maker)
{
    return maker->widths[below(maker, GEM_COUNT_OF(maker->widths))];
}

static inline uint32_t width_of(const Maker *maker, GemNet net)
{
    return maker->module->nodes.items[net].width;
}

static inline GemNet add(Maker *maker, unsigned op, uint32_t width, uint32_t a, uint32_t b,
                         uint32_t c)
{
    GEM_PUSH(maker->context, maker->module->nodes, (GemNode){op, width, a, b, c});
    return maker->module->nodes.count - 1;
}

static inline uint32_t add_words(Maker *maker, Value value)
{
    GemModule *module = maker->module;
    GEM_RESERVE(maker->context, module->words, gem_word_count(value.width));
    value_to_words(&value, module->words.items + module->words.count);
    module->words.count += gem_word_count(value.width);
    return module->words.count - gem_word_count(value.width);
}

static inline GemNet some_constant(Maker *maker, uint32_t width)
{
    return add(maker, GEM_CONST, width, add_words(maker, random_value(&maker->random, width)), 0,
               0);
}

static inline uint32_t add_list(Maker *maker, const GemNet *nets, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(maker->context, maker->module->lists, nets[i]);
    return maker->module->lists.count - count;
}

static inline GemNet concatenate(Maker *maker, const GemNet *parts, uint32_t count)
{
    uint32_t width = 0;
    for (uint32_t i = 0; i < count; i++)
        width += width_of(maker, parts[i]);
    return add(maker, GEM_CONCAT, width, add_list(maker, parts, count), count, 0);
}

static inline GemNet some_net(Maker *maker, uint32_t width)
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

/* Whether to use something that version 1 lacks, once in so many times. */
static inline bool goes_beyond(Maker *maker, uint32_t rarity)
{
    return !maker->is_plain && !below(maker, rarity);
}

GemNet make_read(Maker *maker);
GemNet make_division(Maker *maker);
/* A buffer, a drive, a division, or the condition of a new check. */
GemNet make_addition(Maker *maker);
/* Gives a register another clock, edge or kind of reset, or keeps it. */
void vary_register(Maker *maker, GemNet output);
/* A black box whose model is the last module. Its last output passes a clock through. */
void add_black_box(Maker *maker);

#endif
