/* Each question is answered from the nodes alone, in time that is linear in what it covers. */
#include "backends/hdl/idioms.h"

/* Verilator refuses a constant shift of 2^32 or more, and a VHDL integer has 31 value bits. */
enum { WIDEST_PLAIN_SHIFT = 31 };

enum { MOST_UPDATES = 32, LONGEST_SHORT_CASE = 32 };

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

uint32_t hdl_bits_for(uint32_t count)
{
    uint32_t bits = 0;
    while ((uint64_t)1 << bits < count)
        bits++;
    return bits;
}

HdlRange hdl_range(const HdlWriter *writer, GemNet net, uint32_t from, uint32_t width)
{
    const GemNode *node = &writer->nodes[net];
    return hdl_is_signal(writer, net) ? (HdlRange){net, from, width}
                                      : (HdlRange){node->a, node->b + from, width};
}

HdlIndex hdl_index(const HdlWriter *writer, GemNet net, uint32_t count)
{
    uint32_t width = writer->nodes[net].width, needed = count > 1 ? hdl_bits_for(count) : 1;
    return (HdlIndex){net, count, width < needed ? width : needed,
                      width >= 32 || (uint32_t)1 << width > count};
}

HdlIndex hdl_index_of(const HdlWriter *writer, const GemNode *node)
{
    if (node->op == GEM_READ)
        return hdl_index(writer, node->a, declared_depth(&writer->module->memories.items[node->b]));
    if (node->op == GEM_SELECT)
        return hdl_index(writer, node->c, node->b);
    return hdl_index(writer, node->b, node->width);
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
    default: return false;
    }
}

GemNet hdl_selected_whole(const HdlWriter *writer, const GemNode *select)
{
    const GemNet *choices = writer->module->lists.items + select->a;
    GemNet whole = writer->nodes[choices[0]].a;
    for (uint32_t i = 0; i < select->b; i++) {
        const GemNode *choice = &writer->nodes[choices[i]];
        if (choice->op != GEM_SLICE || choice->a != whole ||
            choice->b != (uint64_t)i * select->width)
            return GEM_NONE;
    }
    bool is_covered = writer->nodes[whole].width == (uint64_t)select->b * select->width;
    return is_covered && select->b > 1 && hdl_reachable_choices(writer, select) == select->b
               ? whole
               : GEM_NONE;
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
           writer->nodes[zeros].op == GEM_CONST &&
           hdl_is_uniform(hdl_words(writer, zeros), amount, false);
}

HdlRun *hdl_runs(const HdlWriter *writer, const GemNode *concat, uint32_t *count)
{
    const GemNet *parts = writer->module->lists.items + concat->a;
    HdlRun *runs = gem_resize(writer->context, NULL, concat->b, sizeof *runs), *next = runs;
    for (uint32_t i = concat->b; i-- > 0;) {
        bool may_repeat = !writer->dialect.is_strict || writer->nodes[parts[i]].width == 1;
        if (next > runs && next[-1].net == parts[i] && may_repeat)
            next[-1].count++;
        else
            *next++ = (HdlRun){parts[i], 1};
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

/* The EQ of a subject and a constant that steers this node, or null. */
static const GemNode *arm_test(const HdlWriter *writer, GemNet net)
{
    const GemNode *nodes = writer->nodes;
    if (nodes[net].op != GEM_MUX)
        return NULL;
    const GemNode *test = &nodes[nodes[net].a];
    return test->op == GEM_EQ && nodes[test->b].op == GEM_CONST && nodes[test->a].op != GEM_CONST
               ? test
               : NULL;
}

/* HDL_MARK is on the constants that the chain has matched, which a case may not repeat. */
static bool continues_case(const HdlWriter *writer, GemNet net, GemNet subject)
{
    const GemNode *test = arm_test(writer, net);
    return test && test->a == subject && !writer->module->names[net] &&
           !(writer->flags[net] & HDL_CASE) && !(writer->flags[test->b] & HDL_MARK);
}

void hdl_find_case(HdlWriter *writer, GemNet mux)
{
    const GemNode *nodes = writer->nodes, *test = arm_test(writer, mux);
    const GemString *names = writer->module->names;
    if (!test || !arm_test(writer, nodes[mux].c))
        return;
    /* Tests that the source named say more than the numbers behind them. */
    if (names[nodes[mux].a] && names[nodes[nodes[mux].c].a])
        return;
    uint32_t arms = 0;
    for (GemNet at = mux; !arms || continues_case(writer, at, test->a); at = nodes[at].c, arms++)
        writer->flags[arm_test(writer, at)->b] |= HDL_MARK;
    uint8_t flag = arms > 1 ? HDL_CASE : 0;
    for (GemNet at = mux; arms > 0; at = nodes[at].c, arms--) {
        writer->flags[arm_test(writer, at)->b] &= ~HDL_MARK;
        writer->flags[at] |= flag;
    }
}

static bool split_update(const HdlWriter *writer, HdlUpdate *update)
{
    if (update->enable == GEM_NONE || update->count == MOST_UPDATES)
        return false;
    const GemString *names = writer->module->names;
    const GemNode *either = &writer->nodes[update->enable], *mux = &writer->nodes[update->next];
    if (either->op != GEM_OR || mux->op != GEM_MUX || names[update->enable] ||
        names[update->next] || (either->a != mux->a && either->b != mux->a))
        return false;
    *update = (HdlUpdate){mux->a, mux->b, either->a == mux->a ? either->b : either->a, mux->c,
                          update->count + 1};
    return true;
}

bool hdl_next_update(const HdlWriter *writer, HdlUpdate *update)
{
    if (update->next == GEM_NONE)
        return false;
    if (!split_update(writer, update))
        *update = (HdlUpdate){update->enable, update->next, .next = GEM_NONE, update->count + 1};
    return true;
}

uint32_t hdl_reachable_choices(const HdlWriter *writer, const GemNode *select)
{
    HdlIndex index = hdl_index_of(writer, select);
    return index.is_guarded ? index.count : (uint32_t)1 << index.bits;
}

/* When no index is out of range, the last choice serves as the default. */
static bool next_choice(const HdlWriter *writer, HdlCase *choice)
{
    const GemNode *select = &writer->nodes[choice->head];
    uint32_t count = hdl_reachable_choices(writer, select);
    choice->number = choice->arms_seen++;
    choice->value =
        choice->number < count ? writer->module->lists.items[select->a + choice->number] : GEM_NONE;
    return choice->number + !hdl_index_of(writer, select).is_guarded < count;
}

static bool step(const HdlWriter *writer, HdlCase *choice)
{
    if (writer->nodes[choice->head].op == GEM_SELECT)
        return next_choice(writer, choice);
    GemNet at = choice->at;
    choice->value = at;
    bool is_link = hdl_is_folded(writer, at, GEM_MUX) && (writer->flags[at] & HDL_CASE) &&
                   arm_test(writer, at)->a == choice->subject;
    if (choice->arms_seen++ && !is_link)
        return false;
    choice->match = hdl_words(writer, arm_test(writer, at)->b);
    choice->value = writer->nodes[at].b;
    choice->at = writer->nodes[at].c;
    return true;
}

HdlCase hdl_case(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    GemNet subject = node->op == GEM_SELECT ? node->c : writer->nodes[node->a].a;
    HdlCase choice = {.subject = subject, .head = net, .at = net}, scout = choice;
    while (!choice.is_short && scout.arms_seen <= LONGEST_SHORT_CASE)
        choice.is_short = !step(writer, &scout);
    choice.fallback = scout.value;
    return choice;
}

bool hdl_next_arm(const HdlWriter *writer, HdlCase *choice)
{
    while (step(writer, choice))
        if (!choice->is_short || choice->value != choice->fallback)
            return true;
    return false;
}
