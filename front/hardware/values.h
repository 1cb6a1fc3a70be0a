/* Making hardware values and taking them apart. The parts of a value always have exactly the
 * shapes that its own shape says. */
#ifndef FRONT_HARDWARE_VALUES_H
#define FRONT_HARDWARE_VALUES_H

#include "front/hardware/hardware.h"
#include "front/machine/failure.h"

static inline ShapeId shape_of(Machine *machine, Value value)
{
    if (tag_of(value) == TAG_BIT)
        return BIT_SHAPE;
    if (is_object(value))
        return as_object(value)->detail;
    return array_shape(&machine->shapes, BIT_SHAPE, gem_width(builder_of(machine), net_of(value)));
}

static inline const Shape *value_shape(Machine *machine, Value value)
{
    return shape_at(&machine->shapes, shape_of(machine, value));
}

static inline Value bit_value(GemNet net, Stamp stamp)
{
    return wire_value(TAG_BIT, net, stamp);
}

static inline Value bit_constant(bool bit)
{
    return bit_value(bit ? GEM_ONE : GEM_ZERO, UNTIMED);
}

/* A bit[n]; GEM_NONE stands for no bits, here and wherever a value has width 0. */
Value vector_value(Machine *machine, GemNet net, Stamp stamp);

/* `fields` are in label order. */
Value new_bundle(Machine *machine, LabelsId labels, const Value *fields);

Value empty_bundle(Machine *machine);

/* A size from the program, if an array may have it. */
uint32_t checked_size(Machine *machine, int64_t size);

/* An array is begun, given its elements in rising order, and finished. */
Value begin_array(Machine *machine, uint32_t size);
/* Returns the element, with a size if it had none and the others have. */
Value fit_element(Machine *machine, Object *array, uint32_t index, Value element);
void finish_array(Machine *machine, Object *array);

static inline void set_element(Machine *machine, Object *array, uint32_t index, Value element)
{
    if (GEM_UNLIKELY(shape_of(machine, element) !=
                     shape_at(&machine->shapes, array->detail)->parts[0]))
        element = fit_element(machine, array, index, element);
    array->fields[index] = element;
    *timing_slot(array) = timing_join(*timing_slot(array), timing_of(element));
}

Value array_from_list(Machine *machine, Value list);

/* A record or array of this shape, still without its parts; and the way to give it each. */
Object *begin_compound(Machine *machine, ShapeId shape_id);

static inline void set_part(Object *compound, uint32_t index, Value part)
{
    compound->fields[index] = part;
    *timing_slot(compound) = timing_join(*timing_slot(compound), timing_of(part));
}

/* The number of fields or elements, and one that is in range. */
uint32_t part_count(Machine *machine, Value compound);
Value part_of(Machine *machine, Value compound, uint32_t index);

/* The same value with the holes in its shape filled as that shape fills them. */
Value refine(Machine *machine, Value value, ShapeId shape_id);

/* Refines the values to one shape, which it returns, or fails. In messages the first is operand
 * number `first_operand`. */
ShapeId unify_values(Machine *machine, Value *values, uint32_t count, uint32_t first_operand);

#endif
