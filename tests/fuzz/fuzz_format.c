/* The formatter. Whatever parses must come out with only its white space changed, and settled. The
 * first byte says whether the rest is a .gm or a .gmi file. */
#include "front/format/format.h"
#include "front/syntax/lexer.h"
#include "ir/support/diagnostic_store.h"
#include "ir/support/files.h"
#include "tests/fuzz/fuzz.h"

#include <ctype.h>

/* To the language, white space includes Unicode's spaces and the mark that ends a DOS file. */
static GemText without_space(GemContext *context, GemText text)
{
    GemBuffer rest = {.context = context};
    for (const char *at = text.bytes, *end = at + text.length; at < end;) {
        const char *start = at;
        char plain = (char)(*at & 0x80 ? read_lookalike(&at, end) : *at++);
        if (!isspace((unsigned char)plain) && plain != '\x1a')
            gem_put_bytes(&rest, start, (size_t)(at - start));
    }
    return gem_buffer_text(&rest);
}

static void require_parsing_failed(GemContext *context)
{
    if (context->stop != GEM_RUNNING)
        gem_stop(context, context->stop);
    const GemDiagnostics *store = gem_diagnostics_of(context);
    for (uint32_t i = 0; i < store->pending.count; i++)
        fuzz_require(strcmp(store->pending.items[i]->code, "cannot-format") != 0,
                     "a file that parses was not formatted");
    gem_give_up(context);
}

static void format_twice(void *data)
{
    const FuzzRun *run = data;
    GemContext *context = run->context;
    if (!run->input.length)
        return;
    const char *path = run->input.bytes[0] == 'i' ? "fuzz.gmi" : "fuzz.gm";
    GemText text = gem_decode_text(context, (GemText){run->input.bytes + 1, run->input.length - 1});
    GemText once, twice;
    if (!format_text(context, path, text, &once))
        require_parsing_failed(context);
    fuzz_require(gem_texts_equal(without_space(context, text), without_space(context, once)),
                 "more than white space changed");
    if (format_text(context, path, once, &twice))
        fuzz_require(gem_texts_equal(once, twice), "a second pass changed it");
    else
        fuzz_require(context->stop != GEM_RUNNING, "the result does not parse");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, format_twice);
}
