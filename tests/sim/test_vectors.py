"""gemini-sim --vectors: CSV as people save it, and what is said about its mistakes."""
import json

import harness
from gir import codec, netlists

TABLE = "b,a,sum\n1,2,3\n0xff,0b1,0\n010,0X0A,\n"
PRINTED = "sum,total\n3,7\n0,9\n20,10\n"


def adder():
    """`sum` is a + b, and `total` starts at 7 and gains a in each cycle."""
    maker = netlists.Maker("adder")
    maker.input("clk", role=codec.CLOCK)
    reset, a, b = maker.input("rst", role=codec.RESET), maker.input("a", 8), maker.input("b", 8)
    total = maker.register(8, 7)
    total.next, total.reset = maker.node("add", 8, total.output, a), reset
    maker.output("sum", maker.node("add", 8, a, b))
    maker.output("total", total.output)
    return maker


class Vectors(harness.TestCase):
    def simulate(self, table, *options, maker=None, status=0):
        self.write("top.gir", codec.write((maker or adder()).design))
        self.write("in.csv", table)
        return self.call("gemini-sim", "top.gir", "--vectors", "in.csv", *options, status=status)

    def errors(self, table, **details):
        done = self.simulate(table, "--diagnostics=json", status=1, **details)
        return done.stdout, [json.loads(line) for line in done.stderr.splitlines()]

    def test_as_spreadsheets_save_it(self):
        quoted = "".join(",".join(f'"{cell}"' for cell in line.split(",")) + "\n"
                         for line in TABLE.splitlines())
        for name, table in {
                "plain": TABLE, "no final newline": TABLE.rstrip(), "quoted": quoted,
                "CRLF": TABLE.replace("\n", "\r\n"), "CR": TABLE.replace("\n", "\r"),
                "mark": TABLE.encode("utf-8-sig"), "UTF-16": TABLE.encode("utf-16"),
                "UTF-16 with tabs": TABLE.replace(",", "\t").encode("utf-16-be"),
                "semicolons": TABLE.replace(",", ";"), "spaces": TABLE.replace(",", "  "),
                "padded": TABLE.replace(",", " \u00a0,\t ").replace("\n", " \n "),
                "padded and quoted": quoted.replace(",", " ; ").replace('"', ' " '),
                "empty rows": '\n;;\n"";\n' + TABLE.replace(",", ";").replace("\n", "\n\n; ;\n"),
                "empty columns": "," + TABLE.replace("\n", ",,\n,"),
                "decimal places": TABLE.replace(",", ";").replace("1;2;3", "1.0;2,00;3.00"),
                "sep=": "sep=|\r\n" + TABLE.replace(",", "|"),
                "quoted sep=": '"sep=;"\n' + TABLE.replace(",", ";"),
                "title": "Sums of a and b\nmade today;;\n\n" + TABLE,
                "title of ports": "a plus b gives sum\n" + TABLE,
                "comments": "# b, a\n" + TABLE.replace("\n0xff", "\n// it wraps\n#and\n0xff"),
                "header as a comment": "# " + TABLE,
                "other spellings": TABLE.replace("b,a,sum", "B, a[7:0], S_um"),
                "notes": 'b,Why,a,sum\n1,"two\nlines",2,3\n255,,1,0,wraps\n10,,10,x\n',
                "numbered": "Cycle,#mine,b,a\n0,5,1,2\n1,6,255,1\n2,7,10,10\n",
                "unnamed row numbers": ",b,a\n0,1,2\n1,255,1\n2,10,10\n",
                "ruled": "```\n| b | a |\n|---|---|\n| 1 | 2 |\n| 255 | 1 |\n| 10 | 10 |\n```",
                "clock": "clk," + TABLE.rstrip().replace("\n", "\nP,")}.items():
            with self.subTest(name):
                done = self.simulate(table)
                self.assertEqual((done.stdout, done.stderr), (PRINTED, ""))

    def test_spellings_of_numbers(self):
        maker = netlists.Maker()
        maker.output("out", maker.input("a", 70))
        spellings = {"-1": (1 << 70) - 1, "\u22122": (1 << 70) - 2, "-0": 0, "+7": 7, "0o17": 15,
                     f"-{1 << 69}": 1 << 69, "2.00E+01": 20, "1.234e3": 1234, "1_000": 1000,
                     '"1,234"': 1234, "1.234.567": 1234567, "12 345": 12345, "1'000": 1000,
                     "8'hA_5": 165, "'b101": 5, "4'u:9": 9, "'007": 7, '="12"': 12, "0xf_f": 255}
        done = self.simulate("sep=,\na\n" + "\n".join(spellings), maker=maker)
        self.assertEqual(done.stdout.split()[1:], list(map(str, spellings.values())))

    def test_words_for_bits_and_constructors(self):
        maker = netlists.Maker()
        mode = maker.union("mode", Off=codec.NONE, x=codec.NONE, On=codec.NONE)
        go, state = maker.input("go"), maker.input("mode", 2, layout=mode)
        maker.output("stop", maker.node("not", 1, go))
        maker.output("out", state, layout=mode)
        done = self.simulate("go,mode,out\nTRUE,On,On\nfalse,Off,x\n", maker=maker, status=1)
        self.assertEqual(done.stdout, "stop,out\n0,2\n1,0\n")
        self.assertIn("in cycle 1, `out` is 0 but 1", done.stderr)

    def test_a_file_of_many_windows(self):
        count = 60000
        rows = [f'{i % 256},1,{(i + 1) % 256},"é\r\n"' for i in range(count)]
        for encoding in ("utf-8", "utf-16"):
            table = "\r\n".join(["a,b,sum,note", *rows, "1,1,3"]).encode(encoding)
            printed, [error] = self.errors(table)
            self.assertEqual((error["line"], error["column"]), (2 * count + 2, 5))
            self.assertEqual(printed.count("\n"), count + 2)

    def test_memory_does_not_grow_with_the_file(self):
        maker = netlists.Maker()
        maker.output("out", maker.node("parity", 1, maker.input("a", 64 * 100)))
        done = self.simulate("a\n" + "-1\n-2\n" * 20000, "--max-memory=16", maker=maker)
        self.assertEqual(done.stdout, "out\n" + "0\n1\n" * 20000)

    def test_reset(self):
        done = self.simulate("a,b,rst\n1,0,0\n1,0,1\n1,0,\n1,0\n")
        self.assertEqual(done.stdout.split()[1:], ["1,7", "1,8", "1,7", "1,8"])

    def test_only_a_header(self):
        self.assertEqual(self.simulate("a,b").stdout, "sum,total\n")

    def test_mistakes_in_the_file(self):
        for table, code, place, words in [
                ("\n,,\n", "csv-no-header", (1, 1), "empty"),
                ('a,b\n1,"2\n3,4\n', "csv-open-quote", (2, 3), "never closed"),
                ("a,b,summ\n", "csv-unknown-column", (1, 5), "did you mean `sum`"),
                ("\n\na,b,carry\n1,2,\n1,2,0\n", "csv-unknown-column", (3, 5),
                 "clk, rst, a, b, sum, total"),
                ("a,b,a\n", "csv-column-twice", (1, 5), "`a`"),
                ("a,sum\n", "csv-missing-column", (1, 1), "`b`"),
                ("a,b\n1,2,3,4\n", "csv-extra-value", (2, 5), "column 3"),
                ("a,b\n1,2\n\n1\n", "csv-missing-value", (4, 2), "`b`"),
                ("a,b\n256,0\n", "csv-too-wide", (2, 1), "`a`, which has 8 bits"),
                ("a,b\n0,0x100\n", "csv-too-wide", (2, 3), "`0x100`"),
                ("a,b,rst\n0,0,2\n", "csv-too-wide", (2, 5), "has 1 bit"),
                (f"a,b,sum\n0,0,{1 << 64}\n", "csv-too-wide", (2, 5), "`sum`"),
                (f"a,b\n0,{'9' * 500}\n", "csv-too-wide", (2, 3), "99...`"),
                ("a,b\n-129,0\n", "csv-too-wide", (2, 1), "`-129`"),
                ("a,b,sum (hex)\n1,1,10\n", "csv-unknown-column", (1, 5), "did you mean `sum`"),
                ("a,second\n", "csv-unknown-column", (1, 3), "the ports are"),
                ("a,b\n#N/A,0\n", "csv-not-a-number", (2, 1), "`#N/A`"),
                ("a,b\n1e2,0\n", "csv-not-a-number", (2, 1), "`1e2`"),
                ("a,b\n2'd7,0\n", "csv-not-a-number", (2, 1), "`2'd7`"),
                ("a,b\n1.55E+1,0\n", "csv-not-a-number", (2, 1), "whole number"),
                ("a;b\n1,000;0\n", "csv-not-a-number", (2, 1), "`1,000`"),
                ("a,b\n1.000,0\n", "csv-not-a-number", (2, 1), "0xc"),
                ("a,b\n1.5,0\n", "csv-not-a-number", (2, 1), "`1.5`"),
                ("a,b\n0x,0\n", "csv-not-a-number", (2, 1), "`0x`"),
                ("a,b\n0b12,0\n", "csv-not-a-number", (2, 1), "`0b12`"),
                ('a,b\n"1"2,0\n', "csv-not-a-number", (2, 1), '`"1"2`'),
                ("a,b\n1\x002,0\n", "csv-not-a-number", (2, 1), "`a`"),
                ("a;b\n0;1,23E+11\n", "csv-rounded", (2, 3), "as text")]:
            with self.subTest(table):
                printed, [error] = self.errors(table)
                self.assertEqual((printed, error["code"], error["file"]), ("", code, "in.csv"))
                self.assertEqual((error["line"], error["column"]), place)
                self.assertIn(words, " ".join(e["message"] for e in [error, *error["notes"]]))

    def test_each_mistake_is_reported_but_not_without_end(self):
        self.assertEqual(len(self.errors("a,b\nx,1\n1,1\n999,y\n")[1]), 3)
        self.assertEqual(len(self.errors("a,b\n" + "x,1\n" * 500)[1]), 20)

    def test_a_mismatch(self):
        done = self.simulate("a,b,sum,total\n1,2,3,7\n\n8,9,0x12,0b1\n", status=1)
        self.assertEqual(done.stdout, "sum,total\n3,7\n17,8\n")
        self.assertIn("in.csv:4:5: error: in cycle 1, `sum` is 0x11 but 0x12 was", done.stderr)
        self.assertIn("`total` is 0b00001000 but 0b00000001 was", done.stderr)

    def test_many_mismatches_are_counted(self):
        _, errors = self.errors("a,b,sum\n" + "1,1,3\n" * 25)
        self.assertEqual([error["code"] for error in errors],
                         ["vector-mismatch"] * 10 + ["more-mismatches"])
        self.assertIn("25 values", errors[-1]["message"])

    def test_a_mismatch_in_a_union(self):
        maker = netlists.Maker()
        option = maker.union("option", Nothing=codec.NONE, Just=maker.array(2))
        maker.output("out", maker.input("a", 3), layout=option)
        done = self.simulate("a,out\n5,6\n1,0\n", maker=maker, status=1)
        self.assertIn("expected out = Just 2'u:2", done.stderr)
        self.assertIn("both mean Nothing", done.stderr)

    def test_ports_that_share_a_name(self):
        maker = netlists.Maker()
        nets = [maker.input("rst", role=codec.RESET), maker.input("rst"), maker.input("out")]
        maker.output("out", maker.concat(nets))
        maker.output('a,"b"', nets[0])
        done = self.simulate("rst,out\n1,0\n", maker=maker)
        self.assertEqual(done.stdout, 'out_1,"a,""b"""\n2,0\n')
        self.simulate("out_1,rst_1,out,rst\n5,0,1,1\n", maker=maker)
        self.simulate("out,rst,rst,out\n1,1,0,5\n", maker=maker)

    def test_a_black_box_is_named(self):
        self.write("top.gir", codec.write(netlists.everything()))
        done = self.call("gemini-sim", "top.gir", "--vectors=-", "--vcd=w.vcd",
                         "--diagnostics=json", input="a\n1\n", status=1)
        error = json.loads(done.stderr)
        self.assertEqual((error["code"], done.stdout), ("black-box-in-simulation", ""))
        self.assertIn("`pll`", error["message"])
        self.assertFalse((self.work / "w.vcd").exists())

    def test_the_command_line(self):
        done = self.call("gemini-sim", "-", "--vectors", "-", "--diagnostics=json", status=2)
        self.assertEqual(json.loads(done.stderr)["code"], "both-from-stdin")
        self.assertIn("overwrite", self.simulate(TABLE, "--vcd", "in.csv", status=1).stderr)
        done = self.simulate(TABLE, "--vcd", "-")
        self.assertEqual((done.stdout[:8], done.stderr), ("$version", PRINTED))

    def test_the_limit_on_memory(self):
        maker = netlists.Maker()
        maker.output("out", maker.node("read", 8, maker.input("a", 20), maker.memory(8, 1 << 20)))
        self.assertEqual(self.simulate("a\n5\n", "--max-memory=9", maker=maker).stdout, "out\n0\n")
        done = self.simulate("a\n5\n", "--max-memory=7", maker=maker, status=1)
        self.assertIn("--max-memory", done.stderr)
