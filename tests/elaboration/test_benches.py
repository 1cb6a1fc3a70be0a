"""Benches, Sim.any and --record."""
import json
import re

import harness

TOTAL = """module total (amount: bit[40]) =
    let val rec sum : bit[40] = HW.reg #(0, sum + amount) in sum end
"""
MODEL = TOTAL + """testcase "model" of total = fn dut =>
    let fun run (n, sum) =
            if n then
                let val x = Sim.random (1 << 40)
                    val _ = Sim.expect #(Sim.step <:dut:> x, sum %% (1 << 40))
                in run (n - 1, sum + x) end
    in (run (%d, 0); Sim.reset dut; run (3, 0)) end
"""


def bench(body, module=TOTAL, name="total"):
    return f'{module}testcase "t" of {name} = fn dut =>\n{body}\n'


class Benches(harness.TestCase):
    def simulate(self, source, *options, status=0):
        return self.call("gemini-sim", self.write("m.gm", source).name, *options, status=status)

    def failure(self, source, *options):
        """The first error's code, and all that it says."""
        done = self.simulate(source, "--diagnostics=json", *options, status=1)
        errors = [line for line in done.stderr.splitlines() if '"error"' in line]
        return json.loads(errors[0])["code"], errors[0]

    def test_a_long_bench_needs_little_memory_and_few_steps(self):
        done = self.simulate(MODEL % 200000, "--max-memory=8", "--max-nodes=20000",
                             "--max-steps=100000")
        self.assertIn("PASS model", done.stdout)

    def test_constants_that_a_bench_keeps_stay_what_they_were(self):
        self.simulate(bench("""
            let val seen = List.tabulate (9000, fn _ => sw (Sim.step <:dut:> 3))
            in List.app (fn (i, sum) => sw (Sim.expect #(unsw sum, 3 * i))) (List.indexed seen) end
        """))

    def test_a_failure_gives_its_line_cycle_and_values(self):
        said = self.simulate(bench("""(Sim.step <:dut:> 5; Sim.peek <:dut:> 9;
            Sim.expect #(Sim.step <:dut:> 0, 6); ())"""), status=1).stderr
        self.assertRegex(said, "(?s)^m.gm:5:.*expected 40'u:6, but got 40'u:5.*in cycle 1 ")
        code, _ = self.failure(bench("(Sim.expect #(1'u:1, 0); ())"))
        self.assertEqual(code, "unexpected-value")

    def test_a_failed_bench_does_not_disturb_the_next(self):
        source = bench("""(if 'b:0 then Sim.expect #(1'u:1, unsw Core.fail "no"); ())""") + """
            testcase "u" of total = fn _ => (Sim.expect #(1'u:1, 0); ())
            testcase "v" of total = fn dut => (Sim.expect #(Sim.step <:dut:> 1, 0); ())"""
        done = self.simulate(source, status=1)
        self.assertEqual(re.findall(r"^(PASS|FAIL) (\w)", done.stdout, re.M),
                         [("FAIL", "t"), ("FAIL", "u"), ("PASS", "v")])

    def test_only_the_chosen_branch_acts(self):
        self.simulate(bench("""
            let val sum = Sim.step <:dut:> 1
                val _ = if sum = 1 then Sim.expect #(sum, 9)
                val _ = if sum = 0 then Sim.step <:dut:> 2 else Sim.step <:dut:> 100
            in (Sim.expect #(Sim.peek <:dut:> 0, 3); ()) end"""))

    def test_ports_in_any_order_and_of_any_shape(self):
        module = """hdatatype t = A |: B of bit[3]
            module m #{z: bit[70], e: bit[0], a: #{q: bit, p: bit[2][2]}, k: t} =
                #{y = z + 1, x = a.p[:1:], w = #(k, a.q, e), none = e}
        """
        body = """(Sim.expect #(
            Sim.step <:dut:> #{z = 1 << 69, e = 0, a = #{q = 1, p = #[1, 2]}, k = B 5},
            #{y = (1 << 69) + 1, x = 2, w = #(B 5, 1, 0), none = Sim.any}); ())"""
        for options in ((), ("--split-ports",)):
            self.simulate(bench(body, module, "m"), *options)

    def test_a_declared_clock_ticks_when_its_input_is_1(self):
        module = "module m #(d: bit[4], c: bit) = HW.dff d @ #{clock = c}\n"
        self.simulate(bench("""(Sim.step <:dut:> #(7, 1); Sim.step <:dut:> #(8, 0);
            Sim.expect #(Sim.peek <:dut:> #(0, 0), 7); ())""", module, "m"))

    def test_a_persistent_module_serves_as_a_model(self):
        module = "persistent module double (a: bit[8]) = a + a\nmodule m (a: bit[8]) = double a\n"
        self.simulate(bench("(Sim.expect #(Sim.step <:dut:> 9, double 9); ())", module, "m"))

    def test_random_numbers_follow_the_seed(self):
        source = bench("""List.app (fn n => print (Int.toString (Sim.random n) ++ " "))
                          (List.replicate (200, 3) ++ List.replicate (200, 3 << 70))""")
        first, again, other = (self.simulate(source, *seed).stdout
                               for seed in ((), (), ("--seed=2",)))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        numbers = [int(word) for word in first.split()[:400]]
        self.assertEqual(set(numbers[:200]), {0, 1, 2})
        self.assertEqual({number >> 70 for number in numbers[200:]}, {0, 1, 2})

    def test_a_bench_that_never_ends_meets_a_limit(self):
        for call, option in (("step", "--max-cycles"), ("peek", "--max-steps")):
            body = f"let fun again () = (Sim.{call} <:dut:> 1; again ()) in again () end"
            self.assertIn(option, self.failure(bench(body), f"{option}=50000")[1])

    def test_mistakes(self):
        stolen = "val kept = ref []\n" + bench("kept := [dut]") + """
            testcase "u" of total = fn _ => Sim.reset (List.nth ($kept, 0))"""
        for source, code in ((TOTAL + "val _ = Sim.random 2", "outside-bench"),
                             (stolen, "outside-bench"),
                             (bench("Sim.random 0"), "bad-argument"),
                             (bench("(Sim.step <:dut:> 8'u:1; ())"), "wrong-size"),
                             (bench("(Sim.step <:dut:> (1 << 40); ())"), "does-not-fit"),
                             (bench("(Sim.step <:dut:> Sim.any; ())"), "not-constant"),
                             (bench("Sim.int (sw (HW.dff 4'u:1))"), "not-constant")):
            self.assertEqual(self.failure(source)[0], code, source)

    def test_only_record_runs_a_bench(self):
        design = self.lower(bench('Core.fail "ran"'))
        self.assertNotIn("PASS", self.call("gemini-sim", design, status=None).stdout)
        self.assertIn("ran", self.call("gemini-lower", "top.gm", "--record", status=1).stderr)

    def test_a_recorded_bench_passes_in_icarus(self):
        design = self.lower(MODEL % 20, "--record")
        self.assertIn("PASS model", self.call("gemini-sim", design).stdout)
        harness.need("iverilog")
        self.call("iverilog", "-o", "bench", self.emit(design, "verilog-tb"))
        self.assertIn("PASS model", self.call("vvp", "bench").stdout)

    def test_any_leaves_the_rest_checked(self):
        module = """module m (a: bit[4]) = #{v = a <> 0, d = #[a, a + 1], u = Maybe.JUST a}
            fun unchecked a = (sw a, sw Sim.any)
            testcase "t" of m = [unchecked 1, (sw 2, sw #{%s})]"""
        for fields, status in (("v = 1, d = Sim.any, u = Sim.any", 0),
                               ("v = Sim.any, d = #[Sim.any, 3], u = Maybe.JUST Sim.any", 0),
                               ("v = 0, d = Sim.any, u = Sim.any", 1),
                               ("v = 1, d = #[Sim.any, 2], u = Sim.any", 1),
                               ("v = 1, d = Sim.any, u = Maybe.NOTHING", 1)):
            for options in ((), ("--split-ports",)):
                done = self.simulate(module % fields, *options, status=status)
                self.assertIn("FAIL t (in cycle 1)" if status else "PASS t", done.stdout)
