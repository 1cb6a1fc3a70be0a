"""What the compiler writes, read by a reader made from docs/ir.md."""
import harness
from gir import codec


class Compiled(harness.TestCase):
    def test_an_independent_reader_sees_the_same_design(self):
        for name in ("adder.gm", "fir.gm", "uart.gm", "riscv/riscv.gm"):
            with self.subTest(name):
                original = self.lower(harness.ROOT / "examples" / name, "-O0")
                copy = self.write("copy.gir", codec.write(codec.read(original.read_bytes())))
                self.assertEqual(*(self.call("gemini-emit", "--target", "dump", path).stdout
                                   for path in (copy, original)))
