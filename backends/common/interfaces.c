#include "backends/common/interfaces.h"

#include "backends/common/renaming.h"
#include "backends/common/text.h"

static void claim_ports(const GemDesign *design, GemNames *names, const GemModule *module,
                        GemText *claimed, bool only_exactly)
{
    for (uint32_t i = 0; i < port_count(module); i++) {
        GemText wanted = text_of(gem_string(design, port_at(module, i)->name));
        if (!only_exactly && !claimed[i].bytes)
            claimed[i] = names->claim(names, wanted.bytes);
        else if (only_exactly && names->claim_exactly(names, wanted.bytes))
            claimed[i] = wanted;
    }
}

static void name_ports(const GemJob *job, const GemModule *module, Interface *interface)
{
    size_t ports = port_count(module);
    GemText *all = gem_alloc(job->context, ports + module->parameters.count, sizeof *all);
    interface->inputs = all;
    interface->outputs = all + module->inputs.count;
    interface->parameters = all + ports;
    GemNames *names = interface->inside = job->new_names(job);
    claim_ports(job->design, names, module, all, true);
    claim_ports(job->design, names, module, all, false);
    if (module->parameters.count)
        names = job->new_names(job);
    for (uint32_t i = 0; i < module->parameters.count; i++)
        interface->parameters[i] =
            names->claim(names, gem_string(job->design, module->parameters.items[i].name));
}

static bool have_same_ports(const GemModule *first, const GemModule *second)
{
    if (first->inputs.count != second->inputs.count ||
        first->outputs.count != second->outputs.count)
        return false;
    for (uint32_t i = 0; i < port_count(first); i++) {
        const GemPort *a = port_at(first, i), *b = port_at(second, i);
        if (a->name != b->name || a->width != b->width)
            return false;
    }
    return true;
}

static void name_black_boxes(const GemJob *job, GemNames *names, Interface *interfaces)
{
    const GemDesign *design = job->design;
    uint32_t *first_of_name = NULL; /* by string: a module's number, plus one */
    for (uint32_t i = 0; i <= design->top; i++) {
        const GemModule *box = design->modules.items[i];
        if (!box->is_black_box)
            continue;
        if (!first_of_name)
            first_of_name = gem_alloc(job->context, design->strings.count, sizeof *first_of_name);
        if (!first_of_name[box->name]) {
            first_of_name[box->name] = i + 1;
            interfaces[i].name = names->claim(names, gem_string(design, box->name));
            interfaces[i].is_declared = job->flag(job, "black_boxes");
        }
        uint32_t first = first_of_name[box->name] - 1;
        interfaces[i].name = interfaces[first].name;
        if (box->parameters.count || !have_same_ports(box, design->modules.items[first]))
            interfaces[first].is_declared = false;
    }
    gem_free(job->context, first_of_name);
}

Interface *name_interfaces(const GemJob *job)
{
    const GemDesign *design = job->design;
    Interface *interfaces = gem_alloc(job->context, (size_t)design->top + 1, sizeof *interfaces);
    GemNames *names = job->new_names(job);
    name_black_boxes(job, names, interfaces);
    for (uint32_t turn = 0; turn <= design->top; turn++) {
        uint32_t i = turn ? turn - 1 : design->top;
        const GemModule *module = design->modules.items[i];
        if (!module->is_black_box)
            interfaces[i].name = names->claim(names, gem_string(design, module->name));
        name_ports(job, module, &interfaces[i]);
        warn_of_renaming(job, i, interfaces[i].name, interfaces[i].inputs, interfaces[i].outputs,
                         interfaces[i].parameters);
    }
    return interfaces;
}

GemText claim_instance_name(const GemDesign *design, GemNames *names, const GemInstance *instance)
{
    return names->claim(names, gem_string(design, instance_name(design, instance)));
}
