/* Expressions in general, and those that make or take apart data. */
#include "front/compile/compiler.h"
#include "front/machine/integers.h"
#include "front/primitives/primitives.h"

/* Deep enough for `2 * N - 1`, and shallow enough to keep a long sum linear. */
enum { DEEPEST_FOLDING = 4 };

Value string_constant(Compiler *compiler, GemText text)
{
    Object *string = static_object(compiler->context, OBJECT_STRING, 0, (uint32_t)text.length);
    if (text.length)
        memcpy(string->fields, text.bytes, text.length);
    return object_value(string);
}

static bool fold(const Expr *expr, Value *constant, int depth);

/* Only small ints are folded. */
static bool fold_arithmetic(const Expr *expr, Value *constant, int depth)
{
    Operator op = expr->infix.op;
    Value left, right;
    if (!depth || expr->kind != KIND_SOFTWARE ||
        (op != OPERATOR_ADD && op != OPERATOR_SUBTRACT && op != OPERATOR_MULTIPLY) ||
        !fold(expr->infix.right, &right, depth - 1) || !fold(expr->infix.left, &left, depth - 1) ||
        !is_small(left | right))
        return false;
    int64_t one = as_int(left), other = as_int(right);
    int64_t result = op == OPERATOR_ADD        ? one + other
                     : op == OPERATOR_SUBTRACT ? one - other
                                               : one * other;
    *constant = int_value((int32_t)result);
    return result == (int32_t)result;
}

static bool fold_name(const Binding *binding, Value *constant)
{
    const Constructor *constructor = binding->constructor;
    if (constructor && !constructor->payload &&
        constructor->datatype->tag == TYPE_NAME_SOFTWARE_DATATYPE) {
        *constant =
            TAGGED(TAG_ATOM, constructor->datatype->variable->first_atom + constructor->tag);
        return true;
    }
    if (constructor || !binding->variable || binding->variable->owner ||
        binding->variable->primitive)
        return false;
    *constant = binding->variable->constant;
    return true;
}

static bool fold(const Expr *expr, Value *constant, int depth)
{
    switch (expr->tag) {
    case EXPR_INTEGER: return small_literal(expr->integer, constant);
    case EXPR_REAL: *constant = real_value(expr->real); return true;
    case EXPR_BIT: *constant = bit_constant(expr->bit); return true;
    case EXPR_LIST: *constant = NIL_VALUE; return !expr->elements.count;
    case EXPR_RECORD:
        *constant = UNIT_VALUE;
        return expr->kind == KIND_SOFTWARE && !expr->record.fields.count;
    case EXPR_NAME: return fold_name(expr->variable.binding, constant);
    case EXPR_INFIX: return fold_arithmetic(expr, constant, depth);
    default: return false;
    }
}

bool known_constant(const Expr *expr, Value *constant)
{
    return fold(expr, constant, DEEPEST_FOLDING);
}

static const Expr *without_wrapping(const Expr *expr)
{
    while (expr->tag == EXPR_PREFIX &&
           (expr->prefix.op == OPERATOR_SW || expr->prefix.op == OPERATOR_UNSW))
        expr = expr->prefix.operand;
    return expr;
}

Register compile_operand(Compiler *compiler, const Expr *expr)
{
    expr = without_wrapping(expr);
    if (expr->tag == EXPR_NAME && expr->variable.binding->variable &&
        !expr->variable.binding->is_monomorphic)
        return variable_operand(compiler, expr->variable.binding->variable);
    Register at = take_registers(compiler, 1);
    compile_expr(compiler, expr, at);
    return at;
}

static void compile_name(Compiler *compiler, const Expr *expr, Register to)
{
    const Binding *binding = expr->variable.binding;
    if (binding->constructor) {
        compile_constructor(compiler, expr, to);
    } else if (binding->is_monomorphic) {
        emit_result(compiler, expr, OP_PRIMITIVE, to, to,
                    find_primitive(binding->variable->primitive));
    } else if (binding->variable) {
        load_variable(compiler, binding->variable, to);
    } else if (compiler->draft->may_await_size) {
        compiler->draft->awaits_size = true;
    } else {
        gem_error(compiler->context, expr->span, MSG_SIZE_NOT_FOUND, binding->name.symbol->text);
        gem_give_up(compiler->context);
    }
}

/* Built backwards and then turned round, so that a list of any length takes two registers. */
static void compile_list(Compiler *compiler, Exprs elements, Register to)
{
    emit_constant(compiler, to, NIL_VALUE);
    for (uint32_t i = 0; i < elements.count; i++) {
        Register mark = compiler->draft->free_register;
        emit(compiler, OP_CONS, to, compile_operand(compiler, elements.items[i]), to);
        compiler->draft->free_register = mark;
    }
    if (elements.count > 1)
        emit(compiler, OP_REVERSE, to, to, 0);
}

Register compile_fields(Compiler *compiler, const Expr *record, LabelsId labels)
{
    Register first = compiler->draft->free_register;
    for (uint32_t i = 0; i < record->record.fields.count; i++) {
        Register at = first + (Register)field_position(compiler, labels, record->record.labels, i);
        if (at >= compiler->draft->free_register)
            take_registers(compiler, (uint32_t)(at + 1 - compiler->draft->free_register));
        compile_expr(compiler, record->record.fields.items[i], at);
    }
    return first;
}

static void compile_record(Compiler *compiler, const Expr *expr, Register to)
{
    LabelsId labels = sorted_labels(compiler, expr->record.labels);
    Register first = compile_fields(compiler, expr, labels);
    emit(compiler, expr->kind == KIND_HARDWARE ? OP_BUNDLE : OP_RECORD, to, first, (int32_t)labels);
}

void emit_field(Compiler *compiler, Register record, Type *type, const Symbol *label, Register to)
{
    TypeView view = type_view(compiler->context, type);
    if (view.is_open)
        emit(compiler, OP_FIELD_NAMED, to, record, (int32_t)label->id);
    else
        emit(compiler, OP_FIELD, to, record,
             (int32_t)label_position(view.labels, view.count, label));
}

static void compile_field(Compiler *compiler, const Expr *expr, Register to)
{
    const Expr *record = expr->field.record;
    emit_field(compiler, compile_operand(compiler, record), record->type, expr->field.label.symbol,
               to);
}

static void compile_update(Compiler *compiler, const Expr *expr, Register to)
{
    Register record = top_register(compiler, to);
    compile_expr(compiler, expr->record.original, record);
    for (uint32_t i = 0; i < expr->record.fields.count; i++) {
        const Expr *field = expr->record.fields.items[i];
        Name label = expr->record.labels.items[i];
        emit_at(compiler, gem_span_join(label.span, field->span), OP_UPDATE, record,
                compile_operand(compiler, field), (int32_t)label.symbol->id);
        compiler->draft->free_register = record + 1;
    }
    emit_move(compiler, to, record);
}

static void compile_constant(Compiler *compiler, const Expr *expr, Register to)
{
    emit_result(compiler, expr, OP_UNSIZED, to, compile_operand(compiler, expr->operand),
                type_view(compiler->context, expr->type).tag == TYPE_BIT);
}

static void compile_generate(Compiler *compiler, const Expr *expr, Register to)
{
    Draft *draft = compiler->draft;
    Register array = top_register(compiler, to), index = take_registers(compiler, 1);
    compile_expr(compiler, expr->generate.size, index);
    Jumps empty = 0;
    emit_at(compiler, expr->generate.size->span, OP_GENERATE, array, index, 0);
    add_jump(compiler, &empty);
    expr->generate.index_binding->variable = register_variable(compiler, index);
    if (expr->generate.self)
        expr->generate.self->variable = register_variable(compiler, array);

    const Expr *outer_loop = draft->loop;
    Register outer_index = draft->loop_index;
    draft->loop = expr;
    draft->loop_index = index;
    uint32_t start = draft->code.count;
    Register element = compile_operand(compiler, expr->generate.body);
    draft->loop = outer_loop;
    draft->loop_index = outer_index;
    emit_at(compiler, expr->generate.body->span, OP_FILL, array, element,
            (int32_t)start - (int32_t)draft->code.count);
    land_jumps(compiler, empty);
    emit_move(compiler, to, array);
}

void compile_encoded(Compiler *compiler, const Encoded *encoded, GemSpan span, Register to)
{
    Register size = take_registers(compiler, 1);
    compile_expr(compiler, encoded->size, size);
    compile_expr(compiler, encoded->value, take_registers(compiler, 1));
    emit_at(compiler, span, OP_ENCODE, to, size, (int32_t)encoded->encoding);
    compiler->draft->free_register = size;
}

static void compile_index(Compiler *compiler, const Expr *expr, Register to)
{
    Register array = compile_operand(compiler, expr->index.array);
    emit_result(compiler, expr, OP_INDEX, to, array, compile_operand(compiler, expr->index.index));
}

static void compile_slice(Compiler *compiler, const Expr *expr, Register to)
{
    Register array = top_register(compiler, to);
    compile_expr(compiler, expr->slice.array, array);
    compile_expr(compiler, expr->slice.high, take_registers(compiler, 1));
    compile_expr(compiler, expr->slice.low, take_registers(compiler, 1));
    emit_result(compiler, expr, OP_SLICE, to, array, 0);
}

static void compile_configured(Compiler *compiler, const Expr *expr, Register to)
{
    Register module = compile_operand(compiler, expr->apply.callee);
    Register parameters = compile_operand(compiler, expr->apply.argument);
    emit_at(compiler, expr->span, OP_CONFIGURE, to, module, parameters);
}

/* Those that end in one instruction, and so need a register for their value. */
static void compile_simple(Compiler *compiler, const Expr *expr, Register to)
{
    Value constant;
    if (known_constant(expr, &constant)) {
        emit_constant(compiler, to, constant);
        return;
    }
    switch (expr->tag) {
    case EXPR_INTEGER:
        emit_constant(compiler, to, int_constant(compiler->context, expr->integer));
        break;
    case EXPR_STRING: emit_constant(compiler, to, string_constant(compiler, expr->string)); break;
    case EXPR_NAME: compile_name(compiler, expr, to); break;
    case EXPR_LIST: compile_list(compiler, expr->elements, to); break;
    case EXPR_RECORD: compile_record(compiler, expr, to); break;
    case EXPR_GENERATE: compile_generate(compiler, expr, to); break;
    case EXPR_ENCODED: compile_encoded(compiler, &expr->encoded, expr->span, to); break;
    case EXPR_FIELD: compile_field(compiler, expr, to); break;
    case EXPR_INDEX: compile_index(compiler, expr, to); break;
    case EXPR_SLICE: compile_slice(compiler, expr, to); break;
    case EXPR_UPDATE: compile_update(compiler, expr, to); break;
    case EXPR_CONSTANT: compile_constant(compiler, expr, to); break;
    case EXPR_CLOCKED: compile_clocked(compiler, expr, to); break;
    case EXPR_CONFIGURED: compile_configured(compiler, expr, to); break;
    case EXPR_PREFIX: compile_prefix(compiler, expr, to); break;
    case EXPR_INFIX: compile_infix(compiler, expr, to); break;
    case EXPR_FN: compile_fn(compiler, expr->function, expr->span, to); break;
    case EXPR_ARRAY:
        compile_list(compiler, expr->elements, to);
        emit_result(compiler, expr, OP_ARRAY, to, to, 0);
        break;
    default:
        compile_expr(compiler, expr->typed.tested, to);
        compile_annotation(compiler, expr->typed.annotation, to);
        break;
    }
}

static void compile_sequence(Compiler *compiler, Exprs steps, Register to)
{
    Register mark = compiler->draft->free_register;
    for (uint32_t i = 0; i + 1 < steps.count; i++) {
        compile_operand(compiler, steps.items[i]);
        compiler->draft->free_register = mark;
    }
    compile_expr(compiler, steps.items[steps.count - 1], to);
}

static void compile_return(Compiler *compiler, const Expr *expr)
{
    Register at = register_of(compiler, expr);
    if (at == NO_REGISTER) {
        at = take_registers(compiler, 1);
        compile_simple(compiler, expr, at);
    }
    emit_move(compiler, TAIL, at);
}

void compile_expr(Compiler *compiler, const Expr *expr, Register to)
{
    gem_check_stack(compiler->context);
    expr = without_wrapping(expr);
    Register mark = compiler->draft->free_register;
    bool in_parameter = compiler->in_parameter;
    compiler->in_parameter = false;
    if (expr->tag == EXPR_APPLY || expr->tag == EXPR_PARAMETER) {
        compile_application(compiler, expr, to);
    } else if (expr->tag == EXPR_IF) {
        compile_if(compiler, expr, to);
    } else if (expr->tag == EXPR_CASE) {
        compile_case(compiler, expr, to);
    } else if (expr->tag == EXPR_SEQUENCE) {
        compile_sequence(compiler, expr->elements, to);
    } else if (expr->tag == EXPR_LET) {
        compile_declarations(compiler, expr->let.declarations, false);
        compile_expr(compiler, expr->let.body, to);
    } else if (expr->tag == EXPR_INFIX && expr->kind == KIND_SOFTWARE &&
               (expr->infix.op == OPERATOR_ANDALSO || expr->infix.op == OPERATOR_ORELSE)) {
        compile_short_circuit(compiler, expr, to);
    } else if (to == TAIL) {
        compile_return(compiler, expr);
    } else {
        compile_simple(compiler, expr, to);
    }
    compiler->in_parameter = in_parameter;
    compiler->draft->free_register = mark;
}
