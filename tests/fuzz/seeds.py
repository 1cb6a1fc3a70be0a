#!/usr/bin/env python3
"""Writes a fuzz target's first inputs, made from the tests and examples: seeds.py TARGET FOLDER."""
import random
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from gir import codec, netlists  # noqa: E402
from harness import ROOT  # noqa: E402

GIR_USES = 16  # at least as many as fuzz_gir.c has


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def csv():
    table = 'clk,rst,a,b,out,b\n0,1,0xff,0b101,255,5\n\n1,0," 7 ",1361129467683753853853498429,,\n'
    texts = [table, table.replace(",", ";").replace("\n", "\r\n"), table.replace(",", "\t"),
             "sep=|\n" + table.replace(",", "|"), "a b out\n1 2 0x2\n", "a,b\n1.5E+11,-1\n"]
    return [text.encode() for text in texts] + [table.encode(e) for e in ("utf-8-sig", "utf-16")]


def random_design(seed):
    maker = netlists.RandomMaker(random.Random(seed))
    maker.testcase("zeros", [[0] * 64] * 2)
    return maker.design


def gir():
    samples = [codec.write(netlists.everything()), *files("tests/gir/samples/*.gir[12]")]
    tags = [b"STRS", b"POSN", b"LAYO", b"MODS", b"TEST", b"MORE", b"hint"]
    designs = [[codec.unpack(data).get(tag, b"") for tag in tags] for data in samples]
    seeds = [bytes([use]) + b"<|>".join(parts) for parts in designs for use in range(GIR_USES)]
    seeds += [bytes([seed]) + b"<|>".join(codec.sections_of(random_design(seed)).values())
              for seed in range(4 * GIR_USES)]
    return seeds + [b"\0" + data for data in samples]


def source():
    return files("examples/**/*.gm", "tests/language/**/*.gm")


def table():
    return files("targets/*.yaml", "examples/**/*.yaml")


SEEDS = {"csv": csv, "gir": gir, "source": source, "table": table}


def write(target, folder):
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]()):
        (folder / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    write(sys.argv[1], Path(sys.argv[2]))
