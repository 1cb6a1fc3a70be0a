#include "backends/common/settings.h"

#include "backends/common/numbers.h"

static GemText binary_of_decimal(GemContext *context, GemText decimal)
{
    WideNumber number = wide_number(context, GEM_PARAMETER_BIG_INT, decimal);
    GemBuffer digits = {.context = context};
    put_binary(&digits, number.words, number.width);
    gem_put_char(&digits, '\0');
    gem_free(context, number.words);
    return (GemText){digits.start, number.width};
}

static Setting setting_of(const GemJob *job, GemText name, const GemParameter *parameter)
{
    GemText text = job->design->strings.items[parameter->text];
    switch (gem_parameter_kind(parameter)) {
    case GEM_PARAMETER_INT: return (Setting){name, VALUE_INTEGER, parameter->number, text};
    case GEM_PARAMETER_BIG_INT:
        return (Setting){name, VALUE_DIGITS, 0, binary_of_decimal(job->context, text)};
    case GEM_PARAMETER_BITS: return (Setting){name, VALUE_DIGITS, 0, text};
    default: return (Setting){name, VALUE_TEXT, 0, text};
    }
}

/* Yosys would read a real as text, and a module would take the text's bits for its value. */
static void refuse_real(const GemJob *job, GemPositionId position, GemText name)
{
    job->refuse(job, position,
                gem_format(job->context,
                           "the parameter `%s` is a real, which only Verilog and VHDL can pass",
                           name.bytes));
}

Settings parameters_of(const GemJob *job, const GemInstance *instance, const GemText *names)
{
    const GemModule *box = job->design->modules.items[instance->module];
    if (!box->parameters.count)
        return (Settings){0};
    Setting *all = gem_alloc(job->context, box->parameters.count, sizeof *all);
    for (uint32_t i = 0; i < box->parameters.count; i++) {
        if (gem_parameter_kind(&box->parameters.items[i]) == GEM_PARAMETER_REAL)
            refuse_real(job, instance->position, names[i]);
        all[i] = setting_of(job, names[i], &box->parameters.items[i]);
    }
    return (Settings){all, box->parameters.count};
}

Settings attributes_of(const GemJob *job, const GemModule *module, GemSubject subject,
                       uint32_t index, const Setting *extra)
{
    GemRun run = gem_attributes_of(module, subject, index);
    if (!run.count)
        return (Settings){extra, extra != NULL};
    Setting *all = gem_alloc(job->context, (size_t)run.count + 1, sizeof *all);
    GemNames *keys = job->new_names(job);
    for (uint32_t i = 0; i < run.count; i++) {
        const GemParameter *given = &module->attributes.items[run.first + i].value;
        all[i] = setting_of(job, keys->claim(keys, gem_string(job->design, given->name)), given);
    }
    if (extra && keys->claim_exactly(keys, extra->name.bytes))
        all[run.count++] = *extra;
    return (Settings){all, run.count};
}
