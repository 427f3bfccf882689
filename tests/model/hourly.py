"""One hour of one settlement region under the rulebook of 2016. Clause numbers are DC2016-10-0014's."""

from collections import defaultdict
from datetime import datetime
from fractions import Fraction

from .exact import ZERO, mean_price, total
from .ledger import Ledger
from .market import Market, Price
from .records import Refused
from .snapshot import Snapshot
from .surplus import by_withdrawal, share_whole


def settle_hour(market: Market, hour: dict[datetime, Snapshot], surplus_method: str) -> Ledger:
    whole = hourly_snapshot(list(hour.values()))
    ledger = Ledger()
    net = dict(whole.quantities)
    for contract in whole.contracts:  # 3.13.7, 3.13.8, 3.13.11
        sold_at = contract.seller_node or only_node(whole, contract.seller)
        bought_at = contract.buyer_node or only_node(whole, contract.buyer)
        net[sold_at] -= contract.mwh
        net[bought_at] += contract.mwh
        ledger.add(contract.buyer, "line-rental", -contract.mwh * (whole.price(bought_at) - whole.price(sold_at)))
    for name, mwh in net.items():
        ledger.add(whole.nodes[name].account, "energy", whole.price(name) * mwh)
    for snapshot in hour.values():
        ledger.add_all("administered-differential", snapshot.differential.items())
    ledger.add_all("surplus", share_whole(whole, -ledger.balance(), surplus_method).items())
    earned = reserve_amounts(market, whole, list(hour))
    ledger.add_all("reserve", earned)
    ledger.add_all("reserve-recovery", by_withdrawal(whole, -total(amount for _, amount in earned)).items())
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


def reserve_amounts(market: Market, whole: Snapshot, ends: list[datetime]) -> list[tuple[str, Fraction]]:
    """The hour's mean schedule beyond contracts, at the schedule-weighted price (3.10.7, 3.13.5)."""
    weighted: dict[tuple[str, str], list[tuple[Fraction, Fraction]]] = defaultdict(list)
    uncontracted: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for end in ends:
        for (name, category), (scheduled, contracted) in market.reserves[end].items():
            if name not in whole.nodes:
                continue
            region = whole.prices[name].region
            if (region, category, end) not in market.reserve_prices:
                raise Refused(f"no {category} price for {name} at {end}")
            weighted[region, category].append((market.reserve_prices[region, category, end], scheduled))
            uncontracted[name, category] += scheduled - contracted
    return [
        (whole.nodes[name].account, mean_price(weighted[whole.prices[name].region, category]) * max(mw, ZERO) / 12)
        for (name, category), mw in uncontracted.items()]
