/* Messages about names of sizes. */
#ifndef FRONT_COMPILE_MESSAGES_H
#define FRONT_COMPILE_MESSAGES_H

#define MSG_SIZE_NOT_FOUND "size-not-found", "`%s` has no value here: no argument has it as a size"

#endif
