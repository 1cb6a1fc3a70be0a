"""Rules for `@`: enables, resets, other clocks and edges, and the ways across between clocks."""
from typing import Callable, Optional

from .clocking import Clock, Controls
from .meaning import CIRCUIT, Declaration, Expr, let, named, pure, same, steady
from .operators import is_bit
from .site import Site, delay_by, interesting_value, rule, untimed
from .state import later, register
from .types import BIT, Type


def unchecked(expr: Expr) -> Expr:
    return same(f"(Clock.unchecked {expr})", expr)


def under(body: Expr, fields: dict[str, Expr]) -> Expr:
    def meaning(env: dict) -> Callable:
        given = {name: field.meaning(env) for name, field in fields.items()}
        return env[CIRCUIT].under(env[CIRCUIT].controls.within(**given), lambda: body.meaning(env))
    listed = ", ".join(f"{name} = {field}" for name, field in fields.items())
    return Expr(f"({body} @ #{{{listed}}})", meaning)


def some_clock(site: Site) -> Expr:
    """Its meaning is a Clock."""
    if site.clocks and site.chance(0.85):
        name = site.rng.choice(site.clocks)
        clock = Expr(name, lambda env: Clock(env[name]))
    else:
        clock = Expr("HW.clock", lambda env: env[CIRCUIT].controls.clock)
    if site.chance(0.75):
        return clock
    return Expr(f"(!{clock})", lambda env: clock.meaning(env).inverted())


def in_another_domain(site: Site) -> Site:
    wires = tuple(wire._replace(expr=unchecked(wire.expr), is_input=False) for wire in site.wires)
    return site.at(wires=wires, modules=tuple(m for m in site.modules if m.is_closed))


def steady_bit(site: Site) -> Expr:
    """One that cannot glitch, since other simulators would take a glitch for a reset."""
    inputs = [wire.expr for wire in site.wires if wire.is_input and wire.type == BIT]
    if inputs and site.chance(0.6):
        bit = site.rng.choice(inputs)
    else:
        bit = delay_by(site.shallow(1).expr(BIT), 1, 1)
    return pure(f"(!{bit})", lambda x: 1 - x, bit) if site.chance(0.5) else bit


def some_controls(site: Site, least: int) -> dict[str, Expr]:
    names = ["enable", "reset", *["asyncReset"] * site.program.has_async_resets]
    chosen = site.rng.sample(names, site.rng.choice([least, 1, 1, 2]))
    at_any_delay = site.shallow(1).at(delay=site.rng.choice([0, site.delay]))
    return {name: steady_bit(site) if name == "asyncReset" else at_any_delay.expr(BIT)
            for name in chosen}


def something_clocked(site: Site, type: Type) -> Expr:
    if site.chance(0.3):
        return later(site, 1, lambda before: delay_by(before.expr(type), type.width, 1))
    return register(site, type, site.expr(type)) if site.chance(0.7) else site.expr(type)


@rule(3)
def enable_or_reset(site: Site, type: Type) -> Expr:
    return under(something_clocked(site, type), some_controls(site, 1))


def on_another_clock(site: Site, body: Expr) -> Expr:
    fields = {name: field if name == "asyncReset" else unchecked(field)
              for name, field in some_controls(site, 0).items()}
    return under(body, {"clock": some_clock(site), **fields})


@rule(4)
def another_clock(site: Site, type: Type) -> Optional[Expr]:
    if not site.program.has_clocks:
        return None
    return unchecked(on_another_clock(site, something_clocked(in_another_domain(site), type)))


@rule(1)
def clock_handed_down(site: Site, type: Type) -> Optional[Expr]:
    if not site.program.has_clocks:
        return None
    name, clock, data = site.module_name("latch"), some_clock(site), unchecked(site.expr(type))
    held = under(register(site, type, named("z")), {"clock": named("tick")})
    text = f"{'persistent ' * site.chance(0.8)}module {name} #(tick: bit, z: {type}) = {held}"

    def meaning(env: dict) -> Callable:
        tick = clock.meaning(env)
        env[CIRCUIT].has_doubtful_ports |= tick.is_default
        return held.meaning({**env, "tick": tick, "z": data.meaning(env)})
    use = Expr(f"({name} #(HW.untimed {clock}, {data}))", meaning)
    return let([Declaration(text, dict)], unchecked(use))


def on_a_bare_clock(env: dict, build: Callable, **resets: Callable) -> Callable:
    circuit = env[CIRCUIT]
    return circuit.under(Controls(circuit.controls.clock).within(**resets), build)


@rule(3, is_bit)
def synchroniser(site: Site, type: Type) -> Optional[Expr]:
    if not site.program.has_clocks:
        return None
    sent = on_another_clock(site, delay_by(in_another_domain(site).expr(type), 1, 1))
    stages = site.rng.randint(2, 3)

    def meaning(env: dict) -> Callable:
        signal = sent.meaning(env)
        return on_a_bare_clock(env, lambda: delay_by(Expr("", lambda _: signal), 1, stages)
                               .meaning(env))
    return untimed(Expr(f"(Clock.sync <:{stages}:> {sent})", meaning))


@rule(2, is_bit)
def synchronised_reset(site: Site, _type: Type) -> Optional[Expr]:
    if not site.program.has_async_resets:
        return None
    request = steady_bit(site)

    def meaning(env: dict) -> Callable:
        def stage(next: Callable) -> Callable:
            return env[CIRCUIT].register(next, 1, 1, resets=True)
        return on_a_bare_clock(env, lambda: stage(stage(steady(0))),
                               asyncReset=request.meaning(env))
    return untimed(Expr(f"(Clock.syncReset {request})", meaning))


@rule(1)
def stage_with_a_reset(site: Site, type: Type) -> Expr:
    def make(before: Site) -> Expr:
        held = register(site, type, before.expr(type), interesting_value(site.rng, type.width))
        return Expr(held.text.replace("HW.reg", "HW.stage", 1), held.meaning)
    return later(site, 1, make)
