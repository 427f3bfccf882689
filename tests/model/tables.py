"""Reads a scenario's CSV files and expands their time ranges."""

import re
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .clock import span

Row = dict[str, str]

RANGE = re.compile(r"(\d{4}-\d\d-\d\d \d\d:\d\d)\.\.(\d{4}-\d\d-\d\d \d\d:\d\d)(?:/(\d+))?")
KEYS = {
    "node", "RESOURCE_NAME", "REGION_NAME", "COMMODITY_TYPE", "HVDC_NAME", "link", "reserve", "holder",
    "sending_node", "receiving_node", "seller", "buyer", "reference_node",
    "Seller MTN", "Buyer Billing ID", "Reference MTN",
}


class Table(NamedTuple):
    name: str
    resolution: str  # `hourly` or `5mins` for a contract upload, else blank
    header: list[str]
    rows: list[Row]


def read_table(path: Path) -> Table:
    lines = [line.split(",") for line in path.read_text(encoding="utf-8").splitlines() if line]
    resolution = lines.pop(0)[1].lower() if lines[0][0] == "Interval" else ""
    header = lines[0]
    rows = [dict(zip(header, cells, strict=True)) for cells in lines[1:]]
    return Table(path.name, resolution, header, expand(header, rows))


def expand(header: list[str], rows: list[Row]) -> list[Row]:
    """One row for each time of a range. In a file with ranges, a later row replaces one of the same time and key."""
    column = next((name for row in rows for name in header if RANGE.fullmatch(row[name])), None)
    if column is None:
        return rows
    latest: dict[tuple[str, tuple[str, ...]], Row] = {}
    for row in rows:
        key = tuple(row[name] for name in header if name in KEYS)
        for when in times(row[column]):
            latest[when, key] = {**row, column: when}
    return list(latest.values())


@cache
def times(cell: str) -> list[str]:
    match = RANGE.fullmatch(cell)
    if match is None:
        return [cell]
    first, last = datetime.fromisoformat(match[1]), datetime.fromisoformat(match[2])
    return [f"{end:%Y-%m-%d %H:%M}" for end in span(first, last, timedelta(minutes=int(match[3] or 5)))]
