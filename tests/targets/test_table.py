"""Target tables: what they can say, how they stack, and a message for each fault."""
import json
import re

import harness

DESIGN = "module m #(sum: bit[2], Sum: bit[2], vdd: bit) = if vdd then sum else Sum"


def row(text):
    return f"targets:\n  - {{name: t, extends: blif, {text}}}\n"


# A table, the code of its first message, and that message's line and some of its words.
FAULTS = [
    ("targets: [\n", "table-syntax", 2, "valid YAML"),
    ("targets:\n\t- name: t\n", "table-syntax", 2, "tab"),
    ("# größe\ntargets:\n  - name: 'é\n", "table-syntax", 4, "starts here"),
    ("targets: \x01\n", "table-syntax", 1, "control"),
    (row('description: "a\\0b"'), "table-syntax", 2, "zero byte"),
    ("targets:\n---\ntargets:\n", "table-documents", 2, "one YAML document"),
    ("targets: &a [*a]\n", "table-anchor", 1, "&a"),
    ("- name: t\n", "table-shape", 1, "mapping"),
    ("targets:\n  t:\n    backend: blif\n", "table-shape", 2, "must be a list"),
    ("targets: [blif]\n", "table-shape", 1, "a row"),
    (row("passes: [[gates]]"), "table-shape", 2, "must be text"),
    (row("<<: text"), "table-shape", 2, "merges"),
    (row("options: {a: [1]}"), "table-shape", 2, "default"),
    (row("[a]: b"), "table-shape", 2, "a key"),
    ("target:\n", "table-key", 1, "`targets`"),
    (row("sufix: .t"), "table-key", 2, "`suffix`"),
    (row("naming: {keywords: a}"), "table-key", 2, "case_sensitive"),
    ("targets:\n  - backend: blif\n", "table-missing", 2, "`name`"),
    ("targets:\n  - name: t\n", "table-missing", 2, "`backend`"),
    (row("options: {a: {description: b}}"), "table-missing", 2, "`default`"),
    (row("name: u"), "table-repeat", 2, "`name`"),
    (row("options: {a: 1, a: 2}"), "table-repeat", 2, "`a`"),
    (row("") + "  - {name: t}\n", "table-repeat", 3, "first given"),
    ("targets: [{name: a b}]\n", "table-value", 1, "letters"),
    (row("suffix: a/b"), "table-value", 2, "suffix"),
    (row("naming: {case_sensitive: maybe}"), "table-value", 2, "true or false"),
    (row("naming: {max_length: 15}"), "table-value", 2, "16"),
    (row("passes: [flaten]"), "table-pass", 2, "`flatten`"),
    ("targets:\n  - {name: t, extends: bilf}\n", "table-base", 2, "`blif`"),
    ("targets:\n  - {name: a, extends: b}\n  - {name: b, extends: a}\n", "table-cycle", 2, "`b`"),
    (row("") + "  - {name: blif, extends: t}\n", "table-cycle", 2, "`blif` extends `t`"),
    (row("naming: {pattern: '[a-z'}"), "pattern-syntax", 2, "[a-z"),
    (row("options: {black_boxes: 2}"), "target-value", 2, "true or false"),
    (row("options: {a: {default: c, values: [a, b]}}"), "target-value", 2, "one of a, b"),
]

TABLE = """\
# Für Werkzeuge, die keine Großbuchstaben mögen
targets:
  - name: t
    description: "the tool’s own – größer"
    extends: blif
    suffix: '.t'
    options: {a: 'x y'}
"""


class Tables(harness.TestCase):
    def emit_with(self, table, *arguments, **options):
        options["env"] = {"XDG_CONFIG_HOME": str(self.work / "user"),
                          "XDG_CONFIG_DIRS": str(self.work / "system")}
        tables = ["--targets", self.write("t.yaml", table).name] if table is not None else []
        return self.call("gemini-emit", *tables, *arguments, **options)

    def listing(self, table, *arguments):
        """For each target, the words of its line and of its options' lines."""
        text = self.emit_with(table, "--list-targets", *arguments).stdout
        return {entry.split()[0]: " ".join(entry.split()[1:])
                for entry in re.split(r"\n(?=\S)", text)}

    def first_fault(self, table, *arguments, status=1):
        done = self.emit_with(table, "--diagnostics=json", *arguments, status=status)
        self.assertEqual(done.stdout, "")
        return json.loads(done.stderr.splitlines()[0])

    def inputs(self, table, target="t"):
        text = self.emit_with(table, "--target", target, self.lower(DESIGN)).stdout
        return re.search(r"^\.inputs (.*)", text, re.M)[1]

    def test_each_fault_has_a_located_message(self):
        for table, code, line, words in FAULTS:
            with self.subTest(table=table):
                self.assertEqual(self.first_fault(table, "--list-targets")["code"], code)
                message = self.emit_with(table, "--list-targets", status=1).stderr
                self.assertRegex(message, rf"^t\.yaml:{line}:\d+: error: ")
                self.assertIn(words, re.sub(r"^ +\d* \|.*\n", "", message, flags=re.M))

    def test_independent_faults_are_reported_together(self):
        message = self.emit_with(row("sufix: a, passes: b, options: c"), status=1).stderr
        self.assertEqual(message.count("error:"), 3)

    def test_columns_count_characters(self):
        table = "# é\ntargets: [{description: ééé, name: t, x: y}]\n"
        self.assertIn("t.yaml:2:39: error", self.emit_with(table, status=1).stderr)

    def test_a_missing_table(self):
        self.assertEqual(self.first_fault(None, "--targets", "no.yaml")["code"], "table-unreadable")

    def test_the_bundled_table_passes_the_checks_of_a_users(self):
        bundled = (harness.ROOT / "targets/targets.yaml").read_text()
        self.assertEqual(self.listing(bundled), self.listing(None))
        self.assertLessEqual({*harness.TARGETS, "aiger", "dot"}, self.listing(None).keys())

    def test_empty_tables_change_nothing(self):
        for table in ("", "# nothing\n", "targets:\n", "---\ntargets: []\n...\n"):
            self.assertEqual(self.listing(table), self.listing(None))

    def test_files_as_people_save_them(self):
        expected = self.listing(TABLE)
        self.assertIn("the tool’s own – größer", expected["t"])
        curly = TABLE.replace("'.t'", "‘.t’").replace("'x y'", "’x y’")
        for variant in (TABLE.encode("utf-8-sig"), TABLE.encode("utf-16"), TABLE.encode("cp1252"),
                        TABLE.replace("\n", "\r\n"), TABLE.replace("\n", "\r"), TABLE.rstrip(),
                        TABLE.replace(" ", "\xa0"), TABLE.replace(": ", ":\t"), curly,
                        TABLE.replace('"the', "“the").replace('ßer"', "ßer”")):
            with self.subTest(variant=variant):
                self.assertEqual(self.listing(variant), expected)

    def test_a_table_on_standard_input(self):
        done = self.emit_with(None, "--targets", "-", "--list-targets", input=TABLE)
        self.assertIn("a=x y", done.stdout)

    def test_aliases_and_merges(self):
        table = ("targets:\n  - &a {name: a, extends: dot, description: one, suffix: .a}\n"
                 "  - {<<: *a, name: b, suffix: .b}\n  - {name: c, <<: [{suffix: .c}, *a]}\n")
        listed = self.listing(table)
        self.assertEqual([listed[name][:6] for name in "abc"], [".a one", ".b one", ".c one"])

    def test_aliases_are_bounded(self):
        table = row("suffix: &s [a, b], naming: {reserved: *s}")
        self.listing(table, "--max-aliases=3")
        self.assertEqual(self.first_fault(table, "--max-aliases=2")["code"], "table-aliases")
        laughs = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n"
                                              for i in range(80))
        self.assertEqual(self.first_fault(laughs)["code"], "table-aliases")

    def test_nesting_is_bounded(self):
        self.assertEqual(self.first_fault("[" * 64 + "]" * 64)["code"], "table-shape")
        self.assertEqual(self.first_fault("[" * 65 + "]" * 65)["code"], "table-nesting")
        self.assertEqual(self.first_fault("[" * 200000)["code"], "table-nesting")
        self.assertEqual(self.first_fault("- " * 20000, "--max-nesting=20000")["code"],
                         "table-shape")

    def test_regex_work_is_bounded(self):
        table = row("naming: {pattern: '(a+)+b|[a-z_0-9]+'}")
        arguments = ["-t", "t", self.lower(f"module m ({'a' * 20}: bit) = {'a' * 20}")]
        self.assertEqual(self.first_fault(table, *arguments)["code"], "pattern-work")
        self.emit_with(table, *arguments, "--max-regex-steps=100000000")

    def test_rules_that_admit_too_little(self):
        design = self.lower(DESIGN)
        for pattern, code in ("(?!)", "pattern-no-name"), ("[a-zA-Z]+", "pattern-no-series"):
            table = row(f"naming: {{pattern: '{pattern}'}}")
            self.assertEqual(self.first_fault(table, "-t", "t", design, "-o", "x")["code"], code)
            self.assertFalse((self.work / "x").exists())

    def test_a_dialect_needs_no_code(self):
        self.assertEqual(self.inputs(row("")), "sum[0] sum[1] Sum[0] Sum[1] vdd")
        self.assertEqual(self.inputs(row("naming: {case_sensitive: false, reserved: VDD}")),
                         "sum[0] sum[1] Sum_1[0] Sum_1[1] vdd_1")

    def test_changing_a_target_changes_those_that_extend_it(self):
        table = row("naming: {reserved: sum}") + "  - {name: blif, naming: {reserved: [vdd]}}\n"
        self.assertEqual(self.inputs(table), "sum_1[0] sum_1[1] Sum[0] Sum[1] vdd_1")
        self.assertEqual(self.inputs(table, "blif"), "sum[0] sum[1] Sum[0] Sum[1] vdd_1")

    def test_a_row_may_extend_its_own_name_or_be_replaced(self):
        listed = self.listing("targets: [{name: blif, extends: blif, suffix: .b}]")
        self.assertRegex(listed["blif"], r"^\.b BLIF")
        listed = self.listing("targets: [{name: blif, extends: dot}]")
        self.assertEqual(listed["blif"], listed["dot"])

    def test_a_long_chain_of_rows(self):
        table = "targets:\n" + "".join(f"- {{name: t{i}, extends: t{i + 1}}}\n"
                                       for i in range(20000)) + "- {name: t20000, extends: blif}\n"
        self.assertIn("vdd", self.inputs(table, "t0"))

    def test_configured_tables_stack(self):
        self.write("system/gemini/targets.yaml", row("suffix: .s, description: system"))
        self.write("user/gemini/targets.yaml", "targets: [{name: t, description: user}]")
        self.assertRegex(self.listing(None)["t"], r"^\.s user")
        self.assertRegex(self.listing("targets: [{name: t, description: own}]")["t"], r"^\.s own")
        self.assertNotIn("t", self.listing(None, "--no-config"))

    def test_the_current_folder_is_not_searched(self):
        for name in ("targets.yaml", "gemini/targets.yaml", "targets/bundled.yaml"):
            self.write(name, row(""))
        done = self.call("gemini-emit", "--list-targets",
                         env={"XDG_CONFIG_HOME": ".", "XDG_CONFIG_DIRS": ".:", "HOME": ""})
        self.assertNotRegex(done.stdout, r"(?m)^t ")

    def test_the_suffix_picks_the_target(self):
        design = self.lower(DESIGN)
        table = ("targets:\n  - {name: a, extends: dot, suffix: [.x.blif, sv2]}\n"
                 "  - {name: b, extends: dot, suffix: .json}\n")
        for name, start in [("m.blif", "#"), ("M.BLIF", "#"), ("m.x.blif", "/"), ("m.json", "{"),
                            ("m.gv", "/"), ("m.sv2", "/")]:
            self.emit_with(table, design, "-o", name)
            self.assertEqual((self.work / name).read_text()[0], start, name)
        self.assertEqual(self.first_fault(table, design, "-o", "m.csv2", status=2)["code"],
                         "target-suffix")

    def test_faults_of_the_command_line(self):
        table = row("options: {n: 3, style: {default: a, values: [a, b]}}")
        for arguments, code, words in [
                ([], "target-needed", "blif"), (["-t", "bilf"], "target-unknown", "`blif`"),
                (["-t", "firrtl"], "target-unknown", "json"),
                (["-t", "t", "--option", "styl=a"], "target-option", "`style`"),
                (["-t", "t", "--option", "colour=a"], "target-option", "n, style"),
                (["-t", "t", "--option", "style=c"], "target-value", "a, b"),
                (["-t", "t", "--option", "n=x"], "target-value", "number"),
                (["-t", "t", "--option", "black_boxes=1"], "target-value", "true")]:
            with self.subTest(arguments=arguments):
                fault = self.first_fault(table, "x.gir", *arguments, status=2)
                self.assertEqual(fault["code"], code)
                self.assertIn(words, json.dumps(fault))

    def test_a_row_without_its_passes_is_refused(self):
        design = self.lower("module m (a: bit[4]) = a + 1")
        fault = self.first_fault(row("passes: []"), "-t", "t", design)
        self.assertEqual(fault["code"], "target-refuses")
        self.assertIn("gates", fault["message"])

    def test_output_never_overwrites_a_table_or_the_design(self):
        design = self.lower(DESIGN)
        for name in ("t.yaml", design):
            self.emit_with(row(""), "-t", "t", design, "-o", name, status=None)
        self.assertEqual((self.work / "t.yaml").read_text(), row(""))
        self.emit(design, "blif")

    def test_inflation_is_bounded(self):
        design = self.lower(DESIGN)
        self.assertIn("--max-inflate",
                      self.emit_with(None, "-t", "dot", design, "--max-inflate=9", status=1).stderr)
        self.emit_with(None, "-t", "dot", design, "--max-inflate=9999")
