"""Exact running sums by account and charge, within one trading day."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction

from .clock import hour_of
from .exact import total

Sums = dict[tuple[str, str], Fraction]  # by account and charge


class Ledger:
    def __init__(self) -> None:
        self.trading: Sums = defaultdict(Fraction)
        self.memos: Sums = defaultdict(Fraction)
        self.fees: dict[str, Fraction] = defaultdict(Fraction)
        # Each account's trading amounts by hour. Those with no hour are under None.
        self.hours: dict[str, dict[datetime | None, Fraction]] = defaultdict(lambda: defaultdict(Fraction))

    def add(self, account: str, charge: str, amount: Fraction, end: datetime | None = None) -> None:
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
        for key, amount in other.memos.items():
            self.memos[key] += amount * len(ends)

    def balance(self) -> Fraction:
        return total(self.trading.values())
