/* Uniform bits seldom fill a queue or equal a constant. So each part of an input is often a corner
 * case, and each single bit has moods, in which it is mostly 0 or mostly 1 for a while.
 *
 * When fresh inputs break an assumption, the last cycle's usually do not. They are taken instead,
 * or mended a part at a time, and then changed wherever the assumptions let them be. */
#include "tools/sim/stimulus.h"

#include "ir/support/bits.h"
#include "sim/random.h"
#include "tools/sim/parts.h"

enum {
    MOST_PARTS = 256,
    MOOD_CYCLES = 128,   /* on average */
    RESET_CYCLES = 2048, /* between resets, likewise */
    MENDING_TRIES = 2000,
    MOST_CHANGES = 16
};

struct Stimulus {
    GemSimulator *simulator;
    const GemModule *module;
    uint64_t random;
    PortParts parts;
    uint8_t *odds; /* by part: a bit is 1 in this many cycles of 64 */
    GEM_VECTOR(uint64_t) constants;
    uint64_t *saved; /* all the parts, side by side */
    uint64_t *spare; /* room for one part */
    uint32_t clock_count;
    bool has_assumptions;
};

static uint32_t below(Stimulus *stimulus, uint32_t bound)
{
    return (uint32_t)((gem_next_random(&stimulus->random) >> 32) * bound >> 32);
}

static uint64_t *words_of(const Stimulus *stimulus, const PortPart *part)
{
    return gem_simulator_input(stimulus->simulator, part->port);
}

static void put_number(const Stimulus *stimulus, const PortPart *part, uint32_t at, uint64_t number)
{
    uint32_t count = part->width - at < 64 ? part->width - at : 64;
    gem_bits_copy(words_of(stimulus, part), part->offset + at, &number, 0, count);
}

/* The lowest `length` bits are random, and the rest all `filling`. */
static void draw_bits(Stimulus *stimulus, const PortPart *part, uint32_t length, bool filling)
{
    for (uint32_t at = 0; at < length; at += 64)
        put_number(stimulus, part, at, gem_next_random(&stimulus->random));
    gem_bits_fill(words_of(stimulus, part), part->offset + length, part->width - length, filling);
}

static uint64_t notable_number(Stimulus *stimulus)
{
    uint64_t near = (uint64_t)below(stimulus, 5) / 2 - below(stimulus, 5) / 2;
    if (stimulus->constants.count && below(stimulus, 2))
        return stimulus->constants.items[below(stimulus, stimulus->constants.count)] + near;
    const PortPart *other = &stimulus->parts.items[below(stimulus, stimulus->parts.count)];
    return near + gem_bits_field(words_of(stimulus, other), other->offset,
                                 other->width < 64 ? other->width : 64);
}

static void draw_word(Stimulus *stimulus, const PortPart *part)
{
    uint32_t choice = below(stimulus, 16);
    if (choice < 7) {
        draw_bits(stimulus, part, part->width, false);
    } else if (choice < 10) {
        draw_bits(stimulus, part, below(stimulus, part->width), choice == 9);
    } else if (choice < 13) {
        uint64_t number = notable_number(stimulus);
        draw_bits(stimulus, part, 0, false);
        put_number(stimulus, part, 0, number);
    } else {
        bool filling = below(stimulus, 2);
        uint32_t odd_one = choice == 13 ? part->width - 1 : below(stimulus, part->width);
        draw_bits(stimulus, part, 0, filling);
        gem_set_bit(words_of(stimulus, part), part->offset + odd_one, filling ^ (choice < 15));
    }
}

static void draw_part(Stimulus *stimulus, uint32_t index)
{
    static const uint8_t moods[] = {32, 32, 0, 4, 60, 64};
    const PortPart *part = &stimulus->parts.items[index];
    if (part->width > 1) {
        draw_word(stimulus, part);
        return;
    }
    if (!below(stimulus, MOOD_CYCLES))
        stimulus->odds[index] = moods[below(stimulus, GEM_COUNT_OF(moods))];
    gem_set_bit(words_of(stimulus, part), part->offset,
                below(stimulus, 64) < stimulus->odds[index]);
}

static void draw_controls(Stimulus *stimulus)
{
    for (uint32_t i = 0; i < stimulus->module->inputs.count; i++) {
        GemPortRole role = stimulus->module->inputs.items[i].role;
        if (role == GEM_PORT_RESET)
            *gem_simulator_input(stimulus->simulator, i) = !below(stimulus, RESET_CYCLES);
        else if (role == GEM_PORT_CLOCK && stimulus->clock_count > 1)
            *gem_simulator_input(stimulus->simulator, i) = below(stimulus, 2);
    }
}

/* Assumptions */

static void copy_parts(const Stimulus *stimulus, bool saves)
{
    size_t at = 0;
    for (uint32_t i = 0; i < stimulus->parts.count; at += stimulus->parts.items[i++].width) {
        const PortPart *part = &stimulus->parts.items[i];
        if (saves)
            gem_bits_copy(stimulus->saved, at, words_of(stimulus, part), part->offset, part->width);
        else
            gem_bits_copy(words_of(stimulus, part), part->offset, stimulus->saved, at, part->width);
    }
}

/* Changes one part, unless that breaks more assumptions. Returns how many are broken now. */
static uint32_t try_change(Stimulus *stimulus, uint32_t broken)
{
    const PortPart *part = &stimulus->parts.items[below(stimulus, stimulus->parts.count)];
    gem_bits_copy(stimulus->spare, 0, words_of(stimulus, part), part->offset, part->width);
    if (part->width > 1)
        draw_word(stimulus, part);
    else
        draw_bits(stimulus, part, 1, false);
    uint32_t now = gem_simulator_broken_assumptions(stimulus->simulator);
    if (now <= broken)
        return now;
    gem_bits_copy(words_of(stimulus, part), part->offset, stimulus->spare, 0, part->width);
    return broken;
}

static bool meet_assumptions(Stimulus *stimulus)
{
    uint32_t parts = stimulus->parts.count;
    copy_parts(stimulus, false);
    uint32_t broken = gem_simulator_broken_assumptions(stimulus->simulator);
    for (uint32_t tries = 0; parts && broken && tries < MENDING_TRIES; tries++)
        broken = try_change(stimulus, broken);
    for (uint32_t i = 0; !broken && i < 2 * parts && i < MOST_CHANGES; i++)
        try_change(stimulus, 0);
    return !broken;
}

bool gem_stimulus_next(Stimulus *stimulus)
{
    if (stimulus->has_assumptions)
        copy_parts(stimulus, true);
    draw_controls(stimulus);
    for (uint32_t i = 0; i < stimulus->parts.count; i++)
        draw_part(stimulus, i);
    return !stimulus->has_assumptions || !gem_simulator_broken_assumptions(stimulus->simulator) ||
           meet_assumptions(stimulus);
}

Stimulus *gem_stimulus_new(const GemDesign *design, GemSimulator *simulator, uint64_t seed)
{
    GemContext *context = design->context;
    const GemModule *module = gem_simulator_module(simulator);
    Stimulus *stimulus = GEM_NEW(context, Stimulus);
    *stimulus = (Stimulus){simulator, module, .random = seed};
    size_t words = 0;
    for (uint32_t i = 0; i < module->inputs.count; i++) {
        const GemPort *port = &module->inputs.items[i];
        if (gem_role_has_value(port->role))
            gem_add_port_parts(design, port, i, MOST_PARTS, &stimulus->parts);
        stimulus->clock_count += port->role == GEM_PORT_CLOCK;
        words += gem_word_count(port->width);
    }
    stimulus->saved = GEM_NEW_ARRAY(context, uint64_t, words);
    stimulus->spare = GEM_NEW_ARRAY(context, uint64_t, words);
    stimulus->odds = memset(gem_arena(context, stimulus->parts.count), 32, stimulus->parts.count);
    for (const GemNode *node = module->nodes.items;
         node < module->nodes.items + module->nodes.count; node++)
        if (node->op == GEM_CONST && node->width > 1)
            GEM_PUSH(context, stimulus->constants, module->words.items[node->a]);
    for (uint32_t i = 0; i < module->checks.count; i++)
        stimulus->has_assumptions |= module->checks.items[i].kind == GEM_CHECK_ASSUME;
    return stimulus;
}
