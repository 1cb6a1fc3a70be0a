#include "front/hardware/names.h"

#include "front/hardware/layouts.h"
#include "front/hardware/packing.h"
#include "front/hardware/unsized.h"

#include <ctype.h>

enum {
    CACHED_NAMES = 256,
    /* The elements of a longer array share its name, and back ends number them. */
    MOST_NUMBERED_ELEMENTS = 64,
    DEEPEST_NAMED_PART = 8
};

/* A name's last step: a symbol's id, an element's number with this bit set, or `_q`. */
#define ELEMENT_STEP 0x80000000u
#define REGISTER_STEP UINT32_MAX

/* How a net came by its name: any other value is the scope, plus 1, of a `val` that named it by its
 * number in a tuple. */
enum { NAMED_FOR_GOOD, NAMED_BY_PATTERN = INT32_MAX - 1, NAMED_BY_FIELD };

typedef struct Naming {
    /* A loop makes the same few names again and again, and joining strings would dominate it. */
    struct {
        GemString outer, joined;
        uint32_t step;
    } entries[CACHED_NAMES];
    GEM_VECTOR(uint32_t) ways; /* by net, as far as any is not NAMED_FOR_GOOD */
} Naming;

static inline Naming *naming_of(Machine *machine)
{
    if (GEM_UNLIKELY(!machine->hardware->naming))
        machine->hardware->naming = GEM_NEW(machine->context, Naming);
    return machine->hardware->naming;
}

GemString intern_text(Machine *machine, const char *text)
{
    return gem_intern_string(design_of(machine), text);
}

GemString scoped_name(Machine *machine, const char *name)
{
    return gem_intern_scoped(design_of(machine), machine->hardware->scope,
                             intern_text(machine, name));
}

static GEM_NOINLINE GemString join_afresh(Machine *machine, GemString outer, uint32_t step)
{
    if (step == REGISTER_STEP)
        return intern_text(machine,
                           gem_format(machine->context, "%s_q", name_text(machine, outer)));
    char digits[] = {(char)('0' + (step & ~ELEMENT_STEP) / 10 % 10),
                     (char)('0' + (step & ~ELEMENT_STEP) % 10), '\0'};
    const char *text =
        step & ELEMENT_STEP ? digits + (digits[0] == '0') : symbol_at(machine, step)->text;
    machine_spend(machine, 32);
    const char *scope = name_text(machine, outer), *dot = strrchr(scope, '.');
    if (!(step & ELEMENT_STEP) && !isdigit((unsigned char)*text) &&
        !strcmp(dot ? dot + 1 : scope, text))
        return outer; /* `count`, not `count.count` */
    return gem_intern_scoped(design_of(machine), outer, intern_text(machine, text));
}

static inline GemString join(Machine *machine, GemString outer, uint32_t step)
{
    uint32_t at = (outer * 67 + step) % CACHED_NAMES;
    Naming *cache = naming_of(machine);
    if (!cache->entries[at].joined || cache->entries[at].outer != outer ||
        cache->entries[at].step != step) {
        cache->entries[at].joined = join_afresh(machine, outer, step);
        cache->entries[at].outer = outer;
        cache->entries[at].step = step;
    }
    return cache->entries[at].joined;
}

GemString joined_name(Machine *machine, GemString outer, uint32_t symbol)
{
    return join(machine, outer, symbol);
}

static inline uint32_t way_of(const Machine *machine, GemNet net)
{
    const Naming *naming = machine->hardware->naming;
    return naming && net < naming->ways.count ? naming->ways.items[net] : NAMED_FOR_GOOD;
}

static void set_way(Machine *machine, GemNet net, uint32_t way)
{
    Naming *naming = naming_of(machine);
    while (naming->ways.count <= net)
        GEM_PUSH(machine->context, naming->ways, NAMED_FOR_GOOD);
    naming->ways.items[net] = way;
}

static inline bool wants_name(const Machine *machine, GemNet net)
{
    const GemBuilder *builder = builder_of(machine);
    if (builder->module.names[net]) {
        uint32_t way = way_of(machine, net);
        return way == NAMED_BY_FIELD || way == machine->hardware->scope + 1;
    }
    unsigned op = gem_node(builder, net)->op;
    return op != GEM_CONST && op != GEM_INPUT && net > GEM_RESET_NET;
}

void pass_name_on(Machine *machine, GemNet wire)
{
    GemModule *module = &builder_of(machine)->module;
    GemNet driver = module->nodes.items[wire].a;
    if (way_of(machine, wire) != NAMED_BY_PATTERN || driver == GEM_NONE ||
        !wants_name(machine, driver))
        return;
    module->names[driver] = module->names[wire];
    module->positions[driver] = module->positions[wire];
    set_way(machine, driver, NAMED_FOR_GOOD);
}

/* A number in a tuple gives way to the name that a pattern then finds for it. */
static void name_state(Machine *machine, GemNet net, GemString name, bool is_numbered)
{
    GemModule *module = &builder_of(machine)->module;
    uint32_t way = way_of(machine, net);
    if (is_numbered && way && way != NAMED_BY_FIELD)
        return;
    module->names[net] = name;
    module->positions[net] = builder_of(machine)->position;
    if (is_numbered || way)
        set_way(machine, net, is_numbered ? machine->hardware->scope + 1 : NAMED_BY_PATTERN);
    if (module->nodes.items[net].op == GEM_WIRE)
        pass_name_on(machine, net);
}

static inline void name_net(Machine *machine, GemNet net, GemString name, bool is_numbered)
{
    GemBuilder *builder = builder_of(machine);
    if (!wants_name(machine, net))
        return;
    if (gem_node(builder, net)->op == GEM_REGISTER || gem_node(builder, net)->op == GEM_WIRE) {
        name_state(machine, net, name, is_numbered);
        return;
    }
    builder->module.names[net] = name;
    builder->module.positions[net] = builder->position;
}

typedef struct NamePath {
    GemString name;
    uint8_t depth;
    bool is_numbered; /* it goes through a tuple */
} NamePath;

static void name_parts(Machine *machine, Value value, NamePath path);

static inline void name_part(Machine *machine, Value part, NamePath path)
{
    if (is_wire(part))
        name_net(machine, net_of(part), path.name, path.is_numbered);
    else if (is_kind(part, OBJECT_UNSIZED))
        name_unsized(machine, part, path.name);
    else if (is_object(part) && path.depth < DEEPEST_NAMED_PART)
        name_parts(machine, part, path);
}

static bool is_whole_vector(const Shape *shape, const Object *array)
{
    return is_vector_shape(shape) && array->count && array->fields[array->count - 1] != NO_VALUE;
}

static void name_parts(Machine *machine, Value value, NamePath path)
{
    const Object *compound = as_object(value);
    const Shape *shape = shape_at(&machine->shapes, compound->detail);
    const Labels *labels =
        compound->kind == OBJECT_BUNDLE ? labels_of(&machine->shapes, shape) : NULL;
    bool has_numbers = compound->kind == OBJECT_ARRAY && compound->count <= MOST_NUMBERED_ELEMENTS;
    machine_spend(machine, compound->count);
    if (is_whole_vector(shape, compound))
        name_net(machine, pack(machine, value), path.name, path.is_numbered);
    if (compound->kind == OBJECT_UNION)
        hint_type(machine, value);
    for (uint32_t i = 0; i < compound->count; i++) {
        Value part = compound->fields[i];
        if (is_wire(part) && !wants_name(machine, net_of(part)))
            continue;
        /* A bit of a word is better read as an index into it. */
        if (!labels && tag_of(part) == TAG_BIT &&
            gem_node(builder_of(machine), net_of(part))->op == GEM_SLICE)
            continue;
        GemString own = labels        ? join(machine, path.name, labels->symbols[i]->id)
                        : has_numbers ? join(machine, path.name, ELEMENT_STEP | i)
                                      : path.name;
        name_part(
            machine, part,
            (NamePath){own, path.depth + 1, path.is_numbered || (labels && labels->is_tuple)});
    }
}

void give_name(Machine *machine, Value value, GemString name)
{
    name_part(machine, value, (NamePath){.name = name});
}

void name_value(Machine *machine, Value value, uint32_t symbol)
{
    if (machine->hardware->probe || machine->is_in_bench ||
        (is_wire(value) && !wants_name(machine, net_of(value))))
        return;
    give_name(machine, value, join(machine, machine->hardware->scope, symbol));
}

/* A field of a tuple has no name, so it takes that of the signal that it holds. */
static void name_register(Machine *machine, GemNet net, GemString field)
{
    GemModule *module = &builder_of(machine)->module;
    if (module->nodes.items[net].op != GEM_REGISTER)
        return;
    GemNet next = module->registers.items[module->nodes.items[net].a].next;
    if (!field && way_of(machine, next) != NAMED_BY_FIELD)
        field = module->names[next];
    if (!field)
        return;
    module->names[net] = join(machine, field, REGISTER_STEP);
    set_way(machine, net, NAMED_BY_FIELD);
}

static void name_fields(Machine *machine, Value value, GemString field, int depth)
{
    if (is_kind(value, OBJECT_UNION))
        value = as_object(value)->fields[0];
    if (is_wire(value))
        name_register(machine, net_of(value), field);
    if (!is_kind(value, OBJECT_BUNDLE) || depth == DEEPEST_NAMED_PART)
        return;
    const Labels *labels = labels_of(&machine->shapes, value_shape(machine, value));
    GemString outer = field ? field : machine->hardware->scope;
    for (uint32_t i = 0; i < labels->count; i++)
        name_fields(machine, as_object(value)->fields[i],
                    labels->is_tuple && !field ? 0 : join(machine, outer, labels->symbols[i]->id),
                    depth + 1);
}

void name_registers(Machine *machine, Value registers)
{
    if (is_kind(registers, OBJECT_BUNDLE) && !machine->hardware->probe)
        name_fields(machine, registers, 0, 0);
}
