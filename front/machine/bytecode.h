/* The register machine's code, in the context's arena.
 *
 * A frame is a run of registers on one stack: 0 holds the return address and then the result, 1
 * the closure, and the arguments follow. A call's `a` says where in the caller's frame the callee's
 * begins. Curried parameters arrive together, and a record that a parameter takes apart arrives as
 * its fields, so a known call allocates nothing. The outermost frame holds the global variables. */
#ifndef FRONT_MACHINE_BYTECODE_H
#define FRONT_MACHINE_BYTECODE_H

#include "front/machine/value.h"
#include "front/types/type.h"

enum { RETURN_REGISTER, CLOSURE_REGISTER, FIRST_ARGUMENT };

/* a, b and c name registers unless marked #. A jump goes #c instructions on. */
#define OPCODES(X)                                                                                 \
    X(MOVE)       /* a = b */                                                                      \
    X(CONSTANT)   /* a = constant */                                                               \
    X(GLOBAL)     /* a = register #b of the outermost frame */                                     \
    X(CAPTURED)   /* a = field #b of this frame's closure */                                       \
    X(ADD)        /* a = b + c, and so on */                                                       \
    X(ADD_NUMBER) /* a = b + #c */                                                                 \
    X(SUBTRACT)                                                                                    \
    X(MULTIPLY)                                                                                    \
    X(DIVIDE)                                                                                      \
    X(MODULO)                                                                                      \
    X(SHIFT_LEFT)                                                                                  \
    X(SHIFT_RIGHT)                                                                                 \
    X(NEGATE)                                                                                      \
    X(REAL_ADD)                                                                                    \
    X(REAL_SUBTRACT)                                                                               \
    X(REAL_MULTIPLY)                                                                               \
    X(REAL_DIVIDE)                                                                                 \
    X(REAL_NEGATE)                                                                                 \
    X(COMPARE) /* a = whether Operator #c holds of b and b + 1, of any software type */            \
    X(JUMP)                                                                                        \
    X(IF_EQUAL) /* jump if the ints a and b are so */                                              \
    X(IF_UNEQUAL)                                                                                  \
    X(IF_LESS)                                                                                     \
    X(IF_AT_MOST)                                                                                  \
    X(IF_EQUAL_NUMBER) /* likewise a and #b */                                                     \
    X(IF_UNEQUAL_NUMBER)                                                                           \
    X(IF_LESS_NUMBER)                                                                              \
    X(IF_AT_MOST_NUMBER)                                                                           \
    X(IF_GREATER_NUMBER)                                                                           \
    X(IF_AT_LEAST_NUMBER)                                                                          \
    X(UNLESS_ATOM)    /* jump unless a is atom #b */                                               \
    X(UNLESS_VARIANT) /* jump unless a is constructor #b with a payload */                         \
    X(UNCONS)         /* a, a + 1 = the head and tail of b; jump if it is empty */                 \
    X(SWITCH)         /* jump as `table` says for the int a, or go on */                           \
    X(NO_MATCH)       /* fail: no pattern fits a */                                                \
    X(CONS)           /* a = b :: c */                                                             \
    X(JOIN)           /* a = b ++ c, on strings or lists */                                        \
    X(REVERSE)        /* a = the list b, which nothing else holds, turned round in place */        \
    X(RECORD)         /* a = a record with labels #c, of b and those after it */                   \
    X(FIELD)          /* a = field number #c of b */                                               \
    X(FIELD_NAMED)    /* a = the field of b whose label is symbol #c */                            \
    X(UPDATE)         /* a = the record a of either kind, with b for its field of symbol #c */     \
    X(SPREAD)         /* a and those after it = the #c fields of b */                              \
    X(VARIANT)        /* a = constructor #c of b */                                                \
    X(REF)                                                                                         \
    X(DEREF)                                                                                       \
    X(ASSIGN)       /* b := c */                                                                   \
    X(CLOSURE)      /* a = a closure of `routine`, to be filled by CAPTURE */                      \
    X(CAPTURE)      /* field #c of a = b */                                                        \
    X(CALL)         /* `routine`, with its frame at a */                                           \
    X(CALL_LIBRARY) /* the same, lending this position to the hardware that it builds */           \
    X(TAIL_CALL)    /* `routine`, with the frame at a moved down over this one */                  \
    X(LOOP)         /* a tail call of itself: jump, spending #b steps */                           \
    X(APPLY)        /* any function at a + 1 to one argument at a + 2 */                           \
    X(TAIL_APPLY)                                                                                  \
    X(PRIMITIVE) /* a = primitive #c of b and those after it */                                    \
    X(RETURN)    /* a */                                                                           \
    X(HALT)                                                                                        \
    X(AND) /* on hardware: a = b & c, and so on */                                                 \
    X(OR)                                                                                          \
    X(XOR)                                                                                         \
    X(PREFIX)       /* a = Operator #c of the hardware b */                                        \
    X(INFIX)        /* a = Operator #c of b and b + 1, one of which is hardware */                 \
    X(INDEX)        /* a = b[:c:] */                                                               \
    X(SLICE)        /* a = b[:b + 1:b + 2:] */                                                     \
    X(UNSIZED)      /* a = the int b as hardware; #c says that it is a `bit` */                    \
    X(BUNDLE)       /* as RECORD, for hardware */                                                  \
    X(ARRAY)        /* a = an array of the elements of the list b */                               \
    X(GENERATE)     /* a, a + 1 = an array of b unmade elements, and index 0; jump if b is 0 */    \
    X(FILL)         /* the next element of a is b; jump back unless it was the last */             \
    X(ENCODE)       /* a = b + 1 in b bits, by Encoding #c */                                      \
    X(UNION)        /* a = constructor number #c of the datatype shape b, with payload b + 1 */    \
    X(CHOOSE)       /* a = the first chosen of #c pairs at b, each a condition and a value */      \
    X(MATCH_EQUAL)  /* a &= b = c */                                                               \
    X(MATCH_TAG)    /* a &= b has constructor number #c */                                         \
    X(PAYLOAD)      /* a = the payload of constructor number #b in a; jump if there can be none */ \
    X(MATCH_LENGTH) /* the array a must have #b elements */                                        \
    X(COVERAGE)     /* fail if `match` misses a value, given what it awaits at a */                \
    X(SHAPE_OF)     /* a = the shape of b, which must have every size */                           \
    X(SHAPE_ARRAY)  /* a = the shape b[c] */                                                       \
    X(SHAPE_DELAY)  /* a = the shape b @ c */                                                      \
    X(SHAPE_FILL)   /* a = the shape b, its parameters replaced by the #c shapes after it */       \
    X(SAME_SIZES)   /* fail unless the shape b has the sizes of the shape a */                     \
    X(BIND)         /* set the registers that shape b names, from a; c is the moment */            \
    X(CHECK)        /* a against the shape b, with written delays counted from moment c */         \
    X(CHECK_HEADER) /* likewise with every delay checked; it may set the moment */                 \
    X(ARRIVE)       /* a = the moment of the #c values at b, which must all share it */            \
    X(EARLIEST)     /* a = the earliest moment of the #c values at b, unless it is known */        \
    X(MOMENT)       /* a = the moment of the innermost module being applied */                     \
    X(GROUP)        /* GroupStep #b of a `val rec`, with the number #c */                          \
    X(FEEDBACK)     /* a = undriven wires of shape a on loop #b, with delays from moment c */      \
    X(VIEW)         /* a = the definition b, as the rest of its loop reads it */                   \
    X(TIE)          /* drive the wires a with b */                                                 \
    X(SCOPE)        /* a = the scope of names; then enter that of symbol #b */                     \
    X(END_SCOPE)    /* go back to scope a */                                                       \
    X(INSTANCE)     /* a = the scope of names; then enter that of an instance of routine #b */     \
    X(END_INSTANCE) /* go back to scope a */                                                       \
    X(NAME)         /* name the nets of a after symbol #b */                                       \
    X(SURVEY)       /* tell an editor that the name at this site stands for a */                   \
    X(ENTER)        /* start persistent routine #b; or a = an instance of it, and jump */          \
    X(LEAVE)        /* finish it: a = an instance of the module whose result is a */               \
    X(EXTERN)    /* a = an instance of extern routine #c, of result shape b, parameters b + 1 */   \
    X(CONFIGURE) /* a = the extern module b, with the parameters c */                              \
    X(TESTCASE)  /* keep the closure a for testcase #b */

#define OPCODE_NAME(name) OP_##name,
typedef enum Opcode { OPCODES(OPCODE_NAME) } Opcode;
#undef OPCODE_NAME

/* Steps are counted at calls and loops only: one for each instruction of the body, up to as many
 * as one pass through it is likely to run. */
static inline uint32_t steps_for(uint32_t instruction_count)
{
    return 2 + (instruction_count < 100 ? instruction_count : 100);
}

typedef struct SwitchCase {
    int32_t key, jump;
} SwitchCase;

/* In rising order of key. */
typedef LIST_OF(SwitchCase) SwitchTable;

typedef struct Routine Routine;

typedef struct Instruction {
    unsigned op : 8;
    unsigned site : 24; /* 0 in the library */
    int32_t a;
    union {
        struct {
            int32_t b, c;
        };
        Value constant;
        const Routine *routine;
        const SwitchTable *table;
        const Expr *match;
    };
} Instruction;

/* What a module's application is the whole of: nothing, a `val`, or another module. */
typedef enum CallRole { CALL_IS_UNNAMED, CALL_IS_NAMED, CALL_IS_BODY } CallRole;

/* Where an instruction came from. While a design is built, its positions are site numbers. */
typedef struct CodeSite {
    GemSpan span;
    const Expr *expr; /* whose value the instruction leaves in `a`, or null */
    const Routine *routine;
    const Expr *loop;   /* the innermost `gen` around it in its routine, or null */
    int32_t loop_index; /* its register, after that of the array */
    bool is_parameter;  /* it checks an argument, so the fault is the caller's */
    CallRole role;
} CodeSite;

/* A part of a module's parameter that would be one port. */
typedef struct RoutinePort {
    const Pattern *pattern;
    int32_t at;
} RoutinePort;

/* Where the value of a Binding, or the shape of a TypeName, is found. */
typedef struct Variable {
    const Routine *owner; /* in whose frame it lies; null for a constant */
    int32_t at;
    bool is_global; /* it lies in the outermost frame, and stays */
    Value constant;
    const char *primitive;  /* unless null, this gives its value afresh at each use */
    const Routine *routine; /* the function or module that it is known to hold */
    uint32_t skeleton;      /* of a type: its shape with every size unknown */
    uint32_t first_atom;    /* of a datatype */
} Variable;

/* A function, a module or a primitive. */
struct Routine {
    const Instruction *code;
    uint32_t frame_size;
    uint32_t steps; /* what one call spends */
    uint32_t id;
    uint32_t parameter_count;
    uint32_t *spreads; /* for each parameter, how many fields it arrives as; 0 if whole */
    uint32_t argument_count;
    uint32_t capture_count;
    int32_t primitive;       /* -1 if it is not one */
    int32_t moment_register; /* 0 unless it is a module */
    bool is_library;
    bool has_state;    /* it is a module that is known to make registers */
    bool is_recursive; /* it is a module that applies itself */
    bool keeps_caller; /* it tests its arguments' sizes and makes no tail call, nor takes any */
    const Function *function; /* null unless the program declares it */
    LIST_OF(RoutinePort) ports;
};

#endif
