/* What the two halves of printing share. */
#ifndef SIM_GENERATOR_PRINTER_H
#define SIM_GENERATOR_PRINTER_H

#include "sim/generator/schedule.h"

typedef unsigned long long Number; /* for %llu */

typedef struct SimPrinter {
    const SimCycle *cycle;
    const SimTerms *terms;
    const SimSchedule *schedule;
    GemBuffer *output;
    bool *is_local[SIM_BANKS]; /* by index: the loop keeps that cell in a variable */
    bool *is_tabled;           /* by term: that list has been written as an array */
    bool hides_bits;
    uint32_t depth;
} SimPrinter;

void gem_sim_put_type(const SimPrinter *printer, const SimTerm *term);
/* A constant, or the variable of any other term. */
void gem_sim_put_value(const SimPrinter *printer, SimValue value);
void gem_sim_put_cell(const SimPrinter *printer, uint32_t bank, uint64_t index);
/* Element first + offset of a bank of memories, up to where the offset goes. */
void gem_sim_open_memory(const SimPrinter *printer, uint32_t bank, uint64_t first);
/* What computes a term. */
void gem_sim_put_expression(const SimPrinter *printer, SimValue value);
/* The array that a TERM_TABLE or TERM_PICK needs, unless it is there already. */
void gem_sim_put_table(const SimPrinter *printer, SimValue value);

/* The functions that calls of these kinds need, and the types and macros of vectors. */
void gem_sim_put_helpers(const SimStyle *style, const bool is_called[CALL_COUNT],
                         GemBuffer *output);

#endif
