"""Division, clocks, memories, pins, attributes and checks in the netlist targets."""
import json
import random

import harness
from cases import CELL_TARGETS, NETLISTS, NetlistCase

ASYNC = ("module m #(c: bit, clear_n: bit, a: bit[2]) =\n"
         "    HW.reg #(2'u:2, a) @ #{clock = c, asyncReset = !clear_n}")
PIN = "module m #(pin: Port.pin, enable: bit, data: bit) = Port.drive #{pin, enable, data}"
PLL = """extern module pll (reference: bit) : bit[2]
module m #(board: bit, a: bit) = HW.dff a @ #{clock = (pll board)[:1:]}"""
CHECKED = """
module m #(c: bit, go: bit, step: bit[2]) =
    let val rec n : bit[4] = HW.reg #(0, if go then n + BitArray.zeroExtend <:4:> step else n)
        val _ = HW.assume <:"even steps":> (!step[:0:])
        val _ = if go then HW.assert <:"never this":> (n <> %d)
        val _ = #(HW.cover <:"eight":> (n = 8), HW.print <:"n":> n)
    in n end %s
"""


class Division(NetlistCase):
    def test_every_quotient_and_remainder(self):
        design = self.lower("module m #(a: bit[4], b: bit[4]) = #[a / b, a % b, a / 3, a % 7]")
        rows = [[a, b] for a in range(16) for b in range(16)]
        expected = [[(a // b if b else 15) | (a % b if b else a) << 4 | a // 3 << 8 | a % 7 << 12]
                    for a, b in rows]
        for target in NETLISTS:
            self.assert_computes(self.emit(design, target),
                                 harness.Bench("top", "a[4] b[4]", "out[16]", rows), expected)
        self.assertIn("a ÷ b", self.call("dot", "-Tsvg", self.emit(design, "dot")).stdout)

    def test_it_is_one_cell_unless_the_divisor_can_be_zero(self):
        for divisor, cells in ("b", 3), ("3", 1), ("(b[:2:0:] ++ 'b:1)", 1):
            design = self.lower(f"module m #(a: bit[4], b: bit[4]) = a / {divisor}")
            for target in CELL_TARGETS:
                self.yosys(self.emit(design, target),
                           f"select -assert-count 1 t:$div; select -assert-count {cells} t:*")


class Clocks(NetlistCase):
    def test_an_asynchronous_reset(self):
        design = self.lower(ASYNC)
        rows = [[0, 0, 1], [1, 1, 1], [0, 1, 3], [0, 0, 3], [1, 1, 3], [0, 1, 0]]
        bench = harness.Bench("top", "c clear_n a[2]", "out[2]", rows, clocks=["c"])
        for target in CELL_TARGETS:
            file = self.emit(design, target)
            self.assert_computes(file, bench, [[2], [2], [1], [2], [2], [3]])
            self.yosys(file, "select -assert-count 1 t:$adff r:ARST_POLARITY<1 %i")
        self.assertRegex(self.call("gemini-emit", "-t", "blif-yosys", design).stderr,
                         r"^top\.gm:2:\d+: warning: .*no initial value")
        for target in "blif", "aiger":
            self.assertRegex(self.refusal(design, target),
                             r"(?s)^top\.gm:2:\d+: error: .*asynchronous.*`verilog`.*`json`")

    def test_a_falling_edge(self):
        design = self.lower("module m #(c: bit, a: bit) =\n"
                            "    HW.dff (HW.dff a @ #{clock = c}) @ #{clock = !c}")
        bench = harness.Bench("top", "c a", "out", [[1, 1], [0, 0], [1, 0], [1, 0]], clocks=["c"],
                              has_falling_edges=True)
        for target in NETLISTS:
            self.assert_computes(self.emit(design, target), bench, [[0], [1], [1], [0]])
        self.assertRegex(self.refusal(design, "aiger"), r"^top\.gm:2:.*falling")

    def test_aiger_has_one_clock(self):
        design = self.lower("module m #(c: bit, a: bit, b: bit) =\n"
                            "    #(HW.dff a, HW.dff b @ #{clock = c})")
        self.assertRegex(self.refusal(design, "aiger"), r"^top\.gm:2:.*several clocks")

    def test_a_clock_from_a_black_box(self):
        design = self.lower(PLL)
        self.write("pll.v", "module pll (input reference, output [1:0] out);\n"
                            "assign out = {reference, 1'b0}; endmodule")
        for target in NETLISTS:
            self.yosys(self.emit(design, target),
                       "read_verilog pll.v; hierarchy -top top; flatten; opt_clean -purge; "
                       "select -assert-count 1 w:board %co:+[CLK] t:$dff %i")

    def test_synchronisers_are_marked(self):
        design = self.lower("module m (a: bit) = Clock.sync <:2:> a")
        for target in CELL_TARGETS:
            self.yosys(self.emit(design, target),
                       "select -assert-count 2 t:$dff a:ASYNC_REG=TRUE %i")

    def test_graphviz_draws_them_all(self):
        lanes = Memories.SOURCE % ("#{clock = c}", "#{clock = !d}")
        for source, words in [(ASYNC, ["reset at once to 2, on c"]), (PLL, ["clock", "[1]"]),
                              (PIN, ["drive", "pin ↔"]), (lanes, ["lanes, on c", "falling edge"])]:
            drawn = self.call("dot", "-Tsvg", self.emit(self.lower(source), "dot"))
            self.assertEqual(drawn.stderr, "")
            for word in words:
                self.assertIn(word, drawn.stdout)


class Memories(NetlistCase):
    SOURCE = """
        module m #(c: bit, d: bit, a: bit[2], b: bit[2], x: bit[2][2], lanes: bit[2], whole: bit) =
            let val store = Memory.fromList
                    (List.map (fn n => sw Array.chunks <:2:> 4'u:n) [1, 6, 11])
                module any v = Clock.unchecked v
                val _ = Memory.writeLanes <:store:> #{address = any a, data = any x, lanes} @ %s
                val _ = Memory.write <:store:> #{address = any b, data = any #[!x[:0:], !x[:1:]],
                                                 enable = whole} @ %s
            in #(Memory.read <:store:> (any a), Memory.read <:store:> (any b)) end"""

    def check(self, second_clock, ticks):
        chance, words, rows, expected = random.Random(1), [1, 6, 11, 0], [], []
        for _ in range(120):
            (c, d), a, b, x, lanes, whole = (chance.choice(ticks),
                                             *map(chance.randrange, (4, 4, 16, 4, 2)))
            rows.append([c, d, a, b, x, lanes, whole])
            expected.append([words[a] | words[b] << 4])
            mask = (lanes & 1) * 3 + (lanes >> 1) * 12 if c else 0
            words[a] = words[a] & ~mask | x & mask
            words[b] = x ^ 15 if whole and (c if second_clock == "c" else d) else words[b]
            words[3] = 0
        design = self.lower(self.SOURCE % ("#{clock = c}", f"#{{clock = {second_clock}}}"))
        bench = harness.Bench("top", "c d a[2] b[2] x[4] lanes[2] whole", "out[8]", rows,
                              clocks=["c", "d"], has_falling_edges="!" in second_clock)
        for target in NETLISTS:
            self.assert_computes(self.emit(design, target), bench, expected)

    def test_of_two_writes_on_one_clock_the_later_wins(self):
        self.check("c", [(1, 0), (1, 0), (0, 0)])

    def test_writes_on_two_clocks(self):
        self.check("d", [(1, 0), (0, 1)])

    def test_a_write_on_a_falling_edge(self):
        self.check("!d", [(1, 0), (0, 1), (1, 1)])


class Outside(NetlistCase):
    def test_a_pin_goes_both_ways(self):
        design = self.lower("persistent " + PIN.replace("module m", "module inner")
                            + "\nmodule m #(pin: Port.pin, enable: bit, data: bit) = "
                            "inner #(pin, enable, data)")
        self.write("bench.v", """module bench; reg [2:0] n; wire out;
            wire pin = n[0] ? 1'bz : n[2];
            top dut (.pin(pin), .enable(n[0]), .data(n[1]), .out(out));
            initial begin n = 0; repeat (8) begin #1 $write("%b%b ", pin, out); n = n + 1; end end
            endmodule""")
        for target in CELL_TARGETS:
            self.yosys(self.emit(design, target), "hierarchy -check -top top; flatten; "
                       "opt_clean -purge; write_verilog -noattr read.v")
            self.call("iverilog", "-o", "bench", "bench.v", "read.v")
            self.assertEqual(self.call("vvp", "bench").stdout, "00 00 00 11 11 00 11 11 ")
        self.assertRegex(self.refusal(design, "blif"), r"^top\.gm:\d+:.*pin")

    def test_a_vector_of_pins_needs_json(self):
        design = self.lower("module m #(pins: Port.pin[2], enable: bit) =\n"
                            "    Port.drive #{pin = pins[:1:], enable, data = 0}")
        self.yosys(self.emit(design, "json"), "select -assert-count 1 i:pins o:pins %i s:2 %i")
        self.assertRegex(self.refusal(design, "blif-yosys"), r"^top\.gm:1:.*`pins`.*`json`")

    def test_attributes_reach_yosys(self):
        design = self.lower("""
            extern module box (x: bit) : bit
            [@flavour = "a b"] module m (a: bit[2]) =
                let [@keep] val probe = a + 1
                    [@weight = 7] val held = HW.dff a
                    [@ram_style = "block"] val store = Memory.make (4, sw 2'u:0)
                    val _ = Memory.write <:store:> #{address = a, data = a, enable = 1}
                    [@site = "X1"] val boxed = box a[:0:]
                in #(held, Memory.read <:store:> a, boxed) end""")
        for target in CELL_TARGETS:
            self.yosys(self.emit(design, target),
                       "opt_clean; select -assert-count 1 t:$add; select -assert-any a:weight=7; "
                       "select -assert-count 1 t:$mem_v2 a:ram_style=block %i; "
                       "select -assert-count 1 t:box a:site=X1 %i; write_json read.json")
            top = json.loads((self.work / "read.json").read_text())["modules"]["top"]
            self.assertEqual(top["attributes"]["flavour"], "a b")

    def test_a_memory_that_is_kept_and_never_read(self):
        design = self.lower("""module m (a: bit[2]) =
            let [@keep] val store = Memory.make (4, sw 2'u:0)
                val _ = Memory.write <:store:> #{address = a, data = a, enable = 1}
            in a end""")
        for target in CELL_TARGETS:
            self.yosys(self.emit(design, target), "select -assert-count 1 t:$mem_v2; "
                       "opt_clean -purge; splitnets -driver; write_verilog read.v; check -assert")

    def test_wide_parameters(self):
        values = {"BIG": 3 ** 70, "EDGE": 1 << 63, "LOW": -1 << 63, "LESS": -3 ** 30}
        given = ", ".join(f"{name} = {value}".replace("-", "~") for name, value in values.items())
        design = self.lower(f"extern module box <: {{{given}, BITS = sw 5'u:6}} :> (x: bit) : bit\n"
                            "module m (a: bit) = box a")
        for target in NETLISTS:
            self.yosys(self.emit(design, target), "write_json read.json")
            [cell] = json.loads((self.work / "read.json").read_text())["modules"]["top"][
                "cells"].values()
            self.assertEqual(cell["parameters"], {"BITS": "00110", **{
                name: f"{value % (1 << width):0{width}b}"
                for (name, value), width in zip(values.items(), (128, 64, 64, 64))}})
        design = self.lower("extern module box <: {PERIOD = 1.5} :> (x: bit) : bit\n"
                            "module m (a: bit) = box a")
        for target in NETLISTS:
            self.assertRegex(self.refusal(design, target), r"^top\.gm:2:.*`PERIOD` is a real")


class Checks(NetlistCase):
    def test_they_add_nothing_unless_asked_for(self):
        design = self.lower(CHECKED % (5, ""))
        for target in CELL_TARGETS:
            self.yosys(self.emit(design, target), "select -assert-none t:$assert t:$cover t:$eq")
        self.assertEqual(len(self.emit(design, "aiger").read_bytes().split(b"\n")[0].split()), 6)

    def test_yosys_finds_the_first_failure(self):
        """On a declared clock the cells see what was sampled, a step later."""
        for clock, steps in ("", 4), ("@ #{clock = c}", 5):
            for target in CELL_TARGETS:
                for value, cycles, fails in (6, steps - 1, False), (6, steps, True), (5, 7, False):
                    file = self.emit(self.lower(CHECKED % (value, clock)), target,
                                     "--option", "assertions=true")
                    report = self.yosys(file, "select -assert-count 1 t:$cover; delete t:$cover; "
                                        f"opt_clean; sat -seq {cycles} -prove-asserts -set-assumes")
                    self.assertIn("FAIL!" if fails else "SUCCESS!", report)

    def test_a_check_is_not_judged_between_the_edges_of_the_default_clock(self):
        """`fell` lags `rose` from each rising edge until the falling one."""
        for relation, verdict in ("=", "SUCCESS!"), ("<>", "FAIL!"):
            design = self.lower(f"""module m #() =
                let val rec rose : bit = HW.untimed (HW.dff (!rose))
                    val fell = HW.untimed (HW.dff rose) @ #{{clock = !HW.clock}}
                    val _ = HW.assert <:"caught up":> (rose {relation} fell)
                in #(rose, fell) end""")
            for target in CELL_TARGETS:
                file = self.emit(design, target, "--option", "assertions=true")
                self.assertIn(verdict, self.yosys(file, "clk2fflogic; sat -seq 8 -prove-asserts"))

    def test_abc_reads_bad_states_and_constraints(self):
        for value, verdict in (6, "asserted in frame 3"), (5, "Property proved"):
            graph = self.emit(self.lower(CHECKED % (value, "")), "aiger", "--option=assertions=yes")
            self.assertRegex(graph.read_bytes(),
                             rb"(?s)^aig( \d+){5} 1 1\n.*b0 never_this\nc0 even")
            # ABC makes outputs of bad states, after the design's own four.
            script = f"read {graph.name}; fold; &get; &cone -O 4; &put; pdr -q"
            self.assertIn(verdict, self.call("yosys-abc", "-q", script).stdout)
