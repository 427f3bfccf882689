"""Paying a period's creditors no more than it has collected (WESM Rules 3.14.7)."""

from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from .books import Books
from .exact import MONEY, ZERO, largest_remainder, total
from .market import Market
from .records import OPERATOR, NotModelled, Payout, PayoutReturn, Refused, Run, Share
from .view import view_on


class Line(NamedTuple):
    member: str
    owed: Fraction  # with the default interest and the funds repaid
    paid: Fraction  # likewise
    interest: Fraction
    funds_repaid: Fraction
    applied: Fraction  # the part of what is paid that goes to the member's own debts


def within(cash: Fraction, claims: dict[str, Fraction]) -> dict[str, Fraction]:
    """The claims, or their shares of too little cash."""
    shares = largest_remainder(max(min(cash, total(claims.values())), ZERO), claims, MONEY)
    return {member: shares.get(member, ZERO) for member in claims}


def sets_off_all(market: Market, at: datetime) -> bool:
    """Whether a payout first pays the member's overdue debts of other periods and markets."""
    return market.parameter("payout_set_off", at.date()) == "all"


def pay_out(market: Market, run: Run, at: datetime) -> list[Line]:
    """Shares that were kept, and default interest, come first. What is left at the end repays other funds."""
    if any(share.at > at and share.run.pool == run.pool for share in market.log.of(Share)):
        raise NotModelled("a payout that is dated before another of its period")
    books = Books(view_on(market, at))
    pool, batch = books.pools[run.pool], len(market.log.events)
    pool.share_interest()
    pool.set_off(at)
    cash, owed = min(pool.cash, books.bank()), pool.owed()
    members = sorted({*owed, *pool.earned, OPERATOR})
    kept = within(cash, {member: min(pool.kept[member], owed[member]) for member in members})
    cash -= total(kept.values())
    interest = within(cash, {member: pool.earned[member] for member in members})
    cash -= total(interest.values())
    shared = within(cash, {member: owed[member] - kept[member] for member in members})
    cash -= total(shared.values())
    waiting = any(books.held.get(member) and owed[member] for member in members)
    repaid = ZERO if waiting else max(min(cash, pool.advanced), ZERO)
    lines = []
    for member in members:
        principal, funds = kept[member] + shared[member], repaid if member == OPERATOR else ZERO
        claim, paid = owed[member] + pool.earned[member] + funds, principal + interest[member] + funds
        if books.held.get(member):
            market.log.append(Share(at, member, run, batch, principal))
            lines.append(Line(member, claim, ZERO, ZERO, ZERO, ZERO))
            continue
        applied = min(paid - funds, books.overdue(member, at)) if sets_off_all(market, at) else ZERO
        if paid:
            market.log.append(Payout(at, member, run, batch, principal, interest[member], funds, applied))
        lines.append(Line(member, claim, paid, interest[member], funds, applied))
    return [line for line in lines if line.owed]


def record_return(market: Market, reference: str, at: datetime) -> None:
    """A line's reference is its run and its position."""
    name, _, position = reference.rpartition("-")
    payout = market.log.find(Payout, int(position))
    if name != payout.run.subject or at < payout.at:
        raise Refused(f"no payment list held {reference} by then")
    if payout.applied:
        raise NotModelled("the return of a payout that also paid its member's debts")
    if all(earlier.payout is not payout for earlier in market.log.of(PayoutReturn)):
        market.log.append(PayoutReturn(at, payout.subject, payout))
