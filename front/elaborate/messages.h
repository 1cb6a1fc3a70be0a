/* Messages about the top module and testcases. */
#ifndef FRONT_ELABORATE_MESSAGES_H
#define FRONT_ELABORATE_MESSAGES_H

#include <inttypes.h>

#define MSG_NO_TOP "no-top", "this file has no module to compile"
#define MSG_TOP_NOT_MODULE "top-not-module", "the program's value must be a module, but it is %s"
#define MSG_TOP_NEEDS_PARAMETER "top-needs-parameter", "the top module still needs its parameter"
#define MSG_INPUT_UNKNOWN                                                                          \
    "input-unknown", "the type of the top module's input `%s` is not fully known"
#define MSG_CYCLES_DIFFER "cycles-differ", "the %s of cycle %u is %s, but those before it are %s"
#define MSG_EXPECTED_SIZE "expected-size", "this testcase expects %s, but the module gives %s"
#define MSG_TOO_MUCH_MEMORY                                                                        \
    "too-much-memory", "evaluation needs more than %" PRIu64 " MiB of memory"

#endif
