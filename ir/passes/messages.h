/* Messages about loops, budgets and the size of a netlist. */
#ifndef IR_PASSES_MESSAGES_H
#define IR_PASSES_MESSAGES_H

#define MSG_LOOP_THROUGH_INSTANCE                                                                  \
    "loop-through-instance", "`%s` has a loop through its instances that passes through no "       \
                             "register"
#define MSG_TOO_MANY_GATES                                                                         \
    "too-many-gates", "`%s` would take more than %u nodes as a flat netlist of gates"
#define MSG_OVER_GATE_BUDGET                                                                       \
    "over-gate-budget", "`%s` has %llu gates, but `--max-gates` allows %llu"
#define MSG_OVER_REGISTER_BUDGET                                                                   \
    "over-register-budget", "`%s` has %llu register bits, but `--max-registers` allows %llu"
#define MSG_OVER_DEPTH_BUDGET                                                                      \
    "over-depth-budget", "`%s` has a path of %llu gate levels, but `--max-depth` allows %llu"
#define MSG_OPTIMISER_FAULT "optimiser-fault", "the design is not valid after a pass: %s"

#endif
