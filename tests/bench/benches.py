#!/usr/bin/env python3
"""Times a bench in Gemini beside the same bench in Verilog under Icarus.

Times are CPU seconds, the least of three runs. Ours are from the source, and Icarus's leave out
its compiling.
"""
import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
import timing  # noqa: E402

FOLDER = Path(__file__).resolve().parent / "benches"
OUR_CYCLES, ICARUS_CYCLES = 3_000_000, 100_000


def rate(cycles: int, command: timing.Command) -> float:
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        seconds = timing.seconds(command, runs=3)
    if not Path("stdout").read_text().startswith("PASS"):
        sys.exit("failed: " + " ".join(command))
    return cycles / seconds


def measure(source: Path) -> None:
    for command in (["gemini-lower", "--split-ports", str(source), "-o", "top.gir"],
                    ["gemini-emit", "top.gir", "-o", "top.v"],
                    ["iverilog", f"-Pbench.CYCLES={ICARUS_CYCLES}", "-o", "bench.vvp",
                     str(source.with_suffix(".v")), "top.v"]):
        subprocess.run(command, check=True)
    ours = rate(OUR_CYCLES, ["gemini-sim", "-D", f"cycles={OUR_CYCLES}", str(source)])
    icarus = rate(ICARUS_CYCLES, ["vvp", "-n", "bench.vvp"])
    print(f"{source.stem:<8}{ours:>12,.0f} cycles/s  Icarus {icarus:>9,.0f}  "
          f"{ours / icarus:.1f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="where the commands are")
    timing.use_commands_in(parser.parse_args().folder)
    if not shutil.which("iverilog"):
        print("the benchmark of benches is skipped: iverilog is not installed")
        return
    with tempfile.TemporaryDirectory() as work:
        os.chdir(work)
        for source in sorted(FOLDER.glob("*.gm")):
            measure(source)


if __name__ == "__main__":
    main()
