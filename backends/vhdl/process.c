/* Very deep logic. Each signal on a path costs a simulator a delta cycle, and GHDL gives up after
 * 5000. So a module with long paths has its logic in one process, on variables, and what its
 * state, instances, pins and checks read leaves that process on signals of its own. */
#include "backends/vhdl/vhdl.h"

/* The most signals on a path. A module below the top may be one of many on it. */
enum { DEEPEST_TOP = 1000, DEEPEST_PART = 100 };

bool vhdl_is_too_deep(const HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->module;
    uint16_t limit = index == writer->design->top ? DEEPEST_TOP : DEEPEST_PART, depth = 0;
    if (writer->signal_count <= limit)
        return false;
    uint16_t *depths = gem_resize(writer->context, NULL, module->nodes.count, sizeof *depths);
    for (GemNet net = 0; net < module->nodes.count && depth <= limit; net++) {
        const GemNode *node = &writer->nodes[net];
        depth = 0;
        if (node->op >= GEM_AND && node->op <= GEM_SRA) {
            depth = depths[node->a] > depths[node->b] ? depths[node->a] : depths[node->b];
        } else {
            for (uint32_t i = hdl_operand_count(writer->operands, net); i-- > 0;)
                if (depths[hdl_operand(writer->operands, net, i)] > depth)
                    depth = depths[hdl_operand(writer->operands, net, i)];
        }
        depths[net] = depth += hdl_is_signal(writer, net);
    }
    gem_free(writer->context, depths);
    return depth > limit;
}

typedef struct Export {
    GemNet net;
    HdlLabel label;
} Export;

static bool is_in_process(const HdlWriter *writer, GemNet net)
{
    return !hdl_is_folded(writer, net, GEM_CONST) &&
           !hdl_is_source(writer,
                          hdl_is_folded(writer, net, GEM_SLICE) ? writer->nodes[net].a : net);
}

static GemBuffer find_exports(HdlWriter *writer)
{
    GemBuffer exports = {.context = writer->context};
    bool *is_exported = gem_alloc(writer->context, writer->module->nodes.count, sizeof(bool));
    for (uint32_t i = 0; i < HDL_COUNT(GemNet, writer->roots); i++) {
        GemNet net = HDL_ITEMS(GemNet, writer->roots)[i];
        if (!is_exported[net] && is_in_process(writer, net))
            HDL_PUSH(Export, exports, .net = net);
        is_exported[net] = true;
    }
    gem_free(writer->context, is_exported);
    return exports;
}

static void declare_export(HdlWriter *writer, HdlLabel label, GemNet net)
{
    uint32_t width = writer->nodes[net].width;
    hdl_put(&writer->line, "signal ");
    hdl_put_label(writer, label);
    hdl_put(&writer->line, " : ");
    vhdl_put_type(&writer->line, width, width > 1, vhdl_signal_type(writer, net));
    vhdl_put_zero_default(&writer->line, width > 1);
    hdl_line(&writer->line, ";");
}

static void put_sensitive(HdlWriter *writer, HdlLabel label, uint32_t *count)
{
    if ((*count)++)
        hdl_put_comma(&writer->line);
    else
        hdl_put(&writer->line, " (");
    hdl_put_label(writer, label);
}

/* False if the process is sensitive to nothing. */
static bool write_heading(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    uint32_t count = 0;
    hdl_put(&writer->line, "process");
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (hdl_is_signal(writer, net) && hdl_is_source(writer, net))
            put_sensitive(writer, writer->labels[net], &count);
    for (uint32_t i = 0; i < module->memories.count; i++)
        if (gem_memory_writes(module, i).count && !writer->is_private[i])
            put_sensitive(writer, writer->memory_labels[i], &count);
    hdl_begin(&writer->line, count ? ")" : "");
    return count;
}

static void write_export(Vhdl *vhdl, const Export *each)
{
    VhdlAssignment assignment = {.label = each->label,
                                 .meaning = hdl_meaning(&vhdl->hdl, each->net),
                                 .type = vhdl_signal_type(&vhdl->hdl, each->net),
                                 .is_sequential = true};
    vhdl_write_assignment(vhdl, assignment, each->net);
}

void vhdl_write_process(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    GemBuffer exports = find_exports(writer);
    Export *first = (void *)exports.start, *end = (void *)exports.next;
    GemNames *scope = writer->unit->scope;
    uint32_t series = hdl_given_stem(writer, scope->claim_series(scope, "settled_"));
    for (Export *each = first; each != end; each++) {
        each->label = hdl_next_label(writer, series);
        declare_export(writer, each->label, each->net);
    }
    vhdl_write_begin(&writer->line);

    bool is_sensitive = write_heading(writer);
    vhdl_declare_logic(vhdl);
    vhdl_write_begin(&writer->line);
    vhdl_write_logic(vhdl);
    for (const Export *each = first; each != end; each++)
        write_export(vhdl, each);
    vhdl_write_outputs(vhdl);
    if (!is_sensitive)
        hdl_line(&writer->line, "wait;");
    hdl_finish(&writer->line, "end process;");

    /* From here on, each of these nets is its signal. */
    for (const Export *each = first; each != end; each++) {
        writer->flags[each->net] |= HDL_SIGNAL;
        writer->labels[each->net] = each->label;
    }
    gem_free(writer->context, exports.start);
}
