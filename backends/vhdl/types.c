/* Chooses which signals are `unsigned`: those that arithmetic reads or drives, and what follows
 * from them through logic. Any choice is correct, since expressions convert where they must; this
 * one needs few conversions. Ports, signals on ports, and unions are std_logic_vector. */
#include "backends/vhdl/vhdl.h"

enum {
    SUMS = 1u << GEM_NEG | 1u << GEM_ADD | 1u << GEM_SUB | 1u << GEM_MUL | 1u << GEM_DIV |
           1u << GEM_MOD,
    SHIFTS = 1u << GEM_SHL | 1u << GEM_SHR | 1u << GEM_SRA,
    GATES = 1u << GEM_AND | 1u << GEM_OR | 1u << GEM_XOR,
    ARITHMETIC = SUMS | SHIFTS | 1u << GEM_LT
};

VhdlType vhdl_type_of(const HdlWriter *writer, GemNet net)
{
    if (hdl_is_folded(writer, net, GEM_SLICE))
        net = writer->nodes[net].a;
    return vhdl_signal_type(writer, net);
}

static void mark(HdlWriter *writer, GemNet net)
{
    GemOp op = writer->nodes[net].op;
    if (op != GEM_INPUT && op != GEM_RESULT && op != GEM_CONST &&
        !(writer->meanings && hdl_holds_tag(writer, net)))
        writer->flags[net] |= VHDL_NUMERIC;
}

static void mark_arithmetic(HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    if (!(ARITHMETIC >> node->op & 1) || !(writer->flags[net] & HDL_USED))
        return;
    mark(writer, net);
    mark(writer, node->a);
    if (node->op != GEM_NEG)
        mark(writer, node->b);
}

static bool inherits(const HdlWriter *writer, const GemNode *node)
{
    if (node->op == GEM_MUX)
        return vhdl_type_of(writer, node->b) || vhdl_type_of(writer, node->c);
    if (GATES >> node->op & 1)
        return vhdl_type_of(writer, node->a) || vhdl_type_of(writer, node->b);
    return (node->op == GEM_NOT || node->op == GEM_SLICE || node->op == GEM_BUFFER) &&
           vhdl_type_of(writer, node->a);
}

static void clear_actuals(HdlWriter *writer, uint32_t index)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    for (uint32_t i = 0; i < writer->design->modules.items[instance->module]->inputs.count; i++) {
        GemNet net = writer->module->lists.items[instance->inputs + i];
        HdlRoute route = hdl_route(writer, index, i);
        for (uint32_t k = 0; k < route.count; k++)
            if (route.pieces[k].range.width > 1)
                writer->flags[route.pieces[k].range.signal] &= ~VHDL_NUMERIC;
        writer->flags[net] &= ~VHDL_NUMERIC;
        if (hdl_is_folded(writer, net, GEM_SLICE) && writer->nodes[net].width > 1)
            writer->flags[writer->nodes[net].a] &= ~VHDL_NUMERIC;
    }
}

void vhdl_choose_types(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    if (!(writer->ops & ARITHMETIC))
        return;
    for (GemNet net = 0; net < module->nodes.count; net++)
        mark_arithmetic(writer, net);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (inherits(writer, &writer->nodes[net]))
            mark(writer, net);
    for (uint32_t i = 0; i < module->registers.count; i++)
        if (vhdl_type_of(writer, module->registers.items[i].next))
            mark(writer, module->registers.items[i].output);
    for (uint32_t i = 0; i < module->instances.count; i++)
        clear_actuals(writer, i);
}

void vhdl_put_type(HdlLine *line, uint32_t width, bool is_vector, VhdlType type)
{
    if (!is_vector) {
        hdl_put(line, "std_logic");
        return;
    }
    hdl_put(line, type == VHDL_UNSIGNED ? "unsigned(" : "std_logic_vector(");
    hdl_put_number(line, width - 1);
    hdl_put(line, " downto 0)");
}

/* Every signal and output starts defined, or numeric_std would warn at time 0. */
void vhdl_put_zero_default(HdlLine *line, bool is_vector)
{
    if (is_vector)
        hdl_break(line, " := (others => '0')");
    else
        hdl_put(line, " := '0'");
}
