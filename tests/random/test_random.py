"""A few hundred random programs, and proof that the checks on them can fail."""
import re

import harness
from checking import BATCH_SIZE, STAGES, Batch
from generator import RULES, Program
from run import check_programs

COUNT = 3 * BATCH_SIZE

# Each turns some of a file's logic into other logic that is just as legal.
PLANTED_FAULTS = {
    "verilog": (r" \^ ", " | "),
    "vhdl": (r" xor ", " or "),
    "blif": (r"^01 1\n10 1$|^10 1\n01 1$", "01 1\n1- 1"),
    "blif-yosys": (r"^\.subckt \$xor ", ".subckt $or "),
    "json": (r'"\$xor"', '"$or"'),
}


class Generator(harness.TestCase):
    def test_the_programs_that_are_checked_reach_every_rule_and_width(self):
        programs = [Program(seed) for seed in range(COUNT)]
        used = set().union(*[program.rules_used for program in programs])
        self.assertEqual([rule.__name__ for rule in RULES if rule not in used], [])
        widths = {wire.type.width for program in programs for wire in program.parameters}
        self.assertLessEqual({0, 1, 31, 32, 33, 63, 64, 65, 129}, widths)

    def test_a_seed_gives_the_same_program_in_every_process(self):
        shown = [self.call(harness.ROOT / "tests/random/run.py", "--show", "--count", "20",
                           env={"PYTHONHASHSEED": salt}).stdout for salt in "12"]
        self.assertEqual(*shown)


class Agreement(harness.TestCase):
    def test_the_simulator_and_all_targets_compute_what_the_programs_mean(self):
        for first in range(0, COUNT, BATCH_SIZE):
            reports = check_programs(list(map(Program, range(first, first + BATCH_SIZE))))
            self.assertFalse(reports, "\n" + "\n".join(reports))


class PlantedFaults(harness.TestCase):
    def programs(self):
        return [program for program in map(Program, range(40)) if " ^ " in program.source][:12]

    def test_a_compiler_that_mistakes_an_operator_is_caught_at_every_stage(self):
        programs = self.programs()
        for program in programs:
            program.source = program.source.replace(" ^ ", " | ")
        faults = Batch(programs, self.work).check()
        self.assertEqual({fault.stage for fault in faults}, set(STAGES))

    def test_a_back_end_that_mistakes_an_operator_is_caught_alone(self):
        batch = Batch(self.programs(), self.work)
        self.assertEqual(batch.check(["sim"]), [])
        for target, (pattern, replacement) in PLANTED_FAULTS.items():
            with self.subTest(target):
                for file in [case.emit(target) for case in batch.cases if case.suits(target)]:
                    file.write_text(re.sub(pattern, replacement, file.read_text(), flags=re.M))
                batch.faults = []
                batch.check_target(batch.cases, target, lint=False)
                self.assertEqual({(fault.stage, fault.message.split()[0])
                                  for fault in batch.faults}, {(target, "cycle")})
