/* The planner's own: where a node would be written if it were folded. That is whose expression it
 * is in, what may stand there, and how much room is left. Until a node has a label, its label
 * holds its site. */
#ifndef BACKENDS_HDL_SITES_H
#define BACKENDS_HDL_SITES_H

#include "backends/hdl/idioms.h"

/* What may stand at a site. Each place allows all that those before it do. */
typedef enum Place {
    AS_OPERAND,
    AS_CONDITION, /* also a comparison, in a strict dialect */
    AS_TAIL,      /* the last arm of a choice: also another choice */
    AS_STATEMENT,
    AS_NEXT_STATE /* also a case */
} Place;

enum {
    /* An expression has this much room. A nested operand takes NEST of it, and one that only
     * lengthens a chain such as a ^ b ^ c takes STEP. */
    ROOM = 64,
    NEST = 14,
    STEP = 1,
    ARM = 2,
    WIDEST_REPEATED_CONSTANT = 128
};

/* A site's traits: its room, its place, and where it lies in a case. */
enum { ROOM_MASK = 0xff, PLACE_SHIFT = 8, PLACE_MASK = 7, IN_ARM = 1 << 11 };

typedef struct UseSite {
    GemString owner;
    uint32_t traits;
} UseSite;

/* A site is stored and loaded whole, which the processor can do without waiting. */
static HDL_INLINE void store_site(HdlLabel *label, UseSite site)
{
    label->scratch = (uint64_t)site.traits << 32 | site.owner;
}

static HDL_INLINE UseSite load_site(const HdlLabel *label)
{
    return (UseSite){(GemString)label->scratch, label->scratch >> 32};
}

static HDL_INLINE Place place_of(UseSite site)
{
    return (site.traits >> PLACE_SHIFT) & PLACE_MASK;
}

static HDL_INLINE UseSite fresh_site(GemString owner, Place place)
{
    return (UseSite){owner, ROOM | place << PLACE_SHIFT};
}

static HDL_INLINE UseSite inner_site(UseSite outer, Place place, uint32_t cost)
{
    uint32_t room = outer.traits & ROOM_MASK;
    return (UseSite){outer.owner, (room > cost ? room - cost : 0) | place << PLACE_SHIFT |
                                      (outer.traits & IN_ARM)};
}

static HDL_INLINE void note_use(uint8_t *flags, HdlLabel *labels, GemNet net, UseSite site,
                                uint8_t more)
{
    uint8_t known = flags[net];
    flags[net] = known | more | HDL_USED | (known & HDL_USED) * HDL_SHARED;
    store_site(&labels[net], site);
}

static inline void keep_arm_plain(HdlWriter *writer, GemNet net)
{
    if (writer->nodes[net].op == GEM_SLICE)
        writer->flags[net] |= HDL_SIGNAL;
    else
        writer->flags[net] |= HDL_AS_BIT;
}

/* What reading a net at that site says of it. */
static HDL_INLINE uint8_t marks_at(bool is_strict, UseSite site)
{
    return is_strict && place_of(site) == AS_OPERAND ? HDL_WHOLE | HDL_AS_BIT : HDL_WHOLE;
}

static HDL_INLINE void use(HdlWriter *writer, GemNet net, UseSite site)
{
    note_use(writer->flags, writer->labels, net, site, marks_at(writer->dialect.is_strict, site));
    if (site.traits & IN_ARM)
        keep_arm_plain(writer, net);
}

static inline void use_signal(HdlWriter *writer, GemNet net, UseSite site)
{
    note_use(writer->flags, writer->labels, net, site, HDL_WHOLE | HDL_SIGNAL);
}

/* For what is written more than once, or sliced: a signal, or a slice of one. */
static inline void use_name(HdlWriter *writer, GemNet net, UseSite site)
{
    (writer->nodes[net].op == GEM_SLICE ? use : use_signal)(writer, net, site);
}

static inline void use_operand(HdlWriter *writer, GemNet net, UseSite site)
{
    use(writer, net, inner_site(site, AS_OPERAND, NEST));
}

/* For bits of a port or a result that no slice stands for. */
static inline void use_range(HdlWriter *writer, HdlRange range, UseSite site)
{
    gem_put_bytes(&writer->ranges, &range, sizeof range);
    note_use(writer->flags, writer->labels, range.signal, site, HDL_SIGNAL);
}

static inline void note_root(HdlWriter *writer, GemNet net)
{
    if (writer->dialect.is_strict)
        gem_put_bytes(&writer->roots, &net, sizeof net);
}

/* Plans every node, once the module's roots have been noted as uses. */
void hdl_plan_nodes(HdlWriter *writer);

#endif
