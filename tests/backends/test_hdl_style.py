"""What Gemini programs look like as Verilog and VHDL, and what synthesis makes of that."""
import difflib
import re

import harness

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


class Style(harness.TestCase):
    def text(self, source, target="verilog", *options, name="top"):
        file = self.emit(self.lower(source, name=name), target, *options)
        harness.lint(file, self.work)
        return file.read_text()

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
        self.emit(design, "verilog")
        text = self.call("ghdl", "--synth", "--std=93", "--out=verilog",
                         self.emit(design, "vhdl"), "-e", "top").stdout
        # GHDL 2.0 prints wide constants as strings, and signed shifts as logical ones.
        text = re.sub(r"(\$signed\(.*\)) >> ", r"\1 >>> ", re.sub(r'"([01]+)"', r"'b\1", text))
        self.write("ghdl.v", text.replace("out_1", "out"))
        for name in ("top", "ghdl"):
            self.call("yosys", "-q", "-p", f"read_verilog {name}.v; hierarchy -check -top top; "
                      "proc; memory -nordff; opt_clean; check -assert; techmap; dffunmap; "
                      f"setundef -zero; aigmap; opt_clean; write_aiger -zinit -symbols {name}.aig")
        verdict = self.call("yosys-abc", "-q", "dsec top.aig ghdl.aig").stdout
        self.assertIn("Networks are equivalent", verdict)
