"""Rules for the modules of the Array, BitArray and HW structures that hold no state."""
from .aggregates import is_array, is_filled_array
from .meaning import pure, same
from .operators import affords_multiplier, is_bit
from .site import convert, rule
from .types import BIT, Array, is_vector, mask, signed, tuple_of, vector


def is_filled_vector(type):
    return is_vector(type) and type.length > 0


@rule(3, is_array)
def concatenate(site, type):
    low_type = Array(type.element, site.rng.randint(0, type.length))
    low, high = site.expr(low_type), site.expr(Array(type.element, type.length - low_type.length))
    return pure(f"(Array.concat #({low}, {high}))", lambda x, y: x | y << low_type.width, low, high)


@rule(2, is_array)
def take_slice(site, type):
    spare = site.rng.randint(0, 3)
    a, start = site.expr(Array(type.element, type.length + spare)), site.number(spare + 1)
    return pure(f"(Array.slice <:({start}, {type.length}):> {a})",
                lambda x, at: x >> at * type.element.width & mask(type.width), a, start)


@rule(3, is_filled_array)
def slice_by_bounds(site, type):
    spare = site.rng.randint(0, 3)
    a, low = site.expr(Array(type.element, type.length + spare)), site.number(spare + 1)
    return pure(f"({a}[:{low} + {type.length - 1}:{low}:])",
                lambda x, at: x >> at * type.element.width & mask(type.width), a, low)


@rule(3, is_filled_vector)
def join_vectors(site, type):
    cuts = sorted(site.rng.randint(0, type.width) for _ in range(site.rng.randint(1, 2)))
    widths = [high - low for low, high in zip([0, *cuts], [*cuts, type.width])]
    parts = tuple_of(*[BIT if width == 1 and site.chance(0.7) else vector(width)
                       for width in widths])
    items = [site.shallow(2).expr(part) for part in parts.parts]
    return pure(f"({' ++ '.join(map(str, items[::-1]))})", parts.join, *items)


@rule(1.5, lambda type: is_filled_array(type) and type.length <= 9)
def update_element(site, type):
    a, index, element = site.expr(type), site.expr(site.selector()), site.expr(type.element)
    return pure(f"(Array.update #({a}, {index}, {element}))", lambda x, at, new: type.join(
        *[new if i == at else old for i, old in enumerate(type.split(x))]), a, index, element)


@rule(1, is_array)
def reverse(site, type):
    a = site.expr(type)
    return pure(f"(Array.reverse {a})", lambda x: type.join(*type.split(x)[::-1]), a)


@rule(1, is_array)
def replicate(site, type):
    a = site.expr(type.element)
    count = site.rng.choice([type.length, f"Array.length (sw {vector(type.length).literal(0)})"])
    return pure(f"(Array.replicate <:{count}:> {a})", lambda x: type.join(*[x] * type.length), a)


@rule(0.5, is_filled_array)
def zip_arrays(site, type):
    left, right = (Array(site.some_type(4), min(type.length, 4)) for _ in range(2))
    pairs = Array(tuple_of(left.element, right.element), left.length)
    a, b = site.expr(left), site.expr(right)
    zipped = pure(f"(HW.zip #({a}, {b}))",
                  lambda x, y: pairs.join(*map(pairs.element.join, left.split(x), right.split(y))),
                  a, b)
    return convert(site.rng, zipped, pairs, type)


@rule(1)
def from_bits(site, type):
    like, bits = site.leaf(type), site.expr(vector(type.width))
    return pure(f"(HW.fromBits #({like}, {bits}))", lambda _, value: value, like, bits)


@rule(2, is_filled_vector)
def extend(site, type):
    width = site.rng.randint(1, type.width)
    a = site.expr(vector(width))
    if site.chance(0.4):
        return same(f"(BitArray.zeroExtend <:{type.width}:> {a})", a)
    return pure(f"(BitArray.signExtend <:{type.width}:> {a})",
                lambda x: signed(x, width) & mask(type.width), a)


@rule(1.5, lambda type: is_vector(type) and type.width > 1)
def wide_product(site, type):
    n = site.rng.randint(1, type.width - 1 if affords_multiplier(site, type.width) else 2)
    n, m = site.rng.sample([n, type.width - n], 2)
    a, b = site.expr(vector(n)), site.expr(vector(m))
    if site.chance(0.5) or not affords_multiplier(site, type.width):
        return pure(f"(BitArray.mulWide #({a}, {b}))", int.__mul__, a, b)
    return pure(f"(BitArray.mulSigned #({a}, {b}))",
                lambda x, y: signed(x, n) * signed(y, m) & mask(type.width), a, b)


@rule(2, is_bit)
def less_signed(site, _type):
    n = site.some_vector().width or 1
    a, b = site.expr(vector(n)), site.expr(vector(n))
    return pure(f"(BitArray.lessSigned #({a}, {b}))", lambda x, y: signed(x, n) < signed(y, n),
                a, b)


@rule(1.5, is_filled_vector)
def rotate(site, type):
    way, sign = site.rng.choice([("Left", -1), ("Right", 1)])
    a, amount, n = site.expr(type), site.number(type.width + 2), type.width
    return pure(f"(BitArray.rotate{way} <:{amount}:> {a})",
                lambda x, k: (x << n | x) >> sign * k % n & mask(n), a, amount)


@rule(0.8, is_vector)
def count_ones(site, type):
    given = site.some_vector()
    a = site.expr(given)
    count = pure(f"(BitArray.popCount {a})", lambda x: bin(x).count("1"), a)
    return convert(site.rng, count, vector(given.width.bit_length()), type)
