"""The processor and its assembler against the models in rv32i.py."""
import json
import random

import rv32i
from driving import EXAMPLES, ExampleCase

FOLDER = EXAMPLES / "riscv"
SELFTEST = (FOLDER / "selftest.s").read_text()
CORNERS = [0, 1, -1, 31, 32, 2047, 2048, -2048, -2049,
           0x7fffffff, 0x80000000, 0x7ffff800, 0xfffff000]


def random_program(seed, length):
    """Jumps only go forwards, and every result goes to the port. x31 is the port, and x30 RAM."""
    chance = random.Random(seed)

    def register(below=32):
        number = chance.randrange(below)
        return chance.choice([f"x{number}", rv32i.NAMES[number]])

    def constant():
        return chance.choice([chance.choice(CORNERS), chance.getrandbits(32)])

    def li(rd):
        return f"li {rd}, {constant():{chance.choice(['#x', 'd'])}}"

    lines = [f"li x31, {rv32i.PORT}", f"li x30, {rv32i.RAM + 1024}"]
    lines += [li(f"x{number}") for number in range(1, 30)]
    names = [name for name in rv32i.PATTERNS if name not in ("ecall", "ebreak")]
    for n in range(length):
        name, rd, a, b = chance.choice(names), register(30), register(), register()
        kind, later = rv32i.PATTERNS[name][0], f"at{min(n + chance.randint(1, 3), length)}"
        size = rv32i.SIZES.get(name[1], 1)
        offset = chance.choice([-1024, -4, 0, 1020]) + chance.randrange(0, 4, size)
        text = {"R": f"{rd}, {a}, {b}", "H": f"{rd}, {a}, {chance.randrange(32)}", "F": "",
                "I": f"{rd}, {a}, {rv32i.signed(constant(), 12)}",
                "U": f"{rd}, {constant() % 2**20:#x}", "J": f"{rd}, {later}",
                "B": f"{a}, {chance.choice([a, b, b])}, {later}",
                "L": f"{rd}, {offset}(x30)", "S": f"{b}, {offset}(x30)"}[kind]
        lines.append(f"at{n}:")
        if name == "jalr":
            base = f"x{chance.randrange(1, 30)}"
            lines.append(f"la {base}, {later}")
            text = f"{rd}, {chance.randrange(2)}({base})"
        lines += [f"{name} {text}", f"sw {rd}, 0(x31)", *[li(rd)] * (n % 3 == 0)]
    return "\n".join([*lines, f"at{length}: ecall"])


class Assembler(ExampleCase):
    def assemble(self, source, status=0):
        self.write("program.s", source)
        self.write("main.gm", 'import "assembler.gm"\nassemble (read "program.s")')
        return self.call("gemini-lower", "--eval", "-I", FOLDER, "main.gm", status=status)

    def assert_assembles(self, source, expected):
        words = json.loads(self.assemble(source).stdout.split(" : ")[0].replace("~", "-"))
        self.assertEqual([f"{word % 2**32:08x}" for word in words],
                         [f"{word:08x}" for word in expected])

    def test_encodings_from_llvm_mc(self):
        self.assert_assembles(
            "back: addi sp, sp, -16\n sw ra, 12(sp)\n srai a0, a1, 31\n bgeu t0, s11, back\n"
            "jal back\n lui t6, 0xfffff\n lhu a5, -2048(gp)\n ret\n fence\n ebreak",
            [0xff010113, 0x00112623, 0x41f5d513, 0xffb2fae3, 0xff1ff0ef, 0xffffffb7, 0x8001d783,
             0x00008067, 0x0ff0000f, 0x00100073])

    def test_encodings_from_the_model(self):
        gap = "nop\n" * 1022
        farthest = f"a: {gap}mv a0, a1\nneg a0, a1\nbeqz a0, a\nbnez a0, b\n{gap}b: la a0, a\nj a"
        for source in (SELFTEST, random_program(0, 1000), farthest):
            self.assert_assembles(source, rv32i.assemble(source))

    def test_mistakes_name_their_line(self):
        for line, reason in [("addi a0, a0, 2048", "`2048` is out of range"),
                             ("slli a0, a0, 32", "`32` is out of range"),
                             ("bnez a0, far\n" + "nop\n" * 1023 + "far:", "`far` is out of range"),
                             ("add a0, a1, x32", "`x32` is not a register"),
                             ("li a0, 0x100000000", "`0x100000000` is out of range"),
                             ("li a0, 010", "`010` is not a number"),
                             ("add a0, a1", "`add` has the wrong number of operands"),
                             ("mul a0, a0, a0", "`mul` with these operands is not an instruction"),
                             ("j nowhere", "`nowhere` is not a label"),
                             ("start: nop", "`start` is defined twice")]:
            with self.subTest(line[:30]):
                self.assertIn(f"line 2 of the program: {reason}",
                              self.assemble(f"start: nop\n{line}", status=1).stderr)


class Processor(ExampleCase):
    def running(self, source, cycles):
        """A bench for the whole port, what it should give, and the model once it has run."""
        path, model = self.write("program.s", source), rv32i.Computer(source)
        bench = self.bench("riscv/riscv.gm", "clk rst", "halted port[32]", [[0]] * cycles,
                           "--top", f'computer <:read "{path}":>')
        return bench, [row[::-1] for row in model.trace(cycles)], model

    def test_selftest_keeps_passing(self):
        model = rv32i.Computer(SELFTEST)
        expected = [(halted, port % 256) for port, halted in model.trace(20000)]
        self.assertEqual(set(rv32i.PATTERNS) - model.seen, {"ecall", "ebreak"})
        self.assertEqual((model.halted, model.port), (False, 31))
        bench = self.bench("riscv/riscv.gm", "clk rst", "halted leds[8]", [[0]] * 20000)
        self.assert_simulates(bench, expected)

    def test_selftest_reports_a_wrong_result(self):
        bench, expected, model = self.running(SELFTEST.replace("srai  t0, a0", "srli t0, a0"), 300)
        self.assertEqual((model.halted, model.port), (True, 3 ^ rv32i.MASK))
        self.assert_simulates(bench, expected)

    def test_random_programs(self):
        for seed in range(6):
            with self.subTest(seed=seed):
                bench, expected, model = self.running(random_program(seed, 600), 5000)
                self.assertEqual(model.program[model.pc // 4 - 1][0], "ecall")
                self.assert_simulates(bench, expected)

    def test_random_program_in_hdl(self):
        self.assert_same_in_hdl(*self.running(random_program(6, 60), 500)[:2])

    def test_halts_at_what_it_cannot_run(self):
        # Zeros, ones, mul, ld, sd, slli by 32, a branch with funct3 of 2, and csrrw.
        illegal = [0, -1, 0x02a50533, 0x00053503, 0x00a53023, 0x02051513, 0x00002463, 0x34051073]
        unaligned = ["lw a0, 2(a1)", "lhu a0, 1(a1)", "sw a1, 1(a1)", "sh a1, 3(a1)",
                     "jalr ra, 2(x0)"]
        for line in [f".word {word}" for word in illegal] + unaligned:
            with self.subTest(line):
                source = f"li a1, 0x20000000\n{line}\nsw a1, 0(a1)"
                bench, expected, model = self.running(source, 12)
                self.assertEqual((model.halted, model.port), (True, 0))
                self.assert_simulates(bench, expected)

    def test_reset_starts_the_program_again(self):
        bench, expected, _ = self.running("li a1, 0x20000000\nsw a1, 0(a1)\nebreak", 10)
        bench.rows = [[0]] * 9 + [[1]] + [[0]] * 10
        self.assert_simulates(bench, expected * 2)
