"""Simulates and proves each NAME.gm here, which tests the library's structure NAME.

A comment plants a fault, in a copy of the structure, that a check or a testcase must then find:

    (* fault "text of the check": `old text` => `new text` *)
    (* fault "text of the check" in "a testcase": `old text` => `new text` *)

The second form runs only that testcase. A copy cannot declare primitives, so a file gives what is
to stand in their place with (* stand-in: DECLARATION *).
"""
import re
from pathlib import Path

import harness

LIBRARY = harness.ROOT / "front/library"
FAULT = re.compile(r'\(\* fault "([^"]*)"(?: in "([^"]*)")?:\s*`([^`]*)`\s*=>\s*`([^`]*)`\s*\*\)')
IMPORT = re.compile(r'^import "(.*)"$', re.M)
STAND_IN = re.compile(r"\(\* stand-in: (.*?) \*\)", re.S)
TESTCASE = re.compile(r'^testcase "([^"]*)".*\n(?:[ \t].*\n)*', re.M)


def copy_of(name, text, stand_ins):
    """The structure as a program would declare it, after those whose hidden members it uses."""
    others = sorted(set(re.findall(r"\b([A-Z]\w*)\._", text)))
    before = [copy_of(other, (LIBRARY / f"{other}.gm").read_text(), stand_ins) for other in others]
    body = re.sub(r"^primitive .*\n(?:[ \t].*\n)*", "", text, flags=re.M)
    return "".join(before) + f"structure {name} = struct\n{stand_ins}\n{body}end\n"


class Parts(harness.TestCase):
    def proof_failures(self, path, status):
        if "Sim.anyInput" not in path.read_text():
            return []
        harness.need("yosys-abc")
        done = self.call("gemini-prove", "--timeout", "240", "-w", path, status=status)
        return [line for line in done.stdout.splitlines() if line.startswith("FAIL")]

    def simulation_failures(self, path):
        done = self.call("gemini-sim", "-w", path, status=None)
        return re.findall(r"^FAIL .*", done.stdout, re.M) + re.findall(
            r'assertion ".*" fails', done.stderr)

    def check_sound(self, path):
        self.call("gemini-sim", "-Werror", path)
        self.assertEqual(self.proof_failures(path, 0), [])

    def check_fault(self, path, check, testcase, old, new):
        tests, source = path.read_text(), (LIBRARY / path.name).read_text()
        self.assertEqual(source.count(old), 1, f"`{old}` must occur once in the structure")
        tests = IMPORT.sub(lambda found: (path.parent / found[1]).read_text(), tests)
        stand_ins = "\n".join(STAND_IN.findall(tests))
        if testcase:
            tests = TESTCASE.sub(lambda found: found[0] * (found[1] == testcase), tests)
        faulty = self.write(path.name, copy_of(path.stem, source.replace(old, new), stand_ins)
                            + tests)
        # Random inputs are far cheaper, but stop at the first check that fails.
        failures = self.simulation_failures(faulty)
        if not any(check in line for line in failures):
            failures = self.proof_failures(faulty, 1)
        self.assertTrue(any(check in line for line in failures), failures)

    def check_faults(self, path):
        for fault in FAULT.findall(path.read_text()):
            with self.subTest(fault[2]):
                self.check_fault(path, *fault)


for file in sorted(Path(__file__).resolve().parent.glob("*.gm")):
    setattr(Parts, f"test_{file.stem}", lambda self, file=file: self.check_sound(file))
    if FAULT.search(file.read_text()):
        setattr(Parts, f"test_{file.stem}_faults", lambda self, file=file: self.check_faults(file))
