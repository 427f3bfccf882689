"""A month of retail meters, imported a day at a time."""

import shutil
from datetime import date, timedelta
from functools import partial

from .bench import JUNE, Bench, load
from .measure import Timing, in_turns
from .office import generate, new_office

DAYS = [date(2026, 5, 26) + timedelta(number) for number in range(31)]


def retail(bench: Bench) -> None:
    meters, series = (120_000, 3600) if bench.size == "national" else (1200, 60)
    scale = series / (series + meters)
    steps: list[Timing] = []

    def compare(work: str, ours: Timing, usual: Timing) -> None:
        steps.append(ours)
        bench.results.ratio(f"{work}, to the national month's, for as many rows", scale * ours.seconds, usual.seconds)

    with new_office(bench.work / "retailed") as office, new_office(bench.work / "billed") as national:
        imports, usual = [], []
        for day in DAYS:
            files = generate(bench.work / "retail", bench.size, "--day", day, "--meters", meters)
            for register in (files / "nodes.csv", files / "retail-nodes.csv"):
                # The generator registers them for the one day.
                register.write_text(register.read_text().replace(f"{day},{day}", f"{DAYS[0]},{DAYS[-1]}"))
            paths = [files] if day == DAYS[0] else [files / kind for kind in ("prices", "readings", "contracts")]
            imports.append(office.tuos("import", *paths, "--at", day + timedelta(1)))
            shutil.rmtree(files)
            office.rest()
            if day in DAYS[5::10]:
                usual.append(bench.import_afresh().seconds)
        imported = Timing(sum(each.seconds for each in imports), max(each.megabytes for each in imports))
        compare(f"A month of {meters:,} retail meters: `import`, a day at a time", imported, Timing(sorted(usual)[1]))
        load(national, bench.market)
        compare("Its `settle`", *in_turns(bench.few_times, partial(office.tuos, "settle", JUNE), bench.settle))
        supplier = "AMIHAN01" if bench.size == "national" else "AMIHAN"
        for name, words in (("`issue final`", ("issue", "final", JUNE, "--at", "2026-07-13")),
                            ("`explain` of a supplier's statement", ("explain", f"{JUNE}-F", supplier))):
            compare(f"Its {name}", office.tuos(*words), national.tuos(*words))
    bench.results.figure("Its peak memory, in any of those", f"{max(each.megabytes for each in steps):,.0f} MB")
