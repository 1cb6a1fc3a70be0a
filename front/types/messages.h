/* Messages about names, kinds, types and patterns. */
#ifndef FRONT_TYPES_MESSAGES_H
#define FRONT_TYPES_MESSAGES_H

#include <inttypes.h>

/* Names. */
#define MSG_UNKNOWN_NAME "unknown-name", "there is no %s `%s` here"
#define MSG_UNKNOWN_MEMBER "unknown-member", "structure `%s` has no %s `%s`"
#define MSG_UNKNOWN_TYPE_VARIABLE "unknown-type-variable", "`%s` is not a parameter of this type"
#define MSG_UNKNOWN_FIELD "unknown-field", "%s has no field `%s`"
#define MSG_NAME_TWICE "name-twice", "%s `%s` appears twice"
#define MSG_UNUSED_VALUE "unused-value", "%s `%s` is never used"
#define MSG_UNUSED_SIZE "unused-size", "there is no `%s` here, so this accepts any size"
#define MSG_UNUSED_INPUT "unused-input", "input `%s` is never used"

/* Kinds and types. */
#define MSG_TYPE_MISMATCH "type-mismatch", "%s has type `%s`, but `%s` is needed"
#define MSG_KIND_MISMATCH "kind-mismatch", "%s must be %s, but it is %s"
#define MSG_CIRCULAR_TYPE "circular-type", "%s would need a circular type: `%s` cannot equal `%s`"
#define MSG_NOT_APPLICABLE                                                                         \
    "not-applicable", "%s has type `%s`; only a function or a module takes an argument"
#define MSG_NO_PARAMETER "no-parameter", "%s takes no parameter in `<: :>`: its type is `%s`"
#define MSG_PARAMETER_FIRST                                                                        \
    "parameter-first", "this module needs its parameter, of type `%s`, before its input"
#define MSG_NOT_A_RECORD "not-a-record", "only a record has a field `%s`, and this has type `%s`"
#define MSG_NEEDS_ELSE "needs-else", "an `if` on a hardware `bit` needs an `else`"
#define MSG_INT_NEEDS_SIZE                                                                         \
    "int-needs-size", "this int needs a size, since nothing beside `%s` must equal it in size"
#define MSG_COMPARISON_IN_SHIFT                                                                    \
    "comparison-in-shift", "`%s` binds more loosely than a comparison, so this needs parentheses"
#define MSG_DOUBTFUL_COMPARISON                                                                    \
    "doubtful-comparison", "`%s` binds tighter than `%s`, so all of this is compared"
#define MSG_REC_NEEDS_TYPE                                                                         \
    "rec-needs-type", "`%s` is read before its definition has ended, so it needs an annotation"
#define MSG_NOT_CONTROLS                                                                           \
    "not-controls", "`@` takes a hardware record of control signals, but this has type `%s`"
#define MSG_UNKNOWN_CONTROL "unknown-control", "`%s` is not a control signal"
#define MSG_BAD_ATTRIBUTE "bad-attribute", "attribute `%s` %s"
#define MSG_NO_EQUALITY "no-equality", "`%s` cannot compare values of type `%s`"
#define MSG_NO_ORDER "no-order", "`%s` cannot order values of type `%s`"
#define MSG_TYPE_ARGUMENTS "type-arguments", "type `%s` takes %u argument%s, but is given %u"
#define MSG_MIXED_KINDS "mixed-kinds", "type `%s` would join software and hardware in one tuple"
#define MSG_RECURSIVE_HARDWARE                                                                     \
    "recursive-hardware", "an `hdatatype` cannot be recursive, and `%s` is not complete here"
#define MSG_EXTERN_PARAMETER                                                                       \
    "extern-parameter", "an `extern` module's parameters are a record of ints, reals, strings "    \
                        "and wrapped constants, not `%s`"
#define MSG_TYPE_TOO_LARGE "type-too-large", "a type here has grown to more than %" PRIu64 " parts"
#define MSG_TOO_DEEP_TO_CHECK                                                                      \
    "too-deep-to-check", "this is nested too deeply to check; a larger --max-nesting makes room"

/* Patterns. */
#define MSG_NOT_A_CONSTRUCTOR "not-a-constructor", "`%s` is not a constructor"
#define MSG_CONSTRUCTOR_ARGUMENT "constructor-argument", "constructor `%s` takes %s"
#define MSG_ONE_SIDED_NAME "one-sided-name", "`%s` is a new name, so every side of `|` must bind it"
#define MSG_HIDES_CONSTANT                                                                         \
    "hides-constant", "`%s` is a new name here, which matches every value and hides a constant"
#define MSG_CASE_MISSES "case-misses", "this `case` has no arm for `%s`"
#define MSG_CONSTANTS_MISS_VALUE "constants-miss-value", "these patterns miss a value, such as `%s`"
#define MSG_PATTERN_MISSES "pattern-misses", "this pattern does not match %s"
#define MSG_UNREACHABLE_ARM "unreachable-arm", "this %s can never be reached"
#define MSG_CASE_TOO_INTRICATE                                                                     \
    "case-too-intricate", "this `case` is too intricate to show that it covers every value"

/* The command line's -D. */
#define MSG_UNQUOTED_DEFINITION                                                                    \
    "unquoted-definition", "`%s` has type `string`, so its value goes in double quotes"

/* Signatures. */
#define MSG_SIGNATURE_LACKS "signature-lacks", "%s has no %s `%s`, which its signature requires"
#define MSG_SIGNATURE_MISMATCH                                                                     \
    "signature-mismatch", "`%s` has type `%s`, but its signature says `%s`"
#define MSG_SIGNATURE_TYPE "signature-type", "type `%s` does not match its signature: %s"

#endif
