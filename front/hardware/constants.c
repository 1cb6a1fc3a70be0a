#include "front/hardware/constants.h"

#include "front/hardware/packing.h"
#include "front/machine/integers.h"
#include "front/types/literal.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"

#include <inttypes.h>

enum {
    MOST_EXPONENT_BITS = 62,
    LONGEST_NUMBER_SHOWN = 512 /* bits */
};

/* Frees `words`. */
static Value constant_value(Machine *machine, uint32_t width, uint64_t *words)
{
    GemNet net = width ? gem_build_const(builder_of(machine), width, words) : GEM_NONE;
    gem_free(machine->context, words);
    return vector_value(machine, net, UNTIMED);
}

static uint64_t *new_words(Machine *machine, uint32_t width)
{
    return gem_alloc(machine->context, gem_word_count(checked_width(machine, width)) + 1,
                     sizeof(uint64_t));
}

static _Noreturn void fail_to_fit(Machine *machine, Integer integer, Encoding encoding,
                                  uint32_t width, uint32_t site)
{
    GemBuffer text = {.context = machine->context};
    gem_put(&text, integer.is_negative ? "~" : "");
    if (literal_length(&integer) <= LONGEST_NUMBER_SHOWN)
        gem_put_decimal(&text, integer.magnitude, integer.word_count * 64);
    else
        gem_put(&text, "this number");
    bool is_unsigned = encoding == ENCODING_UNSIGNED;
    GemSpan here = blamed_span(machine), written = site ? site_span(machine, site) : here;
    GemDiagnostic *error =
        gem_error(machine->context, written, MSG_DOES_NOT_FIT, gem_buffer_text(&text).bytes, width,
                  is_unsigned ? "unsigned" : "signed", width == 1 ? "" : "s");
    if (written.start < here.start || written.end > here.end)
        gem_note(error, here, "it takes its size here");
    if (is_unsigned && integer.is_negative)
        gem_note(error, GEM_NO_SPAN, "a negative number needs two's complement: `%u's:%s`", width,
                 gem_buffer_text(&text).bytes);
    else
        gem_note(error, GEM_NO_SPAN, "it needs %" PRIu64, literal_width(&integer, encoding));
    fail_with(machine, error);
}

static Value encode_integer(Machine *machine, Encoding encoding, int32_t size, Integer integer,
                            uint32_t site)
{
    uint32_t width = checked_size(machine, size);
    if (!literal_fits(&integer, width, encoding))
        fail_to_fit(machine, integer, encoding, width, site);
    if (width && width <= 64) {
        uint64_t bits = literal_low_word(&integer);
        return vector_value(machine, gem_build_const(builder_of(machine), width, &bits), UNTIMED);
    }
    uint64_t *words = new_words(machine, width);
    gem_bits_copy(words, 0, integer.magnitude, 0, (size_t)literal_length(&integer));
    if (integer.is_negative)
        gem_bits_negate(words, words, width);
    return constant_value(machine, width, words);
}

Value constant_of_shape(Machine *machine, Value number, ShapeId shape, uint32_t site)
{
    uint64_t scratch;
    uint32_t size = shape == BIT_SHAPE ? 1 : shape_at(&machine->shapes, shape)->number;
    Value vector =
        encode_integer(machine, int_is_negative(number) ? ENCODING_SIGNED : ENCODING_UNSIGNED,
                       (int32_t)size, int_parts(number, &scratch), site);
    return shape == BIT_SHAPE ? bit_value(net_of(vector), UNTIMED) : vector;
}

typedef struct FloatFormat {
    uint32_t fraction_bits, exponent_bits;
} FloatFormat;

/* Divides by 2^shift, to the nearest, with ties to even. */
static uint64_t round_off(uint64_t significand, int64_t shift)
{
    if (shift > DOUBLE_FRACTION_BITS + 1)
        return 0;
    uint64_t kept = significand >> shift, half = (uint64_t)1 << (shift - 1);
    uint64_t rest = significand & (2 * half - 1);
    return kept + (rest > half || (rest == half && (kept & 1)));
}

/* Writes significand * 2^(exponent - 52), whose bit 52 is set. Returns the biased exponent. */
static int64_t place_finite(uint64_t *words, FloatFormat format, uint64_t significand,
                            int64_t exponent)
{
    int64_t biased = exponent + (((int64_t)1 << (format.exponent_bits - 1)) - 1);
    int64_t subnormal_by = biased < 1 ? 1 - biased : 0;
    int64_t shift = DOUBLE_FRACTION_BITS - (int64_t)format.fraction_bits + subnormal_by;
    if (shift > 0) {
        significand = round_off(significand, shift);
        shift = 0;
    }
    /* What stands at or above the point is the hidden bit, or a carry from rounding. */
    int64_t point = format.fraction_bits + shift;
    uint64_t whole = point < 64 ? significand >> point : 0;
    gem_bits_copy(words, (size_t)-shift, &significand, 0, (size_t)(point < 64 ? point : 64));
    return biased + subnormal_by - 1 + (int64_t)whole;
}

static Value encode_float(Machine *machine, FloatFormat format, double real)
{
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    uint64_t significand = bits & gem_low_mask(DOUBLE_FRACTION_BITS);
    int64_t exponent = (int64_t)(bits >> DOUBLE_FRACTION_BITS) & DOUBLE_TOP_EXPONENT;
    bool is_nan = exponent == DOUBLE_TOP_EXPONENT && significand;
    uint32_t width =
        checked_size(machine, (int64_t)format.fraction_bits + format.exponent_bits + 1);
    uint64_t *words = new_words(machine, width);
    uint64_t top = gem_low_mask(format.exponent_bits), biased = exponent ? top : 0;
    if (exponent != DOUBLE_TOP_EXPONENT && (exponent || significand)) {
        significand |= (uint64_t)(exponent != 0) << DOUBLE_FRACTION_BITS;
        for (exponent += !exponent; !(significand >> DOUBLE_FRACTION_BITS); exponent--)
            significand <<= 1;
        biased = (uint64_t)place_finite(words, format, significand, exponent - DOUBLE_BIAS);
    }
    if (biased >= top) {
        biased = top;
        gem_bits_fill(words, 0, format.fraction_bits, false);
        gem_set_bit(words, format.fraction_bits - 1, is_nan);
    }
    gem_bits_copy(words, format.fraction_bits, &biased, 0, format.exponent_bits);
    /* Machines differ in the sign that they give a NaN. */
    gem_set_bit(words, width - 1, !is_nan && bits >> 63);
    return constant_value(machine, width, words);
}

Value encode(Machine *machine, Encoding encoding, Value size, Value number)
{
    if (encoding != ENCODING_FLOAT) {
        uint64_t scratch;
        return encode_integer(machine, encoding, small_int(machine, size, "a size"),
                              int_parts(number, &scratch), 0);
    }
    int32_t fraction_bits = small_int(machine, as_object(size)->fields[0], "a size");
    int32_t exponent_bits = clamped_int(as_object(size)->fields[1]);
    if (fraction_bits < 1 || exponent_bits < 2 || exponent_bits > MOST_EXPONENT_BITS)
        FAIL(machine, MSG_FLOAT_FORMAT, MOST_EXPONENT_BITS);
    return encode_float(machine, (FloatFormat){fraction_bits, exponent_bits}, as_real(number));
}
