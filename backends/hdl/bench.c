/* Names a bench's signals and works out its masks; bench.h gives their meaning. */
#include "backends/hdl/bench.h"

#include "backends/hdl/idioms.h"

void hdl_require_testcases(const GemJob *job)
{
    const GemDesign *design = job->design;
    if (!design->testcases.count)
        job->refuse(job, design->modules.items[design->top]->position,
                    "the design has no `testcase`, so a bench would check nothing");
}

static bool *find_unions(const GemDesign *design)
{
    bool *has_union = gem_alloc(design->context, design->layouts.count, sizeof(bool));
    for (uint32_t id = 0; id < design->layouts.count; id++) {
        const GemLayout *layout = &design->layouts.items[id];
        bool found = layout->kind == GEM_LAYOUT_UNION ||
                     (layout->kind == GEM_LAYOUT_ARRAY && has_union[layout->first]);
        for (uint32_t i = 0; layout->kind == GEM_LAYOUT_RECORD && i < layout->count; i++)
            found |= has_union[design->members.items[layout->first + i].layout];
        has_union[id] = found && layout->width;
    }
    return has_union;
}

static const char *claim(GemNames *scope, const char *wanted)
{
    return scope->claim(scope, wanted).bytes;
}

static HdlProbe make_probe(HdlBench *bench, GemNames *scope, const char *prefix,
                           const GemPort *port, bool is_output)
{
    GemContext *context = bench->writer->context;
    GemText name = bench->writer->design->strings.items[port->name];
    uint32_t words = gem_word_count(port->width);
    HdlProbe probe = {port,
                      .signal = claim(scope, gem_format(context, "%s_%s", prefix, name.bytes)),
                      .shown = hdl_plain_text(context, name),
                      .is_output = is_output,
                      .is_masked = is_output && bench->has_union[port->layout],
                      .value = gem_alloc(context, words, 3 * sizeof(uint64_t))};
    probe.exact = probe.value + words;
    probe.floor = probe.exact + words;
    if (is_output || port->role == GEM_PORT_DATA)
        probe.value_name = claim(
            scope, gem_format(context, "%s_%s", probe.signal, is_output ? "expected" : "given"));
    if (probe.is_masked) {
        bench->has_masks = true;
        probe.exact_name = claim(scope, gem_format(context, "%s_exact", probe.signal));
        probe.floor_name = claim(scope, gem_format(context, "%s_floor", probe.signal));
    }
    return probe;
}

static GemText on_one_line(GemContext *context, GemText name)
{
    enum { LONGEST = 200 };
    GemBuffer line = {.context = context};
    size_t length = name.length < LONGEST ? name.length : LONGEST;
    while (length && length < name.length && (name.bytes[length] & 0xc0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)name.bytes[i];
        gem_put_format(&line, byte < ' ' || byte == 0x7f ? "\\x%02x" : "%c", byte);
    }
    gem_put(&line, name.length > LONGEST ? "..." : "");
    gem_put_char(&line, '\0');
    return (GemText){line.start, strlen(line.start)};
}

static HdlTest make_test(HdlBench *bench, GemNames *scope, uint32_t index)
{
    const GemDesign *design = bench->writer->design;
    GemContext *context = design->context;
    const GemTestcase *testcase = &design->testcases.items[index];
    const GemModule *module = design->modules.items[testcase->module];
    const char *prefix = gem_format(context, "test%u", index + 1);
    uint32_t inputs = module->inputs.count;
    HdlTest test = {testcase, &bench->writer->units[testcase->module],
                    hdl_plain_text(context, design->strings.items[testcase->name]),
                    on_one_line(context, design->strings.items[testcase->name]),
                    .probe_count = inputs + module->outputs.count};
    test.instance = claim(scope, gem_format(context, "u_%s", prefix));
    test.step = claim(scope, gem_format(context, "step%u", index + 1));
    test.probes = gem_alloc(context, test.probe_count, sizeof(HdlProbe));
    for (uint32_t i = 0; i < test.probe_count; i++)
        test.probes[i] = make_probe(bench, scope, prefix, hdl_port(module, i), i >= inputs);
    return test;
}

HdlBench hdl_bench_new(HdlWriter *writer)
{
    const GemDesign *design = writer->design;
    const char *top = gem_string(design, design->modules.items[design->top]->name);
    HdlBench bench = {writer, .count = design->testcases.count, .has_union = find_unions(design)};
    bench.name =
        writer->unit_names->claim(writer->unit_names, gem_format(writer->context, "%s_tb", top));
    GemNames *scope = writer->job->new_names(writer->job);
    (void)scope->claim_exactly(scope, bench.name.bytes);
    bench.tests = gem_alloc(writer->context, bench.count, sizeof(HdlTest));
    for (uint32_t i = 0; i < bench.count; i++)
        bench.tests[i] = make_test(&bench, scope, i);
    return bench;
}

static void put_bit(uint64_t *words, uint32_t index, bool bit)
{
    words[index / 64] &= ~((uint64_t)1 << index % 64);
    words[index / 64] |= (uint64_t)bit << index % 64;
}

static void set_bits(uint64_t *words, uint32_t from, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        put_bit(words, from + i, true);
}

/* Returns the layout of the expected member, or GEM_NONE if it holds nothing. */
static GemLayoutId mask_tag(const GemDesign *design, const HdlProbe *probe, const GemLayout *layout,
                            uint32_t from)
{
    uint32_t width = hdl_bits_for(layout->count), last = layout->count - 1, tag = 0;
    from += layout->width - width;
    for (uint32_t i = 0; i < width; i++)
        tag |= (uint32_t)gem_bit(probe->value, from + i) << i;
    if (tag > last)
        tag = last;
    for (uint32_t i = 0; i < width; i++) {
        put_bit(probe->value, from + i, (tag >> i) & 1);
        put_bit(tag == last && i + 1 < width ? probe->floor : probe->exact, from + i, true);
    }
    return design->members.items[layout->first + tag].layout;
}

static void mask(const HdlBench *bench, const HdlProbe *probe, GemLayoutId id, uint32_t from)
{
    const GemDesign *design = bench->writer->design;
    const GemLayout *layout = &design->layouts.items[id];
    if (!bench->has_union[id]) {
        set_bits(probe->exact, from, layout->width);
    } else if (layout->kind == GEM_LAYOUT_UNION) {
        GemLayoutId member = mask_tag(design, probe, layout, from);
        if (member != GEM_NONE)
            mask(bench, probe, member, from);
    } else {
        for (uint32_t i = 0; i < layout->count; i++) {
            GemLayoutId part = layout->kind == GEM_LAYOUT_ARRAY
                                   ? layout->first
                                   : design->members.items[layout->first + i].layout;
            mask(bench, probe, part, from);
            from += design->layouts.items[part].width;
        }
    }
}

static void load_row(const HdlBench *bench, const HdlTest *test, uint32_t cycle)
{
    const HdlProbe *end = test->probes + test->probe_count;
    size_t stride = 0;
    for (const HdlProbe *probe = test->probes; probe < end; probe++)
        stride += probe->value_name ? gem_word_count(probe->port->width) : 0;
    size_t at = stride * cycle;
    for (const HdlProbe *probe = test->probes; probe < end; probe++) {
        size_t words = gem_word_count(probe->port->width);
        if (!probe->value_name)
            continue;
        memcpy(probe->value, test->testcase->values + at, words * sizeof(uint64_t));
        at += words;
        if (probe->is_masked) {
            memset(probe->exact, 0, words * sizeof(uint64_t));
            memset(probe->floor, 0, words * sizeof(uint64_t));
            mask(bench, probe, probe->port->layout, 0);
        }
    }
}

void hdl_write_cycle(const HdlBench *bench, const HdlTest *test, uint32_t cycle,
                     HdlPutArgument *put)
{
    HdlLine *line = &bench->writer->line;
    uint32_t count = 0;
    load_row(bench, test, cycle);
    hdl_put(line, test->step);
    for (const HdlProbe *probe = test->probes; probe < test->probes + test->probe_count; probe++) {
        const uint64_t *arguments[] = {probe->value, probe->exact, probe->floor};
        for (int i = 0; i < (probe->is_masked ? 3 : probe->value_name != NULL); i++) {
            hdl_put(line, count ? "," : "(");
            if (count++)
                hdl_break(line, " ");
            put(line, probe, arguments[i]);
        }
    }
    hdl_line(line, count ? ");" : ";");
}
