/* What the planner and the back ends ask of a case, once chains.c or a SELECT has given it. */
#include "backends/hdl/chains.h"

enum { LONGEST_SHORT_CASE = 32, WIDEST_CODE = 8 };

HdlCase *hdl_case_new(GemContext *context)
{
    HdlCase *choice = gem_alloc(context, 1, sizeof *choice);
    choice->arms.context = choice->patterns.context = context;
    return choice;
}

void hdl_case_free(HdlCase *choice)
{
    GemContext *context = choice->arms.context;
    gem_free(context, choice->arms.start);
    gem_free(context, choice->patterns.start);
    gem_free(context, choice);
}

/* When no index is out of range, the last choice serves as the fallback. */
static void fill_from_select(const HdlWriter *writer, HdlCase *choice)
{
    const GemNode *select = &writer->nodes[choice->head];
    const GemNet *values = writer->module->lists.items + select->a;
    bool is_guarded = hdl_index_of(writer, select).is_guarded;
    uint32_t count = hdl_reachable_choices(writer, select) - !is_guarded;
    choice->fields[0] = select->c;
    choice->field_count = 1;
    choice->width = writer->nodes[select->c].width;
    for (uint32_t i = 0; i < count; i++) {
        HDL_PUSH(HdlPattern, choice->patterns, i, hdl_low_bits(choice->width), NULL);
        HDL_PUSH(HdlArm, choice->arms, values[i], i + 1);
    }
    choice->fallback = is_guarded ? GEM_NONE : values[count];
}

bool hdl_find_case(HdlWriter *writer, GemNet head, HdlCase *choice)
{
    choice->head = head;
    choice->position = writer->module->positions[head];
    choice->arms.next = choice->arms.start;
    choice->patterns.next = choice->patterns.start;
    choice->has_wildcards = choice->has_overlap = false;
    if (writer->nodes[head].op == GEM_MUX)
        return hdl_fill_from_chain(writer, choice);
    fill_from_select(writer, choice);
    return true;
}

static uint32_t arm_count(const HdlCase *choice)
{
    return HDL_COUNT(HdlArm, choice->arms);
}

GemNet hdl_arm_value(const HdlCase *choice, uint32_t arm)
{
    return arm < arm_count(choice) ? HDL_ITEMS(HdlArm, choice->arms)[arm].value : choice->fallback;
}

HdlSense hdl_pattern_sense(const HdlCase *choice)
{
    bool is_decimal = choice->width > WIDEST_CODE;
    for (uint32_t i = 0; is_decimal && i < HDL_COUNT(HdlPattern, choice->patterns); i++) {
        const HdlPattern *pattern = HDL_ITEMS(HdlPattern, choice->patterns) + i;
        is_decimal = pattern->wide
                         ? hdl_is_decimal(pattern->wide, choice->width, HDL_QUANTITY)
                         : hdl_is_decimal(&pattern->value, choice->width < 64 ? choice->width : 64,
                                          HDL_QUANTITY);
    }
    return is_decimal ? HDL_QUANTITY : HDL_ENTRY;
}

bool hdl_cases_agree(const HdlCase *first, const HdlCase *second)
{
    uint32_t arms = arm_count(first) < arm_count(second) ? arm_count(first) : arm_count(second);
    if (first->position != second->position || first->field_count != second->field_count ||
        memcmp(first->fields, second->fields, first->field_count * sizeof(GemNet)) != 0)
        return false;
    for (uint32_t arm = 0, at = 0; arm < arms; arm++) {
        uint32_t end = HDL_ITEMS(HdlArm, first->arms)[arm].patterns_end;
        if (end != HDL_ITEMS(HdlArm, second->arms)[arm].patterns_end)
            return false;
        for (; at < end; at++) {
            const HdlPattern *one = HDL_ITEMS(HdlPattern, first->patterns) + at;
            const HdlPattern *other = HDL_ITEMS(HdlPattern, second->patterns) + at;
            if (one->value != other->value || one->care != other->care || one->wide != other->wide)
                return false;
        }
    }
    return true;
}

HdlArms hdl_arms(HdlCase *const *cases, uint32_t count)
{
    HdlArms arms = {cases, count, .longest = cases[0]};
    for (uint32_t i = 1; i < count; i++)
        if (arm_count(cases[i]) > arm_count(arms.longest))
            arms.longest = cases[i];
    return arms;
}

static bool give_the_same(const HdlArms *arms, uint32_t first, uint32_t second)
{
    for (uint32_t i = 0; i < arms->count; i++)
        if (hdl_arm_value(arms->cases[i], first) != hdl_arm_value(arms->cases[i], second))
            return false;
    return true;
}

bool hdl_next_arm(HdlArms *arms)
{
    const HdlCase *longest = arms->longest;
    uint32_t count = arm_count(longest);
    bool is_short = count <= LONGEST_SHORT_CASE;
    while (is_short && !longest->has_overlap && arms->next < count &&
           give_the_same(arms, arms->next, count))
        arms->next++;
    arms->arm = arms->next;
    if (arms->arm == count)
        return false;
    do
        arms->next++;
    while (is_short && arms->next < count && give_the_same(arms, arms->arm, arms->next));
    const HdlArm *all = HDL_ITEMS(HdlArm, longest->arms);
    const HdlPattern *patterns = HDL_ITEMS(HdlPattern, longest->patterns);
    arms->patterns = patterns + (arms->arm ? all[arms->arm - 1].patterns_end : 0);
    arms->patterns_end = patterns + all[arms->next - 1].patterns_end;
    return true;
}

static void add_values(const HdlWriter *writer, HdlColumn *column, GemNet net)
{
    for (; hdl_is_plain_mux(writer, net); net = writer->nodes[net].c)
        add_values(writer, column, writer->nodes[net].b);
    hdl_add_to_column(writer, column, net);
}

HdlColumn hdl_column_of(const HdlWriter *writer, GemNet net, const HdlCase *choice)
{
    HdlColumn column = {0};
    if (choice) {
        for (uint32_t arm = arm_count(choice) + (choice->fallback != GEM_NONE); arm-- > 0;)
            add_values(writer, &column, hdl_arm_value(choice, arm));
    } else if (writer->nodes[net].op == GEM_MUX && writer->nodes[net].width > 1) {
        add_values(writer, &column, writer->nodes[net].b);
        add_values(writer, &column, writer->nodes[net].c);
    }
    return column;
}
