/* What bits mean in the source's types, so that a union's tags can be written by name. A name is
 * only ever put for its own number, so a wrong guess here can mislead but never change a value. */
#ifndef BACKENDS_HDL_MEANINGS_H
#define BACKENDS_HDL_MEANINGS_H

#include "backends/hdl/idioms.h"

/* Wider constants are written as numbers. */
enum { HDL_WIDEST_NAMED = 256 };

#define HDL_NO_MEANING ((HdlMeaning){0, 0})

/* For each layout, whether it has bits and holds a union. */
bool *hdl_find_unions(const GemDesign *design);
/* Leaves `meanings` null if the module has no union in it. */
void hdl_find_meanings(HdlWriter *writer);

static inline HdlMeaning hdl_meaning(const HdlWriter *writer, GemNet net)
{
    return writer->meanings ? writer->meanings[net] : HDL_NO_MEANING;
}

static inline HdlMeaning hdl_port_meaning(const HdlWriter *writer, const GemPort *port)
{
    return writer->has_union[port->layout] ? (HdlMeaning){port->layout, 0} : HDL_NO_MEANING;
}

static inline HdlMeaning hdl_meaning_from(HdlMeaning whole, uint32_t from)
{
    return (HdlMeaning){whole.layout, whole.from + from};
}

/* Whether the net holds any tag, and whether it is one tag and no more. */
bool hdl_holds_tag(const HdlWriter *writer, GemNet net);
bool hdl_is_tag(const HdlWriter *writer, GemNet net);
/* Whether the net is a bit of state, or of a port, that tells two constructors apart. */
bool hdl_is_tag_bit(const HdlWriter *writer, GemNet net);

/* Bits of a constant: a constructor's name, or else (with null bytes) a number. */
typedef struct HdlWord {
    uint32_t from, width;
    GemText name;
} HdlWord;

typedef struct HdlPhrase {
    HdlWord words[HDL_WIDEST_NAMED]; /* the highest first */
    uint32_t count;
} HdlPhrase;

/* Whether any of the bits have a name. Bits outside `care`, if that is not null, have none. The
 * names must then be written, since each is now declared. */
bool hdl_find_phrase(HdlWriter *writer, HdlMeaning meaning, const uint64_t *value,
                     const uint64_t *care, uint32_t width, HdlPhrase *phrase);

typedef struct HdlConstructor {
    GemText name;
    GemString source, type;
    uint32_t width, number;
} HdlConstructor;

/* Names must be declared before they are used, and only those that are used. So what is written
 * after the first call is held back, and the second puts the declarations before it. `column` is
 * the length of the type's longest name. */
typedef void HdlDeclareConstructor(HdlLine *line, const HdlConstructor *constructor, size_t column);
void hdl_hold_output(HdlWriter *writer);
void hdl_release_output(HdlWriter *writer, HdlDeclareConstructor *declare);

#endif
