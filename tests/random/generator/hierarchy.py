"""Rules that declare and apply modules: inlined, persistent, parameterised and recursive."""
from typing import NamedTuple

from .library import is_filled_vector
from .meaning import Declaration, Expr, let, lift, pure, registered, steady
from .operators import is_bit, shifted
from .site import UNKNOWN_DELAY, Number, convert, rule
from .state import later
from .types import Record, Type, mask, record_of, tuple_of, vector

PARAMETER_LIMIT = 6


class Module(NamedTuple):
    """In an environment, its name gives a function of (parameter, argument) signals."""
    name: str
    takes: Type
    gives: Type
    latency: int
    has_parameter: bool
    is_closed: bool  # it reads no wire from outside, so a persistent module may apply it


def header(site, wires):
    """The text of a module's hardware parameter, its type, and the wires in packed order."""
    def annotated(wire):
        return f"{wire.expr}: {wire.type}" + (f" @ {wire.delay}" if wire.delay else "")

    listed = ", ".join(map(annotated, wires))
    if len(wires) == 1:
        return f"({listed})", wires[0].type, wires
    if site.chance(0.75):
        return f"#({listed})", tuple_of(*[wire.type for wire in wires]), wires
    return (f"#{{{listed}}}", record_of({wire.expr.text: wire.type for wire in wires}),
            sorted(wires, key=lambda wire: wire.expr.text))


def bind_argument(env, wires, takes, argument):
    if len(wires) == 1:
        return {**env, wires[0].expr.text: argument}
    return {**env, **{wire.expr.text: lift(lambda value, i=i: takes.part(value, i), argument)
                      for i, wire in enumerate(wires)}}


def declare_module(site, gives=None):
    gives, latency = gives or site.some_type(70), site.rng.choice([0, 0, 0, 0, 1, 2])
    is_closed, parameter = site.chance(0.8), site.name("k") if site.chance(0.3) else None
    name = site.module_name("kept") if is_closed else site.program.names.plain("open_module")
    types = [gives, site.some_type(70), site.some_type(8)][site.chance(0.3):site.rng.randint(2, 3)]
    wires = [site.at(delay=0).wire("a", type) for type in types]
    outer = () if is_closed else tuple(wire._replace(delay=UNKNOWN_DELAY, is_input=False)
                                       for wire in site.wires[-3:])
    inner = site.at(delay=latency, in_module=True, wires=outer + tuple(wires),
                    clocks=() if is_closed else site.clocks,
                    numbers=site.numbers + (Number(parameter, PARAMETER_LIMIT),) * bool(parameter),
                    modules=tuple(m for m in site.modules if m.is_closed or not is_closed))
    body, (parameters, takes, wires) = inner.expr(gives), header(site, wires)

    def extend(env):
        return {**env, name: lambda number, argument: body.meaning(
            bind_argument({**env, parameter: number}, wires, takes, argument))}
    text = ("persistent " * (is_closed and site.chance(0.7)) + f"module {name} " +
            f"<:{parameter}:> " * bool(parameter) + parameters +
            f" : {gives} @ {latency}" * site.chance(0.4) + f" =\n    {body}")
    module = Module(name, takes, gives, latency, bool(parameter), is_closed)
    return Declaration(text, extend), module


def instance(site, module):
    def make(before):
        if isinstance(module.takes, Record) and site.chance(0.8):
            items = [before.expr(part) for part in module.takes.parts]
            argument = pure(module.takes.syntax(items, site.rng), module.takes.join, *items)
        else:
            argument = before.expr(module.takes)
        number = before.number(PARAMETER_LIMIT)
        given = site.rng.choice([f"<:{number}:> ", f"{number} "]) * module.has_parameter
        return Expr(f"({module.name} {given}{argument})",
                    lambda env: env[module.name](number.meaning(env), argument.meaning(env)))
    return later(site, module.latency, make)


@rule(5)
def apply_module(site, type):
    if not site.modules:
        return None
    module = site.rng.choice([m for m in site.modules if m.gives == type] or site.modules)
    result = instance(site.shallow(1), module)
    return result if module.gives == type else convert(site.rng, result, module.gives, type)


@rule(1.5)
def local_module(site, type):
    declaration, module = declare_module(site, type)
    return let([declaration], instance(site.at(modules=site.modules + (module,)), module))


def combinational(function):
    return lambda _env, signal, n, k: lift(lambda x: function(x, n, k) & mask(n), signal)


# Bodies that suit any width n and parameter k.
GENERIC_STEPS = {
    "({0} + n'u:(k % 2))": combinational(lambda x, n, k: x + k % 2),
    "(!{0})": combinational(lambda x, n, k: ~x),
    "({0} >>> k)": combinational(lambda x, n, k: shifted(">>>", x, k, n)),
    "(let val y = {0} in y ^ (y << (n / 2 + k)) end)":
        combinational(lambda x, n, k: x ^ x << n // 2 + k),
    "(let val y = {0} in #[n; gen j => y[:(j + k) % n:]] end)":
        combinational(lambda x, n, k: (x << n | x) >> k % n),
    "(HW.reg #(n'u:(k % 2), {0}))": lambda env, signal, n, k: registered(env, signal, n, k % 2),
}


@rule(1, is_filled_vector)
def generic_module_used_twice(site, type):
    name, steps = site.module_name("generic"), site.rng.choices(list(GENERIC_STEPS), k=2)

    def use(operand_type):
        k, operand = site.number(3), site.expr(operand_type)

        def meaning(env):
            signal = operand.meaning(env)
            for step in steps:
                signal = GENERIC_STEPS[step](env, signal, operand_type.width, k.meaning(env)(0))
            return signal
        return Expr(f"({name} <:{k}:> {operand})", meaning)
    other = vector(site.rng.choice([type.width, 1, 2, 3]))
    a, b = use(type), convert(site.rng, use(other), other, type)
    text = f"persistent module {name} <:k:> (z: bit[n]) = {steps[1].format(steps[0].format('z'))}"
    return let([Declaration(text, dict)], pure(f"({a} ^ {b})", int.__xor__, a, b))


@rule(0.8, is_bit)
def module_that_recurses_on_halves(site, _type):
    name, width = site.module_name("tree"), site.rng.randint(1, 9)
    halves = [f"{name} (Array.slice <:({span}):> z)" for span in ("0, n / 2", "n / 2, n - n / 2")]
    text = ("persistent " * site.chance(0.5) + f"module {name} (z: bit[n]) : bit =\n"
            f"    if n = 1 then z[:0:] else {halves[0]} ^ !({halves[1]})")
    operand = site.expr(vector(width))
    return let([Declaration(text, dict)],
               pure(f"({name} {operand})", lambda x: (bin(x).count("1") + width - 1) % 2, operand))


@rule(0.5)
def module_that_counts_down(site, type):
    name, count, rounds = site.module_name("repeat"), site.name("k"), site.rng.randrange(4)
    wire = site.at(delay=0).wire("a", type)
    step = site.shallow(1).at(delay=0, in_module=True, wires=(wire,), modules=(), clocks=(),
                              numbers=(Number(count, 4),)).expr(type)
    operand = site.expr(type)

    def meaning(env):
        signal = operand.meaning(env)
        for left in range(rounds, 0, -1):
            signal = step.meaning({**env, wire.expr.text: signal, count: steady(left)})
        return signal
    text = ("persistent " * site.chance(0.5) +
            f"module {name} <:{count}:> ({wire.expr}: {type}) =\n"
            f"    if {count} = 0 then {wire.expr} else {name} <:{count} - 1:> {step}")
    return let([Declaration(text, dict)], Expr(f"({name} <:{rounds}:> {operand})", meaning))
