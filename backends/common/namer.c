#include "backends/common/namer.h"

Namer namer_new(const GemJob *job)
{
    const GemDesign *design = job->design;
    return (Namer){design, NULL, gem_alloc(job->context, design->strings.count, sizeof(Family)), 0};
}

void namer_enter(Namer *namer, GemNames *names)
{
    namer->names = names;
    namer->module++;
}

uint32_t namer_admit(Namer *namer, GemString name)
{
    Family *family = &namer->families[name];
    GemNames *names = namer->names;
    if (family->module != namer->module)
        *family = (Family){.count = !name, .module = namer->module};
    if (family->count > 1)
        return family->count++;
    const char *wanted = gem_string(namer->design, name);
    if (!family->count)
        family->first = names->claim(names, wanted);
    else
        family->stem = names->claim_series(
            names, name ? gem_format(namer->design->context, "%s_", wanted) : "n");
    return family->count++;
}
