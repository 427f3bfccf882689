"""Settles one market's billing period, day by day, under each day's rulebook."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from functools import partial
from itertools import groupby
from operator import itemgetter

from .bill import Bill
from .clock import hour_of, interval_ends, period_days, period_of
from .compensation import add_compensation
from .fees import add_daily_fees, add_energy_fees
from .five_minute import settle_interval
from .holdings import Part
from .holds import order_ledger, ordered_terms
from .hourly import hourly_price, settle_hour, settle_hour_of_reserve
from .intervals import snapshots, used_prices
from .ledger import Ledger, Term
from .market import Market
from .orders import Order, orders
from .releases import add_releases
from .reserves import add_reserves, market_of_reserve
from .snapshot import Snapshot


@dataclass(frozen=True)
class Settlement:
    market: Market
    which: str  # `energy` or `reserve`
    at: date
    estimate: bool = True
    rules: str = ""  # a supposed rulebook

    def bill(self, period: str, only: date | None = None, *, holds: bool = True) -> Bill:
        """Without `holds`, it is what the period settles to."""
        bill, days = Bill(self.which), period_days(period)
        ordered = [*orders(self.market, "exempt"), *(orders(self.market, "hold") if holds else [])]
        for day in [only] if only else days:
            party, ledger = partial(self.market.party, day=day), self.day(day)
            for order in ordered:
                if order.market == self.which and day in order.days:
                    self.add_order(bill, order, day, ledger)
            if holds and day == days[0]:
                add_releases(bill, self.market, period, self.which)
            bill.add(ledger, party)
            for account, counterparty, amount in self.other_charges(day):
                bill.add_other_charge(party(account), party(counterparty), amount)
        return bill

    def add_order(self, bill: Bill, order: Order, day: date, settled: Ledger) -> None:
        party, ledger = partial(self.market.party, day=day), order_ledger(self.market, order, day, settled.terms)
        if order.action != "hold":
            bill.add(ledger, party)
            return
        bill.add_hold(order.subject, ledger, party)
        for term, end, amount in ordered_terms(self.market, order, day, settled.terms):
            if term.charge != "other":
                bill.held_hours[order.subject, party(term.account)][hour_of(end) if end else None] += amount
        if order.takes("other") and order.area == "SYSTEM" and order.covers(interval_ends(day)[0]):
            for account, counterparty, amount in self.other_charges(day):
                paid, payer = (account, counterparty) if amount > 0 else (counterparty, account)
                if order.account in ("", paid, payer):
                    bill.held[Part(order.subject, party(paid), "charged", party(payer))] -= order.share * abs(amount)

    def other_charges(self, day: date) -> list[tuple[str, str, Fraction]]:
        return [each[1:] for each in self.market.other_charges.values() if each[0] == day and self.which == "energy"]

    def day(self, day: date) -> Ledger:
        """Before any order. Other charges are only among its terms, as they are taxed apart."""
        ledger = Ledger()
        if self.market.nodes(day):
            self.add_trading(ledger, day)
        if self.which == "energy" and day == period_days(period_of(day))[0]:
            add_compensation(ledger, self.market, period_of(day), self.at)
        for account, counterparty, amount in self.other_charges(day):
            ledger.terms += [Term(account, "other", amount), Term(counterparty, "other", -amount)]
        return ledger

    def add_trading(self, ledger: Ledger, day: date) -> None:
        market, ends = self.market, interval_ends(day)
        hourly = (self.rules or market.parameter("rulebook", day)) == "hourly-2016"
        energy, reserve = self.which == "energy", self.which == market_of_reserve(market, day)
        intervals = [snapshots(market, end, self.estimate) for end in ends] if energy or reserve and hourly else []
        if energy:
            add_energy(ledger, market, day, intervals, hourly)
        if reserve and hourly:
            for region in zip(*intervals):
                for hour in hours(list(zip(ends, region))):
                    ledger.merge(settle_hour_of_reserve(market, hour), [min(hour)])
        elif reserve:
            add_reserves(ledger, market, day)


def hours(timed: list[tuple[datetime, Snapshot]]) -> list[dict[datetime, Snapshot]]:
    return [dict(timed[start:start + 12]) for start in range(0, len(timed), 12)]


def add_energy(ledger: Ledger, market: Market, day: date, intervals: list[list[Snapshot]], hourly: bool) -> None:
    ends = interval_ends(day)
    method, memo = market.parameter("surplus_method", day), market.parameter("line_rental_memo", day)
    for region in zip(*intervals):
        timed = list(zip(ends, region))
        runs = [(snapshot, [end for end, _ in equal]) for snapshot, equal in groupby(timed, itemgetter(1))]
        for hour in hours(timed) if hourly else []:
            ledger.merge(settle_hour(hour, method), [min(hour)])
        for snapshot, alike in runs:
            if not hourly:
                ledger.merge(settle_interval(snapshot, method, memo == "always"), alike)
            add_energy_fees(ledger, market, day, snapshot, len(alike))
    add_daily_fees(ledger, market, day)
    priced = 12 if hourly else 1
    for place, end in enumerate(ends):
        first = place - place % priced
        add_rights(ledger, market, intervals[first:first + priced], end)


def add_rights(ledger: Ledger, market: Market, intervals: list[list[Snapshot]], end: datetime) -> None:
    """WESM Rules 3.13.10, borne by the System Operator. In 2016 it is at the whole hour's prices (3.13.12)."""
    for (holder, sending, receiving), (mwh, loss_differential) in market.rights[end].items():
        prices = [used_prices(regions) for regions in intervals]
        amount = mwh * (hourly_price(prices, receiving) * (1 - loss_differential) - hourly_price(prices, sending))
        ledger.add_all("transmission-rights", [(holder, amount), (market.system_operator(), -amount)], end)
