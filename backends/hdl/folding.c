/* Decides which nodes get a signal, in one pass from the last node to the first. Every reader of
 * a node comes after it, so by its turn a node knows whether it is shared, and what its site is. */
#include "backends/hdl/cases.h"
#include "backends/hdl/meanings.h"
#include "backends/hdl/routes.h"
#include "backends/hdl/sites.h"
#include "backends/hdl/state.h"
#include "backends/hdl/tables.h"

/* Operands */

/* The site of either operand of AND to MUL. */
static HDL_INLINE UseSite side_site(const GemNode *node, UseSite site, uint32_t cost)
{
    bool is_logic = place_of(site) >= AS_CONDITION && node->op <= GEM_OR && node->width == 1;
    return inner_site(site, is_logic ? AS_CONDITION : AS_OPERAND, cost);
}

static void use_inverted(HdlWriter *writer, const GemNode *node, UseSite site, bool is_repeated)
{
    bool is_logic = node->width == 1 && place_of(site) >= AS_CONDITION;
    bool is_double = writer->nodes[node->a].op == GEM_NOT;
    if (is_repeated)
        use_signal(writer, node->a, site);
    else
        use(writer, node->a,
            inner_site(site, is_logic ? AS_CONDITION : AS_OPERAND, is_double ? NEST : STEP));
}

static UseSite arm_site(const HdlWriter *writer, UseSite site)
{
    UseSite arm = fresh_site(site.owner, writer->dialect.is_strict ? AS_OPERAND : AS_TAIL);
    bool is_combinational = place_of(site) != AS_NEXT_STATE;
    arm.traits |= is_combinational && writer->dialect.wants_plain_arms ? IN_ARM : 0;
    return arm;
}

/* Under a clock a choice may be a statement, and so may a choice that is one of its arms. */
static bool nests(const HdlWriter *writer, GemNet arm, UseSite site)
{
    return place_of(site) == AS_NEXT_STATE && !writer->dialect.is_strict &&
           writer->nodes[arm].op == GEM_MUX;
}

static void use_arm(HdlWriter *writer, GemNet arm, UseSite site)
{
    use(writer, arm,
        nests(writer, arm, site) ? inner_site(site, AS_NEXT_STATE, NEST) : arm_site(writer, site));
}

/* The case is the one that plan_node() has just found. */
static void use_case(HdlWriter *writer, UseSite site)
{
    const HdlCase *choice = writer->spare_case;
    for (uint32_t i = 0; i < choice->field_count; i++)
        use_name(writer, choice->fields[i], arm_site(writer, site));
    for (HdlArms arms = hdl_arms(&writer->spare_case, 1); hdl_next_arm(&arms);)
        use_arm(writer, hdl_arm_value(choice, arms.arm), site);
    if (choice->fallback != GEM_NONE)
        use_arm(writer, choice->fallback, site);
}

static void use_mux(HdlWriter *writer, const GemNode *node, UseSite site)
{
    bool is_chain = place_of(site) >= AS_TAIL;
    UseSite arm = is_chain ? (UseSite){site.owner, ROOM | (site.traits & IN_ARM)} : site;
    use(writer, node->a, inner_site(arm, AS_CONDITION, NEST));
    if (nests(writer, node->b, site))
        use_arm(writer, node->b, site);
    else
        use_operand(writer, node->b, arm);
    Place tail = nests(writer, node->c, site) ? AS_NEXT_STATE : is_chain ? AS_TAIL : AS_OPERAND;
    use(writer, node->c, inner_site(site, tail, is_chain ? ARM : NEST));
}

static void use_concat(HdlWriter *writer, const GemNode *node, UseSite site)
{
    HdlShift shift;
    if (hdl_is_shift(writer, node, &shift)) {
        use_operand(writer, shift.net, site);
        return;
    }
    const GemNet *parts = writer->module->lists.items + node->a;
    UseSite inner = inner_site(site, AS_OPERAND, NEST);
    GemNet last = GEM_NONE;
    for (uint32_t i = 0; i < node->b; i++) {
        GemNet part = hdl_run_of(writer, parts[i]).net;
        if (part != last || writer->nodes[part].width > 1)
            use(writer, part, inner);
        last = part;
    }
}

static void use_select(HdlWriter *writer, GemNet net, UseSite site)
{
    const GemNode *node = &writer->nodes[net];
    HdlTable *table = hdl_table_of(writer, node);
    use_name(writer, node->c, site);
    if (!table) {
        use_signal(writer, hdl_selected_whole(writer, node), site);
        return;
    }
    bool is_used = table->first != GEM_NONE;
    table->first = net;
    for (uint32_t i = is_used ? 0 : table->count; i-- > 0;)
        use(writer, hdl_choices(writer, table)[i],
            fresh_site(site.owner, writer->dialect.is_strict ? AS_OPERAND : AS_TAIL));
}

static void use_division(HdlWriter *writer, GemNet net, UseSite site)
{
    const GemNode *node = &writer->nodes[net];
    bool is_guarded = hdl_is_guarded(writer, net);
    (is_guarded && node->op == GEM_MOD ? use_name : use_operand)(writer, node->a, site);
    (is_guarded ? use_name : use_operand)(writer, node->b, site);
}

static void use_read(HdlWriter *writer, GemNet net, UseSite site)
{
    use_name(writer, writer->nodes[net].a, site);
    if (hdl_is_private_read(writer, net)) {
        note_root(writer, writer->nodes[net].a);
        HDL_PUSH(GemNet, writer->private_reads, net);
    }
}

static void use_shift(HdlWriter *writer, GemNet net, UseSite site)
{
    const GemNode *node = &writer->nodes[net];
    bool is_guarded = hdl_is_guarded(writer, net);
    (is_guarded && node->op == GEM_SRA ? use_name : use_operand)(writer, node->a, site);
    (is_guarded ? use_name : use_operand)(writer, node->b, site);
}

static void use_sliced(HdlWriter *writer, GemNet net, UseSite site)
{
    GemNet whole = writer->nodes[net].a;
    if (!(writer->flags[whole] & HDL_WHOLE))
        gem_put_bytes(&writer->slices, &net, sizeof net);
    note_use(writer->flags, writer->labels, whole, site, HDL_SIGNAL);
}

/* Lends the reader's name to what feeds an unnamed register, if that is still to be planned. */
static void pass_owner(HdlWriter *writer, GemNet net, UseSite site)
{
    const GemRegister *state = &writer->module->registers.items[writer->nodes[net].a];
    for (HdlUpdate update = hdl_updates(state); hdl_next_update(writer, &update);)
        if (update.value < net)
            store_site(&writer->labels[update.value],
                       (UseSite){site.owner, load_site(&writer->labels[update.value]).traits});
}

static void use_operands(HdlWriter *writer, GemNet net, UseSite site)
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
    case GEM_MUX: use_mux(writer, node, site); break;
    case GEM_SLICE: use_sliced(writer, net, site); break;
    case GEM_CONCAT: use_concat(writer, node, site); break;
    case GEM_SELECT: use_select(writer, net, site); break;
    case GEM_READ: use_read(writer, net, site); break;
    case GEM_DIV:
    case GEM_MOD: use_division(writer, net, site); break;
    case GEM_BUFFER: use(writer, node->a, site); break;
    case GEM_DRIVE: use_range(writer, hdl_origin(writer, node->a), site); break;
    case GEM_REGISTER: pass_owner(writer, net, site); break;
    case GEM_RESULT:
        if (!hdl_is_source(writer, net))
            use_signal(writer, hdl_result(writer, node->a, node->b), site);
        break;
    default: break;
    }
}

/* Folding */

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
static bool may_stand_at(const HdlWriter *writer, GemNet net, UseSite site)
{
    const GemNode *node = &writer->nodes[net];
    bool is_strict = writer->dialect.is_strict;
    Place place = place_of(site);
    if (writer->flags[net] & HDL_CASE)
        return place >= (is_strict ? AS_STATEMENT : AS_NEXT_STATE);
    if (hdl_table_of(writer, node) || hdl_is_private_read(writer, net))
        return false;
    if (node->op == GEM_READ || hdl_is_guarded(writer, net))
        return place >= AS_STATEMENT;
    switch (node->op) {
    case GEM_BUFFER:
    case GEM_RESULT: return false;
    case GEM_DRIVE:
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

/* `state == IDLE` says more than a made-up name for it would. */
static bool is_cheap_test(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    return node->op == GEM_EQ && !(writer->flags[net] & HDL_AS_BIT) &&
           writer->nodes[node->b].op == GEM_CONST && hdl_is_tag(writer, node->a) &&
           (writer->nodes[node->a].op == GEM_SLICE || writer->module->names[node->a] ||
            hdl_is_source(writer, node->a));
}

static bool needs_signal(const HdlWriter *writer, GemNet net, UseSite site)
{
    const GemNode *node = &writer->nodes[net];
    uint8_t flags = writer->flags[net];
    if (flags & HDL_SIGNAL)
        return true;
    /* Equal constants are one node, so a name on one may be that of another. */
    if (node->op == GEM_CONST)
        return (flags & HDL_SHARED) && node->width > WIDEST_REPEATED_CONSTANT &&
               !hdl_is_filled(writer, net, false);
    if (is_named(writer, net))
        return true;
    if (node->op == GEM_SLICE)
        return false;
    if (flags & HDL_SHARED)
        return (flags & HDL_OUTPUT) ||
               !(is_cheap_inverse(writer, node) || is_cheap_test(writer, net));
    return !(site.traits & ROOM_MASK) || !may_stand_at(writer, net, site);
}

/* The stem for a signal that has no name of its own. */
static HDL_INLINE uint32_t borrow_stem(HdlWriter *writer, const GemNode *node, GemString owner)
{
    if (node->op == GEM_RESULT) {
        const GemInstance *instance = &writer->module->instances.items[node->a];
        return hdl_take_stem(writer, instance_name(writer->design, instance), HDL_ROLE_RESULT);
    }
    return hdl_take_stem(writer, owner,
                         node->op == GEM_REGISTER ? HDL_ROLE_REGISTER : HDL_ROLE_TEMPORARY);
}

/* Returns the site of the signal's own statement. */
static HDL_INLINE UseSite give_signal(HdlWriter *writer, GemNet net, UseSite site)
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

static bool is_case(HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    if (node->op == GEM_MUX)
        return hdl_may_head_case(writer, node) && hdl_find_case(writer, net, writer->spare_case);
    if (node->op != GEM_SELECT)
        return false;
    hdl_find_tables(writer);
    return hdl_selected_whole(writer, node) == GEM_NONE && !hdl_table_of(writer, node) &&
           hdl_find_case(writer, net, writer->spare_case);
}

static HDL_OUT_OF_LINE void plan_node(HdlWriter *writer, GemNet net, UseSite site)
{
    const GemNode *node = &writer->nodes[net];
    writer->ops |= 1u << node->op;
    if (is_case(writer, net))
        writer->flags[net] |= HDL_CASE;
    if (needs_signal(writer, net, site))
        site = give_signal(writer, net, site);
    if (writer->flags[net] & HDL_CASE)
        use_case(writer, site);
    else
        use_operands(writer, net, site);
}

/* Large designs are made of AND to MUL, which may stand anywhere and so have a short way. */
void hdl_plan_nodes(HdlWriter *writer)
{
    const GemString *names = writer->module->names;
    const GemNode *nodes = writer->nodes;
    uint8_t *flags = writer->flags;
    HdlLabel *labels = writer->labels;
    bool is_strict = writer->dialect.is_strict;
    for (size_t net = writer->module->nodes.count, end = writer->module->inputs.count;
         net-- > end;) {
        uint8_t known = flags[net];
        if (!(known & HDL_USED))
            continue;
        GemNode node = nodes[net];
        UseSite site = load_site(&labels[net]);
        if (node.op < GEM_AND || node.op > GEM_MUL) {
            plan_node(writer, net, site);
            continue;
        }
        if (node.op >= GEM_ADD)
            writer->ops |= 1u << node.op;
        if ((known & (HDL_SIGNAL | HDL_SHARED)) || (names[net] && !(known & HDL_OUTPUT)) ||
            !(site.traits & ROOM_MASK))
            site = give_signal(writer, net, site);
        UseSite right = side_site(&node, site, NEST), left = right;
        if (nodes[node.a].op == node.op && node.op != GEM_MUL)
            left = side_site(&node, site, STEP);
        uint8_t marks = marks_at(is_strict, right);
        note_use(flags, labels, node.a, left, marks);
        note_use(flags, labels, node.b, right, marks);
        if (site.traits & IN_ARM) {
            keep_arm_plain(writer, node.a);
            keep_arm_plain(writer, node.b);
        }
    }
}
