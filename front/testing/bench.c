#include "front/testing/bench.h"

#include "front/circuit/branches.h"
#include "front/circuit/state.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"
#include "front/machine/integers.h"
#include "front/testing/messages.h"
#include "front/testing/packed.h"
#include "ir/support/bits.h"

static uint64_t *new_words(Machine *machine, uint32_t width)
{
    return gem_alloc(machine->context, gem_word_count(width) + 1, sizeof(uint64_t));
}

void detach_from_design(Machine *machine)
{
    const GemDesign *finished = design_of(machine);
    GemDesign *scratch = gem_design_new(machine->context);
    /* What has been built already names strings by their numbers. */
    for (uint32_t i = 1; i < finished->strings.count; i++)
        gem_intern(scratch, finished->strings.items[i].bytes, finished->strings.items[i].length);
    machine->hardware->design = builder_of(machine)->design = scratch;
}

void begin_bench(Machine *machine, Bench *bench, GemSimulator *simulator)
{
    const Side *input = &bench->harness.input, *output = &bench->harness.output;
    bench->simulator = simulator;
    bench->first_input =
        gem_simulator_module(simulator)->inputs.count - input->made_count - input->ports.count;
    bench->packed = new_words(machine, gem_greater(shape_width(machine, input->shape),
                                                   shape_width(machine, output->shape)));
    bench->recycler = start_recycling(machine);
    machine->bench = bench;
    machine->origin = bench->heading;
    machine->is_in_testcase = machine->is_in_bench = true;
    machine->bench_cycle = 0;
    bench->controls = machine->circuit->controls;
    machine_renew_steps(machine);
}

/* A failure may have left anything half done. */
void end_bench(Machine *machine)
{
    Hardware *hardware = machine->hardware;
    Circuit *circuit = machine->circuit;
    if (!machine->bench)
        return;
    hardware->spare_values.count = hardware->spare_nets.count = hardware->scope = 0;
    circuit->arms.count = circuit->conditions.count = circuit->outer_controls.count =
        circuit->open_attributes = 0;
    circuit->controls = machine->bench->controls;
    circuit->group = NULL;
    gem_free(machine->context, machine->bench->packed);
    machine->bench = NULL;
    machine->is_in_bench = false;
    machine->pc = NULL;
}

static Bench *running_bench(Machine *machine, const char *member, const Value *dut)
{
    if (!machine->bench)
        FAIL(machine, MSG_OUTSIDE_BENCH, member, "");
    if (dut && *dut != machine->bench->testcase)
        FAIL(machine, MSG_OUTSIDE_BENCH, member, ", on the module that it was given");
    return machine->bench;
}

/* Every arm of a hardware `if` or `case` is evaluated, but only the chosen one may act. */
static bool is_chosen(Machine *machine)
{
    GemNet guard = machine->circuit->arms.count ? guard_of_check(machine) : GEM_ONE;
    if (guard != GEM_ZERO && guard != GEM_ONE)
        FAIL(machine, MSG_NOT_CONSTANT, "the condition of a choice around `Sim`");
    return guard == GEM_ONE;
}

static void set_inputs(Machine *machine, const Bench *bench, Value input)
{
    const Side *side = &bench->harness.input;
    write_packed(machine, &(Packing){bench->packed, NULL, "each input of a bench"}, input,
                 side->shape, 0);
    for (uint32_t i = 0; i < side->ports.count; i++)
        gem_bits_slice(gem_simulator_input(bench->simulator, bench->first_input + i), bench->packed,
                       side->ports.items[i].offset, side->ports.items[i].width);
}

static Value read_outputs(Machine *machine, const Bench *bench)
{
    const Side *side = &bench->harness.output;
    for (uint32_t i = 0; i < side->ports.count; i++)
        gem_bits_copy(bench->packed, side->ports.items[i].offset,
                      gem_simulator_output(bench->simulator, i), 0, side->ports.items[i].width);
    return read_packed(machine, bench->packed, side->shape, 0);
}

/* The simulator limits the cycles, and has reported any failure. */
static void tick(Machine *machine, const Bench *bench)
{
    machine->bench_cycle = gem_simulator_cycles(bench->simulator);
    if (!gem_simulator_step(bench->simulator))
        gem_give_up(machine->context);
    machine_renew_steps(machine);
}

Value bench_step(Machine *machine, const Value *dut, const Value *input, bool ticks)
{
    Bench *bench = running_bench(machine, ticks ? "step" : "peek", dut);
    if (GEM_UNLIKELY(builder_of(machine)->module.nodes.count >= bench->recycler.due))
        recycle_constants(machine, &bench->recycler);
    if (!is_chosen(machine))
        return zeros_value(machine, bench->harness.output.shape, UNTIMED);
    machine->bench_cycle = gem_simulator_cycles(bench->simulator);
    set_inputs(machine, bench, *input);
    if (ticks) {
        tick(machine, bench);
    } else {
        machine_spend(machine,
                      64 + 2 * (uint64_t)gem_simulator_module(bench->simulator)->nodes.count);
        gem_simulator_peek(bench->simulator);
    }
    return read_outputs(machine, bench);
}

static void set_resets(const Bench *bench, bool level)
{
    const GemModule *module = gem_simulator_module(bench->simulator);
    for (uint32_t i = 0; i < bench->first_input; i++)
        if (module->inputs.items[i].role == GEM_PORT_RESET)
            *gem_simulator_input(bench->simulator, i) = level;
}

void bench_reset(Machine *machine, Value dut)
{
    const Bench *bench = running_bench(machine, "reset", &dut);
    if (!is_chosen(machine))
        return;
    set_resets(bench, true);
    tick(machine, bench);
    set_resets(bench, false);
}

static Value random_bits(Machine *machine, GemSimulator *simulator, uint32_t width)
{
    uint64_t word, *words = width <= 64 ? &word : new_words(machine, width);
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        words[i] = gem_simulator_random(simulator);
    gem_bits_trim(words, width);
    Value number = int_from_words(machine, words, width);
    if (words != &word)
        gem_free(machine->context, words);
    return number;
}

Value bench_random(Machine *machine, Value bound)
{
    GemSimulator *simulator = running_bench(machine, "random", NULL)->simulator;
    if (clamped_int(bound) < 1)
        FAIL(machine, MSG_BAD_BOUND, int_text(machine, bound));
    /* With 32 or more bits to spare, no remainder is noticeably likelier than another. */
    if (is_small(bound))
        return gem_simulator_random(simulator) % bound;
    uint32_t length = int_length(bound);
    for (;;) {
        Value number = random_bits(machine, simulator, length);
        if (int_order(machine, number, bound) < 0)
            return number;
    }
}

Value constant_to_int(Machine *machine, Value constant)
{
    const uint64_t *words = constant_bits(machine, constant, "the argument of `Sim.int`");
    return words ? int_from_words(machine, words, value_shape(machine, constant)->width)
                 : int_value(0);
}

static bool agree(Machine *machine, Value actual, Value expected)
{
    ShapeId shape = shape_of(machine, actual);
    if (is_kind(actual, OBJECT_BUNDLE)) {
        machine_descend(machine);
        bool all = true;
        for (uint32_t i = 0; i < as_object(actual)->count; i++)
            all &= agree(machine, as_object(actual)->fields[i], as_object(expected)->fields[i]);
        return all;
    }
    const GemBuilder *builder = builder_of(machine);
    GemNet got = pack(machine, actual), wanted = pack(machine, expected);
    if (got != GEM_NONE && !gem_constant_words(builder, got))
        FAIL(machine, MSG_NOT_CONSTANT, "the first part of `Sim.expect`");
    if (got == wanted)
        return true;
    /* What is `Sim.any` keeps the actual bits. */
    uint32_t width = gem_width(builder, got);
    Packing packing = {new_words(machine, width), new_words(machine, width),
                       "the second part of `Sim.expect`"};
    gem_bits_copy(packing.words, 0, gem_constant_words(builder, got), 0, width);
    write_packed(machine, &packing, expected, shape, 0);
    wanted = gem_build_const(builder_of(machine), width, packing.words);
    gem_free(machine->context, packing.words);
    gem_free(machine->context, packing.cares);
    return nets_equal(machine, shape, got, wanted) == GEM_ONE;
}

/* Settles the commonest case without making a node. False means only that it cannot tell. */
static bool agree_plainly(Machine *machine, Value actual, Value expected)
{
    if (is_kind(actual, OBJECT_BUNDLE) && is_kind(expected, OBJECT_BUNDLE)) {
        machine_descend(machine);
        for (uint32_t i = 0; i < as_object(actual)->count; i++)
            if (!agree_plainly(machine, as_object(actual)->fields[i],
                               as_object(expected)->fields[i]))
                return false;
        return true;
    }
    const GemBuilder *builder = builder_of(machine);
    const uint64_t *words = is_wire(actual) ? gem_constant_words(builder, net_of(actual)) : NULL;
    uint64_t word;
    return words && (actual == expected || (gem_width(builder, net_of(actual)) <= 64 &&
                                            is_plain_number(expected, &word) && word == *words));
}

void expect_equal(Machine *machine, Value actual, Value expected)
{
    if (machine->hardware->probe || !is_chosen(machine) || agree_plainly(machine, actual, expected))
        return;
    Value both[] = {actual, expected};
    unify_values(machine, both, 2, 0);
    if (!agree(machine, both[0], both[1]))
        FAIL(machine, MSG_UNEXPECTED_VALUE, hardware_text(machine, both[1]),
             hardware_text(machine, both[0]));
}
