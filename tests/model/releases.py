"""How held money is released or cancelled, and what is still on hold."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from .bill import Bill
from .clock import next_period, period_of
from .exact import MONEY, ZERO, largest_remainder, show, total
from .holdings import Held, Holding, Part
from .market import CANCELLED_MEMO, Market
from .orders import Order, orders, releases
from .records import Party, Run
from .tables import Row


def billed_holding(market: Market, period: str, which: str) -> Holding:
    """As the period's latest final or adjustment left it."""
    runs = [run for run in market.log.of(Run) if run.pool == (period, which) and run.kind != "P"]
    return market.holdings[runs[-1].subject] if runs else Holding(period)


def add_releases(bill: Bill, market: Market, period: str, which: str) -> None:
    """Each held period is released on its own, to the parties that its statements name."""
    covering: dict[str, list[Order]] = defaultdict(list)
    for order in orders(market, "hold"):
        for held_period in {period_of(day) for day in order.days if order.market == which}:
            covering[held_period].append(order)
    for held_period, found in covering.items():
        holding = billed_holding(market, held_period, which)
        before, after = dict(holding.held), dict(holding.held)
        for when, action, part, amount in (each for order in found for each in steps(market, order, holding)):
            if action == "release":
                before[part] -= amount if when < period else ZERO
                after[part] -= amount if when <= period else ZERO
            if when == period and part.what == "amount" and action == "release":
                bill.trading[part.party, "released"] -= amount
            elif when == period and part.what == "amount":
                bill.memos[part.party, CANCELLED_MEMO] -= amount
        if before != after:
            bill.released.append((holding, before, after))


def steps(market: Market, order: Order, holding: Holding) -> Iterator[tuple[str, str, Part, Fraction]]:
    """What each instalment takes of each figure, with its period and action."""
    whole = {part: amount for part, amount in holding.held.items() if part.order == order.subject}
    for period, action, before, after in instalments(market, order):
        earlier = gone(whole, before)
        for part, amount in gone(whole, after).items():
            yield period, action, part, amount - earlier[part]


def instalments(market: Market, order: Order) -> Iterator[tuple[str, str, Fraction, Fraction]]:
    """Each one's period and action, and the share that has gone before and after it."""
    share = ZERO
    for release in releases(market):
        period, part = release.period, release.share / release.instalments
        for _ in range(release.instalments if release.order == order.subject else 0):
            yield period, release.action, share, share + part
            period, share = next_period(period), share + part


def gone(whole: Held, share: Fraction) -> Held:
    """One rounded total is shared among those who receive and among those who pay. A figure that is the whole of its
    party's amount goes with that, and any other is rounded on its own."""
    amounts = {part.party: amount for part, amount in whole.items() if part.what == "amount"}
    size = round(share * total(each for each in amounts.values() if each > 0), MONEY)
    opposites = {party: -each for party, each in amounts.items()}
    shares = largest_remainder(size, amounts, MONEY) | largest_remainder(-size, opposites, MONEY)
    return {part: shares[part.party] if figure == amounts.get(part.party) else round(share * figure, MONEY)
            for part, figure in whole.items()}


def held_rows(market: Market) -> list[Row]:
    """By finals and adjustments, with the sign of what will be billed."""
    held: dict[tuple[Party, str], Fraction] = defaultdict(Fraction)
    for run in market.log.of(Run):
        for (party, charge), amount in run.lines.items():
            if run.kind != "P" and charge in ("held", "released", CANCELLED_MEMO):
                held[party, run.market] -= amount
    return [{"account": party.account, "market": which, "held": show(amount, MONEY), "member": party.member}
            for (party, which), amount in sorted(held.items()) if amount]
