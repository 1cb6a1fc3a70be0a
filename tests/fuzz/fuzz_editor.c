/* The language server, without its processes. An input is a program, "<|>", and what an editor then
 * sends. A message with `contentChanges` edits the program, and each asks about it by its `method`,
 * or else for a check. The program lies in no folder and the user has no cache, so no file is
 * touched. */
#include "tests/fuzz/fuzz.h"
#include "tools/lsp/requests.h"
#include "tools/lsp/transport.h"

enum { STACK_BYTES = 4 << 20, MOST_MESSAGES = 4 };

/* Jansson's allocator takes no argument. */
static GemContext *json_owner; /* NOLINT */

/* Handlers free nothing, since their process would end. Here the context does it for them. */
static void *allocate_json(size_t size)
{
    return gem_alloc(json_owner, size, 1);
}

static void keep_json(void *block)
{
    (void)block;
}

static void ask(FuzzRun *run, Handler *handler, Request request)
{
    json_t *result = handler(&request);
    char *text = result ? json_dumps(result, JSON_COMPACT | JSON_ENCODE_ANY) : NULL;
    fuzz_require(!result || text, "an answer cannot be written");
    gem_put(&run->output, request.refusal ? request.refusal : "");
}

static void edit_and_ask(void *data)
{
    FuzzRun *run = data;
    GemContext *context = json_owner = run->context;
    json_set_alloc_funcs(allocate_json, keep_json);
    fuzz_require(!setenv("XDG_CACHE_HOME", "/dev/null", true), "out of memory");
    context->stack_floor = (uintptr_t)__builtin_frame_address(0) - STACK_BYTES;
    Lowering settings = DEFAULT_LOWERING;
    settings.front.limits = (Limits)FUZZ_LIMITS;
    Workspace workspace = {.context = context, .settings = &settings};
    Document *document = workspace_open(&workspace, "untitled:fuzz");
    GemText sent = run->input;
    json_t *program = json_of_text(context, fuzz_next_part(context, &sent).bytes);
    document_edit(context, document, json_pack("{so}", "text", program));

    Transport transport = {.context = context};
    for (size_t i = 0; i < sent.length; i++)
        GEM_PUSH(context, transport.input, sent.bytes[i]);
    json_t *messages[MOST_MESSAGES];
    int count = 0;
    while (count < MOST_MESSAGES && transport_take(&transport, &messages[count])) {
        json_t *changes = json_at(messages[count++], "params.contentChanges");
        for (size_t i = 0; i < json_array_size(changes); i++)
            document_edit(context, document, json_array_get(changes, i));
    }
    /* After all the edits, since what a handler leaves in the context points into the text. */
    for (int i = 0; i < count; i++) {
        Handler *handler = handler_of(json_text_at(messages[i], "method"));
        ask(run, handler ? handler : check_document,
            (Request){context, &workspace, document, json_at(messages[i], "params"), NULL});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, edit_and_ask);
}
