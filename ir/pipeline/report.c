#include "ir/pipeline/report.h"

#include "ir/passes/pass.h"
#include "ir/passes/statistics.h"

typedef struct Pipeline {
    GemPlace place;
    GemModule module;
    uint32_t stages;
} Pipeline;

typedef struct GemPipelines {
    GEM_VECTOR(Pipeline) all;
} GemPipelines;

typedef struct Stage {
    uint64_t levels, register_bits;
} Stage;

/* A loop or a testcase may build the same one again and again. */
static bool is_repeat(const GemPipelines *pipelines, const Pipeline *pipeline)
{
    enum { FURTHEST = 16 };
    for (uint32_t i = pipelines->all.count; i-- && i + FURTHEST >= pipelines->all.count;) {
        const Pipeline *known = &pipelines->all.items[i];
        if (known->place.path == pipeline->place.path &&
            known->place.line == pipeline->place.line && known->stages == pipeline->stages &&
            known->module.nodes.count == pipeline->module.nodes.count &&
            !memcmp(known->module.nodes.items, pipeline->module.nodes.items,
                    known->module.nodes.count * sizeof(GemNode)))
            return true;
    }
    return false;
}

void gem_note_pipeline(GemDesign *design, GemPlace place, GemModule *module, uint32_t stages)
{
    if (!design->pipelines)
        design->pipelines = GEM_NEW(design->context, GemPipelines);
    Pipeline pipeline = {place, *module, stages};
    if (!module->nodes.count || is_repeat(design->pipelines, &pipeline))
        gem_module_clear(design->context, module);
    else
        GEM_PUSH(design->context, design->pipelines->all, pipeline);
    *module = (GemModule){0};
}

/* What lies between a net and the outputs. */
typedef struct Rest {
    uint32_t registers, levels;
} Rest;

static void measure_stages(GemContext *context, const GemModule *gates, Stage *last)
{
    Rest *rests = gem_alloc(context, gates->nodes.count, sizeof *rests);
    for (uint32_t i = 0; i < gates->outputs.count; i++)
        last->register_bits += gates->outputs.items[i].width;
    for (GemNet net = gates->nodes.count; net--;) {
        const GemNode *node = &gates->nodes.items[net];
        Rest rest = {rests[net].registers, rests[net].levels + gem_levels_in(node)};
        Stage *stage = last - rest.registers;
        stage->levels = rest.levels > stage->levels ? rest.levels : stage->levels;
        if (node->op == GEM_REGISTER) {
            stage[-1].register_bits++;
            rests[gem_register_at(gates, net)->next].registers = rest.registers + 1;
        }
        GEM_EACH_OPERAND(operand, gates, node)
            rests[operand] =
                (Rest){rest.registers, gem_greater(rests[operand].levels, rest.levels)};
    }
    gem_free(context, rests);
}

static void put_pipeline(GemBuffer *buffer, GemDesign *design, Pipeline *pipeline)
{
    GemTask task;
    gem_task_begin(&task, design, &pipeline->module, NULL);
    gem_lower_to_gates(&task);
    Stage *stages = gem_alloc(design->context, pipeline->stages, sizeof *stages);
    measure_stages(design->context, task.module, &stages[pipeline->stages - 1]);
    gem_put_format(buffer, "pipeline at %s:%u:\n", pipeline->place.path, pipeline->place.line);
    for (uint32_t i = 0; i < pipeline->stages; i++)
        gem_put_format(buffer, "  stage %u: %llu level%s, %llu register bit%s\n", i + 1,
                       (unsigned long long)stages[i].levels, stages[i].levels == 1 ? "" : "s",
                       (unsigned long long)stages[i].register_bits,
                       stages[i].register_bits == 1 ? "" : "s");
    gem_free(design->context, stages);
}

void gem_put_pipelines(GemBuffer *buffer, GemDesign *design)
{
    for (uint32_t i = 0; design->pipelines && i < design->pipelines->all.count; i++)
        put_pipeline(buffer, design, &design->pipelines->all.items[i]);
}
