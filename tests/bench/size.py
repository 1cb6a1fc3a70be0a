#!/usr/bin/env python3
"""Sizes our output on iCE40, beside Verilog written directly. Usage: size.py [--quick] [DESIGN...]

Each size/NAME.v has the same behaviour as size/NAME.gm or examples/NAME.gm, which is checked first.
Prints the table of docs/size.md, and fails if Verilog or JSON is over the allowance. --quick leaves
out BLIF, which is slow for memories. GEMINI_BUILD names the folder of the built commands.
"""
import json
import random
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent))
import harness  # noqa: E402
from harness import proofs  # noqa: E402

ALLOWANCE = 1.05
READERS = {".v": "read_verilog", ".json": "read_json", ".blif": "read_blif -wideports"}
# A proof of a multiplier or of a large memory takes too long.
SIMULATED = {"fifo", "mac", "ram"}


class Size(NamedTuple):
    luts: int
    flip_flops: int
    rams: int

    def fits_within(self, other: "Size") -> bool:
        return (self.luts <= other.luts * ALLOWANCE and self.rams == other.rams
                and self.flip_flops <= other.flip_flops * ALLOWANCE)

    def __str__(self) -> str:
        return " / ".join(map(str, self))


def designs() -> list[str]:
    return sorted(path.stem for path in (HERE / "size").glob("*.v"))


def compile_design(name: str, work: Path) -> tuple[Path, dict[str, Path]]:
    """The direct Verilog, and ours for each target, all in `work`."""
    source = HERE / "size" / f"{name}.gm"
    if not source.exists():
        source = harness.ROOT / "examples" / f"{name}.gm"
    harness.run("gemini-lower", source, "-o", "design.gir", cwd=work)
    ours = {target: work / f"ours{suffix}" for target, suffix in
            zip(("verilog", "json", "blif"), READERS)}
    for target, path in ours.items():
        harness.run("gemini-emit", "--target", target, "-o", path, "design.gir", cwd=work)
    direct = work / "direct.v"
    direct.write_text((HERE / "size" / f"{name}.v").read_text())
    return direct, ours


def simulate_alike(name: str, ports: list, direct: Path, ours: Path) -> bool:
    inputs, outputs = ([harness.Port(port, width) for port, way, width in ports if way == wanted]
                       for wanted in ("input", "output"))
    bench = harness.Bench(name, inputs, outputs, [])
    rng = random.Random(1)
    # One-bit controls are mostly low, so that state builds up between resets.
    bench.rows = [[rng.getrandbits(port.width) if port.width > 1 else int(rng.random() < 0.1)
                   for port in bench.driven] for _ in range(10000)]
    first, second = (harness.simulate(path, [bench], path.parent) for path in (direct, ours))
    return first == second


def behave_alike(name: str, direct: Path, ours: dict[str, Path]) -> bool:
    ports = proofs.ports_of(ours["json"])
    if name in SIMULATED:
        return simulate_alike(name, ports, direct, ours["verilog"])
    graphs = [proofs.graph_of(path, ports) for path in (direct, ours["verilog"])]
    return proofs.are_equivalent(*graphs)


def size_of(path: Path, top: str) -> Size:
    harness.run("yosys", "-q", "-p", f"{READERS[path.suffix]} {path.name}; synth_ice40 -top {top}; "
                "tee -q -o size.txt stat -json", cwd=path.parent, timeout=1200)
    cells = json.loads((path.parent / "size.txt").read_text())["design"]["num_cells_by_type"]
    return Size(*(sum(count for cell, count in cells.items() if cell.startswith(prefix))
                  for prefix in ("SB_LUT4", "SB_DFF", "SB_RAM")))


def measure(name: str, targets: list[str]) -> list[Size]:
    """The direct Verilog's size, then ours for each target."""
    with tempfile.TemporaryDirectory(prefix="gemini-size-") as work:
        direct, ours = compile_design(name, Path(work))
        if not behave_alike(name, direct, ours):
            raise harness.Failure(f"size/{name}.v does not behave as {name}.gm does")
        return [size_of(path, name) for path in (direct, *map(ours.get, targets))]


def main(arguments: list[str]) -> int:
    titles = {"verilog": "From Verilog", "json": "From JSON", "blif": "From BLIF"}
    if "--quick" in arguments:
        del titles["blif"]
    print("| Design | Direct Verilog |", " | ".join(titles.values()), "|")
    print("|---" * (2 + len(titles)) + "|")
    too_large = []
    for name in [word for word in arguments if word != "--quick"] or designs():
        direct, *ours = measure(name, list(titles))
        print(f"| `{name}` | {direct} |", " | ".join(map(str, ours)), "|", flush=True)
        if not all(size.fits_within(direct) for size in ours[:2]):
            too_large.append(name)
    if too_large:
        print("over the allowance:", ", ".join(too_large), file=sys.stderr)
    return bool(too_large)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
