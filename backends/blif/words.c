/* BLIF for Yosys alone: a model for each module, and a `.subckt` for each of Yosys's own cells.
 *
 * Only a `.latch` can have a first value, so a register is one for each bit. A net of the source
 * lends its name to its bits; other bits are `$` and their number, which Yosys keeps to itself. */
#include "backends/blif/syntax.h"
#include "backends/cells/cells.h"
#include "backends/common/namer.h"

typedef struct Writer {
    Mapper mapper;
    GemBuffer *output;
    Namer namer;
    bool writes_sources;

    /* Of the module being written. */
    GemNet *owners;      /* for each bit of a net: the net whose name it has, or GEM_NONE */
    uint32_t owned_bits; /* how many bits that is */
    uint32_t *numbers;   /* of each owner, in the family of its name */
} Writer;

static void put_bit(const Writer *writer, Bits bits)
{
    const Mapper *mapper = &writer->mapper;
    GemBuffer *output = writer->output;
    uint32_t number = bit_number(mapper, bits);
    GemNet owner = number < writer->owned_bits ? writer->owners[number] : GEM_NONE;
    if (number < FIRST_BIT || number == BIT_UNDEFINED) {
        gem_put(output, number == BIT_ZERO ? "$false" : number == BIT_ONE ? "$true" : "$undef");
    } else if (owner == GEM_NONE) {
        gem_put_char(output, '$');
        put_decimal(output, number);
    } else {
        if (owner < mapper->module->inputs.count)
            put_text(output, mapper->own->inputs[owner]);
        else
            namer_put(output, &writer->namer, mapper->module->names[owner], writer->numbers[owner]);
        put_bit_index(output, signal_of(mapper, owner).width, number - mapper->bits[owner]);
    }
}

static void put_net(const Writer *writer, Bits bits)
{
    gem_put_char(writer->output, ' ');
    put_bit(writer, bits);
}

/* A slice, like a concatenation, is made of bits that may have a name already. */
static void name_bits(Writer *writer)
{
    const Mapper *mapper = &writer->mapper;
    const GemModule *module = mapper->module;
    writer->owned_bits = mapper->next_bit;
    writer->owners = gem_resize(mapper->job->context, NULL, writer->owned_bits, sizeof(GemNet));
    writer->numbers = gem_alloc(mapper->job->context, module->nodes.count, sizeof(uint32_t));
    memset(writer->owners, 0xff, writer->owned_bits * sizeof(GemNet));
    namer_enter(&writer->namer, mapper->own->inside);
    for (GemNet net = 0; net < module->nodes.count; net++) {
        Signal signal = signal_of(mapper, net);
        bool is_input = net < module->inputs.count;
        if (!is_input &&
            (!module->names[net] || signal.bits >= LISTED ||
             module->nodes.items[net].op == GEM_SLICE || writer->owners[signal.bits] != GEM_NONE))
            continue;
        if (!is_input)
            writer->numbers[net] = namer_admit(&writer->namer, module->names[net]);
        for (uint32_t i = 0; i < signal.width; i++)
            writer->owners[signal.bits + i] = net;
    }
}

static void write_attributes(const Writer *writer, GemPositionId position, Settings attributes)
{
    const GemDesign *design = writer->mapper.job->design;
    const GemPosition *at = &design->positions.items[position];
    GemBuffer *output = writer->output;
    if (position && writer->writes_sources && is_printable(design->strings.items[at->file])) {
        gem_put(output, ".attr src \"");
        put_text(output, design->strings.items[at->file]);
        gem_put_char(output, ':');
        put_decimal(output, at->line);
        gem_put_char(output, '.');
        put_decimal(output, at->column);
        gem_put(output, "\"\n");
    }
    write_settings(output, ".attr", attributes, FOR_YOSYS);
}

static void write_cell(Mapper *mapper, const Cell *cell)
{
    const Writer *writer = (Writer *)mapper;
    GemBuffer *output = writer->output;
    size_t on_line = 0;
    gem_put(output, ".subckt ");
    put_text(output, cell->type);
    for (uint32_t i = 0; i < cell->pin_count; i++) {
        const CellPin *pin = &cell->pins[i];
        if (!pin->signal.width)
            put_pin(output, &on_line, pin->name, 0, 0);
        for (uint32_t bit = 0; bit < pin->signal.width; bit++) {
            put_pin(output, &on_line, pin->name, pin->signal.width, bit);
            put_bit(writer, pin->signal.bits + bit);
        }
    }
    gem_put_char(output, '\n');
    if (cell->name.bytes)
        gem_put_format(output, ".cname %s\n", cell->name.bytes);
    write_settings(output, ".param", cell->parameters, FOR_YOSYS);
    write_attributes(writer, cell->position, cell->attributes);
}

static void write_latches(Mapper *mapper, const Flop *flop)
{
    const Writer *writer = (Writer *)mapper;
    for (uint32_t i = 0; i < flop->output.width; i++) {
        gem_put(writer->output, ".latch");
        put_net(writer, flop->next.bits + i);
        put_net(writer, flop->output.bits + i);
        put_edge(writer->output, flop->flags);
        put_net(writer, flop->clock.bits);
        gem_put(writer->output, bit_number(mapper, flop->initial.bits + i) ? " 1\n" : " 0\n");
        write_attributes(writer, flop->position, flop->attributes);
    }
}

static void write_output(const Writer *writer, uint32_t index)
{
    const GemPort *port = &writer->mapper.module->outputs.items[index];
    for (uint32_t bit = 0; bit < port->width; bit++) {
        gem_put(writer->output, ".conn");
        put_net(writer, writer->mapper.bits[port->net] + bit);
        gem_put_char(writer->output, ' ');
        put_bit_name(writer->output, writer->mapper.own->outputs[index], port->width, bit);
        gem_put_char(writer->output, '\n');
    }
}

static void write_body(Writer *writer)
{
    name_bits(writer);
    gem_put(writer->output, ".names $false\n.names $true\n1\n.names $undef\n");
    map_cells(&writer->mapper);
    for (uint32_t i = 0; i < writer->mapper.module->outputs.count; i++)
        write_output(writer, i);
    gem_free(writer->mapper.job->context, writer->owners);
    gem_free(writer->mapper.job->context, writer->numbers);
}

static void write_module(Writer *writer, uint32_t index)
{
    static const Setting top = {TEXT("top"), VALUE_COUNT, .number = 1};
    Mapper *mapper = &writer->mapper;
    enter_module(mapper, index);
    gem_put_format(writer->output, "\n.model %s\n", mapper->own->name.bytes);
    write_attributes(writer, mapper->module->position,
                     attributes_of(mapper->job, mapper->module, GEM_SUBJECT_MODULE, 0,
                                   index == mapper->job->design->top ? &top : NULL));
    write_ports(writer->output, mapper->module, mapper->own);
    if (mapper->module->is_black_box)
        gem_put(writer->output, ".blackbox\n");
    else
        write_body(writer);
    gem_put(writer->output, ".end\n");
    leave_module(mapper);
}

/* `read_blif -wideports` would make a plain output of it. Null if there is none. */
static const GemPort *vector_of_pins(const GemModule *module)
{
    for (uint32_t i = 0; i < module->inputs.count; i++)
        if (module->inputs.items[i].role == GEM_PORT_PIN && module->inputs.items[i].width > 1)
            return &module->inputs.items[i];
    return NULL;
}

static void refuse_vectors_of_pins(const GemJob *job)
{
    for (uint32_t i = job->design->top + 1; i--;) {
        const GemPort *port = vector_of_pins(job->design->modules.items[i]);
        if (port && !job->design->modules.items[i]->is_black_box)
            job->refuse(job, port->position,
                        gem_format(job->context,
                                   "`%s` is a vector of pins, and Yosys reads only single pins "
                                   "from BLIF; `json`, `verilog` and `vhdl` can write it",
                                   gem_string(job->design, port->name)));
    }
}

static void warn_of_first_values(const GemJob *job)
{
    for (uint32_t i = job->design->top + 1; i--;) {
        const GemModule *module = job->design->modules.items[i];
        for (uint32_t j = 0; j < module->registers.count; j++) {
            const GemRegister *reg = &module->registers.items[j];
            if (!(gem_register_flags(module, reg) & GEM_ASYNC_RESET))
                continue;
            job->warn(job, module->positions[reg->output],
                      "a register with an asynchronous reset has no initial value in BLIF, and is "
                      "unknown until it is reset; `json`, `verilog` and `vhdl` keep both");
            return;
        }
    }
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    refuse_vectors_of_pins(job);
    warn_of_first_values(job);
    Writer writer = {.mapper = {.job = job, name_interfaces(job), write_cell, write_latches},
                     .output = job->output,
                     .namer = namer_new(job),
                     .writes_sources = job->flag(job, "src")};
    gem_put(job->output, "# Generated by Gemini, for Yosys. Read it with read_blif -wideports.\n");
    write_module(&writer, design->top);
    for (uint32_t i = 0; i < design->top; i++) {
        const GemModule *module = design->modules.items[i];
        if (!module->is_black_box ||
            (writer.mapper.interfaces[i].is_declared && !vector_of_pins(module)))
            write_module(&writer, i);
    }
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = CELL_FEATURES;
