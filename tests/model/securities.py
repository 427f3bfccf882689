"""Posting, drawing, restoring and releasing security (WESM Rules 3.15.3, 3.15.6, 3.15.7)."""

from datetime import datetime
from fractions import Fraction

from .acts import is_repeat, transfer
from .clock import months_after, period_days, period_of
from .demands import demands
from .exact import total
from .market import Market
from .prudential import Position
from .records import Notice, Refused, Security, SecurityMove
from .view import view_at


def require_clean(market: Market, member: str, at: datetime) -> None:
    """On the facts as now known, it was not in default at any time in this period or the six before it."""
    view = view_at(market, at)
    ends = [at if debt.overdue(at) else debt.late_until for debt in Position(view, member).books.debts(member)]
    ends += [demand.met or at for demand in demands(view, member) if demand.was_missed(at)]
    ends += [notice.at for notice in view.of(Notice)
             if notice.subject == member and notice.kind == "suspension" and not notice.cause]
    since = months_after(period_days(period_of(at.date()))[0], -6)
    if any(end and end.date() >= since for end in ends):
        raise Refused(f"{member} has been in default since {since}")


def require_releasable(market: Market, member: str, at: datetime) -> None:
    """Asked once the release is in the log."""
    require_clean(market, member, at)
    after = Position(view_at(market, at), member)
    if after.lacking() or after.shortfall():
        raise Refused("a release must leave the maximum and the actual exposure covered")


def terms(security: Security) -> tuple[object, ...]:
    return security.member, security.form, security.amount, security.first, security.last


def post(market: Market, new: Security, reason: str) -> None:
    old = {each.subject: each for each in market.log.of(Security)}.get(new.subject)
    if old and terms(old) == terms(new):
        return
    if old and (old.member, old.form) != (new.member, new.form):
        raise Refused(f"{new.subject} keeps its member and form")
    market.log.append(new)
    if old and new.amount < old.amount and not reason:
        require_releasable(market, new.member, new.at)
    elif new.form != "cash" and not reason:
        require_clean(market, new.member, new.at)


def move(market: Market, name: str, verb: str, reference: str, amount: Fraction, at: datetime,
         contingent: bool) -> None:
    security = {each.subject: each for each in market.log.of(Security)}.get(name)
    if security is None:
        raise Refused(f"there is no security {name}")
    act = SecurityMove(at, security.member, reference, amount, name, verb, contingent)
    if is_repeat(market, act):
        return
    transfer(market, act)
    after = Position(view_at(market, at), security.member)
    if after.value(name) < 0 or verb == "draw" and security not in after.valid(at.date()):
        raise Refused(f"{name} does not hold that much")
    if total(each.change for each in after.moves if each.security == name and each.move in ("draw", "restore")) > 0:
        raise Refused(f"that much was not drawn from {name}")
    if verb == "refund":
        require_releasable(market, security.member, at)
