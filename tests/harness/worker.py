"""Runs one file of unittest cases for tests/run.py: python3 -m harness.worker FILE [PATTERN...]"""
import sys
import unittest
from pathlib import Path


def main(path, *patterns):
    # A test imports the modules beside it by their plain names.
    sys.path.insert(0, str(Path(path).resolve().parent))
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    result = unittest.TestResult()
    loader.loadTestsFromName(Path(path).stem).run(result)

    faults = result.errors + result.failures
    for test, trace in faults:
        print(f"FAIL {test}\n{trace}")
    for test, reason in result.skipped:
        print(f"SKIP {test}: {reason}")
    # Several subtests of one test may fail or be skipped.
    failed = {getattr(test, "test_case", test).id() for test, _ in faults}
    skipped = {getattr(test, "test_case", test).id() for test, _ in result.skipped} - failed
    passed = max(result.testsRun - len(failed) - len(skipped), 0)
    print(f"{passed} passed, {len(failed)} failed, {len(skipped)} skipped")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
