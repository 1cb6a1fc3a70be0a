"""gemini-sim's options: sources, choosing testcases, running freely, JUnit and the drawing."""
import json
import os
import pty
from xml.etree import ElementTree

import harness

COUNTER = """
val step = 1
module counter (go: bit) =
    let val rec n : bit[8] = HW.reg #(8'u:0, if go then n else n + step)
    in #{n = n, high = n > 99} end
fun row n = (sw 'b:0, sw #{n = 8'u:n, high = 'b:0})
testcase "counts" of counter = [row 0, row 1, row 2]
testcase "counts <far> & \\"wrong\\"" of counter = List.map row [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11]
testcase "starts" of counter = [row 0]
"""


class Command(harness.TestCase):
    def simulate(self, *options, **details):
        return self.call("gemini-sim", self.write("counter.gm", COUNTER).name, *options, **details)

    def error(self, *options, status):
        return json.loads(self.simulate(*options, "--diagnostics=json", status=status).stderr)

    def test_a_source_and_its_compiled_file_give_the_same(self):
        direct = self.simulate(status=1)
        compiled = self.lower(COUNTER, name="counter")
        for done in (self.call("gemini-sim", compiled, status=1),
                     self.call("gemini-sim", compiled.rename(self.work / "bare"), status=1)):
            self.assertEqual((done.stdout, done.stderr), (direct.stdout, direct.stderr))
        self.assertEqual(self.call("gemini-sim", "-", input=COUNTER, status=1).stdout,
                         direct.stdout)

    def test_the_source_is_not_overwritten(self):
        self.assertEqual(self.error("--vcd", "counter.gm", status=1)["code"], "output-is-input")

    def test_choosing_testcases(self):
        self.assertEqual(self.simulate("--test", "st*", "--test", "counts").stdout,
                         "PASS counts (3 cycles)\nPASS starts (1 cycle)\n2 of 2 testcases passed\n")
        error = self.error("--test", "start", status=2)
        self.assertEqual((error["code"], error["notes"][0]["message"]),
                         ("unknown-testcase", "did you mean `starts`?"))

    def test_cycles(self):
        for cycles in (1, 2, 4097, 4098, 100000):
            done = self.simulate("--split-ports", "-D", "step=3", "--cycles", cycles)
            n = (cycles - 1) * 3 % 256
            self.assertEqual(done.stdout, f"high,n\n{int(n > 99)},{n}\n")

    def test_until(self):
        for bound in ([], ["--cycles=101"]):
            done = self.simulate("--split-ports", "--until=high", *bound)
            self.assertEqual(done.stdout, "high,n\n1,100\n")
        for bound in ("--cycles=100", "--max-cycles=100"):
            error = self.error("--split-ports", "--until=high", bound, status=1)
            self.assertEqual((error["code"], error["message"]),
                             ("never-arrives", "`high` is still 0 after 100 cycles"))
        error = self.error("--until=high", status=2)
        self.assertEqual(error["code"], "unknown-output")
        self.assertIn("--split-ports", error["notes"][0]["message"])

    def test_options_that_conflict(self):
        for options in (["--cycles=1", "--vectors=x"], ["--junit=x", "--until=out"],
                        ["--test=x", "--vectors=x"]):
            self.assertEqual(self.error(*options, status=2)["code"], "flags-conflict")
        self.assertEqual(self.error("--cycles=0", status=2)["code"], "bad-flag-value")

    def test_junit(self):
        suite = ElementTree.fromstring(self.simulate("--junit", "-", status=1).stdout)[0]
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("3", "1"))
        self.assertEqual([(case.get("name"), case.get("line"), len(case)) for case in suite],
                         [("counts", "7", 0), ('counts <far> & "wrong"', "8", 1),
                          ("starts", "9", 0)])
        self.assertEqual(suite[1][0].get("message"), "in cycle 10")
        self.assertIn("expected 8'u:11, actual 8'u:10", suite[1][0].text)

    def test_the_drawing_ends_at_the_failure(self):
        for waves in ([], ["--vcd", os.devnull]):
            done = self.simulate("--draw", "--split-ports", "--vectors=-", *waves, status=1,
                                 input="go,n\n0,0\n1,1\n1,1\n0,1\n0,7\n0,3\n")
            self.assertEqual(done.stderr.splitlines()[-4:],
                             ["cycle  0  1  2  3  4", "go     ___/‾‾‾‾‾\\_____",
                              "high   _______________", "n      |0 |1       |2"])

    def test_only_a_terminal_gets_a_drawing_unasked(self):
        self.assertNotIn("\ncycle ", self.simulate(status=1).stderr)
        ours, theirs = pty.openpty()
        with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb") as stream:
            self.simulate(status=1, stderr=stream, env={"TERM": "xterm"})
            self.assertRegex(terminal.read(4096).decode(), r"\ncycle +3 +4 .* 10\r\n")
