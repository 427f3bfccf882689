"""The inputs of a dispatch. Quantities are in MW, and prices in PHP/MWh."""

from dataclasses import dataclass, field
from datetime import datetime

PRICE_FLOOR, PRICE_CAP = -10_000, 32_000
RAISING = ("Ru", "Fr", "Dr")
RESERVES = (*RAISING, "Rd")
CURTAILMENT = {"": "violation_non_scheduled", "non-scheduled": "violation_non_scheduled",
               "priority": "violation_priority", "must-dispatch": "violation_must_dispatch"}
PENALTIES = {"violation_reserve": 100_000, "violation_non_scheduled": 200_000, "violation_priority": 300_000,
             "violation_must_dispatch": 400_000, "violation_load": 800_000, "violation_ramp": 1_300_000,
             "violation_constraint": 2_000_000, "violation_contingency": 2_500_000, "violation_line": 3_000_000}


@dataclass(frozen=True)
class Line:
    name: str
    start: str
    end: str
    reactance: float
    limit: float
    resistance: float = 0


@dataclass(frozen=True)
class Link:
    name: str
    start: str
    end: str
    limit: float
    reverse_limit: float


@dataclass(frozen=True)
class Contingency:
    """The loss of a line or a link, after which every line may carry `rating` percent of its limit."""

    name: str
    lost: str
    rating: int


@dataclass(frozen=True)
class Node:
    name: str
    kind: str
    bus: str
    capacity: float = 0
    price_taker: str = ""


@dataclass(frozen=True)
class Block:
    low: float
    high: float
    price: float


@dataclass(frozen=True)
class Ramp:
    """The rates, in MW a minute, that hold up to an output."""

    until: float
    up: float
    down: float


@dataclass(frozen=True)
class Offer:
    blocks: tuple[Block, ...]
    ramps: tuple[Ramp, ...] = ()

    @property
    def start(self) -> float:
        return self.blocks[0].low

    @property
    def top(self) -> float:
        return self.blocks[-1].high

    def amount(self, mw: float) -> float:
        """The area under the prices from zero to `mw`, which is negative while a battery charges at a price."""
        return sum(each.price * (min(max(mw, each.low), each.high) - min(max(0, each.low), each.high))
                   for each in self.blocks)


@dataclass(frozen=True)
class Override:
    """An overriding constraint on a node, a line or a link."""

    name: str
    subject: str
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Violation:
    """A constraint that can give way, at the price of a parameter. `side` tells a maximum from a minimum."""

    parameter: str
    subject: str
    side: int = 0


@dataclass
class Interval:
    end: datetime
    forecasts: dict[str, float] = field(default_factory=dict)
    offers: dict[tuple[str, str], Offer] = field(default_factory=dict)  # By node and product.
    requirements: dict[tuple[str, str], float] = field(default_factory=dict)  # By region and reserve.
    outages: set[str] = field(default_factory=set)
    overrides: list[Override] = field(default_factory=list)

    @property
    def label(self) -> str:
        return f"{self.end:%Y-%m-%d %H:%M}"

    def offer(self, node: Node, product: str) -> Offer | None:
        """The offer that counts. Those of a price taker are set aside."""
        if node.kind != "customer" and self.forecasts.get(node.name):
            return None
        return self.offers.get((node.name, product))


@dataclass
class Market:
    name: str
    regions: dict[str, str] = field(default_factory=dict)  # By bus.
    lines: list[Line] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    contingencies: list[Contingency] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    intervals: list[Interval] = field(default_factory=list)
    penalties: dict[str, int] = field(default_factory=PENALTIES.copy)

    def lines_in(self, interval: Interval) -> list[Line]:
        return [each for each in self.lines if each.name not in interval.outages]

    def links_in(self, interval: Interval) -> list[Link]:
        return [each for each in self.links if each.name not in interval.outages]
