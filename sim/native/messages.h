/* Messages about native code. */
#ifndef SIM_NATIVE_MESSAGES_H
#define SIM_NATIVE_MESSAGES_H

#define MSG_NO_NATIVE_CODE "no-native-code", "the design cannot be run as native code: %s"

#endif
