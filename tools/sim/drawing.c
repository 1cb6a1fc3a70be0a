/* A bit is a line, and any other value is written where it changes:
 *
 *     cycle  4    5    6
 *     go     ____/‾‾‾‾‾‾‾‾‾
 *     count  |3        |4 */
#include "tools/sim/drawing.h"

#include "ir/lookup.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"
#include "ir/support/utf8.h"
#include "sim/values.h"
#include "tools/sim/parts.h"

enum { MOST_ROWS = 24, MOST_PARTS = 12, WIDEST_NAME = 24, WIDEST_CELL = 13, LINE_WIDTH = 100 };

struct Drawing {
    GemSimObserver observer;
    const GemDesign *design;
    const GemSimulator *simulator;
    const GemModule *module;
    uint32_t *starts; /* by port, inputs first: its first word in a cycle; and then their end */
    uint64_t *ring;
    uint64_t count, last_cycle;
    bool is_frozen;
};

/* Cycles are numbered here from the first that was remembered. */
static uint64_t *words_at(const Drawing *drawing, uint64_t cycle, uint32_t port)
{
    return drawing->ring + cycle % CYCLES_DRAWN * drawing->starts[gem_port_count(drawing->module)] +
           drawing->starts[port];
}

void gem_drawing_add(Drawing *drawing)
{
    uint32_t inputs = drawing->module->inputs.count;
    for (uint32_t i = 0; i < gem_port_count(drawing->module); i++) {
        const uint64_t *from = i < inputs ? gem_simulator_input(drawing->simulator, i)
                                          : gem_simulator_output(drawing->simulator, i - inputs);
        memcpy(words_at(drawing, drawing->count, i), from,
               (drawing->starts[i + 1] - drawing->starts[i]) * sizeof *from);
    }
    drawing->count++;
    drawing->last_cycle = gem_simulator_cycles(drawing->simulator);
}

static void look(GemSimObserver *observer, bool is_high)
{
    Drawing *drawing = (Drawing *)observer;
    if (!is_high && !drawing->is_frozen)
        gem_drawing_add(drawing);
}

Drawing *gem_drawing_new(const GemDesign *design, GemSimulator *simulator)
{
    Drawing *drawing = GEM_NEW(design->context, Drawing);
    *drawing =
        (Drawing){{look, NULL}, design, simulator, .module = gem_simulator_module(simulator)};
    uint32_t ports = gem_port_count(drawing->module);
    drawing->starts = GEM_NEW_ARRAY(design->context, uint32_t, ports + 1);
    for (uint32_t i = 0; i < ports; i++)
        drawing->starts[i + 1] =
            drawing->starts[i] + gem_word_count(gem_port_at(drawing->module, i)->width);
    drawing->ring =
        GEM_NEW_ARRAY(design->context, uint64_t, (size_t)drawing->starts[ports] * CYCLES_DRAWN);
    gem_simulator_observe(simulator, &drawing->observer);
    return drawing;
}

void gem_drawing_freeze(Drawing *drawing)
{
    if (drawing)
        drawing->is_frozen = true;
}

/* Writing */

typedef struct Page {
    const Drawing *drawing;
    GemBuffer *output;
    PortParts rows;
    uint64_t first; /* the first cycle shown */
    uint32_t name_width, cell_width;
    uint32_t spaces; /* owed, so that no line ends in any */
} Page;

static GemValue value_at(const Page *page, const PortPart *row, uint64_t cycle)
{
    const Drawing *drawing = page->drawing;
    return (GemValue){drawing->design, row->layout, words_at(drawing, cycle, row->port),
                      row->offset};
}

static const char *text_at(const Page *page, const PortPart *row, uint64_t cycle)
{
    const GemDesign *design = page->drawing->design;
    GemValue value = value_at(page, row, cycle);
    if (!gem_layout_is_number(&design->layouts.items[row->layout]) || row->width > 64)
        return gem_value_text(value);
    unsigned long long number = gem_bits_field(value.words, value.offset, row->width);
    return gem_format(design->context, row->width > 16 ? "0x%llx" : "%llu", number);
}

static const char *cycle_text(const Drawing *drawing, uint64_t cycle)
{
    unsigned long long number = drawing->last_cycle + 1 - drawing->count + cycle;
    return gem_format(drawing->design->context, "%llu", number);
}

static void widen(uint32_t *width, const char *text, uint32_t most)
{
    size_t wanted = strlen(text) + 2;
    *width = wanted > most ? most : wanted > *width ? (uint32_t)wanted : *width;
}

static void measure(Page *page)
{
    const Drawing *drawing = page->drawing;
    page->first = drawing->count > CYCLES_DRAWN ? drawing->count - CYCLES_DRAWN : 0;
    widen(&page->name_width, "cycle", WIDEST_NAME);
    widen(&page->cell_width, cycle_text(drawing, drawing->count - 1), LINE_WIDTH);
    uint32_t widest = page->cell_width > WIDEST_CELL ? page->cell_width : WIDEST_CELL;
    for (const PortPart *row = page->rows.items; row < page->rows.items + page->rows.count; row++) {
        widen(&page->name_width, row->name, WIDEST_NAME);
        for (uint64_t cycle = page->first; cycle < drawing->count; cycle++)
            widen(&page->cell_width, text_at(page, row, cycle), widest);
    }
    while (page->name_width + (drawing->count - page->first) * page->cell_width > LINE_WIDTH)
        page->first++;
}

/* Fills `width` columns, and ends in `~` if the text does not fit in one fewer. */
static void put_cell(Page *page, const char *text, uint32_t width)
{
    for (; *text && page->spaces; page->spaces--)
        gem_put_char(page->output, ' ');
    for (; *text && width > 1; width--) {
        const char *end = text + 1;
        while (gem_utf8_continues(*end))
            end++;
        if (width == 2 && *end)
            gem_put_char(page->output, '~');
        else
            gem_put_bytes(page->output, text, (size_t)(end - text));
        text = end;
    }
    page->spaces += width;
}

static void put_level(Page *page, bool level, bool has_changed)
{
    for (; page->spaces; page->spaces--)
        gem_put_char(page->output, ' ');
    for (uint32_t i = 0; i < page->cell_width; i++)
        gem_put(page->output, !i && has_changed ? (level ? "/" : "\\") : (level ? "‾" : "_"));
}

static void end_line(Page *page)
{
    page->spaces = 0;
    gem_put_char(page->output, '\n');
}

static void put_row(Page *page, const PortPart *row)
{
    GemContext *context = page->drawing->design->context;
    put_cell(page, row->name, page->name_width);
    for (uint64_t cycle = page->first; cycle < page->drawing->count; cycle++) {
        GemValue value = value_at(page, row, cycle);
        bool has_changed =
            cycle > page->first && !gem_values_match(value, value_at(page, row, cycle - 1).words);
        if (!row->layout)
            put_level(page, gem_bit(value.words, value.offset), has_changed);
        else if (has_changed || cycle == page->first)
            put_cell(page, gem_format(context, "|%s", text_at(page, row, cycle)), page->cell_width);
        else
            page->spaces += page->cell_width;
    }
    end_line(page);
}

/* A clock that always ticks, or a reset that never comes, says nothing. */
static bool is_worth_a_row(const Drawing *drawing, uint32_t port)
{
    GemPortRole role = gem_port_at(drawing->module, port)->role;
    bool varies = gem_role_has_value(role);
    for (uint64_t cycle = 0; !varies && cycle < drawing->count && cycle < CYCLES_DRAWN; cycle++)
        varies = *words_at(drawing, cycle, port) != (role == GEM_PORT_CLOCK);
    return varies;
}

void gem_drawing_write(const Drawing *drawing, GemBuffer *output)
{
    Page page = {drawing, .output = output};
    for (uint32_t i = 0; i < gem_port_count(drawing->module); i++)
        if (is_worth_a_row(drawing, i))
            gem_add_port_parts(drawing->design, gem_port_at(drawing->module, i), i, MOST_PARTS,
                               &page.rows);
    if (!drawing->count || !page.rows.count)
        return;
    uint32_t left_out = page.rows.count > MOST_ROWS ? page.rows.count - MOST_ROWS : 0;
    page.rows.count -= left_out;
    measure(&page);
    put_cell(&page, "cycle", page.name_width);
    for (uint64_t cycle = page.first; cycle < drawing->count; cycle++)
        put_cell(&page, cycle_text(drawing, cycle), page.cell_width);
    end_line(&page);
    for (uint32_t i = 0; i < page.rows.count; i++)
        put_row(&page, &page.rows.items[i]);
    if (left_out)
        gem_put_format(output, "and %u more; --vcd writes them all\n", left_out);
}
