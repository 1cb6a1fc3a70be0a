"""Patterns over hardware."""
from typing import Callable, NamedTuple

from .meaning import lift
from .site import interesting_value
from .types import BIT, Array, Record, Union, is_vector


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


def literal_pattern(type, value):
    return Pattern(type.literal(value).strip("()"), lambda given: given == value)


def constructor_pattern(site, type, tag, refutable):
    payload = type.payloads[tag]
    inner = pattern_for(site, payload, refutable) if payload else Pattern("")
    inner = inner.within(lambda value: type.payload(value, tag))
    return Pattern(type.syntax(tag, f"({inner.text})"),
                   lambda value: type.tag(value) == tag and inner.matches(value), inner.bindings)


def pattern_of_parts(site, type, refutable):
    parts = [pattern_for(site, part, refutable, 0.5).within(lambda v, i=i: type.part(v, i))
             for i, part in enumerate(type.parts)]
    texts = [part.text for part in parts]
    text = type.syntax(texts, site.rng) if isinstance(type, Record) else f"#[{', '.join(texts)}]"
    return Pattern(text, lambda value: all(part.matches(value) for part in parts),
                   tuple(binding for part in parts for binding in part.bindings))


def catch_all(site, type):
    if site.chance(0.4):
        return Pattern("_")
    wire = site.wire("p", type)
    return Pattern(wire.expr.text, bindings=((wire, int),))


def pattern_for(site, type, refutable, vagueness=0.15):
    if site.chance(vagueness):
        return catch_all(site, type)
    is_short_array = isinstance(type, Array) and 0 < type.length <= 5
    if isinstance(type, Record) or is_short_array and (type.element != BIT or site.chance(0.4)):
        return pattern_of_parts(site, type, refutable)
    if refutable and isinstance(type, Union):
        return constructor_pattern(site, type, site.rng.randrange(len(type.payloads)), True)
    if refutable and (type == BIT or is_vector(type)):
        return literal_pattern(type, interesting_value(site.rng, type.width))
    return catch_all(site, type)


def covering_patterns(site, type):
    """Patterns that between them match every value."""
    if isinstance(type, Union) and site.chance(0.6):
        patterns = [constructor_pattern(site, type, tag, False)
                    for tag in range(len(type.payloads))]
    elif (type == BIT or is_vector(type) and 0 < type.width <= 3) and site.chance(0.4):
        patterns = [literal_pattern(type, value) for value in range(1 << type.width)]
    else:
        return [pattern_for(site, type, True, 0.03) for _ in range(site.rng.randint(1, 4))] + [
            catch_all(site, type)]
    site.rng.shuffle(patterns)
    return [pattern_for(site, type, True, 0)] * site.chance(0.3) + patterns
