/* The features of hardware itself, as against those of checks and tests. They are spelled out, so
 * that no back end claims a later one unawares. */
#ifndef BACKENDS_COMMON_FEATURES_H
#define BACKENDS_COMMON_FEATURES_H

#include <gemini/ir.h>

#define CIRCUIT_FEATURES                                                                           \
    (GEM_FEATURE_DIVISION | GEM_FEATURE_ATTRIBUTES | GEM_FEATURE_PINS |                            \
     GEM_FEATURE_FALLING_EDGES | GEM_FEATURE_ASYNC_RESETS | GEM_FEATURE_SYNCHRONISERS |            \
     GEM_FEATURE_DERIVED_CLOCKS | GEM_FEATURE_DECLARED_CLOCKS | GEM_FEATURE_LANES |                \
     GEM_FEATURE_WRITE_PORTS | GEM_FEATURE_WIDE_PARAMETERS)

/* Whether a design with these features acts only as the default clock rises. Each step of a proof
 * is then a cycle, so a check needs no clock there. */
static inline bool has_one_edge(GemFeatures features)
{
    return !(features & (GEM_FEATURE_DECLARED_CLOCKS | GEM_FEATURE_DERIVED_CLOCKS |
                         GEM_FEATURE_FALLING_EDGES));
}

#endif
