/* Encodes what version 2 adds to modules and testcases, and the hints. */
#include "ir/file/writer.h"
#include "ir/layout.h"

static void put_writes(Writer *writer, const GemModule *module)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < module->writes.count; i++)
        count += !gir_plain_write(module, module->writes.items[i].memory);
    put(writer, count);
    for (uint32_t i = 0; i < module->writes.count; i++) {
        const GemWrite *write = &module->writes.items[i];
        if (gir_plain_write(module, write->memory))
            continue;
        put(writer, write->memory);
        put(writer, write->flags);
        put(writer, write->clock);
        put(writer, write->enable);
        put(writer, write->address);
        put(writer, write->data);
    }
}

static void put_kept(Writer *writer, const GemModule *module)
{
    put(writer, module->kept.count);
    for (uint32_t i = 0; i < module->kept.count; i++)
        put_change(writer, module->kept.items[i], i ? module->kept.items[i - 1] : 0);
}

static void put_check(Writer *writer, const GemModule *module, const GemCheck *check)
{
    put(writer, check->kind);
    put_string(writer, check->text);
    put_label(writer, check->scope, check->position);
    put(writer, check->flags);
    put_optional(writer, check->clock);
    put_optional(writer, check->enable);
    put_optional(writer, check->condition);
    put(writer, check->watch_count);
    for (uint32_t i = check->first_watch; i < check->first_watch + check->watch_count; i++) {
        put_string(writer, module->watches.items[i].name);
        put(writer, module->watches.items[i].layout);
        put_optional(writer, module->watches.items[i].net);
    }
}

static void put_attributes(Writer *writer, const GemModule *module)
{
    put(writer, module->attributes.count);
    for (uint32_t i = 0; i < module->attributes.count; i++) {
        put(writer, module->attributes.items[i].subject);
        put(writer, module->attributes.items[i].index);
        put_parameter(writer, &module->attributes.items[i].value);
    }
}

static void put_test_details(Writer *writer)
{
    const GemDesign *design = writer->design;
    put(writer, design->test_details.count);
    for (uint32_t i = 0; i < design->test_details.count; i++) {
        const GemTestDetail *detail = &design->test_details.items[i];
        const GemModule *module = design->modules.items[design->testcases.items[i].module];
        uint64_t cycles = design->testcases.items[i].cycles;
        put(writer, detail->kind);
        put_words(writer, detail->controls,
                  detail->controls ? cycles * gem_control_words(module) : 0);
        put_words(writer, detail->cares, detail->cares ? cycles * gem_output_words(module) : 0);
    }
}

void gem_gir_put_additions(Writer *writer)
{
    const GemDesign *design = writer->design;
    put(writer, design->declares_clocks);
    for (uint32_t index = 0; index < design->modules.count; index++) {
        const GemModule *module = design->modules.items[index];
        put_optional(writer, module->has_model ? module->model : GEM_NONE);
        put(writer, module->model_inputs);
        put_writes(writer, module);
        put_kept(writer, module);
        put(writer, module->checks.count);
        for (uint32_t i = 0; i < module->checks.count; i++)
            put_check(writer, module, &module->checks.items[i]);
        put_attributes(writer, module);
    }
    put_test_details(writer);
}

static bool has_hints(const GemDesign *design)
{
    for (uint32_t index = 0; index < design->modules.count; index++) {
        const GemModule *module = design->modules.items[index];
        if (module->types.count)
            return true;
        for (uint32_t i = 0; i < module->writes.count; i++) {
            const GemWrite *write = &module->writes.items[i];
            if (write->position != module->memories.items[write->memory].position)
                return true;
        }
    }
    return false;
}

void gem_gir_put_hints(Writer *writer)
{
    if (!has_hints(writer->design))
        return;
    for (uint32_t index = 0; index < writer->design->modules.count; index++) {
        const GemModule *module = writer->design->modules.items[index];
        put(writer, module->types.count);
        for (uint32_t i = 0; i < module->types.count; i++) {
            const GemTypedNet *typed = &module->types.items[i];
            put_change(writer, typed->net, i ? typed[-1].net : 0);
            put(writer, typed->layout);
        }
        for (uint32_t i = 0; i < module->writes.count; i++)
            put(writer, renumber(writer, &writer->positions, module->writes.items[i].position));
    }
}
