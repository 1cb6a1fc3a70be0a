"""Proves emitted files equivalent, with Yosys and ABC.

Each file becomes an and-inverter graph: Verilog, BLIF and JSON through Yosys, and VHDL through
GHDL's synthesis first. ABC then compares two graphs, for all inputs and for all time. A graph has
no clock, so while making it Yosys checks that each flip-flop takes the rising edge of `clk`.
"""
import json
import re

from .commands import Failure, excerpt, run

READERS = {".v": "read_verilog", ".sv": "read_verilog -sv", ".blif": "read_blif -wideports",
           ".json": "read_json"}
NETLIST_SUFFIXES = (".blif", ".json")
CLOCK_CHECK = ("select -assert-none t:*DFF* t:*LATCH* t:$_FF_ %u %u t:$_DFF_P_ %d; "
               "select -assert-none t:$_DFF_P_ %x:+[C] t:* %d w:clk %d")


def ports_of(json_file):
    """The top's (name, direction, width), in order."""
    modules = json.loads(json_file.read_text())["modules"].values()
    [top] = [module for module in modules if "top" in module["attributes"]]
    return [(name, port["direction"], len(port["bits"])) for name, port in top["ports"].items()]


def synthesise_vhdl(file):
    """GHDL 2 prints wide constants as strings and arithmetic shifts as logical ones."""
    top = re.findall(r"^entity (\w+) is", file.read_text(), re.M)[-1]
    text = run("ghdl", "--synth", "--std=93", "--out=verilog", file, "-e", top,
               cwd=file.parent).stdout
    text = re.sub(r'"([01]+)"', lambda bits: f"{len(bits[1])}'b{bits[1]}", text)
    text = re.sub(r"(\$signed\(.*\)) >> ", r"\1 >>> ", text)
    verilog = file.with_name(file.name + ".v")
    verilog.write_text(text)
    return verilog


def top_of(file):
    text = file.read_text()
    if file.suffix == ".json":
        return list(json.loads(text)["modules"])[-1]
    if file.suffix == ".blif":
        return re.search(r"^\.model (\S+)", text, re.M)[1]
    return re.findall(r"^module (\w+)", text, re.M)[-1]


def wrapper(file, ports):
    """Gives the ports one set of names, whatever a target's rules made of them."""
    by_name = file.suffix in NETLIST_SUFFIXES
    declared = (f"{direction} [{width - 1}:0] \\{name} " for name, direction, width in ports)
    pins = (f".\\{name} (\\{name} )" if by_name else f"\\{name} " for name, _, _ in ports)
    return (f"module proof({', '.join(declared)});\n"
            f"\\{top_of(file)} proven({', '.join(pins)});\nendmodule\n")


def graph_of(file, ports):
    """Returns the path of an AIGER file. Raises Failure if the clock check fails."""
    if file.suffix == ".aig":
        return file
    if file.suffix == ".vhd":
        file = synthesise_vhdl(file)
    graph, outside = (file.with_name(file.name + suffix) for suffix in (".aig", ".proof.v"))
    outside.write_text(wrapper(file, ports))
    # What is out of range must read as zeros, so an undefined bit is taken for a one.
    run("yosys", "-q", "-p",
        f"{READERS[file.suffix]} {file.name}; read_verilog {outside.name}; "
        "hierarchy -check -top proof; proc -noopt; flatten; opt_clean; memory_collect; "
        "memory_map; opt_clean; check -assert; setundef -one; techmap; dffunmap; setundef -one; "
        f"opt_clean -purge; {CLOCK_CHECK}; aigmap; opt_clean; "
        f"write_aiger -zinit -symbols {graph.name}", cwd=file.parent)
    # Yosys may name a latch after the output that it drives, inverted, which ABC refuses.
    gates, first, symbols = graph.read_bytes().rpartition(b"i0 ")
    graph.write_bytes(gates + first + re.sub(rb"(?m)^l\d+ .*\n", b"", symbols))
    return graph


def size_of(graph):
    """Its inputs, latches, outputs and gates."""
    with graph.open("rb") as file:
        return [int(word) for word in file.readline().split()[2:6]]


def are_equivalent(first, second, seconds=120):
    """Of two graphs in one folder. Raises Failure unless ABC gives a verdict."""
    latches = [size_of(graph)[1] for graph in (first, second)]
    pair = f"{first.name} {second.name}"
    # dsec refuses a graph without latches, and cec ignores initial values.
    script = f"dsec {pair}" if all(latches) else f"miter {pair}; dprove" if any(latches) \
        else f"cec {pair}"
    # ABC exits with 0 whatever happens.
    said = run("yosys-abc", "-q", script, cwd=first.parent, timeout=seconds).stdout
    if "Networks are equivalent" in said:
        return True
    if re.search("NOT EQUIVALENT|not equivalent|different number of primary", said):
        return False
    raise Failure(f"no verdict on {pair}:\n{excerpt(said)}")
