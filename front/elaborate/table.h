/* A testcase that is a list of cycles. */
#ifndef FRONT_ELABORATE_TABLE_H
#define FRONT_ELABORATE_TABLE_H

#include "front/testing/bench.h"

enum { INPUT_SIDE, OUTPUT_SIDE };

/* What the cycles say of one side's shape. */
ShapeId common_shape(Machine *machine, Value cycles, int side);

/* Fills in the values of the design's last testcase, and which of them are checked. */
void tabulate(Machine *machine, const Harness *harness, Value cycles);

#endif
