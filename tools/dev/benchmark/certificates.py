"""Withholding certificates by the hundred thousand."""

import itertools
from functools import partial

from .bench import JUNE, Bench, load
from .measure import Timing, in_turns
from .office import Office, new_office

HEADER = "certificate,period,buyer,seller,amount\n"


def certificates(bench: Bench) -> None:
    references = itertools.count()
    file = bench.work / "given.csv"
    with new_office(bench.work / "certified") as certified, new_office(bench.work / "plain") as plain:
        for office in (certified, plain):
            load(office, bench.market)
            office.tuos("issue", "final", JUNE, "--at", "2026-07-13")
        pairs = certified.tuos("tax", "certificates", JUNE, "--missing").rows()

        def certify(period: str, count: int, *options: str) -> Timing:
            """Only June has a final, so those of the other months are for nothing."""
            file.write_text(HEADER + "".join(
                f"{period}-{number},{period},{each['buyer']},{each['seller']},{each['open'] if period == JUNE else 0}\n"
                for number, each in enumerate(pairs[:count])))
            return certified.tuos("import", file, "--at", "2026-07-20", *options)

        few = certify("2025-06", len(pairs) // 10)
        for month in range(2025 * 12 + 6, 2026 * 12 + 5):
            certify(f"{month // 12}-{month % 12 + 1:02}", len(pairs))
        last = certify(JUNE, len(pairs))
        bench.results.ratio(f"`import` of a twelfth month of {len(pairs):,} certificates, to a first tenth of that",
                            last.seconds, few.seconds)
        certified.rest()
        member = pairs[0]["buyer"]

        def payment(office: Office) -> Timing:
            file.write_text(f"payment,member,amount,received\nX-{next(references)},{member},1,2026-07-21 10:00\n")
            return office.tuos("import", file, "--at", "2026-07-22")

        many, none = in_turns(bench.times, partial(payment, certified), partial(payment, plain))
        bench.results.ratio("A payment with that year of certificates, to one with none", many.seconds, none.seconds)
        bench.against_settle("`tax certificates` of one member and month", certified, "tax", "certificates", JUNE,
                             "--member", member)
