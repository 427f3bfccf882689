"""When an issued demand for money or security is met (WESM Rules 3.14.11.2, 3.15.4 to 3.15.6, 3.15.11.2)."""

from collections.abc import Iterator
from datetime import datetime, time
from fractions import Fraction
from typing import NamedTuple

from .clock import working_days_after
from .exact import ZERO, total
from .market import Market
from .prudential import Position, received
from .records import Departure, Event, Extension, Notice, Overdue, Receipt, Security, SecurityMove
from .view import View, view_on

IN_WORKING_DAYS = ("margin-call", "top-up", "replacement")
DEMANDS = (*IN_WORKING_DAYS, "default")


class Demand(NamedTuple):
    notice: Notice
    deadline: datetime
    met: datetime | None
    rest: Fraction  # of its amount

    def was_missed(self, at: datetime) -> bool:
        return self.deadline < (self.met or at)


def three_working_days(market: Market, start: datetime) -> datetime:
    return datetime.combine(working_days_after(start.date(), 3, market.holidays), time.max)


def deadline(market: Market, notice: Notice) -> datetime:
    """It moves with a late receipt, a new holiday or an agreement, and never to before the printed time."""
    assert notice.due is not None
    times = [notice.due, *(agreed.to for agreed in market.log.of(Extension) if agreed.notice is notice)]
    if notice.kind in IN_WORKING_DAYS:
        times.append(three_working_days(market, received(market, notice)))
    return max(times)


def lack(position: Position, notice: Notice) -> Fraction:
    """What is still wrong of that which the notice is about."""
    match notice.kind, notice.cause:
        case "margin-call", _:
            return position.shortfall()
        case "default", Overdue(run, due):
            return total(debt.overdue(position.view.at) for debt in position.books.debts(position.member)
                         if (debt.run, debt.due) == (run, due))
        case "replacement", _:
            return max(position.lacking(), position.lacking_after_expiry())
    return position.top_up()


def provisions(view: View, member: str, kind: str) -> Iterator[tuple[Event, Fraction]]:
    """What the member has put up that can meet this kind of demand. A raise counts as what it adds."""
    call = kind == "margin-call"
    amounts: dict[str, Fraction] = {}
    for event in view.events:
        match event:
            case Receipt() if call and event.subject == member:
                yield event, event.amount
            case Security() if event.member == member and not (call and event.form == "other"):
                if event.amount > amounts.get(event.subject, ZERO) and event.first <= view.at.date() <= event.last:
                    yield event, event.amount - amounts.get(event.subject, ZERO)
                amounts[event.subject] = event.amount
            case SecurityMove() if event.subject == member and event.move == "interest":
                yield event, event.amount


def moments(view: View, start: datetime) -> list[datetime]:
    """The times from `start` at which a lack can have gone."""
    times = {event.at for event in view.events}
    times |= {datetime.combine(security.first, time()) for security in view.of(Security)}
    times |= {datetime.combine(departure.day, time()) for departure in view.of(Departure)}
    return sorted(moment for moment in times | {start, view.at} if start <= moment <= max(view.at, view.until))


def follow(view: View, notice: Notice, spent: dict[Event, Fraction]) -> Demand:
    """Met once its amount is provided or the lack has gone. A debt is cured only by its sum of the day."""
    market, member, due = view.market, notice.subject, deadline(view.market, notice)
    asked = notice.cause if isinstance(notice.cause, Notice) else notice  # a missed top-up is still what is asked
    rest, order = asked.amount or ZERO, {event: place for place, event in enumerate(view.events)}
    for moment in moments(view, notice.at):
        then = view_on(market, moment, reversed_by=due)
        for event, amount in provisions(then, member, notice.kind) if not isinstance(notice.cause, Overdue) else []:
            if event.at > asked.at or order.get(event, 0) > order[asked]:
                part = min(rest, amount - spent.get(event, ZERO))
                spent[event], rest = spent.get(event, ZERO) + part, rest - part
        if not rest or not lack(Position(then, member), notice):
            return Demand(notice, due, moment, ZERO)
    return Demand(notice, due, None, rest)


def demands(view: View, member: str) -> list[Demand]:
    """Each peso meets one demand of a kind, the oldest first."""
    spent: dict[str, dict[Event, Fraction]] = {kind: {} for kind in DEMANDS}
    return [follow(view, notice, spent[notice.kind])
            for notice in view.of(Notice) if notice.subject == member and notice.kind in spent]
