"""The tables of docs/library.md say what the library's sources do.

With GEMINI_UPDATE_DOCS=1, they are rewritten from the sources' comments, and a new structure gets
a section. The text around the tables is kept.
"""
import os
import re

import harness

SOURCES = {path.stem: path.read_text()
           for path in sorted((harness.ROOT / "front/library").glob("*.gm"))}
COMMENT = r"\(\* (.*?) \*\)\n"
HEAD = re.compile(r"^(primitive )?(?:persistent )?(?:val|fun|module) ([a-z]\w*)"
                  r"((?:.|\n )*?)\s+=\s", re.M)
TABLE = re.compile(r"^\| Member \|.*\n(?:\|.*\n)*", re.M)


def one_line(text):
    return " ".join(text.replace("\n *", "\n").split()).replace("|", "\\|")


def groups(source):
    """Each comment, with the public members that follow it before an empty line."""
    for paragraph in re.split(r"\n\n(?=\S)|\n(?=\(\*)", source + "\n"):
        comment = re.match(COMMENT, paragraph + "\n", re.S)
        members = HEAD.findall(paragraph[comment.end():] if comment else paragraph)
        if members:
            yield comment and one_line(comment[1]), members


def inferred_types(structure):
    names = [name for _, members in groups(SOURCES[structure])
             for is_primitive, name, _ in members if not is_primitive]
    program = "".join(f"val {name} = {structure}.{name}\n" for name in names) or "val none = 0"
    listed = harness.run("gemini-lower", "--types", "-w", "-", input=program).stdout
    return dict(line.replace(f"{structure}.", "").split(" : ", 1) for line in listed.splitlines())


def table(structure):
    inferred = inferred_types(structure)
    rows = ["| Member | Type | Meaning |", "|---|---|---|"]
    for comment, members in groups(SOURCES[structure]):
        heads = [name if is_primitive else name + rest for is_primitive, name, rest in members]
        types = [rest.lstrip(" :") if is_primitive else inferred[name]
                 for is_primitive, name, rest in members]
        cells = ("<br>".join(f"`{one_line(text)}`" for text in texts)
                 for texts in (heads, types if len(set(types)) > 1 else types[:1]))
        rows.append(f"| {' | '.join(cells)} | {comment} |")
    return "\n".join(rows) + "\n"


def with_tables(page):
    introduction, *texts = page.split("\n## ")
    sections = {text.split()[0]: text for text in texts}
    for structure, source in SOURCES.items():
        summary = one_line(re.match(COMMENT, source, re.S)[1])
        text = sections.get(structure, f"{structure}\n\n{summary}\n")
        if not TABLE.search(text):
            text += "\n| Member |\n"
        sections[structure] = TABLE.sub(lambda _: table(structure), text, count=1)
    return "\n## ".join([introduction, *sections.values()])


class Reference(harness.TestCase):
    def test_every_member_has_a_comment(self):
        self.assertEqual([f"{structure}.{name}" for structure, source in SOURCES.items()
                          for comment, members in groups(source) if not comment
                          for _, name, _ in members], [])

    def test_the_page_follows_the_sources(self):
        page = harness.ROOT / "docs/library.md"
        wanted = with_tables(page.read_text())
        if os.environ.get("GEMINI_UPDATE_DOCS") == "1":
            page.write_text(wanted)
        self.assertTrue(page.read_text() == wanted, "GEMINI_UPDATE_DOCS=1 rewrites the tables")
