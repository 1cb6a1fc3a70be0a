"""Both BLIFs, JSON and AIGER, as Yosys and ABC read them."""
import json
import random

import harness
from cases import CELL_TARGETS, NETLISTS, NetlistCase
from harness import proofs

OPERATIONS = """
module m #(a: bit[5], b: bit[5], far: bit[70], s: bit) =
    #(#[a & b, a | b, a ^ b, !a, ~a, a + b, a - b, a * b, if s then a else b],
      #[a << far, a >> far, a >>> far, a >>> b, #[a, b, 5'u:9][:b:], #[a, b][:far:], #[a][:b:]],
      #[a = b, a < b, BitArray.lessSigned #(a, b), &-> a, |-> a, ^-> a, s, 'b:1])
"""
MEMORY = """
module m #(raddr: bit[%d], waddr: bit[%d], wdata: bit[8], wen: bit) =
    HW.ram <:%d:> #{raddr = raddr, waddr = waddr, wdata = wdata, wen = wen}
"""
BLACK_BOXES = r"""
extern module plain #(x: bit[4], unread: bit) : bit[4]
extern module scaled <: {BY = 3, LESS = ~2, TEXT = "%s"} :> #(x: bit[4]) : bit[4]
module m (a: bit[4]) = scaled (plain #(plain #(a, 'b:0), a[:0:]))
"""
IMPLEMENTATIONS = """
module plain(input [3:0] x, input unread, output [3:0] out); assign out = x + 4'd1; endmodule
module scaled #(parameter BY = 0, LESS = 0, TEXT = "") (input [3:0] x, output [3:0] out);
    assign out = TEXT == %s ? x * BY + LESS : 4'd0;
endmodule
"""


def pack(values, width):
    return sum(value % (1 << width) << i * width for i, value in enumerate(values))


def operations(a, b, far, s):
    def signed(x):
        return x - (x >> 4 << 5)

    def pick(choices, index):
        return choices[index] if index < len(choices) else 0

    words = [a & b, a | b, a ^ b, ~a, -a, a + b, a - b, a * b, a if s else b,
             a << min(far, 5), a >> far, signed(a) >> far, signed(a) >> b,
             pick([a, b, 9], b), pick([a, b], far), pick([a], b)]
    bits = [a == b, a < b, signed(a) < signed(b), a == 31, a != 0, bin(a).count("1"), s, 1]
    return pack(words, 5) | pack(bits, 1) << 80


class Netlists(NetlistCase):
    def check(self, source, bench, expected, *arguments):
        """Simulates BLIF and JSON, and has ABC prove the BLIF, as it stands, equal to the AIGER."""
        design = self.lower(source, *arguments)
        for target in NETLISTS:
            self.assert_computes(self.emit(design, target), bench, expected)
        command = "dsec" if bench.clocked else "cec"
        said = self.call("yosys-abc", "-q", f"{command} top.blif {self.emit(design, 'aiger').name}")
        self.assertIn("Networks are equivalent", said.stdout)

    def test_every_operation(self):
        chance = random.Random(1)
        rows = [[chance.randrange(32), chance.choice([0, 1, 2, 3, 4, 17, 31]),
                 chance.choice([0, 1, 2, 4, 5, 1 << 32, 1 << 69]), chance.randrange(2)]
                for _ in range(150)]
        self.check(OPERATIONS, harness.Bench("top", "a[5] b[5] far[70] s", "out[88]", rows),
                   [[operations(*row)] for row in rows])

    def test_every_kind_of_register(self):
        source = """
            module m #(a: bit[3], e: bit) =
                let val rec held : bit[3] = HW.reg #(3'u:5, if e then a else held)
                    val rec kept : bit[3] = HW.untimed (HW.dff (if e then a else kept))
                in #[held, kept, HW.reg #(3'u:6, a), HW.dff a] end"""
        chance, state, rows, expected = random.Random(2), [5, 0, 6, 0], [], []
        for _ in range(40):
            rst, a, e = int(chance.random() < .2), chance.randrange(8), chance.randrange(2)
            rows.append([rst, a, e])
            expected.append([pack(state, 3)])
            state = [5 if rst else a if e else state[0], a if e else state[1], 6 if rst else a, a]
        self.check(source, harness.Bench("top", "clk rst a[3] e", "out[12]", rows), expected)

    def test_memories_out_of_range(self):
        chance = random.Random(3)
        for read, write, depth in (3, 3, 5), (4, 5, 4), (1, 2, 6), (2, 2, 1), (35, 3, 6):
            words, last, rows, expected = [0] * depth, 0, [], []
            for _ in range(80):
                r, w = (chance.randrange(2 * depth) % (1 << n) | (chance.random() < .1) << n - 1
                        for n in (read, write))
                rows.append([r, w, chance.randrange(256), chance.randrange(2)])
                expected.append([last])
                last = words[r] if r < depth else 0
                if rows[-1][3] and w < depth:
                    words[w] = rows[-1][2]
            bench = harness.Bench("top", f"clk raddr[{read}] waddr[{write}] wdata[8] wen",
                                  "out[8]", rows)
            self.check(MEMORY % (read, write, depth), bench, expected)

    def test_memories_of_any_small_depth_pass_the_check_of_yosys(self):
        rom = "module m (a: bit[3]) = HW.rom <:List.tabulate (5, fn i => sw 8'u:(i + 1)):> a"
        for source in MEMORY % (2, 2, 3), MEMORY % (2, 2, 1), MEMORY % (4, 4, 9), rom:
            for target in CELL_TARGETS:
                self.yosys(self.emit(self.lower(source), target),
                           "opt_clean; memory -nordff; opt_clean; check -assert")

    def test_a_rom_of_wide_words(self):
        source = ("module m (a: bit[2]) = "
                  "HW.rom <:[sw 70'u:1, sw 70'u:#'x:200000000000000003, sw 70'u:7]:> a")
        self.check(source, harness.Bench("top", "clk a[2]", "out[70]", [[1], [0], [3], [2], [0]]),
                   [[0], [2 ** 69 + 3], [1], [0], [7]])

    def test_memories_become_block_ram(self):
        rom = ("module m (a: bit[8]) = "
               "HW.rom <:List.tabulate (200, fn i => sw 8'u:(i * i % 251)):> a")
        for source in MEMORY % (8, 8, 256), MEMORY % (9, 9, 200), rom:
            for target in CELL_TARGETS:
                self.yosys(self.emit(self.lower(source), target),
                           "synth_ice40 -run :map_ffram; select -assert-count 1 t:SB_RAM40_4K")

    def test_plain_blif_warns_of_a_large_memory_in_flip_flops(self):
        def warning(design, *arguments):
            return self.call("gemini-emit", design, "-o", "x.blif", "--diagnostics=json",
                             *arguments).stderr

        large = self.lower(MEMORY % (7, 7, 128), name="large")
        said = json.loads(warning(large))
        self.assertEqual(said["code"], "large-memory")
        self.assertRegex(json.dumps(said), r"large\.gm.*")
        self.assertRegex(json.dumps(said), "128 words into 1024 flip-flops.*blif-yosys")
        self.assertEqual(warning(large, "--option", "large_memory=0"), "")
        self.assertEqual(warning(large, "--target", "blif-yosys"), "")
        self.assertEqual(warning(self.lower(MEMORY % (3, 3, 8))), "")

    def test_json_keeps_words_hierarchy_and_names(self):
        design = self.lower("persistent module inc (x: bit[8]) =\n"
                            "    let val sum = x + 1 in !sum end\n"
                            "module m (a: bit[8]) = inc (inc a)")
        modules = json.loads(self.emit(design, "json").read_text())["modules"]
        [inner] = modules.keys() - {"top"}
        self.assertEqual([cell["type"] for cell in modules["top"]["cells"].values()], [inner] * 2)
        [add] = [cell for cell in modules[inner]["cells"].values() if cell["type"] == "$add"]
        self.assertRegex(add["attributes"]["src"], r"^top\.gm:2\.\d+$")
        self.assertEqual(modules[inner]["netnames"]["sum"]["bits"], add["connections"]["Y"])
        self.assertNotIn("src", self.emit(design, "json", "--option", "src=false").read_text())
        for target in NETLISTS:
            self.assert_computes(self.emit(design, target),
                                 harness.Bench("top", "a[8]", "out[8]", [[7]]), [[7]])

    def test_ports_keep_names_that_only_hdls_forbid(self):
        source = """
            module m #(wire: bit[1], _x: bit, n1: bit, n: bit[2], N: bit) =
                #[4; gen i => let val n2 = wire[:0:] ^ n[:i % 2:] in n2 & (_x | n1 | N) end]"""
        bench = harness.Bench("top", "wire[1] _x n1 n[2] N", "out[4]",
                              [[1, 1, 0, 2, 0], [0, 0, 1, 2, 0], [1, 0, 0, 0, 0]])
        self.check(source, bench, [[5], [10], [0]])

    def test_a_port_named_like_another(self):
        design = self.lower("module m (out: bit[2]) = out")
        for target in NETLISTS:
            self.assert_computes(self.emit(design, target),
                                 harness.Bench("top", "out[2]", "out_1[2]", [[2]]), [[2]])

    def test_ports_named_like_the_pins_of_a_latch(self):
        source = ("module m #(a: bit, qL: bit) = let val q = HW.dff (a ^ qL) val q_in = HW.dff a\n"
                  "in #{q_in = q, z = !q_in} end")
        bench = harness.Bench("top", "clk a qL", "q_in z", [[1, 0], [0, 0]])
        self.check(source, bench, [[0, 1], [1, 0]], "--split-ports")

    def test_constants_alone(self):
        self.check("module m #() = 3'u:5", harness.Bench("top", "", "out[3]", [[]]), [[5]])

    def test_awkward_file_names_stay_text(self):
        for name in ("2to1", "my design-v2.1", "größe", '$a"b\\', ".end #x=[0]", "a\nb", "\udcff"):
            design = self.lower("module m (a: bit[2]) = a + 1", name=name)
            design = design.rename(self.work / "x.gir")
            json.loads(self.emit(design, "json").read_bytes().decode())
            for target in NETLISTS:
                self.assertIn("out = 2'11", self.yosys(self.emit(design, target),
                                                       "hierarchy -auto-top; eval -set a 2"))

    def test_black_boxes_and_their_parameters(self):
        for text, value in [(r'a\"b\\ # =', r'"a\"b\\ # ="'), ("101", '"101"'), ("é", "16'hc3a9"),
                            (r"\n.end\n", "48'h0a2e656e640a"), (r"\xff", "8'hff")]:
            design = self.lower(BLACK_BOXES % text)
            self.write("boxes.v", IMPLEMENTATIONS % value)
            for target in NETLISTS:
                report = self.yosys(self.emit(design, target), "read_verilog boxes.v; "
                                    "hierarchy -check -top top; flatten; eval -set a 3")
                self.assertIn("out = 4'1101", report, (target, text))

    def test_black_boxes_without_parameters_are_declared(self):
        design = self.lower("extern module box (x: bit[2]) : bit\n"
                            "module m (a: bit[2]) = box a & box (!a)")
        for target in NETLISTS:
            report = self.yosys(self.emit(design, target), "hierarchy -check -top top; stat")
            self.assertRegex(report, r"box +2\n")
            undeclared = self.emit(design, target, "--option", "black_boxes=false")
            self.assertNotIn("blackbox", undeclared.read_text())
        self.assertRegex(self.refusal(design, "aiger"),
                         r"^top\.gm:2:\d+: error: .*`box` is a black box")

    def test_aiger_without_its_clock(self):
        design = self.lower("module m (a: bit[2]) = HW.dff a")
        self.assertEqual(proofs.size_of(self.emit(design, "aiger")), [3, 2, 2, 0])
        graph = self.emit(design, "aiger", "--option", "clock=false")
        self.assertEqual(proofs.size_of(graph), [2, 2, 2, 0])
        report = self.call("yosys", "-p", f"read_aiger -clk_name clk {graph.name}; stat").stdout
        self.assertRegex(report, r"\$dff +2\n")
        design = self.lower("module m (a: bit) = HW.dff (a & HW.clock)")
        refusal = self.call("gemini-emit", "-t", "aiger", "--option=clock=no", design, status=1)
        self.assertIn("reads the clock", refusal.stderr)
