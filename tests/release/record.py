#!/usr/bin/env python3
"""Records what a release's commands make of its examples. Usage: record.py FOLDER

GEMINI_BUILD names the folder of that release's commands.
"""
import json
import random
import sys
from pathlib import Path

sys.path.insert(1, str(Path(__file__).resolve().parents[1]))
from harness import run  # noqa: E402

# Long enough for a frame on the serial line, and for the processor's self-test.
CYCLES = {"uart": 1500, "riscv": 800, "soc": 1500, "aes": 30}
VERSION_AT = 8  # in a .gir file


def designs(release: Path) -> list[Path]:
    """A folder's main file has its name."""
    return [path for path in sorted(release.glob("examples/**/*.gm"))
            if path.parent.name in ("examples", path.stem)]


def ports_of(design: Path) -> list[tuple[str, str, int]]:
    """The top's ports, each as its direction, name and width."""
    modules = json.loads(run("gemini-emit", "--target", "json", design).stdout)["modules"]
    [top] = [each for each in modules.values() if each.get("attributes", {}).get("top")]
    return [(port["direction"], name, len(port["bits"])) for name, port in top["ports"].items()]


def random_inputs(widths: dict[str, int], cycles: int) -> list[list[int]]:
    """One reset comes early. A serial line keeps its level for about a bit's time."""
    rng, rows = random.Random(1), []
    for cycle in range(cycles):
        row = {name: rng.getrandbits(width) for name, width in widths.items()}
        row.update(clk=1, rst=int(cycle == 7), rx=0x5a6b >> cycle // 104 & 1)
        rows.append([row[name] for name in widths])
    return rows


def record(source: Path, folder: Path) -> None:
    compiled = run("gemini-lower", source.name, "-o", "-", cwd=source.parent, binary=True).stdout
    design = folder / f"{source.stem}.gir{compiled[VERSION_AT]}"
    design.write_bytes(compiled)
    ports = ports_of(design)
    design.with_suffix(".ports").write_text("".join("%s %s %d\n" % port for port in ports))
    inputs = {name: width for direction, name, width in ports if direction != "output"}
    rows = [list(inputs), *random_inputs(inputs, CYCLES.get(source.stem, 100))]
    lines = [",".join(map(str, row)) for row in rows]
    outputs = run("gemini-sim", "--vectors", "-", design, input="\n".join(lines)).stdout.split()
    design.with_suffix(".csv").write_text("".join(f"{a},{b}\n" for a, b in zip(lines, outputs)))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for each in designs(Path(sys.argv[1]).resolve()):
        record(each, Path(sys.argv[1], "recorded").resolve())
