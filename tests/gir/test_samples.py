"""Files of format version 1, which every release must open whole. Never write them again."""
import harness
from gir import codec, netlists

SAMPLES = sorted((harness.ROOT / "tests" / "gir" / "samples").glob("*.gir1"))


class Samples(harness.TestCase):
    def dump(self, path):
        return self.call("gemini-emit", "--target", "dump", path).stdout

    def test_each_holds_what_it_always_did(self):
        self.assertTrue(SAMPLES)
        for path in SAMPLES:
            with self.subTest(path.name):
                self.assertEqual(self.dump(path), path.with_suffix(".dump").read_text())
                self.assertRegex(self.call("gemini-sim", path).stdout, r"(\d+) of \1 testcase")

    def test_between_them_they_use_the_whole_format(self):
        designs = [codec.read(path.read_bytes()) for path in SAMPLES]
        ops = {node.op for design in designs for module in design.modules for node in module.nodes}
        self.assertEqual(ops, set(codec.OPS))
        self.assertEqual({tag for path in SAMPLES for tag in codec.unpack(path.read_bytes())},
                         set(codec.sections_of(netlists.everything())))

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
