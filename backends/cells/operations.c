/* The cells of operations. Where Yosys's cell leaves a result undefined, others guard it. */
#include "backends/cells/mapping.h"

static const GemText cell_types[GEM_OP_COUNT] = {
    [GEM_NOT] = TEXT("$not"),       [GEM_NEG] = TEXT("$neg"),
    [GEM_AND] = TEXT("$and"),       [GEM_OR] = TEXT("$or"),
    [GEM_XOR] = TEXT("$xor"),       [GEM_ADD] = TEXT("$add"),
    [GEM_SUB] = TEXT("$sub"),       [GEM_MUL] = TEXT("$mul"),
    [GEM_EQ] = TEXT("$eq"),         [GEM_LT] = TEXT("$lt"),
    [GEM_SLT] = TEXT("$lt"),        [GEM_SHL] = TEXT("$shl"),
    [GEM_SHR] = TEXT("$shr"),       [GEM_SRA] = TEXT("$sshr"),
    [GEM_ANY] = TEXT("$reduce_or"), [GEM_ALL] = TEXT("$reduce_and"),
    [GEM_MUX] = TEXT("$mux"),       [GEM_PARITY] = TEXT("$reduce_xor"),
    [GEM_SELECT] = TEXT("$bmux"),   [GEM_DIV] = TEXT("$div"),
    [GEM_MOD] = TEXT("$mod"),       [GEM_BUFFER] = TEXT("$pos"),
    [GEM_DRIVE] = TEXT("$tribuf"),
};

static void map_unary(Mapper *mapper, GemNet net)
{
    const GemNode *node = &mapper->module->nodes.items[net];
    Signal a = signal_of(mapper, node->a), y = signal_of(mapper, net);
    const Setting parameters[] = {COUNT("A_SIGNED", 0), COUNT("A_WIDTH", a.width),
                                  COUNT("Y_WIDTH", y.width)};
    const CellPin pins[] = {INPUT("A", a), OUTPUT("Y", y)};
    Cell cell = PLAIN_CELL(cell_types[node->op], mapper->module->positions[net], parameters, pins);
    cell.attributes = net_attributes(mapper, net);
    mapper->write_cell(mapper, &cell);
}

void map_binary(Mapper *mapper, GemOp op, GemPositionId position, Signal a, Signal b, Signal y)
{
    /* A product's bits are the same either way, but Yosys trims a sign extension only if signed. */
    bool is_signed =
        op == GEM_SLT ||
        (op == GEM_MUL && (is_sign_extended(mapper, a) || is_sign_extended(mapper, b)));
    const Setting parameters[] = {COUNT("A_SIGNED", is_signed || op == GEM_SRA),
                                  COUNT("B_SIGNED", is_signed), COUNT("A_WIDTH", a.width),
                                  COUNT("B_WIDTH", b.width), COUNT("Y_WIDTH", y.width)};
    const CellPin pins[] = {INPUT("A", a), INPUT("B", b), OUTPUT("Y", y)};
    mapper->write_cell(mapper, &PLAIN_CELL(cell_types[op], position, parameters, pins));
}

void map_mux(Mapper *mapper, GemPositionId position, Signal select, Signal if_one, Signal if_zero,
             Signal y)
{
    const Setting parameters[] = {COUNT("WIDTH", y.width)};
    const CellPin pins[] = {INPUT("A", if_zero), INPUT("B", if_one), INPUT("S", select),
                            OUTPUT("Y", y)};
    mapper->write_cell(mapper, &PLAIN_CELL(cell_types[GEM_MUX], position, parameters, pins));
}

void map_guard(Mapper *mapper, GemPositionId position, Signal condition, Signal value, Signal y)
{
    map_mux(mapper, position, condition, value, copies_of(mapper, BIT_ZERO, y.width), y);
}

/* Against a power of two, only the high bits are tested, and no carry chain is needed. */
Signal map_range_test(Mapper *mapper, GemPositionId position, Signal index, uint64_t count)
{
    for (; count % 2 == 0; count /= 2)
        index = (Signal){index.bits + 1, index.width - 1};
    uint32_t width = index.width < 32 ? index.width : 32;
    Signal in_range = new_signal(mapper, 1);
    map_binary(mapper, count == 1 ? GEM_EQ : GEM_LT, position, index,
               constant_signal(mapper, count == 1 ? 0 : count, width), in_range);
    return in_range;
}

/* $bmux takes a word for every value of its selector, so the choices are padded with zeros and
 * any further bits of the index are tested apart. */
static void map_select(Mapper *mapper, GemPositionId position, const GemNode *node, Signal y)
{
    Signal index = signal_of(mapper, node->c), low = index, chosen = y;
    if (low.width > index_width(node->b)) {
        low.width = index_width(node->b);
        chosen = new_signal(mapper, y.width);
    }
    uint64_t words = (uint64_t)1 << low.width;
    Signal choices = new_list(mapper);
    for (uint32_t i = 0; i < node->b && i < words; i++)
        add_signal(mapper, &choices, signal_of(mapper, mapper->module->lists.items[node->a + i]));
    add_copies(mapper, &choices, BIT_ZERO, words * y.width - choices.width);
    const Setting parameters[] = {COUNT("WIDTH", y.width), COUNT("S_WIDTH", low.width)};
    const CellPin pins[] = {INPUT("A", choices), INPUT("S", low), OUTPUT("Y", chosen)};
    mapper->write_cell(mapper, &PLAIN_CELL(cell_types[GEM_SELECT], position, parameters, pins));
    if (low.width < index.width)
        map_guard(mapper, position, map_range_test(mapper, position, index, words), chosen, y);
}

static bool is_never_zero(const Mapper *mapper, Signal signal)
{
    for (uint32_t i = 0; i < signal.width; i++)
        if (bit_number(mapper, signal.bits + i) == BIT_ONE)
            return true;
    return false;
}

static void map_division(Mapper *mapper, GemPositionId position, const GemNode *node, Signal y)
{
    Signal a = signal_of(mapper, node->a), b = signal_of(mapper, node->b);
    if (is_never_zero(mapper, b)) {
        map_binary(mapper, node->op, position, a, b, y);
        return;
    }
    Signal result = new_signal(mapper, y.width), is_zero = new_signal(mapper, 1);
    map_binary(mapper, node->op, position, a, b, result);
    map_binary(mapper, GEM_EQ, position, b, copies_of(mapper, BIT_ZERO, b.width), is_zero);
    map_mux(mapper, position, is_zero,
            node->op == GEM_DIV ? copies_of(mapper, BIT_ONE, y.width) : a, result, y);
}

static void map_drive(Mapper *mapper, GemPositionId position, const GemNode *node)
{
    const Setting parameters[] = {COUNT("WIDTH", 1)};
    const CellPin pins[] = {INPUT("A", signal_of(mapper, node->c)),
                            INPUT("EN", signal_of(mapper, node->b)),
                            OUTPUT("Y", signal_of(mapper, node->a))};
    mapper->write_cell(mapper, &PLAIN_CELL(cell_types[GEM_DRIVE], position, parameters, pins));
}

static void map_node(Mapper *mapper, GemNet net)
{
    const GemNode *node = &mapper->module->nodes.items[net];
    GemPositionId position = mapper->module->positions[net];
    Signal y = signal_of(mapper, net);
    switch (node->op) {
    case GEM_CONST:
    case GEM_INPUT:
    case GEM_SLICE:
    case GEM_CONCAT:
    case GEM_READ:
    case GEM_RESULT: break;
    case GEM_NOT:
    case GEM_NEG:
    case GEM_ALL:
    case GEM_ANY:
    case GEM_PARITY: map_unary(mapper, net); break;
    case GEM_BUFFER:
        if (mapper->write_latches)
            map_unary(mapper, net);
        break;
    case GEM_DIV:
    case GEM_MOD: map_division(mapper, position, node, y); break;
    case GEM_DRIVE: map_drive(mapper, position, node); break;
    case GEM_MUX:
        map_mux(mapper, position, signal_of(mapper, node->a), signal_of(mapper, node->b),
                signal_of(mapper, node->c), y);
        break;
    case GEM_SELECT: map_select(mapper, position, node, y); break;
    case GEM_REGISTER: map_register(mapper, &mapper->module->registers.items[node->a]); break;
    default:
        map_binary(mapper, node->op, position, signal_of(mapper, node->a),
                   signal_of(mapper, node->b), y);
    }
}

void map_cells(Mapper *mapper)
{
    for (uint32_t i = 0; i < mapper->module->instances.count; i++)
        map_instance(mapper, i);
    map_memories(mapper);
    /* The lists that one node's cells need are of no use to the next. */
    uint32_t lasting = mapper->listed_count;
    for (GemNet net = 0; net < mapper->module->nodes.count; net++) {
        map_node(mapper, net);
        mapper->listed_count = lasting;
    }
    map_checks(mapper);
}
