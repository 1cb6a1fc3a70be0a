"""Hardware types. A value of any type is one integer: its bits, packed as in a port."""
from dataclasses import dataclass
from functools import cached_property


def mask(width):
    return (1 << width) - 1


def signed(value, width):
    return value - (value >> (width - 1) << width) if width else 0


def int_text(rng, value):
    """In any base, now and then with its digits in groups."""
    return format(value, rng.choice(["d", "d", "_d", "#x", "#_x", "#o", "#_b"]))


class Type:
    parts = ()

    @cached_property
    def width(self):
        return sum(part.width for part in self.parts)

    @cached_property
    def offsets(self):
        offsets = [0]
        for part in self.parts:
            offsets.append(offsets[-1] + part.width)
        return offsets

    @cached_property
    def holds_union(self):
        return any(part.holds_union for part in self.parts)

    def part(self, value, index):
        return value >> self.offsets[index] & mask(self.parts[index].width)

    def split(self, value):
        return [self.part(value, index) for index in range(len(self.parts))]

    def join(self, *values):
        return sum(value << offset for value, offset in zip(values, self.offsets))

    def canonical(self, value):
        """The value as constructors would have made it: what `=` compares."""
        if not self.holds_union:
            return value
        return self.join(*(part.canonical(v) for part, v in zip(self.parts, self.split(value))))


@dataclass(frozen=True)
class Bit(Type):
    width = 1

    def __str__(self):
        return "bit"

    def substitute(self, _arguments):
        return self

    def literal(self, value):
        return f"'b:{value}"


BIT = Bit()


@dataclass(frozen=True)
class Array(Type):
    element: Type
    length: int

    def __str__(self):
        return f"{self.element}[{self.length}]"

    @cached_property
    def parts(self):
        return (self.element,) * self.length

    def substitute(self, arguments):
        return Array(self.element.substitute(arguments), self.length)

    def literal(self, value):
        if self.element == BIT:
            digits = value if value < 1000 else f"#'x:{value:x}"
            return f"({self.length}'u:{digits})"
        if not self.length:
            return f"(Array.replicate <:0:> {self.element.literal(0)})"
        return f"#[{', '.join(map(self.element.literal, self.split(value)))}]"


def vector(width):
    return Array(BIT, width)


def is_vector(type):
    return isinstance(type, Array) and type.element == BIT


@dataclass(frozen=True)
class Record(Type):
    """The labels are in packed order. A tuple's are "1", "2" and so on."""
    labels: tuple
    parts: tuple = ()

    @property
    def is_tuple(self):
        return self.labels[:1] in ((), ("1",))

    def __str__(self):
        if self.labels and self.is_tuple:
            return f"({' #* '.join(map(str, self.parts))})"
        return "#{" + ", ".join(f"{n}: {t}" for n, t in zip(self.labels, self.parts)) + "}"

    def substitute(self, arguments):
        return Record(self.labels, tuple(part.substitute(arguments) for part in self.parts))

    def syntax(self, items, rng=None):
        """An expression or pattern of these items; with `rng`, the fields are in any order."""
        if self.is_tuple:
            return f"#({', '.join(map(str, items))})"
        fields = [f"{label} = {item}" for label, item in zip(self.labels, items)]
        if rng:
            rng.shuffle(fields)
        return "#{" + ", ".join(fields) + "}"

    def literal(self, value):
        return self.syntax([part.literal(v) for part, v in zip(self.parts, self.split(value))])


def tuple_of(*parts):
    return Record(tuple(str(index + 1) for index in range(len(parts))), parts)


def record_of(fields):
    labels = tuple(sorted(fields))
    return Record(labels, tuple(fields[label] for label in labels))


@dataclass(frozen=True)
class TypeVariable(Type):
    index: int

    def __str__(self):
        return "'" + "ab"[self.index]

    def substitute(self, arguments):
        return arguments[self.index]


def apply_type(name, arguments):
    if len(arguments) > 1:
        return f"({', '.join(map(str, arguments))}) {name}"
    return " ".join([*map(str, arguments), name])


@dataclass(frozen=True)
class Datatype:
    """An hdatatype declaration. A constructor that takes nothing has None for a payload."""
    name: str
    arity: int
    constructors: tuple
    payloads: tuple

    def __str__(self):
        head = apply_type(self.name, [TypeVariable(index) for index in range(self.arity)])
        arms = (f"{name} of {payload}" if payload else name
                for name, payload in zip(self.constructors, self.payloads))
        return f"hdatatype {head} = {' |: '.join(arms)}"


@dataclass(frozen=True)
class Union(Type):
    datatype: Datatype
    arguments: tuple
    holds_union = True

    def __str__(self):
        return f"({apply_type(self.datatype.name, self.arguments)})"

    @cached_property
    def payloads(self):
        return [payload and payload.substitute(self.arguments)
                for payload in self.datatype.payloads]

    @cached_property
    def tag_offset(self):
        return max(payload.width if payload else 0 for payload in self.payloads)

    @cached_property
    def width(self):
        return self.tag_offset + (len(self.payloads) - 1).bit_length()

    def substitute(self, arguments):
        return Union(self.datatype, tuple(given.substitute(arguments) for given in self.arguments))

    def tag(self, value):
        return min(value >> self.tag_offset, len(self.payloads) - 1)

    def payload(self, value, tag):
        return value & mask(self.payloads[tag].width) if self.payloads[tag] else 0

    def make(self, tag, payload=0):
        return tag << self.tag_offset | payload

    def canonical(self, value):
        tag = self.tag(value)
        payload = self.payloads[tag]
        return self.make(tag, payload.canonical(self.payload(value, tag)) if payload else 0)

    def syntax(self, tag, payload_text):
        name = self.datatype.constructors[tag]
        return f"({name} {payload_text})" if self.payloads[tag] else name

    def pinned(self, text):
        """A constructor alone may not tell the type's arguments."""
        return f"(let val it : {self} = {text} in it end)" if self.arguments else text

    def literal(self, value):
        tag = self.tag(value)
        payload = self.payload(value, tag)
        if value != self.make(tag, payload):
            return f"(HW.fromBits #({self.literal(0)}, {vector(self.width).literal(value)}))"
        return self.pinned(self.syntax(tag, self.payloads[tag] and
                                       self.payloads[tag].literal(payload)))
