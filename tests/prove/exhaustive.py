#!/usr/bin/env python3
"""Holds gemini-prove to a search of every state of random small designs.
Usage: exhaustive.py [COUNT [FIRST-SEED]]

A design is made as Gemini source and as Python side by side, and the search knows only the Python.
"""
import itertools
import random
import re
import sys
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple, Optional

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import harness  # noqa: E402

REGISTERS = ("p", "q")
Values = dict[str, int]


class Term(NamedTuple):
    gemini: str
    python: str

    def compiled(self) -> Callable[[Values], int]:
        code = compile(self.python, "term", "eval")
        return lambda values: eval(code, {}, values)


def joined(gemini: str, python: str, *parts: Term) -> Term:
    return Term(f"({gemini.format(*(part.gemini for part in parts))})",
                f"({python.format(*(part.python for part in parts))})")


def named(name: str) -> Term:
    return Term(f"(free {name})", name)


class Controls:
    """When a register, a write or a check acts."""

    def __init__(self, clock: str, falls: bool, reset: Optional[Term], is_async: bool,
                 enable: Optional[Term]):
        self.clock, self.falls, self.is_async = clock, falls, is_async
        fields = [f"clock = {'!' * falls}{clock}"] if clock != "clk" else []
        if reset and clock != "clk":
            fields.append(f"{'asyncReset' if is_async else 'reset'} = {reset.gemini}")
        fields += [f"enable = {enable.gemini}"] if enable else []
        self.gemini = f" @ #{{{', '.join(fields)}}}" if fields else ""
        self.resets = (reset or Term("", "0")).compiled()
        self.enables = (enable or Term("", "1")).compiled()

    def ticks(self, values: Values, is_falling: bool) -> bool:
        return self.falls == is_falling and bool(values[self.clock])


class Check(NamedTuple):
    kind: str
    controls: Controls
    guard: Callable[[Values], int]
    holds: Callable[[Values], int]


class Design:
    """Two registers of three bits, and a memory of two bits."""

    def __init__(self, seed: int):
        self.rng = rng = random.Random(seed)
        self.clocks = rng.choice([["clk"], ["clk"], ["c"], ["c", "d"]])
        self.first = {name: rng.randrange(8) for name in REGISTERS}
        self.controls = {name: self.any_controls() for name in (*REGISTERS, "write")}
        following = {name: self.next_value(name) for name in REGISTERS}
        write = [self.condition(1) for _ in range(3)]
        self.following = {name: term.compiled() for name, term in following.items()}
        self.write = [term.compiled() for term in write]
        self.checks: list[Check] = []
        kinds = rng.choices(["assert", "cover"], [2, 1], k=rng.randint(1, 4))
        lines = [self.add_check(kind) for kind in kinds + ["assume"] * rng.choice([0, 0, 1, 2])]
        registers = [f"{name} : bit[3] = HW.reg #(3'u:{self.first[name]}, {following[name].gemini})"
                     f"{self.controls[name].gemini}" for name in REGISTERS]
        ports = [f"{name}: bit" for name in self.clocks if name != "clk"]
        self.source = "\n".join([
            "module free x = HW.untimed (Clock.unchecked x)",
            f"module top #({', '.join(ports + ['a: bit[2]', 'b: bit', 'r: bit'])}) =",
            "let val store = Memory.make (2, sw 'b:0)",
            "val rec " + "\nand ".join(registers),
            f"val _ = Memory.write <:store:> #{{address = #[{write[0].gemini}], "
            f"data = {write[1].gemini}, enable = {write[2].gemini}}}",
            self.controls["write"].gemini,
            *lines, "in #() end\n"])

    def number(self) -> Term:
        value = self.rng.randrange(8)
        return Term(f"3'u:{value}", str(value))

    def word(self, depth: int) -> Term:
        rng = self.rng
        if not depth:
            return rng.choice([*map(named, REGISTERS * 2), self.number(),
                               Term("(BitArray.zeroExtend <:3:> (free a))", "a")])
        left, right = self.word(depth - 1), self.word(rng.randrange(depth))
        if rng.random() < 0.3:
            return joined("if {} then {} else {}", "{1} if {0} else {2}",
                          self.condition(depth - 1), left, right)
        operator = rng.choice("+-*&|^")
        return joined(f"{{}} {operator} {{}}", f"({{}} {operator} {{}}) & 7", left, right)

    def condition(self, depth: int) -> Term:
        rng = self.rng
        choice = rng.random()
        if choice < 0.2:
            return named("b")
        if choice < 0.3 and depth:
            return joined("free (Memory.read <:store:> #[{}])", "m >> {} & 1",
                          self.condition(depth - 1))
        if choice < 0.5 and depth:
            operator = rng.choice("&|")
            return joined(f"{{}} {operator} {{}}", f"{{}} {operator} {{}}",
                          self.condition(depth - 1), self.condition(depth - 1))
        gemini, python = rng.choice([("=", "=="), ("<>", "!="), ("<", "<"), (">=", ">=")])
        return joined(f"{{}} {gemini} {{}}", f"int({{}} {python} {{}})", self.word(depth),
                      rng.choice([self.number(), self.word(0)]))

    def next_value(self, name: str) -> Term:
        """Counting makes runs long."""
        step = joined("{} + {}", "({} + {}) & 7", named(name), self.number())
        return self.rng.choice([self.word(2), joined("if {} then {} else {}", "{1} if {0} else {2}",
                                                     self.condition(1), step, named(name))])

    def any_controls(self) -> Controls:
        rng = self.rng
        enable = self.condition(0) if rng.random() < 0.2 else None
        if self.clocks == ["clk"]:
            return Controls("clk", False, Term("", "r0"), False, enable)
        at_once = joined("{} = {}", "{} == {}", named(rng.choice(REGISTERS)), self.number())
        reset = rng.choice([None, named("r"), joined("!{}", "not {}", named("r")), at_once])
        return Controls(rng.choice(self.clocks), rng.random() < 0.25, reset, rng.random() < 0.5,
                        enable)

    def add_check(self, kind: str) -> str:
        controls, holds = self.any_controls(), self.condition(1)
        if self.rng.random() < 0.6:
            holds = joined("({} <> {}) | ({} <> {})", "{} != {} or {} != {}",
                           named("p"), self.number(), named("q"), self.number())
            holds = joined("!{}", "not {}", holds) if kind == "cover" else holds
        guard = self.condition(0) if self.rng.random() < 0.2 else None
        text = f'HW.{kind} <:"{len(self.checks)}":> {holds.gemini}'
        self.checks.append(Check(kind, controls, (guard or Term("", "1")).compiled(),
                                 holds.compiled()))
        return f"val _ = ({f'if {guard.gemini} then ' if guard else ''}{text}){controls.gemini}"

    def all_inputs(self) -> list[Values]:
        ranges = {"a": range(4), "b": range(2)}
        ranges.update({"clk": [1], "r0": range(2)} if self.clocks == ["clk"] else
                      {name: range(2) for name in (*self.clocks, "r")})
        return [dict(zip(ranges, values)) for values in itertools.product(*ranges.values())]

    def let_resets_act(self, values: Values) -> None:
        while cleared := [name for name in REGISTERS if values[name] != self.first[name]
                          and self.controls[name].is_async and self.controls[name].resets(values)]:
            values.update({name: self.first[name] for name in cleared})

    def take_edge(self, values: Values, is_falling: bool) -> None:
        changes = {}
        for name in REGISTERS:
            controls = self.controls[name]
            if controls.ticks(values, is_falling) and controls.resets(values):
                changes[name] = self.first[name]
            elif controls.ticks(values, is_falling) and controls.enables(values):
                changes[name] = self.following[name](values)
        address, data, enable = (part(values) for part in self.write)
        controls = self.controls["write"]
        if enable and controls.ticks(values, is_falling) and controls.enables(values):
            changes["m"] = values["m"] & ~(1 << address) | data << address
        values.update(changes)
        self.let_resets_act(values)

    def cycle(self, state: tuple, inputs: Values) -> tuple[tuple, dict[int, bool]]:
        """The next state, and whether each check that is looked at holds."""
        values = {**inputs, **dict(zip((*REGISTERS, "m"), state))}
        seen = {}
        self.let_resets_act(values)
        for is_falling in False, True:
            for number, (_, controls, guard, holds) in enumerate(self.checks):
                if (controls.ticks(values, is_falling) and controls.enables(values)
                        and not controls.resets(values) and guard(values)):
                    seen[number] = bool(holds(values))
            self.take_edge(values, is_falling)
        return tuple(values[name] for name in (*REGISTERS, "m")), seen

    def search(self, keeps_assumptions: bool) -> dict[tuple[int, bool], int]:
        """For each check, the first cycle in which it is seen to hold, and to fail."""
        frontier = {(*self.first.values(), 0)}
        visited, found, inputs = set(frontier), {}, self.all_inputs()
        for cycle in itertools.count():
            reached = set()
            for state, given in itertools.product(frontier, inputs):
                following, seen = self.cycle(state, given)
                if keeps_assumptions and any(self.checks[number].kind == "assume" and not holds
                                             for number, holds in seen.items()):
                    continue
                reached.add(following)
                for event in seen.items():
                    found.setdefault(event, cycle)
            frontier = reached - visited
            visited |= reached
            if not frontier:
                return found

    def verdicts(self) -> list[str]:
        """None at all if the assumptions on some clock leave no check on it to be looked at."""
        found = self.search(True)
        silent = set(self.clocks) - {self.checks[number].controls.clock for number, _ in found}
        assumed = [number for number, check in enumerate(self.checks)
                   if check.kind == "assume" and check.controls.clock in silent]
        if assumed and any(number in assumed for number, _ in self.search(False)):
            return []
        words = {"assert": ("PROVED", "FAIL"), "cover": ("UNREACHABLE", "REACHED")}
        cycles = {number: found.get((number, check.kind == "cover"))
                  for number, check in enumerate(self.checks) if check.kind in words}
        return [f"{words[self.checks[number].kind][cycle is not None]} {number}"
                + ("" if cycle is None else f" (in cycle {cycle})")
                for number, cycle in cycles.items()]


def check_design(seed: int, work: Path) -> list[str]:
    """Returns the verdicts. Raises Failure if gemini-prove has others."""
    design = Design(seed)
    (work / "top.gm").write_text(design.source)
    wanted = design.verdicts()
    done = harness.run("gemini-prove", "-w", "--timeout=120", f"-O{seed % 2}", "top.gm", cwd=work,
                       status=None)
    passes = bool(wanted) and all(re.match("PROVED|REACHED", line) for line in wanted)
    if (done.stdout.splitlines() != wanted or done.returncode != (not passes)
            or ("no input can meet" in done.stderr) == bool(wanted)):
        raise harness.Failure(f"seed {seed}:\n{design.source}wanted {wanted}, and got\n"
                              f"{done.stdout}{done.stderr}")
    return wanted or ["contradictory"]


def main(count: int = 1000, first: int = 0) -> None:
    with tempfile.TemporaryDirectory(prefix="gemini-prove-") as work:
        lines = [line for seed in range(first, first + count)
                 for line in check_design(seed, Path(work))]
    kinds = sorted(line.split()[0] for line in lines)
    print(f"{count} designs agree:",
          ", ".join(f"{len(list(same))} {kind}" for kind, same in itertools.groupby(kinds)))
    print("the latest cycle is", max(map(int, re.findall(r"cycle (\d+)", " ".join(lines)))))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
