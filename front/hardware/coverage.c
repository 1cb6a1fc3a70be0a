/* Writes each constant as a pattern of literals, and gives the `case` back to stage one's search.
 */
#include "front/hardware/coverage.h"

#include "front/hardware/packing.h"
#include "front/hardware/same_wires.h"
#include "front/hardware/unions.h"
#include "front/machine/integers.h"
#include "front/types/coverage.h"

typedef struct Judge {
    Machine *machine;
    GEM_VECTOR(void *) blocks;
} Judge;

typedef struct VectorPattern {
    Pattern pattern;
    Expr size, value;
    uint64_t width, small;
} VectorPattern;

static void *new_block(Judge *judge, size_t count, size_t size)
{
    GEM_PUSH(judge->machine->context, judge->blocks, NULL);
    return GEM_LAST(judge->blocks) = gem_alloc(judge->machine->context, count, size);
}

static Pattern *new_pattern(Judge *judge, PatternTag tag)
{
    Pattern *pattern = new_block(judge, 1, sizeof *pattern);
    pattern->tag = tag;
    pattern->kind = KIND_HARDWARE;
    return pattern;
}

static Pattern *bit_pattern(Judge *judge, bool bit)
{
    Pattern *pattern = new_pattern(judge, PATTERN_BIT);
    pattern->bit = bit;
    return pattern;
}

/* The caller fills in the value. */
static VectorPattern *vector_pattern(Judge *judge, uint32_t width, Encoding encoding)
{
    VectorPattern *vector = new_block(judge, 1, sizeof *vector);
    vector->width = width;
    vector->size = (Expr){EXPR_INTEGER, .integer = {&vector->width, 1, false}};
    vector->value = (Expr){EXPR_INTEGER, .integer = {&vector->small, 1, false}};
    vector->pattern = (Pattern){PATTERN_ENCODED, KIND_HARDWARE,
                                .encoded = {encoding, &vector->size, &vector->value}};
    return vector;
}

static Pattern *pattern_of_int(Judge *judge, Value subject, Value number)
{
    if (tag_of(subject) == TAG_BIT)
        return bit_pattern(judge, number != int_value(0));
    VectorPattern *vector =
        vector_pattern(judge, value_shape(judge->machine, subject)->width,
                       int_is_negative(number) ? ENCODING_SIGNED : ENCODING_UNSIGNED);
    vector->value.integer = int_parts(number, &vector->small);
    return &vector->pattern;
}

/* Null unless the net is a constant. */
static Pattern *pattern_of_vector(Judge *judge, GemNet net)
{
    GemBuilder *builder = builder_of(judge->machine);
    if (net == GEM_NONE)
        return new_pattern(judge, PATTERN_WILDCARD);
    if (!gem_constant_words(builder, net))
        return NULL;
    uint32_t width = gem_width(builder, net), count = (uint32_t)gem_word_count(width);
    uint64_t *words = new_block(judge, count, sizeof *words);
    memcpy(words, gem_constant_words(builder, net), count * sizeof *words);
    while (count > 1 && !words[count - 1])
        count--;
    VectorPattern *vector = vector_pattern(judge, width, ENCODING_UNSIGNED);
    vector->value.integer = (Integer){words, count, false};
    return &vector->pattern;
}

static Pattern *pattern_of(Judge *judge, Value value);

static Pattern *pattern_of_union(Judge *judge, Value value, const Shape *shape)
{
    Machine *machine = judge->machine;
    uint32_t tag = known_constructor(machine, shape, pack(machine, value));
    if (tag == GEM_NONE)
        return NULL;
    Pattern *pattern = new_pattern(judge, PATTERN_CONSTRUCTOR);
    pattern->constructed.constructor = constructor_of(machine, shape->number + tag);
    if (!pattern->constructed.constructor->payload)
        return pattern;
    Value payload = union_payload(machine, value, tag);
    pattern->constructed.argument = payload == NO_VALUE ? NULL : pattern_of(judge, payload);
    return pattern->constructed.argument ? pattern : NULL;
}

static Pattern *pattern_of_compound(Judge *judge, Value value, const Shape *shape)
{
    Machine *machine = judge->machine;
    uint32_t count = part_count(machine, value);
    Patterns parts = {new_block(judge, count, sizeof(Pattern *)), count};
    for (uint32_t i = 0; i < count; i++) {
        parts.items[i] = pattern_of(judge, part_of(machine, value, i));
        if (!parts.items[i])
            return NULL;
    }
    Pattern *pattern =
        new_pattern(judge, shape->kind == SHAPE_ARRAY ? PATTERN_ARRAY : PATTERN_RECORD);
    if (shape->kind == SHAPE_ARRAY) {
        pattern->elements = parts;
        return pattern;
    }
    pattern->record.fields = parts;
    pattern->record.labels = (Names){new_block(judge, count, sizeof(Name)), count};
    for (uint32_t i = 0; i < count; i++)
        pattern->record.labels.items[i].symbol = labels_of(&machine->shapes, shape)->symbols[i];
    return pattern;
}

/* Null unless the value is a constant. */
static Pattern *pattern_of(Judge *judge, Value value)
{
    Machine *machine = judge->machine;
    machine_descend(machine);
    const Shape *shape = value_shape(machine, value);
    if (tag_of(value) == TAG_BIT)
        return net_of(value) == GEM_ZERO || net_of(value) == GEM_ONE
                   ? bit_pattern(judge, net_of(value) == GEM_ONE)
                   : NULL;
    if (is_vector_shape(shape))
        return pattern_of_vector(judge, pack(machine, value));
    if (shape->kind == SHAPE_UNION)
        return pattern_of_union(judge, value, shape);
    return shape->kind == SHAPE_ARRAY || shape->kind == SHAPE_RECORD
               ? pattern_of_compound(judge, value, shape)
               : NULL;
}

static const Pattern *known_pattern(Judge *judge, Value subject, Value constant)
{
    if (subject == NO_VALUE)
        return new_pattern(judge, PATTERN_WILDCARD);
    return is_int(constant) ? pattern_of_int(judge, subject, constant)
                            : pattern_of(judge, constant);
}

void judge_coverage(Machine *machine, const Expr *match, const Value *awaited)
{
    if (machine->hardware->probe)
        return;
    Judge judge = {.machine = machine};
    const Pattern **known = new_block(&judge, match->match.awaited_count, sizeof(const Pattern *));
    for (size_t i = 0; i < match->match.awaited_count; i++)
        known[i] = known_pattern(&judge, awaited[2 * i], awaited[2 * i + 1]);
    Matrix matrix = {
        .context = machine->context, .symbols = machine->program->symbols, .known = known};
    Verdict verdict = search_arms(&matrix, match->match.arms.items, match->match.arms.count);
    Value subject = awaited[2 * (size_t)match->match.awaited_count];
    if (may_miss(&matrix, verdict) && !arms_cover_wires(machine, match, subject, awaited))
        fail_with(machine, report_hardware_miss(&matrix, match, verdict));
    matrix_release(&matrix);
    while (judge.blocks.count)
        gem_free(machine->context, GEM_POP(judge.blocks));
    GEM_RELEASE(machine->context, judge.blocks);
    machine_spend(machine, (uint64_t)verdict.work);
}
