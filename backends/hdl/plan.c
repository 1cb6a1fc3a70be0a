/* Plans a module. Its roots come first: the outputs, state, instances, pins and checks, which are
 * written whether or not a node reads them. Then the nodes are folded, and the signals named. */
#include "backends/hdl/meanings.h"
#include "backends/hdl/routes.h"
#include "backends/hdl/sites.h"
#include "backends/hdl/state.h"

/* A signal that is written even if nothing reads it. */
static void add_source(HdlWriter *writer, GemNet net)
{
    writer->flags[net] |= HDL_USED | HDL_SIGNAL;
}

static void use_root(HdlWriter *writer, GemNet net, GemString owner, Place place)
{
    if (net == GEM_NONE)
        return;
    use(writer, net, fresh_site(owner, place));
    note_root(writer, net);
}

static void use_root_name(HdlWriter *writer, GemNet net, GemString owner)
{
    if (net == GEM_NONE)
        return;
    use_name(writer, net, fresh_site(owner, AS_OPERAND));
    note_root(writer, net);
}

/* A strict dialect writes a clock's origin, which is always a signal. */
static void use_clock(HdlWriter *writer, GemNet clock)
{
    if (!writer->dialect.is_strict)
        use_root_name(writer, clock, 0);
}

static void use_register(HdlWriter *writer, const GemRegister *state)
{
    GemString name = writer->module->names[state->output];
    HdlEdge reset = hdl_async_reset(writer, state);
    add_source(writer, state->output);
    use_clock(writer, state->clock);
    if (reset.net != GEM_NONE)
        use_root_name(writer, reset.net, name);
    else
        use_root(writer, state->reset, name, AS_CONDITION);
    if (hdl_is_read_port(writer, state)) {
        use_root(writer, state->enable, name, AS_CONDITION);
        use_root_name(writer, writer->nodes[state->next].a, name);
        HDL_PUSH(GemNet, writer->private_reads, state->output);
        return;
    }
    for (HdlUpdate update = hdl_updates(state); hdl_next_update(writer, &update);) {
        use_root(writer, update.condition, name, AS_CONDITION);
        use_root(writer, update.value, name, AS_NEXT_STATE);
    }
}

/* The data is written once for each lane, of this write or of another to the same memory. */
static void use_write(HdlWriter *writer, const GemWrite *write, bool has_lanes)
{
    GemString name = writer->module->memories.items[write->memory].name;
    use_clock(writer, write->clock);
    use_root_name(writer, write->address, name);
    if (hdl_lane_count(writer, write) > 1)
        use_root_name(writer, write->enable, name);
    else if (!hdl_always_writes(writer, write))
        use_root(writer, write->enable, name, AS_CONDITION);
    if (has_lanes)
        use_root_name(writer, write->data, name);
    else
        use_root(writer, write->data, name, AS_OPERAND);
}

static void use_memory(HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->module;
    GemRun writes = gem_memory_writes(module, index);
    bool has_lanes = false;
    writer->memory_labels[index].stem =
        hdl_take_stem(writer, module->memories.items[index].name, HDL_ROLE_MEMORY);
    for (uint32_t i = writes.first; i < writes.first + writes.count; i++)
        has_lanes |= hdl_lane_count(writer, &module->writes.items[i]) > 1;
    for (uint32_t i = writes.first; i < writes.first + writes.count; i++)
        use_write(writer, &module->writes.items[i], has_lanes);
}

static void use_route(HdlWriter *writer, HdlRoute route, GemString owner)
{
    for (uint32_t i = 0; i < route.count; i++) {
        if (hdl_is_literal(writer, route.pieces[i].range))
            continue;
        use_range(writer, route.pieces[i].range, fresh_site(owner, AS_OPERAND));
        note_root(writer, route.pieces[i].range.signal);
    }
}

static void use_instance(HdlWriter *writer, uint32_t index)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    GemString name = instance_name(writer->design, instance);
    writer->instance_labels[index].stem = hdl_take_stem(writer, name, HDL_ROLE_INSTANCE);
    for (uint32_t i = 0; i < writer->design->modules.items[instance->module]->inputs.count; i++) {
        GemNet net = writer->module->lists.items[instance->inputs + i];
        HdlRoute route = hdl_route(writer, index, i);
        if (route.count)
            use_route(writer, route, name);
        else if (writer->dialect.is_strict && writer->nodes[net].op != GEM_CONST)
            use_root_name(writer, net, name);
        else
            use_root(writer, net, name, AS_OPERAND);
    }
}

/* A drive is a statement of its own. Its node, if anything reads that, is the pin's level. */
static void use_kept(HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    if (node->op != GEM_DRIVE) {
        add_source(writer, net);
        return;
    }
    GemString name = writer->module->inputs.items[hdl_origin(writer, node->a).signal].name;
    use_root(writer, node->b, name, AS_CONDITION);
    use_root(writer, node->c, name, AS_OPERAND);
}

/* A check with no clock waits on signals. A strict dialect says some others in short comments. */
static void use_check(HdlWriter *writer, const GemCheck *check)
{
    use_clock(writer, check->clock);
    if (check->clock == GEM_NONE ||
        (writer->dialect.is_strict && check->kind != GEM_CHECK_ASSERT)) {
        use_root_name(writer, check->enable, 0);
        use_root_name(writer, check->condition, 0);
    } else {
        use_root(writer, check->enable, 0, AS_CONDITION);
        use_root(writer, check->condition, 0, AS_CONDITION);
    }
    for (uint32_t i = 0; check->kind != GEM_CHECK_COVER && i < check->watch_count; i++)
        use_root(writer, writer->module->watches.items[check->first_watch + i].net, 0, AS_OPERAND);
}

static void find_results(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    size_t count = 0;
    for (uint32_t i = 0; i < module->instances.count; i++) {
        writer->first_result[i] = count;
        count += writer->design->modules.items[module->instances.items[i].module]->outputs.count;
    }
    writer->results = gem_resize(writer->context, writer->results, count, sizeof(GemNet));
    memset(writer->results, 0xff, count * sizeof(GemNet));
    for (GemNet net = count ? module->nodes.count : 0; net-- > 0;) {
        const GemNode *node = &writer->nodes[net];
        if (node->op == GEM_RESULT)
            writer->results[writer->first_result[node->a] + node->b] = net;
    }
    for (size_t i = 0; i < count; i++)
        if (writer->results[i] != GEM_NONE)
            add_source(writer, writer->results[i]);
}

static bool may_take_name_of(const HdlWriter *writer, const GemPort *output)
{
    GemOp op = writer->nodes[output->net].op;
    GemString name = writer->module->names[output->net];
    return op != GEM_INPUT && op != GEM_CONST && (name ? name == output->name : op != GEM_SLICE);
}

static void use_outputs(HdlWriter *writer)
{
    for (uint32_t i = 0; i < writer->module->outputs.count; i++) {
        const GemPort *output = &writer->module->outputs.items[i];
        use(writer, output->net, fresh_site(output->name, AS_STATEMENT));
        if (may_take_name_of(writer, output))
            writer->flags[output->net] |= HDL_OUTPUT;
    }
}

static void label_ports(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    for (GemNet net = 0; net < module->inputs.count; net++) {
        add_source(writer, net);
        writer->labels[net].stem = hdl_given_stem(writer, writer->unit->inputs[net]);
    }
    for (uint32_t i = module->outputs.count; i-- > 0;) {
        const GemPort *output = &module->outputs.items[i];
        if (hdl_is_signal(writer, output->net) && (writer->flags[output->net] & HDL_OUTPUT) &&
            may_take_name_of(writer, output))
            writer->labels[output->net].stem = hdl_given_stem(writer, writer->unit->outputs[i]);
    }
}

static void *renew(HdlWriter *writer, void *block, uint32_t count, size_t size)
{
    gem_free(writer->context, block);
    return gem_alloc(writer->context, count, size);
}

static void *forget(HdlWriter *writer, void *block)
{
    gem_free(writer->context, block);
    return NULL;
}

static void start_plan(HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->design->modules.items[index];
    uint32_t instances = module->instances.count, memories = module->memories.count;
    writer->module = module;
    writer->nodes = module->nodes.items;
    writer->unit = &writer->units[index];
    writer->flags = renew(writer, writer->flags, module->nodes.count, 1);
    writer->labels = renew(writer, writer->labels, module->nodes.count, sizeof(HdlLabel));
    writer->memory_labels = renew(writer, writer->memory_labels, memories, sizeof(HdlLabel));
    writer->is_private = renew(writer, writer->is_private, memories, sizeof(bool));
    writer->instance_labels = renew(writer, writer->instance_labels, instances, sizeof(HdlLabel));
    writer->first_result = renew(writer, writer->first_result, instances, sizeof(uint32_t));
    writer->first_route = renew(writer, writer->first_route, instances, sizeof(uint32_t));
    *writer->operands =
        (HdlOperands){writer->context, module, forget(writer, writer->operands->firsts)};
    writer->readers = forget(writer, writer->readers);
    writer->table_numbers = forget(writer, writer->table_numbers);
    writer->meanings = forget(writer, writer->meanings);
    GemBuffer *lists[] = {&writer->slices, &writer->ranges, &writer->roots, &writer->private_reads,
                          &writer->pieces, &writer->routes, &writer->tables};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        lists[i]->next = lists[i]->start;
    writer->signal_count = writer->ops = 0;
    writer->has_body = false;
    hdl_reset_stems(writer);
    for (uint32_t i = 0; i < memories; i++)
        writer->is_private[i] = hdl_must_be_private(writer, i);
}

static void use_roots(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    use_outputs(writer);
    for (uint32_t i = 0; i < module->registers.count; i++)
        use_register(writer, &module->registers.items[i]);
    for (uint32_t i = 0; i < module->memories.count; i++)
        use_memory(writer, i);
    for (uint32_t i = 0; i < module->instances.count; i++)
        use_instance(writer, i);
    for (uint32_t i = 0; i < module->kept.count; i++)
        use_kept(writer, module->kept.items[i]);
    for (uint32_t i = 0; i < module->checks.count; i++)
        use_check(writer, &module->checks.items[i]);
}

void hdl_plan(HdlWriter *writer, uint32_t index)
{
    start_plan(writer, index);
    find_results(writer);
    hdl_find_meanings(writer);
    hdl_find_routes(writer);
    use_roots(writer);
    hdl_plan_nodes(writer);
    label_ports(writer);
    hdl_name_labels(writer);
}
