/* The one account of what a module reads outside its nodes. Marking, rebuilding, verifying and the
 * passes all go by it, so a new kind of reader is added here alone. */
#ifndef IR_READERS_H
#define IR_READERS_H

#include "ir/support/context.h"

#include <gemini/ir.h>

/* The nets of one reader, which lie side by side. Some may be GEM_NONE. */
typedef struct GemSlots {
    GemNet *nets;
    uint32_t count;
    const char *uses;     /* a GemUse for each, unless ... */
    const GemPort *ports; /* ... they go to these inputs of an instance */
} GemSlots;

static GEM_INLINE uint32_t gem_reader_count(const GemModule *module, GemReader reader)
{
    switch (reader) {
    case GEM_READER_OUTPUT: return module->outputs.count;
    case GEM_READER_REGISTER: return module->registers.count;
    case GEM_READER_WRITE: return module->writes.count;
    case GEM_READER_INSTANCE: return module->instances.count;
    case GEM_READER_KEPT: return module->kept.count;
    case GEM_READER_CHECK: return module->checks.count;
    default: return module->watches.count;
    }
}

#define GEM_SLOTS_FROM(item, Type, field, uses)                                                    \
    ((GemSlots){(GemNet *)((char *)&(item) + offsetof(Type, field)), sizeof(uses), uses, NULL})

static GEM_INLINE GemSlots gem_register_slots(GemRegister *reg)
{
    static const char uses[] = {GEM_USE_DATA, GEM_USE_INITIAL, GEM_USE_CLOCK, GEM_USE_RESET,
                                GEM_USE_ENABLE};
    return GEM_SLOTS_FROM(*reg, GemRegister, next, uses);
}

static GEM_INLINE GemSlots gem_slots(const GemDesign *design, const GemModule *module,
                                     GemReader reader, uint32_t index)
{
    static const char of_write[] = {GEM_USE_CLOCK, GEM_USE_ENABLE, GEM_USE_ADDRESS, GEM_USE_DATA};
    static const char of_check[] = {GEM_USE_CLOCK, GEM_USE_ENABLE, GEM_USE_DATA};
    static const char data[] = {GEM_USE_DATA};
    switch (reader) {
    case GEM_READER_OUTPUT: return GEM_SLOTS_FROM(module->outputs.items[index], GemPort, net, data);
    case GEM_READER_REGISTER: return gem_register_slots(&module->registers.items[index]);
    case GEM_READER_WRITE:
        return GEM_SLOTS_FROM(module->writes.items[index], GemWrite, clock, of_write);
    case GEM_READER_KEPT: return (GemSlots){&module->kept.items[index], 1, data, NULL};
    case GEM_READER_CHECK:
        return GEM_SLOTS_FROM(module->checks.items[index], GemCheck, clock, of_check);
    case GEM_READER_WATCH: return GEM_SLOTS_FROM(module->watches.items[index], GemWatch, net, data);
    default: break;
    }
    const GemInstance *instance = &module->instances.items[index];
    const GemModule *child = design->modules.items[instance->module];
    GemNet *nets = child->inputs.count ? module->lists.items + instance->inputs : NULL;
    return (GemSlots){nets, child->inputs.count, NULL, child->inputs.items};
}

static GEM_INLINE GemUse gem_slot_use(const GemSlots *slots, uint32_t slot)
{
    static const char by_role[] = {GEM_USE_DATA, GEM_USE_CLOCK, GEM_USE_RESET, GEM_USE_PIN};
    return (GemUse)(slots->uses ? slots->uses[slot] : by_role[slots->ports[slot].role]);
}

/* A walk over the nets of some readers. */
typedef struct GemCursor {
    GemNet *slot; /* where reading.net is kept; it may be changed there */
    GemReading reading;
    GemSlots slots;
    uint32_t next_slot, end;
    GemReader last;
} GemCursor;

/* From one reader up to another of its kind, and on through the kinds up to `last`. */
static GEM_INLINE GemCursor gem_cursor(GemReader reader, uint32_t first, uint32_t end,
                                       GemReader last)
{
    return (GemCursor){.reading = {.reader = reader, .index = first - 1}, .end = end, .last = last};
}

static GEM_INLINE bool gem_next_reader(const GemDesign *design, const GemModule *module,
                                       GemCursor *at)
{
    for (at->reading.index++; at->reading.index >= at->end; at->reading.index = 0) {
        if (at->reading.reader == at->last)
            return false;
        at->end = gem_reader_count(module, ++at->reading.reader);
    }
    at->slots = gem_slots(design, module, at->reading.reader, at->reading.index);
    at->next_slot = 0;
    return true;
}

static GEM_INLINE bool gem_next_reading(const GemDesign *design, const GemModule *module,
                                        GemCursor *at)
{
    do {
        while (at->next_slot == at->slots.count)
            if (!gem_next_reader(design, module, at))
                return false;
        at->slot = &at->slots.nets[at->next_slot++];
    } while (*at->slot == GEM_NONE);
    at->reading.net = *at->slot;
    at->reading.use = gem_slot_use(&at->slots, at->next_slot - 1);
    return true;
}

/* Loops over the nets, other than GEM_NONE, that are read by: `count` readers of one kind; every
 * reader from one kind on; every reader.
 *     GEM_EACH_READING(at, design, module)
 *         *at.slot = map[at.reading.net]; */
#define GEM_EACH_READING_BY(at, design, module, reader, first, count)                              \
    for (GemCursor at = gem_cursor(reader, first, (first) + (count), reader);                      \
         gem_next_reading(design, module, &(at));)
#define GEM_EACH_READING_FROM(at, design, module, reader)                                          \
    for (GemCursor at = gem_cursor(reader, 0, gem_reader_count(module, reader), GEM_READER_WATCH); \
         gem_next_reading(design, module, &(at));)
#define GEM_EACH_READING(at, design, module)                                                       \
    GEM_EACH_READING_FROM(at, design, module, GEM_READER_OUTPUT)

#endif
