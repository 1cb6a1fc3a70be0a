"""Loading other people's back ends, and what the interface gives them."""
import json

import harness

PLUGIN = """
#include <gemini/backend.h>
void gem_of_the_future(void);
static void emit(const GemJob *job) { %s }
%s
"""
EXPORT = "const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};"


class Plugins(harness.TestCase):
    def build(self, body, export=EXPORT, path="kit/p.so"):
        self.write(path, "")
        self.call(*harness.CC, *harness.INCLUDES, "-shared", "-fPIC", "-o", path,
                  self.write("p.c", PLUGIN % (body, export)))

    def run_plugin(self, *arguments, backend="./p.so", **options):
        table = f"targets: [{{name: p, backend: {backend}, options: {{a: x, b: no, c: }}}}]"
        return self.call("gemini-emit", "--targets", self.write("kit/t.yaml", table), "-t", "p",
                         self.lower("module m (a: bit) = !a"), *arguments, **options)

    def assert_fault(self, code, words, **options):
        fault = json.loads(self.run_plugin("--diagnostics=json", status=1, **options).stderr)
        self.assertEqual(fault["code"], code)
        self.assertIn(words, json.dumps(fault))

    def test_the_job(self):
        self.build('gem_put_format(job->output, "%s %s %d %d [%s] %d", job->target,'
                   'job->option(job, "a"), job->flag(job, "b"), job->flag(job, "z"),'
                   'job->option(job, "c"), !job->option(job, "z"));')
        self.assertEqual(self.run_plugin().stdout, "p x 0 0 [] 1")
        for backend in ("p.so", "../kit/p.so", self.work / "kit/p.so"):
            done = self.run_plugin("--option", "a=y=z", "--option=b=On", backend=backend)
            self.assertEqual(done.stdout, "p y=z 1 0 [] 1")

    def test_a_refusal_keeps_the_old_output(self):
        self.build('gem_put(job->output, "half"); job->refuse(job, 1, "it is too plain");')
        old = self.write("out", "old")
        self.assertRegex(self.run_plugin("-o", old, status=1).stderr,
                         r"^top\.gm:1:\d+: error: target `p` cannot write this design: it is too")
        self.assertEqual(old.read_text(), "old")

    def test_a_warning_is_given_once_and_keeps_the_output(self):
        self.build('for (int i = 0; i < 2; i++) job->warn(job, 1, "it is plain");'
                   'gem_put(job->output, "all");')
        done = self.run_plugin("--diagnostics=json")
        self.assertEqual((done.stdout, json.loads(done.stderr)["code"]), ("all", "target-warns"))
        self.assertRegex(self.run_plugin("-Werror", "-o", "out", status=1).stderr,
                         r"^top\.gm:1:\d+: .*in target `p`, it is plain")
        self.assertFalse((self.work / "out").exists())

    def test_a_file_beside_the_output_appears_only_with_it(self):
        self.build('const char *name; gem_put(job->open_beside(job, "_rom.hex", &name), "ff");'
                   'gem_put(job->output, name);'
                   'if (job->flag(job, "b")) job->refuse(job, 0, "no");')
        folder = self.write("a.b/old", "").parent
        self.run_plugin("-o", "a.b/chip.1.v", "--option=b=yes", status=1)
        self.assertEqual([path.name for path in folder.iterdir()], ["old"])
        for output, beside in ("chip.1.v", "chip.1_rom.hex"), ("chip", "chip_rom.hex"):
            self.run_plugin("-o", f"a.b/{output}")
            self.assertEqual((folder / output).read_text(), beside)
            self.assertEqual((folder / beside).read_text(), "ff")
        for stream in "-", "/dev/null":
            self.assertIn("with `-o`", self.run_plugin("-o", stream, status=1).stderr)

    def test_missing(self):
        self.assert_fault("plugin-missing", "kit/p.so")
        self.assert_fault("plugin-missing", "regular", backend="../kit")

    def test_never_from_the_current_folder(self):
        self.build("(void)job;", path="p.so")
        for backend in ("p", "p.so", "./p.so"):
            self.assert_fault("plugin-missing", "p.so", backend=backend,
                              env={"LD_LIBRARY_PATH": str(self.work)})

    def test_not_a_shared_object(self):
        self.write("kit/p.so", "text, and enough of it to be as long as the header of an object\n")
        self.assert_fault("plugin-unloadable", "p.so")

    def test_needs_a_later_release(self):
        self.build("gem_of_the_future();")
        self.assert_fault("plugin-unloadable", "gem_of_the_future")

    def test_not_a_plugin(self):
        self.build("", export="")
        self.assert_fault("plugin-foreign", "gem_backend")
        self.build("", export="const GemBackend gem_backend = {GEM_BACKEND_VERSION, 0};")
        self.assert_fault("plugin-foreign", "emit")

    def test_wrong_version(self):
        for version in (0, 99):
            self.build("", export=f"const GemBackend gem_backend = {{{version}, emit}};")
            self.assert_fault("plugin-version", f"version {version}")
