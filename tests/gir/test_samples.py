"""Files of each format version, which every release must open whole. Never write them again."""
import harness
from gir import additions, codec, netlists

SAMPLES = sorted((harness.ROOT / "tests" / "gir" / "samples").glob("*.gir[12]"))
FIRST = [path for path in SAMPLES if path.suffix == ".gir1"]


class Samples(harness.TestCase):
    def dump(self, path):
        return self.call("gemini-emit", "--target", "dump", path).stdout

    def test_each_holds_what_it_always_did(self):
        self.assertTrue(SAMPLES)
        for path in SAMPLES:
            with self.subTest(path.name):
                self.assertEqual(self.dump(path), path.with_suffix(".dump").read_text())
        for path in FIRST:
            self.assertRegex(self.call("gemini-sim", path).stdout, r"(\d+) of \1 testcase")

    def assert_cover(self, paths, ops, design):
        modules = [module for path in paths for module in codec.read(path.read_bytes()).modules]
        self.assertEqual({node.op for module in modules for node in module.nodes}, set(ops))
        self.assertEqual({tag for path in paths for tag in codec.unpack(path.read_bytes())},
                         set(codec.sections_of(design)))

    def test_between_them_they_use_the_whole_format(self):
        self.assert_cover(FIRST, codec.OP_NAMES[:codec.OP_NAMES.index("div")],
                          netlists.everything())
        self.assert_cover(SAMPLES, codec.OPS, additions.everything())

    def test_an_independent_reader_agrees(self):
        for path in SAMPLES:
            with self.subTest(path.name):
                copy = self.write("copy.gir", codec.write(codec.read(path.read_bytes())))
                self.assertEqual(self.dump(copy), self.dump(path))

    def test_the_dump_can_leave_out_positions(self):
        path = SAMPLES[0]
        plain = self.call("gemini-emit", "-t", "dump", "--option", "positions=false", path).stdout
        self.assertEqual(plain.splitlines(),
                         [line.split("  ; ")[0] for line in self.dump(path).splitlines()])
