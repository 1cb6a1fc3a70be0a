/* Inlines a module's instances, all the way down. */
#ifndef IR_BUILD_INLINE_H
#define IR_BUILD_INLINE_H

#include "ir/build/untangle.h"

/* Like gem_untangle(), but leaves only instances of black boxes. What came from an instance has the
 * instance's name and a dot before its own. With `blames_results` it also has the position of a
 * result of that instance, so that a loop is told in the source's own positions. */
bool gem_inline_all(const GemWorkshop *workshop, const GemModule *source, bool blames_results,
                    GemModule *result, GemNets *loop);

#endif
