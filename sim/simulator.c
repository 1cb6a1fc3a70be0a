/* The cycle, told in a machine's edges: one for the clocks that rise, one for those that fall, and
 * as many with neither as asynchronous resets need. Most designs need only the first. */
#include "ir/support/bits.h"
#include "ir/support/time.h"
#include "sim/messages.h"
#include "sim/random.h"
#include "sim/state.h"

/* In the interpreter's instructions: about a millisecond's worth, and for native code likewise. */
enum { WORK_BETWEEN_REVIEWS = 1 << 20, NATIVE_GAIN = 32, WORK_OF_A_STEP = 50, FEW_CYCLES = 100 };

static void report_black_boxes(const GemDesign *design, const GemModule *module)
{
    bool *is_reported = gem_alloc(design->context, design->strings.count, sizeof(bool));
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemInstance *instance = &module->instances.items[i];
        const GemModule *box = design->modules.items[instance->module];
        if (is_reported[box->name])
            continue;
        is_reported[box->name] = true;
        GemPositionId position = instance->position ? instance->position : box->position;
        GemDiagnostic *error =
            gem_error_in(design->context, gem_position_place(design, position),
                         MSG_BLACK_BOX_IN_SIMULATION, gem_string(design, box->name));
        gem_note(error, GEM_NO_SPAN, "give it a model, by ending its declaration with `= ...`");
        gem_note(error, GEM_NO_SPAN,
                 "to test with its implementation, use the target verilog-tb or vhdl-tb");
    }
    gem_free(design->context, is_reported);
}

static bool has_later_edges(const SimMachine *machine)
{
    return machine->has_falling_edges || machine->resets_follow_state;
}

GemSimulator *gem_simulator_new(const GemDesign *design, const GemModule *module,
                                GemSimOptions options)
{
    GemContext *context = design->context;
    if (module->instances.count) {
        report_black_boxes(design, module);
        return NULL;
    }
    SimDemands demands = {options.keeps_names, options.keeps_names, options.on_check != NULL,
                          options.prints != NULL, options.until ? options.until->net : GEM_NONE};
    GemSimulator *simulator = GEM_NEW(context, GemSimulator);
    *simulator =
        (GemSimulator){design, options, .machine = gem_sim_machine(context, module, demands)};
    const SimMachine *machine = &simulator->machine;
    simulator->interpreter = (SimInterpreter){context, gem_sim_compile(machine), NULL};
    simulator->native = (SimNative){machine, .interpreter = &simulator->interpreter};
    simulator->is_reported = GEM_NEW_ARRAY(context, bool, machine->alarms.count);
    if (module->outputs.count && (options.keeps_names || has_later_edges(machine))) {
        SimView last = machine->views.items[module->outputs.count - 1];
        simulator->words_copied = last.word + gem_word_count(sim_width(machine, last.net));
        simulator->outputs = GEM_NEW_ARRAY(context, uint64_t, simulator->words_copied);
    }
    return simulator;
}

const GemModule *gem_simulator_module(const GemSimulator *simulator)
{
    return simulator->machine.module;
}

/* Returns the processor time since it was last called. */
static uint64_t count_time(GemSimulator *simulator)
{
    uint64_t now = gem_microseconds(CLOCK_PROCESS_CPUTIME_ID),
             lately = now - simulator->reviewed_at;
    simulator->reviewed_at = now;
    simulator->spent += lately;
    return lately;
}

void gem_simulator_power_off(GemSimulator *simulator)
{
    if (simulator->interpreter.values)
        count_time(simulator);
    gem_sim_native_off(&simulator->native);
    gem_sim_interpreter_off(&simulator->interpreter);
}

void gem_simulator_power_on(GemSimulator *simulator)
{
    const GemModule *module = simulator->machine.module;
    gem_simulator_power_off(simulator);
    simulator->reviewed_at = gem_microseconds(CLOCK_PROCESS_CPUTIME_ID);
    simulator->panel = gem_sim_interpreter_on(&simulator->interpreter);
    simulator->panel[SIM_RISING] = 1;
    for (uint32_t i = 0; i < module->inputs.count; i++)
        *gem_simulator_input(simulator, i) = module->inputs.items[i].role == GEM_PORT_CLOCK;
    if (!simulator->words_copied)
        simulator->outputs = simulator->panel;
    memset(simulator->is_reported, 0, simulator->machine.alarms.count * sizeof(bool));
    simulator->cycles = simulator->next_review = simulator->reviewed_cycle = 0;
    simulator->random = simulator->options.seed;
    simulator->observers = NULL;
}

uint64_t *gem_simulator_input(const GemSimulator *simulator, uint32_t index)
{
    return simulator->panel + simulator->machine.input_words[index];
}

const uint64_t *gem_simulator_output(const GemSimulator *simulator, uint32_t index)
{
    return simulator->outputs + simulator->machine.views.items[index].word;
}

uint64_t gem_simulator_cycles(const GemSimulator *simulator)
{
    return simulator->cycles;
}

void gem_simulator_observe(GemSimulator *simulator, GemSimObserver *observer)
{
    observer->next = simulator->observers;
    simulator->observers = observer;
}

uint64_t gem_simulator_random(GemSimulator *simulator)
{
    return gem_next_random(&simulator->random);
}

bool gem_simulator_was_random(const GemSimulator *simulator)
{
    return simulator->random != simulator->options.seed;
}

/* Edges */

static GEM_INLINE uint64_t run_engine(GemSimulator *simulator, uint64_t edges, bool may_halt)
{
    if (simulator->native.run)
        return simulator->native.run(simulator->native.state, simulator->panel, edges, may_halt);
    return gem_sim_interpret(&simulator->interpreter, edges, may_halt);
}

/* After computing. Each round returns some register to its first value, so the rounds end. */
static bool clear_registers(GemSimulator *simulator)
{
    uint64_t *panel = simulator->panel, rising = panel[SIM_RISING], falling = panel[SIM_FALLING];
    if (!panel[SIM_HALT] || !panel[SIM_CLEARING])
        return false;
    panel[SIM_RISING] = panel[SIM_FALLING] = 0;
    run_engine(simulator, 1, false);
    panel[SIM_RISING] = rising;
    panel[SIM_FALLING] = falling;
    return true;
}

static void settle(GemSimulator *simulator)
{
    do
        run_engine(simulator, 0, false);
    while (clear_registers(simulator));
}

/* This leaves in the panel what was so just before the edge. */
static GEM_INLINE void take_edge(GemSimulator *simulator)
{
    while (GEM_UNLIKELY(!run_engine(simulator, 1, true))) {
        if (clear_registers(simulator))
            continue;
        gem_sim_hear_alarms(simulator);
        run_engine(simulator, 1, false);
        return;
    }
}

static bool is_stopped(const GemSimulator *simulator)
{
    return simulator->machine.sole_clock && !simulator->panel[simulator->machine.sole_clock];
}

static void copy_outputs(const GemSimulator *simulator)
{
    if (simulator->words_copied)
        memcpy(simulator->outputs, simulator->panel, simulator->words_copied * sizeof(uint64_t));
}

static void show_observers(const GemSimulator *simulator, bool is_high)
{
    for (GemSimObserver *observer = simulator->observers; observer; observer = observer->next)
        observer->look(observer, is_high);
}

static void finish_cycle(GemSimulator *simulator)
{
    const SimMachine *machine = &simulator->machine;
    bool shows_high = simulator->observers && simulator->options.keeps_names;
    if (machine->has_falling_edges) {
        simulator->panel[SIM_RISING] = 0;
        simulator->panel[SIM_FALLING] = 1;
        take_edge(simulator);
        simulator->panel[SIM_FALLING] = 0;
        simulator->panel[SIM_RISING] = 1;
    } else if (shows_high || machine->resets_follow_state) {
        settle(simulator);
    }
    if (shows_high)
        show_observers(simulator, true);
    if (machine->has_falling_edges && machine->resets_follow_state)
        settle(simulator);
}

/* Cycles */

static void choose_engine(GemSimulator *simulator)
{
    uint64_t cycles = simulator->cycles, lately = count_time(simulator), to_come = 0;
    if (simulator->last_cycle > cycles && cycles > simulator->reviewed_cycle) {
        double rounds =
            (double)(simulator->last_cycle - cycles) / (double)(cycles - simulator->reviewed_cycle);
        to_come = 1 + (uint64_t)(rounds < UINT32_MAX ? rounds * (double)lately : UINT32_MAX);
    }
    simulator->reviewed_cycle = cycles;
    if (simulator->options.engine == GEM_ENGINE_AUTO)
        gem_sim_native_consider(&simulator->native, simulator->spent, to_come);
    else if (simulator->options.engine == GEM_ENGINE_NATIVE &&
             cycles >= simulator->options.hand_over)
        gem_sim_native_insist(&simulator->native);
}

static GEM_NOINLINE void review(GemSimulator *simulator)
{
    const GemContext *context = simulator->machine.context;
    const SimProgram *program = &simulator->interpreter.program;
    if (context->progress)
        context->progress(context->progress_data, "simulate", simulator->cycles, "cycles");
    uint64_t work = (uint64_t)program->settle.count + program->edge.count + WORK_OF_A_STEP;
    /* A hand-over reads every word of the memories, which a short test would not make up for. */
    bool is_ripe = (simulator->cycles + FEW_CYCLES) * work >= program->slot_count;
    if (!simulator->native.run && (is_ripe || simulator->options.engine == GEM_ENGINE_NATIVE))
        choose_engine(simulator);
    uint64_t budget = (uint64_t)WORK_BETWEEN_REVIEWS * (simulator->native.run ? NATIVE_GAIN : 1);
    uint64_t next = simulator->cycles + 1 + budget / work, hand_over = simulator->options.hand_over;
    simulator->next_review = hand_over > simulator->cycles && hand_over < next ? hand_over : next;
}

static uint64_t cycles_allowed(const GemSimulator *simulator)
{
    uint64_t limit = simulator->options.cycle_limit;
    return limit ? limit - simulator->cycles : UINT64_MAX;
}

void gem_simulator_peek(GemSimulator *simulator)
{
    settle(simulator);
    copy_outputs(simulator);
}

uint32_t gem_simulator_broken_assumptions(GemSimulator *simulator)
{
    run_engine(simulator, 0, false);
    return gem_sim_count_broken_assumptions(simulator);
}

bool gem_simulator_step(GemSimulator *simulator)
{
    if (GEM_UNLIKELY(!cycles_allowed(simulator))) {
        const GemModule *module = simulator->machine.module;
        gem_error_in(simulator->machine.context,
                     gem_position_place(simulator->design, module->position), MSG_TOO_MANY_CYCLES,
                     gem_string(simulator->design, module->name),
                     (unsigned long long)simulator->cycles);
        return false;
    }
    if (GEM_UNLIKELY(simulator->cycles >= simulator->next_review))
        review(simulator);
    simulator->has_failed = false;
    if (GEM_UNLIKELY(is_stopped(simulator))) {
        settle(simulator);
        gem_sim_hear_alarms(simulator);
    } else {
        take_edge(simulator);
    }
    copy_outputs(simulator);
    show_observers(simulator, false);
    if (simulator->observers || has_later_edges(&simulator->machine))
        finish_cycle(simulator);
    simulator->cycles++;
    return !simulator->has_failed;
}

bool gem_simulator_has_arrived(const GemSimulator *simulator)
{
    const GemPort *port = simulator->options.until;
    if (!port)
        return false;
    uint32_t index = (uint32_t)(port - simulator->machine.module->outputs.items);
    return !gem_bits_are_zero(gem_simulator_output(simulator, index), port->width);
}

static uint64_t least(uint64_t first, uint64_t second)
{
    return first < second ? first : second;
}

/* Cycles in which nothing halts are left to the engine, and a step follows each stretch of them. */
bool gem_simulator_run(GemSimulator *simulator, uint64_t cycles)
{
    bool is_plain =
        !simulator->observers && !has_later_edges(&simulator->machine) && !is_stopped(simulator);
    bool has_passed = true;
    simulator->last_cycle = simulator->options.until ? 0 : simulator->cycles + cycles;
    while (cycles--) {
        uint64_t stretch = least(least(cycles, cycles_allowed(simulator)),
                                 simulator->next_review - simulator->cycles);
        if (is_plain && stretch) {
            stretch = run_engine(simulator, stretch, true);
            simulator->cycles += stretch;
            cycles -= stretch;
        }
        has_passed = gem_simulator_step(simulator);
        if (!has_passed || gem_simulator_has_arrived(simulator))
            break;
    }
    simulator->last_cycle = 0;
    return has_passed;
}
