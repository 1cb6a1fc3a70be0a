#include "front/elaborate/testcase.h"

#include "front/elaborate/harness.h"
#include "front/elaborate/table.h"
#include "front/eval/interpreter.h"
#include "front/hardware/names.h"

GemTestDetail *test_detail_at(GemDesign *design, uint32_t testcase)
{
    while (design->test_details.count <= testcase)
        GEM_PUSH(design->context, design->test_details, (GemTestDetail){0});
    return &design->test_details.items[testcase];
}

void elaborate_testcase(Machine *machine, Outermosts *done, Testcase testcase, Benches *benches)
{
    GemDesign *design = design_of(machine);
    const Decl *declaration = testcase.declaration;
    TestcaseKind kind = declaration->testcase.kind;
    machine->origin = site_span(machine, testcase.site);
    machine->is_in_testcase = true;
    const Object *pair =
        as_object(machine_apply(machine, machine->roots.items[testcase.root], UNIT_VALUE));
    const Function *function = routine_of(machine, pair->fields[0])->function;
    uint32_t right_side = machine_keep(machine, pair->fields[1]), index = design->testcases.count;
    Outermost module = {.root = machine_keep(machine, pair->fields[0]),
                        .type = declaration->testcase.module->type,
                        .name = function && function->name.symbol ? function->name.symbol->text
                                                                  : "subject"};
    if (kind == TESTCASE_TABLE) {
        module.input = common_shape(machine, pair->fields[1], INPUT_SIDE);
        module.output = common_shape(machine, pair->fields[1], OUTPUT_SIDE);
    }
    GemTestcase made = {.name = intern_text(machine, declaration->testcase.name.bytes),
                        .position = testcase.site};
    elaborate_outermost(machine, done, &module);
    made.module = module.index;
    GEM_PUSH(machine->context, design->testcases, made);
    if (kind == TESTCASE_ANY_INPUT) {
        test_detail_at(design, index)->kind = GEM_TEST_ANY_INPUT;
        return;
    }
    Harness harness = find_harness(machine, &module);
    if (kind == TESTCASE_BENCH) {
        GEM_PUSH(machine->context, *benches,
                 (Bench){index, right_side, machine->origin, .harness = harness});
        return;
    }
    tabulate(machine, &harness, machine->roots.items[right_side]);
    machine->roots.items[right_side] = NIL_VALUE;
}
