"""The money of one billing period in one market, over its final and adjustments (WESM Rules 3.14.7)."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from .debts import Debt
from .exact import MONEY, ZERO, largest_remainder, total
from .records import OPERATOR, NotModelled, Payout, Run, Share


@dataclass
class Credit:
    member: str
    run: Run
    amount: Fraction  # less any set-off
    unpaid: Fraction


class Pool:
    def __init__(self, final: Run) -> None:
        self.final = final
        self.credits: list[Credit] = []
        self.debts: list[Debt] = []
        self.cash = ZERO  # below zero if the period paid out more than it proves to have collected
        self.collected = ZERO  # principal
        self.paid_out = ZERO  # principal
        self.advanced = ZERO  # other funds that are not yet repaid
        self.unshared: dict[Run, Fraction] = defaultdict(Fraction)  # default interest, by the run that bore it
        # By member: its interest that is shared and unpaid, its shares that did not reach it, and what it got too much.
        self.earned: dict[str, Fraction] = defaultdict(Fraction)
        self.kept: dict[str, Fraction] = defaultdict(Fraction)
        self.owed_back: dict[str, Fraction] = defaultdict(Fraction)

    def owed(self) -> dict[str, Fraction]:
        """The principal that each creditor still waits for."""
        result: dict[str, Fraction] = defaultdict(Fraction)
        for credit in self.credits:
            result[credit.member] += credit.unpaid
        return result

    def debts_of(self, member: str) -> list[Debt]:
        """Oldest due time first."""
        return sorted((debt for debt in self.debts if debt.member == member), key=lambda debt: debt.due)

    def funds_limit(self) -> Fraction:
        """The shortfall (3.14.7(c)), and the receipts already paid out, whose reversal funds may have to cover."""
        interest = total(self.unshared.values()) + total(self.earned.values())
        return total(self.owed().values()) + interest - self.cash + max(min(self.collected, self.paid_out), ZERO)

    def collect_interest(self, debt: Debt, amount: Fraction) -> None:
        debt.interest_paid += amount
        self.unshared[debt.run] += amount

    def share_interest(self) -> None:
        """Among the creditors of the run that bore it, or of the period if the run has none left."""
        for run, amount in self.unshared.items():
            credits = [credit for credit in self.credits if credit.run is run and credit.amount] or self.credits
            weights = {credit.member: total(each.amount for each in credits if each.member == credit.member)
                       for credit in credits}
            if amount and not any(weights.values()):
                raise NotModelled(f"default interest on {run.subject}, whose period has no creditor left")
            for member, share in largest_remainder(amount, weights, MONEY).items():
                self.earned[member] += share
        self.unshared.clear()

    def reduce_credits(self, member: str, limit: Fraction) -> Fraction:
        """Oldest first. Returns how much of the limit they took."""
        left = limit
        for credit in self.credits:
            if credit.member == member:
                part = min(left, credit.unpaid)
                credit.unpaid -= part
                left -= part
        return limit - left

    def set_off(self, at: datetime) -> None:
        """Leaves each member with only credits or only debts: the oldest first, and principal before interest."""
        for member, amount in self.earned.items():
            net = amount - self.owed_back[member]
            self.earned[member], self.owed_back[member] = max(net, ZERO), max(-net, ZERO)
        for member, amount in self.earned.items():
            part = min(amount, total(debt.principal for debt in self.debts_of(member)))
            if part:  # a debtor of the period is not paid its share of interest, but credited with it
                self.earned[member] -= part
                self.credits.append(Credit(member, self.final, part, part))
        for credit in self.credits:
            before, debts = credit.unpaid, self.debts_of(credit.member)
            for debt in debts:
                credit.unpaid -= debt.cancel(credit.unpaid, at)
            for debt in debts:
                interest = debt.cancel_interest(credit.unpaid)
                credit.unpaid -= interest
                self.collect_interest(debt, interest)
            credit.amount -= before - credit.unpaid
        for member, amount in self.owed_back.items():
            self.owed_back[member] -= self.reduce_credits(member, amount)

    def keep(self, share: Share) -> None:
        self.kept[share.subject] = max(self.kept[share.subject], share.principal)

    def pay(self, payout: Payout) -> None:
        """The money left, whatever the facts now say that the member should have got."""
        member, repaid = payout.subject, min(payout.funds, self.advanced)
        self.cash -= payout.principal + payout.interest + payout.funds
        self.paid_out += payout.principal
        self.advanced -= repaid
        self.earned[member] -= payout.interest
        self.kept[member] = max(self.kept[member] - payout.principal, ZERO)
        self.owed_back[member] += payout.principal - self.reduce_credits(member, payout.principal)
        self.owed_back[OPERATOR] += payout.funds - repaid

    def take_back(self, payout: Payout) -> None:
        """The bank returned it, so it is owed again."""
        member = payout.subject
        self.cash += payout.principal + payout.interest + payout.funds
        self.paid_out -= payout.principal
        self.advanced += payout.funds
        self.earned[member] += payout.interest
        self.kept[member] += payout.principal
        self.credits.append(Credit(member, payout.run, ZERO, payout.principal))

    def bear(self, loss: Fraction) -> None:
        """Principal that is written off falls on those who still wait, and then on the funds that paid the others."""
        owed = self.owed()
        borne = min(loss, total(owed.values()))
        for member, share in largest_remainder(borne, owed, MONEY).items():
            self.reduce_credits(member, share)
        self.advanced -= min(loss - borne, self.advanced)
