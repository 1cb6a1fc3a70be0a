/* Decodes what version 2 adds to modules and testcases, and the hints. */
#include "ir/build/owned.h"
#include "ir/file/reader.h"
#include "ir/layout.h"

static void get_writes(Reader *reader, GemModule *module)
{
    for (uint32_t count = get_count(reader, sizeof(GemWrite)); count; count--) {
        GemWrite write = {.memory = get(reader)};
        if (write.memory >= module->memories.count)
            refuse(reader, "names a memory that is missing");
        write.position = module->memories.items[write.memory].position;
        write.flags = get(reader);
        write.clock = get(reader);
        write.enable = get(reader);
        write.address = get(reader);
        write.data = get(reader);
        GEM_PUSH(reader->file.context, module->writes, write);
    }
    gem_order_writes(reader->file.context, module);
}

static void get_kept(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->kept);
    for (uint32_t i = 0; i < module->kept.count; i++)
        module->kept.items[i] = get_change(reader, i ? module->kept.items[i - 1] : 0);
}

static void get_watches(Reader *reader, GemModule *module, GemCheck *check)
{
    check->first_watch = module->watches.count;
    check->watch_count = get_count(reader, sizeof(GemWatch));
    for (uint32_t i = 0; i < check->watch_count; i++) {
        GemWatch watch = {.name = get(reader)};
        watch.layout = get(reader);
        watch.net = get_optional(reader);
        GEM_PUSH(reader->file.context, module->watches, watch);
    }
}

static void get_checks(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->checks);
    for (uint32_t i = 0; i < module->checks.count; i++) {
        GemCheck *check = &module->checks.items[i];
        check->kind = get_known(reader, GEM_CHECK_PRINT, "check kind");
        check->text = get(reader);
        check->scope = get(reader);
        check->position = get(reader);
        check->flags = get(reader);
        check->clock = get_optional(reader);
        check->enable = get_optional(reader);
        check->condition = get_optional(reader);
        get_watches(reader, module, check);
    }
}

static void get_attributes(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->attributes);
    for (uint32_t i = 0; i < module->attributes.count; i++) {
        GemAttribute *attribute = &module->attributes.items[i];
        attribute->subject = get_known(reader, GEM_SUBJECT_INSTANCE, "attribute subject");
        attribute->index = get(reader);
        attribute->value = get_parameter(reader);
    }
}

/* Null if there are none. */
static uint64_t *get_rows(Reader *reader, uint32_t cycles, uint64_t row_words)
{
    uint32_t count = get_count(reader, sizeof(uint64_t));
    if (count && (row_words > UINT32_MAX || row_words * cycles != count))
        refuse(reader, "does not hold a row for each cycle");
    uint64_t *words = allocate(reader, count, sizeof *words);
    get_words(reader, words, count);
    return words;
}

static void get_test_details(Reader *reader)
{
    GemDesign *design = reader->design;
    START_ARRAY(reader, design->test_details);
    if (design->test_details.count > design->testcases.count)
        refuse(reader, "names a testcase that is missing");
    for (uint32_t i = 0; i < design->test_details.count; i++) {
        const GemTestcase *testcase = &design->testcases.items[i];
        const GemModule *module = design->modules.items[testcase->module];
        GemTestDetail *detail = &design->test_details.items[i];
        detail->kind = get_known(reader, GEM_TEST_ANY_INPUT, "testcase kind");
        detail->controls = get_rows(reader, testcase->cycles, gem_control_words(module));
        detail->cares = get_rows(reader, testcase->cycles, gem_output_words(module));
    }
}

void gem_gir_get_additions(Reader *reader)
{
    GemDesign *design = reader->design;
    design->declares_clocks = get_up_to(reader, 1);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        GemModule *module = design->modules.items[i];
        uint32_t model = get_optional(reader);
        module->has_model = model != GEM_NONE;
        module->model = module->has_model ? model : 0;
        module->model_inputs = get(reader);
        get_writes(reader, module);
        get_kept(reader, module);
        get_checks(reader, module);
        get_attributes(reader, module);
    }
    get_test_details(reader);
}

void gem_gir_get_hints(Reader *reader)
{
    for (uint32_t index = 0; index < reader->design->modules.count; index++) {
        GemModule *module = reader->design->modules.items[index];
        START_ARRAY(reader, module->types);
        for (uint32_t i = 0; i < module->types.count; i++) {
            GemTypedNet *typed = &module->types.items[i];
            typed->net = get_change(reader, i ? typed[-1].net : 0);
            typed->layout = get(reader);
        }
        for (uint32_t i = 0; i < module->writes.count; i++)
            module->writes.items[i].position = get(reader);
    }
}
