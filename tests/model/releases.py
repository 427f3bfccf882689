"""How held money is released or cancelled, and what is still on hold."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction

from .clock import next_period
from .exact import MONEY, ZERO, largest_remainder, show, total
from .ledger import Ledger
from .market import CANCELLED_MEMO, Market
from .orders import Order, orders, releases
from .records import Run
from .tables import Row

Amounts = dict[str, Fraction]  # by account


def add_releases(ledger: Ledger, market: Market, period: str, which: str, withheld: Callable[[Order], Amounts]) -> None:
    """`withheld` gives all that an order keeps from each account, as its periods settle now."""
    for order in orders(market, "hold"):
        due = [each for each in instalments(market, order) if each[0] == period and order.market == which]
        whole = withheld(order) if due else {}
        for _, action, before, after in due:
            earlier, now = gone(whole, before), gone(whole, after)
            for account in now:
                if action == "release":
                    ledger.add(account, "released", now[account] - earlier[account])
                else:
                    ledger.memos[account, CANCELLED_MEMO] += now[account] - earlier[account]


def instalments(market: Market, order: Order) -> Iterator[tuple[str, str, Fraction, Fraction]]:
    """Each one's period and action, and the share that has gone before and after it."""
    share = ZERO
    for release in releases(market):
        period, part = release.period, release.share / release.instalments
        for _ in range(release.instalments if release.order == order.subject else 0):
            yield period, release.action, share, share + part
            period, share = next_period(period), share + part


def gone(whole: Amounts, share: Fraction) -> Amounts:
    """One rounded total, shared among those who receive and among those who pay."""
    amount = round(share * total(each for each in whole.values() if each > 0), MONEY)
    paying = {account: -each for account, each in whole.items()}
    return largest_remainder(amount, whole, MONEY) | largest_remainder(-amount, paying, MONEY)


def held_rows(market: Market) -> list[Row]:
    """By finals and adjustments, with the sign of what will be billed."""
    held: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for run in market.log.of(Run):
        for (party, charge), amount in run.lines.items():
            if run.kind != "P" and charge in ("held", "released", CANCELLED_MEMO):
                held[party.account, run.market] -= amount
    return [{"account": account, "market": which, "held": show(amount, MONEY)}
            for (account, which), amount in sorted(held.items()) if amount]
