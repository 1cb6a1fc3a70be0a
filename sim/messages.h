/* Messages about simulation. */
#ifndef SIM_MESSAGES_H
#define SIM_MESSAGES_H

#define MSG_BLACK_BOX_IN_SIMULATION                                                                \
    "black-box-in-simulation", "`%s` is a black box (an extern module), which cannot be simulated"

#endif
