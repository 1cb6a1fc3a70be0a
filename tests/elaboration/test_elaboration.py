"""What stage two makes of a program as a whole: its top, ports, names and modules."""
import json
import re

import harness
from outputs import OutputCase


class Elaboration(OutputCase):
    def ports(self, source, *arguments):
        ports = self.netlist(source, *arguments)["top"]["ports"]
        return " ".join(f"{name}:{len(port['bits'])}" for name, port in ports.items())

    def refusal(self, source):
        self.write("top.gm", source)
        done = self.call("gemini-lower", "top.gm", "--diagnostics=json", "-w", status=1)
        self.assertFalse((self.work / "top.gir").exists())
        return json.loads(done.stderr)["code"]

    def test_the_value_must_be_a_whole_module(self):
        self.assertEqual(self.refusal("val n = 1"), "no-top")
        self.assertEqual(self.refusal("1 + 1"), "top-not-module")
        self.assertEqual(self.refusal("module m <:k:> (a: bit[4]) = a + k"), "top-needs-parameter")

    def test_a_val_can_name_the_top(self):
        source = "module wide <:n:> (a: bit[n]) = !a  val top = wide <:3:>"
        test = " testcase \"t\" of top = []"
        self.assertEqual(self.ports(source), "a:3 out:3")
        self.assertEqual(self.ports(source + test), "a:3 out:3")
        source = source.replace("val top", "module whole (b: bit) = b  val top")
        self.assertEqual(self.ports(source), "a:3 out:3")
        self.assertEqual(self.ports(source + test), "b:1 out:1")

    def test_ports_follow_the_parameter_as_written(self):
        source = "module m #{z: bit[2], y = #(q: bit, p: bit[3]), x: bit[0]} = #(z, q, p, x)"
        self.assertEqual(self.ports(source), "z:2 q:1 p:3 out:6")

    def test_split_ports_join_the_names_of_nested_fields(self):
        source = "module m (r: #{b: bit * bit[2], a: bit}) = #(#a r, #{x = #b r})"
        self.assertEqual(self.ports(source, "--split-ports"),
                         "r_a:1 r_b_1:1 r_b_2:2 out_1:1 out_2_x_1:1 out_2_x_2:2")

    def test_clock_and_reset_are_decided_before_optimisation(self):
        self.assertEqual(self.ports("module m (a: bit) = #1 #(a, HW.dff a)"), "clk:1 a:1 out:1")
        self.assertEqual(self.ports("module m (a: bit) = #1 #(a, HW.reg #('b:0, a))"),
                         "clk:1 rst:1 a:1 out:1")

    def test_inputs_take_sizes_from_inference_and_use(self):
        source = """
            hdatatype op = STOP |: GO of bit[3]
            module late #(x: bit[5], y: bit[2] @ 1) = #(x, y)
            module m #(o, a, b, c, d) =
                #(case o of STOP => a & c |: GO _ => a, late #(a, b), HW.dff (d ^ 7'u:1))"""
        self.assertEqual(self.ports(source), "clk:1 o:4 a:5 b:2 c:5 d:7 out:19")

    def test_finding_sizes_prints_nothing_twice(self):
        self.write("top.gm", """
            module byte (x: bit[8]) = x
            module m a = (print "once"; byte a)
            testcase "t" of m = [(sw 8'u:1, sw 8'u:1)]""")
        self.assertEqual(self.call("gemini-lower", "top.gm").stdout, "once")

    def test_read_gives_bytes_and_read_text_decodes(self):
        self.write("notes.txt", "\ufeffé\r\n".encode("utf-16-le"))
        self.write("top.gm", '(String.size (read "notes.txt"), Core.readText "notes.txt")')
        self.assertEqual(self.call("gemini-lower", "--eval", "top.gm").stdout,
                         '(8, "é\\n") : int * string\n')

    PERSISTENT = """
        persistent module add <:k:> (x: bit[n]) = (print "."; x + k)
        module twice (x: bit[4]) = add <:1:> (add <:1:> x)
        module m #(a: bit[4], b: bit[8]) =
            #(twice a, add <:1:> (HW.dff a), add <:1:> b, add <:2:> a, add <:1:> 4'u:3)"""

    def test_each_distinct_persistent_module_is_made_once(self):
        self.assertEqual(list(self.netlist(self.PERSISTENT)),
                         ["add_1_4", "add_1_8", "add_2", "top"])
        # The untimed argument is elaborated apart, and found to be the same.
        self.assertEqual(self.call("gemini-lower", "top.gm").stdout, "....")

    def test_keep_and_flatten(self):
        self.assertIn("twice", self.netlist(self.PERSISTENT, "--keep", "^tw"))
        self.assertEqual(list(self.netlist(self.PERSISTENT, "--flatten")), ["top"])

    def test_an_extern_module_without_outputs_is_kept(self):
        source = """
            extern module monitor (d: bit[2]) : #{}
            persistent module watch (x: bit[2]) = monitor (!x)
            module m (a: bit[2]) = (watch a; a)"""
        cells = self.netlist(source)["watch"]["cells"].values()
        self.assertIn("monitor", [cell["type"] for cell in cells])

    def test_every_way_to_give_an_extern_module_parameters(self):
        source = """
            val n = 1
            extern module plain (a: bit) : bit
            extern module fixed <: {DRIVE = 8, MODE = "slow"} :> (a: bit) : bit
            extern module scoped <: {WIDTH = n} :> (a: bit[n]) : bit
            extern module whole <:p:> (a: bit[#WIDTH p]) : bit
            extern module named <: {NAME} :> (a: bit) : bit
            val fast = fixed <: {MODE = "fast"} :>
            module m (a: bit) =
                #[plain <: {K = 1} :> a, plain a, fast a, fixed a, scoped #[a],
                  scoped <: {WIDTH = 2} :> #[a, a], whole <: {WIDTH = 1, X = ~1} :> #[a],
                  named <: {NAME = "x"} :> a]"""
        text = self.emit(self.lower(source), "verilog").read_text()
        self.assertEqual(re.findall(r"^ +(\w+(?: #\(.*\))?) u_", text, re.M), [
            "plain #(.K(1))", "plain", 'fixed #(.DRIVE(8), .MODE("fast"))',
            'fixed #(.DRIVE(8), .MODE("slow"))', "scoped #(.WIDTH(1))", "scoped #(.WIDTH(2))",
            "whole #(.WIDTH(1), .X(-1))", 'named #(.NAME("x"))'])

    def test_an_extern_parameter_that_inference_leaves_open_is_still_checked(self):
        header = "extern module e <:p:> (a: bit) : bit  module m (a: bit) = "
        for parameter in "{GAINS = [1]}", "8", "(1, 2)":
            self.assertEqual(self.refusal(f"{header} e <: {parameter} :> a"), "extern-parameter")

    def test_ports_are_named_through_a_written_module_type(self):
        source = """
            module one #(x, y) = x
            module other #(u, v) = !u
            val top : bit[2] * bit ~> bit[2] = if 0 then one else other"""
        self.assertEqual(self.ports(source), "u:2 v:1 out:2")

    def test_names_tell_two_uses_of_a_module_apart(self):
        source = """
            module counter (step: bit[4]) =
                let val rec count : bit[4] = HW.reg #(4'u:0, count + step) in count end
            module m #(a: bit[4], b: bit[4]) =
                let val low = counter a
                    val count = counter b
                    val pair = #{sum = low + count, parts = #[a - b, b - a]}
                in #(#sum pair * a, #parts pair) end"""
        text = self.emit(self.lower(source), "verilog").read_text()
        self.assertEqual(set(re.findall(r"^ *(?:reg|wire) \[3:0\] (\w+)", text, re.M)),
                         {"low_count", "count", "pair_sum", "pair_parts_0", "pair_parts_1"})

    def test_testcases_leave_the_design_as_it_was(self):
        design = """
            persistent module inc (x: bit[n]) = x + 1
            module other (a: bit[3]) = HW.reg #(3'u:0, inc a)
            module m (a: bit[2]) = inc a
            """
        plain = self.emit(self.lower(design), "verilog").read_text()
        tested = design + 'testcase "t" of other = [(sw 3\'u:1, sw 3\'u:0)]'
        self.assertEqual(self.emit(self.lower(tested), "verilog").read_text(), plain)

    def test_a_port_too_deep_for_the_file_is_refused(self):
        def nested(depth):
            values = "".join(f"val v{i + 1} = #[v{i}]\n" for i in range(depth))
            return f"module m (v0: bit) = let {values} in v{depth} end"
        self.assertEqual(self.refusal(nested(20481)), "value-too-deep")
        self.emit(self.lower(nested(20479)), "verilog")

    def test_a_value_deeper_than_the_stack_is_refused(self):
        self.write("top.gm", """
            let sdatatype deep = END |: MORE of deep
                fun grow (d, n) = if n = 0 then d else grow (MORE d, n - 1)
            in grow (END, 2000000) end""")
        # A small address space leaves room for only a small stack.
        script = 'ulimit -v 262000; exec "$0" --eval --diagnostics=json top.gm'
        done = self.call("sh", "-c", script, harness.command("gemini-lower"), status=1)
        self.assertEqual(json.loads(done.stderr)["code"], "value-too-deep")
