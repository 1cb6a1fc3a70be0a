/* The instructions that a machine is compiled to.
 *
 * Every value, constant and memory lives in one array of 64-bit slots, with zeros above its width.
 * A wide value takes consecutive slots, and most operations on it become an instruction a word. */
#ifndef SIM_INTERPRETER_PROGRAM_H
#define SIM_INTERPRETER_PROGRAM_H

#include "ir/support/vector.h"
#include "sim/machine/machine.h"

typedef uint32_t SimSlot; /* slot 0 always holds 0 */

enum { SIM_PANEL_SLOT = 1 };

/* Here a to d stand for the values in those slots, and `a'` is a >> shift_a, `b'` b >> shift_b. */
#define SIM_OPCODES(X)                                                                             \
    X(STOP)                                                                                        \
    X(SKIP_IF_BIT)     /* passes over `to` instructions if a' & 1 */                               \
    X(SKIP_UNLESS_BIT) /* the opposite */                                                          \
    X(SKIP_IF_EQ)      /* passes over `to` instructions if a == d */                               \
    X(SKIP_UNLESS_EQ)  /* the opposite */                                                          \
    X(COPY)            /* a */                                                                     \
    X(INSERT)          /* a | (b rotated left by shift_b) & mask */                                \
    X(FILL)            /* a | (b' & 1 ? mask : 0) */                                               \
    X(NOT)             /* ~a' & mask */                                                            \
    X(AND)                                                                                         \
    X(OR)                                                                                          \
    X(XOR)                                                                                         \
    X(AND_FIELDS) /* a' & b' & mask, and likewise the next three */                                \
    X(OR_FIELDS)                                                                                   \
    X(XOR_FIELDS)                                                                                  \
    X(EQ_FIELDS)                                                                                   \
    X(ADD) /* (a + b) & mask, and likewise the next three */                                       \
    X(SUB)                                                                                         \
    X(MUL)                                                                                         \
    X(SHL)                                                                                         \
    X(DIV)                                                                                         \
    X(MOD)                                                                                         \
    X(SHR)                                                                                         \
    X(SRA) /* a's sign is shift_a bits below the top, here and in SLT */                           \
    X(SLT)                                                                                         \
    X(LT)                                                                                          \
    X(EQ)                                                                                          \
    X(ALL) /* of a' & mask, and likewise the next two */                                           \
    X(ANY)                                                                                         \
    X(PARITY)                                                                                      \
    X(MUX_BIT)     /* a' & 1 ? b : c */                                                            \
    X(MUX_EQ)      /* a == d ? b : c */                                                            \
    X(SELECT)      /* the value of slot choices[b + a], or 0 if a >= c; b and c are numbers */     \
    X(READ)        /* the value of slot b + a, or 0 if a >= c; b and c are numbers */              \
    X(UPDATE)      /* a ? d : b ? c : the old value */                                             \
    X(WRITE)       /* if b, stores c in entry a, if any, of memories[to], under any mask d */      \
    X(WIDE_SELECT) /* as SELECT and READ, for values of d words */                                 \
    X(WIDE_READ)                                                                                   \
    X(CLAMP) /* the c-bit value a, or 2^32 - 1 if that is less */                                  \
    X(WIDE)  /* the GemOp d on a and b, where a has c bits; a division spoils as much after `to` */

#define SIM_ENUMERATOR(name) SIM_##name,
typedef enum SimOpcode { SIM_OPCODES(SIM_ENUMERATOR) } SimOpcode;

typedef struct SimInstruction {
    uint8_t opcode, shift_a, shift_b;
    SimSlot to, a, b;
    union {
        struct {
            uint32_t c, d;
        };
        uint64_t mask;
    };
} SimInstruction;

typedef GEM_VECTOR(SimInstruction) SimCode;

/* What slots hold at power-on, where that is not 0. */
typedef struct SimPreset {
    SimSlot slot;
    uint32_t count;
    const uint64_t *words; /* null for the single word `value` */
    uint64_t value;
} SimPreset;

typedef struct SimMemory {
    SimSlot first;
    uint32_t depth, words;
} SimMemory;

typedef struct SimProgram {
    SimCode settle; /* computes the outputs, and all that the edge reads */
    SimCode edge;   /* changes memories and registers */
    GEM_VECTOR(SimSlot) choices;
    GEM_VECTOR(SimPreset) presets;
    SimMemory *memories;
    SimSlot *slots; /* by net; good for registers */
    uint32_t slot_count;
} SimProgram;

SimProgram gem_sim_compile(const SimMachine *machine);

#endif
