/* Messages about clocks that a design from any source may draw. */
#ifndef IR_CLOCKS_MESSAGES_H
#define IR_CLOCKS_MESSAGES_H

#define MSG_CLOCK_FROM_MODEL                                                                       \
    "clock-from-model", "a model can give a clock only by passing one through"

#endif
