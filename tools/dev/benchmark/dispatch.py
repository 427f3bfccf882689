"""A day's dispatch of a public network of 1,354 buses, against HiGHS solving each interval afresh."""

import csv
import math
import os
import shutil
import sys
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from .bench import Bench
from .measure import Timing, in_turns, run
from .office import new_office

DAY = "2026-06-25"
INTERVALS = 288
PEAK = 168  # The interval that ends at 14:00.
TROUGH = 0.7
SCIPY_PYTHON = "/usr/bin/python3"


def write_day(case: Path, folder: Path, intervals: Iterable[int]) -> Path:
    """The case with its loads on a daily curve, whose peak is the case itself."""
    folder.mkdir()
    for path in case.glob("*.csv"):
        shutil.copyfile(path, folder / path.name)
    with (case / "forecasts.csv").open() as file:
        forecasts = [(row["node"], float(row["forecast_mw"])) for row in csv.DictReader(file)]
    with (folder / "forecasts.csv").open("w") as file:
        file.write("node,interval_end,forecast_mw\n")
        for number in intervals:
            end = f"{datetime.fromisoformat(DAY) + timedelta(minutes=5 * number):%Y-%m-%d %H:%M}"
            scale = TROUGH + (1 - TROUGH) * math.cos(math.pi * (number - PEAK) / INTERVALS) ** 2
            file.writelines(f"{node},{end},{mw * scale if mw < 0 else mw:.4f}\n" for node, mw in forecasts)
    return folder


def highs(market: Path) -> Timing:
    """Only the calls of the solver are timed."""
    solved = run([SCIPY_PYTHON, "-B", "-I", Path(__file__).with_name("highs_day.py"), market])
    return Timing(sum(float(row["seconds"]) for row in solved.rows()), solved.megabytes, solved.output)


def require_same_costs(summary: Timing, solved: Timing) -> int:
    ours = {row["interval_end"]: float(row["cost"]) + float(row["violation_cost"]) for row in summary.rows()}
    theirs = {row["interval_end"]: float(row["cost"]) for row in solved.rows()}
    if ours.keys() != theirs.keys():
        sys.exit(f"Tuos solved {len(ours)} intervals, which are not the {len(theirs)} that HiGHS did")
    for interval, cost in theirs.items():
        if not math.isclose(ours[interval], cost, rel_tol=1e-6):
            sys.exit(f"{interval} costs {ours[interval]:.4f} in Tuos and {cost:.4f} in HiGHS")
    return len(theirs)


def dispatch(bench: Bench) -> None:
    shared = os.environ.get("TUOS_SHARED")
    if not shared:
        bench.results.figure("`clear` of a day on 1,354 buses", "skipped: TUOS_SHARED is not set")
        return
    case = Path(shared) / "data" / "pglib" / "case1354_pegase"
    market = write_day(case, bench.work / "pegase", range(1, INTERVALS + 1))
    with new_office(bench.work / "cleared") as office:
        office.tuos("import", market, "--at", "2026-06-20")
        office.rest()
        ours, theirs = in_turns(bench.few_times, partial(office.tuos, "clear", DAY), partial(highs, market))
        equal = require_same_costs(office.tuos("clear", DAY, "--show", "summary"), theirs)
    shutil.rmtree(market)
    bench.results.ratio(f"`clear` of a day on 1,354 buses, to HiGHS on each interval afresh ({equal} costs equal)",
                        ours.seconds, theirs.seconds)
