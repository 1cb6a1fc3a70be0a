/* A signal is a range of the panel's bits, and any number of variables may show it. */
#include "sim/waves.h"

#include "ir/layout.h"
#include "ir/lookup.h"
#include "ir/support/bits.h"
#include "sim/scopes.h"
#include "sim/state.h"
#include "sim/values.h"

enum { HALF_CYCLE = 5, MOST_PARTS_OF_A_VALUE = 4096, LONGEST_SPLIT_ARRAY = 256 };
enum { LONGEST_FRAME = SIM_LONGEST_CODE + 6 }; /* of the bytes that go with a value's digits */

typedef struct Signal {
    uint32_t word, offset, width; /* the offset is in bits, from that word */
    GemLayoutId constructors;     /* unless 0, it is this union's tag, shown by name */
} Signal;

struct GemWaves {
    const GemDesign *design;
    GemBuffer *output;
    SimScopes scopes;
    GEM_VECTOR(Signal) signals;
    const char **constructor_names; /* by member */
    uint64_t time;
};

struct GemTrace {
    GemSimObserver observer;
    GemWaves *waves;
    GemSimulator *simulator;
    uint32_t first_signal, end_signal;
    GemTable signal_index;
    uint32_t parts_left; /* of the value being declared */
    uint64_t *last;      /* the panel as last recorded */
    GEM_VECTOR(uint32_t) clock_words;
    uint64_t *ticks; /* for each clock */
    bool has_begun;
};

GemWaves *gem_waves_new(const GemDesign *design, GemBuffer *output)
{
    GemWaves *waves = GEM_NEW(design->context, GemWaves);
    *waves = (GemWaves){design, output, .scopes = gem_sim_scopes_new(design->context)};
    waves->constructor_names = GEM_NEW_ARRAY(design->context, const char *, design->members.count);
    return waves;
}

/* Declaring */

static uint32_t find_signal(GemTrace *trace, Signal wanted)
{
    GemWaves *waves = trace->waves;
    GemContext *context = waves->design->context;
    wanted.word += wanted.offset / 64;
    wanted.offset %= 64;
    uint32_t hash = gem_hash_bytes(&wanted, sizeof wanted);
    GemProbe probe = gem_table_probe(&trace->signal_index, hash);
    for (uint32_t id; gem_table_next(&trace->signal_index, &probe, &id);)
        if (!memcmp(&waves->signals.items[id], &wanted, sizeof wanted))
            return id;
    GEM_PUSH(context, waves->signals, wanted);
    gem_table_add(context, &trace->signal_index, hash, waves->signals.count - 1);
    return waves->signals.count - 1;
}

static void declare_signal(GemTrace *trace, SimEntryId scope, GemText name, Signal signal)
{
    if (signal.width)
        gem_sim_variable(&trace->waves->scopes, scope, name, find_signal(trace, signal),
                         signal.constructors ? SIM_TEXT_WIDTH : signal.width);
}

static bool has_parts(const GemLayout *layout)
{
    return layout->width && !gem_layout_is_number(layout) &&
           (layout->kind != GEM_LAYOUT_ARRAY || layout->count <= LONGEST_SPLIT_ARRAY);
}

static void declare_value(GemTrace *trace, SimEntryId scope, GemText name, GemLayoutId id,
                          Signal signal);

static void declare_tag(GemTrace *trace, SimEntryId scope, GemLayoutId id, Signal whole)
{
    GemWaves *waves = trace->waves;
    const GemDesign *design = waves->design;
    const GemLayout *layout = &design->layouts.items[id];
    uint32_t width = gem_tag_width(layout->count);
    Signal tag = {whole.word, whole.offset + layout->width - width, width, 0};
    declare_signal(trace, scope, (GemText){"tag", strlen("tag")}, tag);
    tag.constructors = id;
    declare_signal(trace, scope, (GemText){"constructor", strlen("constructor")}, tag);
    for (uint32_t i = layout->first;
         i < layout->first + layout->count && !waves->constructor_names[i]; i++)
        waves->constructor_names[i] = gem_sim_legal_name(
            design->context, design->strings.items[design->members.items[i].name]);
}

static void declare_parts(GemTrace *trace, SimEntryId scope, GemLayoutId id, Signal signal)
{
    const GemDesign *design = trace->waves->design;
    const GemLayout *layout = &design->layouts.items[id];
    if (layout->kind == GEM_LAYOUT_UNION)
        declare_tag(trace, scope, id, signal);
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
        declare_parts(trace, gem_sim_scope(&trace->waves->scopes, scope, name, false), id, signal);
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

/* A field of an input is the signal that the input's layout has declared already. */
static Signal signal_of(const SimMachine *machine, GemNet net)
{
    const GemNode *node = &machine->nodes.items[sim_original(machine, net)];
    bool is_field = node->op == GEM_SLICE && node->a < machine->module->inputs.count;
    return (Signal){machine->net_words[is_field ? node->a : net], is_field ? node->b : 0,
                    node->width, 0};
}

/* The layout may be GEM_NONE. */
static void declare_net(GemTrace *trace, SimEntryId scope, GemString path, GemNet net,
                        GemLayoutId layout)
{
    GemText name = enter_scopes(trace->waves, &scope, path);
    Signal signal = signal_of(&trace->simulator->machine, net);
    trace->parts_left = MOST_PARTS_OF_A_VALUE;
    if (layout == GEM_NONE)
        declare_signal(trace, scope, name, signal);
    else
        declare_value(trace, scope, name, layout, signal);
}

static void declare_module(GemTrace *trace, SimEntryId top, const GemModule *module)
{
    for (uint32_t i = 0; i < gem_port_count(module); i++) {
        const GemPort *port = gem_port_at(module, i);
        declare_net(trace, top, port->name, port->net, port->layout);
        if (port->role == GEM_PORT_CLOCK && i < module->inputs.count)
            GEM_PUSH(trace->waves->design->context, trace->clock_words,
                     trace->simulator->machine.input_words[i]);
    }
    for (GemNet net = module->inputs.count; net < module->nodes.count; net++)
        if (module->names[net])
            declare_net(trace, top, module->names[net], net, gem_net_type(module, net));
}

GemTrace *gem_waves_declare(GemWaves *waves, GemString name, GemSimulator *simulator)
{
    GemContext *context = waves->design->context;
    GemTrace *trace = GEM_NEW(context, GemTrace);
    *trace = (GemTrace){.waves = waves, simulator, .first_signal = waves->signals.count};
    SimEntryId top = gem_sim_scope(&waves->scopes, 0, waves->design->strings.items[name], true);
    declare_module(trace, top, simulator->machine.module);
    trace->end_signal = waves->signals.count;
    gem_table_release(context, &trace->signal_index);
    trace->last = GEM_NEW_ARRAY(context, uint64_t, simulator->machine.panel_words);
    trace->ticks = GEM_NEW_ARRAY(context, uint64_t, trace->clock_words.count);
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

static GEM_INLINE uint32_t digit_count(uint64_t value)
{
#ifdef __GNUC__
    return 64 - (uint32_t)__builtin_clzll(value | 1);
#else
    return gem_bits_length(&(uint64_t){value | 1}, 64);
#endif
}

/* Four digits at a time, from the top. It may write three bytes beyond its end. */
static GEM_INLINE char *write_binary(char *to, uint64_t value, uint32_t length)
{
    static const char digits[] = "0000000100100011010001010110011110001001101010111100110111101111";
    value <<= 64 - length;
    for (uint32_t at = 0; at < length; at += 4, value <<= 4)
        memcpy(to + at, digits + 4 * (value >> 60), 4);
    return to + length;
}

static GEM_INLINE void put_bits(GemBuffer *output, uint32_t id, const uint64_t *words,
                                Signal signal)
{
    char *to = gem_buffer_reserve(output, (size_t)signal.width + LONGEST_FRAME);
    uint32_t length = (signal.width - 1) % 64 + 1;
    *to = 'b';
    to += signal.width > 1;
    uint32_t end = signal.width;
    uint64_t top = gem_bits_field(words, signal.offset + end - length, length);
    for (end -= length; !top && end; end -= 64)
        top = gem_bits_field(words, signal.offset + end - 64, 64);
    to = write_binary(to, top, digit_count(top));
    for (; end; end -= 64)
        to = write_binary(to, gem_bits_field(words, signal.offset + end - 64, 64), 64);
    *to = ' ';
    to = sim_write_code(to + (signal.width > 1), id);
    *to = '\n';
    output->next = to + 1;
}

static GEM_NOINLINE void put_constructor(const GemWaves *waves, uint32_t id, const uint64_t *words,
                                         Signal signal)
{
    const GemLayout *layout = &waves->design->layouts.items[signal.constructors];
    GemBuffer *output = waves->output;
    uint64_t tag = gem_bits_field(words, signal.offset, signal.width);
    gem_put_char(output, 's');
    gem_put(
        output,
        waves->constructor_names[layout->first + (tag < layout->count ? tag : layout->count - 1)]);
    gem_put_char(output, ' ');
    output->next = sim_write_code(gem_buffer_reserve(output, SIM_LONGEST_CODE), id);
    gem_put_char(output, '\n');
}

static GEM_INLINE bool has_changed(const uint64_t *panel, const uint64_t *last, Signal signal)
{
    uint32_t word = signal.word, left = signal.offset + signal.width;
    uint64_t changes = panel[word] ^ last[word];
    if (!changes && left <= 64)
        return false;
    changes &= ~gem_low_mask(signal.offset);
    for (; left > 64 && !changes; left -= 64, word++)
        changes = panel[word + 1] ^ last[word + 1];
    return changes & gem_low_mask(left);
}

static void record(GemTrace *trace)
{
    const uint64_t *panel = trace->simulator->panel, *last = trace->last;
    bool has_begun = trace->has_begun;
    const Signal *signals = trace->waves->signals.items;
    put_time(trace->waves);
    for (uint32_t id = trace->first_signal, end = trace->end_signal; id < end; id++) {
        if (!has_changed(panel, last, signals[id]) && has_begun)
            continue;
        if (signals[id].constructors)
            put_constructor(trace->waves, id, panel + signals[id].word, signals[id]);
        else
            put_bits(trace->waves->output, id, panel + signals[id].word, signals[id]);
    }
    memcpy(trace->last, panel, trace->simulator->machine.panel_words * sizeof *panel);
    trace->has_begun = true;
}

/* A clock's word says whether it ticks, which is its level in the second half of the cycle. */
static void record_with_clocks_low(GemTrace *trace)
{
    uint64_t *panel = trace->simulator->panel;
    for (uint32_t i = 0; i < trace->clock_words.count; i++) {
        trace->ticks[i] = panel[trace->clock_words.items[i]];
        panel[trace->clock_words.items[i]] = 0;
    }
    record(trace);
    for (uint32_t i = 0; i < trace->clock_words.count; i++)
        panel[trace->clock_words.items[i]] = trace->ticks[i];
}

static void look(GemSimObserver *observer, bool is_high)
{
    GemTrace *trace = (GemTrace *)observer;
    if (!is_high)
        record_with_clocks_low(trace);
    else if (trace->clock_words.count)
        record(trace);
    trace->waves->time += HALF_CYCLE;
}

void gem_waves_record(GemTrace *trace)
{
    trace->observer.look = look;
    gem_simulator_observe(trace->simulator, &trace->observer);
}

void gem_waves_finish(GemWaves *waves)
{
    put_time(waves);
}
