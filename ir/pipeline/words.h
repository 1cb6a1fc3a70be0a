/* Word operations that are built no wider than their operands' extensions make necessary, so that
 * no time or register goes on bits that are zeros or copies of a sign. */
#ifndef IR_PIPELINE_WORDS_H
#define IR_PIPELINE_WORDS_H

#include "ir/build/modules.h"

/* The fewest low bits of which a net is the extension with zeros, and with copies of the top one.
 */
typedef struct GemExtent {
    uint32_t length, signed_length;
} GemExtent;

GemExtent gem_extent_of(GemBuilder *builder, GemNet net);

/* GEM_AND to GEM_SUB. */
GemNet gem_build_trimmed(GemBuilder *builder, GemOp op, GemNet a, GemNet b);
GemNet gem_build_trimmed_mux(GemBuilder *builder, GemNet select, GemNet if_one, GemNet if_zero);

GemNet gem_build_shifted(GemBuilder *builder, GemOp op, GemNet net, uint32_t amount);

#endif
