/* Recognises the shapes in a netlist that both languages have a better way to say. The planner
 * and the back ends ask the same questions here, so they agree on what each node reads. */
#ifndef BACKENDS_HDL_IDIOMS_H
#define BACKENDS_HDL_IDIOMS_H

#include "backends/common/indices.h"
#include "backends/hdl/writer.h"

/* Constants */

/* What a constant is to its reader, which decides the base that it is written in. */
typedef enum HdlSense {
    HDL_QUANTITY,
    HDL_PATTERN,
    HDL_ENTRY /* one of a column, which should all have one base */
} HdlSense;

/* The constants of one table, which share a base. */
typedef struct HdlColumn {
    uint32_t count;
    bool has_code; /* one that would not be decimal by itself */
} HdlColumn;

/* Does nothing unless the net is a folded constant. */
void hdl_add_to_column(const HdlWriter *writer, HdlColumn *column, GemNet net);

static inline HdlSense hdl_column_sense(HdlColumn column, HdlSense otherwise)
{
    return column.count < 2 ? otherwise : column.has_code ? HDL_ENTRY : HDL_QUANTITY;
}

static inline uint64_t hdl_low_bits(uint32_t count)
{
    return count < 64 ? ((uint64_t)1 << count) - 1 : UINT64_MAX;
}

static inline const uint64_t *hdl_words(const HdlWriter *writer, GemNet constant)
{
    return writer->module->words.items + writer->nodes[constant].a;
}

bool hdl_is_uniform(const uint64_t *words, uint32_t width, bool bit);

/* Whether the net is a constant with that in every bit. */
static inline bool hdl_is_filled(const HdlWriter *writer, GemNet net, bool bit)
{
    const GemNode *node = &writer->nodes[net];
    return node->op == GEM_CONST && hdl_is_uniform(hdl_words(writer, net), node->width, bit);
}

/* Whether a person would write it in decimal. If so it is words[0], and below 2^31. */
bool hdl_is_decimal(const uint64_t *words, uint32_t width, HdlSense sense);
/* Copies `width` bits, from bit number `from` up. */
void hdl_extract(const uint64_t *words, uint32_t from, uint32_t width, uint64_t *part);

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
/* Whether the node needs a test of its own: for an index out of range, or a divisor of zero. */
bool hdl_is_guarded(const HdlWriter *writer, GemNet net);

/* How many choices of a SELECT its index can reach. */
uint32_t hdl_reachable_choices(const HdlWriter *writer, const GemNode *select);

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
    uint32_t bit; /* GEM_NONE, or the net is a folded slice and only this bit of it is meant */
} HdlRun;

static inline uint32_t hdl_run_width(const HdlWriter *writer, HdlRun run)
{
    return run.count * (run.bit == GEM_NONE ? writer->nodes[run.net].width : 1);
}

/* One part of a CONCAT. A choice between all ones and all zeros is copies of its select. */
HdlRun hdl_run_of(const HdlWriter *writer, GemNet part);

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

#endif
