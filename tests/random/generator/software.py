"""Rules that carry hardware through software: functions, lists, refs and software choices."""
from .aggregates import array_holding, for_each_element, is_filled_array
from .meaning import Expr, lift, named, pure, same
from .site import Wire, rule
from .types import Array


def wrapped_parameter(site, type):
    """A software parameter's name, and the wire inside it."""
    name = site.name("s")
    return name, Wire(same(f"(unsw {name})", named(name)), type, site.delay)


def elements(env, expr, type):
    whole = expr.meaning(env)
    return [lift(lambda value, i=i: type.part(value, i), whole) for i in range(type.length)]


@rule(1.5)
def software_choice(site, type):
    number, a, b = site.number(2), site.expr(type), site.expr(type)
    text = site.rng.choice([f"(if {number} = 0 then {a} else {b})",
                            f"(case {number} of 0 => {a} |: _ => {b})"])
    return Expr(text, lambda env: (b if number.meaning(env)(0) else a).meaning(env))


@rule(1)
def through_data(site, type):
    a, other = site.expr(type), site.literal(type)
    return same(site.rng.choice([
        f"(unsw (sw {a}))",
        f"(unsw (#2 (1, sw {a})))",
        f"(unsw (List.nth (List.rev [sw {a}, sw {other}], 1)))",
        f"(let val cell = ref (sw {other}) in unsw (cell := sw {a}; $cell) end)",
    ]), a)


@rule(1)
def function_applied_twice(site, type):
    function, (parameter, wire) = site.name("f"), wrapped_parameter(site, type)
    body, a = site.shallow(2).seeing(wire).expr(type), site.expr(type)

    def meaning(env):
        return body.meaning({**env, parameter: body.meaning({**env, parameter: a.meaning(env)})})
    return Expr(f"(let fun {function} {parameter} = sw {body}\n"
                f"in unsw ({function} ({function} (sw {a}))) end)", meaning)


@rule(1.5, is_filled_array)
def map_elements(site, type):
    given = Array(site.some_type(max(2, 40 // type.length)), type.length)
    parameter, wire = wrapped_parameter(site, given.element)
    body, a = for_each_element(site, type).seeing(wire).expr(type.element), site.expr(given)
    function = f"(fn {parameter} => sw {body})"
    text = site.rng.choice([
        f"(HW.map <:{function}:> {a})", f"(HW.map {function} {a})",
        f"(unsw (Array.fromList (List.map {function} (Array.toList (sw {a})))))"])
    return Expr(text, lambda env: lift(type.join, *[body.meaning({**env, parameter: element})
                                                    for element in elements(env, a, given)]))


@rule(1)
def fold_elements(site, type):
    given = array_holding(site, site.some_type(8))
    if given.length * type.width > 100:
        return None
    (item, item_wire), (total, total_wire) = (wrapped_parameter(site, given.element),
                                              wrapped_parameter(site, type))
    body = site.shallow(1).seeing(item_wire, total_wire).expr(type)
    first, a = site.expr(type), site.expr(given)
    function, way = f"(fn ({item}, {total}) => sw {body})", site.rng.choice("lr-")

    def meaning(env):
        signal = first.meaning(env)
        for element in elements(env, a, given)[::-1 if way == "r" else 1]:
            signal = body.meaning({**env, item: element, total: signal})
        return signal
    return Expr(f"(HW.fold <:{function}:> #({first}, {a}))" if way == "-" else
                f"(unsw (List.fold{way} {function} (sw {first}) (Array.toList (sw {a}))))", meaning)


@rule(1, lambda type: is_filled_array(type) and type.length <= 4)
def array_from_list(site, type):
    items = [site.shallow(1).expr(type.element) for _ in type.parts]
    return pure(f"(unsw (Array.fromList [{', '.join(f'sw {item}' for item in items)}]))",
                type.join, *items)
