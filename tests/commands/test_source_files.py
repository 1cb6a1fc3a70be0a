"""Sources as people save them, and sources of great length or depth."""
import gzip
import random

import harness

SOURCE = """(* Zähler – “demo” *)
val offset = 3
module m (a: bit[4]) =
    (a + 4'u:offset) ^ #['b:1, 'b:0, 'b:0, 'b:1]
"""
PASTED = SOURCE.replace(" ", "\u00a0").replace("'", "\u2019")
TYPESET = SOURCE.replace("*", "\u2217").replace("ff", "\ufb00").replace("^", "\u02c6")
VARIANTS = {
    "mark": SOURCE.encode("utf-8-sig"),
    "crlf": SOURCE.replace("\n", "\r\n").encode(),
    "cr": SOURCE.replace("\n", "\r").encode(),
    "utf-16": SOURCE.replace("\n", "\r\n").encode("utf-16"),
    "utf-16, big end first": ("\ufeff" + SOURCE).encode("utf-16-be"),
    "utf-16, no mark": SOURCE.encode("utf-16-le"),
    "utf-32": SOURCE.encode("utf-32"),
    "windows-1252": SOURCE.encode("cp1252"),
    "tabs": SOURCE.replace(" ", "\t").encode(),
    "no final newline": SOURCE.rstrip().encode(),
    "control-z": SOURCE.encode() + b"\x1a",
    "pasted": PASTED.encode(),
    "pasted, in windows-1252": PASTED.encode("cp1252"),
    "typeset": TYPESET.encode(),
}


class SourceFiles(harness.TestCase):
    def verilog(self, source):
        return self.emit(self.lower(source), "verilog").read_text()

    def evaluate(self, source, *arguments, status=0):
        done = self.call("gemini-lower", "--eval", "-", *arguments, input=source, status=status)
        return done.stderr if status else done.stdout

    def test_binary_files_of_every_sort_get_one_message(self):
        noise = random.Random(1).randbytes(3000)
        for data in (noise, noise[:200], gzip.compress(SOURCE.encode()), bytes(range(256)) * 9,
                     b"\xff\xfe" + bytes(50), b"\x7fELF\2\1\1\0\0", b"%PDF-1.7\n<< /a >>",
                     SOURCE.encode() * 3 + noise, b"P5 9 9 255\n" + bytes(81)):
            said = self.call("gemini-lower", self.write("b.gm", data), status=1).stderr
            self.assertRegex(said, r"\A.*not a text file\n\Z")

    def test_a_file_that_is_not_text_gets_one_message(self):
        design = self.lower(SOURCE)
        self.write("zeros.bin", b"\x7f?" + bytes(range(5)) * 40)
        for name, why in [(design, "compiled design"), ("zeros.bin", "not a text file")]:
            said = self.call("gemini-lower", "--check", name, status=1).stderr
            self.assertEqual(len(said.splitlines()), 1)
            self.assertIn(why, said)
            self.assertRegex(self.evaluate(f'import "{name}" 1', status=1), f"^<stdin>:1:8.*{why}")

    def test_the_flat_node_limit_on_both_sides(self):
        design = self.lower("""persistent module twice <:n:> (a: bit[2]) : bit[2] =
                                   if n = 0 then a * a + 1 else twice <:n - 1:> (twice <:n - 1:> a)
                               module m (a: bit[2]) = twice <:8:> a
                               testcase "t" of m = [(sw 2'u:0, sw 2'u:2)]""")
        for command in (["gemini-lower", "--check", "--stats", design.with_suffix(".gm")],
                        ["gemini-emit", "-t", "blif", design], ["gemini-sim", design]):
            self.call(*command, "--max-flat-nodes=10000")
            said = self.call(*command, "--max-flat-nodes=100", status=1).stderr
            self.assertRegex(said, r"top.gm:\d.* 100 nodes.*\n.*--max-flat-nodes")

    def test_a_bad_pattern_is_a_fault_of_the_command_line(self):
        self.assertIn("`--keep` takes", self.evaluate("1", "--keep", "*a", status=2))

    def test_every_variant_gives_the_same_verilog(self):
        wanted = self.verilog(SOURCE)
        for name, content in VARIANTS.items():
            with self.subTest(name):
                self.assertEqual(self.verilog(content), wanted)

    def test_every_variant_places_an_error_alike(self):
        for name, content in VARIANTS.items():
            with self.subTest(name):
                self.write("a.gm", content.replace(b"+", b"?"))
                messages = self.call("gemini-lower", "a.gm", status=1).stderr
                self.assertRegex(messages, r"^a\.gm:4:8: error: ")

    def test_a_binary_file_gets_a_bounded_answer(self):
        self.write("a.gm", bytes(range(256)) * 400)
        messages = self.call("gemini-lower", "a.gm", status=1).stderr
        self.assertLess(len(messages), 200000)
        self.assertNotRegex(messages, "[\0-\x09\x0b-\x1f]")

    def test_nesting_on_both_sides_of_the_limit(self):
        def nested(depth):
            return "(1 + " * depth + "0" + ")" * depth
        self.assertEqual(self.evaluate(nested(20000)), "20000 : int\n")
        self.assertRegex(self.evaluate(nested(20001), status=1),
                         r"^<stdin>:1:100001: .*--max-nesting")
        self.assertEqual(self.evaluate(nested(20001), "--max-nesting=20001"), "20001 : int\n")

    def test_a_heap_of_unclosed_blocks_is_one_mistake(self):
        for opening in ("let ", "structure A = struct ", "let val a = "):
            self.assertEqual(self.evaluate(opening * 19000, status=1).count("error: "), 1, opening)

    def test_flat_chains_are_not_nesting(self):
        choices = "".join(f"if n = {i} then {2 * i} else " for i in range(5000))
        for source, value in (("+".join(["1"] * 100000), 100000),
                              (f"let val n = 4999 in {choices} 0 end", 9998),
                              (f"List.length ({'0 :: ' * 30000} nil)", 30000)):
            self.assertEqual(self.evaluate(source, "--max-nesting=100"), f"{value} : int\n")

    def test_a_decimal_on_both_sides_of_its_limit(self):
        self.evaluate("let val _ = sw 1000000'u:%s in 0 end" % ("9" * 300000))
        self.assertIn('"decimal-too-long"',
                      self.evaluate("9" * 300001, "--diagnostics=json", status=1))
