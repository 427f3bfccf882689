"""A month as it really arrives: a zip of prices every hour, meter and contract files every day, some corrections."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

from .measure import Timing
from .office import Office


def hourly_zips(prices: Path, folder: Path) -> Iterator[Path]:
    header, *rows, end = prices.read_bytes().splitlines(keepends=True)
    size = len(rows) // 24
    for hour in range(24):
        path = folder / f"{prices.stem}{hour + 1:02}00.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(f"{path.stem}.csv", b"".join([header, *rows[hour * size:(hour + 1) * size], end]))
        yield path
        path.unlink()


def correction(readings: Path, folder: Path, mwh: str) -> Path:
    """Changes the first interval of twenty meters."""
    with readings.open() as file:
        header, *rows = (file.readline() for _ in range(21))
    path = folder / "correction.csv"
    path.write_text(header + "".join(f"{row.rsplit(',', 1)[0]},{mwh}\n" for row in rows))
    return path


def import_as_it_arrives(office: Office, market: Path, scratch: Path) -> list[Timing]:
    """A command for each file. Every third day some wrong readings come first."""
    def load(*paths: Path) -> Timing:
        return office.tuos("import", *paths, "--at", "2026-06-26")

    timings = [load(*market.glob("*.csv"))]
    days = zip(*(sorted((market / kind).iterdir()) for kind in ("prices", "readings", "contracts")))
    for number, (prices, readings, contracts) in enumerate(days):
        timings += [load(each) for each in hourly_zips(prices, scratch)]
        if number % 3 == 0:
            timings.append(load(correction(readings, scratch, "0")))
        timings += [load(readings), load(contracts)]
    return timings
