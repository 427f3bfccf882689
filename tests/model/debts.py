"""What members owe: debts, receipts, default interest and deferrals (WESM Rules 3.14.6, 3.14.12)."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction
from math import floor

from .clock import DAY, months_after, payment_time
from .exact import MONEY, ZERO, total
from .market import OPERATOR, Lines, Market, Refused
from .records import Debt, NotModelled, Pool, Receipt


def member_totals(market: Market, lines: Lines) -> dict[str, Fraction]:
    """The net of each member's statements; positive is paid to it."""
    totals: dict[str, Fraction] = defaultdict(Fraction)
    for (account, charge), amount in lines.items():
        if not charge.endswith(" memo"):
            totals[market.members.get(account, account)] += amount
    return totals


def open_run(market: Market, run: str, at: datetime) -> None:
    records, totals = market.records, member_totals(market, market.runs[run])
    records.advance(at)
    credits = {member: amount for member, amount in totals.items() if amount > 0}
    records.pools[run] = Pool(credits, dict(credits))
    for member, amount in totals.items():
        if amount < 0 and member == OPERATOR:
            records.pools[run].cash -= amount
        elif amount < 0:
            records.debts.append(Debt(member, run, records.due[run], -amount))
    for receipt in records.receipts.values():
        apply(market, receipt, at)


def debts_of(market: Market, member: str) -> list[Debt]:
    """The open ones, oldest due time first."""
    return sorted((debt for debt in market.records.debts if debt.member == member and debt.principal + debt.interest),
                  key=lambda debt: debt.due)


def running_interest(market: Market, debt: Debt, at: datetime) -> Fraction:
    """Both the due date and the day paid count. The rate is that of the day paid, plus 3 points."""
    if at <= debt.due:
        return ZERO
    days = (at.date() - (debt.charged_to or debt.due.date() - DAY)).days
    return round(debt.principal * (market.percent("interest_rate", at.date()) + Fraction(3, 100)) * days / 360, MONEY)


def owes(market: Market, member: str) -> Fraction:
    return total(debt.principal + debt.interest for debt in debts_of(market, member))


def overdue(market: Market, member: str, at: datetime) -> Fraction:
    return total(debt.principal + debt.interest + running_interest(market, debt, at)
                 for debt in debts_of(market, member) if debt.due < at)


def prepaid(market: Market, member: str) -> Fraction:
    return total(receipt.left for receipt in market.records.receipts.values() if receipt.member == member)


def receive(market: Market, reference: str, member: str, amount: Fraction, at: datetime) -> None:
    seen = market.records.receipts.get(reference)
    if seen and (seen.member, seen.amount) != (member, amount):
        raise Refused(f"{reference} was another payment")
    if not seen:
        market.records.advance(at)
        market.records.receipts[reference] = Receipt(member, amount, at, amount)
        apply(market, market.records.receipts[reference], at)


def apply(market: Market, receipt: Receipt, at: datetime) -> None:
    for debt in debts_of(market, receipt.member):
        if not receipt.left:
            return
        if at > debt.due:
            debt.interest += running_interest(market, debt, at)
            debt.charged_to = at.date()
            market.records.defaults[debt.member].append(debt.due.date())
        interest = min(receipt.left, debt.interest)
        principal = min(receipt.left - interest, debt.principal)
        receipt.left -= interest + principal
        receipt.paid.append((debt, principal))
        debt.interest -= interest
        debt.principal -= principal
        market.records.pools[debt.run].interest += interest
        market.records.pools[debt.run].cash += principal


def reverse(market: Market, reference: str) -> None:
    receipt, pools = market.records.receipts[reference], market.records.pools
    if any(debt.charged_to for debt, _ in receipt.paid):
        raise NotModelled("the reversal of a receipt on a debt that has borne default interest")
    for run, pool in pools.items():
        if total(amount for debt, amount in receipt.paid if debt.run == run) > pool.cash:
            raise Refused(f"{run} has paid out the money of {reference}")
    for debt, amount in receipt.paid:
        debt.principal += amount
        pools[debt.run].cash -= amount
    receipt.left, receipt.paid = ZERO, []


def defer(market: Market, run: str, member: str, first: date, count: int) -> None:
    """Equal instalments a month apart, with the odd centavos in the last."""
    spread = [debt for debt in debts_of(market, member) if debt.run == run]
    whole = total(debt.principal for debt in spread)
    if not whole:
        raise Refused(f"{member} owes nothing on {run}")
    for debt in spread:
        debt.principal = ZERO
    part = Fraction(floor(whole * 100 / count), 100)
    for month, amount in enumerate([part] * (count - 1) + [whole - part * (count - 1)]):
        due = payment_time(months_after(first, month), market.holidays)
        market.records.debts.append(Debt(member, run, due, amount))
