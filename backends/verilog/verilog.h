/* The Verilog back end, which also writes SystemVerilog and test benches as its options ask. */
#ifndef BACKENDS_VERILOG_VERILOG_H
#define BACKENDS_VERILOG_VERILOG_H

#include "backends/hdl/cases.h"
#include "backends/hdl/meanings.h"
#include "backends/hdl/state.h"
#include "backends/hdl/tables.h"

/* The most signals that one block assigns. */
enum { VERILOG_LARGEST_GROUP = 32 };

typedef struct VerilogPaths {
    bool **passes_through; /* for each output of each module: whether an input reaches it at once */
    bool has_word_loop;    /* a word leaves an instance and comes back to it through no register */
} VerilogPaths;

typedef struct VerilogSpan {
    GemNet first, last;
} VerilogSpan;

typedef struct Verilog {
    HdlWriter hdl;
    bool uses_logic, uses_always_ff, uses_always_comb;
    bool has_one_clock;   /* the design has only the default, which ticks in every cycle */
    GemNames *file_names; /* of the files that memories are read from; null if none is wanted */
    HdlCase *cases[VERILOG_LARGEST_GROUP];
    VerilogPaths paths;
    /* Of the module being written. */
    VerilogSpan feedback;
    bool has_always_star;
    const char *counter; /* of the loops that fill memories, once declared */
} Verilog;

/* literal.c */

void verilog_put_constant(HdlLine *line, const uint64_t *words, uint32_t width, HdlSense sense);
void verilog_put_number(HdlLine *line, uint32_t number, uint32_t width);
void verilog_put_zeros(HdlWriter *writer, uint32_t width);
/* Puts the bits by their constructors' names, and says whether they had any. `care` is null, or
 * says which are not wildcards. Several parts get braces, unless `is_bare`. */
bool verilog_put_names(HdlWriter *writer, HdlMeaning meaning, const uint64_t *value,
                       const uint64_t *care, uint32_t width, bool is_bare);
/* Binary digits, with `?` outside `care`. */
void verilog_put_wildcards(HdlLine *line, uint64_t value, uint64_t care, uint32_t width);
void verilog_put_string(HdlLine *line, GemText text);
/* The value of a parameter or an attribute. */
void verilog_put_setting(HdlWriter *writer, GemParameterKind kind, GemText text);
/* An escaped identifier; null if even that cannot say the name. */
const char *verilog_escape(GemContext *context, const char *name);

/* expression.c */

/* The whole of a right side, an argument or a condition. */
void verilog_put_value(HdlWriter *writer, GemNet net, HdlSense sense);
/* Likewise, where it goes to something of that meaning. */
void verilog_put_meant(HdlWriter *writer, GemNet net, HdlSense sense, HdlMeaning meaning);
/* What a signal is defined as. */
void verilog_put_definition(HdlWriter *writer, GemNet net);
void verilog_put_condition(HdlWriter *writer, GemNet net);
void verilog_put_range(HdlWriter *writer, HdlRange range);
/* `[index]`, and the test that it is in range. */
void verilog_put_index(HdlWriter *writer, HdlIndex index);
void verilog_put_guard(HdlWriter *writer, HdlIndex index);
/* An operand of `&&` or `?:`. */
void verilog_put_operand(HdlWriter *writer, GemNet net);

/* cases.c */

/* One statement for cases that agree, each of which assigns to one of the signals. */
void verilog_write_case(HdlWriter *writer, HdlCase *const *cases, const GemNet *targets,
                        uint32_t count, bool is_clocked);
/* Whether a register's value has a case folded into it, and so needs statements. */
bool verilog_holds_case(const HdlWriter *writer, GemNet value);
/* Writes those, after what is on the line. */
void verilog_write_nested(HdlWriter *writer, GemNet target, GemNet value);
/* The block for a signal that is a case, and for any that follow it and can share it. Marks them.
 */
void verilog_write_case_block(Verilog *verilog, GemNet net);

/* registers.c */

/* `KEYWORD @(posedge clk)`. The reset may be HDL_NO_EDGE. */
void verilog_put_event(HdlWriter *writer, const char *keyword, HdlEdge clock, HdlEdge reset);
void verilog_write_registers(Verilog *verilog);
/* ` = VALUE` for a register whose declaration gives its initial value. */
void verilog_put_initial(Verilog *verilog, GemNet net);

/* memory.c */

void verilog_write_memory(Verilog *verilog, uint32_t index);
void verilog_write_table(Verilog *verilog, HdlTable *table);
void verilog_write_memory_ports(Verilog *verilog, uint32_t index);
bool verilog_has_two_clock_memory(const GemModule *module);

/* instance.c */

/* `.formal(`, after what parts it from connection number `index - 1`. */
void verilog_open_connection(HdlLine *line, uint32_t index, GemText formal);
void verilog_write_instances(Verilog *verilog);
void verilog_write_drives(Verilog *verilog);

/* checks.c */

void verilog_write_checks(Verilog *verilog);

/* module.c */

/* `[7:0] `, or nothing for one bit. */
void verilog_put_width(HdlLine *line, uint32_t width);
/* `(* key = value *) `, or nothing. */
void verilog_put_attributes(HdlWriter *writer, GemSubject subject, uint32_t index);
void verilog_declare(Verilog *verilog, GemNet net);
void verilog_write_module(Verilog *verilog, uint32_t index);

/* lint.c */

/* Gathers every bit that nothing reads into one wire. */
void verilog_write_unused(Verilog *verilog);

typedef struct VerilogWaiver {
    const char *rule; /* null ends a list */
    bool is_needed;
} VerilogWaiver;

/* Turns the rules that need it "off" or "on". */
void verilog_waive(HdlLine *line, const VerilogWaiver *waivers, const char *state);
bool verilog_is_cpp_word(const char *name);

/* loops.c */

VerilogPaths verilog_find_paths(const GemDesign *design, uint32_t module_count);
/* The nets among which an earlier one may depend on a later, through an instance. */
VerilogSpan verilog_find_feedback(const HdlWriter *writer, const VerilogPaths *paths);

/* resets.c */

/* Whether what resets a register at once may also be read as data. */
bool verilog_has_mixed_reset(const GemDesign *design, uint32_t module_count);

/* samples.c */

/* Whether Verilator might work out that one of the module's comparisons cannot vary. */
bool verilog_may_compare_in_vain(const HdlWriter *writer);

/* bench.c */

void verilog_write_bench(Verilog *verilog, bool has_falling_edges);

#endif
