/* Cuts a finished module out of a builder. */
#ifndef IR_BUILD_EXTRACT_H
#define IR_BUILD_EXTRACT_H

#include "ir/build/builder.h"

/* Which of the inputs that a module has only if it reads them it turned out to have. */
typedef struct GemContextReads {
    bool clock, reset;
    uint32_t inputs; /* a bit for each of GemOutline.context */
} GemContextReads;

typedef struct GemOutline {
    GemString name;
    GemPositionId position;
    uint32_t owner;
    /* Data ports, whose nets are the builder's. */
    const GemPort *inputs, *outputs;
    uint32_t input_count, output_count;
    /* `clk` and `rst` go before the inputs if the logic reads them, or if asked for here. */
    bool needs_clock, needs_reset;
    /* At most 32 more that follow those two if the logic reads them. A width of 0 is none. */
    const GemPort *context;
    uint32_t context_count;
    GemContextReads *context_reads; /* may be null; else it is filled in */
    /* Instances with an effect beyond their outputs, kept although nothing reads them: those of a
     * module with such an instance, or for which gem_has_own_effect(). */
    const uint32_t *kept_instances;
    uint32_t kept_instance_count;
    /* Nothing more will be built or extracted, so the module may take over the builder's memory,
     * which saves a copy of a large design. After success the builder can only be freed. */
    bool is_last;
} GemOutline;

typedef enum GemFaultKind {
    GEM_FAULT_LOOP,   /* `nets` go round a loop that passes through no register */
    GEM_FAULT_FOREIGN /* nets[0] belongs to another owner, or is a wire that nothing drives yet;
                         nets[1], if there is one, reads it */
} GemFaultKind;

/* The nets are the builder's, so the caller has their names and positions. */
typedef struct GemFault {
    GemFaultKind kind;
    GEM_VECTOR(GemNet) nets;
} GemFault;

/* Copies what the outputs, and the owner's checks and kept nets, depend on into a new module that
 * is not yet in the design. Wires give way to their drivers, which take the wire's name if they
 * have none. Loops are judged bit by bit and through instances (a black box is taken to have no
 * path), and a word that feeds only its own other bits is split. The owner's wires are judged even
 * if no output depends on them. The result is shared and folded throughout; its constants have no
 * names. Takes time in step with the module, not with the builder. Returns null and fills `fault`
 * on failure, reporting nothing.
 */
GemModule *gem_extract(GemBuilder *builder, const GemOutline *outline, GemFault *fault);

/* Whether two modules are the same in all but their own name and position; and a hash to match. */
bool gem_modules_equal(const GemModule *first, const GemModule *second);
uint32_t gem_module_hash(const GemModule *module);

/* Drops the modules that neither the top nor a testcase uses, and puts the rest in the order that
 * GemDesign.modules promises. */
void gem_order_modules(GemDesign *design);

#endif
