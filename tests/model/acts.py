"""Records receipts and the acts that move money, each within its limit."""

from dataclasses import replace
from datetime import date, datetime

from .books import Books
from .clock import months_after, payment_time
from .exact import ZERO, total
from .market import Market
from .records import Deferral, Receipt, Refused, Reversal, Run, Transfer, Waiver, WriteOff
from .view import view_at, view_on


def standing_receipt(market: Market, reference: str) -> Receipt | None:
    void = {reversal.receipt for reversal in market.log.of(Reversal)}
    return next((each for each in market.log.of(Receipt) if each.reference == reference and each not in void), None)


def receive(market: Market, new: Receipt) -> None:
    """The same row again is a repeat, even after its reversal."""
    if any((each.reference, each.subject, each.amount, each.at) == (new.reference, new.subject, new.amount, new.at)
           for each in market.log.of(Receipt)):
        return
    if standing_receipt(market, new.reference):
        raise Refused(f"{new.reference} is another payment, which stands")
    market.log.append(new)


def reverse(market: Market, reference: str, at: datetime) -> None:
    receipt = standing_receipt(market, reference)
    if receipt is None or at < receipt.at:
        raise Refused(f"no receipt {reference} stands by then")
    before = Books(view_at(market, at))
    market.log.append(Reversal(at, receipt.subject, receipt))
    for key, pool in Books(view_at(market, at)).pools.items():
        if pool.cash < min(before.pools[key].cash, ZERO):
            raise Refused(f"{pool.final.subject} has paid out the money of {reference}")


def is_repeat(market: Market, act: Transfer) -> bool:
    for earlier in market.log.of(type(act)):
        if earlier.reference == act.reference:
            if (earlier.subject, earlier.amount) != (act.subject, act.amount):
                raise Refused(f"{act.reference} was another {act.TYPE}")
            return True
    return False


def transfer(market: Market, act: Transfer) -> None:
    """Refused if it passes its limit, or takes an act with a later date further past its own."""
    if is_repeat(market, act):
        return
    before = Books(view_at(market, act.at)).excess
    market.log.append(act)
    for each, excess in Books(view_at(market, act.at)).excess.items():
        if excess > before.get(each, ZERO):
            raise Refused(f"the {each.TYPE} of {each.at} would pass its limit by {float(excess):.2f}")


def give_up(market: Market, act: Waiver | WriteOff) -> None:
    """With no amount, it takes all that it can."""
    if not act.amount:
        if any(earlier.reference == act.reference for earlier in market.log.of(type(act))):
            return
        debts = Books(view_on(market, act.at)).pools[act.run.pool].debts_of(act.subject)
        act = replace(act, amount=total(
            debt.interest + debt.running(act.at) + (debt.interest_paid if isinstance(act, Waiver) else debt.principal)
            for debt in debts))
    if not act.amount:
        raise Refused(f"there is nothing for a {act.TYPE}")
    transfer(market, act)


def defer(market: Market, run: Run, member: str, first: date, count: int, waives_interest: bool, at: datetime) -> None:
    dues = tuple(payment_time(months_after(first, month), market.holidays) for month in range(count))
    if any((each.subject, each.run, each.dues) == (member, run, dues) and each.at <= at
           for each in market.log.of(Deferral)):
        return
    if not any(debt.run is run and debt.principal for debt in Books(view_on(market, at)).debts(member)):
        raise Refused(f"{member} owes nothing on {run.subject}")
    market.log.append(Deferral(at, member, run, dues, waives_interest))
