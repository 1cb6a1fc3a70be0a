"""Random netlists with several clocks, and a model in Python of the cycle that runs them."""
from gir import codec, netlists
from gir.codec import ASYNC_RESET, FALLING_EDGE, NONE


class ClockedMaker(netlists.RandomMaker):
    """Its inputs 0 and 7 are clocks, and 8 is a pin. Writes to one memory share a clock."""

    def connect_state(self):
        rng, module = self.rng, self.module
        self.declare_clocks()
        module.inputs[0].position = self.position(1)
        clocks = rng.choice([[0], [0, 7]])
        edges = rng.choice([[0], [0, FALLING_EDGE]])
        resets = rng.choice([[0], [0, ASYNC_RESET]])
        module.kept = [self.node("drive", 1, 8, self.net(1, 1), self.net(1, 1))]
        self.output("level", module.kept[0])
        for register in module.registers:
            register.next = self.net(self.width(register.output), rng.choice([0, 1, 2]))
            register.clock, register.enable = rng.choice(clocks), rng.choice([NONE, self.net(1, 1)])
            register.reset = rng.choice([NONE, 1, self.net(1, 1)])
            module.nodes[register.output].b = (
                rng.choice(edges) | (rng.choice(resets) if register.reset != NONE else 0))
        for index, memory in enumerate(module.memories):
            clock = rng.choice(clocks)
            for _ in range(rng.randrange(4)):
                lanes = rng.choice([n for n in range(1, 66) if memory.width % n == 0])
                nets = self.net(lanes, 1), self.net(2, 1), self.net(memory.width, 1)
                module.writes.append(codec.Write(index, rng.choice(edges), clock, *nets))
            self.output(f"m{index}", self.node("read", memory.width, self.net(2, 0), index))
        for op in ("div", "mod"):
            width = self.any_width()
            self.output(op, self.node(op, width, self.net(width, 1), self.net(width, 1)))

    def input(self, name, width=1, **details):
        net = super().input(name, width, **details)
        if net == 6:
            super().input("other", role=codec.CLOCK)
            super().input("pin", role=codec.PIN)
        return net

    def existing(self, width):
        net = super().existing(width)
        node = self.module.nodes[net]
        is_pin = 8 in (net, node.a if node.op == "slice" else None)
        return self.const(width, 1) if is_pin else net


class ClockedModel(netlists.Model):
    def compute(self, node, values, inputs):
        if node.op in ("div", "mod"):
            a, b = values[node.a], values[node.b]
            return (divmod(a, b) if b else (-1, a))[node.op == "mod"]
        if node.op == "drive":
            return values[node.c if values[node.b] else node.a]
        return super().compute(node, values, inputs)

    def settle(self, inputs):
        while True:
            values = self.values(inputs)
            cleared = [values[r.initial]
                       if self.module.nodes[r.output].b & ASYNC_RESET and values[r.reset] else now
                       for r, now in zip(self.module.registers, self.registers)]
            if cleared == self.registers:
                return values
            self.registers = cleared

    def write(self, write, values):
        memory, contents = self.module.memories[write.memory], self.memories[write.memory]
        size, address = memory.width // self.module.nodes[write.enable].width, values[write.address]
        mask = sum(1 << bit for bit in range(memory.width)
                   if values[write.enable] >> bit // size & 1)
        if address < memory.depth:
            contents[address] = contents.get(address, 0) & ~mask | values[write.data] & mask

    def edge(self, values, row, falls):
        for i, register in enumerate(self.module.registers):
            flags = self.module.nodes[register.output].b
            if row[register.clock] and flags & FALLING_EDGE == falls:
                self.clock_register(i, values)
        for write in self.module.writes:
            if row[write.clock] and write.flags == falls:
                self.write(write, values)

    def cycle(self, row):
        """A clock's value says whether it ticks."""
        inputs = [value * (port.role != codec.CLOCK)
                  for port, value in zip(self.module.inputs, row)]
        before = self.settle(inputs)
        self.edge(before, row, 0)
        self.edge(self.settle(inputs), row, FALLING_EDGE)
        self.settle(inputs)
        return [before[port.net] for port in self.module.outputs]


def random_rows(rng, module, count):
    odds = {codec.CLOCK: 0.7, codec.RESET: 0.1}
    return [[int(rng.random() < odds[port.role]) if port.role in odds
             else netlists.random_value(rng, port.width) for port in module.inputs]
            for _ in range(count)]


def as_csv(maker, rows):
    names = [maker.design.strings[port.name].decode() for port in maker.module.inputs]
    return "".join(",".join(map(str, line)) + "\n" for line in [names, *rows])


def from_csv(text):
    return [list(map(int, line.split(","))) for line in text.splitlines()[1:]]
