"""Assembles an interval's snapshots from the market's data."""

from datetime import datetime

from .administered import administer
from .clock import trading_day
from .declarations import contracts_in_force
from .market import Market, Price
from .prices import stated_prices
from .quantities import quantities
from .records import Refused
from .snapshot import Snapshot


def snapshots(market: Market, end: datetime, estimate: bool = True) -> list[Snapshot]:
    """One snapshot for each settlement region, with the prices that settlement uses."""
    day = trading_day(end)
    nodes = market.nodes(day)
    prices = stated_prices(market, nodes, end)
    contracts = contracts_in_force(market, end)
    unpriced = (nodes.keys() | {contract.reference for contract in contracts}) - prices.keys()
    if unpriced:
        raise Refused(f"no price at {end} for {', '.join(sorted(unpriced))}")
    mwh = quantities(market, nodes, end, estimate)
    settlement_regions = market.settlement_regions(day)
    result = []
    for regions in settlement_regions:
        here = {name: price for name, price in prices.items() if price.region in regions}
        snapshot = Snapshot(
            {name: node for name, node in nodes.items() if name in here}, here,
            {name: quantity for name, quantity in mwh.items() if name in here},
            [contract for contract in contracts if contract.reference in here], {})
        present = {node.account for node in snapshot.nodes.values()}
        if len(settlement_regions) > 1 and any(contract.buyer not in present for contract in snapshot.contracts):
            raise Refused(f"a contract crosses settlement regions at {end}")
        administer(market, snapshot, regions, end)
        result.append(snapshot)
    return result


def used_prices(regions: list[Snapshot]) -> dict[str, Price]:
    return {name: price for snapshot in regions for name, price in snapshot.prices.items()}
