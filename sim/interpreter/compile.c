/* Chooses instructions for a flat module: first for the clock edge, then for each node that is
 * read, from the last back. */
#include "sim/interpreter/compiler.h"

#include "ir/support/bits.h"

static uint64_t word_mask(uint32_t width, uint32_t word)
{
    return gem_low_mask(width - word * 64);
}

static void compile_wide(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    bool is_shift = node->op == GEM_SHL || node->op == GEM_SHR || node->op == GEM_SRA;
    bool is_unary = node->op == GEM_NEG || node->op >= GEM_ALL;
    SimSlot a = gem_sim_read(compiler, node->a);
    SimSlot b = is_unary   ? 0
                : is_shift ? gem_sim_read_number(compiler, node->b)
                           : gem_sim_read(compiler, node->b);
    SIM_EMIT(compiler, SIM_WIDE, .to = to, .a = a, .b = b, .c = sim_node(compiler, node->a)->width,
             .d = node->op);
}

static void compile_wide_logic(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    SimOpcode opcode = node->op == GEM_NOT ? SIM_NOT : SIM_AND + (node->op - GEM_AND);
    SimSlot a = gem_sim_read(compiler, node->a);
    SimSlot b = node->op == GEM_NOT ? a : gem_sim_read(compiler, node->b);
    for (uint32_t i = 0; i < gem_word_count(node->width); i++)
        SIM_EMIT(compiler, opcode, .to = to + i, .a = a + i, .b = b + i,
                 .mask = word_mask(node->width, i));
}

static void compile_field(SimCompiler *compiler, const GemNode *node, SimSlot to, SimOpcode opcode)
{
    SimField a = gem_sim_read_field(compiler, node->a);
    SIM_EMIT(compiler, opcode, a.shift, .to = to, .a = a.slot,
             .mask = gem_low_mask(sim_node(compiler, node->a)->width));
}

static void compile_fields(SimCompiler *compiler, const GemNode *node, SimSlot to,
                           SimOpcode on_wholes, SimOpcode on_fields)
{
    SimField a = gem_sim_read_field(compiler, node->a), b = gem_sim_read_field(compiler, node->b);
    SIM_EMIT(compiler, a.is_whole && b.is_whole ? on_wholes : on_fields, a.shift, b.shift, to,
             a.slot, b.slot, .mask = gem_low_mask(sim_node(compiler, node->a)->width));
}

static void compile_arithmetic(SimCompiler *compiler, const GemNode *node, SimSlot to,
                               SimOpcode opcode)
{
    uint32_t width = sim_node(compiler, node->a)->width;
    SimSlot a = gem_sim_read(compiler, node->a);
    SimSlot b = node->op == GEM_NEG ? a : gem_sim_read_number(compiler, node->b);
    SIM_EMIT(compiler, opcode, 64 - width, .to = to, .a = node->op == GEM_NEG ? 0 : a, .b = b,
             .mask = gem_low_mask(width));
}

static void compile_narrow(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    static const uint8_t opcodes[GEM_OP_COUNT] = {
        [GEM_NOT] = SIM_NOT,      [GEM_NEG] = SIM_SUB, [GEM_ADD] = SIM_ADD, [GEM_SUB] = SIM_SUB,
        [GEM_MUL] = SIM_MUL,      [GEM_LT] = SIM_LT,   [GEM_SLT] = SIM_SLT, [GEM_SHL] = SIM_SHL,
        [GEM_SHR] = SIM_SHR,      [GEM_SRA] = SIM_SRA, [GEM_ALL] = SIM_ALL, [GEM_ANY] = SIM_ANY,
        [GEM_PARITY] = SIM_PARITY};
    switch (node->op) {
    case GEM_AND: compile_fields(compiler, node, to, SIM_AND, SIM_AND_FIELDS); break;
    case GEM_OR: compile_fields(compiler, node, to, SIM_OR, SIM_OR_FIELDS); break;
    case GEM_XOR: compile_fields(compiler, node, to, SIM_XOR, SIM_XOR_FIELDS); break;
    case GEM_EQ: compile_fields(compiler, node, to, SIM_EQ, SIM_EQ_FIELDS); break;
    case GEM_NOT:
    case GEM_ALL:
    case GEM_ANY:
    case GEM_PARITY: compile_field(compiler, node, to, opcodes[node->op]); break;
    default: compile_arithmetic(compiler, node, to, opcodes[node->op]); break;
    }
}

/* A multiplexer with only its condition filled in: a comparison is made on the spot. */
static SimInstruction read_condition(SimCompiler *compiler, GemNet net)
{
    const GemNode *node = sim_node(compiler, net);
    if (node->op == GEM_EQ && sim_node(compiler, node->a)->width <= 64) {
        SimSlot a = gem_sim_read(compiler, node->a);
        return (SimInstruction){SIM_MUX_EQ, .a = a, .d = gem_sim_read(compiler, node->b)};
    }
    SimField bit = gem_sim_read_field(compiler, net);
    return (SimInstruction){SIM_MUX_BIT, bit.shift, .a = bit.slot};
}

static SimInstruction skip_when(SimInstruction condition, bool holds)
{
    if (condition.opcode == SIM_MUX_EQ)
        condition.opcode = holds ? SIM_SKIP_IF_EQ : SIM_SKIP_UNLESS_EQ;
    else
        condition.opcode = holds ? SIM_SKIP_IF_BIT : SIM_SKIP_UNLESS_BIT;
    return condition;
}

static void compile_mux(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    SimInstruction mux = read_condition(compiler, node->a);
    mux.b = gem_sim_read_unless(compiler, node->b, skip_when(mux, false));
    mux.c = gem_sim_read_unless(compiler, node->c, skip_when(mux, true));
    for (mux.to = to; mux.to < to + gem_word_count(node->width); mux.to++, mux.b++, mux.c++)
        GEM_PUSH(compiler->context, compiler->code, mux);
}

static void compile_select(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    uint32_t first = compiler->program.choices.count, words = gem_word_count(node->width);
    SimSlot index = gem_sim_read_number(compiler, node->c);
    for (uint32_t i = 0; i < node->b; i++) {
        uint32_t skip_at = compiler->code.count;
        SimSlot choice = gem_sim_read_unless(compiler, compiler->module->lists.items[node->a + i],
                                             (SimInstruction){SIM_SKIP_UNLESS_EQ, .a = index});
        if (compiler->code.count > skip_at)
            compiler->code.items[skip_at].d = gem_sim_constant(compiler, i);
        GEM_PUSH(compiler->context, compiler->program.choices, choice);
    }
    SIM_EMIT(compiler, words == 1 ? SIM_SELECT : SIM_WIDE_SELECT, .to = to, .a = index, .b = first,
             .c = node->b, .d = words);
}

static void compile_read(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    SimMemory memory = compiler->program.memories[node->b];
    uint32_t words = gem_word_count(node->width);
    SimSlot address = gem_sim_read_number(compiler, node->a);
    SIM_EMIT(compiler, words == 1 ? SIM_READ : SIM_WIDE_READ, .to = to, .a = address,
             .b = memory.first, .c = memory.depth, .d = words);
}

static void preset_words(SimCompiler *compiler, SimSlot slot, uint32_t first, uint32_t count)
{
    GEM_PUSH(compiler->context, compiler->program.presets,
             (SimPreset){slot, count, compiler->module->words.items + first, 0});
}

static void compile_node(SimCompiler *compiler, GemNet net)
{
    const GemNode *node = sim_node(compiler, net);
    SimSlot to = compiler->program.slots[net];
    switch (node->op) {
    case GEM_INPUT:
    case GEM_REGISTER: return;
    case GEM_CONST: preset_words(compiler, to, node->a, gem_word_count(node->width)); return;
    case GEM_SLICE:
    case GEM_CONCAT: gem_sim_compile_wiring(compiler, net); return;
    case GEM_MUX: compile_mux(compiler, node, to); return;
    case GEM_SELECT: compile_select(compiler, node, to); return;
    case GEM_READ: compile_read(compiler, node, to); return;
    default: break;
    }
    if (sim_node(compiler, node->a)->width <= 64)
        compile_narrow(compiler, node, to);
    else if (node->op == GEM_NOT || (node->op >= GEM_AND && node->op <= GEM_XOR))
        compile_wide_logic(compiler, node, to);
    else
        compile_wide(compiler, node, to);
}

/* The clock edge */

static void compile_memory(SimCompiler *compiler, uint32_t index)
{
    const GemMemory *memory = &compiler->module->memories.items[index];
    uint32_t words = gem_word_count(memory->width);
    SimSlot first = gem_sim_new_slots(compiler, (uint64_t)words * memory->depth);
    compiler->program.memories[index] = (SimMemory){first, memory->depth};
    if (memory->initial != GEM_NONE)
        preset_words(compiler, first, memory->initial, words * memory->depth);
    if (memory->clock == GEM_NONE)
        return;
    SimInstruction write = {SIM_WRITE, .to = index, .d = words};
    write.a = gem_sim_read_number(compiler, memory->write_address);
    write.b = gem_sim_read(compiler, memory->write_enable);
    write.c = gem_sim_read_unless(compiler, memory->write_data,
                                  (SimInstruction){SIM_SKIP_UNLESS_BIT, .a = write.b});
    GEM_PUSH(compiler->context, compiler->program.edge, write);
}

/* Registers change from the last back, which suits a chain of them. One that reads a later one
 * needs a copy of its old value. `slot` is where `net` was read. */
static SimSlot sample(SimCompiler *compiler, GemNet net, SimSlot slot, uint32_t reader)
{
    const GemNode *source = sim_node(compiler, gem_sim_source(compiler, net));
    if (source->op != GEM_REGISTER || source->a <= reader)
        return slot;
    SimSlot copy = gem_sim_new_slots(compiler, gem_word_count(source->width));
    for (uint32_t i = 0; i < gem_word_count(source->width); i++)
        SIM_EMIT(compiler, SIM_COPY, .to = copy + i, .a = slot + i);
    return copy;
}

/* 0 for GEM_NONE. */
static SimSlot sample_control(SimCompiler *compiler, GemNet net, uint32_t reader)
{
    return net == GEM_NONE ? 0 : sample(compiler, net, gem_sim_read(compiler, net), reader);
}

static SimInstruction choose_update(SimSlot to, SimSlot next, SimSlot initial, SimSlot reset,
                                    SimSlot enable)
{
    if (reset && enable)
        return (SimInstruction){SIM_UPDATE, .to = to, reset, enable, .c = next, .d = initial};
    if (reset)
        return (SimInstruction){SIM_MUX_BIT, .to = to, reset, initial, .c = next};
    if (enable)
        return (SimInstruction){SIM_MUX_BIT, .to = to, enable, next, .c = to};
    return (SimInstruction){SIM_COPY, .to = to, .a = next};
}

static void compile_register(SimCompiler *compiler, uint32_t index)
{
    const GemRegister *reg = &compiler->module->registers.items[index];
    uint32_t words = gem_word_count(sim_node(compiler, reg->output)->width);
    SimSlot to = gem_sim_keep(compiler, reg->output);
    SimSlot initial = gem_sim_read(compiler, reg->initial);
    SimSlot reset = sample_control(compiler, reg->reset, index);
    SimSlot enable = sample_control(compiler, reg->enable, index);
    SimSlot next = enable ? gem_sim_read_unless(compiler, reg->next,
                                                (SimInstruction){SIM_SKIP_UNLESS_BIT, .a = enable})
                          : gem_sim_read(compiler, reg->next);
    next = sample(compiler, reg->next, next, index);
    preset_words(compiler, to, sim_node(compiler, reg->initial)->a, words);
    for (uint32_t i = 0; i < words; i++)
        GEM_PUSH(compiler->context, compiler->program.edge,
                 choose_update(to + i, next + i, initial + i, reset, enable));
}

static void compile_roots(SimCompiler *compiler, bool keeps_names)
{
    const GemModule *module = compiler->module;
    for (uint32_t i = 0; i < module->inputs.count; i++)
        gem_sim_keep(compiler, i);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        gem_sim_keep(compiler, module->outputs.items[i].net);
    for (GemNet net = 0; keeps_names && net < module->nodes.count; net++)
        if (module->names[net])
            gem_sim_keep(compiler, net);
    for (uint32_t i = 0; i < module->memories.count; i++)
        compile_memory(compiler, i);
    for (uint32_t i = module->registers.count; i--;)
        compile_register(compiler, i);
    GEM_PUSH(compiler->context, compiler->program.edge, (SimInstruction){.opcode = SIM_STOP});
    gem_sim_region_prepend(&compiler->regions, SIM_ALWAYS, &compiler->code);
}

SimProgram gem_sim_compile(GemContext *context, const GemModule *module, bool keeps_names)
{
    SimCompiler compiler = {context, module, .program.slot_count = 1, .region = SIM_ALWAYS};
    compiler.regions = gem_sim_regions_new(context);
    compiler.homes = gem_alloc(context, module->nodes.count, sizeof(SimRegionId));
    compiler.program.slots = gem_alloc(context, module->nodes.count, sizeof(SimSlot));
    compiler.program.memories = gem_alloc(context, module->memories.count, sizeof(SimMemory));
    compile_roots(&compiler, keeps_names);
    for (GemNet net = module->nodes.count; net--;) {
        compiler.region = compiler.homes[net];
        if (compiler.region == SIM_NO_REGION)
            continue;
        compile_node(&compiler, net);
        gem_sim_region_prepend(&compiler.regions, compiler.region, &compiler.code);
    }
    compiler.program.settle = gem_sim_regions_finish(&compiler.regions);
    gem_free(context, compiler.homes);
    GEM_RELEASE(context, compiler.code);
    return compiler.program;
}
