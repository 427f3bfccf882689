"""Preliminary, final and adjustment runs (WESM Rules 3.14)."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction

from .bill import Bill
from .clock import DAY, next_period, payment_time, period_end, working_days_after
from .exact import MONEY, largest_remainder, total
from .market import MEMOS, Market
from .orders import orders
from .records import DisputeStep, Lines, Party, Refused, Run
from .settle import Settlement
from .tax import TAXES, tax_lines, withheld_by_pair


def combine(*parts: Lines) -> Lines:
    """The line-by-line sum, without zero lines."""
    result: Lines = defaultdict(Fraction)
    for part in parts:
        for key, amount in part.items():
            result[key] += amount
    return {key: amount for key, amount in result.items() if amount}


def bill_of(market: Market, period: str, which: str, at: date, estimate: bool) -> Bill:
    if at <= period_end(period):
        raise Refused(f"{period} has not ended")
    settlement = Settlement(market, which, at, estimate)
    bill = settlement.bill(period)
    if orders(market, "hold"):
        check_held(bill.trading_lines(), settlement.bill(period, holds=False).trading_lines())
    return bill


def check_held(billed: Lines, settled: Lines) -> None:
    """For each party, what is billed and what this puts on hold add up to what was settled."""
    on_hold = {key: -amount for key, amount in billed.items() if key[1] in ("held", "released")}
    assert combine(billed, on_hold) == combine(settled), "billed and held must add up to settled"
    for name in "held", "released", "exemption":
        assert total(amount for (_, charge), amount in billed.items() if charge == name) == 0, f"{name} must balance"


def statement_lines(market: Market, bill: Bill, period: str) -> Lines:
    taxes = tax_lines(market, bill, period) if market.taxed else {}
    return combine(bill.trading_lines(), bill.memo_lines(), bill.fee_lines(), taxes)


def runs_of(market: Market, period: str, which: str, kinds: str) -> list[Run]:
    return [run for run in market.log.of(Run) if (run.period, run.market) == (period, which) and run.kind in kinds]


def next_name(market: Market, period: str, which: str, kind: str) -> str:
    """A withdrawn run keeps its name."""
    stem = f"{period}-{'R' if which == 'reserve' else ''}{kind}"
    number = 1 + sum(isinstance(run, Run) and run.subject.startswith(stem) for run in market.log.events)
    return stem if (kind, number) == ("F", 1) else f"{stem}{number}"


def record(market: Market, name: str, bill: Bill, lines: Lines, due: datetime, at: datetime) -> None:
    totals: dict[str, Fraction] = defaultdict(Fraction)
    for (party, charge), amount in lines.items():
        if charge not in MEMOS:
            totals[party.member] += amount
    assert total(totals.values()) == 0, "a run's lines must sum to zero"
    run = Run(at, name, lines, dict(totals), due, working_days_after(due.date(), 1, market.holidays))
    market.withheld[name] = withheld_by_pair(market, bill, run.period) if market.taxed else [{}]
    market.holdings[name] = bill.holding(run.period)
    market.log.append(run)


def issue(market: Market, period: str, which: str, final: bool, at: datetime) -> None:
    if runs_of(market, period, which, "F"):
        raise Refused(f"{period} already has a final")
    day = int(market.parameter("reserve_payment_day", period_end(period))) if which == "reserve" else 25
    due = payment_time(period_end(next_period(period)).replace(day=day), market.holidays)
    if final and at >= due:
        due = payment_time(at.date() + DAY, market.holidays)
    bill, name = bill_of(market, period, which, at.date(), not final), next_name(market, period, which, "PF"[final])
    record(market, name, bill, statement_lines(market, bill, period), due, at)


def adjust(market: Market, period: str, which: str, dispute: str, at: datetime) -> None:
    """The whole market settled afresh, less what was billed. Interest is never differenced."""
    earlier = runs_of(market, period, which, "FA")
    if not earlier:
        raise Refused(f"{period} has no final to adjust")
    if dispute and not any(step.name == dispute and step.resolved for step in market.log.of(DisputeStep)):
        raise Refused(f"dispute {dispute} is not resolved")
    billed = combine(*(run.lines for run in earlier))
    bill = bill_of(market, period, which, at.date(), estimate=False)
    change = combine(
        statement_lines(market, bill, period),
        {(party, charge): -amount for (party, charge), amount in billed.items() if charge != "interest"})
    billed_holds, holds = market.holdings[earlier[-1].subject], bill.holding(period)
    if change or billed_holds.held != holds.held or holds.held and billed_holds.sales != holds.sales:
        due = payment_time(at.date() + 10 * DAY, market.holidays)
        days = (due - payment_time(earlier[0].due.date(), market.holidays)).days
        extra = interest(market, change, days, at.date()) if dispute else {}
        record(market, next_name(market, period, which, "A"), bill, combine(change, extra), due, at)


def interest(market: Market, change: Lines, days: int, at: date) -> Lines:
    """WESM Rules 3.14.9.1(b). One rounded total is shared among those who receive and among those who pay."""
    factor = market.percent("interest_rate", at) * max(days, 0) / 360
    base: dict[Party, Fraction] = defaultdict(Fraction)
    for (party, charge), amount in change.items():
        if charge not in ("market-fee", "held", "released", *MEMOS, *TAXES):
            base[party] += amount
    whole = round(total(amount for amount in base.values() if amount > 0) * factor, MONEY)
    received = largest_remainder(whole, base, MONEY)
    paid = largest_remainder(-whole, {party: -amount for party, amount in base.items()}, MONEY)
    return {(party, "interest"): amount for party, amount in (received | paid).items()}


def open_dispute(market: Market, name: str, account: str, period: str, at: datetime) -> None:
    """It is about the final, or the latest preliminary if there is none."""
    runs = runs_of(market, period, "energy", "PF")
    if not runs or any(step.name == name for step in market.log.of(DisputeStep)):
        raise Refused(f"cannot open dispute {name}")
    market.log.append(DisputeStep(at, account, name, runs[-1], resolved=False))


def resolve_dispute(market: Market, name: str, at: datetime) -> None:
    latest = {step.name: step for step in market.log.of(DisputeStep)}.get(name)
    if latest is None or latest.resolved:
        raise Refused(f"dispute {name} is not open")
    market.log.append(DisputeStep(at, latest.subject, name, latest.run, resolved=True))
