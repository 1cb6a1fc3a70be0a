"""The installed tree, in a place that configure never heard of: the command, the library, the
headers and the example plug-in."""
import json
import re
import shlex
import shutil
from pathlib import Path

import harness

DESIGN = """
module m #(load: bit, a: bit[4]) =
    let val rec total : bit[4] = HW.reg #(4'u:5, if load then a else total + a)
    in #(total, 2'u:1) end
"""
PROGRAM = r"""
#include <gemini/ir.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    GemContext *context = gem_context_new();
    const GemDesign *design = gem_design_load(context, argv[argc - 1]);
    if (design) {
        const GemModule *top = design->modules.items[design->top];
        GemNet sum = top->outputs.items[0].net;
        printf("%s %s\n", gem_string(design, top->name),
               gem_op_name((GemOp)top->nodes.items[sum].op));
    } else {
        puts(gem_first_error(context));
    }
    gem_context_free(context);
    return !design;
}
"""


class Installed(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        harness.need("make", "pkg-config")
        if not (harness.BUILD / "Makefile").exists():
            harness.skip("the commands are not in a build tree")
        scratch = cls.shared_folder()
        harness.run("make", "-C", harness.BUILD, "install", f"DESTDIR={scratch}/first",
                    env={"MAKEFLAGS": ""})
        cls.root = (scratch / "first").rename(scratch / "moved")
        cls.command = cls.find("bin/gemini-emit")
        cls.library = cls.find("libgemini.so.0")
        cls.environment = {"PKG_CONFIG_PATH": str(cls.find("gemini.pc").parent),
                           "PKG_CONFIG_SYSROOT_DIR": str(cls.root),
                           "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS": "1",
                           "PKG_CONFIG_ALLOW_SYSTEM_LIBS": "1"}

    @classmethod
    def find(cls, name):
        [path] = cls.root.rglob(name)
        return path

    def flags(self, *which):
        return shlex.split(self.call("pkg-config", *which, "gemini", env=self.environment).stdout)

    def exported(self, file):
        """Without what the linker and instrumented builds add."""
        lines = self.call("nm", "-D", "--defined-only", file).stdout.splitlines()
        names = {line.split()[-1] for line in lines}
        return {name for name in names - {"mangle_path", "data_start"}
                if not name.startswith("_") and "@" not in name}

    def test_every_target_runs_from_a_moved_tree(self):
        design = self.lower(DESIGN + 'testcase "t" of m = [(sw #(\'b:0, 4\'u:0), '
                                     "sw #(4'u:5, 2'u:1))]")
        link = self.work / "link"
        link.symlink_to(self.command)
        listing = self.call(link, "--list-targets", "--no-config").stdout
        for target in re.findall(r"^\S+", listing, re.M):
            self.assertEqual(self.call(link, "-t", target, design, binary=True).stdout,
                             self.emit(design, target).read_bytes())

    def test_a_command_without_its_files_says_so(self):
        table = self.find("share/gemini/targets.yaml")
        if (Path("/") / table.relative_to(self.root)).exists():
            self.skipTest("Gemini is installed under the configured prefix")
        (self.work / "bin").mkdir()
        alone = shutil.copy(self.command, self.work / "bin")
        done = self.call(alone, "--list-targets", "--diagnostics=json", status=1)
        self.assertEqual(json.loads(done.stderr)["code"], "not-installed")

    def test_only_the_interface_is_exported(self):
        headers = "".join(path.read_text() for path in self.root.rglob("gemini/*.h"))
        declared = set(re.findall(r"^GEM_API .*?(gem_\w+)\(", headers, re.M))
        self.assertIn("gem_design_load", declared)
        self.assertEqual(self.exported(self.library), declared)
        self.assertEqual(self.exported(self.command), declared)
        plugins = list(self.library.parent.glob("gemini/*.so"))
        self.assertGreaterEqual(len(plugins), 4)
        for plugin in plugins:
            self.assertEqual(self.exported(plugin) - {"gem_backend_features"}, {"gem_backend"},
                             plugin)

    def test_the_soname(self):
        self.assertRegex(self.call("objdump", "-p", self.library).stdout,
                         r"SONAME +libgemini\.so\.0\n")

    def test_each_header_compiles_alone(self):
        headers = sorted(path.name for path in self.root.rglob("gemini/*.h"))
        self.assertEqual(headers, ["backend.h", "base.h", "ir.h"])
        sources = [self.write(f"{name}.c", f"#include <gemini/{name}>\n") for name in headers]
        strict = ["-fsyntax-only", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror",
                  *self.flags("--cflags")]
        for standard in ("c99", "c11"):
            self.call(*harness.CC, f"-std={standard}", *strict, *sources)
        self.call("c++", "-x", "c++", "-std=c++11", *strict, *sources)

    def check_program(self, *compiler):
        self.call(*compiler, *harness.INSTRUMENTS, self.write("main.c", PROGRAM), "-o", "main",
                  *self.flags("--cflags", "--libs"))
        found = {"LD_LIBRARY_PATH": str(self.library.parent)}
        design = self.lower("module m #(a: bit[8], b: bit[8]) = a + b", name="adder")
        self.assertEqual(self.call("./main", design, env=found).stdout, "adder add\n")
        self.assertIn("No such file", self.call("./main", "no.gir", env=found, status=1).stdout)

    def test_a_c_program_loads_a_design(self):
        self.check_program(*harness.CC)

    def test_a_cxx_program_loads_a_design(self):
        if not harness.INSTRUMENTS:
            self.check_program("c++")

    def test_the_example_plugin(self):
        kit = shutil.copytree(harness.ROOT / "examples/plugin", self.work / "kit",
                              ignore=shutil.ignore_patterns("*.so"), copy_function=shutil.copyfile)
        kit.chmod(0o700)
        self.call("make", "-C", kit, "CFLAGS=-std=c99 -Wall -Wextra -Werror",
                  "LDFLAGS=-Wl,--no-as-needed", env={**self.environment, "MAKEFLAGS": ""})
        self.assertIn("libgemini.so.0", self.call("objdump", "-p", kit / "bench.so").stdout)
        design = self.lower(DESIGN)
        self.call(self.command, "--targets", "kit/targets.yaml", design, "-o", "top.bench")
        verdict = self.call("yosys-abc", "-q", f"dsec top.bench {self.emit(design, 'aiger').name}")
        self.assertIn("Networks are equivalent", verdict.stdout)
