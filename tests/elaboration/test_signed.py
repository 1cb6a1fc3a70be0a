"""Signed, on every small input."""
import fractions

import harness


def signed(bits, size):
    return bits - (bits >> size - 1 << size)


def quotient(a, b):
    return int(fractions.Fraction(a, b)) if b else -1


def on_pairs(size):
    """Each expression, with the size of its result and a model."""
    table = {"less #(a, b)": (1, lambda a, b: a < b), "greater #(a, b)": (1, lambda a, b: a > b),
             "lessEqual #(a, b)": (1, lambda a, b: a <= b),
             "greaterEqual #(a, b)": (1, lambda a, b: a >= b),
             "min #(a, b)": (size, min), "max #(a, b)": (size, max),
             "isNegative a": (1, lambda a, _: a < 0), "abs a": (size, lambda a, _: abs(a)),
             "multiply #(a, b)": (2 * size, lambda a, b: a * b), "divide #(a, b)": (size, quotient),
             "remainder #(a, b)": (size, lambda a, b: a - b * quotient(a, b))}
    for m in range(1, size + 3):
        table[f"resize <:{m}:> a"] = m, lambda a, _: a
        table[f"saturate <:{m}:> a"] = m, lambda a, _, top=1 << m - 1: max(-top, min(a, top - 1))
    for k in range(size + 1):
        table[f"round <:{k}:> a"] = size + 1 - k, lambda a, _, k=k: round(a / 2**k)
    return table


class Library(harness.TestCase):
    def test_signed(self):
        for size in (1, 2, 4):
            table = on_pairs(size)
            rows = []
            for a in range(2**size):
                for b in range(2**size):
                    wanted = (f"{width}'u:{model(signed(a, size), signed(b, size)) % 2**width}"
                              for width, model in table.values())
                    rows.append(f"(sw #({size}'u:{a}, {size}'u:{b}), sw #({', '.join(wanted)}))")
            results = ", ".join(f"HW.toBits (Signed.{call})" for call in table)
            self.call("gemini-sim", self.lower(f"""
                module m #(a: bit[{size}], b: bit[{size}]) = #({results})
                testcase "all" of m = [{", ".join(rows)}]"""))
