/* Messages about state, ports and hierarchy. */
#ifndef FRONT_CIRCUIT_MESSAGES_H
#define FRONT_CIRCUIT_MESSAGES_H

#define MSG_NOT_CONSTANT "not-constant", "%s must be a constant"
#define MSG_EMPTY_ROM "empty-rom", "a ROM needs at least one word"
#define MSG_LOOP "loop", "a combinational loop runs through %s"
#define MSG_FOREIGN_WIRE                                                                           \
    "foreign-wire", "module `%s` is kept apart, so it cannot read %s from another scope"

#endif
