"""What every part of the benchmark is given."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .measure import Results, Timing, in_turns
from .office import PROGRAM, Office, new_office

JUNE = "2026-06"
MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Bench:
    results: Results
    work: Path
    size: str
    times: int
    market: Path
    month: Office  # Holds the market and nothing else.

    @property
    def few_times(self) -> int:
        """For work that takes seconds."""
        return min(self.times, 3)

    def settle(self) -> Timing:
        return self.month.tuos("settle", JUNE)

    def import_afresh(self) -> Timing:
        return load_afresh(self.work, self.market)

    def against_settle(self, work: str, office: Office, *words: object) -> Timing:
        ours, settled = in_turns(self.times, partial(office.tuos, *words), self.settle)
        self.results.ratio(f"{work}, to `settle`", ours.seconds, settled.seconds)
        return ours


def load(office: Office, market: Path) -> Timing:
    timing = office.tuos("import", market, "--at", "2025-07-01")
    office.rest()
    return timing


def load_afresh(work: Path, market: Path, program: Path = PROGRAM) -> Timing:
    with new_office(work / "fresh", program) as office:
        return load(office, market)
