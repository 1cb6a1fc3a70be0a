#include "sim/native/native.h"

#include "ir/support/buffer.h"
#include "ir/support/diagnostic.h"
#include "sim/generator/generator.h"
#include "sim/native/cache.h"
#include "sim/native/compiler.h"
#include "sim/native/messages.h"

#include <dlfcn.h>
#include <stdlib.h>

/* Times are in microseconds, as measured with GCC on a recent processor. */
enum {
    SHORTEST_RUN = 10000,
    GENERATING_A_NODE = 2,
    COMPILING_NOTHING = 60000,
    COMPILING_A_STATEMENT = 200,
    PATIENCE = 4, /* with no end in sight, compiling starts after this part of its own time */
    STATE_ALIGNMENT = 64
};

typedef enum Stage { NOT_GENERATED, GENERATED, COMPILING, LOADED, FAILED } Stage;

/* It has a context of its own, so that running out of memory here only leaves the interpreter to
 * carry on. */
typedef struct SimBuild {
    SimNative *native;
    GemContext *context;
    Stage stage;
    const char *failure;
    SimGenerated generated;
    GemText source;
    SimCache cache;
    SimCompilation *compilation;
    void *library, *memory;
    SimNativeRun *run;
    size_t state_size;
    bool waits, is_worth_compiling;
} SimBuild;

static void fail(SimBuild *build, const char *why)
{
    build->stage = FAILED;
    build->failure = why;
}

/* Making the code */

static bool load(SimBuild *build, const char *path)
{
    build->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *run = build->library ? dlsym(build->library, "gemini_run") : NULL;
    const size_t *size = run ? dlsym(build->library, "gemini_state_size") : NULL;
    if (!size)
        return false;
    memcpy((void *)&build->run, (void *)&run, sizeof run);
    build->state_size = *size;
    build->stage = LOADED;
    return true;
}

/* The compiler's identity is part of the source, which is the cache's key. */
static void generate(SimBuild *build)
{
    GemContext *context = build->context;
    GemBuffer source = {.context = context};
    build->compilation = gem_sim_compilation_new(context);
    gem_put_format(&source, "/* %s */\n", gem_sim_compiler_identity(build->compilation));
    SimStyle style = {"design", gem_sim_vector_bytes()};
    build->generated = gem_sim_generate(context, build->native->machine, style, &source);
    gem_put(&source, "\nconst size_t gemini_state_size = sizeof(struct design_state);\n\n"
                     "uint64_t gemini_run(void *s, uint64_t *panel, uint64_t edges, int may_halt)\n"
                     "{\n    return design_run(s, panel, edges, may_halt);\n}\n");
    build->source = gem_buffer_text(&source);
    build->cache = gem_sim_cache_open(context);
    build->stage = GENERATED;
    const char *cached = gem_sim_cache_find(&build->cache, build->source);
    if (cached)
        load(build, cached);
}

static void finish_compiling(SimBuild *build)
{
    const char *library = NULL, *failure = NULL;
    if (!gem_sim_compilation_ends(build->compilation, build->waits, &library, &failure))
        return;
    const char *cached = library ? gem_sim_cache_add(&build->cache, build->source, library) : NULL;
    if (!library)
        fail(build, failure);
    else if (!load(build, cached ? cached : library))
        fail(build, gem_format(build->context, "its result cannot be loaded: %s", dlerror()));
    gem_sim_compilation_end(build->compilation);
}

static void advance(void *data)
{
    SimBuild *build = data;
    if (build->stage == NOT_GENERATED) {
        generate(build);
    } else if (build->stage == GENERATED && build->is_worth_compiling) {
        gem_sim_compilation_start(build->compilation, build->cache.folder, build->source);
        build->stage = COMPILING;
    } else if (build->stage == COMPILING) {
        finish_compiling(build);
    }
}

static void discard(void *data)
{
    SimBuild *build = data;
    if (build->library)
        dlclose(build->library);
    gem_context_free(build->context);
}

static SimBuild *build_of(SimNative *native)
{
    GemContext *context = native->machine->context;
    if (native->build)
        return native->build;
    SimBuild *build = native->build = GEM_NEW(context, SimBuild);
    gem_defer(context, discard, build);
    *build = (SimBuild){native, .context = gem_context_new()};
    if (build->context)
        build->context->byte_limit = context->byte_limit - context->bytes_held;
    else
        fail(build, "there is not enough memory");
    return build;
}

static void attempt(SimBuild *build, void (*work)(void *data))
{
    if (build->stage != FAILED && !gem_try(build->context, work, build))
        fail(build, "there is not enough memory");
}

/* Handing over */

static void put_element(char *bank, uint32_t size, uint64_t index, uint64_t value)
{
    switch (size) {
    case 0: ((uint8_t *)bank)[index] = (uint8_t)value; break;
    case 1: ((uint16_t *)bank)[index] = (uint16_t)value; break;
    case 2: ((uint32_t *)bank)[index] = (uint32_t)value; break;
    default: ((uint64_t *)bank)[index] = value; break;
    }
}

/* Returns what follows them. */
static char *find_banks(char *start, const uint64_t *lengths, char **banks)
{
    for (uint32_t bank = 0; bank < SIM_BANKS; bank++) {
        banks[bank] = start;
        start += lengths[bank] << bank;
    }
    return start;
}

/* Zeros are not copied, so that a large memory still costs only the pages that are used. */
static void copy_memory(const SimNative *native, uint32_t index, char *const *banks)
{
    SimMemory from = native->interpreter->program.memories[index];
    SimMemoryPlace to = native->build->generated.storage.memories[index];
    const uint64_t *value = native->interpreter->values + from.first;
    for (uint32_t entry = 0; entry < from.depth; entry++)
        for (uint32_t word = 0; word < from.words; word++, value++)
            if (*value)
                put_element(banks[to.bank], to.bank, sim_memory_word(to, from.depth, word) + entry,
                            *value);
}

static void hand_over(void *data)
{
    SimBuild *build = data;
    SimNative *native = build->native;
    const SimStorage *storage = &build->generated.storage;
    const SimInterpreter *interpreter = native->interpreter;
    char *state = build->memory = gem_alloc(build->context, build->state_size + STATE_ALIGNMENT, 1);
    char *registers[SIM_BANKS], *memories[SIM_BANKS];
    state += -(uintptr_t)state % STATE_ALIGNMENT;
    find_banks(find_banks(state, storage->register_lengths, registers), storage->memory_lengths,
               memories);
    for (uint32_t i = 0; i < storage->cells.count; i++) {
        SimCell cell = storage->cells.items[i];
        SimSlot slot =
            interpreter->program.slots[native->machine->registers.items[cell.reg].output];
        put_element(registers[cell.bank], cell.bank, cell.index,
                    interpreter->values[slot + cell.word]);
    }
    for (uint32_t i = 0; i < native->machine->module->memories.count; i++)
        copy_memory(native, i, memories);
    native->state = state;
    native->run = build->run;
}

void gem_sim_native_off(SimNative *native)
{
    if (native->run)
        gem_free(native->build->context, native->build->memory);
    native->run = NULL;
}

/* Judging */

static bool can_pay(uint64_t cost, uint64_t spent, uint64_t to_come)
{
    return to_come ? to_come > 2 * cost : spent > cost / PATIENCE;
}

void gem_sim_native_consider(SimNative *native, uint64_t spent, uint64_t to_come)
{
    uint64_t generating = (uint64_t)native->machine->nodes.count * GENERATING_A_NODE;
    if (!native->build && !can_pay(SHORTEST_RUN + PATIENCE * generating, spent, to_come))
        return;
    SimBuild *build = build_of(native);
    if (build->stage == NOT_GENERATED)
        attempt(build, advance);
    uint64_t compiling = COMPILING_NOTHING + build->generated.statements * COMPILING_A_STATEMENT;
    build->is_worth_compiling = can_pay(compiling, spent, to_come);
    attempt(build, advance);
    if (build->stage == LOADED)
        attempt(build, hand_over);
}

void gem_sim_native_insist(SimNative *native)
{
    SimBuild *build = build_of(native);
    build->waits = build->is_worth_compiling = true;
    while (build->stage < LOADED)
        attempt(build, advance);
    attempt(build, hand_over);
    if (native->run)
        return;
    GemContext *context = native->machine->context;
    gem_note(gem_error(context, GEM_NO_SPAN, MSG_NO_NATIVE_CODE, build->failure), GEM_NO_SPAN,
             "GEMINI_CC names the C compiler, and --engine=auto does without one");
    gem_give_up(context);
}
