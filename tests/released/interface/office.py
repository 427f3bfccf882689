"""A scratch folder with a private cluster, in which the program is run."""

import os
import re
import subprocess
from datetime import datetime, timedelta
from pathlib import Path

from .entries import Entry


class Office:
    def __init__(self, program: Path, scratch: Path, verbose: bool) -> None:
        self.program = str(program)
        self.verbose = verbose
        self.folder = scratch / "office"
        self.folder.mkdir()
        self.tokens: dict[str, str] = {}
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith("TUOS_") or name in ("TUOS_PG_BIN", "TUOS_KEEP_AFTER")}
        self.environment["TUOS_DB"] = str(scratch / "cluster")
        # No server has its socket there, so a command that reaches for the database ends with 4.
        self.no_database = f"postgresql:///tuos?host={scratch}/nowhere"
        started = self.run(["init", "--at", "2026-02-02"])
        if started.returncode != 0:
            raise SystemExit(started.stderr)
        # It also keeps the cluster up between commands.
        self.psql = self.start(["with-db", "--", "psql", "--no-psqlrc", "--no-align", "--tuples-only"])

    def close(self) -> None:
        self.psql.communicate()

    def run(self, words: list[str], **variables: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([self.program, *words], cwd=self.folder, env=self.environment | variables, timeout=600,
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")

    def run_offline(self, words: list[str]) -> int:
        return self.run(words, TUOS_DB=self.no_database).returncode

    def start(self, words: list[str], errors: int | None = None) -> "subprocess.Popen[str]":
        return subprocess.Popen([self.program, *words], cwd=self.folder, env=self.environment, encoding="utf-8",
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)

    def sql(self, query: str) -> list[str]:
        assert self.psql.stdin and self.psql.stdout
        self.psql.stdin.write(f"{query};\n\\echo .\n")
        self.psql.stdin.flush()
        rows = []
        while (row := self.psql.stdout.readline()) not in (".\n", ""):
            rows.append(row.rstrip("\n"))
        return rows

    def head(self) -> str:
        return self.sql("SELECT max(position) FROM tuos.events")[0]

    def recorded_after(self, position: str) -> list[str]:
        self.show(*self.sql("SELECT type, subject, business_time AT TIME ZONE 'Asia/Manila', actor, reason, body "
                            f"FROM tuos.events WHERE position > {position} ORDER BY position") if self.verbose else [])
        return sorted(self.sql(f"SELECT DISTINCT type FROM tuos.events WHERE position > {position}")) or ["nothing"]

    def files(self) -> set[Path]:
        return {Path(folder, name) for folder, _, names in os.walk(self.folder) for name in names}

    def filled(self, text: str) -> str:
        """Puts values in place of `{token NAME}`, `{last TYPE}`, `{batch TYPE}` and `{no database}`."""
        def value(match: re.Match[str]) -> str:
            kind, name = match.groups()
            if kind in ("token", "no"):
                return self.tokens.get(name, "unknown") if kind == "token" else self.no_database
            column = "position" if kind == "last" else "batch"
            return self.sql(f"SELECT max({column}) FROM tuos.events WHERE type = '{name}'")[0]
        return re.sub(r"\{(token|last|batch|no) ([a-z-]+)\}", value, text)

    def write(self, entry: Entry) -> None:
        """A row with `{intervals DAY}` or `{hours DAY}` stands for one row for the end of each."""
        rows = []
        for row in entry.lines:
            match = re.search(r"\{(intervals|hours) (\S+)\}", row)
            if match is None:
                rows.append(row)
                continue
            step = 5 if match[1] == "intervals" else 60
            ends = (datetime.fromisoformat(match[2]) + timedelta(minutes=m) for m in range(step, 1441, step))
            rows += [row.replace(match[0], f"{end:%Y-%m-%d %H:%M}") for end in ends]
        path = self.folder / entry.heading.split()[1]
        path.parent.mkdir(exist_ok=True)
        path.write_text("\n".join(rows) + "\n", "utf-8")

    def show(self, *texts: str) -> None:
        """Leaves out what differs from one session to the next, so that two programs' sessions can be compared."""
        for text in filter(None, texts if self.verbose else ()):
            text = text.replace(str(self.folder.parent), "SCRATCH").rstrip("\n")
            print(re.sub(r"[0-9a-f]{16,}|\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d+", "...", text))
