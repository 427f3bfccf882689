"""Ten years of billing and collection, against one."""

import itertools
import shlex
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from functools import partial
from pathlib import Path

from .bench import JUNE, Bench
from .measure import Timing, in_turns
from .office import Office, generate, new_office, standby_of

NOW = ("--at", "2026-07-31")


def enter(office: Office, history: Path) -> None:
    """Up to the first payout of the last period."""
    steps = [shlex.split(step)[1:] for step in (history / "steps.sh").read_text().splitlines()]
    with chdir(history):
        for step in itertools.takewhile(lambda words: words[:2] != ["payout", f"{JUNE}-F"], steps):
            office.tuos(*step)
    office.rest()


def payout(office: Office) -> Timing:
    """It is withdrawn, so that it can be made again."""
    batch = int(office.tuos("log", "head").rows()[0]["position"]) + 1
    timing = office.tuos("payout", f"{JUNE}-F", *NOW)
    office.tuos("withdraw", "--batch", batch, "--reason", "Timed", *NOW)
    return timing


def shared_replay(bench: Bench, primary: Office) -> None:
    shared = ("--as-of", primary.tuos("log", "head").rows()[0]["position"], "--threads", 1)
    rows: list[dict[str, str]] = []
    with standby_of(primary, bench.work / "standby") as standby, ThreadPoolExecutor(2) as pool:
        def together() -> Timing:
            start = time.perf_counter()
            parts = [pool.submit(office.tuos, "replay", "--workers", 2, "--worker", number, *shared)
                     for number, office in enumerate((primary, standby), 1)]
            rows[:] = [row for part in parts for row in part.result().rows()]
            return Timing(time.perf_counter() - start)

        both, alone = in_turns(bench.few_times, together, partial(primary.tuos, "replay", *shared))
    if sorted(map(str, rows)) != sorted(map(str, alone.rows())):
        sys.exit("the shared replay differs from the whole one")
    bench.results.ratio("Ten years: `replay` shared by a primary and a standby, to one worker, each on one thread",
                        both.seconds, alone.seconds)


def decade(bench: Bench) -> None:
    references = itertools.count()

    def payment(office: Office) -> Timing:
        file = bench.work / "payment.csv"
        member = "BANAAG01" if bench.size == "national" else "BANAAG"
        file.write_text(f"payment,member,amount,received\nX-{next(references)},{member},1,2026-07-31\n")
        return office.tuos("import", file, *NOW)

    def asking(*words: str) -> Callable[[Office], Timing]:
        return lambda office: office.tuos(*words, *NOW)

    with new_office(bench.work / "ten") as ten, new_office(bench.work / "one") as one:
        for office, months in ((ten, 120), (one, 12)):
            enter(office, generate(bench.work / f"history-{months}", bench.size, "--history", months))

        def compare(name: str, work: Callable[[Office], Timing], times: int = bench.times) -> None:
            long, short = in_turns(times, partial(work, ten), partial(work, one))
            bench.results.ratio(f"Ten years, to one: {name}", long.seconds, short.seconds)

        compare("`replay`", asking("replay"), bench.few_times)
        shared_replay(bench, ten)
        for question in ("todo", "status", "prudential", "notices", "ledger balances"):
            compare(f"`{question}`", asking(*question.split()))
        compare("a payment", payment)
        compare("a payout", payout)
        for office in (ten, one):
            renamed = bench.work / "renamed.csv"
            header, first = (bench.work / "history-12" / "accounts.csv").read_text().splitlines()[:2]
            renamed.write_text(f"{header}\n{first.replace(',', ',New ', 1)}\n")
            office.tuos("import", renamed, *NOW)
        compare("`status` after one more name is corrected", asking("status"))
