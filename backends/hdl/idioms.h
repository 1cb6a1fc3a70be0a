/* Recognises the shapes in a netlist that both languages have a better way to say. The planner
 * and the back ends ask the same questions here, so they agree on what each node reads. */
#ifndef BACKENDS_HDL_IDIOMS_H
#define BACKENDS_HDL_IDIOMS_H

#include "backends/common/memory.h"
#include "backends/hdl/writer.h"

/* Constants */

/* What a constant is to its reader, which decides the base that it is written in. */
typedef enum HdlSense {
    HDL_QUANTITY,
    HDL_PATTERN,
    HDL_ENTRY /* one of a column, which should all have one base */
} HdlSense;

static inline const uint64_t *hdl_words(const HdlWriter *writer, GemNet constant)
{
    return writer->module->words.items + writer->nodes[constant].a;
}

bool hdl_is_uniform(const uint64_t *words, uint32_t width, bool bit);
/* Whether a person would write it in decimal. If so it is words[0], and below 2^31. */
bool hdl_is_decimal(const uint64_t *words, uint32_t width, HdlSense sense);
/* How many bits tell that many things apart. */
uint32_t hdl_bits_for(uint32_t count);

/* Bits of a signal */

typedef struct HdlRange {
    GemNet signal;
    uint32_t from, width;
} HdlRange;

/* Bits of a net that is a signal or a slice of one. */
HdlRange hdl_range(const HdlWriter *writer, GemNet net, uint32_t from, uint32_t width);

/* Indices: of a memory, of a SELECT, or the amount of a shift */

typedef struct HdlIndex {
    GemNet net;
    uint32_t count;  /* of the places that it may pick */
    uint32_t bits;   /* how many of its low bits pick one; at least 1 */
    bool is_guarded; /* it can be `count` or more, and must then not be used */
} HdlIndex;

HdlIndex hdl_index(const HdlWriter *writer, GemNet net, uint32_t count);
/* The index of a READ, a SELECT or a shift. */
HdlIndex hdl_index_of(const HdlWriter *writer, const GemNode *node);
/* Whether the node is one of those, and has a value of its own for an index out of range. */
bool hdl_is_guarded(const HdlWriter *writer, GemNet net);

/* The signal whose equal parts, in order, are the choices of this SELECT; or GEM_NONE. */
GemNet hdl_selected_whole(const HdlWriter *writer, const GemNode *select);

/* Concatenations */

typedef struct HdlShift {
    GemNet net;
    uint32_t amount;
    bool is_left;
} HdlShift;

/* Whether the CONCAT is a logical shift by a constant. */
bool hdl_is_shift(const HdlWriter *writer, const GemNode *concat, HdlShift *shift);

/* A net, repeated. A strict dialect repeats only single bits. */
typedef struct HdlRun {
    GemNet net;
    uint32_t count;
} HdlRun;

/* The parts of a CONCAT, the highest first. The caller frees them. */
HdlRun *hdl_runs(const HdlWriter *writer, const GemNode *concat, uint32_t *count);

/* Comparisons */

enum {
    HDL_BOOLEAN_OPS = 1u << GEM_EQ | 1u << GEM_LT | 1u << GEM_SLT | 1u << GEM_ALL | 1u << GEM_ANY
};

typedef enum HdlRelation {
    HDL_EQUAL,
    HDL_UNEQUAL,
    HDL_LESS,
    HDL_AT_LEAST,
    HDL_GREATER,
    HDL_AT_MOST
} HdlRelation;

typedef struct HdlComparison {
    GemNet left, right;
    HdlRelation relation;
    bool is_signed;
} HdlComparison;

/* Whether the node compares, or is the NOT of a folded one that does. A constant goes right. */
bool hdl_is_comparison(const HdlWriter *writer, const GemNode *node, HdlComparison *comparison);

/* What a register takes, and when. An enable of `s | e` on a value of `s ? x : y` is two updates,
 * x if s and else y if e, as the source most likely had it. */
typedef struct HdlUpdate {
    GemNet condition; /* GEM_NONE if there is one update, which always happens */
    GemNet value;
    GemNet enable, next; /* what is left */
    uint32_t count;
} HdlUpdate;

static inline HdlUpdate hdl_updates(const GemRegister *state)
{
    return (HdlUpdate){.enable = state->enable, .next = state->next};
}

bool hdl_next_update(const HdlWriter *writer, HdlUpdate *update);

/* Cases: a SELECT, or a chain of multiplexers that compare one subject with constants */

typedef struct HdlCase {
    GemNet subject;
    /* The arm that hdl_next_arm() found. */
    const uint64_t *match; /* or null, and the subject must equal `number` */
    uint64_t number;
    GemNet value;  /* after the last arm, the default: GEM_NONE for zeros */
    bool is_short; /* so arms that give the default are skipped, and others may be joined */
    GemNet head, at, fallback;
    uint32_t arms_seen;
} HdlCase;

/* Sets HDL_CASE on every link of the chain that starts at this MUX, if one does. */
void hdl_find_case(HdlWriter *writer, GemNet mux);
HdlCase hdl_case(const HdlWriter *writer, GemNet net);
bool hdl_next_arm(const HdlWriter *writer, HdlCase *choice);
/* How many choices of a SELECT its index can reach. */
uint32_t hdl_reachable_choices(const HdlWriter *writer, const GemNode *select);

/* Up to this many, a strict dialect writes a SELECT as a case; beyond, as an array. */
enum { HDL_LONGEST_SELECT_CASE = 4 };

#endif
