/* VHDL instances. Our own entities are instantiated directly. A black box is a component, so the
 * file can be analysed without it. Where the instances of one black box differ in their ports or
 * in which generics they set, each has its own component, in a block. */
#include "backends/vhdl/vhdl.h"

/* In `box_of_name`, which otherwise holds one more than the module's index, or 0. */
enum { DECLARED = -1, VARIES = -2 };

static const GemModule *child_of(const HdlWriter *writer, uint32_t instance)
{
    return writer->design->modules.items[writer->module->instances.items[instance].module];
}

static bool have_one_interface(const GemModule *first, const GemModule *second)
{
    bool same = first->inputs.count == second->inputs.count &&
                first->outputs.count == second->outputs.count &&
                first->parameters.count == second->parameters.count;
    for (uint32_t i = 0; same && i < first->inputs.count + first->outputs.count; i++) {
        const GemPort *one = hdl_port(first, i), *other = hdl_port(second, i);
        same = one->name == other->name && one->layout == other->layout;
    }
    for (uint32_t i = 0; same && i < first->parameters.count; i++) {
        const GemParameter *one = &first->parameters.items[i],
                           *other = &second->parameters.items[i];
        same = one->name == other->name && one->is_text == other->is_text;
    }
    return same;
}

static void compare_boxes(Vhdl *vhdl)
{
    const HdlWriter *writer = &vhdl->hdl;
    const GemModule *module = writer->module;
    for (uint32_t i = 0; i < module->instances.count; i++)
        vhdl->box_of_name[child_of(writer, i)->name] = 0;
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemModule *child = child_of(writer, i);
        int64_t *box = &vhdl->box_of_name[child->name];
        if (child->is_black_box && !*box)
            *box = module->instances.items[i].module + 1;
        else if (child->is_black_box && *box > 0 &&
                 !have_one_interface(writer->design->modules.items[*box - 1], child))
            *box = VARIES;
    }
}

static void write_component(HdlWriter *writer, uint32_t module)
{
    hdl_put(&writer->line, "component ");
    hdl_put_text(&writer->line, writer->units[module].name);
    hdl_begin(&writer->line, " is");
    vhdl_write_interface(writer, module);
    hdl_finish(&writer->line, "end component;");
}

void vhdl_declare_components(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    compare_boxes(vhdl);
    for (uint32_t i = 0; i < writer->module->instances.count; i++) {
        int64_t *box = &vhdl->box_of_name[child_of(writer, i)->name];
        if (*box > 0) {
            write_component(writer, *box - 1);
            hdl_end(&writer->line);
            *box = DECLARED;
        }
    }
}

void vhdl_open_association(HdlLine *line, uint32_t index, GemText formal, bool is_element)
{
    if (index) {
        hdl_put(line, ",");
        hdl_break_arm(line);
    } else {
        hdl_break_to_open(line);
    }
    hdl_put_text(line, formal);
    hdl_open(line, is_element ? "(0) => " : " => ");
}

static void put_generic_map(HdlWriter *writer, const GemModule *child, const HdlUnit *unit)
{
    HdlLine *line = &writer->line;
    hdl_put(line, " generic map (");
    for (uint32_t i = 0; i < child->parameters.count; i++) {
        const GemParameter *parameter = &child->parameters.items[i];
        vhdl_open_association(line, i, unit->parameters[i], false);
        if (parameter->is_text)
            vhdl_put_string(line, writer->design->strings.items[parameter->text]);
        else
            gem_put_format(&line->text, "%d", parameter->number);
        hdl_close(line, "");
    }
    hdl_break_to_close(line);
    hdl_put(line, ")");
}

static void put_port_map(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = child_of(writer, index);
    hdl_put(&writer->line, " port map (");
    for (uint32_t i = 0; i < child->inputs.count + child->outputs.count; i++) {
        GemNet net = i < child->inputs.count ? writer->module->lists.items[instance->inputs + i]
                                             : hdl_result(writer, index, i - child->inputs.count);
        vhdl_open_association(&writer->line, i, writer->units[instance->module].inputs[i],
                              net != GEM_NONE && vhdl_is_one_bit_vector(hdl_port(child, i)));
        if (net != GEM_NONE)
            vhdl_put_value(vhdl, net, VHDL_VECTOR, VHDL_BOUNDED);
        hdl_close(&writer->line, net == GEM_NONE ? "open" : "");
    }
    hdl_break_to_close(&writer->line);
    hdl_put(&writer->line, ")");
}

static void write_instance(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = child_of(writer, index);
    hdl_put_label(writer, writer->instance_labels[index]);
    hdl_put(&writer->line, child->is_black_box ? " : " : " : entity work.");
    hdl_put_text(&writer->line, writer->units[instance->module].name);
    if (child->parameters.count)
        put_generic_map(writer, child, &writer->units[instance->module]);
    if (child->inputs.count || child->outputs.count)
        put_port_map(vhdl, index);
    hdl_put(&writer->line, ";");
    hdl_end_at(writer, instance->position);
}

static void write_in_block(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    hdl_put_text(&writer->line, hdl_claim_beside(writer, writer->instance_labels[index], "_block"));
    hdl_begin(&writer->line, " : block");
    write_component(writer, writer->module->instances.items[index].module);
    vhdl_write_begin(&writer->line);
    write_instance(vhdl, index);
    hdl_finish(&writer->line, "end block;");
}

void vhdl_write_instances(Vhdl *vhdl)
{
    for (uint32_t i = 0; i < vhdl->hdl.module->instances.count; i++) {
        const GemModule *child = child_of(&vhdl->hdl, i);
        if (!i)
            vhdl_start_paragraph(vhdl);
        bool varies = child->is_black_box && vhdl->box_of_name[child->name] == VARIES;
        (varies ? write_in_block : write_instance)(vhdl, i);
    }
}
