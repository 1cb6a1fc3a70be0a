/* Registers, wires, writes and instances are copied with the source's nets still in them, and
 * gem_rebuild_connect() maps those in place. */
#include "ir/build/rebuild.h"

GemBuilder *gem_workshop_builder(const GemWorkshop *workshop)
{
    GemBuilder *builder = gem_builder_new(workshop->design);
    builder->node_limit = workshop->node_limit;
    builder->on_node_limit = workshop->on_node_limit;
    builder->node_limit_data = workshop->node_limit_data;
    return builder;
}

static uint32_t *new_map(GemContext *context, uint32_t count)
{
    uint32_t *map = gem_resize(context, NULL, count, sizeof *map);
    return memset(map, 0xff, count * sizeof *map);
}

void gem_rebuild_open(GemRebuild *rebuild)
{
    GemBuilder *builder = rebuild->builder;
    const GemModule *source = rebuild->source;
    rebuild->map = new_map(builder->context, source->nodes.count);
    if (source->instances.count)
        rebuild->instances = new_map(builder->context, source->instances.count);
    rebuild->first_memory = builder->module.memories.count;
    for (uint32_t i = 0; i < source->memories.count; i++) {
        GemMemory memory = source->memories.items[i];
        if (memory.name)
            memory.name = gem_intern_scoped(builder->design, rebuild->scope, memory.name);
        const uint64_t *contents = gem_initial_word(source, &memory, 0);
        if (gem_memory_writes(source, i).count)
            gem_build_ram(builder, memory, contents);
        else
            gem_build_rom(builder, memory, contents);
    }
    rebuild->first_write = builder->module.writes.count;
    for (uint32_t i = 0; i < source->writes.count; i++) {
        GemWrite write = source->writes.items[i];
        write.memory += rebuild->first_memory;
        gem_build_write(builder, write);
    }
}

void gem_rebuild_inputs(GemRebuild *rebuild)
{
    const GemModule *source = rebuild->source;
    rebuild->first_input = rebuild->builder->module.nodes.count;
    for (uint32_t i = 0; i < source->inputs.count; i++) {
        const GemPort *port = &source->inputs.items[i];
        gem_rebuild_at(rebuild, port->net);
        GemNet input = rebuild->map[port->net] = gem_build_input(rebuild->builder, port->width);
        rebuild->builder->module.names[input] = source->names[port->net];
    }
}

void gem_rebuild_instance(GemRebuild *rebuild, uint32_t instance)
{
    GemBuilder *builder = rebuild->builder;
    const GemModule *source = rebuild->source;
    GemInstance old = source->instances.items[instance];
    GemString name = old.name;
    if (rebuild->scope && !name)
        name = builder->design->modules.items[old.module]->name;
    builder->position = old.position;
    rebuild->instances[instance] = gem_build_instance(
        builder, old.module, gem_intern_scoped(builder->design, rebuild->scope, name),
        source->lists.count ? source->lists.items + old.inputs : NULL);
}

GemRebuild gem_rebuild_begin(const GemWorkshop *workshop, const GemModule *source)
{
    GemRebuild rebuild = {gem_workshop_builder(workshop), source, .blame = GEM_NONE};
    gem_rebuild_open(&rebuild);
    gem_rebuild_inputs(&rebuild);
    for (uint32_t i = 0; i < source->instances.count; i++)
        gem_rebuild_instance(&rebuild, i);
    return rebuild;
}

GemNet gem_rebuild_wire(GemRebuild *rebuild, GemNet net)
{
    GemNet wire = gem_build_wire(rebuild->builder, rebuild->source->nodes.items[net].width);
    gem_drive_wire(rebuild->builder, wire, net);
    GEM_PUSH(rebuild->builder->context, rebuild->wires, wire);
    return wire;
}

GemNet gem_rebuild_forward(GemRebuild *rebuild, GemNet net)
{
    return rebuild->map[net] != GEM_NONE ? rebuild->map[net] : gem_rebuild_wire(rebuild, net);
}

/* Valid until the next call. */
static const GemNet *mapped_list(const GemRebuild *rebuild, const GemNode *node)
{
    GemBuilder *builder = rebuild->builder;
    builder->operands.count = 0;
    GEM_RESERVE(builder->context, builder->operands, node->b);
    GemNet *nets = builder->operands.items;
    for (uint32_t i = 0; i < node->b; i++)
        nets[i] = rebuild->map[rebuild->source->lists.items[node->a + i]];
    return nets;
}

static GemNet copy_select(GemRebuild *rebuild, const GemNode *node)
{
    GemBuilder *builder = rebuild->builder;
    GemChoices *choices = gem_list_memo(builder->context, &rebuild->choices, node);
    if (*choices == GEM_NONE)
        *choices = gem_build_choices(builder, mapped_list(rebuild, node), node->b);
    return gem_build_select_from(builder, rebuild->map[node->c], *choices);
}

GemNet gem_rebuild_const(const GemRebuild *rebuild, GemNet net)
{
    const GemNode *node = &rebuild->source->nodes.items[net];
    return gem_build_const(rebuild->builder, node->width, rebuild->source->words.items + node->a);
}

GemNet gem_rebuild_register(GemRebuild *rebuild, GemRegister model, GemNet initial)
{
    model.initial = initial;
    GemNet output = gem_build_register(rebuild->builder, model);
    gem_set_register_flags(&rebuild->builder->module, output,
                           gem_register_flags(rebuild->source, &model));
    GEM_PUSH(rebuild->builder->context, rebuild->registers, output);
    return output;
}

static GemNet copy_register(GemRebuild *rebuild, const GemNode *node)
{
    GemRegister reg = rebuild->source->registers.items[node->a];
    return gem_rebuild_register(rebuild, reg, gem_rebuild_const(rebuild, reg.initial));
}

GemNet gem_rebuild_like(GemRebuild *rebuild, GemNet net)
{
    GemBuilder *builder = rebuild->builder;
    const GemNet *map = rebuild->map;
    const GemNode *node = &rebuild->source->nodes.items[net];
    gem_rebuild_at(rebuild, net);
    if (node->width == 1 && node->op >= GEM_AND && node->op <= GEM_XOR)
        return gem_build_gate(builder, node->op, map[node->a], map[node->b]);
    switch (node->op) {
    case GEM_CONST: return gem_rebuild_const(rebuild, net);
    case GEM_INPUT: return map[net];
    case GEM_CLOCK: return GEM_CLOCK_NET;
    case GEM_RESET: return GEM_RESET_NET;
    case GEM_WIRE: return gem_rebuild_forward(rebuild, node->a);
    case GEM_NOT:
    case GEM_NEG:
    case GEM_ALL:
    case GEM_ANY:
    case GEM_PARITY: return gem_build_unary(builder, node->op, map[node->a]);
    case GEM_MUX: return gem_build_mux(builder, map[node->a], map[node->b], map[node->c]);
    case GEM_SLICE: return gem_build_slice(builder, map[node->a], node->b, node->width);
    case GEM_CONCAT: return gem_build_concat(builder, mapped_list(rebuild, node), node->b);
    case GEM_SELECT: return copy_select(rebuild, node);
    case GEM_REGISTER: return copy_register(rebuild, node);
    case GEM_READ: return gem_build_read(builder, rebuild->first_memory + node->b, map[node->a]);
    case GEM_RESULT: return gem_build_result(builder, rebuild->instances[node->a], node->b);
    case GEM_BUFFER: return gem_build_buffer(builder, map[node->a]);
    case GEM_DRIVE: return gem_build_drive(builder, map[node->a], map[node->b], map[node->c]);
    default: return gem_build_binary(builder, node->op, map[node->a], map[node->b]);
    }
}

void gem_rebuild_name(const GemRebuild *rebuild, GemNet built, GemString name)
{
    GemBuilder *builder = rebuild->builder;
    if (name && !builder->module.names[built] && gem_node(builder, built)->op > GEM_INPUT)
        builder->module.names[built] = gem_intern_scoped(builder->design, rebuild->scope, name);
}

static GEM_INLINE void connect_readers(const GemRebuild *rebuild, GemReader reader, uint32_t first,
                                       uint32_t count)
{
    GemBuilder *builder = rebuild->builder;
    gem_map_readers(builder->design, &builder->module, reader, (GemRun){first, count},
                    rebuild->map);
}

static void copy_checks(const GemRebuild *rebuild)
{
    GemBuilder *builder = rebuild->builder;
    const GemModule *source = rebuild->source;
    for (uint32_t i = 0; i < source->checks.count; i++) {
        GemCheck check = source->checks.items[i];
        check.scope = gem_intern_scoped(builder->design, rebuild->scope, check.scope);
        gem_build_check(builder, check,
                        check.watch_count ? source->watches.items + check.first_watch : NULL);
    }
    connect_readers(rebuild, GEM_READER_CHECK, builder->module.checks.count - source->checks.count,
                    source->checks.count);
    connect_readers(rebuild, GEM_READER_WATCH,
                    builder->module.watches.count - source->watches.count, source->watches.count);
}

/* What a source's register or buffer has become: one net, or the parts that it was split into. */
static GemNets successors(const GemRebuild *rebuild, GemNet net)
{
    const GemNode *node = gem_node(rebuild->builder, rebuild->map[net]);
    if (node->op == GEM_CONCAT)
        return (GemNets){.items = rebuild->builder->module.lists.items + node->a, .count = node->b};
    return (GemNets){.items = &rebuild->map[net], .count = 1};
}

static void copy_attribute(const GemRebuild *rebuild, GemAttribute attribute)
{
    if (attribute.subject == GEM_SUBJECT_NET) {
        GemNets nets = successors(rebuild, attribute.index);
        for (uint32_t i = 0; i < nets.count; i++) {
            attribute.index = nets.items[i];
            gem_add_attribute(rebuild->builder, attribute);
        }
    } else if (attribute.subject != GEM_SUBJECT_MODULE) {
        attribute.index = attribute.subject == GEM_SUBJECT_MEMORY
                              ? rebuild->first_memory + attribute.index
                              : rebuild->instances[attribute.index];
        if (attribute.index != GEM_NONE)
            gem_add_attribute(rebuild->builder, attribute);
    }
}

/* The module's own attributes wait for the end, since one that is inlined loses them. */
static void copy_annotations(const GemRebuild *rebuild)
{
    const GemModule *source = rebuild->source;
    for (uint32_t i = 0; i < source->kept.count; i++) {
        GemNets nets = successors(rebuild, source->kept.items[i]);
        for (uint32_t j = 0; j < nets.count; j++)
            if (gem_node(rebuild->builder, nets.items[j])->op != GEM_DRIVE) /* which keeps itself */
                gem_keep_net(rebuild->builder, nets.items[j]);
    }
    for (uint32_t i = 0; i < source->attributes.count; i++)
        copy_attribute(rebuild, source->attributes.items[i]);
    for (uint32_t i = 0; i < source->types.count; i++)
        gem_set_type(rebuild->builder, rebuild->map[source->types.items[i].net],
                     source->types.items[i].layout);
}

void gem_rebuild_connect(GemRebuild *rebuild)
{
    GemBuilder *builder = rebuild->builder;
    for (uint32_t i = 0; i < rebuild->wires.count; i++) {
        GemNet wire = rebuild->wires.items[i];
        gem_drive_wire(builder, wire, rebuild->map[gem_node(builder, wire)->a]);
    }
    for (uint32_t i = 0; i < rebuild->registers.count; i++)
        connect_readers(rebuild, GEM_READER_REGISTER,
                        gem_node(builder, rebuild->registers.items[i])->a, 1);
    connect_readers(rebuild, GEM_READER_WRITE, rebuild->first_write, rebuild->source->writes.count);
    for (uint32_t i = 0; i < rebuild->source->instances.count; i++)
        if (rebuild->instances[i] != GEM_NONE)
            connect_readers(rebuild, GEM_READER_INSTANCE, rebuild->instances[i], 1);
    copy_checks(rebuild);
    copy_annotations(rebuild);
    gem_list_memo_release(builder->context, &rebuild->choices);
    GEM_RELEASE(builder->context, rebuild->wires);
    GEM_RELEASE(builder->context, rebuild->registers);
    gem_free(builder->context, rebuild->instances);
    rebuild->instances = NULL;
}

void gem_rebuild_rest(GemRebuild *rebuild)
{
    for (GemNet net = 0; net < rebuild->source->nodes.count; net++)
        if (rebuild->map[net] == GEM_NONE)
            gem_rebuild_copy(rebuild, net);
    gem_rebuild_connect(rebuild);
}

void gem_rebuild_without_bare_buffers(GemRebuild *rebuild)
{
    const GemModule *source = rebuild->source;
    for (GemNet net = 0; net < source->nodes.count; net++) {
        if (gem_is_bare_buffer(source, net))
            gem_rebuild_set(rebuild, net, rebuild->map[source->nodes.items[net].a]);
        else
            gem_rebuild_copy(rebuild, net);
    }
    gem_rebuild_connect(rebuild);
}

GemModule gem_rebuild_end(GemRebuild *rebuild)
{
    GemContext *context = rebuild->builder->context;
    GemModule shell = gem_module_shell(context, rebuild->source);
    for (uint32_t i = 0; i < shell.inputs.count; i++)
        shell.inputs.items[i].net = rebuild->first_input + i;
    for (uint32_t i = 0; i < shell.outputs.count; i++)
        shell.outputs.items[i].net = rebuild->map[shell.outputs.items[i].net];
    for (uint32_t i = 0; i < rebuild->source->attributes.count; i++)
        if (rebuild->source->attributes.items[i].subject == GEM_SUBJECT_MODULE)
            gem_add_attribute(rebuild->builder, rebuild->source->attributes.items[i]);
    GemModule module = rebuild->builder->module;
    module.name = shell.name;
    module.position = shell.position;
    module.inputs = shell.inputs;
    module.outputs = shell.outputs;
    rebuild->builder->module = (GemModule){0};
    gem_builder_free(rebuild->builder);
    gem_free(context, rebuild->map);
    return module;
}

void gem_rebuild_replace(GemRebuild *rebuild, GemModule *module)
{
    GemContext *context = rebuild->builder->context;
    GemModule rebuilt = gem_rebuild_end(rebuild);
    gem_module_clear(context, module);
    *module = rebuilt;
}
