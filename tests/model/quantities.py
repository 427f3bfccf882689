"""Gross energy settlement quantities (WESM Rules 3.13.6)."""

from datetime import datetime
from fractions import Fraction

from .exact import MWH, ZERO, largest_remainder
from .market import Market, Node
from .records import Refused


def quantities(market: Market, nodes: dict[str, Node], end: datetime, estimate: bool) -> dict[str, Fraction]:
    """Each node's quantity in an interval. With `estimate`, the schedule stands in for a missing reading."""
    hosts = {node.host for node in nodes.values()}
    result = {}
    for name, node in nodes.items():
        mwh = flow(market, nodes, name, end)
        if mwh is None:
            if not estimate or name not in market.published[end]:
                raise Refused(f"{name} has no reading at {end}")
            mwh = round(market.published[end][name].schedule / 12, MWH)
        untraceable = node.kind == "customer" and not node.embedded_generation and name not in hosts
        result[name] = min(mwh, ZERO) if untraceable else mwh  # (a)
    for name, node in nodes.items():
        if node.host:
            result[node.host] -= result[name]  # (b), (c)
    for name, node in nodes.items():
        if node.offtake:
            result[node.offtake] -= result[name]  # (d), (e)
    return result


def flow(market: Market, nodes: dict[str, Node], name: str, end: datetime) -> Fraction | None:
    node = nodes[name]
    if (name, end) in market.corrections:
        return market.corrections[name, end]  # (f)
    if node.unmetered:
        return ZERO
    if (name, end) in market.readings:
        return market.readings[name, end]
    if (node.meter, end) not in market.meter_flows:
        return None
    metered = market.meter_flows[node.meter, end] * (-1 if node.meter_reversed else 1)
    units = [other for other in nodes if nodes[other].meter == node.meter]
    weights = {unit: max(market.telemetry.get((unit, end), ZERO), ZERO) for unit in units}
    if not any(weights.values()):
        weights = dict.fromkeys(units, Fraction(1))
    return largest_remainder(metered, weights, MWH).get(name, ZERO)  # (g)
