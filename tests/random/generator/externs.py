"""The rule for black boxes. Each has a model for gemini-sim, and for the other simulators an
implementation, which is a Gemini program with the same header."""
from typing import Optional

from .idioms import tangle
from .library import is_filled_vector
from .meaning import Declaration, Expr, let, named
from .site import Site, rule
from .types import Type


@rule(0.6, is_filled_vector)
def black_box(site: Site, type: Type) -> Optional[Expr]:
    if not site.program.has_black_boxes:
        return None
    name = site.program.names.plain(f"box{site.program.seed}_")
    header = f"#(left: {type}, right: {type}) : {type}"
    body = tangle(site, type, [named("left"), named("right")], 2)
    site.program.implementations[name] = f"module main {header} = {body}\n"
    a, b = site.expr(type), site.expr(type)
    return let([Declaration(f"extern module {name} {header} = {body}", dict)],
               Expr(f"({name} #({a}, {b}))",
                    lambda env: body.meaning({"left": a.meaning(env), "right": b.meaning(env)})))
