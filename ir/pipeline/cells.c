#include "ir/pipeline/cells.h"

#include "ir/layout.h"

static uint32_t bit_of(const GemCells *cells, GemNet net, uint32_t bit)
{
    return gem_cells_of(cells, net)[bit];
}

static uint32_t width_of(const GemCells *cells, GemNet net)
{
    return cells->module->nodes.items[net].width;
}

static GemCell *add_cell(GemCells *cells)
{
    GEM_PUSH(cells->context, cells->all, (GemCell){0});
    return &GEM_LAST(cells->all);
}

/* `joined` is the delay from a gate. */
static void connect(const GemCells *cells, GemCell *cell, uint32_t slot, uint32_t input,
                    uint32_t delay, uint32_t joined)
{
    if (input < GEM_FIRST_CELL)
        return;
    cell->inputs[slot] = input;
    cell->delays[slot] = (uint16_t)(cells->all.items[input].is_gate ? joined : delay);
    cell->least_delay = (uint16_t)gem_greater(cell->least_delay, delay);
}

static void add_inverter(GemCells *cells, uint32_t input)
{
    GemCell *cell = add_cell(cells);
    connect(cells, cell, 0, input, 0, 0);
    cell->is_gate = cells->all.items[input].is_gate;
}

static void add_gate(GemCells *cells, uint32_t a, uint32_t b)
{
    const GemDelays *delays = cells->delays;
    if (gem_lesser(a, b) < GEM_FIRST_CELL) {
        add_inverter(cells, gem_greater(a, b));
        return;
    }
    GemCell *cell = add_cell(cells);
    connect(cells, cell, 0, a, delays->gate, delays->joined_gate);
    connect(cells, cell, 1, b, delays->gate, delays->joined_gate);
    cell->is_gate = true;
}

static void add_mux(GemCells *cells, const GemNode *node, uint32_t bit)
{
    const GemDelays *delays = cells->delays;
    uint32_t if_one = bit_of(cells, node->b, bit);
    uint32_t if_zero = bit_of(cells, node->c, bit);
    bool is_simple = gem_lesser(if_one, if_zero) < GEM_FIRST_CELL;
    uint32_t delay = is_simple ? delays->gate : delays->mux;
    uint32_t joined = is_simple ? delays->joined_gate : delays->joined_mux;
    uint32_t steering = delay + delays->fanout * gem_tag_width(node->width);
    GemCell *cell = add_cell(cells);
    connect(cells, cell, 0, bit_of(cells, node->a, 0), steering,
            node->width > 1 ? steering : joined);
    connect(cells, cell, 1, if_one, delay, joined);
    connect(cells, cell, 2, if_zero, delay, joined);
    cell->is_gate = true;
}

/* A sum, a difference or a comparison. */
static void add_carry_chain(GemCells *cells, const GemNode *node)
{
    const GemDelays *delays = cells->delays;
    uint32_t width = width_of(cells, node->a);
    for (uint32_t bit = 0; bit < width; bit++) {
        bool is_highest = bit + 1 == node->width;
        uint32_t delay = !bit ? delays->lowest_sum : is_highest ? delays->highest_sum : delays->sum;
        uint32_t negated = delay + (node->op == GEM_ADD ? 0 : delays->negation);
        GemCell *cell = add_cell(cells);
        if (node->op != GEM_NEG)
            connect(cells, cell, 0, bit_of(cells, node->a, bit), delay, delay);
        connect(cells, cell, 1, bit_of(cells, node->op == GEM_NEG ? node->a : node->b, bit),
                negated, delay);
        if (bit) {
            uint32_t carry = is_highest ? delays->highest_carry : delays->carry;
            if (is_highest && node->op == GEM_ADD && !cell->least_delay)
                carry += delays->carry_exit;
            connect(cells, cell, GEM_CARRY_INPUT, cells->all.count - 2, carry, carry);
            cell->has_carry = true;
        }
    }
}

/* Cells with no delay gather all that it reads. */
static void add_composite(const GemTask *task, GemCells *cells, const GemNode *node)
{
    uint32_t gathered = 0;
    GEM_EACH_OPERAND(operand, cells->module, node) {
        if (cells->all.count > task->workshop.node_limit)
            task->workshop.on_node_limit(task->workshop.node_limit_data);
        for (uint32_t bit = 0, width = width_of(cells, operand); bit < width; bit += 2) {
            GemCell *cell = add_cell(cells);
            connect(cells, cell, 0, bit_of(cells, operand, bit), 0, 0);
            connect(cells, cell, 1, bit + 1 < width ? bit_of(cells, operand, bit + 1) : 0, 0, 0);
            connect(cells, cell, 2, gathered, 0, 0);
            gathered = cells->all.count - 1;
        }
    }
    uint32_t delay = (uint32_t)gem_composite_delay(cells->delays, cells->module, node);
    for (uint32_t bit = 0; bit < node->width; bit++)
        connect(cells, add_cell(cells), 0, gathered, delay, delay);
}

static void add_bitwise(GemCells *cells, const GemNode *node)
{
    for (uint32_t bit = 0; bit < node->width; bit++) {
        if (node->op == GEM_INPUT)
            add_cell(cells);
        else if (node->op == GEM_NOT)
            add_inverter(cells, bit_of(cells, node->a, bit));
        else if (node->op == GEM_MUX)
            add_mux(cells, node, bit);
        else
            add_gate(cells, bit_of(cells, node->a, bit), bit_of(cells, node->b, bit));
    }
}

static void add_operation(const GemTask *task, GemCells *cells, const GemNode *node)
{
    if (gem_is_composite(node->op))
        add_composite(task, cells, node);
    else if (gem_is_carry_chain(node->op))
        add_carry_chain(cells, node);
    else
        add_bitwise(cells, node);
    for (uint32_t bit = 0; bit < node->width; bit++)
        GEM_PUSH(cells->context, cells->bits, cells->all.count - node->width + bit);
}

static void add_net(const GemTask *task, GemCells *cells, GemNet net)
{
    const GemModule *module = cells->module;
    const GemNode *node = &module->nodes.items[net];
    cells->first_cells[net] = cells->all.count;
    cells->first_bits[net] = cells->bits.count;
    if (cells->bits.count > task->workshop.node_limit)
        task->workshop.on_node_limit(task->workshop.node_limit_data);
    if (node->op == GEM_SLICE) {
        cells->first_bits[net] = cells->first_bits[node->a] + node->b;
    } else if (node->op == GEM_CONST) {
        for (uint32_t bit = 0; bit < node->width; bit++)
            GEM_PUSH(cells->context, cells->bits, gem_bit(module->words.items + node->a, bit));
    } else if (node->op == GEM_CONCAT) {
        GEM_EACH_OPERAND(part, module, node)
            for (uint32_t bit = 0; bit < width_of(cells, part); bit++)
                GEM_PUSH(cells->context, cells->bits, bit_of(cells, part, bit));
    } else {
        add_operation(task, cells, node);
    }
}

/* A cell that no output needs is left with no inputs and no delay. */
static void find_live(GemCells *cells)
{
    GemCell *all = cells->all.items;
    for (uint32_t i = 0; i < cells->module->outputs.count; i++) {
        GemNet net = cells->module->outputs.items[i].net;
        for (uint32_t bit = 0; bit < width_of(cells, net); bit++)
            all[bit_of(cells, net, bit)].is_live = all[bit_of(cells, net, bit)].is_output = true;
    }
    for (uint32_t cell = cells->all.count; cell--;) {
        if (!all[cell].is_live)
            all[cell] = (GemCell){0};
        for (uint32_t slot = 0; slot < GEM_CELL_INPUTS; slot++)
            all[all[cell].inputs[slot]].is_live = true;
    }
}

GemCells gem_find_cells(const GemTask *task, const GemModule *module, const GemDelays *delays)
{
    GemCells cells = {task->context, module, delays, .first_logic = GEM_FIRST_CELL};
    cells.first_cells = gem_alloc(task->context, module->nodes.count + 1, sizeof(uint32_t));
    cells.first_bits = gem_alloc(task->context, module->nodes.count, sizeof(uint32_t));
    while (cells.all.count < GEM_FIRST_CELL)
        add_cell(&cells);
    for (GemNet net = 0; net < module->nodes.count; net++)
        add_net(task, &cells, net);
    cells.first_cells[module->nodes.count] = cells.all.count;
    cells.first_logic = cells.first_cells[module->inputs.count];
    find_live(&cells);
    return cells;
}

void gem_cells_release(GemCells *cells)
{
    GEM_RELEASE(cells->context, cells->all);
    GEM_RELEASE(cells->context, cells->bits);
    gem_free(cells->context, cells->first_cells);
    gem_free(cells->context, cells->first_bits);
}
