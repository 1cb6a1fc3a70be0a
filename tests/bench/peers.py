#!/usr/bin/env python3
"""Times source to Verilog beside other tools, on the paired programs in peers/.

The peer is GHDL elaborating the same circuit and writing nothing; the evaluator's is Lua 5.4.
Times are CPU seconds of whole processes. It needs ghdl, lua5.4 and GNU time.
"""
import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

sys.dont_write_bytecode = True
from timing import Command, peak_bytes, seconds, use_commands_in  # noqa: E402

PROGRAMS = Path(__file__).resolve().with_name("peers")


class Circuit(NamedTuple):
    size: int
    larger: int
    times_the_gates: float
    ghdl_takes_larger: bool = True


CIRCUITS = {"adder": Circuit(4096, 40960, 10),
            "multiplier": Circuit(128, 405, 10.01),
            "sorter": Circuit(256, 2048, 14.67),
            "crc": Circuit(4096, 40960, 10, ghdl_takes_larger=False)}


def gemini(name: str, size: int) -> list[Command]:
    return [["gemini-lower", "-D", f"N={size}", f"{PROGRAMS}/{name}.gm", "-o", "design.gir"],
            ["gemini-emit", "--target", "verilog", "-o", "design.v", "design.gir"]]


def ghdl(name: str, size: int, output: str) -> Command:
    return ["ghdl", "--synth", f"--out={output}", f"-gN={size}", f"{PROGRAMS}/{name}.vhd",
            "-e", "top"]


def yosys(name: str, size: int) -> Command:
    return ["yosys", "-q", "-p", f"read_verilog -defer {PROGRAMS}/{name}.v",
            "-p", f"hierarchy -top top -chparam N {size}; flatten; write_verilog -noattr peer.v"]


def report(label: str, ours: float, peer: float) -> None:
    print(f"{label:32} {ours * 1000:8.1f} ms  peer {peer * 1000:8.1f} ms"
          f" {peer / ours:7.2f} times as fast", flush=True)


def report_growth(name: str, circuit: Circuit, at_first_size: float) -> None:
    commands = gemini(name, circuit.larger)
    growth = seconds(*commands, runs=3) / at_first_size / circuit.times_the_gates
    memory = peak_bytes(*commands)
    line = f"  at {circuit.larger}: {growth:.2f} times the time a gate; {memory >> 20} MiB"
    if circuit.ghdl_takes_larger:
        line += f", {memory / peak_bytes(ghdl(name, circuit.larger, 'none')):.2f} of GHDL's"
    print(line, flush=True)


def measure(names: list[str], with_writers: bool) -> None:
    for name in names:
        size = CIRCUITS[name].size
        ours = seconds(*gemini(name, size), runs=7)
        report(f"{name} {size}", ours, seconds(ghdl(name, size, "none")))
        if with_writers:
            report("  beside GHDL writing Verilog", ours,
                   seconds(ghdl(name, size, "verilog"), runs=1))
            report("  beside Yosys", ours, seconds(yosys(name, size), runs=1))
        report_growth(name, CIRCUITS[name], ours)
    report("start-up (adder 8)", seconds(*gemini("adder", 8), runs=20),
           seconds(ghdl("adder", 8, "verilog"), runs=20))
    report("evaluator (queens 11)", seconds(["gemini-lower", "--eval", f"{PROGRAMS}/queens.gm"]),
           seconds(["lua5.4", f"{PROGRAMS}/queens.lua", "11"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bin", help="the folder of the commands")
    parser.add_argument("--full", action="store_true", help="add GHDL and Yosys writing Verilog")
    parser.add_argument("--only", nargs="+", default=list(CIRCUITS), choices=list(CIRCUITS))
    options = parser.parse_args()
    use_commands_in(options.bin)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        measure(options.only, options.full)


if __name__ == "__main__":
    main()
