"""What a deferral, a waiver and a write-off do to a member's debts on a period."""

from collections.abc import Set
from datetime import date
from fractions import Fraction
from math import floor

from .clock import payment_time
from .debts import Debt
from .exact import ZERO, total
from .pools import Pool
from .records import Deferral, Waiver, WriteOff
from .view import View


def is_replaced(order: Deferral, view: View) -> bool:
    """Of entries with the same instalments, only the earliest counts."""
    return order is not next(each for each in view.of(Deferral)
                             if (each.subject, each.run, each.dues) == (order.subject, order.run, order.dues))


def defer(order: Deferral, pool: Pool, holidays: Set[date]) -> None:
    """Equal instalments, with the odd centavos in the last. The interest that had run falls due with the first."""
    spread = [debt for debt in pool.debts_of(order.subject) if debt.run is order.run and debt.principal]
    if not spread:
        return
    vat, trade = total(debt.vat for debt in spread), total(debt.principal - debt.fees for debt in spread)
    whole = total(debt.cancel(debt.principal, order.at) for debt in spread)
    interest = total(debt.cancel_interest(debt.interest) for debt in spread)
    part = Fraction(floor(whole * 100 / len(order.dues)), 100)
    instalments, later = [], whole
    for place, due in enumerate(order.dues, 1):
        amount = part if place < len(order.dues) else later
        later -= amount  # the later instalments hold the VAT, and then the energy
        instalments.append(Debt(spread[0].market, order.subject, order.run, payment_time(due.date(), holidays), amount,
                                max(vat - later, ZERO), max(trade - later, ZERO), deferred=True))
    instalments[0].interest = ZERO if order.waives_interest else interest
    pool.debts += instalments


def waive(waiver: Waiver, pool: Pool) -> tuple[Fraction, Fraction]:
    """Returns the interest given up that was unpaid or running, and that which was paid and goes back."""
    debts, left, repaid = pool.debts_of(waiver.subject), waiver.amount, ZERO
    for debt in debts:
        if debt.principal:
            debt.charge(waiver.at)
        left -= debt.cancel_interest(left)
    for debt in debts:
        part = min(left - repaid, debt.interest_paid)
        pool.collect_interest(debt, -part)
        repaid += part
    pool.cash -= repaid
    if any(amount < 0 for amount in pool.unshared.values()):
        pool.share_interest()
    return waiver.amount - left, repaid


def write_off(act: WriteOff, pool: Pool) -> Fraction:
    """Principal first, and then unpaid interest. Returns how much there was to give up."""
    debts, left = pool.debts_of(act.subject), act.amount
    for debt in debts:
        left -= debt.cancel(left, act.at, charge_at_once=True)
    pool.bear(act.amount - left)
    for debt in debts:
        left -= debt.cancel_interest(left)
    return act.amount - left
