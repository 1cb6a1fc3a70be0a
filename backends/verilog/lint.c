/* What keeps Verilator quiet: the wire that takes unread bits, and waivers. */
#include "backends/verilog/verilog.h"

typedef struct Unused {
    HdlWriter *writer;
    GemBuffer signals; /* those that are not read whole, as Partial in the order of their nets */
    uint64_t *read;    /* a bit for each of their bits */
    GemBuffer ranges;
} Unused;

typedef struct Partial {
    GemNet net;
    size_t first_word;
} Partial;

static void find_partial_signals(Unused *unused)
{
    const HdlWriter *writer = unused->writer;
    const uint8_t *flags = writer->flags;
    size_t words = 0;
    for (GemNet net = 0, count = writer->module->nodes.count; net < count; net++) {
        if ((flags[net] & (HDL_SIGNAL | HDL_WHOLE)) != HDL_SIGNAL)
            continue;
        HDL_PUSH(Partial, unused->signals, net, words);
        words += gem_word_count(writer->nodes[net].width);
    }
    unused->read = gem_alloc(writer->context, words, sizeof(uint64_t));
}

static uint64_t *read_bits_of(const Unused *unused, GemNet net)
{
    const Partial *first = HDL_ITEMS(Partial, unused->signals);
    for (size_t count = HDL_COUNT(Partial, unused->signals); count > 1;) {
        size_t half = count / 2;
        first += first[half].net <= net ? half : 0;
        count -= half;
    }
    return unused->read + first->first_word;
}

static HDL_INLINE void mark_range(const Unused *unused, HdlRange range)
{
    if (unused->writer->flags[range.signal] & HDL_WHOLE)
        return;
    uint64_t *words = read_bits_of(unused, range.signal);
    for (uint32_t at = range.from, left = range.width, step; left; at += step, left -= step) {
        step = left < 64 - at % 64 ? left : 64 - at % 64;
        words[at / 64] |= UINT64_MAX >> (64 - step) << at % 64;
    }
}

static void mark_slices(const Unused *unused)
{
    const HdlWriter *writer = unused->writer;
    for (uint32_t i = 0, count = HDL_COUNT(GemNet, writer->slices); i < count; i++) {
        const GemNode *slice = &writer->nodes[HDL_ITEMS(GemNet, writer->slices)[i]];
        mark_range(unused, (HdlRange){slice->a, slice->b, slice->width});
    }
    for (uint32_t i = 0; i < HDL_COUNT(HdlRange, writer->ranges); i++)
        mark_range(unused, HDL_ITEMS(HdlRange, writer->ranges)[i]);
}

/* The first bit from `at` up that has the other value, or `width`. */
static uint32_t skip_bits(const uint64_t *words, uint32_t at, uint32_t width, bool bit)
{
    while (at < width && gem_bit(words, at) == bit)
        at += at % 64 == 0 && words[at / 64] == (bit ? UINT64_MAX : 0) ? 64 : 1;
    return at < width ? at : width;
}

static void find_ranges(Unused *unused)
{
    for (uint32_t i = 0; i < HDL_COUNT(Partial, unused->signals); i++) {
        const Partial *signal = HDL_ITEMS(Partial, unused->signals) + i;
        const uint64_t *words = unused->read + signal->first_word;
        uint32_t width = unused->writer->nodes[signal->net].width;
        for (uint32_t from = skip_bits(words, 0, width, true); from < width;) {
            uint32_t to = skip_bits(words, from, width, false);
            HDL_PUSH(HdlRange, unused->ranges, signal->net, from, to - from);
            from = skip_bits(words, to, width, true);
        }
    }
}

static void put_range(void *data, uint32_t index)
{
    const Unused *unused = data;
    verilog_put_range(unused->writer, HDL_ITEMS(HdlRange, unused->ranges)[index]);
}

void verilog_write_unused(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    Unused unused = {writer, .signals.context = writer->context, .ranges.context = writer->context};
    find_partial_signals(&unused);
    if (unused.signals.start) {
        mark_slices(&unused);
        find_ranges(&unused);
    }
    if (unused.ranges.start) {
        hdl_start_paragraph(writer);
        hdl_put(line, "wire ");
        hdl_put_text(line, writer->unit->scope->claim(writer->unit->scope, "unused"));
        hdl_put(line, " = &{1'b0, ");
        hdl_put_list(line, &(HdlList){"{", ", ", "}", put_range, &unused},
                     HDL_COUNT(HdlRange, unused.ranges));
        hdl_line(line, "};");
    }
    gem_free(writer->context, unused.signals.start);
    gem_free(writer->context, unused.ranges.start);
    gem_free(writer->context, unused.read);
}

void verilog_waive(HdlLine *line, const VerilogWaiver *waivers, const char *state)
{
    for (; waivers->rule; waivers++)
        if (waivers->is_needed)
            hdl_line_format(line, "/* verilator lint_%s %s */", state, waivers->rule);
}

bool verilog_is_cpp_word(const char *name)
{
    return hdl_is_listed(
        "abort alignas alignof and_eq asm atomic_cancel atomic_commit atomic_noexcept auto "
        "bit_vector bitand bitor catch cdecl char char16_t char32_t compl complex concept "
        "const_cast const_iterator const_reference constexpr decltype delete deque double "
        "dynamic_cast explicit false far float friend goto huge inline interrupt iterator list "
        "long "
        "map mutable namespace near noexcept not_eq nullptr operator or_eq "
        "override pascal private public queue reference register reinterpret_cast requires "
        "sc_clock sc_in sc_inout sc_out sc_signal sensitive sensitive_neg sensitive_pos set short "
        "sizeof stack static_assert static_cast switch synchronized template thread_local throw "
        "transaction_safe transaction_safe_dynamic true try type_info typeid typename uint16_t "
        "uint32_t uint8_t using vector volatile wchar_t xor_eq ",
        name, strncmp);
}
