"""Random netlists, neither shared nor folded, compute the same from JSON and BLIF as in Python."""
import os
import random

import harness
from cases import random_bench
from gir import codec, netlists

COUNT = int(os.environ.get("GEMINI_RANDOM_NETLISTS", 12))
NAMES = ["x", "x", "x.1", "x_", "x_1", "n", "n7", "o0", "i0", "i0[0]",
         "$a", 'a"\\', "a b", "#=", "ß"]


class Maker(netlists.RandomMaker):
    def __init__(self, rng, narrow):
        self.narrow = narrow
        super().__init__(rng, reads_clock=False)  # which would race with its edge
        for node in rng.sample(self.module.nodes, len(self.module.nodes) // 3):
            node.name = self.string(rng.choice(NAMES))

    def any_width(self):
        """Icarus is slow on the gates of a wide multiplier."""
        return min(super().any_width(), self.narrow)

    def index(self, depth):
        """Never a constant, since Icarus warns of one that is out of range, guarded or not."""
        net = super().index(depth)
        width = self.width(net)
        wobble = self.concat([self.module.inputs[-1].net, self.const(width, 0)])
        return self.node("xor", width, net, self.node("slice", width, wobble, 0))


class RandomNetlists(harness.TestCase):
    def make(self, seed, narrow):
        rng = random.Random(seed)
        maker = Maker(rng, narrow)
        module, name = maker.module, f"m{seed}"
        module.name = maker.string(name)
        bench, expected = random_bench(maker, netlists.Model(module), 16)
        return self.write(f"{name}.gir", codec.write(maker.design)), bench, expected

    def check(self, target, narrow):
        designs, benches, tables = zip(*(self.make(seed, narrow) for seed in range(COUNT)))
        results = harness.simulate([self.emit(d, target) for d in designs], benches, self.work)
        for bench, actual, expected in zip(benches, results, tables):
            self.assertIsNone(bench.difference(actual, expected), bench.top)

    def test_json(self):
        self.check("json", 200)

    def test_blif_for_yosys(self):
        self.check("blif-yosys", 65)

    def test_blif(self):
        self.check("blif", 5)

    def test_aiger_is_the_blif(self):
        for seed in range(COUNT):
            design = self.make(seed, 8)[0]
            pair = f"{self.emit(design, 'blif').name} {self.emit(design, 'aiger').name}"
            said = self.call("yosys-abc", "-q", f"miter {pair}; dprove").stdout
            self.assertRegex(said, "Networks are equivalent|UNSATISFIABLE", seed)

    def test_graphviz_reads_every_drawing(self):
        drawings = [self.emit(self.make(seed, 200)[0], "dot") for seed in range(2)]
        self.assertEqual(self.call("dot", "-Tsvg", *drawings).stderr, "")
