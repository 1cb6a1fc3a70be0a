#include "ir/design.h"

#include "ir/support/buffer.h"
#include "ir/support/table.h"

GemDesign *gem_design_new(GemContext *context)
{
    GemDesign *design = GEM_NEW(context, GemDesign);
    design->context = context;
    design->string_index = GEM_NEW(context, GemTable);
    gem_intern(design, "", 0);
    GEM_PUSH(context, design->positions, (GemPosition){0});
    GEM_PUSH(context, design->layouts, (GemLayout){.kind = GEM_LAYOUT_BIT, .width = 1});
    return design;
}

GemString gem_intern(GemDesign *design, const char *bytes, size_t length)
{
    uint32_t hash = gem_hash_bytes(bytes, length);
    GemProbe probe = gem_table_probe(design->string_index, hash);
    for (GemString id; gem_table_next(design->string_index, &probe, &id);) {
        GemText known = design->strings.items[id];
        if (known.length == length && !memcmp(known.bytes, bytes, length))
            return id;
    }
    GemContext *context = design->context;
    GEM_PUSH(context, design->strings, (GemText){gem_arena_text(context, bytes, length), length});
    gem_table_add(context, design->string_index, hash, design->strings.count - 1);
    return design->strings.count - 1;
}

GemString gem_intern_string(GemDesign *design, const char *text)
{
    return gem_intern(design, text, strlen(text));
}

GemString gem_intern_buffer(GemDesign *design, GemBuffer *text)
{
    GemString id = gem_intern(design, text->start, gem_buffer_length(text));
    gem_buffer_release(text);
    return id;
}

GemString gem_intern_scoped(GemDesign *design, GemString outer, GemString inner)
{
    if (!outer || !inner)
        return outer ? outer : inner;
    GemBuffer joined = {.context = design->context};
    gem_put(&joined, gem_string(design, outer));
    gem_put_char(&joined, '.');
    gem_put(&joined, gem_string(design, inner));
    return gem_intern_buffer(design, &joined);
}

GemString gem_intern_numbered(GemDesign *design, GemString name, char separator, uint32_t number)
{
    GemBuffer text = {.context = design->context};
    gem_put(&text, gem_string(design, name));
    gem_put_char(&text, separator);
    gem_put_number(&text, number);
    return gem_intern_buffer(design, &text);
}

GemModule *gem_module_new(GemContext *context)
{
    return GEM_NEW(context, GemModule);
}

void gem_module_clear(GemContext *context, GemModule *module)
{
#define FREE(array) gem_free(context, module->array.items);
    GEM_EACH_COMMON_ARRAY(FREE)
    GEM_EACH_OWNED_ARRAY(FREE)
    gem_free(context, module->names);
    gem_free(context, module->positions);
    *module = (GemModule){0};
}

void gem_repeat_write(GemMemory *memory, const GemWrite *write)
{
    memory->clock = write ? write->clock : GEM_NONE;
    memory->write_enable = write ? write->enable : GEM_NONE;
    memory->write_address = write ? write->address : GEM_NONE;
    memory->write_data = write ? write->data : GEM_NONE;
}

GemWrite gem_repeated_write(const GemMemory *memory, uint32_t index)
{
    return (GemWrite){.memory = index,
                      .position = memory->position,
                      .clock = memory->clock,
                      .enable = memory->write_enable,
                      .address = memory->write_address,
                      .data = memory->write_data};
}

GemPlace gem_position_place(const GemDesign *design, GemPositionId position)
{
    if (!position)
        return (GemPlace){0};
    GemPosition at = design->positions.items[position];
    return (GemPlace){gem_string(design, at.file), at.line, at.column};
}
