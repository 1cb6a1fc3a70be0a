"""ABC proves that each pass, run alone by a target table's row, keeps a design's behaviour."""
import random

import harness
from gir import codec, netlists
from harness import proofs

WORDS = """
val k = 8'u:165
module top #(a: bit[8], b: bit[8], s: bit) =
    let val mixed = #[8; gen i => if s then a[:i:] & !b[:i:] else b[:(i + 1) % 8:] ^ k[:i:]]
    in #(#[8; gen i => HW.dff mixed[:i:]],
         (a[:0:] ^ b[:0:]) | (a[:1:] ^ b[:1:]) | (a[:2:] ^ b[:2:]))
    end
"""
HIERARCHY = """
persistent module step (x: bit[4]) = x + 3
persistent module hold (x: bit[4]) = HW.reg #(4'u:5, step x)
persistent module lanes (x: bit[4][2]) = #[step x[:0:], !x[:1:]]
module top (a: bit[4]) =
    let val rec w : bit[4][2] = lanes #[a, w[:0:]]
    in hold (hold w[:1:]) end
"""
PROGRAMS = {
    "constants": """
module top #(a: bit[4], e: bit) =
    let val rec p : bit[4] = HW.reg #(4'u:0, q & a)
        and q : bit[4] = HW.reg #(4'u:0, if e then p else q)
        and r : bit[4] = HW.reg #(4'u:0, r + a + p)
    in r end
""",
    "duplicates": """
module top #(a: bit[4], b: bit[4]) =
    #(HW.delay <:3:> a + HW.delay <:3:> b, HW.delay <:4:> a, HW.reg #(4'u:1, a))
""",
    "enables": """
module top #(a: bit[4], s: bit, t: bit, u: bit) =
    let val rec q : bit[4] =
            HW.reg #(4'u:9, if s then (if t then q else a) else if u then q + 1 else q)
    in q end
""",
    "words": WORDS,
    "identities": """
module top #(a: bit[4], b: bit[4], s: bit) =
    #(a & (a | b), a ^ (a ^ b), a + 1 + 2, a + b - b, a + ~b, a - ~b, |-> (a ^ b),
      if s then (if !s then a else b) else a * 3 * 5)
""",
    "narrow": """
module top #(a: bit[6], b: bit[6], s: bit) =
    let val rec q : bit[6] = HW.reg #(6'u:37, if s then q * a + b else q << b)
    in #(Array.slice <:(1, 2):> q, Array.slice <:(3, 2):> (a & !b)) end
""",
    "choices": "module top #(s: bit, a: bit) = #[if s then a else 'b:0, if s then a else 'b:1,\n"
               "    if s then 'b:0 else a, if s then 'b:1 else a, if s then s else a]",
    "flatten": HIERARCHY,
    "gates": """
module top #(a: bit[5], b: bit[5], n: bit[3], w: bit) =
    #(a + b, a - b, a * b, ~a, a < b, BitArray.lessSigned #(a, b), a = b, a << n, a >> n, a >>> n,
      &-> a, |-> a, ^-> a, a[:n:], HW.reg #(5'u:19, a),
      HW.ram <:4:> #{raddr = n, waddr = a, wdata = b, wen = w},
      HW.rom <:[sw 3'u:5, sw 3'u:2, sw 3'u:7, sw 3'u:0]:> n)
""",
}


class NarrowMaker(netlists.RandomMaker):
    """Unshared and unfolded, with dead logic, and small enough to prove."""

    def any_width(self):
        return min(super().any_width(), 4)

    def existing(self, width):
        net = super().existing(width)
        node = self.module.nodes[net]
        return 1 if net == 0 or (node.op, node.a) == ("slice", 0) else net


class Proofs(harness.TestCase):
    def after(self, design, passes):
        """The design as JSON, after those passes."""
        self.write("table.yaml", f"targets: [{{name: after, extends: json, passes: [{passes}]}}]")
        path = self.work / f"{design.stem}_{passes or 'before'}.json"
        self.call("gemini-emit", "--targets", "table.yaml", "--target", "after", "-o", path, design)
        return path

    def are_equivalent(self, before, after):
        self.assertNotEqual(before.read_text(), after.read_text(), "there is nothing to prove")
        ports = proofs.ports_of(before)
        self.assertEqual(proofs.ports_of(after), ports)
        return proofs.are_equivalent(proofs.graph_of(before, ports), proofs.graph_of(after, ports))

    def prove(self, design, name):
        self.assertTrue(self.are_equivalent(self.after(design, ""), self.after(design, name)))

    def test_each_pass_on_a_program_that_needs_it(self):
        for name, program in PROGRAMS.items():
            with self.subTest(name):
                design = self.lower(program, "-O0", name=f"for_{name}")
                self.prove(design, name)

    def test_fold_and_dead_on_a_raw_netlist(self):
        maker = NarrowMaker(random.Random(3))
        maker.net(4, 3)
        design = self.write("raw.gir", codec.write(maker.design))
        for name in ("fold", "dead"):
            with self.subTest(name):
                self.prove(design, name)

    def test_a_wrong_result_is_caught(self):
        right = self.lower(PROGRAMS["enables"], "-O0", name="right")
        wrong = self.lower(PROGRAMS["enables"].replace("q else a", "a else q"), "-O0", name="wrong")
        self.assertFalse(self.are_equivalent(self.after(right, ""), self.after(wrong, "enables")))
