"""The quicker rows of tests/bench/size.py."""
import harness
from bench import size


class Size(harness.TestCase):
    def check(self, name):
        direct, ours = size.measure(size.LOGIC[name], ["verilog", "json", "blif-yosys"])
        self.assertGreater(direct.luts, 0)
        for each in ours.values():
            self.assertTrue(each.fits_within(direct), f"{each}, against {direct}")

    def test_timer(self):
        self.check("timer")

    def test_signed_multiply_accumulate(self):
        self.check("mac")
