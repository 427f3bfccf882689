"""A period's exact sums by party and charge, and their rounding into statement lines."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from fractions import Fraction

from .exact import MONEY, ZERO, largest_remainder, total
from .holdings import Held, Holding, Part, pooled
from .ledger import Ledger
from .records import OPERATOR, Lines, Party

THE_OPERATOR = Party(OPERATOR, OPERATOR)


class Bill:
    def __init__(self, which: str) -> None:
        self.closing = "surplus" if which == "energy" else "reserve-recovery"  # takes the rounding remainder
        self.trading: Lines = defaultdict(Fraction)
        self.memos: Lines = defaultdict(Fraction)
        self.fees: dict[Party, Fraction] = defaultdict(Fraction)
        # Each party's trading amounts by hour, but for other charges and holds. Those with no hour are under None.
        self.hours: dict[Party, dict[datetime | None, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        self.other_charges: list[tuple[Party, Party, Fraction]] = []  # who receives, who pays, and how much
        # By order and party, the held terms by their hours.
        self.held_hours: dict[tuple[str, Party], dict[datetime | None, Fraction]] = defaultdict(
            lambda: defaultdict(Fraction))
        self.held: Held = defaultdict(Fraction)  # without the sales, and with other charges not yet rounded
        # Each held period, with what was unbilled before this period's releases and after them.
        self.released: list[tuple[Holding, Held, Held]] = []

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

    def add_hold(self, order: str, ledger: Ledger, party: Callable[[str], Party]) -> None:
        for (account, charge), amount in ledger.trading.items():
            self.trading[party(account), charge] += amount
            self.held[Part(order, party(account), "amount")] += amount

    def holding(self, period: str) -> Holding:
        """A held term is on the side of its hour. The rest is divided as the party's sales and purchases are."""
        net: dict[Party, Fraction] = defaultdict(Fraction)
        for (party, charge), amount in self.trading_lines().items():
            net[party] += ZERO if charge in ("other", "held", "released") else amount
        # A stray positive centavo is no purchase.
        sales = {party: max(round(total(hour for hour in self.hours[party].values() if hour > 0), MONEY), amount)
                 for party, amount in net.items()}
        held = {part: round(amount, MONEY) for part, amount in self.held.items()}
        for order in {part.order for part in held}:
            for party, amount in pooled({part: each for part, each in held.items() if part.order == order}).items():
                terms, sold_in_all = self.held_hours[order, party].items(), sales.get(party, ZERO)
                sold = round(total(term for hour, term in terms if self.hours[party][hour] > 0), MONEY)
                bought = round(total(term for hour, term in terms if self.hours[party][hour] <= 0), MONEY)
                selling = sold_in_all / (2 * sold_in_all - net[party]) if sold_in_all else ZERO
                held[Part(order, party, "sales")] = sold + round((amount - sold - bought) * selling, MONEY)
        return Holding(period, sales, dict(net), {part: amount for part, amount in held.items() if amount})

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
