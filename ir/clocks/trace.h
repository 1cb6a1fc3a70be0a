/* Follows one bit back through wiring, inverters and instances, to what makes it. */
#ifndef IR_CLOCKS_TRACE_H
#define IR_CLOCKS_TRACE_H

#include "ir/build/modules.h"

typedef struct GemBitOf {
    GemNet net;
    uint32_t bit;
    bool is_inverted;
} GemBitOf;

/* Within one module: through slices, concatenations, buffers and inverters. */
GemBitOf gem_trace_wiring(const GemModule *module, GemBitOf at);

/* A step down into an instance of `parent`. */
typedef struct GemDescent {
    const GemModule *parent;
    uint32_t instance;
} GemDescent;

/* A module as seen from an outer one. Its user releases `path`. */
typedef struct GemTracer {
    const GemDesign *design;
    const GemModule *module;
    GEM_VECTOR(GemDescent) path; /* from the outer module to `module` */
    bool enters_models;
} GemTracer;

/* Also down into instances and up again, but never above the outer module. The result is a bit of
 * the tracer's `module` as it is afterwards. */
GemBitOf gem_trace(GemTracer *tracer, GemBitOf at);

static inline bool gem_goes_to_box(const GemDesign *design, const GemModule *module,
                                   GemReading reading)
{
    return reading.reader == GEM_READER_INSTANCE &&
           gem_child_of(design, module, reading.index)->is_black_box;
}

#endif
