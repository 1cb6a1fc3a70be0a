"""What a plug-in or another program gets of a design with features that it does not know.

The unit tests check that what is lowered behaves the same.
"""
import json
import sys

import harness
from gir import additions, codec

FEATURES = ["DIVISION", "ATTRIBUTES", "PINS", "FALLING_EDGES", "ASYNC_RESETS", "SYNCHRONISERS",
            "DERIVED_CLOCKS", "DECLARED_CLOCKS", "LANES", "WRITE_PORTS", "CHECKS",
            "WIDE_PARAMETERS", "MODELS", "TEST_DETAILS"]
# The back end `dump`, with a set of features that the test can write into the file.
MARK = 0x0123456789abcdef
PLUGIN = f"""
#define gem_backend_features all_features
#include "backends/dump/dump.c"
#undef gem_backend_features
const GemFeatures gem_backend_features = {MARK};
"""
TABLE = "targets: [{name: p, backend: ./p.so, options: {assertions: true, positions: false}}]"


class Fitting(harness.TestCase):
    def setUp(self):
        self.call(*harness.CC, f"-I{harness.ROOT}", *harness.INCLUDES, "-shared", "-fPIC", "-o",
                  "p.so", self.write("p.c", PLUGIN))
        self.plugin = (self.work / "p.so").read_bytes()
        self.design = additions.everything()

    def emit(self, unknown, *options, status=0):
        known = sum(1 << bit for bit, name in enumerate(FEATURES) if name not in unknown.split())
        self.write("p.so", self.plugin.replace(*(n.to_bytes(8, sys.byteorder)
                                                 for n in (MARK, known))))
        done = self.call("gemini-emit", "--targets", self.write("t.yaml", TABLE), "-t", "p",
                         "--diagnostics=json", self.write("a.gir", codec.write(self.design)),
                         *options, status=status)
        return json.loads(done.stderr) if status else done.stdout

    def test_each_feature_goes_or_is_refused_with_its_line(self):
        whole = self.emit("")
        for feature, pattern in [
                ("DIVISION", "= div|= mod"), ("ATTRIBUTES", r"\[@|buffer|kept %\d+ %"),
                ("SYNCHRONISERS", "synchroniser"), ("DECLARED_CLOCKS", "declares"),
                ("LANES", "memory"), ("WRITE_PORTS", "memory"), ("MODELS", "model"),
                ("CHECKS", "assert|assume|cover|print|watch"),
                ("TEST_DETAILS", 'controlled|"any"')]:
            with self.subTest(feature):
                self.assertRegex(whole, pattern)
                fitted = self.emit(feature)
                self.assertNotRegex(fitted, pattern)
                self.assertRegex(fitted, '(?s)= drive.*testcase "plain"')
        for feature, words, line in [
                ("PINS", "two-way pin", 5), ("FALLING_EDGES", "falling clock edge", 6),
                ("ASYNC_RESETS", "asynchronous reset", 7), ("DERIVED_CLOCKS", "extern module", 8),
                ("WIDE_PARAMETERS", "parameter", 2)]:
            with self.subTest(feature):
                fault = self.emit(feature, status=1)
                self.assertEqual((fault["code"], fault["line"]), ("target-refuses", line))
                self.assertIn(words, fault["message"])
                self.assertIn("`dump`", fault["notes"][0]["message"])

    def test_checks_and_models_add_no_port(self):
        self.assertNotRegex(self.emit("", "--option", "assertions=false"), "assert|input rst")
        self.assertRegex(self.emit("MODELS"), "(?s)black box.*input clk.*input rst")
        fitted = self.emit("CHECKS MODELS")
        self.assertNotRegex(fitted, "input clk|input rst")
        self.assertRegex(fitted, "controls 0 cares 0xf\n.* controls 1 cares 0x3\n")

    def test_what_only_a_testcase_lacks_costs_only_that(self):
        self.design.modules.insert(0, codec.Module(1))
        self.design.top = 0
        self.design.modules[additions.BOX + 1].model += 1
        self.design.modules[additions.TOP + 1].instances[0].module += 1
        for testcase in self.design.testcases:
            testcase.module += 1
        self.assertIn("testcase", self.emit(""))
        self.assertRegex(self.emit("PINS"), "\nmodule 0 pll_model top declares clocks\n$")
