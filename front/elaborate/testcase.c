#include "front/elaborate/testcase.h"

#include "front/circuit/ports.h"
#include "front/circuit/state.h"
#include "front/elaborate/messages.h"
#include "front/elaborate/outermost.h"
#include "front/eval/interpreter.h"
#include "front/hardware/show.h"
#include "front/hardware/values.h"
#include "ir/support/bits.h"

enum { INPUT_SIDE, OUTPUT_SIDE };

typedef GEM_VECTOR(uint64_t) Words;

static ShapeId common_shape(Machine *machine, Value cycles, int side)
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

static Value add_words(PortWalk *walk, GemString name, Value part)
{
    (void)name;
    Machine *machine = walk->machine;
    Words *words = walk->data;
    uint32_t count = gem_word_count(value_shape(machine, part)->width);
    GEM_RESERVE(machine->context, *words, count);
    memcpy(words->items + words->count, constant_bits(machine, part, "each value of a testcase"),
           count * sizeof *words->items);
    words->count += count;
    return part;
}

static void fill_ports(Machine *machine, Words *words, const GemPort *ports, uint32_t from,
                       uint32_t end, bool bit)
{
    for (uint32_t i = from; i < end; i++) {
        uint32_t count = gem_word_count(ports[i].width);
        GEM_RESERVE(machine->context, *words, count);
        memset(words->items + words->count, 0, count * sizeof *words->items);
        gem_bits_fill(words->items + words->count, 0, ports[i].width, bit);
        words->count += count;
    }
}

static uint64_t *tabulate(Machine *machine, const Outermost *module, Value cycles)
{
    const GemModule *made = design_of(machine)->modules.items[module->index];
    uint32_t inputs = made->inputs.count, outputs = made->outputs.count;
    Words words = {0};
    PortWalk walk = port_walk(
        machine, declared_function(machine, machine->roots.items[module->root]), add_words);
    walk.data = &words;
    for (; cycles != NIL_VALUE; cycles = tail_of(cycles)) {
        const Value *sides = as_object(head_of(cycles))->fields;
        walk_test_input(&walk, module, sides[INPUT_SIDE]);
        fill_ports(machine, &words, made->inputs.items, inputs - module->made_inputs, inputs,
                   false);
        walk_result(&walk, refine(machine, sides[OUTPUT_SIDE], module->output));
        fill_ports(machine, &words, made->outputs.items, outputs - module->made_outputs, outputs,
                   false);
    }
    return words.items;
}

/* For the testcase that is about to be added. */
static void ignore_made_outputs(Machine *machine, const Outermost *module, uint32_t cycles)
{
    GemDesign *design = design_of(machine);
    const GemModule *made = design->modules.items[module->index];
    uint32_t declared = made->outputs.count - module->made_outputs;
    Words cares = {0};
    for (uint32_t cycle = 0; cycle < cycles; cycle++) {
        fill_ports(machine, &cares, made->outputs.items, 0, declared, true);
        fill_ports(machine, &cares, made->outputs.items, declared, made->outputs.count, false);
    }
    while (design->test_details.count <= design->testcases.count)
        GEM_PUSH(machine->context, design->test_details, (GemTestDetail){0});
    GEM_LAST(design->test_details).cares = cares.items;
}

void elaborate_testcase(Machine *machine, Outermosts *done, Testcase testcase)
{
    const Decl *declaration = testcase.declaration;
    machine->origin = machine->code.sites.items[testcase.site].span;
    machine->is_in_testcase = true;
    const Object *pair =
        as_object(machine_apply(machine, machine->roots.items[testcase.root], UNIT_VALUE));
    const Function *function = routine_of(machine, pair->fields[0])->function;
    uint32_t cycles = machine_keep(machine, pair->fields[1]);
    Outermost module = {.root = machine_keep(machine, pair->fields[0]),
                        .type = declaration->testcase.module->type,
                        .name = function && function->name.symbol ? function->name.symbol->text
                                                                  : "subject"};
    module.input = common_shape(machine, pair->fields[1], INPUT_SIDE);
    module.output = common_shape(machine, pair->fields[1], OUTPUT_SIDE);

    GemText name = declaration->testcase.name;
    GemTestcase made = {.name = gem_intern(design_of(machine), name.bytes, strlen(name.bytes)),
                        .position = testcase.site};
    elaborate_outermost(machine, done, &module);
    made.module = module.index;
    made.cycles = list_length(machine, machine->roots.items[cycles]);
    made.values = tabulate(machine, &module, machine->roots.items[cycles]);
    if (module.made_outputs && made.cycles)
        ignore_made_outputs(machine, &module, made.cycles);
    GEM_PUSH(machine->context, design_of(machine)->testcases, made);
    machine->roots.items[cycles] = NIL_VALUE;
}
