/* Operations and registers as Yosys's word-level cells, a line each. A cell must have exactly its
 * own parameters, and netlistsvg drops its wires unless it lists `port_directions`. */
#include "backends/json/writer.h"

#define TEXT(literal)                                                                              \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

static const GemText cell_types[GEM_OP_COUNT] = {
    [GEM_NOT] = TEXT("$not"),        [GEM_NEG] = TEXT("$neg"),  [GEM_AND] = TEXT("$and"),
    [GEM_OR] = TEXT("$or"),          [GEM_XOR] = TEXT("$xor"),  [GEM_ADD] = TEXT("$add"),
    [GEM_SUB] = TEXT("$sub"),        [GEM_MUL] = TEXT("$mul"),  [GEM_EQ] = TEXT("$eq"),
    [GEM_LT] = TEXT("$lt"),          [GEM_SLT] = TEXT("$lt"),   [GEM_SHL] = TEXT("$shl"),
    [GEM_SHR] = TEXT("$shr"),        [GEM_SRA] = TEXT("$sshr"), [GEM_ANY] = TEXT("$reduce_or"),
    [GEM_ALL] = TEXT("$reduce_and"), [GEM_MUX] = TEXT("$mux"),  [GEM_PARITY] = TEXT("$reduce_xor"),
    [GEM_SELECT] = TEXT("$bmux"),
};

void start_member(Writer *writer)
{
    if (writer->has_members)
        gem_put_char(writer->output, ',');
    gem_put(writer->output, "\n        ");
    writer->has_members = true;
}

void start_cell(Writer *writer, const GemText *name, GemText type, GemPositionId position)
{
    GemBuffer *output = writer->output;
    start_member(writer);
    if (name) {
        put_string(output, *name);
        gem_put(output, ": {\"hide_name\": 0, \"type\": ");
        put_string(output, type);
    } else {
        gem_put_char(output, '"');
        put_text(output, type);
        gem_put_char(output, '$');
        put_decimal(output, ++writer->cell_count);
        gem_put(output, "\": {\"hide_name\": 1, \"type\": \"");
        put_text(output, type);
        gem_put_char(output, '"');
    }
    gem_put(output, ", \"attributes\": {");
    put_source(writer, position);
    gem_put(output, "}, \"parameters\": {");
}

static void end_cell(Writer *writer, Signal y)
{
    gem_put(writer->output, ", \"Y\": ");
    put_signal(writer, y);
    gem_put(writer->output, "}}");
}

static void write_unary_cell(Writer *writer, GemOp op, GemPositionId position, Signal a, Signal y)
{
    GemBuffer *output = writer->output;
    start_cell(writer, NULL, cell_types[op], position);
    gem_put(output, "\"A_SIGNED\": 0, \"A_WIDTH\": ");
    put_decimal(output, a.width);
    gem_put(output, ", \"Y_WIDTH\": ");
    put_decimal(output, y.width);
    gem_put(output, "}, \"port_directions\": {\"A\": \"input\", \"Y\": \"output\"}, "
                    "\"connections\": {\"A\": ");
    put_signal(writer, a);
    end_cell(writer, y);
}

void write_binary_cell(Writer *writer, GemOp op, GemPositionId position, Signal a, Signal b,
                       Signal y)
{
    GemBuffer *output = writer->output;
    /* A product's bits are the same either way, but Yosys trims a sign extension only if signed. */
    bool is_signed =
        op == GEM_SLT ||
        (op == GEM_MUL && (is_sign_extended(writer, a) || is_sign_extended(writer, b)));
    start_cell(writer, NULL, cell_types[op], position);
    gem_put(output, "\"A_SIGNED\": ");
    gem_put_char(output, is_signed || op == GEM_SRA ? '1' : '0');
    gem_put(output, ", \"B_SIGNED\": ");
    gem_put_char(output, is_signed ? '1' : '0');
    gem_put(output, ", \"A_WIDTH\": ");
    put_decimal(output, a.width);
    gem_put(output, ", \"B_WIDTH\": ");
    put_decimal(output, b.width);
    gem_put(output, ", \"Y_WIDTH\": ");
    put_decimal(output, y.width);
    gem_put(output, "}, \"port_directions\": {\"A\": \"input\", \"B\": \"input\", "
                    "\"Y\": \"output\"}, \"connections\": {\"A\": ");
    put_signal(writer, a);
    gem_put(output, ", \"B\": ");
    put_signal(writer, b);
    end_cell(writer, y);
}

/* `if_zero` may be narrower than `y`, and is padded with zeros. */
static void write_mux(Writer *writer, GemPositionId position, Signal select, Signal if_one,
                      Signal if_zero, Signal y)
{
    GemBuffer *output = writer->output;
    start_cell(writer, NULL, cell_types[GEM_MUX], position);
    gem_put(output, "\"WIDTH\": ");
    put_decimal(output, y.width);
    gem_put(output, "}, \"port_directions\": {\"A\": \"input\", \"B\": \"input\", "
                    "\"S\": \"input\", \"Y\": \"output\"}, \"connections\": {\"A\": ");
    start_bits(writer);
    add_resized(writer, if_zero, y.width);
    end_bits(writer);
    gem_put(output, ", \"B\": ");
    put_signal(writer, if_one);
    gem_put(output, ", \"S\": ");
    put_signal(writer, select);
    end_cell(writer, y);
}

void write_guard(Writer *writer, GemPositionId position, Signal condition, Signal value, Signal y)
{
    write_mux(writer, position, condition, value, (Signal){0}, y);
}

uint32_t index_width(uint32_t count)
{
    uint32_t width = 1;
    while (((uint64_t)1 << width) < count)
        width++;
    return width;
}

bool can_reach(uint32_t width, uint64_t count)
{
    return width >= 64 || ((uint64_t)1 << width) > count;
}

/* Against a power of two, only the high bits are tested, and no carry chain is needed. */
Signal write_range_test(Writer *writer, GemPositionId position, Signal index, uint64_t count)
{
    for (; count % 2 == 0; count /= 2)
        index = (Signal){index.bits + 1, index.width - 1};
    uint32_t width = index.width < 32 ? index.width : 32;
    Signal in_range = new_signal(writer, 1);
    write_binary_cell(writer, count == 1 ? GEM_EQ : GEM_LT, position, index,
                      constant_signal(writer, count == 1 ? 0 : count, width), in_range);
    return in_range;
}

/* $bmux takes a word for every value of its selector, so the choices are padded with zeros and
 * any further bits of the index are tested apart. */
static void write_select(Writer *writer, GemPositionId position, const GemNode *node, Signal y)
{
    GemBuffer *output = writer->output;
    Signal index = signal_of(writer, node->c), low = index, chosen = y;
    if (low.width > index_width(node->b)) {
        low.width = index_width(node->b);
        chosen = new_signal(writer, y.width);
    }
    uint64_t words = (uint64_t)1 << low.width;
    start_cell(writer, NULL, cell_types[GEM_SELECT], position);
    gem_put(output, "\"WIDTH\": ");
    put_decimal(output, y.width);
    gem_put(output, ", \"S_WIDTH\": ");
    put_decimal(output, low.width);
    gem_put(output, "}, \"port_directions\": {\"A\": \"input\", \"S\": \"input\", "
                    "\"Y\": \"output\"}, \"connections\": {\"A\": ");
    start_bits(writer);
    for (uint64_t i = 0; i < words; i++)
        if (i < node->b)
            add_bits(writer, signal_of(writer, writer->module->lists.items[node->a + i]));
        else
            add_copies(writer, '0', y.width);
    end_bits(writer);
    gem_put(output, ", \"S\": ");
    put_signal(writer, low);
    end_cell(writer, chosen);
    if (low.width < index.width)
        write_guard(writer, position, write_range_test(writer, position, index, words), chosen, y);
}

static void put_pin(Writer *writer, const char *label, GemNet net)
{
    if (net == GEM_NONE)
        return;
    gem_put(writer->output, label);
    put_signal(writer, signal_of(writer, net));
}

/* In $sdffe, as in the IR, reset beats enable. The initial value goes on a netname. */
static void write_register(Writer *writer, GemPositionId position, const GemRegister *flop)
{
    static const GemText types[2][2] = {{TEXT("$dff"), TEXT("$dffe")},
                                        {TEXT("$sdff"), TEXT("$sdffe")}};
    GemBuffer *output = writer->output;
    const GemNode *initial = &writer->module->nodes.items[flop->initial];
    bool resets = flop->reset != GEM_NONE, enables = flop->enable != GEM_NONE;
    start_cell(writer, NULL, types[resets][enables], position);
    gem_put(output, "\"WIDTH\": ");
    put_decimal(output, initial->width);
    gem_put(output, ", \"CLK_POLARITY\": 1");
    gem_put(output, enables ? ", \"EN_POLARITY\": 1" : "");
    if (resets) {
        gem_put(output, ", \"SRST_POLARITY\": 1, \"SRST_VALUE\": \"");
        put_binary(output, writer->module->words.items + initial->a, initial->width);
        gem_put_char(output, '"');
    }
    gem_put(output, "}, \"port_directions\": {\"CLK\": \"input\", \"D\": \"input\"");
    gem_put(output, enables ? ", \"EN\": \"input\"" : "");
    gem_put(output, resets ? ", \"SRST\": \"input\"" : "");
    put_pin(writer, ", \"Q\": \"output\"}, \"connections\": {\"CLK\": ", flop->clock);
    put_pin(writer, ", \"D\": ", flop->next);
    put_pin(writer, ", \"EN\": ", flop->enable);
    put_pin(writer, ", \"SRST\": ", flop->reset);
    put_pin(writer, ", \"Q\": ", flop->output);
    gem_put(output, "}}");
}

static void write_node(Writer *writer, GemNet net)
{
    const GemNode *node = &writer->module->nodes.items[net];
    GemPositionId position = writer->module->positions[net];
    Signal y = signal_of(writer, net);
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
    case GEM_PARITY:
        write_unary_cell(writer, node->op, position, signal_of(writer, node->a), y);
        break;
    case GEM_MUX:
        write_mux(writer, position, signal_of(writer, node->a), signal_of(writer, node->b),
                  signal_of(writer, node->c), y);
        break;
    case GEM_SELECT: write_select(writer, position, node, y); break;
    case GEM_REGISTER:
        write_register(writer, position, &writer->module->registers.items[node->a]);
        break;
    default:
        write_binary_cell(writer, node->op, position, signal_of(writer, node->a),
                          signal_of(writer, node->b), y);
    }
}

void write_cells(Writer *writer)
{
    for (GemNet net = 0; net < writer->module->nodes.count; net++)
        write_node(writer, net);
}
