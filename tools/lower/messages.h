/* Messages about rules for Make. */
#ifndef TOOLS_LOWER_MESSAGES_H
#define TOOLS_LOWER_MESSAGES_H

#define MSG_UNFIT_FOR_MAKE "unfit-for-make", "a Make rule cannot name the file `%s`"
#define MSG_UNFIT_FOR_NINJA "unfit-for-ninja", "Ninja cannot read the name `%s` in a depfile"

#endif
