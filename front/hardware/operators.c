#include "front/hardware/operators.h"

#include "front/hardware/arrays.h"
#include "front/hardware/combine.h"
#include "front/hardware/constants.h"
#include "front/hardware/packing.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"
#include "front/machine/integers.h"

/* Two operands of one shape that have met. */
typedef struct Pair {
    GemNet left, right;
    ShapeId shape;
    Stamp stamp;
} Pair;

static Value as_hardware(Machine *machine, Value operand, Value other)
{
    if (!is_int(operand))
        return operand;
    return is_wire(other) ? constant_of_shape(machine, operand, shape_of(machine, other), 0)
                          : unsized_value(machine, operand, false);
}

static void encode_int_operand(Machine *machine, Value operands[2])
{
    for (int i = 0; i < 2; i++)
        operands[i] = as_hardware(machine, operands[i], operands[1 - i]);
}

/* Two's complement would give what nobody means here. */
static void refuse_negative(Machine *machine, Operator op, Value left, Value right)
{
    Value number;
    if ((is_wire(left) || !find_negative(machine, left, &number)) &&
        (is_wire(right) || !find_negative(machine, right, &number)))
        return;
    const char *sign = operator_text(op);
    GemDiagnostic *error =
        ERROR_HERE(machine, MSG_NEGATIVE_OPERAND, sign, int_text(machine, number));
    if (strchr("&|^", *sign))
        gem_note(error, GEM_NO_SPAN, "`~` is a minus sign; to invert the bits, write `!%s`",
                 int_text(machine, int_arithmetic(machine, INT_SUBTRACT, int_value(0), number)));
    else
        gem_note(error, GEM_NO_SPAN,
                 "`%s` takes vectors as unsigned; for two's complement, use `Signed`", sign);
    fail_with(machine, error);
}

static Stamp meet_both(Machine *machine, Value left, Value right)
{
    Meeting meeting = {0};
    meet(machine, &meeting, left, 0);
    meet(machine, &meeting, right, 1);
    return meeting.stamp;
}

static Pair pair_up(Machine *machine, Value left, Value right)
{
    Value operands[] = {left, right};
    encode_int_operand(machine, operands);
    Pair pair = {.shape = unify_values(machine, operands, 2, 0)};
    pair.stamp = meet_both(machine, operands[0], operands[1]);
    pair.left = pack(machine, operands[0]);
    pair.right = pack(machine, operands[1]);
    checked_width(machine, shape_width(machine, pair.shape));
    return pair;
}

static GemNet build_operation(Machine *machine, const Combination *how, const GemNet *nets,
                              uint32_t count)
{
    return count == 1 ? gem_build_unary(builder_of(machine), how->op, nets[0])
                      : gem_build_binary(builder_of(machine), how->op, nets[0], nets[1]);
}

static Value combine_two(Machine *machine, GemOp op, Value left, Value right)
{
    Value operands[] = {left, right};
    encode_int_operand(machine, operands);
    Combination how = {.build = build_operation, .op = op, .needs_size = true};
    return combine(machine, &how, operands, 2);
}

Value hardware_bitwise(Machine *machine, GemOp op, Value left, Value right)
{
    if (tag_of(left) == TAG_BIT && tag_of(right) == TAG_BIT) {
        Stamp stamp = meet_both(machine, left, right);
        return bit_value(gem_build_gate(builder_of(machine), op, net_of(left), net_of(right)),
                         stamp);
    }
    refuse_negative(machine,
                    op == GEM_AND  ? OPERATOR_AND
                    : op == GEM_OR ? OPERATOR_OR
                                   : OPERATOR_XOR,
                    left, right);
    return combine_two(machine, op, left, right);
}

static Value invert(Machine *machine, Value operand)
{
    if (is_wire(operand))
        return wire_value(tag_of(operand),
                          gem_build_unary(builder_of(machine), GEM_NOT, net_of(operand)),
                          stamp_of(operand));
    Combination how = {.build = build_operation, .op = GEM_NOT, .needs_size = true};
    return combine(machine, &how, &operand, 1);
}

static GemNet reduced_net(Machine *machine, GemOp op, GemNet net)
{
    if (net == GEM_NONE)
        return op == GEM_ALL ? GEM_ONE : GEM_ZERO;
    return gem_build_unary(builder_of(machine), op, net);
}

Value hardware_prefix(Machine *machine, Operator op, Value operand)
{
    if (is_wire(operand))
        checked_width(machine, gem_width(builder_of(machine), net_of(operand)));
    if (op == OPERATOR_INVERT)
        return invert(machine, operand);
    Stamp stamp = sole_stamp(machine, operand);
    if (op == OPERATOR_NEGATE && is_kind(operand, OBJECT_UNSIZED))
        return combine(machine, &(Combination){.build = build_operation, .op = GEM_NEG}, &operand,
                       1);
    if (op == OPERATOR_NEGATE) {
        GemNet net = pack(machine, operand);
        return net == GEM_NONE
                   ? operand
                   : vector_value(machine, gem_build_unary(builder_of(machine), GEM_NEG, net),
                                  stamp);
    }
    GemOp reduction = op == OPERATOR_AND_REDUCE  ? GEM_ALL
                      : op == OPERATOR_OR_REDUCE ? GEM_ANY
                                                 : GEM_PARITY;
    return bit_value(reduced_net(machine, reduction, pack(machine, operand)), stamp);
}

static bool has_no_size(Value operand)
{
    return is_int(operand) || is_kind(operand, OBJECT_UNSIZED);
}

static Value arithmetic(Machine *machine, GemOp op, Value left, Value right)
{
    if (has_no_size(left) && has_no_size(right))
        return combine_two(machine, op, left, right);
    Pair pair = pair_up(machine, left, right);
    if (pair.left == GEM_NONE)
        return vector_value(machine, GEM_NONE, UNTIMED);
    GemBuilder *builder = builder_of(machine);
    if (op != GEM_ADD && op != GEM_SUB && gem_constant_words(builder, pair.left) &&
        gem_constant_words(builder, pair.right)) {
        uint64_t words = gem_word_count(gem_width(builder, pair.left));
        machine_spend(machine, words * words);
    }
    return vector_value(machine, gem_build_binary(builder, op, pair.left, pair.right), pair.stamp);
}

static Value collapse(Machine *machine, GemOp op, Value left, Value right)
{
    Pair pair = pair_up(machine, left, right);
    GemNet one = reduced_net(machine, GEM_ANY, pair.left),
           other = reduced_net(machine, GEM_ANY, pair.right);
    return bit_value(gem_build_gate(builder_of(machine), op, one, other), pair.stamp);
}

static Value shift(Machine *machine, GemOp op, Value value, Value amount)
{
    if (is_int(amount)) {
        if (int_is_negative(amount))
            FAIL(machine, MSG_NEGATIVE_SHIFT, int_text(machine, amount));
        amount = vector_value(
            machine, gem_build_number(builder_of(machine), 32, (uint64_t)clamped_int(amount)),
            UNTIMED);
    }
    Stamp stamp = meet_both(machine, value, amount);
    GemNet net = pack(machine, value), by = pack(machine, amount);
    if (net != GEM_NONE && by != GEM_NONE) {
        checked_width(machine, gem_width(builder_of(machine), net));
        net = gem_build_binary(builder_of(machine), op, net, by);
    }
    return vector_value(machine, net, stamp);
}

static Value equal(Machine *machine, Value left, Value right)
{
    Pair pair = pair_up(machine, left, right);
    return bit_value(nets_equal(machine, pair.shape, pair.left, pair.right), pair.stamp);
}

static Value ordered(Machine *machine, GemOp op, Pair pair, GemNet lesser, GemNet greater)
{
    return bit_value(
        lesser == GEM_NONE ? GEM_ZERO : gem_build_binary(builder_of(machine), op, lesser, greater),
        pair.stamp);
}

Value hardware_less(Machine *machine, GemOp op, Value left, Value right)
{
    Pair pair = pair_up(machine, left, right);
    return ordered(machine, op, pair, pair.left, pair.right);
}

static Value greater(Machine *machine, Value left, Value right)
{
    Pair pair = pair_up(machine, left, right);
    return ordered(machine, GEM_LT, pair, pair.right, pair.left);
}

/* False for an operator that does the same in two's complement. */
static bool takes_unsigned(Operator op)
{
    return op == OPERATOR_DIVIDE || op == OPERATOR_MODULO ||
           (op >= OPERATOR_LESS && op <= OPERATOR_GREATER_EQUAL);
}

Value hardware_infix(Machine *machine, Operator op, Value left, Value right)
{
    if (takes_unsigned(op))
        refuse_negative(machine, op, left, right);
    switch (op) {
    case OPERATOR_DIVIDE: return arithmetic(machine, GEM_DIV, left, right);
    case OPERATOR_MODULO: return arithmetic(machine, GEM_MOD, left, right);
    case OPERATOR_JOIN: return hardware_join(machine, left, right);
    case OPERATOR_ADD: return arithmetic(machine, GEM_ADD, left, right);
    case OPERATOR_SUBTRACT: return arithmetic(machine, GEM_SUB, left, right);
    case OPERATOR_MULTIPLY: return arithmetic(machine, GEM_MUL, left, right);
    case OPERATOR_AND_COLLAPSE: return collapse(machine, GEM_AND, left, right);
    case OPERATOR_OR_COLLAPSE: return collapse(machine, GEM_OR, left, right);
    case OPERATOR_XOR_COLLAPSE: return collapse(machine, GEM_XOR, left, right);
    case OPERATOR_SHIFT_LEFT: return shift(machine, GEM_SHL, left, right);
    case OPERATOR_SHIFT_RIGHT: return shift(machine, GEM_SHR, left, right);
    case OPERATOR_SHIFT_SIGNED: return shift(machine, GEM_SRA, left, right);
    case OPERATOR_EQUAL: return equal(machine, left, right);
    case OPERATOR_NOT_EQUAL: return invert(machine, equal(machine, left, right));
    case OPERATOR_LESS: return hardware_less(machine, GEM_LT, left, right);
    case OPERATOR_GREATER: return greater(machine, left, right);
    case OPERATOR_LESS_EQUAL: return invert(machine, greater(machine, left, right));
    default: return invert(machine, hardware_less(machine, GEM_LT, left, right));
    }
}
