/* Builds a list of gates as part of a netlist of ours. What the list leaves undefined becomes a
 * free input, so a proof holds whatever a synthesiser makes of it. */
#ifndef PROVE_IMPORT_H
#define PROVE_IMPORT_H

#include "ir/build/modules.h"
#include "prove/gate_list.h"

typedef struct Import {
    /* The caller sets these. */
    GemBuilder *builder;
    const GateList *list;
    const GemPort *
        *inputs; /* for each of the list's ports that is an input, with a builder's net */

    GemNet *nets;       /* for each of the list's */
    GemNets free_bits;  /* wires, which the caller drives from new inputs */
    GemNet *has_ticked; /* for each port and edge, a register that says so; 0 if none was needed */
    GemNet all_ticked;  /* every flip-flop with no first value has had an edge */
    uint32_t unset_count; /* of those flip-flops */
    bool has_falling_edges;
} Import;

void import_gates(Import *import);
/* The value of one of the list's outputs. */
GemNet imported_output(Import *import, const ListedPort *port);

#endif
