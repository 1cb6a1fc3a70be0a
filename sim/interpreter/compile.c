/* Chooses instructions for a machine: first for the clock edge, then for each node that is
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
    bool is_unary = node->op == GEM_NEG || (node->op >= GEM_ALL && node->op <= GEM_PARITY);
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
        [GEM_NOT] = SIM_NOT,       [GEM_NEG] = SIM_SUB, [GEM_ADD] = SIM_ADD, [GEM_SUB] = SIM_SUB,
        [GEM_MUL] = SIM_MUL,       [GEM_LT] = SIM_LT,   [GEM_SLT] = SIM_SLT, [GEM_SHL] = SIM_SHL,
        [GEM_SHR] = SIM_SHR,       [GEM_SRA] = SIM_SRA, [GEM_ALL] = SIM_ALL, [GEM_ANY] = SIM_ANY,
        [GEM_PARITY] = SIM_PARITY, [GEM_DIV] = SIM_DIV, [GEM_MOD] = SIM_MOD};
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

static SimTable list_choices(SimCompiler *compiler, const GemNode *node, SimSlot index)
{
    SimTable table = {compiler->program.choices.count, node->b, false};
    for (uint32_t i = 0; i < node->b; i++) {
        uint32_t skip_at = compiler->code.count;
        SimSlot choice = gem_sim_read_unless(compiler, compiler->machine->lists.items[node->a + i],
                                             (SimInstruction){SIM_SKIP_UNLESS_EQ, .a = index});
        if (compiler->code.count > skip_at)
            compiler->code.items[skip_at].d = gem_sim_constant(compiler, i);
        GEM_PUSH(compiler->context, compiler->program.choices, choice);
    }
    return table;
}

/* A list that several choose from is always computed, and then costs no more for each. */
static void share_choices(SimCompiler *compiler, const GemNode *node)
{
    SimRegionId region = compiler->region;
    compiler->region = SIM_ALWAYS;
    for (uint32_t i = 0; i < node->b; i++)
        gem_sim_read(compiler, compiler->machine->lists.items[node->a + i]);
    compiler->region = region;
}

static void compile_select(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    uint32_t words = gem_word_count(node->width);
    SimSlot index = gem_sim_read_number(compiler, node->c);
    if (!compiler->tables)
        compiler->tables =
            gem_alloc(compiler->context, compiler->machine->lists.count, sizeof(SimTable));
    SimTable *table = &compiler->tables[node->a];
    if (table->count != node->b) {
        *table = list_choices(compiler, node, index);
    } else if (!table->is_shared) {
        table->is_shared = true;
        share_choices(compiler, node);
    }
    SIM_EMIT(compiler, words == 1 ? SIM_SELECT : SIM_WIDE_SELECT, .to = to, .a = index,
             .b = table->first, .c = node->b, .d = words);
}

static void compile_read(SimCompiler *compiler, const GemNode *node, SimSlot to)
{
    SimMemory memory = compiler->program.memories[node->b];
    uint32_t words = gem_word_count(node->width);
    SimSlot address = gem_sim_read_number(compiler, node->a);
    SIM_EMIT(compiler, words == 1 ? SIM_READ : SIM_WIDE_READ, .to = to, .a = address,
             .b = memory.first, .c = memory.depth, .d = words);
}

static void preset_constant(SimCompiler *compiler, SimSlot slot, GemNet net)
{
    SimPreset preset = {slot, gem_word_count(sim_node(compiler, net)->width),
                        sim_constant_words(compiler->machine, net), 0};
    GEM_PUSH(compiler->context, compiler->program.presets, preset);
}

static void compile_node(SimCompiler *compiler, GemNet net)
{
    const GemNode *node = sim_node(compiler, net);
    SimSlot to = compiler->program.slots[net];
    switch (node->op) {
    case GEM_INPUT:
    case GEM_REGISTER: return;
    case GEM_CONST: preset_constant(compiler, to, net); return;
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

static void place_memory(SimCompiler *compiler, uint32_t index)
{
    const GemModule *module = compiler->machine->module;
    const GemMemory *memory = &module->memories.items[index];
    uint32_t words = gem_word_count(memory->width);
    SimSlot first = gem_sim_new_slots(compiler, (uint64_t)words * memory->depth);
    compiler->program.memories[index] = (SimMemory){first, memory->depth, words};
    if (memory->initial != GEM_NONE)
        GEM_PUSH(
            compiler->context, compiler->program.presets,
            (SimPreset){first, words * memory->depth, module->words.items + memory->initial, 0});
}

static void compile_write(SimCompiler *compiler, const SimWrite *source)
{
    SimInstruction write = {SIM_WRITE, .to = source->memory};
    write.a = gem_sim_read_number(compiler, source->address);
    write.b = gem_sim_read(compiler, source->enable);
    SimInstruction skip = {SIM_SKIP_UNLESS_BIT, .a = write.b};
    write.c = gem_sim_read_unless(compiler, source->data, skip);
    if (source->mask != GEM_NONE)
        write.d = gem_sim_read_unless(compiler, source->mask, skip);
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
    const GemRegister *reg = &compiler->machine->registers.items[index];
    uint32_t words = gem_word_count(sim_node(compiler, reg->output)->width);
    SimSlot to = gem_sim_keep(compiler, reg->output);
    SimSlot initial = gem_sim_read(compiler, reg->initial);
    SimSlot reset = sample_control(compiler, reg->reset, index);
    SimSlot enable = sample_control(compiler, reg->enable, index);
    SimSlot next = enable ? gem_sim_read_unless(compiler, reg->next,
                                                (SimInstruction){SIM_SKIP_UNLESS_BIT, .a = enable})
                          : gem_sim_read(compiler, reg->next);
    next = sample(compiler, reg->next, next, index);
    preset_constant(compiler, to, reg->initial);
    for (uint32_t i = 0; i < words; i++)
        GEM_PUSH(compiler->context, compiler->program.edge,
                 choose_update(to + i, next + i, initial + i, reset, enable));
}

static void compile_edge(SimCompiler *compiler)
{
    const SimMachine *machine = compiler->machine;
    for (uint32_t i = 0; i < machine->module->memories.count; i++)
        place_memory(compiler, i);
    for (uint32_t i = 0; i < machine->writes.count; i++)
        compile_write(compiler, &machine->writes.items[i]);
    for (uint32_t i = machine->registers.count; i--;)
        compile_register(compiler, i);
    GEM_PUSH(compiler->context, compiler->program.edge, (SimInstruction){.opcode = SIM_STOP});
}

/* The panel */

/* Where it can be, the net is computed in the panel itself. */
static void compile_view(SimCompiler *compiler, SimView view)
{
    const GemNode *node = sim_node(compiler, view.net);
    SimSlot to = SIM_PANEL_SLOT + view.word;
    if (compiler->homes[view.net] == SIM_NO_REGION && !sim_takes_no_work(node) &&
        !sim_is_wide_division(node)) {
        compiler->homes[view.net] = compiler->region;
        compiler->program.slots[view.net] = to;
        return;
    }
    SimSlot from = gem_sim_read(compiler, view.net);
    for (uint32_t i = 0; i < gem_word_count(node->width); i++)
        SIM_EMIT(compiler, SIM_COPY, .to = to + i, .a = from + i);
}

static void compile_views(SimCompiler *compiler, const SimViews *views, SimRegionId region)
{
    compiler->region = region;
    for (uint32_t i = 0; i < views->count; i++)
        compile_view(compiler, views->items[i]);
}

/* The details come last of all, when the halt is in the panel. */
static void compile_roots(SimCompiler *compiler)
{
    SimRegionId halted = sim_region_open(compiler->context, &compiler->regions.tree, SIM_ALWAYS);
    compile_views(compiler, &compiler->machine->views, SIM_ALWAYS);
    compile_edge(compiler);
    SIM_EMIT(compiler, SIM_SKIP_UNLESS_BIT, .to = halted, .a = SIM_PANEL_SLOT + SIM_HALT);
    gem_sim_region_prepend(&compiler->regions, SIM_ALWAYS, &compiler->code);
    compile_views(compiler, &compiler->machine->details, halted);
    gem_sim_region_prepend(&compiler->regions, halted, &compiler->code);
}

SimProgram gem_sim_compile(const SimMachine *machine)
{
    GemContext *context = machine->context;
    SimCompiler compiler = {context, machine, .program.slot_count = SIM_PANEL_SLOT};
    gem_sim_new_slots(&compiler, machine->panel_words);
    compiler.regions = gem_sim_regions_new(context);
    compiler.homes = gem_alloc(context, machine->nodes.count, sizeof(SimRegionId));
    compiler.program.slots = gem_alloc(context, machine->nodes.count, sizeof(SimSlot));
    compiler.program.memories =
        gem_alloc(context, machine->module->memories.count, sizeof(SimMemory));
    compile_roots(&compiler);
    for (GemNet net = machine->nodes.count; net--;) {
        compiler.region = compiler.homes[net];
        if (compiler.region == SIM_NO_REGION)
            continue;
        compile_node(&compiler, net);
        gem_sim_region_prepend(&compiler.regions, compiler.region, &compiler.code);
    }
    compiler.program.settle = gem_sim_regions_finish(&compiler.regions);
    gem_free(context, compiler.homes);
    gem_free(context, compiler.tables);
    GEM_RELEASE(context, compiler.code);
    return compiler.program;
}
