"""The regulator's orders and releases as recorded, and which of them are refused."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from itertools import combinations, product

from .clock import period_of, trading_day
from .exact import total
from .ledger import Site
from .market import REGIONS, Market
from .records import Event, Refused
from .tables import Row

COMPONENTS = ("congestion", "loss")
PRICED = ("energy", "contracts")  # the charges that have components
RESERVE = ("reserve", "reserve-deduction", "reserve-recovery")


@dataclass(frozen=True, eq=False)
class Order(Event):
    """The subject is its id."""

    TYPE = "order"
    action: str  # `hold`, `exempt` or `void`
    first: datetime
    last: datetime
    market: str
    charge: str
    share: Fraction
    area: str
    account: str
    borne_by: str

    @property
    def days(self) -> list[date]:
        first, last = trading_day(self.first).toordinal(), trading_day(self.last).toordinal()
        return [date.fromordinal(day) for day in range(first, last + 1)]

    def covers(self, end: datetime) -> bool:
        return self.first <= end <= self.last

    def takes(self, charge: str) -> bool:
        """Whether it takes the whole of a charge's terms."""
        return self.charge in ("all", charge) or self.charge == "reserve" and charge in RESERVE


@dataclass(frozen=True, eq=False)
class Release(Event):
    """The subject is its id."""

    TYPE = "release"
    order: str
    action: str  # `release` or `cancel`
    period: str
    share: Fraction
    instalments: int


def share_from(row: Row) -> Fraction:
    return Fraction(row.get("percent") or "100") / 100


def order_from(row: Row, at: datetime) -> Order:
    return Order(
        at, row["order"], row["action"], datetime.fromisoformat(row["first_interval_end"]),
        datetime.fromisoformat(row["last_interval_end"]), row.get("market") or "energy", row.get("charge") or "all",
        share_from(row), row.get("area") or "SYSTEM", row.get("account", ""), row.get("borne_by", ""))


def release_from(row: Row, at: datetime) -> Release:
    return Release(at, row["release"], row["order"], row["action"], row["period"], share_from(row),
                   int(row.get("instalments") or "1"))


def orders(market: Market, action: str) -> list[Order]:
    """A later row with the same id replaces an order."""
    return [order for order in {each.subject: each for each in market.log.of(Order)}.values() if order.action == action]


def releases(market: Market) -> list[Release]:
    """In order of period and then id."""
    latest = {each.subject: each for each in market.log.of(Release)}
    return sorted(latest.values(), key=lambda each: (each.period, each.subject))


def in_area(market: Market, order: Order, site: Site, day: date) -> bool:
    return order.area in ("SYSTEM", site.region) or site.node in market.islands(day).get(order.area, ())


def is_void(market: Market, site: Site, end: datetime, recorded: int) -> bool:
    """Whether a later order ends a price that was ordered when the log had this length."""
    return any(order.covers(end) and in_area(market, order, site, trading_day(end))
               and market.log.position(order) > recorded for order in orders(market, "void"))


def check_orders(market: Market) -> None:
    holds, exemptions = orders(market, "hold"), orders(market, "exempt")
    check_overlap(holds)
    for one, other in combinations(exemptions, 2):
        if one.account == other.account and one.first <= other.last and other.first <= one.last:
            raise Refused(f"{one.account} is exempt twice")
    if not all(order.account and order.borne_by for order in exemptions):
        raise Refused("an exemption must say who is spared and who bears it")
    for order in [*exemptions, *(hold for hold in holds if hold.charge in COMPONENTS)]:
        if any(market.parameter("rulebook", day) == "hourly-2016" for day in order.days):
            raise Refused(f"the hourly rulebook cannot carry out {order.subject}")
    check_releases({hold.subject: hold for hold in holds}, releases(market))


def check_overlap(holds: list[Order]) -> None:
    """Tries every kind of term that the holds could meet on. An island could lie in any region."""
    charges = {*PRICED, *RESERVE, *(hold.charge for hold in holds)} - {*COMPONENTS}
    islands = {hold.area for hold in holds} - {*REGIONS} | {"SYSTEM"}
    for start, account, region, island, charge, component in product(
            holds, {hold.account for hold in holds}, REGIONS, islands, charges, COMPONENTS):
        taken = total(hold.share for hold in holds
                      if hold.market == start.market and hold.covers(start.first) and hold.account in ("", account)
                      and hold.area in ("SYSTEM", region, island)
                      and (hold.takes(charge) or hold.charge == component and charge in PRICED))
        if taken > 1:
            raise Refused(f"holds could take more than all of {charge} at {start.first}")


def check_releases(holds: dict[str, Order], found: list[Release]) -> None:
    for release in found:
        if release.order not in holds:
            raise Refused(f"{release.order} is no hold")
        if release.period <= period_of(trading_day(holds[release.order].last)):
            raise Refused(f"{release.subject} does not come after its order's periods")
        if total(each.share for each in found if each.order == release.order) > 1:
            raise Refused(f"more than all of {release.order} is released or cancelled")
