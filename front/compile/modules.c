/* A module is a function whose header finds the moment of its argument and checks delays. */
#include "front/compile/compiler.h"
#include "front/hardware/annotation.h"
#include "front/primitives/regex.h"
#include "ir/support/buffer.h"

typedef struct Annotated {
    const TypeExpr *type;
    Register at;
    ShapeId binders;
} Annotated;

typedef struct Header {
    GEM_VECTOR(Annotated) annotated;
    GEM_VECTOR(RoutinePort) ports;
    Register first; /* where the argument arrives */
    uint32_t count;
    bool has_bare_part, has_delays, binds_delay;
} Header;

static void gather_part(Compiler *compiler, Header *header, const Pattern *pattern, Register at);

static void gather_fields(Compiler *compiler, Header *header, const Pattern *record, Register first)
{
    LabelsId labels = sorted_labels(compiler, record->record.labels);
    for (uint32_t i = 0; i < record->record.fields.count; i++) {
        const Pattern *field = record->record.fields.items[i];
        header->has_bare_part |= first == header->first && field->tag != PATTERN_TYPED;
        gather_part(compiler, header, field,
                    first + (Register)field_position(compiler, labels, record->record.labels, i));
    }
}

static void gather_part(Compiler *compiler, Header *header, const Pattern *pattern, Register at)
{
    gem_check_stack(compiler->context);
    for (; pattern->tag == PATTERN_TYPED; pattern = pattern->typed.pattern) {
        ShapeId binders = declare_binders(compiler, pattern->typed.annotation, true);
        const Shape *shape = shape_at(&compiler->machine->shapes, binders);
        header->has_delays |= shape->has_delays;
        header->binds_delay |= shape->binds_delay;
        GEM_PUSH(compiler->context, header->annotated,
                 (Annotated){pattern->typed.annotation, at, binders});
    }
    if (pattern->tag != PATTERN_RECORD) {
        GEM_PUSH(compiler->context, header->ports, (RoutinePort){pattern, at});
    } else if (pattern->record.fields.count) {
        Register first = take_registers(compiler, pattern->record.fields.count);
        emit(compiler, OP_SPREAD, first, at, (int32_t)pattern->record.fields.count);
        gather_fields(compiler, header, pattern, first);
    }
}

static void emit_header(Compiler *compiler, const Header *header, GemSpan span)
{
    Register moment = compiler->draft->routine->moment_register;
    bool arrives_together = !header->has_bare_part && !header->has_delays;
    if (arrives_together)
        emit_at(compiler, span, OP_ARRIVE, moment, header->first, (int32_t)header->count);
    else
        emit_constant(compiler, moment, NO_MOMENT);
    if (header->binds_delay)
        emit(compiler, OP_EARLIEST, moment, header->first, (int32_t)header->count);
    for (uint32_t i = 0; i < header->annotated.count; i++) {
        Annotated part = header->annotated.items[i];
        emit_binders(compiler, part.binders, part.type->span, part.at);
    }
    for (uint32_t i = 0; i < header->annotated.count; i++)
        (arrives_together ? emit_check : emit_header_check)(
            compiler, header->annotated.items[i].type, header->annotated.items[i].at);
    if (!arrives_together)
        emit(compiler, OP_EARLIEST, moment, header->first, (int32_t)header->count);
}

static void compile_header(Compiler *compiler, const Pattern *parameter, uint32_t spread,
                           Register first)
{
    Draft *draft = compiler->draft;
    draft->routine->moment_register = take_registers(compiler, 1);
    draft->moment = register_variable(compiler, draft->routine->moment_register);
    Header header = {.first = first, .count = spread ? spread : 1};
    compiler->in_parameter = true;
    if (spread) {
        gather_fields(compiler, &header, parameter, first);
    } else {
        header.has_bare_part = parameter->tag != PATTERN_TYPED;
        gather_part(compiler, &header, parameter, first);
    }
    emit_header(compiler, &header, parameter->span);
    compiler->in_parameter = false;
    compiler->machine->code.has_delayed_parameters |= header.has_delays;
    draft->routine->ports.items = header.ports.items;
    draft->routine->ports.count = header.ports.count;
    GEM_RELEASE(compiler->context, header.annotated);
}

static bool stays_a_module(Compiler *compiler, const Function *module)
{
    const FrontOptions *options = compiler->machine->program->options;
    if (options->flatten || compiler->in_library || module->wrapped || !module->binding)
        return false;
    GemText name = {module->name.symbol->text, module->name.symbol->length};
    bool is_kept = module->is_persistent;
    for (uint32_t i = 0; i < options->keep_patterns.count; i++) {
        const char *pattern = options->keep_patterns.items[i];
        is_kept |= regex_matches(compiler->machine, gem_text_of(pattern), name);
    }
    return is_kept;
}

static void compile_extern(Compiler *compiler, const Function *module, Register result)
{
    const Routine *routine = compiler->draft->routine;
    Register shape = compile_shape(compiler, module->result, true),
             parameters = take_registers(compiler, 1);
    if (module->extern_parameters)
        compile_expr(compiler, module->extern_parameters, parameters);
    else if (routine->parameter_count > 1)
        emit_move(compiler, parameters, FIRST_ARGUMENT);
    else
        emit_constant(compiler, parameters, UNIT_VALUE);
    compile_module_attributes(compiler, module, true);
    compiler->in_parameter = true;
    emit_at(compiler, module->name.span, OP_EXTERN, result, shape, (int32_t)routine->id);
    compiler->in_parameter = false;
}

static void compile_logic(Compiler *compiler, const Function *module, Register spare,
                          Register result)
{
    const Routine *routine = compiler->draft->routine;
    bool is_kept = module->is_extern || stays_a_module(compiler, module);
    Jumps known = 0;
    if (is_kept) {
        compiler->in_parameter = true;
        emit_at(compiler, module->name.span, OP_ENTER, result, (int32_t)routine->id, 0);
        compiler->in_parameter = false;
        add_jump(compiler, &known);
    }
    for (uint32_t i = 0; i < routine->ports.count; i++)
        compile_sole_pattern(compiler, routine->ports.items[i].pattern, routine->ports.items[i].at);
    Register value = top_register(compiler, result);
    bool is_helper =
        compiler->in_library && (!module->name.symbol || module->name.symbol->text[0] == '_' ||
                                 !module->binding || compiler->draft->outer->outer);
    compile_instance(compiler, module->body, is_kept || is_helper ? NO_REGISTER : spare, value);
    emit_move(compiler, result, value);
    if (module->result) {
        emit_binders(compiler, declare_binders(compiler, module->result, true),
                     module->result->span, result);
        emit_header_check(compiler, module->result, result);
    }
    if (compiler->draft->awaits_size)
        emit_check(compiler,
                   module->parameters.items[module->parameters.count - 1]->typed.annotation,
                   routine->ports.items[0].at);
    if (!module->is_extern)
        compile_module_attributes(compiler, module, is_kept);
    if (is_kept)
        emit(compiler, OP_LEAVE, result, 0, 0);
    land_jumps(compiler, known);
}

/* For module_parameter(), which names ports after the original's. A constructor has none. */
static void mention_wrapped(Compiler *compiler, const Binding *wrapped)
{
    Register at = take_registers(compiler, 1);
    if (wrapped->variable)
        load_variable(compiler, wrapped->variable, at);
    else
        emit_constant(compiler, at, NO_VALUE);
}

void compile_module_body(Compiler *compiler, const Function *module)
{
    if (module->wrapped)
        mention_wrapped(compiler, module->wrapped);
    const Routine *routine = compiler->draft->routine;
    uint32_t last = routine->parameter_count - 1;
    Register first = FIRST_ARGUMENT;
    if (last)
        first += (Register)compile_parameter(compiler, module->parameters.items[0],
                                             routine->spreads[0], first);
    compile_header(compiler, module->parameters.items[last], routine->spreads[last], first);
    Register spare = take_registers(compiler, 1), result = take_registers(compiler, 1);
    if (module->body)
        compile_logic(compiler, module, spare, result);
    if (module->is_extern)
        compile_extern(compiler, module, result);
    emit_move(compiler, TAIL, result);
}
