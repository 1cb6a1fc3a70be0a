/* `if`, `case`, `andalso` and `orelse`: jumps on software, and multiplexers on hardware. */
#include "front/compile/compiler.h"
#include "front/hardware/choice.h"
#include "front/machine/integers.h"

#include <stdlib.h>

enum { FEWEST_SWITCHED_ARMS = 6 };

#define ALWAYS bit_constant(true)

static void finish_with_constant(Compiler *compiler, Value constant, Register to)
{
    Register at = to == TAIL ? take_registers(compiler, 1) : to;
    emit_constant(compiler, at, constant);
    emit_move(compiler, to, at);
}

static void leave_branch(Compiler *compiler, Register to, Jumps *end)
{
    if (to != TAIL)
        emit_jump(compiler, end, OP_JUMP, 0, 0);
}

static void emit_choice(Compiler *compiler, const Expr *expr, Register pairs, uint32_t count,
                        Register to)
{
    Register at = to == TAIL ? pairs : to;
    emit_result(compiler, expr, OP_CHOOSE, at, pairs, (int32_t)count);
    emit_move(compiler, to, at);
}

/* With no `else`, an `if` gives `()` or `#()`. */
static void compile_otherwise(Compiler *compiler, const Expr *expr, Register to)
{
    Expr nothing = {EXPR_RECORD, expr->kind, expr->span, expr->type,
                    .record.syntax = RECORD_EITHER};
    compile_expr(compiler, expr->choice.otherwise ? expr->choice.otherwise : &nothing, to);
}

static void compile_multiplexer(Compiler *compiler, const Expr *expr, Register to)
{
    bool guards = may_need_guard(compiler, expr->choice.then) ||
                  may_need_guard(compiler, expr->choice.otherwise);
    Register pairs = take_registers(compiler, 1);
    compile_expr(compiler, expr->choice.guard, pairs);
    if (guards) {
        emit_guard(compiler, expr, GUARD_BEGIN, pairs);
        emit_guard(compiler, expr, GUARD_ENTER, pairs);
    }
    compile_expr(compiler, expr->choice.then, take_registers(compiler, 1));
    emit_constant(compiler, take_registers(compiler, 1), ALWAYS);
    if (guards)
        emit_guard(compiler, expr, GUARD_ENTER, pairs + 2);
    compile_otherwise(compiler, expr, take_registers(compiler, 1));
    if (guards)
        emit_guard(compiler, expr, GUARD_END, pairs);
    emit_choice(compiler, expr, pairs, 2, to);
}

void compile_if(Compiler *compiler, const Expr *expr, Register to)
{
    if (expr->choice.guard->kind == KIND_HARDWARE) {
        compile_multiplexer(compiler, expr, to);
        return;
    }
    Jumps otherwise = 0, end = 0;
    compile_branch(compiler, expr->choice.guard, false, &otherwise);
    compile_expr(compiler, expr->choice.then, to);
    leave_branch(compiler, to, &end);
    land_jumps(compiler, otherwise);
    compile_otherwise(compiler, expr, to);
    land_jumps(compiler, end);
}

void compile_short_circuit(Compiler *compiler, const Expr *expr, Register to)
{
    bool decides = expr->infix.op == OPERATOR_ORELSE;
    Jumps decided = 0, end = 0;
    compile_branch(compiler, expr->infix.left, decides, &decided);
    compile_expr(compiler, expr->infix.right, to);
    leave_branch(compiler, to, &end);
    land_jumps(compiler, decided);
    finish_with_constant(compiler, int_value(decides), to);
    land_jumps(compiler, end);
}

/* Returns whether the arm may turn out to be one that no value reaches. */
static bool compile_condition(Compiler *compiler, const Pattern *pattern, Register subject,
                              Register condition, Register awaited)
{
    Match match = {.condition = condition, .awaited = awaited};
    emit_constant(compiler, condition, ALWAYS);
    compile_pattern(compiler, pattern, subject, &match);
    if (!match.misses)
        return false;
    Jumps possible = 0;
    emit_jump(compiler, &possible, OP_JUMP, 0, 0);
    land_jumps(compiler, match.misses);
    emit_constant(compiler, condition, SKIPPED_ARM);
    land_jumps(compiler, possible);
    return true;
}

/* `guarded` is the `case`, if its arms need guards. */
static void compile_hardware_arm(Compiler *compiler, const Expr *body, Register pair,
                                 bool may_be_skipped, const Expr *guarded)
{
    Jumps reached = 0, skipped = 0;
    if (may_be_skipped) {
        emit_jump(compiler, &reached, OP_UNLESS_ATOM, pair, ATOM_UNIT);
        emit_jump(compiler, &skipped, OP_JUMP, 0, 0);
        land_jumps(compiler, reached);
    }
    if (guarded)
        emit_guard(compiler, guarded, GUARD_ENTER, pair);
    compile_expr(compiler, body, pair + 1);
    land_jumps(compiler, skipped);
}

/* Every pattern comes before any body, so that a miss is found before any arm is built. */
static void compile_hardware_case(Compiler *compiler, const Expr *expr, Register subject,
                                  Register to)
{
    const Arm *arms = expr->match.arms.items;
    uint32_t count = expr->match.arms.count;
    Register pairs = take_registers(compiler, 2 * count);
    bool *may_be_skipped = gem_alloc(compiler->context, count, sizeof *may_be_skipped);
    Register awaited = take_registers(compiler, 2 * expr->match.awaited_count + 1);
    for (uint32_t i = 0; i < expr->match.awaited_count; i++)
        emit_constant(compiler, awaited + 2 * (Register)i, NO_VALUE);
    for (uint32_t i = 0; i < count; i++)
        may_be_skipped[i] =
            compile_condition(compiler, arms[i].pattern, subject, pairs + 2 * (Register)i, awaited);
    if (expr->match.awaited_count) {
        emit_move(compiler, awaited + 2 * (Register)expr->match.awaited_count, subject);
        emit_at(compiler, expr->span, OP_COVERAGE, awaited, 0, 0)->match = expr;
    }
    const Expr *guarded = NULL;
    for (uint32_t i = 0; !guarded && i < count; i++)
        guarded = may_need_guard(compiler, arms[i].body) ? expr : NULL;
    if (guarded)
        emit_guard(compiler, expr, GUARD_BEGIN, pairs);
    for (uint32_t i = 0; i < count; i++)
        compile_hardware_arm(compiler, arms[i].body, pairs + 2 * (Register)i, may_be_skipped[i],
                             guarded);
    if (guarded)
        emit_guard(compiler, expr, GUARD_END, pairs);
    gem_free(compiler->context, may_be_skipped);
    emit_choice(compiler, expr, pairs, count, to);
}

/* Of two arms with one key the earlier must win, and a search finds the last. */
static int compare_cases(const void *first, const void *second)
{
    const SwitchCase *one = first, *other = second;
    if (one->key != other->key)
        return one->key < other->key ? -1 : 1;
    return one->jump > other->jump ? -1 : 1;
}

/* Compiles a long opening run of int patterns as one search. Returns how many arms that took. */
static uint32_t compile_switch(Compiler *compiler, const Expr *expr, Register subject, Register to,
                               Jumps *end)
{
    const Arm *arms = expr->match.arms.items;
    uint32_t count = 0;
    Value key;
    while (count < expr->match.arms.count && arms[count].pattern->tag == PATTERN_INTEGER &&
           small_literal(arms[count].pattern->integer, &key))
        count++;
    if (count < FEWEST_SWITCHED_ARMS)
        return 0;
    SwitchTable *table = GEM_NEW(compiler->context, SwitchTable);
    *table = (SwitchTable){GEM_NEW_ARRAY(compiler->context, SwitchCase, count), count};
    uint32_t start = compiler->draft->code.count;
    Jumps missed = 0;
    emit(compiler, OP_SWITCH, subject, 0, 0)->table = table;
    emit_jump(compiler, &missed, OP_JUMP, 0, 0);
    for (uint32_t i = 0; i < count; i++) {
        table->items[i] =
            (SwitchCase){as_int(int_constant(compiler->context, arms[i].pattern->integer)),
                         (int32_t)(compiler->draft->code.count - start)};
        compile_expr(compiler, arms[i].body, to);
        leave_branch(compiler, to, end);
    }
    qsort(table->items, count, sizeof *table->items, compare_cases);
    land_jumps(compiler, missed);
    return count;
}

void compile_case(Compiler *compiler, const Expr *expr, Register to)
{
    Register subject = compile_operand(compiler, expr->match.subject);
    if (expr->match.subject->kind == KIND_HARDWARE) {
        compile_hardware_case(compiler, expr, subject, to);
        return;
    }
    Register mark = compiler->draft->free_register;
    Jumps end = 0;
    for (uint32_t i = compile_switch(compiler, expr, subject, to, &end); i < expr->match.arms.count;
         i++) {
        Match match = {.condition = NO_REGISTER};
        compile_pattern(compiler, expr->match.arms.items[i].pattern, subject, &match);
        compile_expr(compiler, expr->match.arms.items[i].body, to);
        leave_branch(compiler, to, &end);
        land_jumps(compiler, match.misses);
        compiler->draft->free_register = mark;
    }
    emit_at(compiler, expr->span, OP_NO_MATCH, subject, 0, 0);
    land_jumps(compiler, end);
}
