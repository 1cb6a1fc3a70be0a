#include "backends/common/settings.h"

enum { LIMB_BITS = 32, DIGITS_IN_LIMB = 9 };

static void multiply_and_add(uint32_t *limbs, size_t count, uint32_t factor, uint64_t carry)
{
    for (size_t i = 0; i < count; i++, carry >>= LIMB_BITS) {
        carry += (uint64_t)limbs[i] * factor;
        limbs[i] = (uint32_t)carry;
    }
}

/* Two's complement, in the least multiple of 64 bits that holds it with its sign. */
static GemText binary_of_decimal(GemContext *context, GemText decimal)
{
    bool is_negative = *decimal.bytes == '-';
    size_t count = (decimal.length / DIGITS_IN_LIMB + 3) / 2 * 2;
    uint32_t *limbs = gem_alloc(context, count, sizeof *limbs);
    for (const char *at = decimal.bytes + is_negative; *at;) {
        uint32_t factor = 1, value = 0;
        for (int digits = 0; *at && digits < DIGITS_IN_LIMB; digits++, factor *= 10)
            value = value * 10 + (uint32_t)(*at++ - '0');
        multiply_and_add(limbs, count, factor, value);
    }
    for (size_t i = 0; is_negative && i < count; i++)
        limbs[i] = ~limbs[i];
    multiply_and_add(limbs, count, 1, is_negative);
    GemBuffer digits = {.context = context};
    for (size_t i = count; i--;)
        put_binary(&digits, &(uint64_t){limbs[i]}, LIMB_BITS);
    gem_put_char(&digits, '\0');
    gem_free(context, limbs);
    size_t spare = (strspn(digits.start, *digits.start == '1' ? "1" : "0") - 1) / 64 * 64;
    return (GemText){digits.start + spare, count * LIMB_BITS - spare};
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
