#!/usr/bin/env python3
"""Runs the tests, as `make check` does.

It finds the cmocka programs built from tests/unit/test_*.c, the drop-in cases behind
tests/language/run.py, and every tests/*/test_*.py. Each runs as a process of its own.
GEMINI_BUILD names the build folder (default: build/). GEMINI_NO_SKIPS=1 makes a skip a failure.
"""
import argparse
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.dont_write_bytecode = True
from harness.commands import BUILD, ROOT, SKIPS_ARE_FORBIDDEN  # noqa: E402

TESTS = ROOT / "tests"
CLOSING_LINE = re.compile(r"^(\d+) passed, (\d+) failed(?:, (\d+) skipped)?\n?\Z", re.M)
# A sanitizer's usual exit status, 1, would pass for a refused input.
SANITIZER_OPTIONS = {"ASAN_OPTIONS": "exitcode=99:allocator_may_return_null=1",
                     "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1"}


def discover():
    patterns = ("unit/test_*.c", "language/run.py", "*/test_*.py")
    return [file for pattern in patterns for file in sorted(TESTS.glob(pattern))]


def select(name):
    """The test files that a folder of tests/, or a path, stands for."""
    places = {TESTS / name, ROOT / name, Path(name).resolve()}
    files = [file for file in discover() if file in places or file.parent in places]
    return files or sys.exit(f"no tests match {name}")


def command_for(file, patterns):
    if file.suffix == ".c":
        return [BUILD / file.relative_to(ROOT).with_suffix("")]
    if file.name == "run.py":
        return [sys.executable, file]
    return [sys.executable, "-m", "harness.worker", file, *patterns]


def count_cmocka(output):
    """The numbers passed, failed and skipped, and the rest of the output."""
    counts = [len(re.findall(rf"^\[ +{word} +\] \w+$", output, re.M))
              for word in ("OK", "RUN", "SKIPPED")]
    passed, started, skipped = counts[0], counts[1], counts[2] // 2  # skips are listed twice
    rest = re.sub(r"^\[(=+| +(OK|RUN|PASSED) +)\].*\n", "", output, flags=re.M)
    return [passed, started - passed - skipped, skipped], rest


def count_closing_line(output):
    line = CLOSING_LINE.search(output)
    if not line:
        return [0, 1, 0], output
    return [int(count or 0) for count in line.groups()], output[:line.start()]


def run_file(file, patterns):
    if file.suffix == ".c" and os.environ.get("GEMINI_HAVE_CMOCKA") == "no":
        print(f"SKIP {file.relative_to(ROOT)}: cmocka is not installed")
        return [0, 0, 1]
    environment = {**SANITIZER_OPTIONS, **os.environ, "GEMINI_BUILD": str(BUILD),
                   "GEMINI_SOURCE": str(ROOT), "PYTHONPATH": str(TESTS),
                   "PYTHONDONTWRITEBYTECODE": "1", "XDG_CACHE_HOME": str(BUILD / "tests/cache")}
    for name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL"):
        environment.pop(name, None)
    started = time.monotonic()
    try:
        done = subprocess.run(command_for(file, patterns), cwd=BUILD, env=environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, errors="replace", timeout=3600)
        counts, rest = (count_cmocka if file.suffix == ".c" else count_closing_line)(done.stdout)
        if done.returncode and not counts[1]:
            counts[1], rest = 1, f"{rest}exit status {done.returncode}\n"
    except (OSError, subprocess.TimeoutExpired) as error:
        counts, rest = [0, 1, 0], f"{error}\n"
    verdict = "FAIL" if counts[1] else "PASS" if counts[0] or not counts[2] else "SKIP"
    print(f"{rest if counts[1] or counts[2] else ''}{verdict} {file.relative_to(ROOT)} "
          f"({sum(counts)} in {time.monotonic() - started:.1f} s)\n", end="", flush=True)
    return counts


def jobs_given_to_make():
    flag = re.search(r"(?:^| )-j(\d*)", os.environ.get("MAKEFLAGS", ""))
    return int(flag[1] or os.cpu_count()) if flag else 1


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suites", nargs="*", help="folders of tests/, or files; default: all")
    parser.add_argument("-j", "--jobs", type=int, default=jobs_given_to_make())
    parser.add_argument("-k", dest="patterns", action="append", default=[], metavar="TEXT",
                        help="only the Python tests whose names hold this")
    options = parser.parse_args()
    files = [file for name in options.suites for file in select(name)] or discover()
    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(lambda file: run_file(file, options.patterns), files))
    passed, failed, skipped = map(sum, zip(*results))
    if skipped and SKIPS_ARE_FORBIDDEN:
        print("GEMINI_NO_SKIPS is set, so what was skipped has failed")
        failed, skipped = failed + skipped, 0
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
