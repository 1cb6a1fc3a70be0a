"""What a command costs, for the benchmarks."""
import os
import subprocess
import sys
from pathlib import Path

Command = list[str]


def seconds_once(command: Command) -> float:
    if "-o" in command:
        # Replacing a file makes ext4 write it out, which would time the disk.
        Path(command[command.index("-o") + 1]).unlink(missing_ok=True)
    silence = (os.POSIX_SPAWN_OPEN, 1, "stdout", os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644)
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=[silence])
    _, status, usage = os.wait4(child, 0)
    if status:
        sys.exit("failed: " + " ".join(command))
    return usage.ru_utime + usage.ru_stime


def seconds(*commands: Command, runs: int = 5) -> float:
    """The CPU time of the commands one after another, the least of several runs."""
    return min(sum(map(seconds_once, commands)) for _ in range(runs))


def peak_bytes(*commands: Command) -> int:
    """The most memory that any of them holds. A child of Python would start with Python's."""
    reports = (subprocess.run(["time", "-f", "%M", *command], capture_output=True, check=True)
               for command in commands)
    return 1024 * max(int(report.stderr.split()[-1]) for report in reports)


def use_commands_in(folder: str) -> None:
    os.environ["PATH"] = os.path.abspath(folder) + os.pathsep + os.environ["PATH"]
