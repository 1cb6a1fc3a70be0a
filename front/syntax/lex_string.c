/* String literals. Inside one, every character stands for itself, lookalikes included. */
#include "front/syntax/lexer.h"
#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

static bool read_named_escape(Lexer *lexer)
{
    static const char names[] = "\\'\"abefnrt0", bytes[] = "\\'\"\a\b\033\f\n\r\t";
    const char *name = *lexer->at ? strchr(names, *lexer->at) : NULL;
    if (name) {
        gem_put_char(&lexer->scratch, bytes[name - names]);
        lexer->at++;
    }
    return name;
}

static bool read_byte_escape(Lexer *lexer)
{
    const char *digits = lexer->at + (*lexer->at == 'x');
    if (digit_value(digits[0]) > 15 || digit_value(digits[1]) > 15)
        return false;
    gem_put_char(&lexer->scratch, (char)(digit_value(digits[0]) << 4 | digit_value(digits[1])));
    lexer->at = digits + 2;
    return true;
}

/* As in Standard ML, white space between two backslashes lets a string go on to another line. */
static bool read_gap(Lexer *lexer)
{
    const char *end = lexer->at + strspn(lexer->at, " \t\n");
    if (*end == '\\')
        lexer->at = end + 1;
    return *end == '\\';
}

static void read_escape(Lexer *lexer)
{
    const char *backslash = lexer->at++;
    if (read_named_escape(lexer) || read_byte_escape(lexer) || read_gap(lexer) ||
        lexer->at == lexer->end || *lexer->at == '\n')
        return;
    do
        lexer->at++;
    while (gem_utf8_continues(*lexer->at));
    int length = (int)(lexer->at - backslash);
    GemDiagnostic *error = gem_error(lexer->context, lexer_span(lexer, backslash, lexer->at),
                                     MSG_BAD_ESCAPE, length, backslash);
    gem_note(error, GEM_NO_SPAN,
             "for a backslash, write `\\%.*s`; for a byte, `\\x` and two hex digits", length,
             backslash);
}

/* The lone quote on the next line, if it looks like the end of this string; else null. */
static const char *closing_quote_below(const Lexer *lexer)
{
    if (lexer->at == lexer->end)
        return NULL;
    const char *quote = lexer->at + 1 + strcspn(lexer->at + 1, "\"\n");
    if (*quote != '"' || quote[1 + strcspn(quote + 1, "\"\n")] == '"')
        return NULL;
    return strchr(" \n),;]}", quote[1]) ? quote : NULL;
}

static void report_unclosed(Lexer *lexer)
{
    GemDiagnostic *error = gem_error(lexer->context, lexer_here(lexer), MSG_UNCLOSED_STRING);
    const char *quote = closing_quote_below(lexer);
    if (quote) {
        gem_note(error, GEM_NO_SPAN, "a line break inside a string is written `\\n`");
        lexer->at = quote + 1;
    }
    lexer_emit(lexer, TOKEN_BROKEN);
}

void lex_string(Lexer *lexer)
{
    bool is_typeset = *lexer->start != '"';
    lexer->scratch.next = lexer->scratch.start;
    while (!(*lexer->at == '"' || is_typeset) || !lexer_accept(lexer, "\"")) {
        if (lexer->at == lexer->end || *lexer->at == '\n') {
            report_unclosed(lexer);
            return;
        }
        if (*lexer->at == '\\')
            read_escape(lexer);
        else
            gem_put_char(&lexer->scratch, *lexer->at++);
    }
    GemText text = gem_buffer_text(&lexer->scratch);
    const char *bytes = gem_arena_text(lexer->context, text.bytes, text.length);
    Token *token = lexer_emit(lexer, TOKEN_STRING);
    token->bytes = bytes;
    token->length = (uint32_t)text.length;
}
