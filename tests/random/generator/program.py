"""A whole design from a seed: its source, its options, its ports, and what it must compute."""
import random
from typing import NamedTuple

from .aggregates import declare_value
from .clocking import STEPS, Circuit
from .hierarchy import bind_argument, declare_module, header
from .meaning import CIRCUIT, Declaration, extend_by, let, pure, steady
from .names import AWKWARD, LABELS, Names
from .site import Site, interesting_value
from .state import declare_state
from .types import BIT, Array, Datatype, Record, TypeVariable, Union, mask, tuple_of

CYCLES = 16
NARROW = [0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 8]
WIDE = [16, 31, 32, 33, 31, 32, 33, 63, 64, 65, 63, 64, 65, 70, 128, 129]


class Port(NamedTuple):
    name: str
    width: int
    is_vector: bool
    values: list  # one a cycle
    is_clock: bool = False


def ports_of(name, type, values, split, is_result=False):
    if split and isinstance(type, Record):
        prefix = "" if is_result and not type.is_tuple else f"{name}_"
        return [port for i, (label, part) in enumerate(zip(type.labels, type.parts)) for port in
                ports_of(prefix + label, part, [type.part(value, i) for value in values], split)]
    return [Port(name, type.width, type != BIT, values)] * (type.width > 0)


def by_cycle(values):
    return lambda step: values[step // STEPS]


class Program:
    """`pruned` holds keys from the `sites` of an earlier Program of the same seed."""

    def __init__(self, seed, pruned=frozenset()):
        self.seed, self.pruned, self.sites, self.rules_used = seed, pruned, [], set()
        rng = random.Random(seed)
        # Verilator takes a module with a longer name to be in the wrong file.
        self.name = rng.choice([*AWKWARD, "2to1"])[:99] if rng.random() < 0.1 else f"design{seed}"
        self.names = Names(seed, rng.choice([0, 0, 0.2, 0.7]))
        self.widths = rng.choices(NARROW, k=3) + [rng.choice(WIDE)] * (rng.random() < 0.4)
        self.options = [*["--split-ports"] * (rng.random() < 0.3),
                        *rng.choice([[], [], [], ["--flatten"], ["--keep", "^kept"]])]
        # Every program runs in gemini-sim both ways; this picks the one that the targets get.
        self.level = rng.choice(["-O0", "-O1", "-O1"])
        self.datatypes, self.constants, self.declarations = [], [], []
        self.has_black_boxes, self.implementations = rng.random() < 0.2, {}
        self.has_clocks, self.has_async_resets = rng.random() < 0.5, rng.random() < 0.25

        self.depth = rng.choice([2, 3, 3, 4])
        site = Site(self, rng, self.depth)
        for _ in range(rng.choice([0, 0, 1, 2, 3])):
            self.datatypes.append(self.new_datatype(site))
        for _ in range(rng.choice([0, 0, 1, 2])):
            site = self.add_module(site)
        self.make_top(site)
        self.make_stimulus(rng)
        self.finish(rng)

    def new_datatype(self, site):
        rng, arity = site.rng, site.rng.choice([0, 0, 0, 1, 1, 2])
        payloads = [rng.choice([None, site.some_type(66), site.some_type(6)])
                    for _ in range(rng.choice([1, 2, 2, 3, 3, 5]) - bool(arity))]
        for variable in map(TypeVariable, range(arity)):
            nested = [Union(other, (variable,)) for other in self.datatypes if other.arity == 1]
            payloads.insert(rng.randint(0, len(payloads)), rng.choice(
                [variable, variable, Array(variable, 2), tuple_of(BIT, variable), *nested]))
        return Datatype(self.names.plain("union"), arity,
                        tuple(self.names.plain("CON") for _ in payloads), tuple(payloads))

    def add_module(self, site):
        inner, pruned = site.fork()
        if pruned:
            return site
        declaration, module = declare_module(inner.shallow(2))
        self.declarations.append(declaration)
        return site.at(modules=site.modules + (module,))

    def make_top(self, site):
        rng = site.rng
        site.delay = rng.choice([0, 0, 0, 1, 1, 2])
        types = [site.some_vector(), rng.choice([BIT, site.small_vector()]), BIT,
                 *[site.some_type() for _ in range(rng.randint(0, 3))]]
        types = [BIT] if rng.random() < 0.01 else rng.sample(types, len(types))
        self.parameters = [site.at(delay=int(site.delay and site.chance(0.15))).wire("in", type)
                           ._replace(is_input=True) for type in types]
        clocks = [site.at(delay=0).wire("clock", BIT)
                  for _ in range(rng.randint(1, 3) * self.has_clocks)]
        self.clocks = tuple(wire.expr.text for wire in clocks)
        site, locals = site.seeing(*self.parameters).at(clocks=self.clocks), []
        self.parameters = rng.sample(self.parameters + clocks, len(self.parameters + clocks))
        self.header, self.takes, self.packed = header(site, self.parameters)
        for _ in range(rng.randint(0, 3)):
            inner, pruned = site.fork()
            if not pruned:
                declaration, wires = (declare_state if inner.chance(0.35) else declare_value)(inner)
                site, locals = site.seeing(*wires), locals + [declaration]
        self.gives, result = self.make_result(site)
        self.body = let(locals, result) if locals else result
        self.annotation = f" : {self.gives} @ {site.delay}" * site.chance(0.4)

    def make_result(self, site):
        rng = site.rng
        types = [site.some_type() for _ in range(rng.randint(1, 2))]
        types += [BIT] * (site.chance(0.4) or not any(type.width for type in types))
        items = [site.expr(type) for type in types]
        for wire in site.wires:
            if not wire.is_input and site.chance(0.6):
                types, items = types + [wire.type], items + [site.read(wire)]
        if len(types) == 1:
            return types[0], items[0]
        labels = sorted({*LABELS, *AWKWARD}) if site.chance(0.3) or len(types) > 9 else LABELS
        labels = tuple(sorted(rng.sample(labels, len(types))))
        record = tuple_of(*types) if site.chance(0.5) else Record(labels, tuple(types))
        return record, pure(record.syntax(items, rng), record.join, *items)

    def make_stimulus(self, rng):
        self.resets = [int(rng.random() < 0.12) for _ in range(CYCLES)]
        self.stimulus = {wire.expr.text: [] for wire in self.parameters}
        for _ in range(CYCLES):
            shared = rng.getrandbits(140)  # so that wide values are sometimes equal, or nearly
            for wire in self.parameters:
                value = interesting_value(rng, wire.type.width)
                if rng.random() < 0.25:
                    value = shared ^ rng.choice([0, 1 << rng.randint(0, wire.type.width)])
                if wire.expr.text in self.clocks:
                    value = int(rng.random() < 0.7)
                self.stimulus[wire.expr.text].append(value & mask(wire.type.width))
        columns = [self.stimulus[wire.expr.text] for wire in self.packed]
        self.arguments = columns[0] if len(columns) == 1 else list(map(self.takes.join, *columns))

    def evaluate(self, reset):
        circuit = Circuit(reset)
        env = extend_by({CIRCUIT: circuit}, self.declarations)
        result = self.body.meaning(
            bind_argument(env, self.packed, self.takes, by_cycle(self.arguments)))
        return circuit, [result(cycle * STEPS) for cycle in range(CYCLES)]

    def finish(self, rng):
        circuit, results = self.evaluate(by_cycle(self.resets))
        if circuit.has_doubtful_ports:
            # It is not defined whether a register of no bits calls for `clk`, or a dead one that
            # was handed HW.clock. So add one that does.
            self.body = let([Declaration("val _ = HW.reg #('b:0, 'b:1)", dict)], self.body)
            circuit.has_clock = circuit.has_reset = True
        self.needs_async_reset, self.clock_count = circuit.has_async_reset, len(circuit.clocks)
        split, self.is_clocked = "--split-ports" in self.options, circuit.has_clock
        self.inputs = ([Port("clk", 1, False, [])] * circuit.has_clock +
                       [Port("rst", 1, False, self.resets)] * circuit.has_reset)
        for wire in self.parameters:
            name = wire.expr.text
            self.inputs += [port._replace(is_clock=name in self.clocks)
                            for port in ports_of(name, wire.type, self.stimulus[name], split)]
        self.outputs = ports_of("out", self.gives, results, split, is_result=True)

        top = f"module main {self.header}{self.annotation} =\n  {self.body}"
        self.has_testcase = rng.random() < 0.25
        lines = [*self.datatypes, *self.constants,
                 *[declaration.text for declaration in self.declarations], top,
                 *([self.testcase()] if self.has_testcase else [])]
        self.source = "".join(f"{line}\n" for line in lines)

    def testcase(self):
        _, results = self.evaluate(steady(0))
        rows = [f"(sw {self.takes.literal(argument)}, sw {self.gives.literal(result)})"
                for argument, result in zip(self.arguments[:6], results)]
        return 'testcase "random" of main = [\n  ' + ",\n  ".join(rows) + "]"
