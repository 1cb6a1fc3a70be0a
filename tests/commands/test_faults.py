"""A failed allocation, a full disk or a kill leaves the old output and no stray file."""
import os
import platform
import re
import shlex
import signal
import subprocess
import tempfile
from pathlib import Path

import harness

DESIGN = """import "step.gm"
hdatatype order = HOLD |: LOAD of bit[4]
val start = List.length (Regex.findAll "[a-z]+" (read "words.txt"))
module counter (order: order) =
    let val rec count : bit[4] =
        HW.reg #(4'u:start, case order of HOLD => step count |: LOAD n => n)
    in count end
testcase "counts" of counter = [(sw HOLD, sw 4'u:2), (sw HOLD, sw 4'u:3)]
"""
LOWER = ["gemini-lower", "counter.gm", "-o", "out"]
EMIT = ["gemini-emit", "counter.gir", "-o", "out", "--target"]


class Faults(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        if "sanitize" in os.environ.get("INSTRUMENT_CFLAGS", ""):
            cls.library = None
            return
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.library = Path(folder.name) / "faults.so"
        if platform.libc_ver()[0] != "glibc":
            harness.skip("failing the system's calls needs the GNU C library")
        harness.run(*shlex.split(os.environ.get("CC", "cc")), "-shared", "-fPIC", "-o", cls.library,
                    Path(__file__).with_name("faults.c"))

    def setUp(self):
        if not self.library:
            self.skipTest("a sanitizer's allocator cannot be replaced")
        self.write("step.gm", "persistent module step (n: bit[4]) = n + 1\n")
        self.write("words.txt", "two words")
        self.lower(DESIGN, name="counter")

    def attempt(self, command, **faults):
        """Runs a command over an old output. Returns its status, messages, tally and output."""
        output = self.write("out", "old")
        before = set(self.work.iterdir())
        environment = {**os.environ, "LD_PRELOAD": str(self.library),
                       **{name: str(value) for name, value in faults.items()}}
        done = subprocess.run([harness.command(command[0]), *command[1:]], cwd=self.work,
                              env=environment, capture_output=True, text=True, timeout=60)
        self.assertEqual(set(self.work.iterdir()), before, faults)
        tally = re.search(r"^tally: (.*)", done.stderr, re.M)
        counts = [int(count) for count in tally[1].split()] if tally else None
        return done.returncode, done.stderr, counts, output.read_bytes()

    def fail_every_allocation(self, command, suffixes=("", "+"), first=1):
        if "--coverage" in os.environ.get("INSTRUMENT_CFLAGS", ""):
            self.skipTest("gcov's own code does not survive a failed allocation")
        status, messages, (allocations, unfreed, _), wanted = self.attempt(command)
        self.assertEqual(status, 0, messages)
        # The dynamic loader keeps a few blocks of its own for good.
        self.assertLess(unfreed, 8)
        refusals = 0
        for due in (f"{n}{end}" for n in range(first, allocations + 1) for end in suffixes):
            status, messages, counts, written = self.attempt(command, FAIL_ALLOCATION=due)
            story = f"FAIL_ALLOCATION={due} {command}: status {status}\n{messages}"
            # Some failures have a way round, which must then give the very same bytes.
            self.assertEqual((status, written), (1, b"old") if status else (0, wanted), story)
            self.assertEqual("error: " in messages, bool(status), story)
            self.assertLessEqual(counts[1], unfreed, story)
            refusals += status
        self.assertGreater(refusals, (allocations - first) // 2)

    def test_every_allocation_of_large_ints_and_a_bench(self):
        self.write("large.gm", """
            val large = Int.fromString (Int.toString (Int.pow (3, 3000))) / Int.pow (7, 64)
            module m (a: bit[8]) = a + large % 256
            testcase "t" of m = fn dut => Sim.int (sw (Sim.step <:dut:> (Sim.random 9)))""")
        self.fail_every_allocation(["gemini-lower", "large.gm", "--record", "-o", "out"], ("",))

    def test_every_allocation_of_lower(self):
        self.fail_every_allocation(LOWER + ["--stats", "--keep", "^st"])

    def test_every_allocation_of_emit(self):
        self.fail_every_allocation(EMIT + ["verilog"], suffixes=[""])

    def test_every_allocation_of_the_other_back_ends(self):
        # Up to the reading of the design, all targets allocate alike.
        shared = self.attempt(["gemini-emit", "missing.gir", "--target", "verilog"])[2][0]
        for target in ("vhdl-tb", "blif", "blif-yosys", "json", "aiger", "sdc", "dot", "dump"):
            self.fail_every_allocation(EMIT + [target], suffixes=[""], first=shared)

    def test_every_allocation_of_sim(self):
        self.fail_every_allocation(["gemini-sim", "counter.gir", "--vcd", "out"], suffixes=["+"])

    def test_running_out_of_memory_is_named(self):
        for due in ("1+", "20+"):
            messages = self.attempt(LOWER + ["--diagnostics=json"], FAIL_ALLOCATION=due)[1]
            self.assertRegex(messages, "out of memory" if due == "1+" else '"out-of-memory"')

    def test_a_full_disk_at_every_write(self):
        self.lower("module m (a: bit[4000]) = #[4000; gen i => a[:i:] ^ a[:i * 7 % 4000:]]")
        for command in (LOWER, ["gemini-emit", "top.gir", "-t", "blif", "-o", "out"]):
            for system in ({}, {"NO_NAMELESS_FILES": 1}):
                status, _, (_, _, writes), written = self.attempt(command, **system)
                self.assertEqual((status, written != b"old", writes > 0), (0, True, True))
                for due in range(1, writes + 1):
                    status, messages, _, written = self.attempt(command, FAIL_WRITE=due, **system)
                    self.assertEqual((status, written), (1, b"old"))
                    self.assertIn("cannot write to `out`: No space left", messages)

    def test_a_signal_while_writing(self):
        for command in (LOWER, EMIT + ["vhdl"]):
            for number in (signal.SIGTERM, signal.SIGUSR1):
                status, _, _, written = self.attempt(command, FAIL_WRITE=1, SIGNAL=int(number),
                                                     NO_NAMELESS_FILES=1)
                self.assertEqual((status, written), (-number, b"old"))

    def test_even_sigkill_where_files_can_be_nameless(self):
        try:
            os.close(os.open(self.work, os.O_TMPFILE | os.O_WRONLY))
        except OSError:
            self.skipTest("this file system has no O_TMPFILE")
        for command in (LOWER, EMIT + ["vhdl"]):
            status, _, _, written = self.attempt(command, FAIL_WRITE=1, SIGNAL=int(signal.SIGKILL))
            self.assertEqual((status, written), (-signal.SIGKILL, b"old"))
