/* Messages about .gir files and the verifier. */
#ifndef IR_FILE_MESSAGES_H
#define IR_FILE_MESSAGES_H

#define MSG_NOT_GIR "not-gir", "this is not a .gir file"
#define MSG_GIR_TRUNCATED "gir-truncated", "this .gir file is truncated: %s"
#define MSG_GIR_ALTERED "gir-altered", "this .gir file has been altered or damaged: %s"
#define MSG_GIR_NEWER "gir-newer", "this .gir file is from a newer release of Gemini: %s"
#define MSG_GIR_TOO_LARGE "gir-too-large", "this .gir file inflates to more than the limit of %s"
#define MSG_GIR_INVALID "gir-invalid", "this .gir file holds an invalid design: %s"

#endif
