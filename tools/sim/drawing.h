/* The last few cycles of a module's ports, as a small waveform in text. */
#ifndef TOOLS_SIM_DRAWING_H
#define TOOLS_SIM_DRAWING_H

#include "sim/simulator.h"

enum { CYCLES_DRAWN = 8 };

typedef struct Drawing Drawing;

/* After a power-on: remembers each step from now on. */
Drawing *gem_drawing_new(const GemDesign *design, GemSimulator *simulator);
/* Remembers a cycle that has only been peeked at. */
void gem_drawing_add(Drawing *drawing);
/* Remembers no more. `drawing` may be null. */
void gem_drawing_freeze(Drawing *drawing);
void gem_drawing_write(const Drawing *drawing, GemBuffer *output);

#endif
