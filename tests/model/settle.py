"""Settles a billing period, day by day, under each day's rulebook."""

from datetime import date, datetime
from fractions import Fraction
from functools import partial
from itertools import groupby
from operator import itemgetter

from .bill import Bill
from .claims import add_compensation
from .clock import interval_ends, period_days
from .five_minute import add_reserves, settle_interval
from .hourly import hourly_price, settle_hour
from .intervals import snapshots, used_prices
from .ledger import Ledger
from .market import Market
from .snapshot import Snapshot


def settle(market: Market, period: str, at: date, *, estimate: bool = True, only: date | None = None,
           rules: str = "") -> Bill:
    bill = Bill()
    for day in [only] if only else period_days(period):
        party, ledger = partial(market.party, day=day), Ledger()
        if market.nodes(day):
            add_day(ledger, market, day, estimate, rules or market.parameter("rulebook", day))
        bill.add(ledger, party)
        for charged_on, account, counterparty, amount in market.other_charges.values():
            if charged_on == day:
                bill.add_other_charge(party(account), party(counterparty), amount)
    if only is None:
        add_compensation(bill, market, period, at)
    return bill


def add_day(ledger: Ledger, market: Market, day: date, estimate: bool, rulebook: str) -> None:
    ends = interval_ends(day)
    intervals = [snapshots(market, end, estimate) for end in ends]
    method = market.parameter("surplus_method", day)
    fee_rate = Fraction(market.parameter("market_fee_per_mwh", day))
    for region in zip(*intervals):
        timed = list(zip(ends, region))
        runs = [(snapshot, [end for end, _ in equal]) for snapshot, equal in groupby(timed, itemgetter(1))]
        if rulebook == "hourly-2016":
            for start in range(0, len(timed), 12):
                ledger.merge(settle_hour(market, dict(timed[start:start + 12]), method), [ends[start]])
        else:
            for snapshot, alike in runs:
                ledger.merge(settle_interval(snapshot, method), alike)
            for end, snapshot in timed:
                add_reserves(ledger, market, snapshot, end)
        for snapshot, alike in runs:
            add_fees(ledger, snapshot, fee_rate * len(alike))
    priced = 12 if rulebook == "hourly-2016" else 1
    for place, end in enumerate(ends):
        first = place - place % priced
        add_rights(ledger, market, intervals[first:first + priced], end)


def add_fees(ledger: Ledger, snapshot: Snapshot, rate: Fraction) -> None:
    """WESM Rules 2.10, levied on the injection of generator nodes."""
    for name, node in snapshot.nodes.items():
        if node.kind == "generator" and snapshot.quantities[name] > 0:
            ledger.fees[node.account] += rate * snapshot.quantities[name]


def add_rights(ledger: Ledger, market: Market, intervals: list[list[Snapshot]], end: datetime) -> None:
    """WESM Rules 3.13.10, borne by the System Operator. In 2016 it is at the whole hour's prices (3.13.12)."""
    for (holder, sending, receiving), (mwh, loss_differential) in market.rights[end].items():
        prices = [used_prices(regions) for regions in intervals]
        amount = mwh * (hourly_price(prices, receiving) * (1 - loss_differential) - hourly_price(prices, sending))
        ledger.add_all("transmission-rights", [(holder, amount), (market.system_operator(), -amount)], end)
