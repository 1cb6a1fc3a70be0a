"""Makes a failing program smaller, by pruning each of its expressions that the fault can spare."""
import re
import tempfile

from checking import Batch
from generator import Program


def kind_of(fault):
    """The message without the particulars that change as the program does."""
    error = re.search(r"(?:error|warning)\b.*", fault.message, re.I)
    words = re.findall(r"\b[a-z]+\b", error[0])[:4] if error else fault.message.split()[:1]
    return fault.stage, words


def shrink(fault, lint):
    def still_fails(program):
        with tempfile.TemporaryDirectory() as work:
            return kind_of(fault) in map(kind_of, Batch([program], work).check([fault.stage], lint))

    program, tried = Program(fault.seed), set()
    while untried := [key for key in program.sites if key not in tried]:
        tried.add(untried[0])
        smaller = Program(fault.seed, program.pruned | {untried[0]})
        if len(smaller.source) < len(program.source) and still_fails(smaller):
            program = smaller
    return program
