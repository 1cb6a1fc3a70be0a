/* The half of hdl_find_case() that reads a chain of multiplexers. */
#ifndef BACKENDS_HDL_CHAINS_H
#define BACKENDS_HDL_CHAINS_H

#include "backends/hdl/cases.h"

/* Takes a case that has only its head. False if the chain reads better as it is. */
bool hdl_fill_from_chain(HdlWriter *writer, HdlCase *choice);

#endif
