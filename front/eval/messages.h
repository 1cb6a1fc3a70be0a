/* Messages about evaluation and the hardware that it builds. */
#ifndef FRONT_EVAL_MESSAGES_H
#define FRONT_EVAL_MESSAGES_H

#include <inttypes.h>

#define MSG_OVERFLOW "overflow", "overflow: %s does not fit in an `int`"
#define MSG_DIVISION_BY_ZERO "division-by-zero", "division by zero"
#define MSG_NO_MATCH "no-match", "no pattern matches %s"
#define MSG_FAILED "failed", "%s"
#define MSG_INDEX_OUT_OF_RANGE                                                                     \
    "index-out-of-range", "index %s is out of range for %s of %u element%s"
#define MSG_RANGE_OUTSIDE                                                                          \
    "range-outside", "the range from %s up to %s is not within %s of length %u"
#define MSG_BAD_ARGUMENT "bad-argument", "`%s` cannot take %s: %s"
#define MSG_CANNOT_COMPARE "cannot-compare-values", "%s cannot be compared%s"
#define MSG_CANNOT_READ_DATA "cannot-read-data", "cannot read %s: %s"
#define MSG_BAD_REGEX "bad-regex", "the regular expression %s is wrong at offset %zu: %s"
#define MSG_STRING_TOO_LONG                                                                        \
    "string-too-long", "a string of %zu bytes is too long: its size must be an `int`"

#define MSG_NEGATIVE_SIZE "negative-size", "a size cannot be negative, and this is ~%" PRId64
#define MSG_NEGATIVE_AMOUNT "negative-amount", "a %s cannot be negative, and this is ~%" PRId64
#define MSG_SIZES_DIFFER "sizes-differ", "the sizes differ: %s and %s"
#define MSG_ELEMENTS_DIFFER                                                                        \
    "elements-differ", "element %u of this array is %s, but those before it are %s"
#define MSG_WRONG_SIZE "wrong-size", "expected %s, but this is %s"
#define MSG_PAYLOAD_DIFFERS "payload-differs", "`%s` takes %s, but this is %s"
#define MSG_PATTERN_SIZE "pattern-size", "a pattern of size %u cannot match %s"
#define MSG_SIZE_UNKNOWN "size-unknown", "the size of %s is not known here"
#define MSG_SIZE_NOT_FOUND "size-not-found", "`%s` has no value here: no argument has it as a size"
#define MSG_DOES_NOT_FIT "does-not-fit", "%s does not fit in %u %s bit%s"
#define MSG_FLOAT_FORMAT                                                                           \
    "float-format", "a float needs at least 1 fraction bit, and from 2 to %d exponent bits"
#define MSG_ELEMENT_NOT_MADE "element-not-made", "element %u of this array has not been made yet"
#define MSG_CONSTANTS_MISS_VALUE "constants-miss-value", "these patterns miss a value"
#define MSG_NOT_CONSTANT "not-constant", "%s must be a constant"
#define MSG_EMPTY_ROM "empty-rom", "a ROM needs at least one word"

#define MSG_DELAYS_DIFFER "delays-differ", "these operands arrive in different cycles"
#define MSG_ARGUMENT_DELAYS_DIFFER                                                                 \
    "argument-delays-differ", "the parts of this argument arrive in different cycles: @ %u and @ " \
                              "%u"
#define MSG_WRONG_DELAY "wrong-delay", "expected this %s to arrive @ %s, but it arrives @ %s"
#define MSG_DELAY_OUT_OF_RANGE "delay-out-of-range", "a delay must be from 0 to %d cycles"
#define MSG_LOOP "loop", "a combinational loop runs through %s"

#define MSG_NO_TOP "no-top", "this file has no module to compile"
#define MSG_TOP_NOT_MODULE "top-not-module", "the program's value must be a module, but it is %s"
#define MSG_TOP_NEEDS_PARAMETER "top-needs-parameter", "the top module still needs its parameter"
#define MSG_INPUT_UNKNOWN                                                                          \
    "input-unknown", "the type of the top module's input `%s` is not fully known"
#define MSG_FOREIGN_WIRE                                                                           \
    "foreign-wire", "module `%s` is kept apart, so it cannot read %s from another scope"
#define MSG_CYCLES_DIFFER "cycles-differ", "the %s of cycle %u is %s, but those before it are %s"
#define MSG_EXPECTED_SIZE "expected-size", "this testcase expects %s, but the module gives %s"

#define MSG_TOO_MANY_STEPS "too-many-steps", "evaluation has not ended after %" PRIu64 " steps"
#define MSG_CALLS_TOO_DEEP "calls-too-deep", "calls are nested more than %" PRIu64 " deep"
#define MSG_TOO_MUCH_MEMORY                                                                        \
    "too-much-memory", "evaluation needs more than %" PRIu64 " MiB of memory"
#define MSG_ARRAY_TOO_LARGE                                                                        \
    "array-too-large", "a size of %" PRId64 " is more than the limit of %" PRIu64
#define MSG_TOO_MANY_NODES "too-many-nodes", "the netlist has more than %u nodes"
#define MSG_VALUE_TOO_WIDE "value-too-wide", "a value of more than %u bits cannot be one signal"
#define MSG_VALUE_TOO_DEEP "value-too-deep", "this value is nested too deeply"
#define MSG_REGEX_WORK "regex-work", "the regular expression %s needs more than %" PRIu64 " steps"

#endif
