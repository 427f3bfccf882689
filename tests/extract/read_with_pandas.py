"""Reads each file with pandas and no options, and prints its rows and the sum of each column of numbers."""

import importlib
import sys

pandas = importlib.import_module("pandas")  # Debian has no stubs for it.

for path in sys.argv[1:]:
    frame = pandas.read_csv(path)
    assert isinstance(frame.index, pandas.RangeIndex), f"{path} has more cells than headings"
    sums = [f"{name}={frame[name].sum():.2f}" for name in frame.select_dtypes("number") if frame[name].notna().any()]
    print(path, len(frame), *sums)
