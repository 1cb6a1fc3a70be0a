#!/usr/bin/env python3
"""Checks random Gemini programs in gemini-sim, Icarus, GHDL and Yosys.

    tests/random/run.py --count 10000 -j 2       seeds 0 to 9999
    tests/random/run.py --seed 4711 --shrink     one program, made as small as its fault allows

GEMINI_BUILD names the folder of the built commands (default: build/).
"""
import argparse
import functools
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import SkipTest

sys.path.insert(1, str(Path(__file__).resolve().parents[1]))
from checking import BATCH_SIZE, STAGES, Batch  # noqa: E402
from generator import Program  # noqa: E402
from shrinking import shrink  # noqa: E402


def check_programs(programs, stages=STAGES, lint=False):
    """A report on each program that fails, whose files are kept."""
    reports = {}
    with tempfile.TemporaryDirectory(prefix="gemini-random-") as work:
        for seed, stage, message in Batch(programs, work).check(stages, lint):
            if seed not in reports:
                kept = tempfile.mkdtemp(prefix=f"gemini-seed-{seed}-")
                shutil.copytree(Path(work, str(seed)), kept, dirs_exist_ok=True)
                reports[seed] = (f"FAIL seed {seed} in {stage}: {message.rstrip()}\n"
                                 f"  files: {kept}\n  again: tests/random/run.py --seed {seed}"
                                 f"{' --lint' * lint} --shrink")
    return list(reports.values())


def check_seeds(seeds, options):
    """How many were checked, and the reports."""
    programs = [program for program in map(Program, seeds)
                if program.clock_count > 1 or not options.several_clocks]
    for index, program in enumerate(programs if options.shrink else []):
        with tempfile.TemporaryDirectory() as work:
            faults = Batch([program], work).check(options.only, options.lint)
        if faults:
            programs[index] = shrink(faults[0], options.lint)
            show(programs[index])
    return len(programs), check_programs(programs, options.only, options.lint)


def show(program):
    print(f"(* {program.name}.gm: {' '.join([*program.options, program.level])} *)")
    print(program.source, flush=True)


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, help="the first seed (default: 0)")
    parser.add_argument("--count", type=int, help="default: 1 with --seed, else 1000")
    parser.add_argument("-j", "--jobs", type=int, default=1)
    parser.add_argument("--only", action="append", choices=STAGES, help="may be repeated")
    parser.add_argument("--several-clocks", action="store_true",
                        help="skip all but the programs with state on several clocks: about 1 in 4")
    parser.add_argument("--lint", action="store_true",
                        help="also fail on a warning from Verilator, Icarus or GHDL")
    parser.add_argument("--shrink", action="store_true", help="reduce and print what fails")
    parser.add_argument("--show", action="store_true", help="only print the programs")
    options = parser.parse_args()
    options.count = options.count or (1000 if options.seed is None else 1)
    options.seed, options.only = options.seed or 0, options.only or STAGES
    return options


def main():
    options = parse_options()
    seeds = range(options.seed, options.seed + options.count)
    if options.show:
        for seed in seeds:
            show(Program(seed))
        return 0
    step = BATCH_SIZE * (4 if options.several_clocks else 1)
    batches = [seeds[at:at + step] for at in range(0, len(seeds), step)]
    checked = failed = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        results = pool.map(functools.partial(check_seeds, options=options), batches)
        for batch, (count, reports) in zip(batches, results):
            checked, failed = checked + count, failed + len(reports)
            print(*reports, f"seeds {batch[0]} to {batch[-1]} are done", sep="\n", flush=True)
    print(f"{checked - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except SkipTest as reason:
        sys.exit(str(reason))
