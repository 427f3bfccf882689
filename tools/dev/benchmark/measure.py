"""Times commands, and prints figures as ratios."""

import csv
import io
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float = 0  # Peak resident memory.
    output: str = ""

    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.output)))


def run(command: Sequence[object], also_fine: int = 0) -> Timing:
    """Runs a new process, which must succeed or end with that status."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in (0, also_fine):
            sys.exit(f"{' '.join(words)} ended with {process.returncode}:\n{errors.read()}")
        return Timing(seconds, usage.ru_maxrss / 1024, output.read())


def median(timings: Sequence[Timing]) -> Timing:
    return Timing(statistics.median(each.seconds for each in timings), max(each.megabytes for each in timings),
                  timings[-1].output)


def in_turns(times: int, *works: Callable[[], Timing]) -> list[Timing]:
    """The median of each work. They take turns, so that a change in the machine's load touches all alike."""
    rounds = [[work() for work in works] for _ in range(times)]
    return [median(column) for column in zip(*rounds)]


class Results:
    """Prints a Markdown table, a row as soon as it is known."""

    def __init__(self) -> None:
        print("| Work | Tuos | Against | Ratio |\n|---|--:|--:|--:|", flush=True)

    def ratio(self, work: str, ours: float, other: float, unit: str = "s") -> None:
        digits = 2 if unit == "s" else 0
        print(f"| {work} | {ours:,.{digits}f} {unit} | {other:,.{digits}f} {unit} | {ours / other:.3f} |", flush=True)

    def figure(self, work: str, text: str) -> None:
        print(f"| {work} | {text} | | |", flush=True)
