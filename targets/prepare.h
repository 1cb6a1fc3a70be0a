/* Making a design ready for a target's back end. */
#ifndef TARGETS_PREPARE_H
#define TARGETS_PREPARE_H

#include "targets/options.h"
#include "targets/plugin.h"
#include "targets/table.h"

/* Runs the row's passes, and fits the design to what the back end knows. If that cannot be done it
 * reports, naming the table's targets that could take the design, and gives up. */
void gem_prepare_design(const GemTargetTable *table, const GemPlaces *places,
                        const GemPlugin *plugin, const GemSettings *settings, GemDesign *design);

#endif
