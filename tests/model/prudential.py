"""Maximum exposure, trading limit, actual exposure and shortfall (WESM Rules 3.15.4, 3.15.9, 3.15.10)."""

from datetime import date
from fractions import Fraction

from .clock import period_days
from .debts import member_totals, owes, prepaid
from .exact import MONEY, ZERO, total
from .market import Market
from .records import Security

FACTOR = Fraction(35, 30)


def finals(market: Market) -> list[str]:
    return sorted(run[:7] for run in market.runs if run.endswith("-F"))


def payable(market: Market, member: str, period: str) -> Fraction:
    """On the final and its adjustments, without their interest."""
    return -total(
        member_totals(market, {key: amount for key, amount in lines.items() if key[1] != "interest"})[member]
        for run, lines in market.runs.items() if run.startswith((f"{period}-F", f"{period}-A")))


def eligible(market: Market, member: str, period: str) -> bool:
    disputed = {(market.members[account], about) for account, about in market.records.disputed.values()}
    return (member, period) not in disputed and payable(market, member, period) >= 0


def counted_periods(market: Market, member: str, year: int) -> list[str]:
    """April to September of the year before. The latest earlier eligible period as long stands in for another."""
    counted = []
    for period in finals(market):
        if f"{year - 1}-04" <= period <= f"{year - 1}-09":
            counted += [other for other in finals(market)
                        if other <= period and len(period_days(other)) == len(period_days(period))
                        and eligible(market, member, other)][-1:]
    return counted


def maximum_exposure(market: Market, member: str, year: int) -> Fraction:
    """A member can ask at any time to be assessed on a projection (3.15.4.1), which lasts until an assessment."""
    amounts = [payable(market, member, period) for period in counted_periods(market, member, year)]
    if member in market.records.projections:
        projected, billed_before = market.records.projections[member]
        if not amounts or f"{year - 1}-09" not in set(finals(market)) - set(billed_before):
            amounts = [projected]
    return round(total(amounts) / max(len(amounts), 1) * FACTOR, MONEY)


def valid_securities(market: Market, member: str, day: date) -> list[Security]:
    return [security for security in market.records.securities.values()
            if security.member == member and security.first <= day <= security.last]


def cover(market: Market, member: str, day: date) -> Fraction:
    """All valid security, which must reach the maximum exposure (3.15.4.3)."""
    return total(security.amount + security.moved for security in valid_securities(market, member, day))


def trading_limit(market: Market, member: str, day: date) -> Fraction:
    return total(security.amount + security.moved for security in valid_securities(market, member, day)
                 if security.form != "other")


def on_preliminaries(market: Market, member: str) -> Fraction:
    latest = {run[:7]: lines for run, lines in market.runs.items() if run[:7] not in finals(market)}
    return total(max(-member_totals(market, lines)[member], ZERO) for lines in latest.values())


def actual_exposure(market: Market, member: str) -> Fraction:
    return owes(market, member) + on_preliminaries(market, member) - prepaid(market, member)


def shortfall(market: Market, member: str, day: date) -> Fraction:
    if member in market.records.exempt:
        return ZERO
    return max(actual_exposure(market, member) - trading_limit(market, member, day), ZERO)
