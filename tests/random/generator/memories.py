"""The rule for memories with any ports."""
from typing import Callable

from .choice import choose
from .clocking import Memory
from .controls import in_another_domain, on_another_clock, some_controls, under
from .meaning import CIRCUIT, Declaration, Expr, constant, let, lift, steady, value_declaration
from .site import Site, delay_by, interesting_value, rule
from .state import later
from .types import BIT, Array, Type, mask, vector

# The environment's entry for the condition of the branches around a write.
GUARD = "<guard>"


def declare_memory(site: Site, name: str, type: Type) -> Declaration:
    depth = site.rng.choice([1, 2, 3] if type.width > 16 else [1, 2, 3, 4, 4, 5, 8])
    words = [interesting_value(site.rng, type.width) for _ in range(depth)]
    text = f"Memory.fromList [{', '.join(f'sw {type.literal(word)}' for word in words)}]"
    if site.chance(0.5):
        words, text = words[:1] * depth, f"Memory.make ({depth}, sw {type.literal(words[0])})"
    return Declaration(f"val {name} = {text}", lambda env: {**env, name: Memory(words)})


def write_port(site: Site, name: str, type: Type) -> Expr:
    has_lanes = isinstance(type, Array) and type.length <= 8 and site.chance(0.6)
    lanes = type if has_lanes else Array(type, 1)
    address, data = site.expr(site.selector()), site.expr(type)
    enable = site.expr(vector(lanes.length) if has_lanes else BIT)

    def stored_bits(guard: int, enables: int) -> int:
        return guard * lanes.join(*[mask(lanes.element.width) * (enables >> lane & 1)
                                    for lane in range(lanes.length)])

    def meaning(env: dict) -> Callable:
        env[name].write(env[CIRCUIT].note_state(type.width), address.meaning(env),
                        data.meaning(env), lift(stored_bits, env[GUARD], enable.meaning(env)))
        return steady(0)
    way, key = ("writeLanes", "lanes") if has_lanes else ("write", "enable")
    return Expr(f"(Memory.{way} <:{name}:> #{{address = {address}, data = {data}, "
                f"{key} = {enable}}})", meaning)


def in_branches(site: Site, name: str, type: Type, depth: int) -> Expr:
    if depth == 0 or site.chance(0.6):
        return write_port(site, name, type)
    condition, then = site.expr(BIT), in_branches(site, name, type, depth - 1)
    otherwise = in_branches(site, name, type, depth - 1) if site.chance(0.4) else constant("#()", 0)

    def meaning(env: dict) -> Callable:
        chosen = condition.meaning(env)
        then.meaning({**env, GUARD: lift(int.__and__, env[GUARD], chosen)})
        return otherwise.meaning({**env, GUARD: lift(lambda g, c: g & ~c, env[GUARD], chosen)})
    texts = [choose(condition, then, otherwise).text,
             f"(case {condition} of 0 => {otherwise} |: _ => {then})",
             f"(if {condition} then {then})"]
    # A `case` in this order would put the second branch's write first.
    return Expr(site.rng.choice(texts if otherwise.text == "#()" else texts[:1]), meaning)


def all_writes(site: Site, name: str, type: Type) -> Expr:
    """They share a clock, since two clocks that write one word fail a test."""
    is_foreign = site.program.has_clocks and site.chance(0.5)
    writer = (in_another_domain(site) if is_foreign else site).shallow(1)
    ports = [in_branches(writer, name, type, 2) for _ in range(site.rng.choice([1, 1, 1, 2]))]
    ports = [under(port, some_controls(writer, 1)) if site.chance(0.15) else port for port in ports]

    def meaning(env: dict) -> Callable:
        return [port.meaning({**env, GUARD: steady(1)}) for port in ports][0]
    writes = Expr(f"#({', '.join(map(str, ports))}, #())", meaning)
    return on_another_clock(site, writes) if is_foreign else writes


def read_port(site: Site, name: str) -> Expr:
    address = site.shallow(1).expr(site.selector())
    return Expr(f"(Memory.read <:{name}:> {address})",
                lambda env: env[name].read(address.meaning(env)))


@rule(2, lambda type: type.width > 0)
def memory(site: Site, type: Type) -> Expr:
    name = site.program.names.plain("store")
    declarations = [declare_memory(site, name, type)]
    if site.chance(0.9):
        writes = all_writes(site, name, type)
        declarations.append(value_declaration(f"val _ = {writes}", "_", writes))

    def word() -> Expr:
        if site.chance(0.5):
            return read_port(site, name)
        return later(site, 1, lambda before: delay_by(read_port(before, name), type.width, 1))
    return let(declarations, choose(site.leaf(BIT), word(), word()) if site.chance(0.4) else word())
