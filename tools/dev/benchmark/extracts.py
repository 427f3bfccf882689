"""An extract's memory must not grow with its days, at a terminal or in the server."""

import http.client
import subprocess
from functools import partial
from pathlib import Path

from .bench import MEGABYTE, Bench
from .measure import Timing, in_turns
from .office import PROGRAM

FIRST, THIRD, LAST = "2026-05-26", "2026-05-28", "2026-06-25"


def written(bench: Bench, kind: str, last: str) -> Timing:
    file = bench.work / "extract.csv"
    timing = bench.month.tuos("extract", kind, "--from", FIRST, "--to", last, "--out", file)
    file.unlink()
    return timing


def served_megabytes(bench: Bench, token: str, kind: str, last: str) -> float:
    """The peak memory of a new server that gives one extract."""
    command = [str(PROGRAM), "--db", str(bench.month.folder), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            connection = http.client.HTTPConnection("127.0.0.1", int(server.stdout.readline().rsplit(":", 1)[1]))
            connection.request("GET", f"/api/extract?kind={kind}&from={FIRST}&to={last}",
                               headers={"Authorization": f"Bearer {token}"})
            answer = connection.getresponse()
            assert answer.status == 200, answer.read()
            while answer.read(MEGABYTE):
                pass
            status = Path(f"/proc/{server.pid}/status").read_text()
            return int(status.split("VmHWM:")[1].split()[0]) / 1024
        finally:
            server.terminate()


def extracts(bench: Bench) -> None:
    token = bench.month.tuos("token", "create", "extracts", "--role", "auditor").rows()[0]["token"]
    for kind in ("prices", "readings", "contracts"):
        month, days, settled = in_turns(1, partial(written, bench, kind, LAST), partial(written, bench, kind, THIRD),
                                        bench.settle)
        bench.results.ratio(f"`extract {kind}` of a month, to `settle`", month.seconds, settled.seconds)
        bench.results.ratio("Its peak memory, to that for three days", month.megabytes, days.megabytes, unit="MB")
        served = [served_megabytes(bench, token, kind, last) for last in (LAST, THIRD)]
        bench.results.ratio("The same in the server", served[0], served[1], unit="MB")
