"""Runs every example in README.md and docs/*.md, and follows every link between them.

A page's fenced blocks run in order in one scratch folder, which starts with a copy of examples/
and has the built commands on PATH. The words after the opening fence say what a block is:

  gemini              a design: it compiles without a warning, and its testcases pass
  gemini failing      a design with a testcase that fails
  gemini eval         a program for --eval. A last line `(* => 3 : int *)` gives the result
  gemini types        a program for --types
  gemini error        a program that is refused (also `gemini eval error`)
  text output         all that the Gemini block before it printed, messages included;
                      that block is example.gm unless it has a file=
  console             a transcript: each `$ ` line runs in bash, and prints the lines below it.
                      A command may fail only if it shows some output
  LANG file=NAME      saved as NAME. Gemini that is only imported: `gemini file=NAME library`
  LANG shows=NAME     the contents of NAME, in the scratch folder or else in the source tree
  text figure         not an example: a diagram, a grammar, a synopsis, a layout
  sh setup            commands that build, install, test or measure the project; not run here

`needs=TOOL,TOOL` skips the rest of the page where a tool is missing. In expected text, a line
`...` stands for any lines, and `...` within a line for any characters. Any other block fails.
Gemini is in gemini-fmt's style, unless it is marked `untidy`.
With GEMINI_UPDATE_DOCS=1, `output` and `shows=` blocks that differ are rewritten in place.
"""
import collections
import os
import re
import subprocess

import harness

FENCED = re.compile(r"^( *)(```+)(.*)\n((?:.*\n)*?)\1\2 *$", re.M)
WELL_KNOWN_TOOLS = re.compile(
    r"(?:^|[|&;] *)(yosys-abc|yosys|iverilog|vvp|ghdl|verilator|nextpnr-ice40|icepack|dot|vcd2fst"
    r"|netlistsvg|sta|make|pkg-config)\s")
PAGES = [*harness.ROOT.glob("README.md"), *sorted(harness.ROOT.glob("docs/*.md"))]


class Block:
    def __init__(self, match):
        indent, _, info, body = match.groups()
        self.language, *words = info.split() or [""]
        self.marks = dict(word.partition("=")[::2] for word in words)
        self.text = re.sub(rf"^{indent}", "", body, flags=re.M)
        self.indent, self.span = indent, match.span(4)
        self.line = match.string.count("\n", 0, match.start()) + 1


def matches(expected, actual):
    def trimmed(text):
        return [line.rstrip() for line in text.rstrip().splitlines()]

    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..."
                      else ".*".join(map(re.escape, line.split("..."))) + r"\n"
                      for line in trimmed(expected))
    return re.fullmatch(pattern, "".join(line + "\n" for line in trimmed(actual)))


class Page(harness.TestCase):
    def check_page(self, path):
        for example in harness.ROOT.glob("examples/**/*"):
            if example.is_file():
                self.write(example.relative_to(harness.ROOT), example.read_bytes())
        text = path.read_text(encoding="utf-8")
        blocks = [Block(match) for match in FENCED.finditer(text)]
        self.printed, self.updates = None, []
        for block, following in zip(blocks, blocks[1:] + [None]):
            harness.need(*filter(None, block.marks.get("needs", "").split(",")))
            with self.subTest(f"{path.relative_to(harness.ROOT)}:{block.line}"):
                self.check_block(block, bool(following) and "output" in following.marks)
        for block, actual in reversed(self.updates):
            body = "".join(f"{block.indent}{line}".rstrip() + "\n" for line in actual.splitlines())
            text = text[:block.span[0]] + body + text[block.span[1]:]
        if self.updates:
            path.write_text(text, encoding="utf-8")

    def check_block(self, block, output_follows):
        if "figure" in block.marks or "setup" in block.marks:
            return
        if block.language == "gemini" and "untidy" not in block.marks:
            # What does not parse comes back as it is.
            self.assertEqual(self.call("gemini-fmt", "-", input=block.text, status=None).stdout,
                             block.text)
        if "output" in block.marks:
            self.assertIsNotNone(self.printed, "no Gemini block ran before this output")
            self.compare_or_update(block, self.printed)
        elif "shows" in block.marks:
            path = self.work / block.marks["shows"]
            path = path if path.exists() else harness.ROOT / block.marks["shows"]
            self.compare_or_update(block, path.read_text(encoding="utf-8"))
        elif block.language == "gemini" and "library" not in block.marks:
            self.check_program(block, output_follows)
        elif "file" in block.marks:
            self.write(block.marks["file"], block.text)
        elif block.language == "console":
            self.check_transcript(block.text)
        else:
            self.fail("this block is not marked; see the top of tests/docs/test_docs.py")

    def compare(self, expected, actual):
        if not matches(expected, actual):
            self.assertEqual(expected, actual)

    def compare_or_update(self, block, actual):
        if os.environ.get("GEMINI_UPDATE_DOCS") and not matches(block.text, actual):
            self.updates.append((block, actual))
        else:
            self.compare(block.text, actual)

    def check_program(self, block, output_follows):
        name, self.printed = block.marks.get("file", "example.gm"), None
        self.write(name, block.text)
        modes = [f"--{mode}" for mode in ("eval", "types") if mode in block.marks]
        refused = "error" in block.marks
        self.printed = self.call("gemini-lower", name, *(modes or ["-o", ".example.gir"]),
                                 status=int(refused), stderr=subprocess.STDOUT).stdout
        result = re.search(r"\(\* => (.*) \*\)\s*\Z", block.text)
        if result:
            self.compare(result[1], self.printed.splitlines()[-1])
        if not output_follows:
            self.assertFalse(refused, "an output block must show the message")
            self.assertNotIn("warning:", self.printed)
        if not modes and not refused and re.search(r"\btestcase\b", block.text):
            self.call("gemini-sim", name, status=int("failing" in block.marks))

    def check_transcript(self, text):
        before, *steps = re.split(r"^\$ ((?:.*\\\n)*.*)\n", text, flags=re.M)
        self.assertEqual(before, "", "a transcript starts with `$ `")
        path = os.pathsep.join([str(harness.BUILD), os.environ["PATH"]])
        env = {"PATH": path, "PKG_CONFIG_PATH": str(harness.BUILD / "backends")}
        for line, expected in zip(steps[::2], steps[1::2]):
            harness.need(*WELL_KNOWN_TOOLS.findall(line))
            done = self.call("bash", "-o", "pipefail", "-c", line, env=env,
                             status=None if expected.strip() else 0, stderr=subprocess.STDOUT)
            self.compare(expected, done.stdout)


def prose(path):
    return FENCED.sub("", path.read_text(encoding="utf-8"))


def anchors(path):
    """The anchors that GitHub gives a page's headings. A repeated one gets -1, -2 and so on."""
    counts = collections.Counter(re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
                                 for heading in re.findall(r"^#+ (.*)", prose(path), re.M))
    return {f"{name}-{i}" if i else name for name, count in counts.items() for i in range(count)}


def links(page):
    """Each relative link on a page, as its text, the file that it names and its anchor."""
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if not re.match(r"[a-z]+:", link):
            name, _, anchor = link.partition("#")
            yield link, (page.parent / name if name else page).resolve(), anchor


def broken_links(page):
    return [link for link, path, anchor in links(page)
            if not path.exists() or anchor and not (path.is_file() and anchor in anchors(path))]


class Links(harness.TestCase):
    def test_every_link_resolves(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.assertEqual([], broken_links(page))

    def test_the_readme_links_to_every_page(self):
        linked = {path for _, path, _ in links(harness.ROOT / "README.md")}
        self.assertEqual([], [page.name for page in PAGES[1:] if page.resolve() not in linked])

    def test_a_broken_link_is_found(self):
        self.write("other.md", "# The top's `ports`\n## Twice\n## Twice\n```sh\n# comment\n```\n")
        self.write("page.md", "# Here\n[a](#here) [b](other.md#the-tops-ports) `a[i](code)`\n"
                   "[c](other.md#twice-1) [d](https://example.invalid/#x)\n"
                   "[e](#there) [f](gone.md) [g](other.md#twice-2) [h](other.md#comment)\n")
        self.assertEqual(["#there", "gone.md", "other.md#twice-2", "other.md#comment"],
                         broken_links(self.work / "page.md"))


for page in PAGES:
    setattr(Page, f"test_{page.stem}", lambda self, page=page: self.check_page(page))
