"""The system on a chip, running its C firmware."""
import os
import re
import shutil

import harness
from driving import EXAMPLES

PERIOD = 104
CYCLES = 41_000
# The bench is here and not a row for each cycle, which Icarus would take long to read.
BENCH = f"""module bench;
    reg clk = 0, slow = 0;
    wire tx, lamp, halted;
    wire [7:0] leds;
    soc dut(.clk(clk), .rst(1'b0), .dimmerClock(slow), .rx(1'b1), .buttons(4'd5), .tx(tx),
            .leds(leds), .lamp(lamp), .halted(halted));
    always #7 slow = !slow;
    initial begin
        repeat ({CYCLES}) begin #2 $write("%b", tx); clk = 1; #2 clk = 0; end
        $display(" %h", leds);
        $finish;
    end
endmodule
"""
GREETING = r"\AHello from Gemini at cycle 0000[0-9a-f]{4}\n"


def received(levels):
    """The text on a UART's line, from its level in each cycle."""
    frames = re.findall(f"0.{{{PERIOD * 19 // 2}}}", levels)
    return "".join(chr(int(frame[PERIOD * 3 // 2::PERIOD][7::-1], 2)) for frame in frames)


class System(harness.TestCase):
    def build(self):
        harness.need("clang", "ld.lld")
        for folder in ("soc", "riscv"):
            shutil.copytree(EXAMPLES / folder, self.work / folder)
        path = f"{harness.command('gemini-lower').parent}:{os.environ['PATH']}"
        self.call("make", "-C", "soc", "soc.gir", env={"PATH": path})
        return self.work / "soc/soc.gir"

    def test_it_runs_without_a_c_compiler_and_is_clean(self):
        source = EXAMPLES / "soc/soc.gm"
        self.assertIn("PASS", self.call("gemini-sim", "-Werror", source).stdout)
        for target in ("verilog", "vhdl"):
            harness.lint(self.emit(self.lower(source), target), self.work)

    def test_the_firmware_greets_and_echoes_in_the_simulator(self):
        letter = "".join(level * PERIOD for level in "0110100101")
        line = "1" * CYCLES + letter + "1" * 1500
        rows = "rx,buttons\n" + "".join(f"{level},5\n" for level in line)
        header, *cycles = self.call("gemini-sim", self.build(), "--vectors", "-",
                                    input=rows).stdout.splitlines()
        columns = dict(zip(header.split(","), zip(*(cycle.split(",") for cycle in cycles))))
        self.assertRegex(received("".join(columns["tx"])), GREETING + r"K\Z")
        self.assertEqual(int(columns["leds"][-1], 0), 0xa5)
        self.assertEqual(columns["lamp"][-256:].count("1"), 64)

    def test_the_firmware_greets_in_icarus(self):
        self.call("iverilog", "-o", "bench", self.write("bench.v", BENCH),
                  self.emit(self.build(), "verilog"))
        levels, leds = self.call("vvp", "-n", "bench").stdout.split()[:2]
        self.assertRegex(received(levels), GREETING)
        self.assertEqual(leds, "a5")
