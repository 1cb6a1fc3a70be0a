/* The Verilog back end, which also writes SystemVerilog and test benches as its options ask. */
#ifndef BACKENDS_VERILOG_VERILOG_H
#define BACKENDS_VERILOG_VERILOG_H

#include "backends/hdl/idioms.h"

typedef struct Verilog {
    HdlWriter hdl;
    bool uses_logic, uses_always_ff, uses_always_comb;
    /* Of the module being written. */
    bool has_always_star, has_body;
    const char *counter; /* of the loops that clear memories, once declared */
} Verilog;

/* expression.c */

/* The whole of a right side, an argument or a condition. */
void verilog_put_value(HdlWriter *writer, GemNet net, HdlSense sense);
/* What a signal is defined as. */
void verilog_put_definition(HdlWriter *writer, GemNet net);
void verilog_put_condition(HdlWriter *writer, GemNet net);
void verilog_put_constant(HdlLine *line, const uint64_t *words, uint32_t width, HdlSense sense);
void verilog_put_number(HdlLine *line, uint32_t number, uint32_t width);
void verilog_put_zeros(HdlWriter *writer, uint32_t width);
void verilog_put_range(HdlWriter *writer, HdlRange range);
/* `[index]`, and the test that it is in range. */
void verilog_put_index(HdlWriter *writer, HdlIndex index);
void verilog_put_guard(HdlWriter *writer, HdlIndex index);
/* An operand of `&&`. */
void verilog_put_operand(HdlWriter *writer, GemNet net);

/* state.c */

/* A case statement that assigns to the signal `target` with `operator`. */
void verilog_write_case(Verilog *verilog, GemNet net, GemNet target, const char *operator);
void verilog_write_memory(Verilog *verilog, uint32_t index);
void verilog_write_memory_port(Verilog *verilog, uint32_t index);
void verilog_write_registers(Verilog *verilog);
/* ` = VALUE` for a register whose declaration gives its initial value. */
void verilog_put_initial(Verilog *verilog, GemNet net);

/* module.c */

/* An empty line, unless nothing is in the module's body yet. */
void verilog_start_paragraph(Verilog *verilog);
/* `[7:0] `, or nothing for one bit. */
void verilog_put_width(HdlLine *line, uint32_t width);
void verilog_put_string(HdlLine *line, GemText text);
/* `.formal(`, after what parts it from connection number `index - 1`. */
void verilog_open_connection(HdlLine *line, uint32_t index, GemText formal);
void verilog_write_module(Verilog *verilog, uint32_t index);

/* lint.c */

/* Gathers every bit that nothing reads into one wire. */
void verilog_write_unused(Verilog *verilog);
void verilog_waive(HdlLine *line, bool is_needed, const char *words);
bool verilog_is_cpp_word(const char *name);

/* loops.c */

/* Whether a word leaves an instance and comes back to it through no register. */
bool verilog_has_word_loop(const GemDesign *design);

/* bench.c */

void verilog_write_bench(Verilog *verilog);

#endif
