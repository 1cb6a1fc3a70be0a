/* Messages about evaluation and its limits. */
#ifndef FRONT_MACHINE_MESSAGES_H
#define FRONT_MACHINE_MESSAGES_H

#include <inttypes.h>

#define MSG_OVERFLOW "overflow", "overflow: %s does not fit in an `int`"
#define MSG_INT_TOO_LARGE "int-too-large", "%s is out of range for %s"
#define MSG_DIVISION_BY_ZERO "division-by-zero", "division by zero"
#define MSG_NEGATIVE_SHIFT "negative-amount", "a shift cannot be negative, and this is %s"
#define MSG_NO_MATCH "no-match", "no pattern matches %s"
#define MSG_CANNOT_COMPARE "cannot-compare-values", "%s cannot be compared%s"
#define MSG_STRING_TOO_LONG                                                                        \
    "string-too-long", "a string of %zu bytes is too long: its size must be an `int`"
#define MSG_TOO_MANY_STEPS "too-many-steps", "evaluation has not ended after %" PRIu64 " steps"
#define MSG_CALLS_TOO_DEEP "calls-too-deep", "calls are nested more than %" PRIu64 " deep"
#define MSG_VALUE_TOO_DEEP "value-too-deep", "this value is nested too deeply"

#endif
