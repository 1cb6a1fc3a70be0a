/* Spaces, comments, names and punctuation. A spelling from another language is reported and then
 * read as what it meant, so that it causes no second message. */
#include "front/syntax/lexer.h"

#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

enum { LONGEST_PUNCTUATION = 3, END_OF_DOS_FILE = 0x1a };

static void skip_line(Lexer *lexer)
{
    const char *end = memchr(lexer->at, '\n', (size_t)(lexer->end - lexer->at));
    lexer->at = end ? end : lexer->end;
}

/* A comment may hold anything, so lookalikes close it only if one opened it. */
static void skip_comment(Lexer *lexer)
{
    GemSpan opening = lexer_here(lexer), last_inner = GEM_NO_SPAN;
    bool is_typeset = lexer->at - lexer->start > 2;
    for (size_t depth = 1; lexer->at < lexer->end;) {
        const char *at = lexer->at;
        if (!is_typeset && !(at[0] == '(' && at[1] == '*') && at[0] != '*') {
            lexer->at += 1 + strcspn(at + 1, "(*");
        } else if (lexer_accept(lexer, "(*")) {
            last_inner = lexer_span(lexer, at, lexer->at);
            depth++;
        } else if (!lexer_accept(lexer, "*)")) {
            lexer->at++;
        } else if (!--depth) {
            return;
        }
    }
    GemDiagnostic *error = gem_error(lexer->context, opening, MSG_UNCLOSED_COMMENT);
    if (last_inner.start)
        gem_note(error, last_inner, "comments nest, so this `(*` needs a `*)` of its own");
    lexer_emit(lexer, TOKEN_BROKEN);
}

static void report_foreign_comment(Lexer *lexer)
{
    gem_error(lexer->context, lexer_here(lexer), MSG_FOREIGN_COMMENT,
              (int)(lexer->at - lexer->start), lexer->start);
}

static bool skip_foreign_comment(Lexer *lexer)
{
    const char *at = lexer->at;
    if (lexer_accept(lexer, "//") ||
        (at[0] == '-' && at[1] == '-' && strchr("- \n", at[2]) && lexer_accept(lexer, "--"))) {
        report_foreign_comment(lexer);
        skip_line(lexer);
    } else if (lexer_accept(lexer, "/*")) {
        report_foreign_comment(lexer);
        while (lexer->at < lexer->end && !lexer_accept(lexer, "*/"))
            lexer->at++;
    }
    return lexer->at != at;
}

static bool is_foreign_letter(const Lexer *lexer, const char *at)
{
    uint32_t c;
    if (!gem_utf8_read(at, lexer->end, &c))
        return false;
    return (c >= 0xc0 && c < 0x2000 && c != 0xd7 && c != 0xf7) || c == 0xb5 ||
           (c >= 0x3040 && c < 0xd800);
}

/* SML's x', but not the start of n'u:3. */
static bool accept_prime(Lexer *lexer)
{
    const char *after = lexer->at;
    if (read_plain(lexer, &after) != '\'' || is_letter(*after))
        return false;
    lexer->at = after;
    return true;
}

/* Spells out ligatures, and takes in what no name may hold. Returns whether the name is legal. */
static bool gather_unusual_name(Lexer *lexer)
{
    bool is_legal = true;
    for (;;) {
        const char *at = lexer->at;
        size_t length = (size_t)(skip_word(at) - at);
        const char *plain = !length && *at & 0x80 ? lookalike_text(at, lexer->end, &length) : NULL;
        if (plain && (!*plain || is_letter(*plain))) {
            gem_put(&lexer->scratch, plain);
        } else if (accept_prime(lexer)) {
            gem_put_char(&lexer->scratch, '\'');
            is_legal = false;
            continue;
        } else if (length && !plain && (!(*at & 0x80) || is_foreign_letter(lexer, at))) {
            gem_put_bytes(&lexer->scratch, at, length);
            is_legal &= !(*at & 0x80);
        } else {
            return is_legal;
        }
        lexer->at += length;
    }
}

static const Symbol *read_unusual_name(Lexer *lexer)
{
    lexer->at = lexer->start;
    lexer->scratch.next = lexer->scratch.start;
    bool is_legal = gather_unusual_name(lexer);
    GemText text = gem_buffer_text(&lexer->scratch);
    uint32_t known = lexer->symbols->all.count;
    const Symbol *symbol = symbol_intern(lexer->symbols, text.bytes, text.length);
    if (!is_legal && symbol->id == known)
        gem_error(lexer->context, lexer_here(lexer), MSG_BAD_NAME, symbol->text);
    return symbol;
}

static void lex_name(Lexer *lexer)
{
    const char *end = lexer->at = skip_word(lexer->start);
    const Symbol *symbol =
        *end & 0x80 || *end == '\''
            ? read_unusual_name(lexer)
            : symbol_intern(lexer->symbols, lexer->start, (size_t)(end - lexer->start));
    lexer_emit(lexer, symbol->keyword ? symbol->keyword : TOKEN_NAME)->symbol = symbol;
}

static void lex_bit(Lexer *lexer)
{
    const char *digits = lexer->at + strspn(lexer->at, " ");
    lexer->at = skip_word(digits);
    if (lexer->at == digits + 1 && (*digits == '0' || *digits == '1')) {
        lexer_emit(lexer, TOKEN_BIT)->bit = *digits == '1';
        return;
    }
    GemDiagnostic *error = gem_error(lexer->context, lexer_here(lexer), MSG_BAD_BIT);
    int length = (int)(lexer->at - digits);
    if (length && strspn(digits, "01") == (size_t)length)
        gem_note(error, GEM_NO_SPAN, "for a vector, write `%d'u:0b%.*s`", length, length, digits);
    lexer_emit(lexer, TOKEN_BROKEN);
}

/* Every apostrophe of Gemini's has a letter after it. */
static bool lex_single_quoted(Lexer *lexer)
{
    const char *end = skip_word(lexer->at);
    while (*end == '.' || *end == '/' || *end == '-')
        end = skip_word(end + 1);
    if (*end != '\'' || is_letter(end[1]) || *lexer->start != '\'')
        return false;
    const char *text = lexer->at;
    lexer->at = end + 1;
    gem_fix(
        gem_error(lexer->context, lexer_here(lexer), MSG_SINGLE_QUOTES, (int)(end - text), text),
        lexer_here(lexer), "\"%.*s\"", (int)(end - text), text);
    lexer_emit(lexer, TOKEN_BROKEN);
    return true;
}

static void lex_type_variable(Lexer *lexer)
{
    if (lex_single_quoted(lexer))
        return;
    const char *name = lexer->at;
    lexer->at = skip_word(name);
    lexer->scratch.next = lexer->scratch.start;
    gem_put_char(&lexer->scratch, '\'');
    gem_put_bytes(&lexer->scratch, name, (size_t)(lexer->at - name));
    GemText text = gem_buffer_text(&lexer->scratch);
    lexer_emit(lexer, TOKEN_TYPE_VARIABLE)->symbol =
        symbol_intern(lexer->symbols, text.bytes, text.length);
}

/* After an apostrophe and before a letter. In `<:f: 'a -> 'b:>` the colon belongs to `:>`. */
static void lex_marked(Lexer *lexer)
{
    const char *at = lexer->at;
    if (at[1] != ':' || !strchr("busr", *at) || (at[2] && strchr(">]:=", at[2]))) {
        lex_type_variable(lexer);
        return;
    }
    lexer->at += 2;
    if (*at == 'b')
        lex_bit(lexer);
    else
        lexer_emit(lexer, TOKEN_ENCODING)->encoding = *at == 'u'   ? ENCODING_UNSIGNED
                                                      : *at == 's' ? ENCODING_SIGNED
                                                                   : ENCODING_FLOAT;
}

static bool lex_foreign_operator(Lexer *lexer, const char *ahead)
{
    static const struct {
        const char *text;
        TokenKind meant;
    } foreign[] = {{"===", TOKEN_EQUAL},    {"==", TOKEN_EQUAL},     {"!==", TOKEN_NOT_EQUAL},
                   {"!=", TOKEN_NOT_EQUAL}, {"/=", TOKEN_NOT_EQUAL}, {"<<<", TOKEN_SHIFT_LEFT}};
    if (ahead[1] != '=' && ahead[2] != '<')
        return false;
    for (size_t i = 0; i < GEM_COUNT_OF(foreign); i++) {
        if (lexer_accept(lexer, foreign[i].text)) {
            const char *meant = token_text(foreign[i].meant);
            gem_fix(gem_error(lexer->context, lexer_here(lexer), MSG_FOREIGN_OPERATOR, meant,
                              foreign[i].text),
                    lexer_here(lexer), "%s", meant);
            lexer_emit(lexer, foreign[i].meant);
            return true;
        }
    }
    return false;
}

/* A run of such characters is one mistake. */
static void lex_stray(Lexer *lexer)
{
    uint32_t character = GEM_REPLACEMENT_CHARACTER;
    size_t length = gem_utf8_read(lexer->start, lexer->end, &character);
    lexer->at = lexer->start + (length ? length : 1);
    for (const char *next = lexer->at; lexer->at < lexer->end; lexer->at = next) {
        char c = read_plain(lexer, &next);
        if (c != NOT_ASCII && c != *lexer->start && (c >= ' ' || c == '\n'))
            break;
    }
    bool is_visible = character > ' ' && character != 0x7f;
    gem_error(lexer->context, lexer_here(lexer), MSG_STRAY_CHARACTER,
              is_visible ? gem_format(lexer->context, "`%.*s`", (int)length, lexer->start)
                         : "control character",
              (unsigned)character);
    lexer_emit(lexer, TOKEN_BROKEN);
}

static void lex_punctuation(Lexer *lexer)
{
    char ahead[LONGEST_PUNCTUATION + 1] = {0};
    const char *ends[LONGEST_PUNCTUATION + 1] = {lexer->start};
    for (size_t i = 0; i < LONGEST_PUNCTUATION; i++) {
        ends[i + 1] = ends[i];
        ahead[i] = read_plain(lexer, &ends[i + 1]);
    }
    if (lex_foreign_operator(lexer, ahead))
        return;
    TokenKind best = TOKEN_NOTHING;
    size_t best_length = 0;
    for (uint8_t kind = lexer->first_punctuation[(unsigned char)*ahead]; kind;
         kind = lexer->next_punctuation[kind]) {
        const char *text = token_text(kind);
        size_t length = 1;
        while (text[length] && text[length] == ahead[length])
            length++;
        if (!text[length] && length > best_length) {
            best = kind;
            best_length = length;
        }
    }
    lexer->at = ends[best_length];
    if (best)
        lexer_emit(lexer, best);
    else
        lex_stray(lexer);
}

/* What starts like punctuation, but is not. `first` is its first character, in plain form. */
static bool lex_special(Lexer *lexer, char first)
{
    if (first == '(' && lexer_accept(lexer, "(*")) {
        skip_comment(lexer);
        if (lexer->comments)
            GEM_PUSH(lexer->context, *lexer->comments, lexer_here(lexer));
    } else if (first == '*' && lexer_accept(lexer, "*)")) {
        gem_error(lexer->context, lexer_here(lexer), MSG_UNOPENED_COMMENT);
        lexer_emit(lexer, TOKEN_BROKEN);
    } else if (first == '#' && lexer_accept(lexer, "#'")) {
        lex_based_integer(lexer);
    } else if (first == '>' && lexer_accept(lexer, ">:")) {
        lexer_emit(lexer, TOKEN_CLOSE_PARAMETER);
    } else {
        return (first == '/' || first == '-') && skip_foreign_comment(lexer);
    }
    return true;
}

static void lex_token(Lexer *lexer)
{
    const char *after = lexer->start = lexer->at;
    char first = read_plain(lexer, &after);
    if (is_letter(first) || (first == NOT_ASCII && is_foreign_letter(lexer, lexer->start))) {
        lex_name(lexer);
    } else if (is_digit(first) || (first == '.' && is_digit(*after))) {
        lex_number(lexer);
    } else if (first == ' ' || (first >= '\t' && first <= '\r') ||
               (first == END_OF_DOS_FILE && after == lexer->end)) {
        lexer->starts_line |= first == '\n';
        lexer->at = after;
    } else if (first == '"') {
        lexer->at = after;
        lex_string(lexer);
    } else if ((first == '\'' || first == '`') && is_letter(*after)) {
        lexer->at = after;
        lex_marked(lexer);
    } else if (!lex_special(lexer, first)) {
        lex_punctuation(lexer);
    }
}

static void prepare_tables(Lexer *lexer)
{
    for (int kind = FIRST_KEYWORD; kind < FIRST_PUNCTUATION; kind++) {
        const char *text = token_text((TokenKind)kind);
        uint32_t id = symbol_of(lexer->symbols, text)->id;
        lexer->symbols->all.items[id]->keyword = (uint8_t)kind;
    }
    for (int kind = FIRST_PUNCTUATION; kind < TOKEN_KIND_COUNT; kind++) {
        uint8_t *first = &lexer->first_punctuation[(unsigned char)*token_text((TokenKind)kind)];
        lexer->next_punctuation[kind] = *first;
        *first = (uint8_t)kind;
    }
}

Tokens lex(Symbols *symbols, const GemSource *source, Spans *comments)
{
    GemContext *context = symbols->context;
    const char *text = source->text.bytes;
    Lexer lexer = {context,
                   symbols,
                   source,
                   text,
                   text,
                   text + source->text.length,
                   .comments = comments,
                   .scratch = {.context = context}};
    prepare_tables(&lexer);
    lexer_emit(&lexer, TOKEN_END_OF_TEXT);
    lexer.starts_line = true;
    while (lexer.at < lexer.end) {
        if (*lexer.at == ' ')
            lexer.at++;
        else
            lex_token(&lexer);
    }
    /* Messages about the end point just past the last token, not at blank lines after it. */
    uint32_t end = GEM_LAST(lexer.tokens).span.end;
    lexer_emit(&lexer, TOKEN_END_OF_TEXT)->span = (GemSpan){end, end};
    gem_buffer_release(&lexer.scratch);
    return lexer.tokens;
}
