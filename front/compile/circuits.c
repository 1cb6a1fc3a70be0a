/* The forms that steer what is built rather than compute it: `@`, attributes, the guards of
 * branches, and the names that a check shows. */
#include "front/compile/compiler.h"
#include "front/primitives/primitives.h"

/* A larger branch is taken to call something, so that nested ones are not walked again and again.
 */
enum { LARGEST_PLAIN_BRANCH = 64 };

/* Calls a primitive of steering.c on the registers from `first` on, and drops its result. */
static void steer(Compiler *compiler, GemSpan span, const char *primitive, Register first)
{
    Register result = take_registers(compiler, 1);
    emit_at(compiler, span, OP_PRIMITIVE, result, first, find_primitive(primitive));
    compiler->draft->free_register = result;
}

/* The same on a value and a symbol. */
static void steer_named(Compiler *compiler, GemSpan span, const char *primitive, Register value,
                        const Symbol *name)
{
    Register pair = take_registers(compiler, 2);
    emit_move(compiler, pair, value);
    emit_constant(compiler, pair + 1, int_value((int32_t)name->id));
    steer(compiler, span, primitive, pair);
    compiler->draft->free_register = pair;
}

void compile_clocked(Compiler *compiler, const Expr *expr, Register to)
{
    Register at = top_register(compiler, to);
    const Expr *controls = expr->clocked.controls;
    steer(compiler, controls->span, "enter_controls", compile_operand(compiler, controls));
    compiler->draft->free_register = at + 1;
    compile_expr(compiler, expr->clocked.body, at);
    steer(compiler, expr->span, "leave_controls", at);
    emit_move(compiler, to, at);
}

void emit_guard(Compiler *compiler, const Expr *choice, GuardStep step, Register condition)
{
    static const char *const steps[] = {"begin_branches", "enter_branch", "end_branches"};
    steer(compiler, choice->span, steps[step], condition);
}

void emit_memory_name(Compiler *compiler, const Binding *binding)
{
    TypeView type = type_view(compiler->context, binding->type);
    if (type.tag == TYPE_NAMED && !strcmp(type.name->name.symbol->text, "memory"))
        steer_named(compiler, binding->name.span, "name_memory", binding->variable->at,
                    binding->name.symbol);
}

/* After the newest register: their number, and a key and a value for each. Returns their span. */
static GemSpan compile_pairs(Compiler *compiler, Attributes attributes)
{
    emit_constant(compiler, take_registers(compiler, 1), int_value((int32_t)attributes.count));
    for (uint32_t i = 0; i < attributes.count; i++) {
        const Attribute *attribute = &attributes.items[i];
        emit_constant(compiler, take_registers(compiler, 1),
                      int_value((int32_t)attribute->key.symbol->id));
        if (attribute->value)
            compile_expr(compiler, attribute->value, take_registers(compiler, 1));
        else
            emit_constant(compiler, take_registers(compiler, 1), int_value(1));
    }
    return gem_span_join(attributes.items[0].span, attributes.items[attributes.count - 1].span);
}

void begin_attributed(Compiler *compiler, Attributes attributes)
{
    if (attributes.count)
        steer(compiler, attributes.items[0].span, "begin_attributes", 0);
}

void end_attributed(Compiler *compiler, Attributes attributes, Register value)
{
    if (!attributes.count)
        return;
    Register first = take_registers(compiler, 1);
    emit_move(compiler, first, value);
    emit_at(compiler, compile_pairs(compiler, attributes), OP_PRIMITIVE, value, first,
            find_primitive("attribute_value"));
    compiler->draft->free_register = first;
}

void compile_module_attributes(Compiler *compiler, const Function *module, bool is_kept)
{
    if (!module->attributes.count || compiler->in_library)
        return;
    Register first = take_registers(compiler, 1);
    emit_constant(compiler, first, int_value(is_kept));
    steer(compiler, compile_pairs(compiler, module->attributes), "attribute_module", first);
    compiler->draft->free_register = first;
}

typedef GEM_VECTOR(const Expr *) ExprStack;

static void push_all(GemContext *context, ExprStack *stack, Expr *const *exprs, uint32_t count)
{
    while (count--)
        if (exprs[count])
            GEM_PUSH(context, *stack, exprs[count]);
}

#define PUSH_PARTS(...)                                                                            \
    push_all(context, stack, (Expr *[]){__VA_ARGS__}, GEM_COUNT_OF(((Expr *[]){__VA_ARGS__})))

/* The first comes off first. Returns false if the expression may hold more than these. */
static bool push_parts(GemContext *context, ExprStack *stack, const Expr *expr)
{
    switch (expr->tag) {
    case EXPR_INTEGER:
    case EXPR_BIT:
    case EXPR_NAME: return true;
    case EXPR_ENCODED: PUSH_PARTS(expr->encoded.size, expr->encoded.value); return true;
    case EXPR_CONSTANT: PUSH_PARTS(expr->operand); return true;
    case EXPR_PREFIX: PUSH_PARTS(expr->prefix.operand); return true;
    case EXPR_INFIX: PUSH_PARTS(expr->infix.left, expr->infix.right); return true;
    case EXPR_FIELD: PUSH_PARTS(expr->field.record); return true;
    case EXPR_INDEX: PUSH_PARTS(expr->index.array, expr->index.index); return true;
    case EXPR_SLICE: PUSH_PARTS(expr->slice.array, expr->slice.high, expr->slice.low); return true;
    case EXPR_IF:
        PUSH_PARTS(expr->choice.guard, expr->choice.then, expr->choice.otherwise);
        return true;
    case EXPR_ARRAY:
        push_all(context, stack, expr->elements.items, expr->elements.count);
        return true;
    case EXPR_RECORD:
    case EXPR_UPDATE:
        push_all(context, stack, expr->record.fields.items, expr->record.fields.count);
        PUSH_PARTS(expr->tag == EXPR_UPDATE ? expr->record.original : NULL);
        return true;
    case EXPR_APPLY: PUSH_PARTS(expr->apply.callee, expr->apply.argument); return false;
    case EXPR_TYPED: PUSH_PARTS(expr->typed.expr); return false;
    case EXPR_CLOCKED: PUSH_PARTS(expr->clocked.body); return false;
    case EXPR_GENERATE: PUSH_PARTS(expr->generate.body); return false;
    case EXPR_LET:
        PUSH_PARTS(expr->let.body);
        for (uint32_t i = expr->let.declarations.count; i--;)
            if (expr->let.declarations.items[i]->tag == DECL_VALUE)
                PUSH_PARTS(expr->let.declarations.items[i]->value.value);
        return false;
    case EXPR_CASE:
        for (uint32_t i = expr->match.arms.count; i--;)
            PUSH_PARTS(expr->match.arms.items[i].body);
        PUSH_PARTS(expr->match.subject);
        return false;
    default: return false;
    }
}

bool may_need_guard(Compiler *compiler, const Expr *branch)
{
    ExprStack stack = {0};
    if (branch)
        GEM_PUSH(compiler->context, stack, branch);
    bool is_plain = true;
    for (int size = 0; is_plain && stack.count; size++)
        is_plain =
            size < LARGEST_PLAIN_BRANCH && push_parts(compiler->context, &stack, GEM_POP(stack));
    GEM_RELEASE(compiler->context, stack);
    return !is_plain;
}

/* `r.f.g` or `#g (#f r)` as "r.f.g", if `r` is the program's own hardware from outside `within`. */
static const char *path_text(Compiler *compiler, const Expr *expr, GemSpan within)
{
    gem_check_stack(compiler->context);
    if (expr->tag == EXPR_FIELD) {
        const char *record = path_text(compiler, expr->field.record, within);
        return record
                   ? gem_format(compiler->context, "%s.%s", record, expr->field.label.symbol->text)
                   : NULL;
    }
    if (expr->tag != EXPR_NAME || expr->variable.binding->constructor)
        return NULL;
    uint32_t place = expr->variable.binding->name.span.start;
    const GemSource *source = gem_source_at(compiler->context, place);
    if (!source || (source->is_library && !compiler->in_library) ||
        (place >= within.start && place < within.end))
        return NULL;
    return expr->variable.path.name.symbol->text;
}

static bool shows_names(int32_t primitive)
{
    const char *name = primitive < 0 ? "" : primitives[primitive].name;
    return !strcmp(name, "assert") || !strcmp(name, "assume") || !strcmp(name, "cover");
}

static void emit_watch(Compiler *compiler, const Expr *expr, const Symbol *name)
{
    Register mark = compiler->draft->free_register;
    steer_named(compiler, expr->span, "watch", compile_operand(compiler, expr), name);
    compiler->draft->free_register = mark;
}

void compile_watches(Compiler *compiler, const Routine *callee, const Expr *condition)
{
    if (!shows_names(callee->primitive))
        return;
    GemContext *context = compiler->context;
    ExprStack stack = {0};
    GEM_VECTOR(const Symbol *) shown = {0};
    GEM_PUSH(context, stack, condition);
    while (stack.count) {
        const Expr *expr = GEM_POP(stack);
        const char *text =
            type_has_wires(expr->type) ? path_text(compiler, expr, condition->span) : NULL;
        if (!text) {
            push_parts(context, &stack, expr);
            continue;
        }
        const Symbol *name = symbol_of(compiler->machine->program->symbols, text);
        uint32_t at = 0;
        while (at < shown.count && shown.items[at] != name)
            at++;
        if (at == shown.count) {
            GEM_PUSH(context, shown, name);
            emit_watch(compiler, expr, name);
        }
    }
    GEM_RELEASE(context, stack);
    GEM_RELEASE(context, shown);
}
