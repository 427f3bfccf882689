"""Every kind of file and every question, in a market of a usual size and in one with ten times the members."""

import shlex
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .bench import JUNE, Bench
from .measure import Timing, in_turns
from .office import Office, new_office
from .sweep_files import COLLECTION, DAY, NOON, REGISTER, THE_REST, TRADING, Kind

RUN = f"{JUNE}-F"

# Those whose answer has a row for each pair of members, or a file for each, are asked about one member.
QUESTIONS = [
    "todo", "todo --member C1", "status", f"status {JUNE}", f"check {JUNE}", f"settle {JUNE}",
    f"settle {JUNE} --own --account C1", f"surplus {JUNE}", f"what-if {JUNE} --set surplus_method=retain", "runs",
    f"statement lines {RUN}", f"statement allocation {RUN} C1", f"statement changes {JUNE}-A1 C1",
    f"statement export {RUN} --account C1 --out export", "statement check export/C1",
    f"reconcile {JUNE} export/C1/statement.csv", f"explain {RUN} C1", f"explain {RUN} C1 --day {DAY}",
    f"diff {RUN} {JUNE}-A1", "orders", "claim list", "dispute list", "tax papers 2026-07 --member C1",
    "tax certificates --member C1", "register accounts", f"register nodes --day {DAY}", "register parameters",
    f"register meters --day {DAY}", "register meters --history",
    f"register network {DAY}", f"meters check {JUNE}", f"meters show {JUNE} --node NC1", f"meters compare {JUNE}",
    f"declaration list {JUNE}", f"declaration totals {JUNE}", f"offers show '{NOON}'", f"offers day {DAY} --node NG1",
    f"offers merit '{NOON}'", f"must-run list {JUNE}", f"prices lwap {DAY}", f"prices gwap {DAY}",
    f"prices final {DAY} --node NC1", f"prices check {DAY}", f"prices chart {JUNE} --out charts",
    f"clear {DAY} --interval '{DAY} 00:05'", "ledger balances", "ledger ageing", "ledger history C1", "ledger payments",
    "ledger debtors G1", "ledger held", "ledger written-off", "ledger trial", "ledger journal",
    "ledger entries --from 2026-07-01 --to 2026-07-31", "ledger statement C1", f"payout list {RUN}", "prudential",
    "prudential C1", "exposure", "exposure C1", "notices", "notices --all", "notices forgone", "security list",
    "member list", "letters", "mail list", "bank entries", "bank reconcile", "bank statements", "bank accounts",
    "bank show bank-statements.csv", "close list", "close changes", "log list", "log follow --once",
    "log export --out log.tuoslog", "replay", "verify", "proof inclusion 200", f"pack create {RUN} --out pack.zip",
    "pack check pack.zip", "proposals", "publications", "token list", "doctor",
    *(f"extract {kind} --from {DAY} --to {DAY} --out extract.csv"
      for kind in ("prices", "readings", "contracts", "lines", "registrar", "price-variations")),
]


@dataclass(frozen=True)
class Market:
    office: Office
    folder: Path
    pairs: int

    def tuos(self, command: str, at: str) -> Timing:
        """A check may find a difference."""
        with chdir(self.folder):
            return self.office.tuos(*shlex.split(command), "--at", at, also_fine=3)


def sweep(bench: Bench) -> None:
    pairs = 300 if bench.size == "national" else 30
    with new_office(bench.work / "large") as large, new_office(bench.work / "usual") as usual:
        markets = [Market(large, bench.work / "large-files", 10 * pairs),
                   Market(usual, bench.work / "usual-files", pairs)]
        for each in markets:
            each.folder.mkdir()

        def compare(name: str, work: Callable[[Market], Timing], times: int = 1) -> None:
            many, few = in_turns(times, *(partial(work, each) for each in markets))
            bench.results.ratio(f"Ten times the members: {name}", many.seconds, few.seconds)

        def take(command: str, at: str, times: int = 1) -> None:
            compare(f"`{command}`", lambda market: market.tuos(command, at), times)

        def load(kinds: list[Kind], at: str) -> None:
            for kind in kinds:
                for market in markets:
                    kind.write(market.folder, market.pairs)
                take(f"import {kind.name}.csv" + (" --reason Swept" if kinds is not REGISTER else ""), at)

        load(REGISTER, "2026-06-24")
        load(TRADING, "2026-06-26")
        take(f"issue preliminary {JUNE}", "2026-07-02")
        take(f"issue final {JUNE}", "2026-07-13")
        take(f"publish {JUNE} --out public", "2026-07-13")
        load(COLLECTION, "2026-07-24")
        take(f"payout {RUN} --out payout.xml", "2026-07-28")
        take("notices --issue", "2026-07-28")
        load([Kind("corrected-readings", "node,interval_end,mwh", f"NC{{i}},{NOON},-4")], "2026-07-29")
        take(f"issue adjustment {JUNE} --reason Swept", "2026-07-29")
        for market in markets:
            market.office.rest()
        for question in QUESTIONS:
            take(question, "2026-07-30", bench.few_times)
        load(THE_REST, "2026-07-30")
        take("status", "2026-07-30")
