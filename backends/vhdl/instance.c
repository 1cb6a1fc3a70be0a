/* VHDL instances. Our own entities are instantiated directly. A black box is a component, so the
 * file can be analysed without it. Where the instances of one black box differ in their ports or
 * in which generics they set, each has its own component, in a block. So has one whose name is
 * also the library's, which it would otherwise hide from the rest of the module. */
#include "backends/common/numbers.h"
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
    for (uint32_t i = 0; same && i < port_count(first); i++) {
        const GemPort *one = port_at(first, i), *other = port_at(second, i);
        same = one->name == other->name && one->layout == other->layout &&
               (one->role == GEM_PORT_PIN) == (other->role == GEM_PORT_PIN);
    }
    for (uint32_t i = 0; same && i < first->parameters.count; i++) {
        const GemParameter *one = &first->parameters.items[i],
                           *other = &second->parameters.items[i];
        same = one->name == other->name && one->is_text == other->is_text &&
               (gem_parameter_kind(one) <= GEM_PARAMETER_REAL || one->text == other->text);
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
        if (writer->units[module->instances.items[i].module].has_foreign_name)
            *box = VARIES;
        else if (child->is_black_box && !*box)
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

static bool is_in_block(const Vhdl *vhdl, uint32_t instance)
{
    const GemModule *child = child_of(&vhdl->hdl, instance);
    return child->is_black_box && vhdl->box_of_name[child->name] == VARIES;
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
        if (!is_in_block(vhdl, i))
            vhdl_write_attributes(vhdl, GEM_SUBJECT_INSTANCE, i, "label");
    }
}

static void put_formal(HdlLine *line, uint32_t index, GemText formal)
{
    hdl_start_item(line, index);
    hdl_put_text(line, formal);
}

void vhdl_open_association(HdlLine *line, uint32_t index, GemText formal, bool is_element)
{
    put_formal(line, index, formal);
    hdl_open(line, is_element ? "(0) => " : " => ");
}

static void put_generic(HdlWriter *writer, GemParameterKind kind, GemText text)
{
    if (kind == GEM_PARAMETER_TEXT) {
        vhdl_put_string(&writer->line, text);
    } else if (kind <= GEM_PARAMETER_REAL) {
        hdl_put_text(&writer->line, text);
    } else {
        WideNumber bits = wide_number(writer->context, kind, text);
        vhdl_put_digits(&writer->line, bits.words, bits.width, VHDL_BOUNDED);
        gem_free(writer->context, bits.words);
    }
}

static void put_generic_map(HdlWriter *writer, const GemModule *child, const HdlUnit *unit)
{
    HdlLine *line = &writer->line;
    hdl_put(line, " generic map (");
    for (uint32_t i = 0; i < child->parameters.count; i++) {
        const GemParameter *parameter = &child->parameters.items[i];
        vhdl_open_association(line, i, unit->parameters[i], false);
        put_generic(writer, gem_parameter_kind(parameter), hdl_setting_text(writer, parameter));
        hdl_close(line, "");
    }
    hdl_break_to_close(line);
    hdl_put(line, ")");
}

/* A function in an association takes no delta cycle, as an assignment would. */
static void put_piece(HdlWriter *writer, HdlPiece piece)
{
    if (hdl_is_literal(writer, piece.range)) {
        uint64_t bits;
        hdl_extract(hdl_words(writer, piece.range.signal), piece.range.from, piece.range.width,
                    &bits);
        vhdl_put_digits(&writer->line, &bits, piece.range.width, VHDL_BOUNDED);
        return;
    }
    hdl_put(&writer->line, piece.is_inverted ? "\"not\"(" : "");
    vhdl_put_range(writer, piece.range);
    hdl_put(&writer->line, piece.is_inverted ? ")" : "");
}

static void put_route(HdlWriter *writer, uint32_t index, GemText formal, const GemPort *port,
                      HdlRoute route)
{
    HdlLine *line = &writer->line;
    for (uint32_t i = 0, top = port->width; i < route.count; top -= route.pieces[i++].range.width) {
        uint32_t width = route.pieces[i].range.width;
        put_formal(line, index + i, formal);
        if (route.count > 1 || vhdl_is_one_bit_vector(port))
            vhdl_put_bounds(line, top - width, width);
        hdl_open(line, " => ");
        put_piece(writer, route.pieces[i]);
        hdl_close(line, "");
    }
}

static void put_association(Vhdl *vhdl, uint32_t index, uint32_t number)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = child_of(writer, index);
    const GemPort *port = port_at(child, number);
    GemText formal = writer->units[instance->module].inputs[number];
    bool is_input = number < child->inputs.count;
    if (is_input && hdl_route(writer, index, number).count) {
        put_route(writer, number, formal, port, hdl_route(writer, index, number));
        return;
    }
    GemNet net = is_input ? writer->module->lists.items[instance->inputs + number]
                          : hdl_result(writer, index, number - child->inputs.count);
    vhdl_open_association(&writer->line, number, formal,
                          net != GEM_NONE && vhdl_is_one_bit_vector(port));
    if (net != GEM_NONE &&
        !vhdl_put_named(writer, net, hdl_port_meaning(writer, port), VHDL_VECTOR, VHDL_BOUNDED))
        vhdl_put_value(vhdl, net, VHDL_VECTOR, VHDL_BOUNDED);
    hdl_close(&writer->line, net == GEM_NONE ? "open" : "");
}

static void put_port_map(Vhdl *vhdl, uint32_t index)
{
    const GemModule *child = child_of(&vhdl->hdl, index);
    hdl_put(&vhdl->hdl.line, " port map (");
    for (uint32_t i = 0; i < port_count(child); i++)
        put_association(vhdl, index, i);
    hdl_break_to_close(&vhdl->hdl.line);
    hdl_put(&vhdl->hdl.line, ")");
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
    if (port_count(child))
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
    vhdl_write_attributes(vhdl, GEM_SUBJECT_INSTANCE, index, "label");
    vhdl_write_begin(&writer->line);
    write_instance(vhdl, index);
    hdl_finish(&writer->line, "end block;");
}

void vhdl_write_instances(Vhdl *vhdl)
{
    for (uint32_t i = 0; i < vhdl->hdl.module->instances.count; i++) {
        if (!i)
            hdl_start_paragraph(&vhdl->hdl);
        (is_in_block(vhdl, i) ? write_in_block : write_instance)(vhdl, i);
    }
}

void vhdl_write_drives(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    for (uint32_t i = 0, count = 0; i < writer->module->kept.count; i++) {
        GemNet net = writer->module->kept.items[i];
        const GemNode *drive = &writer->nodes[net];
        if (drive->op != GEM_DRIVE)
            continue;
        if (!count++)
            hdl_start_paragraph(writer);
        vhdl_put_range(writer, hdl_origin(writer, drive->a));
        hdl_put(&writer->line, " <= ");
        vhdl_put_value(vhdl, drive->c, VHDL_VECTOR, VHDL_BOUNDED);
        hdl_break(&writer->line, " when ");
        vhdl_put_condition(vhdl, drive->b);
        hdl_put(&writer->line, " else 'Z';");
        hdl_end_at(writer, writer->module->positions[net]);
    }
}
