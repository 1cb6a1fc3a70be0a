/* Errors during evaluation: each points at the program's own source and shows the calls that led
 * there. Each leaves the interpreter. */
#ifndef FRONT_MACHINE_FAILURE_H
#define FRONT_MACHINE_FAILURE_H

#include "front/machine/machine.h"
#include "front/machine/messages.h"

/* An instruction that is running, or waiting for its call to return. */
typedef struct Activation {
    const Instruction *pc; /* null past the outermost */
    Value *frame;
} Activation;

static inline const Instruction *return_address(const Value *frame)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): frames hold return addresses as values */
    return (const Instruction *)(uintptr_t)frame[RETURN_REGISTER];
}

static inline Activation current_activation(const Machine *machine)
{
    return (Activation){machine->pc, machine->frame};
}

Activation caller_of(Activation activation);

/* The instruction being run, if the program wrote it. */
const CodeSite *current_site(const Machine *machine);

/* Where the program is to blame. */
GemSpan blamed_span(const Machine *machine);
/* Its site, or 0. */
uint32_t blamed_site(const Machine *machine);

/* Ends a message with the calls that led here. */
void note_calls_here(Machine *machine, GemDiagnostic *diagnostic);
/* Does that, and gives up. */
_Noreturn void fail_with(Machine *machine, GemDiagnostic *diagnostic);
_Noreturn void fail_at_limit(Machine *machine, const char *option, GemDiagnostic *diagnostic);

/* These take a MSG_ and its arguments. The first is for adding labels before fail_with(). */
#define ERROR_HERE(machine, ...) gem_error((machine)->context, blamed_span(machine), __VA_ARGS__)
#define FAIL(machine, ...) fail_with(machine, ERROR_HERE(machine, __VA_ARGS__))
#define FAIL_AT_LIMIT(machine, option, ...)                                                        \
    fail_at_limit(machine, option, ERROR_HERE(machine, __VA_ARGS__))

/* For C code that recurses on a value: one step, and room on the stack. */
static inline void machine_descend(Machine *machine)
{
    machine_spend(machine, 4);
    if (GEM_UNLIKELY(gem_stack_is_low(machine->context)))
        FAIL(machine, MSG_VALUE_TOO_DEEP);
}

#endif
