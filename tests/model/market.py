"""Everything that has been imported or recorded, as plain values."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from .clock import trading_day
from .records import Records

OPERATOR = "OPERATOR"
RENTAL_MEMO = "line-rental memo"  # printed as `line-rental`, but kept apart from the line rental billed in 2016
REGIONS = ("LUZON", "VISAYAS", "MINDANAO")
DEFAULTS = {
    "surplus_method": "components",
    "market_fee_per_mwh": "0",
    "rulebook": "five-minute",
    "mindanao_settlement": "joined",
    "vat_rate": "12",
    "withholding_rate": "2",
}

Pair = tuple[str, str]  # seller, buyer
Series = dict[tuple[str, datetime], Fraction]  # by name and interval end
Lines = dict[tuple[str, str], Fraction]  # by account and charge


class Refused(Exception):
    """A rule forbids the command, which then changes nothing."""


class Node(NamedTuple):
    account: str
    kind: str
    region: str
    embedded_generation: bool
    zone: str
    meter: str
    meter_reversed: bool
    unmetered: bool
    host: str
    offtake: str


class Price(NamedTuple):
    value: Fraction
    flag: str
    region: str
    schedule: Fraction
    smp: Fraction
    loss: Fraction
    congestion: Fraction
    rank: int  # 2 final, 1 DIPCER, 0 RTD


class Contract(NamedTuple):
    seller: str
    buyer: str
    reference: str
    mwh: Fraction
    seller_node: str
    buyer_node: str


class Link(NamedTuple):
    from_region: str
    to_region: str
    from_node: str
    to_node: str


@dataclass
class Declaration:
    contracts: dict[datetime, list[Contract]]
    confirmed: bool = False


@dataclass
class Claim:
    node: str
    ends: list[datetime]
    cost: Fraction
    limit: Fraction | None  # the amount asked for or approved
    decide_by: date | None = None
    approved: date | None = None
    rejected: bool = False


@dataclass
class Market:
    holidays: set[date] = field(default_factory=set)
    categories: dict[str, str] = field(default_factory=dict)
    members: dict[str, str] = field(default_factory=dict)  # by account
    # By account and first day. Empty unless the Accounts file has a tax column, and then nothing is taxed.
    tags: dict[str, dict[date, set[str]]] = field(default_factory=lambda: defaultdict(dict))
    registrations: list[tuple[date, date, str, Node]] = field(default_factory=list)
    parameters: dict[str, dict[date, str]] = field(default_factory=lambda: defaultdict(dict))
    published: dict[datetime, dict[str, Price]] = field(default_factory=lambda: defaultdict(dict))
    ordered: dict[datetime, dict[str, Fraction]] = field(default_factory=lambda: defaultdict(dict))
    readings: Series = field(default_factory=dict)
    corrections: Series = field(default_factory=dict)
    meter_flows: Series = field(default_factory=dict)
    telemetry: Series = field(default_factory=dict)
    contracts: dict[datetime, dict[Pair, list[Contract]]] = field(default_factory=lambda: defaultdict(dict))
    declarations: dict[date, dict[Pair, list[Declaration]]] = field(default_factory=lambda: defaultdict(dict))
    confirmation_required: dict[Pair, dict[date, bool]] = field(default_factory=lambda: defaultdict(dict))
    # By region, category and interval end.
    reserve_prices: dict[tuple[str, str, datetime], Fraction] = field(default_factory=dict)
    # (node, category) -> (scheduled MW, contracted MW)
    reserves: dict[datetime, dict[tuple[str, str], tuple[Fraction, Fraction]]] = field(
        default_factory=lambda: defaultdict(dict))
    # (holder, sending node, receiving node) -> (MWh, loss differential)
    rights: dict[datetime, dict[tuple[str, str, str], tuple[Fraction, Fraction]]] = field(
        default_factory=lambda: defaultdict(dict))
    # id -> (day, account, counterparty, amount)
    other_charges: dict[str, tuple[date, str, str, Fraction]] = field(default_factory=dict)
    # id -> (area, first interval end, last interval end)
    interventions: dict[str, tuple[str, datetime, datetime]] = field(default_factory=dict)
    islands: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    links: dict[str, Link] = field(default_factory=dict)
    link_readings: Series = field(default_factory=dict)
    hvdc_schedules: Series = field(default_factory=dict)
    # (node, interval end) -> the day it was published
    must_run: dict[tuple[str, datetime], date] = field(default_factory=dict)
    claims: dict[str, Claim] = field(default_factory=dict)
    # id -> whether it is resolved
    disputes: dict[str, bool] = field(default_factory=dict)
    runs: dict[str, Lines] = field(default_factory=dict)
    records: Records = field(default_factory=Records)

    def nodes(self, day: date) -> dict[str, Node]:
        """The nodes registered on a day. A later registration overlays an earlier one."""
        found = {name: node for first, last, name, node in self.registrations if first <= day <= last}
        return {name: node for name, node in found.items() if node.kind != "retired"}

    def parameter(self, name: str, day: date) -> str:
        starts = [start for start in self.parameters[name] if start <= day]
        return self.parameters[name][max(starts)] if starts else DEFAULTS[name]

    def percent(self, name: str, day: date) -> Fraction:
        return Fraction(self.parameter(name, day)) / 100

    def settlement_regions(self, day: date) -> list[tuple[str, ...]]:
        """WESM Rules 10.5: Mindanao can be settled on its own."""
        if self.parameter("mindanao_settlement", day) == "separate":
            return [("LUZON", "VISAYAS"), ("MINDANAO",)]
        return [REGIONS]

    def system_operator(self) -> str:
        accounts = [account for account, category in self.categories.items() if category == "system-operator"]
        if len(accounts) != 1:
            raise Refused("exactly one account must be the System Operator")
        return accounts[0]

    def declared_areas(self, end: datetime) -> set[str]:
        """The regions and islands under intervention in an interval."""
        areas = {area for area, first, last in self.interventions.values() if first <= end <= last}
        return areas - {"SYSTEM"} | set(REGIONS) if "SYSTEM" in areas else areas

    def is_administered(self, name: str, region: str, end: datetime) -> bool:
        return any(area == region or name in self.islands.get(area, ()) for area in self.declared_areas(end))

    def must_run_published(self, name: str, day: date) -> date | None:
        days = [on for (node, end), on in self.must_run.items() if node == name and trading_day(end) == day]
        return max(days, default=None)
