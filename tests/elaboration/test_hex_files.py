"""Memory.readHex, on files as people save them."""
import harness

WORDS = """// boot code
00ff_00FF 1a /* two
lines */ 2//last
@6 dead_beef_0123_4567_89
@1 7
"""
READ = "[16711935, 7, 2, 0, 0, 0, %d] : int list\n" % 0xdeadbeef0123456789


class HexFiles(harness.TestCase):
    def read(self, contents, status=0):
        self.write("parts/rom.hex", contents)
        self.write("parts/m.gm", 'Memory.readHex "rom.hex"')
        done = self.call("gemini-lower", "--eval", "parts/m.gm", status=status)
        return done.stderr if status else done.stdout

    def test_every_way_of_saving(self):
        for contents in (WORDS, WORDS.encode("utf-8-sig"), WORDS.encode("utf-16"), WORDS.rstrip(),
                         WORDS.replace("\n", "\r\n"), WORDS.replace("\n", "\r"), WORDS + "\x1a",
                         WORDS.replace(" ", "\t"), WORDS.replace(" ", "\u00a0"), WORDS + "@99 // ä",
                         ("// Zähler\n" + WORDS).encode("cp1252")):
            self.assertEqual(self.read(contents), READ, contents)

    def test_an_empty_file_has_no_words(self):
        self.assertEqual(self.read(""), "[] : int list\n")

    def test_a_bad_word_is_shown_on_its_line(self):
        for word, why in (("0x12", "without `0x`"), ("1z", "unknown"), ("12,", "white space"),
                          (":1000", "Intel HEX"), ("-1", "digits 0 to 9"), ("@", "missing"),
                          ("@g", "digits 0 to 9"), ("/* 1", "never closed"), ("1\0", "digits")):
            said = self.read(f"00\r\n01\r\n02 {word}\r\n", status=1)
            self.assertRegex(said, f"^parts/rom.hex:3:4: error: .*{why}")
            self.assertIn("parts/m.gm:1:1", said)

    def test_a_far_address_is_refused(self):
        self.write("rom.hex", "@8000000000 1")
        done = self.call("gemini-lower", "--eval", "--diagnostics=json", "-",
                         input='Memory.readHex "rom.hex"', status=1)
        self.assertRegex(done.stderr, '"bad-hex".*max-array-size')
