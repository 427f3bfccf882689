"""Preliminary, final and adjustment runs (WESM Rules 3.14), without tax."""

from collections import defaultdict
from datetime import date
from fractions import Fraction

from .clock import DAY, next_period, period_end, working_day_from
from .exact import MONEY, largest_remainder, total
from .market import RENTAL_MEMO, Lines, Market, Refused
from .settle import settle


def combine(*parts: Lines) -> Lines:
    """The line-by-line sum, without zero lines."""
    result: Lines = defaultdict(Fraction)
    for part in parts:
        for key, amount in part.items():
            result[key] += amount
    return {key: amount for key, amount in result.items() if amount}


def statement_lines(market: Market, period: str, at: date, estimate: bool) -> Lines:
    if at <= period_end(period):
        raise Refused(f"{period} has not ended")
    ledger = settle(market, period, at, estimate=estimate)
    return combine(ledger.trading_lines(), ledger.memo_lines(), ledger.fee_lines())


def runs_of(market: Market, prefix: str) -> list[Lines]:
    return [lines for name, lines in market.runs.items() if name.startswith(prefix)]


def issue(market: Market, period: str, final: bool, at: date) -> None:
    if f"{period}-F" in market.runs:
        raise Refused(f"{period} already has a final")
    name = f"{period}-F" if final else f"{period}-P{len(runs_of(market, f'{period}-P')) + 1}"
    market.runs[name] = statement_lines(market, period, at, estimate=not final)


def adjust(market: Market, period: str, dispute: str, at: date) -> None:
    """The whole market settled afresh, less what was billed. Interest is never differenced."""
    if f"{period}-F" not in market.runs:
        raise Refused(f"{period} has no final to adjust")
    if dispute and not market.disputes.get(dispute):
        raise Refused(f"dispute {dispute} is not resolved")
    earlier = runs_of(market, f"{period}-A")
    billed = combine(market.runs[f"{period}-F"], *earlier)
    change = combine(
        statement_lines(market, period, at, estimate=False),
        {(account, charge): -amount for (account, charge), amount in billed.items() if charge != "interest"})
    if change:
        extra = interest(market, period, change, at) if dispute else {}
        market.runs[f"{period}-A{len(earlier) + 1}"] = combine(change, extra)


def interest(market: Market, period: str, change: Lines, at: date) -> Lines:
    """WESM Rules 3.14.9.1(b). One rounded total is shared among those who receive and among those who pay."""
    final_due = working_day_from(period_end(next_period(period)), market.holidays)
    adjustment_due = working_day_from(at + 10 * DAY, market.holidays)
    factor = Fraction(market.parameter("interest_rate", at)) / 100 * max((adjustment_due - final_due).days, 0) / 360
    base: dict[str, Fraction] = defaultdict(Fraction)
    for (account, charge), amount in change.items():
        if charge not in ("market-fee", RENTAL_MEMO):
            base[account] += amount
    whole = round(total(amount for amount in base.values() if amount > 0) * factor, MONEY)
    received = largest_remainder(whole, base, MONEY)
    paid = largest_remainder(-whole, {account: -amount for account, amount in base.items()}, MONEY)
    return {(account, "interest"): amount for account, amount in (received | paid).items()}
