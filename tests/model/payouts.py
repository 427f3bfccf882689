"""Paying a run's creditors no more than it has collected (WESM Rules 3.14.7)."""

from fractions import Fraction
from typing import NamedTuple

from .exact import MONEY, ZERO, largest_remainder, total
from .market import OPERATOR, Market, Refused
from .records import Pool


class Payout(NamedTuple):
    member: str
    owed: Fraction  # with the default interest and the funds repaid
    paid: Fraction  # likewise
    interest: Fraction
    funds_repaid: Fraction


def pool_of(market: Market, run: str) -> Pool:
    if run not in market.records.pools:
        raise Refused(f"{run} is no final or adjustment")
    return market.records.pools[run]


def advance_funds(market: Market, run: str, amount: Fraction) -> None:
    pool = pool_of(market, run)
    pool.cash += amount
    pool.advanced += amount


def pay_out(market: Market, run: str) -> list[Payout]:
    """Principal goes by what is still owed, default interest by what was billed, and the rest repays other funds."""
    pool = pool_of(market, run)
    paid = largest_remainder(min(pool.cash, total(pool.owed.values())), pool.owed, MONEY)
    interest = largest_remainder(pool.interest, pool.billed, MONEY)
    repaid = min(pool.cash - total(paid.values()), pool.advanced)
    payouts = []
    for member in sorted(pool.owed.keys() | ({OPERATOR} if repaid else set())):
        share, earned = paid.get(member, ZERO), interest.get(member, ZERO)
        funds = repaid if member == OPERATOR else ZERO
        owed = pool.owed.get(member, ZERO)
        payouts.append(Payout(member, owed + earned + funds, share + earned + funds, earned, funds))
        pool.owed[member] = owed - share
    pool.cash -= total(paid.values()) + repaid
    pool.advanced -= repaid
    pool.interest = ZERO
    return payouts


def owed_to(market: Market, member: str) -> Fraction:
    return total(pool.owed.get(member, ZERO) for pool in market.records.pools.values())
