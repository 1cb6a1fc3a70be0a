"""Rules that hand modules about: to modules and functions, and in lists and records."""
from typing import Callable, Optional

from .aggregates import array_holding, for_each_element, is_filled_array
from .meaning import Declaration, Expr, let, lift
from .site import UNKNOWN_DELAY, Site, rule
from .software import elements
from .types import Array, Type


def nameless_module(site: Site, takes: list[Type], gives: Type) -> tuple[str, Callable]:
    """`fn ... ~> e`, and the function that applies it, in an environment, to some signals."""
    wires = [site.at(delay=0).wire("a", type) for type in takes]
    outer = [wire._replace(delay=UNKNOWN_DELAY, is_input=False) for wire in site.wires[-2:]]
    body = site.at(delay=0, in_module=True, wires=(*outer, *wires)).expr(gives)
    names = [wire.expr.text for wire in wires]
    listed = ", ".join(f"{wire.expr}: {wire.type}" for wire in wires)
    return (f"(fn {'#' * (len(wires) > 1)}({listed}) ~> {body})",
            lambda env, *signals: body.meaning({**env, **dict(zip(names, signals))}))


# Each applies `first` and then `second` to `x`.
CHAINS = [
    ("module {name} <:(f, g):> z = g (f z)", "{name} <:({first}, {second}):> {x}"),
    ("module {name} <:steps:> z = case steps of [] => z |: f :: rest => {name} <:rest:> (f z)",
     "{name} <:[{first}, {second}]:> {x}"),
    ("fun {name} (f, g) = fn z ~> g (f z)", "({name} ({first}, {second})) {x}"),
    ("val {name} = {{early = {first}, late = {second}}}", "{name}.late ({name}.early {x})"),
]


@rule(1.2)
def chain_of_modules(site: Site, type: Type) -> Expr:
    (first, early), (second, late) = (nameless_module(site.shallow(1), [type], type)
                                      for _ in range(2))
    x, name = site.expr(type), site.program.names.plain("chain")
    text, use = (part.format(name=name, first=first, second=second, x=x)
                 for part in site.rng.choice(CHAINS))
    return let([Declaration(text, dict)],
               Expr(f"({use})", lambda env: late(env, early(env, x.meaning(env)))))


@rule(1.2, is_filled_array)
def map_a_module(site: Site, type: Array) -> Expr:
    given = Array(site.some_type(max(2, 40 // type.length)), type.length)
    text, apply = nameless_module(for_each_element(site, type), [given.element], type.element)
    a = site.expr(given)
    return Expr(f"(HW.map <:{text}:> {a})", lambda env: lift(
        type.join, *[apply(env, element) for element in elements(env, a, given)]))


@rule(0.7)
def fold_a_module(site: Site, type: Type) -> Optional[Expr]:
    given = array_holding(site, site.some_type(8))
    if given.length * type.width > 100:
        return None
    text, apply = nameless_module(site.shallow(1), [given.element, type], type)
    first, a = site.expr(type), site.expr(given)

    def meaning(env: dict) -> Callable:
        total = first.meaning(env)
        for element in elements(env, a, given):
            total = apply(env, element, total)
        return total
    return Expr(f"(HW.fold <:{text}:> #({first}, {a}))", meaning)
