/* The one account of what a module reads outside its nodes. Marking, rebuilding, verifying and the
 * passes all go by it, so a new kind of reader is added here alone. */
#ifndef IR_READERS_H
#define IR_READERS_H

#include "ir/support/context.h"

#include <gemini/ir.h>

enum { GEM_READER_COUNT = GEM_READER_WATCH + 1 };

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

static GEM_INLINE GemSlots gem_slots(const GemDesign *design, const GemModule *module,
                                     GemReader reader, uint32_t index)
{
    static const char of_register[] = {GEM_USE_DATA, GEM_USE_INITIAL, GEM_USE_CLOCK, GEM_USE_RESET,
                                       GEM_USE_ENABLE};
    static const char of_write[] = {GEM_USE_CLOCK, GEM_USE_ENABLE, GEM_USE_ADDRESS, GEM_USE_DATA};
    static const char of_check[] = {GEM_USE_CLOCK, GEM_USE_ENABLE, GEM_USE_DATA};
    static const char data[] = {GEM_USE_DATA};
    switch (reader) {
    case GEM_READER_OUTPUT: return GEM_SLOTS_FROM(module->outputs.items[index], GemPort, net, data);
    case GEM_READER_REGISTER:
        return GEM_SLOTS_FROM(module->registers.items[index], GemRegister, next, of_register);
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

/* It gets the place of a net other than GEM_NONE, and may change what is there. */
typedef void GemSlotVisitor(void *data, GemNet *slot, GemReading reading);

/* These are inline so that the visitor is too. */
static GEM_INLINE void gem_visit_reader(const GemDesign *design, const GemModule *module,
                                        GemReader reader, uint32_t index, GemSlotVisitor *visit,
                                        void *data)
{
    GemSlots slots = gem_slots(design, module, reader, index);
    for (uint32_t i = 0; i < slots.count; i++)
        if (slots.nets[i] != GEM_NONE)
            visit(data, &slots.nets[i],
                  (GemReading){slots.nets[i], reader, index, gem_slot_use(&slots, i)});
}

static GEM_INLINE void gem_visit_readers(const GemDesign *design, const GemModule *module,
                                         GemReader reader, GemSlotVisitor *visit, void *data)
{
    for (uint32_t i = 0; i < gem_reader_count(module, reader); i++)
        gem_visit_reader(design, module, reader, i, visit, data);
}

static GEM_INLINE void gem_visit_slots(const GemDesign *design, const GemModule *module,
                                       GemSlotVisitor *visit, void *data)
{
    for (uint32_t reader = 0; reader < GEM_READER_COUNT; reader++)
        gem_visit_readers(design, module, (GemReader)reader, visit, data);
}

#endif
