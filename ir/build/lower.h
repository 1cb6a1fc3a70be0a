/* Word operations as one-bit gates. A bit of a result is built from just the bits that it can
 * depend on, so the same code serves the `gates` pass and the search for loops. */
#ifndef IR_BUILD_LOWER_H
#define IR_BUILD_LOWER_H

#include "ir/build/modules.h"

typedef struct GemLowering {
    GemBuilder *builder;
    const GemModule *source;
    uint32_t *first_bits; /* for each of the source's nets, where it starts in `bits` */
    GemNets bits;         /* the builder's one-bit nets */
    GemNets scratch;
} GemLowering;

GemLowering gem_lowering_begin(GemBuilder *builder, const GemModule *source);
void gem_lowering_release(GemLowering *lowering);

/* The bits of a source's net, the lowest first. Valid until the next net is given bits. */
static inline GemNet *gem_bits_of(const GemLowering *lowering, GemNet net)
{
    return lowering->bits.items + lowering->first_bits[net];
}

/* Room for them, which the caller fills. */
GemNet *gem_new_bits(GemLowering *lowering, GemNet net);
/* Gives a source's net the bits of a builder's net. */
void gem_lower_to_slices(GemLowering *lowering, GemNet net, GemNet built);
/* For a constant, a buffer, a drive or any operation from GEM_NOT to GEM_SELECT, whose operands
 * have their bits. */
void gem_lower_node(GemLowering *lowering, GemNet net);

/* A one-bit multiplexer, or the simpler gate that it comes to. */
GemNet gem_lower_mux(GemBuilder *builder, GemNet select, GemNet if_one, GemNet if_zero);
/* Room for `count` nets, valid until the next call of this or of gem_lower_node(). */
GemNet *gem_lowering_scratch(GemLowering *lowering, size_t count);
/* The choice that the source's net `index` picks, or 0 if there is none. Overwrites `choices`. */
GemNet gem_lower_choice(const GemLowering *lowering, GemNet index, GemNet *choices, uint32_t count);

#endif
