"""Faults that random programs found in an output. Those that a testcase can show are drop-in cases
in tests/language/found/."""
import harness


class Finds(harness.TestCase):
    def test_a_write_that_is_always_out_of_range_draws_no_warning(self):
        design = self.lower("module m #(at: bit[3], word: bit[4]) ="
                            " HW.ram <:5:> #{raddr = at, waddr = 3'u:7, wdata = word, wen = 'b:1}")
        harness.lint(self.emit(design, "verilog"), self.work)
