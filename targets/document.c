/* Builds the tree from libyaml's events, with a stack of its own. An alias shares its node, but
 * is charged the node's whole weight, so that no reader of the tree can be made to run long. */
#include "targets/document.h"

#include "ir/support/files.h"
#include "ir/support/utf8.h"
#include "targets/messages.h"
#include "targets/pasted.h"
#include "targets/words.h"

#include <yaml.h>

/* Long text weighs an item for each run of this many bytes. */
enum { BYTES_PER_ITEM = 16 };

typedef struct Open {
    GemYaml *node;
    const char *anchor;
    uint32_t first_item;
} Open;

typedef struct Reader {
    GemContext *context;
    const GemSource *source;
    const GemTableLimits *limits;
    yaml_parser_t parser;
    yaml_event_t event;
    bool is_ascii;
    size_t character, byte; /* one place in the text, counted both ways */
    GEM_VECTOR(Open) open;
    GEM_VECTOR(const GemYaml *) items; /* of the open nodes; in the end, the root */
    GemWords anchor_names;             /* to indices into `anchors` */
    GEM_VECTOR(const GemYaml *) anchors;
    uint64_t aliased;
} Reader;

const char *gem_yaml_kind_name(GemYamlKind kind)
{
    static const char *const names[] = {"empty", "text", "a list", "a mapping"};
    return names[kind];
}

static void release(void *data)
{
    Reader *reader = data;
    yaml_event_delete(&reader->event);
    yaml_parser_delete(&reader->parser);
}

/* libyaml counts characters and spans count bytes. Marks come nearly in order. */
static uint32_t offset_of(Reader *reader, yaml_mark_t mark)
{
    GemText text = reader->source->text;
    if (reader->is_ascii)
        reader->character = reader->byte = mark.index < text.length ? mark.index : text.length;
    for (; reader->character < mark.index && reader->byte < text.length; reader->character++)
        while (gem_utf8_continues(text.bytes[++reader->byte]))
            ;
    for (; reader->character > mark.index; reader->character--)
        while (--reader->byte && gem_utf8_continues(text.bytes[reader->byte]))
            ;
    return reader->source->base + (uint32_t)reader->byte;
}

static GemSpan event_span(Reader *reader)
{
    uint32_t start = offset_of(reader, reader->event.start_mark);
    return (GemSpan){start, offset_of(reader, reader->event.end_mark)};
}

static bool line_is_indented_by_tab(const GemSource *source, uint32_t offset)
{
    const char *at = source->text.bytes + (offset - source->base);
    while (at > source->text.bytes && at[-1] != '\n')
        at--;
    return at[strspn(at, " ")] == '\t';
}

static void report_syntax(Reader *reader)
{
    const yaml_parser_t *parser = &reader->parser;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        gem_stop(reader->context, GEM_OUT_OF_MEMORY);
    uint32_t at = parser->error == YAML_READER_ERROR
                      ? reader->source->base + (uint32_t)parser->problem_offset
                      : offset_of(reader, parser->problem_mark);
    GemDiagnostic *error =
        gem_error(reader->context, (GemSpan){at, at}, MSG_TABLE_SYNTAX, parser->problem);
    uint32_t start = parser->context ? offset_of(reader, parser->context_mark) : at;
    if (line_is_indented_by_tab(reader->source, at))
        gem_note(error, GEM_NO_SPAN, "YAML is indented with spaces, and this line has a tab");
    else if (start != at)
        gem_note(error, (GemSpan){start, start}, "%s that starts here", parser->context);
}

static GemYaml *new_node(Reader *reader, GemYamlKind kind)
{
    GemYaml *node = GEM_NEW(reader->context, GemYaml);
    *node = (GemYaml){.kind = kind, .span = event_span(reader), .text = "", .weight = 1};
    return node;
}

static const char *keep_text(Reader *reader, const yaml_char_t *text)
{
    const char *bytes = (const char *)text;
    return bytes ? gem_arena_text(reader->context, bytes, strlen(bytes)) : NULL;
}

static void finish(Reader *reader, const GemYaml *node, const char *anchor)
{
    GemContext *context = reader->context;
    GEM_PUSH(context, reader->items, node);
    if (reader->open.count)
        GEM_LAST(reader->open).node->weight += node->weight;
    if (anchor) {
        gem_words_add(context, &reader->anchor_names, anchor, strlen(anchor))->value =
            reader->anchors.count;
        GEM_PUSH(context, reader->anchors, node);
    }
}

static bool read_scalar(Reader *reader)
{
    GemYaml *node = new_node(reader, GEM_YAML_TEXT);
    node->text = keep_text(reader, reader->event.data.scalar.value);
    node->weight += reader->event.data.scalar.length / BYTES_PER_ITEM;
    if (strlen(node->text) != reader->event.data.scalar.length) {
        gem_error(reader->context, node->span, MSG_TABLE_SYNTAX, "the text holds a zero byte");
        return false;
    }
    if (reader->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
        (!*node->text || !strcmp(node->text, "~") || !strcmp(node->text, "null")))
        node->kind = GEM_YAML_NOTHING;
    finish(reader, node, keep_text(reader, reader->event.data.scalar.anchor));
    return true;
}

static bool read_alias(Reader *reader)
{
    const char *name = (const char *)reader->event.data.alias.anchor;
    const GemWord *anchor = gem_words_find(&reader->anchor_names, name, strlen(name));
    if (!anchor) {
        gem_error(reader->context, event_span(reader), MSG_TABLE_ANCHOR, name);
        return false;
    }
    const GemYaml *node = reader->anchors.items[anchor->value];
    if (node->weight > reader->limits->aliases - reader->aliased) {
        GemDiagnostic *error = gem_error(reader->context, event_span(reader), MSG_TABLE_ALIASES,
                                         (unsigned long long)reader->limits->aliases);
        gem_note(error, GEM_NO_SPAN, "--max-aliases raises the limit");
        return false;
    }
    reader->aliased += node->weight;
    finish(reader, node, NULL);
    return true;
}

static bool open_node(Reader *reader, GemYamlKind kind, const yaml_char_t *anchor)
{
    if (reader->open.count >= reader->limits->nesting) {
        GemDiagnostic *error = gem_error(reader->context, event_span(reader), MSG_TABLE_NESTING,
                                         (unsigned long long)reader->limits->nesting);
        gem_note(error, GEM_NO_SPAN, "--max-nesting raises the limit");
        return false;
    }
    Open open = {new_node(reader, kind), keep_text(reader, anchor), reader->items.count};
    GEM_PUSH(reader->context, reader->open, open);
    return true;
}

static bool is_merge_key(const GemYaml *key)
{
    return !strcmp(key->text, "<<");
}

/* Pushes the pairs of `from` whose keys are new. */
static bool merge_mapping(Reader *reader, GemWords *keys, const GemYaml *from)
{
    if (from->kind != GEM_YAML_MAPPING) {
        gem_error(reader->context, from->span, MSG_TABLE_SHAPE, "what `<<` merges", "a mapping",
                  gem_yaml_kind_name(from->kind));
        return false;
    }
    for (uint32_t i = 0; i < from->count; i += 2) {
        const char *key = from->items[i]->text;
        if (gem_words_add(reader->context, keys, key, strlen(key))->value++)
            continue;
        GEM_PUSH(reader->context, reader->items, from->items[i]);
        GEM_PUSH(reader->context, reader->items, from->items[i + 1]);
    }
    return true;
}

/* Replaces the `<<` pairs among the items from `first` on. A mapping's own keys win. */
static bool merge(Reader *reader, uint32_t first)
{
    GemWords keys = {0};
    GEM_VECTOR(const GemYaml *) sources = {0};
    uint32_t end = reader->items.count;
    reader->items.count = first;
    for (uint32_t i = first; i < end; i += 2) {
        const GemYaml *key = reader->items.items[i], *value = reader->items.items[i + 1];
        if (!is_merge_key(key)) {
            gem_words_add(reader->context, &keys, key->text, strlen(key->text))->value = 1;
            reader->items.items[reader->items.count++] = key;
            reader->items.items[reader->items.count++] = value;
        } else if (value->kind != GEM_YAML_LIST) {
            GEM_PUSH(reader->context, sources, value);
        } else {
            for (uint32_t j = 0; j < value->count; j++)
                GEM_PUSH(reader->context, sources, value->items[j]);
        }
    }
    for (uint32_t i = 0; i < sources.count; i++)
        if (!merge_mapping(reader, &keys, sources.items[i]))
            return false;
    return true;
}

static bool has_merge_key(const Reader *reader, uint32_t first)
{
    for (uint32_t i = first; i < reader->items.count; i += 2)
        if (is_merge_key(reader->items.items[i]))
            return true;
    return false;
}

static bool close_node(Reader *reader)
{
    Open open = GEM_POP(reader->open);
    GemYaml *node = open.node;
    if (node->kind == GEM_YAML_MAPPING && has_merge_key(reader, open.first_item) &&
        !merge(reader, open.first_item))
        return false;
    node->count = reader->items.count - open.first_item;
    if (node->count)
        node->items = gem_arena_copy(reader->context, reader->items.items + open.first_item,
                                     node->count * sizeof(const GemYaml *));
    reader->items.count = open.first_item;
    finish(reader, node, open.anchor);
    return true;
}

static bool take_event(Reader *reader)
{
    const yaml_event_t *event = &reader->event;
    switch (event->type) {
    case YAML_SCALAR_EVENT: return read_scalar(reader);
    case YAML_ALIAS_EVENT: return read_alias(reader);
    case YAML_SEQUENCE_START_EVENT:
        return open_node(reader, GEM_YAML_LIST, event->data.sequence_start.anchor);
    case YAML_MAPPING_START_EVENT:
        return open_node(reader, GEM_YAML_MAPPING, event->data.mapping_start.anchor);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT: return close_node(reader);
    case YAML_DOCUMENT_START_EVENT:
        if (reader->items.count)
            gem_error(reader->context, event_span(reader), MSG_TABLE_DOCUMENTS);
        return !reader->items.count;
    default: return true;
    }
}

static const GemYaml *read_events(Reader *reader)
{
    while (reader->event.type != YAML_STREAM_END_EVENT) {
        yaml_event_delete(&reader->event);
        if (!yaml_parser_parse(&reader->parser, &reader->event)) {
            report_syntax(reader);
            return NULL;
        }
        if (!take_event(reader))
            return NULL;
    }
    return reader->items.count ? reader->items.items[0] : new_node(reader, GEM_YAML_NOTHING);
}

static bool is_ascii(GemText text)
{
    uint64_t seen = 0, chunk;
    size_t at = 0;
    for (; at + sizeof chunk <= text.length; at += sizeof chunk) {
        memcpy(&chunk, text.bytes + at, sizeof chunk);
        seen |= chunk;
    }
    while (at < text.length)
        seen |= (unsigned char)text.bytes[at++];
    return !(seen & 0x8080808080808080u);
}

const GemYaml *gem_yaml_read(GemContext *context, const char *path, GemText raw,
                             const GemTableLimits *limits)
{
    GemText text = gem_straighten_yaml(context, gem_decode_text(context, raw));
    Reader *reader = GEM_NEW(context, Reader);
    reader->context = context;
    reader->source = gem_source_add(context, path, text);
    reader->limits = limits;
    reader->is_ascii = is_ascii(text);
    gem_defer(context, release, reader);
    if (!yaml_parser_initialize(&reader->parser))
        gem_stop(context, GEM_OUT_OF_MEMORY);
    yaml_parser_set_encoding(&reader->parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&reader->parser, (const yaml_char_t *)text.bytes, text.length);
    const GemYaml *root = read_events(reader);
    release(reader);
    return root;
}
