"""A month as it really arrives: a zip of prices every hour, meter and contract files every day, some corrections."""

import http.client
import io
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

from . import clients
from .measure import Timing
from .office import Office

AT = ("--at", "2026-06-26")
LARGEST_UPLOAD = 16 << 20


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


def arriving_files(market: Path, scratch: Path) -> Iterator[Path]:
    """Every third day some wrong readings come first."""
    days = zip(*(sorted((market / kind).iterdir()) for kind in ("prices", "readings", "contracts")))
    for number, (prices, readings, contracts) in enumerate(days):
        yield from hourly_zips(prices, scratch)
        if number % 3 == 0:
            yield correction(readings, scratch, "0")
        yield from (readings, contracts)


def by_commands(office: Office, market: Path, scratch: Path) -> list[Timing]:
    register = office.tuos("import", *market.glob("*.csv"), *AT)
    return [register, *(office.tuos("import", each, *AT) for each in arriving_files(market, scratch))]


def upload(port: int, token: str, path: Path) -> Timing:
    """A file that is too large to send is zipped first, which is not timed."""
    if path.stat().st_size > LARGEST_UPLOAD:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(path, path.name)
        name, content = f"{path.stem}.zip", packed.getvalue()
    else:
        name, content = path.name, path.read_bytes()
    start = time.perf_counter()
    clients.upload(http.client.HTTPConnection("127.0.0.1", port, timeout=120), token, name, content)
    return Timing(time.perf_counter() - start)


def by_uploads(office: Office, market: Path, scratch: Path) -> list[Timing]:
    register = office.tuos("import", *market.glob("*.csv"), *AT)
    token = office.tuos("token", "create", "feed", "--role", "operator").rows()[0]["token"]
    with clients.serving(office, *AT, "--rate", "1000000") as port:
        return [register, *(upload(port, token, each) for each in arriving_files(market, scratch))]
