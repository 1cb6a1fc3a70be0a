/* Fits a design to the features that a program knows. <gemini/ir.h> says what becomes of each. */
#ifndef IR_FIT_FIT_H
#define IR_FIT_FIT_H

#include "ir/design.h"

/* Those that can be neither dropped nor lowered. */
enum {
    GEM_ESSENTIAL_FEATURES = GEM_FEATURE_PINS | GEM_FEATURE_FALLING_EDGES |
                             GEM_FEATURE_ASYNC_RESETS | GEM_FEATURE_DERIVED_CLOCKS |
                             GEM_FEATURE_WIDE_PARAMETERS
};

/* One of those that is not known, and its first use. All zeros is none. */
typedef struct GemLack {
    GemFeatures feature;
    GemPositionId position;
} GemLack;

/* The design is of no further use if something lacks. It must have been through gem_drop_unknown(),
 * and passes may run in between: fitting adds nothing to what `flatten` and `gates` leave. */
GemLack gem_fit_design(GemDesign *design, GemFeatures known);

/* Drops what is unknown and no part of the hardware's behaviour: checks, models, attributes, and
 * what only they needed. */
void gem_drop_unknown(GemDesign *design, GemFeatures known);

/* Drops each testcase for which this is true. The modules are then to be put in order again. */
void gem_drop_testcases(GemDesign *design, const bool *is_dropped);

#endif
