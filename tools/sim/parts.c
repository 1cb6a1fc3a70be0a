/* This recurses on layouts, whose depth the verifier has bounded. */
#include "tools/sim/parts.h"

#include "sim/values.h"

static void add_parts(const GemDesign *design, PortPart whole, uint32_t most, PortParts *parts)
{
    const GemLayout *layout = &design->layouts.items[whole.layout];
    whole.width = layout->width;
    if (!whole.width)
        return;
    if (gem_layout_is_number(layout) || layout->kind == GEM_LAYOUT_UNION || layout->count > most) {
        GEM_PUSH(design->context, *parts, whole);
        return;
    }
    PortPart part = whole;
    for (uint32_t i = 0; i < layout->count; i++) {
        if (layout->kind == GEM_LAYOUT_ARRAY) {
            part.name = gem_format(design->context, "%s[:%u:]", whole.name, i);
            part.layout = layout->first;
        } else {
            GemMember member = design->members.items[layout->first + i];
            part.name = gem_format(design->context, "%s.%s", whole.name,
                                   gem_printable(design, member.name));
            part.layout = member.layout;
        }
        add_parts(design, part, most / layout->count, parts);
        part.offset += design->layouts.items[part.layout].width;
    }
}

void gem_add_port_parts(const GemDesign *design, const GemPort *port, uint32_t index, uint32_t most,
                        PortParts *parts)
{
    add_parts(design, (PortPart){gem_printable(design, port->name), port->layout, .port = index},
              most, parts);
}
