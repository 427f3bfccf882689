"""What is owed on the facts as now known, less the money that moved. It is worked out afresh for each question."""

from collections import defaultdict
from datetime import datetime
from fractions import Fraction

from . import relief
from .clock import payment_time
from .collection import Payment, Pools
from .debts import Debt
from .exact import ZERO, total
from .membership import Membership
from .pools import Credit, Pool
from .records import (Deferral, Event, Funds, Hold, Notice, Payout, PayoutReturn, Receipt, Refund, Reversal, Run,
                      SecurityMove, Share, Waiver, WriteOff)
from .view import View


class Books:
    def __init__(self, view: View) -> None:
        self.view, self.holidays = view, view.market.holidays
        self.pools: Pools = {}
        self.preliminaries: dict[tuple[str, str], Run] = {}  # the latest, by period and market
        self.prepaid: dict[str, Fraction] = defaultdict(Fraction)
        self.held: dict[str, bool] = {}
        self.excess: dict[Event, Fraction] = {}  # by how much an act passed its limit at its time
        self.clock = datetime.min
        for event in view.events:
            if event.at <= view.until:
                self.look_back(event.at, inclusive=False)
                self.advance(event.at)
                self.apply(event)
        self.look_back(view.until, inclusive=True)
        self.advance(view.until)

    def debts(self, member: str) -> list[Debt]:
        """Paid or not, oldest due time first."""
        return sorted((debt for pool in self.pools.values() for debt in pool.debts if debt.member == member),
                      key=lambda debt: debt.due)

    def owes(self, member: str) -> Fraction:
        return (total(debt.unpaid for debt in self.debts(member))
                + total(pool.owed_back[member] for pool in self.pools.values()))

    def overdue(self, member: str, at: datetime) -> Fraction:
        return total(debt.overdue(at) for debt in self.debts(member))

    def foreseen(self, member: str) -> list[Debt]:
        """What it would owe on the latest preliminary of each period and market that has no final."""
        return [Debt.billed(self.view.market, member, run, run.due) for key, run in self.preliminaries.items()
                if key not in self.pools and run.totals.get(member, ZERO) < 0]

    def drawable(self, draw: SecurityMove) -> Fraction:
        """3.14.11.2(c): a contingent drawdown on a member in default may also take what is not yet due."""
        member, at, debts = draw.subject, draw.at, self.debts(draw.subject)
        if draw.contingent and (self.overdue(member, at) or self.is_suspended(member, at)):
            return (self.owes(member) + total(debt.running(at) - debt.spared for debt in debts)
                    + total(debt.bearing for debt in self.foreseen(member)) - self.prepaid[member])
        return total(debt.overdue(at) - debt.spared for debt in debts if debt.due < at)

    def is_suspended(self, member: str, at: datetime) -> bool:
        return Membership([event for event in self.view.events if event.at <= at], member).suspension is not None

    def bank(self) -> Fraction:
        return total(self.prepaid.values()) + total(pool.cash for pool in self.pools.values())

    def look_back(self, to: datetime, inclusive: bool) -> None:
        """What another's reversal adds to a debt, beyond what the books showed until then, is owed back."""
        reversals = [each for each in self.view.market.log.of(Reversal) if each.receipt not in self.view.events]
        times = {each.at for each in reversals} | {debt.due for pool in self.pools.values() for debt in pool.debts}
        for at in sorted(at for at in times if self.clock <= at and (at < to or inclusive and at == to)):
            uncleared = {each.receipt for each in reversals if each.receipt.at <= at <= each.at <= self.view.until}
            if not uncleared:
                continue
            self.advance(at)
            for member in {debt.member for pool in self.pools.values() for debt in pool.debts if debt.principal}:
                others = [receipt for receipt in uncleared if receipt.subject != member]
                if others:
                    self.spare(member, Books(self.view.as_shown(at, others)))
            self.spend_prepayments(at)

    def spare(self, member: str, shown: "Books") -> None:
        told = {(debt.run, debt.due): debt.principal for debt in shown.debts(member)}
        for debt in self.debts(member):
            added = max(debt.principal - told.get((debt.run, debt.due), ZERO), ZERO)
            debt.principal -= added
            self.pools[debt.run.pool].owed_back[member] += added

    def advance(self, to: datetime) -> None:
        """Prepayments pay the instalments that fall due on the way."""
        dues = {debt.due for pool in self.pools.values() for debt in pool.debts if debt.deferred}
        for due in sorted(due for due in dues if self.clock < due <= to):
            self.spend_prepayments(due)
        self.clock = to

    def apply(self, event: Event) -> None:
        member = event.subject
        match event:
            case Run(kind="P"):
                self.preliminaries[event.pool] = event
                return
            case Run():
                self.open(event)
            case Receipt():
                self.prepaid[member] += event.amount
            case SecurityMove(move="draw"):
                self.limit(event, event.amount - self.drawable(event))
                self.prepaid[member] += event.amount - self.spend(member, event.amount, event.at, drawn=True)
            case Refund() | SecurityMove(move="restore"):
                free = self.bank() - total(max(pool.cash, ZERO) for pool in self.pools.values())
                self.limit(event, event.amount - min(self.prepaid[member], free))
                self.prepaid[member] -= event.amount
            case PayoutReturn():
                self.pools[event.payout.run.pool].take_back(event.payout)
            case Funds() | Share() | Deferral() | Waiver() | WriteOff() if event.run.pool in self.pools:
                self.apply_to_pool(event, self.pools[event.run.pool])
            case Hold():
                self.held[member] = event.held
            case Notice(kind="suspension"):  # 3.15.11.3
                for debt in self.debts(member):
                    debt.due = min(debt.due, event.at)
            case _:
                return
        self.spend_prepayments(event.at)

    def apply_to_pool(self, event: Event, pool: Pool) -> None:
        match event:
            case Funds():
                self.limit(event, event.amount - pool.funds_limit())
                pool.cash += event.amount
                pool.advanced += event.amount
            case Share():
                self.pay(event, pool)
            case Deferral() if not relief.is_replaced(event, self.view):
                relief.defer(event, pool, self.holidays)
            case Waiver():
                given_up, repaid = relief.waive(event, pool)
                self.limit(event, event.amount - given_up - repaid)
                self.prepaid[event.subject] += repaid
            case WriteOff():
                self.limit(event, event.amount - relief.write_off(event, pool))

    def limit(self, event: Event, excess: Fraction) -> None:
        self.excess[event] = max(excess, ZERO)

    def open(self, run: Run) -> None:
        """The due time follows the calendar as now known, and is never before the printed one."""
        pool, due = self.pools.setdefault(run.pool, Pool(run)), payment_time(run.due.date(), self.holidays)
        for member, amount in run.totals.items():
            if amount > 0:
                pool.credits.append(Credit(member, run, amount, amount))
            elif amount < 0:
                pool.debts.append(Debt.billed(self.view.market, member, run, due))

    def pay(self, share: Share, pool: Pool) -> None:
        pool.share_interest()
        if isinstance(share, Payout):
            pool.pay(share)
            self.prepaid[share.subject] += share.applied
        else:
            pool.keep(share)
        for other in self.view.market.log.events:
            if isinstance(other, Payout) and other.batch == share.batch and other not in self.view.events:
                pool.keep(other)  # a line that was withdrawn from a list that stands

    def spend_prepayments(self, at: datetime) -> None:
        for pool in self.pools.values():
            pool.set_off(at)
        for member, amount in self.prepaid.items():
            if amount > 0:
                self.prepaid[member] -= self.spend(member, amount, at)

    def spend(self, member: str, amount: Fraction, at: datetime, drawn: bool = False) -> Fraction:
        """What is owed back comes last. Returns how much it spent."""
        payment, debts = Payment(self.pools, amount, at, drawn), self.debts(member)
        if self.view.market.parameter("receipt_order", at.date()) == "kind":
            payment.by_kind(debts)
        payment.by_age(debts)
        payment.pay_back(member)
        return amount - payment.left - payment.reserved
