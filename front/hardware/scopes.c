#include "front/hardware/scopes.h"

#include "front/hardware/names.h"
#include "front/machine/failure.h"

enum {
    DEEPEST_SCOPE = 3,
    /* Further instances of one module share the scope around them, and back ends number their
     * signals: a name for each of a million full adders would cost more than their gates. */
    MOST_SCOPES_OF_LOGIC = 256,
    MOST_SCOPES_OF_STATE = 1 << 14,
    LONGEST_ARRAY_OF_LOGIC = 64
};

/* How often something has been used in one module of the output. */
typedef struct Tally {
    uint32_t owner, key, count;
} Tally;

typedef struct Scopes {
    GEM_VECTOR(Tally) tallies;
    GemTable index;
} Scopes;

/* A key is a scope, or a routine's id with this bit set. */
#define ROUTINE_KEY 0x80000000u

/* Valid until the next call. */
static uint32_t *tally_of(Machine *machine, uint32_t key)
{
    if (!machine->hardware->scopes)
        machine->hardware->scopes = GEM_NEW(machine->context, Scopes);
    Scopes *scopes = machine->hardware->scopes;
    uint32_t owner = builder_of(machine)->owner, hash = gem_hash_mix(owner, key);
    GemProbe probe = gem_table_probe(&scopes->index, hash);
    for (uint32_t at; gem_table_next(&scopes->index, &probe, &at);)
        if (scopes->tallies.items[at].owner == owner && scopes->tallies.items[at].key == key)
            return &scopes->tallies.items[at].count;
    gem_table_add(machine->context, &scopes->index, hash, scopes->tallies.count);
    GEM_PUSH(machine->context, scopes->tallies, (Tally){owner, key, 0});
    return &GEM_LAST(scopes->tallies).count;
}

void forget_scopes(Machine *machine)
{
    Scopes *scopes = machine->hardware->scopes;
    if (!scopes)
        return;
    GEM_RELEASE(machine->context, scopes->tallies);
    gem_table_release(machine->context, &scopes->index);
}

/* The length of the scope without its last step, if it has no room for another; else 0. */
static size_t length_if_full(const Machine *machine, GemString scope)
{
    const char *text = name_text(machine, scope), *dot = text;
    for (int depth = 1; dot && depth < DEEPEST_SCOPE; depth++)
        dot = strchr(dot + (depth > 1), '.');
    return dot ? (size_t)(dot - text) : 0;
}

void enter_scope(Machine *machine, uint32_t symbol)
{
    if (!length_if_full(machine, machine->hardware->scope))
        machine->hardware->scope = joined_name(machine, machine->hardware->scope, symbol);
}

/* `scope` itself, if it may be and no instance has it; else with the next number. */
static GemString claim(Machine *machine, GemString scope, bool is_one_of_many)
{
    for (;;) {
        uint32_t number = (*tally_of(machine, scope))++;
        if (!number && !is_one_of_many)
            return scope;
        machine_spend(machine, 64);
        GemString numbered = intern_text(
            machine, gem_format(machine->context, "%s_%u", name_text(machine, scope), number));
        if (!(*tally_of(machine, numbered))++)
            return numbered;
    }
}

static GemString scope_named_after(Machine *machine, const Routine *module)
{
    GemString outer = machine->hardware->scope;
    size_t kept = length_if_full(machine, outer);
    if (kept)
        outer =
            intern_text(machine, gem_arena_text(machine->context, name_text(machine, outer), kept));
    const Symbol *name = module->function->name.symbol;
    return gem_intern_scoped(design_of(machine), outer,
                             intern_text(machine, name ? name->text : "fn"));
}

/* Not in a function, nor in a module with no name: those are mostly applied many times. */
static bool is_in_module(const CodeSite *call)
{
    return call->routine && call->routine->moment_register && call->routine->function->name.symbol;
}

/* Logic that a function, a recursion or a long array repeats is usually small and very common. */
static bool deserves_scope(Machine *machine, const Routine *module, Activation caller)
{
    const CodeSite *call = &machine->code.sites.items[caller.pc->site];
    if (!module->has_state && (!is_in_module(call) || call->routine->is_recursive ||
                               (call->loop && as_object(caller.frame[call->loop_index - 1])->count >
                                                  LONGEST_ARRAY_OF_LOGIC)))
        return false;
    uint32_t *count = tally_of(machine, ROUTINE_KEY | module->id);
    if (*count == (module->has_state ? MOST_SCOPES_OF_STATE : MOST_SCOPES_OF_LOGIC))
        return false;
    return ++*count;
}

void enter_instance(Machine *machine, const Routine *module)
{
    Hardware *hardware = machine->hardware;
    Activation caller = caller_of(current_activation(machine));
    if (!caller.pc || hardware->probe) {
        hardware->scope_is_unused = true;
        return;
    }
    const CodeSite *call = &machine->code.sites.items[caller.pc->site];
    if (call->role == CALL_IS_BODY && hardware->scope_is_unused)
        return;
    hardware->scope_is_unused = deserves_scope(machine, module, caller);
    if (!hardware->scope_is_unused)
        return;
    if (call->role == CALL_IS_NAMED && !length_if_full(machine, hardware->scope))
        hardware->scope = claim(machine, hardware->scope, false);
    else
        hardware->scope =
            claim(machine, scope_named_after(machine, module), call->loop || !is_in_module(call));
}

GemString instance_name(Machine *machine, const Routine *module)
{
    const CodeSite *call = &machine->code.sites.items[builder_of(machine)->position];
    GemString scope = machine->hardware->scope;
    if (!scope || (call->role == CALL_IS_UNNAMED && !call->loop))
        scope = scope_named_after(machine, module);
    return intern_text(machine, gem_format(machine->context, "u_%s", name_text(machine, scope)));
}
