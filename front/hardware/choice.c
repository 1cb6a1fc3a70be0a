#include "front/hardware/choice.h"

#include "front/hardware/combine.h"
#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"
#include "front/machine/integers.h"

enum { FEW_ARMS = 8 };

static GemNet build_chain(Machine *machine, const Combination *how, const GemNet *nets,
                          uint32_t count)
{
    GemNet chosen = nets[count - 1];
    for (uint32_t i = count - 1; i-- > 0;)
        chosen = gem_build_mux(builder_of(machine), how->controls[i], nets[i], chosen);
    return chosen;
}

static Value choose_among(Machine *machine, const Value *pairs, uint32_t count, Value *values,
                          GemNet *conditions)
{
    Combination how = {.build = build_chain, .controls = conditions, .first_operand = 1};
    uint32_t reachable = 0;
    for (const Value *pair = pairs; pair < pairs + (size_t)2 * count; pair += 2) {
        if (pair[0] == SKIPPED_ARM)
            continue;
        meet(machine, &how.control, pair[0], 0);
        conditions[reachable] = bit_net(machine, pair[0]);
        values[reachable++] = pair[1];
    }
    if (!reachable)
        FAIL(machine, MSG_NO_MATCH, "this value");
    how.control_count = reachable;
    return reachable == 1 ? values[0] : combine(machine, &how, values, reachable);
}

Value hardware_choose(Machine *machine, const Value *pairs, uint32_t count)
{
    if (count <= FEW_ARMS)
        return choose_among(machine, pairs, count, (Value[FEW_ARMS]){0}, (GemNet[FEW_ARMS]){0});
    Value *values = gem_alloc(machine->context, count, sizeof *values);
    GemNet *conditions = gem_alloc(machine->context, count, sizeof *conditions);
    Value chosen = choose_among(machine, pairs, count, values, conditions);
    gem_free(machine->context, values);
    gem_free(machine->context, conditions);
    return chosen;
}

/* A message about what is met next then names the subject's type, and not that of the condition. */
static Meeting meet_subject(Machine *machine, Value so_far, Value subject)
{
    Meeting meeting = {0};
    meet(machine, &meeting, so_far, EARLIER_IN_PATTERN);
    meet(machine, &meeting, subject, 0);
    if (timing_of(subject).latest == meeting.stamp) {
        meeting.operand = 0;
        meeting.witness = subject;
    }
    return meeting;
}

static Value also_match(Machine *machine, Value so_far, GemNet test, Stamp stamp)
{
    return bit_value(gem_build_gate(builder_of(machine), GEM_AND, net_of(so_far), test), stamp);
}

static Value fit_pattern(Machine *machine, Value subject, ShapeId pattern)
{
    ShapeId shape = shape_unify(&machine->shapes, shape_of(machine, subject), pattern);
    const Shape *own = shape_at(&machine->shapes, pattern);
    if (shape == NO_SHAPE && !is_vector_shape(own) &&
        (own->kind != SHAPE_ARRAY || own->parts[0] != HOLE_SHAPE))
        FAIL(machine, MSG_SIZES_DIFFER, shape_text(machine, shape_of(machine, subject)),
             shape_text(machine, pattern));
    if (shape == NO_SHAPE)
        FAIL(machine, MSG_PATTERN_SIZE, own->number,
             shape_text(machine, shape_of(machine, subject)));
    return refine(machine, subject, shape);
}

Value match_equal(Machine *machine, Value so_far, Value subject, Value constant)
{
    if (is_int(constant))
        constant = unsized_value(machine, constant, false);
    subject = fit_pattern(machine, subject, shape_of(machine, constant));
    ShapeId shape = shape_of(machine, subject);
    constant = refine(machine, constant, shape);
    GemNet net = pack(machine, subject), wanted = pack(machine, constant);
    GemNet test = nets_equal(machine, shape, net, wanted);
    Meeting meeting = meet_subject(machine, so_far, subject);
    meet(machine, &meeting, constant, 0);
    return also_match(machine, so_far, test, meeting.stamp);
}

Value match_constructor(Machine *machine, Value so_far, Value subject, uint32_t constructor)
{
    const Shape *shape = value_shape(machine, subject);
    GemNet test = union_is(machine, shape, pack(machine, subject), constructor);
    return also_match(machine, so_far, test, meet_subject(machine, so_far, subject).stamp);
}

Value match_length(Machine *machine, Value array, uint32_t length)
{
    return fit_pattern(machine, array, array_shape(&machine->shapes, HOLE_SHAPE, length));
}
