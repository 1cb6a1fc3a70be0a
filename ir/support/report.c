/* Every write here is short, so that a small draining buffer never has to grow. */
#include "ir/support/diagnostic_store.h"
#include "ir/support/utf8.h"

#include <stdio.h>

typedef struct Severity {
    const char *name, *colour;
} Severity;

static const Severity error = {"error", "\033[1;31m"}, warning = {"warning", "\033[1;35m"},
                      note = {"note", "\033[1;36m"};

typedef struct Renderer {
    GemContext *context;
    GemReportStyle style;
    GemBuffer *output;
} Renderer;

static GemPlace place_of(const Renderer *renderer, const GemRemark *remark)
{
    return remark->span.start ? gem_find_place(renderer->context, remark->span.start)
                              : remark->place;
}

static void put_colour(const Renderer *renderer, const char *colour)
{
    if (renderer->style.has_colour)
        gem_put(renderer->output, colour);
}

static void put_line(const Renderer *renderer, const Severity *severity, const GemRemark *remark,
                     const char *default_path)
{
    GemBuffer *output = renderer->output;
    GemPlace place = place_of(renderer, remark);
    const char *path = place.path && *place.path ? place.path : default_path;
    if (path) {
        put_colour(renderer, "\033[1m");
        gem_put_harmless_text(output, path);
        if (place.line)
            gem_put_format(output, ":%u", (unsigned)place.line);
        if (place.line && place.column)
            gem_put_format(output, ":%u", (unsigned)place.column);
        gem_put(output, ": ");
    }
    put_colour(renderer, severity->colour);
    gem_put_format(output, "%s: ", severity->name);
    put_colour(renderer, GEM_PLAIN_COLOUR);
    gem_put_harmless_text(output, remark->text);
    gem_put_char(output, '\n');
}

static void put_text(const Renderer *renderer, const Severity *severity,
                     const GemDiagnostic *diagnostic)
{
    put_line(renderer, severity, &diagnostic->message, renderer->style.program);
    if (diagnostic->context)
        gem_render_excerpts(diagnostic, renderer->style.has_colour ? severity->colour : NULL,
                            renderer->output);
    for (const GemRemark *remark = diagnostic->notes; remark; remark = remark->next)
        put_line(renderer, &note, remark, NULL);
}

static void put_json_string(GemBuffer *output, const char *text)
{
    gem_put_char(output, '"');
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t character = gem_utf8_take(&text, end);
        if (character == '"' || character == '\\')
            gem_put_format(output, "\\%c", (char)character);
        else if (character < ' ' || (character >= 0x7f && character <= 0xffff))
            gem_put_format(output, "\\u%04x", (unsigned)character);
        else
            gem_put_utf8(output, character);
    }
    gem_put_char(output, '"');
}

static void put_json_number(GemBuffer *output, const char *key, uint32_t number)
{
    if (number)
        gem_put_format(output, ",\"%s\":%u", key, (unsigned)number);
}

static void put_json_remark(const Renderer *renderer, const GemRemark *remark)
{
    GemBuffer *output = renderer->output;
    gem_put(output, "\"message\":");
    put_json_string(output, remark->text);
    GemPlace place = place_of(renderer, remark);
    if (!place.path || !*place.path)
        return;
    gem_put(output, ",\"file\":");
    put_json_string(output, place.path);
    put_json_number(output, "line", place.line);
    put_json_number(output, "column", place.column);
    GemPlace end =
        remark->span.start ? gem_find_place(renderer->context, remark->span.end) : (GemPlace){0};
    if (end.path == place.path) {
        put_json_number(output, "end_line", end.line);
        put_json_number(output, "end_column", end.column);
    }
}

static void put_json_remarks(const Renderer *renderer, const char *key, const GemRemark *remark)
{
    gem_put_format(renderer->output, ",\"%s\":[", key);
    for (; remark; remark = remark->next) {
        gem_put_char(renderer->output, '{');
        put_json_remark(renderer, remark);
        gem_put(renderer->output, remark->next ? "}," : "}");
    }
    gem_put_char(renderer->output, ']');
}

static void put_json(const Renderer *renderer, const Severity *severity,
                     const GemDiagnostic *diagnostic)
{
    gem_put_format(renderer->output, "{\"severity\":\"%s\",\"code\":", severity->name);
    put_json_string(renderer->output, diagnostic->code);
    gem_put_char(renderer->output, ',');
    put_json_remark(renderer, &diagnostic->message);
    put_json_remarks(renderer, "labels", diagnostic->labels);
    put_json_remarks(renderer, "notes", diagnostic->notes);
    gem_put(renderer->output, "}\n");
}

static void render(const Renderer *renderer, const Severity *severity,
                   const GemDiagnostic *diagnostic)
{
    (renderer->style.is_json ? put_json : put_text)(renderer, severity, diagnostic);
}

void gem_copy_diagnostics(GemContext *context, GemReportStyle style, GemBuffer *output)
{
    GemDiagnostics *store = context->diagnostics;
    if (!store)
        return;
    Renderer renderer = {context, style, output};
    for (uint32_t i = 0; i < store->pending.count; i++) {
        const GemDiagnostic *diagnostic = store->pending.items[i];
        bool is_warning = diagnostic->is_warning && !store->policy.promotes_warnings;
        render(&renderer, is_warning ? &warning : &error, diagnostic);
    }
}

void gem_render_diagnostics(GemContext *context, GemReportStyle style, GemBuffer *output)
{
    gem_copy_diagnostics(context, style, output);
    if (context->diagnostics)
        context->diagnostics->pending.count = 0;
}

static GEM_PRINTF(4, 5) void render_message(const Renderer *renderer, const Severity *severity,
                                            const char *code, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    render(renderer, severity, &(GemDiagnostic){.code = code, .message.text = text});
}

void gem_render_ending(GemContext *context, GemStop stop, GemReportStyle style, GemBuffer *output)
{
    Renderer renderer = {context, style, output};
    const GemDiagnostics *store = context ? context->diagnostics : NULL;
    if (store && store->left_out)
        render_message(&renderer, &note, MSG_TOO_MANY_MESSAGES, (unsigned)store->left_out);
    if (store && store->policy.promotes_warnings && store->counts[true] && !style.is_json)
        put_line(&renderer, &note, &(GemRemark){.text = "-Werror makes warnings errors"}, NULL);
    if (stop == GEM_OUT_OF_MEMORY || !context)
        render_message(&renderer, &error, MSG_OUT_OF_MEMORY);
    else if (stop == GEM_OVER_MEMORY_LIMIT)
        render_message(&renderer, &error, MSG_OVER_MEMORY_LIMIT, context->byte_limit >> 20);
    else if (stop == GEM_OUT_OF_STACK)
        render_message(&renderer, &error, MSG_OUT_OF_STACK);
}
