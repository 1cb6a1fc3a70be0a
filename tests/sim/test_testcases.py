"""How gemini-sim runs testcases, compares their values, and shows a failure."""
import json

import harness
from gir import codec, netlists
from gir.codec import NONE


class Testcases(harness.TestCase):
    def simulate(self, design, *options, status):
        return self.call("gemini-sim", self.write("t.gir", codec.write(design)), *options,
                         status=status)

    def compare(self, describe, actual, expected, status=1):
        """The notes for a wire whose layout `describe` makes."""
        maker = netlists.Maker()
        layout = describe(maker)
        width = maker.design.layouts[layout].width
        maker.output("out", maker.input("a", width, layout=layout), layout=layout)
        maker.testcase("wire", [(actual, expected)])
        done = self.simulate(maker.design, status=status)
        return [line.removeprefix("note: ") for line in done.stderr.splitlines()[2:]]

    def test_a_line_each_and_a_count(self):
        done = self.simulate(netlists.everything(), status=0)
        self.assertEqual(done.stdout, "PASS every operation (8 cycles)\n"
                         "PASS apart from the design (2 cycles)\n2 of 2 testcases passed\n")

    def test_none(self):
        self.assertRegex(self.simulate(netlists.Maker().design, status=0).stdout, "^0 testcases")

    def test_each_starts_from_power_on_and_a_failure_stops_no_other(self):
        maker = netlists.Maker()
        clock, a = maker.input("clk", role=codec.CLOCK), maker.input("a", 4)
        last = maker.register(4, 9)
        last.next = a
        ram = maker.module.memories[maker.memory(4, 2)]
        ram.clock, ram.enable, ram.address, ram.data = clock, maker.const(1, 1), clock, a
        maker.output("out", maker.node("add", 4, last.output, maker.node("read", 4, clock, 0)))
        maker.testcase("wrong\n\x1b[0m é", [(1, 9), (2, 2), (3, 5), (4, 0)], line=12)
        maker.testcase("right", [(1, 9)])
        done = self.simulate(maker.design, status=1)
        self.assertEqual(done.stdout, "FAIL wrong\\x0a\\x1b[0m é (in cycle 2)\n"
                         "PASS right (1 cycle)\n1 of 2 testcases passed, 1 failed\n")
        self.assertEqual(done.stderr.splitlines(), [
            'made.gm:12:1: error: testcase "wrong\\x0a\\x1b[0m é" fails in cycle 2',
            "note: input    a = 4'u:3", "note: expected out = 4'u:5", "note: actual   out = 4'u:4"])
        error = json.loads(self.simulate(maker.design, "--diagnostics=json", status=1).stderr)
        self.assertEqual(error["code"], "testcase-fails")

    def test_a_black_box_fails_only_its_own(self):
        design = netlists.everything()
        design.testcases.insert(0, codec.Testcase(1, 0, design.top, 0, []))
        done = self.simulate(design, "--vcd", "/dev/null", status=1)
        self.assertIn("`pll` is a black box", done.stderr)
        self.assertIn("2 of 3 testcases passed", done.stdout)

    def test_records_tuples_and_arrays(self):
        def layout(m):
            pair = m.record(**{"1": 0, "2": m.array(3)})
            return m.record(empty=m.record(), items=m.array(2, pair), none=m.array(0), ready=0)

        self.assertEqual(self.compare(layout, 0b1_101_0_011_1, 0b1_100_0_011_1)[1:], [
            "actual   out = #{empty = #(), items = #[#('b:1, 3'u:3), #('b:0, 3'u:5)], none = #[], "
            "ready = 'b:1}", "they first differ at out.items[:1:].2: expected 3'u:4, actual 3'u:5"])

    def test_unions(self):
        def layout(m):
            option = m.union("option", Nothing=NONE, Just=m.array(2))
            return m.union("command", Stop=NONE, Jump=m.array(4), Maybe=option)

        self.assertEqual(self.compare(layout, 0b10_0110, 0b01_0110),
                         ["expected out = Jump 4'u:6", "actual   out = Maybe (Just 2'u:2)"])
        self.assertEqual(self.compare(layout, 0b10_0110, 0b10_0000)[2],
                         "they first differ at out.Maybe: expected Nothing, actual Just 2'u:2")
        for actual, expected in [(0b00_1111, 0), (0b10_1011, 0b10_0000), (0b11_0101, 0b10_0101)]:
            self.compare(layout, actual, expected, status=0)

    def test_long_values(self):
        self.assertEqual(self.compare(lambda m: m.array(72), 1, 0xab << 64)[0],
                         "expected out = 72'u:#'x:ab0000000000000000")
        notes = self.compare(lambda m: m.array(9000), 0, 1 << 8000)
        self.assertEqual(notes[2], "they first differ at out[:8000:]")
        notes = self.compare(lambda m: m.array(900, m.array(2)), 0, 1 << 1601)
        self.assertTrue(notes[0].endswith("2'u:0, ...]") and len(notes[0]) < 700)
        self.assertEqual(notes[2], "they first differ at out[:800:]: expected 2'u:2, actual 2'u:0")
