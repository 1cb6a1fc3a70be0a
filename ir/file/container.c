/* The header gives the file's length under a checksum of its own, which is how a file that was cut
 * short is told from one that was changed. zlib allocates from the context, so nothing leaks when
 * control leaves from inside it. */
#include "ir/file/container.h"

#include "ir/file/messages.h"
#include "ir/support/buffer.h"

#define ZLIB_CONST
#include <inttypes.h>
#include <zlib.h>

static const char magic[8] = {'\x89', 'G', 'I', 'R', '\r', '\n', '\x1a', '\n'};

enum {
    VERSION_AT = 8,
    LENGTH_AT = 12,
    HEADER_CHECKSUM_AT = 20,
    HEADER_SIZE = 24,
    TAG_SIZE = 4,
    INFLATED_SIZE_AT = 4,
    STORED_SIZE_AT = 12,
    SECTION_HEADER_SIZE = 20,
    CHECKSUM_SIZE = 4,
    LARGEST_STEP = 1 << 30, /* zlib counts in 32 bits */
    MEBIBYTE = 1 << 20
};

static void store(char *to, uint64_t number, size_t size)
{
    for (size_t i = 0; i < size; i++)
        to[i] = (char)(number >> (8 * i));
}

static uint64_t fetch(const char *from, size_t size)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number |= (uint64_t)(unsigned char)from[i] << (8 * i);
    return number;
}

static uint32_t checksum(const char *bytes, size_t length)
{
    return (uint32_t)crc32_z(0, (const Bytef *)bytes, length);
}

static void *allocate(void *context, uInt count, uInt size)
{
    return gem_resize(context, NULL, count, size);
}

static void release(void *context, void *block)
{
    gem_free(context, block);
}

static uInt step_between(const void *next, const void *end)
{
    size_t left = (size_t)((const char *)end - (const char *)next);
    return left < LARGEST_STEP ? (uInt)left : LARGEST_STEP;
}

/* Writing */

/* Clearing the tables of a full-sized compressor would be much of a small design's time. */
static void start_deflating(GemContext *context, z_stream *stream, size_t largest)
{
    int window_bits = 9;
    while (window_bits < MAX_WBITS && ((size_t)1 << window_bits) < largest)
        window_bits++;
    *stream = (z_stream){.zalloc = allocate, .zfree = release, .opaque = context};
    if (deflateInit2(stream, Z_BEST_SPEED, Z_DEFLATED, window_bits, window_bits - 8,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        gem_stop(context, GEM_OUT_OF_MEMORY);
}

static void put_deflated(GemBuffer *file, z_stream *stream, GemText contents)
{
    const char *end = contents.bytes + contents.length;
    stream->next_in = (const Bytef *)contents.bytes;
    for (int status = Z_OK; status != Z_STREAM_END;) {
        stream->avail_in = step_between(stream->next_in, end);
        stream->next_out = (Bytef *)gem_buffer_reserve(file, stream->avail_in / 8 + 64);
        stream->avail_out = step_between(file->next, file->end);
        status = deflate(stream, stream->avail_in < LARGEST_STEP ? Z_FINISH : Z_NO_FLUSH);
        file->next = (char *)stream->next_out;
    }
    deflateReset(stream);
}

static void put_section(GemBuffer *file, z_stream *stream, const GirSection *section)
{
    size_t start = gem_buffer_length(file);
    memcpy(gem_buffer_reserve(file, SECTION_HEADER_SIZE), section->tag, TAG_SIZE);
    file->next += SECTION_HEADER_SIZE;
    put_deflated(file, stream, section->contents);
    size_t length = gem_buffer_length(file) - start;
    char *end = gem_buffer_reserve(file, CHECKSUM_SIZE), *header = file->start + start;
    store(header + INFLATED_SIZE_AT, section->contents.length, 8);
    store(header + STORED_SIZE_AT, length - SECTION_HEADER_SIZE, 8);
    store(end, checksum(header, length), CHECKSUM_SIZE);
    file->next += CHECKSUM_SIZE;
}

void gem_gir_pack(GemContext *context, uint32_t version, const GirSection *sections, size_t count,
                  GemBuffer *output)
{
    size_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = sections[i].contents.length > largest ? sections[i].contents.length : largest;
    z_stream stream;
    start_deflating(context, &stream, largest);
    GemBuffer file = {.context = context};
    memcpy(gem_buffer_reserve(&file, HEADER_SIZE), magic, sizeof magic);
    file.next += HEADER_SIZE;
    for (size_t i = 0; i < count; i++)
        if (sections[i].contents.bytes)
            put_section(&file, &stream, &sections[i]);
    deflateEnd(&stream);
    store(file.start + VERSION_AT, version, 4);
    store(file.start + LENGTH_AT, gem_buffer_length(&file), 8);
    store(file.start + HEADER_CHECKSUM_AT, checksum(file.start, HEADER_CHECKSUM_AT), CHECKSUM_SIZE);
    gem_put_bytes(output, file.start, gem_buffer_length(&file));
    gem_buffer_release(&file);
}

/* Reading */

static GemPlace place_of(const GirFile *file)
{
    return (GemPlace){.path = file->path};
}

_Noreturn static void refuse_altered(const GirFile *file, const char *evidence)
{
    gem_error_in(file->context, place_of(file), MSG_GIR_ALTERED, evidence);
    gem_give_up(file->context);
}

_Noreturn static void refuse_truncated(const GirFile *file, const char *evidence)
{
    gem_error_in(file->context, place_of(file), MSG_GIR_TRUNCATED, evidence);
    gem_give_up(file->context);
}

void gem_gir_refuse_newer(const GirFile *file, const char *evidence)
{
    GemDiagnostic *error = gem_error_in(file->context, place_of(file), MSG_GIR_NEWER, evidence);
    gem_note(error, GEM_NO_SPAN, "upgrade, or compile its source with this release's gemini-lower");
    gem_give_up(file->context);
}

static bool looks_like_source(const GirFile *file, GemText bytes)
{
    static const char *const openings[] = {"(*",     "let",        "val ",      "fun ",
                                           "import", "persistent", "structure", "module "};
    size_t length = strlen(file->path), at = 0;
    if (length > 3 && !strcmp(file->path + length - 3, ".gm"))
        return true;
    while (at < bytes.length && (bytes.bytes[at] & 0x80 || bytes.bytes[at] <= ' '))
        at++;
    for (size_t i = 0; i < GEM_COUNT_OF(openings); i++)
        if (bytes.length - at >= strlen(openings[i]) &&
            !memcmp(bytes.bytes + at, openings[i], strlen(openings[i])))
            return true;
    return false;
}

_Noreturn static void refuse_foreign(const GirFile *file, GemText bytes)
{
    GemDiagnostic *error = gem_error_in(file->context, place_of(file), MSG_NOT_GIR);
    if (!bytes.length)
        gem_note(error, GEM_NO_SPAN, "it is empty");
    else if (looks_like_source(file, bytes))
        gem_note(error, GEM_NO_SPAN,
                 "it looks like Gemini source; compile it to a .gir file with gemini-lower first");
    gem_give_up(file->context);
}

static void check_magic(const GirFile *file, GemText bytes)
{
    size_t length = bytes.length < sizeof magic ? bytes.length : sizeof magic;
    if (length && !memcmp(bytes.bytes, magic, length))
        return;
    if (length >= 4 && !memcmp(bytes.bytes, magic, 4))
        refuse_altered(file, "its first bytes are wrong, as when line ends are converted");
    refuse_foreign(file, bytes);
}

static void check_header(const GirFile *file, GemText bytes)
{
    GemContext *context = file->context;
    check_magic(file, bytes);
    if (bytes.length < HEADER_SIZE)
        refuse_truncated(file, "it ends inside its header");
    uint64_t version = fetch(bytes.bytes + VERSION_AT, 4);
    uint64_t length = fetch(bytes.bytes + LENGTH_AT, 8);
    bool is_intact = fetch(bytes.bytes + HEADER_CHECKSUM_AT, CHECKSUM_SIZE) ==
                     checksum(bytes.bytes, HEADER_CHECKSUM_AT);
    if (version > GIR_VERSION)
        gem_gir_refuse_newer(
            file, gem_format(context, "it has format version %" PRIu64 " and this one reads %d%s",
                             version, GIR_VERSION, is_intact ? "" : " (or else it is damaged)"));
    if (!is_intact || !version)
        refuse_altered(file, "its header fails its checksum");
    if (bytes.length < length)
        refuse_truncated(
            file, gem_format(context, "it has %zu of its %" PRIu64 " bytes", bytes.length, length));
    if (bytes.length > length)
        refuse_altered(file, "bytes have been added to it");
}

void gem_gir_charge(GirFile *file, uint64_t count, size_t size)
{
    if (count <= file->room / size) {
        file->room -= count * size;
        return;
    }
    GemContext *context = file->context;
    const char *limit = file->limit % MEBIBYTE
                            ? gem_format(context, "%zu bytes", file->limit)
                            : gem_format(context, "%zu MiB", file->limit / MEBIBYTE);
    GemDiagnostic *error = gem_error_in(context, place_of(file), MSG_GIR_TOO_LARGE, limit);
    gem_note(error, GEM_NO_SPAN, "if you trust the file, raise the limit with --max-inflate");
    gem_give_up(context);
}

static GemText inflate_section(GirFile *file, GemText stored, uint64_t size)
{
    GemContext *context = file->context;
    gem_gir_charge(file, size, 1);
    char *contents = gem_resize(context, NULL, size + 1, 1);
    z_stream stream = {.zalloc = allocate, .zfree = release, .opaque = context};
    if (inflateInit(&stream) != Z_OK)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    stream.next_in = (const Bytef *)stored.bytes;
    stream.next_out = (Bytef *)contents;
    int status = Z_OK;
    while (status == Z_OK) {
        stream.avail_in = step_between(stream.next_in, stored.bytes + stored.length);
        stream.avail_out = step_between(stream.next_out, contents + size + 1);
        status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (status != Z_STREAM_END || stream.avail_in || (char *)stream.next_out != contents + size)
        refuse_altered(file, "a section does not inflate to its stated size");
    contents[size] = '\0';
    return (GemText){contents, size};
}

/* The section that starts at `at`, from its tag to the end of its stored bytes. */
static GemText find_section(const GirFile *file, GemText bytes, size_t at)
{
    const char *header = bytes.bytes + at;
    size_t left = bytes.length - at, overhead = SECTION_HEADER_SIZE + CHECKSUM_SIZE;
    if (left < overhead || fetch(header + STORED_SIZE_AT, 8) > left - overhead)
        refuse_altered(file, "a section runs past its end");
    size_t length = SECTION_HEADER_SIZE + fetch(header + STORED_SIZE_AT, 8);
    if (fetch(header + length, CHECKSUM_SIZE) != checksum(header, length))
        refuse_altered(file,
                       gem_format(file->context, "the section at byte %zu fails its checksum", at));
    return (GemText){header, length};
}

static void skip_unknown(const GirFile *file, const char *tag)
{
    if (tag[0] >= 'a' && tag[0] <= 'z')
        return;
    char shown[TAG_SIZE + 1] = "????";
    for (size_t i = 0; i < TAG_SIZE; i++)
        if (tag[i] >= ' ' && tag[i] <= '~')
            shown[i] = tag[i];
    gem_gir_refuse_newer(file, gem_format(file->context, "it needs the section `%s`", shown));
}

void gem_gir_unpack(GirFile *file, GemText bytes, GirSection *sections, size_t count)
{
    check_header(file, bytes);
    file->version = (uint32_t)fetch(bytes.bytes + VERSION_AT, 4);
    for (size_t at = HEADER_SIZE; at < bytes.length;) {
        GemText whole = find_section(file, bytes, at);
        GemText stored = {whole.bytes + SECTION_HEADER_SIZE, whole.length - SECTION_HEADER_SIZE};
        GirSection *section = sections;
        while (section < sections + count && memcmp(section->tag, whole.bytes, TAG_SIZE) != 0)
            section++;
        if (section == sections + count)
            skip_unknown(file, whole.bytes);
        else if (section->contents.bytes)
            refuse_altered(file, "it holds a section twice");
        else
            section->contents =
                inflate_section(file, stored, fetch(whole.bytes + INFLATED_SIZE_AT, 8));
        at += whole.length + CHECKSUM_SIZE;
    }
}
