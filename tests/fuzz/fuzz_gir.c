/* The .gir reader, and all that trusts it. An input is a byte that picks what to do with the
 * design, and then either a whole file or the contents of its sections with "<|>" between them.
 * Those are packed here, so that mutations get past the checksums and the compression. */
#include "ir/file/file.h"
#include "ir/file/format.h"
#include "ir/passes/passes.h"
#include "ir/readers.h"
#include "ir/verify.h"
#include "prove/problem.h"
#include "targets/job.h"
#include "targets/prepare.h"
#include "targets/table.h"
#include "tests/fuzz/designs.h"
#include "tests/fuzz/fuzz.h"
#include "tools/sim/session.h"

enum { INFLATE_LIMIT = 1 << 20, MOST_TARGETS = 32, RANDOM_CYCLES = 20 };
enum { REWRITE, SIMULATE, RUN_PASSES, OPTIMISE, PROVE, FIRST_TARGET };

/* Loaded once, and kept. */
typedef struct Targets {
    GemTargetTable table;
    GemPlaces places;
    const GemPlugin *backends[MOST_TARGETS];
} Targets;

static void load_targets(void *data)
{
    Targets *targets = data;
    GemContext *context = targets->table.context;
    const char *own = gem_own_path(context, "");
    const char *folder = own ? strstr(own, "/tests/fuzz/fuzz_gir") : NULL;
    fuzz_require(folder, "this must be run where it was built");
    const char *emit = gem_format(context, "%.*s/gemini-emit", (int)(folder - own), own);
    fuzz_require(gem_find_places(context, &gem_installation, emit, &targets->places) &&
                     gem_targets_add_file(&targets->table, targets->places.table) &&
                     gem_targets_link(&targets->table, 0) &&
                     gem_target_count(&targets->table) <= MOST_TARGETS,
                 "the bundled table does not load");
    for (uint32_t i = 0; i < gem_target_count(&targets->table); i++) {
        targets->backends[i] =
            gem_plugin_load(context, &targets->places, gem_target_row(&targets->table, i));
        fuzz_require(targets->backends[i], "a bundled back end does not load");
    }
}

static const Targets *bundled_targets(void)
{
    static Targets targets;
    if (!targets.table.context) {
        targets.table = (GemTargetTable){gem_context_new(), .limits = GEM_DEFAULT_TABLE_LIMITS};
        fuzz_require(gem_try(targets.table.context, load_targets, &targets), "out of memory");
    }
    return &targets;
}

static GemText pack(GemContext *context, GemText input)
{
    if (input.length >= 4 && !memcmp(input.bytes, "\x89GIR", 4))
        return input;
    GirSection sections[] = GIR_SECTIONS;
    for (size_t i = 0; i < GIR_SECTION_COUNT; i++) {
        GemText part = fuzz_next_part(context, &input);
        if (part.length)
            sections[i].contents = part;
    }
    GemBuffer file = {.context = context};
    gem_gir_pack(context, sections[GIR_ADDITIONS].contents.bytes ? 2 : 1, sections,
                 GIR_SECTION_COUNT, &file);
    return gem_buffer_text(&file);
}

static bool same_nodes(const GemModule *first, const GemModule *second)
{
    size_t size = first->nodes.count * sizeof(GemNode);
    return first->nodes.count == second->nodes.count &&
           (!size || !memcmp(first->nodes.items, second->nodes.items, size));
}

static void rewrite(const GemDesign *design)
{
    GemText first = fuzz_written(design);
    const GemDesign *copy = gem_design_read(design->context, "copy.gir", first, SIZE_MAX);
    fuzz_require(copy, "what was written cannot be read");
    for (uint32_t i = 0; i < design->modules.count; i++)
        fuzz_require(same_nodes(design->modules.items[i], copy->modules.items[i]), "nodes changed");
    GemText second = fuzz_written(copy);
    fuzz_require(gem_texts_equal(first, second), "the design changed on its way through a file");
}

static void simulate(FuzzRun *run, GemDesign *design)
{
    GemBuffer *waves = run->input.length % 2 ? &run->output : NULL;
    gem_sim_prepare(design, waves != NULL);
    fuzz_require_valid(design);
    GemSimOptions options = {.keeps_names = waves != NULL, .prints = &run->output};
    gem_run_testcases(&(Session){design, options, &run->output, waves, .junit = &run->output},
                      &(TestChoice){.random_cycles = RANDOM_CYCLES});
}

static void run_passes(GemDesign *design)
{
    for (const GemPass *pass = gem_passes(); pass->name; pass++) {
        pass->run(design);
        fuzz_require_valid(design);
    }
}

/* As far as the question for ABC. */
static void pose_problem(GemDesign *design)
{
    gem_sim_prepare(design, false);
    GemModule *top = design->modules.items[design->top];
    if (has_something_to_prove(top) && !problem_new(design, top, false))
        gem_give_up(design->context);
}

static void emit(FuzzRun *run, GemDesign *design, uint32_t target)
{
    const Targets *targets = bundled_targets();
    const GemRow *row = gem_target_row(&targets->table, target);
    GemSettings settings = gem_settings_of(run->context, row);
    gem_prepare_design(&targets->table, &targets->places, targets->backends[target], &settings,
                       design);
    fuzz_require_valid(design);
    gem_run_backend(targets->backends[target], &settings, design, targets->table.limits.regex_steps,
                    (GemDestination){.output = &run->output});
}

static void read_and_use(void *data)
{
    FuzzRun *run = data;
    if (!run->input.length)
        return;
    uint32_t uses = FIRST_TARGET + gem_target_count(&bundled_targets()->table);
    uint32_t use = (unsigned char)run->input.bytes[0] % uses;
    GemText file = pack(run->context, (GemText){run->input.bytes + 1, run->input.length - 1});
    GemDesign *design = gem_design_read(run->context, "fuzz.gir", file, INFLATE_LIMIT);
    if (!design)
        gem_give_up(run->context);
    if (use == REWRITE || !fuzz_is_small(design))
        rewrite(design);
    else if (use == SIMULATE)
        simulate(run, design);
    else if (use == RUN_PASSES)
        run_passes(design);
    else if (use == OPTIMISE)
        fuzz_optimise(design);
    else if (use == PROVE)
        pose_problem(design);
    else
        emit(run, design, use - FIRST_TARGET);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, read_and_use);
}

/* Nearly any changed byte makes a design invalid, so half of all mutations rewire it instead. */

typedef struct Mutation {
    GemContext *context;
    GemText input, result;
    uint64_t state;
} Mutation;

static uint32_t below(Mutation *mutation, uint32_t bound)
{
    mutation->state = mutation->state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(mutation->state >> 33) % bound;
}

/* To another net of its width, before `end`. */
static void redirect(Mutation *mutation, const GemModule *module, GemNet *net, GemNet end)
{
    for (uint32_t tries = 0; *net != GEM_NONE && tries < 20; tries++) {
        GemNet other = below(mutation, end);
        if (module->nodes.items[other].width == module->nodes.items[*net].width)
            *net = other;
    }
}

static void change_node(Mutation *mutation, const GemModule *module, GemNet net)
{
    GemNode *node = &module->nodes.items[net];
    const GemOpInfo *other = &gem_ops[below(mutation, GEM_OP_COUNT)];
    if (node->op == GEM_CONST)
        module->words.items[node->a] = below(mutation, 2);
    else if (node->op == GEM_SLICE && below(mutation, 2))
        node->b = below(mutation, module->nodes.items[node->a].width - node->width + 1);
    else if (!memcmp(other->fields, gem_ops[node->op].fields, sizeof other->fields) &&
             other->width_rule == gem_ops[node->op].width_rule)
        node->op = (unsigned)(other - gem_ops);
    else if (gem_arity(node))
        redirect(mutation, module, gem_operand_slot(module, node, below(mutation, gem_arity(node))),
                 net);
}

static void rewire(Mutation *mutation, const GemDesign *design, GemModule *module)
{
    uint32_t count = module->nodes.count, choice = below(mutation, 8);
    GemNet net = below(mutation, count);
    if (choice == 0) {
        module->names[net] = below(mutation, design->strings.count);
    } else if (choice <= 3) {
        GEM_EACH_READING(at, design, module)
            if (at.reading.use != GEM_USE_INITIAL && !below(mutation, 8))
                redirect(mutation, module, at.slot, count);
    } else if (choice == 4 && module->registers.count) {
        module->nodes.items[module->registers.items[net % module->registers.count].output].b =
            below(mutation, 2 * GEM_SYNCHRONISER);
    } else {
        change_node(mutation, module, net);
    }
}

static void mutate(void *data)
{
    Mutation *mutation = data;
    GemContext *context = mutation->context;
    GemText file = pack(context, (GemText){mutation->input.bytes + 1, mutation->input.length - 1});
    GemDesign *design = gem_design_read(context, "", file, INFLATE_LIMIT);
    for (uint32_t i = below(mutation, 8) + 1; design && i && !gem_verify(design); i--) {
        GemModule *module = design->modules.items[below(mutation, design->modules.count)];
        if (module->nodes.count)
            rewire(mutation, design, module);
    }
    if (!design || gem_verify(design))
        return;
    GirSection sections[] = GIR_SECTIONS;
    gem_gir_unpack(&(GirFile){context, "", SIZE_MAX, SIZE_MAX, 0}, fuzz_written(design), sections,
                   GIR_SECTION_COUNT);
    GemBuffer result = {.context = context};
    gem_put_char(&result, (char)below(mutation, 256));
    for (size_t i = 0; i < GIR_SECTION_COUNT; i++) {
        if (sections[i].contents.bytes)
            gem_put_bytes(&result, sections[i].contents.bytes, sections[i].contents.length);
        gem_put(&result, "<|>");
    }
    mutation->result = gem_buffer_text(&result);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    Mutation mutation = {gem_context_new(), {(const char *)data, size}, .state = seed};
    fuzz_require(mutation.context, "out of memory");
    if (size && seed % 2)
        gem_try(mutation.context, mutate, &mutation);
    bool is_rewired = mutation.result.length && mutation.result.length <= most;
    if (is_rewired)
        memcpy(data, mutation.result.bytes, mutation.result.length);
    gem_context_free(mutation.context);
    return is_rewired ? mutation.result.length : LLVMFuzzerMutate(data, size, most);
}
