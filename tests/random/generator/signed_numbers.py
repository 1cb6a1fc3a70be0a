"""Rules for the Signed structure."""
import operator
from fractions import Fraction
from typing import Optional

from .library import is_filled_vector
from .meaning import Expr, pure
from .operators import affords_multiplier, is_bit
from .site import Site, rule
from .types import Type, mask, signed, vector

COMPARISONS = {"less": operator.lt, "greater": operator.gt, "lessEqual": operator.le,
               "greaterEqual": operator.ge}
ARITHMETIC = {"min": min, "max": max,
              "divide": lambda x, y: int(Fraction(x, y)) if y else -1,
              "remainder": lambda x, y: x - y * int(Fraction(x, y)) if y else x}


@rule(1, is_bit)
def compare_signed(site: Site, _type: Type) -> Expr:
    (name, function), n = site.rng.choice(list(COMPARISONS.items())), site.some_vector().width or 1
    a, b = site.expr(vector(n)), site.expr(vector(n))
    return pure(f"(Signed.{name} #({a}, {b}))", lambda x, y: function(signed(x, n), signed(y, n)),
                a, b)


@rule(1, is_filled_vector)
def signed_arithmetic(site: Site, type: Type) -> Optional[Expr]:
    (name, function), n = site.rng.choice(list(ARITHMETIC.items())), type.width
    if not affords_multiplier(site, n):
        return None
    a, b = site.expr(type), site.expr(type)
    return pure(f"(Signed.{name} #({a}, {b}))",
                lambda x, y: function(signed(x, n), signed(y, n)) & mask(n), a, b)


@rule(1.5, is_filled_vector)
def signed_conversion(site: Site, type: Type) -> Expr:
    m, other, dropped = type.width, site.some_vector().width or 1, site.rng.randint(1, 4)
    text, n, function = site.rng.choice([
        ("abs", m, abs), (f"resize <:{m}:>", other, int),
        (f"saturate <:{m}:>", other, lambda x: max(min(x, mask(m - 1)), ~mask(m - 1))),
        (f"round <:{dropped}:>", m + dropped - 1, lambda x: round(Fraction(x, 1 << dropped)))])
    a = site.expr(vector(n))
    return pure(f"(Signed.{text} {a})", lambda x: function(signed(x, n)) & mask(m), a)
