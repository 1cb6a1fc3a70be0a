#include "prove/replay.h"

#include "ir/support/bits.h"
#include "sim/waves.h"

struct Replayer {
    const Problem *problem;
    GemSimulator *simulator;
    uint32_t *first_cycles;
    bool breaks_assumption;
    const Goal *reported; /* null if none is to be */
    GemTrace *waves;
};

static void note_check(void *data, GemSimulator *simulator, uint32_t check)
{
    Replayer *replayer = data;
    uint32_t goal = replayer->problem->goal_of_check[check];
    if (goal == GEM_NONE) {
        replayer->breaks_assumption = true;
        return;
    }
    if (replayer->first_cycles[goal] == GEM_NONE)
        replayer->first_cycles[goal] = (uint32_t)gem_simulator_cycles(simulator);
    if (replayer->reported == &replayer->problem->goals.items[goal])
        gem_simulator_report_check(simulator, check);
}

Replayer *replayer_new(const Problem *problem, bool for_waves)
{
    GemContext *context = problem->design->context;
    Replayer *replayer = GEM_NEW(context, Replayer);
    replayer->problem = problem;
    replayer->simulator = gem_simulator_new(
        problem->design, problem->module,
        (GemSimOptions){.keeps_names = for_waves, .on_check = note_check, .data = replayer});
    return replayer->simulator ? replayer : NULL;
}

/* Moves `digits` on to the next port's. */
static void read_port(const Problem *problem, const GemPort *port, const char **digits,
                      uint64_t *words)
{
    memset(words, 0, gem_word_count(port->width) * sizeof *words);
    for (uint32_t bit = 0; bit < port->width; bit++)
        gem_set_bit(words, bit, *(*digits)++ == '1');
    if (port->role == GEM_PORT_CLOCK && !problem->has_free_clocks)
        *words = 1;
}

const uint32_t *replay(Replayer *replayer, Trace trace)
{
    const Problem *problem = replayer->problem;
    const GemModule *module = problem->module;
    if (!replayer->first_cycles)
        replayer->first_cycles =
            gem_alloc(problem->design->context, problem->goals.count, sizeof(uint32_t));
    memset(replayer->first_cycles, 0xff, problem->goals.count * sizeof(uint32_t));
    replayer->breaks_assumption = false;
    gem_simulator_power_on(replayer->simulator);
    if (replayer->waves)
        gem_waves_record(replayer->waves);
    for (uint32_t cycle = 0; cycle < trace.cycles; cycle++) {
        for (uint32_t i = 0; i < module->inputs.count; i++)
            read_port(problem, &module->inputs.items[i], &trace.digits,
                      gem_simulator_input(replayer->simulator, i));
        (void)gem_simulator_step(replayer->simulator);
    }
    return replayer->breaks_assumption ? NULL : replayer->first_cycles;
}

void report_failure(const Problem *problem, const Goal *goal)
{
    problem->replayer->reported = goal;
    replay(problem->replayer, goal->trace);
    problem->replayer->reported = NULL;
}

void write_waves(const Problem *problem, Trace trace, GemBuffer *output)
{
    Replayer *replayer = replayer_new(problem, true);
    GemWaves *waves = gem_waves_new(problem->design, output);
    replayer->waves = gem_waves_declare(waves, problem->module->name, replayer->simulator);
    gem_waves_start(waves);
    replay(replayer, trace);
    gem_waves_finish(waves);
}

static void put_heading(GemBuffer *output, const char *name)
{
    bool is_quoted = strpbrk(name, "\",; \t\r\n");
    gem_put(output, is_quoted ? "\"" : "");
    for (; *name; name++)
        gem_put_bytes(output, (char[]){*name, *name}, *name == '"' ? 2 : 1);
    gem_put(output, is_quoted ? "\"" : "");
}

/* A module with no inputs still needs a row for each cycle, and any may have a column `clk`. */
void write_vectors(const Problem *problem, Trace trace, uint32_t port_count, GemBuffer *output)
{
    const GemPort *ports = problem->module->inputs.items;
    uint64_t *words = gem_alloc(problem->design->context,
                                gem_word_count(problem->graph.input_count), sizeof *words);
    for (uint32_t i = 0; i < port_count; i++) {
        gem_put(output, i ? "," : "");
        put_heading(output, gem_string(problem->design, ports[i].name));
    }
    gem_put(output, port_count ? "\n" : "clk\n");
    for (size_t cycle = 0; cycle < trace.cycles; cycle++) {
        const char *digits = trace.digits + cycle * problem->graph.input_count;
        for (uint32_t i = 0; i < port_count; i++) {
            read_port(problem, &ports[i], &digits, words);
            gem_put(output, i ? "," : "");
            gem_put_decimal(output, words, ports[i].width);
        }
        gem_put(output, port_count ? "\n" : "1\n");
    }
    gem_free(problem->design->context, words);
}
