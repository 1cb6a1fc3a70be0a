#include "tools/lsp/comments.h"

#include "front/types/print.h"
#include "ir/support/buffer.h"

#include <ctype.h>

const GemSource *library_source_of(const Analysis *analysis, const Entry *entry)
{
    const Structure *structure =
        entry->space == SPACE_STRUCTURE && !entry->declared.start ? entry->structure : NULL;
    for (uint32_t i = structure ? structure->members.count : 0; i-- > 0;) {
        GemSpan member = entry_declaration(&structure->members.items[i]);
        if (member.start)
            return gem_source_at(analysis->context, member.start);
    }
    return NULL;
}

static const char *type_heading(GemContext *context, const TypeName *name)
{
    GemBuffer text = {.context = context};
    gem_put(&text, name->tag == TYPE_NAME_HARDWARE_DATATYPE   ? "hdatatype "
                   : name->tag == TYPE_NAME_SOFTWARE_DATATYPE ? "sdatatype "
                                                              : "type ");
    gem_put(&text, name->name.symbol->text);
    if (name->alias)
        gem_put_format(&text, " = %s",
                       type_text(context, type_as_written(context, name->meaning, name->alias)));
    for (uint32_t i = 0, shown = 0; i < name->constructors.count; i++) {
        const Constructor *constructor = &name->constructors.items[i];
        if (*constructor->name.symbol->text == '_')
            continue;
        gem_put_format(&text, " %s %s", shown++ ? "|:" : "=", constructor->name.symbol->text);
        if (constructor->payload)
            gem_put_format(&text, " of %s", gem_span_text(context, constructor->payload->span));
    }
    return gem_buffer_text(&text).bytes;
}

const char *heading_of(const Analysis *analysis, const Entry *entry)
{
    GemContext *context = analysis->context;
    const char *name = entry->symbol->text;
    switch (entry->space) {
    case SPACE_VALUE:
        return gem_format(
            context, "%s : %s", name,
            type_text(context, type_as_declared(context, entry->type, entry->binding)));
    case SPACE_TYPE: return type_heading(context, entry->type_name);
    default:
        return gem_format(context, "%s %s",
                          entry->space == SPACE_STRUCTURE ? "structure" : "signature", name);
    }
}

static void read_source(Describer *describer, const GemSource *source)
{
    if (describer->source == source)
        return;
    describer->source = source;
    describer->comments.count = 0;
    describer->tokens =
        lex(symbols_new(describer->analysis->context), source, &describer->comments);
}

static uint32_t line_of(const Describer *describer, uint32_t offset)
{
    return gem_place_of(describer->analysis->context, offset).line;
}

static const char *paragraph_of(const Describer *describer, GemSpan comment)
{
    GemBuffer text = {.context = describer->analysis->context};
    const char *at = gem_span_text(text.context, comment), *end = at + strlen(at) - strlen("*)");
    bool is_apart = false;
    for (at += strlen("(*"); at < end; at++) {
        bool is_space = isspace((unsigned char)*at);
        if (!is_space)
            gem_put_format(&text, "%s%c", is_apart ? " " : "", *at);
        is_apart = is_space && gem_buffer_length(&text);
    }
    return gem_buffer_text(&text).bytes;
}

/* A parameter stands on the line of another's declaration, and has no comment of its own. */
static bool is_declared_by_keyword(const Token *name, const Entry *entry)
{
    const Token *before = name - 1;
    return entry->space != SPACE_VALUE || entry->is_constructor || token_declares(before->kind) ||
           before->kind == TOKEN_AND ||
           (before->kind == TOKEN_NAME && before[-1].kind == TOKEN_VAL);
}

static const Token *start_of_line(const Token *token)
{
    while (!token->starts_line && token[-1].kind != TOKEN_END_OF_TEXT)
        token--;
    return token;
}

/* Above its attributes; and in the library, above the members that share one comment with it. */
static const Token *top_of_declaration(const Describer *describer, const Token *name)
{
    const Token *first = start_of_line(name);
    while (first[-1].kind != TOKEN_END_OF_TEXT &&
           line_of(describer, first[-1].span.end) + 1 == line_of(describer, first->span.start) &&
           (describer->source->is_library || start_of_line(first - 1)->kind == TOKEN_ATTRIBUTE))
        first = start_of_line(first - 1);
    return first;
}

static const char *comment_near(const Describer *describer, const Token *name, bool may_be_above)
{
    const Token *first = top_of_declaration(describer, name);
    uint32_t line = line_of(describer, name->span.start),
             top = line_of(describer, first->span.start);
    bool has_code_above =
        first[-1].kind != TOKEN_END_OF_TEXT && line_of(describer, first[-1].span.end) + 1 == top;
    for (uint32_t i = 0; i < describer->comments.count; i++) {
        GemSpan comment = describer->comments.items[i];
        if ((may_be_above && !has_code_above && line_of(describer, comment.end) + 1 == top) ||
            (comment.start > name->span.start && line_of(describer, comment.start) == line))
            return paragraph_of(describer, comment);
    }
    return "";
}

const char *comment_on(Describer *describer, const Entry *entry)
{
    GemSpan declared = entry_declaration(entry);
    const GemSource *library = library_source_of(describer->analysis, entry);
    const GemSource *source =
        library ? library : gem_source_at(describer->analysis->context, declared.start);
    if (!source)
        return "";
    read_source(describer, source);
    if (library)
        return describer->comments.count ? paragraph_of(describer, describer->comments.items[0])
                                         : "";
    for (const Token *token = describer->tokens.items + 1; token->kind != TOKEN_END_OF_TEXT;
         token++)
        if (token->span.start == declared.start && is_declared_by_keyword(token, entry))
            return comment_near(describer, token,
                                !entry->is_constructor || start_of_line(token) + 1 >= token);
    return "";
}
