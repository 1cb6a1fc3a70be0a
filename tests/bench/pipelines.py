#!/usr/bin/env python3
"""Clock rates of pipelines on an iCE40 HX8K. Usage: pipelines.py [PLOT.svg]

Prints the table of docs/pipelines.md, and draws its plot if a file is named. Each design has
registers on its inputs, and as many after them whether it is cut or not. GEMINI_BUILD names the
folder of the built commands.
"""
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import harness  # noqa: E402
from harness import commands  # noqa: E402

STAGES = 4
FLOAT_ADDER = "Float adder, 32 bits"
DEPTHS = [1, 2, 4, 6, 8, 12]
# The width of `x` and `y`, and the logic.
DESIGNS = {"Multiplier, 16 by 16": (16, "BitArray.mulWide #(x, y)"),
           "Divider, 16 bits": (16, "x / y"),
           FLOAT_ADDER: (32, "add #(x, y)")}


class Result(NamedTuple):
    megahertz: float
    cells: int


def route(design: str, body: str) -> Result:
    width, logic = DESIGNS[design]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "top.gm").write_text(
            f'import "{harness.ROOT}/examples/float.gm"\nmodule m #(x, y) = {logic}\n'
            f"module top #(x: bit[{width}], y: bit[{width}]) = {body % '(HW.dff #(x, y))'}\n")
        commands.run("gemini-lower", "top.gm", cwd=folder)
        commands.run("gemini-emit", "top.gir", "-o", "top.v", cwd=folder)
        commands.run("yosys", "-q", "-p", "synth_ice40 -top top -json top.json", "top.v",
                     cwd=folder, timeout=600)
        log = commands.run("nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", "top.json",
                           "--seed", "1", "--freq", "1", cwd=folder, timeout=600).stderr
    return Result(float(re.findall(r"Max frequency for clock .*: ([\d.]+) MHz", log)[-1]),
                  int(re.findall(r"ICESTORM_LC: +(\d+)", log)[0]))


def cut(design: str, stages: int) -> Result:
    return route(design, f"HW.pipeline <:({stages}, m):> %s")


def plot(rates: dict[int, float]) -> str:
    top = 25 * (1 + int(max(rates.values())) // 25)

    def x(stages: float) -> float:
        return 60 + 400 * stages / max(rates)

    def y(rate: float) -> float:
        return round(240 - 210 * rate / top, 1)

    points = " ".join(f"{x(stages):.0f},{y(rate)}" for stages, rate in rates.items())
    return "\n".join([
        '<svg xmlns="http://www.w3.org/2000/svg" width="490" height="290" font-family="sans-serif"'
        ' font-size="12" text-anchor="middle">',
        '<rect width="490" height="290" fill="white"/>',
        *(f'<path d="M60 {y(rate)}H470" stroke="#ddd"/><text x="42" y="{y(rate) + 4:.1f}">{rate}'
          "</text>" for rate in range(0, top + 1, 25)),
        f'<polyline points="{points}" fill="none" stroke="#26a" stroke-width="2"/>',
        *(f'<circle cx="{x(stages):.0f}" cy="{y(rate)}" r="4" fill="#26a"/>'
          f'<text x="{x(stages):.0f}" y="258">{stages}</text>' for stages, rate in rates.items()),
        '<text x="265" y="280">stages</text><text x="42" y="16">MHz</text>', "</svg>\n"])


def main() -> None:
    print(f"| Design | Uncut | Logic cells | In {STAGES} stages | Logic cells | Gain |")
    print("|---|---|---|---|---|---|")
    results = {}
    for design in DESIGNS:
        whole = route(design, f"HW.delay <:{STAGES}:> (m %s)")
        staged = results[design] = cut(design, STAGES)
        print(f"| {design} | {whole.megahertz:.0f} MHz | {whole.cells} | {staged.megahertz:.0f} MHz"
              f" | {staged.cells} | {staged.megahertz / whole.megahertz:.1f} |", flush=True)
    if sys.argv[1:]:
        rates = {stages: (results[FLOAT_ADDER] if stages == STAGES else
                          cut(FLOAT_ADDER, stages)).megahertz for stages in DEPTHS}
        Path(sys.argv[1]).write_text(plot(rates))


if __name__ == "__main__":
    main()
