/* Replaces wires by their drivers, and tells real loops from words that feed their own other bits.
 */
#ifndef IR_BUILD_UNTANGLE_H
#define IR_BUILD_UNTANGLE_H

#include "ir/build/rebuild.h"

/* Gives the source without wires, still to be swept; logic that nothing reads is judged too. The
 * results of instances are taken to depend on nothing. If there is a real loop this returns false,
 * and adds to `loop` the positions of the nodes along one, in the direction of its signal. */
bool gem_untangle(const GemWorkshop *workshop, const GemModule *source, GemModule *result,
                  GemNets *loop);

/* Whether some word goes into an instance that it also comes out of. */
bool gem_has_cycle_through_instance(const GemDesign *design, const GemModule *module);

#endif
