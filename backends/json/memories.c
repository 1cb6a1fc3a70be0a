/* A memory as one $mem_v2 with asynchronous read ports. Yosys merges a register that follows a
 * read into the port, which makes block RAM of it. Its own accesses out of range are undefined,
 * so an address that can be out of range is tested. */
#include "backends/common/memory.h"
#include "backends/json/writer.h"

typedef struct Read {
    GemNet net;
    Signal address, data;
} Read;

typedef struct Memory {
    const GemMemory *is;
    Read *reads;
    uint32_t read_count, write_count, address_width;
    Signal write_enable;
} Memory;

static void put_copies(GemBuffer *output, char digit, size_t count)
{
    while (count--)
        gem_put_char(output, digit);
}

/* Yosys wants "0" and not "" where there is no port. */
static void put_flags(GemBuffer *output, const char *name, char digit, size_t count)
{
    gem_put_format(output, ", \"%s\": \"", name);
    put_copies(output, (char)(count ? digit : '0'), count ? count : 1);
    gem_put_char(output, '"');
}

static void put_contents(const Writer *writer, const GemMemory *memory)
{
    uint32_t given = memory->initial == GEM_NONE ? 0 : memory->depth;
    put_copies(writer->output, '0', (size_t)memory->width * (declared_depth(memory) - given));
    if (!given)
        return;
    const uint64_t *words = writer->module->words.items + memory->initial;
    for (size_t entry = memory->depth; entry--;)
        put_binary(writer->output, words + entry * gem_word_count(memory->width), memory->width);
}

static void put_parameters(Writer *writer, const Memory *memory, GemText name)
{
    GemBuffer *output = writer->output;
    size_t reads = memory->read_count, writes = memory->write_count;
    gem_put(output, "\"MEMID\": \"\\\\");
    put_escaped(output, name);
    gem_put_format(output,
                   "\", \"SIZE\": %u, \"OFFSET\": 0, \"ABITS\": %u, \"WIDTH\": %u, "
                   "\"RD_PORTS\": %zu, \"WR_PORTS\": %zu",
                   declared_depth(memory->is), memory->address_width, memory->is->width, reads,
                   writes);
    put_flags(output, "RD_CLK_ENABLE", '0', reads);
    put_flags(output, "RD_CLK_POLARITY", '1', reads);
    put_flags(output, "RD_TRANSPARENCY_MASK", '0', reads * writes);
    put_flags(output, "RD_COLLISION_X_MASK", '0', reads * writes);
    put_flags(output, "RD_WIDE_CONTINUATION", '0', reads);
    put_flags(output, "RD_CE_OVER_SRST", '0', reads);
    put_flags(output, "RD_ARST_VALUE", 'x', reads * memory->is->width);
    put_flags(output, "RD_SRST_VALUE", 'x', reads * memory->is->width);
    put_flags(output, "RD_INIT_VALUE", 'x', reads * memory->is->width);
    put_flags(output, "WR_CLK_ENABLE", '1', writes);
    put_flags(output, "WR_CLK_POLARITY", '1', writes);
    put_flags(output, "WR_PRIORITY_MASK", '0', writes);
    put_flags(output, "WR_WIDE_CONTINUATION", '0', writes);
    gem_put(output, ", \"INIT\": \"");
    put_contents(writer, memory->is);
    gem_put_char(output, '"');
}

/* Ends one pin's bits and starts the next's. */
static void next_pin(Writer *writer, const char *name)
{
    end_bits(writer);
    gem_put_format(writer->output, ", \"%s\": ", name);
    start_bits(writer);
}

static void put_read_pins(Writer *writer, const Memory *memory)
{
    gem_put(writer->output, "\"RD_CLK\": ");
    start_bits(writer);
    add_copies(writer, 'x', memory->read_count);
    next_pin(writer, "RD_EN");
    add_copies(writer, '1', memory->read_count);
    next_pin(writer, "RD_ARST");
    add_copies(writer, '0', memory->read_count);
    next_pin(writer, "RD_SRST");
    add_copies(writer, '0', memory->read_count);
    next_pin(writer, "RD_ADDR");
    for (uint32_t i = 0; i < memory->read_count; i++)
        add_resized(writer, memory->reads[i].address, memory->address_width);
    next_pin(writer, "RD_DATA");
    for (uint32_t i = 0; i < memory->read_count; i++)
        add_bits(writer, memory->reads[i].data);
}

static void put_write_pins(Writer *writer, const Memory *memory)
{
    bool writes = memory->write_count;
    next_pin(writer, "WR_CLK");
    if (writes)
        add_bits(writer, signal_of(writer, memory->is->clock));
    next_pin(writer, "WR_EN");
    for (uint32_t i = 0; writes && i < memory->is->width; i++)
        add_bits(writer, memory->write_enable);
    next_pin(writer, "WR_ADDR");
    if (writes)
        add_resized(writer, signal_of(writer, memory->is->write_address), memory->address_width);
    next_pin(writer, "WR_DATA");
    if (writes)
        add_bits(writer, signal_of(writer, memory->is->write_data));
    end_bits(writer);
}

static void guard_read(Writer *writer, const GemMemory *memory, Read *read)
{
    if (!can_reach(read->address.width, memory->depth))
        return;
    GemPositionId position = writer->module->positions[read->net];
    Signal in_range = write_range_test(writer, position, read->address, memory->depth);
    Signal guarded = read->data;
    read->data = new_signal(writer, memory->width);
    write_guard(writer, position, in_range, read->data, guarded);
}

static Signal guarded_write_enable(Writer *writer, const GemMemory *memory)
{
    Signal enable = signal_of(writer, memory->write_enable);
    Signal address = signal_of(writer, memory->write_address);
    if (!can_reach(address.width, memory->depth))
        return enable;
    Signal in_range = write_range_test(writer, memory->position, address, memory->depth);
    Signal guarded = new_signal(writer, 1);
    write_binary_cell(writer, GEM_AND, memory->position, enable, in_range, guarded);
    return guarded;
}

static void write_memory(Writer *writer, GemNames *names, Memory *memory)
{
    const GemMemory *is = memory->is;
    memory->address_width = index_width(declared_depth(is));
    memory->write_count = is->clock != GEM_NONE;
    for (uint32_t i = 0; i < memory->read_count; i++)
        guard_read(writer, is, &memory->reads[i]);
    if (memory->write_count)
        memory->write_enable = guarded_write_enable(writer, is);

    GemText name =
        names->claim(names, is->name ? gem_string(writer->job->design, is->name) : "memory");
    start_cell(writer, &name, (GemText){"$mem_v2", strlen("$mem_v2")}, is->position);
    put_parameters(writer, memory, name);
    gem_put(writer->output,
            "}, \"port_directions\": {\"RD_CLK\": \"input\", \"RD_EN\": \"input\", "
            "\"RD_ARST\": \"input\", \"RD_SRST\": \"input\", \"RD_ADDR\": \"input\", "
            "\"RD_DATA\": \"output\", \"WR_CLK\": \"input\", \"WR_EN\": \"input\", "
            "\"WR_ADDR\": \"input\", \"WR_DATA\": \"input\"}, \"connections\": {");
    put_read_pins(writer, memory);
    put_write_pins(writer, memory);
    gem_put(writer->output, "}}");
}

/* Counts each memory's reads, and lists them too if it has room for them. */
static void find_reads(const Writer *writer, Memory *memories)
{
    for (GemNet net = 0; net < writer->module->nodes.count; net++) {
        const GemNode *node = &writer->module->nodes.items[net];
        if (node->op != GEM_READ)
            continue;
        Memory *memory = &memories[node->b];
        if (memory->reads)
            memory->reads[memory->read_count] =
                (Read){net, signal_of(writer, node->a), signal_of(writer, net)};
        memory->read_count++;
    }
}

void write_memories(Writer *writer, GemNames *names)
{
    GemContext *context = writer->job->context;
    uint32_t count = writer->module->memories.count;
    if (!count)
        return;
    Memory *memories = gem_alloc(context, count, sizeof *memories);
    find_reads(writer, memories);
    for (uint32_t i = 0; i < count; i++)
        memories[i] = (Memory){.is = &writer->module->memories.items[i],
                               .reads = gem_alloc(context, memories[i].read_count, sizeof(Read))};
    find_reads(writer, memories);
    for (uint32_t i = 0; i < count; i++) {
        if (memories[i].read_count)
            write_memory(writer, names, &memories[i]);
        gem_free(context, memories[i].reads);
    }
    gem_free(context, memories);
}
