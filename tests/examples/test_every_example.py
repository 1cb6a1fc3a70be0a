"""What holds of every example: its testcases pass in three simulators, and its output is clean."""
import re

import harness
from driving import EXAMPLES

DESIGNS = [*sorted(EXAMPLES.glob("*.gm")), EXAMPLES / "riscv" / "riscv.gm"]

# Verilator wants a module for each black box.
STUBS = {"vga": """/* verilator lint_off UNUSED */ /* verilator lint_off DECLFILENAME */
    module SB_PLL40_CORE #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0,
        FILTER_RANGE = 0) (input REFERENCECLK, RESETB, BYPASS, output PLLOUTGLOBAL, LOCK);
    assign {PLLOUTGLOBAL, LOCK} = {REFERENCECLK, RESETB};
    endmodule
"""}


def hierarchies(source):
    """A design with no persistent module has all of its modules kept instead."""
    has_own = "persistent module" in source.read_text()
    return [[] if has_own else ["--keep", "."], ["--flatten"]]


class Example(harness.TestCase):
    def check_testcases(self, source):
        compiled = self.call("gemini-lower", source)
        self.assertEqual(compiled.stdout + compiled.stderr, "")
        declared = len(re.findall(r"^testcase ", source.read_text(), re.M))
        self.assertGreater(declared, 0)
        self.assertEqual(self.call("gemini-sim", source).stdout.count("PASS"), declared)

    def check_icarus(self, source):
        for hierarchy in hierarchies(source):
            bench = self.emit(self.lower(source, *hierarchy), "verilog-tb")
            self.call("iverilog", "-s", f"{source.stem}_tb", "-o", "bench.vvp", bench)
            self.assertIn("PASS", self.call("vvp", "-n", "bench.vvp").stdout)

    def check_ghdl(self, source):
        for hierarchy in hierarchies(source):
            bench = self.emit(self.lower(source, *hierarchy), "vhdl-tb")
            printed = self.call("ghdl", "-c", bench, "-r", f"{source.stem}_tb").stdout
            self.assertIn("PASS", printed)
            self.assertNotIn("warning", printed)

    def check_lint(self, source):
        for hierarchy in hierarchies(source):
            design = self.lower(source, *hierarchy)
            stubs = [self.write("stub.v", STUBS[source.stem])] if source.stem in STUBS else []
            harness.lint([self.emit(design, "verilog"), *stubs], self.work, source.stem)
            harness.lint(self.emit(design, "vhdl"), self.work)


for design in DESIGNS:
    for check in ("testcases", "icarus", "ghdl", "lint"):
        setattr(Example, f"test_{design.stem}_{check}",
                lambda self, design=design, check=check: getattr(self, f"check_{check}")(design))
