/* Declarations, and the program as a whole. A structure is just its declarations, since stage one
 * has resolved every name. */
#include "front/compile/compile.h"
#include "front/compile/compiler.h"

static bool names_signals(const Compiler *compiler)
{
    return !compiler->in_library || compiler->draft->names_signals;
}

static bool has_nets(Compiler *compiler, const Binding *binding)
{
    return names_signals(compiler) && type_has_wires(binding->type);
}

void emit_name(Compiler *compiler, const Binding *binding)
{
    if (has_nets(compiler, binding))
        emit_at(compiler, binding->name.span, OP_NAME, binding->variable->at,
                (int32_t)binding->name.symbol->id, 0);
    else if (!compiler->in_library)
        emit_memory_name(compiler, binding);
}

static void emit_names(Compiler *compiler, const Pattern *pattern)
{
    gem_check_stack(compiler->context);
    pattern = without_annotations(pattern);
    if (pattern->tag == PATTERN_NAME)
        emit_name(compiler, pattern->variable.binding);
    Patterns parts = {0};
    if (pattern->tag == PATTERN_RECORD || pattern->tag == PATTERN_PARTIAL)
        parts = pattern->record.fields;
    else if (pattern->tag == PATTERN_ARRAY || pattern->tag == PATTERN_EITHER)
        parts = pattern->tag == PATTERN_ARRAY ? pattern->elements : pattern->either.names;
    for (uint32_t i = 0; i < parts.count; i++)
        emit_names(compiler, parts.items[i]);
}

Register compile_definition(Compiler *compiler, const Binding *binding, const Expr *value)
{
    ExprTag tag = without_controls(value)->tag;
    bool opens_scope =
        binding && (tag == EXPR_APPLY || tag == EXPR_GENERATE) && has_nets(compiler, binding);
    Register outer_scope = opens_scope ? take_registers(compiler, 1) : NO_REGISTER;
    Register at = take_registers(compiler, 1);
    if (opens_scope)
        emit(compiler, OP_SCOPE, outer_scope, (int32_t)binding->name.symbol->id, 0);
    uint32_t first_site = compiler->machine->code.sites.count;
    compile_expr(compiler, value, at);
    if (opens_scope) {
        mark_call(compiler, value, first_site, CALL_IS_NAMED);
        emit(compiler, OP_END_SCOPE, outer_scope, 0, 0);
    }
    return at;
}

/* `val n = 8` and `val g = f` need no code, and keep what is known of their values. */
static bool define_synonym(Compiler *compiler, Binding *binding, const Expr *value)
{
    Value constant;
    if (value->tag == EXPR_NAME && value->variable.binding->variable &&
        !has_nets(compiler, binding))
        binding->variable = value->variable.binding->variable;
    else if (known_constant(value, &constant))
        binding->variable = constant_variable(compiler, constant);
    return binding->variable != NULL;
}

/* Attributes wait for a name's annotation, which may give its value a size. */
static void define_value(Compiler *compiler, const Decl *declaration)
{
    const Pattern *pattern = declaration->value.pattern, *bare = without_annotations(pattern);
    Attributes attributes = declaration->value.attributes;
    Binding *binding = bare->tag == PATTERN_NAME ? bare->variable.binding : NULL;
    if (binding && pattern == bare && !attributes.count && !is_surveyed(compiler, binding) &&
        define_synonym(compiler, binding, declaration->value.value))
        return;
    begin_attributed(compiler, attributes);
    Register value = compile_definition(compiler, binding, declaration->value.value);
    if (!binding)
        end_attributed(compiler, attributes, value);
    compile_sole_pattern(compiler, pattern, value);
    if (binding)
        end_attributed(compiler, attributes, binding->variable->at);
    emit_names(compiler, pattern);
}

/* It runs after the design is finished, so that it cannot change the design. */
static void define_testcase(Compiler *compiler, const Decl *declaration)
{
    Machine *machine = compiler->machine;
    Symbols *symbols = machine->program->symbols;
    const Symbol *labels[] = {symbol_number(symbols, 1), symbol_number(symbols, 2)};
    Register closure = take_registers(compiler, 1);
    Draft draft;
    begin_draft(compiler, &draft, new_routine(compiler, 1), declaration->span);
    Register pair = take_registers(compiler, 1);
    compile_expr(compiler, declaration->testcase.module, pair);
    compile_expr(compiler, declaration->testcase.cycles, take_registers(compiler, 1));
    emit(compiler, OP_RECORD, pair, pair, (int32_t)labels_intern(&machine->shapes, labels, 2));
    emit_move(compiler, TAIL, pair);
    end_closure(compiler, closure);
    GemSpan heading = {declaration->span.start, declaration->testcase.module->span.end};
    GEM_PUSH(compiler->context, machine->code.testcases,
             (Testcase){declaration, position_of(machine, heading), GEM_NONE});
    emit(compiler, OP_TESTCASE, closure, (int32_t)machine->code.testcases.count - 1, 0);
}

static void compile_declaration(Compiler *compiler, const Decl *declaration, bool is_outermost)
{
    switch (declaration->tag) {
    case DECL_VALUE: define_value(compiler, declaration); break;
    case DECL_FEEDBACK: define_feedback(compiler, declaration); break;
    case DECL_FUNCTIONS: define_functions(compiler, declaration, is_outermost); break;
    case DECL_TYPE:
    case DECL_SOFTWARE_DATATYPES:
    case DECL_HARDWARE_DATATYPES: define_types(compiler, declaration); break;
    case DECL_STRUCTURE:
        compile_declarations(compiler, declaration->structure.body, is_outermost);
        break;
    case DECL_SAME_SIZES: compile_same_sizes(compiler, declaration); break;
    case DECL_PRIMITIVE: define_primitive(compiler, declaration); break;
    case DECL_TESTCASE:
        if (compiler->in_main_file)
            define_testcase(compiler, declaration);
        break;
    default: break;
    }
}

void compile_declarations(Compiler *compiler, Decls declarations, bool are_outermost)
{
    gem_check_stack(compiler->context);
    for (uint32_t i = 0; i < declarations.count; i++) {
        compile_declaration(compiler, declarations.items[i], are_outermost);
        /* Those that were local to the declaration are out of scope for good, so no matter. */
        while (are_outermost && compiler->fresh.count)
            GEM_POP(compiler->fresh)->is_global = true;
    }
}

const Routine *compile_program(Machine *machine)
{
    Program *program = machine->program;
    Compiler compiler = {.machine = machine, .context = machine->context};
    Draft draft;
    begin_draft(&compiler, &draft, new_routine(&compiler, 0), machine->origin);
    for (uint32_t i = 0; i < program->files.count; i++) {
        const File *file = program->files.items[i];
        compiler.in_library = file->source->is_library;
        compiler.in_main_file = i + 1 == program->files.count;
        compile_declarations(&compiler, file->declarations, true);
    }
    /* The outermost frame holds the globals, so it must not be left by a tail call. */
    Register result = take_registers(&compiler, 1);
    if (program->result)
        compile_expr(&compiler, program->result, result);
    else
        emit_constant(&compiler, result, UNIT_VALUE);
    emit_move(&compiler, TAIL, result);
    end_draft(&compiler);
    GEM_RELEASE(machine->context, compiler.fresh);
    return draft.routine;
}
