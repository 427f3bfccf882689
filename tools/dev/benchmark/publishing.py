"""The operator publishes a month, and one member checks its final from that and its own data."""

import shutil
from functools import partial

from .bench import JUNE, MEGABYTE, Bench, load
from .measure import Timing, in_turns
from .office import generate, new_office


def publishing(bench: Bench) -> None:
    public, statement = bench.work / "public", bench.work / "statement"
    account = "BANAAG" if bench.size == "small" else "BANAAG01"
    with new_office(bench.work / "operator") as office:
        load(office, bench.market)
        office.tuos("issue", "final", JUNE, "--at", "2026-07-13")
        office.tuos("statement", "export", f"{JUNE}-F", "--account", account, "--out", statement)

        def publish() -> Timing:
            shutil.rmtree(public, ignore_errors=True)
            return office.tuos("publish", JUNE, "--out", public, "--at", "2026-07-13")

        published, settled = in_turns(bench.few_times, publish, bench.settle)
    size = sum(file.stat().st_size for file in public.rglob("*.csv")) / MEGABYTE
    bench.results.ratio(f"`publish` of a month ({size:,.0f} MB), to `settle`", published.seconds, settled.seconds)

    own = generate(bench.work / "own", bench.size, "--own", account)
    shutil.rmtree(own / "prices")
    with new_office(bench.work / "member") as member:
        taken, imported = in_turns(1, partial(member.tuos, "import", own, public, "--at", "2026-07-14"),
                                   bench.import_afresh)
        bench.results.ratio("A member's `import` of it, to `import`", taken.seconds, imported.seconds)
        # This stops the benchmark if any line differs.
        bench.against_settle("Its `reconcile --own`, with the tax", member, "reconcile", JUNE, statement, "--own")
    for folder in (public, statement, own):
        shutil.rmtree(folder)
