"""Verilog and VHDL at the edges: hostile names and text, great sizes, hierarchy and benches."""
import random
import re

import harness
from cases import LIBRARY, HdlCase
from gir import codec, netlists
from gir.codec import CLOCK, NONE

HDLS = ("verilog", "vhdl")
HOSTILE = ['*/ "x" \\ %d `define\n// verilator lint_off é→\r\0', "-- synopsys translate_off"]


class Edges(HdlCase):
    def save(self, maker):
        design = maker.design
        name = design.strings[design.modules[design.top].name].decode()
        return self.write(f"{name}.gir", codec.write(design))


class Names(Edges):
    def test_odd_top_names(self):
        for name, legal in [("2to1", "n2to1"), ("module", "module_1"), ("größe", "grosse")]:
            maker = netlists.Maker(name)
            maker.output("out", maker.node("not", 1, maker.input("a")))
            design = self.save(maker)
            for target in HDLS:
                file = self.emit(design, target)
                top = re.findall(r"^(?:module|entity) (\w+)", file.read_text("ascii"), re.M)[-1]
                self.assertIn(legal[1:5], top)
                harness.lint(file, self.work)

    def test_legal_ports_keep_their_names_and_others_are_repaired(self):
        maker = netlists.Maker("names")
        ports = ["reg", "reg_1", "out_1", "a", "A", "names", "switch", "unsigned", "n1_o", "x__y"]
        nets = [maker.input(name) for name in ports]
        inner = maker.node("xor", 1, nets[0], nets[1], name="a")
        maker.output("out", maker.concat([inner, *nets[1:]]))
        rows = [[value >> i & 1 for i in range(10)] for value in (0x155, 0x2aa, 0x3f1)]
        bench = harness.Bench("names", " ".join(ports), "out[10]", rows)
        verilog, vhdl = self.check(self.save(maker), bench, [[0x155], [0x2ab], [0x3f1]]).values()
        self.assertEqual(re.findall(r"put +wire .*?(\w+),?$", verilog, re.M),
                         "reg_2 reg_1 out_1 a A names_1 switch unsigned_1 n1_o x__y out".split())
        self.assertEqual(re.findall(r"(\w+) +: in ", vhdl)[1:4], ["reg_1", "out_1", "a"])

    def test_a_series_is_numbered_in_order_past_any_size(self):
        maker = netlists.Maker("series")
        net = maker.input("a")
        for name in ["link"] * 100_002 + ["a_name_that_is_longer_than_most_names_are"] * 11:
            net = maker.node("not", 1, net, name=name)
        maker.output("out", net)
        names = re.findall(r"wire (\w+) =", self.emit(self.save(maker), "verilog").read_text())
        self.assertEqual(names[:-11], [f"link_{i}" for i in range(100_002)])
        self.assertEqual(names[-1], "a_name_that_is_longer_than_most_names_are_10")

    def test_file_names_and_field_names_stay_text(self):
        maker = netlists.Maker("text")
        files = ["verilator.gm", "synopsys translate_off", "pragma.gm", HOSTILE[0][:-1], "a/b*/c"]
        maker.module.position = maker.position(1, file=HOSTILE[0][:-1])
        net = maker.input("a", 2, layout=maker.record(**{HOSTILE[0][:-1]: 0, "verilator": 0}))
        for file in files:
            net = maker.node("not", 2, net, name="x", position=maker.position(2, file=file))
        maker.output("out", net)
        bench = harness.Bench("text", "a[2]", "out[2]", [[1]])
        for text in self.check(self.save(maker), bench, [[2]]).values():
            text = re.sub(r"/\* verilator lint_\w+ DECLFILENAME \*/", "", text)
            self.assertNotRegex(text, r"(//|--) *(verilator|synopsys|pragma)|[`\\\r]|\*/")

    def test_field_lists_are_bounded(self):
        maker = netlists.Maker("fields")
        pair = maker.record(re=maker.array(3), im=maker.array(3), none=maker.array(0))
        wide = maker.record(**{f"f{i}": 0 for i in range(500)})
        maker.output("out", maker.concat([maker.input("a", 6000, layout=maker.array(1000, pair)),
                                          maker.input("b", 500, layout=wide)]))
        text = self.emit(self.save(maker), "verilog").read_text()
        self.assertRegex(text, r"\[5:3\] +a\[0\]\.im\n +// +\[5999:6\] +a\[1\] to a\[999\]")
        self.assertIn("and more, from bit 64 up", text)
        self.assertLess(text.count("\n"), 90)


class Sizes(Edges):
    def test_a_path_longer_than_the_delta_limit(self):
        maker = netlists.Maker("deep")
        net = maker.input("a", 4)
        for i in range(6000):
            net = maker.node("add", 4, net, 0, name="sum")
        maker.output("out", net)
        self.emit(self.save(maker), "vhdl")
        self.write("run.vhd", LIBRARY + """
            entity run is end; architecture a of run is signal y : std_logic_vector(3 downto 0);
            begin dut : entity work.deep port map ("0011", y);
            process begin wait for 1 ns; report to_string(y); wait; end process; end;""")
        done = self.call("ghdl", "-c", "--std=08", "deep.vhd", "run.vhd", "-r", "run")
        self.assertRegex(done.stdout, rf"\A.*note\): {3 * 6001 % 16:04b}\n\Z")

    def test_unnamed_chains_and_long_lists_stay_in_short_lines(self):
        maker = netlists.Maker("long")
        a = maker.input("a", 600)
        bits = [maker.node("slice", 1, a, i) for i in range(600)]
        parity, first = bits[0], maker.const(10, 0)
        for i, bit in enumerate(bits[1:], 1):
            parity = maker.node("xor", 1, parity, bit)
            first = maker.node("mux", 10, bit, maker.const(10, i), first)
        maker.output("out", maker.concat([parity, first, *reversed(bits)]))
        value = random.Random(1).getrandbits(590)
        expected = (int(f"{value:0600b}"[::-1], 2) << 11 | value.bit_length() - 1 << 1
                    | bin(value).count("1") % 2)
        bench = harness.Bench("long", "a[600]", "out[611]", [[value]])
        for text in self.check(self.save(maker), bench, [[expected]]).values():
            self.assertLessEqual(max(map(len, text.splitlines())), 100)

    def test_constants_wider_than_a_literal_may_be(self):
        width = 70_001
        maker, value = netlists.Maker("wide"), random.Random(2).getrandbits(width)
        select, zeros = maker.input("s"), maker.const(width, 0)
        chosen = maker.node("mux", width, select, maker.const(width, value), zeros)
        maker.output("out", maker.concat([maker.node("slice", 300, chosen, at)
                                          for at in (0, width - 300)]))
        expected = value % 2**300 | value >> width - 300 << 300
        bench = harness.Bench("wide", "s", "out[600]", [[1], [0]])
        self.check(self.save(maker), bench, [[expected], [0]])


class Hierarchy(Edges):
    def test_one_bit_vectors_unread_outputs_and_a_loop_of_whole_words(self):
        maker = netlists.Maker("part")
        one = maker.array(1)
        a, k = maker.input("a", 2), maker.input("k", layout=one)
        inverse = maker.node("not", 2, a, name="u_part")
        maker.output("y", inverse)
        maker.output("z", k, layout=one)
        maker.output("spare", k, layout=one)

        maker.start("whole")
        x = maker.input("x")
        y, z = maker.node("result", 2, 0, 0), maker.node("result", 1, 0, 1)
        again = maker.node("result", 2, 0, 0)
        looped = maker.concat([x, maker.node("slice", 1, y, 0)])
        maker.module.instances.append(codec.Instance(0, 0, 0, maker.listed([looped, x])))
        maker.output("out", maker.concat([again, z]))
        bench = harness.Bench("whole", "x", "out[3]", [[0], [1]])
        self.check(self.save(maker), bench, [[1], [6]])

    def black_boxes(self, widths):
        maker = netlists.Maker()
        maker.design.modules.clear()
        for width in widths:
            maker.start("vendor", is_black_box=1)
            maker.module.parameters = [(maker.string("WIDTH"), 0, width),
                                       (maker.string("BIAS"), 0, -2**31 & NONE),
                                       (maker.string("NOTE"), 1, maker.string(HOSTILE[0])),
                                       (maker.string("LONG"), 1, maker.string("ab" * 9000))]
            maker.module.inputs = [maker.port("input", width, NONE)]
            maker.module.outputs = [maker.port("logic", width, NONE)]
        maker.start("user")
        a = maker.input("a", 4)
        maker.output("out", maker.concat([
            maker.instance(i, [maker.node("slice", width, a, 0)])[0]
            for i, width in enumerate(widths)]))
        return self.save(maker)

    def test_black_boxes_get_their_names_and_parameters_exactly(self):
        note = HOSTILE[0].encode()
        verilog = self.write("vendor.v", f"""
            module vendor #(parameter WIDTH = 1, BIAS = 0, NOTE = "", LONG = "") (
                input [WIDTH-1:0] \\input , output [WIDTH-1:0] \\logic );
            assign \\logic = BIAS == -2147483647 - 1 && NOTE == {len(note) * 8}'h{note.hex()}
                && LONG == {{9000{{"ab"}}}} ? ~\\input : 0;
            endmodule""")
        vhdl = self.write("vendor.vhd", LIBRARY + f"""
            entity vendor is generic (WIDTH, BIAS : integer; NOTE, LONG : string);
            port (input : in std_logic_vector(WIDTH - 1 downto 0);
                  logic : out std_logic_vector(WIDTH - 1 downto 0)); end;
            architecture a of vendor is begin
            logic <= not input when BIAS = integer'low and LONG'length = 18000
                and NOTE = "" & {" & ".join(f"character'val({byte})" for byte in note)}
                else (others => '0');
            end;""")
        for widths, expected in [((4, 4), 0xaa), ((4, 2), 0x2a)]:
            design = self.black_boxes(widths)
            bench = harness.Bench("user", "a[4]", f"out[{sum(widths)}]", [[5]])
            self.assert_computes([verilog, self.emit(design, "verilog")], bench, [[expected]])
            self.assert_computes([vhdl, self.emit(design, "vhdl")], bench, [[expected]])
            harness.lint([vhdl, self.work / "user.vhd"], self.work)


class Benches(Edges):
    def counter(self):
        maker = netlists.Maker("counter")
        maker.input("clk", role=CLOCK)
        step = maker.input("step", 70)
        count = maker.register(70, 3, name="count")
        count.next = maker.node("add", 70, count.output, step)
        maker.output("out", count.output)
        return maker

    def test_every_test_starts_from_power_on(self):
        maker = self.counter()
        maker.testcase("long", [(1 << 40, (i << 40) + 3) for i in range(2000)])
        maker.testcase("again", [(0, 3)])
        maker.testcase("no cycles", [])
        maker.start("constant")
        maker.output("out", maker.const(1, 1))
        maker.testcase("a module that the design does not use", [(1,)])
        maker.design.top = 0
        for lines in self.run_benches(self.save(maker), 0):
            self.assertEqual(lines, ["PASS long", "PASS again", "PASS no cycles",
                                     "PASS a module that the design does not use",
                                     "4 passed, 0 failed"])
        self.assertLess((self.work / "counter_tb.v").read_text().count("\n"), 2200)
        self.assertNotIn("constant", self.emit(self.work / "counter.gir", "verilog").read_text())

    def test_a_mismatch_is_named_once_and_fails_the_run(self):
        maker = self.counter()
        maker.testcase("wrong", [(1, 3), (1, 4), (1, 6), (1, 0)])
        for name in HOSTILE:
            maker.testcase(name, [(1, 3)])
        for lines in self.run_benches(self.save(maker), 1):
            self.assertEqual(lines[0], f"FAIL wrong: cycle 2: out: expected 0x{6:018x}, "
                                       f"actual 0x{5:018x}")
            self.assertEqual(lines[1:3], [
                "PASS " + re.sub("[\0-\x1f]", lambda control: f"\\x{ord(control[0]):02x}", name)
                for name in HOSTILE])
            self.assertEqual(lines[3], "2 passed, 1 failed")

    def test_unions_are_compared_by_their_layout(self):
        maker = netlists.Maker("unions")
        kind = maker.union("kind", A=maker.array(2), B=0, C=NONE, D=NONE, E=NONE, F=0)
        layout = maker.record(flag=0, pair=maker.array(2, kind))
        maker.output("out", maker.input("a", 11), layout=layout)

        def word(tag, payload, flag=0):
            return (tag << 2 | payload) << 6 | 1 << 1 | flag

        cases = {"padding": (word(1, 3), word(1, 1)), "all padding": (word(2, 0), word(2, 3)),
                 "higher tag": (word(7, 1), word(5, 3)), "lower but last": (word(5, 1), word(6, 1)),
                 "not: payload": (word(1, 2), word(1, 1)), "not: tag": (word(4, 1), word(5, 1)),
                 "not: top": (word(1, 1), word(5, 1)), "not: flag": (word(2, 0), word(2, 0, 1))}
        for name, row in cases.items():
            maker.testcase(name, [row])
        for lines in self.run_benches(self.save(maker), 1):
            self.assertEqual([line[:4] for line in lines[:8]], ["PASS"] * 4 + ["FAIL"] * 4)

    def test_a_design_without_testcases_is_refused(self):
        for target in HDLS:
            done = self.call("gemini-emit", "-t", f"{target}-tb", self.save(self.counter()),
                             status=1)
            self.assertIn("no `testcase`", done.stderr)
            self.assertEqual(done.stdout, "")
