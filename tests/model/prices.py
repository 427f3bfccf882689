"""Prices before any intervention: published, then substituted and capped, then zonal, then ordered."""

from datetime import datetime

from .exact import ZERO, mean_price
from .ledger import Site
from .market import Market, Node, Price
from .measures import measured_prices
from .orders import is_void


def stated_prices(market: Market, nodes: dict[str, Node], end: datetime) -> dict[str, Price]:
    """Every priced node of an interval, registered or not."""
    prices = measured_prices(market, end)
    for name, node in nodes.items():
        if name not in prices and node.offtake in prices:
            prices[name] = prices[node.offtake]._replace(schedule=ZERO)
        if name in prices and node.region not in ("", prices[name].region):
            prices[name] = prices[name]._replace(region=node.region)
    for zone in {node.zone for node in nodes.values() if node.zone}:  # WESM Rules 3.2.3, 3.10.3
        members = [name for name, node in nodes.items()
                   if node.zone == zone and node.kind == "customer" and name in prices]
        weighted = [(prices[name].value, max(-prices[name].schedule, ZERO)) for name in members]
        if members:
            zonal = mean_price(weighted)
            prices.update({name: prices[name]._replace(value=zonal) for name in members})
    for name, (value, recorded) in market.ordered[end].items():
        if name in prices and not is_void(market, Site(name, prices[name].region), end, recorded):
            prices[name] = prices[name]._replace(value=value, flag="ORD", without_order=prices[name].value)
    return prices
