"""Preliminary, final and adjustment runs (WESM Rules 3.14)."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction

from .clock import DAY, next_period, payment_time, period_end
from .debts import open_run
from .exact import MONEY, largest_remainder, total
from .market import RENTAL_MEMO, Lines, Market, Refused
from .settle import settle
from .tax import TAXES, tax_lines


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
    taxes = tax_lines(market, ledger, period_end(period)) if market.tags else {}
    return combine(ledger.trading_lines(), ledger.memo_lines(), ledger.fee_lines(), taxes)


def runs_of(market: Market, prefix: str) -> list[Lines]:
    return [lines for name, lines in market.runs.items() if name.startswith(prefix)]


def final_due(market: Market, period: str) -> datetime:
    return payment_time(period_end(next_period(period)), market.holidays)


def record(market: Market, name: str, lines: Lines, due: datetime, at: datetime) -> None:
    market.runs[name], market.records.due[name] = lines, due
    if market.tags and "-P" not in name:
        open_run(market, name, at)


def issue(market: Market, period: str, final: bool, at: datetime) -> None:
    if f"{period}-F" in market.runs:
        raise Refused(f"{period} already has a final")
    name = f"{period}-F" if final else f"{period}-P{len(runs_of(market, f'{period}-P')) + 1}"
    record(market, name, statement_lines(market, period, at.date(), estimate=not final), final_due(market, period), at)


def adjust(market: Market, period: str, dispute: str, at: datetime) -> None:
    """The whole market settled afresh, less what was billed. Interest is never differenced."""
    if f"{period}-F" not in market.runs:
        raise Refused(f"{period} has no final to adjust")
    if dispute and not market.disputes.get(dispute):
        raise Refused(f"dispute {dispute} is not resolved")
    earlier = runs_of(market, f"{period}-A")
    billed = combine(market.runs[f"{period}-F"], *earlier)
    change = combine(
        statement_lines(market, period, at.date(), estimate=False),
        {(account, charge): -amount for (account, charge), amount in billed.items() if charge != "interest"})
    if change:
        due = payment_time(at.date() + 10 * DAY, market.holidays)
        extra = interest(market, change, (due - final_due(market, period)).days, at.date()) if dispute else {}
        record(market, f"{period}-A{len(earlier) + 1}", combine(change, extra), due, at)


def interest(market: Market, change: Lines, days: int, at: date) -> Lines:
    """WESM Rules 3.14.9.1(b). One rounded total is shared among those who receive and among those who pay."""
    factor = market.percent("interest_rate", at) * max(days, 0) / 360
    base: dict[str, Fraction] = defaultdict(Fraction)
    for (account, charge), amount in change.items():
        if charge not in ("market-fee", RENTAL_MEMO, *TAXES):
            base[account] += amount
    whole = round(total(amount for amount in base.values() if amount > 0) * factor, MONEY)
    received = largest_remainder(whole, base, MONEY)
    paid = largest_remainder(-whole, {account: -amount for account, amount in base.items()}, MONEY)
    return {(account, "interest"): amount for account, amount in (received | paid).items()}
