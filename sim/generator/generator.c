#include "sim/generator/schedule.h"

SimGenerated gem_sim_generate(GemContext *context, const SimMachine *machine, SimStyle style,
                              GemBuffer *output)
{
    SimCycle cycle = {context, machine, style, gem_sim_storage(context, machine),
                      .terms = gem_sim_terms_new(context)};
    gem_sim_lower(&cycle);
    gem_sim_list_updates(&cycle);
    gem_sim_use_vectors(&cycle);
    gem_sim_list_stores(&cycle);
    SimSchedule schedule = gem_sim_schedule(&cycle);
    gem_sim_print(&cycle, &schedule, output);
    return (SimGenerated){cycle.storage, schedule.statements.count};
}
