/* Drops the inputs that only checks and models needed, so that those add no port to the hardware.
 */
#ifndef IR_FIT_PORTS_H
#define IR_FIT_PORTS_H

#include "ir/design.h"

/* With `checks`, drops every check; with `models`, every model. Then drops the logic that only they
 * read, and each input that the source did not declare and that nothing reads any more. */
void gem_drop_with_ports(GemDesign *design, bool checks, bool models);

#endif
