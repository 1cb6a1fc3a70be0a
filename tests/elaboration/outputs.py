"""The base class of tests that see what a program elaborates to by reading its output."""
import json

import harness


class OutputCase(harness.TestCase):
    def netlist(self, source, *arguments):
        design = self.lower(source, *arguments)
        return json.loads(self.emit(design, "json").read_text())["modules"]

    def verilog(self, source, *arguments):
        return self.emit(self.lower(source, "-Werror", *arguments), "verilog").read_text()
