/* Routes: where the bits of a net come from, through all wiring and through the modules that only
 * hand them on. Two things must reach an instance by their own names and never as copies. One is a
 * pin. The other, in VHDL, is a clock, since an assignment would make it a delta cycle late, and a
 * black box may take any of its inputs for a clock. */
#ifndef BACKENDS_HDL_ROUTES_H
#define BACKENDS_HDL_ROUTES_H

#include "backends/hdl/idioms.h"

typedef struct HdlPiece {
    HdlRange range;   /* of a signal, or of a constant if hdl_is_literal() */
    bool is_inverted; /* only a clock is */
    bool needs_clock; /* in a module's summary: it holds only if the input turns out to be one */
} HdlPiece;

/* Pieces, the highest first. With none, the net is written as any other is. */
typedef struct HdlRoute {
    const HdlPiece *pieces;
    uint32_t count;
} HdlRoute;

/* Finds the routes into the module's instances, and sums up those through it. */
void hdl_find_routes(HdlWriter *writer);
HdlRoute hdl_route(const HdlWriter *writer, uint32_t instance, uint32_t input);

/* The bit of a port, or of a black box's result, that a pin or a clock is. */
HdlRange hdl_origin(const HdlWriter *writer, GemNet bit);

static inline bool hdl_is_literal(const HdlWriter *writer, HdlRange range)
{
    return writer->nodes[range.signal].op == GEM_CONST && range.width <= 64;
}

#endif
