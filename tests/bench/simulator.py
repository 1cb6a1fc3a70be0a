#!/usr/bin/env python3
"""Times gemini-sim beside Verilator, on the designs in sim/ and the processor in examples/riscv.

Each design drives itself, and both simulators must end on the same value. Times are CPU seconds,
the least of three runs but for Verilator's builds. Rates leave out compiling, on both sides.
GEMINI_BUILD names the folder of the commands.
"""
import argparse
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
import timing  # noqa: E402

HERE = Path(__file__).resolve().parent
DESIGNS = [*sorted((HERE / "sim").glob("*.gm")), HERE.parents[1] / "examples/riscv/riscv.gm"]
SHORTEST_TIME, FIRST_CYCLES = 0.3, 1000

RIG = """#include "Vtop.h"
#include <cstdio>
#include <cstdlib>
#if VM_TRACE
#include "verilated_vcd_c.h"
#define RECORD waves.dump(now += 5)
#else
#define RECORD
#endif

int main(int, char **words)
{
    Vtop design;
#if VM_TRACE
    VerilatedVcdC waves;
    uint64_t now = 0;
    Verilated::traceEverOn(true);
    design.trace(&waves, 99);
    waves.open("/dev/null");
#endif
    design.rst = 0;
    for (long half = 2 * std::atol(words[1]) - 1; half; half--) {
        design.clk = half % 2 == 0;
        design.eval();
        RECORD;
    }
    std::printf("%llu\\n", static_cast<unsigned long long>(design.out));
}
"""


def verilate(folder: str, *options: str) -> float:
    return timing.seconds_once([
        "verilator", "--cc", "--exe", "--build", "-Wno-fatal", "-Wno-lint", "-O3", "--noassert",
        "--x-assign", "fast", "--x-initial", "fast", "-MAKEFLAGS", "OPT_FAST=-O2", "--Mdir", folder,
        *options, "top.v", "rig.cpp"])


def last_value(command: timing.Command, cycles: int) -> str:
    timing.seconds_once([*command, str(cycles)])
    return Path("stdout").read_text().split()[-1]


def rate(command: timing.Command) -> float:
    """The command takes a count of cycles. Its first run leaves native code in the cache."""
    cycles = FIRST_CYCLES
    start = timing.seconds([*command, "1"], runs=3)
    while (spent := timing.seconds_once([*command, str(cycles)]) - start) < SHORTEST_TIME:
        cycles *= 2 if spent > SHORTEST_TIME / 8 else 8
    return cycles / (min(spent + start, timing.seconds([*command, str(cycles)], runs=2)) - start)


def ours(engine: str, *options: str) -> timing.Command:
    return ["gemini-sim", "top.gir", f"--engine={engine}", *options, "--cycles"]


def measure(source: Path, with_waves: bool) -> float:
    """Prints a row, and returns how many times as fast as Verilator native code is."""
    Path("rig.cpp").write_text(RIG)
    lowering = ["gemini-lower", "--name", "top", str(source), "-o", "top.gir"]
    first = timing.seconds(lowering, [*ours("auto"), str(FIRST_CYCLES)], runs=3)
    compiling = timing.seconds_once([*ours("native"), "1"])
    subprocess.run(["gemini-emit", "top.gir", "-o", "top.v"], check=True)
    building = verilate("plain")
    commands = [ours("interpreter"), ours("native"), ["plain/Vtop"]]
    if len({last_value(command, 20 * FIRST_CYCLES) for command in commands}) > 1:
        sys.exit(f"{source.stem}: the simulators disagree")
    if with_waves:
        verilate("traced", "--trace")
        commands += [ours("native", "--vcd", os.devnull), ["traced/Vtop"]]
    rates = [rate(command) for command in commands]
    print(f"{source.stem:<12}{first * 1000:>7.1f} ms{compiling:>9.2f} s{building:>9.1f} s"
          f"{rates[1] / rates[2]:>8.1f}" + "".join(f"{each / 1e6:>12.3f}" for each in rates),
          flush=True)
    return rates[1] / rates[2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", type=Path, default=DESIGNS)
    parser.add_argument("--no-waves", action="store_true", help="leave out the cost of waves")
    options = parser.parse_args()
    timing.use_commands_in(os.environ.get("GEMINI_BUILD", "build"))
    if not shutil.which("verilator"):
        print("the simulator's benchmark is skipped: verilator is not installed")
        return
    print(f"{'':<12}{'first 1000':>10}{'compiling':>11}{'its build':>11}{'ratio':>8}"
          + "".join(f"{name:>12}" for name in ("interpreter", "native", "Verilator", "our waves",
                                               "--trace")) + "  (millions of cycles a second)")
    ratios = []
    for source in [design.resolve() for design in options.designs]:
        with tempfile.TemporaryDirectory() as work:
            os.chdir(work)
            os.environ.update(XDG_CACHE_HOME=work, OBJCACHE="")
            ratios.append(measure(source, not options.no_waves))
    print(f"geometric mean: {math.prod(ratios) ** (1 / len(ratios)):.1f} times Verilator")


if __name__ == "__main__":
    main()
