"""What -O1 makes of small programs, read from the Verilog. test_proofs.py proves it right."""
import re

import harness

PRELUDE = """
val k = 8'u:165
fun both (x, y) = sw (unsw x & unsw y)
fun differ (x, y) = sw (unsw x ^ unsw y)
module top #(a: bit[8], b: bit[8], c: bit[8], s: bit) =
"""
WORDS = {
    "a[:i:] & !b[:i:]": "a & ~b",
    "(a[:i:] & b[:i:]) | (a[:i:] & c[:i:])": "(a & b) | (a & c)",
    "a[:i:] & s": "a & {8{s}}",
    "if s then a[:i:] else b[:i:]": "s ? a : b",
    "if s then a[:i:] else k[:i:]": "s ? a : 8'd165",
    "a[:i:] ^ k[:i:]": "a ^ 8'ha5",
    "a[:i:] | k[:i:]": "a | 8'ha5",
    "(a[:i:] & k[:i:]) | b[:i:]": "(a & 8'ha5) | b",
    "(if i = 7 then 'b:0 else a[:i + 1:]) ^ (s & k[:i:])": "(a >> 1) ^ ({8{s}} & 8'ha5)",
    "a[:(i + 1) % 8:] ^ b[:i:]": "{a[0], a[7:1]} ^ b",
    "if i < 4 then a[:i:] & b[:i:] else a[:i:] | b[:i:]": "{a[7:4] | b[7:4], a[3:0] & b[3:0]}",
    "(if i < 5 then a else c)[:i:] & (if i < 5 then b[:i:] else s)":
        "{c[7:5], a[4:0]} & {{3{s}}, b[4:0]}",
}
EXPRESSIONS = {
    "HW.fold <:both:> #('b:1, a)": "&a",
    "HW.fold <:differ:> #(s, a)": "s ^ (^a)",
    "HW.fold <:differ:> #('b:0, #[8; gen i => a[:i:] & b[:i:]])": "^(a & b)",
    "HW.fold <:both:> #('b:1, #[8; gen i => !(a[:i:] ^ b[:i:])])": "a == b",
    "#[a[:0:] ^ c[:5:], a[:1:] ^ b[:1:], a[:2:] ^ b[:2:]]": "{a[2:1] ^ b[2:1], a[0] ^ c[5]}",
    "Array.slice <:(0, 4):> (a + c)": "a[3:0] + c[3:0]",
    "Array.slice <:(4, 4):> (a & b)": "a[7:4] & b[7:4]",
    "a & (b | a)": "a",
    "a + 1 + 2": "a + 8'd3",
    "a + (b - a) + ~c": "b - c",
    "a - (a - b)": "b",
    "if !s then a else if s then b else c": "s ? b : a",
    "if s then a[:0:] else 'b:0": "s & a[0]",
    "let val rec q : bit[8] = HW.reg #(8'u:0, q & a) in q | HW.untimed (HW.dff 8'u:0) | b end": "b",
    "HW.delay <:20:> a ^ HW.delay <:20:> a": "8'd0",
    "HW.ram <:4:> #{raddr = a, waddr = b, wdata = c, wen = 'b:0}": "8'd0",
}


class Optimiser(harness.TestCase):
    def statements(self, body, *options):
        """The top's Verilog after its ports, on one line, without comments or unused inputs."""
        design = self.lower(PRELUDE + body, "--verify-passes", "-w", *options)
        text = self.emit(design, "verilog").read_text().rpartition("module top")[2]
        text = re.sub(r"//.*|/\*.*?\*/|wire \w*unused[^;]*;|endmodule", "", text.partition(");")[2])
        return " ".join(text.split())

    def test_words_written_bit_by_bit(self):
        for element, expected in WORDS.items():
            with self.subTest(element):
                self.assertEqual(self.statements(f"#[8; gen i => {element}]"),
                                 f"assign out = {expected};")

    def test_expressions(self):
        for body, expected in EXPRESSIONS.items():
            with self.subTest(body):
                self.assertEqual(self.statements(body), f"assign out = {expected};")

    def test_o0_leaves_them(self):
        self.assertEqual(self.statements("#[8; gen i => a[:i:] & b[:i:]]", "-O0").count("&"), 8)

    def test_a_word_keeps_its_name_and_serves_other_readers(self):
        self.assertEqual(
            self.statements("let val x = #[8; gen i => a[:i:] ^ b[:i:]]"
                            " in #(x + c, x[:3:] & s) end"),
            "wire [7:0] x = a ^ b; assign out = {x[3] & s, x + c};")

    def test_a_name_inside_the_gen_becomes_a_word(self):
        self.assertEqual(
            self.statements("#[8; gen i => let val m = a[:i:] ^ c[:i:] in m & !(m & b[:i:]) end]"),
            "wire [7:0] m = a ^ c; assign out = m & ~(m & b);")

    def test_a_carry_chain_stays_in_bits(self):
        text = self.statements("let val p = #[8; gen i =>"
                               " (if i = 0 then s else p[:i - 1:]) & a[:i:]] in p end")
        self.assertEqual(text.count("&"), 8)

    def test_flip_flops_become_one_register_with_an_enable(self):
        self.assertEqual(
            self.statements("let val rec q : bit[8] = #[8; gen i => HW.reg #(k[:i:],"
                            " if s then q[:i:] else a[:i:])] in q end"),
            "reg [7:0] q = 8'd165; always @(posedge clk) if (rst) q <= 8'd165;"
            " else if (!s) q <= a; assign out = q;")

    def test_a_long_pipeline_of_bits_becomes_words(self):
        text = self.statements("#[8; gen i => HW.delay <:30:> a[:i:]]")
        self.assertEqual(text.count("<="), 30)

    def test_registers_with_names_of_their_own_stay_apart(self):
        text = self.statements("let val r = HW.dff #{busy = s, done = a[:0:]} in r end")
        self.assertRegex(text, "r_busy <= s;.* r_done <= a")

    def test_a_case_that_can_hold_stays_a_case(self):
        text = self.statements("let val rec q : bit[8] = HW.reg #(k, case c of 8'u:0 => a"
                               " |: 8'u:1 => q |: 8'u:2 => b |: _ => q) in q end")
        self.assertIn("case (c)", text)

    def test_a_wide_word_is_one_assignment(self):
        design = self.lower("module top #(a: bit[5000], b: bit[5000]) ="
                            " #[5000; gen i => a[:i:] & !b[:i:]]")
        self.assertIn("assign out = a & ~b;", self.emit(design, "verilog").read_text())

    def test_testcases_do_not_change_the_design(self):
        parts = "persistent module part (x: bit[4]) = #[4; gen i => !x[:i:]] + 5\n"
        test = ("module both (x: bit[4]) = part (part x) + 9\n"
                "testcase \"t\" of both = [(sw 4'u:0, sw 4'u:9)]\n")
        top = "module top (a: bit[4]) = part a + 9\n"
        with_test, without = (
            [self.emit(self.lower(parts + middle + top), target).read_text()
             for target in harness.TARGETS] for middle in (test, "\n\n"))
        self.assertEqual(with_test, without)

    def test_logic_fares_alike_beside_a_large_neighbour(self):
        def small_part(size):
            source = f"""
                fun both (x, y) = sw (unsw x & unsw y)
                module top #(a: bit[8], s: bit, w: bit[{size}]) =
                    let val chain = #[{size}; gen i =>
                            if i = 0 then w[:0:] else (chain[:i - 1:] & w[:i:]) ^ w[:i - 1:]]
                    in #{{every = HW.fold <:both:> #('b:1, a), sum = a + 1 + 2,
                         gate = if s then a[:0:] else 'b:0, large = chain[:{size} - 1:]}} end"""
            text = self.emit(self.lower(source, "--split-ports"), "verilog").read_text()
            return sorted(re.findall(r"assign \w*(?:every|sum|gate) = (.*);", text))

        self.assertEqual(small_part(2), ["&a", "a + 8'd3", "s & a[0]"])
        self.assertEqual(small_part(40000), small_part(2))
