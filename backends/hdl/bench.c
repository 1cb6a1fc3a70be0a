/* Names a bench's signals, works out its masks and orders a cycle; bench.h gives their meaning. */
#include "backends/hdl/bench.h"

#include "backends/hdl/idioms.h"

static bool is_table(const GemDesign *design, uint32_t testcase)
{
    return gem_test_detail(design, testcase).kind == GEM_TEST_TABLE;
}

void hdl_require_testcases(const GemJob *job)
{
    const GemDesign *design = job->design;
    for (uint32_t i = 0; i < design->testcases.count; i++)
        if (is_table(design, i))
            return;
    job->refuse(job, design->modules.items[design->top]->position,
                "the design has no `testcase` that is a list, or that `gemini-lower --record` has "
                "stored as one, so a bench would check nothing");
}

static const char *claim(GemNames *scope, const char *wanted)
{
    return scope->claim(scope, wanted).bytes;
}

static HdlProbe make_probe(HdlBench *bench, GemNames *scope, const char *prefix,
                           const GemPort *port, bool is_output, GemTestDetail detail)
{
    GemContext *context = bench->writer->context;
    GemText name = bench->writer->design->strings.items[port->name];
    uint32_t words = gem_word_count(port->width);
    HdlProbe probe = {port,
                      .signal = claim(scope, gem_format(context, "%s_%s", prefix, name.bytes)),
                      .shown = hdl_plain_text(context, name),
                      .is_output = is_output,
                      .is_masked =
                          is_output && (detail.cares || bench->writer->has_union[port->layout]),
                      .is_clock = !is_output && port->role == GEM_PORT_CLOCK,
                      .is_pin = !is_output && port->role == GEM_PORT_PIN,
                      .value = gem_alloc(context, words, 3 * sizeof(uint64_t))};
    probe.exact = probe.value + words;
    probe.floor = probe.exact + words;
    probe.level = probe.is_pin || (probe.is_clock && bench->buffers_clocks)
                      ? claim(scope, gem_format(context, "%s_level", probe.signal))
                      : probe.signal;
    bench->has_pins |= probe.is_pin;
    if (is_output || gem_role_has_value(port->role) || detail.controls)
        probe.value_name = claim(
            scope, gem_format(context, "%s_%s", probe.signal, is_output ? "expected" : "given"));
    if (probe.is_masked)
        probe.exact_name = claim(scope, gem_format(context, "%s_exact", probe.signal));
    if (is_output && bench->writer->has_union[port->layout]) {
        bench->has_masks = true;
        probe.floor_name = claim(scope, gem_format(context, "%s_floor", probe.signal));
    }
    return probe;
}

static HdlTest make_test(HdlBench *bench, GemNames *scope, uint32_t index)
{
    const GemDesign *design = bench->writer->design;
    GemContext *context = design->context;
    const GemTestcase *testcase = &design->testcases.items[index];
    const GemModule *module = design->modules.items[testcase->module];
    const char *prefix = gem_format(context, "test%u", index + 1);
    uint32_t inputs = module->inputs.count, ports = port_count(module);
    HdlTest test = {testcase,
                    gem_test_detail(design, index),
                    &bench->writer->units[testcase->module],
                    hdl_plain_text(context, design->strings.items[testcase->name]),
                    hdl_on_one_line(context, design->strings.items[testcase->name]),
                    .probes = gem_alloc(context, ports, sizeof(HdlProbe))};
    test.instance = claim(scope, gem_format(context, "u_%s", prefix));
    test.step = claim(scope, gem_format(context, "step%u", index + 1));
    test.probes_end = test.probes + ports;
    for (uint32_t i = 0; i < ports; i++)
        test.probes[i] =
            make_probe(bench, scope, prefix, port_at(module, i), i >= inputs, test.detail);
    return test;
}

HdlBench hdl_bench_new(HdlWriter *writer, bool buffers_clocks)
{
    const GemDesign *design = writer->design;
    const char *top = gem_string(design, design->modules.items[design->top]->name);
    HdlBench bench = {writer, .buffers_clocks = buffers_clocks};
    bench.name =
        writer->unit_names->claim(writer->unit_names, gem_format(writer->context, "%s_tb", top));
    GemNames *scope = writer->job->new_names(writer->job);
    (void)scope->claim_exactly(scope, bench.name.bytes);
    bench.tests = gem_alloc(writer->context, design->testcases.count, sizeof(HdlTest));
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        if (is_table(design, i)) {
            HdlTest test = make_test(&bench, scope, i);
            bench.tests[bench.count++] = test;
        }
    }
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
    uint32_t width = bits_to_tell(layout->count), last = layout->count - 1, tag = 0;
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
    if (!bench->writer->has_union[id]) {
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

static bool is_control(const HdlProbe *probe)
{
    return !probe->is_output && !gem_role_has_value(probe->port->role);
}

/* How far apart the rows are, and then where the next port lies in each. */
typedef struct Places {
    size_t value, care; /* in words */
    size_t control;     /* in bits */
} Places;

static void pass_port(Places *places, const HdlProbe *probe)
{
    size_t words = gem_word_count(probe->port->width);
    places->control += is_control(probe);
    places->value += is_control(probe) ? 0 : words;
    places->care += probe->is_output ? words : 0;
}

static void load_masks(const HdlBench *bench, const HdlProbe *probe, const uint64_t *cares)
{
    size_t words = gem_word_count(probe->port->width);
    memset(probe->exact, 0, words * sizeof(uint64_t));
    memset(probe->floor, 0, words * sizeof(uint64_t));
    mask(bench, probe, probe->port->layout, 0);
    for (size_t i = 0; cares && i < words; i++) {
        probe->exact[i] &= cares[i];
        probe->floor[i] &= cares[i];
    }
}

void hdl_load_row(const HdlBench *bench, const HdlTest *test, uint32_t cycle)
{
    const HdlProbe *end = test->probes_end;
    GemTestDetail detail = test->detail;
    Places at = {0};
    for (const HdlProbe *probe = test->probes; probe < end; probe++)
        pass_port(&at, probe);
    at = (Places){at.value * cycle, at.care * cycle, (at.control + 63) / 64 * 64 * cycle};
    for (const HdlProbe *probe = test->probes; probe < end; pass_port(&at, probe++)) {
        if (!is_control(probe))
            memcpy(probe->value, test->testcase->values + at.value,
                   gem_word_count(probe->port->width) * sizeof(uint64_t));
        else if (detail.controls)
            *probe->value = gem_bit(detail.controls, at.control);
        if (probe->is_masked)
            load_masks(bench, probe, detail.cares ? detail.cares + at.care : NULL);
    }
}

static void write_edges(HdlLine *line, const HdlTest *test, const HdlBenchSyntax *syntax,
                        bool is_rising)
{
    bool has_clock = false;
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++) {
        if (!probe->is_clock)
            continue;
        has_clock = true;
        hdl_line_format(line, "%s%s%s;", probe->level, syntax->assignment,
                        !is_rising          ? syntax->low
                        : probe->value_name ? probe->value_name
                                            : syntax->high);
    }
    if (has_clock)
        hdl_line(line, syntax->pause);
}

void hdl_write_step(HdlLine *line, const HdlTest *test, const HdlBenchSyntax *syntax)
{
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++)
        if (!probe->is_output && !probe->is_clock && probe->value_name)
            syntax->write_input(line, probe);
    hdl_line(line, syntax->pause);
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++)
        if (probe->is_output)
            syntax->write_check(line, test, probe);
    write_edges(line, test, syntax, true);
    write_edges(line, test, syntax, false);
}

static void write_call(HdlLine *line, const HdlTest *test, const HdlBenchSyntax *syntax)
{
    uint32_t count = 0;
    hdl_put(line, test->step);
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++) {
        const uint64_t *arguments[] = {probe->value, probe->exact, probe->floor};
        for (int i = 0; i < !!probe->value_name + !!probe->exact_name + !!probe->floor_name; i++) {
            if (count++)
                hdl_put_comma(line);
            else
                hdl_put(line, "(");
            syntax->put_argument(line, probe, arguments[i]);
        }
    }
    hdl_line(line, count ? ");" : ";");
}

void hdl_write_cycles(const HdlBench *bench, const HdlTest *test, const HdlBenchSyntax *syntax)
{
    for (uint32_t cycle = 0; cycle < test->testcase->cycles; cycle++) {
        hdl_load_row(bench, test, cycle);
        write_call(&bench->writer->line, test, syntax);
    }
}
