"""One hour of one settlement region under the rulebook of 2016. Clause numbers are DC2016-10-0014's."""

from collections import defaultdict
from datetime import datetime
from fractions import Fraction

from .clock import trading_day
from .exact import ZERO, mean_price, pro_rata, total
from .ledger import Ledger, Site
from .market import Market, Price
from .records import OPERATOR, Refused
from .reserves import reserve_fee, schedules
from .snapshot import Snapshot
from .surplus import share_whole


def settle_hour(hour: dict[datetime, Snapshot], surplus_method: str) -> Ledger:
    whole = hourly_snapshot(list(hour.values()))
    ledger = Ledger()
    net = dict(whole.quantities)
    for contract in whole.contracts:  # 3.13.7, 3.13.8, 3.13.11
        sold_at = contract.seller_node or only_node(whole, contract.seller)
        bought_at = contract.buyer_node or only_node(whole, contract.buyer)
        net[sold_at] -= contract.mwh
        net[bought_at] += contract.mwh
        ledger.add(contract.buyer, "line-rental", -contract.mwh * (whole.price(bought_at) - whole.price(sold_at)),
                   site=Site(contract.reference, whole.prices[contract.reference].region))
    for name, mwh in net.items():
        ledger.add(whole.nodes[name].account, "energy", whole.price(name) * mwh,
                   site=Site(name, whole.prices[name].region))
    for snapshot in hour.values():
        ledger.add_all("administered-differential", snapshot.differential.items())
    ledger.add_all("surplus", share_whole(whole, -ledger.balance(), surplus_method).items())
    return ledger


def hourly_snapshot(twelve: list[Snapshot]) -> Snapshot:
    """The hour's prices, gross quantities summed, and all of the hour's contract rows."""
    first = twelve[0]
    prices = {name: first.prices[name]._replace(value=hourly_price([s.prices for s in twelve], name))
              for name in first.nodes}
    quantities = {name: total(s.quantities[name] for s in twelve) for name in first.nodes}
    return Snapshot(first.nodes, prices, quantities, [contract for s in twelve for contract in s.contracts], {})


def hourly_price(twelve: list[dict[str, Price]], name: str) -> Fraction:
    """A node's prices, weighted by the size of its schedule (3.10.6)."""
    return mean_price([(prices[name].value, abs(prices[name].schedule)) for prices in twelve])


def only_node(snapshot: Snapshot, account: str) -> str:
    names = [name for name, node in snapshot.nodes.items() if node.account == account]
    if len(names) != 1:
        raise Refused(f"a contract names no node for {account}, which has {len(names)}")
    return names[0]


def settle_hour_of_reserve(market: Market, hour: dict[datetime, Snapshot]) -> Ledger:
    """The hour's mean schedule beyond contracts, at the schedule-weighted price (3.10.7, 3.13.5).

    Each zone bears the cost of its own providers, by withdrawal (3.3.5.1, 3.13.13.2).
    """
    whole, day, ledger = hourly_snapshot(list(hour.values())), trading_day(min(hour)), Ledger()
    weighted: dict[tuple[str, str], list[tuple[Fraction, Fraction]]] = defaultdict(list)
    uncontracted: dict[tuple[str, str, str], Fraction] = defaultdict(Fraction)
    for end in hour:
        for each in schedules(market, whole.nodes, end):
            weighted[each.region, each.category].append((each.price, each.scheduled))
            uncontracted[each.node, each.region, each.category] += each.scheduled - each.contracted
    by_region = market.parameter("reserve_recovery_zones", day) == "regions"
    for (name, region, category), mw in uncontracted.items():
        account, amount = whole.nodes[name].account, mean_price(weighted[region, category]) * max(mw, ZERO) / 12
        ledger.add(account, "reserve", amount, site=Site(name, region))
        ledger.fees[account] += reserve_fee(market, max(mw, ZERO), day)
        zone = [other for other in whole.nodes if not by_region or whole.prices[other].region == region]
        ledger.add_all("reserve-recovery", (pro_rata(-amount, whole.withdrawals(zone)) or {OPERATOR: -amount}).items())
    return ledger
