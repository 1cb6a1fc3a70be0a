/* Applications. A known function or module that is given all of its arguments is called directly,
 * with no closure, tuple or partial application made on the way. */
#include "front/compile/compiler.h"

/* `f a b` as its callee and the applications around it, innermost first. */
typedef struct Spine {
    const Expr *callee;
    GEM_VECTOR(const Expr *) steps;
} Spine;

static Spine spine_of(Compiler *compiler, const Expr *expr)
{
    Spine spine = {0};
    do {
        GEM_PUSH(compiler->context, spine.steps, expr);
        expr = expr->apply.callee;
    } while (expr->tag == EXPR_APPLY || expr->tag == EXPR_PARAMETER);
    spine.callee = expr;
    for (uint32_t low = 0, high = spine.steps.count; low + 1 < high; low++) {
        const Expr *outer = spine.steps.items[low];
        spine.steps.items[low] = spine.steps.items[--high];
        spine.steps.items[high] = outer;
    }
    return spine;
}

static void emit_construction(Compiler *compiler, const Expr *expr, const Constructor *constructor,
                              Register payload, Register to)
{
    Variable *datatype = constructor->datatype->variable;
    if (constructor->datatype->tag == TYPE_NAME_SOFTWARE_DATATYPE) {
        emit(compiler, OP_VARIANT, to, payload, (int32_t)(datatype->first_atom + constructor->tag));
        check_constructed(compiler, constructor, expr->span, to);
        return;
    }
    Register pair = take_registers(compiler, 2);
    load_variable(compiler, datatype, pair);
    if (payload == NO_REGISTER)
        emit_constant(compiler, pair + 1, NO_VALUE);
    else
        emit_move(compiler, pair + 1, payload);
    emit_result(compiler, expr, OP_UNION, to, pair, (int32_t)constructor->tag);
}

void compile_constructor(Compiler *compiler, const Expr *name, Register to)
{
    const Constructor *constructor = name->variable.binding->constructor;
    if (!constructor->payload) {
        emit_construction(compiler, name, constructor, NO_REGISTER, to);
        return;
    }
    Draft draft;
    begin_draft(compiler, &draft, new_routine(compiler, 1), name->span);
    Register result = take_registers(compiler, 1);
    emit_construction(compiler, name, constructor, FIRST_ARGUMENT, result);
    emit_move(compiler, TAIL, result);
    end_closure(compiler, to);
}

/* Into the next free registers. */
static void compile_argument(Compiler *compiler, const Expr *argument, uint32_t spread)
{
    if (spread && argument->tag == EXPR_RECORD) {
        compile_fields(compiler, argument, sorted_labels(compiler, argument->record.labels));
        return;
    }
    Register first = take_registers(compiler, 1);
    compile_expr(compiler, argument, first);
    if (spread) {
        take_registers(compiler, spread - 1);
        emit(compiler, OP_SPREAD, first, first, (int32_t)spread);
    }
}

/* A variable, a constant, or a variable plus or minus one of those: one instruction at most. */
static bool is_simple(const Compiler *compiler, const Expr *expr)
{
    Value constant;
    if (register_of(compiler, expr) != NO_REGISTER || known_constant(expr, &constant))
        return true;
    return expr->tag == EXPR_INFIX && expr->kind == KIND_SOFTWARE &&
           (expr->infix.op == OPERATOR_ADD || expr->infix.op == OPERATOR_SUBTRACT) &&
           register_of(compiler, expr->infix.left) != NO_REGISTER &&
           (register_of(compiler, expr->infix.right) != NO_REGISTER ||
            known_constant(expr->infix.right, &constant));
}

static bool reads_registers_below(const Compiler *compiler, const Expr *simple, Register end)
{
    if (simple->tag == EXPR_INFIX)
        return reads_registers_below(compiler, simple->infix.left, end) ||
               reads_registers_below(compiler, simple->infix.right, end);
    Register at = register_of(compiler, simple);
    return at != NO_REGISTER && at < end;
}

/* The expression for each of the routine's argument registers, or null if one needs spreading or
 * is written out of order. From gem_alloc(). */
static const Expr **flat_arguments(Compiler *compiler, const Routine *routine, const Spine *spine)
{
    const Expr **flat = gem_alloc(compiler->context, routine->argument_count, sizeof(const Expr *));
    for (uint32_t i = 0, count = 0; i < routine->parameter_count; i++) {
        const Expr *argument = spine->steps.items[i]->apply.argument;
        if (!routine->spreads[i])
            flat[count++] = argument;
        for (uint32_t field = 0; field < routine->spreads[i]; field++) {
            if (argument->tag != EXPR_RECORD ||
                argument->record.labels.items[field].symbol->number != field + 1) {
                gem_free(compiler->context, flat);
                return NULL;
            }
            flat[count++] = argument->record.fields.items[field];
        }
    }
    return flat;
}

/* The last arguments go straight to their registers, as far as none reads one already written.
 * The rest are computed aside, and moved afterwards. */
static void replace_arguments(Compiler *compiler, const Expr **arguments, uint32_t count)
{
    uint32_t direct = count;
    while (direct && is_simple(compiler, arguments[direct - 1]) &&
           !reads_registers_below(compiler, arguments[direct - 1],
                                  FIRST_ARGUMENT + (Register)direct - 1))
        direct--;
    Register aside = compiler->draft->free_register;
    for (uint32_t i = 0; i < direct; i++) {
        Register at = take_registers(compiler, 1);
        if (register_of(compiler, arguments[i]) != FIRST_ARGUMENT + (Register)i)
            compile_expr(compiler, arguments[i], at);
    }
    for (uint32_t i = direct; i < count; i++)
        compile_expr(compiler, arguments[i], FIRST_ARGUMENT + (Register)i);
    for (uint32_t i = 0; i < direct; i++)
        if (register_of(compiler, arguments[i]) != FIRST_ARGUMENT + (Register)i)
            emit_move(compiler, FIRST_ARGUMENT + (Register)i, aside + (Register)i);
}

static bool compile_loop(Compiler *compiler, const Expr *expr, const Spine *spine)
{
    const Routine *routine = compiler->draft->routine;
    const Expr **arguments = flat_arguments(compiler, routine, spine);
    if (!arguments)
        return false;
    replace_arguments(compiler, arguments, routine->argument_count);
    gem_free(compiler->context, arguments);
    int32_t length = (int32_t)compiler->draft->code.count;
    emit_at(compiler, expr->span, OP_LOOP, 0, (int32_t)steps_for((uint32_t)length), -length);
    return true;
}

/* The result is left in `base`, which must be the newest register. */
static void compile_known_call(Compiler *compiler, Variable *callee, const Spine *spine,
                               Register base, bool is_tail)
{
    const Routine *routine = callee->routine;
    const Expr *call = spine->steps.items[routine->parameter_count - 1];
    Register closure = take_registers(compiler, 1);
    if (callee->owner || (routine->function && routine->function->is_extern))
        load_variable(compiler, callee, closure);
    for (uint32_t i = 0; i < routine->parameter_count; i++)
        compile_argument(compiler, spine->steps.items[i]->apply.argument, routine->spreads[i]);
    compile_watches(compiler, routine, call->apply.argument);
    bool enters_library = routine->is_library && !compiler->in_library;
    if (routine->primitive >= 0)
        emit_result(compiler, call, OP_PRIMITIVE, base, base + FIRST_ARGUMENT, routine->primitive);
    else
        emit_result(compiler, call,
                    enters_library                      ? OP_CALL_LIBRARY
                    : is_tail && !routine->keeps_caller ? OP_TAIL_CALL
                                                        : OP_CALL,
                    base, 0, 0)
            ->routine = routine;
    compiler->draft->free_register = base + 1;
}

/* Leaves in `base` the callee with as many arguments as can be given at once, and returns that
 * number. */
static uint32_t compile_callee(Compiler *compiler, const Spine *spine, Register base, bool is_tail)
{
    const Binding *binding =
        spine->callee->tag == EXPR_NAME ? spine->callee->variable.binding : NULL;
    const Routine *routine = binding && binding->variable ? binding->variable->routine : NULL;
    if (binding && binding->constructor) {
        const Expr *call = spine->steps.items[0];
        emit_construction(compiler, call, binding->constructor,
                          compile_operand(compiler, call->apply.argument), base);
        compiler->draft->free_register = base + 1;
        return 1;
    }
    if (!routine || routine->parameter_count > spine->steps.count) {
        compile_expr(compiler, spine->callee, base);
        return 0;
    }
    compile_known_call(compiler, binding->variable, spine, base,
                       is_tail && routine->parameter_count == spine->steps.count);
    return routine->parameter_count;
}

static bool calls_itself(const Compiler *compiler, const Spine *spine)
{
    const Variable *callee =
        spine->callee->tag == EXPR_NAME ? spine->callee->variable.binding->variable : NULL;
    return callee && callee->routine == compiler->draft->routine &&
           callee->routine->parameter_count == spine->steps.count;
}

void compile_application(Compiler *compiler, const Expr *expr, Register to)
{
    Spine spine = spine_of(compiler, expr);
    /* A module's caller stays on the stack, for messages and for naming instances. */
    bool is_tail = to == TAIL && expr->kind == KIND_SOFTWARE;
    if (!is_tail || !calls_itself(compiler, &spine) || !compile_loop(compiler, expr, &spine)) {
        Register base = top_register(compiler, to);
        for (uint32_t i = compile_callee(compiler, &spine, base, is_tail); i < spine.steps.count;
             i++) {
            const Expr *step = spine.steps.items[i];
            emit_move(compiler, take_registers(compiler, 1), base);
            compile_expr(compiler, step->apply.argument, take_registers(compiler, 1));
            emit_result(compiler, step, is_tail && step == expr ? OP_TAIL_APPLY : OP_APPLY, base, 0,
                        0);
            compiler->draft->free_register = base + 1;
        }
        emit_move(compiler, to, base);
    }
    GEM_RELEASE(compiler->context, spine.steps);
}
