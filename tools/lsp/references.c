/* A name is known across programs by the files and offsets of its declarations. Files that import
 * the declaring one are found by reading every source of the workspace that has an import and the
 * name. */
#include "tools/lsp/references.h"

#include "front/load/loader.h"
#include "front/syntax/parser.h"
#include "ir/support/files.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

enum { MOST_ENTRIES = 200000, DEEPEST_FOLDER = 32 };

typedef struct Search {
    const Request *request;
    const char *name;
    json_t *declarations, *places, *files; /* sets */
    uint32_t entries_seen;
    References found;
} Search;

/* Whether the set lacked the key. */
static bool add_key(json_t *set, const char *key)
{
    return !json_object_get(set, key) && !json_object_set_new_nocheck(set, key, json_true());
}

static const char *key_of(const Analysis *analysis, GemSpan span, const Entry *entry)
{
    const GemSource *source = gem_source_at(analysis->context, span.start);
    const char *identity = analysis_identity(analysis, span.start);
    return gem_format(analysis->context, "%s:%u:%u", identity ? identity : "",
                      source ? span.start - source->base : 0, entry->space);
}

/* Returns whether it learnt anything. */
static bool take_mention(Search *search, const Analysis *analysis, const Mention *mention)
{
    if (strcmp(mention->entry.symbol->text, search->name) != 0)
        return false;
    const char *at = key_of(analysis, mention->at, &mention->entry),
               *declared = key_of(analysis, mention->declared, &mention->entry);
    if (!json_object_get(search->declarations, declared) &&
        !json_object_get(search->declarations, at))
        return false;
    if (analysis_identity(analysis, mention->at.start) && add_key(search->places, at))
        GEM_PUSH(search->request->context, search->found.all,
                 (Reference){analysis, mention->at, !strcmp(at, declared)});
    bool is_new = add_key(search->declarations, declared);
    return add_key(search->declarations, at) || is_new;
}

static bool is_involved(const Search *search, const Analysis *analysis)
{
    for (uint32_t i = 0; i < analysis->index.mentions.count; i++) {
        const Mention *mention = &analysis->index.mentions.items[i];
        if (!strcmp(mention->entry.symbol->text, search->name) &&
            json_object_get(search->declarations,
                            key_of(analysis, mention->declared, &mention->entry)))
            return true;
    }
    return false;
}

static void take_program(Search *search, Analysis *analysis)
{
    search->found.is_complete &= !analysis->is_cut_short;
    if (!is_involved(search, analysis)) {
        analysis_free(analysis);
        return;
    }
    GEM_PUSH(search->request->context, search->found.programs, analysis);
    for (bool has_learnt = true; has_learnt;) {
        has_learnt = false;
        for (uint32_t i = 0; i < analysis->index.mentions.count; i++)
            has_learnt |= take_mention(search, analysis, &analysis->index.mentions.items[i]);
    }
}

static void take_file(Search *search, const char *path)
{
    GemContext *context = search->request->context;
    const char *identity = identity_of(context, path);
    const Document *document = workspace_find_file(search->request->workspace, identity);
    GemText text = document ? document->text : (GemText){0};
    if (!add_key(search->files, identity) || (!document && gem_read_file(context, path, &text)))
        return;
    text = gem_decode_text(context, text);
    if (strstr(text.bytes, search->name) &&
        (is_interface_path(path) || strstr(text.bytes, "import")))
        take_program(search, analysis_run(analysis_new(search->request, path), EXTENT_NAMES));
}

/* Links are not followed, since they may lead out of the workspace or round in a ring. */
static void take_folder(Search *search, const char *folder, int depth)
{
    DIR *entries = opendir(folder);
    if (!entries && errno == ENOMEM)
        gem_stop(search->request->context, GEM_OUT_OF_MEMORY);
    for (const struct dirent *entry; entries && (entry = readdir(entries)) != NULL;) {
        if (++search->entries_seen > MOST_ENTRIES || depth > DEEPEST_FOLDER) {
            search->found.is_complete = false;
            break;
        }
        const char *path = path_from(search->request->context, folder, entry->d_name);
        struct stat status;
        if (*entry->d_name == '.' || lstat(path, &status) != 0)
            continue;
        if (S_ISDIR(status.st_mode))
            take_folder(search, path, depth + 1);
        else if (S_ISREG(status.st_mode) &&
                 (gem_has_suffix(path, ".gm") || is_interface_path(path)))
            take_file(search, path);
    }
    if (entries)
        (void)closedir(entries);
}

References find_references(Analysis *analysis, const Mention *mention)
{
    const Request *request = analysis->request;
    const Workspace *workspace = request->workspace;
    Search search = {
        request, mention->entry.symbol->text, json_object(), json_object(), json_object(),
        0,       {.is_complete = true}};
    add_key(search.declarations, key_of(analysis, mention->declared, &mention->entry));
    add_key(search.files, request->document->identity);
    take_program(&search, analysis);
    for (uint32_t i = 0; i < workspace->documents.count; i++)
        take_file(&search, workspace->documents.items[i]->path);
    for (uint32_t i = 0; i < workspace->folders.count; i++)
        take_folder(&search, workspace->folders.items[i], 0);
    return search.found;
}
