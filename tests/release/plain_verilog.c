/* Writes a design as Verilog, knowing only the first release's IR and trusting all that its manual
 * promises. It is a plug-in, or with AS_PROGRAM a command that takes a .gir file. */
#include <gemini/backend.h>

#include <stdio.h>
#include <stdlib.h>

static const char *const formulas[GEM_OP_COUNT] = {
    [GEM_INPUT] = "p%u",
    [GEM_NOT] = "~n%u",
    [GEM_NEG] = "-n%u",
    [GEM_AND] = "n%u & n%u",
    [GEM_OR] = "n%u | n%u",
    [GEM_XOR] = "n%u ^ n%u",
    [GEM_ADD] = "n%u + n%u",
    [GEM_SUB] = "n%u - n%u",
    [GEM_MUL] = "n%u * n%u",
    [GEM_EQ] = "n%u == n%u",
    [GEM_LT] = "n%u < n%u",
    [GEM_SLT] = "$signed(n%u) < $signed(n%u)",
    [GEM_SHL] = "n%u << n%u",
    [GEM_SHR] = "n%u >> n%u",
    [GEM_SRA] = "$signed(n%u) >>> n%u",
    [GEM_ALL] = "&n%u",
    [GEM_ANY] = "|n%u",
    [GEM_PARITY] = "^n%u",
    [GEM_MUX] = "n%u ? n%u : n%u",
    [GEM_SLICE] = "n%u >> %u",
    [GEM_REGISTER] = "r%u",
    [GEM_RESULT] = "u%u_%u",
};

static void require(bool promise)
{
    if (!promise)
        abort();
}

static void put_bits(GemBuffer *out, const uint64_t *words, uint32_t width)
{
    gem_put_format(out, "%u'b", width);
    while (width--)
        gem_put_char(out, gem_bit(words, width) ? '1' : '0');
}

static void put_formula(GemBuffer *out, const GemModule *module, const GemNode *node)
{
    require(node->op < GEM_OP_COUNT && (node->op != GEM_REGISTER || !(node->b | node->c)));
    switch (node->op) {
    case GEM_CONST: put_bits(out, module->words.items + node->a, node->width); break;
    case GEM_CONCAT:
        for (uint32_t i = node->b; i--;)
            gem_put_format(out, "%sn%u%s", i + 1 == node->b ? "{" : "",
                           gem_operand(module, node, i), i ? ", " : "}");
        break;
    case GEM_SELECT:
        for (uint32_t i = 0; i < node->b; i++)
            gem_put_format(out, "n%u == %u ? n%u : ", node->c, i, gem_operand(module, node, i));
        gem_put(out, "0");
        break;
    case GEM_READ:
        gem_put_format(out, "n%u < %u ? m%u[n%u] : 0", node->a,
                       module->memories.items[node->b].depth, node->b, node->a);
        break;
    default: gem_put_format(out, formulas[node->op], node->a, node->b, node->c);
    }
}

static void put_register(GemBuffer *out, const GemModule *module, uint32_t index)
{
    const GemRegister *reg = &module->registers.items[index];
    const GemNode *initial = &module->nodes.items[reg->initial];
    require(reg->clock < module->inputs.count);
    gem_put_format(out, "reg [%u:0] r%u = ", initial->width - 1, index);
    put_formula(out, module, initial);
    gem_put_format(out, ";\nalways @(posedge p%u) ", reg->clock);
    if (reg->reset != GEM_NONE)
        gem_put_format(out, "if (n%u) r%u <= n%u; else ", reg->reset, index, reg->initial);
    if (reg->enable != GEM_NONE)
        gem_put_format(out, "if (n%u) ", reg->enable);
    gem_put_format(out, "r%u <= n%u;\n", index, reg->next);
}

static void put_memory(GemBuffer *out, const GemModule *module, uint32_t index)
{
    const GemMemory *memory = &module->memories.items[index];
    gem_put_format(out, "reg [%u:0] m%u [0:%u];\n", memory->width - 1, index, memory->depth - 1);
    for (uint32_t at = 0; at < memory->depth; at++) {
        gem_put_format(out, "initial m%u[%u] = ", index, at);
        if (memory->initial == GEM_NONE)
            gem_put(out, "0");
        else
            put_bits(out,
                     module->words.items + memory->initial + at * gem_word_count(memory->width),
                     memory->width);
        gem_put(out, ";\n");
    }
    if (memory->clock == GEM_NONE)
        return;
    require(module->nodes.items[memory->write_enable].width == 1);
    gem_put_format(out, "always @(posedge p%u) if (n%u) m%u[n%u] <= n%u;\n", memory->clock,
                   memory->write_enable, index, memory->write_address, memory->write_data);
}

static void put_instance(GemBuffer *out, const GemDesign *design, const GemModule *module,
                         uint32_t index)
{
    const GemInstance *instance = &module->instances.items[index];
    const GemModule *child = design->modules.items[instance->module];
    for (uint32_t i = 0; i < child->outputs.count; i++)
        gem_put_format(out, "wire [%u:0] u%u_%u;\n", child->outputs.items[i].width - 1, index, i);
    gem_put_format(out, "module%u u%u(", instance->module, index);
    for (uint32_t i = 0; i < child->inputs.count; i++)
        gem_put_format(out, "%sn%u", i ? ", " : "", module->lists.items[instance->inputs + i]);
    for (uint32_t i = 0; i < child->outputs.count; i++)
        gem_put_format(out, "%su%u_%u", i + child->inputs.count ? ", " : "", index, i);
    gem_put(out, ");\n");
}

static void put_header(GemBuffer *out, const GemDesign *design, uint32_t index)
{
    const GemModule *module = design->modules.items[index];
    gem_put(out, index == design->top ? "module top(" : "module module");
    if (index != design->top)
        gem_put_format(out, "%u(", index);
    for (uint32_t i = 0; i < module->inputs.count; i++) {
        require(module->inputs.items[i].role <= GEM_PORT_RESET);
        gem_put_format(out, "%sinput [%u:0] p%u", i ? ", " : "", module->inputs.items[i].width - 1,
                       i);
    }
    for (uint32_t i = 0; i < module->outputs.count; i++)
        gem_put_format(out, "%soutput [%u:0] q%u", i + module->inputs.count ? ", " : "",
                       module->outputs.items[i].width - 1, i);
    gem_put(out, ");\n");
}

static void put_module(GemBuffer *out, const GemDesign *design, uint32_t index)
{
    const GemModule *module = design->modules.items[index];
    put_header(out, design, index);
    for (uint32_t i = 0; i < module->parameters.count; i++)
        require(module->parameters.items[i].is_text <= 1);
    for (GemNet net = 0; net < module->nodes.count; net++)
        gem_put_format(out, "wire [%u:0] n%u;\n", module->nodes.items[net].width - 1, net);
    for (uint32_t i = 0; i < module->registers.count; i++)
        put_register(out, module, i);
    for (uint32_t i = 0; i < module->memories.count; i++)
        put_memory(out, module, i);
    for (uint32_t i = 0; i < module->instances.count; i++)
        put_instance(out, design, module, i);
    for (GemNet net = 0; net < module->nodes.count; net++) {
        gem_put_format(out, "assign n%u = ", net);
        put_formula(out, module, &module->nodes.items[net]);
        gem_put(out, ";\n");
    }
    for (uint32_t i = 0; i < module->outputs.count && !module->is_black_box; i++)
        gem_put_format(out, "assign q%u = n%u;\n", i, module->outputs.items[i].net);
    gem_put(out, "endmodule\n");
}

static void put_design(GemBuffer *out, const GemDesign *design)
{
    for (uint32_t i = 0; i <= design->top; i++)
        put_module(out, design, i);
}

#ifdef AS_PROGRAM
static void print_design(void *data)
{
    const GemDesign *design = *(const GemDesign **)data;
    GemBuffer text = {.context = design->context};
    put_design(&text, design);
    fwrite(text.start, 1, (size_t)(text.next - text.start), stdout);
}

int main(int argc, char **argv)
{
    GemContext *context = gem_context_new();
    const GemDesign *design = gem_design_load(context, argv[argc - 1]);
    bool is_done = design && gem_try(context, print_design, &design);
    if (!is_done)
        fprintf(stderr, "%s\n", gem_first_error(context));
    gem_context_free(context);
    return !is_done;
}
#else
static void emit(const GemJob *job)
{
    put_design(job->output, job->design);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};
#endif
