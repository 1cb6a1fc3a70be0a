/* Between a hardware value and the one net that holds its bits. GEM_NONE is a net of width 0, and
 * a hole in a union counts as no bits. */
#ifndef FRONT_HARDWARE_PACKING_H
#define FRONT_HARDWARE_PACKING_H

#include "front/hardware/values.h"

GemNet pack_compound(Machine *machine, Value value);

static inline GemNet pack(Machine *machine, Value value)
{
    return is_object(value) ? pack_compound(machine, value) : net_of(value);
}

/* Of a `bit`, or of an int that stands for one. */
static inline GemNet bit_net(Machine *machine, Value bit)
{
    return pack(machine, is_wire(bit) ? bit : refine(machine, bit, BIT_SHAPE));
}

Value unpack(Machine *machine, ShapeId shape_id, GemNet net, Stamp stamp);

/* `net` with the shape and the delays of `like`. */
Value unpack_like(Machine *machine, Value like, GemNet net);

/* All zeros, made in time that does not grow with the sizes of arrays of arrays. */
Value zeros_value(Machine *machine, ShapeId shape_id, Stamp stamp);

/* Fails unless the shape's bits are settled, as they must be to store or export it. */
void require_sized(Machine *machine, ShapeId shape);

/* Fails unless one net can be this wide. */
uint32_t checked_width(Machine *machine, uint64_t width);

/* The builder's operations, for widths that may be 0. */
GemNet net_zeros(Machine *machine, uint32_t width);
GemNet net_slice(Machine *machine, GemNet net, uint32_t from, uint32_t width);
GemNet net_join(Machine *machine, GemNet low, GemNet high);
GemNet net_pad(Machine *machine, GemNet net, uint32_t width);

#endif
