"""Native code and the target `c` against a model in Python, and across a hand-over.

GEMINI_NETLISTS says how many designs to try of each kind.
"""
import os
import random

import harness
from gir import codec, netlists
from gir.codec import NONE
from sim import clocked

COUNT = int(os.environ.get("GEMINI_NETLISTS", 6))
FIRST = int(os.environ.get("GEMINI_FIRST_NETLIST", 0))
CYCLES = 24

RIG = r"""
#include "top.c"
#include <inttypes.h>
#include <stdio.h>

/* Reads the count of inputs, and then their words for each cycle; prints the outputs' words. */
int main(void)
{
    top_model *model = top_new();
    uint64_t words[64];
    int inputs, cycles;
    if (scanf("%d %d", &inputs, &cycles) != 2)
        return 1;
    while (cycles--) {
        for (int port = 0; port < inputs; port++) {
            for (unsigned i = 0; i * 64 < top_width(port); i++)
                if (scanf("%" SCNu64, &words[i]) != 1)
                    return 1;
            top_set_words(model, port, words);
        }
        if (cycles % 2)
            top_settle(model);
        top_tick(model);
        for (int port = inputs; port < top_PORTS; port++)
            for (unsigned i = 0; i * 64 < top_width(port); i++)
                printf("%" PRIu64 "\n", top_read_words(model, port)[i]);
    }
    top_free(model);
    return 0;
}
"""


class RepeatingMaker(netlists.Maker):
    """Rows of registers with nearly the same logic, which is what vectors and planes are for."""

    def __init__(self, rng):
        super().__init__()
        self.rng, self.count = rng, rng.choice([8, 11, 16, 33, 64, 70])
        self.input("clk", role=codec.CLOCK)
        self.input("rst", role=codec.RESET)
        self.wide = self.input("wide", 3 * self.count)
        widths = [rng.choice([1, 3, 8, 9, 16, 20, 32, 40, 64]) for _ in range(3)]
        self.rows = [[self.register(width, rng.getrandbits(width), position=position)
                      for _ in range(self.count)]
                     for width, position in zip(widths, map(self.position, range(3)))]
        self.memories = [self.memory(widths[0], 5, [rng.getrandbits(widths[0]) for _ in range(5)])
                         for _ in range(self.count)]
        self.bits = self.register(self.count, rng.getrandbits(self.count))
        self.bits.next = self.concat(self.repeat(1, 4, [1, 1, 2, 3, 8]))
        self.output("bits", self.bits.output)
        for number, row in enumerate(self.rows):
            self.connect(row)
            self.output(f"row{number}", self.concat([register.output for register in row]))
        for index, enable, address in zip(self.memories, self.repeat(1, 1), self.repeat(3, 1)):
            memory = self.module.memories[index]
            memory.clock, memory.enable, memory.address = 0, enable, address
            memory.data = self.rows[0][index].output

    def connect(self, row):
        def controls():
            shared = [self.repeat(1, 1)[0]] * self.count
            return self.rng.choice([[NONE] * self.count, [1] * self.count, shared,
                                    self.repeat(1, 1)])

        width = self.width(row[0].output)
        for register, *nets in zip(row, self.repeat(width, 3), controls(), controls()):
            register.next, register.reset, register.enable = nets
            register.enable = NONE if register.enable == 1 else register.enable

    def repeat(self, width, depth, widths=None):
        """One net for each lane, of which a few have logic of their own."""
        seeds = [self.rng.random()] * 30 + [self.rng.random()] * self.rng.choice([0, 1, 20])
        widths = widths or [width, width, 1, 5]
        return [self.net(random.Random(self.rng.choice(seeds)), lane, width, depth, widths)
                for lane in range(self.count)]

    def fitted(self, net, width, rng):
        spare = self.width(net) - width
        if spare < 0:
            return self.concat([net, self.const(-spare, 0)])
        return self.node("slice", width, net, rng.randint(0, spare)) if spare else net

    def leaf(self, rng, lane, width):
        near = rng.choice([lane, lane, lane + 1, lane - 1, lane ^ 1, 5 * lane, 0]) % self.count
        net = rng.choice([
            lambda: self.const(width, rng.getrandbits(width)),
            lambda: self.const(width, (near * 0x9e3779b97f4a7c15 >> 7) % (1 << width)),
            lambda: self.node("slice", 3, self.wide, 3 * near),
            *[lambda: self.node("slice", 1, self.bits.output, near)] * (8 if width < 4 else 0),
            *[lambda: rng.choice(self.rows)[near].output] * 5])()
        return self.fitted(net, width, rng)

    def net(self, rng, lane, width, depth, widths):
        def operand(bits):
            return self.net(rng, lane, bits, depth - 1, widths)

        if not depth:
            return self.leaf(rng, lane, width)
        op = rng.choice([*netlists.ARITHMETIC, "add", "xor", "mux", "mux", "read", "select"])
        if op == "mux":
            return self.node(op, width, operand(1), operand(width), operand(width))
        if op == "read":
            word = self.module.memories[0].width
            return self.fitted(self.node(op, word, operand(3), self.memories[lane]), width, rng)
        if op == "select":
            choices = [register.output for register in rng.choice(self.rows)[:7]]
            return self.fitted(self.select(operand(3), choices), width, rng)
        inner = rng.choice(widths)
        operands = [operand(inner)]
        if op not in netlists.UNARY:
            operands.append(operand(3 if op in netlists.SHIFTS else inner))
        result = self.node(op, 1 if op in netlists.TESTS else inner, *operands)
        return self.fitted(result, width, rng)


class LargeMaker(netlists.RandomMaker):
    def connect_state(self):
        for _ in range(150):
            self.register(self.any_width())
        super().connect_state()
        for i in range(40):
            self.output(f"x{i}", self.net(self.any_width(), 3))


class SharingMaker(netlists.RandomMaker):
    """Several selections from each of a few long lists."""

    def connect_state(self):
        super().connect_state()
        for width in self.widths:
            choice = self.rng.choice([lambda: self.net(width, 1),
                                      lambda: self.register(width).output,
                                      lambda: self.const(width, self.rng.getrandbits(width))])
            first = self.listed([choice() for _ in range(20)])
            for count in (20, 20, 20, 17):
                chosen = self.node("select", width, first, count, self.net(5, 1))
                self.output(f"s{chosen}", self.node("mux", width, 6, chosen, self.net(width, 0)))


class Engines(harness.TestCase):
    def prepare(self, kind, seed):
        rng = random.Random(seed)
        maker = kind(rng)
        self.write("top.gir", codec.write(maker.design))
        rows = clocked.random_rows(rng, maker.module, CYCLES)
        if kind is clocked.ClockedMaker:
            model = clocked.ClockedModel(maker.module)
            return maker, rows, [model.cycle(row) for row in rows]
        model = netlists.Model(maker.module)
        return maker, [[1, *row[1:]] for row in rows], [model.cycle([0, *row[1:]]) for row in rows]

    def check_native(self, kind, seed):
        maker, rows, expected = self.prepare(kind, seed)
        done = self.call("gemini-sim", "top.gir", "--vectors=-", "--engine=native",
                         f"--hand-over={seed * 5 % 12}", *["--vcd=/dev/null"] * (seed % 4 == 3),
                         input=clocked.as_csv(maker, rows), env={"XDG_CACHE_HOME": str(self.work)})
        self.assertEqual(clocked.from_csv(done.stdout), expected)

    def check_target(self, kind, seed):
        maker, rows, expected = self.prepare(kind, seed)
        self.call("gemini-emit", "top.gir", "-o", "top.c")
        self.call("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-o", "rig",
                  self.write("rig.c", RIG))

        def words(ports, rows):
            return [str(word) for row in rows for port, value in zip(ports, row)
                    for word in netlists.to_words(value, port.width)]

        inputs = words(maker.module.inputs, rows)
        done = self.call(self.work / "rig", input=f"{len(rows[0])} {CYCLES} {' '.join(inputs)}")
        self.assertEqual(done.stdout.split(), words(maker.module.outputs, expected))

    def check_all(self, check, kind, count):
        harness.need("cc")
        for seed in range(FIRST, FIRST + count):
            with self.subTest(seed=seed):
                check(kind, seed)

    def test_native_code_for_any_logic(self):
        self.check_all(self.check_native, netlists.RandomMaker, COUNT)

    def test_native_code_for_repeated_logic(self):
        self.check_all(self.check_native, RepeatingMaker, COUNT // 2)

    def test_native_code_for_several_clocks(self):
        self.check_all(self.check_native, clocked.ClockedMaker, COUNT)

    def test_the_target_for_several_clocks(self):
        self.check_all(self.check_target, clocked.ClockedMaker, COUNT // 2)

    def test_the_target_for_any_logic(self):
        self.check_all(self.check_target, netlists.RandomMaker, COUNT // 2)

    def test_the_target_for_repeated_logic(self):
        self.check_all(self.check_target, RepeatingMaker, COUNT // 6)

    def test_selections_that_share_a_list(self):
        self.check_all(self.check_native, SharingMaker, COUNT // 3)
        self.check_all(self.check_target, SharingMaker, 1)

    def test_a_design_of_several_functions(self):
        self.check_all(self.check_native, LargeMaker, 1)
        self.check_all(self.check_target, LargeMaker, 1)
