/* Takes the logic that a builder has made since some point out as a module, and puts a pipeline
 * that was made of it back. */
#ifndef IR_PIPELINE_REGION_H
#define IR_PIPELINE_REGION_H

#include "ir/build/rebuild.h"

typedef enum GemObstacle {
    GEM_NO_OBSTACLE,
    GEM_OBSTACLE_LOOP,
    GEM_OBSTACLE_REGISTER,
    GEM_OBSTACLE_MEMORY,
    GEM_OBSTACLE_BLACK_BOX,
    GEM_OBSTACLE_PIN
} GemObstacle;

typedef struct GemRegion {
    GemModule module;     /* with no state or instance, unless there is an obstacle */
    GemNets inputs;       /* the builder's net for each of its inputs */
    GemObstacle obstacle; /* something that cannot be cut, and where that is */
    GemPositionId position;
} GemRegion;

/* What the outputs depend on among the nets from `first` on, with instances inlined. Earlier nets,
 * reads of memories and buffers become inputs. The builder is not changed. */
GemRegion gem_take_region(const GemWorkshop *workshop, const GemBuilder *builder, GemNet first,
                          const GemNets *outputs);
void gem_region_release(GemContext *context, GemRegion *region);

typedef GemNet GemRegisterMaker(void *data, GemNet next);

/* Builds the region's module, whose registers each come after their `next`, and replaces the
 * outputs by its own. */
void gem_put_region(GemBuilder *builder, const GemRegion *region, GemNets *outputs,
                    GemRegisterMaker *make_register, void *data);

#endif
