#include "ir/clocks/ticks.h"

#include "ir/layout.h"
#include "ir/support/bits.h"

/* One cycle, as it was and as it is to be. `old_controls` may be null. */
typedef struct Row {
    const uint64_t *old_values, *old_controls;
    uint64_t *values, *controls;
} Row;

/* Returns whether every clock ticks and every reset is 0. */
static bool move_row(const GemModule *module, const GemModule *before, Row row)
{
    bool is_plain = true;
    for (uint32_t i = 0, old_control = 0, control = 0; i < module->inputs.count; i++) {
        const GemPort *port = &module->inputs.items[i];
        if (gem_role_has_value(port->role)) {
            for (uint32_t word = 0; word < gem_word_count(port->width); word++)
                *row.values++ = *row.old_values++;
            continue;
        }
        bool usual = port->role == GEM_PORT_CLOCK, level = usual;
        if (gem_role_has_value(before->inputs.items[i].role))
            level = *row.old_values++;
        else if (row.old_controls)
            level = gem_bit(row.old_controls, old_control++);
        gem_set_bit(row.controls, control++, level);
        is_plain &= level == usual;
    }
    for (uint64_t left = gem_output_words(module); left--;)
        *row.values++ = *row.old_values++;
    return is_plain;
}

/* Rows only shrink, so the values are moved in place. */
static void move_testcase(GemDesign *design, uint32_t index, const GemModule *before)
{
    GemTestcase *testcase = &design->testcases.items[index];
    const GemModule *module = design->modules.items[testcase->module];
    const uint64_t *old_controls = gem_test_detail(design, index).controls;
    size_t control_words = gem_control_words(module), old_control_words = gem_control_words(before);
    uint64_t row_words = gem_row_words(module), old_row_words = gem_row_words(before);
    uint64_t *controls =
        gem_alloc(design->context, testcase->cycles, control_words * sizeof *controls);
    bool is_plain = true;
    for (size_t cycle = 0; cycle < testcase->cycles; cycle++) {
        Row row = {testcase->values + cycle * old_row_words,
                   old_controls ? old_controls + cycle * old_control_words : NULL,
                   testcase->values + cycle * row_words, controls + cycle * control_words};
        is_plain &= move_row(module, before, row);
    }
    if (is_plain && !old_controls) {
        gem_free(design->context, controls);
        return;
    }
    while (design->test_details.count <= index)
        GEM_PUSH(design->context, design->test_details, (GemTestDetail){0});
    design->test_details.items[index].controls = controls;
}

void gem_move_ticks(GemDesign *design, uint32_t module, const GemModule *before)
{
    if (gem_row_words(before) == gem_row_words(design->modules.items[module]))
        return;
    for (uint32_t i = 0; i < design->testcases.count; i++)
        if (design->testcases.items[i].module == module)
            move_testcase(design, i, before);
}
