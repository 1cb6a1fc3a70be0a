/* Passes over a whole design. Each keeps its behaviour and its ports, and leaves it valid. */
#ifndef IR_PASSES_PASSES_H
#define IR_PASSES_PASSES_H

#include "ir/design.h"

typedef struct GemPass {
    const char *name;
    const char *summary;
    void (*run)(GemDesign *design);
} GemPass;

/* Every pass; a null name ends them. Besides those of gem_optimise() there are:
 *   flatten  inlines all instances but black boxes, with `instance.` before their names;
 *   gates    leaves only one-bit CONST, NOT, AND, OR, XOR, MUX and REGISTER nodes (with no enable,
 * and no reset but an asynchronous one), BUFFER and DRIVE nodes, one-bit SLICEs of INPUT and RESULT
 * nodes, and CONCATs of one-bit nets that outputs, instances and watches read. Memories become
 * registers. */
const GemPass *gem_passes(void);
/* Null if there is none of that name. */
const GemPass *gem_find_pass(const char *name);

/* What -O1 runs. With `verify_each`, the verifier runs after every pass. */
void gem_optimise(GemDesign *design, bool verify_each);

/* Puts each model in the place of its black box, and says whether there was any. If so, the clocks
 * that now pass through a model are yet to be traced. */
bool gem_use_models(GemDesign *design);

#endif
