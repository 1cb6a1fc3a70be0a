#include "front/elaborate/outermost.h"

#include "front/circuit/pins.h"
#include "front/circuit/survey.h"
#include "front/circuit/top.h"
#include "front/elaborate/inputs.h"
#include "front/elaborate/messages.h"
#include "front/eval/interpreter.h"
#include "front/hardware/show.h"
#include "front/hardware/static_shape.h"
#include "front/hardware/values.h"
#include "front/machine/compare.h"

static ShapeId with_static_shape(Machine *machine, ShapeId shape, Type *type, bool *is_vague)
{
    ShapeId stated = shape_from_type(machine, type, is_vague);
    ShapeId both = shape_unify(&machine->shapes, shape_with_pins(machine, shape, stated), stated);
    return both == NO_SHAPE ? shape : both;
}

/* Stage one, or a testcase's expected values, may know what a union's other payloads are. */
static Value complete_result(Machine *machine, Value result, Type *type, ShapeId expected)
{
    bool is_vague = false;
    ShapeId shape = shape_of(machine, result);
    if (!shape_at(&machine->shapes, shape)->is_sized)
        shape = with_static_shape(machine, shape, type, &is_vague);
    ShapeId both = shape_unify(&machine->shapes, shape, expected);
    if (both == NO_SHAPE)
        FAIL(machine, MSG_EXPECTED_SIZE, shape_text(machine, expected), shape_text(machine, shape));
    return refine(machine, result, both);
}

static void elaborate(Machine *machine, Outermost *module)
{
    TypeView type = type_view(machine->context, module->type);
    Type *input_type = type.parts[0], *output_type = type.parts[1];
    const Routine *routine = routine_of(machine, machine->roots.items[module->root]);
    bool is_vague = false;
    ShapeId known = with_static_shape(machine, module->input, input_type, &is_vague);
    Value argument = probe_argument(machine, module->root, known, is_vague);
    module->argument = shape_of(machine, argument);
    module->input = shape_of_levels(machine, module->argument);

    bool is_declared = routine->function && !routine->is_library;
    Top top = {module->name,
               position_of(machine, is_declared ? routine->function->name.span : machine->origin),
               .keeps_name = machine->program->options->name && !machine->is_in_testcase,
               .is_last = module->is_last};
    argument = begin_top(machine, &top, machine->roots.items[module->root], argument);
    Value result = machine_apply(machine, machine->roots.items[module->root], argument);
    result = complete_result(machine, result, output_type, module->output);
    module->output = shape_of(machine, result);
    module->made_inputs = machine->circuit->made_inputs.count;
    module->made_outputs = machine->circuit->made_outputs.count;
    survey_settle(machine->program->options->survey);
    module->index = finish_top(machine, &top, result);
}

static bool can_stand_for(Machine *machine, const Outermost *done, const Outermost *wanted)
{
    Shapes *shapes = &machine->shapes;
    return shape_unify(shapes, done->input, wanted->input) == done->input &&
           shape_unify(shapes, done->output, wanted->output) == done->output &&
           values_identical(machine, machine->roots.items[done->root],
                            machine->roots.items[wanted->root]);
}

void elaborate_outermost(Machine *machine, Outermosts *done, Outermost *module)
{
    for (uint32_t i = 0; i < done->count; i++) {
        if (can_stand_for(machine, &done->items[i], module)) {
            *module = done->items[i];
            return;
        }
    }
    elaborate(machine, module);
    GEM_PUSH(machine->context, *done, *module);
}
