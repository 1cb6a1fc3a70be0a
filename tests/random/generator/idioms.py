"""Rules for what an optimiser looks for, and for near misses, which chance alone seldom writes."""
import operator

from .aggregates import gen
from .choice import choose
from .library import is_filled_vector
from .meaning import constant, let, named, pure, recursive, value_declaration
from .operators import BITWISE, EQUALITY, ORDER, is_bit, is_plain
from .site import delay_by, rule, untimed
from .state import bound, register
from .types import BIT, is_vector, mask, vector

ARITHMETIC = {"+": operator.add, "-": operator.sub}


def tangle(site, type, atoms, depth):
    """A formula over very few atoms, so that terms repeat, cancel and absorb one another."""
    if depth == 0 or site.chance(0.15):
        if site.chance(0.2):
            value = site.rng.choice([0, 1, -1]) & mask(type.width)
            return constant(type.literal(value), value)
        return site.rng.choice(atoms)
    a, b = (tangle(site, type, atoms, depth - 1) for _ in range(2))
    if site.chance(0.2):
        return pure(f"(!{a})", lambda x: x ^ mask(type.width), a)
    symbol, function = site.rng.choice(
        [*BITWISE.items(), *(ARITHMETIC if is_vector(type) else {}).items(),
         *(EQUALITY if type == BIT else {}).items()])
    return pure(f"({a} {symbol} {b})", lambda x, y: function(x, y) & mask(type.width), a, b)


def few_values(site, type, count):
    return zip(*[bound(site.shallow(1), "v", type) for _ in range(count)])


@rule(3, is_plain)
def algebra(site, type):
    atoms, declarations = few_values(site, type, 2)
    return let(declarations, tangle(site, type, atoms, 2 if type.width > 16 else 3))


@rule(1.5, is_bit)
def comparison_of_related_values(site, _type):
    type = site.selector()
    atoms, declarations = few_values(site, type, site.rng.randint(1, 2))
    symbol, function = site.rng.choice([*ORDER.items(), *EQUALITY.items()])
    a, b = (tangle(site, type, atoms, site.rng.randint(0, 1)) for _ in range(2))
    return let(declarations, pure(f"({a} {symbol} {b})", function, a, b))


@rule(2)
def multiplexers_on_few_conditions(site, type):
    (conditions, first), (values, second) = few_values(site, BIT, 2), few_values(site, type, 2)

    def tree(depth):
        if depth == 0 or site.chance(0.2):
            return site.literal(type) if site.chance(0.3) else site.rng.choice(values)
        return choose(tangle(site, BIT, conditions, site.rng.randint(0, 1)),
                      tree(depth - 1), tree(depth - 1))
    return let(first + second, tree(2 if type.width > 16 else 3))


def bit_of(site, word, index, n):
    """A bit of a word at a place that follows the index: straight, shifted, rotated or reversed."""
    k = site.rng.randint(1, n)
    text, place = site.rng.choice([
        *[(f"{word}[:{index}:]", lambda i: i)] * 4,
        (f"{word}[:{n - 1} - {index}:]", lambda i: n - 1 - i),
        (f"{word}[:({index} + {k}) % {n}:]", lambda i: (i + k) % n),
        (f"{word}[:Int.min ({index} + {k}, {n - 1}):]", lambda i: min(i + k, n - 1)),
        (f"if {index} < {k} then 'b:0 else {word}[:{index} - {k}:]",
         lambda i: i - k if i >= k else n),
        (f"{word}[:{k - 1}:]", lambda i: k - 1)])
    return pure(f"({text})", lambda x, i: x >> place(i) & 1, word, named(index))


@rule(3, is_filled_vector)
def word_operation_bit_by_bit(site, type):
    (words, declarations), index = few_values(site, type, 2), site.name("i")
    atoms = [bit_of(site, word, index, type.width) for word in (*words, words[0])]
    element = tangle(site, BIT, atoms, 2)
    if site.chance(0.3):
        element = choose(site.leaf(BIT), element, site.rng.choice(atoms))
    if site.chance(0.2):
        odd_one, usual, at = tangle(site, BIT, atoms, 1), element, site.rng.randrange(type.width)
        element = pure(f"(if {index} = {at} then {odd_one} else {usual})",
                       lambda i, x, y: x if i == at else y, named(index), odd_one, usual)
    if site.chance(0.15):
        element = register(site, BIT, element)
    return let(declarations, gen(type, index, element))


@rule(1.5)
def register_that_may_be_constant(site, type):
    """It is constant when it is only ever loaded with its first value, or with itself."""
    name, values = site.name("q"), [site.literal(type) for _ in range(2)]
    next = site.rng.choice([named(name), *values])
    if site.chance(0.6):
        next = choose(site.expr(BIT), next, site.rng.choice([named(name), *values]))
    if site.chance(0.3):
        state = untimed(delay_by(next, type.width, 1))
    else:
        state = register(site, type, next, values[0].meaning({})(0))
    return let([recursive(f"val rec {name} : {type} = {state}", [name], [state])], named(name))


@rule(1, is_plain)
def twin_registers(site, type):
    """They may be merged only if they also start alike and reset alike."""
    next, declaration = bound(site, "v", type)
    a, b = (register(site, type, next, site.rng.choice([0, 0, 1]) & mask(type.width))
            if site.chance(0.7) else untimed(delay_by(next, type.width, 1)) for _ in range(2))
    return let([declaration], pure(f"({a} ^ {b})", int.__xor__, a, b))


@rule(0.7)
def dead_logic(site, type):
    dead = site.expr(vector(2))
    return let([value_declaration(f"val _ = {dead}", "_", dead)], site.expr(type))
