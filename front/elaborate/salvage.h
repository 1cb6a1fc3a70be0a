/* Going on after an error of size, delay or index, so that one run shows the independent ones.
 *
 * The failed work's result becomes a placeholder, which suits any size and delay, and the rest runs
 * as a probe does: it prints nothing and finishes no module. Any other kind of error may then be a
 * consequence of the first, so it ends the run in silence. */
#ifndef FRONT_ELABORATE_SALVAGE_H
#define FRONT_ELABORATE_SALVAGE_H

#include "front/machine/machine.h"

/* As gem_try(). After an error it is false, however far the run went on. */
bool try_salvaging(Machine *machine, void (*work)(void *data), void *data);

#endif
