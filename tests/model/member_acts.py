"""Records a later deadline that was agreed, and a member's return."""

from datetime import datetime

from .books import Books
from .clock import months_after
from .demands import DEMANDS, deadline
from .market import Market
from .membership import Membership
from .records import Extension, Notice, Refused, Return
from .view import view_at


def extend(market: Market, notice: Notice, to: datetime, at: datetime) -> None:
    """WESM Rules 3.14.11.3(b), 3.15.4.1."""
    if notice.kind not in DEMANDS:
        raise Refused(f"a {notice.kind} has no deadline to extend")
    if to <= deadline(market, notice):
        raise Refused(f"{to} is not later than the deadline")
    market.log.append(Extension(at, notice.subject, notice, to))


def register_again(market: Market, member: str, at: datetime) -> None:
    """WESM Rules 2.8.1.2. The months open on the day after the deregistration (9.2.1.2)."""
    view = view_at(market, at)
    membership = Membership(view.events, member)
    if membership.deregistration:
        last = months_after(membership.deregistration.at.date(), int(market.parameter("return_months", at.date())))
        if at.date() <= last:
            raise Refused(f"{member} cannot return until after {last}")
        if Books(view).overdue(member, at):
            raise Refused(f"{member} has overdue debts")
    elif membership.leaves is None:
        raise Refused(f"{member} has not left")
    market.log.append(Return(at, member))
