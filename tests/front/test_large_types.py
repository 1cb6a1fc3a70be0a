"""The checker on large and on hostile programs. Work that grew faster than the input would not end
within the harness's time limit."""
import random

import harness


class LargePrograms(harness.TestCase):
    def check(self, source, *options, status=0):
        self.write("large.gm", source)
        return self.call("gemini-lower", "--types", *options, "large.gm", status=status,
                         timeout=120)

    def test_a_let_of_100000_vals(self):
        vals = "".join(f"val v{i + 1} = (v{i}, {i})\nval v{i + 1} = #1 v{i + 1}\n"
                       for i in range(50000))
        done = self.check(f"fun f v0 = let {vals} in v50000 end")
        self.assertEqual(done.stdout, "f : 'a -> 'a\n")

    def test_a_sum_of_100000_terms(self):
        self.assertEqual(self.check("fun f x = x" + " + x" * 100000).stdout, "f : int -> int\n")

    def test_a_tuple_of_5000_fields(self):
        reads = " + ".join(f"#{i} t" for i in range(5000, 0, -1))
        done = self.check(f"val n = let fun sum t = {reads} in sum ({', '.join(['1'] * 5000)}) end")
        self.assertEqual(done.stdout, "n : int\n")

    def test_a_case_of_every_16_bit_value(self):
        def module(values):
            arms = " |: ".join(f"16'u:{value} => 'b:0" for value in values)
            return f"module m a = case a of {arms}"
        self.assertEqual(self.check(module(range(65536))).stderr, "")
        done = self.check(module(value for value in range(65536) if value != 40000), status=1)
        self.assertIn("no arm for `16'u:40000`", done.stderr)

    def test_a_case_that_tests_two_fields_apart(self):
        arms = [f"({i}, _) => 0" for i in range(2500)] + [f"(_, {i}) => 1" for i in range(2500)]
        done = self.check("fun f p = case p of " + " |: ".join(arms))
        self.assertIn("no arm for `(2500, 2500)`", done.stderr)

    def test_a_priority_encoder_from_the_top(self):
        def arm(high):
            return "#[" + ", ".join("'b:1" if i == high else "_" for i in range(200)) + "] => a"
        arms = " |: ".join(arm(high) for high in reversed(range(200)))
        self.assertEqual(self.check(f"module m a = case a of {arms} |: 200'u:0 => a").stderr, "")

    def test_a_case_too_intricate_to_judge(self):
        """Its arms are the clauses of a random formula that has no solution."""
        rng = random.Random(1)

        def arm():
            chosen = rng.sample(range(120), 3)
            return "#[" + ", ".join(f"'b:{rng.randrange(2)}" if i in chosen else "_"
                                    for i in range(120)) + "] => a"
        source = "module m a = case a of " + " |: ".join(arm() for _ in range(700))
        done = self.check(source, "--diagnostics=json", status=1)
        self.assertIn('"case-too-intricate"', done.stderr)
        self.assertEqual(self.check(source + " |: _ => a").stderr, "")

    def test_equal_types_that_share_their_parts(self):
        chains = "".join(f"val a{i + 1} = (a{i}, a{i}) val b{i + 1} = (b{i}, b{i})\n"
                         for i in range(18))
        uses = "val _ = [a18, b18]\n" * 5000
        done = self.check(f"val n = let val a0 = 1 val b0 = 2 {chains} {uses} in 0 end")
        self.assertEqual(done.stdout, "n : int\n")

    def test_types_that_keep_doubling_are_refused(self):
        steps = range(80)
        for source in (
                "val a0 = 1\n" + "".join(f"val a{i + 1} = (a{i}, a{i})\n" for i in steps),
                "type t0 = int\n" + "".join(f"type t{i + 1} = t{i} * t{i}\n" for i in steps),
                "fun f0 x = [x]\n" + "".join(f"fun f{i + 1} x = f{i} (f{i} x)\n" for i in steps),
                "".join(f"val r{i} = ref []\n" for i in range(81)) + "".join(
                    f"val _ = r{i} := List.zip ($r{i + 1}, $r{i + 1})\n" for i in steps)):
            done = self.check(f"val n = let {source} in 0 end" if "fun" in source else source,
                              status=1)
            self.assertRegex(done.stderr, r"large.gm:\d+:\d+: error: a type here has grown")

    def test_a_long_type_is_cut_short_in_a_message(self):
        done = self.check("val n : int = (" + "1, " * 3000 + "1)", status=1)
        self.assertLess(len(done.stderr.splitlines()[0]), 600)

    def test_many_unknown_names(self):
        done = self.check("".join(f"val known{i} = unknown{i}\n" for i in range(20000)), status=1)
        self.assertIn("unknown0", done.stderr)

    def test_structures_that_keep_doubling(self):
        pairs = "".join(f"structure S{i + 1} = struct structure A = S{i} structure B = S{i} end\n"
                        for i in range(80))
        self.assertEqual(self.check("structure S0 = struct val x = 1 end " + pairs).stdout,
                         "S0.x : int\n")
