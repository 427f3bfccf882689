"""Filing and deciding claims for additional compensation (APDM 4.2.3; DC2017-04-0006 section 2); must-run review."""

from dataclasses import dataclass
from datetime import date, datetime, time
from fractions import Fraction

from .clock import DAY, period_end, period_of, trading_day, working_days_after, year_after
from .market import Market
from .prices import stated_prices
from .records import Claim, ClaimStep, Refused


@dataclass(frozen=True, eq=False)
class Decision(ClaimStep):
    rate: Fraction | None = None
    instalments: int = 1


@dataclass(frozen=True, eq=False)
class Reopening(ClaimStep):
    """It leaves the claim as it was filed, with no deadline."""


def claims(market: Market) -> dict[str, Claim]:
    return {step.name: step.claim for step in market.log.of(ClaimStep)}


def steps_of(market: Market, name: str) -> list[ClaimStep]:
    steps = [step for step in market.log.of(ClaimStep) if step.name == name]
    if not steps:
        raise Refused(f"there is no claim {name}")
    return steps


def file_claim(market: Market, name: str, claim: Claim, kind: str, at: datetime) -> None:
    day = trading_day(claim.ends[0])
    if name in claims(market) or period_of(day) != period_of(trading_day(claim.ends[-1])):
        raise Refused("a claim needs a new id and intervals of one billing period")
    if any(other.node == claim.node and not other.rejected and {*other.ends} & {*claim.ends}
           for other in claims(market).values()):
        raise Refused("the claim overlaps another")
    if not all(qualifies(market, kind, claim.node, end) for end in claim.ends):
        raise Refused(f"not every claimed interval qualifies as {kind}")
    last_day = year_after(day)
    if kind == "intervention":
        last_day = working_days_after(period_end(period_of(day)), 14, market.holidays)
    if at.date() > last_day:
        raise Refused(f"the claim is waived after {last_day}")
    market.log.append(ClaimStep(at, claim.node, name, claim))


def qualifies(market: Market, kind: str, node: str, end: datetime) -> bool:
    match kind:
        case "intervention" | "capped":
            price = stated_prices(market, market.nodes(trading_day(end)), end)[node]
            if kind == "capped":
                return price.flag == "SEC"
            return price.flag == "AP" or market.is_administered(node, price.region, end)
        case "must-run":
            return (node, end) in market.must_run
        case "constrained-on":
            return True
        case "substituted":
            return (node, end) in market.constrained_on
        case "re-dispatch":
            return (node, end) in market.instructions
        case "displaced":  # DC2016-10-0014, 3.13.13.3
            return (node, end) in market.instructions and any(
                other != node and then == end for other, then in market.must_run)
    raise ValueError(f"unknown kind of claim: {kind}")


def complete(market: Market, name: str, at: datetime) -> None:
    claim = steps_of(market, name)[-1].claim._replace(decide_by=working_days_after(at.date(), 14, market.holidays))
    market.log.append(ClaimStep(at, claim.node, name, claim))


def is_decided(claim: Claim, at: date) -> bool:
    return claim.rejected or claim.approved is not None or claim.decide_by is not None and at > claim.decide_by


def decide(market: Market, name: str, approve: bool, at: datetime, *, amount: Fraction | None, rate: Fraction | None,
           instalments: int) -> None:
    claim = steps_of(market, name)[-1].claim
    if is_decided(claim, at.date()):
        raise Refused(f"claim {name} is already decided or deemed approved")
    claim = claim._replace(approved=at.date() if approve else None, rejected=not approve,
                           limit=claim.limit if amount is None else amount)
    market.log.append(Decision(at, claim.node, name, claim, rate, instalments))


def reopen(market: Market, name: str, at: datetime) -> None:
    """APDM 4.2.3.5."""
    steps = steps_of(market, name)
    if not is_decided(steps[-1].claim, at.date()):
        raise Refused(f"claim {name} is not decided")
    market.log.append(Reopening(at, steps[0].subject, name, steps[0].claim))


def decisions(market: Market, name: str, at: date) -> list[Decision]:
    """In order. A claim that stays undecided is deemed approved on the day after its deadline (APDM 4.2.3.4)."""
    steps, found = steps_of(market, name), []
    for step, following in zip(steps, [*steps[1:], None]):
        deadline = step.claim.decide_by
        if isinstance(step, Decision):
            found.append(step)
        elif deadline and (isinstance(following, Reopening) or following is None and at > deadline):
            found.append(Decision(datetime.combine(deadline + DAY, time()), step.subject, name, step.claim))
    return found


def contest_must_run(market: Market, node: str, day: date, at: date) -> None:
    """WESM Rules 3.5.13.1: the list is final two weeks after publication. A contest changes no amount."""
    published = market.must_run_published(node, day)
    if published is None or at > published + 14 * DAY:
        raise Refused(f"no must-run entry of {node} on {day} is open to review")
