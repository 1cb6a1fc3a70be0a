/* Tables: the choices of SELECT nodes, where those are written as an array. Nodes that share their
 * choices share the array, so n selects among n values take 2n lines and not n squared. */
#ifndef BACKENDS_HDL_TABLES_H
#define BACKENDS_HDL_TABLES_H

#include "backends/hdl/idioms.h"

typedef struct HdlTable {
    GemNet first; /* of the nodes in use that select from it; it is written just before that one */
    uint32_t count, readers;
    GemNet whole; /* the signal whose equal parts, in order, are all the choices; or GEM_NONE */
    GemText name; /* the back end's to fill */
} HdlTable;

/* The planner calls this before it asks anything else of a SELECT. */
void hdl_find_tables(HdlWriter *writer);

/* The signal whose equal parts, in order, are the choices of this SELECT; or GEM_NONE. */
GemNet hdl_selected_whole(const HdlWriter *writer, const GemNode *select);

HdlTable *hdl_table_of_select(const HdlWriter *writer, const GemNode *node);

/* Null unless the node is a SELECT that is written as an array. */
static inline HdlTable *hdl_table_of(const HdlWriter *writer, const GemNode *node)
{
    return node->op == GEM_SELECT ? hdl_table_of_select(writer, node) : NULL;
}

/* The table that is written just before this net, or null. */
static inline HdlTable *hdl_table_before(const HdlWriter *writer, GemNet net)
{
    HdlTable *table = hdl_table_of(writer, &writer->nodes[net]);
    return table && table->first == net ? table : NULL;
}

static inline const GemNet *hdl_choices(const HdlWriter *writer, const HdlTable *table)
{
    return writer->module->lists.items + writer->nodes[table->first].a;
}

bool hdl_is_constant_table(const HdlWriter *writer, const HdlTable *table);

#endif
