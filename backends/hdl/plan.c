/* Decides which nodes get a signal, in one pass from the last node to the first. Every reader of
 * a node comes after it, so by its turn a node knows whether it is shared, and the site where it
 * would be written: whose expression that is, what may stand there, and how much room is left.
 * Until a node is labelled, its label holds that site. */
#include "backends/hdl/idioms.h"

/* What may stand at a site. Each place allows all that those before it do. */
typedef enum Place {
    AS_OPERAND,
    AS_CONDITION, /* also a comparison, in a strict dialect */
    AS_TAIL,      /* the last arm of a choice: also another choice */
    AS_STATEMENT,
    AS_NEXT_STATE /* also a case */
} Place;

enum {
    /* An expression has this much room. A nested operand takes NEST of it, and one that only
     * lengthens a chain such as a ^ b ^ c takes STEP. */
    ROOM = 64,
    NEST = 14,
    STEP = 1,
    ARM = 2,
    WIDEST_REPEATED_CONSTANT = 128
};

/* A site's traits: its room, its place, and where it lies in a case. */
enum { ROOM_MASK = 0xff, PLACE_SHIFT = 8, PLACE_MASK = 7, IN_ARM = 1 << 11, LINKED = 1 << 12 };

typedef struct Site {
    GemString owner;
    uint32_t traits;
} Site;

static HDL_INLINE Place place_of(Site site)
{
    return (site.traits >> PLACE_SHIFT) & PLACE_MASK;
}

static HDL_INLINE Site fresh_site(GemString owner, Place place)
{
    return (Site){owner, ROOM | place << PLACE_SHIFT};
}

static HDL_INLINE Site inner_site(Site outer, Place place, uint32_t cost)
{
    uint32_t room = outer.traits & ROOM_MASK;
    return (Site){outer.owner,
                  (room > cost ? room - cost : 0) | place << PLACE_SHIFT | (outer.traits & IN_ARM)};
}

static HDL_INLINE void use_part(HdlWriter *writer, GemNet net, Site site, uint8_t more)
{
    writer->labels[net] = (HdlLabel){site.owner, .scratch = site.traits};
    uint8_t flags = writer->flags[net];
    writer->flags[net] = flags | more | HDL_USED | (flags & HDL_USED) * HDL_SHARED;
}

static HDL_INLINE void use(HdlWriter *writer, GemNet net, Site site)
{
    bool selects_in_arm = (site.traits & IN_ARM) && writer->nodes[net].op == GEM_SLICE;
    use_part(writer, net, site, selects_in_arm ? HDL_WHOLE | HDL_SIGNAL : HDL_WHOLE);
}

static void use_signal(HdlWriter *writer, GemNet net, Site site)
{
    use_part(writer, net, site, HDL_WHOLE | HDL_SIGNAL);
}

/* For what is written more than once, or sliced: a signal, or a slice of one. */
static void use_name(HdlWriter *writer, GemNet net, Site site)
{
    (writer->nodes[net].op == GEM_SLICE ? use : use_signal)(writer, net, site);
}

static void use_operand(HdlWriter *writer, GemNet net, Site site)
{
    use(writer, net, inner_site(site, AS_OPERAND, NEST));
}

/* Operands */

/* A node that is read again will have a signal or be a name, so only its owner still matters. */
static HDL_INLINE bool use_again(uint8_t *flags, HdlLabel *labels, GemNet net, Site site)
{
    if (!(flags[net] & HDL_USED) || (site.traits & IN_ARM))
        return false;
    labels[net].stem = site.owner;
    flags[net] |= HDL_SHARED | HDL_WHOLE;
    return true;
}

static HDL_INLINE void use_side(HdlWriter *writer, const GemNode *node, GemNet net, Site site,
                                bool is_chain)
{
    bool is_logic = node->op <= GEM_OR && place_of(site) >= AS_CONDITION && node->width == 1;
    use(writer, net,
        inner_site(site, is_logic ? AS_CONDITION : AS_OPERAND, is_chain ? STEP : NEST));
}

static void use_inverted(HdlWriter *writer, const GemNode *node, Site site, bool is_repeated)
{
    bool is_logic = node->width == 1 && place_of(site) >= AS_CONDITION;
    bool is_double = writer->nodes[node->a].op == GEM_NOT;
    if (is_repeated)
        use_signal(writer, node->a, site);
    else
        use(writer, node->a,
            inner_site(site, is_logic ? AS_CONDITION : AS_OPERAND, is_double ? NEST : STEP));
}

static Site arm_site(const HdlWriter *writer, Site site)
{
    Site arm = fresh_site(site.owner, writer->dialect.is_strict ? AS_OPERAND : AS_TAIL);
    bool is_combinational = place_of(site) != AS_NEXT_STATE;
    arm.traits |= is_combinational && writer->dialect.wants_plain_arms ? IN_ARM : 0;
    return arm;
}

static void use_link(HdlWriter *writer, const GemNode *node, Site site)
{
    GemNet subject = writer->nodes[node->a].a;
    const GemNode *next = &writer->nodes[node->c];
    Site arm = arm_site(writer, site), link = {site.owner, site.traits | LINKED};
    bool is_linked = next->op == GEM_MUX && (writer->flags[node->c] & HDL_CASE) &&
                     writer->nodes[next->a].a == subject;
    use_name(writer, subject, arm);
    use(writer, node->b, arm);
    use(writer, node->c, is_linked ? link : arm);
}

static void use_mux(HdlWriter *writer, const GemNode *node, Site site)
{
    bool is_chain = place_of(site) >= AS_TAIL;
    Site arm = is_chain ? (Site){site.owner, ROOM | (site.traits & IN_ARM)} : site;
    use(writer, node->a, inner_site(arm, AS_CONDITION, NEST));
    use_operand(writer, node->b, arm);
    use(writer, node->c, inner_site(site, is_chain ? AS_TAIL : AS_OPERAND, is_chain ? ARM : NEST));
}

static void use_concat(HdlWriter *writer, const GemNode *node, Site site)
{
    HdlShift shift;
    if (hdl_is_shift(writer, node, &shift)) {
        use_operand(writer, shift.net, site);
        return;
    }
    const GemNet *parts = writer->module->lists.items + node->a;
    Site inner = inner_site(site, AS_OPERAND, NEST);
    for (uint32_t i = 0; i < node->b; i++)
        use(writer, parts[i], inner);
}

static void use_select(HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    if (!(writer->flags[net] & HDL_CASE)) {
        use_signal(writer, hdl_selected_whole(writer, node), site);
        use_name(writer, node->c, site);
        return;
    }
    Site arm = arm_site(writer, site);
    use_name(writer, node->c, arm);
    for (uint32_t i = hdl_reachable_choices(writer, node); i-- > 0;)
        use(writer, writer->module->lists.items[node->a + i], arm);
}

static void use_shift(HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    bool is_guarded = hdl_is_guarded(writer, net);
    (is_guarded && node->op == GEM_SRA ? use_name : use_operand)(writer, node->a, site);
    (is_guarded ? use_name : use_operand)(writer, node->b, site);
}

static void use_sliced(HdlWriter *writer, GemNet net, Site site)
{
    GemNet whole = writer->nodes[net].a;
    if (!(writer->flags[whole] & HDL_WHOLE))
        gem_put_bytes(&writer->slices, &net, sizeof net);
    use_part(writer, whole, site, HDL_SIGNAL);
}

/* Lends the reader's name to what feeds an unnamed register, if that is still to be planned. */
static void pass_owner(HdlWriter *writer, GemNet net, Site site)
{
    const GemRegister *state = &writer->module->registers.items[writer->nodes[net].a];
    for (HdlUpdate update = hdl_updates(state); hdl_next_update(writer, &update);)
        if (update.value < net)
            writer->labels[update.value].stem = site.owner;
}

static void use_operands(HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    uint8_t flags = writer->flags[net];
    switch ((GemOp)node->op) {
    case GEM_NOT:
        use_inverted(writer, node, site, (flags & (HDL_SHARED | HDL_SIGNAL)) == HDL_SHARED);
        break;
    case GEM_NEG:
    case GEM_ALL:
    case GEM_ANY:
    case GEM_PARITY: use_operand(writer, node->a, site); break;
    case GEM_EQ:
    case GEM_LT:
    case GEM_SLT:
        use_operand(writer, node->a, site);
        use_operand(writer, node->b, site);
        break;
    case GEM_SHL:
    case GEM_SHR:
    case GEM_SRA: use_shift(writer, net, site); break;
    case GEM_MUX: (flags & HDL_CASE ? use_link : use_mux)(writer, node, site); break;
    case GEM_SLICE: use_sliced(writer, net, site); break;
    case GEM_CONCAT: use_concat(writer, node, site); break;
    case GEM_SELECT: use_select(writer, net, site); break;
    case GEM_READ: use_name(writer, node->a, site); break;
    case GEM_REGISTER: pass_owner(writer, net, site); break;
    case GEM_RESULT:
        if (!hdl_is_source(writer, net))
            use_signal(writer, hdl_result(writer, node->a, node->b), site);
        break;
    default: break;
    }
}

/* Folding */

static bool case_may_fold(const HdlWriter *writer, const GemNode *node, Site site)
{
    if (!writer->dialect.is_strict)
        return (site.traits & LINKED) || place_of(site) == AS_NEXT_STATE;
    return place_of(site) >= AS_STATEMENT &&
           (node->op == GEM_MUX || hdl_reachable_choices(writer, node) <= HDL_LONGEST_SELECT_CASE);
}

/* A comparison, or the NOT of one that nothing else has read, which together make one. */
static bool is_boolean(const HdlWriter *writer, const GemNode *node)
{
    if (node->op == GEM_NOT && !writer->module->names[node->a] &&
        !(writer->flags[node->a] & HDL_USED))
        node = &writer->nodes[node->a];
    return HDL_BOOLEAN_OPS >> node->op & 1;
}

static bool starts_chain(const HdlWriter *writer, const GemNode *mux)
{
    return writer->nodes[mux->c].op == GEM_MUX && !writer->module->names[mux->c];
}

/* Whether the language lets the node be written at that site. */
static bool may_stand_at(const HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    bool is_strict = writer->dialect.is_strict;
    Place place = place_of(site);
    if (writer->flags[net] & HDL_CASE)
        return case_may_fold(writer, node, site);
    if (node->op == GEM_READ || hdl_is_guarded(writer, net))
        return place >= AS_STATEMENT;
    switch (node->op) {
    case GEM_RESULT: return false;
    case GEM_SELECT: return !(site.traits & IN_ARM);
    case GEM_MUX: return place >= AS_TAIL || !(is_strict || starts_chain(writer, node));
    default: return !is_strict || place >= AS_CONDITION || !is_boolean(writer, node);
    }
}

static bool is_named(const HdlWriter *writer, GemNet net)
{
    return writer->module->names[net] && !(writer->flags[net] & HDL_OUTPUT);
}

/* The inverse of a signal is as easy to read as a name for it would be. */
static bool is_cheap_inverse(const HdlWriter *writer, const GemNode *node)
{
    if (node->op != GEM_NOT)
        return false;
    GemOp op = writer->nodes[node->a].op;
    return op != GEM_SLICE &&
           (op == GEM_INPUT || op == GEM_REGISTER || writer->module->names[node->a] ||
            (writer->flags[node->a] & HDL_USED));
}

static bool needs_signal(const HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    uint8_t flags = writer->flags[net];
    if (flags & HDL_SIGNAL)
        return true;
    /* Equal constants are one node, so a name on one may be that of another. */
    if (node->op == GEM_CONST)
        return (flags & HDL_SHARED) && node->width > WIDEST_REPEATED_CONSTANT &&
               !hdl_is_uniform(hdl_words(writer, net), node->width, false);
    if (is_named(writer, net))
        return true;
    if (node->op == GEM_SLICE)
        return false;
    if (flags & HDL_SHARED)
        return (flags & HDL_OUTPUT) || !is_cheap_inverse(writer, node);
    return !(site.traits & ROOM_MASK) || !may_stand_at(writer, net, site);
}

static GemString instance_name(const HdlWriter *writer, uint32_t index)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    return instance->name ? instance->name : writer->design->modules.items[instance->module]->name;
}

/* The stem for a signal that has no name of its own. */
static HDL_INLINE uint32_t borrow_stem(HdlWriter *writer, const GemNode *node, GemString owner)
{
    if (node->op == GEM_RESULT)
        return hdl_take_stem(writer, instance_name(writer, node->a), HDL_ROLE_RESULT);
    return hdl_take_stem(writer, owner,
                         node->op == GEM_REGISTER ? HDL_ROLE_REGISTER : HDL_ROLE_TEMPORARY);
}

/* Returns the site of the signal's own statement. */
static HDL_INLINE Site give_signal(HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    GemString name = node->op == GEM_CONST ? 0 : writer->module->names[net];
    GemString owner = name ? name : site.owner;
    uint8_t flags = writer->flags[net] | HDL_SIGNAL;
    if (name && !(flags & HDL_OUTPUT)) {
        writer->labels[net].stem = hdl_take_stem(writer, name, HDL_ROLE_NAMED);
    } else if (!(flags & HDL_OUTPUT) || !writer->dialect.reads_outputs) {
        writer->labels[net].stem = borrow_stem(writer, node, owner);
        flags &= ~HDL_OUTPUT;
    }
    writer->flags[net] = flags;
    writer->signal_count++;
    return fresh_site(owner, AS_STATEMENT);
}

static HDL_OUT_OF_LINE void plan_node(HdlWriter *writer, GemNet net, Site site)
{
    const GemNode *node = &writer->nodes[net];
    if (node->op == GEM_MUX && !(writer->flags[net] & HDL_CASE))
        hdl_find_case(writer, net);
    if (node->op == GEM_SELECT && hdl_selected_whole(writer, node) == GEM_NONE)
        writer->flags[net] |= HDL_CASE;
    if (needs_signal(writer, net, site))
        site = give_signal(writer, net, site);
    use_operands(writer, net, site);
}

static void plan_nodes(HdlWriter *writer)
{
    const GemString *names = writer->module->names;
    const GemNode *nodes = writer->nodes;
    uint8_t *flags = writer->flags;
    HdlLabel *labels = writer->labels;
    uint32_t ops = 0;
    for (size_t net = writer->module->nodes.count, end = writer->module->inputs.count;
         net-- > end;) {
        if (!(flags[net] & HDL_USED))
            continue;
        const GemNode *node = &nodes[net];
        Site site = {labels[net].stem, labels[net].scratch};
        ops |= 1u << node->op;
        if (node->op < GEM_AND || node->op > GEM_MUL) {
            plan_node(writer, net, site);
            continue;
        }
        /* These may stand anywhere. */
        if ((flags[net] & (HDL_SIGNAL | HDL_SHARED)) ||
            (names[net] && !(flags[net] & HDL_OUTPUT)) || !(site.traits & ROOM_MASK))
            site = give_signal(writer, net, site);
        if (!use_again(flags, labels, node->a, site))
            use_side(writer, node, node->a, site,
                     nodes[node->a].op == node->op && node->op != GEM_MUL);
        if (!use_again(flags, labels, node->b, site))
            use_side(writer, node, node->b, site, false);
    }
    writer->ops = ops;
}

/* Roots: what is written whether or not a node reads it */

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
        Site site = fresh_site(instance_name(writer, i), AS_OPERAND);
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
    writer->signal_count = 0;
    hdl_reset_stems(writer);

    use_outputs(writer);
    use_registers(writer);
    use_memories(writer);
    use_instances(writer);
    find_results(writer);
    plan_nodes(writer);
    label_ports(writer);
    hdl_name_labels(writer);
}
