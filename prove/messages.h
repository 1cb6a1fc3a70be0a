/* Messages about proofs. */
#ifndef PROVE_MESSAGES_H
#define PROVE_MESSAGES_H

#define MSG_TOOL_MISSING "tool-missing", "cannot find %s; on Debian, install the package `%s`"
#define MSG_TOOL_CANNOT_RUN "tool-cannot-run", "cannot run other programs: %s"
#define MSG_NOTHING_TO_PROVE "nothing-to-prove", "there is nothing to prove"
#define MSG_ENGINE_UNCLEAR "engine-unclear", "an answer from ABC is not understood, and is ignored"
#define MSG_ASSUMPTIONS_UNMET "assumptions-unmet", "no input can meet the assumptions of `%s`"

/* Comparing with another file. */
#define MSG_AGAINST_UNREADABLE "against-unreadable", "%s cannot read `%s`"
#define MSG_AGAINST_MODULE "against-module", "`%s` has no module `%s`"
#define MSG_AGAINST_PORT "against-port", "the ports of `%s` are not the top's: %s"
#define MSG_AGAINST_UNSUPPORTED "against-unsupported", "cannot compare with `%s`: %s"
#define MSG_AGAINST_FIRST_VALUES                                                                   \
    "against-first-values", "%u flip-flop%s in `%s` %s no initial value, and may start as "        \
                            "anything"

#endif
