"""Takes a program through tests/fixtures/format-2/interface, and lists what it no longer does as the release did."""

import argparse
import shlex
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from .entries import Facts, read_entries, write_entries
from .office import Office
from .site import Site
from .terminal import Terminal

RECORDED = Path(__file__).parents[2] / "fixtures/format-2/interface"
# The first two are one session. The others rest on it.
FILES = ("session.txt", "requests.txt", "views.txt", "commands.txt", "routes.txt")


def relation(office: Office, name: str) -> Facts:
    columns = office.sql(
        "SELECT attname || '=' || replace(format_type(atttypid, atttypmod), ' ', '-') FROM pg_attribute "
        f"WHERE attrelid = to_regclass('{name}') AND attnum > 0 AND NOT attisdropped ORDER BY attnum")
    allowed = office.sql(f"SELECT has_table_privilege('tuos_auditor', '{name}', 'SELECT')::text")
    return {"columns": columns, "has rows": office.sql(f"SELECT EXISTS (TABLE {name})::text"), "auditors read": allowed}


def observe(file: str, line: str, terminal: Terminal, site: Site) -> Facts:
    if file == "views.txt":
        return relation(site.office, line)
    if file == "commands.txt":
        return terminal.usage(line)
    if file == "routes.txt":
        return site.route(line)
    if line.startswith("tuos serve") and line.endswith(" &"):
        words = shlex.split(line)[1:-1]
        terminal.note_use(words)
        return site.serve(words)
    return terminal.step(line) if line.startswith(("tuos", "TUOS_")) else site.step(line)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.released.interface", description=__doc__)
    parser.add_argument("--program", type=Path, required=True)
    parser.add_argument("--folder", type=Path, default=RECORDED, help="where the recorded files are")
    parser.add_argument("--verbose", action="store_true", help="print each answer and each event, to compare programs")
    parser.add_argument("--record", action="store_true", help="fill in the files; only for a release's own program")
    asked = parser.parse_args()
    files = {name: read_entries(asked.folder / name) for name in FILES}
    checked = faults = 0
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tuos-interface-")))
        office = Office(asked.program.resolve(), scratch, asked.verbose)
        stack.callback(office.close)
        site = Site(office)
        stack.callback(site.stop)
        terminal = Terminal(office, [each.heading for each in files["commands.txt"] if each.heading.startswith("tuos")])
        for name, entries in files.items():
            for entry in entries:
                if entry.heading.startswith("file "):
                    office.write(entry)
                elif entry.heading and not entry.heading.startswith("#"):
                    office.show("$ " + entry.heading)
                    found = observe(name, entry.heading, terminal, site)
                    if asked.record:
                        entry.record(found)
                    losses = list(entry.losses(found))
                    checked, faults = checked + 1, faults + bool(losses)
                    if losses:
                        print("\n  ".join([f"{entry.place}: {entry.heading}", *losses]), flush=True)
            if asked.record:
                write_entries(asked.folder / name, entries)
    print(f"{checked - faults} of {checked} entries hold")
    return 1 if faults else 0


sys.exit(main())
