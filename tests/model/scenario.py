"""Plays a scenario's steps and works out its expected files."""

import shlex
from datetime import date
from pathlib import Path

from .commands import run
from .market import Market
from .records import NotModelled, Refused
from .reports import HEADERS as CASH_HEADERS
from .tables import Row, read_table

HOLIDAYS = Path(__file__).resolve().parents[2] / "tools" / "app" / "defaults" / "holidays.csv"
HEADERS = {**CASH_HEADERS, "held": "account,market,held,member"}


class Disagreement(Exception):
    """The model does not behave as a step says."""


def expected_files(folder: Path) -> dict[str, str]:
    """The text of each expected file, by name."""
    market = Market(frozenset(date.fromisoformat(row["holiday"]) for row in read_table(HOLIDAYS).rows))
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
        case ["refused", ":", *_]:
            raise Disagreement("the step names no cause")
        case ["refused", *rest]:
            try:
                run(market, folder, rest[rest.index(":") + 1:])
            except Refused:
                return
            raise Disagreement("the model allows this step")
        case ["expect" | "expect-some" as form, name, ":", *command]:
            rows = run(market, folder, command)
            if form == "expect-some":
                rows = chosen_prices(folder / name, rows)
            text = as_csv(rows) if rows else header_alone(command)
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


def header_alone(command: list[str]) -> str:
    for word in command[:2]:
        if word in HEADERS:
            return HEADERS[word] + "\n"
    raise Disagreement("the step has no output to expect")


def as_csv(rows: list[Row]) -> str:
    return "".join(",".join(cells) + "\n" for cells in [list(rows[0]), *(list(row.values()) for row in rows)])
