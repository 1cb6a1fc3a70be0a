/* Answers the questions in state.h. */
#include "backends/hdl/state.h"

#include <strings.h>

enum {
    MOST_UPDATES = 32,
    /* GHDL spends some hundred bytes on each bit of a signal, and one on that of a variable. */
    MOST_BITS_IN_A_SIGNAL = 1 << 16,
    SHORTEST_FILL = 8
};

HdlEdge hdl_async_reset(const HdlWriter *writer, const GemRegister *state)
{
    if (!(gem_register_flags(writer->module, state) & GEM_ASYNC_RESET))
        return HDL_NO_EDGE;
    const GemNode *reset = &writer->nodes[state->reset];
    return reset->op == GEM_NOT ? (HdlEdge){reset->a, true} : (HdlEdge){state->reset, false};
}

static bool split_update(const HdlWriter *writer, HdlUpdate *update)
{
    if (update->enable == GEM_NONE || update->count == MOST_UPDATES)
        return false;
    const GemString *names = writer->module->names;
    const GemNode *either = &writer->nodes[update->enable], *mux = &writer->nodes[update->next];
    if (either->op != GEM_OR || mux->op != GEM_MUX || names[update->enable] ||
        names[update->next] || (either->a != mux->a && either->b != mux->a))
        return false;
    *update = (HdlUpdate){mux->a, mux->b, either->a == mux->a ? either->b : either->a, mux->c,
                          update->count + 1};
    return true;
}

bool hdl_next_update(const HdlWriter *writer, HdlUpdate *update)
{
    if (update->next == GEM_NONE)
        return false;
    if (!split_update(writer, update))
        *update = (HdlUpdate){update->enable, update->next, .next = GEM_NONE, update->count + 1};
    return true;
}

/* Memories */

bool hdl_must_be_private(const HdlWriter *writer, uint32_t memory)
{
    const GemMemory *shape = &writer->module->memories.items[memory];
    return writer->dialect.is_strict && gem_memory_writes(writer->module, memory).count &&
           (uint64_t)shape->depth * shape->width > MOST_BITS_IN_A_SIGNAL;
}

bool hdl_is_read_port(const HdlWriter *writer, const GemRegister *state)
{
    return hdl_is_private_read(writer, state->next) &&
           hdl_async_reset(writer, state).net == GEM_NONE;
}

HdlContents hdl_contents(const HdlWriter *writer, const GemMemory *memory)
{
    HdlContents contents = {.width = memory->width, .depth = declared_depth(memory)};
    if (memory->initial == GEM_NONE)
        return contents;
    contents.words = writer->module->words.items + memory->initial;
    const uint64_t *last = hdl_word_at(writer, &contents, memory->depth - 1);
    uint32_t listed = memory->depth - 1;
    while (listed && !memcmp(hdl_word_at(writer, &contents, listed - 1), last,
                             gem_word_count(memory->width) * sizeof *last))
        listed--;
    contents.listed = memory->depth - listed < SHORTEST_FILL && listed ? memory->depth : listed;
    contents.filled = hdl_is_uniform(last, memory->width, false) ? contents.listed : memory->depth;
    return contents;
}

/* Attributes */

GemText hdl_setting_text(const HdlWriter *writer, const GemParameter *setting)
{
    return gem_parameter_kind(setting) == GEM_PARAMETER_INT
               ? text_of(gem_format(writer->context, "%d", setting->number))
               : writer->design->strings.items[setting->text];
}

void hdl_refuse_attribute(const HdlWriter *writer, const HdlAttribute *attribute)
{
    const char *key = hdl_plain_text(writer->context, text_of(attribute->key));
    writer->job->refuse(writer->job, attribute->position,
                        gem_format(writer->context,
                                   "an attribute cannot be called `%s` here: the name is illegal, "
                                   "or a port or the module has it",
                                   key));
}

static void add_attribute(HdlWriter *writer, HdlAttribute attribute)
{
    HdlAttribute *all = HDL_ITEMS(HdlAttribute, writer->attributes);
    for (uint32_t i = 0; i < HDL_COUNT(HdlAttribute, writer->attributes); i++) {
        if (!strcasecmp(all[i].key, attribute.key)) {
            all[i] = attribute;
            return;
        }
    }
    gem_put_bytes(&writer->attributes, &attribute, sizeof attribute);
}

static GemPositionId position_of(const GemModule *module, GemSubject subject, uint32_t index)
{
    switch (subject) {
    case GEM_SUBJECT_NET: return module->positions[index];
    case GEM_SUBJECT_MEMORY: return module->memories.items[index].position;
    case GEM_SUBJECT_INSTANCE: return module->instances.items[index].position;
    default: return module->position;
    }
}

static void add_attributes(HdlWriter *writer, const GemModule *module, GemSubject subject,
                           uint32_t index)
{
    if (!module->attributes.count)
        return;
    GemRun run = gem_attributes_of(module, subject, index);
    for (uint32_t i = run.first; i < run.first + run.count; i++) {
        const GemParameter *value = &module->attributes.items[i].value;
        add_attribute(writer,
                      (HdlAttribute){gem_string(writer->design, value->name),
                                     gem_parameter_kind(value), hdl_setting_text(writer, value),
                                     position_of(module, subject, index)});
    }
}

const HdlAttribute *hdl_attributes(HdlWriter *writer, const GemModule *module, GemSubject subject,
                                   uint32_t index, uint32_t *count)
{
    writer->attributes.next = writer->attributes.start;
    if (subject == GEM_SUBJECT_NET && is_synchroniser(&module->nodes.items[index]))
        add_attribute(writer, (HdlAttribute){"ASYNC_REG", GEM_PARAMETER_TEXT, text_of("TRUE"),
                                             module->positions[index]});
    if (subject == GEM_SUBJECT_INSTANCE) {
        const GemModule *child =
            writer->design->modules.items[module->instances.items[index].module];
        if (child->is_black_box)
            add_attributes(writer, child, GEM_SUBJECT_MODULE, 0);
    }
    add_attributes(writer, module, subject, index);
    *count = HDL_COUNT(HdlAttribute, writer->attributes);
    return HDL_ITEMS(HdlAttribute, writer->attributes);
}
