"""Assertions, assumptions and prints in the simulator."""
import json
import re

import harness

DIGIT = """hdatatype state = Low |: High of bit[4]
persistent module digit (go: bit) =
    let val rec n : bit[4] = HW.reg #(0, if go then n + 1 else n)
        val _ = HW.assert <:"is a digit":> (n < 10)
        val _ = HW.cover <:"starts":> (n = 0)
        val _ = if n = 2 orelse n = 3 then HW.print <:"state":> (if go then High n else Low)
    in n end
module top (stop: bit) = let val ones = digit (!stop) in ones end
"""
PRINTED = "cycle 2: state = High 4'u:2\ncycle 3: state = High 4'u:3\n"


class Checks(harness.TestCase):
    def simulate(self, source, *options, status=0, **details):
        return self.call("gemini-sim", self.write("top.gm", source).name, *options, status=status,
                         **details)

    def error(self, source, *options, **details):
        done = self.simulate(source, "--diagnostics=json", *options, status=1, **details)
        [error] = [json.loads(line) for line in done.stderr.splitlines() if line.startswith("{")]
        return error

    def test_an_assertion_fails_a_table(self):
        source = DIGIT + 'testcase "far" of top = List.tabulate (12, fn n => (sw 0, sw 4\'u:n))'
        self.assertEqual(self.simulate(source, status=1).stdout,
                         PRINTED + "FAIL far (in cycle 10)\n0 of 1 testcase passed, 1 failed\n")
        error = self.error(source)
        self.assertEqual((error["code"], error["line"], error["message"]),
                         ("assertion-fails", 4, 'assertion "is a digit" fails in cycle 10'))
        self.assertRegex(" ".join(note["message"] for note in error["notes"]),
                         "^in the instance `\\w*ones` n = 4'u:10$")

    def test_a_free_run_stops_at_a_failure_and_draws_it(self):
        self.assertEqual(self.simulate(DIGIT, "--cycles=10").stderr, PRINTED)
        done = self.simulate(DIGIT, "--cycles=100000", "--draw", status=1)
        self.assertEqual(done.stdout, "out\n10\n")
        self.assertEqual(done.stderr.count("error:"), 1)
        self.assertEqual(done.stderr.split()[-9:], ["out", *(f"|{n}" for n in range(3, 11))])

    def test_vectors_go_on_and_hear_of_a_check_once(self):
        table = "stop,rst\n" + "0,0\n" * 12
        self.assertEqual(self.error(DIGIT, "--vectors=-", input=table)["code"], "assertion-fails")
        self.simulate(DIGIT, "--vectors=-", input="stop,rst\n" + "0,0\n" * 10 + "0,1\n0,0\n")

    def test_a_check_waits_for_its_clock(self):
        source = """module top #(c: bit, a: bit) =
            let val _ = HW.assert <:"rising":> a @ #{clock = c}
                val _ = HW.assert <:"falling":> (HW.dff a @ #{clock = c}) @ #{clock = !c}
            in a end"""
        self.simulate(source, "--vectors=-", input="c,a\n0,0\n1,1\n0,0\n")
        done = self.simulate(source, "--vectors=-", input="c,a\n1,1\n1,0\n", status=1)
        self.assertEqual(re.findall(r'"(\w+)" fails in cycle 1', done.stderr),
                         ["rising", "falling"])

    def test_given_inputs_must_meet_assumptions(self):
        source = 'module top (a: bit[4]) = let val _ = HW.assume <:"small":> (a < 3) in a end'
        self.assertEqual(self.error(source, "--vectors=-", input="a\n2\n3\n")["code"],
                         "assumption-broken")
