#include "targets/job.h"

#include "ir/design.h"
#include "targets/messages.h"
#include "targets/names.h"

typedef struct Job {
    GemJob interface;
    const GemSettings *settings;
    uint64_t regex_steps;
    GemNamingRules **rules; /* made for the first name space */
} Job;

static const char *option(const GemJob *job, const char *key)
{
    return gem_setting(((const Job *)job)->settings, key);
}

static bool flag(const GemJob *job, const char *key)
{
    const char *value = option(job, key);
    return value && !strcmp(value, "true");
}

static GemNames *new_names(const GemJob *interface)
{
    const Job *job = (const Job *)interface;
    if (!*job->rules)
        *job->rules = gem_naming_rules(interface->context, job->settings->row, job->regex_steps);
    return gem_names_new(*job->rules);
}

static void refuse(const GemJob *job, GemPositionId position, const char *reason)
{
    if (position >= job->design->positions.count)
        position = 0;
    gem_error_in(job->context, gem_position_place(job->design, position), MSG_TARGET_REFUSES,
                 job->target, reason);
    gem_give_up(job->context);
}

void gem_run_backend(const GemPlugin *backend, const GemSettings *settings, const GemDesign *design,
                     uint64_t regex_steps, GemBuffer *output)
{
    GemNamingRules *rules = NULL;
    Job job = {.interface = {design->context, design, output, settings->row->name->text, option,
                             flag, new_names, .refuse = refuse},
               .settings = settings,
               .regex_steps = regex_steps,
               .rules = &rules};
    backend->emit(&job.interface);
}
