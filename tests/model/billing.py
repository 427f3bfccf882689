"""Preliminary, final and adjustment runs (WESM Rules 3.14)."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction

from .clock import DAY, next_period, payment_time, period_end, working_days_after
from .exact import MONEY, largest_remainder, total
from .market import RENTAL_MEMO, Market
from .records import DisputeStep, Lines, Party, Refused, Run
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
    bill = settle(market, period, at, estimate=estimate)
    taxes = tax_lines(market, bill, period) if market.taxed else {}
    return combine(bill.trading_lines(), bill.memo_lines(), bill.fee_lines(), taxes)


def runs_of(market: Market, period: str, kinds: str) -> list[Run]:
    return [run for run in market.log.of(Run) if run.period == period and run.kind in kinds]


def record(market: Market, period: str, kind: str, lines: Lines, due: datetime, at: datetime) -> None:
    """A withdrawn run keeps its name."""
    number = 1 + sum(isinstance(run, Run) and (run.period, run.kind) == (period, kind) for run in market.log.events)
    name = f"{period}-F" if (kind, number) == ("F", 1) else f"{period}-{kind}{number}"
    totals: dict[str, Fraction] = defaultdict(Fraction)
    for (party, charge), amount in lines.items():
        if charge != RENTAL_MEMO:
            totals[party.member] += amount
    market.log.append(Run(at, name, lines, dict(totals), due, working_days_after(due.date(), 1, market.holidays)))


def issue(market: Market, period: str, final: bool, at: datetime) -> None:
    if runs_of(market, period, "F"):
        raise Refused(f"{period} already has a final")
    due = payment_time(period_end(next_period(period)), market.holidays)
    if final and at >= due:
        due = payment_time(at.date() + DAY, market.holidays)
    record(market, period, "F" if final else "P", statement_lines(market, period, at.date(), not final), due, at)


def adjust(market: Market, period: str, dispute: str, at: datetime) -> None:
    """The whole market settled afresh, less what was billed. Interest is never differenced."""
    earlier = runs_of(market, period, "FA")
    if not earlier:
        raise Refused(f"{period} has no final to adjust")
    if dispute and not any(step.name == dispute and step.resolved for step in market.log.of(DisputeStep)):
        raise Refused(f"dispute {dispute} is not resolved")
    billed = combine(*(run.lines for run in earlier))
    change = combine(
        statement_lines(market, period, at.date(), estimate=False),
        {(party, charge): -amount for (party, charge), amount in billed.items() if charge != "interest"})
    if change:
        due = payment_time(at.date() + 10 * DAY, market.holidays)
        days = (due - payment_time(earlier[0].due.date(), market.holidays)).days
        extra = interest(market, change, days, at.date()) if dispute else {}
        record(market, period, "A", combine(change, extra), due, at)


def interest(market: Market, change: Lines, days: int, at: date) -> Lines:
    """WESM Rules 3.14.9.1(b). One rounded total is shared among those who receive and among those who pay."""
    factor = market.percent("interest_rate", at) * max(days, 0) / 360
    base: dict[Party, Fraction] = defaultdict(Fraction)
    for (party, charge), amount in change.items():
        if charge not in ("market-fee", RENTAL_MEMO, *TAXES):
            base[party] += amount
    whole = round(total(amount for amount in base.values() if amount > 0) * factor, MONEY)
    received = largest_remainder(whole, base, MONEY)
    paid = largest_remainder(-whole, {party: -amount for party, amount in base.items()}, MONEY)
    return {(party, "interest"): amount for party, amount in (received | paid).items()}


def open_dispute(market: Market, name: str, account: str, period: str, at: datetime) -> None:
    """It is about the final, or the latest preliminary if there is none."""
    runs = runs_of(market, period, "PF")
    if not runs or any(step.name == name for step in market.log.of(DisputeStep)):
        raise Refused(f"cannot open dispute {name}")
    market.log.append(DisputeStep(at, account, name, runs[-1], resolved=False))


def resolve_dispute(market: Market, name: str, at: datetime) -> None:
    latest = {step.name: step for step in market.log.of(DisputeStep)}.get(name)
    if latest is None or latest.resolved:
        raise Refused(f"dispute {name} is not open")
    market.log.append(DisputeStep(at, latest.subject, name, latest.run, resolved=True))
