#include "targets/job.h"

#include "ir/design.h"
#include "ir/support/paths.h"
#include "targets/messages.h"
#include "targets/names.h"

typedef struct Job {
    GemJob interface;
    const GemSettings *settings;
    GemDestination destination;
    uint64_t regex_steps;
    GemNamingRules **rules; /* made for the first name space */
    GemWords *warnings;     /* so far, since many modules may come from one line */
} Job;

static const char *option(const GemJob *job, const char *key)
{
    return gem_setting(((const Job *)job)->settings, key);
}

static bool flag(const GemJob *job, const char *key)
{
    return gem_setting_is_true(((const Job *)job)->settings, key);
}

static GemNames *new_names(const GemJob *interface)
{
    const Job *job = (const Job *)interface;
    if (!*job->rules)
        *job->rules = gem_naming_rules(interface->context, job->settings->row, job->regex_steps);
    return gem_names_new(*job->rules);
}

static GemPlace place_of(const GemJob *job, GemPositionId position)
{
    return gem_position_place(job->design, position < job->design->positions.count ? position : 0);
}

static _Noreturn void refuse(const GemJob *job, GemPositionId position, const char *reason)
{
    gem_error_in(job->context, place_of(job, position), MSG_TARGET_REFUSES, job->target, reason);
    gem_give_up(job->context);
}

static void warn(const GemJob *job, GemPositionId position, const char *text)
{
    const char *key = gem_format(job->context, "%u %s", position, text);
    if (!gem_words_add(job->context, ((const Job *)job)->warnings, key, strlen(key))->value++)
        gem_warning_in(job->context, place_of(job, position), MSG_TARGET_WARNS, job->target, text);
}

static GemBuffer *open_beside(const GemJob *job, const char *ending, const char **name)
{
    const GemDestination *destination = &((const Job *)job)->destination;
    if (!destination->path)
        refuse(job, 0,
               "it needs a second file beside the output, so name an output file with `-o`");
    if (strchr(ending, '/'))
        refuse(job, 0, gem_format(job->context, "`%s` cannot end a file's name", ending));
    const char *own = gem_file_name(destination->path), *end = gem_suffix_of(own);
    const char *path = gem_format(job->context, "%.*s%s", (int)(end - destination->path),
                                  destination->path, ending);
    *name = path + (own - destination->path);
    return destination->open(destination->data, path);
}

void gem_run_backend(const GemPlugin *backend, const GemSettings *settings, const GemDesign *design,
                     uint64_t regex_steps, GemDestination destination)
{
    GemNamingRules *rules = NULL;
    GemWords warnings = {0};
    Job job = {.interface = {design->context, design, destination.output, settings->row->name->text,
                             option, flag, new_names, refuse, warn, open_beside},
               .destination = destination,
               .settings = settings,
               .regex_steps = regex_steps,
               .rules = &rules,
               .warnings = &warnings};
    backend->emit(&job.interface);
}
