#include "front/testing/packed.h"

#include "front/circuit/messages.h"
#include "front/hardware/any.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/hardware/unsized.h"
#include "front/machine/integers.h"
#include "ir/support/bits.h"

static Value conformed(Machine *machine, Value value, ShapeId shape)
{
    ShapeId own = shape_of(machine, value);
    if (own != shape && shape_unify(&machine->shapes, shape, own) != shape)
        FAIL(machine, MSG_WRONG_SIZE, shape_text(machine, shape), shape_text(machine, own));
    return refine(machine, value, shape);
}

/* Logic on constants has been folded, so only wiring can stand between them and a `Sim.any`. */
static void write_net(Machine *machine, const Packing *packing, GemNet net, uint32_t offset)
{
    const GemBuilder *builder = builder_of(machine);
    const GemNode *node = gem_node(builder, net);
    if (node->op == GEM_CONST) {
        gem_bits_copy(packing->words, offset, gem_constant_words(builder, net), 0, node->width);
    } else if (packing->cares && is_any(builder, node->op == GEM_SLICE ? node->a : net)) {
        gem_bits_fill(packing->cares, offset, node->width, false);
    } else if (packing->cares && node->op == GEM_CONCAT) {
        machine_descend(machine);
        for (uint32_t i = 0; i < node->b; i++) {
            GemNet part = builder->module.lists.items[node->a + i];
            write_net(machine, packing, part, offset);
            offset += gem_width(builder, part);
        }
    } else {
        FAIL(machine, MSG_NOT_CONSTANT, packing->what);
    }
}

bool is_plain_number(Value value, uint64_t *word)
{
    Value number;
    if (!is_kind(value, OBJECT_UNSIZED) || !unsized_number(value, &number) ||
        int_is_negative(number))
        return false;
    *word = is_small(number) ? number : as_object(number)->fields[0];
    return is_small(number) || as_object(number)->count == 1;
}

/* The commonest input of a bench needs no node. */
static bool write_number(const Packing *packing, Value value, const Shape *shape, uint32_t offset)
{
    uint64_t word;
    if (!is_plain_number(value, &word) || shape->width > 64 || word > gem_low_mask(shape->width) ||
        (shape->kind != SHAPE_BIT && !is_vector_shape(shape)))
        return false;
    gem_bits_copy(packing->words, offset, &word, 0, shape->width);
    return true;
}

void write_packed(Machine *machine, const Packing *packing, Value value, ShapeId id,
                  uint32_t offset)
{
    if (id == BIT_SHAPE && tag_of(value) == TAG_BIT && net_of(value) <= GEM_ONE) {
        gem_set_bit(packing->words, offset, net_of(value) == GEM_ONE);
        return;
    }
    const Shape *shape = shape_at(&machine->shapes, id);
    if (is_kind(value, OBJECT_BUNDLE) && shape->kind == SHAPE_RECORD) {
        machine_descend(machine);
        for (uint32_t i = 0; i < shape->part_count; i++) {
            write_packed(machine, packing, as_object(value)->fields[i], shape->parts[i], offset);
            offset += shape_width(machine, shape->parts[i]);
        }
    } else if (!write_number(packing, value, shape, offset)) {
        GemNet net = pack(machine, conformed(machine, value, id));
        if (net != GEM_NONE)
            write_net(machine, packing, net, offset);
    }
}

static GemNet read_net(Machine *machine, const uint64_t *words, uint32_t offset, uint32_t width)
{
    if (width <= 64)
        return width ? gem_build_number(builder_of(machine), width,
                                        gem_bits_field(words, offset, width))
                     : GEM_NONE;
    uint64_t *own = gem_alloc(machine->context, gem_word_count(width), sizeof *own);
    gem_bits_slice(own, words, offset, width);
    GemNet net = gem_build_const(builder_of(machine), width, own);
    gem_free(machine->context, own);
    return net;
}

Value read_packed(Machine *machine, const uint64_t *words, ShapeId id, uint32_t offset)
{
    if (id == BIT_SHAPE)
        return bit_constant(gem_bit(words, offset));
    const Shape *shape = shape_at(&machine->shapes, id);
    if (is_signal_shape(shape))
        return unpack(machine, id, read_net(machine, words, offset, shape->width), UNTIMED);
    machine_descend(machine);
    Object *compound = begin_compound(machine, id);
    for (uint32_t i = 0; i < compound->count; i++) {
        set_part(compound, i, read_packed(machine, words, part_shape(shape, i), offset));
        offset += shape_width(machine, part_shape(shape, i));
    }
    return object_value(compound);
}
