"""HW.pipeline and its kin, from the source. The unit tests cut random logic."""
import random
import re

import harness

PRELUDE = """
val table = Memory.fromList (List.tabulate (16, fn i => sw 8'u:(i * 37 % 256)))
persistent module part #(x: bit[8], y: bit[8]) = #{low = x * y, high = x / y}
module ripple #(x: bit[8], y: bit[8]) =
    let val rec carries : bit[8] = ((x & y) | (carries & (x ^ y)))[:6:0:] ++ 'b:0
    in x ^ y ^ carries end
"""
LOGIC = {
    "persistent": "(part #(x, y)).low + (part #(y, x)).high",
    "feeds itself": "ripple #(ripple #(x, y), x)",
    "captures": "x * (a + 3) - y",
    "reads a table": "Memory.read <:table:> (x + y)[:3:0:] * x",
    "has constants": "#{one = 'b:1, same = x, less = x * 7 < (y >> x[:2:0:])}",
    "waits for a size": "(if x < y then 1 else 2) + y * y",
}


class Pipelines(harness.TestCase):
    def outputs(self, program, rows):
        vectors = self.write("in.csv", "a,b,go\n" + "".join(f"{a},{b},{go}\n" for a, b, go in rows))
        design = self.lower(program, "--verify-passes")
        return self.call("gemini-sim", design, "--vectors", vectors).stdout.split()[1:]

    def stages(self, body, header="#(a: bit[16], b: bit[16])"):
        said = self.call("gemini-lower", "--stats",
                         self.write("top.gm", f"module top {header} = {body}")).stdout
        return [tuple(map(int, pair))
                for pair in re.findall(r"stage \d+: (\d+) levels?, (\d+) register", said)]

    def test_it_equals_the_delayed_logic_under_stalls(self):
        chance = random.Random(1)
        rows = [(chance.getrandbits(8), chance.getrandbits(8), int(i < 5 or chance.random() < 0.7))
                for i in range(60)]
        for stages, (name, logic) in enumerate(LOGIC.items()):
            with self.subTest(name):
                cut, delayed = (self.outputs(
                    f"{PRELUDE} module top #(a: bit[8], b: bit[8], go: bit) ="
                    f" let module m #(x: bit[8], y: bit[8]) = {logic}"
                    f" in {body} @ #{{enable = go}} end", rows)[5:]
                    for body in (f"HW.pipeline <:({5 - stages % 4}, m):> #(a, b)",
                                 f"HW.delay <:{5 - stages % 4}:> (m #(a, b))"))
                self.assertEqual(cut, delayed)

    def test_abc_proves_a_cut_multiplier(self):
        # Zeros in give zeros out, so the two agree from power-on.
        cut, delayed = (self.emit(self.lower(self.write(
            f"{name}.gm", "module m #(x: bit[5], y: bit[5]) = BitArray.mulWide #(x, y)\n"
            f"module top #(a: bit[5], b: bit[5]) = {body}")), "blif") for name, body in [
                ("cut", "HW.pipeline <:(3, m):> #(a, b)"),
                ("delayed", "HW.delay <:3:> (m #(a, b))")])
        self.assertIn("Networks are equivalent",
                      self.call("yosys-abc", "-c", f"dsec {cut} {delayed}").stdout)

    def test_spare_stages_go_where_the_logic_is_narrowest(self):
        self.assertEqual([bits for _, bits in self.stages(
            "HW.pipeline <:(4, fn #(x, y) ~> x[:0:] ^ y[:0:]):> #(a, b)")], [1, 1, 1, 1])

    def test_logic_with_time_to_spare_goes_where_it_needs_fewest_bits(self):
        # The 64 gates wait for the second stage, and the reduction is done in the first.
        stages = self.stages(
            "HW.pipelineWithin <:(3, fn #(x, y) ~> #(#[64; gen i => x[:i % 8:] ^ y[:i / 8:]],"
            " |-> x[:15:8:], ((x[:0:] & y[:0:] | x[:1:]) & y[:1:] | x[:2:]) & y[:2:])):> #(a, b)")
        self.assertEqual([bits for _, bits in stages], [8 + 8 + 1 + 1, 64 + 1 + 1])

    def test_a_chain_becomes_a_tree(self):
        stages = self.stages("HW.pipelineWithin <:(3, fn w ~> HW.fold <:fn #(x, s) ~> x ^ s:>"
                             " #(4'u:0, w)):> a", "(a: bit[4][64])")
        self.assertEqual(stages, [(3, 32), (3, 4)])

    def test_what_need_not_be_cut_stays_whole(self):
        text = self.emit(self.lower(
            "module m #(x: bit[4], w: bit[128]) = let val next = w + 1 in #(x * x, next) end\n"
            "module top #(a: bit[4], b: bit[128]) = HW.pipeline <:(2, m):> #(a, b)"),
            "verilog").read_text()
        self.assertIn("a * a", text)
        self.assertRegex(text, r"(?s)next_\d+_0_s1.*next_carry_s1")

    def test_a_delay_counts_from_the_argument(self):
        said = self.call("gemini-lower", self.write("top.gm", """
            module late x = let val y = HW.delay <:2:> x
                                val _ = print (Int.toString (HW.delayOf (sw y)))
                            in y end
            module top (a: bit) = late (HW.dff a)""")).stdout
        self.assertEqual(said.strip(), "2")
