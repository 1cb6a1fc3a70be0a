"""A place in a program that wants an expression, and the choice of a rule to fill it.

Every wire of an expression made at a site has the site's delay, or suits any.
Each site has a random stream of its own, so pruning one to a leaf leaves the rest of the program
as it was. That is how a failing program is shrunk.
"""
import random
from dataclasses import dataclass, replace
from typing import NamedTuple

from .meaning import Expr, constant, delayed, named, pure, same
from .names import LABELS
from .types import BIT, Array, Record, Type, Union, is_vector, mask, record_of, tuple_of, vector

ANY_DELAY = "any"
# A wire from outside the enclosing module, whose moment is different at each use.
UNKNOWN_DELAY = "unknown"

RULES = {}


def rule(weight, suits=lambda type: True):
    """Registers `make(site, type)`, which returns an Expr, or None if it cannot be used there."""
    def register(make):
        RULES[make] = (weight, suits)
        return make
    return register


class Wire(NamedTuple):
    expr: Expr
    type: Type
    delay: object
    is_input: bool = False  # of the top module, and so sure to have exactly that delay


class Number(NamedTuple):
    """A software int in scope, from 0 to below `limit`."""
    name: str
    limit: int


def interesting_value(rng, width):
    corners = (0, 1, mask(width), mask(width) >> 1, 1 << width >> 1, mask(width) - 1,
               1 << rng.randrange(width + 1), rng.getrandbits(3))
    return (rng.choice(corners) if rng.random() < 0.4 else rng.getrandbits(width)) & mask(width)


def delay_by(expr, width, cycles):
    text = f"(HW.dff {expr})" if cycles == 1 else f"(HW.delay <:{cycles}:> {expr})"
    return Expr(text, lambda env: delayed(env, expr.meaning(env), width, cycles))


def untimed(expr):
    return same(f"(HW.untimed {expr})", expr)


def part_of(expr, type, index):
    if not isinstance(type, Record):
        text = f"({expr}[:{index}:])"
    elif type.is_tuple or len(expr.text) % 3 == 0:
        text = f"(#{type.labels[index]} {expr})"
    else:
        text = f"({expr}.{type.labels[index]})"
    return pure(text, lambda value: type.part(value, index), expr)


def convert(rng, expr, given, wanted):
    """Some of the bits of `expr`, or all of them and some zeros, as another type."""
    if not is_vector(given):
        expr = same(f"(HW.toBits {expr})", expr)
    if given.width > wanted.width:
        low = rng.choice([0, rng.randint(0, given.width - wanted.width)])
        expr = pure(f"(Array.slice <:({low}, {wanted.width}):> {expr})",
                    lambda value: value >> low & mask(wanted.width), expr)
    elif given.width < wanted.width:
        expr = same(f"(BitArray.zeroExtend <:{wanted.width}:> {expr})", expr)
    if is_vector(wanted):
        return expr
    return same(f"(HW.fromBits #({wanted.literal(0)}, {expr}))", expr)


@dataclass
class Site:
    program: object
    rng: random.Random
    depth: int
    delay: int = 0
    wires: tuple = ()
    numbers: tuple = ()
    modules: tuple = ()
    clocks: tuple = ()  # the names of the top's clock inputs, where they may be read
    in_module: bool = False

    def at(self, **changes):
        return replace(self, **changes)

    def seeing(self, *wires):
        return self.at(wires=self.wires + wires)

    def shallow(self, depth):
        """For an expression that is built many times over."""
        return self.at(depth=min(self.depth, depth))

    def fork(self):
        """A site with its own random stream, and whether it has been pruned."""
        key = self.rng.getrandbits(48)
        self.program.sites.append(key)
        return self.at(rng=random.Random(key)), key in self.program.pruned

    def chance(self, probability):
        return self.rng.random() < probability

    def name(self, stem):
        return self.program.names.fresh(self.rng, stem)

    def module_name(self, stem):
        return self.program.names.for_module(self.rng, stem)

    def wire(self, stem, type):
        return Wire(named(self.name(stem)), type, self.delay)

    def expr(self, type):
        site, pruned = self.fork()
        if pruned or site.depth <= 0 or site.depth < site.program.depth and site.chance(0.15):
            return site.leaf(type)
        site.depth -= 1
        rules = {make: weight for make, (weight, suits) in RULES.items() if suits(type)}
        while True:
            [make] = site.rng.choices(list(rules), rules.values())
            expr = make(site, type)
            if expr:
                self.program.rules_used.add(make)
                return expr

    def literal(self, type):
        value = interesting_value(self.rng, type.width)
        return constant(type.literal(value), value)

    def read(self, wire):
        """The wire, brought to this site's delay."""
        if wire.delay in (self.delay, ANY_DELAY):
            return wire.expr
        if wire.delay == UNKNOWN_DELAY or wire.delay > self.delay or self.chance(0.4):
            return untimed(wire.expr)
        return delay_by(wire.expr, wire.type.width, self.delay - wire.delay)

    def leaf(self, type):
        if not self.wires or self.chance(0.12):
            return self.literal(type)
        # The latest names are the likeliest, so that what is declared gets used.
        wires = self.wires[-3:] if self.chance(0.5) else self.wires
        fitting = [wire for wire in wires if wire.type == type or type in wire.type.parts]
        wire = self.rng.choice(fitting if fitting and self.chance(0.9) else wires)
        places = [index for index, part in enumerate(wire.type.parts) if part == type]
        if places:
            wire = wire._replace(expr=part_of(wire.expr, wire.type, self.rng.choice(places)))
        elif wire.type != type:
            wire = wire._replace(expr=convert(self.rng, wire.expr, wire.type, type))
        return self.read(wire._replace(type=type))

    def number(self, limit):
        """A software int from 0 to below `limit`."""
        limit = min(limit, mask(31))
        if not self.numbers or self.chance(0.2):
            value = self.rng.choice([0, 1 % limit, limit - 1, *self.rng.choices(range(limit), k=4)])
            return constant(str(value), value)
        number = self.rng.choice(self.numbers[-2:])
        if number.limit <= limit and self.chance(0.6):
            return named(number.name)
        times, plus = self.rng.choice([1, 1, -1, 2, 3]), self.rng.randrange(4)
        return pure(f"(({number.name} * {times} + {plus}) % {limit})".replace("-", "~"),
                    lambda value: (value * times + plus) % limit, named(number.name))

    def some_vector(self):
        return vector(self.rng.choice(self.program.widths))

    def small_vector(self):
        return vector(self.rng.choice([0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4]))

    def selector(self):
        """The type of an index, address or shift amount: now and then far too wide."""
        return self.some_vector() if self.chance(0.15) else self.small_vector()

    def some_type(self, most=140):
        """A type of at most `most` bits, often that of a wire in scope."""
        while True:
            known = self.wires and self.chance(0.5)
            type = self.rng.choice(self.wires).type if known else self.new_type(2)
            if type.width <= most:
                return type

    def new_type(self, depth):
        rng, datatypes = self.rng, self.program.datatypes
        [shape] = rng.choices(["bit", "vector", "array", "tuple", "record", "union"],
                              [2, 6, depth, depth / 2, depth / 2, depth * 1.5 * bool(datatypes)])
        if shape == "bit":
            return BIT
        if shape == "vector":
            return self.some_vector()
        if shape == "array":
            return Array(self.new_type(depth - 1), rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5]))
        if shape == "union":
            datatype = rng.choice(datatypes)
            return Union(datatype, tuple(self.new_type(depth - 1) for _ in range(datatype.arity)))
        if shape == "record":
            labels = rng.sample(LABELS, rng.randint(1, 3))
            return record_of({label: self.new_type(depth - 1) for label in labels})
        # Field 10 packs after field 9, not after field 1.
        if self.chance(0.05):
            return tuple_of(*[BIT] * 10, self.small_vector())
        return tuple_of(*[self.new_type(depth - 1) for _ in range(rng.choice([0, 2, 2, 2, 2, 3]))])
