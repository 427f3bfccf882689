"""Plays a scenario's steps and works out its expected files."""

import shlex
from datetime import date
from pathlib import Path

from .cash_commands import NOTICE_COLUMNS
from .commands import run
from .market import Market, Refused
from .records import NotModelled
from .tables import Row, read_table

HOLIDAYS = Path(__file__).resolve().parents[2] / "tools" / "defaults" / "holidays.csv"


class Disagreement(Exception):
    """The model does not behave as a step says."""


def expected_files(folder: Path) -> dict[str, str]:
    """The text of each expected file, by name."""
    market = Market(holidays={date.fromisoformat(row["holiday"]) for row in read_table(HOLIDAYS).rows})
    files: dict[str, str] = {}
    for place, line in enumerate((folder / "steps.txt").read_text(encoding="utf-8").splitlines(), 1):
        try:
            play(market, folder, shlex.split(line, comments=True), files)
        except (Refused, NotModelled, Disagreement) as error:
            raise Disagreement(f"steps.txt:{place}: {error}") from error
    return files


def play(market: Market, folder: Path, words: list[str], files: dict[str, str]) -> None:
    match words:
        case []:
            pass
        case ["refused", ":", *command]:
            try:
                run(market, folder, command)
            except Refused:
                return
            raise Disagreement("the model allows this step")
        case ["expect" | "expect-some" as form, name, ":", *command]:
            rows = run(market, folder, command)
            if form == "expect-some":
                rows = chosen_prices(folder / name, rows)
            text = ",".join(NOTICE_COLUMNS) + "\n" if command[0] == "notices" and not rows else as_csv(rows)
            if files.setdefault(name, text) != text:
                raise Disagreement(f"an earlier step gives a different {name}")
        case _:
            run(market, folder, words)


def chosen_prices(path: Path, rows: list[Row]) -> list[Row]:
    """The file says which intervals and nodes it is about; the model supplies their prices and flags."""
    output = {(row["interval_end"], row["node"]): row for row in rows}
    wanted = [(row["interval_end"], row["node"]) for row in read_table(path).rows]
    missing = [key for key in wanted if key not in output]
    if missing:
        raise Disagreement(f"the output has no row for {missing}")
    return [output[key] for key in wanted]


def as_csv(rows: list[Row]) -> str:
    if not rows:
        raise Disagreement("the step has no output to expect")
    return "".join(",".join(cells) + "\n" for cells in [list(rows[0]), *(list(row.values()) for row in rows)])
