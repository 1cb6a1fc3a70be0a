#include "front/machine/machine.h"

#include "front/machine/failure.h"

#include <inttypes.h>

enum { STEPS_BETWEEN_PAUSES = 1 << 22, STACK_STEP = 256 };

Machine *machine_new(Program *program, GemBuffer *printed)
{
    GemContext *context = program->context;
    Machine *machine = GEM_NEW(context, Machine);
    machine->context = machine->heap.context = context;
    machine->program = program;
    machine->limits = program->options->limits;
    if (machine->limits.array_size > GEM_MAX_WIDTH)
        machine->limits.array_size = GEM_MAX_WIDTH;
    machine->printed = printed;
    shapes_init(&machine->shapes, context);
    GEM_PUSH(context, machine->code.sites, (CodeSite){0});
    return machine;
}

void machine_release(Machine *machine)
{
    heap_release(&machine->heap);
    gem_free(machine->context, machine->stack);
    machine->stack = machine->stack_end = machine->frame = NULL;
    machine->pc = NULL;
}

void machine_grow_stack(Machine *machine, uint32_t frame_size)
{
    if (machine->depth_left < 0)
        FAIL_AT_LIMIT(machine, "--max-call-depth", MSG_CALLS_TOO_DEEP, machine->limits.call_depth);
    size_t base = machine->stack ? (size_t)(machine->frame - machine->stack) : 0;
    size_t sound = machine->stack ? (size_t)(machine->stack_end - machine->stack) : 0;
    size_t wanted = base + frame_size + STACK_STEP;
    if (wanted <= sound)
        return;
    if (!machine->stack || wanted > machine->stack_capacity) {
        size_t capacity = wanted + wanted / 2;
        machine->stack = gem_resize(machine->context, machine->stack, capacity, sizeof(Value));
        machine->stack_capacity = capacity;
        machine->frame = machine->stack + base;
    }
    memset(machine->stack + sound, 0, (wanted - sound) * sizeof(Value));
    machine->stack_end = machine->stack + wanted;
}

static uint64_t steps_spent(const Machine *machine)
{
    return machine->steps - (uint64_t)machine->fuel;
}

void machine_check_steps(Machine *machine)
{
    if (steps_spent(machine) > machine->limits.steps)
        FAIL_AT_LIMIT(machine, "--max-steps", MSG_TOO_MANY_STEPS, machine->limits.steps);
}

static void collect(Machine *machine)
{
    /* No running frame reaches further, and what lies beyond would only keep garbage. */
    if ((size_t)(machine->stack_end - machine->frame) > machine->code.largest_frame)
        machine->stack_end = machine->frame + machine->code.largest_frame;
    Roots roots[] = {{machine->stack, (size_t)(machine->stack_end - machine->stack)},
                     {machine->roots.items, machine->roots.count}};
    heap_collect(&machine->heap, roots, GEM_COUNT_OF(roots));
    machine->wants_collection = false;
}

void machine_visit_values(Machine *machine, void (*visit)(void *data, Value *value), void *data)
{
    collect(machine);
    for (Value *slot = machine->stack; slot < machine->stack_end; slot++)
        visit(data, slot);
    for (uint32_t i = 0; i < machine->roots.count; i++)
        visit(data, &machine->roots.items[i]);
    for (Value *at = machine->heap.space.start; at < machine->heap.next;) {
        Object *object = (Object *)at;
        for (uint32_t i = 0; holds_values(object) && i < object->count; i++)
            visit(data, &object->fields[i]);
        at += object_words(object->kind, object->count);
    }
}

static void set_fuel(Machine *machine, int64_t fuel)
{
    machine->steps = steps_spent(machine) + (uint64_t)fuel;
    machine->fuel = fuel;
}

void machine_pause(Machine *machine)
{
    machine_check_steps(machine);
    if (machine->wants_collection)
        collect(machine);
    GemContext *context = machine->context;
    if (context->progress)
        context->progress(context->progress_data, "evaluating", steps_spent(machine), "steps");
    uint64_t left = machine->limits.steps - steps_spent(machine);
    set_fuel(machine, left < STEPS_BETWEEN_PAUSES ? (int64_t)left : STEPS_BETWEEN_PAUSES);
}

void machine_make_room(Machine *machine, size_t words)
{
    if (!heap_make_room(&machine->heap, words))
        return;
    machine->wants_collection = true;
    set_fuel(machine, 0);
}

uint32_t machine_keep(Machine *machine, Value value)
{
    GEM_PUSH(machine->context, machine->roots, value);
    return machine->roots.count - 1;
}

Value new_string(Machine *machine, const char *bytes, size_t length)
{
    if (length > INT32_MAX)
        FAIL(machine, MSG_STRING_TOO_LONG, length);
    machine_spend(machine, length / sizeof(Value));
    Object *string = new_object(machine, OBJECT_STRING, 0, (uint32_t)length);
    string->fields[length / sizeof(Value)] = 0;
    if (bytes)
        memcpy(string->fields, bytes, length);
    return object_value(string);
}

Value reverse_in_place(Value list)
{
    Value reversed = NIL_VALUE;
    while (list != NIL_VALUE) {
        Value rest = tail_of(list);
        as_object(list)->fields[1] = reversed;
        reversed = list;
        list = rest;
    }
    return reversed;
}

uint32_t list_length(Machine *machine, Value list)
{
    uint32_t length = 0;
    for (; list != NIL_VALUE; list = tail_of(list))
        length++;
    machine_spend(machine, length);
    return length;
}

GemPositionId position_of(Machine *machine, GemSpan span)
{
    /* One place has one position, or equal modules would not compare equal. */
    uint32_t hash = gem_hash_mix(0, span.start);
    GemProbe probe = gem_table_probe(&machine->code.position_index, hash);
    for (uint32_t site; gem_table_next(&machine->code.position_index, &probe, &site);)
        if (site_span(machine, site).start == span.start)
            return site;
    gem_table_add(machine->context, &machine->code.position_index, hash, machine->code.sites.count);
    GEM_PUSH(machine->context, machine->code.sites, (CodeSite){.span = span});
    return machine->code.sites.count - 1;
}
