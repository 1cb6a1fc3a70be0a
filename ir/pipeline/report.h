/* What --stats says of pipelines. */
#ifndef IR_PIPELINE_REPORT_H
#define IR_PIPELINE_REPORT_H

#include "ir/design.h"

/* Takes over a module that has been cut, and leaves it empty. */
void gem_note_pipeline(GemDesign *design, GemPlace place, GemModule *module, uint32_t stages);

/* The gate levels and the register bits of each stage of each. This may be called once. */
void gem_put_pipelines(GemBuffer *buffer, GemDesign *design);

#endif
