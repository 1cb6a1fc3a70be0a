#include "front/elaborate/inputs.h"

#include "front/circuit/ports.h"
#include "front/elaborate/messages.h"
#include "front/eval/interpreter.h"
#include "front/hardware/probe.h"
#include "front/hardware/show.h"
#include "front/hardware/static_shape.h"
#include "front/hardware/values.h"

static void undo_assignments(Machine *machine)
{
    while (machine->hardware->probe->trail.count) {
        const Value *pair = machine->roots.items + GEM_POP(machine->hardware->probe->trail);
        as_object(pair[0])->fields[0] = pair[1];
    }
}

bool skip_stalled_work(Machine *machine)
{
    machine->hardware->spare_values.count = machine->hardware->spare_nets.count = 0;
    for (Activation at = current_activation(machine); at.pc;
         at = caller_of(at), machine->depth_left++) {
        const Expr *expr = machine->code.sites.items[at.pc->site].expr;
        if (!expr || !type_has_wires(expr->type))
            continue;
        bool is_vague = false;
        ShapeId shape = shape_from_type(machine, expr->type, &is_vague);
        if (is_vague)
            continue;
        at.frame[at.pc->a] = probe_placeholder(machine, shape);
        machine->hardware->probe->resume = (Activation){at.pc + 1, at.frame};
        return true;
    }
    return false;
}

static void start_or_resume(void *data)
{
    Probe *probe = data;
    if (probe->resume.pc)
        interpret(probe->machine, probe->resume.pc, probe->resume.frame);
    else
        machine_apply(probe->machine, probe->callee, probe->argument);
}

static void run_once(Machine *machine)
{
    Probe *probe = machine->hardware->probe;
    probe->resume = (Activation){0};
    machine->watched_refs = machine->ref_serial + 1;
    do {
        probe->has_stalled = false;
        if (!gem_try(machine->context, start_or_resume, probe) && !probe->has_stalled)
            gem_stop(machine->context, machine->context->stop);
    } while (probe->has_stalled && probe->unsettled_count && skip_stalled_work(machine));
    machine->hardware->spare_values.count = machine->hardware->spare_nets.count = 0;
    machine->pc = NULL;
    machine->watched_refs = 0;
    undo_assignments(machine);
}

/* The smallest named part of the parameter that holds input `number`. */
static const Pattern *pattern_of_input(Machine *machine, const Pattern *pattern, Value argument,
                                       int32_t number)
{
    machine_descend(machine);
    if (!is_kind(argument, OBJECT_BUNDLE))
        return input_number(argument) == number ? pattern : NULL;
    const Pattern *bare = without_annotations(pattern);
    Labels labels = *labels_of(&machine->shapes, value_shape(machine, argument));
    for (uint32_t i = 0; i < labels.count; i++) {
        const Pattern *part = pattern;
        uint32_t at = i;
        if (bare->tag == PATTERN_RECORD) {
            part = bare->record.fields.items[i];
            at = labels_find(&labels, bare->record.labels.items[i].symbol);
        }
        const Pattern *found =
            pattern_of_input(machine, part, as_object(argument)->fields[at], number);
        if (found)
            return found;
    }
    return NULL;
}

static _Noreturn void fail_on_input(Machine *machine, Value module, int32_t number)
{
    const Pattern *parameter = module_parameter(machine, module);
    const Pattern *pattern = without_annotations(
        parameter ? pattern_of_input(machine, parameter, machine->hardware->probe->argument, number)
                  : NULL);
    const char *name =
        pattern && pattern->tag == PATTERN_NAME ? pattern->variable.name.symbol->text : "data";
    ShapeId shape = machine->hardware->probe->inputs.items[number].shape;
    bool is_written = pattern && !gem_source_at(machine->context, pattern->span.start)->is_library;
    GemSpan span = is_written ? pattern->span : machine->origin;
    GemDiagnostic *error = gem_error(machine->context, span, MSG_INPUT_UNKNOWN, name);
    if (shape != HOLE_SHAPE)
        gem_label(error, span, "%s", shape_text(machine, shape));
    gem_note(error, GEM_NO_SPAN,
             "ports need fixed sizes: annotate it, as in `(%s: bit[8])`, or apply "
             "this module from one that does",
             name);
    fail_with(machine, error);
}

static bool is_sized_input(const Machine *machine, int32_t number)
{
    return shape_at(&machine->shapes, machine->hardware->probe->inputs.items[number].shape)
        ->is_sized;
}

static int32_t unsized_input(const Machine *machine)
{
    const Probe *probe = machine->hardware->probe;
    if (probe->culprit >= 0 && !is_sized_input(machine, probe->culprit))
        return probe->culprit;
    for (int32_t i = 0; i < (int32_t)probe->inputs.count; i++)
        if (!is_sized_input(machine, i))
            return i;
    return -1;
}

static bool has_hole(Machine *machine, ShapeId id)
{
    machine_descend(machine);
    const Shape *shape = shape_at(&machine->shapes, id);
    for (uint32_t i = 0; !shape->is_sized && i < shape->part_count; i++)
        if (has_hole(machine, shape->parts[i]))
            return true;
    return id == HOLE_SHAPE;
}

/* A hole may be a record whose fields the program takes, so no placeholder can stand for it. */
static bool can_probe(Machine *machine, bool is_vague)
{
    Probe *probe = machine->hardware->probe;
    for (uint32_t i = 0; is_vague && probe->culprit < 0 && i < probe->inputs.count; i++)
        if (has_hole(machine, probe->inputs.items[i].shape))
            probe->culprit = (int32_t)i;
    return probe->culprit < 0;
}

Value probe_argument(Machine *machine, uint32_t root, ShapeId known, bool is_vague)
{
    Probe *probe = probe_start(machine);
    StateUse state_use = machine->circuit->state_use;
    probe->argument = probe_inputs(machine, known, false);
    for (probe->has_learned = can_probe(machine, is_vague);
         probe->has_learned && probe->unsettled_count;) {
        probe->has_learned = false;
        probe->callee = machine->roots.items[root];
        run_once(machine);
        machine->hardware->scope = 0;
        probe->argument = probe_inputs(machine, known, false);
    }
    if (unsized_input(machine) >= 0)
        fail_on_input(machine, machine->roots.items[root], unsized_input(machine));
    Value argument = probe_inputs(machine, known, true);
    machine->circuit->state_use = state_use;
    machine->hardware->probe = NULL;
    return argument;
}
