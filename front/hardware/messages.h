/* Messages about sizes and delays. */
#ifndef FRONT_HARDWARE_MESSAGES_H
#define FRONT_HARDWARE_MESSAGES_H

#include <inttypes.h>

#define MSG_INDEX_OUT_OF_RANGE                                                                     \
    "index-out-of-range", "index %s is out of range for %s of %u element%s"
#define MSG_NEGATIVE_SIZE "negative-size", "a size cannot be negative, and this is ~%" PRId64
#define MSG_NEGATIVE_AMOUNT "negative-amount", "a %s cannot be negative, and this is ~%" PRId64
#define MSG_SIZES_DIFFER "sizes-differ", "the sizes differ: %s and %s"
#define MSG_ELEMENTS_DIFFER                                                                        \
    "elements-differ", "element %u of this array is %s, but those before it are %s"
#define MSG_WRONG_SIZE "wrong-size", "expected %s, but this is %s"
#define MSG_PAYLOAD_DIFFERS "payload-differs", "`%s` takes %s, but this is %s"
#define MSG_PATTERN_SIZE "pattern-size", "a pattern of size %u cannot match %s"
#define MSG_SIZE_UNKNOWN "size-unknown", "the size of %s is not known here"
#define MSG_INT_WITHOUT_SIZE                                                                       \
    "int-without-size", "the int %s stands for hardware here, but meets no size"
#define MSG_NEGATIVE_OPERAND                                                                       \
    "negative-operand", "`%s` on hardware cannot take the negative number %s"
#define MSG_FIELD_SIZE "field-size", "field `%s` is %s, but its new value is %s"
#define MSG_SLICE_BACKWARDS                                                                        \
    "slice-backwards", "a slice has its high index first, but this one runs from %s up to %s"
#define MSG_ANY_WITHOUT_TYPE "any-without-type", "nothing says what type this `Sim.any` has"
#define MSG_DOES_NOT_FIT "does-not-fit", "%s does not fit in %u %s bit%s"
#define MSG_FLOAT_FORMAT                                                                           \
    "float-format", "a float needs at least 1 fraction bit, and from 2 to %d exponent bits"
#define MSG_ELEMENT_NOT_MADE "element-not-made", "element %u of this array has not been made yet"
#define MSG_DELAYS_DIFFER "delays-differ", "these operands arrive in different cycles"
#define MSG_ARGUMENT_DELAYS_DIFFER                                                                 \
    "argument-delays-differ",                                                                      \
        "the parts of this argument arrive in different cycles: @ %" PRId64 " and @ %" PRId64
#define MSG_WRITE_DELAYS_DIFFER                                                                    \
    "write-delays-differ", "the parts of this write arrive in different cycles: %s and %s"
#define MSG_TOO_MANY_DELAYS                                                                        \
    "too-many-delays", "this design has more separate delays than can be checked"
#define MSG_WRONG_DELAY "wrong-delay", "expected this %s to arrive @ %s, but it arrives @ %s"
#define MSG_DELAY_OUT_OF_RANGE "delay-out-of-range", "a delay must be from 0 to %d cycles"
#define MSG_ARRAY_TOO_LARGE                                                                        \
    "array-too-large", "a size of %" PRId64 " is more than the limit of %" PRIu64
#define MSG_TOO_MANY_NODES "too-many-nodes", "the netlist has more than %u nodes"
#define MSG_VALUE_TOO_WIDE "value-too-wide", "a value of more than %u bits cannot be one signal"

#endif
