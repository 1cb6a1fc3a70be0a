/* What both languages ask of registers, memories and attributes. */
#ifndef BACKENDS_HDL_STATE_H
#define BACKENDS_HDL_STATE_H

#include "backends/common/memory.h"
#include "backends/hdl/idioms.h"

/* An edge of a clock, or the level at which a reset acts. */
typedef struct HdlEdge {
    GemNet net; /* GEM_NONE if there is none */
    bool is_low;
} HdlEdge;

#define HDL_NO_EDGE ((HdlEdge){GEM_NONE, false})

static inline HdlEdge hdl_edge(GemNet clock, uint32_t flags)
{
    return (HdlEdge){clock, flags & GEM_FALLING_EDGE};
}

static inline bool hdl_same_edge(HdlEdge first, HdlEdge second)
{
    return first.net == second.net && first.is_low == second.is_low;
}

static inline HdlEdge hdl_register_edge(const HdlWriter *writer, const GemRegister *state)
{
    return hdl_edge(state->clock, gem_register_flags(writer->module, state));
}

static inline HdlEdge hdl_write_edge(const GemWrite *write)
{
    return hdl_edge(write->clock, write->flags);
}

/* A signal or a slice of one, with no inverter before it. */
HdlEdge hdl_async_reset(const HdlWriter *writer, const GemRegister *state);

/* What a register takes, and when. An enable of `s | e` on a value of `s ? x : y` is two updates,
 * x if s and else y if e, as the source most likely had it. */
typedef struct HdlUpdate {
    GemNet condition; /* GEM_NONE if there is one update, which always happens */
    GemNet value;
    GemNet enable, next; /* what is left */
    uint32_t count;
} HdlUpdate;

static inline HdlUpdate hdl_updates(const GemRegister *state)
{
    return (HdlUpdate){.enable = state->enable, .next = state->next};
}

bool hdl_next_update(const HdlWriter *writer, HdlUpdate *update);

/* Memories */

/* Whether the memory is too large to be a signal in a strict dialect. It is then private to one
 * process, which holds the registers that read it, and drives a signal for any other read. */
bool hdl_must_be_private(const HdlWriter *writer, uint32_t memory);
/* Whether the register is one of those. */
bool hdl_is_read_port(const HdlWriter *writer, const GemRegister *state);

static inline bool hdl_always_writes(const HdlWriter *writer, const GemWrite *write)
{
    return hdl_is_filled(writer, write->enable, true);
}

static inline HdlIndex hdl_write_address(const HdlWriter *writer, const GemWrite *write)
{
    return hdl_index(writer, write->address, writer->module->memories.items[write->memory].depth);
}

/* How many parts of the word the write has an `if` for. */
static inline uint32_t hdl_lane_count(const HdlWriter *writer, const GemWrite *write)
{
    return hdl_always_writes(writer, write) ? 1 : writer->nodes[write->enable].width;
}

/* A memory's first contents. Words up to `listed` are each given, and the rest up to `filled` all
 * equal the next. From there to `depth` they are zeros. */
typedef struct HdlContents {
    const uint64_t *words; /* one after another; or null, and `constants` has a net for each */
    const GemNet *constants;
    uint32_t width, listed, filled, depth;
} HdlContents;

HdlContents hdl_contents(const HdlWriter *writer, const GemMemory *memory);

static inline const uint64_t *hdl_word_at(const HdlWriter *writer, const HdlContents *contents,
                                          uint32_t address)
{
    return contents->constants
               ? hdl_words(writer, contents->constants[address])
               : contents->words + (size_t)address * gem_word_count(contents->width);
}

/* Attributes */

/* The value of a parameter or an attribute, as text whatever its kind. */
GemText hdl_setting_text(const HdlWriter *writer, const GemParameter *setting);

typedef struct HdlAttribute {
    const char *key;
    GemParameterKind kind;
    GemText value;
    GemPositionId position;
} HdlAttribute;

/* For a key that the language cannot say. Does not return. */
void hdl_refuse_attribute(const HdlWriter *writer, const HdlAttribute *attribute);

/* Each key once, with a synchroniser's ASYNC_REG, and for an instance those of its black box. They
 * last until the next call. */
const HdlAttribute *hdl_attributes(HdlWriter *writer, const GemModule *module, GemSubject subject,
                                   uint32_t index, uint32_t *count);

#endif
