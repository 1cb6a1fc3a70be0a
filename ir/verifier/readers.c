/* What reads a module's nets or speaks of them: each use of a net, and the arrays beside the nodes.
 */
#include "ir/readers.h"

#include "ir/lookup.h"
#include "ir/ops.h"
#include "ir/verifier/verifier.h"

static bool is_clock(const Verifier *verifier, GemNet net)
{
    const GemModule *module = verifier->module;
    if (net < module->inputs.count)
        return module->inputs.items[net].role == GEM_PORT_CLOCK;
    if (width_of(module, net) != 1)
        return false;
    const GemNode *node = &module->nodes.items[net];
    if (node->op == GEM_SLICE)
        node = &module->nodes.items[node->a];
    return node->op == GEM_RESULT && gem_child_of(verifier->design, module, node->a)->is_black_box;
}

static bool is_pin(const Verifier *verifier, GemNet net)
{
    return verifier->is_pin && verifier->is_pin[net];
}

static void find_pins(Verifier *verifier)
{
    const GemModule *module = verifier->module;
    GemContext *context = verifier->design->context;
    gem_free(context, verifier->is_pin);
    verifier->is_pin = NULL;
    for (uint32_t i = 0; i < module->inputs.count && !module->is_black_box; i++) {
        if (module->inputs.items[i].role != GEM_PORT_PIN)
            continue;
        if (!verifier->is_pin)
            verifier->is_pin = gem_alloc(context, module->nodes.count, sizeof(bool));
        verifier->is_pin[i] = true;
    }
    for (GemNet net = 0; verifier->is_pin && net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op != GEM_SLICE && node->op != GEM_CONCAT)
            continue;
        verifier->is_pin[net] = true;
        GEM_EACH_OPERAND(part, module, node)
            verifier->is_pin[net] &= verifier->is_pin[part];
    }
}

static GEM_INLINE const char *check_use(const Verifier *verifier, GemReading reading)
{
    uint32_t width = width_of(verifier->module, reading.net);
    switch (reading.use) {
    case GEM_USE_CLOCK:
        return is_clock(verifier, reading.net)
                   ? NULL
                   : "its clock is not a clock input, or a black box's result";
    case GEM_USE_RESET: return width == 1 ? NULL : "its reset is not a bit";
    case GEM_USE_ENABLE:
        return width == 1 || reading.reader == GEM_READER_WRITE ? NULL : "its enable is not a bit";
    case GEM_USE_PIN: return is_pin(verifier, reading.net) ? NULL : "its pin is not a pin input";
    default: return width ? NULL : "a net that it reads is missing";
    }
}

static GEM_INLINE const char *check_uses(const Verifier *verifier, GemReader reader, uint32_t index)
{
    GEM_EACH_READING_BY(at, verifier->design, verifier->module, reader, index, 1) {
        const char *fault = check_use(verifier, at.reading);
        REQUIRE(!fault, fault);
    }
    return NULL;
}

static const char *check_register(Verifier *verifier, uint32_t index)
{
    REQUIRE(verifier->module->registers.items[index].clock != GEM_NONE, "its clock is missing");
    return check_uses(verifier, GEM_READER_REGISTER, index);
}

static const char *check_instance(Verifier *verifier, uint32_t index)
{
    return check_uses(verifier, GEM_READER_INSTANCE, index);
}

static const char *check_write(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const GemWrite *write = &module->writes.items[index];
    REQUIRE(write->memory < module->memories.count, "its memory is missing");
    REQUIRE(!index || write[-1].memory <= write->memory, "it is out of order");
    REQUIRE(write->flags <= GEM_FALLING_EDGE, "it has an unknown flag");
    uint32_t width = module->memories.items[write->memory].width;
    uint32_t lanes = width_of(module, write->enable);
    REQUIRE(write->clock != GEM_NONE, "its clock is missing");
    REQUIRE(lanes && width % lanes == 0, "its write enable is missing or does not divide a word");
    REQUIRE(write->address != GEM_NONE, "its write address is missing");
    REQUIRE(width_of(module, write->data) == width,
            "its write data is missing or has another width");
    const char *fault = check_uses(verifier, GEM_READER_WRITE, index);
    return fault ? fault : check_label(verifier, 0, write->position);
}

static bool is_holder(const GemModule *module, GemNet net)
{
    return net < module->nodes.count && (module->nodes.items[net].op == GEM_REGISTER ||
                                         module->nodes.items[net].op == GEM_BUFFER);
}

static const char *check_kept(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    GemNet net = module->kept.items[index];
    REQUIRE(!index || module->kept.items[index - 1] < net, "it is out of order");
    if (net >= module->nodes.count || module->nodes.items[net].op != GEM_DRIVE)
        return is_holder(module, net) ? NULL : "it is no register, buffer or drive";
    REQUIRE(is_pin(verifier, module->nodes.items[net].a), "it drives what is not a pin input");
    verifier->unkept_drives--;
    return NULL;
}

static uint64_t watches_before(const GemModule *module, uint32_t check)
{
    const GemCheck *last = check ? &module->checks.items[check - 1] : NULL;
    return last ? (uint64_t)last->first_watch + last->watch_count : 0;
}

static const char *check_check(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const GemCheck *check = &module->checks.items[index];
    REQUIRE((unsigned)check->kind <= GEM_CHECK_PRINT, "its kind is unknown");
    REQUIRE(check->text < verifier->design->strings.count, "its text is missing");
    REQUIRE(check->flags <= (check->clock == GEM_NONE ? 0 : GEM_FALLING_EDGE),
            "it has an unknown flag, or an edge and no clock");
    REQUIRE(check->kind == GEM_CHECK_PRINT ? check->condition == GEM_NONE
                                           : width_of(module, check->condition) == 1,
            "its condition is not a bit, or it is a print and has one");
    REQUIRE(check->first_watch == watches_before(module, index), "its watches are out of order");
    const char *fault = check_uses(verifier, GEM_READER_CHECK, index);
    return fault ? fault : check_label(verifier, check->scope, check->position);
}

static bool has_layout(const Verifier *verifier, GemNet net, GemLayoutId layout)
{
    return layout < verifier->design->layouts.count &&
           verifier->design->layouts.items[layout].width == width_of(verifier->module, net);
}

static const char *check_watch(Verifier *verifier, uint32_t index)
{
    const GemWatch *watch = &verifier->module->watches.items[index];
    REQUIRE(has_layout(verifier, watch->net, watch->layout),
            "its layout is missing or has another width");
    const char *fault = check_uses(verifier, GEM_READER_WATCH, index);
    return fault ? fault : check_label(verifier, watch->name, 0);
}

static bool has_subject(const GemModule *module, const GemAttribute *attribute)
{
    switch (attribute->subject) {
    case GEM_SUBJECT_MODULE: return !attribute->index;
    case GEM_SUBJECT_NET: return is_holder(module, attribute->index);
    case GEM_SUBJECT_MEMORY: return attribute->index < module->memories.count;
    case GEM_SUBJECT_INSTANCE: return attribute->index < module->instances.count;
    default: return false;
    }
}

static const char *check_attribute(Verifier *verifier, uint32_t index)
{
    const GemAttribute *attribute = &verifier->module->attributes.items[index];
    GemParameterKind kind = gem_parameter_kind(&attribute->value);
    REQUIRE(has_subject(verifier->module, attribute), "its subject is missing or can have none");
    REQUIRE(!index || gem_subject_key(attribute[-1].subject, attribute[-1].index) <=
                          gem_subject_key(attribute->subject, attribute->index),
            "it is out of order");
    REQUIRE(attribute->value.name, "its key is empty");
    REQUIRE(kind != GEM_PARAMETER_REAL && kind != GEM_PARAMETER_BITS, "it is no int or text");
    return gem_verify_parameter(verifier, &attribute->value);
}

static const char *check_type(Verifier *verifier, uint32_t index)
{
    const GemTypedNet *typed = &verifier->module->types.items[index];
    REQUIRE(typed->net < verifier->module->nodes.count, "its net is missing");
    REQUIRE(!index || typed[-1].net < typed->net, "it is out of order");
    REQUIRE(has_layout(verifier, typed->net, typed->layout),
            "its layout is missing or has another width");
    return NULL;
}

const char *gem_verify_readers(Verifier *verifier)
{
    const GemModule *module = verifier->module;
    find_pins(verifier);
    const Part parts[] = {{"register", module->registers.count, check_register},
                          {"write", module->writes.count, check_write},
                          {"instance", module->instances.count, check_instance},
                          {"kept net", module->kept.count, check_kept},
                          {"check", module->checks.count, check_check},
                          {"watch", module->watches.count, check_watch},
                          {"attribute", module->attributes.count, check_attribute},
                          {"type", module->types.count, check_type}};
    const char *fault = check_parts(verifier, parts, GEM_COUNT_OF(parts));
    REQUIRE(!fault, fault);
    REQUIRE(watches_before(module, module->checks.count) == module->watches.count,
            "its checks do not have its watches");
    REQUIRE(!verifier->unkept_drives, "a drive is not kept");
    return NULL;
}
