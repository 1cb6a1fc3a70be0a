/* Writes statements in short lines. A statement is gathered whole, with the places where it may
 * break, and is laid out when it ends: at the outermost breaks first, as late as they fit. */
#ifndef BACKENDS_HDL_LINE_H
#define BACKENDS_HDL_LINE_H

#include "backends/common/text.h"

#include <gemini/backend.h>

#if defined(__GNUC__)
#define HDL_INLINE inline __attribute__((always_inline))
#define HDL_OUT_OF_LINE __attribute__((noinline))
#else
#define HDL_INLINE inline
#define HDL_OUT_OF_LINE
#endif

/* A GemBuffer as an array of `Item`. */
#define HDL_COUNT_BYTES(buffer) ((size_t)((buffer).next - (buffer).start))
#define HDL_COUNT(Item, buffer) ((uint32_t)(HDL_COUNT_BYTES(buffer) / sizeof(Item)))
#define HDL_ITEMS(Item, buffer) ((Item *)(void *)(buffer).start)
#define HDL_PUSH(Item, buffer, ...) gem_put_bytes(&(buffer), &(Item){__VA_ARGS__}, sizeof(Item))

typedef struct HdlLine {
    GemBuffer *output;
    GemBuffer text;   /* the statement so far */
    GemBuffer breaks; /* where it may break */
    uint32_t indent;  /* in levels */
    uint32_t nesting; /* of the brackets now open */
    bool must_break;
} HdlLine;

/* The line may break at `offset`, and a space there is then dropped. Breaks of ranks CLOSE and ARM
 * are taken all together or not at all. */
typedef struct HdlBreak {
    size_t offset, rank;
} HdlBreak;

enum {
    HDL_RANK_BODY,  /* after a heading such as `if (x)`, and taken before any other */
    HDL_RANK_CLOSE, /* before a closing bracket, which is not indented */
    HDL_RANK_ARM,
    HDL_RANK_NESTED /* plus the nesting */
};

HdlLine hdl_line_new(const GemJob *job);

static HDL_INLINE void hdl_put_bytes(HdlLine *line, const char *bytes, size_t length)
{
    if ((size_t)(line->text.end - line->text.next) < length)
        gem_buffer_make_room(&line->text, length);
    char *to = line->text.next;
    line->text.next = to + length;
    memcpy(to, bytes, length);
}

static HDL_INLINE void hdl_put(HdlLine *line, const char *text)
{
    hdl_put_bytes(line, text, strlen(text));
}

static inline void hdl_put_text(HdlLine *line, GemText text)
{
    hdl_put_bytes(line, text.bytes, text.length);
}

static inline void hdl_put_number(HdlLine *line, uint32_t number)
{
    put_decimal(&line->text, number);
}

static HDL_INLINE void hdl_break_at_rank(HdlLine *line, size_t rank)
{
    HdlBreak place = {HDL_COUNT_BYTES(line->text), rank};
    if (line->breaks.next == line->breaks.end)
        gem_buffer_make_room(&line->breaks, sizeof place);
    char *to = line->breaks.next;
    line->breaks.next = to + sizeof place;
    memcpy(to, &place, sizeof place);
}

/* Puts `text`, which starts with a space where the line may break. */
static HDL_INLINE void hdl_break(HdlLine *line, const char *text)
{
    hdl_break_at_rank(line, HDL_RANK_NESTED + line->nesting);
    hdl_put(line, text);
}

static HDL_INLINE void hdl_put_comma(HdlLine *line)
{
    hdl_put(line, ",");
    hdl_break(line, " ");
}

/* The space between a heading and the statement that it governs. */
static inline void hdl_break_body(HdlLine *line)
{
    hdl_break_at_rank(line, HDL_RANK_BODY);
    hdl_put(line, " ");
}

/* The space before an arm of a choice. */
static inline void hdl_break_arm(HdlLine *line)
{
    hdl_break_at_rank(line, line->nesting ? HDL_RANK_NESTED + line->nesting : HDL_RANK_ARM);
    hdl_put(line, " ");
}

/* Before the first item of a list that has a line for each if it is long, and after the last. */
static inline void hdl_break_to_open(HdlLine *line)
{
    hdl_break_at_rank(line, HDL_RANK_ARM);
}

static inline void hdl_break_to_close(HdlLine *line)
{
    hdl_break_at_rank(line, HDL_RANK_CLOSE);
}

/* Before item number `index` of such a list. */
static inline void hdl_start_item(HdlLine *line, uint32_t index)
{
    if (index) {
        hdl_put(line, ",");
        hdl_break_arm(line);
    } else {
        hdl_break_to_open(line);
    }
}

static HDL_INLINE void hdl_open(HdlLine *line, const char *bracket)
{
    line->nesting++;
    hdl_put(line, bracket);
}

static HDL_INLINE void hdl_close(HdlLine *line, const char *bracket)
{
    line->nesting--;
    hdl_put(line, bracket);
}

/* Which bits of a vector: the highest, `joint` and the lowest, or the only one. */
static HDL_INLINE void hdl_put_bounds(HdlLine *line, uint32_t from, uint32_t width,
                                      const char *open, const char *joint, const char *close)
{
    hdl_put(line, open);
    if (width > 1) {
        hdl_put_number(line, from + width - 1);
        hdl_put(line, joint);
    }
    hdl_put_number(line, from);
    hdl_put(line, close);
}

/* Binary digits, with `wildcard` outside `care`. */
void hdl_put_pattern(HdlLine *line, uint64_t value, uint64_t care, uint32_t width,
                     const char *wildcard);

/* Spaces, up to that many bytes from the statement's start. */
void hdl_pad(HdlLine *line, size_t column);

/* Writes the statement out, indented. An empty one gives an empty line. */
void hdl_end(HdlLine *line);

/* Ends the statement with `text`. */
static HDL_INLINE void hdl_line(HdlLine *line, const char *text)
{
    hdl_put(line, text);
    hdl_end(line);
}

/* Likewise, and indents what follows. */
static inline void hdl_begin(HdlLine *line, const char *text)
{
    hdl_line(line, text);
    line->indent++;
}

/* Undoes hdl_begin(), and writes a line. */
static inline void hdl_finish(HdlLine *line, const char *text)
{
    line->indent--;
    hdl_line(line, text);
}

/* Ends the statement with formatted text. */
void hdl_line_format(HdlLine *line, const char *format, ...) GEM_PRINTF(2, 3);

/* Items with `joint` between them, whose first space may break. Tools recurse along a list, so a
 * long one is written as a tree of shorter ones, each between `open` and `close`. */
typedef struct HdlList {
    const char *open, *joint, *close;
    void (*put_item)(void *data, uint32_t index);
    void *data;
} HdlList;

void hdl_put_list(HdlLine *line, const HdlList *list, uint32_t count);

#endif
