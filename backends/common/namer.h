/* Names for nets, where thousands may have the same name in the source. The first of them is
 * given that name and the others a number in a series, so a name costs at most two claims. */
#ifndef BACKENDS_COMMON_NAMER_H
#define BACKENDS_COMMON_NAMER_H

#include "backends/common/text.h"

#include <gemini/backend.h>

typedef struct Family {
    GemText first, stem;
    uint32_t count;
    uint32_t module; /* in which these hold */
} Family;

typedef struct Namer {
    const GemDesign *design;
    GemNames *names;
    Family *families; /* one for each string */
    uint32_t module;
} Namer;

Namer namer_new(const GemJob *job);
/* Starts on a module, whose name space this is. */
void namer_enter(Namer *namer, GemNames *names);

/* Admits a net to the family of `name`, and returns its number there. Those with no name are in
 * a series from the start. */
uint32_t namer_admit(Namer *namer, GemString name);

/* The name is this, followed by the number unless that is 0. */
static inline GemText namer_stem(const Namer *namer, GemString name, uint32_t number)
{
    return number ? namer->families[name].stem : namer->families[name].first;
}

static inline void namer_put(GemBuffer *output, const Namer *namer, GemString name, uint32_t number)
{
    put_text(output, namer_stem(namer, name, number));
    if (number)
        put_decimal(output, number);
}

#endif
