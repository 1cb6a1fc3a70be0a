/* The arrays that a builder keeps apart for each owner, so that cutting a module out takes no time
 * for those of the others. */
#ifndef IR_BUILD_OWNED_H
#define IR_BUILD_OWNED_H

#include "ir/build/builder.h"

/* Puts that owner's arrays in the builder's module. */
void gem_turn_to_owner(GemBuilder *builder, uint32_t owner);
void gem_empty_owned_arrays(GemModule *module);
void gem_free_set_aside(GemBuilder *builder);

/* The first brings writes into the order that GemModule promises. The second does so for kept nets,
 * attributes and types, and drops those that are there twice. */
void gem_order_writes(GemContext *context, GemModule *module);
void gem_order_annotations(GemContext *context, GemModule *module);

#endif
