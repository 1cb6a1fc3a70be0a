/* `val rec`. The names stand for wires until every definition has been made, and then for the
 * definitions. One that has no annotation and is not read early needs no wires. */
#include "front/circuit/feedback.h"
#include "front/compile/compiler.h"

static bool has_wires(const Feedback *name)
{
    return name->annotation || name->initial;
}

/* Into a new register. */
static Register shape_of_first_value(Compiler *compiler, const Feedback *name)
{
    Register initial = take_registers(compiler, 1), shape = take_registers(compiler, 1);
    compile_expr(compiler, name->initial, initial);
    name->initial_binding->variable = register_variable(compiler, initial);
    emit_at(compiler, name->initial->span, OP_SHAPE_OF, shape, initial, 0);
    return shape;
}

static void begin_name(Compiler *compiler, const Feedback *name)
{
    if (!has_wires(name))
        return;
    Register wires = name->annotation ? compile_shape(compiler, name->annotation, true)
                                      : shape_of_first_value(compiler, name);
    emit_at(compiler, name->annotation ? name->annotation->span : name->name.span, OP_FEEDBACK,
            wires, (int32_t)name->loop, moment_operand(compiler, true));
    compiler->draft->free_register = wires + 1;
    name->binding->variable = register_variable(compiler, wires);
    emit_name(compiler, name->binding);
}

static Register define_name(Compiler *compiler, const Feedback *name)
{
    emit(compiler, OP_GROUP, 0, GROUP_DEFINE, (int32_t)name->loop);
    begin_attributed(compiler, name->attributes);
    Register value = compile_definition(compiler, name->binding, name->value);
    if (name->annotation) {
        compiler->needs_whole_shapes = true;
        emit_check(compiler, name->annotation, value);
        compiler->needs_whole_shapes = false;
    }
    end_attributed(compiler, name->attributes, value);
    if (has_wires(name)) {
        emit_at(compiler, name->value->span, OP_TIE, name->binding->variable->at, value, 0);
    } else {
        name->binding->variable = register_variable(compiler, take_registers(compiler, 1));
        emit_at(compiler, name->value->span, OP_VIEW, name->binding->variable->at, value, 0);
    }
    return value;
}

void define_feedback(Compiler *compiler, const Decl *declaration)
{
    const Feedback *names = declaration->feedback.items;
    uint32_t count = declaration->feedback.count;
    Register *values = gem_alloc(compiler->context, count, sizeof *values);
    emit(compiler, OP_GROUP, 0, GROUP_BEGIN, (int32_t)count);
    for (uint32_t i = 0; i < count; i++)
        begin_name(compiler, &names[i]);
    for (uint32_t i = 0; i < count; i++) {
        values[i] = define_name(compiler, &names[i]);
        if (names[i].loop == i)
            emit_at(compiler, names[i].name.span, OP_GROUP, 0, GROUP_SETTLE, 0);
    }
    emit_at(compiler, declaration->span, OP_GROUP, 0, GROUP_END, 0);
    for (uint32_t i = 0; i < count; i++) {
        names[i].binding->variable = register_variable(compiler, values[i]);
        emit_name(compiler, names[i].binding);
        emit_survey(compiler, names[i].binding);
    }
    gem_free(compiler->context, values);
}
