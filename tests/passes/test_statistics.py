"""--stats and the budgets."""
import json
import re

import harness

SCALE = """module top #(x: bit[8], gain: bit[8], offset: bit[8]) =
    let val product = x * gain
        val sum = product + offset
        val small = HW.dff x[:0:]
    in #(small, HW.dff sum) end
"""


class Statistics(harness.TestCase):
    def figures(self, program, *options):
        said = self.call("gemini-lower", "--stats", self.write("top.gm", program), *options).stdout
        return {name: int(figure) for name, figure in re.findall(r"^(.*): (\d+)$", said, re.M)}

    def refusal(self, *options):
        said = self.call("gemini-lower", "--diagnostics=json", self.write("top.gm", SCALE),
                         "-o", "refused.gir", *options, status=1).stderr
        self.assertFalse((self.work / "refused.gir").exists())
        [message] = map(json.loads, said.splitlines())
        return message

    def test_a_multiplexer_is_three_gates_and_an_inverter_none(self):
        self.assertEqual(
            self.figures("module top #(s: bit, a: bit[4], b: bit[4]) = if s then !a else a ^ b"),
            {"gates": 16, "register bits": 0, "memory bits": 0, "gate levels": 3})

    def test_a_memory_counts_as_bits(self):
        self.assertEqual(
            self.figures("module top #(r: bit[20], w: bit[20], d: bit[32], e: bit) = HW.ram"
                         " <:1048576:> #{raddr = r, waddr = w, wdata = !d, wen = e & d[:0:]}"),
            {"gates": 1, "register bits": 32, "memory bits": 32 << 20, "gate levels": 1})

    def test_every_instance_counts(self):
        program = ("persistent module stage #(x: bit[3], y: bit[3]) = x ^ y\n"
                   "module top #(a: bit[3], b: bit[3], c: bit[3]) = stage #(stage #(a, b), c)")
        self.assertEqual(self.figures(program), self.figures(program, "--flatten"))
        self.assertEqual(self.figures(program)["gates"], 6)
        self.assertEqual(self.figures(program)["gate levels"], 2)

    def test_the_gates_are_those_of_the_blif(self):
        blif = self.emit(self.lower(SCALE), "blif").read_text()
        inputs = [len(line.split()) - 2 for line in blif.splitlines() if line.startswith(".names")]
        self.assertEqual(self.figures(SCALE)["gates"], inputs.count(2) + 3 * inputs.count(3))

    def test_each_budget_on_both_sides(self):
        figures = self.figures(SCALE)
        for option, name, code, lines in [
                ("--max-gates", "gates", "over-gate-budget", [2, 3]),
                ("--max-registers", "register bits", "over-register-budget", [5, 4]),
                ("--max-depth", "gate levels", "over-depth-budget", [2, 3])]:
            with self.subTest(option):
                self.lower(SCALE, option, figures[name])
                message = self.refusal(option, figures[name] - 1)
                self.assertEqual(message["code"], code)
                self.assertIn(f" {figures[name]} ", message["message"])
                self.assertEqual([note["line"] for note in message["notes"]], lines)
                shares = (int(re.search(r"\d+", note["message"])[0]) for note in message["notes"])
                self.assertEqual(sum(shares), figures[name])

    def test_a_design_too_large_to_lower_is_refused(self):
        program = ("module top (a: bit[32]) ="
                   " HW.ram <:4000000:> #{raddr = a, waddr = a, wdata = a, wen = a[:0:]}")
        said = self.call("gemini-emit", "--target", "blif", self.lower(program), status=1).stderr
        self.assertRegex(said, r"top\.gm:1:\d+: error: `top` would take more than 100000000 nodes")
