"""Drives an example's top module, in gemini-sim and in other people's simulators."""
import harness

EXAMPLES = harness.ROOT / "examples"


class ExampleCase(harness.TestCase):
    def bench(self, example, inputs, outputs, rows, *options):
        """Ports are written as for harness.Bench, with records split into their fields."""
        self.source = EXAMPLES / example
        self.options = ["--split-ports", "-Werror", *options]
        return harness.Bench(self.source.stem, inputs, outputs, rows)

    def simulate(self, bench):
        """A tuple of outputs for each cycle, from gemini-sim."""
        table = [[port.name for port in bench.driven], *bench.rows]
        vectors = self.write("in.csv", "".join(",".join(map(str, row)) + "\n" for row in table))
        design = self.lower(self.source, *self.options)
        header, *rows = self.call("gemini-sim", design, "--vectors", vectors).stdout.split()
        places = [header.split(",").index(port.name) for port in bench.outputs]
        return [tuple(int(row.split(",")[place], 0) for place in places) for row in rows]

    def assert_simulates(self, bench, expected):
        self.assertIsNone(bench.difference(self.simulate(bench), expected))

    def assert_same_in_hdl(self, bench, expected):
        """With hierarchy kept and flattened, in Icarus and in GHDL."""
        for hierarchy in ([], ["--flatten"]):
            design = self.lower(self.source, *self.options, *hierarchy)
            for target in ("verilog", "vhdl"):
                with self.subTest(target=target, hierarchy=hierarchy):
                    self.assert_computes(self.emit(design, target), bench, expected)

    def assert_everywhere(self, bench, expected):
        self.assert_simulates(bench, expected)
        self.assert_same_in_hdl(bench, expected)

    def refusal(self, example, *options):
        return self.call("gemini-lower", EXAMPLES / example, "--check", *options, status=1).stderr
