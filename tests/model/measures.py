"""Price substitution and the secondary cap, worked out on prices that are not final."""

from datetime import date, datetime
from fractions import Fraction

from .clock import STEP, ending_at, period_of, trading_day
from .exact import PRICE, ZERO, mean_price, total
from .market import FINAL, REGIONS, Market, Price
from .records import Refused

Prices = dict[str, Price]

# Before the period 2025-12, and from it.
CAP_DEFAULTS = {"secondary_cap": ("6245", "7423"), "secondary_cap_threshold": ("9000", "12413")}


def measured_prices(market: Market, end: datetime) -> Prices:
    published, day = market.published[end], trading_day(end)
    prices = substituted(market, published, end)
    if market.parameter("secondary_cap_method", day) == "published":
        return prices
    for regions in cap_regions(market, day):
        here = {name: price for name, price in prices.items() if price.region in regions}
        free = {name for name in here if may_change(published[name])}
        if free and is_under_cap(market, regions, end):
            prices |= capped(market, here, free, day)
    return prices


def may_change(price: Price) -> bool:
    return price.rank < FINAL and price.flag in ("OK", "")


def loads(market: Market, prices: Prices, day: date) -> set[str]:
    customers = {name for name, node in market.nodes(day).items() if node.kind == "customer"}
    return {name for name, price in prices.items() if price.schedule < 0 or price.schedule == 0 and name in customers}


def grossed_up(paid: Fraction, prices: Prices) -> Fraction:
    """The loads' price that raises what the generators are paid."""
    return round(paid / total(max(-price.schedule, ZERO) for price in prices.values()), PRICE)


def substituted(market: Market, prices: Prices, end: datetime) -> Prices:
    result = dict(prices)
    for first, last, value in market.substitutions.values():
        if first <= end <= last:
            paying = loads(market, prices, trading_day(end))
            gross = grossed_up(value * total(max(price.schedule, ZERO) for price in prices.values()), prices)
            result |= {name: price._replace(value=gross if name in paying else value, flag="PSM")
                       for name, price in prices.items() if may_change(price)}
    return result


def cap_parameter(market: Market, name: str, day: date) -> Fraction:
    return Fraction(market.parameter(name, day) or CAP_DEFAULTS[name][period_of(day) >= "2025-12"])


def cap_regions(market: Market, day: date) -> list[set[str]]:
    """The whole market, unless regions that a link joins on other days have none on this one."""
    ever = {frozenset((link.from_region, link.to_region)) for link in market.links.values()}
    today = {frozenset((link.from_region, link.to_region)) for link in market.links.values() if day in link.days}
    if ever == today:
        return [set(REGIONS)]
    groups = [{region} for region in REGIONS]
    for pair in today:
        joined = {region for group in groups if group & pair for region in group}
        groups = [*(group for group in groups if not group & pair), joined]
    return groups


def is_under_cap(market: Market, regions: set[str], end: datetime) -> bool:
    day = trading_day(end)
    earlier = ending_at(end - STEP, 12 * int(market.parameter("secondary_cap_hours", day)))
    mean = total(uncapped_gwap(market, regions, then) for then in earlier) / len(earlier)
    return mean >= cap_parameter(market, "secondary_cap_threshold", day)


def uncapped_gwap(market: Market, regions: set[str], end: datetime) -> Fraction:
    prices = market.published[end]
    if any(price.flag == "SEC" for price in prices.values()):
        prices = market.unadjusted[end]
    if not prices:
        raise Refused(f"the cap needs the prices of {end} before capping")
    return mean_price([(price.value, max(price.schedule, ZERO))
                       for price in substituted(market, prices, end).values() if price.region in regions])


def capped(market: Market, prices: Prices, free: set[str], day: date) -> Prices:
    """The prices that the cap changes, among the free ones."""
    cap, paying = cap_parameter(market, "secondary_cap", day), loads(market, prices, day)
    lowered = {name: prices[name]._replace(value=cap, flag="SEC") for name in free - paying if prices[name].value > cap}
    if not lowered:
        return {}
    gross = grossed_up(total(price.value * max(price.schedule, ZERO) for price in (prices | lowered).values()), prices)
    return lowered | {name: prices[name]._replace(value=gross, flag="SEC") for name in free & paying}


def within_cap(market: Market, price: Fraction, region: str, end: datetime) -> Fraction:
    """A generator's computed administered price is capped too."""
    day = trading_day(end)
    if market.parameter("secondary_cap_method", day) == "published":
        return price
    regions = next(group for group in cap_regions(market, day) if region in group)
    return min(price, cap_parameter(market, "secondary_cap", day)) if is_under_cap(market, regions, end) else price
