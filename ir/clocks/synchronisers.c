#include "ir/clocks/synchronisers.h"

#include "ir/build/extract.h"
#include "ir/clocks/editing.h"
#include "ir/clocks/trace.h"
#include "ir/support/bits.h"

bool gem_has_register_flag(const GemModule *module, uint32_t flag)
{
    for (uint32_t i = 0; i < module->registers.count; i++)
        if (gem_register_flags(module, &module->registers.items[i]) & flag)
            return true;
    return false;
}

static bool is_synchroniser(const GemModule *module, const GemRegister *reg)
{
    return gem_register_flags(module, reg) & GEM_SYNCHRONISER;
}

static void check_synchroniser(const GemClockJudge *judge, const GemModule *flat,
                               const GemRegister *reg)
{
    GemDesign *design = judge->workshop.design;
    for (uint32_t bit = 0; bit < flat->nodes.items[reg->next].width; bit++) {
        GemBitOf source = gem_trace_wiring(flat, (GemBitOf){reg->next, bit, false});
        GemEnd from = gem_end_of_net(design, flat, source.net);
        if (from.kind != GEM_END_LOGIC && !source.is_inverted)
            continue;
        if (source.is_inverted)
            from = gem_end_of_net(design, flat, reg->next);
        GemClockFault fault = {GEM_CLOCK_SYNC_OF_LOGIC, from,
                               .to = gem_end_of_net(design, flat, reg->output)};
        judge->report(judge->data, &fault);
        return;
    }
}

void gem_check_synchronisers(const GemClockJudge *judge, const GemModule *flat)
{
    for (uint32_t i = 0; i < flat->registers.count; i++)
        if (is_synchroniser(flat, &flat->registers.items[i]))
            check_synchroniser(judge, flat, &flat->registers.items[i]);
}

/* Bits of one register, in one instance of its module, that a synchroniser takes. */
typedef struct Demand {
    GemNets path; /* an outermost module, and then an instance at each level */
    uint32_t module, reg, width;
    uint64_t *mask;
    uint32_t bit_count;
    GemPositionId position;
    bool is_met;
} Demand;

typedef struct Asserter {
    const GemWorkshop *workshop;
    GemDesign *design;
    bool *holds_synchroniser;    /* for each module, at any depth */
    GEM_VECTOR(uint64_t) copies; /* for each module: its instances, were all inlined */
    GEM_VECTOR(Demand) demands;
    uint32_t outermost;
    GemTracer visitor, tracer;
} Asserter;

static bool same_nets(GemNets first, GemNets second)
{
    return first.count == second.count &&
           !memcmp(first.items, second.items, first.count * sizeof *first.items);
}

/* For the register that the tracer has reached, among the demands from number `first` on. */
static Demand *demand_on(Asserter *asserter, uint32_t first, const GemNode *node)
{
    GemContext *context = asserter->design->context;
    Demand demand = {.module = asserter->outermost, .reg = node->a, .width = node->width};
    GEM_PUSH(context, demand.path, asserter->outermost);
    for (uint32_t i = 0; i < asserter->tracer.path.count; i++) {
        GemDescent step = asserter->tracer.path.items[i];
        GEM_PUSH(context, demand.path, step.instance);
        demand.module = step.parent->instances.items[step.instance].module;
    }
    for (uint32_t i = asserter->demands.count; i-- > first;) {
        Demand *known = &asserter->demands.items[i];
        if (known->reg == demand.reg && same_nets(known->path, demand.path)) {
            GEM_RELEASE(context, demand.path);
            return known;
        }
    }
    demand.mask = GEM_NEW_ARRAY(context, uint64_t, gem_word_count(demand.width));
    GEM_PUSH(context, asserter->demands, demand);
    return &GEM_LAST(asserter->demands);
}

static bool is_later_stage(const GemModule *module, const GemRegister *reg)
{
    if (module->nodes.items[reg->next].op != GEM_REGISTER)
        return false;
    const GemRegister *before = gem_register_at(module, reg->next);
    return is_synchroniser(module, before) && before->clock == reg->clock;
}

static void gather_from_synchroniser(Asserter *asserter, const GemRegister *reg)
{
    const GemModule *module = asserter->visitor.module;
    GemTracer *tracer = &asserter->tracer;
    uint32_t first = asserter->demands.count;
    for (uint32_t bit = 0; bit < module->nodes.items[reg->next].width; bit++) {
        tracer->module = module;
        tracer->path.count = 0;
        for (uint32_t i = 0; i < asserter->visitor.path.count; i++)
            GEM_PUSH(asserter->design->context, tracer->path, asserter->visitor.path.items[i]);
        GemBitOf source = gem_trace(tracer, (GemBitOf){reg->next, bit, false});
        const GemNode *node = &tracer->module->nodes.items[source.net];
        if (node->op != GEM_REGISTER || node->width == 1)
            continue;
        Demand *demand = demand_on(asserter, first, node);
        demand->position = module->positions[reg->output];
        demand->bit_count += !gem_bit(demand->mask, source.bit);
        gem_set_bit(demand->mask, source.bit, true);
    }
}

static void gather_from_module(Asserter *asserter, uint32_t index)
{
    GemContext *context = asserter->design->context;
    if (!asserter->holds_synchroniser[index])
        return;
    gem_check_stack(context);
    const GemModule *module = asserter->visitor.module = asserter->design->modules.items[index];
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        if (is_synchroniser(module, reg) && !is_later_stage(module, reg))
            gather_from_synchroniser(asserter, reg);
    }
    for (uint32_t i = 0; i < module->instances.count; i++) {
        GEM_PUSH(context, asserter->visitor.path, (GemDescent){module, i});
        gather_from_module(asserter, module->instances.items[i].module);
        asserter->visitor.path.count--;
    }
}

static void gather_demands(Asserter *asserter)
{
    GemDesign *design = asserter->design;
    bool *is_outermost = gem_find_outermost(design, false);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        const GemModule *module = design->modules.items[i];
        bool *holds = asserter->holds_synchroniser;
        holds[i] = gem_has_register_flag(module, GEM_SYNCHRONISER);
        for (uint32_t j = 0; j < module->instances.count; j++)
            holds[i] |= holds[module->instances.items[j].module];
        GEM_PUSH(design->context, asserter->copies, is_outermost[i]);
        if (is_outermost[i])
            gather_from_module(asserter, asserter->outermost = i);
    }
    for (uint32_t i = design->modules.count; i--;) {
        const GemModule *module = design->modules.items[i];
        for (uint32_t j = 0; j < module->instances.count; j++) {
            uint64_t *copies = &asserter->copies.items[module->instances.items[j].module];
            *copies += *copies < UINT32_MAX ? asserter->copies.items[i] : 0;
        }
    }
    gem_free(design->context, is_outermost);
}

/* While the register takes its `next`. */
static GemNet build_is_running(GemBuilder *builder, GemRegister reg)
{
    GemNet running = reg.enable == GEM_NONE ? GEM_ONE : reg.enable;
    if (reg.reset != GEM_NONE)
        running =
            gem_build_gate(builder, GEM_AND, running, gem_build_unary(builder, GEM_NOT, reg.reset));
    GemNode next = *gem_node(builder, reg.next);
    if (!(gem_register_flags(&builder->module, &reg) & GEM_RESET_IN_NEXT) || next.op != GEM_MUX)
        return running;
    GemNet is_free = next.b == reg.initial ? gem_build_unary(builder, GEM_NOT, next.a) : next.a;
    return gem_build_gate(builder, GEM_AND, running, is_free);
}

static GemNet build_single_change(GemBuilder *builder, GemRegister reg, const Demand *demand)
{
    GemNet changed = gem_build_binary(builder, GEM_XOR, reg.next, reg.output);
    changed = gem_build_binary(builder, GEM_AND, changed,
                               gem_build_const(builder, demand->width, demand->mask));
    GemNet less =
        gem_build_binary(builder, GEM_SUB, changed, gem_build_number(builder, demand->width, 1));
    GemNet others = gem_build_binary(builder, GEM_AND, changed, less);
    return gem_build_unary(builder, GEM_NOT, gem_build_unary(builder, GEM_ANY, others));
}

static void add_assertion(const GemWorkshop *workshop, uint32_t index, const Demand *demand)
{
    GemDesign *design = workshop->design;
    GemModule *module = design->modules.items[index];
    GemRebuild rebuild = gem_rebuild_begin(workshop, module);
    gem_rebuild_rest(&rebuild);
    GemBuilder *builder = rebuild.builder;
    GemRegister reg = *gem_register_at(&builder->module,
                                       rebuild.map[module->registers.items[demand->reg].output]);
    GEM_PUSH(design->context, design->layouts,
             (GemLayout){GEM_LAYOUT_ARRAY, demand->width, .count = demand->width});
    GemString name = builder->module.names[reg.output];
    GemWatch watches[] = {
        {name ? name : gem_intern_string(design, "now"), design->layouts.count - 1, reg.output},
        {gem_intern_string(design, "next"), design->layouts.count - 1, reg.next}};
    builder->position = demand->position;
    GemCheck check = {GEM_CHECK_ASSERT,
                      gem_intern_string(design, "one bit at a time changes before Clock.sync"),
                      .position = demand->position,
                      .flags = gem_register_flags(&builder->module, &reg) & GEM_FALLING_EDGE,
                      .clock = reg.clock,
                      .watch_count = GEM_COUNT_OF(watches)};
    check.enable = build_is_running(builder, reg);
    check.condition = build_single_change(builder, reg, demand);
    gem_build_check(builder, check, watches);
    gem_commit(&rebuild, module);
}

static bool ask_the_same(const Demand *first, const Demand *second)
{
    return first->module == second->module && first->reg == second->reg &&
           gem_bits_equal(first->mask, second->mask, first->width);
}

/* Usually every instance of the register's module needs the assertion, and it can go in there. */
static void meet_for_all_copies(Asserter *asserter, uint32_t first)
{
    Demand *demands = asserter->demands.items;
    uint32_t count = asserter->demands.count;
    uint64_t askers = 0;
    for (uint32_t i = first; i < count; i++) {
        if (demands[i].is_met || !ask_the_same(&demands[first], &demands[i]))
            continue;
        askers++;
        for (uint32_t j = i + 1; j < count; j++)
            demands[j].is_met |= ask_the_same(&demands[i], &demands[j]) &&
                                 same_nets(demands[i].path, demands[j].path);
    }
    if (askers != asserter->copies.items[demands[first].module])
        return;
    add_assertion(asserter->workshop, demands[first].module, &demands[first]);
    for (uint32_t i = first; i < count; i++)
        demands[i].is_met |= ask_the_same(&demands[first], &demands[i]);
}

static void meet_in_own_copy(Asserter *asserter, const Demand *demand)
{
    GemDesign *design = asserter->design;
    uint32_t index = demand->path.items[0];
    for (uint32_t i = 1; i < demand->path.count; i++) {
        GemInstance *instance =
            &design->modules.items[index]->instances.items[demand->path.items[i]];
        if (asserter->copies.items[instance->module] > 1) {
            asserter->copies.items[instance->module]--;
            instance->module = gem_clone_module(asserter->workshop, instance->module);
            GEM_PUSH(design->context, asserter->copies, 1);
        }
        index = instance->module;
    }
    add_assertion(asserter->workshop, index, demand);
}

void gem_assert_single_changes(const GemWorkshop *workshop)
{
    GemDesign *design = workshop->design;
    GemContext *context = design->context;
    Asserter asserter = {workshop, design, gem_alloc(context, design->modules.count, sizeof(bool)),
                         .visitor.design = design, .tracer.design = design};
    gather_demands(&asserter);
    Demand *demands = asserter.demands.items;
    for (uint32_t i = 0; i < asserter.demands.count; i++)
        if (demands[i].bit_count > 1 && !demands[i].is_met)
            meet_for_all_copies(&asserter, i);
    for (uint32_t i = 0; i < asserter.demands.count; i++) {
        if (demands[i].bit_count > 1 && !demands[i].is_met)
            meet_in_own_copy(&asserter, &demands[i]);
        GEM_RELEASE(context, demands[i].path);
    }
    gem_order_modules(design);
    gem_free(context, asserter.holds_synchroniser);
    GEM_RELEASE(context, asserter.copies);
    GEM_RELEASE(context, asserter.demands);
    GEM_RELEASE(context, asserter.visitor.path);
    GEM_RELEASE(context, asserter.tracer.path);
}
