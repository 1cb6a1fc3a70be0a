#!/usr/bin/env python3
"""Times gemini-sim, Icarus and Verilator on the processor in examples/riscv.

The processor runs its self-test over and over, and all three must agree on where it has got to.
Times are CPU seconds, the least of three runs but for Verilator's build.
GEMINI_BUILD names the folder of the commands.
"""
import argparse
import resource
import shutil
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import harness  # noqa: E402

SOURCE = harness.ROOT / "examples" / "riscv" / "riscv.gm"
FAST_CYCLES, ICARUS_CYCLES = 2_000_000, 40_000

ICARUS_BENCH = f"""module bench;
    reg clk = 0;
    wire [8:0] out;
    riscv computer (.clk(clk), .rst(1'b0), .out(out));
    initial begin
        repeat ({ICARUS_CYCLES - 1}) begin #1 clk = 1; #1 clk = 0; end
        $display("%0d", out);
    end
endmodule
"""

VERILATOR_BENCH = """#include "Vriscv.h"
#include <cstdio>
#include <cstdlib>
int main(int, char **argv) {
    Vriscv computer;
    computer.rst = computer.clk = 0;
    computer.eval();
    for (int cycles = std::atoi(argv[1]); cycles > 1; cycles--) {
        computer.clk = 1; computer.eval();
        computer.clk = 0; computer.eval();
    }
    std::printf("%d\\n", computer.out);
}
"""
VERILATE = ["verilator", "--cc", "--exe", "--build", "-Wno-fatal", "riscv.v", "bench.cpp"]


def spent():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Bench:
    def __init__(self, work):
        self.work = work

    def call(self, *command):
        """Runs a command, with no compiler cache, and returns what it printed."""
        return harness.run(*command, cwd=self.work, env={"OBJCACHE": ""}).stdout

    def measure(self, *commands, runs=3):
        """The least time of the commands together, and the words that the last one printed."""
        times = []
        for _ in range(runs):
            before = spent()
            printed = [self.call(*command) for command in commands][-1]
            times.append(spent() - before)
        return min(times), printed.split()

    def cycle_rates(self):
        (self.work / "cycles.csv").write_text("rst\n" + "0\n" * FAST_CYCLES)
        (self.work / "bench.v").write_text(ICARUS_BENCH)
        (self.work / "bench.cpp").write_text(VERILATOR_BENCH)
        self.call("gemini-lower", SOURCE)
        self.call("gemini-emit", "riscv.gir", "-o", "riscv.v")
        self.call("iverilog", "-o", "bench.vvp", "bench.v", "riscv.v")
        self.call(*VERILATE, "--Mdir", "fast", "-O3", "-MAKEFLAGS", "OPT_FAST=-O2")
        ours, (_, *outputs) = self.measure(["gemini-sim", "--vectors", "cycles.csv", "riscv.gir"])
        icarus, [icarus_output] = self.measure(["vvp", "-n", "bench.vvp"])
        verilator, [verilator_output] = self.measure([self.work / "fast" / "Vriscv", FAST_CYCLES])
        if [icarus_output, verilator_output] != [outputs[ICARUS_CYCLES - 1], outputs[-1]]:
            sys.exit("the simulators disagree")
        if len(set(outputs[-10_000:])) == 1:
            sys.exit("the processor has stopped")
        return {"gemini-sim": FAST_CYCLES / ours, "Icarus": ICARUS_CYCLES / icarus,
                "Verilator": FAST_CYCLES / verilator}

    def verdict_times(self):
        """Ours is for the example's testcases, of which one has 1,000 cycles. Verilator is given
        the Verilog and the small bench above, which it builds sooner than it does verilog-tb."""
        ours, _ = self.measure(["gemini-lower", SOURCE], ["gemini-sim", "riscv.gir"])
        verilator, _ = self.measure([*VERILATE, "--Mdir", "plain"],
                                    [self.work / "plain" / "Vriscv", 1000], runs=1)
        return ours, verilator


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    for tool in ("iverilog", "verilator"):
        if not shutil.which(tool):
            print(f"the simulator's benchmark is skipped: {tool} is not installed")
            return
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(Path(work))
        rates = bench.cycle_rates()
        for name, rate in rates.items():
            print(f"{name:<11}{rate:>12,.0f} cycles/s {rate / rates['Icarus']:>7.1f} x Icarus")
        ours, verilator = bench.verdict_times()
        print(f"source to verdict: gemini {ours * 1000:.1f} ms, Verilator {verilator:.1f} s, "
              f"a ratio of {verilator / ours:.0f}")


if __name__ == "__main__":
    main()
