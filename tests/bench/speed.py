#!/usr/bin/env python3
"""Measures the compiler against itself, in ratios from one run. Usage: speed.py BIN [PART...]

The parts are `writers`, `memory` and `growth`. Times are CPU seconds of whole processes, the least
of several runs. It needs GNU time.
"""
import os
import sys
import tempfile
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
from timing import peak_bytes, seconds, use_commands_in  # noqa: E402

MULTIPLIER = str(Path(__file__).resolve().with_name("peers") / "multiplier.gm")


def lower(source: str, *options: str) -> list[str]:
    return ["gemini-lower", "-w", *options, source, "-o", "design.gir"]


def emit(target: str) -> list[str]:
    return ["gemini-emit", "--target", target, "-o", "design.out", "design.gir"]


def gate_count(source: str, *options: str) -> int:
    report = os.popen(" ".join(lower(f"'{source}'", "--stats", *options))).read()
    return next(int(line.split()[-1]) for line in report.splitlines() if "gates" in line)


def writers() -> None:
    print("Writing a 405-bit multiplier:")
    lowering = seconds(lower(MULTIPLIER, "-D", "N=405"))
    verilog_rate = 0.0
    for target in ["verilog", "vhdl", "blif", "json"]:
        writing = seconds(emit(target))
        size = os.path.getsize("design.out")
        verilog_rate = verilog_rate or size / writing
        floor = seconds(["dd", "if=/dev/zero", "of=floor", "bs=65536", f"count={size >> 16}",
                         "status=none"])
        print(f"  {target:8} {size / 1e6:6.1f} MB at {size / writing / 1e6:5.0f} MB/s:"
              f" {size / writing / verilog_rate:4.2f} of Verilog's rate; with lowering,"
              f" {(lowering + writing) / floor:4.1f} times the cost of only writing the bytes")


def memory() -> None:
    gates = gate_count(MULTIPLIER, "-D", "N=1024")
    commands = [lower(MULTIPLIER, "-D", "N=1024"), emit("verilog")]
    print(f"A 1024-bit multiplier of {gates:,} gates, in {seconds(*commands, runs=1):.2f} s:")
    for command in commands:
        print(f"  {command[0]:12} {peak_bytes(command) / gates:5.1f} bytes a gate")


def long_source(n: int) -> str:
    lines = ["module m0 (a: bit[8]) = a"]
    lines += [f"module m{i} (a: bit[8]) = m{i - 1} (a + {i % 255 + 1}) ^ a" for i in range(1, n)]
    return "\n".join(lines)


def long_let(n: int) -> str:
    values = "".join(f"val v{i} = (v{i - 1} + b) ^ a\n" for i in range(1, n))
    return f"module top #(a: bit[8], b: bit[8]) = let val v0 = a\n{values}in v{n - 1} end"


def indexed_table(n: int) -> str:
    return f"module top (at: bit[16]) = #[{n}; gen i => 32'u:(i * 30011 % 1000003)][:at:]"


def long_case(n: int) -> str:
    arms = "".join(f"16'u:{i * 13} => b + {i}\n|: " for i in range(n))
    return f"module top #(a: bit[16], b: bit[16]) = case a of\n{arms}_ => b"


def deep_chain(n: int) -> str:
    return f"""module top #(a: bit, b: bit, c: bit) =
        let fun chain (k, x) = if k = 0 then x else chain (k - 1, sw ((unsw x ^ a) & b))
        in unsw chain ({n // 2}, sw c) end"""


def many_instances(n: int) -> str:
    return f"""persistent module stage (x: bit[8]) = HW.dff (x * x + 1)
        module top (a: bit[8]) =
            let val x = #[{n}; gen i => stage (if i = 0 then a else x[:i - 1:])]
            in x[:{n - 1}:] end"""


GROWING: list[tuple[str, Callable[[int], str], int]] = [
    ("lines of source", long_source, 100_000),
    ("vals in one let", long_let, 100_000),
    ("words under a hardware index", indexed_table, 65_536),
    ("arms of a case", long_case, 5_000),
    ("gates in a chain", deep_chain, 1_000_000),
    ("instances of a persistent module", many_instances, 10_000),
]


def compile_time(text: str) -> float:
    Path("design.gm").write_text(text)
    return seconds(lower("design.gm"), emit("verilog"))


def growth() -> None:
    print("Source to Verilog, and the time for each item against a design a quarter the size:")
    for what, generate, size in GROWING:
        start, quarter, whole = (compile_time(generate(n)) for n in (2, size // 4, size))
        print(f"  {size:9,} {what:33} {whole * 1000:7.1f} ms"
              f" {(whole - start) / (quarter - start) / 4:5.2f}", flush=True)


def main() -> None:
    parts = {"writers": writers, "memory": memory, "growth": growth}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    use_commands_in(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[2:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
