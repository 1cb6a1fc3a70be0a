/* JSON strings that Yosys reads back unchanged. It refuses \u escapes beyond ASCII, and takes a
 * string of 0, 1, x and z for bits. */
#include "backends/json/writer.h"

void put_escaped(GemBuffer *output, GemText text)
{
    for (size_t at = 0, size; at < text.length; at += size) {
        char byte = text.bytes[at];
        size = (unsigned char)byte < 0x80 ? 1 : utf8_size(text.bytes + at);
        if (!size || (unsigned char)byte < ' ') {
            gem_put_char(output, '?');
            size = 1;
        } else if (size > 1) {
            gem_put_bytes(output, text.bytes + at, size);
        } else {
            if (byte == '"' || byte == '\\')
                gem_put_char(output, '\\');
            gem_put_char(output, byte);
        }
    }
}

void put_string(GemBuffer *output, GemText text)
{
    gem_put_char(output, '"');
    put_escaped(output, text);
    gem_put_char(output, '"');
}

static bool looks_like_bits(const char *text)
{
    text += strspn(text, "01xz");
    return !text[strspn(text, " ")];
}

void put_parameter_value(const Writer *writer, const GemParameter *parameter)
{
    GemBuffer *output = writer->output;
    if (!parameter->is_text) {
        gem_put_format(output, "%ld", (long)parameter->number);
        return;
    }
    GemText text = writer->job->design->strings.items[parameter->text];
    gem_put_char(output, '"');
    if (is_printable(text)) {
        put_escaped(output, text);
        if (looks_like_bits(text.bytes))
            gem_put_char(output, ' ');
    } else {
        put_text_as_binary(output, text);
    }
    gem_put_char(output, '"');
}

bool put_source(Writer *writer, GemPositionId position)
{
    if (!position || !writer->writes_sources)
        return false;
    const GemDesign *design = writer->job->design;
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
