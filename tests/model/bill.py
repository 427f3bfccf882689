"""A period's exact sums by party and charge, and their rounding into statement lines."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from fractions import Fraction

from .exact import MONEY, ZERO, largest_remainder, total
from .ledger import Ledger
from .records import OPERATOR, Lines, Party

THE_OPERATOR = Party(OPERATOR, OPERATOR)


class Bill:
    def __init__(self, which: str) -> None:
        self.closing = "surplus" if which == "energy" else "reserve-recovery"  # takes the rounding remainder
        self.trading: Lines = defaultdict(Fraction)
        self.memos: Lines = defaultdict(Fraction)
        self.fees: dict[Party, Fraction] = defaultdict(Fraction)
        # Each party's trading amounts by hour, but for other charges. Those with no hour are under None.
        self.hours: dict[Party, dict[datetime | None, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        self.other_charges: list[tuple[Party, Party, Fraction]] = []  # who receives, who pays, and how much

    def add(self, ledger: Ledger, party: Callable[[str], Party]) -> None:
        """WESM Rules 2.4: `party` says who held each account on the ledger's day."""
        for sums, by_account in (self.trading, ledger.trading), (self.memos, ledger.memos):
            for (account, charge), amount in by_account.items():
                sums[party(account), charge] += amount
        for account, fee in ledger.fees.items():
            self.fees[party(account)] += fee
        for account, hours in ledger.hours.items():
            for hour, amount in hours.items():
                self.hours[party(account)][hour] += amount

    def add_other_charge(self, party: Party, counterparty: Party, amount: Fraction) -> None:
        self.trading[party, "other"] += amount
        self.trading[counterparty, "other"] -= amount
        self.other_charges.append((party, counterparty, amount) if amount > 0 else (counterparty, party, -amount))

    def trading_lines(self) -> Lines:
        """Each line rounded once. The centavos by which they then miss zero go over the closing lines."""
        assert total(self.trading.values()) == 0, "the exact trading amounts must sum to zero"
        lines = {key: round(amount, MONEY) for key, amount in self.trading.items()}
        miss = -total(lines.values())
        sizes = {party: abs(amount) for (party, charge), amount in lines.items() if charge == self.closing}
        for party, share in (largest_remainder(miss, sizes, MONEY) or {THE_OPERATOR: miss}).items():
            lines[party, self.closing] = lines.get((party, self.closing), ZERO) + share
        return lines

    def memo_lines(self) -> Lines:
        return {key: round(amount, MONEY) for key, amount in self.memos.items()}

    def fee_lines(self) -> Lines:
        """The operator receives the sum of the rounded fees."""
        lines = {(party, "market-fee"): -round(fee, MONEY) for party, fee in self.fees.items()}
        return {**lines, (THE_OPERATOR, "market-fee"): -total(lines.values())}
