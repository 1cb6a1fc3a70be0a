/* Verilator warns of `a < b` when it can work out that b is zero or that a is all ones, and it
 * knows identities that we do not. So this looks for proof of the opposite: it runs the logic
 * before each comparison on a few sample values, and one that shows another value is enough.
 *
 * Only the low 64 bits of a net are computed. What needs more than those is unknown. */
#include "backends/verilog/verilog.h"

enum { SAMPLES = 16 };
enum { NEEDED = 1, UNKNOWN = 2 };

typedef struct Sampler {
    const HdlWriter *writer;
    uint64_t *values;
    uint8_t *states;
    uint32_t sample;
    bool is_unknown; /* of the node in hand */
} Sampler;

/* An operand that has yet to show another value than all `bit`. */
typedef struct Doubt {
    GemNet net;
    bool bit;
} Doubt;

static uint64_t scramble(uint64_t seed)
{
    seed = (seed + 1) * 0x9e3779b97f4a7c15;
    seed = (seed ^ seed >> 29) * 0xd1342543de82ef95;
    return seed ^ seed >> 32;
}

/* Samples take turns to be even, mostly zeros, mostly ones and small. */
static uint64_t draw(const Sampler *sampler, uint64_t identity)
{
    uint64_t first = scramble(scramble(identity) + sampler->sample), second = scramble(first);
    const uint64_t kinds[] = {first, first & second, first | second, first & 3};
    return kinds[sampler->sample % 4];
}

static uint64_t low_bits(Sampler *sampler, GemNet net)
{
    sampler->is_unknown |= sampler->states[net] & UNKNOWN;
    return sampler->values[net];
}

static uint64_t all_bits(Sampler *sampler, GemNet net)
{
    sampler->is_unknown |= sampler->writer->nodes[net].width > 64;
    return low_bits(sampler, net);
}

static bool is_free(const GemNode *node)
{
    return node->op == GEM_INPUT || node->op == GEM_REGISTER || node->op == GEM_RESULT;
}

static uint64_t free_word(const Sampler *sampler, const GemNode *node, uint32_t word)
{
    return draw(sampler, scramble(((uint64_t)node->a << 32 | node->b) ^ scramble(node->op)) + word);
}

static uint64_t slice(Sampler *sampler, const GemNode *node)
{
    const GemNode *whole = &sampler->writer->nodes[node->a];
    uint32_t shift = node->b % 64;
    if (is_free(whole))
        return free_word(sampler, whole, node->b / 64) >> shift |
               (shift ? free_word(sampler, whole, node->b / 64 + 1) << (64 - shift) : 0);
    sampler->is_unknown |= node->b && node->b + node->width > 64;
    return low_bits(sampler, node->a) >> shift;
}

static uint64_t concatenate(Sampler *sampler, const GemNode *node)
{
    const GemNet *parts = sampler->writer->module->lists.items + node->a;
    uint64_t value = 0;
    for (uint32_t i = 0, at = 0; i < node->b && at < 64;
         at += sampler->writer->nodes[parts[i++]].width)
        value |= low_bits(sampler, parts[i]) << at;
    return value;
}

static uint64_t sign_of(const Sampler *sampler, GemNet net)
{
    return (uint64_t)1 << (sampler->writer->nodes[net].width - 1) % 64;
}

static uint64_t shift_right(Sampler *sampler, const GemNode *node)
{
    uint64_t value = all_bits(sampler, node->a), amount = all_bits(sampler, node->b);
    bool is_negative = node->op == GEM_SRA && (value & sign_of(sampler, node->a));
    uint64_t fill = is_negative ? hdl_low_bits(node->width) : 0;
    return (amount < 64 ? (value ^ fill) >> amount : 0) ^ fill;
}

static uint64_t pick(Sampler *sampler, const GemNode *node)
{
    const GemModule *module = sampler->writer->module;
    if (node->op == GEM_MUX)
        return low_bits(sampler, low_bits(sampler, node->a) ? node->b : node->c);
    uint64_t index = all_bits(sampler, node->op == GEM_READ ? node->a : node->c);
    if (node->op == GEM_READ)
        return index < module->memories.items[node->b].depth
                   ? draw(sampler, scramble(index) + node->b)
                   : 0;
    return index < node->b ? low_bits(sampler, module->lists.items[node->a + index]) : 0;
}

static uint64_t parity(uint64_t bits)
{
    for (int half = 32; half; half /= 2)
        bits ^= bits >> half;
    return bits;
}

/* Operations that need the whole of their operands. */
static uint64_t weigh(Sampler *sampler, const GemNode *node)
{
    uint64_t a = all_bits(sampler, node->a), sign = sign_of(sampler, node->a);
    uint64_t b = gem_operand_count(node) > 1 ? all_bits(sampler, node->b) : 0;
    switch (node->op) {
    case GEM_EQ: return a == b;
    case GEM_LT: return a < b;
    case GEM_SLT: return (a ^ sign) < (b ^ sign);
    case GEM_ALL: return a == sign * 2 - 1;
    case GEM_ANY: return a != 0;
    case GEM_PARITY: return parity(a);
    case GEM_DIV: return b ? a / b : UINT64_MAX;
    case GEM_MOD: return b ? a % b : a;
    default: return a;
    }
}

static uint64_t evaluate(Sampler *sampler, GemNet net)
{
    const GemNode *node = &sampler->writer->nodes[net];
    switch (node->op) {
    case GEM_CONST: return *hdl_words(sampler->writer, net);
    case GEM_BUFFER: return low_bits(sampler, node->a);
    case GEM_NOT: return ~low_bits(sampler, node->a);
    case GEM_NEG: return -low_bits(sampler, node->a);
    case GEM_AND: return low_bits(sampler, node->a) & low_bits(sampler, node->b);
    case GEM_OR: return low_bits(sampler, node->a) | low_bits(sampler, node->b);
    case GEM_XOR: return low_bits(sampler, node->a) ^ low_bits(sampler, node->b);
    case GEM_ADD: return low_bits(sampler, node->a) + low_bits(sampler, node->b);
    case GEM_SUB: return low_bits(sampler, node->a) - low_bits(sampler, node->b);
    case GEM_MUL: return low_bits(sampler, node->a) * low_bits(sampler, node->b);
    case GEM_SHL:
        return all_bits(sampler, node->b) < 64
                   ? low_bits(sampler, node->a) << sampler->values[node->b]
                   : 0;
    case GEM_SHR:
    case GEM_SRA: return shift_right(sampler, node);
    case GEM_SLICE: return slice(sampler, node);
    case GEM_CONCAT: return concatenate(sampler, node);
    case GEM_MUX:
    case GEM_SELECT:
    case GEM_READ: return pick(sampler, node);
    default: return is_free(node) ? free_word(sampler, node, 0) : weigh(sampler, node);
    }
}

static void add_doubt(const HdlWriter *writer, GemBuffer *doubts, GemNet net, bool bit)
{
    const GemNode *node = &writer->nodes[net];
    bool is_plain = node->op == GEM_CONST
                        ? !hdl_is_filled(writer, net, bit)
                        : is_free(node->op == GEM_SLICE ? &writer->nodes[node->a] : node);
    if (!is_plain)
        HDL_PUSH(Doubt, *doubts, net, bit);
}

static void mark_needed(const Sampler *sampler, const GemBuffer *doubts)
{
    const GemModule *module = sampler->writer->module;
    memset(sampler->states, 0, module->nodes.count);
    for (uint32_t i = 0; i < HDL_COUNT(Doubt, *doubts); i++)
        sampler->states[HDL_ITEMS(Doubt, *doubts)[i].net] = NEEDED;
    HdlOperands *operands = sampler->writer->operands;
    for (GemNet net = module->nodes.count; net-- > 0;)
        for (uint32_t i = sampler->states[net] ? hdl_operand_count(operands, net) : 0; i-- > 0;)
            sampler->states[hdl_operand(operands, net, i)] = NEEDED;
}

static void try_sample(Sampler *sampler, GemBuffer *doubts)
{
    const GemNode *nodes = sampler->writer->nodes;
    for (GemNet net = 0; net < sampler->writer->module->nodes.count; net++) {
        if (!sampler->states[net])
            continue;
        sampler->is_unknown = false;
        sampler->values[net] = evaluate(sampler, net) & hdl_low_bits(nodes[net].width);
        sampler->states[net] = sampler->is_unknown ? UNKNOWN : NEEDED;
    }
    uint32_t count = HDL_COUNT(Doubt, *doubts);
    doubts->next = doubts->start;
    for (uint32_t i = 0; i < count; i++) {
        Doubt doubt = HDL_ITEMS(Doubt, *doubts)[i];
        uint64_t extreme = doubt.bit ? hdl_low_bits(nodes[doubt.net].width) : 0;
        if (sampler->states[doubt.net] == UNKNOWN || sampler->values[doubt.net] == extreme)
            gem_put_bytes(doubts, &doubt, sizeof doubt);
    }
}

/* The test that an index is in range is a comparison too. */
static GemBuffer find_doubts(const HdlWriter *writer)
{
    enum {
        INDEXED = 1u << GEM_SHL | 1u << GEM_SHR | 1u << GEM_SRA | 1u << GEM_SELECT | 1u << GEM_READ
    };
    const GemModule *module = writer->module;
    GemBuffer doubts = {.context = writer->context};
    uint32_t count = writer->ops & (INDEXED | 1u << GEM_LT) ? module->nodes.count : 0;
    for (GemNet net = 0; net < count; net++) {
        const GemNode *node = &writer->nodes[net];
        if (!(writer->flags[net] & HDL_USED) || (writer->flags[net] & HDL_CASE))
            continue;
        if (node->op == GEM_LT) {
            add_doubt(writer, &doubts, node->a, true);
            add_doubt(writer, &doubts, node->b, false);
        } else if ((INDEXED >> node->op & 1) && hdl_is_guarded(writer, net)) {
            add_doubt(writer, &doubts, hdl_index_of(writer, node).net, true);
        }
    }
    for (uint32_t i = 0; i < module->writes.count; i++) {
        const GemWrite *write = &module->writes.items[i];
        if (hdl_write_address(writer, write).is_guarded)
            add_doubt(writer, &doubts, write->address, true);
    }
    return doubts;
}

bool verilog_may_compare_in_vain(const HdlWriter *writer)
{
    uint32_t count = writer->module->nodes.count;
    GemBuffer doubts = find_doubts(writer);
    if (!doubts.start)
        return false;
    Sampler sampler = {writer, gem_alloc(writer->context, count, sizeof(uint64_t)),
                       .states = gem_alloc(writer->context, count, 1)};
    mark_needed(&sampler, &doubts);
    for (; sampler.sample < SAMPLES && doubts.next != doubts.start; sampler.sample++)
        try_sample(&sampler, &doubts);
    bool is_in_doubt = doubts.next != doubts.start;
    gem_free(writer->context, sampler.values);
    gem_free(writer->context, sampler.states);
    gem_free(writer->context, doubts.start);
    return is_in_doubt;
}
