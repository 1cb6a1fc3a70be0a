/* Builds a netlist, sharing equal nodes and folding as it goes.
 *
 * One builder can hold the logic of many modules at once; extract.h cuts each one out. Callers
 * pass operands of the widths that <gemini/ir.h> asks for, and no width is 0 or above
 * GEM_MAX_WIDTH. An operation on constants always gives a constant. Operands keep the order in
 * which they were first written, except that a constant goes second where order does not matter.
 * An array of nets that is passed in must not lie in the builder's own `lists`. */
#ifndef IR_BUILD_BUILDER_H
#define IR_BUILD_BUILDER_H

#include "ir/design.h"
#include "ir/support/table.h"

/* Operations that exist only inside a builder. */
enum {
    GEM_WIRE = GEM_OP_COUNT, /* the net a, which may be made later */
    GEM_CLOCK,               /* the clock of whichever module reads it */
    GEM_RESET                /* likewise the reset */
};

/* Whether a node belongs to the owner that made it. */
static inline bool gem_is_owned(unsigned op)
{
    return (op >= GEM_REGISTER && op <= GEM_RESULT) || op == GEM_WIRE;
}

/* Whether it is more than a constant, an input, or the builder's clock or reset. */
static inline bool gem_is_body(unsigned op)
{
    return op > GEM_INPUT && op <= GEM_WIRE;
}

/* Nets that every builder starts with. */
enum { GEM_ZERO, GEM_ONE, GEM_CLOCK_NET, GEM_RESET_NET };

typedef struct GemBuilder {
    GemDesign *design;
    GemContext *context;
    GemModule module;       /* what has been built; `inputs` and `outputs` are not used */
    GemPositionId position; /* given to each new node; the builder only copies it */
    /* The module being elaborated. Inputs, wires, registers, memories and instances belong to the
     * owner that made them, and extraction refuses those of another. */
    uint32_t owner;
    /* Called instead of making node number `node_limit`, and does not return. */
    void (*on_node_limit)(void *data);
    void *node_limit_data;
    uint32_t node_limit;

    /* The rest is private to ir/build. An input, wire, register, read or result keeps its owner
     * in its node's `c`. */
    struct GemLinks *links;           /* one for each node: see share.h */
    GEM_VECTOR(uint32_t) crowds;      /* likewise */
    GEM_VECTOR(uint32_t) part_starts; /* beside `lists`: the bit at which each part begins */
    GEM_VECTOR(struct GemChoiceList) choices;
    GemTable choice_index;
    GEM_VECTOR(struct GemMemoryUse) memory_uses;
    GEM_VECTOR(uint32_t) instance_owners;
    uint32_t arrays_owner;                            /* whose the module's owned arrays are */
    GEM_VECTOR(struct GemSetAside) set_aside;         /* those of other owners */
    GEM_VECTOR(GemNet) wires;                         /* of the owners that are not yet extracted */
    GEM_VECTOR(struct GemPiece) pieces, uncut_pieces; /* scratch space, as is the next */
    GEM_VECTOR(GemNet) operands;
} GemBuilder;

GemBuilder *gem_builder_new(GemDesign *design);
void gem_builder_free(GemBuilder *builder);

/* Valid until the next node is made. */
static inline const GemNode *gem_node(const GemBuilder *builder, GemNet net)
{
    return &builder->module.nodes.items[net];
}

static inline uint32_t gem_width(const GemBuilder *builder, GemNet net)
{
    return gem_node(builder, net)->width;
}

/* Null unless the net is a constant. Valid until the next node is made. */
static inline const uint64_t *gem_constant_words(const GemBuilder *builder, GemNet net)
{
    const GemNode *node = gem_node(builder, net);
    return node->op == GEM_CONST ? builder->module.words.items + node->a : NULL;
}

/* Whether a net is a constant with every bit 0, or with every bit 1. */
bool gem_is_zeros(const GemModule *module, GemNet net);
bool gem_is_ones(const GemModule *module, GemNet net);

static inline bool gem_is_inverse_of(const GemModule *module, GemNet net, GemNet other)
{
    const GemNode *node = &module->nodes.items[net];
    return node->op == GEM_NOT && node->a == other;
}

/* x & (x & y), x & (x | y), their duals, and x ^ (x ^ y), for an inner node that has x in its
 * field a or b. GEM_NONE if it is none of those. */
static inline GemNet gem_absorb(GemOp op, GemNet x, GemNet inner_net, GemNode inner)
{
    if (op == GEM_XOR)
        return inner.op == GEM_XOR ? inner.a ^ inner.b ^ x : GEM_NONE;
    if (inner.op != GEM_AND && inner.op != GEM_OR)
        return GEM_NONE;
    return inner.op == op ? inner_net : x;
}

/* Bits above `width` are ignored. A one-bit constant is GEM_ZERO or GEM_ONE. */
GemNet gem_build_const(GemBuilder *builder, uint32_t width, const uint64_t *words);
GemNet gem_build_number(GemBuilder *builder, uint32_t width, uint64_t number);
/* `width` copies of one bit. */
GemNet gem_build_filled(GemBuilder *builder, uint32_t width, bool bit);
/* Forgets the nodes from `first` on, which must all be constants. */
void gem_drop_constants(GemBuilder *builder, GemNet first);
GemNet gem_build_input(GemBuilder *builder, uint32_t width);

/* GEM_NOT, GEM_NEG and the three reductions. */
GemNet gem_build_unary(GemBuilder *builder, GemOp op, GemNet a);
/* GEM_AND to GEM_SRA, GEM_DIV and GEM_MOD. A shift by a constant becomes wiring, and so does a
 * product, quotient or remainder by a constant power of two. */
GemNet gem_build_binary(GemBuilder *builder, GemOp op, GemNet a, GemNet b);
/* The quick way to GEM_AND, GEM_OR or GEM_XOR of two one-bit nets. */
GemNet gem_build_gate(GemBuilder *builder, GemOp op, GemNet a, GemNet b);
GemNet gem_build_mux(GemBuilder *builder, GemNet select, GemNet if_one, GemNet if_zero);
/* Looks through slices and concatenations. */
GemNet gem_build_slice(GemBuilder *builder, GemNet net, uint32_t from, uint32_t width);
/* Joins neighbouring constants, and neighbouring slices of one net. `count` is at least 1. */
GemNet gem_build_concat(GemBuilder *builder, const GemNet *parts, uint32_t count);
/* A concatenation of just these parts, at least two, with nothing joined. */
GemNet gem_build_bundle(GemBuilder *builder, const GemNet *parts, uint32_t count);
/* To a width at least the net's own, with zeros or with copies of its top bit. */
GemNet gem_build_extend(GemBuilder *builder, GemNet net, uint32_t width, bool is_signed);

GemNet gem_build_select(GemBuilder *builder, GemNet index, const GemNet *nets, uint32_t count);
/* The same in two steps, of which only the first takes time for the number of choices. */
typedef uint32_t GemChoices;
GemChoices gem_build_choices(GemBuilder *builder, const GemNet *nets, uint32_t count);
GemNet gem_build_select_from(GemBuilder *builder, GemNet index, GemChoices choices);

/* A net whose driver comes later, which is how feedback is written. */
GemNet gem_build_wire(GemBuilder *builder, uint32_t width);
void gem_drive_wire(GemBuilder *builder, GemNet wire, GemNet driver);
/* A wire that is driven already. It costs extraction nothing unless something reads it. */
GemNet gem_build_alias(GemBuilder *builder, GemNet driver);

/* Always a new register, never folded. `output` is ignored. In a builder and through extraction, a
 * clock may be any one-bit net. */
GemNet gem_build_register(GemBuilder *builder, GemRegister description);

static inline void gem_set_register_flags(GemModule *module, GemNet output, uint32_t flags)
{
    module->nodes.items[output].b = flags;
}

static inline void gem_clear_register_flag(GemModule *module, GemNet output, uint32_t flag)
{
    module->nodes.items[output].b &= ~flag;
}

/* These return the memory's index. Of the description they take the name, position, width and
 * depth; `contents` is laid out as GemMemory says, or null. Reads of a ROM fold. */
uint32_t gem_build_rom(GemBuilder *builder, GemMemory description, const uint64_t *contents);
uint32_t gem_build_ram(GemBuilder *builder, GemMemory description, const uint64_t *contents);
uint32_t gem_memory_owner(const GemBuilder *builder, uint32_t memory);
/* The constant that a word of one of `source`'s memories starts as. */
GemNet gem_build_initial_word(GemBuilder *builder, const GemModule *source, const GemMemory *memory,
                              size_t index);

GemNet gem_build_read(GemBuilder *builder, uint32_t memory, GemNet address);
/* To a RAM of the present owner, before or after its reads are built. */
void gem_build_write(GemBuilder *builder, GemWrite write);

/* An instance of design->modules[module], with a net for each of its inputs, clock and reset
 * included. Returns the instance's index. */
uint32_t gem_build_instance(GemBuilder *builder, uint32_t module, GemString name,
                            const GemNet *inputs);
GemNet gem_build_result(GemBuilder *builder, uint32_t instance, uint32_t output);

/* Always a new node, even of a constant. */
GemNet gem_build_buffer(GemBuilder *builder, GemNet net);
/* Likewise, and it is kept. `pin` is a bit of an input with the pin role, perhaps through wires. */
GemNet gem_build_drive(GemBuilder *builder, GemNet pin, GemNet enable, GemNet data);

/* What follows belongs to the present owner, and goes with it into its module. */

/* A register or buffer that stays although nothing reads it. */
void gem_keep_net(GemBuilder *builder, GemNet net);
/* `first_watch` is ignored; `watches` has `watch_count` items. */
void gem_build_check(GemBuilder *builder, GemCheck check, const GemWatch *watches);
/* The index is the builder's. A register that has an attribute stays as it is. A later attribute
 * replaces an earlier one with the same subject and key. */
void gem_add_attribute(GemBuilder *builder, GemAttribute attribute);
/* The layout has the net's width. The first type of a net stays, and a constant gets none. */
void gem_set_type(GemBuilder *builder, GemNet net, GemLayoutId layout);

#endif
