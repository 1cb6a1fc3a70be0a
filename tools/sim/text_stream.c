#include "tools/sim/text_stream.h"

#include "ir/support/files.h"

#include <errno.h>

enum { CHUNK = 1 << 20, WIDEST_UNIT = 4 };

/* Whether, in every encoding, these bytes end on a whole character and not inside a CRLF. */
static bool ends_cleanly(const char *unit)
{
    bool is_after_return = false;
    for (size_t i = 0; i < WIDEST_UNIT; i++) {
        if (unit[i] & 0x80)
            return false;
        is_after_return = unit[i] ? unit[i] == '\r' : is_after_return;
    }
    return !is_after_return;
}

static size_t find_cut(const char *raw)
{
    for (size_t cut = CHUNK; cut > CHUNK / 2; cut -= WIDEST_UNIT)
        if (ends_cleanly(raw + cut - WIDEST_UNIT))
            return cut;
    return CHUNK;
}

static void read_chunk(TextStream *stream)
{
    stream->raw_length +=
        fread(stream->raw + stream->raw_length, 1, CHUNK - stream->raw_length, stream->file);
    if (ferror(stream->file)) {
        gem_error(stream->context, GEM_NO_SPAN, MSG_CANNOT_READ_INPUT, stream->path,
                  strerror(errno));
        gem_give_up(stream->context);
    }
    stream->is_last = stream->raw_length < CHUNK;
    stream->mark_length = gem_wide_mark_length((GemText){stream->raw, stream->raw_length});
}

static void decode_chunk(TextStream *stream)
{
    read_chunk(stream);
    size_t cut = stream->is_last ? stream->raw_length : find_cut(stream->raw);
    GemText text = gem_decode_text(stream->context, (GemText){stream->raw, cut});
    gem_put_bytes(&stream->text, text.bytes, text.length);
    if (text.bytes + text.length != stream->raw + cut)
        gem_free(stream->context, (void *)text.bytes);
    memmove(stream->raw + stream->mark_length, stream->raw + cut, stream->raw_length - cut);
    stream->raw_length -= cut - stream->mark_length;
}

static void drop_read_text(TextStream *stream, const char *from)
{
    GemBuffer old = stream->text;
    size_t length = (size_t)(old.next - from);
    if (stream->windows == 1) {
        stream->text = (GemBuffer){.context = stream->context};
        gem_put_bytes(&stream->text, from, length);
    } else {
        memmove(old.start, from, length);
        stream->text.next = old.start + length;
    }
}

/* At least as much is added as is kept, so a row of any length is read in linear time. */
void gem_text_stream_advance(TextStream *stream, const char *from)
{
    if (from) {
        drop_read_text(stream, from);
    } else {
        stream->raw = gem_resize(stream->context, NULL, CHUNK, 1);
        stream->text.context = stream->context;
    }
    stream->windows++;
    size_t kept = gem_buffer_length(&stream->text);
    do
        decode_chunk(stream);
    while (!stream->is_last && gem_buffer_length(&stream->text) < 2 * kept);
    if (stream->is_last)
        gem_free(stream->context, stream->raw);
    GemText text = gem_buffer_text(&stream->text);
    stream->end = text.bytes + text.length;
    while (!stream->is_last && stream->end > text.bytes && stream->end[-1] != '\n')
        stream->end--;
}
