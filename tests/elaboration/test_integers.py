"""Ints of any size, against Python's."""
import operator
import random

import harness

OPERATIONS = {
    "a + b": operator.add, "a - b": operator.sub, "a * b": operator.mul,
    "~a": lambda a, _: -a, "a + 1": lambda a, _: a + 1, "a - 1": lambda a, _: a - 1,
    "if b then a / b else 0": lambda a, b: a // b if b else 0,
    "if b then a % b else 0": lambda a, b: a % b if b else 0,
    "a < b": operator.lt, "a <= b": operator.le, "a = b": operator.eq, "a <> b": operator.ne,
    "a > b": operator.gt, "[a] >= [b]": operator.ge, "(a, 1) = (b, 1)": operator.eq,
    "a < 2147483647": lambda a, _: a < 2**31 - 1, "a <= 2147483647": lambda a, _: a < 2**31,
    "a >= ~2147483648": lambda a, _: a >= -2**31, "a > 0": lambda a, _: a > 0,
    "a + b - b = a": lambda a, b: 1,
    "Int.andb (a, b)": operator.and_, "Int.orb (a, b)": operator.or_,
    "Int.xorb (a, b)": operator.xor,
    "a << b % 131": lambda a, b: a << b % 131, "a >> b % 37": lambda a, b: a >> b % 37,
    "Int.shiftRight (a, b % 131)": lambda a, b: a >> b % 131,
    "Int.shiftLeft (a, b % 37)": lambda a, b: ((a << b % 37) + 2**31) % 2**32 - 2**31,
    "Int.clog2 (Int.abs a + 1)": lambda a, _: abs(a).bit_length(),
    "Int.fromString (Int.toString a)": lambda a, _: a,
    'Int.fromString (String.concat ["0x", Int.toHex (Int.abs a)])': lambda a, _: abs(a),
    "Real.round (Real.fromInt a)": lambda a, _: int(float(a)),
    "case a of 0 => 1 |: 1 => 2 |: 2 => 3 |: 3 => 4 |: 4 => 5 |: 5 => 6 |: _ => 0":
        lambda a, _: a + 1 if 0 <= a < 6 else 0,
}


def written(number):
    return str(int(number)).replace("-", "~")


class Integers(harness.TestCase):
    def evaluate(self, source, *options, status=0):
        return self.call("gemini-lower", "--eval", "-", *options, input=source, status=status)

    def test_every_operation_agrees_with_python(self):
        chance = random.Random(1)
        edges = [sign * (2**bits + step) for bits in (0, 31, 32, 63, 64, 128)
                 for step in (-1, 0, 1) for sign in (1, -1)]
        edges += [2**100 + 2**47, 2**100 + 2**47 + 1, 2**100 + 3 * 2**47]  # ties, as reals
        numbers = edges + [chance.randrange(-2**bits, 2**bits) for bits in range(5, 400, 25)]
        listed = ", ".join(f'"{number}"' for number in numbers)
        done = self.evaluate(f"""
            val numbers = List.map Int.fromString [{listed}]
            fun row a b = print (String.concat [
                String.join " " (List.map Int.toString [{", ".join(OPERATIONS)}]), "\\n"])
            val _ = List.map (fn a => List.map (row a) numbers) numbers""")
        lines = iter(done.stdout.splitlines())
        for a in numbers:
            for b in numbers:
                self.assertEqual(dict(zip(OPERATIONS, next(lines).split())),
                                 {name: written(f(a, b)) for name, f in OPERATIONS.items()}, (a, b))

    def test_large_ints_outlive_collections(self):
        done = self.evaluate("""
            let val powers = List.tabulate (1500, fn n => Int.pow (~3, n))
            in List.foldl (fn (a, b) => a + b) 0 powers end""")
        self.assertEqual(done.stdout, written(sum((-3)**n for n in range(1500))) + " : int\n")

    def test_a_definition_may_be_large(self):
        done = self.evaluate("let val n = 0 in n + 1 end", "-Dn=0xffff_ffff_ffff_ffff_ffff")
        self.assertEqual(done.stdout, f"{2**80} : int\n")

    def test_endless_squaring_meets_each_limit(self):
        source = "let fun square n = square (n * n) in square 3 end"
        for option in ("--max-steps=30000000", "--max-memory=4"):
            said = self.evaluate(source, option, status=1).stderr
            self.assertRegex(said, f"(?s)^<stdin>:1:.*{option.split('=')[0]}")
