"""What the system refuses. A full disk or a kill leaves the old output and no stray file."""
import os
import signal
import stat

from commands.faults import OLD, FaultCase

LOWER = ["gemini-lower", "top.gm", "-o", "out"]
EMIT = ["gemini-emit", "top.gir", "-o", "out", "--target"]
FORMAT = ["gemini-fmt", "out"]
UNTIDY = b"val  x=1"
WRITERS = [(LOWER, OLD), (EMIT + ["blif"], OLD), (EMIT + ["vhdl"], OLD), (FORMAT, UNTIDY)]


class Faults(FaultCase):
    def setUp(self):
        super().setUp()
        self.lower("module m (a: bit[4000]) = #[4000; gen i => a[:i:] ^ a[:i * 7 % 4000:]]")

    def test_a_full_disk_at_every_write(self):
        for command, old in WRITERS:
            for system in ({}, {"NO_NAMELESS_FILES": 1}):
                usual = self.attempt(command, old, **system)
                self.assertEqual((usual.status, usual.written != old, usual.writes > 0),
                                 (0, True, True))
                for due in range(1, usual.writes + 1):
                    done = self.attempt(command, old, FAIL_WRITE=due, **system)
                    self.assertEqual((done.status, done.written), (1, old))
                    self.assertIn("cannot write to `out`: No space left", done.messages)

    def test_the_rights_of_a_group_that_cannot_be_kept_go_to_no_other(self):
        self.write("out", OLD).chmod(0o672)
        self.assertEqual(self.attempt(LOWER, NO_CHOWN=1).status, 0)
        self.assertEqual(stat.S_IMODE((self.work / "out").stat().st_mode), 0o622)

    def test_a_signal_while_writing(self):
        for command, old in WRITERS:
            for number in (signal.SIGTERM, signal.SIGUSR1):
                done = self.attempt(command, old, FAIL_WRITE=1, SIGNAL=int(number),
                                    NO_NAMELESS_FILES=1)
                self.assertEqual((done.status, done.written), (-number, old))

    def test_even_sigkill_where_files_can_be_nameless(self):
        try:
            os.close(os.open(self.work, os.O_TMPFILE | os.O_WRONLY))
        except OSError:
            self.skipTest("this file system has no O_TMPFILE")
        for command, old in WRITERS:
            done = self.attempt(command, old, FAIL_WRITE=1, SIGNAL=int(signal.SIGKILL))
            self.assertEqual((done.status, done.written), (-signal.SIGKILL, old))
