"""The register, the trading data and the log."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from .clock import trading_day
from .holdings import Holding
from .log import Log
from .records import OPERATOR, Holiday, Parameter, Party, Refused, Run

RENTAL_MEMO = "line-rental memo"  # printed as `line-rental`, but kept apart from the line rental billed in 2016
CANCELLED_MEMO = "cancelled memo"
MEMOS = (RENTAL_MEMO, CANCELLED_MEMO)
FINAL = 2  # the rank of a final price
REGIONS = ("LUZON", "VISAYAS", "MINDANAO")
DEFAULTS = {
    "surplus_method": "components",
    "market_fee_per_mwh": "0",
    "registration_fee": "0",
    "metering_fee_per_day": "0",
    "billing_fee_per_day": "0",
    "administration_fee_per_mwh": "0",
    "governance_fee_per_mwh": "0",
    "line_rental_memo": "named",
    "reserve_billing": "joined",
    "reserve_providers": "any",
    "reserve_recovery_zones": "market",
    "reserve_fee_per_mwh": "0",
    "reserve_payment_day": "25",
    "secondary_cap_method": "published",
    "secondary_cap_hours": "72",
    "secondary_cap": "",  # this default and the next depend on the period
    "secondary_cap_threshold": "",
    "rulebook": "five-minute",
    "mindanao_settlement": "joined",
    "vat_rate": "12",
    "withholding_rate": "2",
    "receipt_order": "age",
    "vat_in_default": "yes",
    "payout_set_off": "period",
    "exposure_notice_days": "0",
    "return_months": "12",
}

Pair = tuple[str, str]  # seller, buyer
Series = dict[tuple[str, datetime], Fraction]  # by name and interval end


@dataclass(frozen=True)
class Days:
    first: date
    last: date

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last


class Account(NamedTuple):
    member: str
    tags: frozenset[str]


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
    without_order: Fraction | None = None  # where the value is an ordered one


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
    days: Days


@dataclass
class Declaration:
    contracts: dict[datetime, list[Contract]]
    confirmed: bool = False


@dataclass
class Market:
    default_holidays: frozenset[date]
    log: Log = field(default_factory=Log)  # all that a step can withdraw
    categories: dict[str, str] = field(default_factory=dict)
    accounts: dict[str, dict[date, Account]] = field(default_factory=lambda: defaultdict(dict))  # by first day
    taxed: bool = False  # whether an Accounts file had a tax column
    registrations: list[tuple[date, date, str, Node]] = field(default_factory=list)
    published: dict[datetime, dict[str, Price]] = field(default_factory=lambda: defaultdict(dict))
    # The best of those that are not final.
    unadjusted: dict[datetime, dict[str, Price]] = field(default_factory=lambda: defaultdict(dict))
    # node -> (price, the length of the log when it was recorded)
    ordered: dict[datetime, dict[str, tuple[Fraction, int]]] = field(default_factory=lambda: defaultdict(dict))
    # id -> (first interval end, last interval end, the generators' price)
    substitutions: dict[str, tuple[datetime, datetime, Fraction]] = field(default_factory=dict)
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
    # By node and category.
    providers: dict[tuple[str, str], list[Days]] = field(default_factory=lambda: defaultdict(list))
    undelivered: dict[tuple[str, str, datetime], Fraction] = field(default_factory=dict)
    # (holder, sending node, receiving node) -> (MWh, loss differential)
    rights: dict[datetime, dict[tuple[str, str, str], tuple[Fraction, Fraction]]] = field(
        default_factory=lambda: defaultdict(dict))
    # id -> (day, account, counterparty, amount)
    other_charges: dict[str, tuple[date, str, str, Fraction]] = field(default_factory=dict)
    # id -> (area, first interval end, last interval end)
    interventions: dict[str, tuple[str, datetime, datetime]] = field(default_factory=dict)
    island_nodes: list[tuple[str, str, Days]] = field(default_factory=list)  # island, node
    links: dict[str, Link] = field(default_factory=dict)
    link_readings: Series = field(default_factory=dict)
    hvdc_schedules: Series = field(default_factory=dict)
    # (node, interval end) -> the day it was published
    must_run: dict[tuple[str, datetime], date] = field(default_factory=dict)
    instructions: set[tuple[str, datetime]] = field(default_factory=set)
    constrained_on: set[tuple[str, datetime]] = field(default_factory=set)
    # member -> first day -> (the percent that it withholds, the percent withheld from it); either can be blank
    withholding_rates: dict[str, dict[date, tuple[str, str]]] = field(default_factory=lambda: defaultdict(dict))
    # run -> what each pair of members withheld in the whole period, under each rounding of the pairs
    withheld: dict[str, list[dict[Pair, Fraction]]] = field(default_factory=dict)
    # run -> what the whole period then held
    holdings: dict[str, Holding] = field(default_factory=dict)

    @property
    def holidays(self) -> frozenset[date]:
        return self.default_holidays | {date.fromisoformat(holiday.subject) for holiday in self.log.of(Holiday)}

    def account(self, name: str, day: date) -> Account:
        history = self.accounts[name]
        return history[max(start for start in history if start <= day)]

    def party(self, account: str, day: date) -> Party:
        return Party(account, OPERATOR if account == OPERATOR else self.account(account, day).member)

    def members(self) -> list[str]:
        """Those in the register, and those that were billed before it was corrected."""
        registered = {account.member for history in self.accounts.values() for account in history.values()}
        return sorted(registered.union(*(run.totals for run in self.log.of(Run))) - {OPERATOR})

    def run(self, name: str) -> Run:
        for run in self.log.of(Run):
            if run.subject == name:
                return run
        raise Refused(f"no run {name} is in force")

    def nodes(self, day: date) -> dict[str, Node]:
        """The nodes registered on a day. A later registration overlays an earlier one."""
        found = {name: node for first, last, name, node in self.registrations if first <= day <= last}
        return {name: node for name, node in found.items() if node.kind != "retired"}

    def parameter(self, name: str, day: date) -> str:
        values = {each.start: each.value for each in self.log.of(Parameter)
                  if each.subject == name and each.start <= day}
        return values[max(values)] if values else DEFAULTS[name]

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

    def islands(self, day: date) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for island, node, days in self.island_nodes:
            if day in days:
                found.setdefault(island, set()).add(node)
        return found

    def declared_areas(self, end: datetime) -> set[str]:
        """The regions and islands under intervention in an interval."""
        areas = {area for area, first, last in self.interventions.values() if first <= end <= last}
        return areas - {"SYSTEM"} | set(REGIONS) if "SYSTEM" in areas else areas

    def is_administered(self, name: str, region: str, end: datetime) -> bool:
        islands = self.islands(trading_day(end))
        return any(area == region or name in islands.get(area, ()) for area in self.declared_areas(end))

    def must_run_published(self, name: str, day: date) -> date | None:
        days = [on for (node, end), on in self.must_run.items() if node == name and trading_day(end) == day]
        return max(days, default=None)
