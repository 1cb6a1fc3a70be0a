"""Rules for the operators and for literals."""
import operator
import struct

from .meaning import constant, pure
from .site import interesting_value, rule
from .types import BIT, is_vector, mask, signed, vector

BITWISE = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
EQUALITY = {"=": operator.eq, "<>": operator.ne}
FLOATS = {16: ("(10, 5)", ">e"), 32: ("(23, 8)", ">f"), 64: ("(52, 11)", ">d")}


def is_bit(type):
    return type == BIT


def is_plain(type):
    return not type.holds_union


def affords_multiplier(site, width):
    """Simulating a wide one gate by gate costs as much as a hundred other programs."""
    return width <= 9 or width <= 65 and site.chance(0.5 / width)


def vector_operands(site, type):
    """Two operands, of which one may be an int."""
    operands = [site.expr(type), site.expr(type) if site.chance(0.7) else
                site.number(1 << min(type.width, site.rng.choice([2, 4, 31])))]
    return operands[::-1] if site.chance(0.25) else operands


@rule(9, is_plain)
def bitwise(site, type):
    symbol = site.rng.choice("&|^^")
    a, b = site.expr(type), site.expr(type)
    return pure(f"({a} {symbol} {b})", BITWISE[symbol], a, b)


@rule(3, is_plain)
def invert(site, type):
    a = site.expr(type)
    return pure(f"(!{a})", lambda x: x ^ mask(type.width), a)


@rule(8, is_vector)
def add_or_subtract(site, type):
    symbol, sign = site.rng.choice([("+", 1), ("-", -1)])
    a, b = vector_operands(site, type)
    return pure(f"({a} {symbol} {b})", lambda x, y: x + sign * y & mask(type.width), a, b)


@rule(3, is_vector)
def multiply(site, type):
    if affords_multiplier(site, type.width):
        a, b = vector_operands(site, type)
    else:
        a, b = site.expr(type), site.number(7)
    return pure(f"({a} * {b})", lambda x, y: x * y & mask(type.width), a, b)


def divided(symbol, a, b, width):
    if symbol == "%":
        return a % b if b else a
    return a // b if b else mask(width)


@rule(2, lambda type: is_vector(type) and type.width > 0)
def divide(site, type):
    symbol = site.rng.choice("/%")
    if affords_multiplier(site, type.width):
        a, b = vector_operands(site, type)
    else:
        power = 1 << site.rng.randrange(type.width)
        a, b = site.expr(type), constant(str(power), power)
    return pure(f"({a} {symbol} {b})", lambda x, y: divided(symbol, x, y, type.width), a, b)


@rule(3, is_bit)
def logic_in_words(site, type):
    a, b, c = (site.shallow(2).expr(type) for _ in range(3))
    return site.rng.choice([
        pure(f"({a} andalso {b} orelse not {c})", lambda x, y, z: x and y or not z, a, b, c),
        pure(f"({a} orelse {b} andalso {c})", lambda x, y, z: x or y and z, a, b, c),
        pure(f"(not {a} andalso {b} = {c})", lambda x, y, z: not x and y == z, a, b, c)])


@rule(1.5, is_vector)
def negate(site, type):
    a = site.expr(type)
    return pure(f"({site.rng.choice(['~', 'BitArray.twosComp '])}{a})",
                lambda x: -x & mask(type.width), a)


def shifted(symbol, value, amount, width):
    amount = min(amount, width)
    if symbol == "<<":
        return value << amount & mask(width)
    return (signed(value, width) if symbol == ">>>" else value) >> amount & mask(width)


@rule(6, is_vector)
def shift(site, type):
    symbol, a = site.rng.choice(["<<", ">>", ">>>"]), site.expr(type)
    if site.chance(0.5):
        amount = site.expr(site.selector())
    else:
        amount = site.number(1 << 31 if site.chance(0.05) else type.width + 2)
    return pure(f"({a} {symbol} {amount})", lambda x, n: shifted(symbol, x, n, type.width),
                a, amount)


@rule(7, is_bit)
def compare_vectors(site, _type):
    symbol, function = site.rng.choice([*ORDER.items(), *EQUALITY.items()])
    a, b = vector_operands(site, site.some_vector() if site.chance(0.6) else site.small_vector())
    return pure(f"({a} {symbol} {b})", function, a, b)


@rule(5, is_bit)
def compare_any_type(site, _type):
    symbol, function = site.rng.choice(list(EQUALITY.items()))
    type = site.some_type()
    a, b = site.expr(type), site.expr(type)
    return pure(f"({a} {symbol} {b})", lambda x, y: function(type.canonical(x), type.canonical(y)),
                a, b)


@rule(5, is_bit)
def reduce(site, _type):
    type = site.some_vector() if site.chance(0.6) else site.small_vector()
    symbol, function = site.rng.choice([("&->", lambda x: x == mask(type.width)), ("|->", bool),
                                        ("^->", lambda x: bin(x).count("1") % 2)])
    a = site.expr(type)
    return pure(f"({symbol}{a})", function, a)


@rule(1.5, is_bit)
def collapse(site, _type):
    symbol, type = site.rng.choice("&|^"), site.selector()
    a, b = site.expr(type), site.expr(type)
    return pure(f"({a} {symbol * 2} {b})", lambda x, y: BITWISE[symbol](bool(x), bool(y)), a, b)


@rule(0.7, is_vector)
def computed_literal(site, type):
    if site.chance(0.5) or not type.width:
        number = site.number(1 << type.width)
        return pure(f"({type.width}'u:{number})", int, number)
    value = interesting_value(site.rng, type.width)
    return constant(f"({type.width}'s:{signed(value, type.width)})".replace("-", "~"), value)


@rule(3, lambda type: type in map(vector, FLOATS))
def float_literal(site, type):
    shape, packing = FLOATS[type.width]
    digits = f"{site.rng.uniform(-9, 9):.5f}e{site.rng.randint(-9, 3)}"
    return constant(f"({shape}'r:{digits})".replace("-", "~"),
                    int.from_bytes(struct.pack(packing, float(digits)), "big"))
