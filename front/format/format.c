/* Writes the pieces out again. Tables are known by their columns, which a pass may move, so passes
 * are repeated until one changes nothing. Reading each result again also proves that only white
 * space has changed. */
#include "front/format/format.h"

#include "front/format/indent.h"
#include "front/format/spacing.h"
#include "ir/support/buffer.h"

/* Two are usual. After these, tables are given up, and then nothing is left to settle. */
enum { MOST_PASSES_WITH_TABLES = 12, MOST_PASSES = 16 };

#define STACK_BYTES ((size_t)1 << 28)

typedef struct Writer {
    const Pieces *pieces;
    bool keeps_tables;
    Indenter indenter;
    GemBuffer text;
    uint32_t column;
} Writer;

static void write_piece(Writer *writer, const Piece *piece, uint32_t indent)
{
    uint32_t index = (uint32_t)(piece - writer->pieces->all.items);
    if (piece->breaks) {
        gem_put(&writer->text, index == 1 ? "" : piece->breaks > 1 ? "\n\n" : "\n");
        writer->column = 0;
    }
    uint32_t spaces =
        piece->breaks ? indent : spaces_before(writer->pieces, index, writer->keeps_tables);
    gem_put_format(&writer->text, "%*s", (int)spaces, "");
    gem_put_bytes(&writer->text, piece->text.bytes, piece->text.length);
    writer->column = column_after(writer->column + spaces, piece->text);
}

/* With the comments before it. Those that share its line stand where it would. */
static void write_token(Writer *writer, const Piece *token)
{
    Indenter *indenter = &writer->indenter;
    const Piece *before = &writer->pieces->all.items[token->previous];
    indenter_reach(indenter, token);
    bool starts_line = !token->previous || before->line != token->line;
    uint32_t indent = starts_line ? indent_of_token(indenter, token) : 0;
    for (const Piece *comment = before + 1; comment < token; comment++)
        write_piece(writer, comment,
                    comment->line == token->line || !starts_line
                        ? indent
                        : indent_of_comment(indenter, token));
    if (token->kind == TOKEN_END_OF_TEXT)
        return;
    write_piece(writer, token, indent);
    uint32_t width = token->end_column > token->column ? token->end_column - token->column : 0;
    uint32_t column = writer->column > width ? writer->column - width : 0;
    indenter_place(indenter, token, starts_line ? indent : column, starts_line);
}

static GemText write_pieces(GemContext *context, const Pieces *pieces, bool keeps_tables)
{
    Writer writer = {
        pieces, keeps_tables, indenter_start(context, pieces), {.context = context}, 0};
    const Piece *token = pieces->all.items;
    do {
        token = &pieces->all.items[token->next];
        write_token(&writer, token);
    } while (token->kind != TOKEN_END_OF_TEXT);
    gem_put(&writer.text, pieces->all.count > 2 ? "\n" : "");
    indenter_release(&writer.indenter);
    return gem_buffer_text(&writer.text);
}

static bool have_same_pieces(const Pieces *one, const Pieces *other)
{
    if (one->all.count != other->all.count)
        return false;
    for (uint32_t i = 0; i < one->all.count; i++)
        if (one->all.items[i].kind != other->all.items[i].kind ||
            !gem_texts_equal(one->all.items[i].text, other->all.items[i].text))
            return false;
    return true;
}

typedef struct Formatting {
    GemContext *context;
    const char *path;
    GemText text;
    bool is_done;
} Formatting;

static void settle(void *data)
{
    Formatting *job = data;
    GemContext *context = job->context;
    Pieces pieces = {0};
    if (!read_pieces(context, gem_source_add(context, job->path, job->text), &pieces))
        return;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        GemText text = write_pieces(context, &pieces, pass < MOST_PASSES_WITH_TABLES);
        job->is_done = gem_texts_equal(text, job->text);
        Pieces again = {0};
        if (job->is_done ||
            !read_pieces(context, gem_source_add(context, job->path, text), &again) ||
            !have_same_pieces(&pieces, &again))
            break;
        release_pieces(context, &pieces);
        pieces = again;
        job->text = text;
    }
    release_pieces(context, &pieces);
    if (!job->is_done)
        gem_error_in(context, (GemPlace){job->path, 0, 0}, MSG_CANNOT_FORMAT,
                     "no layout was found that keeps its tokens");
}

bool format_text(GemContext *context, const char *path, GemText text, GemText *formatted)
{
    Formatting job = {context, path, text, false};
    bool has_run = gem_try_deep(context, STACK_BYTES, settle, &job);
    *formatted = job.text;
    return has_run && job.is_done;
}
