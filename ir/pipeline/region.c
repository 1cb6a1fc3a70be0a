/* The region is copied from a view of the builder's module: the same nodes, with ports of its own
 * and nothing else. */
#include "ir/pipeline/region.h"

#include "ir/build/inline.h"
#include "ir/build/live.h"
#include "ir/support/bits.h"

typedef struct Survey {
    const GemDesign *design;
    GemModule view;
    GemNet first;
    uint64_t *is_seen;
    GemNets seen;
    GemListMemo lists;
} Survey;

/* Wiring is followed even before the region, for the constants that it may hold. */
static bool is_input(const Survey *survey, GemNet net)
{
    const GemNode *node = &survey->view.nodes.items[net];
    if (node->op == GEM_CONST || node->op == GEM_SLICE || node->op == GEM_CONCAT)
        return false;
    return net < survey->first || node->op == GEM_INPUT || node->op == GEM_READ ||
           node->op == GEM_BUFFER || (node->op == GEM_WIRE && node->a == GEM_NONE);
}

static void see(Survey *survey, GemNet net)
{
    if (gem_bit(survey->is_seen, net))
        return;
    gem_set_bit(survey->is_seen, net, true);
    GEM_PUSH(survey->design->context, survey->seen, net);
}

static void see_operands(Survey *survey, const GemNode *node)
{
    if (node->op == GEM_WIRE) {
        see(survey, node->a);
    } else if (node->op == GEM_RESULT) {
        GEM_EACH_READING_BY(at, survey->design, &survey->view, GEM_READER_INSTANCE, node->a, 1)
            see(survey, at.reading.net);
    } else {
        GEM_EACH_NEW_OPERAND(operand, &survey->view, node, survey->design->context, &survey->lists)
            see(survey, operand);
    }
}

static GemPort port_of(const GemModule *module, GemNet net)
{
    return (GemPort){.width = module->nodes.items[net].width, .net = net};
}

static void find_obstacle(GemRegion *region, const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    if (region->obstacle)
        return;
    if (node->op == GEM_REGISTER || node->op == GEM_DRIVE)
        region->obstacle = node->op == GEM_DRIVE ? GEM_OBSTACLE_PIN : GEM_OBSTACLE_REGISTER;
    else if (node->op == GEM_READ && gem_memory_writes(module, node->b).count)
        region->obstacle = GEM_OBSTACLE_MEMORY;
    region->position = module->positions[net];
}

static void survey_region(Survey *survey, GemRegion *region, const GemNets *outputs)
{
    GemContext *context = survey->design->context;
    for (uint32_t i = 0; i < outputs->count; i++) {
        GEM_PUSH(context, survey->view.outputs, port_of(&survey->view, outputs->items[i]));
        see(survey, outputs->items[i]);
    }
    for (uint32_t next = 0; next < survey->seen.count; next++) {
        GemNet net = survey->seen.items[next];
        if (is_input(survey, net)) {
            GEM_PUSH(context, survey->view.inputs, port_of(&survey->view, net));
            GEM_PUSH(context, region->inputs, net);
        } else {
            find_obstacle(region, &survey->view, net);
            see_operands(survey, &survey->view.nodes.items[net]);
        }
    }
    gem_sort_indices(survey->seen.items, survey->seen.count);
}

static GemModule copy_region(const GemWorkshop *workshop, const Survey *survey)
{
    GemRebuild rebuild = {gem_workshop_builder(workshop), &survey->view, .blame = GEM_NONE};
    gem_rebuild_open(&rebuild);
    gem_rebuild_inputs(&rebuild);
    for (uint32_t i = 0; i < survey->seen.count; i++) {
        GemNet net = survey->seen.items[i];
        const GemNode *node = &survey->view.nodes.items[net];
        if (is_input(survey, net))
            continue;
        if (node->op == GEM_RESULT && rebuild.instances[node->a] == GEM_NONE)
            gem_rebuild_instance(&rebuild, node->a);
        gem_rebuild_copy(&rebuild, net);
    }
    gem_rebuild_connect(&rebuild);
    return gem_rebuild_end(&rebuild);
}

/* What an inlined instance checks or keeps stays with the instance in the builder. */
static void flatten_region(const GemWorkshop *workshop, const GemModule *copy, GemRegion *region)
{
    const GemDesign *design = workshop->design;
    GemModule *module = &region->module;
    GemNets loop = {0};
    if (!gem_inline_all(workshop, copy, GEM_INLINE_PLAINLY, module, &loop)) {
        region->obstacle = GEM_OBSTACLE_LOOP;
        GEM_RELEASE(design->context, loop);
        return;
    }
    module->checks.count = module->watches.count = module->kept.count = 0;
    module->attributes.count = module->types.count = 0;
    gem_sweep(design, module, NULL);
    for (GemNet net = 0; net < module->nodes.count; net++)
        find_obstacle(region, module, net);
    if (!region->obstacle && module->instances.count) {
        region->obstacle = GEM_OBSTACLE_BLACK_BOX;
        region->position = module->instances.items[0].position;
    }
}

GemRegion gem_take_region(const GemWorkshop *workshop, const GemBuilder *builder, GemNet first,
                          const GemNets *outputs)
{
    GemContext *context = builder->context;
    const GemModule *whole = &builder->module;
    Survey survey = {builder->design, .first = first};
    survey.view = (GemModule){.nodes = whole->nodes,
                              .names = whole->names,
                              .positions = whole->positions,
                              .lists = whole->lists,
                              .words = whole->words,
                              .instances = whole->instances};
    survey.is_seen = gem_alloc(context, gem_word_count(whole->nodes.count), sizeof(uint64_t));
    GemRegion region = {0};
    survey_region(&survey, &region, outputs);
    if (!region.obstacle) {
        GemModule copy = copy_region(workshop, &survey);
        flatten_region(workshop, &copy, &region);
        gem_module_clear(context, &copy);
    }
    gem_free(context, survey.is_seen);
    gem_list_memo_release(context, &survey.lists);
    GEM_RELEASE(context, survey.seen);
    GEM_RELEASE(context, survey.view.inputs);
    GEM_RELEASE(context, survey.view.outputs);
    return region;
}

void gem_region_release(GemContext *context, GemRegion *region)
{
    gem_module_clear(context, &region->module);
    GEM_RELEASE(context, region->inputs);
}

void gem_put_region(GemBuilder *builder, const GemRegion *region, GemNets *outputs,
                    GemRegisterMaker *make_register, void *data)
{
    const GemModule *module = &region->module;
    GemPositionId position = builder->position;
    GemRebuild rebuild = {builder, module, .blame = GEM_NONE};
    gem_rebuild_open(&rebuild);
    for (GemNet net = 0; net < module->nodes.count; net++) {
        gem_rebuild_at(&rebuild, net);
        if (net < region->inputs.count)
            rebuild.map[net] = region->inputs.items[net];
        else if (module->nodes.items[net].op == GEM_REGISTER)
            gem_rebuild_set(&rebuild, net,
                            make_register(data, rebuild.map[gem_register_at(module, net)->next]));
        else
            gem_rebuild_copy(&rebuild, net);
    }
    for (uint32_t i = 0; i < outputs->count; i++)
        outputs->items[i] = rebuild.map[module->outputs.items[i].net];
    gem_rebuild_connect(&rebuild);
    gem_free(builder->context, rebuild.map);
    builder->position = position;
}
