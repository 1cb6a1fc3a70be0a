/* Plans a module. Its roots come first: the outputs, registers, memories and instances, which are
 * written whether or not a node reads them. Then the nodes are folded, and the signals named. */
#include "backends/hdl/sites.h"

/* A signal that something other than an expression drives. */
static void add_source(HdlWriter *writer, GemNet net)
{
    writer->flags[net] |= HDL_USED | HDL_SIGNAL;
}

static void use_if_present(HdlWriter *writer, GemNet net, GemString owner, Place place)
{
    if (net != GEM_NONE)
        use(writer, net, fresh_site(owner, place));
}

static void use_registers(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *state = &module->registers.items[i];
        GemString name = module->names[state->output];
        add_source(writer, state->output);
        use_if_present(writer, state->clock, name, AS_OPERAND);
        use_if_present(writer, state->reset, name, AS_CONDITION);
        for (HdlUpdate update = hdl_updates(state); hdl_next_update(writer, &update);) {
            use_if_present(writer, update.condition, name, AS_CONDITION);
            use_if_present(writer, update.value, name, AS_NEXT_STATE);
        }
    }
}

static void use_memories(HdlWriter *writer)
{
    for (uint32_t i = 0; i < writer->module->memories.count; i++) {
        const GemMemory *memory = &writer->module->memories.items[i];
        writer->memory_labels[i].stem = hdl_take_stem(writer, memory->name, HDL_ROLE_MEMORY);
        if (memory->clock == GEM_NONE)
            continue;
        use_if_present(writer, memory->clock, memory->name, AS_OPERAND);
        use_if_present(writer, memory->write_enable, memory->name, AS_CONDITION);
        use_if_present(writer, memory->write_data, memory->name, AS_OPERAND);
        use_name(writer, memory->write_address, fresh_site(memory->name, AS_OPERAND));
    }
}

static void use_instances(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemInstance *instance = &module->instances.items[i];
        const GemModule *child = writer->design->modules.items[instance->module];
        UseSite site = fresh_site(instance_name(writer, i), AS_OPERAND);
        writer->instance_labels[i].stem = hdl_take_stem(writer, site.owner, HDL_ROLE_INSTANCE);
        for (uint32_t k = 0; k < child->inputs.count; k++) {
            GemNet net = module->lists.items[instance->inputs + k];
            bool needs_name = writer->dialect.is_strict && writer->nodes[net].op != GEM_CONST;
            (needs_name ? use_name : use)(writer, net, site);
        }
    }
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

void hdl_plan(HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->design->modules.items[index];
    uint32_t instances = module->instances.count;
    writer->module = module;
    writer->nodes = module->nodes.items;
    writer->unit = &writer->units[index];
    writer->flags = renew(writer, writer->flags, module->nodes.count, 1);
    writer->labels = renew(writer, writer->labels, module->nodes.count, sizeof(HdlLabel));
    writer->memory_labels =
        renew(writer, writer->memory_labels, module->memories.count, sizeof(HdlLabel));
    writer->instance_labels = renew(writer, writer->instance_labels, instances, sizeof(HdlLabel));
    writer->first_result = renew(writer, writer->first_result, instances, sizeof(uint32_t));
    writer->slices.next = writer->slices.start;
    writer->signal_count = writer->ops = 0;
    hdl_reset_stems(writer);

    use_outputs(writer);
    use_registers(writer);
    use_memories(writer);
    use_instances(writer);
    find_results(writer);
    hdl_plan_nodes(writer);
    label_ports(writer);
    hdl_name_labels(writer);
}
