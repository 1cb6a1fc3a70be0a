"""Constraints, as OpenSTA applies them to our Verilog once Yosys has mapped it."""
import re

import harness

GATE = """cell (%s) { area : 1; %s pin (Y) { direction : output; function : "%s"; %s } }"""
DELAYS = " ".join(f'{table} (scalar) {{ values ("0.1"); }}'
                  for table in ("cell_rise", "cell_fall", "rise_transition", "fall_transition"))
MARGIN = " ".join(f'{table} (scalar) {{ values ("0.2"); }}'
                  for table in ("rise_constraint", "fall_constraint"))
THRESHOLDS = " ".join(f"{name}_pct_{edge} : {level};" for edge in ("rise", "fall")
                      for name, level in
                      [("input_threshold", 50), ("output_threshold", 50),
                       ("slew_lower_threshold", 20), ("slew_upper_threshold", 80)])


def gate(name, inputs, function):
    return GATE % (name, " ".join(f"pin ({pin}) {{ direction : input; }}" for pin in inputs),
                   function,
                   " ".join(f'timing () {{ related_pin : "{pin}"; {DELAYS} }}' for pin in inputs))


LIBRARY = f"""library (tiny) {{ time_unit : "1ns"; delay_model : table_lookup; {THRESHOLDS}
{gate("BUF", "A", "A")} {gate("INV", "A", "!A")} {gate("NAND", "AB", "!(A B)")}
{gate("NOR", "AB", "!(A+B)")}
cell (DFF) {{ area : 1; ff (S, N) {{ clocked_on : "C"; next_state : "D"; }}
  pin (C) {{ direction : input; clock : true; }}
  pin (D) {{ direction : input;
    timing () {{ related_pin : "C"; timing_type : setup_rising; {MARGIN} }}
    timing () {{ related_pin : "C"; timing_type : hold_rising; {MARGIN} }} }}
  pin (Q) {{ direction : output; function : "S";
    timing () {{ related_pin : "C"; timing_type : rising_edge; {DELAYS} }} }} }}
cell (pll) {{ area : 1; dont_use : true; pin (reference) {{ direction : input; }}
  pin (out) {{ direction : output; }} }} }}
"""
DESIGN = """
extern module pll (reference: bit) : bit
persistent module source (board: bit) =
    let val fast = pll board
        val rec toggle = HW.reg #('b:0, !toggle) @ #{clock = fast}
    in toggle end
module m #(board: bit, slow: bit, a: bit) =
    let val rec held = HW.reg #('b:0, held ^ a) @ #{clock = slow}
    in #(Clock.sync <:2:> (source board) @ #{clock = slow}, Clock.sync <:2:> held) end
"""


class Constraints(harness.TestCase):
    def emitted(self, *options, source=DESIGN, status=0):
        return self.call("gemini-emit", "-t", "sdc", self.lower(source),
                         *(f"--option={option}" for option in options), status=status)

    def test_opensta_finds_each_clock_and_bounds_each_crossing(self):
        [fast] = re.findall(r"-name \{(\S+)\}.*get_pins", self.emitted().stdout)
        done = self.emitted(f"periods={fast}=4,slow=012.5,board=40", "period=7")
        self.assertEqual(done.stderr, "")
        self.write("top.sdc", done.stdout)
        self.write("tiny.lib", LIBRARY)
        self.call("yosys", "-q", "-p", "read_liberty -lib tiny.lib; "
                  f"read_verilog {self.emit(self.work / 'top.gir', 'verilog').name}; "
                  "synth -top top; dfflibmap -liberty tiny.lib; abc -liberty tiny.lib; "
                  "splitnets; opt_clean -purge; write_verilog -noattr mapped.v")
        paths = [(fast, fast), ("slow", "slow"), ("clk", "clk"), (fast, "slow"), ("slow", "clk")]
        self.write("run.tcl", "\n".join([
            "read_liberty tiny.lib", "read_verilog mapped.v", "link_design top", "read_sdc top.sdc",
            "check_setup -no_clock -verbose",
            *(f"report_checks -path_delay {kind} -format end -from [get_clocks {start}] "
              f"-to [get_clocks {end}]" for start, end in paths for kind in ("max", "min"))]))
        done = self.call("sta", "-no_init", "-no_splash", "-exit", "run.tcl")
        self.assertNotRegex(done.stdout + done.stderr, "Warning|Error")
        # Each path must arrive a setup time before its bound. Only those on one clock have a hold.
        required = re.findall(r"^\S+/D \(DFF\) +(\S+)|^(No paths)", done.stdout, re.M)
        self.assertEqual(["".join(each) for each in required],
                         ["3.80", "0.20", "12.30", "0.20", "6.80", "0.20",
                          "3.80", "No paths", "6.80", "No paths"])

    def test_a_period_that_is_not_given_is_warned_of(self):
        done = self.emitted("periods=slow=5")
        self.assertRegex(done.stderr, r"warning: .*no period is given for `clk`, `\S+`, so 10 ns")
        self.assertIn("create_clock -name {clk} -period 10 [get_ports {clk}]", done.stdout)
        done = self.emitted(source="module m (a: bit) = !a")
        self.assertEqual((done.stderr, "create_clock" in done.stdout), ("", False))

    def test_bad_periods(self):
        for option, words in [("periods=slwo=5", "no clock `slwo`, only `clk`, `slow`"),
                              ("periods=slow", "a list such as"), ("period=0.0", "above 0"),
                              ("period=5ns", "not `5ns`"), ("periods=slow=[exit]", "not `[exit]`"),
                              ("period=1.2.3", "not `1.2.3`"), ("periods=slow=", "not ``")]:
            self.assertIn(words, self.emitted(option, status=1).stderr)
