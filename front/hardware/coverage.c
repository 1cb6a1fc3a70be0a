/* Each arm is a set of tests, each on a bit or a tag. The arms cover everything if, for every value
 * of one tested net, the arms that allow that value cover everything else. */
#include "front/hardware/coverage.h"

#include "front/hardware/packing.h"
#include "front/hardware/unions.h"

typedef struct Test {
    GemNet net;
    uint32_t value, value_count;
} Test;

typedef struct TestRun {
    uint32_t first, count;
} TestRun;

typedef struct Coverage {
    struct Coverage *outer;
    GEM_VECTOR(Test) tests;
    GEM_VECTOR(TestRun) arms;
} Coverage;

static void note_test(Machine *machine, Test test)
{
    GEM_PUSH(machine->context, machine->hardware->coverage->tests, test);
    GEM_LAST(machine->hardware->coverage->arms).count++;
}

void coverage_note_constant(Machine *machine, GemNet net, GemNet constant)
{
    if (!machine->hardware->coverage || net == GEM_NONE)
        return;
    for (uint32_t i = gem_width(builder_of(machine), net); i-- > 0;) {
        GemNet bit = net_slice(machine, net, i, 1);
        note_test(machine,
                  (Test){bit, gem_bit(gem_constant_words(builder_of(machine), constant), i), 2});
    }
}

void coverage_note_constructor(Machine *machine, const Shape *shape, GemNet net,
                               uint32_t constructor)
{
    if (machine->hardware->coverage && shape->part_count > 1)
        note_test(machine, (Test){union_tag(machine, shape, net), constructor, shape->part_count});
}

/* Adds what is left of an arm once `known` holds, unless the arm rules that out. */
static void narrow_arm(Machine *machine, Coverage *coverage, TestRun arm, Test known)
{
    TestRun rest = {coverage->tests.count, 0};
    machine_spend(machine, arm.count);
    for (uint32_t i = 0; i < arm.count; i++) {
        Test test = coverage->tests.items[arm.first + i];
        if (test.net != known.net || test.value_count != known.value_count) {
            GEM_PUSH(machine->context, coverage->tests, test);
            rest.count++;
        } else if (test.value != known.value) {
            return;
        }
    }
    GEM_PUSH(machine->context, coverage->arms, rest);
}

/* Of the arms from `first` on. */
static bool arms_cover(Machine *machine, Coverage *coverage, uint32_t first)
{
    machine_descend(machine);
    uint32_t end = coverage->arms.count, test_end = coverage->tests.count;
    for (uint32_t i = first; i < end; i++)
        if (!coverage->arms.items[i].count)
            return true;
    if (first == end)
        return false;
    Test known = coverage->tests.items[coverage->arms.items[first].first];
    bool covered = true;
    for (known.value = 0; covered && known.value < known.value_count; known.value++) {
        for (uint32_t i = first; i < end; i++)
            narrow_arm(machine, coverage, coverage->arms.items[i], known);
        covered = arms_cover(machine, coverage, end);
        coverage->arms.count = end;
        coverage->tests.count = test_end;
    }
    return covered;
}

static void judge(Machine *machine)
{
    Coverage *coverage = machine->hardware->coverage;
    machine->hardware->coverage = coverage->outer;
    if (!machine->hardware->probe && !arms_cover(machine, coverage, 0)) {
        GemDiagnostic *error = ERROR_HERE(machine, MSG_CONSTANTS_MISS_VALUE);
        gem_note(error, GEM_NO_SPAN, "hardware needs a result for every value: end with a `_` arm");
        fail_with(machine, error);
    }
    GEM_RELEASE(machine->context, coverage->tests);
    GEM_RELEASE(machine->context, coverage->arms);
    gem_free(machine->context, coverage);
}

void coverage_step(Machine *machine, CoverageStep step)
{
    Coverage *coverage = machine->hardware->coverage;
    if (step == COVERAGE_BEGIN) {
        machine->hardware->coverage = gem_alloc(machine->context, 1, sizeof *coverage);
        machine->hardware->coverage->outer = coverage;
    } else if (coverage && step == COVERAGE_ARM) {
        GEM_PUSH(machine->context, coverage->arms, (TestRun){coverage->tests.count, 0});
    } else if (coverage) {
        judge(machine);
    }
}
