#include "front/elaborate/table.h"

#include "front/elaborate/messages.h"
#include "front/elaborate/testcase.h"
#include "front/hardware/show.h"
#include "front/testing/packed.h"
#include "ir/support/bits.h"

typedef GEM_VECTOR(uint64_t) Words;

ShapeId common_shape(Machine *machine, Value cycles, int side)
{
    ShapeId common = HOLE_SHAPE;
    for (uint32_t cycle = 0; cycles != NIL_VALUE; cycles = tail_of(cycles), cycle++) {
        ShapeId own = shape_of(machine, as_object(head_of(cycles))->fields[side]);
        ShapeId both = shape_unify(&machine->shapes, common, own);
        if (both == NO_SHAPE)
            FAIL(machine, MSG_CYCLES_DIFFER, side == INPUT_SIDE ? "input" : "output", cycle,
                 shape_text(machine, own), shape_text(machine, common));
        common = both;
    }
    return common;
}

/* Each port in whole words. Those that `Port` made come last, and are zeros. */
static void add_row(Machine *machine, Words *words, const Side *side, const GemPort *ports,
                    uint32_t first, const uint64_t *packed)
{
    for (uint32_t i = 0; i < side->ports.count + side->made_count; i++) {
        uint32_t width = ports[first + i].width;
        GEM_RESERVE(machine->context, *words, gem_word_count(width));
        if (i < side->ports.count)
            gem_bits_slice(words->items + words->count, packed, side->ports.items[i].offset, width);
        else
            gem_bits_from_number(words->items + words->count, 0, width);
        words->count += gem_word_count(width);
    }
}

void tabulate(Machine *machine, const Harness *harness, Value cycles)
{
    GemDesign *design = design_of(machine);
    GemTestcase *testcase = &GEM_LAST(design->testcases);
    const GemModule *module = design->modules.items[testcase->module];
    const Side *input = &harness->input, *output = &harness->output;
    uint32_t first_input = module->inputs.count - input->ports.count - input->made_count;
    uint32_t output_width = shape_width(machine, output->shape);
    uint32_t count = gem_word_count(gem_greater(shape_width(machine, input->shape), output_width));
    uint64_t *packed = gem_alloc(machine->context, 2 * (size_t)count + 1, sizeof *packed);
    Packing given = {packed, NULL, "each value of a testcase"},
            expected = {packed, packed + count, given.what};
    Words values = {0}, cares = {0};
    bool checks_all = !output->made_count;
    for (; cycles != NIL_VALUE; cycles = tail_of(cycles), testcase->cycles++) {
        const Value *sides = as_object(head_of(cycles))->fields;
        write_packed(machine, &given, sides[INPUT_SIDE], input->shape, 0);
        add_row(machine, &values, input, module->inputs.items, first_input, packed);
        gem_bits_from_number(packed, 0, output_width);
        gem_bits_fill(expected.cares, 0, output_width, true);
        write_packed(machine, &expected, sides[OUTPUT_SIDE], output->shape, 0);
        add_row(machine, &values, output, module->outputs.items, 0, packed);
        add_row(machine, &cares, output, module->outputs.items, 0, expected.cares);
        checks_all = checks_all && gem_bits_are_ones(expected.cares, output_width);
    }
    testcase->values = values.items;
    if (checks_all || !testcase->cycles)
        GEM_RELEASE(machine->context, cares);
    else
        test_detail_at(design, design->testcases.count - 1)->cares = cares.items;
    gem_free(machine->context, packed);
}
