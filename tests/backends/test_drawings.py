"""Schematics: DOT in Graphviz, and JSON in netlistsvg."""
import json
from xml.etree import ElementTree

import harness

DESIGN = """
extern module pll #(reference: bit) : bit
persistent module stage (x: bit[8]) = let val doubled = x + x in HW.dff doubled end
module m #(load: bit, a: bit[8], i: bit[2]) =
    let val rec count : bit[8] = HW.reg #(8'u:3, if load then a - count else count)
        val mask = 72'u:#'x:800000000000012345
        val top_bit = a[:7:]
        val store = HW.ram <:4:> #{raddr = i, waddr = i, wdata = a, wen = top_bit}
    in #(stage count, store, #[a, count, !a][:i:], pll HW.clock, mask, if load then a else a * a,
         HW.rom <:[sw 2'u:1, sw 2'u:2]:> i) end
"""


def texts(svg):
    return ["".join(node.itertext()).strip() for node in ElementTree.fromstring(svg).iter()
            if node.tag.endswith("}text")]


class Drawings(harness.TestCase):
    def draw(self, design, *arguments, form="svg"):
        done = self.call("dot", f"-T{form}", self.emit(design, "dot", *arguments))
        self.assertEqual(done.stderr, "")
        return done.stdout

    def test_the_sources_names_are_shown(self):
        shown = texts(self.draw(self.lower(DESIGN)))
        for text in ("load", "a[7:0]", "count", "8 bits, reset to 3", "top_bit", "[7]", "pll",
                     "4 × 8 bits", "ROM", "a − b"):
            self.assertIn(text, shown)
        self.assertNotIn("doubled", shown)
        self.assertEqual(shown.count("count"), 2, "the register, and its tag on the subtractor")

    def test_every_wire_joins_two_shapes(self):
        graph = json.loads(self.draw(self.lower(DESIGN), form="dot_json"))
        shapes = [shape for shape in graph["objects"] if "nodes" not in shape]
        self.assertNotIn("\\N", [shape["label"] for shape in shapes])
        wired = {end for edge in graph["edges"] for end in (edge["tail"], edge["head"])}
        loose = [shape["label"] for shape in shapes if shape["_gvid"] not in wired]
        self.assertEqual(loose, ["rst"])

    def test_an_inner_module(self):
        design = self.lower(DESIGN)
        self.assertIn("doubled", texts(self.draw(design, "--option", "module=stage")))
        self.assertIn("reference", texts(self.draw(design, "--option", "module=pll")))
        refusal = self.call("gemini-emit", "-t", "dot", "--option=module=x", design, status=1)
        self.assertIn("stage", refusal.stderr)

    def test_names_stay_text(self):
        for name, shown in [('<b>&"\\N]größe\\', None), ("a\nb\udcff", "a?b?"),
                            ("x" * 100, "x" * 60 + "…")]:
            design = self.lower("module m (a: bit) = !a", name=name).rename(self.work / "x.gir")
            self.assertIn(shown or name, texts(self.draw(design)))

    def test_netlistsvg_draws_the_json(self):
        self.call("netlistsvg", self.emit(self.lower(DESIGN), "json"), "-o", "top.svg")
        svg = (self.work / "top.svg").read_text()
        self.assertLessEqual({"load", "out", "stage"}, set(texts(svg)))
        self.assertGreater(svg.count("<line"), 30)
