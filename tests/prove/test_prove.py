"""gemini-prove on a design's own checks: its verdicts, its files, and how it treats ABC."""
import json
import os
import pty
import shutil
import signal
import subprocess
import time
from pathlib import Path

import harness

DIGIT = """
module digit (go: bit) =
    let val rec n : bit[4] = HW.reg #(0, if go then (if n = %d then 0 else n + 1) else n)
        val _ = HW.assert <:"below ten":> (n < 10)
        val _ = HW.cover <:"nine":> (n = 9)
    in n end
"""
# No solver sees that multiplication is associative.
HARD = """
module top #(a: bit[20], b: bit[20], c: bit[20], go: bit) =
    let val rec n : bit[6] = HW.reg #(0, if go andalso n < 40 then n + 1 else n)
        val _ = HW.assert <:"easy":> (n <= 40)
        val _ = HW.assert <:"wrong":> (n <> 12)
        val _ = HW.assert <:"hard":> (n < 3 orelse (a * b) * c = a * (b * c))
    in n end
"""


def children_of(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_alive(number):
    try:
        return Path(f"/proc/{number}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Case(harness.TestCase):
    def setUp(self):
        harness.need("yosys-abc")

    def prove(self, source, *arguments, name="top.gm", **options):
        return self.call("gemini-prove", *arguments, "--", self.write(name, source).name, **options)

    def verdicts(self, source, *arguments, **options):
        return self.prove(source, *arguments, **options).stdout.splitlines()

    def codes(self, source, *arguments, **options):
        said = self.prove(source, "--diagnostics=json", *arguments, **options).stderr
        return [json.loads(line)["code"] for line in said.splitlines()]


class Verdicts(Case):
    def test_each_kind(self):
        self.assertEqual(self.verdicts(DIGIT % 9),
                         ["PROVED below ten", "REACHED nine (in cycle 9)"])
        self.assertEqual(self.verdicts(DIGIT % 8, status=1),
                         ["PROVED below ten", "UNREACHABLE nine"])
        done = self.prove(DIGIT % 10, status=1)
        self.assertEqual(done.stdout, "FAIL below ten (in cycle 10)\nREACHED nine (in cycle 9)\n")
        self.assertRegex(done.stderr, r"(?s)^top\.gm:4:\d+: error: .*cycle 10.*n = 4'u:10")

    def test_a_compiled_design(self):
        self.assertIn("PROVED below ten", self.call("gemini-prove", self.lower(DIGIT % 9)).stdout)

    def test_a_check_that_folds_to_a_constant_keeps_its_line(self):
        source = """module top (a: bit) =
            let val _ = #(HW.assert <:"same":> (a = a), HW.cover <:"never":> (a & !a),
                          HW.assert <:"no":> 'b:0) in a end"""
        self.assertEqual(self.verdicts(source, status=1),
                         ["PROVED same", "UNREACHABLE never", "FAIL no (in cycle 0)"])

    def test_the_modules_of_testcases_and_each_instance(self):
        source = """
            persistent module small (x: bit[4]) = HW.assert <:"small":> (x < 8)
            module halves (x: bit[4]) = #(small (x >> 1), small (x >> 2))
            module tabled (x: bit) = let val _ = HW.assert <:"not asked":> x in x end
            testcase "any" of halves = Sim.anyInput
            testcase "again" of halves = Sim.anyInput
            testcase "table" of tabled = [(sw 'b:1, sw 'b:1)]
            module top (a: bit[4]) = let val _ = small a in a end"""
        self.assertEqual(self.verdicts(source, status=1),
                         ["FAIL small (in cycle 0)", "PROVED small", "PROVED small"])

    def test_assumptions(self):
        source = """module top (a: bit[4]) =
            let val _ = #(HW.assume <:"low":> (a < 3), HW.assume <:"high":> (a > %d),
                          HW.assert <:"two":> (a = 2)) in a end"""
        self.assertEqual(self.verdicts(source % 1), ["PROVED two"])
        self.assertEqual(self.verdicts(source % 2, status=1), [])
        self.assertEqual(self.codes(source % 2, status=1), ["assumptions-unmet"])

    def test_an_assumption_may_rule_out_a_branch(self):
        source = """module top (a: bit[2]) =
            let val _ = if a = 3 then HW.assume <:"never":> 'b:0
                val _ = HW.assert <:"below":> (a < 3) in a end"""
        self.assertEqual(self.verdicts(source), ["PROVED below"])

    def test_a_black_box_needs_a_model(self):
        source = """extern module box (x: bit[2]) : bit[2] %s
            module top (a: bit[2]) = let val _ = HW.assert <:"moves":> (box a <> a) in a end"""
        self.assertEqual(self.verdicts(source % "= x + 1"), ["PROVED moves"])
        self.assertIn("model", self.prove(source % "", status=1).stderr)

    def test_a_pin_is_what_we_drive_or_else_anything(self):
        source = """module top #(pin: Port.pin, enable: bit) =
            let val level = Port.drive #{pin, enable, data = 0}
                val _ = #(HW.assert <:"low":> (!(enable & level)), HW.cover <:"high":> level)
            in level end"""
        self.assertEqual(self.verdicts(source), ["PROVED low", "REACHED high (in cycle 0)"])

    def test_nothing_to_prove(self):
        self.assertEqual(self.codes("module top (a: bit) = !a"), ["nothing-to-prove"])

    def test_what_is_left_when_time_is_up_is_unknown(self):
        self.assertRegex(self.verdicts(HARD, "--timeout", "1", status=1)[2],
                         r"^UNKNOWN hard \(holds for [0-3] cycles\)$")


class Files(Case):
    def test_the_vectors_fail_in_the_simulator_in_the_same_cycle(self):
        two_clocks = """module top #(left: bit, right: bit, key: bit[70]) =
            let val rec l = HW.reg #(3'u:0, if key = 1 << 69 then l + 1 else l) @ #{clock = left}
                val rec r = HW.reg #(3'u:0, r + 1) @ #{clock = right}
                val _ = HW.assert <:"apart":> (Clock.unchecked l <> 4 orelse r <> 1)
                        @ #{clock = right}
            in r end""".replace("1 << 69", str(1 << 69))
        for source, cycle in (DIGIT % 11, 10), (two_clocks, 4):
            self.assertIn(f"(in cycle {cycle})", self.verdicts(
                source, "--vectors", "in.csv", "--vcd", "waves.vcd", status=1)[0])
            self.assertEqual(len((self.work / "in.csv").read_text().splitlines()), cycle + 2)
            said = self.call("gemini-sim", "top.gm", "--vectors", "in.csv", "--vcd", "again.vcd",
                             status=1).stderr
            self.assertRegex(said, rf"error: .*fails in cycle {cycle}\b")
            self.assertEqual((self.work / "waves.vcd").read_text(),
                             (self.work / "again.vcd").read_text())

    def test_none_is_written_without_a_failure(self):
        self.prove(DIGIT % 9, "--vectors", "in.csv", "--vcd", "waves.vcd")
        self.assertEqual([path.name for path in self.work.iterdir()], ["top.gm"])

    def test_an_input_is_never_overwritten(self):
        self.prove(DIGIT % 11, "--vcd", "top.gm", status=1)
        self.assertEqual((self.work / "top.gm").read_text(), DIGIT % 11)


class Engine(Case):
    def stand_in(self, script):
        """The environment in which ABC is this shell script."""
        self.write("bin/berkeley-abc", f"#!/bin/sh\n{script}\n").chmod(0o755)
        return {"PATH": f"{self.work / 'bin'}:{os.environ['PATH']}"}

    def test_without_it(self):
        nowhere = {"PATH": str(self.work)}
        self.assertIn("`berkeley-abc`", self.prove(DIGIT % 9, status=1, env=nowhere).stderr)
        self.assertEqual(self.codes(DIGIT % 9, status=1, env=nowhere), ["tool-missing"])

    def test_without_a_folder_for_temporary_files(self):
        self.assertEqual(self.codes(DIGIT % 9, status=1, env={"TMPDIR": "missing"}),
                         ["tool-cannot-run"])

    def test_an_answer_that_is_not_understood_is_unknown(self):
        false_trace = r"printf '00000\n000\n' >/dev/fd/4; echo 'Status = 0  CEX: Frame = 0'"
        for script in ["true", "echo Property proved.", "echo Status = 1", "echo Status = 7",
                       "echo Property proved.; echo Status = 1; kill -SEGV $$",
                       "echo Status = 0  CEX: Frame = 4000000000", false_trace]:
            lines = self.verdicts(DIGIT % 9, status=1, env=self.stand_in(script))
            self.assertEqual(lines, ["UNKNOWN below ten (holds for 0 cycles)",
                                     "UNKNOWN nine (not reached in 0 cycles)"], script)
        self.assertEqual(self.codes(DIGIT % 9, status=1, env=self.stand_in(false_trace)),
                         ["engine-unclear"])

    def test_no_name_or_text_reaches_it(self):
        log = self.work / "log"
        env = self.stand_in(f'echo "$@" >>"{log}"; exec "{shutil.which("yosys-abc")}" "$@"')
        source = (DIGIT % 9).replace("below ten", r"x; quit\n`odd` $(odd)")
        lines = self.verdicts(source, name="-q odd; quit.gm", env=env)
        self.assertEqual(lines[0], r"PROVED x; quit\x0a`odd` $(odd)")
        self.assertNotRegex(log.read_text(), "odd|quit|nine")

    def start_hard_proof(self, **options):
        self.write("tmp/kept", "")
        process = subprocess.Popen(
            [harness.command("gemini-prove"), "--timeout=200", self.write("top.gm", HARD)],
            cwd=self.work / "tmp", stdout=subprocess.PIPE,
            env={**os.environ, "TMPDIR": ".", "TERM": "xterm"}, **options)
        self.addCleanup(process.stdout.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def test_a_hard_check_holds_up_no_other(self):
        lines = self.start_hard_proof(stderr=subprocess.DEVNULL, text=True).stdout
        self.assertEqual([next(lines), next(lines)],
                         ["PROVED easy\n", "FAIL wrong (in cycle 12)\n"])

    def test_a_signal_leaves_nothing_behind(self):
        if not Path(f"/proc/self/task/{os.getpid()}/children").exists():
            harness.skip("/proc does not list children")
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGKILL:
            process = self.start_hard_proof(
                stderr=subprocess.DEVNULL,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            while len(children := children_of(process)) < 3:
                time.sleep(0.02)
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            for _ in range(500 if number == signal.SIGKILL else 0):
                time.sleep(0.02 * any(map(is_alive, children)))
            self.assertEqual(list(filter(is_alive, children)), [])
            self.assertEqual([path.name for path in (self.work / "tmp").iterdir()], ["kept"])

    def test_a_terminal_shows_progress(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start_hard_proof(stderr=theirs)
        os.close(theirs)
        shown = b""
        while b"searched" not in shown:
            shown += os.read(ours, 1000)
        self.assertRegex(shown, rb"\[\d+ s\] prove: \d+ cycles searched")
