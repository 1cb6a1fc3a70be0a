/* Clocked processes: one for each memory, and one for each run of registers that share a clock and
 * an asynchronous reset. */
#include "backends/vhdl/vhdl.h"

void vhdl_put_edge(Vhdl *vhdl, HdlEdge edge)
{
    HdlWriter *writer = &vhdl->hdl;
    hdl_put(&writer->line,
            edge.is_low ? vhdl_library_name(vhdl, VHDL_FALLING_EDGE) : "rising_edge");
    hdl_put(&writer->line, "(");
    vhdl_put_range(writer, hdl_origin(writer, edge.net));
    hdl_put(&writer->line, ")");
}

void vhdl_enter_edge(Vhdl *vhdl, HdlEdge *current, HdlEdge edge)
{
    HdlLine *line = &vhdl->hdl.line;
    if (hdl_same_edge(*current, edge))
        return;
    if (current->net != GEM_NONE)
        hdl_finish(line, "end if;");
    *current = edge;
    if (edge.net == GEM_NONE)
        return;
    hdl_put(line, "if ");
    vhdl_put_edge(vhdl, edge);
    hdl_begin(line, " then");
}

void vhdl_put_sensitive(Vhdl *vhdl, HdlRange range)
{
    HdlWriter *writer = &vhdl->hdl;
    bool is_first = !HDL_COUNT_BYTES(writer->line.text);
    if (is_first)
        vhdl->sensitive.next = vhdl->sensitive.start;
    for (uint32_t i = 0; i < HDL_COUNT(HdlRange, vhdl->sensitive); i++)
        if (!memcmp(HDL_ITEMS(HdlRange, vhdl->sensitive) + i, &range, sizeof range))
            return;
    gem_put_bytes(&vhdl->sensitive, &range, sizeof range);
    if (is_first)
        hdl_put(&writer->line, "process (");
    else
        hdl_put_comma(&writer->line);
    vhdl_put_range(writer, range);
}

/* Registers */

static bool share_process(const HdlWriter *writer, const GemRegister *first,
                          const GemRegister *other)
{
    return hdl_same_edge(hdl_register_edge(writer, first), hdl_register_edge(writer, other)) &&
           hdl_same_edge(hdl_async_reset(writer, first), hdl_async_reset(writer, other));
}

static void write_resets(Vhdl *vhdl, const GemRegister *first, const GemRegister *end)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlEdge reset = hdl_async_reset(writer, first);
    hdl_put(&writer->line, "if ");
    vhdl_put_range(writer, hdl_range(writer, reset.net, 0, 1));
    hdl_begin(&writer->line, reset.is_low ? " = '0' then" : " = '1' then");
    for (const GemRegister *state = first; state < end; state++) {
        if (hdl_is_read_port(writer, state))
            continue;
        hdl_put_signal(writer, state->output);
        hdl_put(&writer->line, " <= ");
        vhdl_put_first_value(vhdl, state);
        hdl_line(&writer->line, ";");
    }
    writer->line.indent--;
    hdl_put(&writer->line, "els");
}

static void write_registers(Vhdl *vhdl, const GemRegister *first, const GemRegister *end)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlEdge reset = hdl_async_reset(writer, first), edge = HDL_NO_EDGE;
    hdl_start_paragraph(writer);
    vhdl_put_sensitive(vhdl, hdl_origin(writer, first->clock));
    if (reset.net != GEM_NONE)
        vhdl_put_sensitive(vhdl, hdl_range(writer, reset.net, 0, 1));
    hdl_line(&writer->line, ")");
    hdl_begin(&writer->line, "begin");
    if (reset.net != GEM_NONE)
        write_resets(vhdl, first, end);
    vhdl_enter_edge(vhdl, &edge, hdl_register_edge(writer, first));
    for (const GemRegister *state = first; state < end; state++)
        if (!hdl_is_read_port(writer, state))
            vhdl_write_register(vhdl, state);
    vhdl_enter_edge(vhdl, &edge, HDL_NO_EDGE);
    hdl_finish(&writer->line, "end process;");
}

/* Memories */

/* A register that reads a private memory, or else a READ signal. */
typedef struct Reader {
    const GemRegister *state;
    GemNet read;
} Reader;

static bool next_reader(const HdlWriter *writer, uint32_t memory, uint32_t *at, Reader *reader)
{
    while (writer->is_private[memory] && *at < HDL_COUNT(GemNet, writer->private_reads)) {
        GemNet net = HDL_ITEMS(GemNet, writer->private_reads)[(*at)++];
        const GemNode *node = &writer->nodes[net];
        reader->state = node->op == GEM_REGISTER ? &writer->module->registers.items[node->a] : NULL;
        reader->read = reader->state ? reader->state->next : net;
        if (writer->nodes[reader->read].b == memory)
            return true;
    }
    return false;
}

static void write_memory_heading(Vhdl *vhdl, uint32_t memory, GemRun writes)
{
    HdlWriter *writer = &vhdl->hdl;
    Reader reader;
    hdl_start_paragraph(writer);
    for (uint32_t i = writes.first; i < writes.first + writes.count; i++)
        vhdl_put_sensitive(vhdl, hdl_origin(writer, writer->module->writes.items[i].clock));
    for (uint32_t at = 0; next_reader(writer, memory, &at, &reader);) {
        GemNet address = writer->nodes[reader.read].a;
        vhdl_put_sensitive(vhdl, reader.state
                                     ? hdl_origin(writer, reader.state->clock)
                                     : hdl_range(writer, address, 0, writer->nodes[address].width));
    }
    hdl_begin(&writer->line, ")");
    if (writer->is_private[memory])
        vhdl_declare_memory(vhdl, memory);
    vhdl_write_begin(&writer->line);
}

/* A private memory changes at once, so registers read it before the writes, and signals after. */
static void write_memory(Vhdl *vhdl, uint32_t memory)
{
    HdlWriter *writer = &vhdl->hdl;
    GemRun writes = gem_memory_writes(writer->module, memory);
    HdlEdge edge = HDL_NO_EDGE;
    Reader reader;
    if (!writes.count)
        return;
    write_memory_heading(vhdl, memory, writes);
    for (uint32_t at = 0; next_reader(writer, memory, &at, &reader);) {
        if (reader.state) {
            vhdl_enter_edge(vhdl, &edge, hdl_register_edge(writer, reader.state));
            vhdl_write_register(vhdl, reader.state);
        }
    }
    for (uint32_t i = writes.first; i < writes.first + writes.count; i++) {
        vhdl_enter_edge(vhdl, &edge, hdl_write_edge(&writer->module->writes.items[i]));
        vhdl_write_memory_port(vhdl, &writer->module->writes.items[i]);
    }
    vhdl_enter_edge(vhdl, &edge, HDL_NO_EDGE);
    for (uint32_t at = 0; next_reader(writer, memory, &at, &reader);)
        if (!reader.state)
            vhdl_write_private_read(vhdl, reader.read);
    hdl_finish(&writer->line, "end process;");
}

void vhdl_write_state(Vhdl *vhdl)
{
    const HdlWriter *writer = &vhdl->hdl;
    const GemRegister *all = writer->module->registers.items;
    for (uint32_t i = 0; i < writer->module->memories.count; i++)
        write_memory(vhdl, i);
    for (uint32_t first = 0, end, count = writer->module->registers.count; first < count;
         first = end) {
        end = first + 1;
        if (hdl_is_read_port(writer, all + first))
            continue;
        while (end < count && share_process(writer, all + first, all + end))
            end++;
        write_registers(vhdl, all + first, all + end);
    }
}
