"""Each kind of check passes on a sound file, and fails once a fault is planted in it."""
import re

import harness
from harness import proofs

COUNTER = """
module counter #(step: bit[2], enable: bit) =
    let val rec count : bit[8] =
            HW.reg #(8'u:5, if enable then count + BitArray.zeroExtend <:8:> step else count)
    in count end
"""
REFERENCE = """\
module reference(input clk, input rst, input [1:0] step, input enable, output [7:0] out);
    reg [7:0] count = 8'd5;
    always @(posedge clk)
        if (rst) count <= 8'd5;
        else if (enable) count <= count + step;
    assign out = count;
endmodule
"""
PORTS = [("clk", "input", 1), ("rst", "input", 1), ("step", "input", 2), ("enable", "input", 1),
         ("out", "output", 8)]


class PlantedFaults(harness.TestCase):
    def setUp(self):
        self.design = self.lower(COUNTER, name="counter")
        self.graph = self.emit(self.design, "aiger")

    def holds(self, file):
        return proofs.are_equivalent(proofs.graph_of(file, PORTS), self.graph)

    def planted(self, file, pattern, replacement):
        text, count = re.subn(pattern, replacement, file.read_text(), count=1)
        self.assertEqual(count, 1, f"{file.name} has no {pattern}")
        return self.write("faulty" + file.suffix, text)

    def check(self, file, wrong_behaviour, wrong_clock):
        self.assertTrue(self.holds(file))
        for fault in wrong_behaviour:
            self.assertFalse(self.holds(self.planted(file, *fault)), fault)
        for fault in wrong_clock:
            with self.assertRaisesRegex(harness.Failure, "selection is not empty", msg=fault):
                self.holds(self.planted(file, *fault))

    def test_reference(self):
        self.check(self.write("reference.v", REFERENCE),
                   [("count = 8'd5", "count"),
                    ("<= 8'd5", "<= 8'b0000x101"),
                    # It first shows after more than eighty cycles.
                    ("out = count", "out = count == 8'd250 ? 8'd0 : count")],
                   [("posedge clk", "posedge enable")])

    def test_verilog(self):
        self.check(self.emit(self.design, "verilog"),
                   [(r"count \+", "count -"), (" = 8'd5", " = 8'd4")], [("posedge", "negedge")])

    def test_vhdl(self):
        self.check(self.emit(self.design, "vhdl"),
                   [(r" \+ ", " - "), ("rst = '1'", "rst = '0'")],
                   [("rising_edge", "falling_edge")])

    def test_blif(self):
        self.check(self.emit(self.design, "blif"),
                   [("\n11 1\n", "\n10 1\n"), ("re clk 1", "re clk 0")],
                   [("re clk", "fe clk"), ("re clk", "re rst")])

    def test_json(self):
        self.check(self.emit(self.design, "json"),
                   [(r'"type": "\$add"', '"type": "$sub"'), ('"init": "0', '"init": "1')],
                   [('"CLK_POLARITY": 1', '"CLK_POLARITY": 0')])

    def test_a_broken_graph_is_no_verdict(self):
        with self.assertRaisesRegex(harness.Failure, "no verdict"):
            proofs.are_equivalent(self.write("bad.aig", "aig 9 1 1 1 1\n"), self.graph)
