/* Clean UTF-8, by far the commonest case, is recognised eight bytes at a time and never copied. */
#include "ir/support/files.h"

#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_CHUNK = 64 << 10, SNIFFED_BYTES = 256 };

static void close_if_open(void *data)
{
    int *descriptor = data;
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static int read_all(GemContext *context, int descriptor, GemText *contents)
{
    struct stat status;
    if (fstat(descriptor, &status))
        return errno;
    /* One byte for the terminator, and one so that the end is seen without growing. */
    size_t capacity = S_ISREG(status.st_mode) ? (size_t)status.st_size + 2 : PIPE_CHUNK;
    char *bytes = gem_resize(context, NULL, capacity, 1);
    size_t length = 0;
    for (ssize_t got; (got = read(descriptor, bytes + length, capacity - 1 - length));) {
        int failure = got < 0 ? errno : 0;
        if (failure && failure != EINTR) {
            gem_free(context, bytes);
            return failure;
        }
        length += failure ? 0 : (size_t)got;
        if (length + 1 == capacity)
            bytes = gem_resize(context, bytes, capacity *= 2, 1);
    }
    bytes[length] = '\0';
    *contents = (GemText){bytes, length};
    return 0;
}

int gem_read_file(GemContext *context, const char *path, GemText *contents)
{
    if (!strcmp(path, "-"))
        return read_all(context, STDIN_FILENO, contents);
    int *descriptor = GEM_NEW(context, int);
    *descriptor = -1;
    gem_defer(context, close_if_open, descriptor);
    *descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (*descriptor < 0)
        return errno;
    int failure = read_all(context, *descriptor, contents);
    close_if_open(descriptor);
    return failure;
}

typedef struct Decoder {
    GemBuffer text;
    bool after_return;
} Decoder;

static void put_character(Decoder *decoder, uint32_t character)
{
    if (character != '\n' || !decoder->after_return)
        gem_put_utf8(&decoder->text, character == '\r' ? '\n' : character);
    decoder->after_return = character == '\r';
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t punctuation[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? punctuation[byte - 0x80] : byte;
}

static void decode_bytes(Decoder *decoder, GemText raw)
{
    for (const char *at = raw.bytes, *end = at + raw.length; at < end;) {
        uint32_t character;
        size_t length = gem_utf8_read(at, end, &character);
        put_character(decoder, length ? character : from_windows_1252((unsigned char)*at));
        at += length ? length : 1;
    }
}

/* UTF-16 or UTF-32: the size of a unit, or 1 for neither. */
typedef struct Units {
    size_t size;
    bool is_big_endian;
} Units;

static uint32_t unit_at(GemText raw, size_t at, Units units)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < units.size; i++)
        unit = unit << 8 |
               (unsigned char)raw.bytes[at + (units.is_big_endian ? i : units.size - 1 - i)];
    return unit;
}

static void decode_units(Decoder *decoder, GemText raw, Units units)
{
    size_t at = unit_at(raw, 0, units) == 0xfeff ? units.size : 0;
    for (; at + units.size <= raw.length; at += units.size) {
        uint32_t character = unit_at(raw, at, units);
        uint32_t next =
            at + 2 * units.size <= raw.length ? unit_at(raw, at + units.size, units) : 0;
        if (character >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            character = 0x10000 + ((character & 0x3ff) << 10 | (next & 0x3ff));
            at += units.size;
        } else if (character >> 11 == 0xd800 >> 11 || character > 0x10ffff) {
            character = GEM_REPLACEMENT_CHARACTER;
        }
        put_character(decoder, character);
    }
    if (at < raw.length)
        put_character(decoder, GEM_REPLACEMENT_CHARACTER);
}

static bool starts_with(GemText text, const char *mark, size_t length)
{
    return text.length >= length && !memcmp(text.bytes, mark, length);
}

/* Without a mark, UTF-16 shows in the zero bytes beside its ASCII characters. */
static Units sniff_units(GemText raw)
{
    size_t zeros[2] = {0, 0};
    size_t seen = raw.length < SNIFFED_BYTES ? raw.length : SNIFFED_BYTES;
    for (size_t i = 0; i < seen; i++)
        zeros[i % 2] += !raw.bytes[i];
    bool is_big_endian = zeros[0] > zeros[1];
    bool is_utf16 = zeros[!is_big_endian] > seen / 4 && zeros[is_big_endian] <= seen / 16;
    return (Units){is_utf16 && raw.length % 2 == 0 ? 2 : 1, is_big_endian};
}

size_t gem_wide_mark_length(GemText raw)
{
    if (starts_with(raw, "\xff\xfe\0\0", 4) || starts_with(raw, "\0\0\xfe\xff", 4))
        return 4;
    return starts_with(raw, "\xff\xfe", 2) || starts_with(raw, "\xfe\xff", 2) ? 2 : 0;
}

static Units units_of(GemText raw)
{
    size_t size = gem_wide_mark_length(raw);
    return size ? (Units){size, raw.bytes[0] != '\xff'} : sniff_units(raw);
}

static bool is_utf8(GemText text)
{
    for (const char *at = text.bytes, *end = at + text.length; at < end;) {
        uint64_t word = UINT64_MAX;
        if (end - at >= 8)
            memcpy(&word, at, 8);
        uint32_t character;
        size_t length = word & 0x8080808080808080u ? gem_utf8_read(at, end, &character) : 8;
        if (!length)
            return false;
        at += length;
    }
    return true;
}

GemText gem_decode_text(GemContext *context, GemText raw)
{
    Decoder decoder = {.text = {.context = context}};
    Units units = units_of(raw);
    if (units.size > 1) {
        decode_units(&decoder, raw, units);
        return gem_buffer_text(&decoder.text);
    }
    while (starts_with(raw, "\xef\xbb\xbf", 3))
        raw = (GemText){raw.bytes + 3, raw.length - 3};
    if (!raw.length || (!memchr(raw.bytes, '\r', raw.length) && is_utf8(raw)))
        return raw;
    decode_bytes(&decoder, raw);
    return gem_buffer_text(&decoder.text);
}
