"""What Gemini programs look like as Verilog and VHDL, and what synthesis makes of that."""
import difflib

import harness
from cases import HdlCase
from harness import proofs

TIMER = """module timer #(load: bit, value: bit[24]) =
    let val rec count : bit[24] =
            HW.reg #(24'u:0, if load then value else if count <> 0 then count - 1 else count)
    in count = 0 end
"""

ALU = """module alu #(op: bit[3], a: bit[6], b: bit[6], i: bit[2], w: bit[5][3]) =
    let val result = case op of
               3'u:0 => a + b
            |: 3'u:1 => a - b
            |: 3'u:2 => a >>> b
            |: 3'u:3 => a * b
            |: 3'u:5 => BitArray.signExtend <:6:> w[:i:]
            |: _ => a << 2
        val rec total : bit[6] = HW.reg #(6'u:9, if a >= b then total + result else total)
        val stored = HW.ram <:3:> #{raddr = i, waddr = op, wdata = total, wen = ^-> a}
    in #(result, stored, a <> b, BitArray.lessSigned #(a, b)) end
"""


class TextCase(HdlCase):
    def text(self, source, target="verilog", *options, name="top"):
        file = self.emit(self.lower(source, name=name), target, *options)
        harness.lint(file, self.work)
        return file.read_text()


class Style(TextCase):
    def test_a_timer_is_short_and_has_its_conditions_as_ifs(self):
        text = self.text(TIMER, name="timer")
        self.assertLessEqual(text.count("\n"), 30)
        self.assertRegex(text, r"reg \[23:0\] count = 24'd0;  // timer.gm:[23]\n")
        self.assertRegex(text, r"if \(rst\) count <= 24'd0;\n +else if \(load\) count <= value;")
        self.assertNotIn("lint_off", text)
        self.assertRegex(self.text(TIMER, "vhdl"), r"if rst = '1' then\n.*\n +elsif ")

    def test_source_lines_can_be_left_out(self):
        for target in ("verilog", "vhdl"):
            self.assertNotIn(".gm:", self.text(TIMER, target, "--option", "source-lines=false"))

    def test_a_gen_that_is_a_word_operation_is_one_assignment(self):
        source = "module m #(a: bit[64], b: bit[64]) = #[64; gen i => a[:i:] & !b[:i:]]"
        self.assertIn(");\n    assign out = a & ~b;\nendmodule", self.text(source))
        self.assertRegex(self.text(source, "vhdl"), r"begin\n    out\w* <= a and not b;\nend")

    def test_idioms(self):
        verilog, vhdl = self.text(ALU), self.text(ALU, "vhdl")
        for phrase in ("case (op)", "3'd1: result = a - b;", "default: result = a << 2;", "a >= b",
                       "a != b", "w[i * 5 +: 5]", "$signed(a) < $signed(b)", "[5:0]   out.1"):
            self.assertIn(phrase, verilog)
        for phrase in ('when op = "001" else\n', "a /= b", "resize(signed(", "total + result"):
            self.assertIn(phrase, vhdl)

    def test_systemverilog_has_its_own_keywords(self):
        text = self.text(ALU, "systemverilog")
        for phrase in ("input  logic", "always_comb", "always_ff @(posedge clk)"):
            self.assertIn(phrase, text)
        self.assertNotRegex(text, r"\breg\b|@\*")

    def test_a_small_edit_makes_a_small_diff(self):
        def stages(first):
            rest = "".join(f" val s{i + 1} = (s{i} + b) ^ ((s{i} + b) >> 1) ^ (s{i} + b) * a\n"
                           for i in range(20))
            return f"module m #(a: bit[8], b: bit[8]) = let val s0 = {first}\n{rest} in s20 end"

        for target in ("verilog", "vhdl"):
            old, new = (self.text(stages(first), target).splitlines()
                        for first in ("(a - b) & b", "(a - b) & ((a - b) + 3)"))
            changed = [line for line in difflib.ndiff(old, new) if line[0] in "+-"]
            self.assertIn(len(changed), range(1, 7), changed)


class Legibility(TextCase):
    MACHINE = """hdatatype mode = SLOW |: FAST
        hdatatype phase = IDLE |: DATA of bit[2] |: RUN of mode |: STOP |: BROKEN
        module top (data: bit) =
            let val rec state : #{phase: phase, count: bit[4]} =
                HW.reg #(#{phase = IDLE, count = 4'u:0}, case #phase state of
                    IDLE => #{phase = if data then DATA 2'u:1 else IDLE, count = 4'u:7}
                 |: DATA 2'u:0 => #{phase = RUN FAST, count = #count state}
                 |: DATA n => #{phase = DATA (n - 1), count = #count state + 1}
                 |: BROKEN => #{phase = IDLE, count = 4'u:2}
                 |: RUN FAST => #{phase = RUN SLOW, count = 4'u:3}
                 |: _ => #{phase = BROKEN, count = 4'u:1})
            in #count state end"""

    def test_a_state_machine_is_one_case_with_its_constructors(self):
        bench = harness.Bench("top", "clk rst data", "out[4]", [[0, 1]] * 8)
        expected = [[count] for count in (0, 7, 8, 8, 3, 1, 2, 7)]
        texts = self.check(self.lower(self.MACHINE), bench, expected,
                           targets=("verilog", "systemverilog", "vhdl"))
        self.assertEqual(texts["verilog"].count("endcase"), 1)
        for phrase in ("localparam [2:0] IDLE ", "{DATA, 2'b??}: begin", "{RUN, 1'b0, FAST};"):
            self.assertIn(phrase, texts["verilog"])
        self.assertNotIn("STOP", texts["verilog"])
        for phrase in ("constant phase_DATA ", "RUN & '0' & SLOW", "(4 downto 2) = IDLE"):
            self.assertIn(phrase, texts["vhdl"])

    def test_a_case_within_a_registers_if_needs_no_signal(self):
        text = self.text("""module top #(go: bit, op: bit[2], a: bit[4]) =
            let val rec r = HW.reg #(4'u:0, if go then (case op of 0 => a |: 1 => r + 1 |: _ => r)
                                            else case a of 3 => !r |: 5 => a |: _ => r - 1)
            in r end""")
        self.assertEqual((text.count("endcase"), text.count("always")), (2, 1))

    def test_two_constructors_are_compared_by_name(self):
        source = """hdatatype light = OFF |: ON
            module top #(light: light, a: bit[4]) = case light of OFF => a |: ON => a + 1"""
        self.assertRegex(self.text(source), r"light(\[0\])? == O(N|FF)")
        self.assertRegex(self.text(source, "vhdl"), r" = (light_ON|OFF)")

    def test_else_if_stays_a_chain(self):
        text = self.text("""module top #(a: bit[4], b: bit, c: bit) =
            if (a = 1) & b then 4'u:3 else if (a = 2) & c then 4'u:5
            else if b & c then a else !a""")
        self.assertNotIn("case", text)

    def test_the_constants_of_a_table_share_a_base(self):
        source = """module top (a: bit[16]) = case a of
            16'u:1 => 16'u:0 |: 16'u:65535 => 16'u:12 |: 16'u:7 => 16'u:48879 |: _ => 16'u:1"""
        self.assertNotIn("'d", self.text(source))
        self.assertEqual(self.text(source, "vhdl").count('x"'), 7)

    def test_a_byte_mask_is_four_replications(self):
        for mask in ("#[32; gen i => s[:i / 8:]]",
                     "HW.toBits #[4; gen i => if s[:i:] then 8'u:255 else 8'u:0]"):
            source = f"module top #(s: bit[4], a: bit[32]) = a + {mask}"
            self.assertIn("{{8{s[3]}}, {8{s[2]}}, {8{s[1]}}, {8{s[0]}}}", self.text(source))
            self.assertEqual(self.text(source, "vhdl").count("(7 downto 0 => s("), 4)

    def test_a_memory_has_several_words_a_line_or_a_file(self):
        source = """module top (a: bit[9]) = HW.rom <:List.tabulate (300, fn i =>
            sw 12'u:(if i < 200 then i * i % 4093 else 5)):> a"""
        rows = [[0], [199], [200], [299], [300], [0]]
        expected = [[0], [0], [199 * 199 % 4093], [5], [5], [0]]
        bench = harness.Bench("top", "clk a[9]", "out[12]", rows)
        for target, options, lines in [("verilog", [], 90), ("vhdl", [], 80),
                                       ("verilog", ["--option", "readmemh=true"], 20)]:
            texts = self.check(self.lower(source), bench, expected, *options, targets=[target])
            self.assertLess(texts[target].count("\n"), lines)
        self.assertEqual(len(list(self.work.glob("top_*.hex"))), 1)


class Synthesis(harness.TestCase):
    def test_memories_become_block_ram(self):
        design = self.lower("""module m #(r: bit[9], w: bit[9], d: bit[8], e: bit) =
            #(HW.ram <:300:> #{raddr = r, waddr = w, wdata = d, wen = e},
              HW.rom <:List.tabulate (256, fn i => sw 8'u:(i * i * 7 % 251)):> d)""")
        self.emit(design, "verilog")
        self.call("yosys", "-q", "-p", "read_verilog top.v; synth_ice40 -run :map_ffram; "
                  "select -assert-count 2 t:SB_RAM40_4K; select -assert-none t:$mem_v2")

    def test_the_two_languages_are_proved_equal(self):
        design = self.lower(ALU)
        ports = proofs.ports_of(self.emit(design, "json"))
        self.assertTrue(proofs.are_equivalent(*(proofs.graph_of(self.emit(design, target), ports)
                                                for target in ("verilog", "vhdl"))))
