"""Exact running sums by account and charge, and their rounding into statement lines."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction

from .clock import hour_of
from .exact import MONEY, ZERO, largest_remainder, total
from .market import OPERATOR, Lines


class Ledger:
    def __init__(self) -> None:
        self.trading: Lines = defaultdict(Fraction)
        self.memos: Lines = defaultdict(Fraction)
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

    def trading_lines(self) -> Lines:
        """Each line rounded once. The centavos by which they then miss zero go over the surplus lines."""
        assert self.balance() == 0, "the exact trading amounts must sum to zero"
        lines = {key: round(amount, MONEY) for key, amount in self.trading.items()}
        miss = -total(lines.values())
        sizes = {account: abs(amount) for (account, charge), amount in lines.items() if charge == "surplus"}
        for account, share in (largest_remainder(miss, sizes, MONEY) or {OPERATOR: miss}).items():
            lines[account, "surplus"] = lines.get((account, "surplus"), ZERO) + share
        return lines

    def memo_lines(self) -> Lines:
        return {key: round(amount, MONEY) for key, amount in self.memos.items()}

    def fee_lines(self) -> Lines:
        """The operator receives the sum of the rounded fees."""
        lines = {(account, "market-fee"): -round(fee, MONEY) for account, fee in self.fees.items()}
        return {**lines, (OPERATOR, "market-fee"): -total(lines.values())}
