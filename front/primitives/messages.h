/* Messages about the library's members. */
#ifndef FRONT_PRIMITIVES_MESSAGES_H
#define FRONT_PRIMITIVES_MESSAGES_H

#include <inttypes.h>

#define MSG_FAILED "failed", "%s"
#define MSG_RANGE_OUTSIDE                                                                          \
    "range-outside", "the range from %s up to %s is not within %s of length %u"
#define MSG_BAD_ARGUMENT "bad-argument", "`%s` cannot take %s: %s"
#define MSG_CANNOT_READ_DATA "cannot-read-data", "cannot read %s: %s"
#define MSG_BAD_HEX "bad-hex", "%s"
#define MSG_BAD_REGEX "bad-regex", "the regular expression %s is wrong at offset %zu: %s"
#define MSG_REGEX_WORK "regex-work", "the regular expression %s needs more than %" PRIu64 " steps"

#endif
