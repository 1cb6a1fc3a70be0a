/* Two ports may have one name in the IR, and each target tells them apart within its own rules.
 * This does the same for whatever else names ports, with the result that Verilog usually has. */
#ifndef IR_BUILD_PORT_NAMES_H
#define IR_BUILD_PORT_NAMES_H

#include "ir/design.h"
#include "ir/lookup.h"
#include "ir/support/table.h"

/* The ports that have claimed their names. Its user releases `index`. */
typedef struct GemPortClaims {
    GemDesign *design;
    GemModule *module;
    GemTable index;
} GemPortClaims;

/* The port that has this one's name, which is now this one if none had. */
uint32_t gem_claim_port_name(GemPortClaims *claims, uint32_t port);

/* Of ports with one name the first keeps it, and the others get the first free `name_1`, `name_2`
 * and so on. The ports before number `first` come last. */
void gem_number_repeated_ports(GemDesign *design, GemModule *module, uint32_t first);

#endif
