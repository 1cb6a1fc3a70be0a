/* Turns "the top equals that module" into assertions. */
#ifndef PROVE_COMPARISON_H
#define PROVE_COMPARISON_H

#include "prove/gate_list.h"

/* Gives a prepared design a new top, which holds the old one and the gates side by side, and
 * asserts that their outputs agree. Of the old checks only assumptions still count. The new top's
 * first inputs are the old one's. The design must then be prepared again. */
void make_comparison(GemDesign *design, const GateList *gates);

#endif
