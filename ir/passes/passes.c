/* The list of passes, and the order in which -O1 runs them. */
#include "ir/passes/passes.h"

#include "ir/passes/messages.h"
#include "ir/passes/pass.h"
#include "ir/verify.h"

/* One pass makes work for another, but seldom for more than three rounds. */
enum { MOST_ROUNDS = 8 };

/* Those that work on one module at a time: a name, the function, and a summary. */
#define MODULE_PASSES(PASS)                                                                        \
    PASS(fold, gem_fold, "share equal nodes and fold constants")                                   \
    PASS(dead, gem_drop_dead, "drop logic, registers, memories and instances that nothing reads")  \
    PASS(constants, gem_drop_constant_registers, "replace registers that never change")            \
    PASS(duplicates, gem_merge_registers, "merge registers that always agree")                     \
    PASS(enables, gem_recover_enables, "give an enable to a register that can hold its value")     \
    PASS(words, gem_recover_words, "make words of operations that were written bit by bit")        \
    PASS(identities, gem_apply_identities, "apply algebraic and multiplexer identities")           \
    PASS(narrow, gem_narrow, "cut operations and registers down to the bits that are read")        \
    PASS(choices, gem_choices_to_gates, "turn one-bit multiplexers with a fixed arm into gates")

#define DEFINE_RUNNER(name, function, summary)                                                     \
    static void run_##name(GemDesign *design)                                                      \
    {                                                                                              \
        gem_run_on_modules(design, function);                                                      \
    }
MODULE_PASSES(DEFINE_RUNNER)

static void run_gates(GemDesign *design)
{
    gem_expose_write_clocks(design);
    gem_run_on_modules(design, gem_lower_to_gates);
}

#define LIST_PASS(name, function, summary) {#name, summary, run_##name},
static const GemPass passes[] = {
    MODULE_PASSES(LIST_PASS){"gates", "lower words and memories to one-bit gates and flip-flops",
                             run_gates},
    {"flatten", "inline every instance but black boxes", gem_flatten},
    {NULL, NULL, NULL}};

const GemPass *gem_passes(void)
{
    return passes;
}

const GemPass *gem_find_pass(const char *name)
{
    for (const GemPass *pass = passes; pass->name; pass++)
        if (!strcmp(pass->name, name))
            return pass;
    return NULL;
}

static bool run(GemDesign *design, GemModulePass *pass, bool verify)
{
    bool changed = gem_run_on_modules(design, pass);
    const char *fault = verify ? gem_verify(design) : NULL;
    if (fault) {
        gem_error(design->context, GEM_NO_SPAN, MSG_OPTIMISER_FAULT, fault);
        gem_give_up(design->context);
    }
    return changed;
}

/* Extraction, like every pass, leaves a module shared, folded and free of dead logic. So `fold` has
 * nothing to do, and `dead` only where an instance was kept that nothing reads. */
static bool drop_dead_instances(GemTask *task)
{
    return task->module->instances.count && gem_drop_dead(task);
}

void gem_optimise(GemDesign *design, bool verify_each)
{
    /* Enables come before words, so that only registers with the same enable are joined. */
    static GemModulePass *const repeated[] = {gem_drop_constant_registers, gem_recover_enables,
                                              gem_merge_registers,         gem_recover_words,
                                              gem_apply_identities,        gem_narrow};
    enum { COUNT = GEM_COUNT_OF(repeated) };
    run(design, drop_dead_instances, verify_each);
    for (uint32_t step = 0, idle = 0; idle < COUNT && step < MOST_ROUNDS * COUNT; step++)
        idle = run(design, repeated[step % COUNT], verify_each) ? 0 : idle + 1;
    run(design, gem_choices_to_gates, verify_each);
}
