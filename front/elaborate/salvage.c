#include "front/elaborate/salvage.h"

#include "front/elaborate/inputs.h"
#include "front/eval/interpreter.h"
#include "front/hardware/probe.h"
#include "front/hardware/values.h"

enum { MOST_ERRORS = 20, MOST_SKIPS = 100000 };

typedef enum Fault { FAULT_OTHER, FAULT_OF_SIZE, FAULT_OF_DELAY } Fault;

typedef struct Salvage {
    Machine *machine;
    Probe *probe; /* null until the first error */
    Fault latest;
    GemSpan blamed[MOST_ERRORS];
    uint32_t error_count;
} Salvage;

static Fault fault_of(const char *code)
{
    static const char *const sizes[] = {"sizes-differ",       "elements-differ", "wrong-size",
                                        "payload-differs",    "pattern-size",    "does-not-fit",
                                        "index-out-of-range", "range-outside",   "int-without-size",
                                        "negative-operand",   "field-size",      "slice-backwards"};
    for (size_t i = 0; i < GEM_COUNT_OF(sizes); i++)
        if (!strcmp(code, sizes[i]))
            return FAULT_OF_SIZE;
    return strstr(code, "delays-differ") || !strcmp(code, "wrong-delay") ? FAULT_OF_DELAY
                                                                         : FAULT_OTHER;
}

/* A loop or a second call meets one mistake again, perhaps in other words. */
static bool is_new(Salvage *salvage, GemSpan span)
{
    for (uint32_t i = 0; i < salvage->error_count; i++)
        if (salvage->blamed[i].start == span.start && salvage->blamed[i].end == span.end)
            return false;
    salvage->blamed[salvage->error_count++] = span;
    return true;
}

static bool admits(void *data, GemSpan span, const char *code, bool is_warning)
{
    Salvage *salvage = data;
    if (is_warning)
        return !salvage->probe;
    salvage->latest = fault_of(code);
    if (salvage->latest == FAULT_OTHER || salvage->error_count == MOST_ERRORS)
        return !salvage->probe;
    if (salvage->probe && salvage->probe->has_guessed_delays && salvage->latest == FAULT_OF_DELAY)
        return false;
    return is_new(salvage, span) || !salvage->probe;
}

static ShapeId without_sizes(Machine *machine, ShapeId id)
{
    const Shape *shape = shape_at(&machine->shapes, id);
    if (!shape->has_sizes)
        return id;
    machine_descend(machine);
    ShapeId *parts = GEM_NEW_ARRAY(machine->context, ShapeId, shape->part_count);
    for (uint32_t i = 0; i < shape->part_count; i++)
        parts[i] = without_sizes(machine, shape->parts[i]);
    return shape_intern(&machine->shapes, shape->kind,
                        shape->kind == SHAPE_ARRAY ? UNKNOWN_SIZE : shape->number, parts,
                        shape->part_count);
}

/* After a failed annotation, nobody knows whether it or the value is wrong. */
static bool skip_annotation(Machine *machine)
{
    const Instruction *pc = machine->pc;
    bool checks = pc->op == OP_CHECK || pc->op == OP_CHECK_HEADER;
    if ((!checks && pc->op != OP_TIE) || !pc->site || current_site(machine)->is_parameter ||
        !is_hardware(machine->frame[pc->a]))
        return false;
    Value *checked = &machine->frame[pc->a];
    if (checks)
        *checked = probe_placeholder(machine, without_sizes(machine, shape_of(machine, *checked)));
    machine->hardware->probe->resume = (Activation){pc + 1, machine->frame};
    return true;
}

static bool skip_failed_work(Machine *machine, const Probe *probe)
{
    if (skip_annotation(machine))
        return true;
    const Value *frame = machine->frame;
    bool is_in_library = !machine->pc->site;
    /* A call that is cut short may leave a ref as no whole run would. */
    return skip_stalled_work(machine) &&
           (!machine->ref_serial || probe->resume.frame == frame || is_in_library);
}

static void go_on(void *data)
{
    Salvage *salvage = data;
    Probe *probe = salvage->probe;
    probe->has_stalled = false;
    salvage->latest = FAULT_OTHER;
    if (skip_failed_work(salvage->machine, probe))
        interpret(salvage->machine, probe->resume.pc, probe->resume.frame);
}

static bool can_go_on(const Salvage *salvage)
{
    const Machine *machine = salvage->machine;
    return machine->context->stop == GEM_STOPPED_BY_ERROR && machine->pc &&
           salvage->error_count < MOST_ERRORS &&
           (salvage->latest != FAULT_OTHER || (salvage->probe && salvage->probe->has_stalled));
}

/* A name that is bound to a delay is an int like any other, and a placeholder has no delay to give.
 */
static bool binds_delays(const Shapes *shapes)
{
    for (uint32_t i = 0; i < shapes->all.count; i++)
        if (shape_at(shapes, i)->binds_delay)
            return true;
    return false;
}

static void salvage_rest(void *data)
{
    Salvage *salvage = data;
    Machine *machine = salvage->machine;
    salvage->probe = probe_start(machine);
    salvage->probe->has_guessed_delays = binds_delays(&machine->shapes);
    machine->watched_refs = 0;
    for (uint32_t skips = 0; skips < MOST_SKIPS; skips++)
        if (gem_try(machine->context, go_on, salvage) || !can_go_on(salvage))
            break;
}

bool try_salvaging(Machine *machine, void (*work)(void *data), void *data)
{
    GemContext *context = machine->context;
    Salvage salvage = {.machine = machine};
    GemScreen outer = gem_set_screen(context, (GemScreen){admits, &salvage});
    bool is_done = gem_try(context, work, data);
    if (!is_done && !machine->hardware->probe && can_go_on(&salvage)) {
        gem_try(context, salvage_rest, &salvage);
        context->stop = GEM_STOPPED_BY_ERROR;
    }
    gem_set_screen(context, outer);
    return is_done;
}
