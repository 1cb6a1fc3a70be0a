/* Messages about features that a program does not know. */
#ifndef IR_FIT_MESSAGES_H
#define IR_FIT_MESSAGES_H

#define MSG_UNKNOWN_FEATURE                                                                        \
    "unknown-feature", "%s: the design has %s, which this program does not know"

#endif
