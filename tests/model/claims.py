"""Claims for additional compensation (APDM 4.2.3; DC2017-04-0006 section 2) and the must-run review."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction
from functools import partial

from .bill import Bill
from .clock import DAY, next_period, period_end, period_of, trading_day, working_days_after, year_after
from .exact import MONEY, ZERO, largest_remainder
from .intervals import snapshots
from .ledger import Ledger
from .market import Market
from .prices import stated_prices
from .records import OPERATOR, Claim, ClaimStep, NotModelled, Party, Refused


def claims(market: Market) -> dict[str, Claim]:
    return {step.name: step.claim for step in market.log.of(ClaimStep)}


def file_claim(market: Market, name: str, claim: Claim, kind: str, at: datetime) -> None:
    day = trading_day(claim.ends[0])
    if name in claims(market) or period_of(day) != period_of(trading_day(claim.ends[-1])):
        raise Refused("a claim needs a new id and intervals of one billing period")
    if kind == "intervention":
        last_day = working_days_after(period_end(period_of(day)), 14, market.holidays)
        region = stated_prices(market, market.nodes(day), claim.ends[0])[claim.node].region
        eligible = all(market.is_administered(claim.node, region, end) for end in claim.ends)
    else:
        last_day = year_after(day)
        eligible = kind == "constrained-on" or all((claim.node, end) in market.must_run for end in claim.ends)
    if not eligible:
        raise Refused(f"not every claimed interval qualifies as {kind}")
    if at.date() > last_day:
        raise Refused(f"the claim is waived after {last_day}")
    market.log.append(ClaimStep(at, claim.node, name, claim))


def find_claim(market: Market, name: str) -> Claim:
    if name not in claims(market):
        raise Refused(f"there is no claim {name}")
    return claims(market)[name]


def complete(market: Market, name: str, at: datetime) -> None:
    claim = find_claim(market, name)._replace(decide_by=working_days_after(at.date(), 14, market.holidays))
    market.log.append(ClaimStep(at, claim.node, name, claim))


def decide(market: Market, name: str, approve: bool, amount: Fraction | None, at: datetime) -> None:
    claim = find_claim(market, name)
    if claim.rejected or approval_day(claim, at.date()):
        raise Refused(f"claim {name} is already decided or deemed approved")
    claim = claim._replace(approved=at.date() if approve else None, rejected=not approve,
                           limit=claim.limit if amount is None else amount)
    market.log.append(ClaimStep(at, claim.node, name, claim))


def approval_day(claim: Claim, at: date) -> date | None:
    if claim.approved is None and not claim.rejected and claim.decide_by is not None and at > claim.decide_by:
        return claim.decide_by + DAY
    return claim.approved


def add_compensation(bill: Bill, market: Market, period: str, at: date) -> None:
    """Bills the claims approved in the period before this one."""
    for claim in claims(market).values():
        approved = approval_day(claim, at)
        if approved is None or next_period(period_of(approved)) != period:
            continue
        paid, ledger = ZERO, Ledger()
        withdrawn: dict[str, Fraction] = defaultdict(Fraction)
        for end in claim.ends:
            snapshot = next(s for s in snapshots(market, end) if claim.node in s.nodes)
            paid += snapshot.price(claim.node) * snapshot.quantities[claim.node]
            for account, mwh in snapshot.withdrawals(snapshot.customers()).items():
                withdrawn[account] += mwh
        cap = max(claim.cost - round(paid, MONEY), ZERO)
        amount = cap if claim.limit is None else min(claim.limit, cap)
        ledger.add(market.nodes(trading_day(claim.ends[0]))[claim.node].account, "compensation", amount)
        recovery = largest_remainder(-amount, withdrawn, MONEY) or {OPERATOR: -amount}
        ledger.add_all("compensation-recovery", recovery.items())
        bill.add(ledger, partial(sole_party, market, (trading_day(claim.ends[0]), period_end(period))))


def sole_party(market: Market, days: tuple[date, date], account: str) -> Party:
    claimed, billed = (market.party(account, day) for day in days)
    if claimed != billed:
        raise NotModelled(f"{account} changed member between a claim's day and its bill")
    return billed


def contest_must_run(market: Market, node: str, day: date, at: date) -> None:
    """WESM Rules 3.5.13.1: the list is final two weeks after publication. A contest changes no amount."""
    published = market.must_run_published(node, day)
    if published is None or at > published + 14 * DAY:
        raise Refused(f"no must-run entry of {node} on {day} is open to review")
