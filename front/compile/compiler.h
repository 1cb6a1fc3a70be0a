/* What the parts of the code generator share.
 *
 * It makes one pass over the tree. Registers are taken and given back like a stack, and a variable
 * is the register that its value was computed in. */
#ifndef FRONT_COMPILE_COMPILER_H
#define FRONT_COMPILE_COMPILER_H

#include "front/compile/messages.h"
#include "front/hardware/values.h"

typedef int32_t Register;

/* As a destination: return the value. */
enum { TAIL = -1, NO_REGISTER = -2 };

/* A hardware type variable that a parameter has given a shape. */
typedef struct TypeVariable {
    struct TypeVariable *next;
    const Symbol *name;
    Variable *shape;
    bool is_checked; /* a function's are not: its arguments may differ in size */
} TypeVariable;

/* A routine that is being compiled. */
typedef struct Draft {
    struct Draft *outer;
    Routine *routine;
    GEM_VECTOR(Instruction) code;
    Register free_register;
    GEM_VECTOR(Variable *) captures;
    GemTable capture_index;
    bool reads_own_closure;
    bool names_signals; /* even in the library */
    bool may_await_size;
    bool awaits_size; /* a wrapper's parameter uses a name that only its result binds */
    uint32_t site;    /* for instructions that have no better one */
    const Expr *loop;
    Register loop_index;
    Variable *moment; /* of the module around it, or null */
    TypeVariable *type_variables;
} Draft;

typedef struct Compiler {
    Machine *machine;
    GemContext *context;
    Draft *draft;
    bool in_library, in_main_file;
    bool in_parameter;
    bool needs_whole_shapes;      /* so every type variable stands for its shape */
    const Names *type_parameters; /* of the type being defined, or null */
    GEM_VECTOR(Variable *) fresh; /* in registers, made since the last outermost declaration */
} Compiler;

/* Jumps that await one target, linked through their `c`. 0 is none. */
typedef uint32_t Jumps;

/* emit.c: instructions, registers and variables. */
Register take_registers(Compiler *compiler, uint32_t count);
/* `to` itself if it is the newest register, so that what follows it is free; else a new one. */
Register top_register(Compiler *compiler, Register to);
uint32_t new_site(Compiler *compiler, GemSpan span, const Expr *expr);
Instruction *emit(Compiler *compiler, Opcode op, int32_t a, int32_t b, int32_t c);
Instruction *emit_at(Compiler *compiler, GemSpan span, Opcode op, int32_t a, int32_t b, int32_t c);
/* For the instruction that leaves the value of `expr` in `a`. */
Instruction *emit_result(Compiler *compiler, const Expr *expr, Opcode op, int32_t a, int32_t b,
                         int32_t c);
void emit_constant(Compiler *compiler, Register to, Value constant);
/* `to` may be TAIL. */
void emit_move(Compiler *compiler, Register to, Register from);
/* Adds the instruction just emitted to the list. */
void add_jump(Compiler *compiler, Jumps *jumps);
void emit_jump(Compiler *compiler, Jumps *jumps, Opcode op, int32_t a, int32_t b);
void land_jumps(Compiler *compiler, Jumps jumps);

Variable *register_variable(Compiler *compiler, Register at);
Variable *constant_variable(Compiler *compiler, Value constant);
/* The register that holds it in this routine, or NO_REGISTER. */
Register home_register(const Compiler *compiler, const Variable *variable);
/* The same for an expression, which has one only if it is a name. */
Register register_of(const Compiler *compiler, const Expr *expr);
void load_variable(Compiler *compiler, Variable *variable, Register to);
Register variable_operand(Compiler *compiler, Variable *variable);

/* A record's labels, and where the field written `index`th lies. */
LabelsId sorted_labels(Compiler *compiler, Names labels);
uint32_t field_position(const Compiler *compiler, LabelsId sorted, Names labels, uint32_t index);

/* expressions.c. `to` is TAIL, or a register that holds nothing yet. */
void compile_expr(Compiler *compiler, const Expr *expr, Register to);
/* Some register that then holds the value, and that must not be changed. */
Register compile_operand(Compiler *compiler, const Expr *expr);
bool known_constant(const Expr *expr, Value *constant);
Value string_constant(Compiler *compiler, GemText text);
/* Into new registers, in label order. Returns the first. */
Register compile_fields(Compiler *compiler, const Expr *record, LabelsId labels);
/* `type` is the record's. */
void emit_field(Compiler *compiler, Register record, Type *type, const Symbol *label, Register to);
void compile_encoded(Compiler *compiler, const Encoded *encoded, GemSpan span, Register to);

/* operators.c */
void compile_prefix(Compiler *compiler, const Expr *expr, Register to);
void compile_infix(Compiler *compiler, const Expr *expr, Register to);
/* Jumps if the int's truth is `when`. */
void compile_branch(Compiler *compiler, const Expr *expr, bool when, Jumps *jumps);

/* choices.c */
void compile_if(Compiler *compiler, const Expr *expr, Register to);
void compile_short_circuit(Compiler *compiler, const Expr *expr, Register to);
void compile_case(Compiler *compiler, const Expr *expr, Register to);

/* circuits.c */
void compile_clocked(Compiler *compiler, const Expr *expr, Register to);
/* Whether a write or a check could be built in this arm of a hardware choice. It may be null. */
bool may_need_guard(Compiler *compiler, const Expr *branch);
typedef enum GuardStep { GUARD_BEGIN, GUARD_ENTER, GUARD_END } GuardStep;
void emit_guard(Compiler *compiler, const Expr *choice, GuardStep step, Register condition);
/* These two stand around a definition. The second may change `value`. */
void begin_attributed(Compiler *compiler, Attributes attributes);
void end_attributed(Compiler *compiler, Attributes attributes, Register value);
void compile_module_attributes(Compiler *compiler, const Function *module, bool is_kept);
/* These do nothing unless the name is a memory's, or the callee a check. */
void emit_memory_name(Compiler *compiler, const Binding *binding);
void compile_watches(Compiler *compiler, const Routine *callee, const Expr *condition);

/* calls.c */
void compile_application(Compiler *compiler, const Expr *expr, Register to);
void compile_constructor(Compiler *compiler, const Expr *name, Register to);

/* patterns.c */
typedef struct Match {
    Jumps misses;
    Register condition; /* a bit that hardware patterns narrow, or NO_REGISTER */
    Register awaited;   /* the first of those that OP_COVERAGE reads, if it has any */
} Match;

/* Variables go in new registers, which the caller gives back. */
void compile_pattern(Compiler *compiler, const Pattern *pattern, Register subject, Match *match);
/* Whether an editor wants to know what the name stands for; and the code that tells it. */
bool is_surveyed(const Compiler *compiler, const Binding *binding);
void emit_survey(Compiler *compiler, const Binding *binding);
/* Where there is no other pattern to try. */
void compile_sole_pattern(Compiler *compiler, const Pattern *pattern, Register subject);

/* alternatives.c */
void match_either(Compiler *compiler, const Pattern *either, Register subject, Match *match);

/* annotations.c */
void define_types(Compiler *compiler, const Decl *declaration);
void compile_same_sizes(Compiler *compiler, const Decl *declaration);
/* A new register that holds the shape; with `needs_whole_shapes` set if `is_whole`. */
Register compile_shape(Compiler *compiler, const TypeExpr *type, bool is_whole);
/* Gives registers to the names that the type binds, and returns its skeleton with them in it. */
ShapeId declare_binders(Compiler *compiler, const TypeExpr *type, bool is_hardware);
void emit_binders(Compiler *compiler, ShapeId binders, GemSpan span, Register value);
/* These may refine `value` in place. */
void emit_check(Compiler *compiler, const TypeExpr *type, Register value);
void emit_header_check(Compiler *compiler, const TypeExpr *type, Register value);
void check_constructed(Compiler *compiler, const Constructor *constructor, GemSpan span,
                       Register value);
/* Binds, and then checks. */
void compile_annotation(Compiler *compiler, const TypeExpr *type, Register value);
Register moment_operand(Compiler *compiler, bool is_needed);

/* routines.c */
Routine *new_routine(Compiler *compiler, uint32_t parameter_count);
void begin_draft(Compiler *compiler, Draft *draft, Routine *routine, GemSpan span);
void end_draft(Compiler *compiler);
/* Ends the draft, and makes its closure in the routine around it. */
void end_closure(Compiler *compiler, Register to);
void compile_fn(Compiler *compiler, const Function *function, GemSpan span, Register to);
void define_functions(Compiler *compiler, const Decl *declaration, bool is_outermost);
void define_primitive(Compiler *compiler, const Decl *declaration);
/* Binds a software parameter that arrives at `first`. Returns how many registers it takes. */
uint32_t compile_parameter(Compiler *compiler, const Pattern *pattern, uint32_t spread,
                           Register first);

/* modules.c */
void compile_module_body(Compiler *compiler, const Function *module);

/* instances.c */
/* The body of a module, in a scope of its own unless `outer_scope`, a spare one, is NO_REGISTER. */
void compile_instance(Compiler *compiler, const Expr *body, Register outer_scope, Register to);
/* If the expression just compiled, whose sites start at `first_site`, is an application. */
void mark_call(Compiler *compiler, const Expr *call, uint32_t first_site, CallRole role);

/* feedback.c */
void define_feedback(Compiler *compiler, const Decl *declaration);

/* declarations.c */
/* Into a new register. What an applied module names goes in the scope of `binding`, if any. */
Register compile_definition(Compiler *compiler, const Binding *binding, const Expr *value);
void emit_name(Compiler *compiler, const Binding *binding);
void compile_declarations(Compiler *compiler, Decls declarations, bool are_outermost);

#endif
