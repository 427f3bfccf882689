"""Checks or writes the scenarios' expected files: python3 -m tests.model --check | --write [NAME...]"""

import argparse
import sys
from difflib import unified_diff
from pathlib import Path

from .scenario import Disagreement, expected_files

SCENARIOS = Path(__file__).resolve().parents[1] / "scenarios"


def problems(folder: Path, write: bool) -> list[str]:
    try:
        files = expected_files(folder)
    except Disagreement as error:
        return [str(error)]
    found = [f"no step expects {path.name}" for path in sorted(folder.glob("*.csv")) if path.name not in files]
    for name, text in files.items():
        path = folder / name
        if write:
            path.write_text(text, encoding="utf-8")
        committed = path.read_text(encoding="utf-8") if path.exists() else ""
        if committed != text:
            found.append("\n".join(unified_diff(committed.splitlines(), text.splitlines(), name, "model", lineterm="")))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.model", description="Works out the scenarios' figures.")
    mode = parser.add_mutually_exclusive_group(required=True)
    mode.add_argument("--check", action="store_true", help="fail if an expected file differs from the model")
    mode.add_argument("--write", action="store_true", help="write the expected files")
    parser.add_argument("names", nargs="*", metavar="NAME", help="scenarios to play (default: all)")
    arguments = parser.parse_args()
    known = sorted(path.parent.name for path in SCENARIOS.glob("*/steps.txt"))
    names = arguments.names or known
    if not names or not set(names) <= set(known):
        parser.error(f"choose among the scenarios in {SCENARIOS}")
    failed = 0
    for name in names:
        found = problems(SCENARIOS / name, arguments.write)
        failed += bool(found)
        for problem in found:
            print(f"{name}: {problem}", file=sys.stderr)
    print(f"{len(names) - failed} of {len(names)} scenarios agree with the model")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
