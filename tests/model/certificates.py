"""Withheld tax by pair of members, and the buyers' certificates for it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from .exact import MONEY, ZERO, number, show
from .market import Market
from .records import Event, NotModelled, Refused, Run
from .tables import Row

Key = tuple[str, str, str, str]  # period, market, buyer, seller


@dataclass(frozen=True, eq=False)
class Certificate(Event):
    """The subject is its id."""

    TYPE = "certificate"
    key: Key
    amount: Fraction


def certificate_from(row: Row, at: datetime) -> Certificate:
    key = row["period"], row.get("market") or "energy", row["buyer"], row["seller"]
    return Certificate(at, row["certificate"], key, number(row["amount"], MONEY))


def withheld(market: Market) -> dict[Key, Fraction]:
    """An adjustment taxes the whole period afresh, so the latest run has it all."""
    found: dict[Key, Fraction] = {}
    for run in {(run.period, run.market): run for run in market.log.of(Run) if run.kind != "P"}.values():
        first, *others = market.withheld[run.subject]
        if any(other != first for other in others):
            raise NotModelled(f"what a pair withheld on {run.subject} depends on which cells are rounded up")
        found |= {(run.period, run.market, buyer, seller): amount for (seller, buyer), amount in first.items()}
    return found


def certified(market: Market) -> dict[Key, Fraction]:
    sums: dict[Key, Fraction] = defaultdict(Fraction)
    for certificate in {each.subject: each for each in market.log.of(Certificate)}.values():
        sums[certificate.key] += certificate.amount
    return sums


def check_certificates(market: Market) -> None:
    limits = withheld(market)
    for key, amount in certified(market).items():
        if amount > limits.get(key, ZERO):
            raise Refused(f"certificates pass what was withheld: {' '.join(key)}")


def certificate_rows(market: Market, period: str, options: dict[str, str]) -> list[Row]:
    taken, shown, rows = withheld(market), certified(market), []
    for key in sorted({*taken, *shown}):
        amount, proved = taken.get(key, ZERO), shown[key]
        if period in ("", key[0]) and options.get("member", key[2]) in key[2:] and (
                amount != proved if "missing" in options else amount or proved):
            rows.append(dict(zip(("period", "market", "buyer", "seller"), key), withheld=show(amount, MONEY),
                             certified=show(proved, MONEY), open=show(amount - proved, MONEY)))
    return rows
