"""Rules for multiplexers: `if`, `case` and indexing on hardware."""
from .aggregates import array_holding
from .meaning import Expr, pure, remembered
from .patterns import covering_patterns
from .site import rule
from .types import BIT, Union, tuple_of


def choose(condition, then, otherwise):
    return pure(f"(if {condition} then {then} else {otherwise})", lambda c, x, y: x if c else y,
                condition, then, otherwise)


@rule(6)
def hardware_if(site, type):
    return choose(site.expr(BIT), site.expr(type), site.expr(type))


@rule(3, lambda type: isinstance(type, Union) and None in type.payloads)
def bare_constructor_beside_another_branch(site, type):
    tag = type.payloads.index(None)
    bare = pure(type.syntax(tag, ""), lambda: type.make(tag))
    return choose(site.expr(BIT), *site.rng.sample([bare, site.expr(type)], 2))


def scrutinee_type(site):
    unions = [wire.type for wire in site.wires if wire.type.holds_union]
    if unions and site.chance(0.5):
        return site.rng.choice(unions)
    return site.rng.choice([BIT, site.small_vector(), site.small_vector(), site.some_type(),
                            tuple_of(BIT, site.small_vector())])


@rule(5)
def hardware_case(site, type):
    subject_type = scrutinee_type(site)
    subject, patterns = site.expr(subject_type), covering_patterns(site, subject_type)
    inner = site.shallow(1 if len(patterns) > 3 or type.width > 16 else 2)
    arms = [(pattern, inner.seeing(*pattern.wires).expr(type)) for pattern in patterns]

    def meaning(env):
        value = subject.meaning(env)
        results = [(pattern, body.meaning(pattern.bind(env, value))) for pattern, body in arms]
        return remembered(lambda step: next(result(step) for pattern, result in results
                                            if pattern.matches(value(step))))
    text = "\n   |: ".join(f"{pattern.text} => {body}" for pattern, body in arms)
    return Expr(f"(case {subject} of\n      {text})", meaning)


@rule(3)
def hardware_index(site, type):
    array = array_holding(site, type)
    a, index = site.expr(array), site.expr(site.selector())
    return pure(f"({a}[:{index}:])", lambda x, i: array.part(x, i) if i < array.length else 0,
                a, index)
