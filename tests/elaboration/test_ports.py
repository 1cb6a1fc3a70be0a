"""Ports that are split, made or two-way, attributes, and the parameters of black boxes."""
import re

from outputs import OutputCase


class Ports(OutputCase):
    def ports(self, source, *arguments):
        """Outputs end in >, and pins in <>."""
        marks = {"input": "", "output": ">", "inout": "<>"}
        ports = self.netlist(source, *arguments)["top"]["ports"]
        return " ".join(name + marks[port["direction"]] for name, port in ports.items())

    def test_a_name_that_is_taken_gets_the_first_free_number(self):
        self.assertEqual(self.ports("module top #(clk: bit, out: bit, out_1: bit) = "
                                    "HW.dff (clk ^ out ^ out_1)"), "clk clk_1 out out_1 out_2>")

    def test_a_repeated_name_that_a_target_repairs_is_numbered_in_order(self):
        for name, target, pattern in (("out", "vhdl", r"(\w+) +: (?:in|out) "),
                                      ("output", "verilog", r"put +wire +(\w+)"),
                                      ("top", "verilog", r"put +wire +(\w+)")):
            design = self.lower(f"module m ({name}: bit) = #{{{name} = !{name}}}", "--split-ports")
            self.assertEqual(re.findall(pattern, self.emit(design, target).read_text()),
                             [f"{name}_1", f"{name}_2"])

    def test_a_repeated_name_is_numbered_alike_in_vectors_and_waves(self):
        design = self.lower("module top (a: bit) = #{a = !a}", "--split-ports")
        self.call("gemini-sim", design, "--vectors", "-", "--vcd", "top.vcd", input="a,a_1\n1,0\n")
        self.assertIn(" a_1 ", (self.work / "top.vcd").read_text())

    def test_split_results_are_in_the_order_written(self):
        record = "#{z = a, m = #{y = a, b = a}}"
        for rest in (f"= {record}",
                     ": #{z: bit, m: #{y: bit, b: bit}} = #{m = #{b = a, y = a}, z = a}",
                     ": result = #{m = #{b = a, y = a}, z = a}",
                     f"= let val r = {record} in HW.untimed r end",
                     "= inner a"):
            source = ("type result = #{z: bit, m: #{y: bit, b: bit}} "
                      f"module inner a = {record} [@split] module top (a: bit) {rest}")
            self.assertEqual(self.ports(source), "a z> m_y> m_b>", rest)

    def test_a_testcase_follows_the_split_order(self):
        self.call("gemini-sim", self.lower("""
            [@split] module top (a: bit[2]) = #{z = a, b = !a}
            testcase "t" of top = [(sw 1, sw #{z = 1, b = 2})]"""))

    def test_made_ports_follow_the_declared_ones(self):
        ports = self.ports("""
            val early = Port.input <:("z", 2):> #()
            module top (a: bit[2]) =
                let val _ = Port.output <:"y":> (early + Port.input <:("b", 2):> #()) in a end""")
        self.assertEqual(ports, "a z b out> y>")

    def test_pins_are_split_from_other_signals(self):
        ports = self.ports("""
            module top #(bus: Port.pin[4], each: #{pin: Port.pin, on: bit[2]}[2]) = #()""")
        self.assertEqual(ports, "bus<> each_0_on each_0_pin<> each_1_on each_1_pin<>")

    def test_a_black_box_with_a_pin_stays_though_nothing_reads_it(self):
        verilog = self.verilog("""
            extern module pad #(io: Port.pin, o: bit) : bit
            persistent module wrap #(p: Port.pin, o: bit) = pad #(p, o)
            module top #(p: Port.pin[2], o: bit) = let val _ = wrap #(p[:1:], o) in o end""")
        self.assertRegex(verilog, r"(?s)\.io\(p\).*\.p\(p\[1\]\)")

    def test_attributes_find_their_signal_memory_instance_or_module(self):
        verilog = self.verilog("""
            [@name = "outside"] extern module box (a: bit[4]) : bit[4]
            [@name = "kept"] [@on_module] persistent module invert (a: bit[4]) = !a
            [@name = "chip"] module top (a: bit[4]) =
                let [@name = "total"] [@on_wire = 2] val sum = a + 1
                    [@on_register = "yes"] val held = HW.dff sum
                    [@name = "store"] [@on_memory] val m = Memory.make (16, sw 4'u:0)
                    val _ = Memory.write <:m:> #{address = a, data = a, enable = 1}
                    [@on_rom] val word = HW.rom <:[sw 4'u:1, sw 4'u:6]:> a
                    [@name = "boxed"] [@on_instance] val boxed = box (invert a)
                    [@keep] val spy = a * a
                in #(held, word, boxed, Memory.read <:m:> a) end""")
        self.assertEqual(sorted(re.findall(r"\(\* (.*?) \*\) (\w+) (?:\[3:0\] )?(\w+)", verilog)), [
            ("keep", "wire", "spy"), ("on_instance", "outside", "boxed"),
            ("on_memory", "reg", "store"), ("on_module", "module", "kept"),
            ('on_register = "yes"', "reg", "held"), ("on_rom", "reg", "word_rom"),
            ("on_wire = 2", "wire", "total")])
        self.assertIn("module chip", verilog)

    def test_the_option_outranks_the_name_of_the_top(self):
        source = '[@name = "chip"] module top (a: bit) = a'
        self.assertEqual(list(self.netlist(source, "--name", "other")), ["other"])

    def test_parameters_of_every_kind(self):
        verilog = self.verilog("""
            extern module box <: {A = ~2.5e~7, B = 3.0, C = 1 << 40, D = sw 6'u:5} :> (a: bit) : bit
            module top (a: bit) = box a""")
        values = dict(re.findall(r"\.([A-D])\((.*?)\)", verilog))
        self.assertEqual((float(values["A"]), values["B"]), (-2.5e-7, "3.0"))
        self.assertRegex(values["D"], r"^6'[dh]0?5$")
        self.assertRegex(values["C"], r"'h0*10000000000$")

    def test_a_model_changes_no_output(self):
        source = """
            extern module flop #(clk: bit, d: bit) : bit @ 1 MODEL
            persistent module wrap #(clk: bit, d: bit) = flop #(clk, d)
            module top #(clk: bit, d: bit) = wrap #(clk, d)"""
        self.assertEqual(self.verilog(source.replace("MODEL", "= HW.stage #(0, d & !clk)")),
                         self.verilog(source.replace("MODEL", "")))

    def test_a_model_runs_on_the_clock_in_force_and_ignores_enables(self):
        self.call("gemini-sim", self.lower("""
            extern module flop (d: bit) : bit @ 1 = HW.dff d
            module top #(c: bit, d: bit) = flop d @ #{clock = !c, enable = 'b:0}
            testcase "t" of top = [(sw #(0, 1), sw 0), (sw #(1, 1), sw 0), (sw #(0, 0), sw 1)]"""))
