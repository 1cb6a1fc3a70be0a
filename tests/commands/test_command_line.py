"""Options, exit statuses, and the forms that messages take."""
import json
import os
import pty
import re
import subprocess

import harness

COMMANDS = ("gemini-lower", "gemini-emit", "gemini-sim", "gemini-prove", "gemini-fmt",
            "gemini-lsp")
UNUSED_INPUT = "module m #(a: bit, b: bit) = a\n"


class Options(harness.TestCase):
    def test_help_and_version(self):
        for command in COMMANDS:
            text = self.call(command, "--help").stdout
            self.assertTrue(text.startswith(f"Usage: {command} "))
            self.assertLessEqual(max(map(len, text.splitlines())), 80)
            self.assertRegex(self.call(command, "--version").stdout, rf"^{command} .* \d+\.\d+")

    def test_help_shows_defaults_not_what_was_given(self):
        self.assertEqual(self.call("gemini-lower", "--max-nesting=7", "-h").stdout,
                         self.call("gemini-lower", "--help").stdout)

    def test_every_spelling_and_order(self):
        self.write("a.gm", "let val n = 1 val m = 2 in n * 10 + m end")
        for words in ("--eval -Dn=3 -Dm=4 a.gm", "a.gm -D n=3 --eval -wDm=4",
                      "-Dm=4 --color never --max-steps=9999 -Dn=3 --eval -- a.gm",
                      "--max-steps 9999 -O0 --color a.gm -Dn=3 -Dm=4 --eval"):
            self.assertEqual(self.call("gemini-lower", *words.split()).stdout, "34 : int\n")

    def test_mistakes_have_status_two(self):
        for words, code, text in (
                ("a.gm --evl", "unknown-flag", "did you mean `--eval`"),
                ("a.gm --split", "unknown-flag", "did you mean `--split-ports`"),
                ("a.gm -eval", "unknown-flag", "did you mean `--eval`"),
                ("a.gm --colour=never", "unknown-flag", "did you mean `--color`"),
                ("a.gm -O3", "unknown-flag", "`-O3`"),
                ("a.gm -o", "flag-needs-value", "FILE"),
                ("a.gm --name=", "flag-needs-value", "NAME"),
                ("a.gm --eval=1", "flag-takes-no-value", "--eval"),
                ("a.gm -Dn", "bad-flag-value", "NAME=VALUE"),
                ("a.gm --max-gates -1", "bad-flag-value", "whole number"),
                ("a.gm --max-gates 18446744073709551616", "bad-flag-value", "whole number"),
                ("a.gm --color=blue", "bad-flag-value", "auto|always|never"),
                ("a.gm --eval --stats", "flags-conflict", "--stats"),
                ("", "missing-operand", ".gm"),
                ("a.gm b.gm", "extra-operand", "b.gm")):
            done = self.call("gemini-lower", "--diagnostics=json", *words.split(), status=2)
            self.assertEqual((json.loads(done.stderr)["code"], done.stdout), (code, ""))
            self.assertIn(text, done.stderr)

    def test_a_missing_input_has_status_one(self):
        for command in (["gemini-lower"], ["gemini-emit", "-tverilog"], ["gemini-sim"]):
            self.assertIn("No such file", self.call(*command, "gone", status=1).stderr)
        self.assertIn('"cannot-read-input"',
                      self.call("gemini-sim", "--diagnostics=json", ".", status=1).stderr)

    def test_time_names_each_stage(self):
        self.write("a.gm", "module m (a: bit) = a")
        rows = re.findall(r"^(\w+) +[\d.]+ ms$", self.call("gemini-lower", "a.gm", "--time").stderr,
                          re.M)
        self.assertEqual(rows, ["check", "evaluate", "optimise", "write", "total"])


class Messages(harness.TestCase):
    def messages(self, source, *arguments, status=1, **options):
        self.write("a.gm", source)
        return self.call("gemini-lower", "a.gm", *arguments, status=status, **options).stderr

    def on_terminal(self, source, *arguments, status=1, **environment):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with open(terminal, "wb") as stream:
            self.messages(source, *arguments, status=status, stderr=stream,
                          env={"TERM": "xterm", "NO_COLOR": "", **environment})
            return os.read(screen, 65536).decode()

    def test_warnings_can_be_dropped_or_promoted(self):
        self.assertIn("a.gm:1:20: warning: ", self.messages(UNUSED_INPUT, status=0))
        self.assertIn("a.gm:1:20: error: ", self.messages(UNUSED_INPUT, "-Werror"))
        self.assertEqual(self.messages(UNUSED_INPUT, "-w", "-Werror", status=0), "")

    def test_json_has_the_documented_shape(self):
        message = json.loads(self.messages('("é",\n 1', "--diagnostics=json"))
        self.assertEqual(message, {
            "severity": "error", "code": "syntax", "file": "a.gm", "labels": [],
            "message": "expected `,` or `)`, but found the end of the text",
            "line": 2, "column": 3, "end_line": 2, "end_column": 3,
            "notes": [{"message": "this `(` is never closed", "file": "a.gm",
                       "line": 1, "column": 1, "end_line": 1, "end_column": 2}]})

    def test_a_flood_is_cut_short(self):
        flood = "val _ = -1\n" * 150
        for limit, shown in ([], 100), (["--max-messages=3"], 3), (["--max-messages=0"], 150):
            text = self.messages(flood, "--diagnostics=json", *limit)
            self.assertEqual(text.count('"minus-sign"'), shown)
            self.assertEqual('"too-many-messages"' in text, shown < 150)

    def test_colour(self):
        self.assertNotIn("\033", self.messages("1 +"))
        self.assertIn("\033[1;31merror", self.messages("1 +", "--color", env={"NO_COLOR": "1"}))
        self.assertIn("\033[1;31merror", self.on_terminal("1 +"))
        self.assertNotIn("\033", self.on_terminal("1 +", NO_COLOR="1"))
        self.assertNotIn("\033", self.on_terminal("1 +", TERM="dumb"))
        self.assertNotIn("\033", self.on_terminal("1 +", "--color=never"))

    def test_progress_shows_once_a_run_is_long(self):
        self.assertNotIn("\r\033[K", self.on_terminal("module m (a: bit) = a", "--time", status=0))
        slow = ["sh", "-c", "sleep 4; echo 'module m (a: bit) = a'"]
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with open(terminal, "wb") as stream, subprocess.Popen(slow, stdout=subprocess.PIPE) as feed:
            self.call("gemini-lower", "-", "-o", "a.gir", "--time", stdin=feed.stdout,
                      stderr=stream, env={"TERM": "xterm"})
            shown = os.read(screen, 65536).decode()
        self.assertRegex(shown, r"(?s)^\r\033\[K\[\d+ s\] \w.*\r\033\[Kcheck ")

    def test_the_memory_limit(self):
        source = "[%s0]" % ("1, " * 50000)
        self.assertIn('"over-memory-limit"',
                      self.messages(source, "--check", "--max-memory=1", "--diagnostics=json"))
        self.messages(source, "--check", "--max-memory=200", status=0)
