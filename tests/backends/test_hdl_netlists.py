"""Verilog, SystemVerilog and VHDL from netlists that no builder has tidied, against Python.

GEMINI_NETLISTS sets how many are tried, and GEMINI_SEED the first seed.
"""
import os
import random

import harness
from cases import random_bench
from gir import codec, netlists

COUNT = int(os.environ.get("GEMINI_NETLISTS", 20))
FIRST = int(os.environ.get("GEMINI_SEED", 0))
NAMES = ["x", "x", "x.y", "x_0", "x_t", "X", "o0", "o1", "i0", "reg", "signal", "unused", "_", "ß"]


class Model(netlists.Model):
    def compute(self, node, values, inputs):
        if node.op not in ("div", "mod", "buffer"):
            return super().compute(node, values, inputs)
        a, b = values[node.a], values[node.b]
        return {"div": a // b if b else -1, "mod": a % b if b else a, "buffer": a}[node.op]


class Maker(netlists.RandomMaker):
    """Also makes the shapes that the back ends have idioms for."""

    def __init__(self, rng):
        self.numbers = {}
        super().__init__(rng, reads_clock=False)  # which would race with its edge

    def case(self, width, depth):
        subject = self.net(self.rng.choice([1, 2, 3, self.any_width()]), depth // 2)
        value, size = self.net(width, depth), self.width(subject)
        for _ in range(self.rng.randint(2, 4)):
            number = self.rng.randrange(min(1 << size, 8))
            if (size, number) not in self.numbers:
                self.numbers[size, number] = self.const(size, number)
            test = self.node("eq", 1, subject, self.numbers[size, number])
            value = self.node("mux", width, test, self.net(width, depth // 2), value)
        return value

    def pattern(self, subjects, depth):
        rng, subject = self.rng, self.rng.choice(subjects)
        if depth and rng.random() < 0.5:
            return self.node(rng.choice(["and", "and", "or"]), 1,
                             *(self.pattern(subjects, depth - 1) for _ in "ab"))
        size = rng.randint(1, self.width(subject))
        part = self.node("slice", size, subject, rng.randint(0, self.width(subject) - size))
        value, mask = rng.getrandbits(size), rng.getrandbits(size)
        if size == 1:
            return self.node("not", 1, part) if value else part
        if rng.random() < 0.2:
            return self.node("not", 1, self.node("lt", 1, part, self.const(size, value)))
        if rng.random() < 0.4:
            part, value = self.node("and", size, part, self.const(size, mask)), value & mask
        return self.node("eq", 1, part, self.const(size, value))

    def patterns(self, width, depth):
        """A source's `case`, with a chain of multiplexers for each field of its result."""
        rng, place = self.rng, self.position(1)
        subjects = [self.net(rng.randint(1, 6), 0) for _ in range(rng.randint(1, 2))]
        tests = [self.pattern(subjects, 2) for _ in range(rng.randint(2, 5))]
        sizes = [width] if width == 1 else [width // 2, width - width // 2]
        arms = [[self.net(size, depth // 2) for _ in range(3)] for size in sizes]
        fields = []
        for size, values in zip(sizes, arms):
            value = rng.choice(values)
            for test in reversed(tests[:rng.choice([2, 5])]):
                choices = [rng.choice(values), value][::rng.choice([1] * 7 + [-1])]
                value = self.node("mux", size, test, *choices, position=place)
            fields.append(value)
        return self.concat(fields)

    def division_or_buffer(self, width, depth):
        op = self.rng.choice(["div", "mod", "buffer"])
        return self.node(op, width, *(self.net(width, depth) for _ in range(1 + (op != "buffer"))))

    def mask(self, width, _):
        source, parts = self.net(6, 0), [self.net(1, 1)]
        while (left := width - sum(map(self.width, parts))) > 0:
            size, at = self.rng.randint(1, min(left, 2)), self.rng.randrange(2)
            parts.append(self.node("slice", size, source, at) if self.rng.random() < 0.8 else
                         self.node("mux", size, self.net(1, 1), self.const(size, 2**size - 1),
                                   self.const(size, 0)))
        return self.concat(parts)

    def union_of(self, width):
        """With constructors whose names need care, and maybe another union within."""
        tag = self.rng.randint(1, min(width, 2))
        payload = codec.NONE if tag == width else self.rng.choice(
            [self.array, self.union_of][:1 + (width < 9)])(width - tag)
        names = self.rng.sample(["IDLE", "X", "reg", "ß", "o0", "BUSY"], tag + 1)
        return self.union("kind", **{name: payload for name in names})

    def part_select(self, width, depth):
        count = self.rng.randint(2, 9)
        whole = self.net(width * count, depth // 2)
        parts = [self.node("slice", width, whole, i * width) for i in range(count)]
        return self.select(self.index(0), parts)

    def table(self, width, _):
        make = self.rng.choice([self.existing, lambda n: self.const(n, self.rng.getrandbits(n))])
        first = self.select(self.index(0), [make(width) for _ in range(self.rng.randint(5, 9))])
        shared = self.module.nodes[first]
        return self.node("xor", width, first,
                         self.node("select", width, shared.a, shared.b, self.index(0)))

    def shift_or_extension(self, width, depth):
        kept = self.rng.randint(1, width - 1)
        if self.rng.random() < 0.5:
            low = self.net(kept, depth)
            return self.concat([low] + [self.node("slice", 1, low, kept - 1)] * (width - kept))
        whole, zeros = self.net(width, depth), self.const(width - kept, 0)
        return self.concat(self.rng.choice([
            [zeros, self.node("slice", kept, whole, 0)],
            [self.node("slice", kept, whole, width - kept), zeros]]))

    def net(self, width, depth):
        if not depth or self.rng.random() < 0.75:
            return super().net(width, depth)
        shapes = [self.case, self.patterns, self.patterns, self.part_select, self.table, self.mask,
                  self.division_or_buffer] + [self.shift_or_extension] * (width > 1)
        return self.rng.choice(shapes)(width, depth - 1)

    def connect_state(self):
        """Also gives registers nested choices, and the enables that an `if` would."""
        super().connect_state()
        for register in self.module.registers:
            width = self.width(register.output)
            for _ in range(self.rng.randrange(3)):
                arms = [register.next, self.rng.choice([register.output, self.case(width, 2)])]
                self.rng.shuffle(arms)
                register.next = self.node("mux", width, self.net(1, 0), *arms)
            while register.enable != codec.NONE and self.rng.random() < 0.6:
                select = self.net(1, 1)
                register.enable = self.node("or", 1, *self.rng.sample([select, register.enable], 2))
                register.next = self.node("mux", width, select, self.net(width, 2), register.next)

    def lengthen(self):
        """Adds a path so long that the VHDL is one process."""
        net = 2
        for _ in range(1002):
            net = self.node("not", self.width(net), net, name="link")
        self.output("far", net)


def make(seed):
    rng = random.Random(seed)
    maker = Maker(rng)
    module = maker.module
    module.name = maker.string(f"d{seed}")
    for node in rng.sample(module.nodes, len(module.nodes) // 12):
        node.name, node.position = maker.string(rng.choice(NAMES)), maker.position(seed + 1)
    for port in module.inputs[2:] + module.outputs:
        if port.width == 1 and rng.random() < 0.5:
            port.layout = maker.array(1)
    module.types = [(net, maker.union_of(node.width)) for net, node in enumerate(module.nodes)
                    if rng.random() < 0.1]
    maker.design.version, maker.design.has_hints = 2, True
    if seed % 10 == 9:
        maker.lengthen()
    return codec.write(maker.design), *random_bench(maker, Model(module), 24)


class Netlists(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.cases = [make(seed) for seed in range(FIRST, FIRST + COUNT)]

    def files(self, target, cases):
        return [self.emit(self.write(f"{bench.top}.gir", data), target) for data, bench, _ in cases]

    def check(self, files, cases):
        tables = harness.simulate(files, [bench for _, bench, _ in cases], self.work)
        for actual, (_, bench, expected) in zip(tables, cases):
            self.assertIsNone(bench.difference(actual, expected), bench.top)

    def check_verilog(self, target, cases):
        files = self.files(target, cases)
        self.check(files, cases)
        # The builder would have dropped memories that nothing reads.
        rules = ["MULTITOP", "UNUSEDSIGNAL -file \"*\" -match \"*'mem*\""]
        waivers = self.write("waivers.vlt", "`verilator_config\n" + "".join(
            f"lint_off -rule {rule}\n" for rule in rules))
        self.call("verilator", "--lint-only", "-Wall", waivers, *files)
        standard = harness.simulators.icarus_standard(files)
        self.assertEqual(self.call("iverilog", standard, "-Wall", "-t", "null", *files).stderr, "")
        done = self.call("yosys", "-q", "-p", "; ".join(
            f"read_verilog {'-sv' * (target != 'verilog')} {file.name}" for file in files))
        self.assertEqual(done.stdout + done.stderr, "")

    def test_verilog(self):
        self.check_verilog("verilog", self.cases)

    def test_systemverilog(self):
        self.check_verilog("systemverilog", self.cases[:COUNT // 2])

    def test_vhdl(self):
        files = self.files("vhdl", self.cases)
        harness.lint(files, self.work)
        self.check(files, self.cases)
