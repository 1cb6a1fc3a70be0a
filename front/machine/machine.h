/* The software side of one evaluation: its heap, its stack and the count of its steps. */
#ifndef FRONT_MACHINE_MACHINE_H
#define FRONT_MACHINE_MACHINE_H

#include "front/load/program.h"
#include "front/machine/code.h"
#include "front/machine/heap.h"
#include "front/machine/shape.h"

typedef struct Machine Machine;

struct Machine {
    Heap heap;
    int64_t fuel;       /* steps until the next pause */
    uint64_t steps;     /* spent, counting all the fuel as spent */
    int64_t depth_left; /* calls that may still nest */
    bool wants_collection;
    /* Every slot below `stack_end` holds a sound value, whether or not it is in use. */
    Value *stack, *stack_end;
    size_t stack_capacity;
    uint32_t global_count;
    /* The instruction being run and its frame: up to date whenever C code is called. */
    const Instruction *pc;
    Value *frame;
    GemSpan origin;      /* stands for the caller of the outermost frame */
    bool is_in_testcase; /* then `origin` is that testcase's heading */
    bool is_in_bench;
    uint64_t bench_cycle;    /* the latest that the bench has stepped or peeked at */
    GEM_VECTOR(Value) roots; /* values that C code holds while the interpreter runs */

    GemContext *context;
    Program *program;
    Limits limits;
    GemBuffer *printed;

    uint64_t ref_serial; /* of the newest ref */
    /* While it is not 0, using a ref whose serial is below it is reported to its watcher. */
    uint64_t watched_refs;

    Code code;
    Shapes shapes;

    /* The state of the folders above, each of which alone knows its own. */
    struct Hardware *hardware;
    struct Circuit *circuit;
    struct Bench *bench;
    struct RegexCache *regexes;
};

Machine *machine_new(Program *program, GemBuffer *printed);
/* Frees the heap and the stack. */
void machine_release(Machine *machine);

/* For the interpreter. The first may move the stack, and with it `frame`. */
void machine_grow_stack(Machine *machine, uint32_t frame_size);
void machine_pause(Machine *machine);
void machine_make_room(Machine *machine, size_t words);

/* A position for what has no instruction of its own. */
GemPositionId position_of(Machine *machine, GemSpan span);

/* Keeps a value alive; it is then at roots.items[the result]. */
uint32_t machine_keep(Machine *machine, Value value);

/* Collects now, and shows every value that is left. Only for a primitive that holds none in C. */
void machine_visit_values(Machine *machine, void (*visit)(void *data, Value *value), void *data);

/* Lets the limit on steps count from here. */
static inline void machine_renew_steps(Machine *machine)
{
    machine->steps = (uint64_t)machine->fuel;
}

void machine_check_steps(Machine *machine);

/* Charges for work done in C. */
static inline void machine_spend(Machine *machine, uint64_t steps)
{
    machine->fuel -= (int64_t)steps;
    if (GEM_UNLIKELY(machine->fuel < 0))
        machine_check_steps(machine);
}

static inline Object *place_object(Heap *heap, ObjectKind kind, uint32_t detail, uint32_t count)
{
    Object *object = (Object *)heap->next;
    heap->next += object_words(kind, count);
    *object = (Object){.kind = kind, .detail = detail, .count = count};
    return object;
}

static inline bool heap_has_room(const Heap *heap, size_t words)
{
    return (uintptr_t)heap->end - (uintptr_t)heap->next >= words * sizeof(Value);
}

/* The caller fills every field before the interpreter next runs. */
static inline Object *new_object(Machine *machine, ObjectKind kind, uint32_t detail, uint32_t count)
{
    if (GEM_UNLIKELY(!heap_has_room(&machine->heap, object_words(kind, count))))
        machine_make_room(machine, object_words(kind, count));
    return place_object(&machine->heap, kind, detail, count);
}

static inline Value new_cons(Machine *machine, Value head, Value tail)
{
    Object *cell = new_object(machine, OBJECT_CONS, 0, 2);
    cell->fields[0] = head;
    cell->fields[1] = tail;
    return object_value(cell);
}

/* With `bytes` null, the caller fills it. */
Value new_string(Machine *machine, const char *bytes, size_t length);
/* Turns round a list that nothing else holds. */
Value reverse_in_place(Value list);
uint32_t list_length(Machine *machine, Value list);

/* The closure in a function or module value, which may be partly applied. */
static inline const Object *closure_of(Value callee)
{
    const Object *object = as_object(callee);
    return object->kind == OBJECT_PARTIAL ? as_object(object->fields[0]) : object;
}

static inline const Routine *routine_of(const Machine *machine, Value callee)
{
    return machine->code.routines.items[closure_of(callee)->detail];
}

static inline const Constructor *constructor_of(const Machine *machine, uint32_t atom)
{
    return machine->code.constructors.items[atom - FIRST_CONSTRUCTOR_ATOM];
}

static inline GemSpan site_span(const Machine *machine, uint32_t site)
{
    return machine->code.sites.items[site].span;
}

static inline const Symbol *symbol_at(const Machine *machine, uint32_t id)
{
    return machine->program->symbols->all.items[id];
}

static inline uint32_t shape_width(const Machine *machine, ShapeId shape)
{
    return shape_at(&machine->shapes, shape)->width;
}

#endif
