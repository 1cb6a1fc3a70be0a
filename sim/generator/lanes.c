/* Word-level logic that is repeated for each register of a family, done in vector instructions.
 *
 * Each register is a lane. Working back from their next values, lanes with the same operation go on
 * together. Registers are loaded in blocks and shuffled into place, and whatever else is left is
 * computed as scalars and put in. Scalar code never reads a vector, only registers, so there can be
 * no circle between the two. The recursion is bounded by DEEPEST. */
#include "sim/generator/cycle.h"

enum {
    FEWEST_LANES = 3, /* that are worth going on with */
    DEEPEST = 128,
    WORK_FOR_A_TERM = 64,
    CELLS_IN_REGISTERS = 32, /* up to which copying a scalar costs about nothing */
    COST_OF_A_STALL = 10     /* when a vector waits for scalars */
};

/* For each lane, a scalar, or GEM_NONE if the lane does not matter. */
typedef struct Bundle {
    SimValue values[SIM_MOST_LANES];
} Bundle;

typedef struct Packer {
    SimCycle *cycle;
    SimTerms *terms;
    uint64_t work_left;
    /* Of one trial. */
    uint32_t width, lanes, stamp, depth;
    uint64_t cost, saving;
} Packer;

/* Some of a bundle's lanes, and where in a vector each is. */
typedef struct Source {
    SimValue vector;
    uint64_t lanes;
    uint8_t places[SIM_MOST_LANES];
} Source;

static SimValue make(Packer *packer, SimTerm term)
{
    term.is_vector = true;
    term.width = (uint8_t)packer->width;
    packer->cost++;
    return gem_sim_term(packer->terms, term);
}

static SimValue operate(Packer *packer, SimTermOp op, SimValue a, SimValue b)
{
    return make(packer, (SimTerm){op, .a = a, .b = b});
}

static SimValue splat(Packer *packer, uint64_t number)
{
    packer->cost--;
    return make(packer, (SimTerm){TERM_SPLAT, .a = gem_sim_const(packer->terms, number)});
}

static bool has_lane(uint64_t lanes, uint32_t lane)
{
    return lanes >> lane & 1;
}

/* Sources */

/* What decides whether two scalars can be lanes of one term. 0 for one that can be no lane. */
static uint64_t kind_of(const Packer *packer, SimValue value)
{
    const SimTerm *term = sim_term(packer->terms, value);
    if (term->op == TERM_CONST)
        return 1;
    if (term->op == TERM_CELL)
        return term->number / packer->lanes << 24 | term->bank << 16 | TERM_CELL << 8;
    bool fits = term->op == TERM_READ || term->op == TERM_MUX ||
                (term->op >= TERM_AND && term->op <= TERM_LT);
    for (uint32_t i = 0; i < sim_arity(term); i++)
        fits &= sim_term(packer->terms, sim_operand(term, i))->width <= packer->width;
    fits &=
        packer->depth < DEEPEST && packer->work_left >= packer->lanes && term->number < GEM_NONE;
    return fits ? (uint64_t)term->bank << 16 | term->op << 8 | term->width : 0;
}

static Bundle part_of(const Packer *packer, const Bundle *bundle, uint64_t lanes)
{
    Bundle part;
    for (uint32_t lane = 0; lane < packer->lanes; lane++)
        part.values[lane] = has_lane(lanes, lane) ? bundle->values[lane] : GEM_NONE;
    return part;
}

static SimValue first_of(const Bundle *bundle)
{
    const SimValue *value = bundle->values;
    while (*value == GEM_NONE)
        value++;
    return *value;
}

static uint32_t count_others(const Packer *packer, const Bundle *bundle)
{
    SimValue first = first_of(bundle);
    uint32_t count = 0;
    for (uint32_t lane = 0; lane < packer->lanes; lane++)
        count += bundle->values[lane] != GEM_NONE && bundle->values[lane] != first;
    return count;
}

static SimValue from_scalars(Packer *packer, Bundle bundle)
{
    if (!count_others(packer, &bundle))
        return make(packer, (SimTerm){TERM_SPLAT, .a = first_of(&bundle)});
    uint32_t variables = 0;
    for (uint32_t lane = 0; lane < packer->lanes; lane++) {
        bundle.values[lane] = bundle.values[lane] == GEM_NONE ? 0 : bundle.values[lane];
        variables += !sim_is_const(packer->terms, bundle.values[lane]);
    }
    packer->cost += variables ? 2 * variables + COST_OF_A_STALL : 0;
    SimValue list = gem_sim_list(packer->terms, bundle.values, packer->lanes);
    return make(packer, (SimTerm){TERM_BUILD, .a = list});
}

static SimValue pack(Packer *packer, const Bundle *bundle);

static SimValue pack_operand(Packer *packer, const Bundle *bundle, uint32_t index)
{
    Bundle operands;
    for (uint32_t lane = 0; lane < packer->lanes; lane++)
        operands.values[lane] =
            bundle->values[lane] == GEM_NONE
                ? GEM_NONE
                : sim_operand(sim_term(packer->terms, bundle->values[lane]), index);
    return pack(packer, &operands);
}

/* Turns lanes of 1 to all ones, or the other way. */
static SimValue negate(Packer *packer, SimValue vector)
{
    const SimTerm *term = sim_term(packer->terms, vector);
    const SimTerm *from = sim_term(packer->terms, term->a);
    if (term->op != TERM_SUB || from->op != TERM_SPLAT || from->a)
        return operate(packer, TERM_SUB, splat(packer, 0), vector);
    return term->b;
}

static SimValue pack_reads(Packer *packer, const Bundle *bundle, SimValue indices)
{
    SimValue firsts[SIM_MOST_LANES];
    for (uint32_t lane = 0; lane < packer->lanes; lane++) {
        SimValue read = bundle->values[lane];
        uint64_t first = read == GEM_NONE ? GEM_NONE : sim_term(packer->terms, read)->number;
        firsts[lane] = gem_sim_const(packer->terms, first);
        packer->cost += read != GEM_NONE;
    }
    SimValue list = gem_sim_list(packer->terms, firsts, packer->lanes);
    uint8_t bank = sim_term(packer->terms, first_of(bundle))->bank;
    return make(packer, (SimTerm){TERM_GATHER, .bank = bank, .a = indices, .b = list});
}

/* Returns whether any lane can overflow. */
static bool count_saving(Packer *packer, const Bundle *bundle)
{
    bool overflows = false;
    packer->work_left -= packer->work_left < packer->lanes ? packer->work_left : packer->lanes;
    for (uint32_t lane = 0; lane < packer->lanes; lane++) {
        if (bundle->values[lane] == GEM_NONE)
            continue;
        SimTerm *term = sim_term(packer->terms, bundle->values[lane]);
        packer->saving += term->stamp != packer->stamp;
        term->stamp = packer->stamp;
        overflows |= gem_sim_overflows(packer->terms, term);
    }
    return overflows;
}

/* The lanes are all of one kind. */
static SimValue pack_operation(Packer *packer, const Bundle *bundle)
{
    SimTerm model = *sim_term(packer->terms, first_of(bundle));
    bool overflows = count_saving(packer, bundle) && model.width < packer->width;
    SimValue in[3] = {0};
    packer->depth++;
    for (uint32_t i = 0; i < sim_arity(&model); i++)
        in[i] = pack_operand(packer, bundle, i);
    packer->depth--;
    if (model.op == TERM_READ)
        return pack_reads(packer, bundle, in[0]);
    if (model.op == TERM_MUX)
        return make(packer,
                    (SimTerm){TERM_MUX, .a = negate(packer, in[0]), .b = in[1], .c = in[2]});
    const SimTerm *amount = sim_term(packer->terms, in[1]);
    bool is_truncation = model.op == TERM_SHR && amount->op == TERM_SPLAT && !amount->a;
    SimValue result = is_truncation ? in[0] : operate(packer, model.op, in[0], in[1]);
    if (model.op == TERM_EQ || model.op == TERM_LT)
        return negate(packer, result);
    return overflows ? operate(packer, TERM_AND, result, splat(packer, sim_ones(model.width)))
                     : result;
}

static Source in_place(const Packer *packer, SimValue vector, uint64_t lanes)
{
    Source source = {vector, lanes, {0}};
    for (uint32_t lane = 0; lane < packer->lanes; lane++)
        source.places[lane] = (uint8_t)lane;
    return source;
}

static Source from_block(Packer *packer, const Bundle *cells, uint64_t lanes)
{
    SimTerm model = *sim_term(packer->terms, first_of(cells));
    SimTerm block = {TERM_CELL, .bank = model.bank,
                     .number = model.number / packer->lanes * packer->lanes};
    Source source = in_place(packer, make(packer, block), lanes);
    for (uint32_t lane = 0; lane < packer->lanes; lane++)
        if (has_lane(lanes, lane))
            source.places[lane] =
                sim_term(packer->terms, cells->values[lane])->number % packer->lanes;
    return source;
}

/* Joining sources */

static SimValue shuffle(Packer *packer, const Source *first, const Source *second)
{
    SimValue places[SIM_MOST_LANES];
    bool moves = first != second;
    for (uint32_t lane = 0; lane < packer->lanes; lane++) {
        uint32_t place = has_lane(first->lanes, lane)    ? first->places[lane]
                         : has_lane(second->lanes, lane) ? packer->lanes + second->places[lane]
                                                         : lane;
        places[lane] = gem_sim_const(packer->terms, place);
        moves |= place != lane;
    }
    if (!moves)
        return first->vector;
    SimValue list = gem_sim_list(packer->terms, places, packer->lanes);
    return make(packer,
                (SimTerm){TERM_SHUFFLE, .a = first->vector, .b = second->vector, .c = list});
}

static void merge(Packer *packer, Source *whole, Source more)
{
    *whole = whole->lanes
                 ? in_place(packer, shuffle(packer, whole, &more), whole->lanes | more.lanes)
                 : more;
}

static SimValue pack_kinds(Packer *packer, const Bundle *bundle)
{
    uint64_t kinds[SIM_MOST_LANES], left = 0, scalars = 0;
    for (uint32_t lane = 0; lane < packer->lanes; lane++) {
        left |= (uint64_t)(bundle->values[lane] != GEM_NONE) << lane;
        kinds[lane] = has_lane(left, lane) ? kind_of(packer, bundle->values[lane]) : 0;
    }
    Source whole = {0};
    for (uint32_t first = 0; first < packer->lanes; first++) {
        uint64_t alike = 0;
        for (uint32_t lane = first; has_lane(left, first) && lane < packer->lanes; lane++)
            alike |= (uint64_t)(has_lane(left, lane) && kinds[lane] == kinds[first]) << lane;
        if (!alike)
            continue;
        left &= ~alike;
        Bundle part = part_of(packer, bundle, alike);
        SimTermOp op = sim_term(packer->terms, bundle->values[first])->op;
        uint32_t others = count_others(packer, &part);
        if (op == TERM_CONST || !others)
            merge(packer, &whole, in_place(packer, from_scalars(packer, part), alike));
        else if (op == TERM_CELL)
            merge(packer, &whole, from_block(packer, &part, alike));
        else if (kinds[first] && others + 1 >= FEWEST_LANES)
            merge(packer, &whole, in_place(packer, pack_operation(packer, &part), alike));
        else
            scalars |= alike;
    }
    if (scalars)
        merge(packer, &whole,
              in_place(packer, from_scalars(packer, part_of(packer, bundle, scalars)), scalars));
    return shuffle(packer, &whole, &whole);
}

/* Every lane fits the trial's width, and at least one matters. */
static SimValue pack(Packer *packer, const Bundle *bundle)
{
    SimValue key = gem_sim_list(packer->terms, bundle->values, packer->lanes);
    if (sim_term(packer->terms, key)->stamp != packer->stamp) {
        SimValue vector = pack_kinds(packer, bundle);
        sim_term(packer->terms, key)->stamp = packer->stamp;
        sim_term(packer->terms, key)->memo = vector;
    }
    return sim_term(packer->terms, key)->memo;
}

/* Families */

/* One update for `count` cells. The controls that they all share stay scalars. */
static SimUpdate pack_cells(Packer *packer, const uint32_t *cells, uint32_t count)
{
    SimCycle *cycle = packer->cycle;
    SimUpdate block = cycle->updates[cells[0]];
    bool shares_enable = true, shares_reset = block.reset == GEM_NONE || block.has_rare_reset;
    for (uint32_t i = 0; i < count; i++) {
        shares_enable &= cycle->updates[cells[i]].enable == block.enable;
        shares_reset &= cycle->updates[cells[i]].reset == block.reset;
    }
    Bundle next, initial;
    for (uint32_t lane = 0; lane < packer->lanes; lane++) {
        SimUpdate update = cycle->updates[cells[lane < count ? lane : 0]];
        if (!shares_enable || !shares_reset)
            gem_sim_fold_controls(cycle, &update, !shares_reset);
        next.values[lane] = lane < count ? update.next : GEM_NONE;
        initial.values[lane] = lane < count ? update.initial : GEM_NONE;
    }
    block.enable = shares_enable && shares_reset ? block.enable : GEM_NONE;
    block.reset = shares_reset ? block.reset : GEM_NONE;
    block.next = pack(packer, &next);
    block.initial = pack(packer, &initial);
    return block;
}

/* Fills `blocks`, and returns what vectors with lanes of this width would gain. They must save a
 * third of the work, since some of the scalars that they stand for may be needed anyway. */
static int64_t try_width(Packer *packer, SimFamily family, uint32_t width, SimUpdate *blocks)
{
    const SimStorage *storage = &packer->cycle->storage;
    packer->width = width;
    packer->lanes = packer->cycle->style.vector_bytes * 8 / width;
    packer->stamp = ++packer->terms->last_stamp;
    packer->cost = 0;
    packer->saving = storage->cells.count > CELLS_IN_REGISTERS ? 2 * (uint64_t)family.count : 0;
    for (uint32_t at = 0; at < family.count; at += packer->lanes) {
        uint32_t count = family.count - at < packer->lanes ? family.count - at : packer->lanes;
        blocks[at] = pack_cells(packer, storage->members + family.first + at, count);
    }
    return (int64_t)packer->saving - (int64_t)packer->cost * 3 / 2;
}

static void pack_family(Packer *packer, SimFamily family)
{
    SimCycle *cycle = packer->cycle;
    const uint32_t *cells = cycle->storage.members + family.first;
    SimUpdate *trials = gem_alloc(cycle->context, SIM_BANKS * (size_t)family.count, sizeof *trials);
    const SimUpdate *best = NULL;
    int64_t most = 0;
    uint32_t lanes = 0;
    for (uint32_t bank = cycle->storage.cells.items[cells[0]].bank; bank < SIM_BANKS; bank++) {
        SimUpdate *blocks = trials + bank * (size_t)family.count;
        int64_t gain = try_width(packer, family, sim_bank_bits(bank), blocks);
        if (gain > most) {
            most = gain;
            best = blocks;
            lanes = packer->lanes;
        }
    }
    for (uint32_t i = 0; best && i < family.count; i++)
        cycle->updates[cells[i]] = i % lanes ? (SimUpdate){.is_in_vector = true} : best[i];
    gem_free(cycle->context, trials);
}

void gem_sim_use_vectors(SimCycle *cycle)
{
    Packer packer = {cycle, &cycle->terms,
                     .work_left = (uint64_t)cycle->terms.all.count * WORK_FOR_A_TERM};
    for (uint32_t i = 0; cycle->style.vector_bytes && i < cycle->storage.families.count; i++)
        pack_family(&packer, cycle->storage.families.items[i]);
}
