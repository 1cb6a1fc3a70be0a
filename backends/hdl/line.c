/* Laying out statements; line.h gives the rules. */
#include "backends/hdl/line.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    COLUMNS = 100,
    INDENT = 4,
    USUAL_INDENT = 16,  /* is written without a call */
    SHORTEST_LINE = 32, /* a break that leaves less than this is a last resort */
    LONGEST_LIST = 256,
    FIRST_BREAKS = 16
};

HdlLine hdl_line_new(const GemJob *job)
{
    HdlLine line = {job->output, .text.context = job->context, .breaks.context = job->context};
    gem_buffer_make_room(&line.text, COLUMNS);
    gem_buffer_make_room(&line.breaks, FIRST_BREAKS * sizeof(HdlBreak));
    return line;
}

void hdl_put_pattern(HdlLine *line, uint64_t value, uint64_t care, uint32_t width,
                     const char *wildcard)
{
    while (width--)
        hdl_put(line, !(care >> width & 1) ? wildcard : value >> width & 1 ? "1" : "0");
}

void hdl_pad(HdlLine *line, size_t column)
{
    while (HDL_COUNT_BYTES(line->text) < column)
        hdl_put(line, " ");
}

static HDL_INLINE void write_line(HdlLine *line, size_t levels, size_t from, size_t to)
{
    size_t length = to - from;
    char *next = gem_buffer_reserve(line->output, USUAL_INDENT + levels * INDENT + length);
    memset(next, ' ', USUAL_INDENT);
    if (levels * INDENT > USUAL_INDENT)
        memset(next, ' ', levels * INDENT);
    next += levels * INDENT;
    line->output->next = next + length + 1;
    next[length] = '\n';
    memcpy(next, line->text.start + from, length);
}

/* Where to end the line that starts at `from` and should not pass `limit`; null for nowhere. */
static const HdlBreak *choose_break(const HdlBreak *next, const HdlBreak *end, size_t from,
                                    size_t limit, size_t length)
{
    const HdlBreak *best = next;
    size_t best_rank = SIZE_MAX, earliest = from + SHORTEST_LINE;
    if (next == end)
        return NULL;
    do {
        if (next->rank > best_rank)
            continue;
        if (next->rank < HDL_RANK_NESTED)
            return next;
        best = next;
        best_rank = next->offset < earliest ? SIZE_MAX : next->rank;
    } while (++next < end && next->offset <= limit);
    return length <= limit ? NULL : best;
}

static HDL_OUT_OF_LINE void write_broken(HdlLine *line, size_t length)
{
    const HdlBreak *next = (const void *)line->breaks.start, *end = (const void *)line->breaks.next;
    size_t from = 0, base = line->indent, levels = base;
    for (;;) {
        size_t room = levels * INDENT < COLUMNS ? COLUMNS - levels * INDENT : 0;
        const HdlBreak *chosen = choose_break(next, end, from, from + room, length);
        if (!chosen)
            break;
        write_line(line, levels, from, chosen->offset);
        from = chosen->offset + (line->text.start[chosen->offset] == ' ');
        next = chosen + 1;
        base += chosen->rank == HDL_RANK_BODY;
        size_t deep_rank = line->must_break ? HDL_RANK_NESTED : HDL_RANK_NESTED + 2;
        levels = base + (chosen->rank > HDL_RANK_CLOSE) + (chosen->rank >= deep_rank);
        if (chosen->rank == HDL_RANK_BODY && !line->must_break &&
            base * INDENT + length - from <= COLUMNS)
            break;
    }
    write_line(line, levels, from, length);
}

void hdl_end(HdlLine *line)
{
    size_t length = HDL_COUNT_BYTES(line->text);
    if (line->must_break || line->indent * INDENT + length > COLUMNS)
        write_broken(line, length);
    else
        write_line(line, length ? line->indent : 0, 0, length);
    line->text.next = line->text.start;
    line->breaks.next = line->breaks.start;
    line->must_break = false;
}

void hdl_line_format(HdlLine *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *to = gem_buffer_reserve(&line->text, size);
    va_start(arguments, format);
    (void)vsnprintf(to, size, format, arguments);
    va_end(arguments);
    line->text.next += size - 1;
    hdl_end(line);
}

static void put_range(HdlLine *line, const HdlList *list, uint32_t first, uint32_t count)
{
    uint32_t step = 1;
    while (count > (uint64_t)step * LONGEST_LIST)
        step *= LONGEST_LIST;
    size_t before_space = strcspn(list->joint, " ");
    for (uint32_t at = 0; at < count; at += step) {
        if (at) {
            hdl_put_bytes(line, list->joint, before_space);
            hdl_break(line, list->joint + before_space);
        }
        uint32_t part = count - at < step ? count - at : step;
        if (part == 1) {
            list->put_item(list->data, first + at);
        } else {
            hdl_put(line, list->open);
            put_range(line, list, first + at, part);
            hdl_put(line, list->close);
        }
    }
}

void hdl_put_list(HdlLine *line, const HdlList *list, uint32_t count)
{
    put_range(line, list, 0, count);
}
