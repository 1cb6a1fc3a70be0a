/* What checking leaves for later stages, besides the trees themselves. */
#ifndef FRONT_TYPES_SUMMARY_H
#define FRONT_TYPES_SUMMARY_H

#include "front/types/type.h"

/* A line of --types. */
typedef struct Declared {
    const char *name;
    Binding *binding;
    Type *type;
} Declared;

typedef GEM_VECTOR(Declared) Summary;
typedef GEM_VECTOR(File *) FileList;

#endif
