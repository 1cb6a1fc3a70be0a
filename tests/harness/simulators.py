"""Runs and lints emitted files in the real tools.

Verilog runs in Icarus and VHDL in GHDL. BLIF and JSON are read by Yosys, which writes them out as
Verilog for Icarus. One run takes any number of designs, since starting a tool costs more than
simulating a small circuit.
"""
import re
from pathlib import Path
from typing import NamedTuple

from .commands import Failure, excerpt, run
from .proofs import NETLIST_SUFFIXES, READERS


class Port(NamedTuple):
    name: str
    width: int = 1
    is_vector: bool = False


def parse_ports(ports):
    if not isinstance(ports, str):
        return list(ports)
    parts = (word.rstrip("]").partition("[") for word in ports.split())
    return [Port(name, int(width or 1), bool(width)) for name, _, width in parts]


class Bench:
    """A top module, its ports in order, and a row of input values for each cycle.

    Ports are Ports, or text such as "clk rst a[8]". A first input named clk is the clock (unless
    `clocked` says otherwise) and has no value in the rows. Outputs are read before the rising edge.
    The inputs named in `clocks` rise and then fall in the cycles in which their value is 1.
    Verilog and VHDL are connected by position, since their names may have been repaired.
    """

    def __init__(self, top, inputs, outputs, rows, clocked=None, clocks=(),
                 has_falling_edges=False):
        self.top, self.rows, self.has_falling_edges = top, rows, has_falling_edges
        self.inputs, self.outputs = parse_ports(inputs), parse_ports(outputs)
        self.ports = self.inputs + self.outputs
        named_clock = [port.name for port in self.inputs[:1]] == ["clk"]
        self.clocked = named_clock if clocked is None else clocked
        self.driven = self.inputs[self.clocked:]
        self.clocks = [0] * self.clocked + [i for i, port in enumerate(self.inputs)
                                            if port.name in clocks and i >= self.clocked]

    def cycles(self):
        """For each, the data inputs' values by port number, and the clocks that tick."""
        for row in self.rows:
            values = dict(enumerate([1] * self.clocked + list(row)))
            ticking = [i for i in self.clocks if values.pop(i)]
            yield values, ticking

    def difference(self, actual, expected):
        """The first way in which two tables of outputs differ, in words, or None."""
        def show(ports, row):
            return ", ".join(f"{port.name} = {value if isinstance(value, str) else hex(value)}"
                             for port, value in zip(ports, row))

        if len(actual) != len(expected):
            return f"{len(actual)} cycles ran, of {len(expected)}"
        for cycle, (given, got, wanted) in enumerate(zip(self.rows, actual, expected)):
            if list(got) != list(wanted):
                return (f"cycle {cycle} ({show(self.driven, given)}) gave "
                        f"{show(self.outputs, got)}; expected {show(self.outputs, wanted)}")
        return None


def verilog_bench(number, bench, by_name):
    nets = [f"b{number}_{i}" for i in range(len(bench.ports))]
    inputs, outputs = nets[:len(bench.inputs)], nets[len(bench.inputs):]
    for i, port in enumerate(bench.inputs):
        # In Verilog a first value of 0 is itself a falling edge.
        first = "" if i in bench.clocks and bench.has_falling_edges else " = 0"
        yield f"reg [{port.width - 1}:0] {inputs[i]}{first};"
    for net, port in zip(outputs, bench.outputs):
        yield f"wire [{port.width - 1}:0] {net};"
    pins = (f".\\{port.name} ({net})" if by_name else net for net, port in zip(nets, bench.ports))
    yield f"\\{bench.top} b{number} ({', '.join(pins)});"
    # The first values above are edges, which an asynchronous reset must see by themselves.
    yield "initial begin #1;"
    for values, ticking in bench.cycles():
        for i, value in values.items():
            yield f"{nets[i]} = {bench.inputs[i].width}'h{value:x};"
        yield f'#1 $display("@{number}{" %b" * len(outputs)}"{"".join(", " + o for o in outputs)});'
        for level in (1, 0) if ticking else ():
            yield "".join(f"{nets[i]} = {level}; " for i in ticking) + "#1;"
    yield "end"


def vhdl_bench(number, bench):
    nets = [f"p{i}" for i in range(len(bench.ports))]
    yield f"b{number} : block"
    for net, port in zip(nets, bench.ports):
        yield (f"signal {net} : std_logic_vector({port.width - 1} downto 0) := (others => '0');"
               if port.is_vector else f"signal {net} : std_logic := '0';")
    port_map = f" port map ({', '.join(nets)})" if nets else ""
    yield f"begin dut : entity work.{bench.top}{port_map};"
    shown = "".join(f' & " " & to_string({net})' for net in nets[len(bench.inputs):])
    yield "process begin"
    for values, ticking in bench.cycles():
        for i, value in values.items():
            quote = '"' if bench.inputs[i].is_vector else "'"
            yield f"{nets[i]} <= {quote}{value:0{bench.inputs[i].width}b}{quote};"
        yield f'wait for 1 ns; write(output, "@{number}"{shown} & LF);'
        for level in (1, 0) if ticking else ():
            yield "".join(f"{nets[i]} <= '{level}'; " for i in ticking) + "wait for 1 ns;"
    yield "wait; end process; end block;"


def read_tables(text, count):
    """A value with an unknown bit in it stays text, and so equals no number."""
    tables = [[] for _ in range(count)]
    for number, values in re.findall(r"^@(\d+)(.*)$", text, re.M):
        tables[int(number)].append([value if value.strip("01") else int(value, 2)
                                    for value in values.split()])
    return tables


def run_quietly(program, *arguments, cwd):
    done = run(program, *arguments, cwd=cwd)
    # The Verilator of Debian 13 ends with a report on its own work.
    if done.stderr or re.sub(r"(?m)^- V ?e ?r ?i ?l.*\n", "", done.stdout):
        raise Failure(f"{program} warns:\n{excerpt(done.stderr + done.stdout)}")


def icarus_standard(files):
    return "-g2012" if files[0].suffix == ".sv" else "-g2005"


def in_icarus(files, benches, work, from_yosys=False):
    lines = [line for pair in enumerate(benches) for line in verilog_bench(*pair, from_yosys)]
    (work / "harness.v").write_text("\n".join(["module harness;", *lines, "endmodule\n"]))
    # Yosys does not escape the words that only Icarus reserves, such as bool.
    dialect = [icarus_standard(files)] + ["-gno-xtypes"] * from_yosys
    done = run("iverilog", *dialect, "-s", "harness", "-o", "harness.vvp", "harness.v", *files,
               cwd=work)
    # A port of the wrong width is only a warning. What Yosys writes is its own affair.
    if "harness.v:" in done.stderr or done.stderr and not from_yosys:
        raise Failure(f"iverilog warns:\n{excerpt(done.stderr)}")
    return read_tables(run("vvp", "-n", "harness.vvp", cwd=work).stdout, len(benches))


def in_ghdl(files, benches, work):
    lines = [line for pair in enumerate(benches) for line in vhdl_bench(*pair)]
    (work / "harness.vhd").write_text("\n".join([
        "library ieee; use ieee.std_logic_1164.all; use std.textio.all;",
        "entity harness is end; architecture bench of harness is begin", *lines, "end;\n"]))
    done = run("ghdl", "-c", "--std=08", *files, "harness.vhd", "-r", "harness",
               "--stop-delta=1000000", cwd=work)
    warning = re.search(r".*assertion.*", done.stdout + done.stderr)
    if warning:
        raise Failure(f"ghdl warns while simulating: {warning[0]}")
    return read_tables(done.stdout, len(benches))


def through_yosys(files, implementations, benches, work):
    def reading(paths):
        return [f"{READERS[path.suffix]} {path}" for path in paths]

    script = reading(files) + ["delete =A:blackbox"] * bool(implementations)
    script += reading(implementations)
    # Icarus is slow on a wide net with a driver for each bit, hence splitnets.
    # With a module marked as the top, `hierarchy` would drop the other designs.
    script += ["setattr -mod -unset top", "hierarchy -check", "opt_clean -purge",
               "splitnets -driver", "write_verilog -noattr harness_netlist.v"]
    (work / "harness.ys").write_text("\n".join(script) + "\n")
    run("yosys", "-q", "-s", "harness.ys", cwd=work)
    return in_icarus([work / "harness_netlist.v"], benches, work, from_yosys=True)


def as_paths(files):
    return [Path(file) for file in (files if isinstance(files, (list, tuple)) else [files])]


def simulate(files, benches, work, implementations=()):
    """For each bench, its outputs in each cycle. The first file's suffix picks the tool.
    `implementations` are files of the same kind that stand for black boxes."""
    files, implementations = as_paths(files), as_paths(implementations)
    if files[0].suffix in NETLIST_SUFFIXES:
        return through_yosys(files, implementations, benches, Path(work))
    simulator = in_ghdl if files[0].suffix == ".vhd" else in_icarus
    return simulator(implementations + files, benches, Path(work))


def lint(files, work, top=None):
    """Fails on any warning: Verilator's and Icarus's for Verilog, GHDL's for VHDL-93 and -2008."""
    files = as_paths(files)
    if files[0].suffix == ".vhd":
        for standard in ("93", "08"):
            run_quietly("ghdl", "-a", f"--std={standard}", "--warn-error", *files, cwd=work)
        return
    choice = ["--top-module", top] if top else ["-Wno-MULTITOP"]
    run_quietly("verilator", "--lint-only", "-Wall", *choice, *files, cwd=work)
    run_quietly("iverilog", icarus_standard(files), "-Wall", "-t", "null", *files, cwd=work)
