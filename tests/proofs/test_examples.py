"""The outputs of every example that is small enough are proved equivalent to one another.

Two examples take half a minute each as written, so they are made smaller unless
GEMINI_FULL_PROOFS=1.
"""
import os

import harness
from harness import proofs

# In AND gates. Larger examples are compared by simulation instead.
LARGEST = 15000
SMALLER = {} if os.environ.get("GEMINI_FULL_PROOFS") else {"fifo": ["-D", "depth=8"],
                                                           "fir": ["-D", "taps=3"]}
# They have pins or several clocks.
BEYOND_AIGER = {"i2c", "soc", "vga"}


class Examples(harness.TestCase):
    def prove(self, source):
        """False if the example is no design, too large, or beyond AIGER."""
        design = self.work / f"{source.stem}.gir"
        done = self.call("gemini-lower", source, "-o", design, *SMALLER.get(source.stem, []),
                         status=None)
        if "no module to compile" in done.stderr:
            return False
        self.assertEqual(done.returncode, 0, done.stderr)
        if source.stem in BEYOND_AIGER:
            return False
        graph = self.emit(design, "aiger")
        if proofs.size_of(graph)[-1] > LARGEST:
            return False
        ports = proofs.ports_of(self.emit(design, "json"))
        for target in harness.TARGETS:
            other = proofs.graph_of(self.emit(design, target), ports)
            self.assertTrue(proofs.are_equivalent(other, graph), f"{target} differs from aiger")
        return True

    def test_all_outputs_agree(self):
        harness.need("yosys", "yosys-abc", "ghdl")
        proved = set()
        for source in sorted((harness.ROOT / "examples").rglob("*.gm")):
            with self.subTest(example=source.name):
                if self.prove(source):
                    proved.add(source.stem)
        self.assertLessEqual({"blinker", "uart", "fifo", "fir", "iscas"}, proved)
