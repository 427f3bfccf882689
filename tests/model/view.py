"""The events that count at one moment, on the facts as now known."""

from dataclasses import dataclass
from datetime import datetime

from .log import E
from .market import Market
from .records import Deferral, Event, Hold, PayoutReturn, Receipt, Reversal, Run, Share, Transfer

CASH = (Run, Reversal, Transfer, Share, PayoutReturn, Deferral, Hold)


@dataclass(frozen=True)
class View:
    market: Market
    at: datetime  # for deadlines, validity and running interest
    until: datetime  # to when the books are drawn up
    events: list[Event]  # in order of business time, with receipts first at the same instant

    def of(self, kind: type[E]) -> list[E]:
        return [event for event in self.events if isinstance(event, kind)]

    def as_shown(self, at: datetime, uncleared: list[Receipt]) -> "View":
        """At an earlier time, when these receipts still counted."""
        return View(self.market, at, at, in_order([*self.events, *uncleared]))


def view_at(market: Market, at: datetime) -> View:
    """`--at` hides only a receipt that is dated after it, and after the latest run or cash entry."""
    until = max([at, *(each.entered for each in market.log.of(Receipt)),
                 *(each.at for each in market.log.in_force if isinstance(each, CASH))])
    events = [each for each in market.log.in_force if not isinstance(each, Receipt) or each.at <= until]
    return View(market, at, until, standing(market, events, until))


def view_on(market: Market, at: datetime, reversed_by: datetime = datetime.min) -> View:
    """As things stood then. `reversed_by` also leaves out the receipts that were to be reversed by a later time."""
    events = [each for each in market.log.in_force if each.at <= at]
    return View(market, at, at, standing(market, events, max(at, reversed_by)))


def standing(market: Market, events: list[Event], reversed_by: datetime) -> list[Event]:
    """A receipt that is reversed is as if it had never paid anything."""
    void = {reversal.receipt for reversal in market.log.of(Reversal) if reversal.at <= reversed_by}
    return in_order([each for each in events if each not in void])


def in_order(events: list[Event]) -> list[Event]:
    return sorted(events, key=lambda each: (each.at, not isinstance(each, Receipt)))
