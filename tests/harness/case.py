"""The base class of tests that go through the commands."""
import functools
import shutil
import tempfile
import unittest
from pathlib import Path

from . import commands, simulators


def scratch_folder(add_cleanup):
    folder = Path(tempfile.mkdtemp(prefix="gemini-test-")).resolve()
    add_cleanup(shutil.rmtree, folder, ignore_errors=True)
    return folder


class TestCase(unittest.TestCase):
    maxDiff = 4000

    @functools.cached_property
    def work(self):
        """This test's scratch folder."""
        return scratch_folder(self.addCleanup)

    @classmethod
    def shared_folder(cls):
        """A new scratch folder that lasts for all the tests of the class."""
        return scratch_folder(cls.addClassCleanup)

    def write(self, name, content):
        """Saves text or bytes in the scratch folder, and returns the path."""
        path = self.work / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def call(self, program, *arguments, **options):
        """harness.run in the scratch folder."""
        return commands.run(program, *arguments, **{"cwd": self.work, **options})

    def lower(self, source, *arguments, name=None):
        """Compiles a Path, or a program's text saved as NAME.gm. Returns the path of NAME.gir."""
        if isinstance(source, Path):
            name = name or source.stem
        else:
            name = name or "top"
            source = self.write(f"{name}.gm", source).name
        self.call("gemini-lower", source, "-o", f"{name}.gir", *arguments)
        return self.work / f"{name}.gir"

    def emit(self, design, target, *arguments):
        """Writes a .gir file out for a target, and returns the new file's path."""
        path = self.work / (design.stem + commands.SUFFIXES.get(target, f".{target}"))
        self.call("gemini-emit", "--target", target, "-o", path, design, *arguments)
        return path

    def assert_computes(self, files, bench, expected):
        """Simulates a file, or a list of them; `expected` has a row of outputs for each cycle."""
        [actual] = simulators.simulate(files, [bench], self.work)
        difference = bench.difference(actual, expected)
        if difference:
            self.fail(f"{files}: {difference}")
