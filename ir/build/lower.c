/* The structures are the smallest simple ones: ripple carries, an array multiplier, barrel shifters
 * and balanced trees. A synthesis tool restructures them for speed. */
#include "ir/build/lower.h"

GemLowering gem_lowering_begin(GemBuilder *builder, const GemModule *source)
{
    GemLowering lowering = {.builder = builder, .source = source};
    lowering.first_bits = gem_resize(builder->context, NULL, source->nodes.count, sizeof(uint32_t));
    return lowering;
}

void gem_lowering_release(GemLowering *lowering)
{
    GemContext *context = lowering->builder->context;
    gem_free(context, lowering->first_bits);
    GEM_RELEASE(context, lowering->bits);
    GEM_RELEASE(context, lowering->scratch);
}

static uint32_t width_of(const GemLowering *lowering, GemNet net)
{
    return lowering->source->nodes.items[net].width;
}

GemNet *gem_new_bits(GemLowering *lowering, GemNet net)
{
    GEM_RESERVE(lowering->builder->context, lowering->bits, width_of(lowering, net));
    lowering->first_bits[net] = lowering->bits.count;
    lowering->bits.count += width_of(lowering, net);
    return gem_bits_of(lowering, net);
}

void gem_lower_to_slices(GemLowering *lowering, GemNet net, GemNet built)
{
    GemNet *bits = gem_new_bits(lowering, net);
    for (uint32_t i = 0; i < width_of(lowering, net); i++)
        bits[i] = gem_build_slice(lowering->builder, built, i, 1);
}

GemNet *gem_lowering_scratch(GemLowering *lowering, size_t count)
{
    GEM_RESERVE(lowering->builder->context, lowering->scratch, count);
    return lowering->scratch.items;
}

static GemNet invert(GemBuilder *builder, GemNet bit)
{
    return gem_build_unary(builder, GEM_NOT, bit);
}

GemNet gem_lower_mux(GemBuilder *builder, GemNet select, GemNet if_one, GemNet if_zero)
{
    if (if_one == if_zero)
        return if_one;
    if (if_zero == GEM_ZERO || if_zero == select)
        return gem_build_gate(builder, GEM_AND, select, if_one);
    if (if_one == GEM_ONE || if_one == select)
        return gem_build_gate(builder, GEM_OR, select, if_zero);
    if (if_one == GEM_ZERO)
        return gem_build_gate(builder, GEM_AND, invert(builder, select), if_zero);
    if (if_zero == GEM_ONE)
        return gem_build_gate(builder, GEM_OR, invert(builder, select), if_one);
    return gem_build_mux(builder, select, if_one, if_zero);
}

/* Overwrites the bits, of which there is at least one. */
static GemNet reduce(GemBuilder *builder, GemOp gate, GemNet *bits, size_t count)
{
    for (; count > 1; count = (count + 1) / 2)
        for (size_t i = 0; i < count; i += 2)
            bits[i / 2] =
                i + 1 < count ? gem_build_gate(builder, gate, bits[i], bits[i + 1]) : bits[i];
    return bits[0];
}

/* Whether any bit of a source's net is 1, from bit `from` up. */
static GemNet any_from(const GemLowering *lowering, GemNet net, uint32_t from)
{
    GemNet any = GEM_ZERO;
    for (uint32_t i = from; i < width_of(lowering, net); i++)
        any = gem_build_gate(lowering->builder, GEM_OR, any, gem_bits_of(lowering, net)[i]);
    return any;
}

GemNet gem_lower_choice(const GemLowering *lowering, GemNet index, GemNet *choices, uint32_t count)
{
    GemBuilder *builder = lowering->builder;
    uint32_t level = 0;
    for (; count > 1 && level < width_of(lowering, index); level++, count = (count + 1) / 2) {
        GemNet select = gem_bits_of(lowering, index)[level];
        for (uint32_t i = 0; i < count; i += 2)
            choices[i / 2] = gem_lower_mux(builder, select,
                                           i + 1 < count ? choices[i + 1] : GEM_ZERO, choices[i]);
    }
    return gem_lower_mux(builder, any_from(lowering, index, level), GEM_ZERO, choices[0]);
}

/* The carry out of a + b + carry, where `differ` is a ^ b. */
static GemNet carry_out(GemBuilder *builder, GemNet a, GemNet b, GemNet carry, GemNet differ)
{
    if (gem_lesser(a, b) <= GEM_ONE)
        return gem_build_gate(builder, gem_lesser(a, b) == GEM_ONE ? GEM_OR : GEM_AND,
                              gem_greater(a, b), carry);
    if (carry == GEM_ONE)
        return gem_build_gate(builder, GEM_OR, a, b);
    GemNet both = gem_build_gate(builder, GEM_AND, a, b);
    return gem_build_gate(builder, GEM_OR, both, gem_build_gate(builder, GEM_AND, differ, carry));
}

/* Adds `addend` to `sum`, or subtracts it. */
static void accumulate(GemBuilder *builder, GemNet *sum, const GemNet *addend, uint32_t width,
                       bool subtracts)
{
    GemNet carry = subtracts ? GEM_ONE : GEM_ZERO;
    for (uint32_t i = 0; i < width; i++) {
        GemNet a = sum[i];
        GemNet b = subtracts ? invert(builder, addend[i]) : addend[i];
        GemNet differ = gem_build_gate(builder, GEM_XOR, a, b);
        sum[i] = gem_build_gate(builder, GEM_XOR, differ, carry);
        if (i + 1 < width)
            carry = carry_out(builder, a, b, carry, differ);
    }
}

static void fill(GemNet *bits, uint32_t width, GemNet bit)
{
    for (uint32_t i = 0; i < width; i++)
        bits[i] = bit;
}

static uint32_t count_zeros(const GemNet *bits, uint32_t width)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < width; i++)
        count += bits[i] == GEM_ZERO;
    return count;
}

static void multiply(GemLowering *lowering, GemNet *product, const GemNet *a, const GemNet *b,
                     uint32_t width)
{
    bool a_is_sparser = count_zeros(a, width) > count_zeros(b, width);
    const GemNet *multiplier = a_is_sparser ? a : b;
    const GemNet *multiplicand = a_is_sparser ? b : a;
    GemNet *row = gem_lowering_scratch(lowering, width);
    fill(product, width, GEM_ZERO);
    for (uint32_t shift = 0; shift < width; shift++) {
        if (multiplier[shift] == GEM_ZERO)
            continue;
        for (uint32_t i = 0; i < width - shift; i++)
            row[i] = gem_build_gate(lowering->builder, GEM_AND, multiplicand[i], multiplier[shift]);
        accumulate(lowering->builder, product + shift, row, width - shift, false);
    }
}

static GemNet compare(const GemLowering *lowering, const GemNode *node)
{
    GemBuilder *builder = lowering->builder;
    uint32_t width = width_of(lowering, node->a);
    GemNet less = GEM_ZERO;
    for (uint32_t i = 0; i < width; i++) {
        bool is_sign = node->op == GEM_SLT && i == width - 1;
        GemNet low = invert(builder, gem_bits_of(lowering, is_sign ? node->b : node->a)[i]);
        GemNet high = gem_bits_of(lowering, is_sign ? node->a : node->b)[i];
        less = carry_out(builder, low, high, less, gem_build_gate(builder, GEM_OR, low, high));
    }
    return less;
}

static GemNet reduce_operands(GemLowering *lowering, const GemNode *node)
{
    GemBuilder *builder = lowering->builder;
    uint32_t width = width_of(lowering, node->a);
    GemNet *bits = gem_lowering_scratch(lowering, width);
    memcpy(bits, gem_bits_of(lowering, node->a), width * sizeof *bits);
    if (node->op != GEM_EQ) {
        GemOp gate = node->op == GEM_ALL ? GEM_AND : GEM_OR;
        return reduce(builder, node->op == GEM_PARITY ? GEM_XOR : gate, bits, width);
    }
    for (uint32_t i = 0; i < width; i++)
        bits[i] = gem_build_gate(builder, GEM_XOR, bits[i], gem_bits_of(lowering, node->b)[i]);
    return invert(builder, reduce(builder, GEM_OR, bits, width));
}

static void shift(const GemLowering *lowering, GemNet *bits, const GemNode *node)
{
    GemBuilder *builder = lowering->builder;
    uint32_t width = node->width;
    memcpy(bits, gem_bits_of(lowering, node->a), width * sizeof *bits);
    GemNet filler = node->op == GEM_SRA ? bits[width - 1] : GEM_ZERO;
    uint32_t stage = 0;
    for (; stage < width_of(lowering, node->b) && 1U << stage < width; stage++) {
        GemNet select = gem_bits_of(lowering, node->b)[stage];
        /* Each bit is read before it is written. */
        for (uint32_t near = 0, far = 1U << stage; near < width; near++, far++) {
            uint32_t to = node->op == GEM_SHL ? width - 1 - near : near;
            uint32_t from = node->op == GEM_SHL ? width - 1 - far : far;
            bits[to] = gem_lower_mux(builder, select, far < width ? bits[from] : filler, bits[to]);
        }
    }
    GemNet is_too_far = any_from(lowering, node->b, stage);
    for (uint32_t i = 0; i < width; i++)
        bits[i] = gem_lower_mux(builder, is_too_far, filler, bits[i]);
}

static void concatenate(const GemLowering *lowering, GemNet *bits, const GemNode *node)
{
    for (uint32_t i = 0; i < node->b; i++) {
        GemNet part = lowering->source->lists.items[node->a + i];
        memcpy(bits, gem_bits_of(lowering, part), width_of(lowering, part) * sizeof *bits);
        bits += width_of(lowering, part);
    }
}

static GemNet select_bit(GemLowering *lowering, const GemNode *node, uint32_t bit)
{
    GemNet *choices = gem_lowering_scratch(lowering, node->b);
    for (uint32_t i = 0; i < node->b; i++)
        choices[i] = gem_bits_of(lowering, lowering->source->lists.items[node->a + i])[bit];
    return gem_lower_choice(lowering, node->c, choices, node->b);
}

/* For an operation whose bits are made one at a time. */
static GemNet lower_bit(GemLowering *lowering, const GemNode *node, uint32_t bit)
{
    GemBuilder *builder = lowering->builder;
    switch (node->op) {
    case GEM_CONST:
        return gem_bit(lowering->source->words.items + node->a, bit) ? GEM_ONE : GEM_ZERO;
    case GEM_NOT: return invert(builder, gem_bits_of(lowering, node->a)[bit]);
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR:
        return gem_build_gate(builder, node->op, gem_bits_of(lowering, node->a)[bit],
                              gem_bits_of(lowering, node->b)[bit]);
    case GEM_MUX:
        return gem_lower_mux(builder, *gem_bits_of(lowering, node->a),
                             gem_bits_of(lowering, node->b)[bit],
                             gem_bits_of(lowering, node->c)[bit]);
    case GEM_BUFFER: return gem_build_buffer(builder, gem_bits_of(lowering, node->a)[bit]);
    case GEM_DRIVE:
        return gem_build_drive(builder, *gem_bits_of(lowering, node->a),
                               *gem_bits_of(lowering, node->b), *gem_bits_of(lowering, node->c));
    case GEM_SELECT: return select_bit(lowering, node, bit);
    case GEM_LT:
    case GEM_SLT: return compare(lowering, node);
    default: return reduce_operands(lowering, node);
    }
}

void gem_lower_node(GemLowering *lowering, GemNet net)
{
    const GemNode *node = &lowering->source->nodes.items[net];
    if (node->op == GEM_SLICE) {
        lowering->first_bits[net] = lowering->first_bits[node->a] + node->b;
        return;
    }
    GemNet *bits = gem_new_bits(lowering, net);
    switch (node->op) {
    case GEM_NEG:
        fill(bits, node->width, GEM_ZERO);
        accumulate(lowering->builder, bits, gem_bits_of(lowering, node->a), node->width, true);
        break;
    case GEM_ADD:
    case GEM_SUB:
        memcpy(bits, gem_bits_of(lowering, node->a), node->width * sizeof *bits);
        accumulate(lowering->builder, bits, gem_bits_of(lowering, node->b), node->width,
                   node->op == GEM_SUB);
        break;
    case GEM_MUL:
        multiply(lowering, bits, gem_bits_of(lowering, node->a), gem_bits_of(lowering, node->b),
                 node->width);
        break;
    case GEM_SHL:
    case GEM_SHR:
    case GEM_SRA: shift(lowering, bits, node); break;
    case GEM_CONCAT: concatenate(lowering, bits, node); break;
    default:
        for (uint32_t bit = 0; bit < node->width; bit++)
            bits[bit] = lower_bit(lowering, node, bit);
        break;
    }
}
