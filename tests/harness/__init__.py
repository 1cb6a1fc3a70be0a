"""What the Python tests share. Run one with `tests/run.py tests/AREA/test_NAME.py`.

    import harness

    class Adder(harness.TestCase):
        def test_adds_in_every_target(self):
            design = self.lower("module m (a: bit[4]) = a + 1", name="inc")
            bench = harness.Bench("inc", "a[4]", "out[4]", [[3], [15]])
            for target in harness.TARGETS:
                self.assert_computes(self.emit(design, target), bench, [[4], [0]])

GEMINI_BUILD names the folder of the built commands (default: build/ in the source tree).
With GEMINI_NO_SKIPS=1 a missing tool is a failure instead of a skip.
"""
from .case import TestCase
from .commands import (BUILD, CC, INCLUDES, INSTRUMENTS, ROOT, SUFFIXES, TARGETS, Failure, command,
                       need, run, skip)
from .simulators import Bench, Port, lint, simulate

__all__ = ["BUILD", "CC", "INCLUDES", "INSTRUMENTS", "ROOT", "SUFFIXES", "TARGETS", "Bench",
           "Failure", "Port", "TestCase", "command", "lint", "need", "run", "simulate", "skip"]
