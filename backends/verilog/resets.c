/* Finds a net that resets registers at once and is also read as data. That is often right, as when
 * a reset also gates a memory's writes, but Verilator warns of it. */
#include "backends/verilog/verilog.h"

enum { AS_RESET = 1, AS_DATA = 2, AS_BOTH = 3 };

typedef struct Search {
    const GemDesign *design;
    const GemModule *module;
    uint8_t **uses; /* for each node of each module so far */
    uint8_t *own;
} Search;

static void note_reading(void *data, GemReading reading)
{
    const Search *search = data;
    const GemModule *module = search->module;
    if (reading.reader == GEM_READER_INSTANCE)
        return;
    bool is_at_once =
        reading.reader == GEM_READER_REGISTER && reading.use == GEM_USE_RESET &&
        (gem_register_flags(module, &module->registers.items[reading.index]) & GEM_ASYNC_RESET);
    search->own[reading.net] |= is_at_once ? AS_RESET : AS_DATA;
}

static void note_instance(const Search *search, const GemInstance *instance)
{
    const GemModule *child = search->design->modules.items[instance->module];
    for (uint32_t i = 0; i < child->inputs.count; i++)
        search->own[search->module->lists.items[instance->inputs + i]] |=
            child->is_black_box ? AS_DATA : search->uses[instance->module][i];
}

/* What an instance gives may be data inside it. */
static bool search_module(Search *search, uint32_t index)
{
    const GemModule *module = search->module = search->design->modules.items[index];
    uint8_t *uses = search->own = search->uses[index] =
        gem_alloc(search->design->context, module->nodes.count, 1);
    HdlOperands operands = {search->design->context, module, NULL};
    gem_visit_readings(search->design, module, note_reading, search);
    for (uint32_t i = 0; i < module->instances.count; i++)
        note_instance(search, &module->instances.items[i]);
    for (GemNet net = module->nodes.count; net-- > 0;) {
        const GemNode *node = &module->nodes.items[net];
        if (uses[net] == AS_BOTH || (uses[net] == AS_RESET && node->op == GEM_RESULT))
            return true;
        bool is_wiring = node->op == GEM_NOT || node->op == GEM_SLICE || node->op == GEM_CONCAT ||
                         node->op == GEM_BUFFER;
        for (uint32_t i = hdl_operand_count(&operands, net); i-- > 0;)
            uses[hdl_operand(&operands, net, i)] |= is_wiring ? uses[net] : AS_DATA;
    }
    gem_free(operands.context, operands.firsts);
    return false;
}

bool verilog_has_mixed_reset(const GemDesign *design, uint32_t module_count)
{
    Search search = {design, .uses = gem_alloc(design->context, module_count, sizeof(uint8_t *))};
    for (uint32_t i = 0; i < module_count; i++)
        if (!design->modules.items[i]->is_black_box && search_module(&search, i))
            return true;
    return false;
}
