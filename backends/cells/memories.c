/* A memory as one $mem_v2 with asynchronous read ports. Yosys merges a register that follows a
 * read into the port, which makes block RAM of it. Its own accesses out of range are undefined,
 * so an address that can be out of range is tested. */
#include "backends/cells/mapping.h"
#include "backends/common/memory.h"

typedef struct Port {
    GemNet read; /* its GEM_READ node, if it reads */
    Signal clock, enable, address, data;
} Port;

typedef struct Memory {
    const GemMemory *is;
    const GemWrite *writes;
    Port *readers, *writers;
    uint32_t read_count, write_count, address_width;
} Memory;

static char *new_digits(const Mapper *mapper, char digit, size_t count)
{
    return memset(gem_alloc(mapper->job->context, count + 1, 1), digit, count);
}

/* Yosys wants "0" and not "" where there is no port. */
static GemText flags(const Mapper *mapper, char digit, size_t count)
{
    return count ? (GemText){new_digits(mapper, digit, count), count} : (GemText)TEXT("0");
}

static GemText contents(const Mapper *mapper, const GemMemory *memory)
{
    size_t length = (size_t)memory->width * declared_depth(memory);
    char *digits = new_digits(mapper, '0', length), *to = digits + length;
    for (size_t entry = 0; memory->initial != GEM_NONE && entry < memory->depth; entry++) {
        const uint64_t *word =
            mapper->module->words.items + memory->initial + entry * gem_word_count(memory->width);
        for (uint32_t bit = 0; bit < memory->width; bit++)
            *--to = (char)('0' + gem_bit(word, bit));
    }
    return (GemText){digits, length};
}

static GemText polarities(const Mapper *mapper, const Memory *memory)
{
    size_t count = memory->write_count;
    if (!count)
        return flags(mapper, '0', 0);
    char *digits = new_digits(mapper, '1', count);
    for (size_t i = 0; i < count; i++)
        if (memory->writes[i].flags & GEM_FALLING_EDGE)
            digits[count - 1 - i] = '0';
    return (GemText){digits, count};
}

static bool share_an_edge(const Mapper *mapper, const Memory *memory, size_t first, size_t second)
{
    return memory->writes[first].flags == memory->writes[second].flags &&
           bit_number(mapper, memory->writers[first].clock.bits) ==
               bit_number(mapper, memory->writers[second].clock.bits);
}

/* A row for each write, with a bit for each write that it overrides. */
static GemText priorities(const Mapper *mapper, const Memory *memory)
{
    size_t count = memory->write_count, length = count ? count * count : 1;
    char *digits = new_digits(mapper, '0', length);
    for (size_t later = 0; later < count; later++)
        for (size_t earlier = 0; earlier < later; earlier++)
            if (share_an_edge(mapper, memory, earlier, later))
                digits[length - 1 - (later * count + earlier)] = '1';
    return (GemText){digits, length};
}

typedef enum PortPart { CLOCKS, ENABLES, ADDRESSES, DATA } PortPart;

static Signal gather(Mapper *mapper, const Memory *memory, bool of_writers, PortPart part)
{
    const Port *ports = of_writers ? memory->writers : memory->readers;
    Signal list = new_list(mapper);
    for (uint32_t i = 0; i < (of_writers ? memory->write_count : memory->read_count); i++) {
        Signal lanes = ports[i].enable;
        if (part == ADDRESSES)
            add_resized(mapper, &list, ports[i].address, memory->address_width);
        else if (part != ENABLES)
            add_signal(mapper, &list, part == CLOCKS ? ports[i].clock : ports[i].data);
        for (uint32_t lane = 0; part == ENABLES && lane < lanes.width; lane++)
            add_copies(mapper, &list, bit_number(mapper, lanes.bits + lane),
                       memory->is->width / lanes.width);
    }
    return list;
}

/* Takes a cell that lacks only its pins. */
static void connect_and_write(Mapper *mapper, const Memory *memory, Cell cell)
{
    uint32_t reads = memory->read_count;
    const CellPin pins[] = {INPUT("RD_CLK", copies_of(mapper, BIT_UNDEFINED, reads)),
                            INPUT("RD_EN", copies_of(mapper, BIT_ONE, reads)),
                            INPUT("RD_ARST", copies_of(mapper, BIT_ZERO, reads)),
                            INPUT("RD_SRST", copies_of(mapper, BIT_ZERO, reads)),
                            INPUT("RD_ADDR", gather(mapper, memory, false, ADDRESSES)),
                            OUTPUT("RD_DATA", gather(mapper, memory, false, DATA)),
                            INPUT("WR_CLK", gather(mapper, memory, true, CLOCKS)),
                            INPUT("WR_EN", gather(mapper, memory, true, ENABLES)),
                            INPUT("WR_ADDR", gather(mapper, memory, true, ADDRESSES)),
                            INPUT("WR_DATA", gather(mapper, memory, true, DATA))};
    cell.pins = pins;
    cell.pin_count = LENGTH_OF(pins);
    mapper->write_cell(mapper, &cell);
}

/* Takes a cell that lacks only its parameters and pins. */
static void describe_and_write(Mapper *mapper, const Memory *memory, Cell cell)
{
    size_t reads = memory->read_count, writes = memory->write_count;
    GemText undefined = flags(mapper, 'x', reads * memory->is->width);
    GemText id = {gem_format(mapper->job->context, "\\%s", cell.name.bytes), cell.name.length + 1};
    const Setting parameters[] = {
        {TEXT("MEMID"), VALUE_TEXT, 0, id},
        COUNT("SIZE", declared_depth(memory->is)),
        COUNT("OFFSET", 0),
        COUNT("ABITS", memory->address_width),
        COUNT("WIDTH", memory->is->width),
        COUNT("RD_PORTS", memory->read_count),
        COUNT("WR_PORTS", memory->write_count),
        DIGITS("RD_CLK_ENABLE", flags(mapper, '0', reads)),
        DIGITS("RD_CLK_POLARITY", flags(mapper, '1', reads)),
        DIGITS("RD_TRANSPARENCY_MASK", flags(mapper, '0', reads * writes)),
        DIGITS("RD_COLLISION_X_MASK", flags(mapper, '0', reads * writes)),
        DIGITS("RD_WIDE_CONTINUATION", flags(mapper, '0', reads)),
        DIGITS("RD_CE_OVER_SRST", flags(mapper, '0', reads)),
        DIGITS("RD_ARST_VALUE", undefined),
        DIGITS("RD_SRST_VALUE", undefined),
        DIGITS("RD_INIT_VALUE", undefined),
        DIGITS("WR_CLK_ENABLE", flags(mapper, '1', writes)),
        DIGITS("WR_CLK_POLARITY", polarities(mapper, memory)),
        DIGITS("WR_PRIORITY_MASK", priorities(mapper, memory)),
        DIGITS("WR_WIDE_CONTINUATION", flags(mapper, '0', writes)),
        DIGITS("INIT", contents(mapper, memory->is))};
    cell.parameters = (Settings){parameters, LENGTH_OF(parameters)};
    connect_and_write(mapper, memory, cell);
}

static void guard_read(Mapper *mapper, const GemMemory *memory, Port *port)
{
    if (!can_reach(port->address.width, memory->depth))
        return;
    GemPositionId position = mapper->module->positions[port->read];
    Signal in_range = map_range_test(mapper, position, port->address, memory->depth);
    Signal guarded = port->data;
    port->data = new_signal(mapper, memory->width);
    map_guard(mapper, position, in_range, port->data, guarded);
}

static Port guarded_write(Mapper *mapper, const GemMemory *memory, const GemWrite *write)
{
    Port port = {GEM_NONE, signal_of(mapper, write->clock), signal_of(mapper, write->enable),
                 signal_of(mapper, write->address), signal_of(mapper, write->data)};
    if (!can_reach(port.address.width, memory->depth))
        return port;
    Signal in_range = map_range_test(mapper, memory->position, port.address, memory->depth);
    Signal lanes = port.enable;
    port.enable = new_signal(mapper, lanes.width);
    map_binary(mapper, GEM_AND, memory->position, lanes,
               copies_of(mapper, in_range.bits, lanes.width), port.enable);
    return port;
}

/* Yosys cannot rewrite a memory that has no read port. */
static void add_idle_read(Mapper *mapper, Memory *memory)
{
    memory->readers = gem_resize(mapper->job->context, memory->readers, 1, sizeof(Port));
    memory->readers[memory->read_count++] =
        (Port){GEM_NONE, .data = new_signal(mapper, memory->is->width)};
}

static void map_memory(Mapper *mapper, uint32_t index, Memory *memory)
{
    const GemJob *job = mapper->job;
    const GemMemory *is = memory->is = &mapper->module->memories.items[index];
    Settings attributes = attributes_of(job, mapper->module, GEM_SUBJECT_MEMORY, index, NULL);
    if (!memory->read_count && !attributes.count)
        return;
    GemRun writes = gem_memory_writes(mapper->module, index);
    memory->address_width = index_width(declared_depth(is));
    memory->write_count = writes.count;
    memory->writes = writes.count ? mapper->module->writes.items + writes.first : NULL;
    memory->writers = gem_alloc(job->context, writes.count, sizeof(Port));
    for (uint32_t i = 0; i < memory->read_count; i++)
        guard_read(mapper, is, &memory->readers[i]);
    if (!memory->read_count)
        add_idle_read(mapper, memory);
    for (uint32_t i = 0; i < writes.count; i++)
        memory->writers[i] = guarded_write(mapper, is, &memory->writes[i]);
    GemNames *names = mapper->own->inside;
    GemText name = names->claim(names, is->name ? gem_string(job->design, is->name) : "memory");
    describe_and_write(mapper, memory,
                       (Cell){TEXT("$mem_v2"), name, is->position, .attributes = attributes});
}

/* Counts each memory's reads, and lists them too if it has room for them. */
static void find_reads(const Mapper *mapper, Memory *memories)
{
    for (GemNet net = 0; net < mapper->module->nodes.count; net++) {
        const GemNode *node = &mapper->module->nodes.items[net];
        if (node->op != GEM_READ)
            continue;
        Memory *memory = &memories[node->b];
        if (memory->readers)
            memory->readers[memory->read_count] =
                (Port){net, .address = signal_of(mapper, node->a), .data = signal_of(mapper, net)};
        memory->read_count++;
    }
}

void map_memories(Mapper *mapper)
{
    GemContext *context = mapper->job->context;
    uint32_t count = mapper->module->memories.count;
    if (!count)
        return;
    Memory *memories = gem_alloc(context, count, sizeof *memories);
    find_reads(mapper, memories);
    for (uint32_t i = 0; i < count; i++)
        memories[i] = (Memory){.readers = gem_alloc(context, memories[i].read_count, sizeof(Port))};
    find_reads(mapper, memories);
    for (uint32_t i = 0; i < count; i++) {
        map_memory(mapper, i, &memories[i]);
        gem_free(context, memories[i].readers);
        gem_free(context, memories[i].writers);
    }
    gem_free(context, memories);
}
