"""Manual pages, completion and highlighting keep in step with the commands and the lexer."""
import json
import re
import tarfile

import harness

TOOLS = harness.ROOT / "tools"
EDITORS = TOOLS / "editors"
COMMANDS = ("gemini-lower", "gemini-emit", "gemini-sim", "gemini-prove", "gemini-fmt",
            "gemini-lsp")
OPTION = r"(?<![\w-])--?[A-Za-z][\w-]*"

# Each word, with its group in Vim and the start of its scope in TextMate.
SAMPLE = [("(* a (* b *) val *)", "Comment", "comment"), ('"a \\" val"', "String", "string"),
          ("persistent", "Keyword", "storage"), ("module", "Keyword", "storage"),
          ("value", "", ""), ("extern", "", ""), ("x1", "", ""), ("rec", "", ""),
          ("val", "Keyword", "storage"), ("rec", "Keyword", "storage"), ("q", "", ""),
          ("bit", "Type", "support.type"), ("'a", "Type", "variable"),
          ("#low", "Identifier", "variable"), ("'b:1", "Number", "constant"),
          ("#'x:fe", "Number", "constant"), ("~12", "Number", "constant"),
          ("1.5e~3", "Float", "constant"), ("'u:", "Operator", "keyword"),
          ("0xdead_beef", "Number", "constant"), ("0b1??", "Number", "constant"),
          ("1_000", "Number", "constant"), ("[@keep", "PreProc", "entity"), ("r", "", ""),
          ("with", "Keyword", "keyword"), ("a,", "", ""), ("with", "", "")]


def keywords():
    header = (harness.ROOT / "front/syntax/token.h").read_text()
    return re.findall(r'X\(\w+, "([a-z]+)"\)', header)


def options_of(command):
    rows = re.findall(r"^ {2,6}(-\S+(?: -\S+)?)", harness.run(command, "--help").stdout, re.M)
    return set(re.findall(OPTION, " ".join(rows)))


class Manuals(harness.TestCase):
    def test_each_page_describes_exactly_the_options(self):
        for command in COMMANDS:
            page = (TOOLS / f"{command}.1").read_text().replace("\\-", "-")
            headings = " ".join(re.findall(r"^\.T[PQ].*\n(.*)", page, re.M))
            self.assertEqual(set(re.findall(OPTION, headings)), options_of(command), command)

    def test_the_manual_names_every_option(self):
        named = set(re.findall(OPTION, (harness.ROOT / "docs/commands.md").read_text()))
        for command in COMMANDS:
            self.assertEqual(options_of(command) - named, set(), command)

    def test_each_page_formats_cleanly(self):
        for page in TOOLS.glob("*.[15]"):
            self.assertEqual(self.call("groff", "-t", "-man", "-ww", "-z", page).stderr, "")


class Completion(harness.TestCase):
    def offers(self, command, *words):
        script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _gemini; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        done = self.call("bash", "-c", script, "bash", EDITORS / "bash/gemini-lower",
                         harness.command(command), *words)
        return set(done.stdout.splitlines()) - {""}

    def test_options(self):
        for command in COMMANDS:
            self.assertEqual(self.offers(command, "-"), options_of(command))

    def test_values(self):
        self.assertEqual(self.offers("gemini-emit", "--target", "vh"), {"vhdl", "vhdl-tb"})
        self.assertEqual(self.offers("gemini-sim", "--color", "=", "a"), {"auto", "always"})
        self.assertEqual(self.offers("gemini-lower", "--diagnostics", "="), {"text", "json"})

    def test_files(self):
        for name in ("a b.gm", "a.gir", "a.yaml", "lib/c.gm"):
            self.write(name, "")
        self.assertEqual(self.offers("gemini-lower", "--stats", ""), {"a b.gm", "lib"})
        self.assertEqual(self.offers("gemini-lower", "--max-steps", ""), set())
        self.assertEqual(self.offers("gemini-lower", "-I", ""), {"lib"})
        self.assertEqual(self.offers("gemini-sim", "a"), {"a b.gm", "a.gir"})
        self.assertEqual(self.offers("gemini-prove", "a"), {"a b.gm", "a.gir"})
        self.assertEqual(self.offers("gemini-emit", "a"), {"a.gir"})
        self.assertEqual(self.offers("gemini-emit", "--targets", "a"), {"a.yaml"})


class Highlighting(harness.TestCase):
    def check(self, classify, column):
        """`classify` gives a class for each character of a line."""
        words = [row[0] for row in SAMPLE] + keywords()
        classes, start = classify(" ".join(words)), 0
        for number, word in enumerate(words):
            for found in classes[start], classes[start + len(word) - 1]:
                wanted = SAMPLE[number][column] if number < len(SAMPLE) else None
                self.assertEqual(bool(found), wanted != "", word)
                self.assertTrue(found.startswith(wanted or ""), f"{word} is {found}")
            start += len(word) + 1
        self.assertGreater(len(words), len(SAMPLE) + 30)

    def classify_in_vim(self, line):
        self.write("a.gm", line + "\n")
        self.write("probe.vim", f"""
            set nocompatible runtimepath^={str(EDITORS / "vim").replace(" ", chr(92) + " ")}
            filetype plugin on | syntax on | edit a.gm
            let groups = map(range(1, col('$')), 'synIDattr(synID(1, v:val, 1), "name")')
            call writefile(groups, 'groups') | quit""")
        self.call("vim", "-u", "NONE", "-i", "NONE", "-es", "-S", "probe.vim")
        syntax = (EDITORS / "vim/syntax/gemini.vim").read_text()
        links = dict(re.findall(r"link (\w+) (\w+)", syntax))
        return [group and links[group] for group in (self.work / "groups").read_text().split("\n")]

    def classify_by_textmate(self, line):
        grammar = json.loads((EDITORS / "vscode/gemini.tmLanguage.json").read_text())
        stack, scopes = [{**grammar, "name": ""}], []
        while len(scopes) < len(line):
            rules = [grammar["repository"].get(rule.get("include", "")[1:], rule)
                     for rule in stack[-1]["patterns"]]
            tries = [(stack[-1].get("end", "(?!)"), None)]
            tries += [(rule.get("match") or rule["begin"], rule) for rule in rules]
            found, rule = next(((found, rule) for pattern, rule in tries
                                if (found := re.compile(pattern).match(line, len(scopes)))),
                               (None, stack[-1]))
            scopes += [(rule or stack.pop())["name"]] * (len(found[0]) if found else 1)
            if found and rule and "begin" in rule:
                stack.append(rule)
        return scopes

    def test_vim(self):
        self.check(self.classify_in_vim, 1)

    def test_textmate(self):
        self.check(self.classify_by_textmate, 2)

    def test_emacs_has_the_keywords(self):
        mode = (EDITORS / "emacs/gemini-hdl-mode.el").read_text()
        listed = re.search(r"gemini-hdl-keywords\s+'\((.*?)\)", mode, re.S)[1]
        self.assertEqual(re.findall(r"\w+", listed), keywords())


class VsCode(harness.TestCase):
    def test_npm_packs_every_file_that_the_manifest_names(self):
        self.call("node", "--check", EDITORS / "vscode/extension.js")
        self.call("npm", "pack", "--offline", "--no-update-notifier", "--cache", "cache",
                  EDITORS / "vscode")
        [package] = self.work.glob("*.tgz")
        with tarfile.open(package) as archive:
            manifest = json.load(archive.extractfile("package/package.json"))
            [language] = manifest["contributes"]["languages"]
            [grammar] = manifest["contributes"]["grammars"]
            self.assertIn(f"package/{manifest['main']}", archive.getnames())
            for name in language["configuration"], grammar["path"]:
                json.load(archive.extractfile(f"package/{name}"))
        self.assertNotIn("files", manifest, "vsce would then leave out the language client")
        self.assertIn(manifest["version"], self.call("gemini-lsp", "--version").stdout)
