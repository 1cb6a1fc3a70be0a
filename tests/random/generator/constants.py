"""Rules that write a plain int where hardware is needed, and give it a size to meet."""
from typing import Optional

from .choice import choose
from .library import is_filled_vector
from .meaning import (Declaration, Expr, constant, let, named, pure, registered,
                      value_declaration)
from .operators import BITWISE, EQUALITY, is_bit
from .site import Site, interesting_value, rule
from .types import BIT, Array, Record, Type, int_text, mask, signed


def holds_a_number(type: Type) -> bool:
    return type == BIT or is_filled_vector(type)


def plain_int(site: Site, type: Type, may_be_negative: bool = True) -> Expr:
    value = interesting_value(site.rng, type.width)
    if may_be_negative and type != BIT and signed(value, type.width) < 0 and site.chance(0.4):
        return constant(f"(~{int_text(site.rng, -signed(value, type.width))})", value)
    if site.chance(0.15):
        shift = site.rng.randrange(70)
        return constant(f"((({value} << {shift}) + {mask(shift)}) / Int.pow (2, {shift}))", value)
    return constant(int_text(site.rng, value), value)


def multiplexer_of_ints(site: Site, type: Type, depth: int = 2, signs: bool = True) -> Expr:
    if depth == 0 or site.chance(0.4):
        return plain_int(site, type, signs)
    return choose(site.shallow(1).expr(BIT),
                  *[multiplexer_of_ints(site, type, depth - 1, signs) for _ in range(2)])


def with_ints(site: Site, type: Type) -> Expr:
    """A value some of whose parts have no size yet."""
    if holds_a_number(type):
        return multiplexer_of_ints(site, type)
    if not isinstance(type, (Array, Record)) or not 0 < len(type.parts) <= 4:
        return site.shallow(1).expr(type)
    items = [with_ints(site.shallow(1), part) for part in type.parts]
    text = type.syntax(items) if isinstance(type, Record) else f"#[{', '.join(map(str, items))}]"
    return pure(text, type.join, *items)


@rule(2.5)
def ints_beside_a_branch(site: Site, type: Type) -> Expr:
    return choose(site.expr(BIT), *site.rng.sample([with_ints(site, type), site.expr(type)], 2))


@rule(1)
def ints_under_an_annotation(site: Site, type: Type) -> Expr:
    name, value = site.name("v"), with_ints(site, type)
    if site.chance(0.3):
        number, ints, other = site.number(2), value, site.expr(type)
        value = Expr(f"(if {number} then {ints} else {other})",
                     lambda env: (ints if number.meaning(env)(0) else other).meaning(env))
    return let([value_declaration(f"val {name} : {type} = {value}", name, value)], named(name))


@rule(1)
def ints_through_a_module(site: Site, type: Type) -> Expr:
    name, value, kind = site.module_name("pass"), with_ints(site, type), site.rng.randrange(3)
    if kind == 0:
        text, use = f"module {name} () : {type} = HW.untimed {value}", f"({name} #())"
    else:
        text = f"{'persistent ' * (kind - 1)}module {name} (z: {type}) = z"
        use = f"({name} {value})"
    return let([Declaration(text, dict)], Expr(use, value.meaning))


@rule(2, is_filled_vector)
def ints_as_an_operand(site: Site, type: Type) -> Expr:
    symbol, function = site.rng.choice([*BITWISE.items(), ("+", int.__add__), ("-", int.__sub__)])
    ints = multiplexer_of_ints(site, type, signs=symbol in "+-")
    a, b = site.rng.sample([ints, site.expr(type)], 2)
    return pure(f"({a} {symbol} {b})", lambda x, y: function(x, y) & mask(type.width), a, b)


@rule(1, is_bit)
def ints_in_a_comparison(site: Site, _type: Type) -> Optional[Expr]:
    type, (symbol, function) = site.selector(), site.rng.choice(list(EQUALITY.items()))
    if not type.width:
        return None
    a, b = site.rng.sample([multiplexer_of_ints(site, type), site.expr(type)], 2)
    return pure(f"({a} {symbol} {b})", function, a, b)


@rule(1, lambda type: isinstance(type, Array) and 1 < type.length <= 5
      and holds_a_number(type.element))
def ints_beside_an_element(site: Site, type: Array) -> Expr:
    items = [site.expr(type.element), *[plain_int(site, part) for part in type.parts[1:]]]
    site.rng.shuffle(items)
    return pure(f"#[{', '.join(map(str, items))}]", type.join, *items)


@rule(1.5, holds_a_number)
def int_as_a_first_value(site: Site, type: Type) -> Expr:
    first, next = plain_int(site, type), site.expr(type)
    return Expr(f"(HW.reg #({first}, {next}))", lambda env: registered(
        env, next.meaning(env), type.width, first.meaning(env)(0)))
