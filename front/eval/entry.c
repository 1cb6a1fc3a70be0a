/* The ways into the interpreter. */
#include "front/eval/interpreter.h"

/* The outermost frame is called by an instruction with `a` 0, which is how a walk knows to end. */
static Value run_outermost(Machine *machine, const Instruction *code)
{
    uint64_t depth = machine->limits.call_depth;
    machine->depth_left = depth < INT64_MAX ? (int64_t)depth + 1 : INT64_MAX;
    machine->frame[RETURN_REGISTER] = (uintptr_t)(code + 1);
    Value result = interpret(machine, code, machine->frame);
    machine->pc = NULL;
    return result;
}

Value machine_run_main(Machine *machine, const Routine *main)
{
    Instruction *code = GEM_NEW_ARRAY(machine->context, Instruction, 2);
    code[0] = (Instruction){.op = OP_CALL, .routine = main};
    code[1] = (Instruction){.op = OP_HALT};
    machine->global_count = main->frame_size;
    machine_grow_stack(machine, main->frame_size);
    return run_outermost(machine, code);
}

Value machine_apply(Machine *machine, Value callee, Value argument)
{
    static const Instruction code[] = {{.op = OP_APPLY}, {.op = OP_HALT}};
    machine->depth_left = 0;
    machine->frame = machine->stack + machine->global_count;
    machine_grow_stack(machine, FIRST_ARGUMENT + 1);
    machine->frame[CLOSURE_REGISTER] = callee;
    machine->frame[FIRST_ARGUMENT] = argument;
    return run_outermost(machine, code);
}
