"""What a hold or an exemption adds to one day, and who bears its balance."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from fractions import Fraction

from .clock import interval_ends
from .exact import MONEY, ZERO, largest_remainder
from .intervals import snapshots
from .ledger import Ledger, Term
from .market import Market
from .orders import COMPONENTS, Order, in_area
from .records import OPERATOR, NotModelled


def order_ledger(market: Market, order: Order, day: date, terms: list[Term]) -> Ledger:
    """Each term keeps its hour. The rounding of the day's sums, and what others bear, have none."""
    ledger, charge = Ledger(), "held" if order.action == "hold" else "exemption"
    for term, end, amount in ordered_terms(market, order, day, terms):
        ledger.add(term.account, charge, amount, end)
    for (account, _), exact in list(ledger.trading.items()):
        ledger.add(account, charge, round(exact, MONEY) - exact)
    miss = -ledger.balance()
    if miss:
        shares = largest_remainder(miss, bearers(market, order, day, terms), MONEY) or {OPERATOR: miss}
        ledger.add_all(charge, shares.items())
    return ledger


def ordered_terms(market: Market, order: Order, day: date,
                  terms: list[Term]) -> Iterator[tuple[Term, datetime | None, Fraction]]:
    """What the order adds for each term, in each interval that it covers."""
    for term in terms:
        if order.account in ("", term.account) and in_area(market, order, term.site, day):
            for end in covered(order, term, day):
                amount = -order.share * taken(order, term) if order.action == "hold" else spared(market, term, day)
                yield term, end, amount


def covered(order: Order, term: Term, day: date) -> list[datetime | None]:
    """A term of a whole day is covered if the day's first interval is."""
    if not term.ends:
        return [None] if order.covers(interval_ends(day)[0]) else []
    return [end for end in term.ends if order.covers(end)]


def taken(order: Order, term: Term) -> Fraction:
    price = term.site.price
    if order.charge in COMPONENTS and price:
        return (price.congestion if order.charge == "congestion" else price.loss) * term.site.mwh
    return term.amount if order.takes(term.charge) else ZERO


def spared(market: Market, term: Term, day: date) -> Fraction:
    price = term.site.price
    if price is None or price.without_order is None:
        return ZERO
    if any(market.is_administered(term.site.node, price.region, end) for end in term.ends):
        raise NotModelled(f"an exemption under intervention on {day}")
    return (price.without_order - price.value) * term.site.mwh


def bearers(market: Market, order: Order, day: date, terms: list[Term]) -> dict[str, Fraction]:
    """Weights by account, over the order's intervals of the day and the whole market."""
    who = order.borne_by or (market.system_operator() if "reserve" in (order.market, order.charge) else "surplus")
    weights: dict[str, Fraction] = defaultdict(Fraction)
    if who == "surplus":
        for term in terms:
            if term.charge == "surplus":
                weights[term.account] += term.amount * len(covered(order, term, day))
    elif who in ("sellers", "customers"):
        for end in filter(order.covers, interval_ends(day)):
            for snapshot in snapshots(market, end):
                for name, mwh in snapshot.quantities.items():
                    weights[snapshot.nodes[name].account] += max(mwh if who == "sellers" else -mwh, ZERO)
    else:
        return {who: Fraction(1)}
    return {account: abs(weight) for account, weight in weights.items() if account != order.account}
