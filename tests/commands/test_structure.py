"""Every folder includes only what docs/architecture.md lets it, and no includes form a circle."""
import graphlib
import posixpath
import re

import harness

PRODUCT = ("ir", "sim", "prove", "front", "backends", "targets", "tools")


def stated_order():
    """Each row's folder, lowest first, with the parts of the tree that it may use."""
    page = (harness.ROOT / "docs/architecture.md").read_text()
    return {folder: tuple(re.findall(r"`(\S+/)`", others))
            for folder, others in re.findall(r"^\| `(\S+/)` \|.*\|(.*)\|$", page, re.M)}


def includes():
    """Pairs of a file and a header of the project that it includes."""
    files = [path.relative_to(harness.ROOT).as_posix()
             for top in PRODUCT for path in (harness.ROOT / top).rglob("*.[ch]")]
    installed = {file.partition("/include/")[2]: file for file in files}
    pairs = []
    for file in files:
        for name in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]',
                               (harness.ROOT / file).read_text(), re.M):
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(file), name))
            found = [path for path in (name, installed.get(name), beside) if path in files]
            pairs += [(file, path) for path in found[:1]]
    return pairs


def faults(pairs):
    order = stated_order()
    rows = list(order)

    def row(path):
        return max((folder for folder in rows if path.startswith(folder)), key=len)

    found = []
    graph = graphlib.TopologicalSorter()
    for file, header in pairs:
        allowed = (file.partition("/")[0] + "/", *order[row(file)])
        if rows.index(row(header)) > rows.index(row(file)) or not header.startswith(allowed):
            found.append(f"{file} may not include {header}")
        if posixpath.dirname(file) != posixpath.dirname(header):
            graph.add(posixpath.dirname(file), posixpath.dirname(header))
    try:
        graph.prepare()
    except graphlib.CycleError as circle:
        found.append("a circle: " + ", ".join(sorted(set(circle.args[1]))))
    return found


class Structure(harness.TestCase):
    def test_the_tree_keeps_the_stated_order(self):
        pairs = includes()
        self.assertIn(("ir/include/gemini/ir.h", "ir/include/gemini/base.h"), pairs)
        self.assertEqual(faults(pairs), [])

    def test_every_stated_folder_exists(self):
        self.assertEqual([row for row in stated_order() if not (harness.ROOT / row).is_dir()], [])

    def test_a_planted_circle_is_found(self):
        found = faults([*includes(), ("front/machine/heap.c", "front/hardware/values.h")])
        self.assertIn("front/machine/heap.c may not include front/hardware/values.h", found)
        self.assertTrue(found[-1].startswith("a circle: "), found)

    def test_a_circle_within_one_row_is_found(self):
        planted = [("backends/a/a.c", "backends/b/b.h"), ("backends/b/b.c", "backends/a/a.h")]
        self.assertEqual(faults(planted), ["a circle: backends/a, backends/b"])

    def test_a_back_end_sees_only_the_installed_headers(self):
        self.assertEqual(len(faults([("backends/blif/gates.c", "ir/build/builder.h")])), 1)

    def test_gemini_emit_holds_none_of_the_front_end(self):
        mark = b"combinational loop runs through"
        self.assertIn(mark, (harness.BUILD / "gemini-lower").read_bytes())
        self.assertNotIn(mark, (harness.BUILD / "gemini-emit").read_bytes())
