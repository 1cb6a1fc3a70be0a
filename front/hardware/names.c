#include "front/hardware/names.h"

#include "front/hardware/packing.h"

#include <ctype.h>

enum {
    CACHED_NAMES = 256,
    /* The elements of a longer array share its name, and back ends number them. */
    MOST_NUMBERED_ELEMENTS = 64,
    DEEPEST_NAMED_PART = 8
};

/* A name's last step: a symbol's id, or an element's number with this bit set. */
#define ELEMENT_STEP 0x80000000u

/* A loop makes the same few names again and again, and joining strings would dominate it. */
typedef struct NameCache {
    struct {
        GemString outer, joined;
        uint32_t step;
    } entries[CACHED_NAMES];
} NameCache;

GemString intern_text(Machine *machine, const char *text)
{
    return gem_intern(design_of(machine), text, strlen(text));
}

GemString scoped_name(Machine *machine, const char *name)
{
    return gem_intern_scoped(design_of(machine), machine->hardware->scope,
                             intern_text(machine, name));
}

static GEM_NOINLINE GemString join_afresh(Machine *machine, GemString outer, uint32_t step)
{
    char digits[] = {(char)('0' + (step & ~ELEMENT_STEP) / 10 % 10),
                     (char)('0' + (step & ~ELEMENT_STEP) % 10), '\0'};
    const char *text = step & ELEMENT_STEP ? digits + (digits[0] == '0')
                                           : machine->program->symbols->all.items[step]->text;
    machine_spend(machine, 32);
    const char *scope = gem_string(design_of(machine), outer), *dot = strrchr(scope, '.');
    if (!(step & ELEMENT_STEP) && !isdigit((unsigned char)*text) &&
        !strcmp(dot ? dot + 1 : scope, text))
        return outer; /* `count`, not `count.count` */
    return gem_intern_scoped(design_of(machine), outer, intern_text(machine, text));
}

static inline GemString join(Machine *machine, GemString outer, uint32_t step)
{
    if (GEM_UNLIKELY(!machine->hardware->names))
        machine->hardware->names = GEM_NEW(machine->context, NameCache);
    uint32_t at = (outer * 67 + step) % CACHED_NAMES;
    NameCache *cache = machine->hardware->names;
    if (!cache->entries[at].joined || cache->entries[at].outer != outer ||
        cache->entries[at].step != step) {
        cache->entries[at].joined = join_afresh(machine, outer, step);
        cache->entries[at].outer = outer;
        cache->entries[at].step = step;
    }
    return cache->entries[at].joined;
}

void enter_scope(Machine *machine, uint32_t symbol)
{
    /* Two levels tell instances apart; more would only make names long. */
    if (!strchr(gem_string(design_of(machine), machine->hardware->scope), '.'))
        machine->hardware->scope = join(machine, machine->hardware->scope, symbol);
}

static inline bool wants_name(const GemBuilder *builder, GemNet net)
{
    unsigned op = gem_node(builder, net)->op;
    return !builder->module.names[net] && op != GEM_CONST && op != GEM_INPUT && net > GEM_RESET_NET;
}

static inline void name_net(GemBuilder *builder, GemNet net, GemString name)
{
    if (!wants_name(builder, net))
        return;
    builder->module.names[net] = name;
    builder->module.positions[net] = builder->position;
}

static void name_parts(Machine *machine, Value value, GemString name, int depth);

static inline void name_part(Machine *machine, Value part, GemString name, int depth)
{
    if (is_wire(part))
        name_net(builder_of(machine), net_of(part), name);
    else if (is_object(part) && depth < DEEPEST_NAMED_PART)
        name_parts(machine, part, name, depth + 1);
}

static bool is_whole_vector(const Shape *shape, const Object *array)
{
    return is_vector_shape(shape) && array->count && array->fields[array->count - 1] != NO_VALUE;
}

static void name_parts(Machine *machine, Value value, GemString name, int depth)
{
    const Object *compound = as_object(value);
    const Shape *shape = shape_at(&machine->shapes, compound->detail);
    const Symbol *const *labels =
        compound->kind == OBJECT_BUNDLE ? labels_of(&machine->shapes, shape)->symbols : NULL;
    bool is_numbered = compound->kind == OBJECT_ARRAY && compound->count <= MOST_NUMBERED_ELEMENTS;
    machine_spend(machine, compound->count);
    if (is_whole_vector(shape, compound))
        name_net(builder_of(machine), pack(machine, value), name);
    for (uint32_t i = 0; i < compound->count; i++) {
        Value part = compound->fields[i];
        if (is_wire(part) && !wants_name(builder_of(machine), net_of(part)))
            continue;
        /* A bit of a word is better read as an index into it. */
        if (!labels && tag_of(part) == TAG_BIT &&
            gem_node(builder_of(machine), net_of(part))->op == GEM_SLICE)
            continue;
        GemString own = labels        ? join(machine, name, labels[i]->id)
                        : is_numbered ? join(machine, name, ELEMENT_STEP | i)
                                      : name;
        name_part(machine, part, own, depth);
    }
}

void name_value(Machine *machine, Value value, uint32_t symbol)
{
    if (machine->hardware->probe ||
        (is_wire(value) && !wants_name(builder_of(machine), net_of(value))))
        return;
    name_part(machine, value, join(machine, machine->hardware->scope, symbol), 0);
}
