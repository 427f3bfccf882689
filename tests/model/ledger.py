"""Exact running sums by account and charge, within one trading day."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from .clock import hour_of
from .exact import ZERO, total
from .market import Price

Sums = dict[tuple[str, str], Fraction]  # by account and charge


class Site(NamedTuple):
    """Where a term lies. Those of energy and contracts also have their price and quantity."""

    node: str = ""
    region: str = ""
    price: Price | None = None
    mwh: Fraction = ZERO


class Term(NamedTuple):
    account: str
    charge: str
    amount: Fraction  # in each of its intervals
    site: Site = Site()
    ends: tuple[datetime, ...] = ()  # none if it belongs to the whole day


class Ledger:
    def __init__(self) -> None:
        self.trading: Sums = defaultdict(Fraction)
        self.terms: list[Term] = []
        self.memos: Sums = defaultdict(Fraction)
        self.fees: dict[str, Fraction] = defaultdict(Fraction)
        # Each account's trading amounts by hour. Those with no hour are under None.
        self.hours: dict[str, dict[datetime | None, Fraction]] = defaultdict(lambda: defaultdict(Fraction))

    def add(self, account: str, charge: str, amount: Fraction, end: datetime | None = None,
            site: Site = Site()) -> None:
        self.terms.append(Term(account, charge, amount, site, (end,) if end else ()))
        self.trading[account, charge] += amount
        self.hours[account][hour_of(end) if end else None] += amount

    def add_all(self, charge: str, amounts: Iterable[tuple[str, Fraction]], end: datetime | None = None) -> None:
        for account, amount in amounts:
            self.add(account, charge, amount, end)

    def merge(self, other: "Ledger", ends: list[datetime]) -> None:
        """Adds the other's amounts once for each interval end."""
        for hour, count in Counter(map(hour_of, ends)).items():
            for (account, charge), amount in other.trading.items():
                self.trading[account, charge] += amount * count
                self.hours[account][hour] += amount * count
        self.terms += [term._replace(ends=tuple(ends)) for term in other.terms]
        for account, fee in other.fees.items():
            self.fees[account] += fee * len(ends)
        for key, amount in other.memos.items():
            self.memos[key] += amount * len(ends)

    def balance(self) -> Fraction:
        return total(self.trading.values())
