"""Posting, drawing and refunding security (WESM Rules 3.15.3, 3.15.6, 3.15.7)."""

from datetime import datetime
from fractions import Fraction

from .clock import months_after, period_days, period_of
from .debts import overdue, receive
from .market import Market, Refused
from .prudential import actual_exposure, cover, maximum_exposure
from .records import Security


def require_clean(market: Market, member: str, at: datetime) -> None:
    """No default in this period or the six before it."""
    since = months_after(period_days(period_of(at.date()))[0], -6)
    if overdue(market, member, at) or any(day >= since for day in market.records.defaults[member]):
        raise Refused(f"{member} has defaulted since {since}")


def post(market: Market, name: str, security: Security, at: datetime) -> None:
    if security.form != "cash":
        require_clean(market, security.member, at)
    security.moved = market.records.securities.get(name, security).moved
    market.records.securities[name] = security


def draw(market: Market, name: str, amount: Fraction, reference: str, at: datetime) -> None:
    security = market.records.securities[name]
    if not security.first <= at.date() <= security.last or amount > security.amount + security.moved:
        raise Refused(f"{name} does not hold that much")
    if amount > overdue(market, security.member, at):
        raise Refused("a drawdown cannot pass what is overdue")
    receive(market, reference, security.member, amount, at)
    security.moved -= amount
    market.records.drawdowns[reference] = security.member, amount


def refund(market: Market, name: str, amount: Fraction, at: datetime) -> None:
    security = market.records.securities[name]
    member = security.member
    require_clean(market, member, at)
    needed = max(maximum_exposure(market, member, at.year), actual_exposure(market, member))
    if amount > security.amount + security.moved or cover(market, member, at.date()) - amount < needed:
        raise Refused("a refund must leave the maximum and the actual exposure covered")
    security.moved -= amount
