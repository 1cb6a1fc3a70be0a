/* For the targets that need a design, or that get as far as one. */
#ifndef TESTS_FUZZ_DESIGNS_H
#define TESTS_FUZZ_DESIGNS_H

#include "ir/design.h"

typedef struct FuzzWire {
    const char *input, *output;
    uint32_t width;
    GemPortRole role; /* of the input */
} FuzzWire;

/* A design in which each output shows one input. */
GemDesign *fuzz_design_of_wires(GemContext *context, const FuzzWire *wires, uint32_t count);

/* A larger design is valid but slow, and would pass for a hang. */
bool fuzz_is_small(const GemDesign *design);

void fuzz_require_valid(const GemDesign *design);

/* The bytes of its .gir file. */
GemText fuzz_written(const GemDesign *design);

/* Optimises it. It must stay valid, and give the same outputs for some random inputs. */
void fuzz_optimise(GemDesign *design);

#endif
