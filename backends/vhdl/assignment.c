/* VHDL assignments. A value that is a choice of any kind unfolds into branches, which are written
 * as `when ... else` outside a process and as `if` inside one. Neither `case` nor `with select`
 * is used: GHDL 2.0 drops the `others` arm of both when it writes a netlist as Verilog. */
#include "backends/vhdl/vhdl.h"

typedef enum TestKind { OTHERWISE, IF_NET, IF_OPERATION, IF_MATCH, IF_IN_RANGE, IF_ZERO } TestKind;
typedef enum ValueKind { NET, OPERATION, ZEROS, ONES, SIGN_BITS } ValueKind;

typedef struct Branch {
    TestKind test;
    GemNet tested;
    ValueKind kind;
    GemNet value; /* for ZEROS and ONES, any net of the right width */
    const HdlArms *arms;
    HdlSense sense; /* of their patterns */
} Branch;

static void put_test(Vhdl *vhdl, const Branch *branch)
{
    switch (branch->test) {
    case IF_NET: vhdl_put_condition(vhdl, branch->tested); break;
    case IF_OPERATION: vhdl_put_test(vhdl, branch->tested); break;
    case IF_MATCH: vhdl_put_match(vhdl, branch->arms, branch->sense); break;
    case IF_ZERO:
        vhdl_put_numeric(vhdl, branch->tested, false);
        hdl_put(&vhdl->hdl.line, " = 0");
        break;
    default:
        vhdl_put_guard(vhdl, hdl_index_of(&vhdl->hdl, &vhdl->hdl.nodes[branch->tested]));
        break;
    }
}

/* Says whether the net was a constant that its meaning or its neighbours decide the form of. */
static HDL_OUT_OF_LINE bool put_entry(HdlWriter *writer, const VhdlAssignment *assignment,
                                      GemNet net)
{
    enum { SHORTEST_TABLE = 3 };
    HdlColumn column = assignment->column;
    if (vhdl_put_named(writer, net, assignment->meaning, assignment->type, VHDL_BOUNDED))
        return true;
    if (column.count < SHORTEST_TABLE || !hdl_is_folded(writer, net, GEM_CONST))
        return false;
    if (assignment->type == VHDL_UNSIGNED && !column.has_code)
        vhdl_put_constant(&writer->line, hdl_words(writer, net), writer->nodes[net].width,
                          VHDL_UNSIGNED, VHDL_OPEN);
    else
        vhdl_put_digits(&writer->line, hdl_words(writer, net), writer->nodes[net].width,
                        VHDL_BOUNDED);
    return true;
}

static void put_value(Vhdl *vhdl, const VhdlAssignment *assignment, const Branch *branch)
{
    HdlWriter *writer = &vhdl->hdl;
    VhdlType type = assignment->type;
    const GemNode *node = &writer->nodes[branch->value];
    if (node->op == GEM_CONST && branch->kind <= OPERATION &&
        put_entry(writer, assignment, branch->value))
        return;
    if (branch->kind == NET) {
        vhdl_put_value(vhdl, branch->value, type, VHDL_BOUNDED);
    } else if (branch->kind == OPERATION) {
        vhdl_put_definition(vhdl, branch->value, type);
    } else if (branch->kind == SIGN_BITS) {
        hdl_put(&writer->line, node->width > 1 ? "(others => " : "");
        vhdl_put_range(writer, hdl_range(writer, node->a, node->width - 1, 1));
        hdl_put(&writer->line, node->width > 1 ? ")" : "");
    } else {
        vhdl_put_uniform(&writer->line, branch->kind == ONES, node->width, VHDL_BOUNDED);
    }
}

static HDL_INLINE void put_target(HdlWriter *writer, const VhdlAssignment *assignment)
{
    if (assignment->name.bytes)
        hdl_put_text(&writer->line, assignment->name);
    else
        hdl_put_label(writer, assignment->label);
    if (assignment->is_element)
        hdl_put(&writer->line, "(0)");
    hdl_put_bytes(&writer->line, assignment->is_variable ? " := " : " <= ", 4);
}

static void write_concurrent(Vhdl *vhdl, VhdlAssignment *assignment, const Branch *branch)
{
    HdlLine *line = &vhdl->hdl.line;
    if (!assignment->branches++)
        put_target(&vhdl->hdl, assignment);
    put_value(vhdl, assignment, branch);
    if (branch->test == OTHERWISE) {
        hdl_put(line, ";");
        hdl_end_at(&vhdl->hdl, assignment->position);
        return;
    }
    hdl_break(line, " when ");
    line->nesting++;
    put_test(vhdl, branch);
    line->nesting--;
    hdl_put(line, " else");
    hdl_break_arm(line);
    line->must_break |= assignment->branches > 1;
}

static void open_branch(Vhdl *vhdl, VhdlAssignment *assignment, const Branch *branch)
{
    HdlLine *line = &vhdl->hdl.line;
    line->indent -= assignment->branches > 0;
    if (branch->test == OTHERWISE) {
        hdl_begin(line, "else");
    } else {
        hdl_open(line, assignment->branches ? "elsif " : "if ");
        put_test(vhdl, branch);
        hdl_close(line, " then");
        hdl_begin(line, "");
    }
    assignment->branches++;
}

static void write_branch(Vhdl *vhdl, VhdlAssignment *assignment, Branch branch)
{
    if (!assignment->is_sequential) {
        write_concurrent(vhdl, assignment, &branch);
        return;
    }
    bool holds =
        assignment->state && branch.kind == NET && branch.value == assignment->state->output;
    if (holds && assignment->branches && branch.test == OTHERWISE) {
        hdl_finish(&vhdl->hdl.line, "end if;");
        return;
    }
    if (assignment->branches || branch.test != OTHERWISE)
        open_branch(vhdl, assignment, &branch);
    if (holds && assignment->branches) {
        hdl_line(&vhdl->hdl.line, "null;");
        return;
    }
    put_target(&vhdl->hdl, assignment);
    put_value(vhdl, assignment, &branch);
    hdl_put(&vhdl->hdl.line, ";");
    hdl_end_at(&vhdl->hdl, assignment->position);
    if (assignment->branches && branch.test == OTHERWISE)
        hdl_finish(&vhdl->hdl.line, "end if;");
}

static HDL_OUT_OF_LINE void write_case(Vhdl *vhdl, VhdlAssignment *assignment, GemNet net)
{
    HdlWriter *writer = &vhdl->hdl;
    const HdlCase *choice = writer->spare_case;
    (void)hdl_find_case(writer, net, writer->spare_case);
    assignment->column = hdl_column_of(writer, net, choice);
    HdlSense sense = writer->nodes[net].op == GEM_SELECT ? HDL_QUANTITY : hdl_pattern_sense(choice);
    for (HdlArms arms = hdl_arms(&writer->spare_case, 1); hdl_next_arm(&arms);)
        write_branch(vhdl, assignment,
                     (Branch){IF_MATCH, net, NET, hdl_arm_value(choice, arms.arm), &arms, sense});
    write_branch(vhdl, assignment,
                 choice->fallback == GEM_NONE ? (Branch){.kind = ZEROS, .value = net}
                                              : (Branch){.kind = NET, .value = choice->fallback});
}

/* The node's index may be out of range, or its divisor zero. */
static HDL_OUT_OF_LINE void write_guarded(Vhdl *vhdl, VhdlAssignment *assignment, GemNet net)
{
    const GemNode *node = &vhdl->hdl.nodes[net];
    if (node->op == GEM_DIV || node->op == GEM_MOD) {
        write_branch(
            vhdl, assignment,
            (Branch){IF_ZERO, node->b, node->op == GEM_DIV ? ONES : NET, .value = node->a});
        write_branch(vhdl, assignment, (Branch){.kind = OPERATION, .value = net});
        return;
    }
    write_branch(vhdl, assignment, (Branch){IF_IN_RANGE, net, OPERATION, .value = net});
    write_branch(vhdl, assignment,
                 (Branch){.kind = node->op == GEM_SRA ? SIGN_BITS : ZEROS, .value = net});
}

/* Writes the node's own operation, whether or not it has a signal. */
static void write_operation(Vhdl *vhdl, VhdlAssignment *assignment, GemNet net)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *node = &writer->nodes[net];
    if (writer->flags[net] & HDL_CASE) {
        write_case(vhdl, assignment, net);
    } else if (node->op == GEM_BUFFER) {
        vhdl_write_assignment(vhdl, *assignment, node->a);
    } else if (node->op == GEM_MUX) {
        if (!assignment->column.count)
            assignment->column = hdl_column_of(writer, net, NULL);
        write_branch(vhdl, assignment, (Branch){IF_NET, node->a, NET, .value = node->b});
        if (hdl_is_signal(writer, node->c))
            write_branch(vhdl, assignment, (Branch){.kind = NET, .value = node->c});
        else
            write_operation(vhdl, assignment, node->c);
    } else if (node->op >= GEM_SHL && hdl_is_guarded(writer, net)) {
        write_guarded(vhdl, assignment, net);
    } else if (vhdl_is_boolean(writer, net)) {
        write_branch(vhdl, assignment, (Branch){IF_OPERATION, net, ONES, .value = net});
        write_branch(vhdl, assignment, (Branch){.kind = ZEROS, .value = net});
    } else {
        write_branch(vhdl, assignment, (Branch){.kind = OPERATION, .value = net});
    }
}

void vhdl_write_assignment(Vhdl *vhdl, VhdlAssignment assignment, GemNet value)
{
    if (hdl_is_signal(&vhdl->hdl, value))
        write_branch(vhdl, &assignment, (Branch){.kind = NET, .value = value});
    else
        write_operation(vhdl, &assignment, value);
}

static HDL_INLINE VhdlAssignment assignment_to(const HdlWriter *writer, GemNet net)
{
    return (VhdlAssignment){.label = writer->labels[net],
                            .meaning = hdl_meaning(writer, net),
                            .type = vhdl_signal_type(writer, net)};
}

void vhdl_write_definition(Vhdl *vhdl, GemNet net)
{
    VhdlAssignment assignment = assignment_to(&vhdl->hdl, net);
    assignment.is_sequential = assignment.is_variable = vhdl->uses_variables;
    const HdlTable *table = hdl_table_before(&vhdl->hdl, net);
    if (table)
        vhdl_fill_table(vhdl, table);
    write_operation(vhdl, &assignment, net);
}

void vhdl_write_private_read(Vhdl *vhdl, GemNet net)
{
    VhdlAssignment assignment = assignment_to(&vhdl->hdl, net);
    assignment.is_sequential = true;
    write_operation(vhdl, &assignment, net);
}

void vhdl_put_first_value(Vhdl *vhdl, const GemRegister *state)
{
    VhdlAssignment assignment = assignment_to(&vhdl->hdl, state->output);
    put_value(vhdl, &assignment, &(Branch){.kind = OPERATION, .value = state->initial});
}

/* A read port takes the word itself, since a signal for that may not exist. */
static void write_update(Vhdl *vhdl, VhdlAssignment assignment, const GemRegister *state,
                         GemNet value)
{
    if (hdl_is_read_port(&vhdl->hdl, state))
        write_operation(vhdl, &assignment, value);
    else
        vhdl_write_assignment(vhdl, assignment, value);
}

void vhdl_write_register(Vhdl *vhdl, const GemRegister *state)
{
    VhdlAssignment assignment = assignment_to(&vhdl->hdl, state->output);
    assignment.is_sequential = true;
    assignment.state = state;
    if (state->reset != GEM_NONE && hdl_async_reset(&vhdl->hdl, state).net == GEM_NONE)
        write_branch(vhdl, &assignment,
                     (Branch){IF_NET, state->reset, OPERATION, .value = state->initial});
    if (state->enable == GEM_NONE) {
        write_update(vhdl, assignment, state, state->next);
        return;
    }
    for (HdlUpdate update = hdl_updates(state); hdl_next_update(&vhdl->hdl, &update);) {
        open_branch(vhdl, &assignment, &(Branch){.test = IF_NET, .tested = update.condition});
        VhdlAssignment inner = assignment;
        inner.branches = 0;
        write_update(vhdl, inner, state, update.value);
    }
    hdl_finish(&vhdl->hdl.line, "end if;");
}
