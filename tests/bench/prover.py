#!/usr/bin/env python3
"""Times gemini-prove from source to verdict, beside Yosys and ABC from our SystemVerilog.
Usage: prover.py [DESIGN...]

The designs are proofs/NAME.gm. The peer is the script that SymbiYosys runs for `abc pdr`, cut down
to what these designs need. Prints the table of docs/proofs.md, and fails if the verdicts differ or
the peer is quicker. GEMINI_BUILD names the folder of the built commands.
"""
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent))
import harness  # noqa: E402

RUNS = 5
TO_GRAPH = ("read_verilog -sv -formal design.sv; prep -flatten -auto-top; memory_map; "
            "delete -output; opt -fast; techmap; opt -fast; dffunmap; setundef -zero; aigmap; "
            "opt_clean; write_aiger -I -B -zinit design.aig")


def with_ours(source: Path, work: Path) -> bool:
    said = harness.run("gemini-prove", source, cwd=work, status=None).stdout
    if not said or "UNKNOWN" in said:
        raise harness.Failure(f"no verdict on {source.name}")
    return "FAIL" not in said


def with_peer(work: Path) -> bool:
    harness.run("yosys", "-q", "-p", TO_GRAPH, cwd=work)
    said = harness.run("yosys-abc", "-q", "read design.aig; fold; strash; pdr", cwd=work).stdout
    if ("Property proved" in said) == ("was asserted" in said):
        raise harness.Failure(f"no verdict from ABC: {said}")
    return "Property proved" in said


def timed(prove: Callable[[], bool]) -> tuple[float, bool]:
    start = time.perf_counter()
    holds = prove()
    return time.perf_counter() - start, holds


def main(names: list[str]) -> int:
    print("| Design | Verdict | `gemini-prove` | Yosys and ABC |\n|---|---|---|---|")
    slower = []
    for source in sorted((HERE / "proofs").glob("*.gm")):
        if names and source.stem not in names:
            continue
        with tempfile.TemporaryDirectory(prefix="gemini-proofs-") as folder:
            work = Path(folder)
            harness.run("gemini-lower", source, "-o", "design.gir", cwd=work)
            harness.run("gemini-emit", "design.gir", "--option", "assertions=true", "-o",
                        "design.sv", cwd=work)
            runs = [(timed(lambda: with_ours(source, work)), timed(lambda: with_peer(work)))
                    for _ in range(RUNS)]
        (ours, holds), (theirs, holds_there) = map(min, zip(*runs))
        if holds != holds_there:
            raise harness.Failure(f"the verdicts on {source.name} differ")
        print(f"| `{source.stem}` | {'proved' if holds else 'fails'} | {ours:.2f} s | "
              f"{theirs:.2f} s |", flush=True)
        slower += [source.stem] * (ours > theirs)
    if slower:
        print("slower than the peer:", ", ".join(slower), file=sys.stderr)
    return bool(slower)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
