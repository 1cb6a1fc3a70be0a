"""gemini-fmt: its style, and that it changes nothing but white space."""
import json
import os
import random
import re
import shutil

import harness

STYLED = """\
(* A comment at the top. *)
import "parts.gm"

structure Shapes : SHAPES = struct
    hdatatype step =
        HOLD
     |: ADD of bit[4] (* by so much *)
    val corner = {x = ~1, y = ~ 2, z = $cell}
end

[@split]
persistent module filter <:(taps, gain):> #(sample: bit[8], enable: bit)
        : #{sum: bit[12], valid: bit} @ 1 =
    let val rec sum : bit[12] =
                HW.reg #(0, if enable then next
                            else if sum[:11:] then 0
                            else sum)
            (* Its next value. *)
            [@keep] and next : bit[12] = sum + 4'u:0 ++ sample
                                         + sum[:11:0:]
        val lanes = #[4; gen i =>
            !(&-> sample[:i + 1:i:])]
        fun scale x =
            List.map (fn tap =>
                tap * x) taps
        and twice x = scale x
                      :: nil
    in case #(lanes, (f x).mode) of
           #(0b1??0, ^FIRST)
         | #(_, ^Op.LAST) => #{sum, valid = 1}
           (* The rest. *)
        |: _ =>
               #{outer with valid =
                     0}
    end

val table = make [
    (1, "one"),
    (2, "two")
]
"""

UNFORMATTED = b"(* The white space here is the point, so do not format this file. *)\n"
RELEASED = [harness.ROOT / "tests/release", harness.ROOT / "tests/gir/samples"]


def without_space(text):
    return re.sub(r"\s+", "", text)


def sources_in(*folders):
    return sorted(path for folder in folders for path in (harness.ROOT / folder).rglob("*.gm*")
                  if path.suffix in (".gm", ".gmi"))


def own_sources():
    """Named folders, since the top may also hold builds and a user's own designs."""
    return sources_in("backends", "docs", "examples", "front", "ir", "prove", "sim", "targets",
                      "tests", "tools")


class Format(harness.TestCase):
    def formatted(self, text):
        return self.call("gemini-fmt", "-", input=text).stdout

    def test_the_style_is_left_alone(self):
        self.assertEqual(self.formatted(STYLED), STYLED)

    def test_the_style_is_restored(self):
        choose = random.Random(1).choice
        for _ in range(5):
            lines = [choose(["", " ", "\t", " " * 11]) + line.strip() + choose(["", "  "])
                     for line in STYLED.split("\n")]
            self.assertEqual(self.formatted("\n\n" + "\n".join(lines).replace("\n\n", "\n\n\n")),
                             STYLED)

    def test_spaces_within_a_line(self):
        self.assertEqual(
            self.formatted("module  m<: k :>#( a:bit [ 8 ],b : bit ):bit="
                           "f(a [: 7 : 0 :])[1]+! b.x"),
            "module m <:k:> #(a: bit[8], b: bit) : bit = f (a[:7:0:]) [1] + !b.x\n")

    def test_tables_stay_aligned(self):
        rows = ("val rows = [\n"
                "    (* in  out *)\n"
                "    (1,    \"a\"),   (* first *)\n"
                "    (1000, \"bcd\")] (* second *)\n"
                "fun name n = case n of\n"
                "                 1    => \"one\"\n"
                "              |: 1000 => \"many\"\n"
                "val flush = [  1,  20,\n"
                "             300, ~40,\n"
                "               5,   6]\n")
        self.assertEqual(self.formatted(rows), rows)
        self.assertEqual(self.formatted(re.sub(r"(?m)^", "  ", rows)), rows)
        self.assertEqual(self.formatted("val a  =  1\n\nval b  =  2\n"), "val a = 1\n\nval b = 2\n")

    def test_tokens_that_would_merge_stay_apart(self):
        text = "val x = (f ~ 1, # 1 t, 8'u:3 .x)\n"
        self.assertEqual(self.formatted(text), text)

    def test_every_source_keeps_its_text_and_settles(self):
        originals = {self.write(f"{i}{path.suffix}", path.read_bytes()): path.read_bytes()
                     for i, path in enumerate(own_sources())}
        self.assertGreater(len(originals), 300)
        first = self.call("gemini-fmt", "--max-messages=0", *originals, status=1)
        self.assertNotIn("no layout", first.stderr)
        again = self.call("gemini-fmt", "--check", "--max-messages=0", *originals, status=1)
        self.assertNotIn("standard style", again.stderr)
        for path, before in originals.items():
            self.assertEqual(*(without_space(text.decode(errors="replace")).strip("\x1a")
                               for text in (path.read_bytes(), before)), path)

    def test_any_layout_settles_and_means_the_same(self):
        generator = random.Random(2)
        shutil.copytree(harness.ROOT / "examples", self.work / "examples")
        for path in sorted((self.work / "examples").glob("*.gm")):
            types = self.call("gemini-lower", "-w", "--types", path).stdout
            path.write_text(re.sub(
                r'"(?:[^"\\]|\\.)*"| +',
                lambda found: generator.choice([" "] * 6 + ["  ", "   ", "\n", " (* c *) "])
                if found[0][0] == " " else found[0], path.read_text()))
            self.call("gemini-fmt", path)
            self.call("gemini-fmt", "--check", path)
            found = self.call("gemini-lower", "-w", "--types", path).stdout
            self.assertEqual(*(re.sub(r"\[.*\]|@ .*", "", text) for text in (found, types)))


class OwnSources(harness.TestCase):
    def complaints(self, paths):
        """For each file that `--check` refuses, the codes of its messages."""
        done = self.call("gemini-fmt", "--check", "--max-messages=0", "--diagnostics=json", *paths,
                         status=None)
        self.assertIn(done.returncode, (0, 1))
        codes = {}
        for message in map(json.loads, done.stderr.splitlines()):
            codes.setdefault(message["file"], set()).add(message["code"])
        return codes

    def test_all_are_in_the_style(self):
        paths = [path for path in own_sources() if not set(RELEASED) & set(path.parents)]
        self.assertGreater(len(paths), 300)
        complaints = self.complaints(paths)
        for path in paths:
            text, codes = path.read_bytes(), complaints.get(str(path), set())
            is_case = harness.ROOT / "tests/language" in path.parents
            with self.subTest(str(path.relative_to(harness.ROOT))):
                if is_case and text.startswith(UNFORMATTED):
                    self.assertEqual(codes, {"not-formatted"}, "it needs no exception")
                elif is_case and re.search(rb"\(\* error\b", text):
                    self.assertNotIn("not-formatted", codes)  # It may not parse, on purpose.
                else:
                    self.assertEqual(codes, set())

    def test_the_library_and_the_examples_fit_in_100_columns(self):
        self.assertEqual([f"{path}:{number}" for path in sources_in("front/library", "examples")
                          for number, line in enumerate(path.read_text().splitlines(), 1)
                          if len(line) > 100], [])


class Files(harness.TestCase):
    def test_a_file_that_does_not_parse_is_left_and_the_others_are_done(self):
        broken = self.write("broken.gm", "val  x = (1 +\n")
        sound = self.write("sound.gm", "val  y=1")
        done = self.call("gemini-fmt", broken.name, "missing.gm", sound.name, status=1)
        self.assertIn("broken.gm:1", done.stderr)
        self.assertIn("missing.gm", done.stderr)
        self.assertEqual((broken.read_text(), sound.read_text()),
                         ("val  x = (1 +\n", "val y = 1\n"))

    def test_standard_input_that_does_not_parse_comes_back(self):
        for text in ("val  x = 8'hFF\n", "1 + (* open\n", "val  x = ) end ]"):
            self.assertEqual(self.call("gemini-fmt", "-", input=text, status=1).stdout, text)

    def test_check_changes_nothing(self):
        path = self.write("a.gm", "val x = 1\nval  y = 2\n")
        done = self.call("gemini-fmt", "--check", "--diagnostics=json", "a.gm", status=1)
        self.assertIn('"not-formatted"', done.stderr)
        self.assertRegex(done.stderr, r'"line": ?2')
        self.assertEqual(path.read_text(), "val x = 1\nval  y = 2\n")

    def test_a_formatted_file_is_not_written(self):
        path = self.write("a.gm", "val x = 1\n")
        os.utime(path, (1, 1))
        self.call("gemini-fmt", path)
        self.assertEqual(path.stat().st_mtime, 1)

    def test_line_ends_and_the_mark_are_kept(self):
        path = self.write("a.gm", b"\xef\xbb\xbfval  x = \"\xc3\xa9\"\r\n\r\n\r\nval y=2")
        self.call("gemini-fmt", path)
        self.assertEqual(path.read_bytes(),
                         b"\xef\xbb\xbfval x = \"\xc3\xa9\"\r\n\r\nval y = 2\r\n")

    def test_other_encodings_are_refused(self):
        for content in ("val  x = 1\n".encode("utf-16"), b'val  x = "\xe9"\n'):
            path = self.write("a.gm", content)
            done = self.call("gemini-fmt", "--diagnostics=json", path, status=1)
            self.assertIn('"cannot-format"', done.stderr)
            self.assertEqual(path.read_bytes(), content)

    def test_a_signature_file_and_an_empty_one(self):
        interface, empty = self.write("a.gmi", " val  f:int->int"), self.write("b.gm", " \n\n")
        self.call("gemini-fmt", interface, empty)
        self.assertEqual((interface.read_text(), empty.read_text()), ("val f : int -> int\n", ""))

    def test_no_file_is_a_usage_error(self):
        self.call("gemini-fmt", status=2)
