"""Faults that random programs found in an output. Those that a testcase can show are drop-in cases
in tests/language/found/."""
import harness


class Finds(harness.TestCase):
    def test_a_write_that_is_always_out_of_range_draws_no_warning(self):
        design = self.lower("module m #(at: bit[3], word: bit[4]) ="
                            " HW.ram <:5:> #{raddr = at, waddr = 3'u:7, wdata = word, wen = 'b:1}")
        harness.lint(self.emit(design, "verilog"), self.work)

    def test_a_false_loop_through_an_instance_and_a_sum_settles(self):
        bench = harness.Bench("top", "a[3]", "out[3]", [[a] for a in range(8)])
        expected = [[-a % 8] for a in range(8)]
        for loop in ("add #(x << 1, a)", "same (x << 1) + a"):
            design = self.lower("persistent module add #(l: bit[3], r: bit[3]) = l + r\n"
                                "persistent module same (l: bit[3]) = l\n"
                                f"module m (a: bit[3]) = let val rec x : bit[3] = {loop} in x end")
            for target in harness.TARGETS:
                with self.subTest(loop=loop, target=target):
                    self.assert_computes(self.emit(design, target), bench, expected)

    def test_a_cycle_that_only_inlining_folds_away_settles(self):
        bench = harness.Bench("top", "a[3]", "out[3]", [[a] for a in range(8)])
        for loop in ("a ^ add #(x << 1, 3'u:0) ^ (x << 1)", "a ^ differ #(x, x)",
                     "a ^ ((x << 1) + zero a) ^ (x << 1)"):
            design = self.lower("persistent module add #(l: bit[3], r: bit[3]) = l + r\n"
                                "persistent module differ #(l: bit[3], r: bit[3]) = l ^ r\n"
                                "persistent module zero (_l: bit[3]) = 3'u:0\n"
                                f"module m (a: bit[3]) = let val rec x : bit[3] = {loop} in x end")
            for target in harness.TARGETS:
                with self.subTest(loop=loop, target=target):
                    self.assert_computes(self.emit(design, target), bench, [[a] for a in range(8)])

    def test_a_zero_extended_index_gets_through_verilator(self):
        design = self.lower("module m (a: bit) = HW.dff (#[6'u:0, 6'u:0, 6'u:0, 6'u:32]"
                            "[:BitArray.zeroExtend <:2:> #[a]:][:0:])")
        harness.lint(self.emit(design, "verilog"), self.work)

    def test_an_attribute_on_a_signal_named_like_its_architecture(self):
        design = self.lower("module m (a: bit) = let [@keep] val rtl = !a in !rtl end")
        harness.lint(self.emit(design, "vhdl"), self.work)
