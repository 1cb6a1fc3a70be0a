#include "front/driver/record.h"

#include "front/elaborate/evaluate.h"
#include "front/elaborate/testcase.h"
#include "ir/file/file.h"
#include "ir/layout.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"

typedef GEM_VECTOR(uint64_t) Words;

typedef struct Recorder {
    GemSimObserver observer;
    GemContext *context;
    GemSimulator *simulator;
    Words values, controls;
    bool needs_controls; /* some clock has rested, or some reset been 1 */
} Recorder;

static void add_value(Recorder *recorder, const uint64_t *words, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        GEM_PUSH(recorder->context, recorder->values, words[i]);
}

static void add_row(GemSimObserver *observer, bool is_high)
{
    (void)is_high;
    Recorder *recorder = (Recorder *)observer;
    const GemModule *module = gem_simulator_module(recorder->simulator);
    size_t control = (size_t)recorder->controls.count * 64;
    for (uint32_t i = 0; i < gem_control_words(module); i++)
        GEM_PUSH(recorder->context, recorder->controls, 0);
    for (uint32_t i = 0; i < module->inputs.count; i++) {
        const GemPort *port = &module->inputs.items[i];
        const uint64_t *words = gem_simulator_input(recorder->simulator, i);
        if (gem_role_has_value(port->role)) {
            add_value(recorder, words, port->width);
        } else {
            gem_set_bit(recorder->controls.items, control++, *words);
            recorder->needs_controls |= *words != (port->role == GEM_PORT_CLOCK);
        }
    }
    for (uint32_t i = 0; i < module->outputs.count; i++)
        add_value(recorder, gem_simulator_output(recorder->simulator, i),
                  module->outputs.items[i].width);
}

/* The simulator flattens what it is given. */
static GemDesign *prepared_copy(const GemDesign *design)
{
    GemBuffer file = {.context = design->context};
    gem_design_write(design, &file);
    GemDesign *copy =
        gem_design_read(design->context, "<--record>", gem_buffer_text(&file), SIZE_MAX);
    if (!copy)
        gem_give_up(design->context);
    gem_buffer_release(&file);
    gem_sim_prepare(copy, false);
    return copy;
}

static void record_bench(Lowering *lowering, const GemDesign *copy, uint32_t index)
{
    GemSimOptions options = {
        .seed = lowering->seed, .cycle_limit = lowering->max_cycles, .prints = lowering->printed};
    Recorder recorder = {
        {.look = add_row},
        lowering->context,
        .simulator = gem_simulator_new(
            copy, copy->modules.items[copy->testcases.items[index].module], options)};
    if (!recorder.simulator)
        return;
    gem_simulator_power_on(recorder.simulator);
    gem_simulator_observe(recorder.simulator, &recorder.observer);
    evaluate_bench(lowering->evaluation, index, recorder.simulator);
    GemTestcase *testcase = &lowering->design->testcases.items[index];
    testcase->cycles = (uint32_t)gem_simulator_cycles(recorder.simulator);
    testcase->values = recorder.values.items;
    if (recorder.needs_controls)
        test_detail_at(lowering->design, index)->controls = recorder.controls.items;
    else
        GEM_RELEASE(lowering->context, recorder.controls);
    gem_simulator_power_off(recorder.simulator);
}

void record_benches(Lowering *lowering)
{
    const GemDesign *copy = NULL;
    for (uint32_t i = 0; i < lowering->design->testcases.count; i++) {
        if (!is_bench(lowering->evaluation, i))
            continue;
        copy = copy ? copy : prepared_copy(lowering->design);
        record_bench(lowering, copy, i);
    }
}
