/* Each arm is a set of tests, each on a bit or a tag. The arms cover everything if, for every value
 * of one tested net, the arms that allow that value cover everything else. */
#include "front/hardware/same_wires.h"

#include "front/hardware/packing.h"
#include "front/hardware/unions.h"
#include "front/machine/integers.h"

typedef struct Test {
    GemNet net;
    uint32_t value, value_count;
} Test;

typedef struct TestRun {
    uint32_t first, count;
} TestRun;

typedef struct Cover {
    Machine *machine;
    const Value *awaited;
    GEM_VECTOR(Test) tests;
    GEM_VECTOR(TestRun) arms;
} Cover;

static bool add_constant(Cover *cover, Value subject, Value constant)
{
    Machine *machine = cover->machine;
    if (subject == NO_VALUE)
        return true;
    if (is_int(constant) ||
        (tag_of(constant) != TAG_BIT && !is_vector_shape(value_shape(machine, constant))))
        return false;
    GemBuilder *builder = builder_of(machine);
    GemNet net = pack(machine, subject), wanted = pack(machine, constant);
    if (net == GEM_NONE)
        return true;
    if (!gem_constant_words(builder, wanted) ||
        gem_width(builder, net) != gem_width(builder, wanted))
        return false;
    for (uint32_t i = gem_width(builder, net); i-- > 0;) {
        GemNet bit = net_slice(machine, net, i, 1);
        GEM_PUSH(machine->context, cover->tests,
                 (Test){bit, gem_bit(gem_constant_words(builder, wanted), i), 2});
    }
    return true;
}

static bool add_tests(Cover *cover, const Pattern *pattern, Value subject);

static bool add_constructor(Cover *cover, const Pattern *pattern, Value subject)
{
    Machine *machine = cover->machine;
    const Shape *shape = value_shape(machine, subject);
    if (shape->kind != SHAPE_UNION)
        return false;
    Test test = {.value = pattern->constructed.constructor->tag, .value_count = shape->part_count};
    if (test.value_count > 1) {
        test.net = union_tag(machine, shape, pack(machine, subject));
        GEM_PUSH(machine->context, cover->tests, test);
    }
    const Pattern *argument = pattern->constructed.argument;
    Value payload = argument ? union_payload(machine, subject, test.value) : NO_VALUE;
    return payload == NO_VALUE || add_tests(cover, argument, payload);
}

static bool add_fields(Cover *cover, const Pattern *pattern, Value record)
{
    Machine *machine = cover->machine;
    if (value_shape(machine, record)->kind != SHAPE_RECORD)
        return false;
    Labels labels = *labels_of(&machine->shapes, value_shape(machine, record));
    for (uint32_t i = 0; i < pattern->record.fields.count; i++) {
        uint32_t at = labels_find(&labels, pattern->record.labels.items[i].symbol);
        if (!add_tests(cover, pattern->record.fields.items[i], part_of(machine, record, at)))
            return false;
    }
    return true;
}

static bool add_elements(Cover *cover, Patterns elements, Value array)
{
    if (value_shape(cover->machine, array)->kind != SHAPE_ARRAY)
        return false;
    for (uint32_t i = 0; i < elements.count; i++)
        if (!add_tests(cover, elements.items[i], part_of(cover->machine, array, i)))
            return false;
    return true;
}

/* False if the pattern is not a set of tests. */
static bool add_tests(Cover *cover, const Pattern *pattern, Value subject)
{
    machine_descend(cover->machine);
    if (pattern->awaited) {
        const Value *pair = cover->awaited + 2 * (size_t)(pattern->awaited - 1);
        return add_constant(cover, pair[0], pair[1]);
    }
    switch (pattern->tag) {
    case PATTERN_WILDCARD:
    case PATTERN_NAME: return true;
    case PATTERN_BIT:
        if (tag_of(subject) == TAG_BIT)
            GEM_PUSH(cover->machine->context, cover->tests,
                     (Test){net_of(subject), pattern->bit, 2});
        return tag_of(subject) == TAG_BIT;
    case PATTERN_CONSTRUCTOR: return add_constructor(cover, pattern, subject);
    case PATTERN_RECORD:
    case PATTERN_PARTIAL: return add_fields(cover, pattern, subject);
    case PATTERN_ARRAY: return add_elements(cover, pattern->elements, subject);
    case PATTERN_TYPED: return add_tests(cover, pattern->typed.pattern, subject);
    default: return false;
    }
}

/* Adds what is left of an arm once `known` holds, unless the arm rules that out. */
static void narrow_arm(Cover *cover, TestRun arm, Test known)
{
    TestRun rest = {cover->tests.count, 0};
    machine_spend(cover->machine, arm.count);
    for (uint32_t i = 0; i < arm.count; i++) {
        Test test = cover->tests.items[arm.first + i];
        if (test.net != known.net || test.value_count != known.value_count) {
            GEM_PUSH(cover->machine->context, cover->tests, test);
            rest.count++;
        } else if (test.value != known.value) {
            return;
        }
    }
    GEM_PUSH(cover->machine->context, cover->arms, rest);
}

/* Of the arms from `first` on. */
static bool arms_cover(Cover *cover, uint32_t first)
{
    machine_descend(cover->machine);
    uint32_t end = cover->arms.count, test_end = cover->tests.count;
    for (uint32_t i = first; i < end; i++)
        if (!cover->arms.items[i].count)
            return true;
    if (first == end)
        return false;
    Test known = cover->tests.items[cover->arms.items[first].first];
    bool is_covered = true;
    for (known.value = 0; is_covered && known.value < known.value_count; known.value++) {
        for (uint32_t i = first; i < end; i++)
            narrow_arm(cover, cover->arms.items[i], known);
        is_covered = arms_cover(cover, end);
        cover->arms.count = end;
        cover->tests.count = test_end;
    }
    return is_covered;
}

bool arms_cover_wires(Machine *machine, const Expr *match, Value subject, const Value *awaited)
{
    Cover cover = {.machine = machine, .awaited = awaited};
    for (uint32_t i = 0; i < match->match.arms.count; i++) {
        uint32_t first = cover.tests.count;
        if (add_tests(&cover, match->match.arms.items[i].pattern, subject))
            GEM_PUSH(machine->context, cover.arms, (TestRun){first, cover.tests.count - first});
    }
    bool is_covered = arms_cover(&cover, 0);
    GEM_RELEASE(machine->context, cover.tests);
    GEM_RELEASE(machine->context, cover.arms);
    return is_covered;
}
