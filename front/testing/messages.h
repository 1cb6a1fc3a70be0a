/* Messages about benches. */
#ifndef FRONT_TESTING_MESSAGES_H
#define FRONT_TESTING_MESSAGES_H

#define MSG_OUTSIDE_BENCH "outside-bench", "`Sim.%s` works only in a bench%s"
#define MSG_BAD_BOUND "bad-argument", "`Sim.random` needs a number above 0, not %s"
#define MSG_UNEXPECTED_VALUE "unexpected-value", "expected %s, but got %s"

#endif
