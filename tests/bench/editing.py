#!/usr/bin/env python3
"""Times gemini-lsp from an edit to its messages, and from a request to its answer.
Usage: editing.py [FILE]

FILE is a design's main file, and by default the system on a chip. Fails if the median edit takes
more than 100 ms. GEMINI_BUILD names the folder of the built commands.
"""
import re
import statistics
import sys
import time
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import harness  # noqa: E402
from harness.editor import Editor  # noqa: E402

RUNS = 21
MOST_MILLISECONDS = 100


def median_milliseconds(title: str, action: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        action()
        times.append(1000 * (time.perf_counter() - start))
    print(f"| {title} | {statistics.median(times):.0f} ms | {max(times):.0f} ms |", flush=True)
    return statistics.median(times)


def main(path: Path) -> int:
    editor, name = Editor(harness.ROOT), str(path.resolve())
    editor.open(name)
    if editor.messages(name):
        raise harness.Failure(f"{path} has messages: {editor.messages(name)}")
    at = "val $" + re.findall(r"\bval (\w+ =)", editor.text(name))[-1]

    def edit():
        editor.edit(name, 0, 0, " ")
        editor.messages(name)

    print(f"| In `{path.name}` | Median | Slowest |\n|---|---|---|")
    taken = median_milliseconds("an edit", edit)
    for method in "hover", "inlayHint", "definition", "completion":
        median_milliseconds(method, lambda: editor.ask(method, name, at))
    return editor.quit() or taken > MOST_MILLISECONDS


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else harness.ROOT / "examples/soc/soc.gm"))
