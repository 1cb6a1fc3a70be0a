/* What is said when a check fails or prints, or two clocks write one word. */
#include "ir/support/buffer.h"
#include "sim/messages.h"
#include "sim/state.h"
#include "sim/values.h"

static const GemCheck *check_of(const GemSimulator *simulator, const SimAlarm *alarm)
{
    return &simulator->machine.module->checks.items[alarm->check];
}

static bool sounds(const GemSimulator *simulator, const SimAlarm *alarm)
{
    return simulator->panel[SIM_HALT] && simulator->panel[alarm->word];
}

/* A watch's value. `words` moves on to the next one's. */
static GemValue take_watch(const GemDesign *design, const GemWatch *watch, const uint64_t **words)
{
    GemValue value = {design, watch->layout, *words, 0};
    *words += gem_word_count(design->layouts.items[watch->layout].width);
    return value;
}

static void print(const GemSimulator *simulator, const SimAlarm *alarm)
{
    const GemDesign *design = simulator->design;
    const GemCheck *check = check_of(simulator, alarm);
    const uint64_t *words = simulator->panel + alarm->word + 1;
    GemBuffer *output = simulator->options.prints;
    gem_put(output, "cycle ");
    gem_put_number(output, simulator->cycles);
    gem_put(output, ": ");
    gem_put_printable(output, design->strings.items[check->text]);
    for (uint32_t i = 0; i < check->watch_count; i++) {
        const GemWatch *watch = &simulator->machine.module->watches.items[check->first_watch + i];
        GemValue value = take_watch(design, watch, &words);
        if (watch->net == GEM_NONE)
            continue;
        gem_put(output, i ? ", " : check->text ? " = " : "");
        gem_put_value(output, value);
    }
    gem_put_char(output, '\n');
}

static GemDiagnostic *report_check(const GemSimulator *simulator, const SimAlarm *alarm)
{
    const GemDesign *design = simulator->design;
    const GemCheck *check = check_of(simulator, alarm);
    GemPlace place = gem_position_place(design, check->position);
    const char *text = gem_printable(design, check->text);
    unsigned long long cycle = simulator->cycles;
    GemDiagnostic *error =
        check->kind == GEM_CHECK_ASSUME
            ? gem_error_in(design->context, place, MSG_ASSUMPTION_BROKEN, text, cycle)
            : gem_error_in(design->context, place, MSG_ASSERTION_FAILS, text, cycle);
    if (check->scope)
        gem_note(error, GEM_NO_SPAN, "in the instance `%s`", gem_string(design, check->scope));
    const uint64_t *words = simulator->panel + alarm->word + 1;
    for (uint32_t i = 0; i < check->watch_count; i++) {
        const GemWatch *watch = &simulator->machine.module->watches.items[check->first_watch + i];
        gem_note(error, GEM_NO_SPAN, "%s = %s", gem_string(design, watch->name),
                 gem_value_text(take_watch(design, watch, &words)));
    }
    return error;
}

GemDiagnostic *gem_simulator_report_check(const GemSimulator *simulator, uint32_t check)
{
    const SimAlarm *alarm = simulator->machine.alarms.items;
    while (alarm->check != check)
        alarm++;
    return report_check(simulator, alarm);
}

static void report_collision(const GemSimulator *simulator, const SimAlarm *alarm)
{
    const GemDesign *design = simulator->design;
    const GemModule *module = simulator->machine.module;
    const GemWrite *first = &module->writes.items[alarm->writes[0]];
    const GemWrite *second = &module->writes.items[alarm->writes[1]];
    GemString name = module->memories.items[first->memory].name;
    GemDiagnostic *error = gem_error_in(
        design->context, gem_position_place(design, second->position), MSG_WRITES_COLLIDE,
        (unsigned long long)simulator->cycles,
        gem_string(design, module->inputs.items[first->clock].name),
        gem_string(design, module->inputs.items[second->clock].name),
        (unsigned long long)simulator->panel[alarm->word + 1],
        name ? gem_format(design->context, "`%s`", gem_string(design, name)) : "a memory");
    gem_note_in(error, gem_position_place(design, first->position), "the other write is here");
}

static void hear(GemSimulator *simulator, uint32_t index)
{
    const SimAlarm *alarm = &simulator->machine.alarms.items[index];
    bool is_check = alarm->check != GEM_NONE;
    if (is_check && check_of(simulator, alarm)->kind == GEM_CHECK_PRINT) {
        print(simulator, alarm);
        return;
    }
    simulator->has_failed |= !is_check || check_of(simulator, alarm)->kind != GEM_CHECK_COVER;
    if (is_check && simulator->options.on_check) {
        simulator->options.on_check(simulator->options.data, simulator, alarm->check);
    } else if (!simulator->is_reported[index]) {
        simulator->is_reported[index] = true;
        if (is_check)
            report_check(simulator, alarm);
        else
            report_collision(simulator, alarm);
    }
}

void gem_sim_hear_alarms(GemSimulator *simulator)
{
    for (uint32_t i = 0; i < simulator->machine.alarms.count; i++)
        if (sounds(simulator, &simulator->machine.alarms.items[i]))
            hear(simulator, i);
}

uint32_t gem_sim_count_broken_assumptions(const GemSimulator *simulator)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < simulator->machine.alarms.count; i++) {
        const SimAlarm *alarm = &simulator->machine.alarms.items[i];
        count += sounds(simulator, alarm) && alarm->check != GEM_NONE &&
                 check_of(simulator, alarm)->kind == GEM_CHECK_ASSUME;
    }
    return count;
}
