/* Counts the readers of each run of choices, in one pass when the planner meets its first SELECT.
 */
#include "backends/hdl/tables.h"

#include "backends/hdl/cases.h"

/* A SELECT with no more choices than this is never an array. A strict dialect makes one of any
 * other. Elsewhere a case reads better, until the arms of all the readers come to too many. */
enum { MOST_CHOICES_OF_A_CASE = 4, MOST_CHOICES_TO_REPEAT = 16 };

static GemNet find_whole(const HdlWriter *writer, const GemNode *select)
{
    const GemNet *choices = writer->module->lists.items + select->a;
    GemNet whole = writer->nodes[choices[0]].a;
    uint32_t count = hdl_reachable_choices(writer, select);
    for (uint32_t i = 0; i < count; i++) {
        const GemNode *choice = &writer->nodes[choices[i]];
        if (choice->op != GEM_SLICE || choice->a != whole ||
            choice->b != (uint64_t)i * select->width)
            return GEM_NONE;
    }
    bool is_covered = writer->nodes[whole].width == (uint64_t)count * select->width;
    return is_covered && count > 1 ? whole : GEM_NONE;
}

static bool is_long(const HdlWriter *writer, const GemNode *node)
{
    return node->op == GEM_SELECT && hdl_reachable_choices(writer, node) > MOST_CHOICES_OF_A_CASE;
}

static HdlTable *table_at(const HdlWriter *writer, const GemNode *select)
{
    return HDL_ITEMS(HdlTable, writer->tables) + writer->table_numbers[select - writer->nodes] - 1;
}

void hdl_find_tables(HdlWriter *writer)
{
    if (writer->table_numbers)
        return;
    const GemModule *module = writer->module;
    uint32_t *at_list = gem_alloc(writer->context, module->lists.count, sizeof *at_list);
    writer->table_numbers = gem_alloc(writer->context, module->nodes.count, sizeof(uint32_t));
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &writer->nodes[net];
        if (!is_long(writer, node))
            continue;
        uint32_t count = hdl_reachable_choices(writer, node), *number = &at_list[node->a];
        if (!*number || HDL_ITEMS(HdlTable, writer->tables)[*number - 1].count != count) {
            HDL_PUSH(HdlTable, writer->tables, .first = GEM_NONE, .count = count,
                     .whole = find_whole(writer, node));
            *number = HDL_COUNT(HdlTable, writer->tables);
        }
        writer->table_numbers[net] = *number;
        table_at(writer, node)->readers++;
    }
    gem_free(writer->context, at_list);
}

GemNet hdl_selected_whole(const HdlWriter *writer, const GemNode *select)
{
    return is_long(writer, select) ? table_at(writer, select)->whole : find_whole(writer, select);
}

HdlTable *hdl_table_of_select(const HdlWriter *writer, const GemNode *node)
{
    if (!is_long(writer, node) || hdl_selected_whole(writer, node) != GEM_NONE)
        return NULL;
    HdlTable *table = table_at(writer, node);
    bool is_array =
        writer->dialect.is_strict || (table->count > MOST_CHOICES_TO_REPEAT &&
                                      (uint64_t)table->count * table->readers > HDL_MOST_ARMS);
    return is_array ? table : NULL;
}

bool hdl_is_constant_table(const HdlWriter *writer, const HdlTable *table)
{
    const GemNet *choices = hdl_choices(writer, table);
    for (uint32_t i = 0; i < table->count; i++)
        if (!hdl_is_folded(writer, choices[i], GEM_CONST))
            return false;
    return true;
}
