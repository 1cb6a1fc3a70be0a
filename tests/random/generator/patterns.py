"""Patterns over hardware."""
from typing import Callable, NamedTuple

from .meaning import lift
from .site import interesting_value
from .types import BIT, Array, Record, Union, int_text, is_vector


class Pattern(NamedTuple):
    text: str
    matches: Callable = lambda _value: True
    bindings: tuple = ()  # each a Wire, and the function that takes its value from the whole

    @property
    def wires(self):
        return tuple(wire for wire, _ in self.bindings)

    def bind(self, env, signal):
        return {**env, **{wire.expr.text: lift(take, signal) for wire, take in self.bindings}}

    def within(self, select):
        """The same pattern, matched against a part of a larger value."""
        bindings = tuple((wire, lambda value, take=take: take(select(value)))
                         for wire, take in self.bindings)
        return Pattern(self.text, lambda value: self.matches(select(value)), bindings)


def literal_pattern(site, type, value):
    text = type.literal(value).strip("()")
    if type.width and site.chance(0.5):
        text = int_text(site.rng, value) if type != BIT else str(value)
        # Binary digits might be taken to give the size as well.
        text = f"0b{value:0{type.width}b}" if text.startswith("0b") else text
    return Pattern(text, lambda given: given == value)


def wildcard_pattern(site, type):
    value, wild = (interesting_value(site.rng, type.width) for _ in range(2))
    digits = ["?" if wild >> i & 1 else str(value >> i & 1) for i in reversed(range(type.width))]
    return Pattern("0b" + "".join(digits), lambda given: (given ^ value) & ~wild == 0)


def pinned_pattern(site, type):
    """What equals a constant that the program declares."""
    name, value = site.program.names.plain("PINNED"), interesting_value(site.rng, type.width)
    is_plain = is_vector(type) and type.width and site.chance(0.3)
    site.program.constants.append(f"val {name} = {value if is_plain else type.literal(value)}")
    return Pattern(f"^{name}", lambda given: type.canonical(given) == type.canonical(value))


def either_pattern(site, type, binds):
    """Two patterns that bind nothing, or two that bind one name to different places."""
    twins = [i for i, part in enumerate(type.parts) if part == type.parts[0]]
    if binds and isinstance(type, Record) and len(twins) > 1:
        wire = site.wire("p", type.parts[0])
        sides = [pattern_of_parts(site, type, True, {i: Pattern(wire.expr.text)}, binds=False)
                 for i in twins[:2]]
        bindings = ((wire, lambda value: type.part(value, twins[not sides[0].matches(value)])),)
    else:
        sides, bindings = [pattern_for(site, type, True, 0.03, binds=False) for _ in range(2)], ()
    return Pattern(f"({sides[0].text} | {sides[1].text})",
                   lambda value: any(side.matches(value) for side in sides), bindings)


def constructor_pattern(site, type, tag, refutable, binds=True):
    payload = type.payloads[tag]
    inner = pattern_for(site, payload, refutable, binds=binds) if payload else Pattern("")
    inner = inner.within(lambda value: type.payload(value, tag))
    return Pattern(type.syntax(tag, f"({inner.text})"),
                   lambda value: type.tag(value) == tag and inner.matches(value), inner.bindings)


def pattern_of_parts(site, type, refutable, given=None, binds=True):
    parts = [((given or {}).get(i) or pattern_for(site, part, refutable, 0.5, binds))
             .within(lambda v, i=i: type.part(v, i)) for i, part in enumerate(type.parts)]
    texts = [part.text for part in parts]
    text = type.syntax(texts, site.rng) if isinstance(type, Record) else f"#[{', '.join(texts)}]"
    if isinstance(type, Record) and not type.is_tuple and set(texts) != {"_"} and site.chance(0.5):
        fields = [f"{label} = {text}" for label, text in zip(type.labels, texts) if text != "_"]
        text = f"#{{{', '.join(fields)}, ...}}"
    return Pattern(text, lambda value: all(part.matches(value) for part in parts),
                   tuple(binding for part in parts for binding in part.bindings))


def catch_all(site, type, binds=True):
    if not binds or site.chance(0.4):
        return Pattern("_")
    wire = site.wire("p", type)
    return Pattern(wire.expr.text, bindings=((wire, int),))


def pattern_for(site, type, refutable, vagueness=0.15, binds=True):
    if site.chance(vagueness):
        return catch_all(site, type, binds)
    if refutable and site.chance(0.2):
        is_either = site.rng.randrange(3) < 2
        return either_pattern(site, type, binds) if is_either else pinned_pattern(site, type)
    if refutable and is_vector(type) and type.width and site.chance(0.3):
        return wildcard_pattern(site, type)
    is_short_array = isinstance(type, Array) and 0 < type.length <= 5
    if isinstance(type, Record) or is_short_array and (type.element != BIT or site.chance(0.4)):
        return pattern_of_parts(site, type, refutable, binds=binds)
    if refutable and isinstance(type, Union):
        return constructor_pattern(site, type, site.rng.randrange(len(type.payloads)), True, binds)
    if refutable and (type == BIT or is_vector(type)):
        return literal_pattern(site, type, interesting_value(site.rng, type.width))
    return catch_all(site, type, binds)


def covering_patterns(site, type):
    """Patterns that between them match every value."""
    if isinstance(type, Union) and site.chance(0.6):
        patterns = [constructor_pattern(site, type, tag, False)
                    for tag in range(len(type.payloads))]
    elif (type == BIT or is_vector(type) and 0 < type.width <= 3) and site.chance(0.4):
        patterns = [literal_pattern(site, type, value) for value in range(1 << type.width)]
    else:
        return [pattern_for(site, type, True, 0.03) for _ in range(site.rng.randint(1, 4))] + [
            catch_all(site, type)]
    site.rng.shuffle(patterns)
    return [pattern_for(site, type, True, 0)] * site.chance(0.3) + patterns
