#include "backends/blif/boxes.h"

#include "backends/blif/syntax.h"

#include <stdlib.h>

static int compare_names(const BoxPort *first, const BoxPort *second)
{
    int order = strcmp(first->box.bytes, second->box.bytes);
    return order ? order : strcmp(first->name.bytes, second->name.bytes);
}

static int compare_orders(const void *first, const void *second)
{
    return (int)(((const BoxPort *)first)->order - ((const BoxPort *)second)->order);
}

static int compare_ports(const void *first, const void *second)
{
    int order = compare_names(first, second);
    return order ? order : compare_orders(first, second);
}

static void list_ports(Boxes *boxes, uint32_t index)
{
    const GemModule *box = boxes->job->design->modules.items[index];
    const Interface *names = &boxes->interfaces[index];
    boxes->first_ports[index] = boxes->port_count;
    for (uint32_t i = 0; i < port_count(box); i++, boxes->port_count++)
        boxes->ports[boxes->port_count] =
            (BoxPort){names->name, names->inputs[i],  i < box->inputs.count,
                      false,       boxes->port_count, port_at(box, i)->width};
}

/* Gives the namesakes among sorted ports one width. */
static void widen(BoxPort *ports, uint32_t count)
{
    for (uint32_t first = 0, end; first < count; first = end) {
        uint32_t width = 0;
        for (end = first; end < count && !compare_names(&ports[first], &ports[end]); end++)
            width = ports[end].width > width ? ports[end].width : width;
        for (uint32_t i = first; i < end; i++) {
            ports[i].width = width;
            ports[i].is_repeat = i > first;
        }
    }
}

Boxes find_boxes(const GemJob *job, const Interface *interfaces)
{
    const GemDesign *design = job->design;
    size_t count = 0;
    for (uint32_t i = 0; i < design->top; i++)
        count += port_count(design->modules.items[i]);
    Boxes boxes = {job, interfaces, gem_alloc(job->context, design->top, sizeof(uint32_t)),
                   gem_alloc(job->context, count, sizeof(BoxPort)), 0};
    for (uint32_t i = 0; i < design->top; i++)
        if (design->modules.items[i]->is_black_box)
            list_ports(&boxes, i);
    qsort(boxes.ports, boxes.port_count, sizeof(BoxPort), compare_ports);
    widen(boxes.ports, boxes.port_count);
    qsort(boxes.ports, boxes.port_count, sizeof(BoxPort), compare_orders);
    return boxes;
}

uint32_t first_spare_pin(const Boxes *boxes, uint32_t module, const BoxPort *port)
{
    if (!port->is_input || port->is_repeat ||
        strcmp(port->box.bytes, boxes->interfaces[module].name.bytes) != 0)
        return port->width;
    const GemModule *box = boxes->job->design->modules.items[module];
    for (uint32_t i = 0; i < box->inputs.count; i++)
        if (!strcmp(boxes->interfaces[module].inputs[i].bytes, port->name.bytes))
            return box->inputs.items[i].width;
    return 0;
}

/* `next` links each box to the next of its name, or to 0. */
static void declare_ports(GemBuffer *output, const Boxes *boxes, uint32_t first,
                          const uint32_t *next, bool are_inputs)
{
    size_t on_line = 0;
    uint32_t index = first;
    do {
        const GemModule *box = boxes->job->design->modules.items[index];
        const BoxPort *ports = boxes->ports + boxes->first_ports[index];
        for (uint32_t i = 0; i < port_count(box); i++)
            if (ports[i].is_input == are_inputs && !ports[i].is_repeat) {
                gem_put(output, on_line ? "" : are_inputs ? ".inputs" : ".outputs");
                put_port(output, &on_line, ports[i].name, ports[i].width);
            }
    } while ((index = next[index]));
    gem_put(output, on_line ? "\n" : "");
}

void declare_boxes(GemBuffer *output, const Boxes *boxes)
{
    const GemDesign *design = boxes->job->design;
    uint32_t *next = gem_alloc(design->context, design->top, sizeof *next);
    uint32_t *first_of_name = gem_alloc(design->context, design->strings.count, sizeof(uint32_t));
    for (uint32_t i = design->top; i--;)
        if (design->modules.items[i]->is_black_box) {
            next[i] = first_of_name[design->modules.items[i]->name];
            first_of_name[design->modules.items[i]->name] = i;
        }
    for (uint32_t i = 0; i < design->top; i++) {
        const GemModule *box = design->modules.items[i];
        if (!box->is_black_box || first_of_name[box->name] != i)
            continue;
        gem_put_format(output, "\n.model %s\n", boxes->interfaces[i].name.bytes);
        declare_ports(output, boxes, i, next, true);
        declare_ports(output, boxes, i, next, false);
        gem_put(output, ".blackbox\n.end\n");
    }
}
