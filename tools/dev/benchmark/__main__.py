"""The benchmark's command line."""

import argparse
import sys
import tempfile
from pathlib import Path

from .bench import Bench, load
from .measure import Results
from .office import generate, new_office
from .parts import PARTS
from .side_by_side import side_by_side


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/scripts/benchmark", description="Prints ratios from one run.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (all)")
    parser.add_argument("--size", choices=("national", "small"), default="national")
    parser.add_argument("--times", type=int, default=5, help="how many runs a median is taken of (5)")
    parser.add_argument("--against", type=Path, metavar="PROGRAM",
                        help="only time a small command, `import` and `settle` in turns with another build of Tuos")
    arguments = parser.parse_args()
    if arguments.against and (arguments.parts or not arguments.against.is_file()):
        parser.error("--against takes the path of a program, and no parts")
    if not set(arguments.parts) <= set(PARTS) or arguments.times < 1:
        parser.error(f"the parts are {', '.join(PARTS)}, and --times is at least 1")
    with tempfile.TemporaryDirectory(prefix="tuos-benchmark-") as name, new_office(Path(name) / "month") as month:
        market = generate(Path(name) / "market", arguments.size)
        load(month, market)
        bench = Bench(Results(), Path(name), arguments.size, arguments.times, market, month)
        bench.settle()
        if arguments.against:
            side_by_side(bench, arguments.against.resolve())
        else:
            for part in arguments.parts or PARTS:
                PARTS[part](bench)
    return 0


if __name__ == "__main__":
    sys.exit(main())
