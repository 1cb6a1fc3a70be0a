/* The VHDL back end. What it writes is valid as both VHDL-93 and VHDL-2008. */
#ifndef BACKENDS_VHDL_VHDL_H
#define BACKENDS_VHDL_VHDL_H

#include "backends/hdl/cases.h"
#include "backends/hdl/meanings.h"
#include "backends/hdl/routes.h"
#include "backends/hdl/state.h"
#include "backends/hdl/tables.h"

/* Of a value of several bits. One bit is always a std_logic. */
typedef enum VhdlType { VHDL_VECTOR, VHDL_UNSIGNED } VhdlType;

/* The node's signal is unsigned. */
enum { VHDL_NUMERIC = HDL_MARK };

typedef enum VhdlLibraryName {
    VHDL_FALLING_EDGE,
    VHDL_TO_X01,
    VHDL_STD_MATCH,
    VHDL_LIBRARY_NAME_COUNT
} VhdlLibraryName;

/* A memory is an array of words, or else of lanes, with `parts` of them for each word. */
typedef struct VhdlMemory {
    GemText type_name;
    uint32_t parts;
} VhdlMemory;

typedef struct Vhdl {
    HdlWriter hdl;
    bool slices_lanes;
    int64_t *box_of_name; /* see instance.c */
    GemBuffer sensitive;  /* the list of the process being written */
    /* Of the module being written. */
    GemText parity, hex; /* the functions, if it needs them */
    GemText started;     /* a signal that changes once, for checks that have no clock */
    const char *library_names[VHDL_LIBRARY_NAME_COUNT];
    GemBuffer keys; /* of its attributes */
    VhdlMemory *memories;
    bool uses_variables;
} Vhdl;

/* names.c */

/* In full, if the design has taken the plain one. */
const char *vhdl_library_name(Vhdl *vhdl, VhdlLibraryName which);

/* Whole lines, with `$0` for the first of the names, and so on. */
void vhdl_write_text(HdlLine *line, const char *text, const GemText *names);

enum { VHDL_MOST_LOCAL_NAMES = 8 };

/* The first of the names is its own. */
typedef struct VhdlFunction {
    const char *names[VHDL_MOST_LOCAL_NAMES];
    const char *text;
} VhdlFunction;

extern const VhdlFunction vhdl_parity_function, vhdl_hex_function;
/* Returns its name. With no scope it has the names that it asks for. */
GemText vhdl_declare_function(HdlLine *line, GemNames *scope, const VhdlFunction *function);

/* attributes.c */

/* Comes before the module's plan, so that a signal gives way to an attribute of its name. */
void vhdl_claim_attributes(Vhdl *vhdl, uint32_t index);
void vhdl_declare_attributes(Vhdl *vhdl);
/* `kind` is VHDL's word for the subject, such as `signal`. */
void vhdl_write_attributes(Vhdl *vhdl, GemSubject subject, uint32_t index, const char *kind);

/* types.c */

void vhdl_choose_types(HdlWriter *writer);

/* The type of the net's own signal, if it has or gets one. */
static inline VhdlType vhdl_signal_type(const HdlWriter *writer, GemNet net)
{
    return writer->flags[net] & VHDL_NUMERIC ? VHDL_UNSIGNED : VHDL_VECTOR;
}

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
/* As digits, whatever its value, so that the constants of a table look alike. */
void vhdl_put_digits(HdlLine *line, const uint64_t *words, uint32_t width, VhdlContext context);
/* Puts the bits by their constructors' names, and says whether they had any. */
bool vhdl_put_names(HdlWriter *writer, HdlMeaning meaning, const uint64_t *words, uint32_t width,
                    VhdlType type, VhdlContext context);
/* Likewise, if the net is a folded constant. */
bool vhdl_put_named(HdlWriter *writer, GemNet net, HdlMeaning meaning, VhdlType type,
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
/* The bits of the index that pick a place, as an unsigned. */
void vhdl_put_index(Vhdl *vhdl, HdlIndex index);
void vhdl_put_converted_range(HdlWriter *writer, HdlRange range, VhdlType type);

static HDL_INLINE void vhdl_put_bounds(HdlLine *line, uint32_t from, uint32_t width)
{
    hdl_put_bounds(line, from, width, "(", " downto ", ")");
}

/* condition.c */

/* Whether the node's own operation is a boolean expression, and not a bit. */
bool vhdl_is_boolean(const HdlWriter *writer, GemNet net);
/* Whether that operation gives 1, and whether the net is 1. */
void vhdl_put_test(Vhdl *vhdl, GemNet net);
void vhdl_put_condition(Vhdl *vhdl, GemNet net);
/* The condition, as an operand of `and`. */
void vhdl_put_conjunct(Vhdl *vhdl, GemNet net);
void vhdl_put_guard(Vhdl *vhdl, HdlIndex index);
void vhdl_put_match(Vhdl *vhdl, const HdlArms *arms, HdlSense sense);

/* assignment.c */

typedef struct VhdlAssignment {
    GemText name; /* of the target; if null, `label` is */
    HdlLabel label;
    VhdlType type;
    HdlMeaning meaning;
    HdlColumn column;
    GemPositionId position;
    bool is_sequential;
    bool is_variable;
    const GemRegister *state; /* that is the target, or null */
    bool is_element;          /* the target is a vector of one bit */
    uint32_t branches;
} VhdlAssignment;

void vhdl_write_assignment(Vhdl *vhdl, VhdlAssignment assignment, GemNet value);
/* The statements that drive a signal which is no source. */
void vhdl_write_definition(Vhdl *vhdl, GemNet net);
void vhdl_write_private_read(Vhdl *vhdl, GemNet net);
void vhdl_put_first_value(Vhdl *vhdl, const GemRegister *state);
/* What it does at an edge of its clock. */
void vhdl_write_register(Vhdl *vhdl, const GemRegister *state);

/* array.c */

void vhdl_write_array_type(HdlLine *line, GemText name, const char *bounds, uint32_t width,
                           VhdlType type);
void vhdl_put_zero_array(HdlLine *line, uint32_t width);
/* Before element number `index` of an aggregate, and after the last. */
void vhdl_start_element(HdlLine *line, uint32_t index);
void vhdl_end_aggregate(HdlLine *line, uint32_t width, bool is_padded);
void vhdl_put_entry(HdlLine *line, const uint64_t *words, uint32_t width, VhdlType type);
void vhdl_declare_table(Vhdl *vhdl, HdlTable *table);
void vhdl_fill_table(Vhdl *vhdl, const HdlTable *table);

/* memory.c */

/* Declares each memory's type, and each memory that is not private. */
void vhdl_declare_memories(Vhdl *vhdl);
void vhdl_declare_memory(Vhdl *vhdl, uint32_t index);
/* A std_logic_vector of its own type, whatever surrounds it. */
void vhdl_put_read(Vhdl *vhdl, const GemNode *read);
void vhdl_write_memory_port(Vhdl *vhdl, const GemWrite *write);

/* state.c */

void vhdl_put_edge(Vhdl *vhdl, HdlEdge edge);
/* Makes sure that what follows is under that edge, or with HDL_NO_EDGE under none. */
void vhdl_enter_edge(Vhdl *vhdl, HdlEdge *current, HdlEdge edge);
/* Adds to the heading of a process, which it starts on an empty line. */
void vhdl_put_sensitive(Vhdl *vhdl, HdlRange range);
void vhdl_write_state(Vhdl *vhdl);

/* checks.c */

void vhdl_declare_for_checks(Vhdl *vhdl);
void vhdl_write_checks(Vhdl *vhdl);

/* entity.c */

void vhdl_write_libraries(HdlLine *line);
/* The generic and port clauses of an entity or a component. */
void vhdl_write_interface(HdlWriter *writer, uint32_t index);

/* instance.c */

/* With the instances' attributes. */
void vhdl_declare_components(Vhdl *vhdl);
void vhdl_write_instances(Vhdl *vhdl);
void vhdl_write_drives(Vhdl *vhdl);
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
