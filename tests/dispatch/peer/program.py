"""Runs the real program, and reads what it dispatched."""

import csv
import io
import shlex
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from .market import Market

Rows = list[dict[str, str]]


class Difference(Exception):
    """The program and the model disagree, or a command failed."""


@dataclass(frozen=True)
class Dispatch:
    """The rows of one interval in each table of `--show`."""

    nodes: Rows
    summary: Rows
    flows: Rows
    reserves: Rows
    constraints: Rows

    def schedules(self) -> dict[str, float]:
        return {row["node"]: float(row["mw"]) for row in self.nodes}

    def carried(self) -> dict[str, float]:
        return {row["line"]: float(row["mw"]) for row in self.flows}

    def figure(self, column: str) -> float:
        return float(self.summary[0][column])


@dataclass(frozen=True)
class Program:
    path: Path
    database: str

    def run(self, *words: object) -> Rows:
        command = [str(word) for word in (self.path, "--db", self.database, "--format", "csv", *words)]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if done.returncode:
            raise Difference(f"{shlex.join(command)} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
        return list(csv.DictReader(io.StringIO(done.stdout)))

    def load(self, market: Market, folder: Path) -> None:
        self.run("import", folder, "--at", market.intervals[0].end.date() - timedelta(days=1))

    def project(self, market: Market) -> list[Dispatch]:
        at = f"{market.intervals[0].end - timedelta(minutes=5):%Y-%m-%d %H:%M}"
        tables: dict[tuple[str, str], Rows] = defaultdict(list)
        names = ("nodes", "summary", "flows", "reserves", "constraints")
        for name in names:
            for row in self.run("clearing", "hour-ahead", "--at", at, "--show", name):
                tables[name, row["interval_end"]].append(row)
        solved = [label for name, label in tables if name == "summary"]
        if solved != [each.label for each in market.intervals]:
            raise Difference(f"the hour ahead of {at} has the intervals {solved}")
        return [Dispatch(*(tables[name, label] for name in names)) for label in solved]

    def record_and_check(self, market: Market) -> None:
        day = market.intervals[0].end.date()
        at = ("--at", day + timedelta(days=1))
        for interval in market.intervals:
            self.run("clear", day, "--interval", interval.label, "--record", "--yes", *at)
        self.run("clearing", "check", day, *at)
