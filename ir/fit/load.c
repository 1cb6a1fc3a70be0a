/* Loading a design for another program. */
#include "ir/features.h"
#include "ir/file/file.h"
#include "ir/fit/fit.h"
#include "ir/fit/messages.h"

typedef struct Load {
    GemContext *context;
    const char *path;
    GemFeatures known;
    const GemDesign *design;
} Load;

/* The caller sees only a message's text, so the place is part of that. */
static void refuse(const Load *job, const GemDesign *design, GemLack lack)
{
    GemPlace place = gem_position_place(design, lack.position);
    const char *where =
        place.path ? gem_format(job->context, "%s:%u", place.path, place.line) : job->path;
    gem_error(job->context, GEM_NO_SPAN, MSG_UNKNOWN_FEATURE, where,
              gem_feature_name(lack.feature));
}

static void load(void *data)
{
    Load *job = data;
    GemDesign *design = gem_design_open(job->context, job->path, GEM_DEFAULT_INFLATE_LIMIT);
    if (!design)
        return;
    gem_drop_unknown(design, job->known);
    GemLack lack = gem_fit_design(design, job->known);
    if (lack.feature)
        refuse(job, design, lack);
    else
        job->design = design;
}

const GemDesign *gem_design_load_with(GemContext *context, const char *path, GemFeatures known)
{
    Load job = {context, path, known, NULL};
    return gem_try(context, load, &job) ? job.design : NULL;
}

const GemDesign *gem_design_load(GemContext *context, const char *path)
{
    return gem_design_load_with(context, path, 0);
}
