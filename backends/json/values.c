/* JSON values that Yosys reads back unchanged. It refuses \u escapes beyond ASCII, and takes a
 * string of 0, 1, x and z for bits. */
#include "backends/json/writer.h"

static bool is_plain(char byte)
{
    return (signed char)byte >= ' ' && byte != '"' && byte != '\\';
}

static void put_with_escapes(GemBuffer *output, GemText text)
{
    for (size_t at = 0, size; at < text.length; at += size) {
        char byte = text.bytes[at];
        size = utf8_size(text.bytes + at);
        if (!size || (unsigned char)byte < ' ') {
            gem_put_char(output, '?');
            size = 1;
            continue;
        }
        if (byte == '"' || byte == '\\')
            gem_put_char(output, '\\');
        gem_put_bytes(output, text.bytes + at, size);
    }
}

void put_escaped(GemBuffer *output, GemText text)
{
    char *to = gem_buffer_reserve(output, text.length);
    size_t plain = 0;
    for (; plain < text.length && is_plain(text.bytes[plain]); plain++)
        to[plain] = text.bytes[plain];
    output->next = to + plain;
    if (plain < text.length)
        put_with_escapes(output, (GemText){text.bytes + plain, text.length - plain});
}

void put_string(GemBuffer *output, GemText text)
{
    gem_put_char(output, '"');
    put_escaped(output, text);
    gem_put_char(output, '"');
}

void put_key(GemBuffer *output, bool has_members, GemText name)
{
    if (has_members)
        gem_put(output, ", ");
    gem_put_char(output, '"');
    put_escaped(output, name);
    gem_put(output, "\": ");
}

void put_signal(const Writer *writer, Signal signal)
{
    GemBuffer *output = writer->output;
    gem_put_char(output, '[');
    for (uint32_t i = 0; i < signal.width; i++) {
        uint32_t number = bit_number(&writer->mapper, signal.bits + i);
        if (i)
            gem_put(output, ", ");
        if (number == BIT_UNDEFINED)
            gem_put(output, "\"x\"");
        else if (number >= FIRST_BIT)
            put_decimal(output, number);
        else
            gem_put_bytes(output, number == BIT_ONE ? "\"1\"" : "\"0\"", 3);
    }
    gem_put_char(output, ']');
}

static bool looks_like_bits(const char *text)
{
    text += strspn(text, "01xz");
    return !text[strspn(text, " ")];
}

static void put_value(GemBuffer *output, const Setting *setting)
{
    GemText text = setting->text;
    if (setting->kind == VALUE_COUNT || setting->kind == VALUE_INTEGER) {
        if (setting->number < 0)
            gem_put_char(output, '-');
        put_decimal(output, (uint32_t)(setting->number < 0 ? -setting->number : setting->number));
        return;
    }
    gem_put_char(output, '"');
    if (setting->kind == VALUE_DIGITS) {
        put_text(output, text);
    } else if (is_printable(text)) {
        put_escaped(output, text);
        if (looks_like_bits(text.bytes))
            gem_put_char(output, ' ');
    } else {
        put_text_as_binary(output, text);
    }
    gem_put_char(output, '"');
}

void put_settings(GemBuffer *output, Settings settings, bool has_members)
{
    for (uint32_t i = 0; i < settings.count; i++) {
        put_key(output, has_members || i > 0, settings.items[i].name);
        put_value(output, &settings.items[i]);
    }
}

static bool put_source(Writer *writer, GemPositionId position)
{
    if (!position || !writer->writes_sources)
        return false;
    const GemDesign *design = writer->mapper.job->design;
    const GemPosition *at = &design->positions.items[position];
    GemBuffer *quoted = &writer->quoted;
    if (at->file != writer->quoted_file || !quoted->start) {
        writer->quoted_file = at->file;
        quoted->next = quoted->start;
        gem_put(quoted, "\"src\": \"");
        put_escaped(quoted, design->strings.items[at->file]);
        gem_put_char(quoted, ':');
    }
    gem_put_bytes(writer->output, quoted->start, (size_t)(quoted->next - quoted->start));
    put_decimal(writer->output, at->line);
    gem_put_char(writer->output, '.');
    put_decimal(writer->output, at->column);
    gem_put_char(writer->output, '"');
    return true;
}

bool start_attributes(Writer *writer, GemPositionId position, Settings attributes)
{
    gem_put(writer->output, "\"attributes\": {");
    bool has_source = put_source(writer, position);
    put_settings(writer->output, attributes, has_source);
    return has_source || attributes.count;
}
