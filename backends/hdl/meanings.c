/* Meanings start at ports and typed nets. They spread back into the choices and concatenations
 * that make those values, and forward into slices. */
#include "backends/hdl/meanings.h"

#include <stdlib.h>

enum { DEEPEST_LAYOUT = 16 };

bool *hdl_find_unions(const GemDesign *design)
{
    bool *has_union = gem_alloc(design->context, design->layouts.count, sizeof(bool));
    for (uint32_t id = 0; id < design->layouts.count; id++) {
        const GemLayout *layout = &design->layouts.items[id];
        bool found = layout->kind == GEM_LAYOUT_UNION ||
                     (layout->kind == GEM_LAYOUT_ARRAY && has_union[layout->first]);
        for (uint32_t i = 0; layout->kind == GEM_LAYOUT_RECORD && i < layout->count; i++)
            found |= has_union[design->members.items[layout->first + i].layout];
        has_union[id] = found && layout->width;
    }
    return has_union;
}

/* Spreading */

static void give(HdlWriter *writer, GemNet net, HdlMeaning meaning)
{
    if (!meaning.layout)
        return;
    if (!writer->meanings)
        writer->meanings = gem_alloc(writer->context, writer->module->nodes.count, sizeof meaning);
    if (!writer->meanings[net].layout && writer->nodes[net].op != GEM_CONST)
        writer->meanings[net] = meaning;
}

/* A net that only becomes a tag, as a condition may, is no tag to its other readers. */
static void suggest(HdlWriter *writer, GemNet net, HdlMeaning meaning)
{
    const GemNode *node = &writer->nodes[net];
    bool is_made = node->op == GEM_MUX || node->op == GEM_SELECT || node->op == GEM_CONCAT ||
                   node->op == GEM_BUFFER || (node->op == GEM_REGISTER && node->width > 1);
    give(writer, net, is_made ? meaning : HDL_NO_MEANING);
}

static void start_at_instance(HdlWriter *writer, uint32_t index)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = writer->design->modules.items[instance->module];
    for (uint32_t i = 0; i < child->inputs.count; i++)
        suggest(writer, writer->module->lists.items[instance->inputs + i],
                hdl_port_meaning(writer, &child->inputs.items[i]));
    for (uint32_t i = 0; i < child->outputs.count; i++)
        if (hdl_result(writer, index, i) != GEM_NONE)
            give(writer, hdl_result(writer, index, i),
                 hdl_port_meaning(writer, &child->outputs.items[i]));
}

static void start_meanings(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    for (uint32_t i = 0; i < module->inputs.count; i++)
        give(writer, i, hdl_port_meaning(writer, &module->inputs.items[i]));
    for (uint32_t i = 0; i < module->types.count; i++) {
        GemTypedNet typed = module->types.items[i];
        if (writer->has_union[typed.layout] &&
            (typed.net >= module->inputs.count || writer->nodes[typed.net].width > 1))
            give(writer, typed.net, (HdlMeaning){typed.layout, 0});
    }
    for (uint32_t i = 0; i < module->outputs.count; i++)
        suggest(writer, module->outputs.items[i].net,
                hdl_port_meaning(writer, &module->outputs.items[i]));
    for (uint32_t i = 0; i < module->instances.count; i++)
        start_at_instance(writer, i);
    for (uint32_t i = module->registers.count; writer->meanings && i-- > 0;)
        suggest(writer, module->registers.items[i].next,
                writer->meanings[module->registers.items[i].output]);
}

static void spread_back(HdlWriter *writer, GemNet net, HdlMeaning meaning)
{
    const GemNode *node = &writer->nodes[net];
    if (node->op == GEM_MUX) {
        suggest(writer, node->b, meaning);
        suggest(writer, node->c, meaning);
    } else if (node->op == GEM_BUFFER) {
        suggest(writer, node->a, meaning);
    } else if (node->op == GEM_SELECT && hdl_stand_in(writer->operands, net) != GEM_NONE) {
        suggest(writer, hdl_stand_in(writer->operands, net), meaning);
    } else if (node->op == GEM_CONCAT || node->op == GEM_SELECT) {
        for (uint32_t i = 0; i < node->b; i++) {
            GemNet part = writer->module->lists.items[node->a + i];
            suggest(writer, part, meaning);
            meaning.from += node->op == GEM_CONCAT ? writer->nodes[part].width : 0;
        }
    }
}

void hdl_find_meanings(HdlWriter *writer)
{
    start_meanings(writer);
    uint32_t count = writer->meanings ? writer->module->nodes.count : 0;
    for (GemNet net = count; net-- > 0;)
        if (writer->meanings[net].layout)
            spread_back(writer, net, writer->meanings[net]);
    for (GemNet net = 0; net < count; net++) {
        const GemNode *node = &writer->nodes[net];
        if (node->op == GEM_SLICE)
            give(writer, net, hdl_meaning_from(writer->meanings[node->a], node->b));
    }
}

/* Finding tags */

typedef struct Tag {
    uint32_t from, width, number;
    const GemLayout *layout;
} Tag;

typedef struct Search {
    const HdlWriter *writer;
    const uint64_t *value, *care;
    uint32_t width, count;
    Tag tags[HDL_WIDEST_NAMED]; /* the lowest first */
} Search;

static bool read_tag(const Search *search, int64_t from, Tag *tag)
{
    if (from < 0 || from + tag->width > search->width)
        return false;
    tag->from = (uint32_t)from;
    for (uint32_t i = 0; i < tag->width; i++) {
        if (search->care && !gem_bit(search->care, tag->from + i))
            return false;
        tag->number |= (uint32_t)gem_bit(search->value, tag->from + i) << i;
    }
    return tag->number < tag->layout->count;
}

/* With no tag to go by, the bits are a payload if all the members of that width are of one type. */
static GemLayoutId guess_payload(const Search *search, const GemLayout *layout, int64_t base)
{
    const GemDesign *design = search->writer->design;
    GemLayoutId found = GEM_NONE;
    for (uint32_t i = 0; i < layout->count; i++) {
        GemLayoutId member = design->members.items[layout->first + i].layout;
        if (member == GEM_NONE || base + design->layouts.items[member].width != search->width)
            continue;
        if (found != GEM_NONE && found != member)
            return GEM_NONE;
        found = member;
    }
    return found;
}

/* Bit 0 of the layout would be bit `base` of the value. */
static void search_layout(Search *search, GemLayoutId id, int64_t base, uint32_t depth)
{
    const GemDesign *design = search->writer->design;
    if (id == GEM_NONE || !search->writer->has_union[id] || depth == DEEPEST_LAYOUT)
        return;
    const GemLayout *layout = &design->layouts.items[id];
    if (base + layout->width <= 0)
        return;
    if (layout->kind == GEM_LAYOUT_UNION) {
        Tag tag = {.width = bits_to_tell(layout->count), .layout = layout};
        bool is_known = !tag.width || read_tag(search, base + layout->width - tag.width, &tag);
        search_layout(search,
                      is_known ? design->members.items[layout->first + tag.number].layout
                               : guess_payload(search, layout, base),
                      base, depth + 1);
        if (is_known && tag.width)
            search->tags[search->count++] = tag;
        return;
    }
    bool is_array = layout->kind == GEM_LAYOUT_ARRAY;
    uint32_t each = layout->width / layout->count, first = is_array && base < 0 ? -base / each : 0;
    base += (int64_t)first * each;
    for (uint32_t i = first; i < layout->count && base < search->width; i++) {
        GemLayoutId part =
            is_array ? layout->first : design->members.items[layout->first + i].layout;
        search_layout(search, part, base, depth + 1);
        base += design->layouts.items[part].width;
    }
}

static void find_tags(Search *search, const HdlWriter *writer, HdlMeaning meaning,
                      const uint64_t *value, const uint64_t *care, uint32_t width)
{
    search->writer = writer;
    search->value = value;
    search->care = care;
    search->width = width;
    search->count = 0;
    if (meaning.layout && writer->meanings && width <= HDL_WIDEST_NAMED)
        search_layout(search, meaning.layout, -(int64_t)meaning.from, 0);
}

/* Of the net's lowest tag; 0 if it holds none. */
static uint32_t tag_width(const HdlWriter *writer, GemNet net)
{
    static const uint64_t zeros[HDL_WIDEST_NAMED / 64];
    Search search;
    find_tags(&search, writer, hdl_meaning(writer, net), zeros, NULL, writer->nodes[net].width);
    return search.count ? search.tags[0].width : 0;
}

bool hdl_holds_tag(const HdlWriter *writer, GemNet net)
{
    return tag_width(writer, net) > 0;
}

bool hdl_is_tag(const HdlWriter *writer, GemNet net)
{
    return writer->meanings && tag_width(writer, net) == writer->nodes[net].width;
}

bool hdl_is_tag_bit(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    return writer->meanings && node->width == 1 &&
           (node->op == GEM_SLICE || hdl_is_source(writer, net)) && hdl_is_tag(writer, net);
}

/* Names */

static const HdlConstructor *find_constructor(const HdlWriter *writer, const HdlConstructor *wanted)
{
    const HdlConstructor *all = HDL_ITEMS(HdlConstructor, writer->constructors);
    uint32_t count = HDL_COUNT(HdlConstructor, writer->constructors);
    uint32_t first = writer->first_constructor_named[wanted->source];
    for (uint32_t i = first ? first - 1 : count; i < count; i++)
        if (all[i].source == wanted->source && all[i].type == wanted->type &&
            all[i].width == wanted->width && all[i].number == wanted->number)
            return all + i;
    return NULL;
}

/* Signals have their names by now. A constructor that cannot have its own takes its type's too. */
static GemText name_tag(HdlWriter *writer, const Tag *tag)
{
    const GemDesign *design = writer->design;
    HdlConstructor wanted = {.source = design->members.items[tag->layout->first + tag->number].name,
                             .type = tag->layout->name,
                             .width = tag->width,
                             .number = tag->number};
    const HdlConstructor *known = find_constructor(writer, &wanted);
    if (known)
        return known->name;
    GemNames *scope = writer->unit->scope;
    wanted.name = design->strings.items[wanted.source];
    if (!scope->claim_exactly(scope, wanted.name.bytes))
        wanted.name =
            scope->claim(scope, gem_format(writer->context, "%s_%s",
                                           gem_string(design, wanted.type), wanted.name.bytes));
    gem_put_bytes(&writer->constructors, &wanted, sizeof wanted);
    if (!writer->first_constructor_named[wanted.source])
        writer->first_constructor_named[wanted.source] =
            HDL_COUNT(HdlConstructor, writer->constructors);
    return wanted.name;
}

bool hdl_find_phrase(HdlWriter *writer, HdlMeaning meaning, const uint64_t *value,
                     const uint64_t *care, uint32_t width, HdlPhrase *phrase)
{
    Search search;
    find_tags(&search, writer, meaning, value, care, width);
    phrase->count = 0;
    for (uint32_t i = search.count; i-- > 0;) {
        const Tag *tag = &search.tags[i];
        uint32_t above = tag->from + tag->width;
        if (above < width)
            phrase->words[phrase->count++] = (HdlWord){above, width - above, {0}};
        phrase->words[phrase->count++] = (HdlWord){tag->from, tag->width, name_tag(writer, tag)};
        width = tag->from;
    }
    if (width)
        phrase->words[phrase->count++] = (HdlWord){0, width, {0}};
    return search.count > 0;
}

/* Declarations */

void hdl_hold_output(HdlWriter *writer)
{
    if (writer->meanings)
        writer->line.output = &writer->held;
}

static int compare_constructors(const void *left, const void *right)
{
    const HdlConstructor *a = left, *b = right;
    if (a->type != b->type)
        return a->type < b->type ? -1 : 1;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return strcmp(a->name.bytes, b->name.bytes);
}

void hdl_release_output(HdlWriter *writer, HdlDeclareConstructor *declare)
{
    HdlConstructor *all = HDL_ITEMS(HdlConstructor, writer->constructors);
    uint32_t count = HDL_COUNT(HdlConstructor, writer->constructors);
    writer->line.output = writer->job->output;
    if (count)
        qsort(all, count, sizeof *all, compare_constructors);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        size_t column = 0;
        for (; end < count && all[end].type == all[first].type; end++)
            column = all[end].name.length > column ? all[end].name.length : column;
        for (uint32_t i = first; i < end; i++) {
            declare(&writer->line, all + i, column);
            writer->first_constructor_named[all[i].source] = 0;
        }
        hdl_end(&writer->line);
    }
    if (writer->held.start)
        gem_put_bytes(writer->job->output, writer->held.start, HDL_COUNT_BYTES(writer->held));
    writer->held.next = writer->held.start;
    writer->constructors.next = writer->constructors.start;
}
