/* A signal is a range of one net's bits, and any number of variables may show it. */
#include "sim/waves.h"

#include "ir/layout.h"
#include "ir/support/bits.h"
#include "sim/scopes.h"
#include "sim/values.h"

enum { HALF_CYCLE = 5, MOST_PARTS_OF_A_PORT = 4096, LONGEST_SPLIT_ARRAY = 256 };

typedef struct Signal {
    GemNet net;
    uint32_t offset, width;
    uint32_t last; /* where its last value is kept */
} Signal;

struct GemWaves {
    const GemDesign *design;
    GemBuffer *output;
    SimScopes scopes;
    GEM_VECTOR(Signal) signals;
    uint64_t time;
};

struct GemTrace {
    GemWaves *waves;
    const GemModule *module;
    uint32_t first_signal, end_signal;
    GemTable signal_index;
    GEM_VECTOR(uint64_t) last_values;
    uint32_t parts_left; /* of the port being declared */
    bool has_clock, has_begun;
};

GemWaves *gem_waves_new(const GemDesign *design, GemBuffer *output)
{
    GemWaves *waves = GEM_NEW(design->context, GemWaves);
    *waves = (GemWaves){design, output, .scopes = gem_sim_scopes_new(design->context)};
    return waves;
}

/* Declaring */

static uint32_t find_signal(GemTrace *trace, Signal wanted)
{
    GemWaves *waves = trace->waves;
    GemContext *context = waves->design->context;
    uint32_t hash = gem_hash_mix(wanted.net, (uint64_t)wanted.offset << 32 | wanted.width);
    GemProbe probe = gem_table_probe(&trace->signal_index, hash);
    for (uint32_t id; gem_table_next(&trace->signal_index, &probe, &id);) {
        Signal known = waves->signals.items[id];
        if (known.net == wanted.net && known.offset == wanted.offset && known.width == wanted.width)
            return id;
    }
    wanted.last = trace->last_values.count;
    for (uint32_t i = 0; i < gem_word_count(wanted.width); i++)
        GEM_PUSH(context, trace->last_values, 0);
    GEM_PUSH(context, waves->signals, wanted);
    gem_table_add(context, &trace->signal_index, hash, waves->signals.count - 1);
    return waves->signals.count - 1;
}

static void declare_signal(GemTrace *trace, SimEntryId scope, GemText name, Signal signal)
{
    if (signal.width)
        gem_sim_variable(&trace->waves->scopes, scope, name, find_signal(trace, signal),
                         signal.width);
}

static bool has_parts(const GemLayout *layout)
{
    return layout->width && !gem_layout_is_number(layout) &&
           (layout->kind != GEM_LAYOUT_ARRAY || layout->count <= LONGEST_SPLIT_ARRAY);
}

static void declare_value(GemTrace *trace, SimEntryId scope, GemText name, GemLayoutId id,
                          Signal signal);

static void declare_parts(GemTrace *trace, SimEntryId scope, const GemLayout *layout, Signal signal)
{
    const GemDesign *design = trace->waves->design;
    if (layout->kind == GEM_LAYOUT_UNION) {
        uint32_t width = gem_tag_width(layout->count);
        declare_signal(trace, scope, (GemText){"tag", 3},
                       (Signal){signal.net, signal.offset + layout->width - width, width, 0});
    }
    for (uint32_t i = 0; i < layout->count && trace->parts_left; i++) {
        GemMember part = {0, layout->first};
        GemText name;
        if (layout->kind == GEM_LAYOUT_ARRAY) {
            name.bytes = gem_format(design->context, "%u", i);
            name.length = strlen(name.bytes);
        } else {
            part = design->members.items[layout->first + i];
            name = design->strings.items[part.name];
        }
        if (part.layout == GEM_NONE)
            continue;
        declare_value(trace, scope, name, part.layout, signal);
        if (layout->kind != GEM_LAYOUT_UNION)
            signal.offset += design->layouts.items[part.layout].width;
    }
}

/* The whole, and a scope of the same name for its parts. */
static void declare_value(GemTrace *trace, SimEntryId scope, GemText name, GemLayoutId id,
                          Signal signal)
{
    const GemLayout *layout = &trace->waves->design->layouts.items[id];
    signal.width = layout->width;
    declare_signal(trace, scope, name, signal);
    if (!trace->parts_left)
        return;
    trace->parts_left--;
    if (has_parts(layout) && trace->parts_left)
        declare_parts(trace, gem_sim_scope(&trace->waves->scopes, scope, name, false), layout,
                      signal);
}

/* Enters a scope for each dot, and returns what follows the last. */
static GemText enter_scopes(GemWaves *waves, SimEntryId *scope, GemString path)
{
    GemText name = waves->design->strings.items[path];
    for (const char *dot; (dot = memchr(name.bytes, '.', name.length));) {
        size_t length = (size_t)(dot - name.bytes);
        *scope = gem_sim_scope(&waves->scopes, *scope, (GemText){name.bytes, length}, false);
        name = (GemText){dot + 1, name.length - length - 1};
    }
    return name;
}

static void declare_ports(GemTrace *trace, SimEntryId top, const GemPort *ports, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        SimEntryId scope = top;
        GemText name = enter_scopes(trace->waves, &scope, ports[i].name);
        trace->has_clock |= ports[i].role == GEM_PORT_CLOCK;
        trace->parts_left = MOST_PARTS_OF_A_PORT;
        declare_value(trace, scope, name, ports[i].layout, (Signal){.net = ports[i].net});
    }
}

static void declare_net(GemTrace *trace, SimEntryId scope, GemNet net)
{
    const GemNode *node = &trace->module->nodes.items[net];
    GemText name = enter_scopes(trace->waves, &scope, trace->module->names[net]);
    /* A named field of an input is the signal that its layout has declared already. */
    bool is_field = node->op == GEM_SLICE && node->a < trace->module->inputs.count;
    declare_signal(trace, scope, name,
                   (Signal){is_field ? node->a : net, is_field ? node->b : 0, node->width, 0});
}

GemTrace *gem_waves_declare(GemWaves *waves, GemString name, const GemModule *module)
{
    GemContext *context = waves->design->context;
    GemTrace *trace = GEM_NEW(context, GemTrace);
    *trace = (GemTrace){waves, module, .first_signal = waves->signals.count};
    SimEntryId top = gem_sim_scope(&waves->scopes, 0, waves->design->strings.items[name], true);
    declare_ports(trace, top, module->inputs.items, module->inputs.count);
    declare_ports(trace, top, module->outputs.items, module->outputs.count);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (module->names[net])
            declare_net(trace, top, net);
    trace->end_signal = waves->signals.count;
    gem_table_release(context, &trace->signal_index);
    return trace;
}

void gem_waves_start(GemWaves *waves)
{
    gem_put(waves->output, "$version gemini-sim $end\n$timescale 1ns $end\n");
    gem_sim_put_declarations(&waves->scopes, waves->output);
    gem_put(waves->output, "$enddefinitions $end\n");
}

/* Recording */

static void put_time(const GemWaves *waves)
{
    gem_put_char(waves->output, '#');
    gem_put_number(waves->output, waves->time);
    gem_put_char(waves->output, '\n');
}

static void put_change(GemBuffer *output, uint32_t signal, const uint64_t *value, uint32_t width)
{
    uint32_t length = gem_bits_length(value, width);
    gem_put(output, width > 1 ? "b" : "");
    gem_put_binary(output, value, length ? length : 1);
    gem_put(output, width > 1 ? " " : "");
    gem_sim_put_code(output, signal);
    gem_put_char(output, '\n');
}

/* Returns whether `last` changed. */
static bool update(uint64_t *last, const uint64_t *words, Signal signal)
{
    uint64_t changes = 0;
    for (uint32_t at = 0; at < signal.width; at += 64, last++) {
        uint32_t count = signal.width - at < 64 ? signal.width - at : 64;
        uint64_t word = gem_bits_field(words, signal.offset + at, count);
        changes |= *last ^ word;
        *last = word;
    }
    return changes;
}

static void record(GemTrace *trace, const GemSimulator *simulator, uint64_t clock)
{
    const GemWaves *waves = trace->waves;
    const GemModule *module = trace->module;
    put_time(waves);
    for (uint32_t id = trace->first_signal; id < trace->end_signal; id++) {
        Signal signal = waves->signals.items[id];
        bool is_clock = signal.net < module->inputs.count &&
                        module->inputs.items[signal.net].role == GEM_PORT_CLOCK;
        const uint64_t *words = is_clock ? &clock : gem_simulator_value(simulator, signal.net);
        uint64_t *last = trace->last_values.items + signal.last;
        if (update(last, words, signal) || !trace->has_begun)
            put_change(waves->output, id, last, signal.width);
    }
    trace->has_begun = true;
}

void gem_waves_tick(GemTrace *trace, GemSimulator *simulator)
{
    record(trace, simulator, 0);
    trace->waves->time += HALF_CYCLE;
    if (trace->has_clock) {
        gem_simulator_tick(simulator);
        gem_simulator_settle(simulator);
        record(trace, simulator, 1);
    }
    trace->waves->time += HALF_CYCLE;
}

void gem_waves_finish(GemWaves *waves)
{
    put_time(waves);
}
