/* Numbers the bits of a module's nets, and writes lists of them. */
#include "backends/json/writer.h"

static void check_room(const Writer *writer, uint32_t used, uint32_t more)
{
    if (more >= LISTED - used)
        writer->job->refuse(writer->job, writer->module->position,
                            "a module has more than 2^31 bits");
}

Signal new_signal(Writer *writer, uint32_t width)
{
    check_room(writer, writer->next_bit, width);
    writer->next_bit += width;
    return (Signal){writer->next_bit - width, width};
}

/* The caller fills in its bits. */
static Signal new_list(Writer *writer, uint32_t width)
{
    check_room(writer, writer->listed_count, width);
    writer->listed_count += width;
    if (writer->listed_count > writer->listed_capacity) {
        writer->listed_capacity = 2 * writer->listed_count;
        writer->listed = gem_resize(writer->job->context, writer->listed, writer->listed_capacity,
                                    sizeof *writer->listed);
    }
    return (Signal){LISTED + writer->listed_count - width, width};
}

static uint32_t bit_number(const Writer *writer, Bits bits)
{
    return bits < LISTED ? bits : writer->listed[bits - LISTED];
}

bool is_sign_extended(const Writer *writer, Signal signal)
{
    Bits top = signal.bits + signal.width - 1;
    return signal.width > 1 && bit_number(writer, top) >= FIRST_BIT &&
           bit_number(writer, top) == bit_number(writer, top - 1);
}

static Signal list_constant(Writer *writer, const uint64_t *words, uint32_t width)
{
    Signal signal = new_list(writer, width);
    for (uint32_t i = 0; i < width; i++)
        writer->listed[signal.bits - LISTED + i] = gem_bit(words, i) ? BIT_ONE : BIT_ZERO;
    return signal;
}

Signal constant_signal(Writer *writer, uint64_t value, uint32_t width)
{
    return list_constant(writer, &value, width);
}

static Bits list_parts(Writer *writer, const GemNode *node)
{
    Bits whole = new_list(writer, node->width).bits;
    uint32_t *to = writer->listed + (whole - LISTED);
    for (uint32_t i = 0; i < node->b; i++) {
        Signal part = signal_of(writer, writer->module->lists.items[node->a + i]);
        for (uint32_t bit = 0; bit < part.width; bit++)
            *to++ = bit_number(writer, part.bits + bit);
    }
    return whole;
}

static Bits bits_for(Writer *writer, const GemNode *node)
{
    switch (node->op) {
    case GEM_CONST:
        return list_constant(writer, writer->module->words.items + node->a, node->width).bits;
    case GEM_SLICE: return writer->bits[node->a] + node->b;
    case GEM_CONCAT: return list_parts(writer, node);
    case GEM_RESULT: return writer->results[node->a][node->b];
    default: return new_signal(writer, node->width).bits;
    }
}

void number_bits(Writer *writer)
{
    GemContext *context = writer->job->context;
    const GemModule *module = writer->module;
    writer->next_bit = FIRST_BIT;
    writer->listed_count = 0;
    writer->results = gem_alloc(context, module->instances.count, sizeof(Bits *));
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemModule *inner =
            writer->job->design->modules.items[module->instances.items[i].module];
        writer->results[i] = gem_alloc(context, inner->outputs.count, sizeof(Bits));
        for (uint32_t j = 0; j < inner->outputs.count; j++)
            writer->results[i][j] = new_signal(writer, inner->outputs.items[j].width).bits;
    }
    writer->bits = gem_resize(context, NULL, module->nodes.count, sizeof(Bits));
    for (GemNet net = 0; net < module->nodes.count; net++)
        writer->bits[net] = bits_for(writer, &module->nodes.items[net]);
}

void release_bits(Writer *writer)
{
    for (uint32_t i = 0; i < writer->module->instances.count; i++)
        gem_free(writer->job->context, writer->results[i]);
    gem_free(writer->job->context, writer->results);
    gem_free(writer->job->context, writer->bits);
}

void start_bits(Writer *writer)
{
    gem_put_char(writer->output, '[');
    writer->has_bits = false;
}

static void separate(Writer *writer)
{
    if (writer->has_bits)
        gem_put(writer->output, ", ");
    writer->has_bits = true;
}

void add_bits(Writer *writer, Signal signal)
{
    for (uint32_t i = 0; i < signal.width; i++) {
        uint32_t number = bit_number(writer, signal.bits + i);
        separate(writer);
        if (number >= FIRST_BIT)
            put_decimal(writer->output, number);
        else
            gem_put_bytes(writer->output, number == BIT_ONE ? "\"1\"" : "\"0\"", 3);
    }
}

void add_copies(Writer *writer, char constant, size_t count)
{
    while (count--) {
        separate(writer);
        gem_put_bytes(writer->output, (char[]){'"', constant, '"'}, 3);
    }
}

void add_resized(Writer *writer, Signal signal, uint32_t width)
{
    if (signal.width > width)
        signal.width = width;
    add_bits(writer, signal);
    add_copies(writer, '0', width - signal.width);
}

void end_bits(Writer *writer)
{
    gem_put_char(writer->output, ']');
}

void put_signal(Writer *writer, Signal signal)
{
    start_bits(writer);
    add_bits(writer, signal);
    end_bits(writer);
}
