"""Where gemini-lower's output goes, and what it refuses to overwrite."""
import os
import resource
import shutil
import stat
import subprocess

import harness

INVERTER = "module m (a: bit[4]) = !a\n"


class Output(harness.TestCase):
    def setUp(self):
        self.wanted = self.lower(INVERTER).read_bytes()
        (self.work / "top.gir").unlink()

    def write_to(self, path, *arguments, **options):
        return self.call("gemini-lower", "top.gm", "-o", path, *arguments, **options)

    def refusal(self, path, *arguments, status=1, **options):
        done = self.write_to(path, "--diagnostics=json", *arguments, status=status, **options)
        return done.stderr

    def files(self):
        return sorted(path.name for path in self.work.iterdir())

    def test_the_default_is_the_stem_in_the_current_folder(self):
        for source, output in (("deep/a.b.gm", "a.b.gir"), ("plain", "plain.gir"),
                               ("x.y/.gm", ".gm.gir"), ("-dash.gm", "-dash.gir")):
            self.write(source, INVERTER)
            self.call("gemini-lower", "--", source)
            self.assertTrue((self.work / output).is_file(), output)

    def test_standard_streams(self):
        done = self.call("gemini-lower", "-", "--name=top", input=INVERTER.encode(), binary=True)
        verilog = self.call("gemini-emit", "-t", "verilog", "-", input=done.stdout, binary=True)
        self.assertIn(b"module top", verilog.stdout)
        self.assertEqual(self.write_to("-", binary=True).stdout, self.wanted)
        self.assertEqual(self.write_to("/dev/stdout", binary=True).stdout, self.wanted)

    def test_printing_makes_way_for_the_design(self):
        self.write("top.gm", INVERTER + 'val _ = print "hello"')
        self.assertEqual(self.write_to("a.gir").stdout, "hello")
        wanted = (self.work / "a.gir").read_bytes()
        self.assertEqual(self.write_to("/dev/stdout", "--stats", binary=True).stdout, wanted)
        done = self.write_to("-", "--stats", binary=True)
        self.assertEqual(done.stdout, wanted)
        self.assertRegex(done.stderr, b"(?s)^hello.*gates")

    def test_a_descriptor_is_appended_to(self):
        with open(self.write("log", "before"), "ab") as log:
            self.write_to("/dev/stdout", stdout=log)
        self.assertEqual((self.work / "log").read_bytes(), b"before" + self.wanted)

    def test_devices_and_fifos_stay_what_they_are(self):
        self.write_to(os.devnull)
        self.assertTrue(stat.S_ISCHR(os.stat(os.devnull).st_mode))
        fifo = self.work / "fifo"
        os.mkfifo(fifo)
        with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
            self.write_to(fifo)
            self.assertEqual(reader.read(), self.wanted)
        self.assertTrue(fifo.is_fifo())

    def test_links_are_followed(self):
        self.write("inner/old.gir", "old")
        (self.work / "inner/hop").symlink_to("new.gir")
        for link, first, last in (("a", "inner/old.gir", "inner/old.gir"),
                                  ("b", self.work / "inner/hop", "inner/new.gir")):
            (self.work / link).symlink_to(first)
            self.write_to(link)
            self.assertTrue((self.work / link).is_symlink())
            self.assertEqual((self.work / last).read_bytes(), self.wanted)

    def test_modes(self):
        self.write("old.gir", "old").chmod(0o640)
        for name, mode in (("old.gir", 0o640), ("new.gir", 0o664)):
            self.write_to(name, umask=0o002)
            self.assertEqual(stat.S_IMODE((self.work / name).stat().st_mode), mode)

    def test_extended_attributes(self):
        old = self.write("old.gir", "old")
        try:
            os.setxattr(old, "user.origin", b"kept")
        except (AttributeError, OSError):
            self.skipTest("this file system has no extended attributes")
        self.write_to("old.gir")
        self.assertEqual(os.getxattr(old, "user.origin"), b"kept")

    def test_the_group_is_kept(self):
        """Root can also make the file one user's, and replace it as another."""
        owner, group, writer = -1, max([os.getegid(), *os.getgroups()]), {}
        if not os.geteuid():
            owner, group, writer = 61001, 61000, dict(user=61002, group=61002, extra_groups=[61000])
        self.work.chmod(0o777)
        old = self.write("old.gir", "old")
        os.chown(old, owner, group)
        old.chmod(0o660)
        # The build may lie where another user cannot reach.
        lower = shutil.copy(harness.command("gemini-lower"), self.work)
        self.call(lower, "top.gm", "-o", "old.gir", **writer)
        self.assertEqual((old.stat().st_gid, stat.S_IMODE(old.stat().st_mode)), (group, 0o660))

    def test_places_that_cannot_be_written(self):
        (self.work / "loop").symlink_to("loop")
        for path, why in (("no/out.gir", "No such file"), (".", "Is a directory"),
                          ("loop", "symbolic links"), ("top.gm/out", "Not a directory")):
            self.assertRegex(self.refusal(path), f'"cannot-write".*{why}')
        self.assertEqual(self.files(), ["loop", "top.gm"])

    def test_a_limit_on_file_size(self):
        old = self.write("out", "old")
        limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))  # noqa: E731
        self.assertIn("File too large", self.refusal("out", preexec_fn=limit))
        self.assertEqual((old.read_text(), self.files()), ("old", ["out", "top.gm"]))

    def test_a_closed_pipe_or_stream(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as pipe:
            self.assertIn("standard output: Broken pipe", self.refusal("-", stdout=pipe))
            self.call("gemini-lower", "--help", stdout=pipe, status=1)
        self.assertIn("standard output", self.refusal("-", preexec_fn=lambda: os.close(1)))

    def test_a_closed_standard_error_does_not_reach_the_output(self):
        self.write_to("out", "--time", preexec_fn=lambda: os.close(2))
        self.assertEqual((self.work / "out").read_bytes(), self.wanted)

    def test_a_bad_program_leaves_the_old_files(self):
        old = self.write("out", "old")
        for program, options in (("module m a =", []), (INVERTER, ["-Da=1"]),
                                 ("module m #(a: bit, b: bit) = a", ["-Werror"])):
            self.write("top.gm", program)
            self.refusal("out", "--depfile=out.d", *options)
            self.assertEqual((old.read_text(), self.files()), ("old", ["out", "top.gm"]))

    def test_no_input_is_overwritten(self):
        texts = {"top.gm": 'import "part.gm" val _ = read "data"\n' + INVERTER,
                 "part.gm": "val n = 1", "part.gmi": "val n : int", "data": "1"}
        for name, text in texts.items():
            self.write(name, text)
        (self.work / "soft").symlink_to("top.gm")
        os.link(self.work / "top.gm", self.work / "hard")
        for path in (*texts, "./top.gm", "soft", "hard"):
            self.assertIn('"output-is-input"', self.refusal(path))
            self.assertIn('"output-is-input"', self.refusal("out", "--depfile", path))
        self.assertEqual({name: (self.work / name).read_text() for name in texts}, texts)

    def test_two_outputs_in_one_file(self):
        self.assertIn('"output-twice"', self.refusal("out", "--depfile=./out", status=2))
        self.assertEqual(self.files(), ["top.gm"])

    def test_other_modes_write_nothing(self):
        self.write("top.gm", 'val _ = print "noise" val n = 1')
        self.assertEqual(self.write_to("out", "--check", "--depfile=out.d").stdout, "")
        self.assertIn("n : int", self.write_to("out", "--types").stdout)
        self.assertEqual(self.files(), ["top.gm"])


class Depfile(harness.TestCase):
    def is_up_to_date(self):
        done = self.call("make", "-q", "-f", "rules", "-f", "top.d", "top.gir", status=None,
                         stderr=subprocess.STDOUT)
        self.assertIn(done.returncode, (0, 1), done.stdout)
        return done.returncode == 0

    def test_make_sees_every_input_whatever_its_name(self):
        names = ["a b", "c#d", "e$f", "g:h", "i%j", "k=l", "m*n", "o[p]", "q\\ r", "s|t", "größe",
                 "=u", "v[0]", "w[x", "y*=z"]
        self.write("v0", "")
        reads = "".join('val _ = read "%s"\n' % name.replace("\\", "\\\\") for name in names)
        self.write("rules", "top.gir:\n\tfalse\n")
        inputs = [self.write(name, "") for name in [*names, "part.gm"]]
        output = self.lower(f'import "part.gm"\n{reads}{INVERTER}', "--depfile", "top.d")
        made = output.stat().st_mtime
        for path in [*inputs, self.work / "top.gm"]:
            self.assertTrue(self.is_up_to_date(), path)
            os.utime(path, (made + 5, made + 5))
            self.assertFalse(self.is_up_to_date(), path)
            os.utime(path, (made - 5, made - 5))
        for path in inputs:
            if not {"=", "%"} & set(path.name):
                path.unlink()
        self.assertFalse(self.is_up_to_date())

    def test_ninja_sees_every_input_that_draws_no_warning(self):
        harness.need("ninja")
        names = ["a b", "c#d", "e$f", "g:h", "i%j", "k=l", "=m", "o[p]", "q\\ r", "s\\t", "größe",
                 "(u)v", "w{x}~@!,+"]
        reads = "".join('val _ = read "%s"\n' % name.replace("\\", "\\\\") for name in names)
        inputs = [self.write("w=8.gm", reads + INVERTER), *(self.write(n, "") for n in names)]
        self.write("build.ninja", f"rule g\n command = {harness.command('gemini-lower')} -Werror "
                   "w=8.gm -o top.gir --depfile top.d\n depfile = top.d\nbuild top.gir: g\n")
        self.write("rules", "top.gir:\n\tfalse\n")
        self.call("ninja")
        made = (self.work / "top.gir").stat().st_mtime
        for path in inputs:
            self.assertIn("no work", self.call("ninja", "-n").stdout, path)
            self.assertTrue(self.is_up_to_date(), path)
            os.utime(path, (made + 5, made + 5))
            self.assertNotIn("no work", self.call("ninja", "-n").stdout, path)
            self.assertFalse(self.is_up_to_date(), path)
            os.utime(path, (made - 5, made - 5))

    def test_a_name_that_only_make_can_read_draws_a_warning(self):
        self.write("rom0.gm", "")
        for name in ("a*b.gm", "it's.gm", "rom[0].gm"):
            self.write(name, INVERTER)
            done = self.call("gemini-lower", name, "-oa.gir", "--depfile=d", "--diagnostics=json")
            self.assertIn('"unfit-for-ninja"', done.stderr)

    def test_a_name_that_would_become_a_recipe(self):
        self.write("a;b.gm", INVERTER)
        done = self.call("gemini-lower", "a;b.gm", "--depfile=d", "--diagnostics=json", status=1)
        self.assertIn('"unfit-for-make"', done.stderr)
