"""Loading programs: the sandbox, links, dependencies, and which module is the top."""
import harness


class Sandbox(harness.TestCase):
    def setUp(self):
        self.write("outside/secret.gm", "val secret = 1")
        self.write("outside/secret.txt", "hidden")
        self.write("project/parts/inside.gm", 'val inside = read "../data.txt"')
        self.write("project/data.txt", "shown")

    def evaluate(self, source, *options, status=0):
        self.write("project/main.gm", source)
        return self.call("gemini-lower", "--eval", "project/main.gm", *options, status=status)

    def assert_refused(self, source):
        done = self.evaluate(source, "--sandbox", status=1)
        self.assertRegex(done.stderr, r"error: .*--sandbox allows only")
        self.assertEqual(done.stdout, "")

    def test_everything_is_open_without_it(self):
        done = self.evaluate('import "../outside/secret.gm" (secret, read "../outside/secret.txt")')
        self.assertEqual(done.stdout, '(1, "hidden") : int * string\n')

    def test_allows_the_folder_of_the_source_and_those_below(self):
        done = self.evaluate('import "parts/inside.gm" inside', "--sandbox")
        self.assertEqual(done.stdout, '"shown" : string\n')

    def test_allows_import_folders(self):
        done = self.evaluate('import "secret.gm" (secret, read "../outside/secret.txt")',
                             "--sandbox", "-I", "outside")
        self.assertEqual(done.stdout, '(1, "hidden") : int * string\n')

    def test_refuses_relative_and_absolute_ways_out(self):
        self.assert_refused('import "../outside/secret.gm" secret')
        self.assert_refused('read "parts/../../outside/secret.txt"')
        self.assert_refused(f'read "{self.work}/outside/secret.txt"')

    def test_refuses_a_folder_whose_name_only_starts_the_same(self):
        self.write("project2/data.txt", "hidden")
        self.assert_refused('read "../project2/data.txt"')

    def test_follows_links(self):
        (self.work / "project/door").symlink_to("../outside")
        self.assert_refused('import "door/secret.gm" secret')
        self.assert_refused('read "door/secret.txt"')
        (self.work / "project/parts/inside.gmi").symlink_to("../../outside/secret.txt")
        self.assert_refused('import "parts/inside.gm" inside')

    def test_does_not_tell_what_is_missing_outside(self):
        self.assert_refused('read "../outside/absent/none.txt"')
        done = self.evaluate('read "absent/none.txt"', "--sandbox", status=1)
        self.assertIn("No such file", done.stderr)


class Files(harness.TestCase):
    def test_a_file_reached_by_two_names_is_loaded_once(self):
        self.write("real.gm", 'val _ = print "loaded\\n"')
        (self.work / "link.gm").symlink_to("real.gm")
        self.write("main.gm", 'import "link.gm" import "real.gm" 0')
        self.assertEqual(self.call("gemini-lower", "--eval", "main.gm").stdout, "loaded\n0 : int\n")

    def test_beside_the_importer_comes_before_import_folders(self):
        self.write("part.gm", "val x = 1")
        self.write("other/part.gm", "val x = 2")
        self.write("main.gm", 'import "part.gm" x')
        self.assertEqual(self.call("gemini-lower", "--eval", "-Iother", "main.gm").stdout,
                         "1 : int\n")

    def test_standard_input_imports_from_the_current_folder(self):
        self.write("part.gm", "val x = 1")
        self.write("-", "a file")
        done = self.call("gemini-lower", "--eval", "-", input='import "part.gm" (x, read "-")')
        self.assertEqual(done.stdout, '(1, "a file") : int * string\n')

    def test_each_dependency_is_named_once(self):
        self.write("parts/a.gm", 'val a = String.size (read "a.txt") + String.size (read "a.txt")')
        self.write("parts/a.gmi", "val a : int")
        self.write("parts/a.txt", "x")
        self.lower('import "parts/a.gm" module m (x : bit[a]) = x', "--depfile", "top.d")
        rule = (self.work / "top.d").read_text().replace("\\\n", " ").splitlines()[0]
        self.assertEqual(sorted(rule.split()[1:]),
                         ["parts/a.gm", "parts/a.gmi", "parts/a.txt", "top.gm"])

    def test_a_missing_source_is_named(self):
        self.assertIn("absent.gm", self.call("gemini-lower", "absent.gm", status=1).stderr)

    def test_the_librarys_private_names_are_hidden(self):
        library = (harness.ROOT / "front/library").glob("*.gm")
        private = [(path.stem, word) for path in library for line in path.read_text().splitlines()
                   if line.startswith(("primitive", "fun", "module"))
                   for word in line.split()[1:3] if word.startswith("_") and word != "_"]
        structure, name = private[0]
        for source in (f"{structure}.{name}", f"let open {structure} in {name} end"):
            done = self.call("gemini-lower", "--check", "-", input=source, status=1)
            self.assertRegex(done.stderr, f"no value `{name}`")


class TopModule(harness.TestCase):
    def inputs(self, source, *options):
        design = self.lower(source, *options)
        text = self.call("gemini-emit", "--target", "blif", design).stdout
        return next(line.split()[1:] for line in text.splitlines() if line.startswith(".inputs"))

    def test_is_the_last_one_declared(self):
        self.assertEqual(self.inputs("module a (x : bit) = x  module b (y : bit) = y "
                                     "extern module d (z : bit) : bit  val b = 0"), ["y"])

    def test_is_a_named_one_when_none_is_declared(self):
        self.write("part.gm", "module a (x : bit) = x")
        self.assertEqual(self.inputs('import "part.gm" val chosen = a val other = 1'), ["x"])

    def test_keeps_its_port_names_behind_a_signature(self):
        self.write("part.gm", "module gate (p, q) = p & q")
        self.write("part.gmi", "module gate : bit * bit ~> bit")
        self.assertEqual(self.inputs('import "part.gm"', "--top", "gate"), ["p", "q"])
