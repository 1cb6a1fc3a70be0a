"""gemini-prove --against, on our own output and on Verilog and VHDL as people write them."""
import json

import harness

TOTAL = """
module total #(add: bit, amount: bit[6]) =
    let val rec sum : bit[6] = HW.reg #(3, if add then sum + amount else sum) in sum end
"""
VERILOG = """
module helper (input [5:0] a, b, output [5:0] y); assign y = a + b; endmodule
module total (output [5:0] out, input [6:1] amount, input add, rst, clk);
    reg [5:0] sum = 3;
    wire [5:0] more;
    helper h (amount, sum, more);
    always @(posedge clk) if (rst) sum <= 3; else if (add) sum <= more;
    assign out = sum;
endmodule
module unrelated (input a); endmodule
"""
VHDL = """
library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity Wide is
    port (A : in signed(39 downto 0); N : in unsigned(2 downto 0); out_1 : out signed(39 downto 0));
end;
architecture plain of Wide is begin
    out_1 <= shift_right(A, to_integer(N)) xor x"800000000%d";
end;
"""
EVERYTHING = """
persistent module step (x: bit[3]) = x * 3 + 1
module m #(wire: bit, a: bit[3], signal: bit[2]) =
    let val rec n : bit[3] = HW.reg #(5, if wire then step n else n / a)
    in #(n, HW.ram <:3:> #{raddr = signal, waddr = !signal, wdata = a, wen = wire}) end
"""
CLOCKS = """
module top #(left: bit, right: bit, clear_n: bit, a: bit[2]) =
    #(HW.reg #(2'u:1, a) @ #{clock = left, asyncReset = !clear_n},
      HW.dff (Clock.unchecked a) @ #{clock = !right})
"""
CLOCKED_VERILOG = """
module top (input left, right, clear_n, input [1:0] a, output [3:0] out);
    reg [1:0] p = 1, q = 0;
    always @(posedge left or negedge clear_n) if (!clear_n) p <= 1; else p <= a;
    always @(negedge right) q <= a;
    assign out = {q, p};
endmodule
"""


class Against(harness.TestCase):
    def setUp(self):
        harness.need("yosys", "yosys-abc")

    def compare(self, source, other, *arguments, name="total", file="other.v", status=0):
        return self.call("gemini-prove", self.write(f"{name}.gm", source).name, *arguments,
                         f"--against={self.write(file, other).relative_to(self.work)}",
                         status=status)

    def assert_differs(self, cycle, source, other, **options):
        done = self.compare(source, other, status=1, **options)
        self.assertRegex(done.stdout, rf"^FAIL \w+ equals other\.\w+ \(in cycle {cycle}\)\n$")
        return done.stderr

    def assert_refused(self, code, words, other, **options):
        done = self.compare(TOTAL, other, "--diagnostics=json", status=1, **options)
        self.assertEqual((done.stdout, json.loads(done.stderr.splitlines()[0])["code"]), ("", code))
        self.assertIn(words, done.stderr)

    def test_our_own_output_with_its_repaired_names(self):
        harness.need("ghdl")
        design = self.lower(EVERYTHING, name="2-way")
        for target in (*harness.TARGETS, "systemverilog"):
            file = self.emit(design, target).name
            done = self.call("gemini-prove", design, "--against", file)
            self.assertEqual((done.stdout, done.stderr), (f"PROVED 2-way equals {file}\n", ""))

    def test_a_port_of_verilog(self):
        self.assertEqual(self.compare(TOTAL, VERILOG).stdout, "PROVED total equals other.v\n")
        self.assert_differs(0, TOTAL, VERILOG.replace("sum = 3", "sum = 2"))
        self.assert_differs(1, TOTAL, VERILOG.replace("sum <= 3", "sum <= 0"))
        said = self.assert_differs(2, TOTAL, VERILOG.replace("a + b", "b == 40 ? 0 : a + b"))
        self.assertRegex(said, r"out = 6'u:\d+\n.*out in other\.v = 6'u:0")

    def test_the_vectors_and_waves_of_a_difference(self):
        self.compare(TOTAL, VERILOG.replace("a + b", "b == 40 ? 6'bx : a + b"), "--vectors=in.csv",
                     "--vcd=waves.vcd", status=1)
        rows = self.call("gemini-sim", "total.gm", "--vectors=in.csv").stdout.splitlines()
        self.assertEqual(rows[1:3], ["3", "40"])
        self.assertIn(" out_against ", (self.work / "waves.vcd").read_text())

    def test_vhdl_with_wide_constants_and_a_signed_shift(self):
        harness.need("ghdl")
        source = "module m #(a: bit[40], n: bit[3]) = (a >>> n) ^ 0x8000000001"
        self.compare(source, VHDL % 1, name="wide", file="other.vhd")
        self.assert_differs(0, source, VHDL % 3, name="wide", file="other.vhd")
        self.assert_refused("against-unreadable", "other.vhd:1", "entity is", file="other.vhd")

    def test_clocks_edges_and_kinds_of_reset_count(self):
        self.compare(CLOCKS, CLOCKED_VERILOG, name="top")
        for cycle, right, wrong in [(0, "negedge right", "posedge right"),
                                    (1, "negedge right", "negedge left"),
                                    (1, " or negedge clear_n", "")]:
            self.assert_differs(cycle, CLOCKS, CLOCKED_VERILOG.replace(right, wrong), name="top")

    def test_with_no_first_value_it_starts_from_reset(self):
        unset = VERILOG.replace("sum = 3", "sum")
        self.assertIn("`rst` at 1", self.compare(TOTAL, unset).stderr)
        said = self.compare(TOTAL, unset, "--diagnostics=json").stderr
        self.assertEqual(json.loads(said)["code"], "against-first-values")
        self.assert_differs(1, TOTAL, unset.replace("if (rst) sum <= 3; else", ""))
        self.assert_differs(0, "module m (a: bit) = HW.dff a",
                            "module total (input clk, a, output reg out);\n"
                            "always @(posedge clk) out <= a; endmodule")

    def test_assumptions_count_and_other_checks_do_not(self):
        source = """module m (a: bit[2]) =
            let val _ = #(HW.assume <:"not three":> (a <> %d), HW.assert <:"no":> 'b:0) in a end"""
        other = "module total (input [1:0] a, output [1:0] out); assign out = a % 3; endmodule"
        self.assertEqual(self.compare(source % 3, other).stdout, "PROVED total equals other.v\n")
        self.assert_differs(0, source % 2, other)

    def test_a_name_is_no_command_and_includes_are_found_beside_the_file(self):
        self.write("-a b/parts.vh", VERILOG)
        self.compare(TOTAL, '`include "parts.vh"\n', file="-a b/x; !touch made *.v")
        self.assertEqual(list(self.work.rglob("made")), [])

    def test_what_cannot_be_compared(self):
        for code, words, right, wrong in [
                ("against-unreadable", "other.v:6", "helper h (", "helper h )"),
                ("against-module", "helper", "module total", "module sum"),
                ("against-port", "no input `add`", "add", "plus"),
                ("against-port", "`amount` is 7 there", "[6:1]", "[7:1]"),
                ("against-port", "the top has no input `more_bits`", "clk);", "clk, more_bits);"),
                ("against-unsupported", "a latch", "@(posedge clk)", "@*"),
                ("against-unsupported", "no port", "posedge clk", "posedge more[0]"),
                ("against-unsupported", "`add` is a clock", "posedge clk", "posedge add"),
                ("against-unsupported", "loop", "(amount, sum,", "(amount, more,"),
                ("against-unsupported", "black box", "assign y = a + b;", "")]:
            with self.subTest(words):
                self.assert_refused(code, words, VERILOG.replace(right, wrong))
        self.compare(TOTAL, "", file="other.txt", status=2)
