/* Narrow logic that is repeated for each bit of a word, done for all of them at once.
 *
 * Each bit being joined is a lane. A plane is a word that holds one bit for each lane, so lanes of
 * three-bit sums are three planes, and adding them is a few gates on whole words. Working back from
 * the bits, lanes with the same operation go on together, and the rest are fetched by shifts.
 * The recursion is bounded by DEEPEST. */
#include "sim/generator/cycle.h"

enum {
    WIDEST = 8,       /* of a net that is turned to planes */
    FEWEST_LANES = 4, /* that are worth going on with */
    MOST_PARTS = 16,  /* of a concatenation that is looked into */
    DEEPEST = 64,
    WORK_FOR_A_NODE = 64
};

/* A net's likeness to others, and where its first input is: by these, the operands of a + b are put
 * in the same order in every lane. */
typedef struct Likeness {
    uint32_t shape, stamp;
    uint64_t anchor;
} Likeness;

typedef struct SimPlanes {
    SimCycle *cycle;
    SimTerms *terms;
    Likeness *likenesses;
    SimNumbers results;
    uint64_t work_left;
    /* Of the bits being joined. */
    uint32_t lanes, stamp, depth, nodes_saved;
} SimPlanes;

/* For each lane, a net, or GEM_NONE if the lane does not matter. */
typedef struct Bundle {
    GemNet nets[SIM_MOST_LANES];
} Bundle;

typedef struct Bit {
    GemNet net;
    uint32_t index;
} Bit;

static const GemNode *node_of(const SimPlanes *planes, GemNet net)
{
    return &planes->cycle->machine->nodes.items[net];
}

static bool is_narrow_logic(const SimPlanes *planes, const GemNode *node)
{
    bool is_known = (node->op >= GEM_NOT && node->op <= GEM_SUB) || node->op == GEM_EQ ||
                    node->op == GEM_LT || (node->op >= GEM_ALL && node->op <= GEM_MUX);
    return is_known && node->width <= WIDEST && node_of(planes, node->a)->width <= WIDEST;
}

/* Likeness */

static bool commutes(GemOp op)
{
    return (op >= GEM_AND && op <= GEM_ADD) || op == GEM_EQ;
}

static Likeness likeness_of(const SimPlanes *planes, GemNet net)
{
    const GemNode *node = node_of(planes, net);
    Likeness own = {(uint32_t)sim_mix(node->op, node->width), 0, UINT64_MAX};
    bool has_parts = node->op == GEM_CONCAT && node->b <= MOST_PARTS;
    if (!has_parts && !is_narrow_logic(planes, node)) {
        if (node->op != GEM_CONST)
            own.anchor =
                node->op == GEM_SLICE ? (uint64_t)node->a << 32 | node->b : (uint64_t)net << 32;
        return own;
    }
    const GemNet fields[] = {node->a, node->b, node->c};
    const GemNet *operands = has_parts ? planes->cycle->machine->lists.items + node->a : fields;
    for (uint32_t i = 0; i < gem_operand_count(node); i++) {
        Likeness operand = planes->likenesses[operands[i]];
        own.shape += (uint32_t)sim_mix(operand.shape, commutes(node->op) ? 0 : i + 1);
        own.anchor = operand.anchor < own.anchor ? operand.anchor : own.anchor;
    }
    return own;
}

static GemNet operand_of(const SimPlanes *planes, const GemNode *node, uint32_t index)
{
    if (commutes(node->op)) {
        Likeness a = planes->likenesses[node->a], b = planes->likenesses[node->b];
        index ^= a.shape != b.shape ? a.shape > b.shape : a.anchor > b.anchor;
    }
    return index == 0 ? node->a : index == 1 ? node->b : node->c;
}

/* Single planes */

static SimValue gate(const SimPlanes *planes, SimTermOp op, SimValue a, SimValue b)
{
    return gem_sim_binary(planes->terms, op, planes->lanes, a, b);
}

static SimValue invert(const SimPlanes *planes, SimValue a)
{
    return gem_sim_not(planes->terms, planes->lanes, a);
}

static uint32_t count_lanes(uint64_t lanes)
{
    uint32_t count = 0;
    for (; lanes; lanes &= lanes - 1)
        count++;
    return count;
}

static Bit look_through_wiring(const SimPlanes *planes, Bit bit)
{
    for (uint32_t steps = 0; steps < DEEPEST; steps++) {
        const GemNode *node = node_of(planes, bit.net);
        if (node->op == GEM_SLICE) {
            bit = (Bit){node->a, bit.index + node->b};
            continue;
        }
        if (node->op != GEM_CONCAT || node->b > MOST_PARTS)
            break;
        const GemNet *part = planes->cycle->machine->lists.items + node->a;
        for (; bit.index >= node_of(planes, *part)->width; part++)
            bit.index -= node_of(planes, *part)->width;
        bit.net = *part;
    }
    return bit;
}

static SimValue word_of(const SimPlanes *planes, Bit bit)
{
    return sim_word(planes->cycle, bit.net, bit.index / 64);
}

/* Fetches the lowest lane that is wanted, with all others that the same shift or the same bit
 * serves. Narrows `wanted` to those. */
static SimValue fetch(const SimPlanes *planes, const Bit *bits, uint32_t first, uint64_t *wanted)
{
    SimValue word = word_of(planes, bits[first]);
    uint32_t from = bits[first].index % 64;
    uint64_t shifted = 0, same = 0;
    for (uint32_t lane = first; lane < planes->lanes; lane++) {
        if (!(*wanted >> lane & 1) || word_of(planes, bits[lane]) != word)
            continue;
        shifted |= (uint64_t)(bits[lane].index % 64 == from + lane - first) << lane;
        same |= (uint64_t)(bits[lane].index % 64 == from) << lane;
    }
    *wanted = count_lanes(same) > count_lanes(shifted) ? same : shifted;
    if (*wanted != shifted)
        return gate(planes, TERM_SUB, 0, gem_sim_field(planes->terms, 1, word, from));
    return from >= first ? gem_sim_field(planes->terms, planes->lanes, word, from - first)
                         : gem_sim_raise(planes->terms, planes->lanes, word, first - from);
}

static const SimValue *planes_of(SimPlanes *planes, const Bundle *bundle, const GemNode *model);

/* The like for lanes that have the first one's operation. GEM_NONE if too few do. */
static SimValue compute(SimPlanes *planes, const Bit *bits, uint32_t first, uint64_t *wanted)
{
    const GemNode *model = node_of(planes, bits[first].net);
    if (!is_narrow_logic(planes, model) || planes->depth >= DEEPEST ||
        planes->work_left < planes->lanes)
        return GEM_NONE;
    Bundle bundle;
    uint64_t alike = 0;
    uint32_t others = 0;
    for (uint32_t lane = 0; lane < planes->lanes; lane++) {
        const GemNode *node = *wanted >> lane & 1 ? node_of(planes, bits[lane].net) : NULL;
        bool is_alike = node && node->op == model->op && node->width == model->width &&
                        node_of(planes, node->a)->width == node_of(planes, model->a)->width &&
                        bits[lane].index == bits[first].index;
        bundle.nets[lane] = is_alike ? bits[lane].net : GEM_NONE;
        alike |= (uint64_t)is_alike << lane;
        others += is_alike && node != model;
    }
    if (others + 1 < FEWEST_LANES)
        return GEM_NONE;
    *wanted = alike;
    return planes_of(planes, &bundle, model)[bits[first].index];
}

/* Bit `index` of each net of a bundle. Lanes that do not matter may hold anything. */
static SimValue plane_of(SimPlanes *planes, const Bundle *bundle, uint32_t index)
{
    Bit bits[SIM_MOST_LANES];
    uint64_t cared = 0, left = 0, ones = 0;
    for (uint32_t lane = 0; lane < planes->lanes; lane++) {
        if (bundle->nets[lane] == GEM_NONE)
            continue;
        bits[lane] = look_through_wiring(planes, (Bit){bundle->nets[lane], index});
        const SimTerm *word = sim_term(planes->terms, word_of(planes, bits[lane]));
        cared |= (uint64_t)1 << lane;
        left |= (uint64_t)(word->op != TERM_CONST) << lane;
        ones |= (word->op == TERM_CONST ? word->number >> bits[lane].index % 64 & 1 : 0) << lane;
    }
    SimValue plane = gem_sim_const(planes->terms, ones == cared ? sim_ones(planes->lanes) : ones);
    for (uint32_t lane = 0; lane < planes->lanes; lane++) {
        if (!(left >> lane & 1))
            continue;
        uint64_t served = left;
        SimValue piece = compute(planes, bits, lane, &served);
        piece = piece == GEM_NONE ? fetch(planes, bits, lane, &served) : piece;
        if (served != cared)
            piece = gate(planes, TERM_AND, piece, gem_sim_const(planes->terms, served));
        plane = gate(planes, TERM_OR, plane, piece);
        left &= ~served;
    }
    return plane;
}

/* Operations */

typedef struct Operands {
    SimValue of[3][WIDEST];
    uint32_t width;
} Operands;

/* Returns the carry out. */
static SimValue add(const SimPlanes *planes, const SimValue *a, const SimValue *b, uint32_t width,
                    bool subtracts, SimValue *sum)
{
    SimValue carry = subtracts ? invert(planes, 0) : 0;
    for (uint32_t i = 0; i < width; i++) {
        SimValue addend = subtracts ? invert(planes, b[i]) : b[i];
        SimValue differ = gate(planes, TERM_XOR, a[i], addend);
        SimValue both = gate(planes, TERM_AND, a[i], addend);
        sum[i] = gate(planes, TERM_XOR, differ, carry);
        carry = gate(planes, TERM_OR, both, gate(planes, TERM_AND, differ, carry));
    }
    return carry;
}

static SimValue reduce(const SimPlanes *planes, GemOp op, const Operands *in)
{
    SimValue all = 0;
    for (uint32_t i = 0; i < in->width; i++) {
        SimValue bit = op == GEM_EQ    ? gate(planes, TERM_XOR, in->of[0][i], in->of[1][i])
                       : op == GEM_ALL ? invert(planes, in->of[0][i])
                                       : in->of[0][i];
        all = gate(planes, op == GEM_PARITY ? TERM_XOR : TERM_OR, all, bit);
    }
    return op == GEM_EQ || op == GEM_ALL ? invert(planes, all) : all;
}

static SimValue bitwise(const SimPlanes *planes, GemOp op, const Operands *in, uint32_t i)
{
    if (op == GEM_NOT)
        return invert(planes, in->of[0][i]);
    if (op != GEM_MUX)
        return gate(planes, TERM_AND + (op - GEM_AND), in->of[0][i], in->of[1][i]);
    SimValue differ = gate(planes, TERM_XOR, in->of[1][i], in->of[2][i]);
    return gate(planes, TERM_XOR, in->of[2][i], gate(planes, TERM_AND, differ, in->of[0][0]));
}

static void operate(const SimPlanes *planes, const GemNode *model, const Operands *in,
                    SimValue *out)
{
    static const SimValue zeros[WIDEST];
    switch (model->op) {
    case GEM_ADD:
    case GEM_SUB: add(planes, in->of[0], in->of[1], in->width, model->op == GEM_SUB, out); break;
    case GEM_NEG: add(planes, zeros, in->of[0], in->width, true, out); break;
    case GEM_LT:
        *out = invert(planes, add(planes, in->of[0], in->of[1], in->width, true, out));
        break;
    case GEM_EQ:
    case GEM_ALL:
    case GEM_ANY:
    case GEM_PARITY: *out = reduce(planes, model->op, in); break;
    default:
        for (uint32_t i = 0; i < model->width; i++)
            out[i] = bitwise(planes, model->op, in, i);
    }
}

static void find_operands(SimPlanes *planes, const Bundle *bundle, const GemNode *model,
                          Operands *in)
{
    for (uint32_t i = 0; i < gem_operand_count(model); i++) {
        Bundle operands;
        for (uint32_t lane = 0; lane < planes->lanes; lane++)
            operands.nets[lane] = bundle->nets[lane] == GEM_NONE
                                      ? GEM_NONE
                                      : operand_of(planes, node_of(planes, bundle->nets[lane]), i);
        in->width = node_of(planes, operand_of(planes, model, i))->width;
        for (uint32_t bit = 0; bit < in->width; bit++)
            in->of[i][bit] = plane_of(planes, &operands, bit);
    }
}

static void count_saving(SimPlanes *planes, const Bundle *bundle)
{
    planes->work_left -= planes->lanes;
    for (uint32_t lane = 0; lane < planes->lanes; lane++) {
        Likeness *net =
            bundle->nets[lane] == GEM_NONE ? NULL : &planes->likenesses[bundle->nets[lane]];
        planes->nodes_saved += net && net->stamp != planes->stamp;
        if (net)
            net->stamp = planes->stamp;
    }
}

/* The nets are all like `model`. The result is good until the next call. */
static const SimValue *planes_of(SimPlanes *planes, const Bundle *bundle, const GemNode *model)
{
    SimValue key = gem_sim_list(planes->terms, bundle->nets, planes->lanes);
    if (sim_term(planes->terms, key)->stamp != planes->stamp) {
        Operands in = {0};
        SimValue out[WIDEST] = {0};
        count_saving(planes, bundle);
        planes->depth++;
        find_operands(planes, bundle, model, &in);
        planes->depth--;
        operate(planes, model, &in, out);
        sim_term(planes->terms, key)->stamp = planes->stamp;
        sim_term(planes->terms, key)->memo = planes->results.count;
        for (uint32_t i = 0; i < model->width; i++)
            SIM_PUSH(planes->cycle->context, planes->results, out[i]);
    }
    return planes->results.items + sim_term(planes->terms, key)->memo;
}

static SimPlanes *start(SimCycle *cycle)
{
    uint32_t count = cycle->machine->nodes.count;
    SimPlanes *planes = gem_alloc(cycle->context, 1, sizeof *planes);
    *planes = (SimPlanes){cycle, &cycle->terms, gem_alloc(cycle->context, count, sizeof(Likeness)),
                          .work_left = (uint64_t)count * WORK_FOR_A_NODE};
    for (GemNet net = 0; net < count; net++)
        planes->likenesses[net] = likeness_of(planes, net);
    return planes;
}

/* Planes are used if they take less than half as many operations, since some of the nodes that they
 * stand for may be needed anyway. */
SimValue gem_sim_join_bits(SimCycle *cycle, const GemNet *nets, uint32_t count)
{
    SimPlanes *planes = cycle->planes = cycle->planes ? cycle->planes : start(cycle);
    Bundle bundle;
    memcpy(bundle.nets, nets, count * sizeof *nets);
    planes->lanes = count;
    planes->stamp = ++cycle->terms.last_stamp;
    planes->depth = planes->nodes_saved = planes->results.count = 0;
    uint32_t operations = cycle->terms.operations;
    SimValue joined = plane_of(planes, &bundle, 0);
    if (cycle->terms.operations - operations <= planes->nodes_saved / 2 + count)
        return joined;
    planes->depth = DEEPEST;
    return plane_of(planes, &bundle, 0);
}
