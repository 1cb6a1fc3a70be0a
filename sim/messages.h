/* Messages about simulation. */
#ifndef SIM_MESSAGES_H
#define SIM_MESSAGES_H

#define MSG_BLACK_BOX_IN_SIMULATION                                                                \
    "black-box-in-simulation", "`%s` is a black box (an extern module), which cannot be simulated"
#define MSG_ASSERTION_FAILS "assertion-fails", "assertion \"%s\" fails in cycle %llu"
#define MSG_ASSUMPTION_BROKEN                                                                      \
    "assumption-broken", "the inputs break assumption \"%s\" in cycle %llu"
#define MSG_WRITES_COLLIDE                                                                         \
    "writes-collide", "in cycle %llu, the clocks `%s` and `%s` both write word %llu of %s"
#define MSG_TOO_MANY_CYCLES                                                                        \
    "too-many-cycles",                                                                             \
        "the bench of `%s` has not ended after %llu cycles; --max-cycles raises the limit"

#endif
