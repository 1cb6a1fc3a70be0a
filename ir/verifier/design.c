/* The design as a whole. Tables are checked before whatever indexes them. */
#include "ir/verify.h"

#include "ir/layout.h"
#include "ir/verifier/verifier.h"

/* Lists and words may be shared, so that a small design could take very long to read. Each item
 * pays for one reading, and this many more are allowed in all. */
#define SHARED_READINGS ((uint64_t)1 << 28)
#define EMPTY_CYCLE 64 /* the readings that a cycle with no values counts as */

/* The design's tables */

static const char *check_string(Verifier *verifier, uint32_t index)
{
    const GemDesign *design = verifier->design;
    GemText text = design->strings.items[index];
    REQUIRE(text.bytes && !text.bytes[text.length], "no zero byte follows it");
    REQUIRE(!index == !text.length, "the first string, and no other, must be empty");
    if (strlen(text.bytes) != text.length) {
        if (!verifier->holds_zero)
            verifier->holds_zero = gem_alloc(design->context, design->strings.count, sizeof(bool));
        verifier->holds_zero[index] = true;
    }
    return NULL;
}

static const char *check_position(Verifier *verifier, uint32_t index)
{
    GemPosition position = verifier->design->positions.items[index];
    REQUIRE(is_name(verifier, position.file), "its file name is missing or holds a zero byte");
    REQUIRE(index || !(position.file | position.line | position.column), "it must be nowhere");
    return NULL;
}

static void include_part(LayoutSize *whole, LayoutSize part, uint32_t times)
{
    if (whole->depth <= part.depth)
        whole->depth = part.depth + 1;
    whole->parts += part.parts * times;
}

static const char *check_members(Verifier *verifier, uint32_t index, uint64_t *width)
{
    const GemDesign *design = verifier->design;
    const GemLayout *layout = &design->layouts.items[index];
    bool is_union = layout->kind == GEM_LAYOUT_UNION;
    REQUIRE((uint64_t)layout->first + layout->count <= design->members.count,
            "its members are missing");
    REQUIRE(layout->count || !is_union, "it is a union of nothing");
    REQUIRE(may_read(verifier, layout->count), "its members are shared too often");
    for (uint32_t i = 0; i < layout->count; i++) {
        GemMember member = design->members.items[layout->first + i];
        REQUIRE(is_name(verifier, member.name), "a member's name is missing or holds a zero byte");
        if (is_union && member.layout == GEM_NONE)
            continue;
        REQUIRE(member.layout < index, "a member's layout does not come before it");
        include_part(&verifier->layout_sizes[index], verifier->layout_sizes[member.layout], 1);
        uint32_t part = design->layouts.items[member.layout].width;
        *width = !is_union ? *width + part : part > *width ? part : *width;
    }
    *width += is_union ? gem_tag_width(layout->count) : 0;
    return NULL;
}

static const char *check_layout(Verifier *verifier, uint32_t index)
{
    const GemLayout *layouts = verifier->design->layouts.items, *layout = &layouts[index];
    LayoutSize *size = &verifier->layout_sizes[index];
    uint64_t width = 0;
    *size = (LayoutSize){.depth = 1, .parts = 1};
    REQUIRE((unsigned)layout->kind <= GEM_LAYOUT_UNION, "its kind is unknown");
    REQUIRE(index || layout->kind == GEM_LAYOUT_BIT, "it must be `bit`");
    REQUIRE(is_name(verifier, layout->name), "its name is missing or holds a zero byte");
    if (layout->kind == GEM_LAYOUT_BIT) {
        width = 1;
    } else if (layout->kind == GEM_LAYOUT_ARRAY) {
        REQUIRE(layout->first < index, "its element's layout does not come before it");
        include_part(size, verifier->layout_sizes[layout->first], layout->count);
        width = (uint64_t)layout->count * layouts[layout->first].width;
    } else {
        const char *fault = check_members(verifier, index, &width);
        REQUIRE(!fault, fault);
    }
    REQUIRE(width == layout->width && width <= GEM_MAX_WIDTH, "its width is wrong");
    REQUIRE(size->depth <= GEM_MAX_LAYOUT_DEPTH, "it is nested too deeply");
    REQUIRE(size->parts <= GEM_MAX_LAYOUT_PARTS, "it has too many parts");
    return NULL;
}

/* Testcases, and the order of modules */

static bool are_padded(const GemPort *ports, uint32_t count, const uint64_t **words)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!gem_role_has_value(ports[i].role))
            continue;
        if (!is_padded(*words, ports[i].width))
            return false;
        *words += gem_word_count(ports[i].width);
    }
    return true;
}

static const char *check_testcase(Verifier *verifier, uint32_t index)
{
    const GemDesign *design = verifier->design;
    const GemTestcase *testcase = &design->testcases.items[index];
    REQUIRE(testcase->name < design->strings.count, "its name is missing");
    REQUIRE(testcase->module < design->modules.count, "its module is missing");
    const GemModule *module = design->modules.items[testcase->module];
    REQUIRE(!module->is_black_box, "its module is a black box");
    uint64_t ports = (uint64_t)module->inputs.count + module->outputs.count;
    REQUIRE(may_read(verifier, ports + 1), "there are too many testcases");
    uint64_t row_words = gem_row_words(module);
    REQUIRE(testcase->values || !row_words || !testcase->cycles, "its values are missing");
    /* A cycle is work even where it has no values to pay for it. */
    uint64_t unpaid = !row_words ? EMPTY_CYCLE + ports : ports > row_words ? ports - row_words : 0;
    REQUIRE(may_read(verifier, unpaid * testcase->cycles), "it has too many cycles");
    const uint64_t *words = testcase->values;
    for (uint32_t cycle = 0; row_words && cycle < testcase->cycles; cycle++)
        REQUIRE(are_padded(module->inputs.items, module->inputs.count, &words) &&
                    are_padded(module->outputs.items, module->outputs.count, &words),
                "a value has bits set above its width");
    return check_label(verifier, 0, testcase->position);
}

static const char *check_detail(Verifier *verifier, uint32_t index)
{
    const GemDesign *design = verifier->design;
    REQUIRE(index < design->testcases.count, "its testcase is missing");
    const GemTestcase *testcase = &design->testcases.items[index];
    const GemModule *module = design->modules.items[testcase->module];
    GemTestDetail detail = design->test_details.items[index];
    REQUIRE((unsigned)detail.kind <= GEM_TEST_ANY_INPUT, "its kind is unknown");
    REQUIRE(detail.kind == GEM_TEST_TABLE || !testcase->cycles,
            "it takes any input, and has cycles");
    uint32_t controls = gem_control_count(module);
    for (size_t cycle = 0; detail.controls && controls && cycle < testcase->cycles; cycle++)
        REQUIRE(is_padded(detail.controls + cycle * gem_word_count(controls), controls),
                "it has more controls than its module");
    const uint64_t *cares = detail.cares;
    for (uint32_t cycle = 0; cares && module->outputs.count && cycle < testcase->cycles; cycle++)
        REQUIRE(are_padded(module->outputs.items, module->outputs.count, &cares),
                "a mask has bits set above its width");
    return NULL;
}

/* Marks what the modules marked so far use. Returns a module up to `last` that is left unmarked,
 * or GEM_NONE. */
static uint32_t find_unused(Verifier *verifier, uint32_t last)
{
    for (uint32_t index = last + 1; index--;) {
        const GemModule *module = verifier->design->modules.items[index];
        if (!verifier->is_used[index])
            return index;
        for (uint32_t i = 0; i < module->instances.count; i++)
            verifier->is_used[module->instances.items[i].module] = true;
        verifier->is_used[module->model] |= module->has_model;
    }
    return GEM_NONE;
}

static const char *check_uses(Verifier *verifier)
{
    const GemDesign *design = verifier->design;
    REQUIRE(!design->modules.items[design->top]->is_black_box, "the top module is a black box");
    verifier->is_used = gem_alloc(design->context, design->modules.count, sizeof(bool));
    verifier->is_used[design->top] = true;
    uint32_t unused = find_unused(verifier, design->top);
    if (unused != GEM_NONE)
        return gem_format(design->context, "module %u: the top module does not use it", unused);
    for (uint32_t i = 0; i < design->testcases.count; i++)
        verifier->is_used[design->testcases.items[i].module] = true;
    unused = find_unused(verifier, design->modules.count - 1);
    if (unused != GEM_NONE)
        return gem_format(design->context, "module %u: no testcase uses it", unused);
    return NULL;
}

static const char *check_design(Verifier *verifier)
{
    const GemDesign *design = verifier->design;
    REQUIRE(design->strings.count && design->positions.count && design->layouts.count,
            "string 0, position 0 or layout 0 is missing");
    REQUIRE(design->top < design->modules.count, "the top module is missing");
    verifier->layout_sizes = gem_alloc(design->context, design->layouts.count, sizeof(LayoutSize));
    const Part parts[] = {{"string", design->strings.count, check_string},
                          {"position", design->positions.count, check_position},
                          {"layout", design->layouts.count, check_layout},
                          {"module", design->modules.count, gem_verify_module},
                          {"testcase", design->testcases.count, check_testcase},
                          {"testcase", design->test_details.count, check_detail}};
    const char *fault = check_parts(verifier, parts, GEM_COUNT_OF(parts));
    return fault ? fault : check_uses(verifier);
}

const char *gem_verify(const GemDesign *design)
{
    Verifier verifier = {.design = design, .readings_left = SHARED_READINGS};
    const char *fault = check_design(&verifier);
    gem_free(design->context, verifier.holds_zero);
    gem_free(design->context, verifier.layout_sizes);
    gem_list_memo_release(design->context, &verifier.lists);
    gem_free(design->context, verifier.is_pin);
    gem_free(design->context, verifier.is_used);
    return fault;
}
