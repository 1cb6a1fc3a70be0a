"""gemini-lsp, with a client that speaks the protocol and with Neovim."""
import os
import random
import re
from pathlib import Path
from urllib.parse import unquote, urlparse

import harness
from harness.editor import Editor, apply_edits, offset_of

PARTS = """\
(* Twice as much, a cycle later. *)
module double (x: bit[n]) = HW.dff (x << 1)
val width = 8
hdatatype state = IDLE |: BUSY of bit[4]
"""
TOP = """\
import "parts.gm"
module top #(a: bit[width], b: bit[width]) =
    let val twice = double a
        val both = #{twice, b}
    in both.twice + HW.dff both.b end
"""
ENDLESS = "fun spin n = spin (n + 1)\nval x = spin 0\n"


class Session(harness.TestCase):
    def start(self, *arguments):
        self.write("project/parts.gm", PARTS)
        self.write("project/top.gm", TOP)
        self.editor = Editor(self.work / "project", *arguments,
                             env={"XDG_CACHE_HOME": str(self.work / "cache")})
        self.addCleanup(lambda editor: self.assertEqual(editor.quit(), 0), self.editor)
        self.editor.open("top.gm")

    def setUp(self):
        self.start()

    def codes(self, name):
        return [message.get("code") for message in self.editor.messages(name)]

    def hover(self, name, at):
        return self.editor.ask("hover", name, at)["contents"]["value"]

    def marked(self, name, place):
        text = self.editor.text(name)
        return text[offset_of(text, place["range"]["start"]):offset_of(text, place["range"]["end"])]


class Messages(Session):
    def test_a_fault_of_either_stage_comes_and_goes(self):
        self.assertEqual(self.codes("top.gm"), [])
        for old, new, code in (("HW.dff both.b", "both.b", "delays-differ"),
                               ("double a", "doubel a", "unknown-name"),
                               ("val both", "val val both", "syntax")):
            self.editor.replace("top.gm", old, new)
            self.assertIn(code, self.codes("top.gm"))
            self.editor.replace("top.gm", new, old)
            self.assertEqual(self.codes("top.gm"), [])

    def test_places_count_in_utf16(self):
        self.editor.open("wide é.gm", 'val s = "é😀" val t = s val u = nowhere\n')
        self.editor.replace("wide é.gm", "t = s", "t = s")
        [message] = self.editor.messages("wide é.gm")
        self.assertEqual(self.marked("wide é.gm", message), "nowhere")

    def test_an_unsaved_import_counts_until_it_is_closed(self):
        self.editor.open("parts.gm", PARTS.replace("HW.dff (x << 1)", "x << 1"))
        while not self.codes("top.gm"):
            self.editor.receive()
        self.editor.notify("textDocument/didClose",
                           {"textDocument": {"uri": self.editor.uri("parts.gm")}})
        while self.codes("top.gm"):
            self.editor.receive()

    def test_a_fault_in_a_closed_import_is_shown_there(self):
        self.write("project/parts.gm", PARTS + "val broken = nowhere\n")
        self.editor.notify("workspace/didChangeWatchedFiles", {"changes": []})
        while not self.editor.published.get(self.editor.uri("parts.gm"), {}).get("diagnostics"):
            self.editor.receive()

    def test_a_signature_file_is_checked_against_its_structure(self):
        self.editor.open("parts.gmi", "val width : string\n")
        self.editor.messages("parts.gmi")
        while not self.editor.published.get(self.editor.uri("parts.gm"), {}).get("diagnostics"):
            self.editor.receive()
        self.editor.replace("parts.gmi", "string", "nothing")
        self.assertEqual(self.codes("parts.gmi"), ["unknown-name"])

    def test_each_fix_mends_its_fault(self):
        for number, (faulty, mended) in enumerate((
                ("module m #(a: bit, b: bit) = HW.dff a & b", "HW.dff a & HW.delay <:1:> b"),
                ("val length = 1 val b = lenght", "b = length"),
                ("val b = tabulate", "List.tabulate"),
                ("val b = 1 != 2", "1 <> 2"),
                ("val b = [1, 2,]", "[1, 2]"),
                ("val b = -1", "~1"),
                ("module m (a: bit[2]) = a[0]", "a[:0:]"),
                ("module m (a: bit) = {x = a}", "#{x = a}"),
                ("module m (a: bit) = let val b = a in a end", "_b = a"))):
            name = f"{number}.gm"
            self.editor.open(name, faulty)
            texts = [apply_edits(faulty, action["edit"]["changes"][self.editor.uri(name)])
                     for action in self.editor.ask("codeAction", name)]
            [text] = [text for text in texts if mended in text]
            self.editor.replace(name, faulty, text)
            self.assertEqual(self.codes(name), [], text)


class Answers(Session):
    def test_hover(self):
        self.assertIn("`bit[8] @ 1` on clk", self.hover("top.gm", "twice ="))
        self.assertIn("`#{b: bit[8] @ 0, twice: bit[8] @ 1}`", self.hover("top.gm", "both ="))
        self.assertIn("Twice as much, a cycle later.", self.hover("top.gm", "double"))
        self.assertIn("`8`", self.hover("top.gm", "width"))
        self.assertIn("twice : bit[", self.hover("top.gm", "both.$twice"))
        self.assertRegex(self.hover("top.gm", "dff"), r"(?s)dff : 'a ~> 'a.*```\n\n\w")
        self.assertIsNone(self.editor.ask("hover", "top.gm", "let"))

    def test_names_that_only_a_testcase_uses(self):
        self.editor.open("a.gm", "module m (a: bit[4]) = a\n"
                                 "fun row n = let val word = 4'u:n in (sw word, sw word) end\n"
                                 'testcase "t" of m = List.map row [3]')
        self.assertIn("`bit[4] @ 0`", self.hover("a.gm", "a:"))
        self.assertIn("`bit[4]`", self.hover("a.gm", "word"))

    def test_a_part_is_shown_as_an_open_importer_builds_it(self):
        self.editor.open("parts.gm")
        self.editor.replace("top.gm", "let", "let")
        self.editor.messages("top.gm")
        self.assertIn("`bit[8] @ 0`", self.hover("parts.gm", "x:"))

    def test_hints_give_sizes_delays_and_clocks(self):
        self.editor.open("a.gm", "module m #(fast: bit, a: bit[4]) =\n"
                                 "    let val late = HW.dff a @ #{clock = fast} in late end")
        self.assertIn(": bit[4] @ 1 on fast",
                      [hint["label"] for hint in self.editor.ask("inlayHint", "a.gm")])

    def test_definition(self):
        for at, line in (("double", 1), ("width", 2), ("parts.gm", 0)):
            found = self.editor.ask("definition", "top.gm", at)
            self.assertEqual((found["uri"], found["range"]["start"]["line"]),
                             (self.editor.uri("parts.gm"), line))

    def test_the_library_can_be_read_but_not_renamed(self):
        found = self.editor.ask("definition", "top.gm", "dff")
        copy = Path(unquote(urlparse(found["uri"]).path))
        self.assertTrue(copy.is_relative_to(self.work / "cache"))
        self.editor.open(copy)
        self.assertEqual(self.marked(copy, found), "dff")
        self.assertEqual(self.codes(copy), [])
        self.assertIn("library", self.editor.ask("prepareRename", "top.gm", "dff")["message"])

    def test_references_reach_files_that_are_not_open(self):
        self.write("project/deep/other.gm", 'import "../parts.gm"\nval w = width\n')
        self.write("project/unrelated.gm", 'import "parts.gm"\nval width = 1 val w = width\n')
        found = self.editor.ask("references", "top.gm", "width",
                                context={"includeDeclaration": True})
        self.assertEqual(sorted(place["uri"].split("/")[-1] for place in found),
                         ["other.gm", "parts.gm", "top.gm", "top.gm"])

    def renamed(self, name, at, new_name):
        changes = self.editor.ask("rename", name, at, newName=new_name)["changes"]
        return {name: apply_edits(self.editor.text(name), changes.get(self.editor.uri(name), []))
                for name in self.editor.texts}

    def test_rename_keeps_the_label_of_a_pun(self):
        self.assertEqual(self.renamed("top.gm", "twice =", "big")["top.gm"],
                         TOP.replace("twice =", "big =").replace("{twice", "{twice = big"))

    def test_rename_reaches_a_signature_and_both_sides_of_a_bar(self):
        self.editor.open("parts.gmi", "val width : int\n")
        self.editor.open("a.gm", "fun f p = case p of (0, n) | (n, _) => n")
        self.assertEqual(self.renamed("a.gm", "=> $n", "k")["a.gm"],
                         "fun f p = case p of (0, k) | (k, _) => k")
        self.assertEqual(self.renamed("top.gm", "width", "size")["parts.gmi"], "val size : int\n")

    def test_rename_refuses_what_would_change_the_meaning(self):
        for name in ("b", "IDLE", "val", "two words", ""):
            self.assertIn("message", self.editor.ask("rename", "top.gm", "twice =", newName=name))

    def test_completion_in_unfinished_text(self):
        start = 'import "parts.gm"\nmodule m (r: #{ready: bit, data: bit[8]}) =\n'
        for rest, wanted, unwanted in (("let val x = dou$", "double", "x"),
                                       ("if r.$", "ready", "double"),
                                       ("(HW.$)", "dff", "double"),
                                       ("let val x = r val y: $", "state", "double"),
                                       ("case IDLE of BU$", "BUSY", "double"),
                                       ("Li$ r", "List", "state")):
            self.editor.open("a.gm", start + rest.replace("$", ""))
            labels = {item["label"] for item in self.editor.ask("completion", "a.gm", "=\n" + rest)}
            self.assertEqual((wanted in labels, unwanted in labels), (True, False), rest)

    def test_outline(self):
        [top] = self.editor.ask("documentSymbol", "top.gm")
        self.assertEqual([top["name"], *(inner["name"] for inner in top["children"])],
                         ["top", "twice", "both"])

    def test_formatting(self):
        untidy = TOP.replace("    ", " ").replace(" = ", "=") + "\n\n"
        self.editor.replace("top.gm", TOP, untidy)
        self.assertEqual(apply_edits(untidy, self.editor.ask("formatting", "top.gm")), TOP)
        self.editor.replace("top.gm", " end", "")
        self.assertIn("does not parse", self.editor.ask("formatting", "top.gm")["message"])


class Sturdiness(Session):
    def test_an_endless_loop_meets_a_limit(self):
        self.editor.open("a.gm", ENDLESS)
        [message] = self.editor.messages("a.gm")
        self.assertEqual(message["severity"], 3)
        self.assertIn("--max-steps", message["message"])

    def test_a_change_ends_the_run_and_a_request_can_be_cancelled(self):
        self.start("--max-steps", "1000000000000000")
        self.editor.open("a.gm", ENDLESS)
        self.assertTrue(self.editor.ask("documentSymbol", "a.gm"))
        self.editor.notify("textDocument/hover", {"textDocument": {"uri": self.editor.uri("a.gm")}},
                           id="slow")
        self.editor.notify("$/cancelRequest", {"id": "slow"})
        self.assertEqual(self.editor.response()["error"]["code"], -32800)
        self.editor.replace("a.gm", "spin 0", "0")
        self.assertEqual(self.codes("a.gm"), [])

    def test_it_reads_only_in_the_workspace(self):
        self.write("outside.gm", "val far = 1\n")
        (self.work / "project/link.gm").symlink_to(self.work / "outside.gm")
        for path, is_refused in (("../parts.gm", False), ("../../outside.gm", True),
                                 ("../link.gm", True)):
            self.write("project/deep/a.gm", f'import "{path}"\nval near = 1\n')
            self.editor.open("deep/a.gm")
            self.assertEqual(bool(self.codes("deep/a.gm")), is_refused, path)

    def test_malformed_messages(self):
        for body, code in ((b"{", -32700), (b"\xff", -32700), (b"[" * 100000, -32700),
                           (b"[]", -32600), (b'{"id": {}, "method": "x"}', -32600),
                           (b'{"id": 1, "method": "x"}', -32601),
                           (b'{"id": 1, "method": "textDocument/hover", "params": 1}', -32602)):
            self.editor.send(body)
            self.assertEqual(self.editor.response()["error"]["code"], code)
        self.editor.write(b"noise\r\n\r\nContent-Length: -5\r\n\r\n")
        self.assertEqual(self.editor.response()["error"]["code"], -32700)
        document = {"uri": self.editor.uri("top.gm")}
        for change in (1, {"text": 1}, {"range": {"start": {"line": 1 << 60}}, "text": "\ud800\0"}):
            self.editor.notify("textDocument/didChange",
                               {"textDocument": document, "contentChanges": [change]})
        self.editor.open("top.gm")
        self.assertEqual(self.codes("top.gm"), [])

    def test_every_request_is_answered_on_half_typed_text(self):
        whole = (harness.ROOT / "examples/fifo.gm").read_text()
        chance = random.Random(1)
        for _ in range(6):
            cut = chance.randrange(len(whole))
            head = whole[:cut]
            self.editor.open("a.gm", head + whole[cut + chance.choice((3, 30, len(whole))):])
            for method in ("hover", "inlayHint", "definition", "references", "completion",
                           "codeAction", "documentSymbol", "formatting", "rename"):
                answer = self.editor.ask(method, "a.gm", head + "$", newName="fresh")
                self.assertNotIn("the compiler stopped", str(answer), f"{method} at {cut}")

    def test_ten_thousand_edits_leave_memory_flat(self):
        status = Path(f"/proc/{self.editor.server.pid}/status")
        if not status.exists():
            harness.skip("there is no /proc")
        sizes = []
        for number in range(5000):
            self.editor.replace("top.gm", "double a", "doubel a")
            if number % 50 == 0:
                self.assertEqual(self.codes("top.gm"), ["unknown-name"])
                sizes.append(int(re.search(r"VmData:\s*(\d+) kB", status.read_text())[1]))
            self.editor.replace("top.gm", "doubel a", "double a")
        # A sanitizer holds freed memory back, but then finds any leak itself.
        if "sanitize" not in os.environ.get("INSTRUMENT_CFLAGS", ""):
            self.assertLessEqual(sizes[-1] - sizes[3], 256)


class Starting(harness.TestCase):
    def test_it_takes_no_file(self):
        self.assertIn("takes-no-file",
                      self.call("gemini-lsp", "--diagnostics=json", "a.gm", status=2).stderr)

    def test_an_editor_that_goes_away_is_a_failure(self):
        self.call("gemini-lsp", "--stdio", status=1)

    def test_in_neovim(self):
        self.write("parts.gm", PARTS)
        self.write("top.gm", TOP)
        homes = {f"XDG_{kind}_HOME": str(self.work / "home")
                 for kind in ("CONFIG", "CACHE", "DATA", "STATE")}
        self.call("nvim", "--headless", "-n", "-i", "NONE",
                  "-u", harness.ROOT / "tools/editors/neovim/gemini.lua", "top.gm",
                  "-S", Path(__file__).with_name("in_neovim.lua"), timeout=120,
                  env={**homes, "PATH": f"{harness.BUILD}{os.pathsep}{os.environ['PATH']}"})
        self.assertEqual((self.work / "parts.gm").read_text(), PARTS.replace("double", "twofold"))
        self.assertEqual((self.work / "top.gm").read_text(), TOP.replace("double", "twofold"))
