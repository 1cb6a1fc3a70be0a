/* Inlines a module's instances, all the way down. */
#ifndef IR_BUILD_INLINE_H
#define IR_BUILD_INLINE_H

#include "ir/build/untangle.h"

typedef enum GemInlining {
    GEM_INLINE_PLAINLY,
    /* What came from an instance has the position of one of its results, so that a loop is told in
     * the source's own positions. */
    GEM_INLINE_BLAMING,
    /* Nothing folds across a port, so the paths are those that a tool sees in the hierarchy. The
     * result does not compute the same, and is only for judging. */
    GEM_INLINE_OPAQUELY
} GemInlining;

/* Like gem_untangle(), but leaves only instances of black boxes. What came from an instance has the
 * instance's name and a dot before its own. */
bool gem_inline_all(const GemWorkshop *workshop, const GemModule *source, GemInlining manner,
                    GemModule *result, GemNets *loop);
/* Plainly, and only the instances of each module that is true in `chosen`; null chooses all. The
 * source is known to have no loop. */
GemModule gem_inline_some(const GemWorkshop *workshop, const GemModule *source, const bool *chosen);

#endif
