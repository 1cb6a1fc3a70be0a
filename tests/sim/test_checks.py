"""Assertions, assumptions and prints in the simulator, and the random inputs of Sim.anyInput."""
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

    def randomly(self, ports, body):
        return f'module top #({ports}) = let {body} in a end\ntestcase "all" of top = Sim.anyInput'

    def test_random_inputs_find_corners(self):
        for claim in ("a <> 0xdeadbeef", "a <> b orelse a < 1000 orelse a > 0xf0000000",
                      "a + b <> 0xffffffff"):
            source = self.randomly("a: bit[32], b: bit[32]",
                                   f'val _ = #(b, HW.assert <:"rare":> ({claim}))')
            self.assertEqual(self.error(source)["code"], "assertion-fails")

    def test_random_inputs_fill_a_queue(self):
        self.error(self.randomly("a: bit, b: bit", """
            val rec fill : bit[6] = HW.reg #(0, if a andalso not b then fill + 1 else
                                                if b andalso fill > 1 then fill - 2 else fill)
            val _ = HW.assert <:"never full":> (fill < 50)"""))

    def test_a_seed_repeats_a_failure(self):
        source = self.randomly("a: bit[32], b: bit[32]",
                               'val _ = HW.assert <:"x":> (a * b % 97 <> 5)')
        runs = [self.simulate(source, *seed, status=1)
                for seed in ([], ["--seed=1"], ["--seed=77"])]
        self.assertEqual(runs[0].stderr, runs[1].stderr)
        self.assertNotEqual(runs[0].stderr, runs[2].stderr)
        self.assertIn("--seed 77 repeats it", runs[2].stdout)

    def test_assumptions_limit_random_inputs(self):
        limits = """val _ = HW.assume <:"small":> (a < 100 andalso b < 100)
                    val _ = HW.assume <:"held":> (not (HW.untimed (HW.dff stall)) orelse
                                                  a = HW.untimed (HW.dff a))"""
        ports = "a: bit[32], b: bit[32], stall: bit"
        claim = limits + 'val _ = HW.assert <:"x":> (a + b < %d)'
        done = self.simulate(self.randomly(ports, claim % 199), "--random-cycles=3000")
        self.assertIn("PASS all (3000 cycles)", done.stdout)
        error = self.error(self.randomly(ports, claim % 150))
        self.assertEqual(error["code"], "assertion-fails")

    def test_a_dead_end_starts_again(self):
        done = self.simulate(self.randomly("a: bit, b: bit", """
            val rec n : bit[4] = HW.reg #(0, if a orelse b then n + 1 else n)
            val _ = #(HW.assume <:"early":> (n < 9), HW.assert <:"x":> (n < 9))"""),
                             "--vcd=/dev/null")
        self.assertIn("PASS all", done.stdout)

    def test_assumptions_that_nothing_meets(self):
        source = self.randomly("a: bit[8], b: bit[8]",
                               'val _ = #(HW.assume <:"l":> (a < b), HW.assume <:"h":> (a > b))')
        self.assertEqual(self.error(source, "--random-cycles=500")["code"], "no-input-found")

    def test_a_bench_that_never_ends(self):
        source = """module top (a: bit) = HW.dff a
            testcase "spins" of top = fn dut =>
                let fun spin () = (Sim.step <:dut:> 0; spin ()) in spin () end"""
        self.assertEqual(self.error(source, "--max-cycles=5000")["code"], "too-many-cycles")

    def test_every_kind_of_testcase_gives_the_same_on_native_code(self):
        harness.need("cc")
        source = DIGIT + """
            testcase "table" of top = List.tabulate (12, fn n => (sw 0, sw 4'u:n))
            testcase "random" of top = Sim.anyInput
            testcase "bench" of top = fn dut =>
                let fun run () = (Sim.peek <:dut:> 1; Sim.step <:dut:> (Sim.random 2); run ())
                in (Sim.step <:dut:> 0; Sim.reset dut; run ()) end"""
        interpreted = self.simulate(source, "--engine=interpreter", "--draw", status=1)
        self.assertEqual(interpreted.stderr.count('"is a digit" fails'), 3)
        for cycle in (0, 4):
            done = self.simulate(source, "--engine=native", f"--hand-over={cycle}", "--draw",
                                 status=1)
            self.assertEqual((done.stdout, done.stderr), (interpreted.stdout, interpreted.stderr))
