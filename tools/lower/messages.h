/* Messages about rules for Make. */
#ifndef TOOLS_LOWER_MESSAGES_H
#define TOOLS_LOWER_MESSAGES_H

#define MSG_UNFIT_FOR_MAKE "unfit-for-make", "a Make rule cannot name the file `%s`"

#endif
