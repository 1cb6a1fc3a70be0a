/* Operators, as values and as conditions. Types pick the opcode, so ints are never tested for. */
#include "front/compile/compiler.h"
#include "front/machine/integers.h"

static bool has_type(Compiler *compiler, const Expr *expr, TypeTag tag)
{
    return type_view(compiler->context, expr->type).tag == tag;
}

static bool compares_ints(Compiler *compiler, const Expr *expr)
{
    return expr->tag == EXPR_INFIX && expr->kind == KIND_SOFTWARE &&
           operator_compares(expr->infix.op) && has_type(compiler, expr->infix.left, TYPE_INT);
}

static Operator opposite(Operator op)
{
    switch (op) {
    case OPERATOR_EQUAL: return OPERATOR_NOT_EQUAL;
    case OPERATOR_NOT_EQUAL: return OPERATOR_EQUAL;
    case OPERATOR_LESS: return OPERATOR_GREATER_EQUAL;
    case OPERATOR_LESS_EQUAL: return OPERATOR_GREATER;
    case OPERATOR_GREATER: return OPERATOR_LESS_EQUAL;
    default: return OPERATOR_LESS;
    }
}

/* Both sets of opcodes are in the order of their operators. */
static void compile_comparison(Compiler *compiler, const Expr *expr, bool when, Jumps *jumps)
{
    int which = (int)(when ? expr->infix.op : opposite(expr->infix.op)) - OPERATOR_EQUAL;
    Register left = compile_operand(compiler, expr->infix.left);
    Value constant;
    if (known_constant(expr->infix.right, &constant) && is_small(constant)) {
        emit_jump(compiler, jumps, (Opcode)(OP_IF_EQUAL_NUMBER + which), left, as_int(constant));
        return;
    }
    Register right = compile_operand(compiler, expr->infix.right);
    if (which >= OPERATOR_GREATER - OPERATOR_EQUAL)
        emit_jump(compiler, jumps,
                  (Opcode)(OP_IF_LESS + which - (OPERATOR_GREATER - OPERATOR_EQUAL)), right, left);
    else
        emit_jump(compiler, jumps, (Opcode)(OP_IF_EQUAL + which), left, right);
}

static void branch_on_both(Compiler *compiler, const Expr *expr, bool when, Jumps *jumps)
{
    bool decides = expr->infix.op == OPERATOR_ORELSE;
    Jumps decided = 0;
    compile_branch(compiler, expr->infix.left, decides, decides == when ? jumps : &decided);
    compile_branch(compiler, expr->infix.right, when, jumps);
    land_jumps(compiler, decided);
}

void compile_branch(Compiler *compiler, const Expr *expr, bool when, Jumps *jumps)
{
    gem_check_stack(compiler->context);
    Register mark = compiler->draft->free_register;
    if (expr->tag == EXPR_PREFIX && expr->prefix.op == OPERATOR_NOT)
        compile_branch(compiler, expr->prefix.operand, !when, jumps);
    else if (expr->tag == EXPR_INFIX &&
             (expr->infix.op == OPERATOR_ANDALSO || expr->infix.op == OPERATOR_ORELSE))
        branch_on_both(compiler, expr, when, jumps);
    else if (compares_ints(compiler, expr))
        compile_comparison(compiler, expr, when, jumps);
    else
        emit_jump(compiler, jumps, when ? OP_IF_UNEQUAL_NUMBER : OP_IF_EQUAL_NUMBER,
                  compile_operand(compiler, expr), 0);
    compiler->draft->free_register = mark;
}

static void compile_truth(Compiler *compiler, const Expr *expr, Register to)
{
    Jumps holds = 0;
    emit_constant(compiler, to, int_value(1));
    compile_branch(compiler, expr, true, &holds);
    emit_constant(compiler, to, int_value(0));
    land_jumps(compiler, holds);
}

void compile_prefix(Compiler *compiler, const Expr *expr, Register to)
{
    Operator op = expr->prefix.op;
    if (op == OPERATOR_NOT && expr->kind == KIND_SOFTWARE) {
        compile_truth(compiler, expr, to);
        return;
    }
    Register operand = compile_operand(compiler, expr->prefix.operand);
    if (expr->kind == KIND_HARDWARE)
        emit_result(compiler, expr, OP_PREFIX, to, operand,
                    (int32_t)(op == OPERATOR_NOT ? OPERATOR_INVERT : op));
    else if (op == OPERATOR_NEGATE)
        emit_result(compiler, expr,
                    has_type(compiler, expr, TYPE_REAL) ? OP_REAL_NEGATE : OP_NEGATE, to, operand,
                    0);
    else
        emit(compiler, op == OPERATOR_REF ? OP_REF : OP_DEREF, to, operand, 0);
}

/* The opcode that takes its two operands from anywhere, or OP_HALT if there is none. */
static Opcode direct_opcode(const Expr *expr)
{
    bool is_software = expr->kind == KIND_SOFTWARE;
    switch (expr->infix.op) {
    case OPERATOR_ADD: return is_software ? OP_ADD : OP_HALT;
    case OPERATOR_SUBTRACT: return is_software ? OP_SUBTRACT : OP_HALT;
    case OPERATOR_MULTIPLY: return is_software ? OP_MULTIPLY : OP_HALT;
    case OPERATOR_DIVIDE: return is_software ? OP_DIVIDE : OP_HALT;
    case OPERATOR_MODULO: return is_software ? OP_MODULO : OP_HALT;
    case OPERATOR_SHIFT_LEFT: return is_software ? OP_SHIFT_LEFT : OP_HALT;
    case OPERATOR_SHIFT_RIGHT: return is_software ? OP_SHIFT_RIGHT : OP_HALT;
    case OPERATOR_JOIN: return is_software ? OP_JOIN : OP_HALT;
    case OPERATOR_REAL_ADD: return OP_REAL_ADD;
    case OPERATOR_REAL_SUBTRACT: return OP_REAL_SUBTRACT;
    case OPERATOR_REAL_MULTIPLY: return OP_REAL_MULTIPLY;
    case OPERATOR_REAL_DIVIDE: return OP_REAL_DIVIDE;
    case OPERATOR_ANDALSO:
    case OPERATOR_AND: return OP_AND;
    case OPERATOR_ORELSE:
    case OPERATOR_OR: return OP_OR;
    case OPERATOR_XOR: return OP_XOR;
    case OPERATOR_CONS: return OP_CONS;
    case OPERATOR_ASSIGN: return OP_ASSIGN;
    default: return OP_HALT;
    }
}

/* Working in `to` keeps a long chain of operators to one register. */
static Register compile_left(Compiler *compiler, const Expr *left, Register to)
{
    if (left->tag == EXPR_NAME || left->tag == EXPR_PREFIX)
        return compile_operand(compiler, left);
    compile_expr(compiler, left, to);
    return to;
}

static void compile_direct(Compiler *compiler, const Expr *expr, Opcode op, Register to)
{
    Register left = compile_left(compiler, expr->infix.left, to);
    Value number;
    if ((op == OP_ADD || op == OP_SUBTRACT) && known_constant(expr->infix.right, &number) &&
        is_small(number) && as_int(number) != INT32_MIN)
        emit_result(compiler, expr, OP_ADD_NUMBER, to, left,
                    op == OP_ADD ? as_int(number) : -as_int(number));
    else
        emit_result(compiler, expr, op, to, left, compile_operand(compiler, expr->infix.right));
}

void compile_infix(Compiler *compiler, const Expr *expr, Register to)
{
    Opcode op = direct_opcode(expr);
    if (op != OP_HALT) {
        compile_direct(compiler, expr, op, to);
    } else if (compares_ints(compiler, expr)) {
        compile_truth(compiler, expr, to);
    } else {
        Register left = top_register(compiler, to);
        compile_expr(compiler, expr->infix.left, left);
        compile_expr(compiler, expr->infix.right, take_registers(compiler, 1));
        emit_result(compiler, expr, expr->kind == KIND_HARDWARE ? OP_INFIX : OP_COMPARE, to, left,
                    (int32_t)expr->infix.op);
    }
}
