"""The order in which a member's money pays its debts."""

from collections.abc import Callable
from datetime import datetime
from fractions import Fraction

from .debts import Debt
from .exact import ZERO
from .pools import Pool

Pools = dict[tuple[str, str], Pool]  # by period and market


class Payment:
    """One sum while it is spent. A drawdown passes over the VAT that is outside default."""

    def __init__(self, pools: Pools, amount: Fraction, at: datetime, drawn: bool) -> None:
        self.pools, self.left, self.at, self.drawn = pools, amount, at, drawn
        self.reserved = ZERO  # for instalments that are not yet due

    def by_kind(self, debts: list[Debt]) -> None:
        """Pays those that are due, kind by kind and within a kind the oldest first."""
        due = [debt for debt in debts if debt.due <= self.at and debt.unpaid]
        for debt in due:
            debt.charge(self.at)
        kinds: list[Callable[[Debt], None]] = [
            lambda debt: self.pay_interest(debt, debt.interest_on_fees),
            lambda debt: self.pay_principal(debt, debt.fees),
            lambda debt: self.pay_interest(debt, debt.interest),
            lambda debt: self.pay_principal(debt, debt.principal - debt.vat),
            lambda debt: self.pay_principal(debt, debt.principal)]
        for pay in kinds:
            for debt in due:
                pay(debt)

    def by_age(self, debts: list[Debt]) -> None:
        for debt in debts:
            if debt.deferred and self.at < debt.due:  # 3.15.11.2(b)
                self.reserved += self.take(debt.unpaid)
            elif self.left and debt.unpaid:
                debt.charge(self.at)
                self.pay_interest(debt, debt.interest)
                self.pay_principal(debt, debt.principal)

    def pay_back(self, member: str) -> None:
        for pool in self.pools.values():
            part = self.take(pool.owed_back[member])
            pool.owed_back[member] -= part
            pool.cash += part

    def pay_interest(self, debt: Debt, limit: Fraction) -> None:
        pool, part = self.pools[debt.run.pool], debt.cancel_interest(self.take(limit))
        pool.collect_interest(debt, part)
        pool.cash += part

    def pay_principal(self, debt: Debt, limit: Fraction) -> None:
        pool, part = self.pools[debt.run.pool], self.take(min(limit, debt.bearing) if self.drawn else limit)
        debt.principal -= part
        pool.collected += part
        pool.cash += part

    def take(self, limit: Fraction) -> Fraction:
        part = min(self.left, limit)
        self.left -= part
        return part
