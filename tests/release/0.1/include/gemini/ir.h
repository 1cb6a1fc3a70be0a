/* The hardware IR: a word-level netlist. docs/ir.md gives its meaning and its file format.
 *
 * Later releases add operations, and add fields at the end of GemModule and GemDesign. The other
 * structures keep their size. All of a design's memory belongs to its context. */
#ifndef GEMINI_IR_H
#define GEMINI_IR_H

#include <gemini/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Only the toolkit itself changes a design. */
#ifdef GEM_INTERNAL
#define GEM_READ_ONLY
#else
#define GEM_READ_ONLY const
#endif

#define GEM_ARRAY(Item)                                                                            \
    struct {                                                                                       \
        Item GEM_READ_ONLY *items;                                                                 \
        uint32_t count, capacity;                                                                  \
    }

typedef uint32_t GemNet;        /* an index into GemModule.nodes: the value of that node */
typedef uint32_t GemString;     /* an index into GemDesign.strings; 0 is the empty string */
typedef uint32_t GemPositionId; /* an index into GemDesign.positions; 0 is nowhere */
typedef uint32_t GemLayoutId;   /* an index into GemDesign.layouts; 0 is `bit` */

#define GEM_NONE UINT32_MAX
#define GEM_MAX_WIDTH 0xffffffu

/* Values are unsigned unless said. Operands have the node's width unless said. */
typedef enum GemOp {
    GEM_CONST,    /* the bits at words[a] */
    GEM_INPUT,    /* inputs[a] */
    GEM_NOT,      /* ~a */
    GEM_NEG,      /* -a */
    GEM_AND,      /* a & b */
    GEM_OR,       /* a | b */
    GEM_XOR,      /* a ^ b */
    GEM_ADD,      /* a + b */
    GEM_SUB,      /* a - b */
    GEM_MUL,      /* a * b */
    GEM_EQ,       /* a == b: one bit, from operands of one width */
    GEM_LT,       /* a < b, likewise */
    GEM_SLT,      /* a < b in two's complement, likewise */
    GEM_SHL,      /* a << b; b has any width, and may exceed a's width */
    GEM_SHR,      /* a >> b, likewise */
    GEM_SRA,      /* a >> b filling with a's top bit, likewise */
    GEM_ALL,      /* the AND of a's bits */
    GEM_ANY,      /* the OR of a's bits */
    GEM_PARITY,   /* the XOR of a's bits */
    GEM_MUX,      /* a ? b : c, with a one bit */
    GEM_SLICE,    /* bits of a, from bit number b up */
    GEM_CONCAT,   /* the b nets at lists[a], the first lowest */
    GEM_SELECT,   /* net number c (any width) of the b nets at lists[a]; zeros when there is none */
    GEM_REGISTER, /* the value held by registers[a] */
    GEM_READ,     /* the word at address a (any width) of memories[b], now; zeros when none */
    GEM_RESULT,   /* outputs[b] of instances[a] */
    GEM_OP_COUNT
} GemOp;

/* A node's operands come before it, and its width is at least 1. Fields not in use are 0. */
typedef struct GemNode {
    unsigned op : 8;
    unsigned width : 24;
    uint32_t a, b, c;
} GemNode;

/* Bits are kept in 64-bit words, the lowest first, with zeros above the width. */
static inline uint32_t gem_word_count(uint32_t width)
{
    return (width + 63) / 64;
}

static inline bool gem_bit(const uint64_t *words, size_t index)
{
    return (words[index / 64] >> (index % 64)) & 1;
}

typedef struct GemPosition {
    GemString file;
    uint32_t line, column;
} GemPosition;

typedef enum GemLayoutKind {
    GEM_LAYOUT_BIT,
    GEM_LAYOUT_ARRAY,  /* `count` of layouts[first], element 0 lowest */
    GEM_LAYOUT_RECORD, /* `count` members from members[first], the first lowest */
    GEM_LAYOUT_UNION   /* likewise: the widest member's bits, then the member's number */
} GemLayoutKind;

/* How a source type lies in a port's bits. It refers only to earlier layouts. */
typedef struct GemLayout {
    GemLayoutKind kind;
    uint32_t width; /* may be 0 */
    uint32_t first, count;
    GemString name; /* of a union */
} GemLayout;

/* A record's field (a tuple's are named 1, 2, ...) or a union's constructor. */
typedef struct GemMember {
    GemString name;
    GemLayoutId layout; /* GEM_NONE for a constructor that takes nothing */
} GemMember;

typedef enum GemPortRole { GEM_PORT_DATA, GEM_PORT_CLOCK, GEM_PORT_RESET } GemPortRole;

/* A port is a scalar when its layout is 0, else a vector. Two ports may have one name. */
typedef struct GemPort {
    GemString name;
    GemPositionId position;
    GemLayoutId layout;
    GemPortRole role;
    uint32_t width;
    GemNet net; /* the input's node, or the output's driver; GEM_NONE in a black box */
} GemPort;

/* Holds `initial` at power-on. On a rising clock edge: `initial` if reset, else `next` if
 * enabled. Its nets, like those of memories and instances, may come anywhere in the module. */
typedef struct GemRegister {
    GemNet output; /* its GEM_REGISTER node */
    GemNet next;
    GemNet initial;       /* a GEM_CONST node */
    GemNet clock;         /* an input with the clock role */
    GemNet reset, enable; /* GEM_NONE when it has none */
} GemRegister;

/* A write happens on a rising clock edge, and does nothing when out of range. */
typedef struct GemMemory {
    GemString name;
    GemPositionId position;
    uint32_t width, depth;
    uint32_t initial; /* words[initial], gem_word_count(width) for each entry; GEM_NONE: zeros */
    GemNet clock, write_enable, write_address, write_data; /* all GEM_NONE in a ROM */
} GemMemory;

typedef struct GemInstance {
    GemString name;
    GemPositionId position;
    uint32_t module; /* earlier in GemDesign.modules than the module that holds this instance */
    uint32_t inputs; /* lists[inputs]: a net for each of that module's inputs */
} GemInstance;

typedef struct GemParameter {
    GemString name;
    uint32_t is_text;
    GemString text;
    int32_t number;
} GemParameter;

/* Names are the source's, may repeat, and need not be legal anywhere. A dot separates a scope or
 * a record from what is in it: `uart.state.busy`. */
typedef struct GemModule {
    GemString name;
    GemPositionId position;
    bool is_black_box; /* only ports and parameters; black boxes of one name are one outside unit */
    GEM_ARRAY(GemPort) inputs; /* input i is node i */
    GEM_ARRAY(GemPort) outputs;
    GEM_ARRAY(GemParameter) parameters; /* that every instance of this black box passes */
    GEM_ARRAY(GemNode) nodes;
    GemString GEM_READ_ONLY *names;         /* one for each node */
    GemPositionId GEM_READ_ONLY *positions; /* one for each node */
    GEM_ARRAY(GemNet) lists;
    GEM_ARRAY(uint64_t) words;
    GEM_ARRAY(GemRegister) registers;
    GEM_ARRAY(GemMemory) memories;
    GEM_ARRAY(GemInstance) instances;
} GemModule;

/* From power-on, with any reset held at 0, each cycle gives a value to every data input and
 * states every output before the clock edge. `values` has a row for each cycle: those ports in
 * order, each in gem_word_count(width) words. Outputs are compared as their layout says: a
 * union's padding is ignored, and a tag beyond its last member counts as the last. */
typedef struct GemTestcase {
    GemString name;
    GemPositionId position;
    uint32_t module;
    uint32_t cycles;
    uint64_t GEM_READ_ONLY *values;
} GemTestcase;

typedef struct GemDesign {
    GemContext *context;
    /* Modules 0 to `top` are the design, each used by it. Later ones serve only testcases. */
    GEM_ARRAY(GemModule GEM_READ_ONLY *) modules;
    uint32_t top;
    GEM_ARRAY(GemText) strings;
    GEM_ARRAY(GemPosition) positions;
    GEM_ARRAY(GemLayout) layouts;
    GEM_ARRAY(GemMember) members;
    GEM_ARRAY(GemTestcase) testcases;
#ifdef GEM_INTERNAL
    struct GemTable *string_index; /* stays last, since other programs do not see it */
#endif
} GemDesign;

static inline const char *gem_string(const GemDesign *design, GemString string)
{
    return design->strings.items[string].bytes;
}

/* "and", "mux", ... */
GEM_API const char *gem_op_name(GemOp op);

/* The nets that a node reads within the cycle: how many, and the one at `index`. */
GEM_API uint32_t gem_operand_count(const GemNode *node);
GEM_API GemNet gem_operand(const GemModule *module, const GemNode *node, uint32_t index);

/* Reads and verifies a .gir file. Null on failure, and gem_first_error() says why. */
GEM_API const GemDesign *gem_design_load(GemContext *context, const char *path);

#ifdef __cplusplus
}
#endif

#endif
