"""The catalogue of messages agrees with the code, the tests and docs/messages.md.

With GEMINI_UPDATE_DOCS=1, the tables of that page are rewritten from the catalogue.
"""
import json
import os
import re

import harness

FOLDERS = ("tools", "front", "ir", "sim", "prove", "targets", "backends")
PARTS = [part for folder in FOLDERS for part in sorted((harness.ROOT / folder).rglob("messages.h"))]
STRING = r'"(?:[^"\\]|\\.)*"'


def entries(part):
    """The macro, code and format of each message."""
    text = part.read_text().replace("\\\n", " ")
    for macro, strings in re.findall(r"^#define (MSG_\w+) (.*)", text, re.M):
        pieces = re.findall(rf"{STRING}|PRI\w+", strings)
        code, *rest = ["u" if piece[0] == "P" else json.loads(piece) for piece in pieces]
        yield macro, code, "".join(rest)


def table(part):
    title = re.search(r"Messages about (.*?)\.? \*/", part.read_text())[1]
    texts = {}
    for _, code, text in entries(part):
        text = re.sub(r"%[-\d.*]*[lz]*[a-zA-Z%]", lambda m: "%" if m[0] == "%%" else "…", text)
        texts.setdefault(code, []).append(text.replace("|", "\\|"))
    rows = "".join(f"| `{code}` | {'<br>'.join(each)} |\n" for code, each in texts.items())
    return f"\n### {title[0].upper()}{title[1:]}\n\n| Code | Text |\n|---|---|\n{rows}"


def text_under(folders, suffixes):
    return "\n".join(path.read_text(errors="replace") for folder in folders
                     for path in (harness.ROOT / folder).rglob("*")
                     if path.suffix in suffixes and path not in PARTS)


class Catalogue(harness.TestCase):
    def setUp(self):
        self.entries = [entry for part in PARTS for entry in entries(part)]

    def test_every_message_is_used(self):
        code = text_under(FOLDERS, {".c", ".h"})
        used = set(re.findall(r"MSG_\w+", code))
        self.assertEqual([macro for macro, _, _ in self.entries if macro not in used], [])

    def test_every_code_has_a_tested_example(self):
        cases = text_under(["tests"], {".gm", ".gmi"})
        tests = text_under(["tests"], {".py", ".c", ".h"})
        named = {*re.findall(r"\(\* (?:error|warning)[^:\n]*: ([\w-]+)", cases),
                 *re.findall(r"""(?<=["'])[\w-]+(?=\\?["'])""", tests)}
        self.assertEqual(sorted({code for _, code, _ in self.entries} - named), [])

    def test_the_page_lists_every_message(self):
        page = harness.ROOT / "docs/messages.md"
        wanted = page.read_text().partition("\n### ")[0] + "".join(map(table, PARTS))
        if os.environ.get("GEMINI_UPDATE_DOCS") == "1":
            page.write_text(wanted)
        self.assertEqual(page.read_text(), wanted, "GEMINI_UPDATE_DOCS=1 rewrites the tables")
