"""A generator's administered price, from its own history (APDM 4.2.1)."""

from collections.abc import Iterator
from datetime import date, datetime
from fractions import Fraction
from itertools import islice

from .clock import DAY, trading_day
from .exact import ZERO, mean_price
from .market import Market
from .prices import stated_prices
from .quantities import quantities
from .records import Refused


def generator_price(market: Market, name: str, end: datetime) -> Fraction:
    earlier = history(market, name, end)
    latest = list(islice(earlier, 4))
    if not latest:
        raise Refused(f"{name} has no history for {end}, so an interim price must be ordered")
    if not any(injection for _, injection in latest):
        for price, injection in earlier:
            if injection:
                return price  # 4.2.1.4.1
    return mean_price(latest)  # 4.2.1.1, or 4.2.1.4.2 where nothing was injected


def history(market: Market, name: str, end: datetime) -> Iterator[tuple[Fraction, Fraction]]:
    """Price and injection in the same interval of similar days that were not administered, latest first."""
    for back in range(1, 366):
        then = end - back * DAY
        if then not in market.published or not similar(market, trading_day(end), trading_day(then)):
            continue
        nodes = market.nodes(trading_day(then))
        price = stated_prices(market, nodes, then).get(name)
        if price is None or price.flag == "AP" or market.is_administered(name, price.region, then):
            continue
        yield price.value, max(quantities(market, nodes, then, estimate=True).get(name, ZERO), ZERO)


def similar(market: Market, day: date, other: date) -> bool:
    if day in market.holidays:
        return other in market.holidays
    return other not in market.holidays and other.weekday() == day.weekday()
