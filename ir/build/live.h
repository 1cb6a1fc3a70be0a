/* Finds what some roots depend on, and packs just that into a module.
 *
 * The source is a finished module or a builder's. Marking runs backwards through the nodes and
 * packing runs forwards, so the order is kept and nothing is hashed. */
#ifndef IR_BUILD_LIVE_H
#define IR_BUILD_LIVE_H

#include "ir/build/modules.h"

/* Some of a module's memories or instances. */
typedef struct GemSubset {
    GEM_VECTOR(uint32_t) members;
    uint32_t *ranks; /* for each index: 0 if it is no member; once packed, its new index plus 1 */
} GemSubset;

typedef struct GemLive {
    const GemDesign *design;
    GemModule *source;
    uint32_t owner;
    GemNet foreign; /* an unknown input, an undriven wire or another owner's node; or GEM_NONE */
    const GemPort *optional_inputs; /* not foreign either, but marked only if they are read */
    uint32_t optional_count;
    bool has_wires;
    GemNet *map; /* once packed, the new net of each marked one */

    uint64_t *marks;
    GemNet lowest, end; /* the marked nodes other than inputs and constants lie between these */
    GemNet cursor;      /* marking has got down to here */
    GemNets passed;     /* marked after the cursor went by, and not yet visited */
    GemNets constants;
    uint32_t body_count; /* of marked nodes other than inputs and constants */
    GemListMemo lists;
    GemSubset memories, instances;
} GemLive;

/* `inputs` are the only GEM_INPUT nodes that are not foreign. */
GemLive gem_live_begin(const GemDesign *design, GemModule *source, uint32_t owner,
                       const GemPort *inputs, uint32_t input_count);
void gem_live_release(GemLive *live);

/* Roots. After the last, spread the marks. */
void gem_mark_net(GemLive *live, GemNet net);
void gem_mark_instance(GemLive *live, uint32_t instance);
/* Checks, and all that is kept. */
void gem_mark_effects(GemLive *live);
void gem_spread_marks(GemLive *live);

static inline bool gem_is_marked(const GemLive *live, GemNet net)
{
    return gem_bit(live->marks, net);
}

/* Fills a module that has only its ports, whose nets are as yet the source's. Inputs come first,
 * then constants, which lose their names and positions: a builder shares them between modules, and
 * the result must not depend on what else it has built. With `consume`, the source's arrays of
 * nodes are reused, and it is left without them. */
void gem_pack_marked(GemLive *live, GemModule *module, bool consume);

/* Drops all that no output or effect depends on, but keeps the instances of each module that is
 * true in `kept_modules`, unless that is null. The module may have come straight from a builder. */
void gem_sweep(const GemDesign *design, GemModule *module, const bool *kept_modules);

#endif
