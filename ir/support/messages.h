/* Messages about reading files, and running out of memory. */
#ifndef IR_SUPPORT_MESSAGES_H
#define IR_SUPPORT_MESSAGES_H

#define MSG_CANNOT_READ_INPUT "cannot-read-input", "cannot read `%s`: %s"
#define MSG_SOURCE_TOO_LARGE "source-too-large", "the sources come to more than 4 GiB"
#define MSG_OUT_OF_MEMORY "out-of-memory", "out of memory"
#define MSG_OVER_MEMORY_LIMIT                                                                      \
    "over-memory-limit", "this needs more than %zu MiB of memory; --max-memory raises the limit"
#define MSG_OUT_OF_STACK                                                                           \
    "out-of-stack", "the input is too deep for the stack; a larger --max-nesting makes more room"
#define MSG_TOO_MANY_MESSAGES                                                                      \
    "too-many-messages", "%u more left out; --max-messages=0 shows every message"

#endif
