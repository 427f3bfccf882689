"""Solves each interval of a lossless market afresh with HiGHS, and prints its cost and the seconds taken.

It is a script for a Python that has SciPy. Its argument is a folder of input files with one block for each plant.
"""

import csv
import math
import sys
import time
from collections import defaultdict
from pathlib import Path

from scipy.optimize import linprog  # type: ignore[import]
from scipy.sparse import csc_matrix  # type: ignore[import]


def read(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file))


def main(folder: Path) -> None:
    buses = {row["bus"]: number for number, row in enumerate(read(folder / "buses.csv"))}
    bus_of = {row["node"]: buses[row["bus"]] for row in read(folder / "nodes.csv")}
    lines, offers = read(folder / "lines.csv"), read(folder / "offers.csv")
    loads: dict[str, list[float]] = defaultdict(lambda: [0.0] * (len(buses) + len(lines)))
    for row in read(folder / "forecasts.csv"):
        loads[row["interval_end"]][bus_of[row["node"]]] -= float(row["forecast_mw"])

    # The variables are angles, flows and outputs. The rows are each bus's balance, then each line's flow equation.
    bounds = [(0.0, 0.0)] + [(-math.inf, math.inf)] * (len(buses) - 1)
    cells: list[tuple[int, int, float]] = []
    for row in lines:
        own, start, end = len(bounds), buses[row["from_bus"]], buses[row["to_bus"]]
        cells += [(start, own, -1), (end, own, 1), (own, own, float(row["reactance"])), (own, start, -1), (own, end, 1)]
        bounds.append((-float(row["limit_mw"]), float(row["limit_mw"])))
    costs = [0.0] * len(bounds)
    for row in offers:
        cells.append((bus_of[row["node"]], len(bounds), 1))
        bounds.append((0, float(row["mw"])))
        costs.append(float(row["price"]))
    rows, columns, values = zip(*cells)
    matrix = csc_matrix((values, (rows, columns)), shape=(len(buses) + len(lines), len(bounds)))

    print("interval_end,cost,seconds")
    for interval, sides in loads.items():
        began = time.perf_counter()
        found = linprog(costs, A_eq=matrix, b_eq=sides, bounds=bounds, method="highs")
        seconds = time.perf_counter() - began
        if not found.success:
            sys.exit(f"{interval}: {found.message}")
        print(f"{interval},{found.fun:.4f},{seconds:.6f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
