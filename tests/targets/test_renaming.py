"""A name that other people's files depend on is not changed in silence."""
import harness

CAPITALS = "targets: [{name: t, extends: json, naming: {pattern: '[A-Z][A-Z0-9_]*', reserved: %s}}]"


class Renaming(harness.TestCase):
    def warnings(self, source, *arguments):
        done = self.call("gemini-emit", self.lower(source), *arguments)
        return [line for line in done.stderr.splitlines() if "warning" in line]

    def test_the_ports_of_the_top_and_all_of_a_black_box(self):
        source = ("extern module box <: {n = 1} :> #(d: bit, E: bit) : bit\n"
                  "persistent module inner (hidden: bit) = !hidden\n"
                  "module m #(a: bit, B: bit, C: bit) = box #(inner a, B & C)")
        said = self.warnings(source, "--targets", self.write("t.yaml", CAPITALS % "C"), "-t", "t")
        wanted = [(1, "the black box `box`", "BOX"),
                  (1, "the port `d` of the black box `box`", "D"),
                  (1, "the parameter `n` of the black box `box`", "N"),
                  (3, "the port `a`", "A"), (3, "the port `C`", "C_1")]
        self.assertEqual(len(said), len(wanted), said)
        for line, what, given in wanted:
            self.assertRegex("\n".join(said),
                             rf"(?m)^top\.gm:{line}:\d+: .*{what} cannot keep .*`{given}`")

    def test_names_that_are_kept_draw_none(self):
        source = "extern module box (wire: bit) : bit\nmodule m (a: bit) = box a"
        for target in harness.TARGETS:
            self.assertEqual(self.warnings(source, "-t", target), [], target)
