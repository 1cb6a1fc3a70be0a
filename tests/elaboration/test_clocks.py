"""Clocks, resets, enables and checks, from the source through persistent modules to real tools."""
import random
import re

from harness import Bench
from outputs import OutputCase

COUNTERS = """
persistent module counter #(step: bit[4], clear: bit) =
    let val rec n = HW.reg #(4'u:3, n + step) @ #{reset = clear} in n end
persistent module both #(step: bit[4], clear: bit) = #(counter #(step, clear), HW.dff step)
module top #(c: bit, resetn: bit, sync: bit, go: bit, clear: bit, step: bit[4]) =
    #(both #(step, clear) @ #{enable = go} @ #{clock = c, asyncReset = !resetn, reset = sync},
      counter #(step, clear) @ #{clock = !c})
"""


def counters_model(rows):
    n, held, falling = 3, 0, 3
    for tick, resetn, sync, go, clear, step in rows:
        n = n if resetn else 3
        yield [n | held << 4 | falling << 8]
        if tick:
            n = 3 if sync or not resetn or go and clear else (n + step * go) % 16
            held = step if go else held
            falling = 3 if clear else (falling + step) % 16


class Clocks(OutputCase):
    def modules(self, verilog):
        """Each module's port names."""
        return {name: " ".join(re.findall(r"put +\w+ +(?:\[\S+\] +)?(\w+)", ports))
                for name, ports in re.findall(r"^module (\w+) \((.*?)\);", verilog, re.M | re.S)}

    def verdict(self, source, *arguments):
        """What gemini-sim says, the same whether or not modules are kept."""
        self.write("top.gm", source)
        kept, inlined = (self.call("gemini-sim", "top.gm", *arguments, *more, status=None)
                         for more in ([], ["--flatten"]))
        self.assertEqual(kept.stdout, inlined.stdout)
        return kept.stdout + kept.stderr

    def test_resets_and_enables_nest_whether_or_not_modules_are_kept(self):
        chance = random.Random(1)
        rows = [[0] * 6] + [[int(chance.random() < odds) for odds in (.8, .9, .1, .7, .2)]
                            + [chance.randrange(16)] for _ in range(120)]
        bench = Bench("top", "c resetn sync go clear step[4]", "out[12]", rows, clocks=["c"],
                      has_falling_edges=True)
        for arguments in [], ["--flatten"]:
            design = self.lower(COUNTERS, "-Werror", *arguments)
            for target in "verilog", "vhdl":
                self.assert_computes(self.emit(design, target), bench, list(counters_model(rows)))

    def test_a_kept_module_has_the_ports_of_its_context(self):
        verilog = self.verilog(COUNTERS)
        self.assertEqual(self.modules(verilog)["both"], "c sync resetn go step clear out_1 out_2")
        self.assertIn("posedge c or negedge resetn", verilog)
        self.assertIn("negedge c)", verilog)
        self.assertNotRegex(verilog, r"\.\w+\([~!]")

    def test_one_module_serves_every_clock(self):
        verilog = self.verilog("""
            persistent module hold (a: bit) = HW.reg #(0, a)
            module top #(c: bit, r: bit, a: bit, b: bit) =
                #(hold a, hold b @ #{clock = c, reset = r})""")
        self.assertEqual(self.modules(verilog), {"hold": "clk rst a out",
                                                 "top": "clk rst c r a b out"})

    def test_the_default_names_are_free_when_nothing_uses_the_defaults(self):
        source = "module top #(rst: bit, clk: bit) = HW.dff rst @ #{clock = clk}"
        self.assertEqual(self.modules(self.verilog(source)), {"top": "rst clk out"})

    def test_a_clock_passes_through_modules_records_and_arrays(self):
        verilog = self.verilog("""
            extern module pll (slow: bit) : bit
            persistent module make (slow: bit) = #{fast = !(pll slow), slow}
            persistent module hand (c: bit) = !c
            persistent module second #(clocks: bit[2], a: bit) = HW.dff a @ #{clock = clocks[:1:]}
            module top #(slow: bit, a: bit, b: bit) =
                let val made = make slow
                in #(second #(#[a, hand slow], a), HW.dff b @ #{clock = hand made.fast}) end""")
        [fast] = re.findall(r"pll .*\.out\((\w+)\)", verilog)
        self.assertEqual(sorted(re.findall(r"@\((\w+ \w+)\)", verilog)),
                         ["negedge slow", f"posedge {fast}"])

    def test_a_clock_that_a_constant_leaves_alone_is_no_logic(self):
        self.assertIn("posedge c)", self.verilog("""
            persistent module gated #(c: bit, go: bit, a: bit) = HW.dff a @ #{clock = c & go}
            module top #(c: bit, a: bit) = gated #(c, 1, a)"""))

    def test_the_default_clock_stays_itself_when_a_module_captures_it(self):
        verilog = self.verilog("""
            val usual = HW.clock
            persistent module pair #(a: bit, b: bit) = #(HW.dff a, HW.dff b @ #{clock = usual})
            module top #(c: bit, a: bit, b: bit) = pair #(a, b) @ #{clock = c}""")
        self.assertRegex(verilog, r"posedge c\) \w+ <= a;")
        self.assertRegex(verilog, r"posedge clk\) \w+ <= b;")

    def test_checks_add_nothing_to_the_output(self):
        source = """
            persistent module add #(a: bit[4], b: bit[4]) = let val _ = CHECK in a + b end
            persistent module watch #(a: bit[4], b: bit[4]) = CHECK
            module top #(a: bit[4], b: bit[4], c: bit) =
                let val _ = if c then watch #(a, b) in if c then add #(a, b) else add #(b, b) end"""
        check = 'HW.assert <:"t":> (a * b <> 7)'
        checked, plain = (self.verilog(source.replace("CHECK", text.ljust(len(check))), "-w")
                          for text in (check, "#()"))
        self.assertEqual(checked, plain)

    def test_a_check_obeys_branches_enables_and_resets_around_its_module(self):
        source = """
            persistent module never (r: #{bad: bit}) = HW.assert <:"never":> !r.bad
            persistent module unless #(skip: bit, bad: bit) =
                case skip of 1 => #() |: _ => never #{bad}
            module top #(chosen: bit, skip: bit, enable: bit, reset: bit, bad: bit) =
                if chosen then unless #(skip, bad) @ #{enable, reset}
            testcase "t" of top = List.map (fn row => (row, sw #()))
                [sw #(0, 0, 1, 0, 1), sw #(1, 1, 1, 0, 1), sw #(1, 0, 0, 0, 1),
                 sw #(1, 0, 1, 1, 1), sw #(1, 0, 1, 0, 0), sw #(1, 0, 1, 0, 1)]"""
        said = self.verdict(source)
        self.assertIn("FAIL t (in cycle 5)", said)
        self.assertIn("r.bad = 'b:1", said)

    def test_only_a_register_that_is_synchronised_must_change_a_bit_at_a_time(self):
        source = """
            persistent module hold (x: bit[2]) = HW.reg #(0, x)
            persistent module bring (x: bit[2]) = Clock.sync <:2:> x
            module top #(left: bit, right: bit, arst: bit, reset: bit, a: bit[2], b: bit[2]) =
                let val here = #{clock = left, asyncReset = arst, reset}
                    val _ = HW.print <:"":> (hold b) @ here
                in bring (hold a @ here) @ #{clock = right} end
            testcase "t" of top = List.map (fn (reset, a, b) =>
                    (sw #(1, 0, 0, (1'u:reset)[:0:], 2'u:a, 2'u:b), sw 2'u:0))
                [(0, 1, 3), (0, 3, 0), (1, 3, 3), (0, 2, 0), (0, 1, 0)]"""
        self.assertIn("FAIL t (in cycle 4)", self.verdict(source))
