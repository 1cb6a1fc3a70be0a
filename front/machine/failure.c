#include "front/machine/failure.h"

enum { MOST_CALLS_SHOWN = 8 };

/* One place of call, however many times it is on the stack. */
typedef struct Call {
    Activation activation;
    const Routine *callee;
    uint64_t times;
} Call;

typedef struct Trace {
    Call calls[MOST_CALLS_SHOWN];
    uint32_t count;
    uint64_t left_out;
} Trace;

Activation caller_of(Activation activation)
{
    const Instruction *call = return_address(activation.frame) - 1;
    return call->a ? (Activation){call, activation.frame - call->a} : (Activation){0};
}

static const CodeSite *site_at(const Machine *machine, Activation activation)
{
    return activation.pc && activation.pc->site ? &machine->code.sites.items[activation.pc->site]
                                                : NULL;
}

const CodeSite *current_site(const Machine *machine)
{
    return site_at(machine, current_activation(machine));
}

static Activation skip_library(Activation activation)
{
    while (activation.pc && !activation.pc->site)
        activation = caller_of(activation);
    return activation;
}

/* A tail call leaves no caller to blame, and modules are never called that way. */
static bool is_true_caller(Activation caller, const Routine *routine)
{
    if (routine->function && routine->function->is_module)
        return true;
    return routine->keeps_caller && caller.pc && caller.pc->op == OP_CALL &&
           caller.pc->routine == routine;
}

/* A bad argument is the fault of the call, or of the testcase that gave it. */
static Activation blamed_activation(const Machine *machine)
{
    Activation activation = skip_library(current_activation(machine));
    if (!activation.pc || !site_at(machine, activation)->is_parameter)
        return activation;
    const Routine *routine = site_at(machine, activation)->routine;
    Activation caller = caller_of(activation);
    if (!caller.pc && machine->is_in_testcase)
        return caller;
    return is_true_caller(caller, routine) && skip_library(caller).pc ? skip_library(caller)
                                                                      : activation;
}

uint32_t blamed_site(const Machine *machine)
{
    Activation activation = blamed_activation(machine);
    return activation.pc ? activation.pc->site : 0;
}

GemSpan blamed_span(const Machine *machine)
{
    uint32_t site = blamed_site(machine);
    return site ? site_span(machine, site) : machine->origin;
}

static void add_call(Trace *trace, Activation activation, const Routine *callee)
{
    for (uint32_t i = 0; i < trace->count; i++) {
        if (trace->calls[i].activation.pc == activation.pc) {
            trace->calls[i].times++;
            return;
        }
    }
    if (trace->count < MOST_CALLS_SHOWN)
        trace->calls[trace->count++] = (Call){activation, callee, 1};
    else
        trace->left_out++;
}

/* "i = 3", inside a `gen`. */
static const char *loop_text(Machine *machine, Activation activation)
{
    const CodeSite *site = site_at(machine, activation);
    if (!site->loop)
        return NULL;
    return gem_format(machine->context, "%s = %d", site->loop->generate.index.symbol->text,
                      as_int(activation.frame[site->loop_index]));
}

static void note_call(Machine *machine, GemDiagnostic *diagnostic, const Call *call)
{
    GemContext *context = machine->context;
    const Function *function = call->callee->function;
    const char *name = function && function->name.symbol ? function->name.symbol->text : "fn";
    const char *loop = loop_text(machine, call->activation);
    const char *detail = "";
    if (call->times > 1)
        detail = gem_format(context, " (%llu times)", (unsigned long long)call->times);
    else if (loop)
        detail = gem_format(context, " with %s", loop);
    gem_note(diagnostic, site_at(machine, call->activation)->span, "in `%s`, called from here%s",
             name, detail);
}

static void note_calls(Machine *machine, GemDiagnostic *diagnostic, Activation activation)
{
    const char *loop = loop_text(machine, activation);
    if (loop)
        gem_note(diagnostic, GEM_NO_SPAN, "while making the element with %s", loop);
    Trace trace = {0};
    for (Activation caller; (caller = skip_library(caller_of(activation))).pc; activation = caller)
        add_call(&trace, caller, site_at(machine, activation)->routine);
    for (uint32_t i = 0; i < trace.count; i++)
        note_call(machine, diagnostic, &trace.calls[i]);
    if (trace.left_out)
        gem_note(diagnostic, GEM_NO_SPAN, "and in %llu more calls",
                 (unsigned long long)trace.left_out);
}

void note_calls_here(Machine *machine, GemDiagnostic *diagnostic)
{
    Activation activation = blamed_activation(machine);
    if (activation.pc)
        note_calls(machine, diagnostic, activation);
    if (machine->is_in_bench)
        gem_note(diagnostic, machine->origin, "in cycle %" PRIu64 " of this testcase",
                 machine->bench_cycle);
    else if (activation.pc && machine->is_in_testcase)
        gem_note(diagnostic, machine->origin, "while building this testcase");
}

void fail_with(Machine *machine, GemDiagnostic *diagnostic)
{
    note_calls_here(machine, diagnostic);
    gem_give_up(machine->context);
}

void fail_at_limit(Machine *machine, const char *option, GemDiagnostic *diagnostic)
{
    gem_note(diagnostic, GEM_NO_SPAN, "if this is meant, raise the limit with `%s`", option);
    fail_with(machine, diagnostic);
}
