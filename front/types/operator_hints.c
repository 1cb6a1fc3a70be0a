/* What to write instead of an operator that does not suit its operand. See hints.c. */
#include "front/types/checker.h"

static const char *for_operator_on_int(Operator op)
{
    switch (op) {
    case OPERATOR_INVERT: return "`!` inverts hardware; a condition is negated with `not`";
    case OPERATOR_AND_COLLAPSE: return "`&&` is for hardware; conditions are joined with `andalso`";
    case OPERATOR_OR_COLLAPSE: return "`||` is for hardware; conditions are joined with `orelse`";
    case OPERATOR_AND: return "`&` is for hardware; ints have `andalso` and `Int.andb (a, b)`";
    case OPERATOR_OR: return "`|` is for hardware; ints have `orelse` and `Int.orb (a, b)`";
    case OPERATOR_XOR:
        return "`^` is for hardware; ints have `Int.xorb (a, b)` and `Int.pow (a, n)`";
    case OPERATOR_SHIFT_SIGNED: return "`>>>` is for hardware; on an int, `>>` keeps the sign";
    case OPERATOR_JOIN:
        return "an int joins text after `Int.toString`, and bits with a size, as in `8'u:5`";
    case OPERATOR_REAL_ADD:
    case OPERATOR_REAL_SUBTRACT:
    case OPERATOR_REAL_MULTIPLY:
    case OPERATOR_REAL_DIVIDE:
        return "an operator with a dot is for reals; `Real.fromInt` converts an int";
    case OPERATOR_ASSIGN: return "only a `ref` can be assigned: declare it as `val r = ref 0`";
    default: return NULL;
    }
}

static const char *for_operator_on_hardware(Operator op, bool is_bit)
{
    switch (op) {
    case OPERATOR_NOT:
        return "`not` takes one bit; `a = 0` tests a vector, and `!a` inverts each of its bits";
    case OPERATOR_ANDALSO:
    case OPERATOR_ORELSE:
        return is_bit
                   ? NULL
                   : "a condition is one bit, like `a <> 0`; `&` and `|` join vectors bit by bit";
    case OPERATOR_JOIN:
        return "`++` joins bits and vectors; other arrays are joined with `Array.concat #(low, "
               "high)`";
    case OPERATOR_CONS:
        return "`::` is for lists; bits are joined with `high ++ low`, and `sw` lets a list hold "
               "hardware";
    case OPERATOR_ASSIGN:
        return "hardware is never assigned: state is `val rec q : T = HW.reg #(init, next)`, and "
               "`sw` lets a `ref` hold hardware";
    case OPERATOR_UNSW: return "this is hardware already; leave out `unsw`";
    case OPERATOR_NEGATE: return is_bit ? "`~` negates a number; a bit is inverted with `!`" : NULL;
    case OPERATOR_AND_COLLAPSE:
        return is_bit ? "`&&` is for vectors; bits are joined with `&` or `andalso`" : NULL;
    case OPERATOR_OR_COLLAPSE:
        return is_bit ? "`||` is for vectors; bits are joined with `|` or `orelse`" : NULL;
    case OPERATOR_XOR_COLLAPSE:
        return is_bit ? "`^^` is for vectors; bits are joined with `^`" : NULL;
    default: return NULL;
    }
}

const char *advice_on_operator(Operator op, Type *operand, bool is_left)
{
    bool is_arithmetic = op >= OPERATOR_ADD && op <= OPERATOR_DIVIDE;
    switch (type_tag(operand)) {
    case TYPE_INT: return for_operator_on_int(op);
    case TYPE_REAL:
        return is_arithmetic ? "reals have their own operators, `+.` `-.` `*.` `/.`; "
                               "`Real.fromInt` and `Real.round` convert"
                             : NULL;
    case TYPE_STRING:
        return op == OPERATOR_ADD || op == OPERATOR_XOR ? "strings are joined with `a ++ b`" : NULL;
    case TYPE_LIST: return op == OPERATOR_ADD ? "lists are joined with `a ++ b`" : NULL;
    case TYPE_REF: return op == OPERATOR_INVERT ? "a `ref` is read with `$r`, not `!r`" : NULL;
    case TYPE_SW: return op == OPERATOR_SW ? "this is wrapped already; leave out `sw`" : NULL;
    case TYPE_FUNCTION:
        return op == OPERATOR_SUBTRACT && is_left
                   ? "this is a subtraction; a negative argument is written `f ~1`"
                   : NULL;
    default:
        return type_kind(operand) == KIND_HARDWARE
                   ? for_operator_on_hardware(op, type_tag(operand) == TYPE_BIT)
                   : NULL;
    }
}

/* For a bit beside a vector. */
static const char *for_unequal_operands(const Expr *infix)
{
    Type *left = infix->infix.left->type, *right = infix->infix.right->type;
    if (!(type_is_bits(left) && type_tag(right) == TYPE_BIT) &&
        !(type_is_bits(right) && type_tag(left) == TYPE_BIT))
        return NULL;
    switch (infix->infix.op) {
    case OPERATOR_ADD:
    case OPERATOR_SUBTRACT:
        return "`BitArray.zeroExtend <:n:> #[b]` widens a bit to a number of n bits";
    case OPERATOR_AND:
    case OPERATOR_OR:
    case OPERATOR_XOR: return "`Array.replicate <:n:> b` repeats a bit";
    default: return NULL;
    }
}

const char *advice_on_infix(const Expr *infix, const Expr *operand)
{
    Operator op = infix->infix.op;
    bool has_hardware = type_kind(infix->infix.left->type) == KIND_HARDWARE ||
                        type_kind(infix->infix.right->type) == KIND_HARDWARE;
    bool is_shift = op >= OPERATOR_SHIFT_LEFT && op <= OPERATOR_SHIFT_SIGNED;
    if (has_hardware && infix->infix.may_lack_parentheses && !is_shift)
        return "`&`, `|` and `^` bind tighter than a comparison: write `a = 3 andalso b`, or with "
               "parentheses `(a = 3) & b`";
    if (op == OPERATOR_JOIN && has_hardware && type_kind(operand->type) != KIND_HARDWARE)
        return NULL;
    if (for_unequal_operands(infix))
        return for_unequal_operands(infix);
    /* Beside hardware the operator is right, and the int is what must change. */
    if (has_hardware && type_tag(operand->type) == TYPE_INT &&
        (op == OPERATOR_AND || op == OPERATOR_OR || op == OPERATOR_XOR))
        return NULL;
    return advice_on_operator(op, operand->type, operand == infix->infix.left);
}
