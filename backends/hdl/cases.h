/* Cases: a SELECT, or a chain of multiplexers that match one subject against patterns. A case is
 * worked out from the netlist alone, so the planner and a back end each get the same one. */
#ifndef BACKENDS_HDL_CASES_H
#define BACKENDS_HDL_CASES_H

#include "backends/hdl/idioms.h"

enum {
    HDL_MOST_FIELDS = 8,
    /* Verilator takes quadratic time over one case. A longer chain goes on in another. */
    HDL_MOST_ARMS = 1024
};

/* The subject matches when it has `value` in the bits of `care`. */
typedef struct HdlPattern {
    uint64_t value, care;
    const uint64_t *wide; /* or null; else the subject has over 64 bits, and must equal these */
} HdlPattern;

typedef struct HdlArm {
    GemNet value;
    uint32_t patterns_end; /* they start where those of the arm before end */
} HdlArm;

/* Start one with hdl_case_new(). It can then be filled any number of times. */
struct HdlCase {
    GemNet head;
    GemPositionId position;
    GemNet fields[HDL_MOST_FIELDS]; /* the subject, the highest part first */
    uint32_t field_count, width;
    GemBuffer arms, patterns;
    GemNet fallback; /* GEM_NONE for zeros */
    bool has_wildcards, has_overlap;
};

HdlCase *hdl_case_new(GemContext *context);
void hdl_case_free(HdlCase *choice);

/* Whether the node is a MUX that more than a lone bit may steer. */
static inline bool hdl_has_test(const HdlWriter *writer, const GemNode *node)
{
    enum { TESTS = 1u << GEM_EQ | 1u << GEM_AND | 1u << GEM_OR | 1u << GEM_NOT };
    return node->op == GEM_MUX && (TESTS >> writer->nodes[node->a].op & 1);
}

/* Rules out most multiplexers quickly. */
static inline bool hdl_may_head_case(const HdlWriter *writer, const GemNode *mux)
{
    return hdl_has_test(writer, mux) || hdl_has_test(writer, &writer->nodes[mux->c]) ||
           hdl_has_test(writer, &writer->nodes[mux->b]);
}

/* Whether a case starts at this MUX or SELECT. A strict dialect's has one field, no wildcard. */
bool hdl_find_case(HdlWriter *writer, GemNet head, HdlCase *choice);

/* What it gives for arm number `arm`, which is the fallback beyond its last. */
GemNet hdl_arm_value(const HdlCase *choice, uint32_t arm);
HdlSense hdl_pattern_sense(const HdlCase *choice);

/* Whether one statement can hold both: they come from one place in the source, and the arms of
 * one begin the arms of the other. */
bool hdl_cases_agree(const HdlCase *first, const HdlCase *second);

/* Goes through the arms of cases that agree. Neighbours that give the same values are joined, and
 * a short case goes without the arms that give the fallback. */
typedef struct HdlArms {
    HdlCase *const *cases;
    uint32_t count;
    const HdlCase *longest;
    /* What hdl_next_arm() found. */
    uint32_t arm, next;
    const HdlPattern *patterns, *patterns_end;
} HdlArms;

HdlArms hdl_arms(HdlCase *const *cases, uint32_t count);
bool hdl_next_arm(HdlArms *arms);

/* The constants among what a choice can give. `choice` is null unless the net heads a case. */
HdlColumn hdl_column_of(const HdlWriter *writer, GemNet net, const HdlCase *choice);

#endif
