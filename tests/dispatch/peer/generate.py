"""Seeded markets. Each has its own names and trading day, so that many can share a database."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import accumulate
from random import Random

from .market import (CURTAILMENT, PRICE_CAP, PRICE_FLOOR, RESERVES, Block, Contingency, Interval, Line, Link, Market,
                     Node, Offer, Override, Ramp)

DAYS = 1400  # Seeds that are this far apart have the same day.
INTERVALS = 6
REGIONS = ("LUZON", "VISAYAS", "MINDANAO")
# By seed, in turn: the scales of load and of price takers, and the chance that a block has a price of zero or less.
MOODS: tuple[tuple[float, float, float], ...] = ((1, 1, 0), (0.7, 1, 0), (2.2, 1, 0), (1, 1, 0), (0.45, 5, 0.3),
                                                 (0.8, 2, 0.15))


def generate(seed: int, contingencies: bool = False) -> Market:
    generator = Generator(seed)
    if contingencies:
        generator.add_contingencies()
    return generator.market


class Generator:
    def __init__(self, seed: int) -> None:
        self.random, self.market = Random(seed), Market(f"S{seed}")
        self.load_scale, self.taker_scale, self.cheap = MOODS[seed % len(MOODS)]
        first = datetime(2022, 1, 1) + timedelta(days=seed % DAYS, minutes=5 * self.random.randint(2, 270))
        self.market.intervals = [Interval(first + timedelta(minutes=5 * each)) for each in range(INTERVALS)]
        self.common_prices = [self.number(1500, 9000) for _ in range(3)]
        self.add_network()
        for bus in self.market.regions:
            self.add_nodes(bus)
        self.add_reserves()
        self.add_outages()
        self.add_overrides()
        if self.chance(0.25):
            self.market.penalties.update(violation_line=self.random.choice((150_000, 500_000)), violation_load=900_000)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def number(self, low: float, high: float, digits: int = 2) -> float:
        return round(self.random.uniform(low, high), digits)

    def spell(self) -> list[Interval]:
        first = self.random.randrange(INTERVALS)
        return self.market.intervals[first:first + self.random.randint(1, 4)]

    def add_network(self) -> None:
        market, count = self.market, self.random.randint(4, 12)
        regions = REGIONS[:self.random.randint(1, min(3, count // 2))]
        groups = [[f"{market.name}B{each}" for each in range(first, count, len(regions))]
                  for first in range(len(regions))]
        lossy = self.random.choice((0, 0.6, 1))
        for region, buses in zip(regions, groups):
            market.regions.update(dict.fromkeys(buses, region))
            pairs = [[bus, self.random.choice(buses[:each])] for each, bus in enumerate(buses) if each]
            pairs += [self.random.sample(buses, 2) for _ in range(self.random.randint(1, min(4, len(buses) - 1)))]
            for start, end in pairs:
                self.add_line(start, end, lossy)
        for ours, theirs in zip(groups, groups[1:]):
            if self.chance(0.2):
                self.add_line(self.random.choice(ours), self.random.choice(theirs), lossy)
            for _ in range(self.random.choice((1, 1, 2))):
                self.add_link(self.random.choice(ours), self.random.choice(theirs))
        if self.chance(0.2):
            self.add_link(*self.random.sample(groups[0], 2))
        if self.chance(0.4):
            # It is too small to cancel the four other paths that can lie beside it.
            chosen = self.random.randrange(len(market.lines))
            market.lines[chosen] = replace(market.lines[chosen], reactance=-self.number(0.002, 0.008, 4))

    def add_line(self, start: str, end: str, lossy: float) -> None:
        limit = self.number(15, 60, 1) if self.chance(0.4) else self.number(60, 220, 0)
        resistance = self.number(0.003, 0.06, 4) if self.chance(lossy) else 0
        name = f"{self.market.name}L{len(self.market.lines)}"
        self.market.lines.append(Line(name, start, end, self.number(0.05, 0.3, 4), limit, resistance))

    def add_link(self, start: str, end: str) -> None:
        limit, name = self.number(10, 90, 0), f"{self.market.name}H{len(self.market.links)}"
        self.market.links.append(Link(name, start, end, limit, limit if self.chance(0.5) else self.number(5, 90, 0)))

    def new_node(self, kind: str, bus: str, capacity: float = 0, price_taker: str = "") -> Node:
        node = Node(f"{self.market.name}{kind[0].upper()}{len(self.market.nodes)}", kind, bus, capacity, price_taker)
        self.market.nodes.append(node)
        return node

    def add_nodes(self, bus: str) -> None:
        first = not self.market.nodes
        if first or self.chance(0.9):
            self.add_customer(bus)
        for _ in range(self.random.choice((0, 1, 1, 1, 2, 3)) or first):
            self.add_plant(bus)
        if self.chance(0.2):
            self.add_battery(bus)
        if self.chance(0.35):
            taker = self.new_node("generator", bus, 200, self.random.choice(list(CURTAILMENT)))
            self.forecast(taker, self.taker_scale * self.number(3, 20))

    def forecast(self, node: Node, mw: float) -> None:
        digits = self.random.choice((0, 3, 3))  # Whole numbers can end exactly at the end of a block.
        for interval in self.market.intervals:
            interval.forecasts[node.name] = round(mw, digits)
            mw *= self.random.uniform(0.85, 1.15)

    def offer(self, node: Node, product: str, offer: Offer, intervals: list[Interval] | None = None) -> None:
        for interval in intervals or self.market.intervals:
            interval.offers[node.name, product] = offer

    def price(self) -> float:
        if self.chance(self.cheap):
            return self.random.choice((0, PRICE_FLOOR, self.number(-3000, 0)))
        if self.chance(0.35):
            return self.random.choice(self.common_prices)
        return self.number(12_000, PRICE_CAP) if self.chance(0.1) else self.number(500, 12_000)

    def blocks(self, prices: list[float], widest: int, start: int = 0) -> tuple[Block, ...]:
        edges = list(accumulate((self.random.randint(widest // 4, widest) for _ in prices), initial=start))
        return tuple(map(Block, edges, edges[1:], prices))

    def ramps(self, blocks: tuple[Block, ...]) -> tuple[Ramp, ...]:
        """A segment shares a row with a block, so there are no more of them than blocks."""
        top = blocks[-1].high
        ends = sorted(self.random.sample(range(1, int(top)), self.random.randrange(min(3, len(blocks)))))
        return tuple(Ramp(end, self.number(1, 4), self.number(1, 4)) for end in (*ends, top))

    def add_customer(self, bus: str) -> None:
        node = self.new_node("customer", bus)
        self.forecast(node, 0 if self.chance(0.15) else -self.load_scale * self.number(10, 70))
        if self.chance(0.25):
            prices = sorted((self.price() for _ in range(self.random.randint(1, 3))), reverse=True)
            self.offer(node, "bid", Offer(self.blocks(prices, 15)))

    def add_plant(self, bus: str) -> None:
        blocks = self.blocks(sorted(self.price() for _ in range(self.random.randint(1, 5))), 50)
        top = blocks[-1].high
        node = self.new_node("generator", bus, top)
        offer = Offer(blocks, self.ramps(blocks) if self.chance(0.5) else ())
        self.offer(node, "energy", offer)
        if len(blocks) > 1 and self.chance(0.15):
            self.offer(node, "energy", Offer(blocks[:1], offer.ramps[-1:]), self.spell())
        elif self.chance(0.15):
            dearer = tuple(replace(each, price=min(PRICE_CAP, round(each.price + 6000, 2))) for each in blocks)
            self.offer(node, "energy", replace(offer, blocks=dearer), self.spell())
        elif self.chance(0.08):
            for interval in self.spell():
                interval.forecasts[node.name] = self.number(1, top / 2)

    def add_battery(self, bus: str) -> None:
        prices = sorted(self.price() for _ in range(self.random.randint(2, 4)))
        blocks = self.blocks(prices, 20)
        start = -self.random.randint(2, int(blocks[-1].high) - 4)
        blocks = tuple(Block(each.low + start, each.high + start, each.price) for each in blocks)
        node = self.new_node("storage", bus, max(-start, blocks[-1].high))
        self.offer(node, "energy", Offer(blocks, self.ramps(blocks) if self.chance(0.3) else ()))

    def add_reserves(self) -> None:
        if self.chance(0.2):
            return
        market, offered = self.market, dict[tuple[str, str], float]()
        for node in market.nodes:
            is_load = node.kind == "customer"
            if not is_load and (node.name, "energy") not in market.intervals[0].offers:
                continue
            for reserve in RESERVES:
                if self.chance(0.15 * (reserve != "Rd") if is_load else 0.6):
                    prices = [self.number(0, 900) if is_load and reserve == "Fr" else 0]
                    prices += sorted(self.number(900, 6000) for _ in range(self.random.randint(0, 2)))
                    blocks = tuple(each for each in self.blocks(prices, 8) if is_load or each.high <= node.capacity)
                    if blocks:
                        self.offer(node, reserve, Offer(blocks))
                        key = (market.regions[node.bus], reserve)
                        offered[key] = offered.get(key, 0) + blocks[-1].high
        for key, mw in offered.items():
            if self.chance(0.7):
                share = self.number(0.1, 0.6) if self.chance(0.97) else 1.1
                for interval in market.intervals:
                    interval.requirements[key] = round(mw * share * self.random.uniform(0.9, 1.1), 1)

    def add_outages(self) -> None:
        market = self.market
        names = [each.name for each in market.lines] + [each.name for each in market.links]
        outages = [[self.random.choice(names)] for _ in range(self.random.randint(0, 2))]
        if self.chance(0.25):
            bus = self.random.choice(list(market.regions))
            outages.append([each.name for each in market.lines if bus in (each.start, each.end)])
        for out in outages:
            for interval in self.spell():
                interval.outages.update(out)

    def add_contingencies(self) -> None:
        """Any line or link may be listed, so some are out of service and some would split the grid."""
        market, share = self.market, self.random.choice((0.3, 0.6, 1))
        names = [each.name for each in market.lines] + [each.name for each in market.links]
        market.contingencies = [Contingency(f"{name}X", name, self.random.choice((100, 100, 115, 140)))
                                for name in names if self.chance(share)]
        if self.chance(0.5):
            market.penalties.update(violation_contingency=self.random.choice((3_000, 120_000, 450_000)))

    def add_overrides(self) -> None:
        market = self.market
        subjects = [(each.name, 0.0, min(60, each.capacity)) for each in market.nodes if each.kind != "customer"]
        subjects += [(each.name, -each.limit / 2, each.limit / 2) for each in market.lines[::2]]
        subjects += [(each.name, -each.reverse_limit, each.limit) for each in market.links]
        for number in range(self.random.randint(0, 3)):
            subject, least, most = self.random.choice(subjects)
            low, high = sorted(self.number(least, most, 1) for _ in range(2))
            bounds = self.random.choice(((low, None), (None, high), (low, high), (low, low)))
            for interval in self.spell():
                if subject not in interval.outages:
                    name = f"{market.name}K{number}T{interval.end:%H%M}"
                    interval.overrides.append(Override(name, subject, *bounds))
