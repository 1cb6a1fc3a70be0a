/* A model in one C99 file: an interface, the simulator's own code for the design, and the cycle of
 * sim/simulator.c round it. Names from the design appear only as identifiers that the target's
 * rules have made legal, and as strings with every doubtful byte escaped. */
#include "backends/common/netlist.h"
#include "sim/generator/generator.h"

#include <gemini/backend.h>

typedef struct Writer {
    const GemJob *job;
    const GemModule *top;
    GemBuffer *output;
    const char *prefix;
    SimMachine machine;
    SimStorage storage;
} Writer;

static void put(const Writer *writer, const char *text)
{
    gem_sim_put_text(writer->output, text, writer->prefix);
}

/* The interface */

static const char opening[] =
    "/* A cycle-by-cycle model, written by gemini-emit. Compile it as C99, or include it. With\n"
    " * @_INTERFACE_ONLY defined it is a header, for C or C++. */\n"
    "#ifndef @_INTERFACE\n"
    "#define @_INTERFACE\n\n"
    "#include <stdint.h>\n\n"
    "#ifdef __cplusplus\n"
    "extern \"C\" {\n"
    "#endif\n\n"
    "typedef struct @_model @_model;\n\n"
    "enum {\n";

static const char declarations[] =
    "    @_PORTS\n"
    "};\n\n"
    "/* At power-on, with every clock ticking and every other input 0. Null if out of memory. */\n"
    "@_model *@_new(void);\n"
    "void @_free(@_model *model);\n\n"
    "/* The port of this name in the source, or -1; and a port's name and its bits. */\n"
    "int @_find(const char *name);\n"
    "const char *@_name(int port);\n"
    "unsigned @_width(int port);\n\n"
    "/* An input keeps its value, less any bits beyond its width. A clock ticks while it is 1. */\n"
    "void @_set(@_model *model, int port, uint64_t value);\n"
    "/* Lets asynchronous resets act, and computes the outputs. */\n"
    "void @_settle(@_model *model);\n"
    "/* Settles, and then the clocks that tick rise and fall. The outputs stay as they were "
    "before\n"
    " * the edges, until the next settle or tick. */\n"
    "void @_tick(@_model *model);\n"
    "/* A pin gives its level: what the design drives, or else what was set. */\n"
    "uint64_t @_read(const @_model *model, int port);\n\n"
    "/* For ports of any width: (width + 63) / 64 words, the lowest first. */\n"
    "void @_set_words(@_model *model, int port, const uint64_t *words);\n"
    "const uint64_t *@_read_words(const @_model *model, int port);\n\n"
    "#ifdef __cplusplus\n"
    "}\n"
    "#endif\n\n"
    "#endif\n\n"
    "#ifndef @_INTERFACE_ONLY\n\n"
    "#include <stdlib.h>\n";

static void put_interface(const Writer *writer)
{
    static const char *const roles[] = {"input", "clock", "reset", "pin"};
    GemNames *names = writer->job->new_names(writer->job);
    put(writer, opening);
    for (uint32_t i = 0; i < port_count(writer->top); i++) {
        const GemPort *port = port_at(writer->top, i);
        gem_put_format(writer->output, "    %s_port_%s, /* %s, %u bit%s */\n", writer->prefix,
                       names->claim(names, gem_string(writer->job->design, port->name)).bytes,
                       i < writer->top->inputs.count ? roles[port->role] : "output", port->width,
                       port->width == 1 ? "" : "s");
    }
    put(writer, declarations);
}

/* Data */

static void put_string(GemBuffer *output, const char *text)
{
    gem_put_char(output, '"');
    for (; *text; text++) {
        if (*text >= ' ' && *text <= '~' && !strchr("\"\\?", *text))
            gem_put_char(output, *text);
        else
            gem_put_format(output, "\\%03o", (unsigned char)*text);
    }
    gem_put_char(output, '"');
}

static void put_ports(const Writer *writer)
{
    const SimMachine *machine = &writer->machine;
    uint32_t inputs = writer->top->inputs.count;
    put(writer,
        "\nstatic const struct {\n    const char *name;\n    unsigned width, word, shown;\n} "
        "@_ports[] = {\n");
    for (uint32_t i = 0; i < port_count(writer->top); i++) {
        put(writer, "    {");
        put_string(writer->output, gem_string(writer->job->design, port_at(writer->top, i)->name));
        uint32_t word =
            i < inputs ? machine->input_words[i] : machine->views.items[i - inputs].word;
        gem_put_format(writer->output, ", %u, %u, %u},\n", port_at(writer->top, i)->width, word,
                       i < inputs ? machine->level_words[i] : word);
    }
    put(writer, "    {0, 0, 0, 0}};\n\nstruct @_model {\n    struct @_state state;\n");
    gem_put_format(writer->output, "    uint64_t panel[%u];\n};\n\n", machine->panel_words);
}

static void put_first_registers(const Writer *writer)
{
    const SimMachine *machine = &writer->machine;
    for (uint32_t i = 0; i < writer->storage.cells.count; i++) {
        SimCell cell = writer->storage.cells.items[i];
        uint64_t value =
            sim_constant_words(machine, machine->registers.items[cell.reg].initial)[cell.word];
        if (value)
            gem_put_format(writer->output, "    model->state.r%u[%u] = %#llxu;\n",
                           sim_bank_bits(cell.bank), cell.index, (unsigned long long)value);
    }
}

/* One word of each entry, as far as the last that is not 0. */
static void put_first_words(const Writer *writer, uint32_t index, uint32_t word)
{
    const GemMemory *memory = &writer->top->memories.items[index];
    const uint64_t *values = writer->top->words.items + memory->initial + word;
    SimMemoryPlace place = writer->storage.memories[index];
    size_t stride = gem_word_count(memory->width), count = memory->depth;
    while (count && !values[(count - 1) * stride])
        count--;
    if (!count)
        return;
    gem_put_format(writer->output, "    {\n        static const uint%u_t words[] = {",
                   sim_bank_bits(place.bank));
    for (size_t i = 0; i < count; i++)
        gem_put_format(writer->output, i % 8 ? " %#llxu," : "\n            %#llxu,",
                       (unsigned long long)values[i * stride]);
    gem_put_format(writer->output,
                   "};\n        memcpy(model->state.m%u + %llu, words, sizeof words);\n    }\n",
                   sim_bank_bits(place.bank), place.first + word * (memory->depth + 1ull));
}

static void put_power_on(const Writer *writer)
{
    const GemModule *top = writer->top;
    put(writer, "@_model *@_new(void)\n{\n    @_model *model = calloc(1, sizeof *model);\n"
                "    if (!model)\n        return NULL;\n");
    gem_put_format(writer->output, "    model->panel[%d] = 1;\n", SIM_RISING);
    for (uint32_t i = 0; i < top->inputs.count; i++)
        if (top->inputs.items[i].role == GEM_PORT_CLOCK)
            gem_put_format(writer->output, "    model->panel[%u] = 1;\n",
                           writer->machine.input_words[i]);
    put_first_registers(writer);
    for (uint32_t i = 0; i < top->memories.count; i++)
        for (uint32_t word = 0; top->memories.items[i].initial != GEM_NONE &&
                                word < gem_word_count(top->memories.items[i].width);
             word++)
            put_first_words(writer, i, word);
    put(writer, "    return model;\n}\n\n");
}

/* Functions */

static const char access[] =
    "void @_free(@_model *model)\n{\n    free(model);\n}\n\n"
    "int @_find(const char *name)\n"
    "{\n"
    "    for (int port = 0; @_ports[port].name; port++)\n"
    "        if (!strcmp(@_ports[port].name, name))\n"
    "            return port;\n"
    "    return -1;\n"
    "}\n\n"
    "const char *@_name(int port)\n{\n    return @_ports[port].name;\n}\n\n"
    "unsigned @_width(int port)\n{\n    return @_ports[port].width;\n}\n\n"
    "void @_set_words(@_model *model, int port, const uint64_t *words)\n"
    "{\n"
    "    uint64_t *to = model->panel + @_ports[port].word;\n"
    "    unsigned left = @_ports[port].width;\n"
    "    for (; left > 64; left -= 64)\n"
    "        *to++ = *words++;\n"
    "    *to = *words & UINT64_MAX >> (64 - left);\n"
    "}\n\n"
    "void @_set(@_model *model, int port, uint64_t value)\n"
    "{\n"
    "    uint64_t *to = model->panel + @_ports[port].word;\n"
    "    unsigned width = @_ports[port].width;\n"
    "    *to = width < 64 ? value & UINT64_MAX >> (64 - width) : value;\n"
    "    for (; width > 64; width -= 64)\n"
    "        *++to = 0;\n"
    "}\n\n"
    "const uint64_t *@_read_words(const @_model *model, int port)\n"
    "{\n    return model->panel + @_ports[port].shown;\n}\n\n"
    "uint64_t @_read(const @_model *model, int port)\n"
    "{\n    return *@_read_words(model, port);\n}\n\n";

static const char cycle[] =
    "/* Computes, lets asynchronous resets act, and takes as many edges as asked: 0 or 1. */\n"
    "static void @_advance(@_model *model, uint64_t edges)\n"
    "{\n"
    "    uint64_t *panel = model->panel, rising = panel[@_RISING], falling = panel[@_FALLING];\n"
    "    while (!@_run(&model->state, panel, edges, 1) && panel[@_HALT]) {\n"
    "        int is_clearing = panel[@_CLEARING] != 0;\n"
    "        if (is_clearing)\n"
    "            panel[@_RISING] = panel[@_FALLING] = 0;\n"
    "        @_run(&model->state, panel, is_clearing || edges, 0);\n"
    "        panel[@_RISING] = rising;\n"
    "        panel[@_FALLING] = falling;\n"
    "        if (!is_clearing)\n"
    "            return;\n"
    "    }\n"
    "}\n\n"
    "void @_settle(@_model *model)\n{\n    @_advance(model, 0);\n}\n\n"
    "void @_tick(@_model *model)\n{\n";

static const char falling_edges[] = "    model->panel[@_RISING] = 0;\n"
                                    "    model->panel[@_FALLING] = 1;\n"
                                    "    @_advance(model, 1);\n"
                                    "    model->panel[@_FALLING] = 0;\n"
                                    "    model->panel[@_RISING] = 1;\n";

static void put_cycle(const Writer *writer)
{
    const SimMachine *machine = &writer->machine;
    _Static_assert(SIM_HALT == 0 && SIM_CLEARING == 1 && SIM_RISING == 2 && SIM_FALLING == 3,
                   "as written");
    put(writer, "enum { @_HALT, @_CLEARING, @_RISING, @_FALLING };\n\n");
    put(writer, cycle);
    put(writer, "    @_advance(model, ");
    if (machine->sole_clock)
        gem_put_format(writer->output, "model->panel[%u]);\n", machine->sole_clock);
    else
        put(writer, "1);\n");
    if (machine->has_falling_edges || machine->resets_follow_state) {
        put(writer, "    uint64_t before[sizeof model->panel / sizeof *model->panel];\n"
                    "    memcpy(before, model->panel, sizeof before);\n");
        put(writer, machine->has_falling_edges ? falling_edges : "");
        put(writer, machine->resets_follow_state ? "    @_advance(model, 0);\n" : "");
        put(writer, "    memcpy(model->panel, before, sizeof before);\n");
    }
    put(writer, "}\n\n#endif\n");
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    const GemModule *top = design->modules.items[design->top];
    if (top->instances.count) {
        const GemInstance *instance = &top->instances.items[0];
        const GemModule *child = design->modules.items[instance->module];
        job->refuse(job, instance->position ? instance->position : child->position,
                    gem_format(job->context,
                               child->is_black_box
                                   ? "`%s` is an extern module, which has no logic to model"
                                   : "`%s` is an instance; the row needs the pass `flatten`",
                               gem_string(design, child->name)));
    }
    GemNames *names = job->new_names(job);
    Writer writer = {job, top, job->output,
                     names->claim(names, gem_string(design, top->name)).bytes,
                     .machine = gem_sim_machine(job->context, top,
                                                (SimDemands){.levels = true, .until = GEM_NONE})};
    put_interface(&writer);
    SimStyle style = {writer.prefix, 0};
    writer.storage = gem_sim_generate(job->context, &writer.machine, style, job->output).storage;
    put_ports(&writer);
    put_power_on(&writer);
    put(&writer, access);
    put_cycle(&writer);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features =
    GEM_FEATURE_DIVISION | GEM_FEATURE_PINS | GEM_FEATURE_FALLING_EDGES | GEM_FEATURE_ASYNC_RESETS |
    GEM_FEATURE_DECLARED_CLOCKS | GEM_FEATURE_LANES | GEM_FEATURE_WRITE_PORTS;
