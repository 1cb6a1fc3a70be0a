/* What the Verilog and VHDL back ends share. Each module is first planned: which nodes get a
 * signal of their own, which fold into the expression that reads them, and what each signal is
 * called. A back end then only spells the plan in its language. */
#ifndef BACKENDS_HDL_WRITER_H
#define BACKENDS_HDL_WRITER_H

#include "backends/common/features.h"
#include "backends/common/netlist.h"
#include "backends/hdl/line.h"
#include "backends/hdl/operands.h"

#define HDL_FEATURES (CIRCUIT_FEATURES | GEM_FEATURE_CHECKS | GEM_FEATURE_TEST_DETAILS)

/* What the plan must know of a language. */
typedef struct HdlDialect {
    const char *comment; /* starts one that runs to the end of the line */
    /* An output may be read, so it can stand in for the signal that drives it. */
    bool reads_outputs;
    /* Choices are not expressions, comparisons are not bits, and a port takes only a name. */
    bool is_strict;
    /* The arms of a combinational case must not select bits. */
    bool wants_plain_arms;
    bool ignores_case; /* in names */
    /* What every module's body is called, if anything. No signal takes that name. */
    const char *body_name;
    /* How to say a black box's name that the target's rules forbid; null if it cannot be said. */
    const char *(*say_foreign)(GemContext *context, const char *name);
} HdlDialect;

/* A module as others see it. */
typedef struct HdlUnit {
    GemText name;
    GemText *inputs, *outputs, *parameters; /* one array, in this order */
    bool has_instance_like_name;            /* a signal's starts with `u_` */
    bool has_foreign_name;                  /* one that the target's rules forbid */
    bool has_box;                           /* it is a black box, or one is somewhere in it */
    GemNames *scope;                        /* holds the names above */
    const GemRun *summaries;                /* for each output, or null; see routes.c */
} HdlUnit;

/* What is known of a node. */
enum {
    HDL_USED = 1,
    HDL_SHARED = 2,  /* read more than once */
    HDL_WHOLE = 4,   /* read other than through slices */
    HDL_SIGNAL = 8,  /* has a label; any other node in use is written where it is read */
    HDL_CASE = 16,   /* is written as a case; see cases.h */
    HDL_OUTPUT = 32, /* takes an output's name; as a signal, it is that output */
    HDL_AS_BIT = 64, /* is read where a comparison cannot be written out */
    HDL_MARK = 128   /* the back end's, and starts clear */
};

/* A name in the output: a stem, then the last digits of its number if it has one. They are kept
 * as text because a large design is little else than these names. */
typedef union HdlLabel {
    struct {
        uint32_t stem;
        char digits[4];
    };
    uint64_t scratch; /* the planner's, until the node has a label */
} HdlLabel;

/* What a name is for. Each role adds its own affix to the source's name. */
typedef enum HdlRole {
    HDL_ROLE_NAMED,
    HDL_ROLE_TEMPORARY,
    HDL_ROLE_REGISTER,
    HDL_ROLE_RESULT,
    HDL_ROLE_MEMORY,
    HDL_ROLE_INSTANCE,
    HDL_ROLE_GIVEN, /* the text is already claimed */
    HDL_ROLE_COUNT
} HdlRole;

enum { HDL_SHORT_STEM = 32 };

typedef struct HdlStem {
    char head[HDL_SHORT_STEM]; /* the start of `text`, which can be copied without a call */
    GemText text;
    uint32_t digit_count; /* of its labels */
    GemString source;
    HdlRole role;
    uint32_t count, numbered; /* the labels that have it, and those numbered so far */
    uint32_t run, run_end;    /* the copy of this stem that suits the numbers below `run_end` */
} HdlStem;

/* A net holds the bits of a value of that layout from bit `from` up. Layout 0 says nothing. */
typedef struct HdlMeaning {
    GemLayoutId layout;
    uint32_t from;
} HdlMeaning;

typedef struct HdlCase HdlCase;

typedef struct HdlWriter {
    HdlLine line;
    const GemJob *job;
    const GemDesign *design;
    GemContext *context;
    HdlDialect dialect;
    GemNames *unit_names;
    HdlUnit *units;           /* one for each module that is written */
    GemText *sources;         /* for each position, its comment once made; null if none is wanted */
    const char **files;       /* for each string that is a file's name, how a comment starts */
    uint32_t *stem_of_source; /* for each string and role; 0 if none */
    bool has_boxes;
    bool *has_union;                   /* for each layout */
    uint32_t *first_constructor_named; /* for each string: one more than its index, or 0 */
    GemBuffer summaries, attributes, held;
    HdlCase *spare_case; /* for whoever needs one until its next call */

    /* The plan of the module being written. */
    const GemModule *module;
    const GemNode *nodes;
    HdlOperands *operands;
    HdlUnit *unit;
    uint8_t *flags;   /* one for each node */
    HdlLabel *labels; /* likewise */
    HdlLabel *memory_labels, *instance_labels;
    GemNet *results;        /* what each output of each instance drives, or GEM_NONE */
    uint32_t *first_result; /* for each instance */
    GemBuffer slices;       /* the nets of the slices in use */
    GemBuffer ranges;       /* other bits in use, as HdlRange */
    GemBuffer roots;  /* in a strict dialect, the nets that anything but logic and outputs read */
    bool *is_private; /* for each memory; see state.h */
    GemBuffer private_reads;  /* the registers and READ signals of those, the last READ first */
    GemBuffer pieces, routes; /* see routes.c */
    uint32_t *first_route;    /* for each instance */
    /* These four are null or empty until they are needed. */
    uint8_t *readers;        /* for each node, counted up to 2 */
    uint32_t *table_numbers; /* for each node: one more than its table's index */
    GemBuffer tables;
    HdlMeaning *meanings; /* for each node */
    GemBuffer constructors;
    HdlStem *stems;
    uint32_t stem_count, stem_capacity;
    uint32_t signal_count;
    uint32_t ops;  /* a bit for each operation in use, but AND, OR and XOR */
    bool has_body; /* a statement of the module has been written */
} HdlWriter;

/* An empty line, unless nothing is in the module's body yet. */
static inline void hdl_start_paragraph(HdlWriter *writer)
{
    if (writer->has_body)
        hdl_end(&writer->line);
    writer->has_body = true;
}

/* units.c */

/* Names the first `module_count` modules and their ports, and writes the file's heading. */
void hdl_start(HdlWriter *writer, const GemJob *job, HdlDialect dialect, uint32_t module_count);

/* Whether the name is among `words`, each of which is followed by a space. */
bool hdl_is_listed(const char *words, const char *name,
                   int (*compare)(const char *, const char *, size_t));

/* plan.c */

/* Replaces the plan with that of modules[index], which is no black box. */
void hdl_plan(HdlWriter *writer, uint32_t index);

/* labels.c */

void hdl_reset_stems(HdlWriter *writer);
uint32_t hdl_new_stem(HdlWriter *writer, GemString source, HdlRole role);
/* A stem for a name, or for a series, that has been claimed. */
uint32_t hdl_given_stem(HdlWriter *writer, GemText text);
/* Claims every stem's name, and numbers the labels of those that several have. */
void hdl_name_labels(HdlWriter *writer);

/* The stem for one more label. */
static HDL_INLINE uint32_t hdl_take_stem(HdlWriter *writer, GemString source, HdlRole role)
{
    uint32_t stem = writer->stem_of_source[(size_t)source * HDL_ROLE_COUNT + role];
    if (!stem)
        stem = hdl_new_stem(writer, source, role);
    writer->stems[stem].count++;
    return stem;
}

/* The next of a series. */
HdlLabel hdl_next_label(HdlWriter *writer, uint32_t series);
void hdl_put_long_label(HdlWriter *writer, HdlLabel label);

static HDL_INLINE void hdl_put_label(HdlWriter *writer, HdlLabel label)
{
    const HdlStem *stem = &writer->stems[label.stem];
    GemBuffer *text = &writer->line.text;
    char *to = text->next;
    size_t length = stem->text.length;
    if (length > HDL_SHORT_STEM ||
        (size_t)(text->end - to) < HDL_SHORT_STEM + sizeof label.digits) {
        hdl_put_long_label(writer, label);
        return;
    }
    text->next = to + length + stem->digit_count;
    memcpy(to, stem->head, HDL_SHORT_STEM);
    memcpy(to + length, label.digits, sizeof label.digits);
}

GemText hdl_label_text(HdlWriter *writer, HdlLabel label);
/* Claims the label's name followed by `suffix`, for something that goes with it. */
GemText hdl_claim_beside(HdlWriter *writer, HdlLabel label, const char *suffix);

static inline bool hdl_is_signal(const HdlWriter *writer, GemNet net)
{
    return writer->flags[net] & HDL_SIGNAL;
}

/* Whether the net is that operation, written where it is read. */
static inline bool hdl_is_folded(const HdlWriter *writer, GemNet net, GemOp op)
{
    return writer->nodes[net].op == op && !hdl_is_signal(writer, net);
}

/* Whether it is a choice between two, written where it is read and not as a case. */
static inline bool hdl_is_plain_mux(const HdlWriter *writer, GemNet net)
{
    return hdl_is_folded(writer, net, GEM_MUX) && !(writer->flags[net] & HDL_CASE);
}

static inline bool hdl_is_case_signal(const HdlWriter *writer, GemNet net)
{
    return (writer->flags[net] & (HDL_CASE | HDL_SIGNAL)) == (HDL_CASE | HDL_SIGNAL);
}

static HDL_INLINE void hdl_put_signal(HdlWriter *writer, GemNet net)
{
    hdl_put_label(writer, writer->labels[net]);
}

/* Whether outputs[index] is itself the signal that drives it. */
static inline bool hdl_output_is_signal(const HdlWriter *writer, uint32_t index)
{
    GemNet net = writer->module->outputs.items[index].net;
    return (writer->flags[net] & HDL_OUTPUT) && hdl_is_signal(writer, net) &&
           writer->stems[writer->labels[net].stem].text.bytes == writer->unit->outputs[index].bytes;
}

/* The net that an instance's output drives, or GEM_NONE. Any other RESULT node for the same
 * output is a copy of this one. */
static inline GemNet hdl_result(const HdlWriter *writer, uint32_t instance, uint32_t output)
{
    return writer->results[writer->first_result[instance] + output];
}

static inline bool hdl_is_private_read(const HdlWriter *writer, GemNet net)
{
    return writer->nodes[net].op == GEM_READ && writer->is_private[writer->nodes[net].b];
}

/* Whether a port, a register, an instance or a private memory drives the net, rather than an
 * expression. */
static inline bool hdl_is_source(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    return node->op == GEM_INPUT || node->op == GEM_REGISTER || hdl_is_private_read(writer, net) ||
           (node->op == GEM_RESULT && hdl_result(writer, node->a, node->b) == net);
}

/* comments.c */

/* Text from the user in printable ASCII, with no quote, backslash or other character that could
 * end a comment or a string, and cut short if it is very long. */
const char *hdl_plain_text(GemContext *context, GemText text);
/* Text from the user for a string that a simulator prints, likewise cut short. */
GemText hdl_on_one_line(GemContext *context, GemText name);
void hdl_write_heading(HdlWriter *writer);
void hdl_make_source_comment(HdlWriter *writer, GemPositionId position);

/* Ends a statement with a comment on where it comes from, unless that is nowhere or unwanted. */
static HDL_INLINE void hdl_end_at(HdlWriter *writer, GemPositionId position)
{
    if (position && writer->sources) {
        if (!writer->sources[position].bytes)
            hdl_make_source_comment(writer, position);
        hdl_put_text(&writer->line, writer->sources[position]);
    }
    hdl_end(&writer->line);
}

/* Comment lines on where the fields of a packed port lie. */
void hdl_write_fields(HdlWriter *writer, const GemPort *port);

/* Where the net was named; nowhere if it was not. */
static inline GemPositionId hdl_named_at(const HdlWriter *writer, GemNet net)
{
    return writer->module->names[net] ? writer->module->positions[net] : 0;
}

/* Likewise for an output's driver, if the output is all that is left of its name. */
static inline GemPositionId hdl_output_named_at(const HdlWriter *writer, GemNet net)
{
    return (writer->flags[net] & (HDL_OUTPUT | HDL_SIGNAL)) == HDL_OUTPUT
               ? hdl_named_at(writer, net)
               : 0;
}

#endif
