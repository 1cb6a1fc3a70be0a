"""Builds IR designs directly, and works out what they compute with Python's integers.

Nothing is shared or folded, so these reach shapes that the compiler never makes.
"""
from .codec import (ARRAY, CLOCK, DATA, NONE, PIN, RECORD, RESET, UNION, Design, Instance,
                    Layout, Memory, Module, Node, Port, Register, Testcase)

WIDTHS = [1, 1, 1, 2, 3, 5, 8, 8, 31, 32, 33, 63, 64, 65, 127, 128, 129, 200]


def to_words(value, width):
    return [value >> at & (1 << 64) - 1 for at in range(0, width, 64)]


def from_words(words, first, width):
    return sum(words[first + at // 64] << at for at in range(0, width, 64))


class Maker:
    """Adds to the last module of a design."""

    def __init__(self, name="top"):
        self.design = Design()
        self.start(name)

    def start(self, name, **fields):
        self.module = Module(self.string(name), **fields)
        self.design.top = len(self.design.modules)
        self.design.modules.append(self.module)
        return self.design.top

    def declare_clocks(self):
        self.design.version, self.design.declares_clocks = 2, 1

    def string(self, text):
        data = text.encode()
        if data not in self.design.strings:
            self.design.strings.append(data)
        return self.design.strings.index(data)

    def position(self, line, column=1, file="made.gm"):
        self.design.positions.append((self.string(file), line, column))
        return len(self.design.positions) - 1

    def layout(self, layout):
        self.design.layouts.append(layout)
        return len(self.design.layouts) - 1

    def array(self, count, element=0):
        width = count * self.design.layouts[element].width
        return self.layout(Layout(ARRAY, 0, width, count, element))

    def members(self, members):
        widths = [self.design.layouts[m].width for m in members.values() if m != NONE]
        return [(self.string(name), m) for name, m in members.items()], widths

    def record(self, **fields):
        members, widths = self.members(fields)
        return self.layout(Layout(RECORD, 0, sum(widths), members=members))

    def union(self, name, **constructors):
        members, widths = self.members(constructors)
        width = max(widths, default=0) + (len(members) - 1).bit_length()
        return self.layout(Layout(UNION, self.string(name), width, members=members))

    def width(self, net):
        return self.module.nodes[net].width

    def node(self, op, width, *fields, name="", position=0):
        node = Node(op, width, *fields, name=self.string(name), position=position)
        self.module.nodes.append(node)
        return len(self.module.nodes) - 1

    def port(self, name, width, net, role=DATA, layout=None):
        if layout is None:
            layout = 0 if width == 1 else self.array(width)
        return Port(self.string(name), 0, layout, role, width, net)

    def input(self, name, width=1, **details):
        net = self.node("input", width, len(self.module.inputs))
        self.module.inputs.append(self.port(name, width, net, **details))
        return net

    def output(self, name, net, **details):
        self.module.outputs.append(self.port(name, self.width(net), net, **details))

    def words(self, values, width):
        first = len(self.module.words)
        self.module.words += [word for value in values for word in to_words(value, width)]
        return first

    def const(self, width, value):
        return self.node("const", width, self.words([value], width))

    def listed(self, nets):
        self.module.lists += nets
        return len(self.module.lists) - len(nets)

    def concat(self, parts, **label):
        return self.node("concat", sum(map(self.width, parts)), self.listed(parts), len(parts),
                         **label)

    def select(self, index, choices):
        width = self.width(choices[0])
        return self.node("select", width, self.listed(choices), len(choices), index)

    def register(self, width, initial=0, **label):
        """It is clocked by input 0, and holds its value until given a `next`."""
        net = self.node("register", width, len(self.module.registers), **label)
        self.module.registers.append(Register(net, net, self.const(width, initial), 0))
        return self.module.registers[-1]

    def memory(self, width, depth, contents=None, name=""):
        initial = NONE if contents is None else self.words(contents, width)
        self.module.memories.append(Memory(self.string(name), 0, width, depth, initial))
        return len(self.module.memories) - 1

    def instance(self, module, inputs, name=""):
        """Returns a net for each output."""
        index = len(self.module.instances)
        self.module.instances.append(Instance(self.string(name), 0, module, self.listed(inputs)))
        return [self.node("result", port.width, index, i)
                for i, port in enumerate(self.design.modules[module].outputs)]

    def testcase(self, name, rows, line=1):
        ports = [p for p in self.module.inputs + self.module.outputs if p.role in (DATA, PIN)]
        words = [word for row in rows for port, value in zip(ports, row)
                 for word in to_words(value, port.width)]
        self.design.testcases.append(Testcase(self.string(name), self.position(line),
                                              len(self.design.modules) - 1, len(rows), words))


# Evaluation

def signed(value, width):
    return value - (value >> width - 1 << width)


ARITHMETIC = {
    "not": lambda a, b, n: ~a, "neg": lambda a, b, n: -a, "and": lambda a, b, n: a & b,
    "or": lambda a, b, n: a | b, "xor": lambda a, b, n: a ^ b, "add": lambda a, b, n: a + b,
    "sub": lambda a, b, n: a - b, "mul": lambda a, b, n: a * b, "eq": lambda a, b, n: a == b,
    "lt": lambda a, b, n: a < b, "slt": lambda a, b, n: signed(a, n) < signed(b, n),
    "shl": lambda a, b, n: a << min(b, n), "shr": lambda a, b, n: a >> min(b, n),
    "sra": lambda a, b, n: signed(a, n) >> min(b, n), "all": lambda a, b, n: a == (1 << n) - 1,
    "any": lambda a, b, n: a != 0, "parity": lambda a, b, n: bin(a).count("1")}
REDUCTIONS, SHIFTS = ("all", "any", "parity"), ("shl", "shr", "sra")
UNARY, TESTS = ("not", "neg", *REDUCTIONS), ("eq", "lt", "slt", *REDUCTIONS)


class Model:
    """One module without instances, a cycle at a time."""

    def __init__(self, module):
        self.module = module
        self.registers = [self.constant(r.initial) for r in module.registers]
        self.memories = [
            {} if m.initial == NONE else
            {i: from_words(module.words, m.initial + i * -(-m.width // 64), m.width)
             for i in range(m.depth)} for m in module.memories]

    def constant(self, net):
        node = self.module.nodes[net]
        return from_words(self.module.words, node.a, node.width)

    def compute(self, node, values, inputs):
        nodes, listed = self.module.nodes, self.module.lists[node.a:node.a + node.b]
        if node.op in ARITHMETIC:
            return ARITHMETIC[node.op](values[node.a], values[node.b], nodes[node.a].width)
        if node.op == "concat":
            return int("".join(f"{values[n]:0{nodes[n].width}b}" for n in reversed(listed)), 2)
        return {"const": lambda: self.constant(len(values)),
                "input": lambda: inputs[node.a],
                "mux": lambda: values[node.b if values[node.a] else node.c],
                "slice": lambda: values[node.a] >> node.b,
                "select": lambda: values[listed[values[node.c]]] if values[node.c] < node.b else 0,
                "register": lambda: self.registers[node.a],
                "read": lambda: self.memories[node.b].get(values[node.a], 0)}[node.op]()

    def values(self, inputs):
        values = []
        for node in self.module.nodes:
            values.append(self.compute(node, values, inputs) & (1 << node.width) - 1)
        return values

    def clock_register(self, index, values):
        register = self.module.registers[index]
        if register.reset != NONE and values[register.reset]:
            self.registers[index] = values[register.initial]
        elif register.enable == NONE or values[register.enable]:
            self.registers[index] = values[register.next]

    def cycle(self, inputs):
        """Takes every input, the clock as 0, and returns the outputs before the edge."""
        values = self.values(inputs)
        for index in range(len(self.registers)):
            self.clock_register(index, values)
        for memory, contents in zip(self.module.memories, self.memories):
            if memory.clock != NONE and values[memory.enable]:
                if values[memory.address] < memory.depth:
                    contents[values[memory.address]] = values[memory.data]
        return [values[port.net] for port in self.module.outputs]


# Random designs

def random_value(rng, width):
    return rng.choice([0, 1, -1, 1 << width - 1, rng.randrange(8), rng.randrange(width + 2),
                       *(rng.getrandbits(width) for _ in range(4))]) & (1 << width) - 1


class RandomMaker(Maker):
    """Grows expressions as trees with some sharing, which gives multiplexers logic to skip."""

    def __init__(self, rng, reads_clock=True):
        super().__init__()
        self.rng, self.reads_clock = rng, reads_clock
        self.widths = rng.sample(WIDTHS, 4) + [1]
        self.input("clk", role=CLOCK)
        self.input("rst", role=RESET)
        for i in range(5):
            self.input(f"i{i}", self.widths[i])
        for _ in range(rng.randrange(6)):
            width = self.any_width()
            self.register(width, random_value(rng, width))
        for _ in range(rng.randrange(3)):
            width, depth = self.any_width(), rng.randrange(1, 9)
            self.memory(width, depth,
                        rng.choice([None, [random_value(rng, width) for _ in range(depth)]]))
        self.connect_state()
        for i in range(6):
            self.output(f"o{i}", self.net(self.any_width(), 4))
        for register in self.module.registers:
            self.output(f"r{register.output}", register.output)

    def connect_state(self):
        rng = self.rng
        for register in self.module.registers:
            register.next = self.net(self.width(register.output), rng.choice([0, 0, 1, 3]))
            register.reset = rng.choice([NONE, 1, self.net(1, 0)])
            register.enable = rng.choice([NONE, self.net(1, 1)])
        for memory in self.module.memories:
            if rng.random() < 0.8:
                memory.clock, memory.enable = 0, self.net(1, 1)
                memory.address, memory.data = self.index(1), self.net(memory.width, 2)

    def any_width(self):
        return self.rng.choice(self.widths)

    def index(self, depth):
        small = self.net(self.rng.randrange(1, 8), depth)
        return self.rng.choice([small, small, self.net(self.any_width(), depth),
                                self.concat([small, self.const(self.any_width(), 0)])])

    def existing(self, width):
        rng, nodes = self.rng, self.module.nodes
        sources = [n for n, node in enumerate(nodes) if node.op in ("input", "register")]
        nets = [n for n in rng.choice([sources, range(len(nodes))]) if nodes[n].width >= width]
        nets = [n for n in nets if n or self.reads_clock]
        exact = [n for n in nets if nodes[n].width == width]
        if not nets or rng.random() < 0.15:
            return self.const(width, random_value(rng, width))
        if exact and rng.random() < 0.6:
            return rng.choice(exact)
        net = rng.choice(nets)
        return self.node("slice", width, net, rng.randrange(self.width(net) - width + 1))

    def joined(self, width, depth):
        parts = []
        while width:
            size = self.rng.choice([width, self.rng.randint(1, width), min(width, 64)])
            parts += self.rng.choice([lambda: [self.net(size, depth)], lambda: [self.net(size, 0)],
                                      lambda: [self.const(size, 0)],
                                      lambda: [self.net(1, depth)] * size])()
            width -= size
        return self.concat(parts)

    def net(self, width, depth):
        rng = self.rng
        if not depth or rng.random() < 0.1:
            return self.existing(width)
        depth -= 1
        ops = list(ARITHMETIC) if width == 1 else [*list(ARITHMETIC)[:8], *SHIFTS]
        op = rng.choice(ops + ["mux", "mux", "mux", "concat", "concat", "select", "slice", "read"])
        memories = [i for i, m in enumerate(self.module.memories) if m.width == width]
        if op == "mux":
            return self.node(op, width, *(self.net(w, depth) for w in (1, width, width)))
        if op == "select":
            choices = [self.net(width, depth) for _ in range(rng.randint(1, 4))]
            return self.select(self.index(depth // 2), choices)
        if op == "slice":
            extra = self.any_width()
            return self.node(op, width, self.net(width + extra, depth), rng.randint(0, extra))
        if op == "read" and memories:
            return self.node(op, width, self.index(depth), rng.choice(memories))
        if op in ("concat", "read"):
            return self.joined(width, depth // 2)
        operands = [self.net(self.any_width() if op in TESTS else width, depth)]
        if op in SHIFTS:
            operands.append(self.index(depth))
        elif op not in UNARY:
            operands.append(self.net(self.width(operands[0]), depth))
        return self.node(op, width, *operands)


def everything():
    """A design with every operation, kind of layout and part of a module that version 1 has."""
    m = Maker("pll")
    m.module.is_black_box = 1
    m.module.parameters = [(m.string("RATIO"), 0, -3 & NONE),
                           (m.string("MODE"), 1, m.string("a\"\0é"))]
    m.module.inputs = [m.port("reference", 1, NONE)]
    m.module.outputs = [m.port("locked", 1, NONE)]

    core = m.start("core", position=m.position(3))
    clk, rst = m.input("clk", role=CLOCK), m.input("rst", role=RESET)
    command = m.union("command", Idle=NONE, Put=m.array(4), Swap=m.array(2, m.array(3)))
    a, b = m.input("a", 8, layout=command), m.input("b", 8)
    nets = [m.node(op, 8, a) for op in ("not", "neg")]
    nets += [m.node(op, 8, a, b, name=f"alu.{op}", position=m.position(line, 5))
             for line, op in enumerate("and or xor add sub mul shl shr sra".split(), 4)]
    flags = [m.node(op, 1, a, b) for op in ("eq", "lt", "slt")]
    flags += [m.node(op, 1, a) for op in ("all", "any", "parity")]
    chosen = m.select(m.node("slice", 4, b, 4), nets)
    total = m.register(8, 3, name="total")
    total.next = m.node("mux", 8, flags[1], chosen, m.node("add", 8, total.output, a))
    total.reset, total.enable = rst, flags[4]
    rom = m.memory(70, 3, [1 << 69, 5, (1 << 70) - 1], "table")
    ram = m.module.memories[m.memory(8, 200, name="store")]
    ram.clock, ram.enable, ram.address, ram.data = clk, flags[4], b, a
    parts = [m.concat(flags), total.output, m.node("read", 70, b, rom), m.node("read", 8, b, 1)]
    fields = m.record(flags=m.array(6), total=m.array(8), word=m.array(70), x=m.array(8))
    m.output("out", m.concat(parts), layout=fields)
    model = Model(m.module)
    inputs = [(17, 0), (200, 2), (3, 0x52), (0, 1), (255, 2), (9, 0xa1), (9, 9), (1, 0x52)]
    m.testcase("every operation", [(*row, *model.cycle((0, 0, *row))) for row in inputs], 20)

    top = m.start("chip")
    ports = [m.input("clk", role=CLOCK), m.input("rst", role=RESET), m.input("a", 8)]
    m.output("out", m.instance(core, ports + ports[2:], "unit")[0])
    m.output("locked", m.instance(0, ports[:1], "clocks")[0])

    m.start("inverter")
    m.output("out", m.node("not", 1, m.input("a")))
    m.testcase("apart from the design", [(0, 1), (1, 0)], 30)
    m.design.top = top
    return m.design
