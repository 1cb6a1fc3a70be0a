/* Which features a design uses, and where. */
#ifndef IR_FEATURES_H
#define IR_FEATURES_H

#include <gemini/ir.h>

enum { GEM_FEATURE_COUNT = 14 };

typedef struct GemFeatureUses {
    GemFeatures set;
    GemPositionId first[GEM_FEATURE_COUNT]; /* by the number of its bit */
} GemFeatureUses;

/* Adds those of one module, leaving aside the modules that it uses. */
void gem_find_features(const GemDesign *design, const GemModule *module, GemFeatureUses *uses);

/* gem_design_features() in two parts, for code that passes over the nodes anyway. */
GemFeatures gem_features_beyond_operations(const GemDesign *design);

static inline GemFeatures gem_feature_of_operation(unsigned op)
{
    if (op < GEM_DIV)
        return 0;
    return op == GEM_DRIVE    ? GEM_FEATURE_PINS
           : op == GEM_BUFFER ? GEM_FEATURE_ATTRIBUTES
                              : GEM_FEATURE_DIVISION;
}

static inline bool gem_has_detail(GemTestDetail detail)
{
    return detail.kind != GEM_TEST_TABLE || detail.controls || detail.cares;
}

/* Of a set that is not empty: the number of its lowest bit, and words for that feature, such as "an
 * asynchronous reset". */
uint32_t gem_first_feature(GemFeatures features);
const char *gem_feature_name(GemFeatures features);

#endif
