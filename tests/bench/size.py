#!/usr/bin/env python3
"""Sizes our output on FPGAs, beside Verilog written directly. Usage: size.py [--quick] [DESIGN...]

Each size/NAME.v has the same behaviour as size/NAME.gm or examples/NAME.gm, which is checked first.
Prints the tables of docs/size.md, and fails if any output but plain BLIF is over the allowance.
--quick leaves that out, since it is slow for memories. GEMINI_BUILD names the folder of the built
commands.
"""
import json
import random
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple, Optional

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent))
import harness  # noqa: E402
from harness import proofs  # noqa: E402

ALLOWANCE = 1.05
TITLES = {"verilog": "Verilog", "vhdl": "VHDL", "json": "JSON", "blif-yosys": "`blif-yosys`",
          "blif": "`blif`"}
# For each family's script: its LUTs, its flip-flops and its RAMs.
CELLS = {"ice40": ("SB_LUT4", "SB_DFF", "SB_RAM"),
         "ecp5": ("LUT4", "TRELLIS_FF", "TRELLIS_DPR|P?DP"),
         "xilinx": (r"LUT\d", "FD", "RAM")}


class Size(NamedTuple):
    luts: int
    flip_flops: int
    rams: int

    def fits_within(self, other: "Size") -> bool:
        return (self.luts <= other.luts * ALLOWANCE and self.rams == other.rams
                and self.flip_flops <= other.flip_flops * ALLOWANCE)

    def __str__(self) -> str:
        return " / ".join(map(str, self))


class Design(NamedTuple):
    source: Path
    direct: Optional[Path]  # with none, our Verilog is what the others are held to
    is_provable: bool = False  # a proof of a multiplier or of a large memory takes too long
    family: str = "ice40"


def paired(name: str, is_provable: bool = False, family: str = "ice40") -> Design:
    direct = next((HERE / "size").rglob(f"{name}.v"))
    source = direct.with_suffix(".gm")
    return Design(source if source.exists() else harness.ROOT / "examples" / source.name, direct,
                  is_provable, family)


LOGIC = {"alu": paired("alu", True), "checksum": paired("checksum", True), "fifo": paired("fifo"),
         "mac": paired("mac"), "ram": paired("ram"), "registers": paired("registers", True),
         "timer": paired("timer", True), "uart": paired("uart", True),
         "riscv": Design(harness.ROOT / "examples/riscv/riscv.gm", None)}
MEMORIES = {"loaded_ram": paired("loaded_ram"), "two_clock_ram": paired("two_clock_ram"),
            "register_file": paired("register_file", family="ecp5"),
            "dual_port_ram": paired("dual_port_ram", family="xilinx")}
PARTS = {name: paired(name) for name in ("skid", "queue", "two_clock_queue", "arbiter",
                                         "register_block", "crc32")}
TABLES = [(LOGIC, ["verilog", "json", "blif-yosys", "blif"]),
          (MEMORIES, ["verilog", "vhdl", "json", "blif-yosys"]),
          (PARTS, ["verilog"])]


def emit(target: str, work: Path) -> Path:
    path = work / ("ours" + harness.SUFFIXES.get(target, f".{target}"))
    harness.run("gemini-emit", "--target", target, "-o", path, "design.gir", cwd=work)
    return path


def simulate_alike(name: str, ports: list, direct: Path, ours: Path) -> bool:
    inputs, outputs = ([harness.Port(port, width) for port, way, width in ports if way == wanted]
                       for wanted in ("input", "output"))
    clocks = [port.name for port in inputs if port.name.endswith("clk")]
    bench = harness.Bench(name, inputs, outputs, [], clocks=clocks)
    rng = random.Random(1)

    def row() -> list[int]:
        """One clock ticks. Other bits are mostly low, so that state builds up between resets."""
        ticking = rng.choice(clocks)
        return [int(port.name == ticking) if port.name in clocks else
                rng.getrandbits(port.width) if port.width > 1 else int(rng.random() < 0.1)
                for port in bench.driven]

    bench.rows = [row() for _ in range(10000)]
    first, second = (harness.simulate(path, [bench], path.parent) for path in (direct, ours))
    return first == second


def behave_alike(design: Design, direct: Path, work: Path) -> bool:
    ports, ours = proofs.ports_of(emit("json", work)), emit("verilog", work)
    if not design.is_provable:
        return simulate_alike(design.source.stem, ports, direct, ours)
    return proofs.are_equivalent(*(proofs.graph_of(path, ports) for path in (direct, ours)))


def size_of(path: Path, design: Design) -> Size:
    path = proofs.synthesise_vhdl(path) if path.suffix == ".vhd" else path
    harness.run("yosys", "-q", "-p", f"{proofs.READERS[path.suffix]} {path.name}; "
                f"synth_{design.family} -top {design.source.stem}; tee -q -o size.txt stat -json",
                cwd=path.parent, timeout=3600)
    cells = json.loads((path.parent / "size.txt").read_text())["design"]["num_cells_by_type"]
    return Size(*(sum(count for cell, count in cells.items() if re.match(pattern, cell))
                  for pattern in CELLS[design.family]))


def measure(design: Design, targets: list[str]) -> tuple[Optional[Size], dict[str, Size]]:
    """The direct Verilog's size, and ours for each target."""
    with tempfile.TemporaryDirectory(prefix="gemini-size-") as folder:
        work, direct = Path(folder), None
        harness.run("gemini-lower", design.source, "-o", "design.gir", cwd=work)
        if design.direct:
            (work / "direct.v").write_text(design.direct.read_text())
            if not behave_alike(design, work / "direct.v", work):
                raise harness.Failure(f"{design.direct} does not behave as {design.source} does")
            direct = size_of(work / "direct.v", design)
        return direct, {target: size_of(emit(target, work), design) for target in targets}


def print_table(designs: dict[str, Design], targets: list[str]) -> list[str]:
    """Returns those that are over the allowance."""
    print("| Design | Direct Verilog |", " | ".join(f"From {TITLES[t]}" for t in targets), "|")
    print("|---" * (2 + len(targets)) + "|")
    too_large = []
    for name, design in designs.items():
        # As gates, the processor's memories would fit no iCE40.
        direct, ours = measure(design, [t for t in targets if design.direct or t != "blif"])
        print(f"| `{name}` | {direct or ''} |",
              " | ".join(str(ours.get(target, "")) for target in targets), "|", flush=True)
        too_large += [f"{name} from {target}" for target, size in ours.items()
                      if target != "blif" and not size.fits_within(direct or ours["verilog"])]
    print()
    return too_large


def main(arguments: list[str]) -> int:
    names = [word for word in arguments if word != "--quick"]
    too_large = []
    for designs, targets in TABLES:
        chosen = {name: design for name, design in designs.items() if name in names or not names}
        if chosen:
            too_large += print_table(chosen, [target for target in targets
                                              if target != "blif" or "--quick" not in arguments])
    if too_large:
        print("over the allowance:", ", ".join(too_large), file=sys.stderr)
    return bool(too_large)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
