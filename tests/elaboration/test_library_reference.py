"""docs/library.md says what the library's sources do.

Each section's first paragraph is the comment at the top of its structure, and its table holds the
comments on the members. GEMINI_UPDATE_DOCS=1 rewrites those, and gives a new structure a section.
The rest of the page is kept.
"""
import os
import re
import textwrap

import harness

SOURCES = {path.stem: path.read_text()
           for path in sorted((harness.ROOT / "front/library").glob("*.gm"))}
PAGE = harness.ROOT / "docs/library.md"
COMMENT = r"\(\* (.*?) \*\)\n"
HEAD = re.compile(r"^(primitive )?(?:persistent )?(?:val|fun|module) ([a-z]\w*)"
                  r"((?:.|\n )*?)\s+=\s", re.M)
TYPE = re.compile(r"^(type|[sh]datatype) ((?:'\w+ |\(.*?\) )?)([a-z]\w*) =((?:.|\n )*)", re.M)
RECORD = re.compile(r"#?\{[^{}]*\}")
PRIVATE = re.compile(r"\b_[A-Za-z]\w*")
TABLE = re.compile(r"^\| Member \|.*\n(?:\|.*\n)*", re.M)


def one_line(text):
    return " ".join(text.split())


def groups(source):
    """Each comment, with the public types and members that follow it before an empty line."""
    for paragraph in re.split(r"\n\n(?=\S)|\n(?=\(\*)", source + "\n"):
        comment = re.match(COMMENT, paragraph + "\n", re.S)
        code = paragraph[comment.end():] if comment else paragraph
        types, members = TYPE.findall(code), HEAD.findall(code)
        if types or members:
            yield comment and one_line(comment[1]), types, members


def fields_of(record):
    inside = re.sub(r"\[\d+\]", "[_]", one_line(record)).lstrip("#")[1:-1]
    return dict(field.partition(": ")[::2] for field in inside.split(", "))


NAMED_RECORDS = [(f"{structure}.{name}", parameter.strip(), body.strip()[0], fields_of(body))
                 for structure, source in SOURCES.items()
                 for keyword, parameter, name, body in TYPE.findall(source) if keyword == "type"]


def by_name(found):
    """A record type by the library's name for it, if it has one: `--types` spells it out."""
    fields = fields_of(found[0])
    for name, parameter, kind, declared in NAMED_RECORDS:
        if kind != found[0][0] or fields.keys() != declared.keys():
            continue
        given = {fields[key] for key in declared if declared[key] == parameter}
        if len(given) <= 1 and all(declared[key] in (parameter, fields[key]) for key in declared):
            return " ".join([*(f"({text})" if "*" in text else text for text in given), name])
    return found[0]


def inferred_types(structure):
    names = [name for _, _, members in groups(SOURCES[structure])
             for is_primitive, name, _ in members if not is_primitive]
    program = "".join(f"val {name} = {structure}.{name}\n" for name in names) or "val none = 0"
    listed = harness.run("gemini-lower", "--types", "-w", "-", input=program).stdout
    return dict(re.sub(rf"\b{structure}\.", "", RECORD.sub(by_name, line)).split(" : ", 1)
                for line in listed.splitlines())


def row(heads, types, comment):
    cells = ["<br>".join(f"`{one_line(text)}`" for text in texts) for texts in (heads, types)]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in [*cells, comment or ""]) + " |\n"


def table(structure):
    inferred = inferred_types(structure)
    rows = "| Member | Type | Meaning |\n|---|---|---|\n"
    for comment, declared, members in groups(SOURCES[structure]):
        for _, parameter, name, body in declared:
            shown = [] if PRIVATE.search(body) else [body]
            rows += row([f"type {parameter}{name}"], shown, comment)
        # A size that a private function computes is shown as any size.
        heads = [name if is_primitive else name + re.sub(r"\[\(_[^]]*\]", "[_]", rest)
                 for is_primitive, name, rest in members]
        types = [rest.lstrip(" :") if is_primitive else inferred[name]
                 for is_primitive, name, rest in members]
        if members:
            rows += row(heads, types if len(set(types)) > 1 else types[:1], comment)
    return rows


def summary(source):
    """Wrapped, with no break inside a piece of code."""
    text = one_line(re.match(COMMENT, source, re.S)[1])
    text = re.sub(r"`[^`]*`", lambda code: code[0].replace(" ", "\0"), text)
    return textwrap.fill(text, 110, break_on_hyphens=False).replace("\0", " ")


def updated(page):
    introduction, *texts = page.split("\n## ")
    sections = {text.split("\n")[0]: text for text in texts}
    for structure, source in SOURCES.items():
        rest = sections[structure].split("\n\n", 2)[2] if structure in sections else "| Member |\n"
        sections[structure] = "\n\n".join(
            [structure, summary(source), TABLE.sub(lambda _: table(structure), rest, count=1)])
    return "\n## ".join([introduction, *sections.values()])


class Reference(harness.TestCase):
    def test_every_type_and_member_has_a_comment(self):
        self.assertEqual([(structure, types, members) for structure, source in SOURCES.items()
                          for comment, types, members in groups(source) if not comment], [])

    def test_the_page_follows_the_sources(self):
        wanted = updated(PAGE.read_text())
        if os.environ.get("GEMINI_UPDATE_DOCS") == "1":
            PAGE.write_text(wanted)
        self.assertTrue(PAGE.read_text() == wanted, "GEMINI_UPDATE_DOCS=1 rewrites the page")

    def test_the_page_shows_no_private_name(self):
        private = {name for source in SOURCES.values()
                   for name in PRIVATE.findall(re.sub(r"(?s)\(\*.*?\*\)|\".*?\"", "", source))}
        self.assertIn("_facts", private)
        self.assertEqual(private & set(PRIVATE.findall(PAGE.read_text())), set())
