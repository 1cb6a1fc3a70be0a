#include "front/circuit/definitions.h"

#include "front/hardware/any.h"
#include "front/hardware/names.h"
#include "front/hardware/unions.h"
#include "front/machine/failure.h"
#include "ir/support/buffer.h"

enum { MOST_NAMES_ON_LOOP = 12, MOST_SUFFIX_PARTS = 4, LONGEST_SUFFIX_STRING = 24 };

static GemSpan span_of_net(const Machine *machine, GemNet net)
{
    return site_span(machine, builder_of(machine)->module.positions[net]);
}

static const char *loop_names(Machine *machine, const GemFault *fault)
{
    GemString names[MOST_NAMES_ON_LOOP];
    uint32_t count = 0;
    GemBuffer text = {.context = machine->context};
    for (uint32_t i = 0; i < fault->nets.count && count < MOST_NAMES_ON_LOOP; i++) {
        GemString name = builder_of(machine)->module.names[fault->nets.items[i]];
        for (uint32_t seen = 0; seen < count; seen++)
            name = names[seen] == name ? 0 : name;
        if (!name)
            continue;
        gem_put_format(&text, "%s`%s`", count ? ", " : "", name_text(machine, name));
        names[count++] = name;
    }
    gem_put(&text, count == MOST_NAMES_ON_LOOP ? " and more" : count ? "" : "a `val rec`");
    return gem_buffer_text(&text).bytes;
}

static _Noreturn void fail_on_loop(Machine *machine, const GemFault *fault)
{
    GemSpan span = blamed_span(machine);
    for (uint32_t i = fault->nets.count; i-- > 0;)
        if (gem_node(builder_of(machine), fault->nets.items[i])->op == GEM_WIRE &&
            span_of_net(machine, fault->nets.items[i]).start)
            span = span_of_net(machine, fault->nets.items[i]);
    GemDiagnostic *error = gem_error(machine->context, span, MSG_LOOP, loop_names(machine, fault));
    gem_note(error, GEM_NO_SPAN, "every loop needs a register on it: `HW.reg` or `HW.dff`");
    fail_with(machine, error);
}

static _Noreturn void fail_on_foreign_wire(Machine *machine, const GemOutline *outline,
                                           const GemFault *fault)
{
    GemNet net = fault->nets.items[0];
    if (is_any(builder_of(machine), net)) {
        GemSpan written = span_of_net(machine, net);
        fail_with(machine, gem_error(machine->context, written.start ? written : machine->origin,
                                     MSG_ANY_IN_HARDWARE));
    }
    GemString name = builder_of(machine)->module.names[net];
    const char *what =
        name ? gem_format(machine->context, "`%s`", name_text(machine, name)) : "a wire";
    /* The reader is to blame only if it was written inside the module. */
    GemSpan span = site_span(machine, outline->position);
    GemSpan reader = span_of_net(machine, GEM_LAST(fault->nets));
    if (fault->nets.count > 1 && reader.start > span.start)
        span = reader;
    GemDiagnostic *error = gem_error(machine->context, span.start ? span : machine->origin,
                                     MSG_FOREIGN_WIRE, name_text(machine, outline->name), what);
    gem_note(error, span_of_net(machine, net),
             "the wire is made here; pass it as an argument instead");
    fail_with(machine, error);
}

GemModule *extract_module(Machine *machine, const GemOutline *outline)
{
    GemFault fault = {0};
    GemModule *module = gem_extract(builder_of(machine), outline, &fault);
    if (module)
        return module;
    if (fault.kind == GEM_FAULT_LOOP)
        fail_on_loop(machine, &fault);
    fail_on_foreign_wire(machine, outline, &fault);
}

static uint32_t append_module(Machine *machine, Definitions *definitions, GemModule *module,
                              Definition definition)
{
    GEM_PUSH(machine->context, design_of(machine)->modules, module);
    GEM_PUSH(machine->context, definitions->all, definition);
    return definitions->all.count - 1;
}

uint32_t define_module(Machine *machine, Definitions *definitions, GemModule *module,
                       Definition definition)
{
    if (!definition.routine)
        return append_module(machine, definitions, module, definition);
    uint32_t hash = gem_hash_mix(gem_module_hash(module), definition.routine->id);
    GemProbe probe = gem_table_probe(&definitions->index, hash);
    for (uint32_t known; gem_table_next(&definitions->index, &probe, &known);) {
        if (definitions->all.items[known].routine == definition.routine &&
            gem_modules_equal(design_of(machine)->modules.items[known], module)) {
            gem_module_clear(machine->context, module);
            return known;
        }
    }
    gem_table_add(machine->context, &definitions->index, hash, definitions->all.count);
    return append_module(machine, definitions, module, definition);
}

typedef enum Distinction { BY_PARAMETER, BY_SIZE, BY_CONTEXT } Distinction;

static const char *suffix_of(const Definition *definition, Distinction distinction)
{
    return distinction == BY_PARAMETER ? definition->parameter_suffix
           : distinction == BY_SIZE    ? definition->size_suffix
                                       : definition->context_suffix;
}

/* Of the modules that have one name. */
typedef struct Namesakes {
    uint32_t count, first;
    bool differ_in_context_alone;
} Namesakes;

static bool same_text(const char *first, const char *second)
{
    return first && second && !strcmp(first, second);
}

static void add_namesake(const Definitions *definitions, Namesakes *namesakes, uint32_t index)
{
    if (!namesakes->count++) {
        *namesakes = (Namesakes){1, index, true};
        return;
    }
    const Definition *first = &definitions->all.items[namesakes->first];
    const Definition *other = &definitions->all.items[index];
    namesakes->differ_in_context_alone &=
        same_text(first->parameter_suffix, other->parameter_suffix) &&
        same_text(first->size_suffix, other->size_suffix) &&
        !same_text(first->context_suffix, other->context_suffix);
}

/* Adds a suffix to the name of each new module whose name another also has. */
static void lengthen_shared_names(Machine *machine, const Definitions *definitions,
                                  Distinction distinction)
{
    GemDesign *design = design_of(machine);
    Namesakes *all = gem_alloc(machine->context, design->strings.count, sizeof *all);
    for (uint32_t i = 0; i < design->modules.count; i++)
        add_namesake(definitions, &all[design->modules.items[i]->name], i);
    for (uint32_t i = definitions->named_count; i < design->modules.count; i++) {
        GemModule *module = design->modules.items[i];
        const char *suffix = suffix_of(&definitions->all.items[i], distinction);
        Namesakes namesakes = all[module->name];
        if (suffix && namesakes.count > 1 &&
            (distinction == BY_CONTEXT || !namesakes.differ_in_context_alone))
            module->name =
                intern_text(machine, gem_format(machine->context, "%s%s",
                                                gem_string(design, module->name), suffix));
    }
    gem_free(machine->context, all);
}

void name_definitions(Machine *machine, Definitions *definitions)
{
    for (Distinction distinction = BY_PARAMETER; distinction <= BY_CONTEXT; distinction++)
        lengthen_shared_names(machine, definitions, distinction);
    definitions->named_count = definitions->all.count;
}

typedef struct Suffix {
    GemBuffer text;
    uint32_t parts; /* looked at, whether or not they showed */
} Suffix;

static void add_to_suffix(Machine *machine, Suffix *suffix, Value value)
{
    if (suffix->parts++ > 2 * MOST_SUFFIX_PARTS)
        return;
    if (tag_of(value) == TAG_INT) {
        int64_t number = as_int(value);
        gem_put(&suffix->text, number < 0 ? "_m" : "_");
        gem_put_number(&suffix->text, (uint64_t)(number < 0 ? -number : number));
    } else if (tag_of(value) == TAG_ATOM && (uint32_t)value >= FIRST_CONSTRUCTOR_ATOM) {
        gem_put_format(&suffix->text, "_%s",
                       constructor_of(machine, (uint32_t)value)->name.symbol->text);
    } else if (is_kind(value, OBJECT_STRING) && as_string(value).length <= LONGEST_SUFFIX_STRING) {
        gem_put_format(&suffix->text, "_%s", as_string(value).bytes);
    } else if (is_kind(value, OBJECT_RECORD) || is_kind(value, OBJECT_VARIANT) ||
               is_kind(value, OBJECT_CONS)) {
        for (uint32_t i = 0; i < as_object(value)->count; i++)
            add_to_suffix(machine, suffix, as_object(value)->fields[i]);
    }
}

static const char *finish_suffix(Machine *machine, Suffix *suffix)
{
    const char *text =
        gem_arena_text(machine->context, suffix->text.start, gem_buffer_length(&suffix->text));
    gem_buffer_release(&suffix->text);
    return text;
}

const char *parameter_suffix(Machine *machine, const Value *values, uint32_t count)
{
    Suffix suffix = {.text = {.context = machine->context}};
    for (uint32_t i = 0; i < count; i++)
        add_to_suffix(machine, &suffix, values[i]);
    return finish_suffix(machine, &suffix);
}

const char *size_suffix(Machine *machine, const GemPort *ports, uint32_t count)
{
    Suffix suffix = {.text = {.context = machine->context}};
    uint32_t previous = 0;
    for (uint32_t i = 0; i < count && suffix.parts < MOST_SUFFIX_PARTS; i++) {
        if (!ports[i].layout || ports[i].width == previous)
            continue;
        previous = ports[i].width;
        add_to_suffix(machine, &suffix, int_value((int32_t)previous));
    }
    return finish_suffix(machine, &suffix);
}
