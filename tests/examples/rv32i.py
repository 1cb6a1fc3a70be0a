"""An assembler and an interpreter for RV32I, sharing nothing with the example's."""
import re

MASK = 2**32 - 1
RAM, PORT = 0x10000000, 0x20000000
NAMES = ["zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1",
         *(f"a{i}" for i in range(8)), *(f"s{i}" for i in range(2, 12)), "t3", "t4", "t5", "t6"]

# Each instruction's format, and its fixed fields.
PATTERNS = {
    "lui": "U 0110111", "auipc": "U 0010111", "jal": "J 1101111", "jalr": "L 000 1100111",
    "beq": "B 000", "bne": "B 001", "blt": "B 100", "bge": "B 101", "bltu": "B 110",
    "bgeu": "B 111", "lb": "L 000 0000011", "lh": "L 001 0000011", "lw": "L 010 0000011",
    "lbu": "L 100 0000011", "lhu": "L 101 0000011", "sb": "S 000", "sh": "S 001", "sw": "S 010",
    "addi": "I 000", "slti": "I 010", "sltiu": "I 011", "xori": "I 100", "ori": "I 110",
    "andi": "I 111", "slli": "H 0000000 001", "srli": "H 0000000 101", "srai": "H 0100000 101",
    "add": "R 0000000 000", "sub": "R 0100000 000", "sll": "R 0000000 001",
    "slt": "R 0000000 010", "sltu": "R 0000000 011", "xor": "R 0000000 100",
    "srl": "R 0000000 101", "sra": "R 0100000 101", "or": "R 0000000 110", "and": "R 0000000 111",
    "fence": "F 00001111111100000000000000001111", "ecall": "F 1110011",
    "ebreak": "F 100000000000001110011"}
ALIASES = {"mv": "addi {} {} 0", "not": "xori {} {} -1", "neg": "sub {} x0 {}",
           "nop": "addi x0 x0 0", "j": "jal x0 {}", "jr": "jalr x0 0 {}", "ret": "jalr x0 0 ra",
           "beqz": "beq {} x0 {}", "bnez": "bne {} x0 {}"}
# d, a and b are registers, and i is an immediate.
OPERANDS = {"U": "di", "J": "di", "B": "abi", "L": "dia", "S": "bia", "I": "dai", "H": "dai",
            "R": "dab", "F": ""}


def signed(value, width=32):
    return (value + 2**(width - 1)) % 2**width - 2**(width - 1)


def encode(name, d=0, a=0, b=0, i=0):
    kind, *fixed = PATTERNS[name].split()
    d, a, b = (f"{number:05b}" for number in (d, a, b))

    def bits(high, low):
        return f"{i & MASK:032b}"[31 - high:32 - low]

    p, q = fixed[0], fixed[-1]
    fields = {"U": [bits(19, 0), d, p],
              "J": [bits(20, 20), bits(10, 1), bits(11, 11), bits(19, 12), d, p],
              "B": [bits(12, 12), bits(10, 5), b, a, p, bits(4, 1), bits(11, 11), "1100011"],
              "L": [bits(11, 0), a, p, d, q],
              "S": [bits(11, 5), b, a, p, bits(4, 0), "0100011"],
              "I": [bits(11, 0), a, p, d, "0010011"],
              "H": [p, bits(4, 0), a, q, d, "0010011"],
              "R": [p, b, a, q, d, "0110011"],
              "F": [p]}
    return int("".join(fields[kind]), 2)


def expand(name, operands):
    """Plain instructions, in which a label may stand as (label, function of its distance)."""
    if name in ALIASES:
        name, *operands = ALIASES[name].format(*operands).split()
    if name == ".word":
        return [[name, value] for value in operands]
    if name == "jal" and len(operands) == 1:
        return [[name, "ra", *operands]]
    if name == "la":
        rd, label = operands
        return [["auipc", rd, (label, lambda distance: (distance + 2048) >> 12)],
                ["addi", rd, rd, (label, lambda distance: signed(distance + 4, 12))]]
    if name == "li":
        rd, value = operands[0], signed(int(operands[1], 0))
        high, low = (value + 2048) >> 12, signed(value, 12)
        return ([["lui", rd, str(high)]] * (high != 0)
                + [["addi", rd, rd if high else "x0", str(low)]] * (low != 0 or high == 0))
    return [[name, *operands]]


def parse(source):
    """(mnemonic, fields) for each word."""
    labels, statements = {}, []
    for line in source.splitlines():
        label, _, text = line.partition("#")[0].rpartition(":")
        labels[label.strip()] = 4 * len(statements)
        words = re.findall(r"[-\w.]+", text)
        statements += expand(words[0], words[1:]) if words else []

    def value(field, operand, address):
        if field != "i":
            return NAMES.index(operand) if operand in NAMES else int(operand[1:])
        if isinstance(operand, tuple):
            return operand[1](labels[operand[0]] - address)
        return labels[operand] - address if operand in labels else int(operand, 0)

    def fields(name):
        return "i" if name == ".word" else OPERANDS[PATTERNS[name][0]]

    return [(name, {field: value(field, operand, 4 * n)
                    for field, operand in zip(fields(name), operands)})
            for n, (name, *operands) in enumerate(statements)]


def assemble(source):
    return [fields["i"] & MASK if name == ".word" else encode(name, **fields)
            for name, fields in parse(source)]


OPERATIONS = {"add": lambda a, b: a + b, "sub": lambda a, b: a - b, "xor": lambda a, b: a ^ b,
              "or": lambda a, b: a | b, "and": lambda a, b: a & b,
              "sll": lambda a, b: a << b % 32, "srl": lambda a, b: a >> b % 32,
              "sra": lambda a, b: signed(a) >> b % 32,
              "slt": lambda a, b: signed(a) < signed(b), "sltu": lambda a, b: a < b}
CONDITIONS = {"beq": lambda a, b: a == b, "bne": lambda a, b: a != b,
              "blt": OPERATIONS["slt"], "bge": lambda a, b: signed(a) >= signed(b),
              "bltu": OPERATIONS["sltu"], "bgeu": lambda a, b: a >= b}
SIZES = {"b": 1, "h": 2, "w": 4}


class Computer:
    """Runs a program from its text, never decoding a word. Data stands for an illegal one."""

    def __init__(self, source):
        self.program = parse(source)
        self.memory = dict(enumerate(b"".join(w.to_bytes(4, "little") for w in assemble(source))))
        self.x, self.pc, self.port, self.halted, self.seen = [0] * 32, 0, 0, False, set()

    def access(self, name, address, value):
        size = SIZES[name[1]]
        if address % size:
            self.halted = True
        elif name[0] == "l":
            data = bytes(self.memory.get(address + n, 0) for n in range(size))
            return int.from_bytes(data, "little", signed=name[-1] != "u")
        elif address == PORT and size == 4:
            self.port = value
        elif address >> 28 == 1:
            self.memory.update(enumerate(value.to_bytes(4, "little")[:size], address))

    def step(self):
        """Runs one instruction, and returns whether it used the bus."""
        name, fields = self.program[self.pc // 4]
        self.seen.add(name)
        kind = PATTERNS.get(name, "F")[0]
        a, b, i = self.x[fields.get("a", 0)], self.x[fields.get("b", 0)], fields.get("i", 0)
        target, result = self.pc + 4, None
        uses_bus = kind in "LS" and name != "jalr"
        if uses_bus:
            result = self.access(name, (a + i) & MASK, b)
        elif kind in "RIH":
            result = OPERATIONS[name.replace("i", "")](a, b if kind == "R" else i & MASK)
        elif kind == "U":
            result = (i << 12) + (self.pc if name == "auipc" else 0)
        elif kind == "B":
            target = self.pc + i if CONDITIONS[name](a, b) else target
        elif name in ("jal", "jalr"):
            result, target = target, self.pc + i if name == "jal" else (a + i) & ~1
        self.halted |= kind == "F" and name != "fence" or target % 4 != 0
        if result is not None and fields["d"]:
            self.x[fields["d"]] = result & MASK
        self.pc = target & MASK
        return uses_bus

    def trace(self, cycles):
        """(port, halted) in each cycle: an instruction takes two, or three if it uses the bus."""
        rows = [(0, 0)]
        while len(rows) < cycles:
            rows += [(self.port, int(self.halted))] * 2
            if not self.halted and self.step():
                rows.append((self.port, int(self.halted)))
        return rows[:cycles]
