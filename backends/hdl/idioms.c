/* Each question is answered from the nodes alone, in time that is linear in what it covers. */
#include "backends/hdl/idioms.h"

#include "backends/common/memory.h"

/* Verilator refuses a constant shift of 2^32 or more, and a VHDL integer has 31 value bits. */
enum { WIDEST_PLAIN_SHIFT = 31 };

bool hdl_is_uniform(const uint64_t *words, uint32_t width, bool bit)
{
    uint64_t full = bit ? UINT64_MAX : 0;
    for (; width >= 64; width -= 64)
        if (*words++ != full)
            return false;
    return !width || *words == full >> (64 - width);
}

bool hdl_is_decimal(const uint64_t *words, uint32_t width, HdlSense sense)
{
    uint64_t value = words[0];
    if (value > INT32_MAX || (width > 64 && !hdl_is_uniform(words + 1, width - 64, false)))
        return false;
    if (sense != HDL_QUANTITY)
        return sense == HDL_ENTRY ? width <= 4 : value == 0 || (value == 1 && width > 4);
    if (value % 1000 == 0 || value % 1000 == 999)
        return true;
    bool is_round_in_hex = (value >= 0xfff && (value % 256 == 0 || value % 256 == 255)) ||
                           (width > 4 && hdl_is_uniform(words, width, true));
    return value < 0x4000 && !is_round_in_hex;
}

void hdl_add_to_column(const HdlWriter *writer, HdlColumn *column, GemNet net)
{
    if (!hdl_is_folded(writer, net, GEM_CONST))
        return;
    column->count++;
    column->has_code |=
        !hdl_is_decimal(hdl_words(writer, net), writer->nodes[net].width, HDL_QUANTITY);
}

void hdl_extract(const uint64_t *words, uint32_t from, uint32_t width, uint64_t *part)
{
    memset(part, 0, gem_word_count(width) * sizeof *part);
    for (uint32_t i = 0; i < width; i++)
        part[i / 64] |= (uint64_t)gem_bit(words, (size_t)from + i) << i % 64;
}

HdlRange hdl_range(const HdlWriter *writer, GemNet net, uint32_t from, uint32_t width)
{
    const GemNode *node = &writer->nodes[net];
    return hdl_is_signal(writer, net) ? (HdlRange){net, from, width}
                                      : (HdlRange){node->a, node->b + from, width};
}

HdlIndex hdl_index(const HdlWriter *writer, GemNet net, uint32_t count)
{
    uint32_t width = writer->nodes[net].width, needed = index_width(count);
    return (HdlIndex){net, count, width < needed ? width : needed, can_reach(width, count)};
}

HdlIndex hdl_index_of(const HdlWriter *writer, const GemNode *node)
{
    if (node->op == GEM_READ)
        return hdl_index(writer, node->a, declared_depth(&writer->module->memories.items[node->b]));
    if (node->op == GEM_SELECT)
        return hdl_index(writer, node->c, node->b);
    return hdl_index(writer, node->b, node->width);
}

/* A signal in a strict dialect holds zeros for a moment at first, whatever drives it. */
static bool is_never_zero(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    if (node->op == GEM_CONST)
        return !hdl_is_filled(writer, net, false);
    if (writer->dialect.is_strict || (node->op != GEM_OR && node->op != GEM_CONCAT))
        return false;
    for (uint32_t i = gem_operand_count(node); i-- > 0;) {
        GemNet part = gem_operand(writer->module, node, i);
        if (writer->nodes[part].op == GEM_CONST && is_never_zero(writer, part))
            return true;
    }
    return false;
}

bool hdl_is_guarded(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    switch (node->op) {
    case GEM_SHL:
    case GEM_SHR:
    case GEM_SRA: return node->width == 1 || writer->nodes[node->b].width > WIDEST_PLAIN_SHIFT;
    case GEM_SELECT:
    case GEM_READ: return hdl_index_of(writer, node).is_guarded;
    case GEM_DIV:
    case GEM_MOD: return !is_never_zero(writer, node->b);
    default: return false;
    }
}

bool hdl_is_shift(const HdlWriter *writer, const GemNode *concat, HdlShift *shift)
{
    if (concat->b != 2)
        return false;
    const GemNet *parts = writer->module->lists.items + concat->a;
    bool is_left = writer->nodes[parts[0]].op == GEM_CONST;
    GemNet kept = parts[is_left], zeros = parts[!is_left];
    const GemNode *slice = &writer->nodes[kept];
    uint32_t amount = writer->nodes[zeros].width;
    *shift = (HdlShift){slice->a, amount, is_left};
    return slice->op == GEM_SLICE && !writer->module->names[kept] &&
           writer->nodes[slice->a].width == concat->width && slice->b == (is_left ? 0 : amount) &&
           hdl_is_filled(writer, zeros, false);
}

HdlRun hdl_run_of(const HdlWriter *writer, GemNet part)
{
    const GemNode *node = &writer->nodes[part];
    if (node->op == GEM_MUX && !writer->module->names[part] &&
        hdl_is_filled(writer, node->b, true) && hdl_is_filled(writer, node->c, false))
        return (HdlRun){node->a, node->width, GEM_NONE};
    return (HdlRun){part, 1, GEM_NONE};
}

/* The lowest or the highest bit of a run that is a folded slice of at most two bits. */
static bool is_short_slice(const HdlWriter *writer, HdlRun run, bool highest, HdlRange *bit)
{
    const GemNode *node = &writer->nodes[run.net];
    uint32_t offset = run.bit != GEM_NONE ? run.bit : highest ? node->width - 1u : 0;
    *bit = (HdlRange){node->a, node->b + offset, 1};
    return hdl_is_folded(writer, run.net, GEM_SLICE) && node->width <= 2;
}

static bool meet_in_one_bit(const HdlWriter *writer, HdlRun above, HdlRun below)
{
    HdlRange lowest, highest;
    return is_short_slice(writer, above, false, &lowest) &&
           is_short_slice(writer, below, true, &highest) && lowest.signal == highest.signal &&
           lowest.from == highest.from;
}

static bool is_one_bit(const HdlWriter *writer, HdlRun run)
{
    return run.bit != GEM_NONE || writer->nodes[run.net].width == 1;
}

static bool continues(const HdlWriter *writer, HdlRun above, HdlRun below)
{
    if (above.net == below.net && above.bit == below.bit)
        return !writer->dialect.is_strict || is_one_bit(writer, below);
    return is_one_bit(writer, below) && is_one_bit(writer, above) &&
           meet_in_one_bit(writer, above, below);
}

/* The builder joins neighbouring bits, so where two runs of copies meet there is a slice that
 * belongs half to each. */
HdlRun *hdl_runs(const HdlWriter *writer, const GemNode *concat, uint32_t *count)
{
    const GemNet *parts = writer->module->lists.items + concat->a;
    HdlRun *runs = gem_resize(writer->context, NULL, concat->b, sizeof *runs), *next = runs;
    for (uint32_t i = concat->b; i-- > 0;) {
        HdlRun run = hdl_run_of(writer, parts[i]);
        if (writer->nodes[run.net].width == 2 && next > runs && i && is_one_bit(writer, next[-1]) &&
            meet_in_one_bit(writer, next[-1], run) &&
            meet_in_one_bit(writer, run, hdl_run_of(writer, parts[i - 1]))) {
            next[-1].count++;
            run.bit = 0;
        }
        if (next > runs && continues(writer, next[-1], run))
            next[-1].count += run.count;
        else
            *next++ = run;
    }
    *count = (uint32_t)(next - runs);
    return runs;
}

bool hdl_is_comparison(const HdlWriter *writer, const GemNode *node, HdlComparison *comparison)
{
    bool is_negated = node->op == GEM_NOT && !hdl_is_signal(writer, node->a);
    if (is_negated)
        node = &writer->nodes[node->a];
    if (node->op != GEM_EQ && node->op != GEM_LT && node->op != GEM_SLT)
        return false;
    bool is_turned = writer->nodes[node->a].op == GEM_CONST;
    HdlRelation plain = node->op == GEM_EQ ? HDL_EQUAL : is_turned ? HDL_GREATER : HDL_LESS;
    /* Each relation is followed by its opposite. */
    *comparison = (HdlComparison){is_turned ? node->b : node->a, is_turned ? node->a : node->b,
                                  plain + is_negated, node->op == GEM_SLT};
    return true;
}

uint32_t hdl_reachable_choices(const HdlWriter *writer, const GemNode *select)
{
    HdlIndex index = hdl_index_of(writer, select);
    return index.is_guarded ? index.count : (uint32_t)1 << index.bits;
}
