/* Messages about formatting. */
#ifndef FRONT_FORMAT_MESSAGES_H
#define FRONT_FORMAT_MESSAGES_H

#define MSG_CANNOT_FORMAT "cannot-format", "this file is left as it is, since %s"
#define MSG_NOT_FORMATTED                                                                          \
    "not-formatted", "this is not in the standard style; `gemini-fmt` would change it"

#endif
