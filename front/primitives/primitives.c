#include "front/primitives/primitives.h"

#include <assert.h>

#define PRIMITIVE_ROW(name) {#name, primitive_##name},
const Primitive primitives[] = {PRIMITIVES(PRIMITIVE_ROW)};

int32_t find_primitive(const char *name)
{
    int32_t index = (int32_t)GEM_COUNT_OF(primitives) - 1;
    while (index && strcmp(primitives[index].name, name) != 0)
        index--;
    assert(!strcmp(primitives[index].name, name));
    return index;
}
