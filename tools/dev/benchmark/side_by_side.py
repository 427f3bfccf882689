"""This build against another, each with a database of its own making."""

import sys
from functools import partial
from pathlib import Path

from .bench import JUNE, Bench, load, load_afresh
from .measure import in_turns
from .office import new_office


def side_by_side(bench: Bench, program: Path) -> None:
    with new_office(bench.work / "other", program) as other:
        load(other, bench.market)
        their_settle = partial(other.tuos, "settle", JUNE)
        if their_settle().output != bench.settle().output:
            sys.exit(f"{program} settles the month differently")
        ours, theirs = in_turns(10 * bench.times, *(partial(each.tuos, "log", "head") for each in (bench.month, other)))
        bench.results.ratio("A small command: `log head`", 1000 * ours.seconds, 1000 * theirs.seconds, "ms")
        settled = in_turns(3 * bench.times, bench.settle, their_settle)
    imported = in_turns(bench.times, bench.import_afresh, partial(load_afresh, bench.work, bench.market, program))
    for name, (ours, theirs) in (("`settle`", settled), ("`import`", imported)):
        bench.results.ratio(name, ours.seconds, theirs.seconds)
        bench.results.ratio(f"Peak memory of {name}", ours.megabytes, theirs.megabytes, "MB")
