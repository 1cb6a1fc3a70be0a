"""Takes random programs through the commands and the real tools, and compares what they compute.

Starting a simulator costs more than a small design does, so a batch of programs shares each run.
A run that fails as a whole is halved until the program to blame stands alone.
"""
import json
import os
import random
import re
import shutil
from pathlib import Path
from typing import NamedTuple

import harness
from harness import Bench, Failure, Port, run

BATCH_SIZE = 100
NATIVE_SHARE = float(os.environ.get("GEMINI_NATIVE_SHARE", 0.05))
LEVELS = ("-O0", "-O1")
STAGES = ("sim", *harness.TARGETS)


class Fault(NamedTuple):
    seed: int
    stage: str
    message: str


def blif_port_names(text):
    """In order, with the bits of a vector taken together."""
    model = text.replace("\\\n", " ").split("\n.end")[0]
    bits = " ".join(re.findall(r"^\.(?:inputs|outputs)(.*)", model, re.M)).split()
    return list(dict.fromkeys(re.sub(r"\[\d+\]$", "", bit) for bit in bits))


def json_top(text):
    modules = json.loads(text)["modules"]
    [top] = [name for name in modules if int(modules[name].get("attributes", {}).get("top", 0))]
    return top, list(modules[top]["ports"])


def module_names(target, text):
    if target == "json":
        return list(json.loads(text)["modules"])
    return re.findall(r"^(?:module|entity|\.model) ([^\s(;]+)", text, re.M)


def groups_without_clashes(cases, target):
    groups = []
    for case in cases:
        names = {name.lower() for name in module_names(target, case.emit(target).read_text())}
        free = [group for group in groups if names.isdisjoint(group[1])]
        if not free:
            groups.append(([], set()))
        members, taken = free[0] if free else groups[-1]
        members.append(case)
        taken.update(names)
    return [members for members, _ in groups]


class Case:
    """One program, and its files in a folder of its own."""

    def __init__(self, program, work):
        self.program, self.folder = program, Path(work) / str(program.seed)
        self.driven = program.inputs[program.is_clocked:]
        self.rows = list(zip(*[port.values for port in self.driven]))
        self.expected = list(zip(*[port.values for port in program.outputs]))
        self.ports, self.files = program.inputs + program.outputs, {}

    def suits(self, target):
        """BLIF cannot give a register both an asynchronous reset and a first value."""
        return not (self.program.needs_async_reset and target.startswith("blif"))

    def compile(self):
        source = f"{self.program.name}.gm"
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / source).write_text(self.program.source)
        for level in LEVELS:
            run("gemini-lower", "-w", "--verify-passes", *self.program.options, level, source,
                "-o", f"design{level}.gir", cwd=self.folder, timeout=60)
        for name, text in self.program.implementations.items():
            (self.folder / f"{name}.gm").write_text(text)
            run("gemini-lower", "-w", *self.program.options, f"{name}.gm", cwd=self.folder)

    def write_out(self, target, design, stem):
        if (target, stem) not in self.files:
            path = self.folder / target / (stem + harness.SUFFIXES.get(target, f".{target}"))
            path.parent.mkdir(exist_ok=True)
            run("gemini-emit", "--target", target, "-o", path, design, cwd=self.folder, timeout=60)
            self.files[target, stem] = path
        return self.files[target, stem]

    def emit(self, target):
        return self.write_out(target, f"design{self.program.level}.gir", self.program.name)

    def implementations(self, target):
        return [self.write_out(target, f"{name}.gir", name)
                for name in self.program.implementations]

    def names_in(self, target):
        """The top's name and its ports' names, as the target has repaired them."""
        text = self.emit(target).read_text()
        if target == "json":
            return json_top(text)
        if target.startswith("blif"):
            return module_names(target, text)[0], blif_port_names(text)
        return module_names(target, text)[-1], None

    def bench(self, target):
        (top, names), wanted = self.names_in(target), [port.name for port in self.ports]
        names = self.names_in("json")[1] if names is None else names
        if len(names) != len(wanted) or any(name != old for name, old in zip(names, wanted)
                                            if re.fullmatch(r"in\d+", old)):
            raise Failure(f"the ports are {names}, not {wanted}")
        return self.bench_of(top, names)

    def bench_of(self, top, names):
        ports = [Port(name, port.width, port.is_vector) for name, port in zip(names, self.ports)]
        count = len(self.program.inputs)
        clocks = [name for name, port in zip(names, self.ports) if port.is_clock]
        return Bench(top, ports[:count], ports[count:], self.rows, self.program.is_clocked, clocks,
                     has_falling_edges=self.program.has_clocks)

    def compare(self, bench, actual, how=""):
        difference = bench.difference(actual, self.expected)
        if difference:
            raise Failure(how + difference)

    def engine_options(self, level):
        """Compiling is slow, so only some runs hand over to native code, each at any cycle."""
        rng = random.Random(f"{self.program.seed}{level}")
        if rng.random() >= NATIVE_SHARE or not shutil.which("cc"):
            return []
        return ["--engine=native", f"--hand-over={rng.choice([0, rng.randrange(len(self.rows))])}"]

    def check_in_gemini_sim(self):
        bench = self.bench("json")
        lines = [self.names_in("json")[1],
                 *[map(hex, (1,) * bench.clocked + given + wanted)
                   for given, wanted in zip(self.rows, self.expected)]]
        (self.folder / "vectors.csv").write_text("".join(",".join(line) + "\n" for line in lines))
        for level in LEVELS:
            engine = self.engine_options(level)
            printed = run("gemini-sim", "--vectors", "vectors.csv", f"design{level}.gir", *engine,
                          cwd=self.folder, timeout=60).stdout
            self.compare(bench, [[int(cell, 0) for cell in line.split(",")]
                                 for line in printed.splitlines()[1:]], f"at {level}, ")
            if self.program.has_testcase:
                run("gemini-sim", f"design{level}.gir", *engine, cwd=self.folder, timeout=60)


class Batch:
    def __init__(self, programs, work):
        self.work, self.faults = Path(work), []
        self.cases = [Case(program, work) for program in programs]

    def attempt(self, case, stage, action, *arguments):
        """Whether the action passed; if not, the fault is recorded."""
        try:
            action(*arguments)
        except Failure as failure:
            self.faults.append(Fault(case.program.seed, stage, str(failure)))
            return False
        return True

    def together(self, cases, stage, action):
        if len(cases) == 1:
            self.attempt(cases[0], stage, action, cases, cases[0].folder)
        elif cases:
            try:
                action(cases, self.work)
            except Failure:
                self.together(cases[:len(cases) // 2], stage, action)
                self.together(cases[len(cases) // 2:], stage, action)

    def check_target(self, cases, target, lint):
        def simulate(some, folder):
            benches = [case.bench(target) for case in some]
            tables = harness.simulate([case.emit(target) for case in some], benches, folder,
                                      [file for case in some
                                       for file in case.implementations(target)])
            for case, bench, table in zip(some, benches, tables):
                self.attempt(case, target, case.compare, bench, table)

        def lint_all(some, folder):
            harness.lint([file for case in some
                          for file in [*case.implementations(target), case.emit(target)]], folder)

        cases = [case for case in cases
                 if case.suits(target) and self.attempt(case, target, case.bench, target)]
        for group in groups_without_clashes(cases, target):
            self.together(group, target, simulate)
            if lint and target in ("verilog", "vhdl"):
                self.together(group, target, lint_all)

    def check(self, stages=STAGES, lint=False):
        """Returns the faults. Compiling, whose stage is `lower`, always comes first."""
        cases = [case for case in self.cases if self.attempt(case, "lower", case.compile)]
        for case in cases if "sim" in stages else ():
            self.attempt(case, "sim", case.check_in_gemini_sim)
        for target in harness.TARGETS:
            if target in stages:
                self.check_target(cases, target, lint)
        return self.faults
