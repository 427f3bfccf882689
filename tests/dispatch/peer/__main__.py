"""Clears seeded markets with the real program, and compares each interval with the model."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from .compare import compare
from .files import write
from .generate import DAYS, generate
from .program import Difference, Program

FULL_RUN = 12  # So many markets must hold every case that is expected.
SHORT_RUN = 3  # And so many, every case of a contingency.
EXPECTED = ("markets", "intervals", "with losses", "with binding lines", "with binding ramps",
            "with reserves priced above zero", "with overriding constraints", "with violations", "unique prices",
            "reserve prices", "re-run prices")
OF_CONTINGENCIES = ("outages studied", "outages passed over", "with binding contingencies", "violation_contingency")
RARE = ("with islands", "bounded from below", "shared ties")


def try_market(program: Program, seed: int, folder: Path, contingencies: bool) -> Counter[str]:
    market, counts = generate(seed, contingencies), Counter(markets=1)
    write(market, folder)
    program.load(market, folder)
    last: dict[str, float] = {}
    for interval, dispatch in zip(market.intervals, program.project(market)):
        try:
            counts += compare(market, interval, last, dispatch)
        except Difference as difference:
            raise Difference(f"{interval.label}: {difference}") from None
        last = dispatch.schedules()
    program.record_and_check(market)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.dispatch.peer", description=__doc__)
    parser.add_argument("--program", type=Path, required=True)
    parser.add_argument("--folder", type=Path, required=True, help="for the input files, by seed")
    parser.add_argument("--db", help="an empty database (a private cluster in the folder)")
    parser.add_argument("--first", type=int, default=1, help="the first seed (1)")
    parser.add_argument("--count", type=int, default=FULL_RUN, help=f"how many markets ({FULL_RUN})")
    parser.add_argument("--contingencies", action="store_true", help="give each market a list of contingencies")
    arguments = parser.parse_args()
    if arguments.first < 0 or not 1 <= arguments.count <= DAYS:
        parser.error(f"--first cannot be negative, and --count is from 1 to {DAYS}")
    arguments.folder.mkdir(parents=True, exist_ok=True)
    program = Program(arguments.program, arguments.db or str(arguments.folder / "db"))
    counts, problems = Counter[str](), []
    try:
        program.run("init")
        for seed in range(arguments.first, arguments.first + arguments.count):
            try:
                counts += try_market(program, seed, arguments.folder / f"seed-{seed}", arguments.contingencies)
            except Difference as difference:
                problems.append(f"seed {seed}: {difference}")
        program.run("replay")
    except Difference as difference:
        problems.append(str(difference))
    expected = list(EXPECTED) if arguments.count >= FULL_RUN else []
    if arguments.contingencies and arguments.count >= SHORT_RUN:
        expected += OF_CONTINGENCIES
    if not problems:
        problems = [f"a kind of case never occurred: {name}" for name in expected if not counts[name]]
    for problem in problems:
        print(problem, file=sys.stderr)
    violations = sorted(set(counts) - {*EXPECTED, *RARE})
    print(", ".join(f"{counts[name]} {name}" for name in (*EXPECTED, *RARE, *violations)))
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
