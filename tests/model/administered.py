"""Administered prices for the areas under intervention in one settlement region (APDM 4.2)."""

from datetime import datetime
from fractions import Fraction

from .clock import trading_day
from .exact import MWH, PRICE, ZERO, mean_price, pro_rata, total
from .history import generator_price
from .market import Market
from .measures import within_cap
from .records import Refused
from .snapshot import Snapshot

Crossing = tuple[Fraction, Fraction]  # MWh into the area, and the price at the reference node outside it


def administer(market: Market, snapshot: Snapshot, regions: tuple[str, ...], end: datetime) -> None:
    """Replaces the snapshot's prices where they are administered, and fills in its differential."""
    declared, islands = market.declared_areas(end), market.islands(trading_day(end))
    islanded: set[str] = set()
    for island in sorted(declared & islands.keys()):
        members = islands[island] & snapshot.nodes.keys()
        islanded |= members
        price_area(market, snapshot, members, [], end)  # 4.2.7
    inside = declared & set(regions)
    area = {name for name in snapshot.nodes if snapshot.prices[name].region in inside} - islanded
    if not any(needs_price(snapshot, name) for name in area):
        return
    differential = price_area(market, snapshot, area, crossings(market, snapshot, regions, inside, end), end)
    loads = snapshot.withdrawals(snapshot.customers() - area - islanded)
    snapshot.differential.update(pro_rata(-differential, loads))  # 4.2.5.2(c)


def needs_price(snapshot: Snapshot, name: str) -> bool:
    return snapshot.prices[name].flag not in ("AP", "ORD")


def crossings(market: Market, snapshot: Snapshot, regions: tuple[str, ...], inside: set[str],
              end: datetime) -> list[Crossing]:
    found = []
    for name, link in market.links.items():
        sides = {link.from_region, link.to_region}
        if trading_day(end) not in link.days or not sides <= set(regions) or len(sides & inside) != 1:
            continue
        if (name, end) in market.link_readings:
            mwh = market.link_readings[name, end]
        elif (name, end) in market.hvdc_schedules:
            mwh = round(market.hvdc_schedules[name, end] / 12, MWH)
        else:
            raise Refused(f"link {name} has no flow at {end}")
        if link.to_region in inside:
            found.append((mwh, snapshot.price(link.from_node)))
        else:
            found.append((-mwh, snapshot.price(link.to_node)))
    return found


def price_area(market: Market, snapshot: Snapshot, area: set[str], links: list[Crossing], end: datetime) -> Fraction:
    """Prices the area's suppliers, then its loads. Returns what the loads outside owe for its exports.

    Nothing is netted (4.2.2.1): the sign of a node's quantity says which it is, and its kind only where that is zero.
    """
    prices, mwh = snapshot.prices, snapshot.quantities
    loads = {name for name in area if mwh[name] < 0 or mwh[name] == 0 and snapshot.nodes[name].kind == "customer"}
    suppliers = area - loads
    for name in suppliers:
        if needs_price(snapshot, name):
            value = within_cap(market, generator_price(market, name, end), prices[name].region, end)
            prices[name] = prices[name]._replace(value=value, flag="AP")
    cost = total(prices[name].value * mwh[name] for name in suppliers)
    injecting = [(prices[name].value, mwh[name]) for name in suppliers if mwh[name] > 0]
    differential = ZERO
    for inflow, reference in links:
        if inflow >= 0:
            cost += inflow * reference  # 4.2.5.3
        else:
            export, weighted = -inflow, mean_price(injecting) if injecting else reference
            cost -= export * weighted  # 4.2.5.2(a), (b)
            differential += export * (weighted - reference)
    withdrawal = -total(mwh[name] for name in loads)
    for name in loads:
        if withdrawal > 0 and needs_price(snapshot, name):
            prices[name] = prices[name]._replace(value=round(cost / withdrawal, PRICE), flag="AP")  # 4.2.2
    return differential
