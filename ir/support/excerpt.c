/* Quotes source lines under a message, and marks its labels. A long line is shown through a
 * window around its first label; labels beyond the window get an excerpt of their own. */
#include "ir/support/diagnostic_store.h"
#include "ir/support/utf8.h"

enum { WINDOW = 160, WINDOW_LEAD = 60, TAB_STOP = 8, MOST_MARKS = 8, LONGEST_TEXT = 4000 };

static const char ellipsis[] = "...";

static bool within(uint32_t character, uint32_t first, uint32_t last)
{
    return character >= first && character <= last;
}

/* Control characters, and those that reorder or break the text around them. */
static bool is_harmful(uint32_t c)
{
    return c < ' ' || within(c, 0x7f, 0x9f) || within(c, 0x200e, 0x200f) ||
           within(c, 0x2028, 0x202e) || within(c, 0x2066, 0x2069);
}

/* Unlike wcwidth(), this does not depend on the locale. */
static unsigned width_of(uint32_t c)
{
    if (within(c, 0x300, 0x36f) || within(c, 0x200b, 0x200d) || within(c, 0xfe00, 0xfe0f) ||
        c == 0x2060 || c == 0xfeff)
        return 0;
    bool is_wide = within(c, 0x1100, 0x115f) || within(c, 0x2e80, 0xa4cf) ||
                   within(c, 0xac00, 0xd7a3) || within(c, 0xf900, 0xfaff) ||
                   within(c, 0xff00, 0xff60) || within(c, 0x1f300, 0x1faff) ||
                   within(c, 0x20000, 0x3fffd);
    return is_wide ? 2 : 1;
}

unsigned gem_put_harmless(GemBuffer *output, const char **at, const char *end)
{
    uint32_t character = gem_utf8_take(at, end);
    if (is_harmful(character)) {
        if (output)
            gem_put_format(output, "<U+%04X>", (unsigned)character);
        return sizeof "<U+0000>" - 1;
    }
    if (output)
        gem_put_utf8(output, character);
    return width_of(character);
}

void gem_put_harmless_text(GemBuffer *output, const char *text)
{
    const char *at = text, *end = text + strlen(text);
    while (at < end && at - text < LONGEST_TEXT) {
        if (*at == '\n' || *at == '\t')
            gem_put(output, *at++ == '\n' ? "\\n" : "\\t");
        else
            gem_put_harmless(output, &at, end);
    }
    if (at < end)
        gem_put(output, ellipsis);
}

typedef struct Mark {
    unsigned from, to; /* columns of the screen */
    const char *text;
} Mark;

typedef struct Excerpt {
    GemBuffer *output;
    const char *colour; /* null for none */
    int gutter;
    const char *from, *to;
    bool is_cut_before, is_cut_after;
    Mark marks[MOST_MARKS];
    unsigned mark_count;
} Excerpt;

static void choose_window(Excerpt *excerpt, GemText text, const char *focus)
{
    const char *end = text.bytes + text.length, *from = focus, *to = focus;
    while (from > text.bytes && from[-1] != '\n' && focus - from <= WINDOW)
        from--;
    while (to < end && *to != '\n' && to - focus <= WINDOW)
        to++;
    if (to - from > WINDOW) {
        excerpt->is_cut_before = focus - from > WINDOW_LEAD;
        if (excerpt->is_cut_before)
            from = focus - WINDOW_LEAD;
        excerpt->is_cut_after = to - from > WINDOW;
        if (excerpt->is_cut_after)
            to = from + WINDOW;
        while (from < focus && gem_utf8_continues(*from))
            from++;
        while (to > focus && to < end && gem_utf8_continues(*to))
            to--;
    }
    excerpt->from = from;
    excerpt->to = to;
}

static void put_spaces(GemBuffer *output, unsigned count)
{
    while (output && count--)
        gem_put_char(output, ' ');
}

/* Writes or measures the window as far as `stop`, and returns the column reached. */
static unsigned walk(const Excerpt *excerpt, const char *stop, GemBuffer *output)
{
    unsigned column = excerpt->is_cut_before ? sizeof ellipsis - 1 : 0;
    for (const char *at = excerpt->from; at < stop;) {
        if (*at == '\t') {
            unsigned width = TAB_STOP - column % TAB_STOP;
            put_spaces(output, width);
            column += width;
            at++;
        } else {
            column += gem_put_harmless(output, &at, excerpt->to);
        }
    }
    return column;
}

/* Takes the labels that start in the window, and returns the first that does not. */
static const GemRemark *take_marks(Excerpt *excerpt, const GemSource *source,
                                   const GemRemark *label)
{
    uint32_t window_end = source->base + (uint32_t)(excerpt->to - source->text.bytes);
    for (; label && label->span.start <= window_end && excerpt->mark_count < MOST_MARKS;
         label = label->next) {
        uint32_t end = label->span.end < window_end ? label->span.end : window_end;
        if (end < label->span.start)
            end = label->span.start;
        unsigned from =
            walk(excerpt, source->text.bytes + (label->span.start - source->base), NULL);
        unsigned to = walk(excerpt, source->text.bytes + (end - source->base), NULL);
        excerpt->marks[excerpt->mark_count++] =
            (Mark){from, to > from ? to : from + 1, label->text};
    }
    return label;
}

static void put_source_row(const Excerpt *excerpt, uint32_t line)
{
    GemBuffer *output = excerpt->output;
    gem_put_format(output, "%*u | %s", excerpt->gutter, (unsigned)line,
                   excerpt->is_cut_before ? ellipsis : "");
    walk(excerpt, excerpt->to, output);
    gem_put_format(output, "%s\n", excerpt->is_cut_after ? ellipsis : "");
}

static void open_row(const Excerpt *excerpt)
{
    gem_put_format(excerpt->output, "%*s | %s", excerpt->gutter, "",
                   excerpt->colour ? excerpt->colour : "");
}

static void close_row(const Excerpt *excerpt, const char *text)
{
    gem_put_harmless_text(excerpt->output, text);
    gem_put(excerpt->output, excerpt->colour ? GEM_PLAIN_COLOUR "\n" : "\n");
}

static char underline_at(const Excerpt *excerpt, unsigned column)
{
    char sign = ' ';
    for (const Mark *mark = excerpt->marks; mark < excerpt->marks + excerpt->mark_count; mark++) {
        if (column == mark->from)
            return '^';
        if (column > mark->from && column < mark->to)
            sign = '~';
    }
    return sign;
}

/* Returns how many marks still need their words: the last has its own here if it ends the row. */
static unsigned put_underlines(const Excerpt *excerpt)
{
    if (!excerpt->mark_count)
        return 0;
    unsigned width = 0;
    for (unsigned i = 0; i < excerpt->mark_count; i++)
        width = excerpt->marks[i].to > width ? excerpt->marks[i].to : width;
    open_row(excerpt);
    for (unsigned column = 0; column < width; column++)
        gem_put_char(excerpt->output, underline_at(excerpt, column));
    const Mark *last = &excerpt->marks[excerpt->mark_count - 1];
    bool has_words = last->to == width && *last->text;
    put_spaces(excerpt->output, has_words);
    close_row(excerpt, has_words ? last->text : "");
    return excerpt->mark_count - has_words;
}

static void put_words(const Excerpt *excerpt, const Mark *mark)
{
    open_row(excerpt);
    unsigned column = 0;
    for (const Mark *waiting = excerpt->marks; waiting < mark; waiting++) {
        if (!*waiting->text || waiting->from < column || waiting->from + 1 >= mark->from)
            continue;
        put_spaces(excerpt->output, waiting->from - column);
        gem_put_char(excerpt->output, '|');
        column = waiting->from + 1;
    }
    put_spaces(excerpt->output, mark->from - column);
    close_row(excerpt, mark->text);
}

static int gutter_for(GemContext *context, const GemRemark *label)
{
    int gutter = 5;
    for (; label; label = label->next) {
        int digits = 1;
        for (uint32_t line = gem_find_place(context, label->span.start).line; line; line /= 10)
            digits++;
        gutter = digits > gutter ? digits : gutter;
    }
    return gutter;
}

void gem_render_excerpts(const GemDiagnostic *diagnostic, const char *colour, GemBuffer *output)
{
    GemContext *context = diagnostic->context;
    const GemSource *named = gem_source_at(context, diagnostic->message.span.start);
    GemRemark own = {.span = diagnostic->message.span, .text = ""};
    const GemRemark *label = diagnostic->labels ? diagnostic->labels : named ? &own : NULL;
    int gutter = gutter_for(context, label);
    while (label) {
        const GemSource *source = gem_source_at(context, label->span.start);
        if (source != named) {
            gem_put_format(output, "%*s in ", gutter, "");
            gem_put_harmless_text(output, source->path);
            gem_put(output, ":\n");
            named = source;
        }
        Excerpt excerpt = {.output = output, .colour = colour, .gutter = gutter};
        choose_window(&excerpt, source->text,
                      source->text.bytes + (label->span.start - source->base));
        put_source_row(&excerpt, gem_find_place(context, label->span.start).line);
        label = take_marks(&excerpt, source, label);
        for (unsigned left = put_underlines(&excerpt); left--;)
            if (*excerpt.marks[left].text)
                put_words(&excerpt, &excerpt.marks[left]);
    }
}
