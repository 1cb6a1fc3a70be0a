#include "backends/sdc/clocks.h"

/* Every pair of clocks takes two lines. */
enum { MOST_CLOCKS = 256 };

Clock *add_clock(const GemJob *job, Clocks *clocks, Clock clock)
{
    if (clocks->count == MOST_CLOCKS)
        job->refuse(job, 0, gem_format(job->context, "it has more than %d clocks", MOST_CLOCKS));
    clocks->items = gem_resize(job->context, clocks->items, clocks->count + 1, sizeof clock);
    clocks->items[clocks->count] = clock;
    return &clocks->items[clocks->count++];
}

/* A black box's input has the clock role only if the box is handed a clock that we know of. */
static void mark_clock(void *is_clock, GemReading reading)
{
    ((bool *)is_clock)[reading.net] |= reading.use == GEM_USE_CLOCK;
}

/* `net` is a black box's result, or a bit of one. */
static Clock clock_of_box(HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    const GemNode *result = node->op == GEM_SLICE ? &writer->nodes[node->a] : node;
    uint32_t box = writer->module->instances.items[result->a].module;
    const char *instance = hdl_label_text(writer, writer->instance_labels[result->a]).bytes;
    const char *pin = writer->units[box].outputs[result->b].bytes;
    const char *name = gem_format(writer->context, "%s.%s", instance, pin);
    const char *path = gem_format(writer->context, "%s/%s", instance, pin);
    if (!writer->design->modules.items[box]->outputs.items[result->b].layout)
        return (Clock){name, .source = path};
    uint32_t bit = node == result ? 0 : node->b;
    return (Clock){gem_format(writer->context, "%s.%u", name, bit),
                   .source = gem_format(writer->context, "%s[%u]", path, bit)};
}

static bool has_source(Clocks clocks, const char *source)
{
    for (uint32_t i = 0; i < clocks.count; i++)
        if (!strcmp(clocks.items[i].source, source))
            return true;
    return false;
}

static void add_own_clocks(HdlWriter *writer, Clocks *clocks)
{
    const GemModule *module = writer->module;
    bool *is_clock = gem_alloc(writer->context, module->nodes.count, sizeof *is_clock);
    gem_visit_readings(writer->design, module, mark_clock, is_clock);
    for (GemNet net = module->inputs.count; net < module->nodes.count; net++) {
        const GemNode *node = &writer->nodes[net];
        if (!is_clock[net] || writer->nodes[node->op == GEM_SLICE ? node->a : net].op != GEM_RESULT)
            continue;
        Clock clock = clock_of_box(writer, net);
        if (!has_source(*clocks, clock.source))
            add_clock(writer->job, clocks, clock);
    }
    gem_free(writer->context, is_clock);
}

static void add_inner_clocks(HdlWriter *writer, const Clocks *of_modules, Clocks *clocks)
{
    for (uint32_t i = 0; i < writer->module->instances.count; i++) {
        Clocks inner = of_modules[writer->module->instances.items[i].module];
        for (uint32_t j = 0; j < inner.count; j++) {
            const char *instance = hdl_label_text(writer, writer->instance_labels[i]).bytes;
            add_clock(writer->job, clocks,
                      (Clock){gem_format(writer->context, "%s.%s", instance, inner.items[j].name),
                              .source = gem_format(writer->context, "%s/%s", instance,
                                                   inner.items[j].source)});
        }
    }
}

Clocks find_clocks(HdlWriter *writer)
{
    const GemDesign *design = writer->design;
    const GemModule *top = design->modules.items[design->top];
    Clocks *of_modules = gem_alloc(writer->context, (size_t)design->top + 1, sizeof *of_modules);
    for (uint32_t i = 0; i < top->inputs.count; i++) {
        const char *name = writer->units[design->top].inputs[i].bytes;
        if (top->inputs.items[i].role == GEM_PORT_CLOCK)
            add_clock(writer->job, &of_modules[design->top], (Clock){name, name, .is_port = true});
    }
    for (uint32_t i = 0; i <= design->top; i++) {
        if (design->modules.items[i]->is_black_box)
            continue;
        hdl_plan(writer, i);
        add_own_clocks(writer, &of_modules[i]);
        add_inner_clocks(writer, of_modules, &of_modules[i]);
    }
    return of_modules[design->top];
}
