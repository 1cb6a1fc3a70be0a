"""What the tests of the back ends share."""
import harness
from gir import netlists
from harness import proofs

CELL_TARGETS = ("blif-yosys", "json")
NETLISTS = (*CELL_TARGETS, "blif")
LIBRARY = "library ieee; use ieee.std_logic_1164.all;\n"


def random_bench(maker, model, cycles):
    """Random inputs for a RandomMaker's module, and the outputs that the model gives for them."""
    rng, module, strings = maker.rng, maker.module, maker.design.strings
    rows = [[int(rng.random() < 0.1),
             *(netlists.random_value(rng, port.width) for port in module.inputs[2:])]
            for _ in range(cycles)]
    inputs, outputs = ([harness.Port(strings[port.name].decode(), port.width, bool(port.layout))
                        for port in ports] for ports in (module.inputs, module.outputs))
    return (harness.Bench(strings[module.name].decode(), inputs, outputs, rows),
            [model.cycle([0, *row]) for row in rows])


class HdlCase(harness.TestCase):
    def check(self, design, bench, expected, *options, targets=("verilog", "vhdl")):
        """Lints and simulates the design in each target, and returns each one's text."""
        texts = {}
        for target in targets:
            file = self.emit(design, target, *options)
            harness.lint(file, self.work, bench.top)
            self.assert_computes(file, bench, expected)
            texts[target] = file.read_text("ascii")
        return texts

    def run_benches(self, design, status=0):
        """The lines that Icarus prints, and GHDL under each standard."""
        verilog, vhdl = (self.emit(design, target) for target in ("verilog-tb", "vhdl-tb"))
        name = f"{design.stem}_tb"
        done = self.call("iverilog", "-g2005", "-Wall", "-s", name, "-o", "tb.vvp", verilog)
        self.assertEqual(done.stderr, "")
        vhdl.read_text("ascii")
        runs = [("vvp", "-n", "tb.vvp")]
        runs += [("ghdl", "-c", f"--std={year}", "--warn-error", vhdl, "-r", name)
                 for year in ("93", "08")]
        return [self.call(*run, status=status).stdout.splitlines() for run in runs]


class NetlistCase(harness.TestCase):
    def yosys(self, file, script):
        read = f"{proofs.READERS[file.suffix]} {file.name}"
        return self.call("yosys", "-p", f"{read}; {script}").stdout

    def refusal(self, design, target):
        return self.call("gemini-emit", "-t", target, design, status=1).stderr
