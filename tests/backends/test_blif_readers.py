"""Plain BLIF as ABC reads it, and as VPR's lexer would."""
import re

import harness

# VPR splits a line at spaces and `=`, and these are no net's name in a `.latch`.
LATCH_WORDS = ["re", "fe", "ah", "al", "as", "NIL"]
VPR_PARAMETER = re.compile(r'\.param \S+ ([01]+|"[^\s"#=\\]*")')


class Readers(harness.TestCase):
    def read_in_abc(self, source):
        """The file's text, and how many inputs and outputs ABC finds, those of boxes included."""
        file = self.emit(self.lower(source), "blif")
        said = self.call("yosys-abc", "-q", f"read {file.name}; print_stats").stdout
        self.assertNotIn("non-driven", said)
        self.assertRegex(said, "i/o =")
        return file.read_text(), [int(n) for n in re.search(r"i/o = *(\d+)/ *(\d+)", said).groups()]

    def test_a_black_box_with_parameters(self):
        text, sizes = self.read_in_abc('extern module box <: {N = 5} :> (d: bit[2]) : bit\n'
                                       "module m (a: bit[2]) = !(box a)")
        self.assertEqual(sizes, [3, 3])
        self.assertIn(f".param N {5:032b}\n", text)

    def test_a_black_box_of_several_sizes(self):
        text, _ = self.read_in_abc(
            "module flip <:n:> (x: bit[n]) =\n"
            "    let extern module box <: {N = n} :> (d: bit[n]) : bit[n] in box x end\n"
            "module m #(a: bit[1], b: bit[3]) = #(flip <:1:> a, flip <:3:> b)")
        self.assertEqual(text.count(".model box"), 1)
        self.assertIn("d[1]=spare d[2]=spare", text)
        self.write("box.v", "module box #(parameter N = 1) (input [N-1:0] d, output [N-1:0] out);\n"
                            "assign out = ~d; endmodule\n")
        report = self.call("yosys", "-p", "read_blif -wideports top.blif; read_verilog box.v; "
                           "hierarchy -check -top top; flatten; eval -set a 1 -set b 4").stdout
        self.assertIn("out = 4'0110", report)

    def test_no_outputs(self):
        self.assertEqual(self.read_in_abc("module m (_a: bit) = #()")[1], [1, 0])

    def test_nets_named_like_the_words_of_a_latch(self):
        names = [word for word in LATCH_WORDS if word != "as"]
        held = " ".join(f"val {name} = HW.dff (a ^ {before})"
                        for name, before in zip(names, ["b"] + names))
        for source, inputs in [
                (f"module m #(x: bit, b: bit) = let val a = HW.untimed x {held} in NIL end", "x b"),
                ("module m #(re: bit, NIL: bit) = HW.dff re ^ HW.dff NIL", "re NIL")]:
            text, _ = self.read_in_abc(source)
            self.assertIn(f".inputs clk {inputs}\n", text)
            latches = [line.split() for line in text.splitlines() if line.startswith(".latch")]
            self.assertGreater(len(latches), 1)
            for _, source, held, _, clock, _ in latches:
                self.assertFalse({source, held, clock} & set(LATCH_WORDS))
        bench = harness.Bench("top", "clk re NIL", "out", [[1, 0], [1, 1], [0, 1], [0, 0]])
        self.assert_computes(self.work / "top.blif", bench, [[0], [1], [0], [1]])

    def test_a_text_parameter_is_one_word(self):
        for text in "plain", "", "a b", r'a\"b', "#a", "a=b", r"a\\":
            blif, _ = self.read_in_abc(f'extern module box <: {{T = "{text}"}} :> (d: bit) : bit\n'
                                       "module m (a: bit) = box a")
            [line] = [line for line in blif.splitlines() if line.startswith(".param")]
            self.assertTrue(VPR_PARAMETER.fullmatch(line), line)
