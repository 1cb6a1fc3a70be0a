/* Prefix and infix operators. The kinds of the operands, known by now, choose between an operator's
 * software and hardware meanings. Once one operand is found wrong, the other is let be. */
#include "front/types/checker.h"

static Type *unless_failed(Checker *checker, bool is_sound, Type *type)
{
    return is_sound ? type : checker->store.error;
}

static bool require_bits(Checker *checker, Demand site, const Expr *operand, GemSpan origin)
{
    return type_is_bits(operand->type) ||
           require_expr(checker, site, operand, type_bits(&checker->store, origin));
}

/* The type inside an operand that must be a `sw` or a `ref`. */
static Type *unwrap(Checker *checker, Demand site, const Expr *operand, TypeTag tag, GemSpan origin)
{
    if (type_tag(operand->type) == tag)
        return type_part(operand->type, 0);
    TypeStore *store = &checker->store;
    Type *inner = type_variable(store, tag == TYPE_SW ? KIND_HARDWARE : KIND_SOFTWARE, origin);
    return unless_failed(
        checker, require_expr(checker, site, operand, type_around(store, tag, inner, origin)),
        inner);
}

static Type *wrap(Checker *checker, Demand site, Expr *operand, TypeTag tag, GemSpan origin)
{
    if (tag == TYPE_SW)
        convert_to_hardware(checker, operand);
    if (!require_expr_kind(checker, site, operand, tag == TYPE_SW ? KIND_HARDWARE : KIND_SOFTWARE))
        return checker->store.error;
    return type_around(&checker->store, tag, operand->type, origin);
}

static Type *infer_negation(Checker *checker, Demand site, const Expr *operand, GemSpan span)
{
    Type *type = operand->type;
    if (type->kind == KIND_HARDWARE)
        return unless_failed(checker, require_bits(checker, site, operand, span), type);
    assume_int(checker, type, GUESS_NEGATED, span);
    return unless_failed(
        checker, type->tag == TYPE_REAL || require_basic(checker, site, operand, TYPE_INT, span),
        type);
}

Type *infer_prefix(Checker *checker, Expr *expr)
{
    Expr *operand = expr->prefix.operand;
    Type *type = infer_expr(checker, operand);
    Demand site = {"the operand of", operator_text(expr->prefix.op), .parent = expr};
    GemSpan span = expr->span;
    switch (expr->prefix.op) {
    case OPERATOR_NEGATE: return infer_negation(checker, site, operand, span);
    case OPERATOR_NOT: {
        TypeTag truth = type->kind == KIND_HARDWARE ? TYPE_BIT : TYPE_INT;
        return unless_failed(checker, require_basic(checker, site, operand, truth, span), type);
    }
    case OPERATOR_INVERT:
        return unless_failed(checker, require_expr_kind(checker, site, operand, KIND_HARDWARE),
                             type);
    case OPERATOR_SW: return wrap(checker, site, operand, TYPE_SW, span);
    case OPERATOR_REF: return wrap(checker, site, operand, TYPE_REF, span);
    case OPERATOR_UNSW: return unwrap(checker, site, operand, TYPE_SW, span);
    case OPERATOR_DEREF: return unwrap(checker, site, operand, TYPE_REF, span);
    default:
        return unless_failed(checker, require_bits(checker, site, operand, span),
                             type_basic(&checker->store, TYPE_BIT, span));
    }
}

static Demand site_of(const Expr *expr, const Expr *operand)
{
    return (Demand){operand == expr->infix.left ? "the left operand of" : "the right operand of",
                    operator_text(expr->infix.op), .parent = expr};
}

static bool is_hardware(const Expr *operand)
{
    return type_kind(operand->type) == KIND_HARDWARE;
}

static bool operand_is(Checker *checker, const Expr *expr, const Expr *operand, TypeTag tag)
{
    return type_tag(operand->type) == tag ||
           require_basic(checker, site_of(expr, operand), operand, tag, expr->infix.operator_span);
}

static bool operand_is_bits(Checker *checker, const Expr *expr, const Expr *operand)
{
    return require_bits(checker, site_of(expr, operand), operand, expr->infix.operator_span);
}

static Type *both_basic(Checker *checker, const Expr *expr, TypeTag tag)
{
    if (!operand_is(checker, expr, expr->infix.left, tag) ||
        !operand_is(checker, expr, expr->infix.right, tag))
        return checker->store.error;
    return type_basic(&checker->store, tag, expr->span);
}

/* What is not known yet is taken for a vector, when an int stands beside it. */
static bool may_be_one_bit(Type *type)
{
    return type_tag(type) == TYPE_BIT || type_resolve(type)->is_restricted;
}

/* The type of two hardware operands, or of one with an int beside it. Any other software is taken
 * for hardware that lacks something. */
static Type *hardware_operands(Checker *checker, const Expr *expr, bool needs_bits)
{
    const Expr *left = expr->infix.left, *right = expr->infix.right;
    const Expr *hardware = is_hardware(left) ? left : right,
               *other = hardware == left ? right : left;
    /* `a = 1 & b` would quietly compare `a` with `b`. */
    bool is_slip = expr->infix.may_lack_parentheses && may_be_one_bit(hardware->type);
    bool is_constant =
        may_be_int(other->type) && (needs_bits || (type_may_be_number(hardware->type) && !is_slip));
    if ((needs_bits || (is_constant && !may_be_one_bit(hardware->type))) &&
        !operand_is_bits(checker, expr, hardware))
        return checker->store.error;
    if (is_constant)
        assume_int(checker, other->type, GUESS_CONSTANT, other->span);
    return unless_failed(
        checker, is_constant || require_expr(checker, site_of(expr, other), other, hardware->type),
        hardware->type);
}

static bool has_hardware_operand(const Expr *expr)
{
    return is_hardware(expr->infix.left) || is_hardware(expr->infix.right);
}

static Type *infer_bitwise(Checker *checker, const Expr *expr)
{
    if (has_hardware_operand(expr))
        return hardware_operands(checker, expr, false);
    require_expr_kind(checker, site_of(expr, expr->infix.left), expr->infix.left, KIND_HARDWARE);
    type_poison(&checker->store, expr->infix.right->type);
    return checker->store.error;
}

/* On bits, `a | b = 0` has a type both ways, and Verilog would read it the other. */
static void warn_if_doubtful(Checker *checker, const Expr *comparison, const Expr *operand,
                             const Expr *other)
{
    if (operand->tag != EXPR_INFIX || !operand->infix.may_lack_parentheses ||
        operator_compares(operand->infix.op) || type_tag(operand->type) != TYPE_BIT ||
        is_hardware(other))
        return;
    GemDiagnostic *warning =
        gem_warning(checker->context, operand->span, MSG_DOUBTFUL_COMPARISON,
                    operator_text(operand->infix.op), operator_text(comparison->infix.op));
    gem_note(warning, GEM_NO_SPAN,
             "if that is meant, put it in parentheses; conditions are joined with `andalso` and "
             "`orelse`");
}

static Type *infer_comparison(Checker *checker, Expr *expr)
{
    const Expr *left = expr->infix.left, *right = expr->infix.right;
    if (has_hardware_operand(expr)) {
        bool orders = expr->infix.op != OPERATOR_EQUAL && expr->infix.op != OPERATOR_NOT_EQUAL;
        if (type_is_error(hardware_operands(checker, expr, orders)))
            return checker->store.error;
        warn_if_doubtful(checker, expr, left, right);
        warn_if_doubtful(checker, expr, right, left);
        return type_basic(&checker->store, TYPE_BIT, expr->span);
    }
    if (!require_expr_kind(checker, site_of(expr, left), left, KIND_SOFTWARE) ||
        !require_expr(checker, site_of(expr, right), right, left->type))
        return checker->store.error;
    await_comparison(checker, expr->infix.op, expr->span, left->type);
    return type_basic(&checker->store, TYPE_INT, expr->span);
}

static Type *report_no_size(Checker *checker, const Expr *expr, const Expr *number)
{
    const char *op = operator_text(expr->infix.op);
    GemDiagnostic *error = gem_error(checker->context, number->span, MSG_INT_NEEDS_SIZE, op);
    bool is_literal = number->tag == EXPR_INTEGER && !number->integer.is_negative;
    gem_note(error, GEM_NO_SPAN, "give it one, as in `8'u:%s`",
             is_literal ? gem_span_text(checker->context, number->span) : "k");
    return checker->store.error;
}

static Type *report_comparison_in_shift(Checker *checker, const Expr *expr)
{
    const char *op = operator_text(expr->infix.op);
    gem_note(gem_error(checker->context, expr->span, MSG_COMPARISON_IN_SHIFT, op), GEM_NO_SPAN,
             "to compare with what is shifted, write `n < (a %s k)`", op);
    return checker->store.error;
}

static Type *infer_shift(Checker *checker, const Expr *expr)
{
    const Expr *left = expr->infix.left, *right = expr->infix.right;
    /* A vector has always been shifted by the truth of ints in `a << n > 0`. */
    if (expr->infix.may_lack_parentheses &&
        (is_hardware(right) || !is_hardware(left) || type_tag(left->type) == TYPE_BIT))
        return report_comparison_in_shift(checker, expr);
    if (may_be_int(left->type) && is_hardware(right))
        return report_no_size(checker, expr, left);
    if (may_be_int(left->type) && expr->infix.op != OPERATOR_SHIFT_SIGNED)
        return both_basic(checker, expr, TYPE_INT);
    bool is_sound = operand_is_bits(checker, expr, left) &&
                    (is_hardware(right) ? operand_is_bits(checker, expr, right)
                                        : operand_is(checker, expr, right, TYPE_INT));
    return unless_failed(checker, is_sound, left->type);
}

static bool operand_is_restricted(Checker *checker, const Expr *expr, const Expr *operand,
                                  Kind kind)
{
    return require_expr(checker, site_of(expr, operand), operand,
                        type_restricted(&checker->store, kind, expr->infix.operator_span));
}

static Type *infer_join(Checker *checker, const Expr *expr)
{
    const Expr *left = expr->infix.left, *right = expr->infix.right;
    if (!has_hardware_operand(expr))
        return unless_failed(checker,
                             operand_is_restricted(checker, expr, left, KIND_SOFTWARE) &&
                                 require_expr(checker, site_of(expr, right), right, left->type),
                             left->type);
    if (type_tag(left->type) == TYPE_INT || type_tag(right->type) == TYPE_INT)
        return report_no_size(checker, expr, is_hardware(left) ? right : left);
    return unless_failed(checker,
                         operand_is_restricted(checker, expr, left, KIND_HARDWARE) &&
                             operand_is_restricted(checker, expr, right, KIND_HARDWARE),
                         type_bits(&checker->store, expr->span));
}

static Type *infer_conjunction(Checker *checker, const Expr *expr)
{
    if (!has_hardware_operand(expr))
        return both_basic(checker, expr, TYPE_INT);
    convert_to_hardware(checker, expr->infix.left);
    convert_to_hardware(checker, expr->infix.right);
    return both_basic(checker, expr, TYPE_BIT);
}

static Type *infer_collapse(Checker *checker, const Expr *expr)
{
    bool is_sound = operand_is_bits(checker, expr, expr->infix.left) &&
                    operand_is_bits(checker, expr, expr->infix.right);
    return unless_failed(checker, is_sound, type_basic(&checker->store, TYPE_BIT, expr->span));
}

static Type *infer_cons(Checker *checker, const Expr *expr)
{
    const Expr *head = expr->infix.left, *tail = expr->infix.right;
    if (!require_expr_kind(checker, site_of(expr, head), head, KIND_SOFTWARE))
        return checker->store.error;
    Type *list = type_around(&checker->store, TYPE_LIST, head->type, expr->infix.operator_span);
    return unless_failed(checker, require_expr(checker, site_of(expr, tail), tail, list), list);
}

static Type *infer_assignment(Checker *checker, const Expr *expr)
{
    const Expr *cell = expr->infix.left, *value = expr->infix.right;
    Type *held = unwrap(checker, site_of(expr, cell), cell, TYPE_REF, expr->infix.operator_span);
    return unless_failed(
        checker, !type_is_error(held) && require_expr(checker, site_of(expr, value), value, held),
        type_unit(&checker->store, expr->span));
}

/* In `a & !3` the int is a constant. Elsewhere `!` before one is more likely a slip for `not`. */
static void infer_operand(Checker *checker, Operator op, Expr *operand)
{
    if ((op == OPERATOR_AND || op == OPERATOR_OR || op == OPERATOR_XOR) &&
        operand->tag == EXPR_PREFIX && operand->prefix.op == OPERATOR_INVERT) {
        infer_expr(checker, operand->prefix.operand);
        convert_to_hardware(checker, operand->prefix.operand);
    }
    infer_expr(checker, operand);
}

Type *infer_infix(Checker *checker, Expr *expr)
{
    infer_operand(checker, expr->infix.op, expr->infix.left);
    infer_operand(checker, expr->infix.op, expr->infix.right);
    if (type_is_error(expr->infix.left->type) || type_is_error(expr->infix.right->type))
        return checker->store.error;
    checker->store.where = expr->span;
    switch (expr->infix.op) {
    case OPERATOR_ADD:
    case OPERATOR_SUBTRACT:
    case OPERATOR_MULTIPLY:
    case OPERATOR_DIVIDE:
    case OPERATOR_MODULO:
        return has_hardware_operand(expr) ? hardware_operands(checker, expr, true)
                                          : both_basic(checker, expr, TYPE_INT);
    case OPERATOR_ANDALSO:
    case OPERATOR_ORELSE: return infer_conjunction(checker, expr);
    case OPERATOR_JOIN: return infer_join(checker, expr);
    case OPERATOR_REAL_ADD:
    case OPERATOR_REAL_SUBTRACT:
    case OPERATOR_REAL_MULTIPLY:
    case OPERATOR_REAL_DIVIDE: return both_basic(checker, expr, TYPE_REAL);
    case OPERATOR_AND:
    case OPERATOR_OR:
    case OPERATOR_XOR: return infer_bitwise(checker, expr);
    case OPERATOR_AND_COLLAPSE:
    case OPERATOR_OR_COLLAPSE:
    case OPERATOR_XOR_COLLAPSE: return infer_collapse(checker, expr);
    case OPERATOR_SHIFT_LEFT:
    case OPERATOR_SHIFT_RIGHT:
    case OPERATOR_SHIFT_SIGNED: return infer_shift(checker, expr);
    case OPERATOR_CONS: return infer_cons(checker, expr);
    case OPERATOR_ASSIGN: return infer_assignment(checker, expr);
    default: return infer_comparison(checker, expr);
    }
}
