"""Rules that build arrays, records and unions, take them apart, and name values."""
from .meaning import Declaration, Expr, let, lift, named, pure, steady, value_declaration
from .names import LABELS
from .patterns import pattern_for
from .site import Number, Wire, convert, part_of, rule
from .types import Array, Record, Union, record_of, tuple_of

ATTRIBUTES = ["[@keep] ", '[@name = "reg"] ', '[@mark_debug = "true"] ', "[@weight = 3] [@keep] "]


def is_array(type):
    return isinstance(type, Array)


def is_filled_array(type):
    return is_array(type) and type.length > 0


def for_each_element(site, type):
    """The site of an expression that is built once for each element."""
    return site.shallow(1 if type.length > 8 else 2)


def with_index(site, limit):
    index = site.name("i")
    return site.at(numbers=site.numbers + (Number(index, limit),)), index


def gen(type, index, element):
    def meaning(env):
        return lift(type.join, *[element.meaning({**env, index: steady(i)})
                                 for i in range(type.length)])
    return Expr(f"#[{type.length}; gen {index} => {element}]", meaning)


@rule(4, lambda type: is_filled_array(type) and type.length <= 5)
def array_literal(site, type):
    items = [site.shallow(2).expr(type.element) for _ in type.parts]
    return pure(f"#[{', '.join(map(str, items))}]", type.join, *items)


@rule(12, lambda type: isinstance(type, Record))
def record_literal(site, type):
    items = [site.shallow(1 if len(type.parts) > 3 else 9).expr(part) for part in type.parts]
    return pure(type.syntax(items, site.rng), type.join, *items)


def has_named_fields(type):
    return isinstance(type, Record) and not type.is_tuple


@rule(5, has_named_fields)
def update_fields(site, type):
    places = site.rng.sample(range(len(type.parts)), site.rng.randint(1, len(type.parts)))
    old, items = site.expr(type), [site.shallow(2).expr(type.parts[place]) for place in places]
    fields = ", ".join(f"{type.labels[place]} = {item}" for place, item in zip(places, items))
    return pure(f"#{{{old} with {fields}}}", lambda record, *new: type.join(
        *{**dict(enumerate(type.split(record))), **dict(zip(places, new))}.values()), old, *items)


@rule(3, has_named_fields)
def punned_fields(site, type):
    """The fields' names may hide others, so nothing else is written in their scope."""
    items = [site.shallow(1).expr(part) for part in type.parts]
    fields = ", ".join(label if site.chance(0.7) else f"{label} = {label}" for label in type.labels)
    return pure(f"(let val #({', '.join(type.labels)}, _) = #({', '.join(map(str, items))}, #())"
                f" in #{{{fields}}} end)", type.join, *items)


@rule(20, lambda type: isinstance(type, Union))
def construct(site, type):
    tag = site.rng.randrange(len(type.payloads))
    payloads = [site.expr(type.payloads[tag])] if type.payloads[tag] else []
    return pure(type.pinned(type.syntax(tag, *payloads or [""])),
                lambda *payload: type.make(tag, *payload), *payloads)


@rule(3, is_filled_array)
def generate(site, type):
    inner, index = with_index(for_each_element(site, type), type.length)
    return gen(type, index, inner.expr(type.element))


@rule(2, is_filled_array)
def generate_from_itself(site, type):
    name = site.name("chain")
    inner, index = with_index(for_each_element(site, type), type.length)
    place, before = site.rng.choice([("- 1", lambda i: i - 1), ("/ 2", lambda i: i // 2)])
    earlier = Wire(Expr(f"({name}[:{index} {place}:])",
                        lambda env: env[name][before(env[index](0))]), type.element, site.delay)
    first, later = site.expr(type.element), inner.seeing(earlier, earlier).expr(type.element)

    def meaning(env):
        elements = [first.meaning(env)]
        for i in range(1, type.length):
            elements.append(later.meaning({**env, index: steady(i), name: elements}))
        return lift(type.join, *elements)
    text = f"val {name} = #[{type.length}; gen {index} => if {index} = 0 then {first} else {later}]"
    return let([value_declaration(text, name, Expr("", meaning))], named(name))


def array_holding(site, type):
    arrays = [wire.type for wire in site.wires
              if is_filled_array(wire.type) and wire.type.element == type]
    if arrays and site.chance(0.7):
        return site.rng.choice(arrays)
    return Array(type, site.rng.randint(1, 2 if type.width > 16 else 6))


@rule(2)
def index_by_int(site, type):
    array = array_holding(site, type)
    a, index = site.expr(array), site.number(array.length)
    return pure(f"({a}[:{index}:])", array.part, a, index)


@rule(1)
def field(site, type):
    if site.chance(0.5):
        record = tuple_of(*site.rng.sample([type, site.some_type(16)], 2))
    else:
        record = record_of(dict(zip(site.rng.sample(LABELS, 2), [type, site.some_type(16)])))
    return part_of(site.expr(record), record, record.parts.index(type))


@rule(2)
def reinterpret(site, type):
    given = site.some_type()
    return convert(site.rng, site.expr(given), given, type)


def declare_value(site):
    """A `val` with a name, an annotation or a pattern. Returns it, and the wires it binds."""
    type = site.some_type()
    value = site.expr(type)
    if isinstance(type, Record) and site.chance(0.6):
        pattern = pattern_for(site, type, refutable=False)
        return Declaration(f"val {pattern.text} = {value}",
                           lambda env: pattern.bind(env, value.meaning(env))), pattern.wires
    wire = site.wire("v", type)
    annotation = site.rng.choice(["", "", f" : {type}",
                                  "" if site.in_module else f" : {type} @ {site.delay}"])
    attribute = site.rng.choice(ATTRIBUTES) * site.chance(0.1)
    return value_declaration(f"{attribute}val {wire.expr}{annotation} = {value}", wire.expr.text,
                             value), (wire,)


@rule(3)
def local_value(site, type):
    declaration, wires = declare_value(site)
    return let([declaration], site.seeing(*wires).expr(type))
