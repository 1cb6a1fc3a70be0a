/* Functions and their closures. A closure copies the variables that it reads, except for constants
 * and globals, so an outermost function needs none. */
#include "front/compile/compiler.h"
#include "front/primitives/primitives.h"

Routine *new_routine(Compiler *compiler, uint32_t parameter_count)
{
    Machine *machine = compiler->machine;
    if (machine->code.routines.count == DETAIL_LIMIT)
        gem_stop(compiler->context, GEM_OUT_OF_MEMORY);
    Routine *routine = GEM_NEW(compiler->context, Routine);
    routine->id = machine->code.routines.count;
    routine->parameter_count = routine->argument_count = parameter_count;
    routine->spreads = GEM_NEW_ARRAY(compiler->context, uint32_t, parameter_count);
    routine->primitive = -1;
    routine->is_library = compiler->in_library;
    GEM_PUSH(compiler->context, machine->code.routines, routine);
    return routine;
}

static void spread_parameter(Routine *routine, uint32_t index, uint32_t field_count)
{
    routine->spreads[index] = field_count;
    routine->argument_count += field_count ? field_count - 1 : 0;
}

static Routine *declare_routine(Compiler *compiler, const Function *function)
{
    Routine *routine = new_routine(compiler, function->parameters.count);
    routine->function = function;
    for (uint32_t i = 0; i < function->parameters.count; i++) {
        const Pattern *parameter = function->parameters.items[i];
        bool is_passed_on = function->is_extern && i + 1 < function->parameters.count;
        if (parameter->tag == PATTERN_RECORD && !is_passed_on)
            spread_parameter(routine, i, parameter->record.fields.count);
    }
    return routine;
}

void begin_draft(Compiler *compiler, Draft *draft, Routine *routine, GemSpan span)
{
    Draft *outer = compiler->draft;
    *draft = (Draft){.outer = outer, .routine = routine};
    if (outer) {
        draft->moment = outer->moment;
        draft->type_variables = outer->type_variables;
    }
    compiler->draft = draft;
    draft->site = new_site(compiler, span, NULL);
    take_registers(compiler, FIRST_ARGUMENT + routine->argument_count);
}

/* With no tail call of its own, it cannot be part of a loop that must run in constant space. */
static bool can_keep_caller(const Compiler *compiler)
{
    const Draft *draft = compiler->draft;
    bool tests_argument = false;
    for (const Instruction *at = draft->code.items; at < draft->code.items + draft->code.count;
         at++) {
        if (at->op == OP_TAIL_CALL || at->op == OP_TAIL_APPLY || at->op == OP_LOOP)
            return false;
        tests_argument |=
            at->op == OP_CHECK && compiler->machine->code.sites.items[at->site].is_parameter;
    }
    return tests_argument;
}

void end_draft(Compiler *compiler)
{
    Draft *draft = compiler->draft;
    Routine *routine = draft->routine;
    routine->code = draft->code.items;
    routine->steps = steps_for(draft->code.count);
    routine->keeps_caller = can_keep_caller(compiler);
    routine->capture_count = draft->captures.count;
    compiler->machine->code.largest_frame =
        gem_greater(compiler->machine->code.largest_frame, routine->frame_size);
    gem_table_release(compiler->context, &draft->capture_index);
    compiler->draft = draft->outer;
}

static Value static_closure(Compiler *compiler, const Routine *routine)
{
    return object_value(static_object(compiler->context, OBJECT_CLOSURE, routine->id, 0));
}

static void emit_closure(Compiler *compiler, const Routine *routine, Register to)
{
    if (routine->capture_count)
        emit(compiler, OP_CLOSURE, to, 0, 0)->routine = routine;
    else
        emit_constant(compiler, to, static_closure(compiler, routine));
}

static void emit_captures(Compiler *compiler, Draft *finished, Register closure)
{
    Register mark = compiler->draft->free_register;
    for (uint32_t i = 0; i < finished->captures.count; i++) {
        emit(compiler, OP_CAPTURE, closure, variable_operand(compiler, finished->captures.items[i]),
             (int32_t)i);
        compiler->draft->free_register = mark;
    }
    GEM_RELEASE(compiler->context, finished->captures);
}

void end_closure(Compiler *compiler, Register to)
{
    Draft *draft = compiler->draft;
    end_draft(compiler);
    emit_closure(compiler, draft->routine, to);
    emit_captures(compiler, draft, to);
}

/* A size that one part of a parameter binds may be used by an earlier part, so all that can be
 * reached without a test are bound first. */
static void bind_sizes_early(Compiler *compiler, const Pattern *pattern, Register subject,
                             bool is_spread)
{
    gem_check_stack(compiler->context);
    if (pattern->tag == PATTERN_TYPED) {
        const TypeExpr *type = pattern->typed.annotation;
        emit_binders(compiler, declare_binders(compiler, type, false), type->span, subject);
        bind_sizes_early(compiler, pattern->typed.pattern, subject, false);
    }
    if (pattern->tag != PATTERN_RECORD)
        return;
    LabelsId labels = sorted_labels(compiler, pattern->record.labels);
    for (uint32_t i = 0; i < pattern->record.fields.count; i++) {
        const Pattern *field = pattern->record.fields.items[i];
        if (field->tag != PATTERN_TYPED && field->tag != PATTERN_RECORD)
            continue;
        int32_t position = (int32_t)field_position(compiler, labels, pattern->record.labels, i);
        Register at = is_spread ? subject + position : take_registers(compiler, 1);
        if (!is_spread)
            emit(compiler, OP_FIELD, at, subject, position);
        bind_sizes_early(compiler, field, at, false);
    }
}

uint32_t compile_parameter(Compiler *compiler, const Pattern *pattern, uint32_t spread,
                           Register first)
{
    compiler->in_parameter = true;
    bind_sizes_early(compiler, pattern, first, spread != 0);
    LabelsId labels = spread ? sorted_labels(compiler, pattern->record.labels) : 0;
    for (uint32_t i = 0; i < spread; i++)
        compile_sole_pattern(
            compiler, pattern->record.fields.items[i],
            first + (Register)field_position(compiler, labels, pattern->record.labels, i));
    if (!spread)
        compile_sole_pattern(compiler, pattern, first);
    compiler->in_parameter = false;
    return spread ? spread : 1;
}

/* An annotation that says nothing of hardware must not cost the body its tail calls. */
static bool checks_result(Compiler *compiler, const TypeExpr *result)
{
    const Shape *skeleton =
        result ? shape_at(&compiler->machine->shapes, declare_binders(compiler, result, false))
               : NULL;
    return skeleton && (skeleton->has_sizes || skeleton->has_delays || skeleton->has_binders);
}

static void compile_function_body(Compiler *compiler, const Function *function)
{
    const Routine *routine = compiler->draft->routine;
    Register at = FIRST_ARGUMENT;
    for (uint32_t i = 0; i < routine->parameter_count; i++)
        at += (Register)compile_parameter(compiler, function->parameters.items[i],
                                          routine->spreads[i], at);
    if (!checks_result(compiler, function->result)) {
        compile_expr(compiler, function->body, TAIL);
        return;
    }
    Register result = take_registers(compiler, 1);
    compile_expr(compiler, function->body, result);
    compile_annotation(compiler, function->result, result);
    emit_move(compiler, TAIL, result);
}

static void compile_body(Compiler *compiler, const Function *function)
{
    if (function->is_module)
        compile_module_body(compiler, function);
    else
        compile_function_body(compiler, function);
}

void compile_fn(Compiler *compiler, const Function *function, GemSpan span, Register to)
{
    Draft draft;
    begin_draft(compiler, &draft, declare_routine(compiler, function), span);
    compile_body(compiler, function);
    end_closure(compiler, to);
}

static void compile_declared(Compiler *compiler, Draft *draft, const Function *function,
                             Routine *routine)
{
    begin_draft(compiler, draft, routine, function->name.span);
    compile_body(compiler, function);
    end_draft(compiler);
}

void define_functions(Compiler *compiler, const Decl *declaration, bool is_outermost)
{
    const Function *functions = declaration->functions.items;
    uint32_t count = declaration->functions.count, first = compiler->machine->code.routines.count;
    for (uint32_t i = 0; i < count; i++) {
        const Routine *routine = declare_routine(compiler, &functions[i]);
        Variable *variable = is_outermost
                                 ? constant_variable(compiler, static_closure(compiler, routine))
                                 : register_variable(compiler, take_registers(compiler, 1));
        variable->routine = routine;
        functions[i].binding->variable = variable;
    }
    Draft *units = gem_alloc(compiler->context, count, sizeof *units);
    for (uint32_t i = 0; i < count; i++)
        compile_declared(compiler, &units[i], &functions[i],
                         compiler->machine->code.routines.items[first + i]);
    Variable *lone = functions[0].binding->variable;
    if (count == 1 && !units[0].captures.count && !units[0].reads_own_closure && lone->owner)
        *lone = (Variable){.constant = static_closure(compiler, lone->routine),
                           .routine = lone->routine};
    /* They may capture one another, so all are made before any is filled. */
    for (uint32_t i = 0; lone->owner && i < count; i++)
        emit_closure(compiler, units[i].routine, functions[i].binding->variable->at);
    for (uint32_t i = 0; lone->owner && i < count; i++)
        emit_captures(compiler, &units[i], functions[i].binding->variable->at);
    gem_free(compiler->context, units);
}

/* Its declared type says how its arguments arrive: all together, with records as their fields. */
void define_primitive(Compiler *compiler, const Decl *declaration)
{
    int32_t primitive = find_primitive(declaration->primitive.implementation.bytes);
    uint32_t count = 0;
    for (const TypeExpr *type = declaration->primitive.type; is_arrow(type); type = type->arrow.to)
        count++;
    if (!count) {
        declaration->primitive.binding->variable = constant_variable(compiler, UNIT_VALUE);
        declaration->primitive.binding->variable->primitive = primitives[primitive].name;
        return;
    }
    Routine *routine = new_routine(compiler, count);
    routine->primitive = primitive;
    const TypeExpr *type = declaration->primitive.type;
    for (uint32_t i = 0; i < count; i++, type = type->arrow.to)
        if (type->arrow.from->tag == TYPE_EXPR_RECORD)
            spread_parameter(routine, i, type->arrow.from->record.fields.count);
    Draft draft;
    begin_draft(compiler, &draft, routine, declaration->span);
    emit(compiler, OP_PRIMITIVE, FIRST_ARGUMENT, FIRST_ARGUMENT, primitive);
    emit_move(compiler, TAIL, FIRST_ARGUMENT);
    end_draft(compiler);
    declaration->primitive.binding->variable =
        constant_variable(compiler, static_closure(compiler, routine));
    declaration->primitive.binding->variable->routine = routine;
}
