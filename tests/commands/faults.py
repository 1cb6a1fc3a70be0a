"""Runs a command with faults.c loaded, which makes the system fail it."""
import os
import platform
import random
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import harness

OLD = b"old"
MOST_RUNS = 200


def sample(first, last, most=MOST_RUNS):
    numbers = range(first, last + 1)
    if os.environ.get("GEMINI_FULL_SWEEP") == "1" or len(numbers) <= most:
        return numbers
    return sorted(random.Random(1).sample(numbers, most))


class Attempt(NamedTuple):
    status: int
    printed: str
    messages: str
    written: bytes  # the file `out`, without a JUnit report's times
    allocations: int = 0
    unfreed: int = 0
    writes: int = 0


class FaultCase(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        if any("sanitize" in flag for flag in harness.INSTRUMENTS):
            cls.library = None
            return
        cls.library = cls.shared_folder() / "faults.so"
        if platform.libc_ver()[0] != "glibc":
            harness.skip("failing the system's calls needs the GNU C library")
        harness.run(*harness.CC, "-shared", "-fPIC", "-o", cls.library,
                    Path(__file__).with_name("faults.c"))

    def setUp(self):
        if not self.library:
            self.skipTest("a sanitizer's allocator cannot be replaced")

    def attempt(self, command, old=OLD, input="", **faults):
        """Runs a command over an old `out`. It must leave no other file, not even in TMPDIR."""
        output = self.write("out", old)
        before = set(self.work.iterdir())
        environment = {**os.environ, "LD_PRELOAD": str(self.library), "TMPDIR": str(self.work),
                       **{name: str(value) for name, value in faults.items()}}
        done = subprocess.run([harness.command(command[0]), *command[1:]], cwd=self.work,
                              env=environment, input=input.encode(), capture_output=True,
                              timeout=60)
        self.assertEqual(set(self.work.iterdir()), before, faults)
        printed, messages = done.stdout.decode(), done.stderr.decode()
        tally = re.search(r"^tally: (.*)", messages, re.M)
        written = re.sub(rb' time="[\d.]+"', b"", output.read_bytes())
        return Attempt(done.returncode, printed, messages, written,
                       *map(int, tally[1].split() if tally else []))

    def need_failing_allocations(self):
        if "--coverage" in harness.INSTRUMENTS:
            self.skipTest("gcov's own code does not survive a failed allocation")

    def fail_every_allocation(self, command, suffixes=("",), first=1, old=OLD, status=0,
                              most=MOST_RUNS, **more):
        """With each failure it gives its usual results, or an error and the old `out`."""
        self.need_failing_allocations()
        usual = self.attempt(command, old, **more)
        self.assertEqual(usual.status, status, usual.messages)
        # The dynamic loader keeps a few blocks of its own for good.
        self.assertLess(usual.unfreed, 8)
        refusals, numbers = 0, sample(first, usual.allocations, most)
        for due in (f"{n}{end}" for n in numbers for end in suffixes):
            done = self.attempt(command, old, FAIL_ALLOCATION=due, **more)
            story = f"FAIL_ALLOCATION={due} {command}: status {done.status}\n{done.messages}"
            self.assertLessEqual(done.unfreed, usual.unfreed, story)
            # Some failures have a way round.
            if (done.status, done.printed, done.written) == (status, usual.printed, usual.written):
                self.assertEqual("error: " in done.messages, bool(status), story)
                continue
            self.assertEqual((done.status, done.written), (1, old), story)
            self.assertIn("error: ", done.messages, story)
            self.assertTrue(usual.printed.startswith(done.printed), story + done.printed)
            refusals += 1
        self.assertGreater(refusals, len(numbers) // 2)
