"""Rules for time: registers, pipelines, memories and feedback."""
import re

from .aggregates import is_filled_array
from .choice import choose
from .clocking import Memory
from .library import is_filled_vector
from .meaning import (CIRCUIT, Declaration, Expr, delayed, let, lift, named, pure, recursive,
                      registered, steady, value_declaration)
from .operators import BITWISE
from .site import ANY_DELAY, Wire, convert, delay_by, interesting_value, part_of, rule, untimed
from .types import BIT, mask, record_of, tuple_of

SIZED_REGISTER = re.compile(r"\(HW\.reg #\((#|'b|\(\d+'u|\(?CON|\(let)")


def register(site, type, next, initial=None):
    if initial is None:
        initial = interesting_value(site.rng, type.width)
    return Expr(f"(HW.reg #({type.literal(initial)}, {next}))",
                lambda env: registered(env, next.meaning(env), type.width, initial))


def later(site, cycles, make):
    """`make(earlier site)` adds `cycles` of delay, which this site may not have to spend."""
    if site.delay >= cycles:
        return make(site.at(delay=site.delay - cycles))
    return untimed(make(site))


@rule(2)
def state_register(site, type):
    return register(site, type, site.expr(type))


@rule(2)
def pipeline_stage(site, type):
    cycles = site.rng.choice([0, 1, 1, 1, 1, 2, 3])
    return later(site, cycles, lambda before: delay_by(before.expr(type), type.width, cycles))


@rule(0.5)
def from_another_stage(site, type):
    return untimed(site.at(delay=site.rng.randrange(3)).expr(type))


@rule(1)
def align(site, type):
    """Only the top's inputs are sure not to suit any delay, so the parts are made from those."""
    inputs = [wire for wire in site.wires
              if wire.is_input and wire.delay <= site.delay and wire.type.width]
    if not inputs:
        return None
    early, late = site.rng.choice(inputs), site.rng.choice(inputs)
    latest = delay_by(late.expr, late.type.width, site.delay - late.delay)
    if late.type == BIT and site.chance(0.5):
        latest = pure(f"({latest} & 'b:0)", lambda _: 0, latest)
    fixed, parts = site.literal(BIT), tuple_of(late.type, early.type, BIT)

    def meaning(env):
        held = delayed(env, early.expr.meaning(env), early.type.width, site.delay - early.delay)
        return lift(parts.join, latest.meaning(env), held, fixed.meaning(env))
    aligned = Expr(f"(HW.align #({latest}, {early.expr}, {fixed}))", meaning)
    if site.chance(0.6):
        return convert(site.rng, part_of(aligned, parts, 1), early.type, type)
    return convert(site.rng, aligned, parts, type)


def ram_of(site, type):
    depth = site.rng.choice([1, 2, 3] if type.width > 16 else [1, 2, 3, 4, 4, 5, 8])
    # Only raddr sets the delay.
    writer, address = site.at(delay=site.rng.choice([site.delay, 0])), site.selector()
    pins = {"raddr": site.expr(address), "waddr": writer.expr(address),
            "wdata": writer.expr(type), "wen": writer.expr(BIT)}

    def meaning(env):
        raddr, waddr, wdata, wen = (pin.meaning(env) for pin in pins.values())
        memory = Memory([0] * depth)
        memory.write(env[CIRCUIT].controls, waddr, wdata, lift(int.__neg__, wen))
        return delayed(env, memory.read(raddr), type.width, 1)
    fields = ", ".join(f"{name} = {pin}" for name, pin in pins.items())
    return Expr(f"(HW.ram <:{depth}:> #{{{fields}}})", meaning)


@rule(0.8)
def ram(site, type):
    return later(site.shallow(1), 1, lambda before: ram_of(before, type))


@rule(0.6)
def rom(site, type):
    words = [interesting_value(site.rng, type.width) for _ in range(site.rng.randint(1, 9))]
    listed = ", ".join(f"sw {type.literal(word)}" for word in words)

    def make(before):
        address = before.expr(before.selector())
        word = pure("", lambda at: words[at] if at < len(words) else 0, address)
        return Expr(f"(HW.rom <:[{listed}]:> {address})", delay_by(word, type.width, 1).meaning)
    return later(site, 1, make)


def loop_breaker(site, type, itself):
    """An expression that reads nothing in its own cycle."""
    form = site.rng.choice(["reg", "reg", "enable", "enable", "clear", "dff", "ram", "instance"])
    if form == "dff":
        return later(site, 1, lambda before: delay_by(before.expr(type), type.width, 1))
    if form == "ram":
        return ram(site, type)
    next = site.expr(type)
    if form in ("enable", "clear"):
        next = choose(site.shallow(1).expr(BIT), *site.rng.sample([next, itself], 2))
    if form == "clear":
        next = choose(site.shallow(1).expr(BIT), site.literal(type), next)
    if form != "instance":
        return register(site, type, next)
    module, parameter = site.module_name("hold"), site.name("d")
    held = register(site, type, named(parameter))
    return Expr(f"(let persistent module {module} ({parameter}: {type}) = {held}"
                f" in {module} {next} end)",
                lambda env: held.meaning({**env, parameter: next.meaning(env)}))


def declare_state(site, first_type=None):
    """A `val rec` of registers, perhaps with some logic that reads them, and the wires it binds."""
    types = [first_type or site.some_type(70)] + [site.some_type(16)] * site.chance(0.3)
    registers = [site.wire("q", type) for type in types]
    logic = [site.wire("w", site.some_type(16))] * site.chance(0.25)
    wires, timed = registers + logic, not site.in_module and site.chance(0.2)
    # Only on a loop does a name suit any delay, and one of several may be read off the loop.
    inside = [wire if timed or len(wires) > 1 else wire._replace(delay=ANY_DELAY) for wire in wires]
    values = [loop_breaker(site.seeing(*inside), wire.type, wire.expr) for wire in registers]
    values += [site.seeing(*inside[:len(registers)]).expr(wire.type) for wire in logic]

    def annotation(wire, value):
        if not timed and SIZED_REGISTER.match(value.text) and site.chance(0.5):
            return ""
        return f" : {wire.type}" + f" @ {site.delay}" * timed
    lines = [f"{wire.expr}{annotation(wire, value)} = {value}"
             for wire, value in zip(wires, values)]
    site.rng.shuffle(lines)
    names = [wire.expr.text for wire in wires]
    return recursive("val rec " + "\nand ".join(lines), names, values), tuple(wires)


@rule(2.5)
def feedback(site, type):
    declaration, wires = declare_state(site, type)
    return let([declaration], wires[0].expr)


def settled(type, name, body):
    """A `val rec` with no true loop. Each round of substitution settles at least one more part."""
    def extend(env):
        signal = steady(0)
        for _ in type.parts:
            signal = body.meaning({**env, name: signal})
        return {**env, name: signal}
    return Declaration(f"val rec {name} : {type} = {body}", extend)


def bound(site, stem, type):
    """A name for a new expression, and its declaration."""
    wire, value = site.wire(stem, type), site.expr(type)
    return wire.expr, value_declaration(f"val {wire.expr} = {value}", wire.expr.text, value)


@rule(1.2, is_filled_vector)
def false_loop_through_a_word(site, type):
    name, (other, declaration) = site.name("run"), bound(site, "v", type)
    way, step = site.rng.choice(["<<", ">>"]), site.rng.randint(1, 3)
    # A carry runs upwards, so it makes no loop with a shift to the left.
    symbol = site.rng.choice("&|^^+" if way == "<<" else "&|^^")
    function = BITWISE.get(symbol, int.__add__)
    text, declarations = f"(({name} {way} {step}) {symbol} {other})", [declaration]
    if site.chance(0.3):
        module = site.module_name("step")
        declarations.append(Declaration(
            f"persistent module {module} #(l: {type}, r: {type}) = l {symbol} r", dict))
        text = f"({module} #({name} {way} {step}, {other}))"
    body = pure(text, lambda x, y: function(x << step if way == "<<" else x >> step, y)
                & mask(type.width), named(name), other)
    return let([*declarations, settled(type, name, body)], named(name))


@rule(0.8, lambda type: is_filled_array(type) and type.length <= 5)
def false_loop_through_elements(site, type):
    name, order = site.name("net"), site.rng.sample(range(type.length), type.length)
    items, inner = {}, site.shallow(1)
    for index in order:
        items[index] = inner.expr(type.element)
        inner = inner.seeing(Wire(part_of(named(name), type, index), type.element, ANY_DELAY))
    items = [items[index] for index in sorted(items)]
    body = pure(f"#[{', '.join(map(str, items))}]", type.join, *items)
    return let([settled(type, name, body)], named(name))


@rule(0.5)
def false_loop_through_fields(site, type):
    name, record = site.name("pair"), record_of({"a": type, "b": site.some_type(16)})
    source = Wire(part_of(named(name), record, 1), record.parts[1], ANY_DELAY)
    items = [site.seeing(source).expr(type), site.expr(source.type)]
    body = pure(record.syntax(items), record.join, *items)
    return let([settled(record, name, body)], part_of(named(name), record, 0))
