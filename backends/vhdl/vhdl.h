/* The VHDL back end. What it writes is valid as both VHDL-93 and VHDL-2008. */
#ifndef BACKENDS_VHDL_VHDL_H
#define BACKENDS_VHDL_VHDL_H

#include "backends/hdl/idioms.h"

/* Of a value of several bits. One bit is always a std_logic. */
typedef enum VhdlType { VHDL_VECTOR, VHDL_UNSIGNED } VhdlType;

enum {
    VHDL_NUMERIC = HDL_MARK,       /* the node's signal is unsigned */
    VHDL_EXPORTED = HDL_OTHER_MARK /* see process.c */
};

typedef struct Vhdl {
    HdlWriter hdl;
    /* Of the module being written. */
    GemText parity;     /* the function, if it needs one */
    GemBuffer tables;   /* the name of each SELECT's array, in the order of the nodes */
    size_t tables_seen; /* by the statements so far */
    bool uses_variables;
    bool has_body;
    int64_t *box_of_name; /* see instance.c */
} Vhdl;

/* types.c */

void vhdl_choose_types(HdlWriter *writer);
/* The type that the net has without a conversion. */
VhdlType vhdl_type_of(const HdlWriter *writer, GemNet net);
void vhdl_put_type(HdlLine *line, uint32_t width, bool is_vector, VhdlType type);
void vhdl_put_zero_default(HdlLine *line, bool is_vector);

/* literal.c */

/* What the surroundings say of an expression's type. */
typedef enum VhdlContext {
    VHDL_OPEN,   /* nothing, so the expression must */
    VHDL_TYPED,  /* which type it is */
    VHDL_BOUNDED /* also its bounds, so that `others` may be used */
} VhdlContext;

const char *vhdl_qualifier(VhdlType type);
/* Whether a constant of this width needs no concatenation. */
bool vhdl_is_one_literal(uint32_t width);
void vhdl_put_constant(HdlLine *line, const uint64_t *words, uint32_t width, VhdlType type,
                       VhdlContext context);
void vhdl_put_uniform(HdlLine *line, bool bit, uint32_t width, VhdlContext context);
void vhdl_put_string(HdlLine *line, GemText text);

/* expression.c */

/* The whole of a right side or an actual. */
void vhdl_put_value(Vhdl *vhdl, GemNet net, VhdlType type, VhdlContext context);
/* The node's own operation, with no guard on its index. */
void vhdl_put_definition(Vhdl *vhdl, GemNet net, VhdlType type);
void vhdl_put_operand(Vhdl *vhdl, GemNet net, VhdlType type, VhdlContext context);
/* As an unsigned or a signed, even if it is one bit. */
void vhdl_put_numeric(Vhdl *vhdl, GemNet net, bool is_signed);
/* The right operand of an operator on unsigned values, which may be an integer. */
void vhdl_put_second_number(Vhdl *vhdl, GemNet net);
void vhdl_put_range(HdlWriter *writer, HdlRange range);
void vhdl_put_integer(Vhdl *vhdl, HdlIndex index);

/* condition.c */

/* Whether the node's own operation is a boolean expression, and not a bit. */
bool vhdl_is_boolean(const HdlWriter *writer, GemNet net);
/* Whether that operation gives 1, and whether the net is 1. */
void vhdl_put_test(Vhdl *vhdl, GemNet net);
void vhdl_put_condition(Vhdl *vhdl, GemNet net);
/* The condition, as an operand of `and`. */
void vhdl_put_conjunct(Vhdl *vhdl, GemNet net);
void vhdl_put_guard(Vhdl *vhdl, HdlIndex index);
void vhdl_put_match(Vhdl *vhdl, const HdlCase *choice);

/* assignment.c */

typedef struct VhdlAssignment {
    GemText name; /* of the target; if null, `label` is */
    HdlLabel label;
    VhdlType type;
    GemPositionId position;
    bool is_sequential;
    bool is_variable;
    bool is_element; /* the target is a vector of one bit */
    uint32_t branches;
} VhdlAssignment;

void vhdl_write_assignment(Vhdl *vhdl, VhdlAssignment assignment, GemNet value);
/* The statements that drive a signal which is no source. */
void vhdl_write_definition(Vhdl *vhdl, GemNet net);
void vhdl_write_register(Vhdl *vhdl, const GemRegister *state);

/* array.c */

/* Whether the net is a SELECT that is written as an array. */
static inline bool vhdl_has_table(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    return node->op == GEM_SELECT && (writer->flags[net] & HDL_CASE) &&
           hdl_reachable_choices(writer, node) > HDL_LONGEST_SELECT_CASE;
}

/* Tables are declared, and then filled, in the order of their nodes. */
void vhdl_declare_table(Vhdl *vhdl, GemNet net);
void vhdl_fill_table(Vhdl *vhdl, GemNet net);
/* The one that was filled last. */
GemText vhdl_current_table(const Vhdl *vhdl);
void vhdl_declare_memory(HdlWriter *writer, uint32_t index);
void vhdl_write_memory_port(Vhdl *vhdl, uint32_t index);

/* entity.c */

void vhdl_write_libraries(HdlLine *line);
/* The generic and port clauses of an entity or a component. */
void vhdl_write_interface(HdlWriter *writer, uint32_t index);

/* instance.c */

void vhdl_declare_components(Vhdl *vhdl);
void vhdl_write_instances(Vhdl *vhdl);
/* `formal => `, after what parts it from association number `index - 1`. */
void vhdl_open_association(HdlLine *line, uint32_t index, GemText formal, bool is_element);

static inline bool vhdl_is_one_bit_vector(const GemPort *port)
{
    return port->width == 1 && port->layout;
}

/* architecture.c */

/* Parts declarations from statements. */
static inline void vhdl_write_begin(HdlLine *line)
{
    hdl_finish(line, "begin");
    line->indent++;
}

/* An empty line, unless nothing has followed `begin` yet. */
void vhdl_start_paragraph(Vhdl *vhdl);
/* Declares the signals that expressions drive, or with `uses_variables` the variables. */
void vhdl_declare_logic(Vhdl *vhdl);
/* Defines them. */
void vhdl_write_logic(Vhdl *vhdl);
void vhdl_write_outputs(Vhdl *vhdl);
void vhdl_write_module(Vhdl *vhdl, uint32_t index);

/* process.c */

/* Whether the module's logic is so deep that it must be one process. */
bool vhdl_is_too_deep(const HdlWriter *writer, uint32_t module);
/* Ends the architecture's declarations, and writes its logic and outputs. */
void vhdl_write_process(Vhdl *vhdl);

/* bench.c */

void vhdl_write_bench(Vhdl *vhdl);

#endif
