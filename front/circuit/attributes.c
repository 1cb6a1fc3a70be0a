#include "front/circuit/attributes.h"

#include "front/circuit/black_box.h"
#include "front/circuit/memories.h"
#include "front/circuit/pins.h"
#include "front/hardware/combine.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"

/* What the attributes of a `val` do to its subject. In the arena, since a signal may be built
 * later. */
typedef struct Marks {
    GemParameter *passed;
    uint32_t count;
    bool keeps, renames;
} Marks;

static const Symbol *key_at(const Machine *machine, const Value *pairs, size_t index)
{
    return symbol_at(machine, as_int(pairs[2 * index]));
}

static bool has_key(const Machine *machine, const Value *pairs, size_t index, const char *key)
{
    return !strcmp(key_at(machine, pairs, index)->text, key);
}

static GemParameter parameter_at(Machine *machine, const Value *pairs, size_t index)
{
    return parameter_of(machine, key_at(machine, pairs, index), pairs[2 * index + 1]);
}

/* What `[@name]` says, or null. */
static const char *given_name(Machine *machine, const Value *pairs, uint32_t count)
{
    for (size_t i = count; i--;) {
        if (!has_key(machine, pairs, i, "name"))
            continue;
        Value name = pairs[2 * i + 1];
        if (!is_kind(name, OBJECT_STRING) || !*as_string(name).bytes)
            FAIL(machine, MSG_EMPTY_NAME, "the attribute `name`");
        return as_string(name).bytes;
    }
    return NULL;
}

static bool is_passed_on(const Machine *machine, const Value *pairs, size_t index)
{
    return !has_key(machine, pairs, index, "name") && !has_key(machine, pairs, index, "split");
}

static Marks *marks_of(Machine *machine, const Value *pairs, uint32_t count)
{
    Marks *marks = GEM_NEW(machine->context, Marks);
    marks->passed = GEM_NEW_ARRAY(machine->context, GemParameter, count);
    for (uint32_t i = 0; i < count; i++) {
        if (is_passed_on(machine, pairs, i))
            marks->passed[marks->count++] = parameter_at(machine, pairs, i);
        marks->keeps |= has_key(machine, pairs, i, "keep");
        marks->renames |= has_key(machine, pairs, i, "name");
    }
    return marks;
}

static void pass_on(Machine *machine, GemSubject subject, uint32_t index, const Marks *marks)
{
    machine_spend(machine, 16 * ((uint64_t)marks->count + marks->renames));
    for (uint32_t i = 0; i < marks->count; i++)
        gem_add_attribute(builder_of(machine), (GemAttribute){subject, index, marks->passed[i]});
    if (subject == GEM_SUBJECT_NET && marks->keeps)
        gem_keep_net(builder_of(machine), index);
}

/* Once for each place, and only while the design itself is built. */
static void warn_of_idle(Machine *machine, const Symbol *key, const char *reason)
{
    Circuit *circuit = machine->circuit;
    uint32_t site = machine->pc->site;
    for (uint32_t i = 0; i < circuit->idle_attributes.count; i++)
        if (circuit->idle_attributes.items[i] == site)
            return;
    GEM_PUSH(machine->context, circuit->idle_attributes, site);
    if (site && !machine->is_in_testcase)
        gem_warning(machine->context, blamed_span(machine), MSG_IDLE_ATTRIBUTE, key->text, reason);
}

void begin_attributes(Machine *machine)
{
    if (machine->hardware->probe)
        return;
    machine->circuit->open_attributes++;
    machine->circuit->latest_applied.subject = GEM_SUBJECT_NET;
}

void offer_to_attributes(Machine *machine, GemSubject subject, uint32_t index, Value result)
{
    if (machine->circuit->open_attributes && !machine->hardware->probe)
        machine->circuit->latest_applied = (Applied){subject, index, pack(machine, result)};
}

static void attribute_applied(Machine *machine, Applied applied, const Value *pairs, uint32_t count)
{
    GemModule *module = &builder_of(machine)->module;
    const char *name = given_name(machine, pairs, count);
    if (name && applied.subject == GEM_SUBJECT_MEMORY)
        module->memories.items[applied.index].name = intern_text(machine, name);
    else if (name)
        module->instances.items[applied.index].name = intern_text(machine, name);
    pass_on(machine, applied.subject, applied.index, marks_of(machine, pairs, count));
}

static GemNet build_attributed(Machine *machine, const Combination *how, const GemNet *nets,
                               uint32_t count)
{
    (void)count;
    const Marks *marks = how->data;
    GemBuilder *builder = builder_of(machine);
    GemNet net = nets[0];
    const GemNode *node = gem_node(builder, net);
    if (marks->count && (node->op != GEM_REGISTER || node->c != builder->owner))
        net = gem_build_buffer(builder, net);
    if (marks->renames && gem_node(builder, net)->op != GEM_INPUT)
        builder->module.names[net] = 0;
    pass_on(machine, GEM_SUBJECT_NET, net, marks);
    return net;
}

static Value attribute_signals(Machine *machine, Value value, const Value *pairs, uint32_t count)
{
    const char *name = given_name(machine, pairs, count);
    Combination how = {
        .build = build_attributed, .data = marks_of(machine, pairs, count), .needs_size = true};
    value = combine(machine, &how, &value, 1);
    if (!name)
        return value;
    GemString scope = machine->hardware->scope;
    machine->hardware->scope = 0;
    name_value(machine, value, symbol_of(machine->program->symbols, name)->id);
    machine->hardware->scope = scope;
    return value;
}

Value attribute_value(Machine *machine, Value value, const Value *pairs, uint32_t count)
{
    Circuit *circuit = machine->circuit;
    if (machine->hardware->probe)
        return value;
    circuit->open_attributes--;
    Memory *memory = memory_in(machine, value);
    if (memory && memory->index != GEM_NONE && memory->owner == builder_of(machine)->owner) {
        memory->is_named |= given_name(machine, pairs, count) != NULL;
        attribute_applied(machine, (Applied){GEM_SUBJECT_MEMORY, memory->index, 0}, pairs, count);
    } else if (is_hardware(value) && circuit->latest_applied.subject != GEM_SUBJECT_NET &&
               !value_shape(machine, value)->has_numbers &&
               circuit->latest_applied.result == pack(machine, value)) {
        attribute_applied(machine, circuit->latest_applied, pairs, count);
    } else if (is_hardware(value) && value_shape(machine, value)->width &&
               pin_share(machine, shape_of(machine, value)) == NO_PINS) {
        return attribute_signals(machine, value, pairs, count);
    } else {
        warn_of_idle(machine, key_at(machine, pairs, 0), "this is no signal, memory or instance");
    }
    return value;
}

void attribute_module(Machine *machine, const Routine *routine, bool is_kept, const Value *pairs,
                      uint32_t count)
{
    Circuit *circuit = machine->circuit;
    if (machine->hardware->probe)
        return;
    bool is_outermost = machine->frame == machine->stack + machine->global_count;
    bool is_own = routine->function->is_extern || (is_kept && !is_outermost);
    if (is_own || (routine->function == circuit->top_function && !is_kept_apart(machine))) {
        ModuleAttributes *held = is_own ? &circuit->inner_attributes : &circuit->top_attributes;
        const char *name = given_name(machine, pairs, count);
        held->name = name ? intern_text(machine, name) : 0;
        held->passed.count = 0;
        for (uint32_t i = 0; i < count; i++) {
            if (!is_passed_on(machine, pairs, i))
                continue;
            GemParameter later = parameter_at(machine, pairs, i);
            GEM_RETAIN(held->passed, j, held->passed.items[j].name != later.name);
            GEM_PUSH(machine->context, held->passed, later);
        }
        return;
    }
    for (uint32_t i = 0; i < count && !machine->program->options->flatten; i++)
        if (!has_key(machine, pairs, i, "split"))
            warn_of_idle(machine, key_at(machine, pairs, i),
                         "the module is inlined, since it is not `persistent`");
}

GemString apply_module_attributes(Machine *machine, ModuleAttributes *held, GemModule *box)
{
    for (uint32_t i = 0; i < held->passed.count; i++) {
        GemAttribute attribute = {GEM_SUBJECT_MODULE, 0, held->passed.items[i]};
        if (box)
            GEM_PUSH(machine->context, box->attributes, attribute);
        else
            gem_add_attribute(builder_of(machine), attribute);
    }
    GemString name = held->name;
    held->name = held->passed.count = 0;
    return name;
}
