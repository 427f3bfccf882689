"""What the market buys of reserve, and its amounts under the five-minute rulebook (WESM Rules 3.13.8, 3.13.9)."""

from collections.abc import Iterator
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from .clock import interval_ends, trading_day
from .exact import MWH, ZERO
from .ledger import Ledger, Site
from .market import Market, Node
from .records import Refused


class Schedule(NamedTuple):
    node: str
    category: str
    region: str
    price: Fraction
    scheduled: Fraction
    contracted: Fraction


def market_of_reserve(market: Market, day: date) -> str:
    """The market that bills the day's reserve."""
    return "reserve" if market.parameter("reserve_billing", day) == "separate" else "energy"


def schedules(market: Market, nodes: dict[str, Node], end: datetime) -> Iterator[Schedule]:
    """Those of these nodes that are paid."""
    for (name, category), (scheduled, contracted) in market.reserves[end].items():
        if name not in nodes or not may_provide(market, name, category, trading_day(end)):
            continue
        region = nodes[name].region or market.published[end][name].region
        price = market.reserve_prices.get((region, category, end))
        if price is None:
            raise Refused(f"no {category} price for {name} at {end}")
        yield Schedule(name, category, region, price, scheduled, contracted)


def may_provide(market: Market, name: str, category: str, day: date) -> bool:
    """WESM Rules 2.3.5.4."""
    return market.parameter("reserve_providers", day) == "any" or any(
        day in days for days in market.providers[name, category])


def add_reserves(ledger: Ledger, market: Market, day: date) -> None:
    """Non-compliance (3.8.7) lowers the recovery, and not the fee."""
    nodes = market.nodes(day)
    for end in interval_ends(day):
        for each in schedules(market, nodes, end):
            account, bought = nodes[each.node].account, max(each.scheduled - each.contracted, ZERO)
            undelivered = min(market.undelivered.get((each.node, each.category, end), ZERO), bought)
            ledger.add(account, "reserve", each.price * bought / 12, end, Site(each.node, each.region))
            ledger.add(account, "reserve-deduction", -each.price * undelivered / 12, end, Site(each.node, each.region))
            ledger.add(market.system_operator(), "reserve-recovery", -each.price * (bought - undelivered) / 12, end,
                       Site(region=each.region))
            ledger.fees[account] += reserve_fee(market, bought, day)


def reserve_fee(market: Market, mw: Fraction, day: date) -> Fraction:
    """Only reserve that is billed apart bears it."""
    if market_of_reserve(market, day) != "reserve":
        return ZERO
    return Fraction(market.parameter("reserve_fee_per_mwh", day)) * round(mw / 12, MWH)
