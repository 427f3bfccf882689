"""The benchmark's command line."""

import argparse
import sys
import tempfile
from pathlib import Path

from .bench import Bench, load
from .measure import Results
from .office import generate, new_office
from .parts import PARTS


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/scripts/benchmark", description="Prints ratios from one run.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (all)")
    parser.add_argument("--size", choices=("national", "small"), default="national")
    parser.add_argument("--times", type=int, default=5, help="how many runs a median is taken of (5)")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(PARTS) or arguments.times < 1:
        parser.error(f"the parts are {', '.join(PARTS)}, and --times is at least 1")
    with tempfile.TemporaryDirectory(prefix="tuos-benchmark-") as name, new_office(Path(name) / "month") as month:
        market = generate(Path(name) / "market", arguments.size)
        load(month, market)
        bench = Bench(Results(), Path(name), arguments.size, arguments.times, market, month)
        bench.settle()
        for part in arguments.parts or PARTS:
            PARTS[part](bench)
    print(f"\nTargets missed: {bench.results.missed}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
