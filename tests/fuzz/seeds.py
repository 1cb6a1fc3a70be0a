#!/usr/bin/env python3
"""Usage: seeds.py TARGET FOLDER

Writes a fuzz target's first inputs, made from the tests and examples, and its words as FOLDER.dict.
"""
import json
import random
import re
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from gir import codec, netlists  # noqa: E402
from harness import ROOT  # noqa: E402

GIR_USES = 20  # at least as many as fuzz_gir.c has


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
    imported = b'import "part.gm"\nmodule top (a: bit[4]) = step a<|>module step x = x + 1'
    table = b'Memory.readHex "part.gm"<|>// A comment\n12 3_4 /* another */ @4 beef\n'
    manual = [block for page in files("README.md", "docs/*.md")
              for block in re.findall(rb"^```gemini.*?\n(.*?)^```", page, re.M | re.S)]
    return [imported, table, *manual,
            *files("examples/**/*.gm", "tests/parts/*.gm", "tests/language/**/*.gm")]


def formatting():
    return [b"m" + text for text in source()] + [b"i" + text for text in files("tests/**/*.gmi")]


def editor():
    methods = re.findall(r'"(textDocument/\w+)"', (ROOT / "tools/lsp/requests.c").read_text())
    choose, seeds = random.Random(1), []
    for number, text in enumerate(source()[2:]):
        lines = text.split(b"\n")
        line = choose.randrange(len(lines))
        at = {"line": line, "character": choose.randint(0, len(lines[line]))}
        whole = {"start": {"line": 0, "character": 0}, "end": {"line": len(lines), "character": 0}}
        messages = [{"method": methods[number % len(methods)],
                     "params": {"position": at, "range": whole, "newName": "other"}}]
        if number % 7 == 0:
            change = {"range": {"start": at, "end": at}, "text": " \U0001f600\r\n"}
            messages.append({"params": {"contentChanges": [change]}})
        bodies = [json.dumps(message).encode() for message in messages]
        seeds.append(text + b"<|>" + b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body)
                                              for body in bodies))
    return seeds


def against():
    head = b".model m\n.inputs clk rst a[0] a[1]\n.outputs tick again out[0] out[1]\n"
    wires = b".conn clk tick\n.conn rst again\n"
    gates = (b".subckt $_NOT_ A=a[0] Y=n\n.subckt $_AND_ A=n B=$true Y=p\n"
             b".subckt $_OR_ A=p B=$undef Y=q\n.subckt $_XOR_ A=q B=floating Y=r\n"
             b".subckt $_MUX_ A=r B=n S=a[1] Y=out[0]\n")
    flop = b".subckt gemini$flop C=clk D=out[0] R=%s LOW=$false VALUE=$true FALLS=%s FIRST=%s"
    return [head + wires + gates + flop % pins + b" Y=out[1]\n.end\n"
            for pins in [(b"$false", b"$false", b"$false"), (b"rst", b"$true", b"$undef")]]


def table():
    return files("targets/*.yaml", "examples/**/*.yaml")


SEEDS = {"against": against, "csv": csv, "editor": editor, "format": formatting, "gir": gir,
         "source": source, "table": table}


def dictionary(target):
    """Words for libFuzzer to insert. Those of the library are read from it."""
    if target not in ("source", "format", "editor"):
        return b"".join(files(f"tests/fuzz/{target}.dict"))
    members = [f'"{path.stem}.{name}"\n' for path in sorted(ROOT.glob("front/library/*.gm"))
               for name in re.findall(r"^(?:primitive )?(?:val|fun|module) ([A-Za-z]\w*)",
                                      path.read_text(), re.M)]
    return b"".join(files("tests/fuzz/source.dict")) + "".join(members).encode()


def write(target, folder):
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]()):
        (folder / f"seed-{number}").write_bytes(seed)
    folder.with_suffix(".dict").write_bytes(b'"<|>"\n' + dictionary(target))


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    write(sys.argv[1], Path(sys.argv[2]))
