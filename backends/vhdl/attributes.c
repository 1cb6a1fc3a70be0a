/* Attributes, each of which VHDL declares once in a module, by a name that no signal may have. */
#include "backends/vhdl/vhdl.h"

#include <strings.h>

/* An attribute has one type in a module, so it is an integer only if every value is. */
typedef struct Key {
    const char *name;
    bool is_integer;
} Key;

static Key *find_key(const Vhdl *vhdl, const char *name)
{
    for (uint32_t i = 0; i < HDL_COUNT(Key, vhdl->keys); i++)
        if (!strcasecmp(HDL_ITEMS(Key, vhdl->keys)[i].name, name))
            return HDL_ITEMS(Key, vhdl->keys) + i;
    return NULL;
}

/* In VHDL the tools know `keep` only as "true". */
static bool is_keep(const HdlAttribute *attribute)
{
    return !strcasecmp(attribute->key, "keep") && !strcmp(attribute->value.bytes, "1");
}

static void claim_keys(Vhdl *vhdl, uint32_t module, GemSubject subject, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    GemNames *scope = writer->units[module].scope;
    uint32_t count;
    const HdlAttribute *all =
        hdl_attributes(writer, writer->design->modules.items[module], subject, index, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!find_key(vhdl, all[i].key)) {
            if (!scope->claim_exactly(scope, all[i].key))
                hdl_refuse_attribute(writer, all + i);
            HDL_PUSH(Key, vhdl->keys, all[i].key, true);
        }
        find_key(vhdl, all[i].key)->is_integer &=
            all[i].kind == GEM_PARAMETER_INT && !is_keep(all + i);
    }
}

void vhdl_claim_attributes(Vhdl *vhdl, uint32_t index)
{
    const GemModule *module = vhdl->hdl.design->modules.items[index];
    vhdl->keys.next = vhdl->keys.start;
    for (uint32_t i = 0; i < module->attributes.count; i++)
        claim_keys(vhdl, index, module->attributes.items[i].subject,
                   module->attributes.items[i].index);
    for (uint32_t i = 0; i < module->registers.count; i++)
        claim_keys(vhdl, index, GEM_SUBJECT_NET, module->registers.items[i].output);
    for (uint32_t i = 0; i < module->instances.count; i++)
        claim_keys(vhdl, index, GEM_SUBJECT_INSTANCE, i);
}

void vhdl_declare_attributes(Vhdl *vhdl)
{
    for (uint32_t i = 0; i < HDL_COUNT(Key, vhdl->keys); i++) {
        const Key *key = HDL_ITEMS(Key, vhdl->keys) + i;
        hdl_line_format(&vhdl->hdl.line, "attribute %s : %s;", key->name,
                        key->is_integer ? "integer" : "string");
    }
}

static GemText name_of(HdlWriter *writer, GemSubject subject, uint32_t index)
{
    switch (subject) {
    case GEM_SUBJECT_NET: return hdl_label_text(writer, writer->labels[index]);
    case GEM_SUBJECT_MEMORY: return hdl_label_text(writer, writer->memory_labels[index]);
    case GEM_SUBJECT_INSTANCE: return hdl_label_text(writer, writer->instance_labels[index]);
    default: return writer->unit->name;
    }
}

void vhdl_write_attributes(Vhdl *vhdl, GemSubject subject, uint32_t index, const char *kind)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t count;
    const HdlAttribute *all = hdl_attributes(writer, writer->module, subject, index, &count);
    for (uint32_t i = 0; i < count; i++) {
        GemText name = name_of(writer, subject, index);
        gem_put_format(&writer->line.text, "attribute %s of %s : %s is ", all[i].key, name.bytes,
                       kind);
        if (find_key(vhdl, all[i].key)->is_integer)
            hdl_put_text(&writer->line, all[i].value);
        else
            vhdl_put_string(&writer->line, is_keep(all + i) ? text_of("true") : all[i].value);
        hdl_line(&writer->line, ";");
    }
}
