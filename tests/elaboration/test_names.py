"""The names that registers get from instances, fields and patterns."""
import re

import harness

BUFFER = """
module buffer #(v: bit, d: bit[4]) =
    let val rec full : bit = HW.reg #('b:0, v ^ full)
            and held : bit[4] = HW.reg #(4'u:0, if full then held else d)
    in #(full, held) end
"""
TOP = "module top #(v: bit, d: bit[4]) = "


class Names(harness.TestCase):
    def registers(self, source):
        text = self.emit(self.lower(source), "verilog").read_text()
        return sorted(re.findall(r"^ *reg (?:\[\S+\] )?(\w+) =", text, re.M))

    def assert_prefixes(self, source, *prefixes):
        self.assertEqual(self.registers(BUFFER + source),
                         sorted(prefix + name for prefix in prefixes for name in ("full", "held")))

    def test_unnamed_instances(self):
        self.assert_prefixes(TOP + "buffer (buffer #(v, d))", "buffer_", "buffer_1_")

    def test_a_module_that_only_applies_another_adds_no_prefix(self):
        self.assert_prefixes(TOP + "buffer #(v, d)", "")
        self.assert_prefixes("module wrap x = buffer x\n" + TOP + "wrap (wrap #(v, d))",
                             "wrap_", "wrap_1_")

    def test_a_val_names_only_the_outer_instance(self):
        self.assert_prefixes(TOP + "let val y = buffer (buffer #(v, d)) in y end",
                             "y_", "y_buffer_")

    def test_a_val_that_runs_twice(self):
        self.assert_prefixes("fun step x = let val y = buffer (unsw x) in sw y end\n"
                             + TOP + "unsw step (step (sw #(v, d)))", "y_", "y_1_")

    def test_arrays_of_instances(self):
        self.assert_prefixes(TOP + "let val all = #[2; gen i => buffer #(v, d + i)] in all end",
                             "all_buffer_0_", "all_buffer_1_")
        self.assert_prefixes(TOP + "HW.map <:fn x => sw buffer (unsw x):> #[#(v, d), #(!v, d)]",
                             "buffer_0_", "buffer_1_")

    def test_deep_instances_stay_apart(self):
        source = ("module chain <:n:> x = if n = 0 then x else\n"
                  "    let val rest = chain <:n - 1:> x val last = buffer rest in last end\n"
                  + TOP + "chain <:6:> #(v, d)")
        names = self.registers(BUFFER + source)
        full = {name.removesuffix("full") for name in names if name.endswith("full")}
        self.assertEqual(len(full), 6)
        self.assertEqual(full, {name.removesuffix("held") for name in names
                                if name.endswith("held")})

    def test_fields_name_a_register_that_no_val_does(self):
        self.assertEqual(self.registers(TOP + "HW.dff #{valid = !v, data = d + 1}"),
                         ["data_q", "valid_q"])
        self.assertEqual(self.registers(TOP + "HW.dff #(v, d)"), ["d_q", "v_q"])
        self.assertEqual(self.registers(TOP + "let val r = HW.dff #{v = v, d = d} in r end"),
                         ["r_d", "r_v"])

    def test_a_pattern_names_the_parts_of_a_tuple(self):
        source = TOP + """let val rec state : bit[4] * bit =
            let val #(count, busy) = state in HW.reg #(#(4'u:0, 'b:0), #(count + d, busy ^ v)) end
            in state end"""
        self.assertEqual(self.registers(source), ["busy", "count"])
