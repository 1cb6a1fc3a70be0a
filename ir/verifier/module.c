/* A module's ports and the things that its nodes stand for. */
#include "ir/verifier/verifier.h"

static const char *check_port(const Verifier *verifier, const GemPort *port)
{
    const GemDesign *design = verifier->design;
    REQUIRE(port->layout < design->layouts.count, "its layout is missing");
    REQUIRE(port->width && port->width == design->layouts.items[port->layout].width,
            "its width is 0 or not that of its layout");
    REQUIRE((unsigned)port->role <= GEM_PORT_PIN, "its role is unknown");
    REQUIRE(gem_role_has_value(port->role) || !port->layout, "a clock or reset must be a `bit`");
    if (verifier->module->is_black_box)
        REQUIRE(port->net == GEM_NONE, "it has a net, in a black box");
    else
        REQUIRE(width_of(verifier->module, port->net) == port->width,
                "its net is missing or has another width");
    return check_label(verifier, port->name, port->position);
}

static const char *check_input(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const char *fault = check_port(verifier, &module->inputs.items[index]);
    REQUIRE(!fault, fault);
    REQUIRE(module->is_black_box || (module->inputs.items[index].net == index &&
                                     module->nodes.items[index].op == GEM_INPUT),
            "the node of its number is not this input");
    return NULL;
}

static const char *check_output(Verifier *verifier, uint32_t index)
{
    const GemPort *port = &verifier->module->outputs.items[index];
    REQUIRE(port->role == GEM_PORT_DATA, "only an input can be a clock, a reset or a pin");
    return check_port(verifier, port);
}

static bool skip_digits(const char **text, const char *digits)
{
    size_t count = strspn(*text, digits);
    *text += count;
    return count;
}

static bool skip_one_of(const char **text, const char *marks)
{
    bool is_there = **text && strchr(marks, **text);
    *text += is_there;
    return is_there;
}

/* Back ends copy such a text as it is. */
static bool is_number(GemText whole, GemParameterKind kind)
{
    static const char decimal[] = "0123456789";
    const char *text = whole.bytes;
    if (kind != GEM_PARAMETER_BITS)
        skip_one_of(&text, "-");
    if (!skip_digits(&text, kind == GEM_PARAMETER_BITS ? "01" : decimal))
        return false;
    if (kind == GEM_PARAMETER_REAL && !(skip_one_of(&text, ".") && skip_digits(&text, decimal)))
        return false;
    if (kind == GEM_PARAMETER_REAL && skip_one_of(&text, "e")) {
        skip_one_of(&text, "+-");
        if (!skip_digits(&text, decimal))
            return false;
    }
    return text == whole.bytes + whole.length;
}

const char *gem_verify_parameter(const Verifier *verifier, const GemParameter *parameter)
{
    GemParameterKind kind = gem_parameter_kind(parameter);
    REQUIRE(parameter->is_text <= GEM_PARAMETER_BITS, "its kind is unknown");
    REQUIRE(parameter->text < verifier->design->strings.count, "its text is missing");
    REQUIRE(kind <= GEM_PARAMETER_TEXT ||
                is_number(verifier->design->strings.items[parameter->text], kind),
            "its text is not a number of its kind");
    return check_label(verifier, parameter->name, 0);
}

static const char *check_parameter(Verifier *verifier, uint32_t index)
{
    REQUIRE(verifier->module->is_black_box, "only a black box has parameters");
    return gem_verify_parameter(verifier, &verifier->module->parameters.items[index]);
}

static const char *check_register(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const GemRegister *reg = &module->registers.items[index];
    uint32_t width = width_of(module, reg->output);
    REQUIRE(width && module->nodes.items[reg->output].op == GEM_REGISTER &&
                module->nodes.items[reg->output].a == index,
            "its output is not its own node");
    REQUIRE(width_of(module, reg->next) == width, "its next value is missing or has another width");
    REQUIRE(width_of(module, reg->initial) == width &&
                module->nodes.items[reg->initial].op == GEM_CONST,
            "its initial value is not a constant of its width");
    uint32_t flags = gem_register_flags(module, reg);
    REQUIRE(flags < 2 * GEM_SYNCHRONISER, "it has an unknown flag");
    REQUIRE(!(flags & GEM_ASYNC_RESET) || reg->reset != GEM_NONE,
            "its asynchronous reset is missing");
    return NULL;
}

static const char *check_memory(Verifier *verifier, uint32_t index)
{
    const GemMemory *memory = &verifier->module->memories.items[index];
    REQUIRE(memory->width && memory->width <= GEM_MAX_WIDTH, "its width is out of range");
    REQUIRE(memory->depth && memory->depth <= INT32_MAX, "its depth is out of range");
    const char *fault = NULL;
    if (memory->initial != GEM_NONE)
        fault = gem_verify_words(verifier, memory->initial, memory->width, memory->depth);
    return fault ? fault : check_label(verifier, memory->name, memory->position);
}

static const char *check_instance(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const GemInstance *instance = &module->instances.items[index];
    REQUIRE(instance->module < verifier->module_index, "its module does not come before this one");
    const GemModule *child = verifier->design->modules.items[instance->module];
    REQUIRE((uint64_t)instance->inputs + child->inputs.count <= module->lists.count,
            "its inputs are missing");
    REQUIRE(may_read(verifier, child->inputs.count), "its inputs are shared too often");
    for (uint32_t i = 0; i < child->inputs.count; i++)
        REQUIRE(width_of(module, module->lists.items[instance->inputs + i]) ==
                    child->inputs.items[i].width,
                "an input is missing or has the wrong width");
    return check_label(verifier, instance->name, instance->position);
}

static bool are_alike(const GemPort *first, const GemPort *second, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (first[i].width != second[i].width ||
            (first[i].role == GEM_PORT_PIN) != (second[i].role == GEM_PORT_PIN))
            return false;
    return true;
}

static const char *check_model(const Verifier *verifier)
{
    const GemModule *box = verifier->module;
    if (!box->has_model)
        return box->model | box->model_inputs ? "it has parts of a model, but none" : NULL;
    REQUIRE(box->is_black_box, "only a black box has a model");
    REQUIRE(box->model < verifier->module_index, "its model does not come before it");
    const GemModule *model = verifier->design->modules.items[box->model];
    REQUIRE(!model->is_black_box, "its model is a black box");
    REQUIRE(box->model_inputs <= box->inputs.count, "its model's inputs are missing");
    REQUIRE(model->inputs.count == box->inputs.count &&
                model->outputs.count == box->outputs.count &&
                are_alike(model->inputs.items, box->inputs.items, box->inputs.count) &&
                are_alike(model->outputs.items, box->outputs.items, box->outputs.count),
            "its model has other ports");
    return NULL;
}

const char *gem_verify_module(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->design->modules.items[index];
    verifier->module = module;
    verifier->module_index = index;
    verifier->readings_left += (uint64_t)module->lists.count + module->words.count;
    REQUIRE(!module->is_black_box ||
                !(module->nodes.count | module->registers.count | module->memories.count |
                  module->instances.count | module->checks.count),
            "it is a black box with contents");
    const Part parts[] = {{"input", module->inputs.count, check_input},
                          {"output", module->outputs.count, check_output},
                          {"parameter", module->parameters.count, check_parameter},
                          {"register", module->registers.count, check_register},
                          {"memory", module->memories.count, check_memory},
                          {"instance", module->instances.count, check_instance}};
    const char *fault = check_label(verifier, module->name, module->position);
    if (!fault)
        fault = check_parts(verifier, parts, GEM_COUNT_OF(parts));
    if (!fault)
        fault = check_model(verifier);
    if (!fault)
        fault = gem_verify_nodes(verifier);
    return fault ? fault : gem_verify_readers(verifier);
}
