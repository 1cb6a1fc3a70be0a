/* gemini-fmt: puts Gemini sources in the one style. */
#include "front/format/format.h"
#include "ir/support/buffer.h"
#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "tools/common/command.h"
#include "tools/common/messages.h"
#include "tools/common/output.h"

typedef struct Settings {
    bool only_checks;
} Settings;

static const Option options[] = {{OPTION_FLAG, NULL, "--check", NULL,
                                  offsetof(Settings, only_checks),
                                  "change nothing, and report each file that would change"},
                                 {0}};

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* The text with the byte-order mark and the line ends that `saved` has. */
static GemText saved_like(GemContext *context, GemText text, GemText saved)
{
    GemBuffer bytes = {.context = context};
    size_t mark = strlen(BYTE_ORDER_MARK);
    if (saved.length >= mark && !memcmp(saved.bytes, BYTE_ORDER_MARK, mark))
        gem_put(&bytes, BYTE_ORDER_MARK);
    const char *line_end = memchr(saved.bytes, '\n', saved.length);
    bool has_returns = line_end && line_end > saved.bytes && line_end[-1] == '\r';
    for (size_t i = 0; i < text.length; i++) {
        if (has_returns && text.bytes[i] == '\n')
            gem_put_char(&bytes, '\r');
        gem_put_char(&bytes, text.bytes[i]);
    }
    return gem_buffer_text(&bytes);
}

/* Whether decoding changed nothing but a byte-order mark and line ends. */
static bool is_utf8(GemText saved, GemText text)
{
    size_t from = saved.length, to = text.length;
    for (;; from--, to--) {
        while (from && (saved.bytes[from - 1] == '\r' || saved.bytes[from - 1] == '\n'))
            from--;
        while (to && text.bytes[to - 1] == '\n')
            to--;
        if (!from || !to || saved.bytes[from - 1] != text.bytes[to - 1])
            return !to && (!from || (from == strlen(BYTE_ORDER_MARK) &&
                                     !memcmp(saved.bytes, BYTE_ORDER_MARK, from)));
    }
}

/* 0 if the two are the same. */
static uint32_t first_differing_line(GemText one, GemText other)
{
    uint32_t line = 1;
    size_t at = 0;
    for (; at < one.length && at < other.length && one.bytes[at] == other.bytes[at]; at++)
        line += one.bytes[at] == '\n';
    return at == one.length && at == other.length ? 0 : line;
}

static void replace_file(GemContext *context, const char *path, GemText bytes)
{
    OutputFile *file;
    int failure = output_open(context, path, &file);
    failure = failure ? failure : output_write(file, bytes.bytes, bytes.length);
    failure = failure ? failure : output_commit(file);
    if (failure)
        gem_error(context, GEM_NO_SPAN, MSG_CANNOT_WRITE, gem_format(context, "`%s`", path),
                  strerror(failure));
}

/* What the file should hold. That is what it holds already, after a message, if it cannot be
 * formatted. */
static GemText formatted_bytes(GemContext *context, const char *name, GemText saved)
{
    GemText text = gem_decode_text(context, saved);
    if (!is_utf8(saved, text)) {
        gem_error_in(context, (GemPlace){name, 0, 0}, MSG_CANNOT_FORMAT, "it is not in UTF-8");
        return saved;
    }
    if (format_text(context, name, text, &text))
        return saved_like(context, text, saved);
    if (context->stop != GEM_RUNNING)
        gem_stop(context, context->stop);
    return saved;
}

static void format_file(Command *command, const Settings *settings, const char *path)
{
    GemContext *context = command_context(command);
    const char *name = gem_input_name(path);
    GemText saved;
    int failure = gem_read_file(context, path, &saved);
    if (failure) {
        gem_error(context, GEM_NO_SPAN, MSG_CANNOT_READ_INPUT, name, strerror(failure));
        return;
    }
    GemText bytes = formatted_bytes(context, name, saved);
    uint32_t line = first_differing_line(saved, bytes);
    if (settings->only_checks && line)
        gem_error_in(context, (GemPlace){name, line, 0}, MSG_NOT_FORMATTED);
    else if (!settings->only_checks && !strcmp(path, "-"))
        gem_put_bytes(command_standard_output(command), bytes.bytes, bytes.length);
    else if (line)
        replace_file(context, path, bytes);
}

static void run(Command *command, void *settings)
{
    Words paths = command_operands(command);
    if (!paths.count)
        command_operand(command, "a .gm or .gmi file");
    for (uint32_t i = 0; i < paths.count; i++) {
        format_file(command, settings, paths.items[i]);
        command_report(command);
    }
}

int main(int argc, char **argv)
{
    static const CommandSpec spec = {
        "gemini-fmt",
        "[OPTION]... FILE...",
        "Put .gm and .gmi files in the standard style. Only white space changes.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {0};
    (void)argc;
    return command_main(&spec, &settings, argv);
}
