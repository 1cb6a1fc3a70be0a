#include "backends/common/renaming.h"

static bool is_same_name(GemText wanted, GemText given)
{
    if (given.length == wanted.length + 2 && *given.bytes == '\\' &&
        given.bytes[given.length - 1] == ' ')
        given = (GemText){given.bytes + 1, wanted.length};
    return given.length == wanted.length && !memcmp(given.bytes, wanted.bytes, wanted.length);
}

/* `part` is null for the module itself. */
static void check_name(const GemJob *job, const GemModule *module, const char *part,
                       GemPositionId position, GemString wanted, GemText given)
{
    GemContext *context = job->context;
    if (is_same_name(job->design->strings.items[wanted], given))
        return;
    const char *name = gem_string(job->design, wanted);
    const char *what = part ? gem_format(context, "the %s `%s`", part, name) : NULL;
    if (module->is_black_box)
        what = gem_format(context, "%s%sthe black box `%s`", what ? what : "", what ? " of " : "",
                          gem_string(job->design, module->name));
    job->warn(
        job, position ? position : module->position,
        gem_format(context, "%s cannot keep its name, and is written as `%s`", what, given.bytes));
}

void warn_of_renaming(const GemJob *job, uint32_t module, GemText name, const GemText *inputs,
                      const GemText *outputs, const GemText *parameters)
{
    const GemModule *unit = job->design->modules.items[module];
    if (module != job->design->top && !unit->is_black_box)
        return;
    if (unit->is_black_box)
        check_name(job, unit, NULL, 0, unit->name, name);
    for (uint32_t i = 0; i < unit->inputs.count; i++) {
        const GemPort *port = &unit->inputs.items[i];
        check_name(job, unit, "port", port->position, port->name, inputs[i]);
    }
    for (uint32_t i = 0; i < unit->outputs.count; i++) {
        const GemPort *port = &unit->outputs.items[i];
        if (strcmp(gem_string(job->design, port->name), "out") != 0)
            check_name(job, unit, "port", port->position, port->name, outputs[i]);
    }
    for (uint32_t i = 0; i < unit->parameters.count; i++)
        check_name(job, unit, "parameter", 0, unit->parameters.items[i].name, parameters[i]);
}
