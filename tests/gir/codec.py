"""Reads and writes .gir files from docs/ir.md alone, sharing nothing with the toolkit.

The writer checks nothing, so that tests can make designs that are wrong.
"""
import struct
import zlib
from dataclasses import dataclass, field

MAGIC = b"\x89GIR\r\n\x1a\n"
NONE = MASK = 0xffffffff

# What a, b and c hold: a net, another number, one that is 0 unless stated, or nothing.
OPS = {"const": "#--", "input": "#--", "not": "n--", "neg": "n--", "and": "nn-", "or": "nn-",
       "xor": "nn-", "add": "nn-", "sub": "nn-", "mul": "nn-", "eq": "nn-", "lt": "nn-",
       "slt": "nn-", "shl": "nn-", "shr": "nn-", "sra": "nn-", "all": "n--", "any": "n--",
       "parity": "n--", "mux": "nnn", "slice": "n#-", "concat": "##-", "select": "##n",
       "register": "#0-", "read": "n#-", "result": "##-",
       "div": "nn-", "mod": "nn-", "buffer": "n--", "drive": "nnn"}
OP_NAMES = list(OPS)
BIT, ARRAY, RECORD, UNION = range(4)
DATA, CLOCK, RESET, PIN = range(4)
FALLING_EDGE, ASYNC_RESET, SYNCHRONISER = 1, 2, 4
INT, TEXT, REAL, BIG_INT, BITS = range(5)
ASSERT, ASSUME, COVER, PRINT = range(4)
OF_MODULE, OF_NET, OF_MEMORY, OF_INSTANCE = range(4)
TABLE, ANY_INPUT = range(2)


def empty():
    return field(default_factory=list)


@dataclass
class Node:
    op: str
    width: int
    a: int = 0
    b: int = 0
    c: int = 0
    name: int = 0
    position: int = 0


@dataclass
class Port:
    name: int
    position: int
    layout: int
    role: int
    width: int
    net: int


@dataclass
class Register:
    output: int
    next: int
    initial: int
    clock: int
    reset: int = NONE
    enable: int = NONE


@dataclass
class Memory:
    name: int
    position: int
    width: int
    depth: int
    initial: int = NONE
    clock: int = NONE
    enable: int = NONE
    address: int = NONE
    data: int = NONE


@dataclass
class Instance:
    name: int
    position: int
    module: int
    inputs: int


@dataclass
class Write:
    memory: int
    flags: int
    clock: int
    enable: int
    address: int
    data: int


@dataclass
class Check:
    kind: int
    text: int
    scope: int
    position: int
    flags: int
    clock: int = NONE
    enable: int = NONE
    condition: int = NONE
    watches: list = empty()  # (name, layout, net)


@dataclass
class Attribute:
    subject: int
    index: int
    value: tuple  # as a parameter


@dataclass
class Module:
    name: int
    position: int = 0
    is_black_box: int = 0
    inputs: list = empty()
    outputs: list = empty()
    parameters: list = empty()  # (name, kind, string or number)
    nodes: list = empty()
    lists: list = empty()
    words: list = empty()
    registers: list = empty()
    memories: list = empty()
    instances: list = empty()
    model: int = NONE
    model_inputs: int = 0
    writes: list = empty()  # besides those that memories state
    kept: list = empty()
    checks: list = empty()
    attributes: list = empty()
    types: list = empty()  # (net, layout)
    write_positions: list = empty()  # if the design has hints


@dataclass
class Layout:
    kind: int
    name: int
    width: int
    count: int = 0  # of an array
    element: int = 0
    members: list = empty()  # (name, layout)


@dataclass
class Testcase:
    name: int
    position: int
    module: int
    cycles: int
    words: list


@dataclass
class Detail:
    kind: int = TABLE
    controls: list = empty()
    cares: list = empty()


@dataclass
class Design:
    strings: list = field(default_factory=lambda: [b""])
    positions: list = field(default_factory=lambda: [(0, 0, 0)])
    layouts: list = field(default_factory=lambda: [Layout(BIT, 0, 1)])
    top: int = 0
    modules: list = empty()
    testcases: list = empty()
    version: int = 1
    declares_clocks: int = 0
    details: list = empty()
    has_hints: bool = False


# The container

def header(length, version=1):
    start = MAGIC + struct.pack("<IQ", version, length)
    return start + struct.pack("<I", zlib.crc32(start))


def frame(tag, contents, stored=None):
    stored = zlib.compress(contents) if stored is None else stored
    section = tag + struct.pack("<QQ", len(contents), len(stored)) + stored
    return section + struct.pack("<I", zlib.crc32(section))


def pack(sections, extra=b"", version=1):
    body = b"".join(frame(tag, contents) for tag, contents in sections.items()) + extra
    return header(24 + len(body), version) + body


def version_of(data):
    return struct.unpack_from("<I", data, 8)[0]


def unpack(data):
    assert data[:24] == header(len(data), version_of(data))
    sections, at = {}, 24
    while at < len(data):
        tag, inflated, stored = struct.unpack_from("<4sQQ", data, at)
        end = at + 20 + stored
        assert struct.unpack_from("<I", data, end)[0] == zlib.crc32(data[at:end])
        sections[tag] = zlib.decompress(data[at + 20:end])
        assert len(sections[tag]) == inflated
        at = end + 4
    return sections


# Reading

class Source:
    def __init__(self, data):
        self.data, self.at = data, 0

    def take(self, length):
        self.at += length
        return self.data[self.at - length:self.at]

    def number(self):
        value = shift = 0
        while True:
            [byte] = self.take(1)
            value |= (byte & 0x7f) << shift
            shift += 7
            if byte < 0x80:
                return value

    def numbers(self, count):
        return [self.number() for _ in range(count)]

    def optional(self):
        return (self.number() - 1) & MASK

    def change(self, previous):
        number = self.number()
        return (previous + (-(number + 1) // 2 if number % 2 else number // 2)) & MASK

    def words(self):
        return self.numbers(self.number())

    def parameter(self):
        name, kind = self.numbers(2)
        return name, kind, self.change(0) if kind == INT else self.number()

    def array(self, read_item, first=None):
        """`read_item` is given the item before."""
        items = [first]
        for _ in range(self.number()):
            items.append(read_item(items[-1]))
        return items[1:]


def predict(nodes, period):
    if not nodes:
        return Node("const", 0)
    near = nodes[-period]
    if 2 * period <= len(nodes) and nodes[-2 * period].op == near.op:
        far = nodes[-2 * period]
        steps = near.a - far.a, near.b - far.b, near.c - far.c
    else:
        steps = [period * (kind == "n") for kind in OPS[near.op]]
    fields = [(value + step) & MASK for value, step in zip((near.a, near.b, near.c), steps)]
    return Node(near.op, near.width, *fields, near.name, near.position)


def read_nodes(source):
    count, nodes, period = source.number(), [], 1
    while len(nodes) < count:
        [flags] = source.take(1)
        period = source.number() if flags & 1 else period
        node = predict(nodes, period)
        node.op = OP_NAMES[source.number()] if flags & 2 else node.op
        node.width = source.number() if flags & 4 else node.width
        for flag, name, kind in zip((8, 16, 32), "abc", OPS[node.op]):
            if flags & flag:
                number = source.number()
                setattr(node, name, (len(nodes) - number) & MASK if kind == "n" else number)
            elif kind in "0-":
                setattr(node, name, 0)
        node.name = source.number() if flags & 64 else node.name
        node.position = source.number() if flags & 128 else node.position
        nodes.append(node)
        for _ in range(source.number()):
            nodes.append(predict(nodes, period))
    return nodes


def read_module(source):
    def port(_):
        return Port(*source.numbers(5), source.optional())

    return Module(
        *source.numbers(3), source.array(port), source.array(port),
        source.array(lambda _: source.parameter()),
        read_nodes(source), source.array(source.change, 0), source.words(),
        source.array(lambda last: Register(*map(source.change, vars(last).values())),
                     Register(0, 0, 0, 0, 0, 0)),
        source.array(lambda _: Memory(*source.numbers(4), *(source.optional() for _ in range(5)))),
        source.array(lambda last: Instance(*source.numbers(3), source.change(last.inputs)),
                     Instance(0, 0, 0, 0)))


def read_layout(source):
    layout = Layout(*source.numbers(3))
    if layout.kind == ARRAY:
        layout.count, layout.element = source.numbers(2)
    elif layout.kind != BIT:
        layout.members = source.array(lambda _: (source.number(), source.optional()))
    return layout


def read_additions(source, design):
    def check(_):
        return Check(*source.numbers(5), *(source.optional() for _ in range(3)),
                     source.array(lambda _: (*source.numbers(2), source.optional())))

    design.declares_clocks = source.number()
    for module in design.modules:
        module.model, module.model_inputs = source.optional(), source.number()
        module.writes = source.array(lambda _: Write(*source.numbers(6)))
        module.kept = source.array(source.change, 0)
        module.checks = source.array(check)
        module.attributes = source.array(
            lambda _: Attribute(*source.numbers(2), source.parameter()))
    design.details = source.array(lambda _: Detail(source.number(), source.words(), source.words()))


def count_writes(module):
    return len(module.writes) + sum(memory.clock != NONE for memory in module.memories)


def read_hints(source, design):
    design.has_hints = True
    for module in design.modules:
        module.types = source.array(lambda last: (source.change(last[0]), source.number()), (0, 0))
        module.write_positions = source.numbers(count_writes(module))


def read(data):
    sources = {tag: Source(contents) for tag, contents in unpack(data).items()}
    strings, places, layouts, modules = (sources[t] for t in (b"STRS", b"POSN", b"LAYO", b"MODS"))
    tests = sources.get(b"TEST", Source(b"\0"))
    design = Design(version=version_of(data))
    design.strings += strings.array(lambda _: strings.take(strings.number()))
    design.positions += places.array(
        lambda last: (places.number(), places.change(last[1]), places.number()), (0, 0, 0))
    design.layouts += layouts.array(lambda _: read_layout(layouts))
    design.top = modules.number()
    design.modules = modules.array(lambda _: read_module(modules))
    design.testcases = tests.array(
        lambda _: Testcase(*tests.numbers(4), tests.words()))
    if design.version > 1:
        read_additions(sources[b"MORE"], design)
    if b"hint" in sources:
        read_hints(sources[b"hint"], design)
    assert all(source.at == len(source.data) for source in sources.values())
    return design


# Writing

def numbers(*values):
    data = bytearray()
    for value in values:
        while value >= 0x80:
            data.append(value & 0x7f | 0x80)
            value >>= 7
        data.append(value)
    return bytes(data)


def optional(value):
    return (value + 1) & MASK


def change(value, previous):
    difference = (value - previous) & MASK
    return 2 * difference if difference < 1 << 31 else 2 * (MASK - difference) + 1


def array(items, write_item, first=None):
    """`write_item` is given an item and the one before."""
    return numbers(len(items)) + b"".join(map(write_item, items, [first, *items]))


def write_nodes(nodes):
    """States everything about every node, and so needs no prediction."""
    parts = [numbers(len(nodes))]
    for net, node in enumerate(nodes):
        fields = [(net - value) & MASK if kind == "n" else value
                  for value, kind in zip((node.a, node.b, node.c), OPS.get(node.op, "---"))]
        op = OP_NAMES.index(node.op) if node.op in OPS else node.op
        parts.append(b"\xfe" + numbers(op, node.width, *fields, node.name, node.position, 0))
    return b"".join(parts)


def write_parameter(parameter, _=None):
    name, kind, value = parameter
    return numbers(name, kind, change(value, 0) if kind == INT else value)


def write_nets(nets):
    return array(nets, lambda net, last: numbers(change(net, last)), 0)


def write_words(words):
    return numbers(len(words), *words)


def write_module(module, _):
    def port(p, _):
        return numbers(p.name, p.position, p.layout, p.role, p.width, optional(p.net))

    def memory(m, _):
        values = list(vars(m).values())
        return numbers(*values[:4], *map(optional, values[4:]))

    return b"".join([
        numbers(module.name, module.position, module.is_black_box),
        array(module.inputs, port), array(module.outputs, port),
        array(module.parameters, write_parameter),
        module.nodes if isinstance(module.nodes, bytes) else write_nodes(module.nodes),
        write_nets(module.lists), write_words(module.words),
        array(module.registers,
              lambda r, last: numbers(*map(change, vars(r).values(), vars(last).values())),
              Register(0, 0, 0, 0, 0, 0)),
        array(module.memories, memory),
        array(module.instances,
              lambda i, last: numbers(i.name, i.position, i.module, change(i.inputs, last.inputs)),
              Instance(0, 0, 0, 0))])


def write_layout(layout, _):
    data = numbers(layout.kind, layout.name, layout.width)
    if layout.kind == ARRAY:
        data += numbers(layout.count, layout.element)
    elif layout.kind != BIT:
        data += array(layout.members, lambda m, _: numbers(m[0], optional(m[1])))
    return data


def write_additions(design):
    def check(c, _):
        return (numbers(c.kind, c.text, c.scope, c.position, c.flags,
                        *map(optional, (c.clock, c.enable, c.condition)))
                + array(c.watches, lambda w, _: numbers(*w[:2], optional(w[2]))))

    parts = [numbers(design.declares_clocks)]
    for module in design.modules:
        parts += [numbers(optional(module.model), module.model_inputs),
                  array(module.writes, lambda w, _: numbers(*vars(w).values())),
                  write_nets(module.kept), array(module.checks, check),
                  array(module.attributes,
                        lambda a, _: numbers(a.subject, a.index) + write_parameter(a.value))]
    parts.append(array(design.details, lambda d, _: numbers(d.kind) + write_words(d.controls)
                       + write_words(d.cares)))
    return b"".join(parts)


def write_hints(design):
    return b"".join(
        array(module.types, lambda t, last: numbers(change(t[0], last[0]), t[1]), (0, 0))
        + numbers(*module.write_positions or [0] * count_writes(module))
        for module in design.modules)


def sections_of(design):
    sections = {
        b"STRS": array(design.strings[1:], lambda text, _: numbers(len(text)) + text),
        b"POSN": array(design.positions[1:],
                       lambda p, last: numbers(p[0], change(p[1], last[1]), p[2]), (0, 0, 0)),
        b"LAYO": array(design.layouts[1:], write_layout),
        b"MODS": numbers(design.top) + array(design.modules, write_module),
        b"TEST": array(design.testcases, lambda t, _: numbers(
            t.name, t.position, t.module, t.cycles, len(t.words), *t.words))}
    if design.version > 1:
        sections[b"MORE"] = write_additions(design)
    if design.has_hints:
        sections[b"hint"] = write_hints(design)
    return sections


def write(design):
    return pack(sections_of(design), version=design.version)
