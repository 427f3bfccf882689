"""A private cluster that stays up while commands are timed against it."""

import shutil
import subprocess
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from .measure import Timing, run

PROGRAM = Path(__file__).resolve().parents[3] / "build" / "tuos"


@dataclass(frozen=True)
class Office:
    folder: Path
    program: Path = PROGRAM

    def tuos(self, *words: object, also_fine: int = 0) -> Timing:
        return run([self.program, "--db", self.folder, "--format", "csv", *words], also_fine)

    def sql(self, *statements: str) -> Timing:
        commands = [word for statement in statements for word in ("-c", statement)]
        return self.tuos("with-db", "--", "psql", "-XqAt", "-v", "ON_ERROR_STOP=1", *commands)

    def rest(self) -> None:
        """Writes out what a load left in memory, so that it does not slow the next measurement."""
        self.tuos("with-db", "--", "psql", "-XqU", "postgres", "-c", "CHECKPOINT")


def new_office(folder: Path, program: Path = PROGRAM) -> AbstractContextManager[Office]:
    office = Office(folder, program)
    office.tuos("init")
    return kept_up(office)


def standby_of(primary: Office, folder: Path) -> AbstractContextManager[Office]:
    """A hot standby from a base backup. It need not follow the primary, since nothing is written meanwhile."""
    data = folder / "data"
    primary.tuos("with-db", "--", "pg_basebackup", "-U", "postgres", "-D", data, "-c", "fast")
    (folder / "gate.lock").touch()
    (data / "standby.signal").touch()
    run(["chown", "-R", f"--reference={primary.folder / 'data'}", data])
    return kept_up(Office(folder, primary.program))


@contextmanager
def kept_up(office: Office) -> Iterator[Office]:
    with subprocess.Popen([office.program, "--db", office.folder, "with-db", "cat"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as keeper:
        assert keeper.stdin and keeper.stdout
        keeper.stdin.write(b"up\n")
        keeper.stdin.flush()
        keeper.stdout.readline()
        yield office
    shutil.rmtree(office.folder)


def generate(folder: Path, size: str, *options: object) -> Path:
    run([PROGRAM, "generate", "--out", folder, "--size", size, *options])
    run(["sync"])
    return folder
