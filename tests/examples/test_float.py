"""The example of IEEE 754 arithmetic, against this machine's own."""
import math
import random
import struct

from driving import ExampleCase

FORMATS = {"e": (5, 10), "f": (8, 23), "d": (11, 52)}


def to_float(code, bits):
    return struct.unpack(f"<{code}", bits.to_bytes(struct.calcsize(code), "little"))[0]


def to_bits(code, value):
    """A double has more than twice the digits of the others, so rounding again does no harm."""
    if math.isnan(value):
        exponent, fraction = FORMATS[code]
        return (2 << exponent) - 1 << fraction - 1
    try:
        return int.from_bytes(struct.pack(f"<{code}", value), "little")
    except OverflowError:
        return to_bits(code, math.copysign(math.inf, value))


def operand_pairs(code, count):
    """Rich in zeros, subnormals, infinities, NaNs, ties, and sums that cancel."""
    exponent, fraction = FORMATS[code]
    chance, top = random.Random(1), (1 << exponent) - 1

    def number(near):
        scale = chance.choice([0, 0, 1, top - 1, top, top // 2, chance.randint(0, top),
                               *[near + chance.randint(-2, 2)] * 3, top // 2 - near,
                               near - fraction - chance.randint(0, 2)])
        digits = chance.choice([0, 1, (1 << fraction) - 1, 1 << chance.randrange(fraction),
                                chance.getrandbits(fraction), chance.getrandbits(fraction)])
        return (chance.getrandbits(1) << exponent | min(max(scale, 0), top)) << fraction | digits

    firsts = [number(chance.randint(0, top)) for _ in range(count)]
    return [[x, number(x >> fraction & top)] for x in firsts]


class Floats(ExampleCase):
    def check(self, code, stages, count):
        exponent, fraction = FORMATS[code]
        width, rows = 1 + exponent + fraction, operand_pairs(code, count)
        bench = self.bench("float.gm", f"clk x[{width}] y[{width}]",
                           f"product[{width}] sum[{width}]", rows, "-D", f"stages={stages}",
                           "-D", f"exponentBits={exponent}", "-D", f"fractionBits={fraction}")
        for (x, y), actual in zip(rows, self.simulate(bench)[stages:]):
            a, b = to_float(code, x), to_float(code, y)
            self.assertEqual(actual, (to_bits(code, a * b), to_bits(code, a + b)), (a, b))

    def test_half_precision(self):
        self.check("e", 1, 10000)
        self.check("e", 7, 5000)

    def test_single_precision(self):
        self.check("f", 4, 10000)

    def test_double_precision(self):
        self.check("d", 12, 3000)
