#!/usr/bin/env python3
"""Runs the drop-in cases, tests/language/AREA/NAME.gm. Name files or areas to run only those.

A case is a program whose comments say what gemini-lower must do with it:

    (* args: --types -D N=3 *)      More options, quoted as for a shell.
    (* output: 7 : int *)           All of standard output; a longer one starts on the next line.
                                    It implies --eval, unless args has --types or --stats.
    (* error: CODE WORD... *)       A message with this code is on this line, and its text, labels
    (* warning: CODE WORD... *)     or notes hold each word. "Several words" may be quoted.
    (* error+2: CODE *)             The same for two lines below, or with a minus, above.
    (* error elsewhere: CODE *)     The same for a message in another file, or in none.

Every message must be expected, so one that follows from another fails the case. The exception is
a warning whose code starts with `unused`, which counts only in a case that expects a warning.
Lines that repeat a message repeat the comment.

A case with no `output:` is given --check, unless it has a `testcase`: then it is compiled at -O0
and at -O1 with the verifier on, and its testcases must pass in gemini-sim.
A case runs in its own folder. Files for it to import go in a folder below that.

A case that parses is in gemini-fmt's style. The exception is one about a slip that formatting would
hide, such as `a[0]` or `f -1`. It starts with this line:

    (* The white space here is the point, so do not format this file. *)
"""
import json
import os
import re
import shlex
import sys
from pathlib import Path
from typing import NamedTuple, Optional

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent))
from harness import Failure, run  # noqa: E402

SECONDS = 60
MESSAGE = re.compile(r"\(\* (error|warning)([+-]\d+| elsewhere)?: (.*?) \*\)")


class Expected(NamedTuple):
    severity: str
    line: Optional[int]
    code: str
    words: list

    def matches(self, message, name):
        line = message.get("line") if message.get("file") == name else None
        remarks = [message, *message["labels"], *message["notes"]]
        text = "\n".join(remark["message"] for remark in remarks)
        return ((message["severity"], line, message["code"]) == self[:3]
                and all(word in text for word in self.words))


def expected_messages(text):
    for number, line in enumerate(text.split("\n"), 1):
        for severity, where, rest in MESSAGE.findall(line):
            code, *words = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', rest)]
            place = None if where == " elsewhere" else number + int(where or 0)
            yield Expected(severity, place, code, words)


def directive(text, name):
    found = re.search(rf"\(\* {name}:[ \n](.*?)\s*\*\)", text, re.S)
    return found and found[1]


def describe(message):
    remarks = message["labels"] + message["notes"]
    notes = "".join(f"\n      {remark['message']}" for remark in remarks)
    return (f"{message.get('file', '')}:{message.get('line', '')}: {message['severity']}: "
            f"{message['code']}: {message['message']}{notes}")


def compare_messages(case, expected, stderr):
    # With `-o -`, what the program prints is mixed in.
    messages = [json.loads(found) for found in re.findall(r'\{"severity":.*', stderr)]
    if not any(item.severity == "warning" for item in expected):
        messages = [message for message in messages
                    if message["severity"] != "warning" or not message["code"].startswith("unused")]
    faults = []
    for item in sorted(expected, key=lambda item: -len(item.words)):
        match = next((message for message in messages if item.matches(message, case.name)), None)
        if match:
            messages.remove(match)
        else:
            faults.append(f"missing: line {item.line}: {item.severity}: {item.code} {item.words}")
    faults += [f"unexpected: {describe(message)}" for message in messages]
    if faults:
        raise Failure("\n".join(faults))


def lower(case, expected, *arguments):
    done = run("gemini-lower", "--diagnostics=json", *arguments, case.name, cwd=case.parent,
               status=None, binary=True, timeout=SECONDS)
    stderr = done.stderr.decode(errors="replace")
    compare_messages(case, expected, stderr)
    status = int(any(item.severity == "error" for item in expected))
    if done.returncode != status:
        raise Failure(f"exit status {done.returncode}, not {status}\n{stderr}")
    return done.stdout


def check(case):
    text = case.read_text(encoding="utf-8", errors="replace")
    arguments = shlex.split(directive(text, "args") or "")
    output = directive(text, "output")
    expected = list(expected_messages(text))
    if output is not None:
        if not {"--types", "--stats"} & set(arguments):
            arguments.append("--eval")
        printed = lower(case, expected, "-o", os.devnull, *arguments).decode(errors="replace")
        if printed.rstrip() != output:
            raise Failure(f"printed:\n{printed}expected:\n{output}")
    elif re.search(r'\btestcase\s+"', text) and not any(e.severity == "error" for e in expected):
        for level in ("-O0", "-O1"):
            design = lower(case, expected, level, "--verify-passes", "-o", "-", *arguments)
            run("gemini-sim", "-", input=design, binary=True, timeout=SECONDS)
    else:
        lower(case, expected, "--check", *arguments)


def find_cases(names):
    for name in names:
        path = HERE / name if (HERE / name).exists() else Path(name).resolve()
        yield from sorted(path.glob("*.gm")) if path.is_dir() else [path]


def main(names):
    cases = list(find_cases(names)) if names else sorted(HERE.glob("*/*.gm"))
    failed = 0
    for case in cases:
        try:
            check(case)
        except (Failure, OSError) as fault:
            failed += 1
            print(f"FAIL {os.path.relpath(case, HERE)}\n    " + str(fault).replace("\n", "\n    "))
    print(f"{len(cases) - failed} passed, {failed} failed")
    return int(failed > 0 or not cases)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
