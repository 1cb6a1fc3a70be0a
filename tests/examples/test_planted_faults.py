"""The examples' own checks and benches pass, and each finds faults that are planted for it."""
import shutil

import harness
from driving import EXAMPLES


class Faults(harness.TestCase):
    def assert_found(self, top, command, failure, faults, *options):
        kit = shutil.copytree(EXAMPLES, self.work / "kit", copy_function=shutil.copyfile)
        self.call(command, kit / top, *options)
        for name, old, new in faults:
            with self.subTest(old):
                text = (EXAMPLES / name).read_text()
                self.assertIn(old, text)
                (kit / name).write_text(text.replace(old, new, 1))
                self.assertIn(f"FAIL {failure}",
                              self.call(command, kit / top, *options, status=1).stdout)
                (kit / name).write_text(text)

    def test_the_proof_of_the_queue(self):
        self.assert_found("fifo.gm", "gemini-prove", "", [
            ("fifo.gm", "wen = writes", "wen = push"),
            ("fifo.gm", "raddr = address head", "raddr = address tail"),
            ("fifo.gm", "if pop andalso not empty then", "if pop then"),
            ("fifo.gm", "(head ^ tail) = size", "(head ^ tail) >= size")])

    def test_the_bench_of_the_serial_port(self):
        self.assert_found("uart.gm", "gemini-sim", "survives", [
            ("uart.gm", "if i = 7", "if i = 6"),
            ("uart.gm", "send andalso ready", "send"),
            ("uart.gm", "shiftIn #(1, frame)", "shiftIn #(0, frame)"),
            ("uart.gm", "if hold then first - 1 else ", "")], "--test", "survives*")

    def test_the_model_of_the_processor(self):
        self.assert_found("riscv/riscv.gm", "gemini-sim", "runs random", [
            ("riscv/core.gm", "a >>> amount", "a >> amount"),
            ("riscv/core.gm", "GEU => !(a < b)", "GEU => b < a"),
            ("riscv/core.gm", "write andalso rd <> 0", "write"),
            ("riscv/core.gm", "signExtend <:32:> half", "zeroExtend <:32:> half"),
            ("riscv/core.gm", " orelse next[:1:]", ""),
            ("riscv/isa.gm", "word[:7:] ++", "word[:8:] ++")], "--test", "*random*")
