/* Binary AIGER, with symbols. Assertions are its bad states, and assumptions its constraints. */
#include "backends/aiger/graph.h"
#include "backends/common/gates.h"
#include "backends/common/interfaces.h"
#include "backends/common/namer.h"

typedef struct ClockTest {
    const GemJob *job;
    const GemModule *module;
    GemNet clock; /* the first that was met */
} ClockTest;

static void check_reading(const ClockTest *test, GemNet net, GemPositionId position)
{
    const GemModule *module = test->module;
    if (net < module->inputs.count && module->inputs.items[net].role == GEM_PORT_CLOCK &&
        !test->job->flag(test->job, "clock"))
        test->job->refuse(test->job, position,
                          "logic reads the clock, which the option `clock` leaves out");
}

static void check_clock(void *data, GemReading reading)
{
    ClockTest *test = data;
    const GemModule *module = test->module;
    if (reading.use != GEM_USE_CLOCK) {
        if (reading.reader != GEM_READER_WATCH)
            check_reading(test, reading.net, module->positions[reading.net]);
    } else if (test->clock == GEM_NONE) {
        test->clock = reading.net;
    } else if (test->clock != reading.net) {
        test->job->refuse(test->job,
                          reading.reader == GEM_READER_CHECK
                              ? module->checks.items[reading.index].position
                              : module->positions[module->registers.items[reading.index].output],
                          "it has several clocks, and AIGER has one");
    }
}

static void check_expressible(const GemJob *job, const GemModule *module)
{
    if (module->instances.count) {
        const GemInstance *instance = module->instances.items;
        GemString box = job->design->modules.items[instance->module]->name;
        job->refuse(job, instance->position,
                    gem_format(job->context, "`%s` is a black box, and AIGER has none",
                               gem_string(job->design, box)));
    }
    if (!fits_in_graph(module))
        job->refuse(job, 0, "it has more than 2^31 gates");
    ClockTest test = {job, module, GEM_NONE};
    gem_visit_readings(job->design, module, check_clock, &test);
    for (GemNet net = job->flag(job, "clock") ? module->nodes.count : 0; net < module->nodes.count;
         net++) {
        const GemNode *node = &module->nodes.items[net];
        for (uint32_t i = 0; i < gem_operand_count(node); i++)
            check_reading(&test, gem_operand(module, node, i), module->positions[net]);
    }
}

static Literals encode_outputs(GemContext *context, const Graph *graph)
{
    const GemModule *module = graph->module;
    size_t count = 0;
    for (uint32_t i = 0; i < module->outputs.count; i++)
        count += module->outputs.items[i].width;
    Literals all = {gem_alloc(context, count, sizeof(Literal)), 0};
    for (uint32_t i = 0; i < module->outputs.count; i++)
        for (uint32_t bit = 0; bit < module->outputs.items[i].width; bit++)
            all.items[all.count++] = literal_of(graph, module->outputs.items[i].net, bit);
    return all;
}

/* An assertion's literal says that it fails, and an assumption's that it does not. */
static Literals encode_checks(GemContext *context, Graph *graph, GemCheckKind kind)
{
    const GemModule *module = graph->module;
    Literals all = {gem_alloc(context, module->checks.count, sizeof(Literal)), 0};
    for (uint32_t i = 0; i < module->checks.count; i++) {
        const GemCheck *check = &module->checks.items[i];
        if (check->kind != kind)
            continue;
        Literal fails = literal_of(graph, check->condition, 0) ^ 1;
        if (check->enable != GEM_NONE)
            fails = and_of(graph, fails, literal_of(graph, check->enable, 0));
        all.items[all.count++] = fails ^ (kind == GEM_CHECK_ASSUME);
    }
    return all;
}

static void start_symbol(GemBuffer *output, char kind, uint32_t number)
{
    gem_put_char(output, kind);
    put_decimal(output, number);
    gem_put_char(output, ' ');
}

static void write_port_symbols(GemBuffer *output, char kind, uint32_t *number, GemText name,
                               uint32_t width)
{
    for (uint32_t bit = 0; bit < width; bit++) {
        start_symbol(output, kind, (*number)++);
        put_bit_name(output, name, width, bit);
        gem_put_char(output, '\n');
    }
}

/* ABC calls the input of latch `x` `x_in`, and refuses a file where something else is. */
static void keep_clear_of(const GemJob *job, GemNames *names, const char *name)
{
    size_t length = strlen(name), suffix = strlen("_in");
    if (length > suffix && !strcmp(name + length - suffix, "_in"))
        names->claim_exactly(names, gem_format(job->context, "%.*s", (int)(length - suffix), name));
}

static Namer latch_namer(const GemJob *job, const GemModule *module, const Interface *own)
{
    for (uint32_t i = 0; i < module->inputs.count; i++)
        keep_clear_of(job, own->inside, own->inputs[i].bytes);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        keep_clear_of(job, own->inside, own->outputs[i].bytes);
    for (uint32_t i = 0; i < module->registers.count; i++)
        keep_clear_of(job, own->inside,
                      gem_string(job->design, module->names[module->registers.items[i].output]));
    Namer namer = namer_new(job);
    namer_enter(&namer, own->inside);
    return namer;
}

static void write_check_symbols(const GemJob *job, const GemModule *module, GemNames *names,
                                GemCheckKind kind)
{
    for (uint32_t i = 0, number = 0; i < module->checks.count; i++) {
        const GemCheck *check = &module->checks.items[i];
        if (check->kind != kind)
            continue;
        start_symbol(job->output, kind == GEM_CHECK_ASSERT ? 'b' : 'c', number++);
        put_text(job->output, names->claim(names, gem_string(job->design, check->text)));
        gem_put_char(job->output, '\n');
    }
}

static void write_symbols(const GemJob *job, const Graph *graph)
{
    GemBuffer *output = job->output;
    const GemModule *module = graph->module;
    const Interface *own = &name_interfaces(job)[job->design->top];
    for (uint32_t i = 0, number = 0; i < module->inputs.count; i++)
        if (graph->literals[i] != GEM_NONE)
            write_port_symbols(output, 'i', &number, own->inputs[i], module->inputs.items[i].width);
    Namer namer = latch_namer(job, module, own);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemString name = module->names[module->registers.items[i].output];
        start_symbol(output, 'l', i);
        namer_put(output, &namer, name, namer_admit(&namer, name));
        gem_put_char(output, '\n');
    }
    for (uint32_t i = 0, number = 0; i < module->outputs.count; i++)
        write_port_symbols(output, 'o', &number, own->outputs[i], module->outputs.items[i].width);
    write_check_symbols(job, module, own->inside, GEM_CHECK_ASSERT);
    write_check_symbols(job, module, own->inside, GEM_CHECK_ASSUME);
    gem_put_format(output, "c\nGenerated by Gemini from %s\n", own->name.bytes);
}

static void emit(const GemJob *job)
{
    const GemModule *top = require_gates(job);
    check_expressible(job, top);
    Graph graph = start_graph(job->context, top, job->flag(job, "clock"), 0);
    encode_gates(&graph, NULL);
    for (uint32_t i = 0; i < top->registers.count; i++)
        graph.latches[i].next = literal_of(&graph, top->registers.items[i].next, 0);
    Literals outputs = encode_outputs(job->context, &graph);
    Literals bad_states = encode_checks(job->context, &graph, GEM_CHECK_ASSERT);
    Literals constraints = encode_checks(job->context, &graph, GEM_CHECK_ASSUME);
    write_graph(job->output, &graph, outputs, bad_states, constraints);
    write_symbols(job, &graph);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = GEM_FEATURE_CHECKS;
