"""Several clocks, both edges, asynchronous resets, lanes, pins, division and models."""
import json
import os
import random

import harness
from gir import codec, netlists
from gir.codec import CLOCK, NONE
from sim import clocked
from sim.test_waves import read_waves

COUNT = int(os.environ.get("GEMINI_NETLISTS", 80))


def two_clocks():
    maker = netlists.Maker()
    maker.declare_clocks()
    maker.input("clk", role=CLOCK)
    maker.module.inputs[maker.input("other", role=CLOCK)].position = maker.position(1)
    return maker


def add_counter(maker, name, clock, flags=0):
    register = maker.register(4, name=name)
    register.next, register.clock = maker.node("add", 4, register.output, maker.const(4, 1)), clock
    maker.module.nodes[register.output].b = flags
    maker.output(name, register.output)


class Clocks(harness.TestCase):
    def simulate(self, maker, table, *options, status=0):
        return self.call("gemini-sim", self.write("top.gir", codec.write(maker.design)),
                         "--vectors=-", *options, input=table, status=status)

    def test_random_netlists(self):
        for seed in range(COUNT):
            with self.subTest(seed=seed):
                rng = random.Random(seed)
                maker = clocked.ClockedMaker(rng)
                rows = clocked.random_rows(rng, maker.module, 16)
                model = clocked.ClockedModel(maker.module)
                done = self.simulate(maker, clocked.as_csv(maker, rows),
                                     *["--vcd=/dev/null"] * (seed % 4 == 0))
                self.assertEqual(clocked.from_csv(done.stdout), [model.cycle(row) for row in rows])

    def test_which_columns_count(self):
        maker = two_clocks()
        add_counter(maker, "a", 0)
        add_counter(maker, "b", 1)
        for table, last in (("clk,other\n0,1\n0,1\n1,0\n0,0\n", "1,2"),
                            ("other\n0\n1\n0\n0\n", "3,1")):
            self.assertEqual(self.simulate(maker, table).stdout.split()[-1], last)
        alone = netlists.Maker()
        alone.declare_clocks()
        add_counter(alone, "a", alone.input("clk", role=CLOCK))
        self.assertEqual(self.simulate(alone, "clk\n0\n0\n").stdout, "a\n0\n1\n")

    def test_a_testcase_s_controls_and_cares(self):
        maker = two_clocks()
        add_counter(maker, "a", 0)
        add_counter(maker, "b", 1)
        maker.testcase("ticks", [(0, 0), (1, 0), (9, 1), (2, 6)])
        cares = [15, 15, 15, 15, 0, 15, 15, 3]
        maker.design.details = [codec.Detail(codec.TABLE, [1, 2, 3, 0], cares)]
        self.call("gemini-sim", self.write("top.gir", codec.write(maker.design)))
        maker.design.details[0].cares[-1] = 7
        done = self.call("gemini-sim", self.write("top.gir", codec.write(maker.design)), status=1)
        self.assertIn("FAIL ticks (in cycle 3)", done.stdout)

    def test_waves(self):
        maker = two_clocks()
        pin = maker.input("pin", role=codec.PIN)
        add_counter(maker, "rose", 0)
        add_counter(maker, "fell", 1, codec.FALLING_EDGE)
        odd = maker.node("slice", 1, maker.module.registers[0].output, 0)
        maker.module.kept = [maker.node("drive", 1, pin, odd, maker.const(1, 0))]
        self.simulate(maker, "clk,other,pin\n1,1,1\n0,1,1\n1,0,1\n", "--vcd=t.vcd")
        waves = read_waves((self.work / "t.vcd").read_text())
        self.assertEqual([waves[f"top.{name}"] for name in ("clk", "other", "rose", "fell", "pin")],
                         [{0: 0, 5: 1, 10: 0, 25: 1}, {0: 0, 5: 1, 10: 0, 15: 1, 20: 0},
                          {0: 0, 5: 1, 25: 2}, {0: 0, 10: 1, 20: 2}, {0: 1, 5: 0, 25: 1}])

    def test_two_clocks_write_one_word(self):
        maker = two_clocks()
        a, b, ram = maker.input("a", 3), maker.input("b", 2), maker.memory(4, 3, name="store")
        always, data = maker.const(1, 1), maker.const(4, 5)
        maker.module.writes = [codec.Write(ram, 0, clock, always, address, data)
                               for clock, address in ((0, a), (1, b))]
        maker.output("out", maker.node("read", 4, a, ram))
        harmless = "clk,other,a,b\n1,1,0,1\n1,0,2,2\n1,1,3,3\n1,1,6,2\n"
        self.simulate(maker, harmless)
        done = self.simulate(maker, harmless + "1,1,2,2\n" * 2, "--diagnostics=json", status=1)
        error = json.loads(done.stderr)
        self.assertEqual((error["code"], error["message"]), (
            "writes-collide",
            "in cycle 4, the clocks `clk` and `other` both write word 2 of `store`"))

    def with_model(self, describe):
        """A counter on the clock that a black box gives."""
        maker = netlists.Maker("model")
        maker.declare_clocks()
        maker.output("fast", describe(maker, maker.input("ref"), maker.input("gate")))
        box = maker.start("pll", is_black_box=1, model=0)
        maker.module.inputs = [maker.port("ref", 1, NONE), maker.port("gate", 1, NONE)]
        maker.module.outputs = [maker.port("fast", 1, NONE)]
        maker.start("top")
        inputs = [maker.input("osc", role=CLOCK), maker.input("gate")]
        maker.module.inputs[0].position = maker.position(1)
        add_counter(maker, "count", maker.instance(box, inputs)[0])
        return maker

    def test_a_model_passes_a_clock_through(self):
        maker = self.with_model(lambda m, ref, gate: ref)
        for waves in ([], ["--vcd=/dev/null"]):
            done = self.simulate(maker, "osc,gate\n1,0\n0,0\n1,0\n1,0\n", *waves)
            self.assertEqual(done.stdout, "count\n0\n1\n1\n2\n")

    def test_a_model_cannot_make_a_clock(self):
        maker = self.with_model(lambda m, ref, gate: m.node("and", 1, ref, gate))
        done = self.simulate(maker, "osc,gate\n1,0\n", "--diagnostics=json", status=1)
        self.assertEqual(json.loads(done.stderr)["code"], "clock-from-model")
