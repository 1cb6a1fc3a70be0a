#!/usr/bin/env python3
"""Checks `gemini-sim --vectors` against every circuit in some suites of acceptance cases.

A circuit is NAME.gm beside a NAME.expect that has the lines `inputs:`, `outputs:` and, last,
`cycles:`, followed by "inputs : outputs" in hexadecimal for each cycle. GEMINI_BUILD names the
folder of the commands.
"""
import argparse
import re
import shlex
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
import harness  # noqa: E402


def port_names(text):
    return re.sub(r"\[\d+\]", "", text).split()


def check(source, facts, cycles, work):
    inputs, outputs = port_names(facts["inputs"]), port_names(facts["outputs"])
    rows = [[side.split() for side in line.split(":")] for line in cycles if line.strip()]
    if not inputs:
        inputs = ["clk"]  # so that each row has a cell
    table = [inputs + outputs]
    table += [["1"] * (inputs[0] == "clk") + ["" if cell == "-" else f"0x{cell}"
                                              for cell in given + wanted] for given, wanted in rows]
    # An output that repeats a name is numbered.
    headings = [rf"{name}(_\d+)?" for name in outputs]
    expected = [headings] + [[r"\d+" if cell == "-" else str(int(cell, 16)) for cell in wanted]
                             for _, wanted in rows]
    for level in ("-O0", "-O1"):
        harness.run("gemini-lower", level, *shlex.split(facts.get("args", "")), source.name,
                    "-o", work / "case.gir", cwd=source.parent)
        done = harness.run("gemini-sim", "--vectors", "-", work / "case.gir",
                           input="".join(",".join(row) + "\n" for row in table))
        if not re.fullmatch("".join(",".join(row) + "\n" for row in expected), done.stdout):
            raise harness.Failure(f"at {level} it passed, but printed:\n{done.stdout}")


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("suites", nargs="+", help="folders in that one")
    options = parser.parse_args()
    paths = [path for suite in options.suites
             for path in sorted((options.folder / suite).resolve().glob("*.expect"))]
    passed = failed = 0
    with tempfile.TemporaryDirectory() as work:
        for path in paths:
            head, is_circuit, cycles = path.read_text().partition("\ncycles:")
            if not is_circuit:
                continue
            facts = dict(line.partition(":")[::2] for line in head.splitlines())
            try:
                check(path.with_suffix(".gm"), facts, cycles.splitlines(), Path(work))
                passed += 1
            except harness.Failure as failure:
                print(f"FAIL {path.with_suffix('.gm')}: {failure}")
                failed += 1
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
