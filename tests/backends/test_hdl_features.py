"""Clocks, resets, memories, pins, attributes and checks, as the tools take them from our HDL."""
import json
import random
import re

import harness
from cases import LIBRARY, HdlCase
from harness import proofs

HDLS = ("verilog", "systemverilog", "vhdl")


class Clocks(HdlCase):
    def test_an_active_low_reset_acts_at_once_and_has_no_inverter(self):
        source = """module top #(aclk: bit, aresetn: bit, falling_edge: bit) =
            let val reset = !aresetn
                val rec count = HW.reg #(3'u:5, count + 1) @ #{enable = falling_edge}
                    @ #{clock = !aclk, asyncReset = reset}
            in if aresetn then count else !count end"""
        rows = [[1, 1, 0], [1, 1, 1], [0, 1, 1], [1, 1, 1], [1, 0, 1], [1, 1, 1], [0, 1, 0]]
        bench = harness.Bench("top", "aclk aresetn falling_edge", "out[3]", rows, clocks=["aclk"],
                              has_falling_edges=True)
        texts = self.check(self.lower(source), bench, [[5], [5], [6], [6], [2], [5], [6]],
                           targets=HDLS)
        self.assertIn("@(negedge aclk or negedge aresetn)", texts["verilog"])
        self.assertIn("if aresetn = '0' then", texts["vhdl"])
        self.assertNotRegex(texts["vhdl"], "not a(clk|resetn)")

    def test_a_clock_from_a_black_box_is_never_copied(self):
        design = self.lower("""
            extern module pll (c: bit) : bit[2]
            extern module flop #(c: bit, d: bit) : bit
            persistent module stage (d: bit) = HW.dff d
            module top #(c: bit, d: bit) =
                let val fast = (pll c)[:1:]
                    val rose = stage (HW.dff d) @ #{clock = fast}
                    val fell = HW.dff rose @ #{clock = !fast}
                in flop #(!fast, HW.untimed fell) end""", "-w")
        boxes = self.write("boxes.vhd", LIBRARY + """
            entity pll is port (c : std_logic; out_1 : out std_logic_vector(1 downto 0) := "00");
            end;
            architecture a of pll is begin out_1 <= c & '0'; end;
            """ + LIBRARY + """
            entity flop is port (c, d : std_logic; out_1 : out std_logic := '0'); end;
            architecture a of flop is begin out_1 <= d when rising_edge(c); end;""")
        bench = harness.Bench("top", "c d", "out", [[1, 1]] + [[1, 0]] * 4, clocks=["c"],
                              has_falling_edges=True)
        self.assert_computes([boxes, self.emit(design, "vhdl")], bench, [[0], [0], [0], [1], [0]])


class Memories(HdlCase):
    SOURCE = """module top #(c: bit, k: bit, x: bit[13], y: bit[13], word: bit[4][{lanes}],
                             mask: bit[{lanes}], whole: bit) =
        let val #(a, b, d, lanes, e) = Clock.unchecked #(x, y, word, mask, whole)
            val other = Array.chunks <:4:> (!(HW.toBits d))
            val ram = Memory.fromList (List.tabulate ({depth}, fn i =>
                sw Array.chunks <:4:> (4 * {lanes})'u:(if i < 3 then i + 1 else {fill})))
            val _ = Memory.writeLanes <:ram:> #{{address = a, data = d, lanes}} @ #{{clock = c}}
            val _ = Memory.write <:ram:> #{{address = b, data = other, enable = e}}
                @ #{{clock = k}}
            val _ = Memory.writeLanes <:ram:> #{{address = b, data = other, lanes = lanes >> 1}}
                @ #{{clock = c}}
        in #(Memory.read <:ram:> a, HW.dff (Memory.read <:ram:> b) @ #{{clock = k}}) end"""

    def test_lanes_ports_clocks_and_contents(self):
        for lanes, depth, fill, options in [(2, 6, 0x21, []), (3, 20, 0, []), (4, 4100, 0x3333, []),
                                            (2, 16, 0x11, ["--option", "sliced-lanes=true"])]:
            rng, width, rows, expected, held = random.Random(depth), 4 * lanes, [], [], 0
            words = [i + 1 if i < 3 else fill for i in range(depth)]
            for _ in range(40):
                c, e, d, mask = (rng.getrandbits(n) for n in (1, 1, width, lanes))
                a, b = (rng.choice([0, 1, 4, depth - 1, depth]) for _ in "ab")
                rows.append([c, 1 - c, a, b, d, mask, e])
                expected.append([held << width | (words[a] if a < depth else 0)])
                held = held if c else words[b] if b < depth else 0
                for at, data, on in [(a, d, mask), (b, ~d, mask >> 1)] if c else [(b, ~d, -e)]:
                    bits = sum(15 << 4 * i for i in range(lanes) if on >> i & 1)
                    if at < depth:
                        words[at] = words[at] & ~bits | data & bits
            source = self.SOURCE.format(lanes=lanes, depth=depth, fill=fill)
            bench = harness.Bench("top", f"c k a[13] b[13] d[{width}] lanes[{lanes}] e",
                                  f"out[{2 * width}]", rows, clocks=["c", "k"])
            self.check(self.lower(source), bench, expected, *options,
                       targets=HDLS[2 * bool(options)::2])


class Operations(HdlCase):
    def test_division_is_one_operation(self):
        source = """module top #(a: bit[4], b: bit[4]) = #[a / b, a % b, a / 3, a % (b | 1)]"""
        rows = [[a, b] for a in (0, 7, 15) for b in (0, 1, 6)]
        expected = [[(a // b if b else 15) | (a % b if b else a) << 4 | a // 3 << 8
                     | a % (b | 1) << 12] for a, b in rows]
        bench = harness.Bench("top", "a[4] b[4]", "out[16]", rows)
        texts = self.check(self.lower(source), bench, expected, targets=HDLS)
        self.assertEqual(texts["verilog"].count("== 4'd0"), 2)
        self.assertIn(" / 3", texts["vhdl"])

    def test_a_decoder_with_wildcards(self):
        source = """module top (op: bit[5]) =
            case op of 0b11111 => 3'u:1 |: 0b1??0? | 0b0001? => 3'u:2 |: 0b?1??? => 3'u:3
                    |: _ => 3'u:4"""
        expected = [[1 if op == 31 else 2 if op & 18 == 16 or op >> 1 == 1 else 3 if op & 8 else 4]
                    for op in range(32)]
        bench = harness.Bench("top", "op[5]", "out[3]", [[op] for op in range(32)])
        texts = self.check(self.lower(source), bench, expected, targets=HDLS)
        self.assertIn("5'b1??0?, 5'b0001?: out = 3'd2;", texts["verilog"])
        self.assertIn('std_match(op, "1--0-")', texts["vhdl"])
        self.call("yosys", "-q", "-p", "read_verilog top.v; proc; "
                  "sat -set op 21 -prove out 2 -verify; sat -set op 14 -prove out 3 -verify")


class Ports(HdlCase):
    PINS = """persistent module pad #(pin: Port.pin, low: bit) =
            Port.drive #{pin, enable = low, data = 'b:0}
        module top #(pins: Port.pin[3], low: bit, d: bit) =
            #[pad #(pins[:0:], low), Port.drive #{pin = pins[:2:], enable = d, data = low}]
        """

    def test_pins_are_driven_through_modules(self):
        design = self.lower(self.PINS, "-w")
        for target in HDLS:
            harness.lint(self.emit(design, target), self.work)
        self.write("run.v", """module run; tri1 [2:0] p; reg low = 0, d = 1; wire [1:0] out;
            top dut(p, low, d, out);
            initial repeat (2) begin #1 $display("%b %b", p, out); low = 1; d = 0; end endmodule""")
        self.call("iverilog", "-o", "run", "run.v", "top.v")
        self.assertEqual(self.call("vvp", "run").stdout, "011 01\n110 10\n")
        self.write("run.vhd", LIBRARY + """entity run is end; architecture a of run is
            signal p : std_logic_vector(2 downto 0); signal y : std_logic_vector(1 downto 0);
            begin p <= "HHH"; dut : entity work.top port map (p, '1', '0', y);
            process begin wait for 1 ns; report to_string(p & y); wait; end process; end;""")
        done = self.call("ghdl", "-c", "--std=08", "top.vhd", "run.vhd", "-r", "run")
        self.assertRegex(done.stdout, r"\A.*: HH010\n\Z")

    def test_attributes_reach_the_tools(self):
        design = self.lower("""
            [@flavour = "a*)b"] persistent module part (x: bit[2]) = !x
            [@level = 3] module top #(c: bit, a: bit[2], d: bit) =
                let [@keep] val spare = a + 1
                    [@ram_style = "block"] val ram = Memory.make (4, sw 2'u:0)
                    [@level = "high"] val inner = part a
                    val _ = Memory.write <:ram:> #{address = a, data = inner, enable = 'b:1}
                in #(Memory.read <:ram:> a, Clock.sync <:2:> d @ #{clock = c}) end""", "-w")
        for target in HDLS:
            harness.lint(self.emit(design, target), self.work)
        self.call("yosys", "-q", "-p", "read_verilog top.v; proc; write_json top.json")
        modules = json.loads((self.work / "top.json").read_text())["modules"]
        nets = modules["top"]["netnames"]
        self.assertEqual(modules["part"]["attributes"]["flavour"], "a*)b")
        self.assertEqual(int(modules["top"]["attributes"]["level"], 2), 3)
        self.assertEqual(int(nets["spare"]["attributes"]["keep"], 2), 1)
        self.assertEqual(sum("ASYNC_REG" in net["attributes"] for net in nets.values()), 2)
        self.assertEqual(modules["top"]["memories"]["ram"]["attributes"]["ram_style"], "block")
        vhdl = (self.work / "top.vhd").read_text()
        for phrase in ('keep of spare : signal is "true"', 'ram_style of ram : signal is "block"',
                       'level of top : entity is "3"', ': signal is "TRUE"'):
            self.assertIn(phrase, vhdl)

    def test_an_attribute_that_vhdl_cannot_name_is_refused(self):
        design = self.lower("module top (keep: bit) = let [@keep] val x = !keep in x end")
        done = self.call("gemini-emit", "-t", "vhdl", design, status=1)
        self.assertRegex(done.stderr, r"top.gm:1:.*attribute cannot be called `keep`")

    def test_wide_and_real_parameters(self):
        design = self.lower("""
            extern module box <:{R = ~2.5, B = 0x123456789, N = ~0x80000001, K = sw 3'u:5}:>
                (d: bit) : bit
            module top (d: bit) = box d""")
        verilog = self.write("box.v", """module box #(parameter R = 0, B = 0, N = 0, K = 0)
            (input d, output out);
            assign out = R == -2.5 && B == 33'h123456789 && N < 0 && -N == 33'h80000001
                && {1'b1, K} == 13; endmodule""")
        vhdl = self.write("box.vhd", LIBRARY + """entity box is
            generic (R : real; B, N, K : std_logic_vector);
            port (d : std_logic; out_1 : out std_logic); end;
            architecture a of box is begin out_1 <= '1' when R = -2.5 and B = x"0000000123456789"
                and N = x"ffffffff7fffffff" and K = "101" else '0'; end;""")
        for box, target in [(verilog, "verilog"), (vhdl, "vhdl")]:
            self.assert_computes([box, self.emit(design, target)],
                                 harness.Bench("top", "d", "out", [[0]]), [[1]])


class Benches(HdlCase):
    def test_ticks_falling_edges_and_pins(self):
        rows = [(0, 1, 1, 0, 0, 1), (1, 0, 1, 0, 0, 1), (0, 1, 0, 1, 0, 0), (1, 1, 0, 1, 1, 0),
                (0, 0, 0, 2, 2, 0)]
        cycles = ", ".join(f"(sw #({c}, {k}, {pin}), sw #({up}, {down}, {level}))"
                           for c, k, pin, up, down, level in rows)
        design = self.lower(f"""module top #(c: bit, k: bit, pin: Port.pin) =
            let val rec up = HW.reg #(2'u:0, up + 1) @ #{{clock = c}}
                val down = HW.dff (Clock.unchecked up) @ #{{clock = !k}}
                val rec falls = HW.reg #('b:0, !falls) @ #{{clock = !c}}
            in #(up, down, Port.drive #{{pin, enable = falls, data = 'b:0}}) end
            testcase "ticks" of top = [{cycles}]""", "-w")
        self.call("gemini-sim", design)
        self.assertEqual(self.run_benches(design), [["PASS ticks", "1 passed, 0 failed"]] * 3)

    def test_unchecked_outputs_and_recorded_benches(self):
        design = self.lower("""module top (a: bit[4]) =
                let val rec sum = HW.reg #(4'u:0, sum + a) in #{sum, twice = a + a} end
            testcase "part" of top = [(sw 3, sw #{sum = Sim.any, twice = 6}), (sw 1, sw Sim.any)]
            testcase "wrong" of top = [(sw 3, sw #{sum = Sim.any, twice = 7})]
            testcase "any" of top = Sim.anyInput
            testcase "resets" of top = fn dut =>
                let val _ = Sim.step <:dut:> 5
                    val _ = Sim.reset dut
                    val _ = Sim.step <:dut:> 2
                    val _ = Sim.expect #(#sum (Sim.step <:dut:> 0), 2)
                in () end""", "--record")
        for lines in self.run_benches(design, 1):
            self.assertEqual(re.findall(r"^(PASS|FAIL) (\w+)", "\n".join(lines), re.M),
                             [("PASS", "part"), ("FAIL", "wrong"), ("PASS", "resets")])


class Checks(HdlCase):
    SOURCE = """module top #(step: bit[2]) =
        let val rec count = HW.reg #(4'u:0, count + BitArray.zeroExtend <:4:> step)
            val _ = HW.assume <:"small steps":> (step < 3)
            val _ = HW.assert <:"below 5% \\"x\\"":> (count < 5)
            val _ = HW.cover <:"four":> (count = 4)
            val _ = if step = 1 then HW.print <:"one":> count
        in count end
        testcase "runs" of top = [(sw 2, sw 0), (sw 1, sw 2), (sw 3, sw 3), (sw 0, sw 6)]"""
    ON = ("--option", "assertions=true")

    def run_with_checks(self, design):
        """What Icarus and GHDL print."""
        for target in ("systemverilog", "vhdl"):
            harness.lint(self.emit(design, target, *self.ON), self.work)
        self.call("iverilog", "-g2012", "-o", "tb", self.emit(design, "verilog-tb", *self.ON))
        vhdl = self.emit(design, "vhdl-tb", *self.ON)
        return [self.call(*run).stdout
                for run in [("vvp", "-n", "tb"), ("ghdl", "-c", vhdl, "-r", "top_tb")]]

    def test_checks_are_left_out_unless_asked_for(self):
        for target in HDLS:
            self.assertNotIn("assert", self.emit(self.lower(self.SOURCE), target).read_text())

    def test_simulators_fire_them(self):
        design = self.lower(self.SOURCE)
        for printed in self.run_with_checks(design):
            self.assertEqual(re.findall(r"(?:one|small|below).*", printed),
                             ["one: 0x2", "small steps: step = 0x3", 'below 5% "x": count = 0x6'])
        self.call("ghdl", "-a", "-fpsl", "top.vhd")

    def test_a_check_with_no_clock_waits_for_the_logic_to_settle(self):
        design = self.lower("""module top #(a: bit[4], b: bit[4]) =
            let val sum = a + b
                val back = !(!sum + b)
                val _ = HW.assert <:"undone":> (back = a)
                val _ = HW.assume <:"not zero":> (a <> 0)
                val _ = HW.cover <:"equal":> (a = b)
            in sum end
            testcase "one" of top = [(sw #(1, 2), sw 3), (sw #(7, 5), sw 12)]
            testcase "two" of top = [(sw #(3, 3), sw 6), (sw #(0, 1), sw 1)]""")
        for printed in self.run_with_checks(design):
            self.assertEqual(re.findall(r"PASS \w+|undone|not zero", printed),
                             ["PASS one", "not zero", "PASS two"])

    def test_yosys_finds_the_first_failure_that_the_assumption_allows(self):
        self.emit(self.lower(self.SOURCE), "systemverilog", *self.ON)
        for cycles, status in [(3, 0), (4, 1)]:
            self.call("yosys", "-q", "-p", "read_verilog -formal -sv top.sv; prep -top top; "
                      "async2sync; select -assert-count 1 t:$cover; delete t:$cover; "
                      f"sat -seq {cycles} -set-assumes -prove-asserts -verify", status=status)

    def test_ghdl_synthesises_only_the_assertion(self):
        file = proofs.synthesise_vhdl(self.emit(self.lower(self.SOURCE), "vhdl", *self.ON))
        self.assertEqual(file.read_text().count("$fatal"), 1)
