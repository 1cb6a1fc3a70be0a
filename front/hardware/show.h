/* Values and shapes in source syntax. Text that is returned lasts as long as the context. */
#ifndef FRONT_HARDWARE_SHOW_H
#define FRONT_HARDWARE_SHOW_H

#include "front/hardware/hardware.h"

/* `type` may be null. It serves to hide what an abstract type holds. */
void show_value(Machine *machine, GemBuffer *output, Value value, Type *type);

void show_hardware(Machine *machine, GemBuffer *output, Value value);

/* These three are cut short for a message. */
const char *hardware_text(Machine *machine, Value value);
const char *value_summary(Machine *machine, Value value);
const char *shape_text(Machine *machine, ShapeId shape);

const char *number_text(Machine *machine, int64_t number);

/* As Standard ML writes it: ~3.5, 2.0, 1E~7. */
enum { NUMBER_TEXT_SIZE = 32 };
void format_real(char text[NUMBER_TEXT_SIZE], double real);

#endif
