"""Finding and running the toolkit's commands and other people's tools."""
import os
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GEMINI_BUILD", ROOT / "build")).resolve()
SKIPS_ARE_FORBIDDEN = os.environ.get("GEMINI_NO_SKIPS", "") not in ("", "0")
# Where ./bootstrap puts the tools that come from npm.
NODE_MODULES = ROOT / "build-node/node_modules"
os.environ["PATH"] = f"{os.environ.get('PATH', os.defpath)}{os.pathsep}{NODE_MODULES / '.bin'}"

# The C compiler, the flags of an instrumented build, and where the public headers are.
CC = shlex.split(os.environ.get("CC", "cc"))
INSTRUMENTS = shlex.split(os.environ.get("INSTRUMENT_CFLAGS", ""))
INCLUDES = [f"-I{ROOT}/{folder}/include" for folder in ("ir", "backends")]

TARGETS = ("verilog", "vhdl", "blif", "blif-yosys", "json")
SUFFIXES = {"verilog": ".v", "systemverilog": ".sv", "vhdl": ".vhd", "aiger": ".aig",
            "verilog-tb": "_tb.v", "vhdl-tb": "_tb.vhd", "blif-yosys": "_yosys.blif"}


class Failure(AssertionError):
    """A command or a circuit did not do what the test expected."""


def command(name):
    """The path of a built command, such as gemini-lower."""
    return BUILD / name


def skip(reason):
    if SKIPS_ARE_FORBIDDEN:
        raise Failure(f"{reason}, and GEMINI_NO_SKIPS is set")
    raise unittest.SkipTest(reason)


def need(*tools):
    """Skips the running test unless all these programs are installed."""
    for tool in tools:
        if not shutil.which(tool):
            skip(f"{tool} is not installed")


def excerpt(output, most=3000):
    text = output.decode(errors="replace") if isinstance(output, bytes) else output or ""
    return text if len(text) <= most else f"{text[:most // 2]}\n[...]\n{text[-most // 2:]}"


def run(program, *arguments, status=0, timeout=300, binary=False, env=None, **options):
    """Runs a program and returns its CompletedProcess, with the output captured.

    A name that starts with `gemini-` is taken from the build; any other must be installed, or the
    test is skipped. The exit status must be `status`; None allows any but death by a signal.
    `env` adds to the environment. Other options, such as `cwd` and `input`, go to subprocess.run.
    """
    if isinstance(program, str) and program.startswith("gemini-"):
        program = command(program)
    elif os.sep not in str(program):
        need(program)
    words = [str(word) for word in (program, *arguments)]
    defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    if "input" not in options:
        defaults["stdin"] = subprocess.DEVNULL
    if not binary:
        defaults.update(encoding="utf-8", errors="replace")
    try:
        done = subprocess.run(words, timeout=timeout, env=env and {**os.environ, **env},
                              **{**defaults, **options})
    except subprocess.TimeoutExpired:
        raise Failure(f"no end after {timeout} s: {excerpt(shlex.join(words), 400)}") from None
    if done.returncode < 0 if status is None else done.returncode != status:
        raise Failure(f"exit status {done.returncode}, not {status}: "
                      f"{excerpt(shlex.join(words), 400)}\n"
                      f"{excerpt(done.stderr)}{excerpt(done.stdout)}")
    return done
