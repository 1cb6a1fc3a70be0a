/* The hardware IR: a word-level netlist. docs/ir.md gives its meaning and its file format.
 *
 * Later releases add operations, and add fields at the end of GemModule and GemDesign. The other
 * structures keep their size. What a release adds is a feature, which a program meets only if it
 * asks for it: see GemFeatures. All of a design's memory belongs to its context. */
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
    GEM_REGISTER, /* the value held by registers[a]; b holds its flags */
    GEM_READ,     /* the word at address a (any width) of memories[b], now; zeros when none */
    GEM_RESULT,   /* outputs[b] of instances[a] */
    GEM_DIV,      /* a / b; all ones when b is 0 */
    GEM_MOD,      /* a % b; a when b is 0 */
    GEM_BUFFER,   /* a, as a signal of its own that no pass merges or looks through */
    GEM_DRIVE,    /* drives the pin a with c while b is 1, and gives its level: one bit each */
    GEM_OP_COUNT
} GemOp;

/* A node's operands come before it, and its width is at least 1. Fields not in use are 0.
 * Selections from one array have the same a and b, and there may be as many as it is long. */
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

typedef enum GemPortRole {
    GEM_PORT_DATA,
    GEM_PORT_CLOCK,
    GEM_PORT_RESET, /* only a reset that the source does not declare; a declared one is data */
    GEM_PORT_PIN    /* two-way pins, listed as an input: their level while nothing drives them */
} GemPortRole;

/* Whether a testcase's rows hold a value for a port of this role. */
static inline bool gem_role_has_value(GemPortRole role)
{
    return role == GEM_PORT_DATA || role == GEM_PORT_PIN;
}

/* A port is a scalar when its layout is 0, else a vector. Two ports may have one name. */
typedef struct GemPort {
    GemString name;
    GemPositionId position;
    GemLayoutId layout;
    GemPortRole role;
    uint32_t width;
    GemNet net; /* the input's node, or the output's driver; GEM_NONE in a black box */
} GemPort;

/* The flags of a register. A write or a check may have the first. */
enum {
    GEM_FALLING_EDGE = 1, /* it acts as its clock falls, not as it rises */
    GEM_ASYNC_RESET = 2,  /* its reset, which it must have, acts at once */
    GEM_SYNCHRONISER = 4  /* it samples another clock's signal, and must stay as it is */
};

/* Holds `initial` at power-on. On a clock edge: `initial` if reset, else `next` if enabled. Its
 * nets, like those of writes, instances and checks, may come anywhere in the module.
 *
 * A clock is an input with the clock role, or a black box's one-bit result, or a one-bit slice of
 * such a box's result. */
typedef struct GemRegister {
    GemNet output; /* its GEM_REGISTER node */
    GemNet next;
    GemNet initial; /* a GEM_CONST node */
    GemNet clock;
    GemNet reset, enable; /* GEM_NONE when it has none */
} GemRegister;

/* Its writes are in GemModule.writes. The four nets here repeat its one write, for a program that
 * asks for no feature. For any other they are GEM_NONE, as they are in a ROM. */
typedef struct GemMemory {
    GemString name;
    GemPositionId position;
    uint32_t width, depth;
    uint32_t initial; /* words[initial], gem_word_count(width) for each entry; GEM_NONE: zeros */
    GemNet clock, write_enable, write_address, write_data;
} GemMemory;

/* Stores on a clock edge, and does nothing when out of range. `enable` has a bit for each lane, and
 * the lanes divide the word evenly. Of two writes to one lane at one edge, the later wins. */
typedef struct GemWrite {
    uint32_t memory;
    GemPositionId position;
    uint32_t flags;
    GemNet clock, enable, address, data;
} GemWrite;

typedef struct GemInstance {
    GemString name;
    GemPositionId position;
    uint32_t module; /* earlier in GemDesign.modules than the module that holds this instance */
    uint32_t inputs; /* lists[inputs]: a net for each of that module's inputs */
} GemInstance;

typedef enum GemParameterKind {
    GEM_PARAMETER_INT,     /* `number` */
    GEM_PARAMETER_TEXT,    /* `text`, as for all that follow */
    GEM_PARAMETER_REAL,    /* -?D+.D+(e[-+]?D+)?, where D is a decimal digit */
    GEM_PARAMETER_BIG_INT, /* -?D+ */
    GEM_PARAMETER_BITS     /* a binary digit for each bit, the highest first */
} GemParameterKind;

typedef struct GemParameter {
    GemString name;
    uint32_t is_text; /* a GemParameterKind: 0 or 1 without GEM_FEATURE_WIDE_PARAMETERS */
    GemString text;
    int32_t number;
} GemParameter;

static inline GemParameterKind gem_parameter_kind(const GemParameter *parameter)
{
    return (GemParameterKind)parameter->is_text;
}

typedef enum GemSubject {
    GEM_SUBJECT_MODULE, /* its index is 0 */
    GEM_SUBJECT_NET,    /* a GEM_REGISTER or GEM_BUFFER node */
    GEM_SUBJECT_MEMORY,
    GEM_SUBJECT_INSTANCE
} GemSubject;

/* A word for the tools downstream. A memory or instance with one named `keep` is never dropped. */
typedef struct GemAttribute {
    GemSubject subject;
    uint32_t index;     /* of the net, memory or instance */
    GemParameter value; /* its name is the key; it is an int, a big int or a text */
} GemAttribute;

typedef enum GemCheckKind {
    GEM_CHECK_ASSERT,
    GEM_CHECK_ASSUME,
    GEM_CHECK_COVER,
    GEM_CHECK_PRINT
} GemCheckKind;

/* Looks at `condition` just before each edge of its clock at which it is enabled. */
typedef struct GemCheck {
    GemCheckKind kind;
    GemString text;  /* may hold any byte */
    GemString scope; /* the inlined instances around it, as in a name */
    GemPositionId position;
    uint32_t flags;
    GemNet clock;                      /* GEM_NONE: in every cycle */
    GemNet enable;                     /* GEM_NONE: always */
    GemNet condition;                  /* GEM_NONE in a print */
    uint32_t first_watch, watch_count; /* those of each check follow those of the one before */
} GemCheck;

/* A value that a print or a failed check shows. */
typedef struct GemWatch {
    GemString name;
    GemLayoutId layout;
    GemNet net; /* GEM_NONE if the layout has no bits */
} GemWatch;

/* The source's type of a net, where that is or holds a union. It changes no meaning. */
typedef struct GemTypedNet {
    GemNet net;
    GemLayoutId layout;
} GemTypedNet;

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
    GEM_ARRAY(GemWrite) writes; /* by memory, and then in the source's order */
    GEM_ARRAY(GemNet)
    kept; /* in order: every drive, and the registers and buffers that stay unread */
    GEM_ARRAY(GemCheck) checks;
    GEM_ARRAY(GemWatch) watches;
    GEM_ARRAY(GemAttribute) attributes; /* by subject, then index, then in the source's order */
    GEM_ARRAY(GemTypedNet) types;       /* by net, each at most once */
    /* A black box may have a model: an earlier module with like ports, which stands for it in
     * tests and proofs. The first `model_inputs` inputs serve only the model, and go when it does.
     */
    bool has_model;
    uint32_t model, model_inputs;
} GemModule;

static inline uint32_t gem_register_flags(const GemModule *module, const GemRegister *reg)
{
    return module->nodes.items[reg->output].b;
}

/* Neighbouring items of an array. */
typedef struct GemRun {
    uint32_t first, count;
} GemRun;

/* Where a memory's writes are in `writes`, and a subject's attributes in `attributes`. */
GEM_API GemRun gem_memory_writes(const GemModule *module, uint32_t memory);
GEM_API GemRun gem_attributes_of(const GemModule *module, GemSubject subject, uint32_t index);
/* Its layout in `types`, or GEM_NONE. */
GEM_API GemLayoutId gem_net_type(const GemModule *module, GemNet net);

/* From power-on, with any reset held at 0, each cycle gives a value to every data input and pin,
 * and states every output before the clock edge. `values` has a row for each cycle: those ports in
 * order, each in gem_word_count(width) words. Outputs are compared as their layout says: a
 * union's padding is ignored, and a tag beyond its last member counts as the last. */
typedef struct GemTestcase {
    GemString name;
    GemPositionId position;
    uint32_t module;
    uint32_t cycles;
    uint64_t GEM_READ_ONLY *values;
} GemTestcase;

typedef enum GemTestKind {
    GEM_TEST_TABLE,
    GEM_TEST_ANY_INPUT /* it has no cycles: the module's checks must hold whatever the inputs */
} GemTestKind;

/* What a testcase says beyond its values. All zeros says nothing. */
typedef struct GemTestDetail {
    GemTestKind kind;
    /* A row for each cycle, in whole words, with a bit for each input that is a clock (whether it
     * ticks) or a reset (its level), in order. Null: every clock ticks and every reset is 0. */
    uint64_t GEM_READ_ONLY *controls;
    /* A row for each cycle, with each output in whole words: the bits to compare. Null: all. */
    uint64_t GEM_READ_ONLY *cares;
} GemTestDetail;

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
    GEM_ARRAY(GemTestDetail) test_details; /* of the first so many testcases */
    bool declares_clocks;                  /* the source names a clock other than the default */
#ifdef GEM_INTERNAL
    /* These stay last, since other programs do not see them. */
    struct GemTable *string_index;
    struct GemPipelines *pipelines; /* that were cut, for --stats; no file holds them */
    bool is_version_1; /* it was read from such a file, so no feature need be looked for */
#endif
} GemDesign;

static inline const char *gem_string(const GemDesign *design, GemString string)
{
    return design->strings.items[string].bytes;
}

static inline GemTestDetail gem_test_detail(const GemDesign *design, uint32_t testcase)
{
    GemTestDetail plain = {GEM_TEST_TABLE, NULL, NULL};
    return testcase < design->test_details.count ? design->test_details.items[testcase] : plain;
}

/* "and", "mux", ... */
GEM_API const char *gem_op_name(GemOp op);

/* The nets that a node reads within the cycle: how many, and the one at `index`. */
GEM_API uint32_t gem_operand_count(const GemNode *node);
GEM_API GemNet gem_operand(const GemModule *module, const GemNode *node, uint32_t index);

/* All that reads a net, other than a node. Each stands for the module's array of that name. */
typedef enum GemReader {
    GEM_READER_OUTPUT,
    GEM_READER_REGISTER,
    GEM_READER_WRITE,
    GEM_READER_INSTANCE,
    GEM_READER_KEPT,
    GEM_READER_CHECK,
    GEM_READER_WATCH
} GemReader;

typedef enum GemUse {
    GEM_USE_DATA,
    GEM_USE_INITIAL,
    GEM_USE_CLOCK,
    GEM_USE_RESET,
    GEM_USE_ENABLE,
    GEM_USE_ADDRESS,
    GEM_USE_PIN
} GemUse;

typedef struct GemReading {
    GemNet net; /* never GEM_NONE */
    GemReader reader;
    uint32_t index; /* of the output, register, ... */
    GemUse use;
} GemReading;

/* Visits every net that they read. With the nodes' operands, that is all that a module reads. */
GEM_API void gem_visit_readings(const GemDesign *design, const GemModule *module,
                                void (*visit)(void *data, GemReading reading), void *data);

/* A set of the things that version 1 of the IR lacks. A program names those that it knows, and gets
 * a design with no others: each is lowered as said here, or else the design is refused. */
typedef uint64_t GemFeatures;

enum {
    GEM_FEATURE_DIVISION = 1 << 0,         /* GEM_DIV and GEM_MOD; else they are subtractions */
    GEM_FEATURE_ATTRIBUTES = 1 << 1,       /* with GEM_BUFFER and `kept`; else they are dropped */
    GEM_FEATURE_PINS = 1 << 2,             /* GEM_PORT_PIN and GEM_DRIVE */
    GEM_FEATURE_FALLING_EDGES = 1 << 3,    /* of registers, writes and checks */
    GEM_FEATURE_ASYNC_RESETS = 1 << 4,     /* of registers */
    GEM_FEATURE_SYNCHRONISERS = 1 << 5,    /* else they are plain registers */
    GEM_FEATURE_DERIVED_CLOCKS = 1 << 6,   /* a clock that comes from a black box */
    GEM_FEATURE_DECLARED_CLOCKS = 1 << 7,  /* `declares_clocks`; else that is false */
    GEM_FEATURE_LANES = 1 << 8,            /* else a write reads the lanes that it leaves */
    GEM_FEATURE_WRITE_PORTS = 1 << 9,      /* several to a memory; else it is made of registers */
    GEM_FEATURE_CHECKS = 1 << 10,          /* else they are dropped, with what only they read */
    GEM_FEATURE_WIDE_PARAMETERS = 1 << 11, /* a black box's reals, big ints and bits */
    GEM_FEATURE_MODELS = 1 << 12,          /* else they are dropped */
    GEM_FEATURE_TEST_DETAILS = 1 << 13     /* else a testcase that has any is dropped */
};

/* Those that a design uses. */
GEM_API GemFeatures gem_design_features(const GemDesign *design);

/* Reads and verifies a .gir file, and fits it to the features that the caller knows. Null on
 * failure, and gem_first_error() says why. */
GEM_API const GemDesign *gem_design_load_with(GemContext *context, const char *path,
                                              GemFeatures known);
/* The same, knowing none. */
GEM_API const GemDesign *gem_design_load(GemContext *context, const char *path);

#ifdef __cplusplus
}
#endif

#endif
